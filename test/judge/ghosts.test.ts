// Conclusions from one tuning of an SDR, whose samples hold images, aliases and a spike. They are made here from theory.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  analyzeRecording,
  checkLimit,
  compareRecordings,
  exportRecording,
  findBursts,
  findPeaks,
  findSignals,
  identifySignals,
  judgeLimit,
  listen,
  measureChannels,
  measurePulses,
  openRecording,
  plainSampleInfo,
  testTransmitter,
  writeReport,
  type Limit,
  type SampleInfo,
  type Spectrum,
} from '../../src-main';
import { SCAN_THREADS } from '../../src-main/dsp/thread';
import { runStage } from '../../src-main/engine/analysis/stage';
import { channelStage } from '../../src-main/features/listen/channel-stage';
import { learn, learntLine, nothingLearnt } from '../../src-main/features/monitor/masks';
import { readChannel } from '../../src-shared/features/coverage/sample';
import { FLAGS } from '../../src-shared/flags';
import { fails } from '../../src-shared/judge/verdict';
import { hashUniform } from '../../src-shared/random';
import { rangeAround } from '../../src-shared/spectrum';
import { wordsOf } from '../support/cases';
import { cliJson, open, scratch } from '../support/files';
import { within } from '../support/near';
import { fileOf, recordingOf } from '../support/recordings';
import { spectrumOf } from '../support/signals';

const [CENTER_HZ, RATE_HZ, SAMPLES, SPIKE] = [100e6, 250e3, 2 ** 15 * 3, 0.03];
/** Its offset from the centre and its dBFS, and for a burst the share of the time at which it starts and ends. */
type Tone = [offsetHz: number, level: number, from?: number, to?: number];

/** Each image is 26 dB down, with the other sign on each side, so that no one correction removes two. */
function air(tones: Tone[], own: Partial<SampleInfo> = {}, flags: string[] = []) {
  const iq = Float32Array.from(
    { length: 2 * SAMPLES },
    (_, at) => SPIKE + 2e-3 * (hashUniform(at, tones.length) - 0.5),
  );
  for (const [offsetHz, level, from = -1, to = 2] of tones) {
    const image = 0.05 * Math.sign(offsetHz);
    for (let n = 0; n < SAMPLES; n++) {
      const ramp = Math.max(0, Math.min(1, 50 * (n / SAMPLES - from), 50 * (to - n / SAMPLES)));
      const [amplitude, phase] = [
        10 ** (level / 20) * Math.sin((ramp * Math.PI) / 2) ** 2,
        (2 * Math.PI * offsetHz * n) / RATE_HZ,
      ];
      iq[2 * n] += amplitude * (1 + image) * Math.cos(phase);
      iq[2 * n + 1] += amplitude * (1 - image) * Math.sin(phase);
    }
  }
  const sdr = { removeDc: true, correctIq: true, hasImages: true, center: { i: SPIKE, q: SPIKE, signalPower: 0 } };
  const info = { ...plainSampleInfo('cf32_le', RATE_HZ, CENTER_HZ), ...sdr, ...own };
  const block = { info, bytes: new Uint8Array(iq.buffer), timePs: 0n, continues: false, flags };
  return [{ kind: 'samples' as const, block }];
}
const recorded = (...args: Parameters<typeof air>) => recordingOf(air(...args));

const line = (lowHz: number, highHz: number, level: number, rest: Partial<Limit> = {}): Limit => ({
  ...{ name: 'line', side: 'upper', unit: 'dBFS', ...rest },
  points: [lowHz, highHz].map((hz) => [CENTER_HZ + hz, level]),
});

/** Their images lie at -60 and +80 kHz, at -41 dBFS. */
const PAIR: Tone[] = [
  [60e3, -15],
  [-80e3, -15],
];
const MIDDLE = line(-70e3, 50e3, -60);
const GHOST = { passed: null, reason: expect.stringContaining('image or alias') };
const offsetsOf = (found: number[]) => found.map((hz) => Math.round((hz - CENTER_HZ) / 1e3)).sort((a, b) => a - b);

test('an image over a limit is not judged, a real signal fails it, and a clean trace passes', async () => {
  expect(await judgeLimit(recorded(PAIR), MIDDLE)).toMatchObject(GHOST);
  expect(await judgeLimit(recorded(PAIR), { ...MIDDLE, bandwidthHz: 5e3 })).toMatchObject(GHOST);
  expect(await judgeLimit(recorded(PAIR), MIDDLE, { offsetDb: 20 })).toMatchObject(GHOST);
  expect((await judgeLimit(recorded(PAIR), line(-50e3, 50e3, -60))).passed).toBe(true);
  const failed = await judgeLimit(recorded([...PAIR, [20e3, -55]]), MIDDLE);
  expect([failed.passed, offsetsOf(failed.excesses.map(({ frequencyHz }) => frequencyHz))]).toEqual([false, [20]]);
  expect(failed.marginDb).toBeWithin(0.5, -5);
});

