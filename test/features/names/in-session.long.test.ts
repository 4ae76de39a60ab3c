import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readAlarms, readStations, startMonitor, type SceneSignal } from '../../../src-main';
import { namedSignalsOf, signalKey, signalName } from '../../../src-shared/features/names/naming';
import { rangeAround } from '../../../src-shared/spectrum';
import { standInServer } from '../../support/dongles';
import { live, startWindow, until, type Window } from '../../support/engine';
import { cliJson, fileWith, hasThirdParty, NO_THIRD_PARTY, open, scratch, thirdParty } from '../../support/files';
import { NAMED } from '../../support/named-scenes';
import { air, CENTER_HZ } from '../../support/radios';
import { simulate } from '../../support/signals';

const station = (mhz: number, pi: string, ps: string): SceneSignal => ({
  ...{ kind: 'fm', frequencyHz: 1e6 * mhz, levelDbm: -50, audioHz: 600, deviationHz: 60e3 },
  rds: { pi, ps },
});
const REPEATER: SceneSignal = {
  kind: 'fm',
  frequencyHz: 453.1e6,
  levelDbm: -55,
  audioHz: 700,
  deviationHz: 2.5e3,
  hasVoice: true,
  ctcssHz: 123,
};
const namesOf = ({ state }: Window) => namedSignalsOf(state.events).map(signalName);

test('Identify all names the stations of a sweep, and their PIs are held against the list', async () => {
  const window = await live([station(94.5, 'C4A7', 'TOWN FM'), station(95.1, 'C201', '<b>R1')], {
    centerHz: 95e6,
    spanHz: 4e6,
  });
  await expect.poll(async () => (await window.call('getSignals')).signals.length).toBe(2);
  const list = 'Name,MHz,RDS PI\nOther,94.5,C999\nTown,94.5,C2A7\nHill,95.1,C555\nOne,99.1,C201\n';
  await window.call('importStations', { file: fileWith('list.csv', list) });
  expect(await window.call('identify', { of: 'all' })).toBe(2);
  expect(namesOf(window)).toEqual(['TOWN FM · PI C4A7', '<b>R1 · PI C201']);
  expect(
    (await window.call('getLicences'))!.rows
      .filter(({ signal }) => signal)
      .sort((a, b) => a.signal!.lowHz - b.signal!.lowHz),
  ).toMatchObject([
    {
      outcome: 'listed',
      station: { name: 'Town' },
      name: 'TOWN FM · PI C4A7',
      note: expect.stringContaining('agrees'),
    },
    { outcome: 'unlisted', note: expect.stringMatching(/PI C201, but Hill.*C555.*PI of One, listed on 99\.1 MHz/) },
  ]);
  await window.call('writeReport', { file: join(window.folder, 'a.html') });
  const html = readFileSync(join(window.folder, 'a.html'), 'utf8');
  for (const title of ['Identified signals', 'Licences', 'All signals']) {
    expect(html.split(title).at(-1)).toContain('TOWN FM · PI C4A7');
  }
  expect(html).not.toContain('<b>R1');
});

test('a marker names its signal in a coarse sweep and in a stream, and the name is kept once', async () => {
  const window = await live([REPEATER], { centerHz: 450e6, spanHz: 100e6 });
  await expect.poll(async () => (await window.call('getSignals')).signals.length).toBe(1);
  expect(await window.call('identify', { frequencyHz: 453.13e6 })).toBe(1);
  await window.call('set', { mode: 'realtime', centerHz: 453.2e6, spanHz: 500e3 });
  const [{ timeMs }] = namedSignalsOf(window.state.events);
  await until(() => window.picture!.timeMs > timeMs + 6000);
  const gaps = () => window.state.events.filter(({ text }) => text.includes('Paused to identify')).length;
  const before = gaps();
  await window.call('identify', { frequencyHz: 453.101e6 });
  expect([namesOf(window), gaps()]).toEqual([['FM · CTCSS 123.0 Hz'], before]);
});

