import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listen } from '../../../src-main';
import { AUDIO_THREAD, dspThread, DspThread } from '../../../src-main/dsp/thread';
import { DEFAULT_SETTINGS } from '../../../src-shared/contract/settings';
import { joinFloats } from '../../../src-shared/samples';
import { startWindow, until } from '../../support/engine';
import { capture, cliJson, open, scratch } from '../../support/files';
import { AIR_START_MS, airItems, am, fm, hiss, keyed, mixed, soundOf, toneIn } from '../../support/waves';
import { fileOf } from '../../support/recordings';
import { scripted } from '../../support/scripted';

const markerAt = (frequencyHz: number) =>
  DEFAULT_SETTINGS.markers.with(0, { kind: 'normal', trace: 0, widthHz: 1e3, frequencyHz });
const click = (frequencyHz: number, reachHz = 0) => ({ marker: 0, frequencyHz, reachHz });

test.each([
  ['keeps a sweep of 200 kHz', { spanHz: 200e3, rbwHz: 300 }, { centerHz: 1e9, spanHz: 200e3, rbwHz: 300 }],
  ['keeps a stream', { mode: 'realtime', spanHz: 10e6 }, { centerHz: 1e9, spanHz: 10e6 }],
  ['narrows a span too wide to stream', { spanHz: 20e6 }, { centerHz: 1000.05e6, spanHz: 100e3 }],
] as const)('listening at a marker %s', async (_, before, after) => {
  const window = await scripted({ ...before, markers: markerAt(1000.05e6) });
  await window.call('listen', { marker: 0 });
  expect(window.state.settings).toMatchObject({ mode: 'realtime', ...after });
  expect(window.state.applied.receiver).toContain('streaming');
  expect(window.state.listening?.problem).toBeNull();
});

test('a click never changes the span, and says why a sweep, blocks or a gate give no sound', async () => {
  const window = await scripted({ spanHz: 20e6 });
  await window.call('hearAt', click(1003e6));
  expect(window.state.settings).toMatchObject({ mode: 'sweep', centerHz: 1e9, spanHz: 20e6 });
  expect(window.state.listening?.problem).toEqual({ text: expect.stringMatching(/^A sweep/), needsStream: true });
  await expect(window.call('recordAudio', { on: true })).rejects.toThrow('Stream the channel first');
  await window.call('set', { mode: 'realtime' });
  expect(window.state.listening?.problem?.text).toMatch('cannot give unbroken audio');
  await window.call('set', { gate: { enabled: true, periodS: 5e-3, originMs: 0, delayS: 0, lengthS: 2e-3 } });
  expect(window.state.listening?.problem?.text).toMatch('gate');
  await expect(window.call('listen', { marker: 0 })).rejects.toThrow('Switch the gate off');
  await window.call('open', { file: capture('sweep.vrt') });
  expect(window.state.listening).toBeNull();
  await expect(window.call('listen', { marker: 0 })).rejects.toThrow('only sweeps');
});

test("a band's modulation is taken on coming into it, and the user's choice stays within it", async () => {
  const window = await scripted({ centerHz: 120e6, spanHz: 60e6 });
  const modulationAt = (hz: number) => window.call('hearAt', click(hz)).then(() => window.state.settings.modulation);
  expect([await modulationAt(98.1e6), await modulationAt(121e6)]).toEqual(['wfm', 'am']);
  await window.call('set', { modulation: 'usb' });
  expect([await modulationAt(122e6), await modulationAt(145e6)]).toEqual(['usb', 'nfm']);
});

test('a click on a sideband finds the carrier, and frames that are skipped cost no audio', async () => {
  const window = await scripted({ mode: 'realtime', spanHz: 100e3 });
  const [first, ...items] = airItems(mixed([fm(20e3, [1000, 2500]), 0.01], [hiss(), 1e-6]), 1.7, { rateHz: 120e3 });
  await window.send(first);
  await until(() => window.readouts?.peaks.length);
  await window.call('hearAt', click(1000.023e6, 500));
  expect(window.state.settings.markers[0]?.frequencyHz).toBe(1000.02e6);
  const jobs = vi.spyOn(DspThread.prototype, 'run');
  onTestFinished(() => jobs.mockRestore());

  // These 1.6 s come before any thread can answer, so the analysis of spectra falls behind and skips.
  await Promise.all(items.map((item) => window.send(item)));
  expect(jobs.mock.calls.filter(([method]) => method === 'power').length).toBeLessThan(20);
  await window.call('run', { running: false });
  await until(() => joinFloats(window.audio).length === 1.6 * 48_000);
  // A gap would break the tone's phase.
  const { amplitude, sinadDb } = toneIn(joinFloats(window.audio).subarray(14_400, 72_000), 1000);
  expect([amplitude, sinadDb > 40]).toEqual([expect.closeTo(0.35, 2), true]);
  expect((await window.call('measureModulation'))?.reading).toMatchObject({
    carrierHz: expect.closeTo(1000.02e6, 0),
    deviationHz: expect.closeTo(2500, -1),
  });
});

