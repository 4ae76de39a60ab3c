// A visit to a site, as the release of January 2027 stored it: settings, a case with every kind of item, and two sensors.
// It must always open whole, and is never rewritten. The simulator sent a tone of -80 dBm at 851 MHz, and an LTE cell.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import * as lib from '../src-main';
import { FloorWatch } from '../src-main/features/monitor/floor-watch';
import { Outbox } from '../src-main/features/monitor/outbox';
import { loadSettings } from '../src-main/files/store/settings-file';
import { readPlace } from '../src-main/hosts/desktop/window-place';
import { itemsOf, reportOf } from './support/cases';
import { startWindow, until } from './support/engine';
import { open, scratch } from './support/files';
import { soundOf, toneIn } from './support/waves';
import { spectrumOf } from './support/signals';

const FIXTURE = 'test/fixtures/2027-01';
const jsonAt = (...names: string[]) => JSON.parse(readFileSync(join(...names), 'utf8'));
const TONE = expect.closeTo(-80, 0);

/** The settings name their files by a home folder, which is now the copy. */
function copyOfVisit() {
  const folder = scratch();
  cpSync(FIXTURE, folder, { recursive: true });
  const moved = (_: string, value: unknown) =>
    typeof value === 'string' && value.startsWith('/home/user/Fieldsweep/') ? join(folder, value.slice(22)) : value;
  writeFileSync(join(folder, 'settings.json'), JSON.stringify(jsonAt(folder, 'settings.json'), moved));
  return folder;
}

async function inCase() {
  const window = await startWindow(copyOfVisit());
  const [last] = await window.call('listCases');
  expect(last).toMatchObject({ name: 'Depot', isLast: true });
  await window.call('openCase', { folder: last.folder });
  const pathsOf = (kind: string) => itemsOf(window).flatMap((item) => (item.kind === kind ? item.path : []));
  return Object.assign(window, { pathsOf });
}

test('the settings, with calibrations, receivers, floors and all else that is remembered', async () => {
  const folder = copyOfVisit();
  const { version, ...saved } = jsonAt(folder, 'settings.json');
  const { stored, problem } = await loadSettings(join(folder, 'settings.json'));
  expect([version, problem, stored]).toMatchObject([1, null, saved]);
  // Tones of -50 dBm, and of -20 and -24 dBFS, were said to be -48 and -60 dBm.
  expect(stored.memory.calibrations).toMatchObject([
    { offsetDb: expect.closeTo(2, 1) },
    { points: [100.2e6, 400.2e6].map((hz, at) => [expect.closeTo(hz, -3), expect.closeTo([-40, -36][at], 1)]) },
  ]);
  expect(stored.memory).toMatchObject({
    receivers: [{ letter: 'A' }, { letter: 'B' }],
    presets: [{ name: 'Depot', settings: { corrections: [{ kind: 'loss', name: 'cable.csv' }] } }],
    floors: [{ floor: { density: expect.closeTo(-152, 0) } }],
    ownNoises: [{ density: expect.closeTo(-152, 0) }],
    intermodResults: {
      ranking: { result: { suspects: [{ formula: '2f2 - f1' }] } },
      attenuator: { result: { origin: 'outside' } },
    },
  });
  expect(stored.preferences).toMatchObject({ ownPlans: [{ name: 'Yard' }], memories: [{ centerHz: 851e6 }] });
  expect(readPlace(join(folder, 'window', 'place.json'))).toEqual(jsonAt(folder, 'window', 'place.json'));
});

test('the case lists and reports every item, and its reference comes back', async () => {
  const window = await inCase();
  const { items } = jsonAt(FIXTURE, 'Depot', 'case.json');
  expect(itemsOf(window)).toMatchObject(items.map((item) => ({ ...item, isMissing: false })));
  expect(new Set(items.map(({ kind }) => kind)).size).toBe(7);
  const report = await reportOf(window);
  expect(report).not.toContain('is not in this report');
  for (const words of ['The carrier comes from unit 4.', 'Gate open', 'PCI 30', 'At the door', 'Against time']) {
    expect(report).toContain(words);
  }
  await window.call('restoreReferences');
  await until(() => window.state.references[0]?.about);
  expect(window.state.references).toMatchObject([{ title: 'fence.fsweep', problem: null }]);
});

test('its recordings and snapshots', async () => {
  const window = await inCase();
  const [added, own, ...ofSeveral] = window.pathsOf('recording');
  const opened = (path: string) => open(join(FIXTURE, 'Depot', path));
  const peakOf = async (path: string) => lib.findPeaks((await lib.analyzeRecording(await opened(path))).spectrum)[0];
  expect(await peakOf(own)).toMatchObject({ frequencyHz: expect.closeTo(851e6, -3), level: TONE });
  expect((await opened(own)).events).toEqual(
    expect.arrayContaining(
      [{ signal: { kind: 'carrier' } }, { cell: { pci: 30 } }, { bearing: { trueDeg: 120 } }].map((finding) => {
        const [[key, value]] = Object.entries(finding);
        return expect.objectContaining({ [key]: expect.objectContaining(value) });
      }),
    ),
  );
  // Each was calibrated on the tone that it then recorded.
  expect(await Promise.all(ofSeveral.sort().map(peakOf))).toMatchObject(
    [-48, -60].map((level) => ({ level: expect.closeTo(level, 0) })),
  );

  await window.call('openCaseItem', { path: added });
  await until(() => window.readouts && window.state.position.fix);
  expect(window.state).toMatchObject({
    events: [{ text: 'Gate open' }],
    position: { origin: 'hand', fix: { latitude: 45.5, longitude: -75 } },
    chosen: { marked: [{ lowHz: 999.8e6, highHz: 1000.2e6 }] },
  });
  const [trace, againstTime] = window.pathsOf('snapshot');
  expect(await peakOf(join(trace, 'trace-1.fsweep'))).toMatchObject({ level: TONE });
  expect(await peakOf(join(againstTime, 'samples.fsweep'))).toMatchObject({ level: TONE });
  await window.call('openCaseItem', { path: trace });
  await until(() => window.state.keptVerdicts);
  expect(window.state.keptVerdicts?.verdict?.label).toBe('FAIL');
});

