// Worker threads, the command line and the window run the build, which must not be older than the source under test.
import { execFileSync } from 'node:child_process';
import type { TestProject } from 'vitest/node';

function refreshBuild(): void {
  execFileSync(process.execPath, ['build/setup.js', '--build-only'], { stdio: 'inherit' });
}

export default function setup(project: TestProject): void {
  // Every project inherits this file, and one build serves them all.
  if (!project.isRootProject()) return;
  refreshBuild();
  project.onTestsRerun(refreshBuild);
}
