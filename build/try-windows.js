// Runs the npm package on the real Windows Node under Wine, in a folder whose name has spaces and accents.
// Give it a folder to keep the Windows installation in, and the next run starts sooner.
import './setup.js';
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { browserPath, QUIET_FLAGS } from './browser.js';
import { unpack, Wine } from './wine.js';

const WAIT_MS = 120_000;
const FOLDER = 'Données de Łódź (été)';
/** The simulator has a tone of -60 dBm at 10.525 GHz. */
const SWEEP = ['--start', '10.5G', '--stop', '10.55G'];
const STREAM = ['--center', '10.525G', '--decimation', '256'];

const keptFolder = process.argv[2];
const wine = new Wine(keptFolder ? resolve(keptFolder) : mkdtempSync(join(tmpdir(), 'fieldsweep-wine-')));
const here = (...names) => join(wine.driveC, FOLDER, ...names);
const onWindows = (name) => `C:\\${FOLDER}\\${name}`;
const sizeOf = (name) => statSync(here(name), { throwIfNoEntry: false })?.size ?? 0;
const start = (...args) => wine.start([onWindows('fieldsweep\\out\\main\\cli.cjs'), ...args], here());

async function succeeds(program) {
  const { code, stdout, stderr } = await program.ended;
  assert.equal(code, 0, stderr);
  return stdout;
}

async function fails(program, message) {
  const { code, stderr } = await program.ended;
  assert.match(stderr, message);
  assert.notEqual(code, 0);
}

const json = async (...args) => JSON.parse(await succeeds(start(...args, '--json')));

async function until(program, condition) {
  for (const endMs = Date.now() + WAIT_MS; !(await condition()); await sleep(100)) {
    assert.ok(program.child.exitCode === null && Date.now() < endMs, `Never true: ${condition}\n${program.stderr()}`);
  }
}

/** Wine turns SIGINT into Windows' Ctrl+C event. */
function pressCtrlC(program) {
  program.child.kill('SIGINT');
  return succeeds(program);
}

async function kill(program) {
  program.child.kill('SIGKILL');
  await program.ended;
}

function checkTone({ peaks: [{ frequencyHz, level }] }) {
  assert.ok(Math.abs(frequencyHz - 10.525e9) < 50e3 && Math.abs(level + 60) < 0.5, `${level} dBm at ${frequencyHz} Hz`);
}

async function sweep() {
  assert.equal(await succeeds(wine.start(['-p', 'process.platform'], here())), 'win32\n');
  checkTone(await json('sweep', 'sim', ...SWEEP, '--trace', 'tracé 1.csv'));
  checkTone(await json('analyze', onWindows('tracé 1.csv')));
}

async function recordAndReplace() {
  await json('record', 'sim', onWindows('relevé.fsweep'), '--duration', '0.5', ...SWEEP);
  checkTone(await json('analyze', 'relevé.fsweep'));
  await json('record', 'sim', 'relevé.fsweep', '--duration', '0.2', ...STREAM, '--force');
  assert.ok((await json('info', 'relevé.fsweep')).samples > 0);
}

async function stopAndKill() {
  for (const end of [pressCtrlC, kill]) {
    const name = `${end.name} à.fsweep`;
    const recorder = start('record', 'sim', name, '--duration', '1h', ...STREAM);
    await until(recorder, () => sizeOf(name) > 500_000);
    await fails(start('convert', 'relevé.fsweep', name.toUpperCase(), '--force'), /is being recorded/);
    await end(recorder);
    const { warnings } = await json('info', name);
    assert.equal(/cut short/.test(warnings.join()), end === kill, warnings.join());
    checkTone(await json('analyze', name));
  }
}

async function convertOverFiles() {
  for (const name of ['copié.sigmf-meta', 'copié.sigmf-data']) writeFileSync(here(name), 'old');
  await fails(start('convert', 'relevé.fsweep', 'copié.sigmf-meta'), /exists already/);
  await json('convert', 'relevé.fsweep', 'copié.sigmf-meta', '--force');
  checkTone(await json('analyze', 'copié.sigmf-meta'));
  await fails(start('convert', 'relevé.fsweep', 'NUL.csv'), /keeps the name NUL for a device/);
  await fails(start('record', 'sim', 'con.fsweep', '--duration', '1', ...SWEEP), /keeps the name CON/);
  await fails(start('convert', 'relevé.fsweep', 'at 12:30.csv'), /allows no : in a name/);
}

