// Installs and builds whatever is missing or out of date. It needs nothing but Node and npm.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));

const BUILD_INPUTS = ['src-main', 'src-shared', 'src-renderer', 'build', 'electron.vite.config.ts', 'package.json'];

function fingerprint(paths) {
  const hash = createHash('sha256');
  const add = (path) => {
    if (statSync(path).isFile()) hash.update(path).update(readFileSync(path));
    else for (const name of readdirSync(path).sort()) add(join(path, name));
  };
  paths.filter(existsSync).forEach(add);
  return hash.digest('hex');
}

function refresh(stampFile, inputs, work) {
  const wanted = fingerprint(inputs);
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === wanted) return;
  work();
  writeFileSync(stampFile, wanted);
}

function run(command, args, options) {
  // Standard output stays clean for `npm pack`, whose callers read it.
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function install() {
  if (process.argv.includes('--installed') && existsSync('node_modules/electron-vite')) return;
  console.error('Installing dependencies...');
  run('npm ci --include=dev --global=false --ignore-scripts --no-audit --no-fund --loglevel=error', [], {
    shell: true,
  });
}

// A test run that has started must not have its own packages replaced.
if (!process.argv.includes('--build-only')) refresh('node_modules/.fieldsweep-stamp', ['package-lock.json'], install);

refresh('out/.stamp', [...BUILD_INPUTS, 'package-lock.json'], () => {
  console.error('Building...');
  rmSync('out', { recursive: true, force: true });
  run(process.execPath, ['node_modules/electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'warn']);
  run(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'build/tsconfig.types.json']);
  // The declarations describe CommonJS, and import each other without extensions.
  writeFileSync('out/types/package.json', '{ "type": "commonjs" }\n');
  chmodSync('out/main/cli.cjs', 0o755);
});