test("another program's samples are judged as they are", async () => {
  const plain = recorded(PAIR, { hasImages: undefined, center: undefined });
  expect((await judgeLimit(plain, MIDDLE)).marginDb).toBeWithin(0.5, -19);
});

test('the image of a burst late in a frame is not judged, and nor is a lower limit that only an image meets', async () => {
  expect(await judgeLimit(recorded([PAIR[1], [60e3, -15, 0.5, 0.56]]), MIDDLE)).toMatchObject(GHOST);
  expect(await judgeLimit(recorded(PAIR), line(-60.03e3, -59.97e3, -55, { side: 'lower' }))).toMatchObject(GHOST);
});

test('a real signal within the RBW of an image, and 5 dB over it, fails and keeps its row', async () => {
  const tones: Tone[] = [...PAIR, [-60.25e3, -36]];
  expect((await judgeLimit(recorded(tones), MIDDLE, { rbwHz: 1e3 })).passed).toBe(false);
  const { signals } = await findSignals(recorded(tones), { rbwHz: 1e3 });
  expect(offsetsOf(signals.map(({ centerHz }) => centerHz))).toEqual([-80, -60, 60]);
});

test.for([12, 30, 50])('an image has no row at an RBW of 1/%d of the sample rate', async (ratio) => {
  const rbwHz = RATE_HZ / ratio;
  const tones: Tone[] = [
    [30e3, -15],
    [-85e3, -15],
  ];
  const { signals } = await findSignals(recorded(tones), { rbwHz });
  expect(signals.filter(({ level }) => level < -20)).toEqual([]);
  expect(signals).toHaveLength(2);
});

test('an image is no peak and no adjacent power, and stays in doubt through a file and a CSV', async () => {
  const recording = await openRecording(await fileOf(air(PAIR)));
  const { spectrum } = await analyzeRecording(recording);
  expect(offsetsOf(findPeaks(spectrum, { minLevel: -70 }).map(({ frequencyHz }) => frequencyHz))).toEqual([-80, 60]);
  expect(checkLimit(MIDDLE, spectrum)).toMatchObject(GHOST);
  const channel = { lowHz: CENTER_HZ + 55e3, highHz: CENTER_HZ + 65e3 };
  const adjacent = [{ offsetHz: 20e3, widthHz: 10e3, limitDbc: -40 }];
  expect(await testTransmitter(spectrum, { channel, adjacent })).toMatchObject(GHOST);
  const path = join(scratch(), 'frames.csv');
  await exportRecording(recording, path);
  await recording.close();
  const saved = await openRecording(path);
  expect(await judgeLimit(saved, MIDDLE)).toMatchObject(GHOST);
  await saved.close();
});

test('a signal is doubted only while it is weak enough to be the alias of one that was seen', async () => {
  const ghosts = [{ lowHz: CENTER_HZ + 19.8e3, highHz: CENTER_HZ + 20.2e3, power: 1e-4 }];
  const own = { hasImages: false, aliases: { rbwHz: 120, ghosts } };
  const limit = line(10e3, 30e3, -60);
  expect(await judgeLimit(recorded([[20e3, -45]], own), limit)).toMatchObject(GHOST);
  expect((await judgeLimit(recorded([[20e3, -35]], own), limit)).passed).toBe(false);
});

/** The tone at 20 kHz was checked at another tuning. */
const withUnchecked = (...tones: Tone[]) => {
  const cleared = { rbwHz: 120, ghosts: [{ ...rangeAround(CENTER_HZ + 20e3, 400), power: 1e-3 }] };
  return recorded([[20e3, -40], ...tones], { cleared }, ['unchecked']);
};
const UNCHECKED = { passed: null, reason: expect.stringContaining('could not check') };

test('a signal that was not checked for aliases decides no verdict, unless it is too strong for one', async () => {
  const recording = withUnchecked([40e3, -40, 0.4, 0.6]);
  expect(await judgeLimit(recording, line(30e3, 50e3, -60))).toMatchObject(UNCHECKED);
  expect((await judgeLimit(recording, line(30e3, 50e3, -30))).passed).toBe(true);
  const both = await judgeLimit(recording, line(10e3, 50e3, -60));
  expect([both.passed, offsetsOf(both.excesses.map(({ frequencyHz }) => frequencyHz))]).toEqual([false, [20]]);
  expect((await judgeLimit(withUnchecked([40e3, -10, 0.4, 0.6]), line(30e3, 50e3, -60))).passed).toBe(false);
  const path = join(scratch(), 'frames.csv');
  await exportRecording(recording, path);
  expect(await judgeLimit(await open(path), line(30e3, 50e3, -60))).toMatchObject(UNCHECKED);
});

