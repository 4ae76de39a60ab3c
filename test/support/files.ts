import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { openRecording } from '../../src-main';

export const capture = (name: string) => resolve('test/captures', name);
export const EXPECTED = JSON.parse(readFileSync(capture('expected.json'), 'utf8'));

export const scratch = () => mkdtempSync(join(process.env.FIELDSWEEP_HOME!, 'scratch-'));

export function fileWith(name: string, content: string | Uint8Array, folder = scratch()) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export async function open(path: string, options = {}) {
  const recording = await openRecording(path, options);
  onTestFinished(() => recording.close());
  return recording;
}

export async function collect<T>(items: AsyncIterable<T>) {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** Third-party files are not part of the project, and their tests skip where they are absent. */
export const thirdParty = (name = '') => resolve('../shared/files', name);
export const hasThirdParty = existsSync(thirdParty('manifest.json'));
export const NO_THIRD_PARTY = 'the third-party sample files are not beside this checkout';

export const CLI = resolve('out/main/cli.cjs');

export async function runProgram(command: string, args: string[], options = {}) {
  const child = spawn(command, args, options);
  let stdout = '';
  let stderr = '';
  child.stdout.on('data', (piece) => (stdout += piece));
  child.stderr.on('data', (piece) => (stderr += piece));
  const [code] = await once(child, 'close');
  return { code, stdout, stderr };
}

export const cli = (...args: string[]) => runProgram(process.execPath, [CLI, ...args]);

export async function cliJson(...args: string[]) {
  const { stdout, stderr } = await cli(...args, '--json');
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** Starts a command that keeps running, and gives its first line. It is ended with the test. */
export async function startCli(args: string[], env = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { env: { ...process.env, ...env } });
  const closed = once(child, 'close');
  onTestFinished(async () => {
    child.kill();
    await closed;
  });
  const [line] = await once(child.stdout, 'data');
  return { child, line: String(line).trim() };
}