test('its audio, floors and drives', async () => {
  const window = await inCase();
  // A carrier of -60 dBm, modulated 70% by 800 Hz for a quarter of a second.
  const [heard] = await window.call('listTransmissions', {});
  expect(heard).toMatchObject({ frequencyHz: 124.002e6, modulation: 'am', durationS: expect.closeTo(0.25, 1) });
  const sound = soundOf(await window.call('getTransmission', { path: heard.path }));
  expect(toneIn(sound.subarray(4800, 9600), 800).sinadDb).toBeGreaterThan(15);

  const [cellar, hall] = await Promise.all(window.pathsOf('storey').map((path) => window.call('getStorey', { path })));
  // Two points for the grid, and two of a walk.
  expect(cellar.points.map(({ level }) => level)).toEqual([TONE, TONE, TONE, TONE]);
  expect(cellar.test?.verdict).toMatchObject({ passed: true, marginDb: expect.closeTo(-80 + 92, 0) });
  expect(hall.points.map(({ level }) => level)).toEqual([-60, -65, -70, -62, -75]);

  const [own, phone] = window.pathsOf('drive');
  const viewOf = async (path: string, channel: number) => {
    await window.call('openCaseItem', { path });
    return window.call('getDriveView', { channel, show: 'level', cell: null });
  };
  await window.call('setDriveReference', {});
  expect(await viewOf(own, 0)).toMatchObject({ cells: [{ cell: 'PCI 30' }] });
  expect((await viewOf(own, 1))?.findings.at(-1)?.rest).toMatch(/50% reaches -(80\.[0-2]|79\.[89]) dBm/);
  // Its chosen column runs from -70 to -80, and the other from -40 to -50.
  expect((await viewOf(phone, 0))?.findings.at(-1)?.rest).toMatch(/50% reaches -7\d\./);
});

test('its sensor goes on with the floor that it learnt, and has published its alarm', async () => {
  const folder = copyOfVisit();
  const root = join(folder, 'sensor');
  const { alarms } = await lib.readAlarms(root);
  expect(alarms).toMatchObject([{ band: 'Door', level: expect.closeTo(-60, 0) }]);
  expect(new Outbox({ root } as never, { lastSequence: 1, after: () => alarms } as never).waiting()).toEqual([]);

  const plan = join(folder, 'plan.json');
  const [sweep, simulator] = [spectrumOf([]), { serial: '000000-001', simulated: true }];
  expect(new FloorWatch({ root } as never, jsonAt(plan).bands[1], sweep, simulator as never, false).isLearning).toBe(
    false,
  );
  writeFileSync(plan, JSON.stringify({ ...jsonAt(plan), broker: undefined }));
  const monitor = await lib.startMonitor(plan);
  onTestFinished(() => monitor.stop());
  await expect.poll(() => monitor.status().bands.map(({ state }) => state)).toEqual(['alarm', 'watching']);
  expect(readdirSync(join(root, 'bands'))).toEqual(readdirSync(join(FIXTURE, 'sensor', 'bands')));
});

test("an alarm's name, with its spectra, IQ and audio", async () => {
  // A carrier of -60 dBm at 453.1 MHz, with 2.5 kHz of deviation at 800 Hz.
  const root = join(FIXTURE, 'tower');
  const [{ id, signal, evidence }] = (await lib.readAlarms(root)).alarms;
  expect(signal).toMatchObject({ kind: 'fm', deviationHz: expect.closeTo(2500, -2) });
  for (const [path, holds] of [
    [evidence.spectra, { samples: null }],
    [evidence.iq, { sweeps: null }],
  ] as const) {
    const recording = await open(join(root, path!));
    expect(recording).toMatchObject({ info: holds, events: [{ kind: 'trigger', text: 'Over the mask in UHF' }] });
    const { spectrum } = await lib.analyzeRecording(recording);
    expect(lib.channelPower(spectrum, { lowHz: 453.05e6, highHz: 453.15e6 })).toBeCloseTo(-60, 0);
  }
  const window = await startWindow(copyOfVisit());
  await window.call('openMonitor', { name: 'tower' });
  const sound = soundOf(await window.call('getAlarmClip', { id }));
  expect(toneIn(sound.subarray(4800, 19_200), 800).sinadDb).toBeGreaterThan(30);
});