test('a verdict that a ghost withholds says where the line was crossed, and by how much', async () => {
  const recording = withUnchecked([40e3, -40, 0.2, 0.8], [60e3, -30, 0.2, 0.8]);
  const { reason } = await judgeLimit(recording, line(30e3, 70e3, -60), { window: 'flat-top' });
  const [, ...read] = /^The line was crossed by (\S+) dB at (.+?) MHz, by (\S+) dB at (.+?) MHz\./.exec(reason!)!;
  // Q is corrected to the level of I, which is 5% high.
  const expected = [within(30.4, 0.3), within(100.06, 1e-3), within(20.4, 0.3), within(100.04, 1e-3)];
  expect(read.map((text) => Number(text.replace(/\s/g, '')))).toEqual(expected);
});

/** The one at 83 kHz is a known alias, the one at 40 kHz came later, and the one at 20 kHz is real. */
function ofEachKind(from = -1, to = 2) {
  const at = (hz: number) => ({ rbwHz: 120, ghosts: [{ ...rangeAround(CENTER_HZ + hz, 1e3), power: 1e-3 }] });
  const tones = [20e3, 40e3, 83e3].map((hz): Tone => [hz, -40, from, to]);
  return (...flags: string[]) => air(tones, { hasImages: false, cleared: at(20e3), aliases: at(83e3) }, flags);
}

test.for<[string[], (boolean | null)[]]>([
  [[], [false, false, null]],
  [['unchecked'], [false, null, null]],
])('a band or a channel that is cut out of samples flagged %j keeps its doubts', async ([flags, expected]) => {
  const [items, path] = [ofEachKind()(...flags), join(scratch(), 'band.sigmf-meta')];
  const band = rangeAround(CENTER_HZ + 51e3, 90e3);
  await exportRecording(recordingOf(items), path, { band });
  const kept = [];
  for await (const item of runStage(recordingOf(items).read(), channelStage(band, 1e-12), SCAN_THREADS.slice(0, 1))) {
    kept.push(item);
  }
  for (const cut of [await open(path), recordingOf(kept)]) {
    const verdicts = await Promise.all([20e3, 40e3, 83e3].map((hz) => judgeLimit(cut, line(hz - 5e3, hz + 5e3, -46))));
    expect(verdicts.map(({ passed }) => passed)).toEqual(expected);
  }
});

test.for<[string[], number[]]>([
  [[], [83]],
  [['unchecked'], [40, 83]],
])('in samples flagged %j, only the names and the bursts at %j kHz may be aliases', async ([flags, expected]) => {
  const { signals } = await identifySignals(recordingOf(ofEachKind()(...flags)));
  const { bursts } = await findBursts(recordingOf(ofEachKind(0.4, 0.6)(...flags)));
  for (const all of [signals, bursts]) {
    const doubted = all.filter((each) => each.flags.includes('unchecked'));
    expect(offsetsOf(all.map(({ centerHz }) => centerHz))).toEqual(expect.arrayContaining([20, 40, 83]));
    expect(offsetsOf(doubted.map(({ centerHz }) => centerHz)).filter((kHz) => kHz > 0)).toEqual(expected);
  }
});

test.for<[string[], number[]]>([
  [[], [83]],
  [['unchecked'], [40, 83]],
])('in samples flagged %j, only the sound at %j kHz may be an alias', async ([flags, expected]) => {
  const doubted = [];
  for (const kHz of [20, 40, 83]) {
    const options = { frequencyHz: CENTER_HZ + 1e3 * kHz, mode: 'nfm' };
    const { warnings } = await listen(recordingOf(ofEachKind()(...flags)), join(scratch(), 'heard.wav'), options);
    if (warnings.includes(FLAGS.unchecked.warning)) doubted.push(kHz);
  }
  expect(doubted).toEqual(expected);
});

test('pulses that may be a known alias say so', async () => {
  const flagsAt = async (hz: number) =>
    (await measurePulses(recordingOf(ofEachKind(0.4, 0.6)()), { range: rangeAround(CENTER_HZ + hz, 10e3) })).flags;
  expect([await flagsAt(20e3), await flagsAt(83e3)]).toEqual([[], ['unchecked']]);
});

