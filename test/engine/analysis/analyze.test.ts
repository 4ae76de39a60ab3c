import { expect, test } from 'vitest';
import { analyzeRecording, findPeaks } from '../../../src-main';
import { scanFrames } from '../../../src-main/engine/analysis/analyze';
import { readChannel } from '../../../src-main/engine/analysis/read-channel';
import { frameOfSweep } from '../../../src-main/engine/analysis/spectrum-stage';
import { Verdicts } from '../../../src-main/engine/judge/verdicts';
import { DEFAULT_SETTINGS } from '../../../src-shared/contract/settings';
import { rangeAround } from '../../../src-shared/spectrum';
import { collect } from '../../support/files';
import { IQ_CENTER_HZ, recordedAt, recordingOf, samplesItem, sweepItem, sweepOf } from '../../support/recordings';
import { flatLimit, rounded } from '../../support/scripted';
import { phasor } from '../../support/signals';

/** A tone of -20 dBFS. */
const steady = (timeUs: number) => phasor(timeUs / 8, 0.1);
/** The same, but at 0 dBFS in the first 3 ms of every 5. */
const framed = (timeUs: number) => phasor(timeUs / 8, timeUs % 5000 < 3000 ? 1 : 0.1);
const GATE = { periodS: 5e-3, delayS: 3.5e-3, lengthS: 1.1e-3, originMs: 0 };

test('of sweeps on two grids, the commoner are averaged, with the offset that was recorded', async () => {
  const items = [sweepItem({}, 0, { startHz: 5e9 }), sweepItem({ 1000: -40 }, 100), sweepItem({ 1000: -40 }, 200)];
  const recording = recordingOf(items, { settings: [recordedAt(0, { offsetDb: 6 })] });
  const { spectrum, warnings } = await analyzeRecording(recording);
  expect(findPeaks(spectrum)).toEqual([{ frequencyHz: 1e9, level: expect.closeTo(-34, 3) }]);
  expect(warnings).toEqual([expect.stringMatching('most common'), expect.stringMatching('offset.*were applied')]);
  await expect(analyzeRecording(recording, { fromMs: 300 })).rejects.toThrow('lies outside');
});

test('the commonest grid is found after a drag through many others', async () => {
  const drag = Array.from({ length: 40 }, (_, step) => sweepItem({}, step, { startHz: 5e9 + 1e6 * step }));
  const { spectrum } = await analyzeRecording(recordingOf([...drag, sweepItem({}, 100), sweepItem({}, 200)]));
  expect(spectrum.startHz).toBe(990e6);
});

test('too few samples get a shorter FFT and a warning, but an impossible length is refused', async () => {
  const recording = recordingOf([samplesItem(0, 1, steady)]);
  const { spectrum, warnings } = await analyzeRecording(recording);
  expect([rounded(findPeaks(spectrum)[0].level), warnings]).toEqual([-20, [expect.stringMatching('of 1000 points')]]);
  await expect(analyzeRecording(recording, { fftSize: 100_003 })).rejects.toThrow('large prime factor');
});

test('no FFT spans a gap, and a VBW sets how many FFTs a frame has', async () => {
  const recording = recordingOf([samplesItem(0, 3, steady), samplesItem(50, 53, steady)]);
  const frames = await collect(scanFrames(recording, { fftSize: 2000 }));
  expect(frames.map(({ spectrum, ffts }) => [spectrum.timeMs, ffts])).toEqual([
    [0, 2],
    [50, 2],
  ]);
  // The RBW of 100 points of Hann is 15 kHz.
  const options = { fftSize: 100, frameS: 1e-4, vbwHz: 750 };
  expect((await collect(scanFrames(recording, options)))[0].ffts).toBe(20);
});

test('a periodic gate keeps its time across a gap, and says that sweeps were left out', async () => {
  const items = [samplesItem(0, 10, framed), samplesItem(12, 30, framed), sweepItem({}, 40, { unit: 'dBFS' })];
  const { spectrum, warnings } = await analyzeRecording(recordingOf(items), { gate: GATE });
  expect([rounded(findPeaks(spectrum)[0].level), warnings]).toEqual([-20, [expect.stringMatching('cannot be gated')]]);
});

test('a gated frame has the flags of its own samples', async () => {
  const items = [samplesItem(0, 4, framed, { flags: ['overload'] }), samplesItem(4, 15, framed, { continues: true })];
  const frames = await collect(scanFrames(recordingOf(items), { gate: GATE, frameS: 4e-3 }));
  expect(frames.map(({ spectrum }) => spectrum.flags)).toEqual([['gated', 'overload'], ['gated'], ['gated']]);
});

test("a triggered gate stays shut while the receiver is tuned away from the trigger's band", async () => {
  const trigger = { level: -10, slope: 'falling' as const, range: rangeAround(IQ_CENTER_HZ + 125e3, 100e3) };
  const items = [samplesItem(0, 10, framed), samplesItem(10, 20, framed, { centerHz: IQ_CENTER_HZ + 1e6 })];
  const gate = { trigger, delayS: 0.3e-3, lengthS: 1.1e-3 };
  const frames = await collect(scanFrames(recordingOf(items), { gate }));
  expect([...new Set(frames.map(({ spectrum }) => findPeaks(spectrum)[0].frequencyHz.toPrecision(6)))]).toEqual([
    '1.00125e+8',
  ]);
});

test('a band against time has the flags of its samples, and a limit to its length', async () => {
  const recording = recordingOf([samplesItem(0, 5, steady), samplesItem(5, 10, steady, { flags: ['overload'] })]);
  const read = (toMs: number) => readChannel(recording, { fromMs: 0, toMs, range: recording.info.range });
  expect([(await read(4)).flags, (await read(6)).flags]).toEqual([[], ['overload']]);
  await expect(read(9000)).rejects.toThrow('At most 8.389 s');
});

test("an upper limit meets a frame's peaks, a lower one its least, and one per bandwidth its mean", () => {
  const [least, spectrum, peak] = [-120, -50, -40].map((level) => sweepOf({ 1000: level }, 0));
  const frame = { ...frameOfSweep(spectrum), peak, least };
  const limits = [flatLimit(-30), flatLimit(-110, { side: 'lower' }), flatLimit(-30, { bandwidthHz: 1e6 })];
  const verdicts = new Verdicts({ ...DEFAULT_SETTINGS, limits }, 'dBm');
  verdicts.add(frame);
  expect(verdicts.limits().map((limit) => rounded(limit!.marginDb))).toEqual([10, -10, 20]);
});