test('naming a signal again leaves its name in a finished recording, and a recording takes none from another site', async () => {
  const window = await live([REPEATER], { centerHz: 453e6, spanHz: 20e6 });
  const newData = async () => {
    const { toMs } = window.state.timeline!;
    await until(() => window.state.timeline!.toMs > toMs + 200);
  };
  const moveTo = (latitude: number) => window.call('setPosition', { place: { latitude, longitude: 11 } }).then(newData);
  const identify = () => window.call('identify', { frequencyHz: 453.1e6 }).then(newData);
  const record = async () => {
    await window.call('record', {});
    await newData();
    await window.call('stopRecording');
    return join(window.folder, window.state.lastRecording!);
  };
  const namesIn = async (path: string) => namedSignalsOf((await open(path)).events).map(signalName);
  await until(() => window.state.timeline);
  await moveTo(48);
  await identify();
  const first = await record();
  await identify();
  expect([namesOf(window), await namesIn(first)]).toEqual([['FM · CTCSS 123.0 Hz'], ['FM · CTCSS 123.0 Hz']]);
  await moveTo(48.1);
  expect(await namesIn(await record())).toEqual([]);
});

test("a file's names are found in a box, kept beside it, and deleted", async () => {
  const radios = [
    { ...NAMED.CTCSS.radio(1), offsetHz: -12e3 },
    { ...NAMED.DCS.radio(2), offsetHz: 9e3 },
  ];
  const opening = { file: fileWith('air.cf32', air(radios).bytes), sampleRateHz: 48e3, centerHz: CENTER_HZ };
  const [window, later] = [await startWindow(), await startWindow()];
  await window.call('open', opening);
  await window.call('select', { stretch: { fromMs: 200, toMs: 1400, range: rangeAround(CENTER_HZ + 9e3, 10e3) } });
  await window.call('identify', { of: 'box' });
  expect(namesOf(window)).toEqual(['FM · DCS 411N']);
  await window.call('identify', { of: 'all' });
  await window.call('identify', { of: 'all' });
  await later.call('open', opening);
  expect(namesOf(later)).toEqual(['FM · CTCSS 162.2 Hz', 'FM · DCS 411N']);
  await later.call('deleteName', { key: signalKey(namedSignalsOf(later.state.events)[0]) });
  expect(namesOf(later)).toEqual(['FM · DCS 411N']);
});

test('a sensor attaches a name and a clip to an alarm', async () => {
  const { address } = await simulate([REPEATER], { paced: true });
  const folder = scratch();
  const mask = { file: fileWith('mask.csv', 'MHz,dBm\n450,-70\n460,-70\n') };
  const sensor = await startMonitor({
    name: 'Roof',
    receiver: address,
    folder,
    bands: [{ name: 'UHF', startHz: 452e6, stopHz: 454e6, mask, identify: true }],
  });
  onTestFinished(() => sensor.stop());
  await until(async () => (await readAlarms(folder)).alarms[0]?.signal);
  const [{ signal, evidence }] = (await readAlarms(folder)).alarms;
  expect(signal).toMatchObject({ kind: 'fm', ctcssHz: 123 });
  const clip = new Int16Array(new Uint8Array(readFileSync(join(folder, evidence.audio!))).buffer, 44);
  expect(clip.length).toBeWithin(100, 2 * 48_000);
  // 85% of 2.5 kHz, where 5 kHz gives 0.7 of full scale.
  expect(clip.subarray(4800, -4800).reduce((most, value) => Math.max(most, Math.abs(value)), 0) / 32767).toBeWithin(
    0.05,
    0.2975,
  );
});

test("a dongle's carrier is named on the air", async () => {
  const { address } = await standInServer([[446.1e6, -20]]);
  const { signals } = await cliJson('identify', address, '--at', '446.101M');
  expect(signals).toMatchObject([{ kind: 'carrier', centerHz: expect.closeTo(446.1e6, -2) }]);
});

test("Ofcom's list gives each station's PI", async ({ skip }) => {
  skip(!hasThirdParty, NO_THIRD_PARTY);
  const { stations } = await readStations(thirdParty('station-lists/ofcom_txparams_vhf.csv'));
  expect([1, 175, 349].map((row) => stations[row - 1].pis?.[0])).toEqual(['C791', 'C915', 'C680']);
});

test('the command names the narrow signals at both ends of a wide range', async () => {
  const { address } = await simulate([REPEATER, { ...REPEATER, frequencyHz: 469.9e6, ctcssHz: 88.5 }]);
  const { signals } = await cliJson('identify', address, '--start', '453M', '--stop', '470M');
  expect(signals.map(({ ctcssHz }) => ctcssHz)).toEqual([123, 88.5]);
});