test("the command line says which peak or channel may be a ghost's", async () => {
  const { warnings } = await cliJson('analyze', await fileOf(ofEachKind()()), '--peaks', '3');
  expect(warnings).toContainEqual(expect.stringMatching(/^What lies at 100\.08[23][^,]* MHz may be .* alias/));
});

test('a ghost on a listed frequency does not show that the station is on the air, or that it is silent', async () => {
  const own = { name: 'Own', frequencyHz: CENTER_HZ + 40e3, widthHz: null, latitude: null, longitude: null };
  const stations = {
    name: 'list.csv',
    stations: [{ ...own, transmits: true, receiveHz: null, isBlock: false }],
    warnings: [],
  };
  const { signals, unheard } = await findSignals(withUnchecked([40e3, -35, 0.4, 0.6]), { stations });
  expect([signals[1].match, signals[1].station, unheard]).toEqual([null, 'Own', []]);
});

test('its row is unconfirmed, and is not called unlisted', async () => {
  const other = { name: 'Other', frequencyHz: 90e6, widthHz: null, latitude: null, longitude: null, transmits: true };
  const stations = { name: 'list.csv', stations: [{ ...other, receiveHz: null, isBlock: false }], warnings: [] };
  const recording = withUnchecked([40e3, -35, 0.4, 0.6]);
  const { signals } = await findSignals(recording, { stations });
  expect(signals.map(({ mayBeGhost, match }) => [mayBeGhost, match])).toEqual([
    [undefined, 'unlisted'],
    [true, null],
  ]);
  const path = join(scratch(), 'report.html');
  await writeReport(recording, path);
  expect(wordsOf(readFileSync(path, 'utf8'))).toContain("1 of them, the strongest too, may be the radio's own image");
});

const plan = {
  id: 'test',
  name: 'test',
  rasters: [{ firstCenterHz: CENTER_HZ - 80e3, stepHz: 20e3, count: 9, widthHz: 10e3 }],
};
const sharesOf = async (tones: Tone[]) =>
  (await measureChannels(recorded(tones), { plan })).channels.map(({ occupancy }) => occupancy);
async function compared(now: Tone[], before: Tone[]) {
  const { changes, uncompared } = await compareRecordings(recorded(now), recorded(before));
  const kHz = ({ lowHz, highHz }: { lowHz: number; highHz: number }) => offsetsOf([(lowHz + highHz) / 2]);
  return [
    ...changes.map((each) => `${each.kind} ${kHz(each)}`),
    ...uncompared.map((each) => `${each.reason} ${kHz(each)}`),
  ];
}

test("an unchecked signal's channel is busy for at most its share, which may be none", async () => {
  const { channels } = await measureChannels(withUnchecked([40e3, -40, 0.25, 0.75]), { plan });
  expect(channels[5]).toMatchObject({ occupancy: 1, isUpperBound: false });
  expect(channels[6]).toMatchObject({ occupancy: within(0.5, 0.05), occupancyLow: 0, isUpperBound: true });
});

test('an image is no new signal, and no busy channel', async () => {
  expect(await compared(PAIR, [])).toEqual(['new -80', 'new 60', 'ghost -60', 'ghost 80']);
  expect(await sharesOf(PAIR)).toEqual([1, null, 0, 0, 0, 0, 0, 1, null]);
});

test('a carrier that is subtracted with the spike is not gone, free or passed', async () => {
  const carrier: Tone = [0, -45];
  expect(await compared([carrier], [])).toEqual(['centre 0']);
  const before = recorded([carrier], { removeDc: false, center: undefined, hasImages: undefined });
  expect((await compareRecordings(recorded([carrier]), before)).changes).toEqual([]);
  expect(await sharesOf([carrier, [40e3, -60]])).toEqual([0, 0, 0, 0, null, 0, 1, 0, 0]);
  const AT_CENTER = { passed: null, reason: expect.stringContaining('own centre') };
  expect(await judgeLimit(recorded([carrier]), MIDDLE)).toMatchObject(AT_CENTER);
  expect((await judgeLimit(recorded([carrier]), line(-70e3, 50e3, -40))).passed).toBe(true);
  const channel = { lowHz: CENTER_HZ + 55e3, highHz: CENTER_HZ + 65e3 };
  const mask: Limit = { ...MIDDLE, unit: 'dBc', points: [-70e3, -50e3].map((hz) => [hz, -40]) };
  expect(await judgeLimit(recorded([carrier, PAIR[0]]), mask, { channel })).toMatchObject(AT_CENTER);
  expect((await judgeLimit(recorded([PAIR[0]]), mask, { channel })).passed).toBe(true);
});

