import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { virtualModules } from './build/virtual-modules.ts';

const LONG = 'test/**/*.long.test.ts';
const ALONE = 'test/**/*.alone.test.ts';
/** A mocked module must not reach other files, so each of these gets a process of its own. */
const MOCKING = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .map((name) => `test/${name.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts') && readFileSync(path, 'utf8').includes('vi.mock('));

export default defineConfig({
  // Tests run the source, and the worker threads that it starts run the build.
  plugins: [virtualModules(JSON.stringify(resolve('out/main')))],
  test: {
    globalSetup: ['test/support/fresh-build.ts'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 120_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000 } },
    // One more than there are cores, because many tests wait for a simulator that runs against the clock.
    maxWorkers: Math.min(8, availableParallelism() + 1),
    projects: [
      // Sharing processes spares each file a second of importing the product and starting its DSP threads.
      { name: 'shared', include: ['test/**/*.test.ts'], exclude: [LONG, ALONE, ...MOCKING], isolate: false },
      { name: 'mocking', include: MOCKING, exclude: [LONG, ALONE] },
      { name: 'long', include: [LONG] },
      { name: 'alone', include: [ALONE], maxWorkers: 1, sequence: { groupOrder: 1 } },
    ].map((test) => ({ extends: true as const, test })),
  },
});
