// Electron's real installer, pointed at a mirror on this machine.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, test } from 'vitest';
import { runProgram, scratch } from '../support/files';
import { served } from '../support/servers';

test('a download that fails says what it fetched, why it failed, and what to try', async () => {
  const mirror = createServer((_, response) => response.writeHead(404).end());

  const env = {
    SystemRoot: process.env.SystemRoot,
    TEMP: scratch(),
    ELECTRON_MIRROR: `http://127.0.0.1:${await served(mirror)}/`,
    ELECTRON_OVERRIDE_DIST_PATH: scratch(),
    electron_config_cache: scratch(),
  };
  const script = "import('./build/electron-runtime.js').then((runtime) => console.log(runtime.downloadElectron()))";
  const download = () => runProgram(process.execPath, ['-e', script], { env });

  const missing = await download();
  expect(missing.stdout).toBe('null\n');
  expect(missing.stderr).toMatch(/^Downloading Electron 45\..*404.*npx install-electron/s);
  const [major, minor] = process.versions.node.split('.').map(Number);
  expect(missing.stderr.includes('asks for Node 22.12')).toBe(100 * major + minor < 2212);

  await once(mirror.close(), 'close');
  expect((await download()).stderr).toMatch(/electron-v45\S+ could not be fetched: connect ECONNREFUSED/);
});