test("a carrier that is subtracted from an analyzer's ZIF samples is not gone or free", async () => {
  const zif = { hasImages: undefined, center: undefined };
  const tones: Tone[] = [
    [0, -20],
    [40e3, -60],
  ];
  const { channels } = await measureChannels(recorded(tones, zif), { plan });
  expect(channels.map(({ occupancy }) => occupancy)).toEqual([0, 0, 0, 0, null, 0, 1, 0, 0]);
  // Tuned 20 kHz lower, the same carrier was in plain sight.
  const shifted = tones.map(([hz, level]): Tone => [hz + 20e3, level]);
  const before = recorded(shifted, { ...zif, zeroHz: CENTER_HZ - 20e3, usable: rangeAround(CENTER_HZ, 30e3) });
  const { changes, uncompared } = await compareRecordings(recorded(tones, zif), before);
  expect(changes).toEqual([]);
  expect(uncompared).toContainEqual(expect.objectContaining({ reason: 'centre', lowHz: within(CENTER_HZ, 3e3) }));
});

test('a wide signal is not weaker for its subtracted carrier, and is for more than that', async () => {
  const visit = (widePower: number, own: Partial<Spectrum>, carrierPower = 0) =>
    recordingOf(
      Array.from({ length: 32 }, (_, at) => {
        const power = Array.from({ length: 1001 }, (_, bin) => {
          const level = Math.abs(bin - 500) < 30 ? widePower : 1e-10;
          return level * (0.9 + 0.2 * hashUniform(bin, at)) + (bin === 500 ? carrierPower : 0);
        });
        const spectrum = spectrumOf(power, { startHz: 99.5e6, binHz: 1e3, rbwHz: 1e3, timeMs: 100 * at, ...own });
        return { kind: 'spectrum' as const, spectrum };
      }),
    );
  const subtracted = { frequencyHz: CENTER_HZ, power: 1e-4 };
  const kindsOf = async (...visits: Parameters<typeof compareRecordings>) =>
    (await compareRecordings(...visits)).changes.map(({ kind }) => kind);
  expect(await kindsOf(visit(1e-6, { subtracted }), visit(1e-6, {}, 1e-4))).toEqual([]);
  expect(await kindsOf(visit(1e-6, { subtracted }), visit(1e-4, {}))).toEqual(['weaker']);
});

const meanOf = async (tones: Tone[]) => (await analyzeRecording(recorded(tones), { rbwHz: 500 })).spectrum;

test('an image over a learnt mask is in doubt, and a real signal is the only excess', async () => {
  const [pair, more] = [await meanOf(PAIR), await meanOf([...PAIR, [20e3, -55]])];
  // The same two carriers were learnt when they had no images.
  const isImage = (bin: number) =>
    [-60e3, 80e3].some((hz) => Math.abs(pair.startHz + bin * pair.binHz - CENTER_HZ - hz) < 10e3);
  const learnt = nothingLearnt(pair.power.length, 0);
  learn(learnt, { ...pair, power: pair.power.map((power, bin) => (isImage(bin) ? 1e-8 : power)) }, 1);
  const { read } = learntLine(learnt, 6);
  expect(read(pair).doubt).toContain('image or alias');
  const real = read(more);
  expect([fails(real), real.doubt, offsetsOf(real.excesses.map((each) => each.frequencyHz))]).toEqual([
    true,
    undefined,
    [20],
  ]);
});

test('an image is no coverage, even where it only doubles the power of a real signal', async () => {
  const channel = rangeAround(CENTER_HZ - 61e3, 10e3);
  const readOf = async (tones: Tone[]) => readChannel([await meanOf(tones)], channel);
  expect((await readOf(PAIR)).doubt).toContain('image or alias');
  expect((await readOf([...PAIR, [-63e3, -40]])).doubt).toContain('image or alias');
  const strong = await readOf([...PAIR, [-63e3, -30]]);
  expect(strong.doubt).toBeUndefined();
  expect(strong.level).toBeWithin(1, -30);
});

test('a steady alias between two bins makes no channel busy', async () => {
  const ghosts = [{ lowHz: CENTER_HZ + 15e3, highHz: CENTER_HZ + 25e3, power: 1e-3 }];
  const own = { hasImages: false, aliases: { rbwHz: 120, ghosts } };
  for (const offsetHz of [20e3, 20.03e3, 20.06e3]) {
    const tones: Tone[] = [
      [offsetHz, -45],
      [60e3, -45],
    ];
    const { channels } = await measureChannels(recorded(tones, own), { plan, rbwHz: 1e3 });
    expect([channels[5].reason, channels[7].occupancy]).toEqual([expect.stringContaining('image or alias'), 1]);
  }
});