async function convertOverHeldFile() {
  writeFileSync(here('ouvert.csv'), 'old');
  // This flag of libuv's opens a file without sharing it.
  const hold = "fs.openSync('ouvert.csv', 0x10000000); console.log('held'); setInterval(() => {}, 1000);";
  const holder = wine.start(['-e', hold], here());
  await until(holder, holder.stdout);
  const convert = () => start('convert', 'relevé.fsweep', 'ouvert.csv', '--force');
  await fails(convert(), /ouvert\.csv cannot be written: another program has it open/);
  assert.equal(readFileSync(here('ouvert.csv'), 'utf8'), 'old');

  const patient = convert();
  await until(patient, () => readdirSync(here()).some((name) => name.endsWith('.part') && sizeOf(name) > 0));
  await sleep(1000);
  await kill(holder);
  await succeeds(patient);
  checkTone(await json('analyze', 'ouvert.csv'));
}

async function monitor() {
  writeFileSync(here('masque é.csv'), 'Frequency (MHz),Limit (dBm)\r\n10500,-70\r\n10550,-70\r\n');
  const band = { name: 'Bande X: 1/2', startHz: 10.5e9, stopHz: 10.55e9, mask: { file: 'masque é.csv' } };
  const plan = { name: 'Côte', receiver: 'sim', folder: onWindows('capteur à l’est'), bands: [band] };
  writeFileSync(here('plan é.json'), JSON.stringify(plan));
  const first = start('monitor', 'plan é.json');
  await until(first, () => /raised/.test(first.stdout()));
  await fails(start('monitor', 'plan é.json'), /Another sensor is writing/);
  await kill(first);

  const second = start('monitor', 'plan é.json');
  await until(second, () => /Watching/.test(second.stderr()));
  await pressCtrlC(second);
  const { alarms } = await json('alarms', 'capteur à l’est');
  checkTone({ peaks: alarms });
  assert.deepEqual(new Set(alarms.map((alarm) => alarm.band)), new Set([band.name]));
  const evidence = readdirSync(here('capteur à l’est', 'evidence')).find((name) => name.endsWith('.fsweep'));
  checkTone(await json('analyze', `capteur à l’est\\evidence\\${evidence}`));
}

/** The messages come from the driver's process, over a named pipe. */
async function askForSdr() {
  const sweepSdr = () => start('sweep', 'soapy:driver=hackrf', ...SWEEP);
  await fails(sweepSdr(), /koffi.*Windows: install PothosSDR/);
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  for (const name of ['koffi', '@koromix/koffi-win32-x64']) {
    const { version, integrity } = packages[`node_modules/${name}`];
    assert.equal(unpack(`${name}@${version}`, here('node_modules', name)).integrity, integrity);
  }
  await fails(sweepSdr(), /SoapySDR was not found.*Windows: install PothosSDR/);
}

async function serveToBrowser() {
  const server = start('serve', '--folder', onWindows('servi à tous'));
  await until(server, () => server.stdout().endsWith('\n'));
  const browser = await chromium.launch({ executablePath: browserPath, args: QUIET_FLAGS });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(WAIT_MS);
    await page.goto(server.stdout().trim());
    await page.getByText(/RBW \d/).waitFor();
    const frequency = page.getByRole('textbox', { name: 'Frequency', exact: true });
    await frequency.fill('858.7M');
    await frequency.press('Enter');
    const reading = page.getByRole('group', { name: 'Marker reading', exact: true });
    await until(server, async () => Math.abs(Number(/(-[\d.]+)\s+dBm/.exec(await reading.innerText())?.[1]) + 78) < 1);
    await frequency.blur();
    await page.keyboard.press('r');
    await page.getByText(/Recording [1-9]/).waitFor();
    await pressCtrlC(server);
  } finally {
    await browser.close();
  }
  const { sweeps, warnings } = await json('info', `servi à tous\\${readdirSync(here('servi à tous'))[0]}`);
  assert.ok(sweeps > 0);
  assert.doesNotMatch(warnings.join(), /cut short/);
  const users = join(wine.driveC, 'users');
  assert.ok(readdirSync(users).some((user) => sizeOf(`../users/${user}/AppData/Roaming/Fieldsweep/settings.json`)));
}

try {
  assert.ok(browserPath, 'No Chrome, Chromium or Edge was found.');
  wine.install();
  rmSync(here(), { recursive: true, force: true });
  mkdirSync(here());
  unpack('.', here('fieldsweep'));
  const trials = [
    sweep,
    recordAndReplace,
    stopAndKill,
    convertOverFiles,
    convertOverHeldFile,
    monitor,
    askForSdr,
    serveToBrowser,
  ];
  for (const trial of trials) {
    await trial();
    console.log(`On Windows Node, passed: ${trial.name}`);
  }
  const leftovers = readdirSync(here()).filter((name) => /\.(part|old|lock)$/.test(name));
  assert.deepEqual(leftovers, []);
} finally {
  wine.stop();
  if (!keptFolder) rmSync(wine.folder, { recursive: true, force: true });
}