/** Two transmissions of -60 dBm, the second with a fade in it, and a spark between them. */
const TRAFFIC = mixed([keyed(am(5e3, 0.7, 800), [0.3, 1.3], [1.8, 1.84], [2.4, 2.9], [3, 3.5]), 1e-3], [hiss(), 1e-5]);
const EXPECTED_TRAFFIC = [
  { timeMs: expect.closeTo(AIR_START_MS + 300, -1.7), durationS: expect.closeTo(1, 1), isPart: false },
  { timeMs: expect.closeTo(AIR_START_MS + 2400, -1.7), durationS: expect.closeTo(1.1, 1), isPart: false },
].map((each) => ({ ...each, frequencyHz: 124.005e6, modulation: 'am', unit: 'dBm' }));

test('Record audio starts a case, and keeps each transmission there, to play and to report', async () => {
  const window = await scripted({ mode: 'realtime', centerHz: 124e6, spanHz: 40e3, offsetDb: 10 });
  const items = airItems(TRAFFIC, 4.2, { centerHz: 124e6 });
  for (const item of items.splice(0, 2)) await window.send(item);
  await until(() => window.readouts);
  await window.call('hearAt', click(124.005e6));
  await window.call('recordAudio', { on: true });
  // The noise is -100 dBm in 48 kHz.
  expect(window.state.settings.squelch).toBeWithin(2, -100 + 10 * Math.log10(10 / 48) + 10 + 6);
  for (const item of items) {
    await window.send(item);
    await until(() => dspThread(AUDIO_THREAD).backlog < 20);
  }
  await until(() => window.state.audioRecording?.count === 2);
  await window.call('recordAudio', { on: false });

  const transmissions = await window.call('listTransmissions', {});
  expect(transmissions).toMatchObject(EXPECTED_TRAFFIC);
  // The sidebands add m²/2 to the carrier's power.
  expect(transmissions[0].level).toBeWithin(0.3, -50 + 10 * Math.log10(1 + 0.7 ** 2 / 2));
  expect(transmissions[0]).toMatchObject({ depth: expect.closeTo(0.7, 2), carrierHz: expect.closeTo(124.005e6, 0) });
  const sound = soundOf(await window.call('getTransmission', { path: transmissions[0].path }));
  expect(sound.length).toBe(Math.round(48e3 * transmissions[0].durationS));
  expect(toneIn(sound.subarray(24_000, 36_000), 800).amplitude).toBeWithin(0.02, 0.49);
  expect(window.state.case?.items).toMatchObject([
    { kind: 'audio', about: expect.stringMatching(/^2 transmissions on 124.005 MHz/) },
  ]);
  const { html } = await window.call('renderCaseReport');
  expect(html).toContain('Audio of 2 transmissions on 124.005 MHz is kept.');
  expect(html).toContain('AM depth 70%');
});

test('a file gives its transmissions at once, and 8 s of its channel take under 1 MB and are heard alike', async () => {
  const window = await startWindow();
  await window.call('open', { file: await fileOf(airItems(TRAFFIC, 8, { centerHz: 124e6 })) });
  await until(() => window.readouts);
  await window.call('hearAt', click(124.005e6));
  await window.call('playback', { speed: 0.5 });
  expect(window.state.listening?.problem?.text).toBe('Audio plays at 1× only.');
  await window.call('playback', { playing: false });
  await window.call('set', { squelch: -80 });
  await window.call('recordAudio', { on: true });
  expect(await window.call('listTransmissions', {})).toMatchObject(EXPECTED_TRAFFIC);

  await window.call('recordChannel', { on: true });
  const folder = join(window.state.case!.folder, 'recordings');
  const path = join(folder, readdirSync(folder)[0]);
  expect(statSync(path).size).toBeLessThan(1e6);
  const out = join(scratch(), 'again.wav');
  const again = await listen(await open(path), out, { frequencyHz: 124.005e6, squelch: -80 });
  expect(again).toMatchObject({ mode: 'am', unit: 'dBm', durationS: expect.closeTo(8, 1), warnings: [] });
  expect(again.transmissions).toMatchObject(EXPECTED_TRAFFIC.map(({ timeMs, durationS }) => ({ timeMs, durationS })));
  expect(again.level).toBeWithin(0.3, -60 + 10 * Math.log10(1 + 0.7 ** 2 / 2));
  expect(readFileSync(out).length).toBe(44 + 2 * Math.round(48e3 * again.durationS));
  expect((await cliJson('identify', path)).signals).toMatchObject([{ kind: 'am', depth: expect.closeTo(0.7, 1) }]);
  // Its samples are fine enough to leave the noise as it was.
  const quiet = await listen(await open(path), out, {
    frequencyHz: 124.005e6,
    fromMs: AIR_START_MS + 4000,
    overwrite: true,
  });
  expect(quiet.level).toBeWithin(0.3, -100 + 10 * Math.log10(11 / 48));
});
