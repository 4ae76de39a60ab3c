// Proves the packaging with no network: builds the unpacked Linux app on the Electron runtime that is here,
// wraps it as a .deb, installs it, runs it and removes it. It needs root or sudo, and a display.
import './setup.js';
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { build, DIR_TARGET, Platform } from 'electron-builder';
import config from './electron-builder.js';
import { findElectron } from './electron-runtime.js';

/** A name of its own, so that a real installation is left alone. */
const PACKAGE = 'fieldsweep-trial';
const FILE_PROTOCOL_FUSE_FROM = 29;

const run = (command, ...args) => execFileSync(command, args, { stdio: 'inherit' });
const asRoot = (...args) => (process.getuid() === 0 ? run(...args) : run('sudo', ...args));

assert.ok(findElectron(), 'There is no Electron runtime. Run: npx install-electron');
const electronDist = dirname(findElectron());
const electronVersion = readFileSync(join(electronDist, 'version'), 'utf8').trim().replace(/^v/, '');
const electronFuses = { ...config.electronFuses };
if (parseInt(electronVersion) < FILE_PROTOCOL_FUSE_FROM) delete electronFuses.grantFileProtocolExtraPrivileges;

const work = mkdtempSync(join(tmpdir(), 'fieldsweep-deb-'));
try {
  const directories = { ...config.directories, output: work };
  await build({
    targets: Platform.LINUX.createTarget(DIR_TARGET),
    config: { ...config, electronDist, electronVersion, electronFuses, directories },
    publish: 'never',
  });
  const root = join(work, 'root');
  const deb = join(work, 'trial.deb');
  const installed = `/opt/${PACKAGE}`;
  cpSync(join(work, 'linux-unpacked'), root + installed, { recursive: true });
  chmodSync(join(root, installed, 'chrome-sandbox'), 0o4755);
  mkdirSync(join(root, 'DEBIAN'));
  const { version, description, author } = JSON.parse(readFileSync('package.json', 'utf8'));
  const architecture = execFileSync('dpkg', ['--print-architecture'], { encoding: 'utf8' }).trim();
  writeFileSync(
    join(root, 'DEBIAN/control'),
    `Package: ${PACKAGE}\nVersion: ${version}\nArchitecture: ${architecture}\nMaintainer: ${author}\nDescription: ${description}\n`,
  );
  run('dpkg-deb', '--build', '--root-owner-group', '-Znone', root, deb);

  asRoot('dpkg', '--install', deb);
  try {
    assert.ok(!existsSync(`${installed}/resources/app.asar.unpacked`), 'Workers and WASM must load from the archive.');
    assert.ok(existsSync(`${installed}/resources/THIRD-PARTY-NOTICES.txt`));
    // After this marker come a version, a count, and a digit for each fuse.
    const binary = readFileSync(`${installed}/fieldsweep`);
    const fusesAt = binary.indexOf('dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX') + 34;
    assert.equal(binary.toString('latin1', fusesAt, fusesAt + 6), '010011');
    run(process.execPath, 'build/try-app.js', `${installed}/fieldsweep`);
  } finally {
    asRoot('dpkg', '--remove', PACKAGE);
  }
  assert.ok(!existsSync(installed));
} finally {
  rmSync(work, { recursive: true, force: true });
}
