// What we write, we read back the same, or the export says what it leaves out.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import * as lib from '../../../src-main';
import { scanFrames } from '../../../src-main/engine/analysis/analyze';
import { SIMULATED_WARNING } from '../../../src-main/recording/recording';
import { Inventory } from '../../../src-main/recording/inventory';
import { DEFAULT_SETTINGS } from '../../../src-shared/contract/settings';
import { FixLog } from '../../../src-shared/fix-log';
import { FLAGS } from '../../../src-shared/flags';
import { bytesPerSample } from '../../../src-shared/samples';
import { LEVEL_UNITS } from '../../../src-shared/spectrum';
import { EVENT_KINDS } from '../../../src-shared/timeline';
import { psToMs } from '../../../src-shared/units';
import { toneBytes } from '../../support/containers';
import { cli, cliJson, collect, fileWith, open, scratch } from '../../support/files';
import { fault } from '../../support/text';

const FORMATS = ['fsweep', 'sigmf-meta', 'wav', 'csv'];
const RATE_HZ = 8000;
const SAMPLE_MS = 1000 / RATE_HZ;
const BLOCK_SAMPLES = 4096;
const BLOCK_MS = BLOCK_SAMPLES * SAMPLE_MS;

const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });
const within = (min: number, max: number) => fc.integer({ min: 1e6 * min, max: 1e6 * max }).map((n) => n / 1e6);
const words = fc.string({ unit: 'grapheme', minLength: 1, maxLength: 8 });

const plans = fc.record({
  sweeps: fc.boolean(),
  sweepUnit: fc.constantFrom(...LEVEL_UNITS),
  startPs: fc.oneof(fc.constant(0n), fc.bigInt(0n, 10n ** 13n), fc.bigInt(1_600n * 10n ** 18n, 1_900n * 10n ** 18n)),
  centerHz: fc.option(fc.integer({ min: 1e6, max: 27e9 })),
  datatype: fc.constantFrom<lib.Datatype>('ci16_le', 'ci16_be', 'ci8', 'cu8', 'cf32_le', 'ri16_le'),
  gainDb: maybe(within(-60, 10)),
  simulated: maybe(fc.boolean()),
  offsetDb: maybe(fc.constantFrom(0, 3)),
  blocks: fc.array(
    fc.record({
      flags: fc.subarray(Object.keys(FLAGS).filter((flag) => flag !== 'lost-samples') as lib.Flag[], { maxLength: 2 }),
      before: fc.oneof({ arbitrary: fc.constant(''), weight: 8 }, fc.constantFrom('loss', 'pause', 'retune')),
    }),
    { minLength: 1, maxLength: 4 },
  ),
  lifetimeMs: fc.constantFrom(3000, 60_000, Infinity),
  fixes: fc.uniqueArray(
    fc.record({
      atMs: fc.integer({ min: 0, max: 9000 }),
      fix: fc.option(
        fc.record({
          latitude: within(1, 80),
          longitude: within(-179, 179),
          altitudeM: fc.option(within(-10, 900)),
          speedMps: fc.option(within(0, 40)),
          trackDeg: fc.option(within(0, 359)),
        }),
      ),
    }),
    { selector: ({ atMs }) => atMs, maxLength: 4 },
  ),
  notes: fc.uniqueArray(
    fc.record({
      kind: fc.constantFrom(...EVENT_KINDS),
      sample: fc.nat(1.2 * BLOCK_SAMPLES - 0.2),
      length: maybe(fc.oneof(fc.integer({ min: 1, max: 900 }), fc.constant('open' as const))),
      label: maybe(words),
      comment: maybe(words),
      range: maybe(fc.constant({ lowHz: -100.5, highHz: 26e9 + 1 })),
    }),
    { selector: ({ sample }) => sample, maxLength: 3 },
  ),
});
type Plan = typeof plans extends fc.Arbitrary<infer Value> ? Value : never;

function itemsOf({ sweeps, sweepUnit, startPs, centerHz, datatype, gainDb, blocks }: Plan): lib.RecordingItem[] {
  let timePs = startPs;
  let zeroHz = centerHz ?? 0;
  return blocks.map(({ flags, before: wanted }, index) => {
    const before = index === 0 ? 'pause' : wanted;
    if (index > 0) timePs += BigInt(BLOCK_MS + (before === 'loss' || before === 'pause' ? 100 : 0)) * 10n ** 9n;
    if (before === 'retune' && centerHz) zeroHz += 1000;
    const unit = gainDb === undefined || !centerHz ? 'dBFS' : 'dBm';
    if (sweeps) {
      const power = Float32Array.from({ length: 9 }, (_, bin) => 10 ** (-bin - index / 7));
      const axis = { startHz: zeroHz, binHz: 1e5 / 3, rbwHz: 5e4, window: 'hann' as const };
      return { kind: 'spectrum', spectrum: { ...axis, power, unit: sweepUnit, flags, timeMs: psToMs(timePs) } };
    }
    const info = {
      ...lib.plainSampleInfo(datatype, RATE_HZ, zeroHz),
      unit,
      gainDb: unit === 'dBm' ? gainDb! : 0,
    } as const;
    const block = { info, timePs, bytes: toneBytes(datatype, BLOCK_SAMPLES), continues: before === '', flags };
    return before === 'loss'
      ? { kind: 'samples', block: { ...block, flags: [...flags, 'lost-samples'] }, lostSamples: 100 / SAMPLE_MS }
      : { kind: 'samples', block };
  });
}

/** A recording that no reader or writer of ours had a hand in. */
function recordingOf(plan: Plan): lib.Recording {
  const items = itemsOf(plan);
  const tally = new Inventory();
  for (const item of items) tally.addItem(item);
  const contents = tally.contents!;
  const { startMs, endMs } = contents;
  const { simulated, offsetDb } = plan;
  const instrument =
    simulated === undefined
      ? null
      : { model: 'R5700-427', serial: '1-2', firmware: '1.0', simulated, calibrationDb: 1.25 };
  const notes = plan.notes.map(({ kind, sample, length, label, comment, range }) => {
    const timeMs = startMs + sample * SAMPLE_MS;
    const end =
      length === 'open'
        ? endMs > timeMs + 0.01 && { endMs, openEnded: true }
        : length && { endMs: timeMs + length * SAMPLE_MS };
    return { kind, timeMs, ...(end || {}), range, label, text: [label, comment].filter(Boolean).join(': ') || 'Note' };
  });
  const reports = plan.fixes.map(({ atMs, fix }) => ({ timeMs: startMs + atMs - 3000.3, fix }));
  const byTime = (a: { timeMs: number }, b: { timeMs: number }) => a.timeMs - b.timeMs;
  return {
    info: {
      ...contents,
      centerHz: plan.centerHz && contents.centerHz,
      format: 'test',
      name: 'test',
      channels: 1,
      instrument,
      warnings: [],
    },
    fixes: new FixLog(reports.sort(byTime), plan.lifetimeMs),
    events: [...tally.events, ...notes].sort(byTime),
    settings: offsetDb === undefined ? [] : [{ timeMs: startMs, settings: { ...DEFAULT_SETTINGS, offsetDb } }],
    async *read() {
      yield* items;
    },
    close: async () => undefined,
  };
}

/** The same value, with every number in it allowed to be off by under half of 10^-digits. */
function about(value: unknown, digits: number): unknown {
  if (typeof value === 'number') return expect.closeTo(value, digits);
  if (Array.isArray(value)) return value.map((part) => about(part, digits));
  if (!value || typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, about(part, digits)]));
}

async function spectraOf(recording: lib.Recording, offsetDb = 0) {
  return (await collect(scanFrames(recording, { meanOnly: true }))).map(({ spectrum }) => {
    const { startHz, rbwHz, window, unit, timeMs } = spectrum;
    const levels = lib.levelsDb(spectrum).filter((_, bin, all) => all.length < 10 || bin % 64 === 0);
    const reading = {
      startHz,
      stopHz: lib.stopHz(spectrum),
      rbwHz,
      window,
      unit,
      timeMs,
      points: spectrum.power.length,
    };
    return {
      reading: { ...reading, levels: Array.from(levels, (db) => Math.max(db + offsetDb, -200)) },
      flags: spectrum.flags.toSorted(),
    };
  });
}

/** The samples as shares of the first, since WAV widens 8-bit ones. Their level shows in the spectra. */
function shapeOf(block: lib.SampleBlock) {
  const { i, q } = lib.decodeSamples(block);
  return [...i, ...(q ?? [])].map((value) => value / i[0]).join();
}

/** The samples, time and axis of each block of the plan, however a reader joins them. */
async function samplesOf(recording: lib.Recording) {
  const blocks = (await collect(recording.read())).flatMap((item) => (item.kind === 'samples' ? [item.block] : []));
  return blocks.flatMap((block) => {
    const { datatype, ...info } = block.info;
    const size = BLOCK_SAMPLES * bytesPerSample(datatype);
    return Array.from({ length: block.bytes.length / size }, (_, index) => ({
      info,
      timePs: block.timePs + BigInt(index * BLOCK_MS) * 10n ** 9n,
      continues: index > 0 || block.continues,
      shape: shapeOf({ ...block, bytes: block.bytes.subarray(index * size, (index + 1) * size) }),
    }));
  });
}

/** Exports, reads back and compares. Null if the format rightly refuses the recording. */
async function expectRoundTrip(from: lib.Recording, format: string): Promise<lib.Recording | null> {
  const path = join(scratch(), `copy.${format}`);
  const samples = await samplesOf(from);
  const holdsOnlySamples = format === 'wav' || format === 'sigmf-meta';
  const broken = format === 'wav' && samples.slice(1).some(({ continues }) => !continues);
  if ((holdsOnlySamples && samples.length === 0) || broken) {
    await expect(lib.exportRecording(from, path)).rejects.toThrow(broken ? 'cannot hold a gap' : 'no IQ samples');
    return null;
  }
  const { warnings } = await lib.exportRecording(from, path);
  const copy = await open(path);
  const unlessSaid = (formats: RegExp, words: RegExp, check: () => void) =>
    formats.test(format) && words.test(warnings.join()) ? undefined : check();
  if (format === 'fsweep') expect(warnings).toEqual([]);

  // CSV holds no settings, so the offset goes into its levels.
  const offsetDb = format === 'csv' ? from.settings.at(0)?.settings.offsetDb : 0;
  const [before, after] = [await spectraOf(from, offsetDb), await spectraOf(copy)];
  expect(after.map(({ reading }) => reading)).toEqual(
    about(
      before.map(({ reading }) => reading),
      2,
    ),
  );
  // A file's gap event flags the data that follows it, and a CSV of samples may say that it holds only their averages.
  const mayGain = [
    from.events.some(({ kind, lostSamples }) => kind === 'gap' && !lostSamples) && 'lost-samples',
    format === 'csv' && samples.length > 0 && 'averaged',
  ];
  const flagsIn = (spectra: typeof after) =>
    spectra.map(({ flags }) => flags.filter((flag) => !mayGain.includes(flag)));
  unlessSaid(/wav/, /flags/, () => expect(flagsIn(after)).toEqual(flagsIn(before)));
  expect(after.flatMap(({ flags }) => flags)).toEqual(expect.arrayContaining(before.flatMap(({ flags }) => flags)));
  const copied = await samplesOf(copy);
  unlessSaid(/csv/, /samples were left out/, () => {
    expect([copied, copy.info.lostSamples]).toEqual([samples, from.info.lostSamples]);
  });

  for (const { reading } of before) {
    const [was, is] = [from.fixes.at(reading.timeMs), copy.fixes.at(reading.timeMs)];
    expect(is && [is.latitude, is.longitude]).toEqual(was && about([was.latitude, was.longitude], 3));
    unlessSaid(/csv/, /altitude/, () => expect(is).toEqual(about(was, 3)));
  }
  // An annotation can stay open-ended only while its capture ends where it does.
  const whole = samples.length === 1 || format !== 'sigmf-meta';
  const eventsOf = ({ events }: lib.Recording) =>
    events
      .map(({ openEnded, ...event }) => ({ ...event, openEnded: whole && openEnded }))
      .sort((a, b) => Math.round(100 * (a.timeMs - b.timeMs)) || a.text.localeCompare(b.text));
  unlessSaid(/csv|sigmf/, /notes/, () => expect(eventsOf(copy)).toEqual(about(eventsOf(from), 2)));

  const isSimulated = ({ info }: lib.Recording) => info.instrument?.simulated ?? false;
  expect(isSimulated(copy)).toBe(isSimulated(from));
  expect(copy.info.warnings.filter((warning) => warning === SIMULATED_WARNING)).toHaveLength(+isSimulated(from));
  expect(copy.info.instrument).toEqual(from.info.instrument);
  if (samples.length > 0 && from.info.centerHz === null) {
    unlessSaid(/csv/, /centre is unknown/, () => expect(copy.info.warnings.join()).toMatch('no centre frequency'));
  }
  if (format !== 'csv') expect(copy.info.centerHz).toBe(from.info.centerHz);
  const corrects = from.settings.some(({ settings }) => settings.offsetDb !== 0);
  unlessSaid(/csv|sigmf|wav/, corrects ? /offset/ : /settings/, () => expect(copy.settings).toEqual(from.settings));
  return copy;
}

test.each(FORMATS.flatMap((first) => FORMATS.map((second) => [first, second])))(
  '%s, then %s',
  async (first, second) => {
    await fc.assert(
      fc.asyncProperty(plans, async (plan) => {
        const copy = await expectRoundTrip(recordingOf(plan), first);
        if (copy) await expectRoundTrip(copy, second);
      }),
      { numRuns: 20, seed: 1 + FORMATS.indexOf(first) + FORMATS.length * FORMATS.indexOf(second) },
    );
  },
);

describe('files from the field', () => {
  const simulatedSamples = () =>
    recordingOf({ ...fc.sample(plans, 1)[0], sweeps: false, simulated: true, blocks: [{ flags: [], before: '' }] });

  test.each(FORMATS)('a simulated recording says so once, as %s too', async (format) => {
    const path = join(scratch(), `copy.${format}`);
    if (/wav|sigmf/.test(format)) await lib.exportRecording(simulatedSamples(), path);
    else expect((await cli('convert', fault('sim.fsweep'), path)).stderr).toMatch(SIMULATED_WARNING);
    for (const command of ['info', 'analyze']) {
      const { warnings } = await cliJson(command, path);
      expect(warnings.filter((warning: string) => warning === SIMULATED_WARNING)).toHaveLength(1);
    }
  });

  test('SigMF that names a simulated instrument only in core:hw is marked too', async () => {
    const folder = scratch();
    const path = join(folder, 'a.sigmf-meta');
    await lib.exportRecording(simulatedSamples(), path);
    const meta = JSON.parse(readFileSync(path, 'utf8'));
    delete meta.global['fieldsweep:instrument'];
    expect((await open(fileWith('a.sigmf-meta', JSON.stringify(meta), folder))).info.warnings).toContain(
      SIMULATED_WARNING,
    );
  });

  test('an annotation with no count keeps its label and its open end, and an unknown centre stays unknown', async () => {
    const path = join(scratch(), 'copy.sigmf-meta');
    await lib.exportRecording(await open(fault('no-count.sigmf-meta')), path);
    const { captures, annotations } = JSON.parse(readFileSync(path, 'utf8'));
    expect(annotations).toEqual([{ 'core:sample_start': 100, 'core:label': 'burst' }]);
    expect(captures[0]).not.toHaveProperty('core:frequency');
  });

  test('convert says what it leaves out', async () => {
    const { stderr } = await cli('convert', fault('no-count.sigmf-meta'), join(scratch(), 'copy.csv'));
    expect(stderr).toMatch(/samples were left out[^]*no notes[^]*centre is unknown/);
  });

  test('an export that fails after its samples leaves the old SigMF pair as it was', async () => {
    const folder = scratch();
    const names = ['old.sigmf-meta', 'old.sigmf-data'];
    for (const name of names) copyFileSync(fault(name), join(folder, name));
    const recording = await open(fault('new.sigmf-meta'));
    recording.events = Array.from({ length: 35_000 }, () => ({ kind: 'note', timeMs: 0, text: 'x'.repeat(2000) }));
    await expect(lib.exportRecording(recording, join(folder, names[0]), { overwrite: true })).rejects.toThrow('64 MiB');
    for (const name of names) expect(readFileSync(join(folder, name))).toEqual(readFileSync(fault(name)));
  });

  test('a character that XML forbids does not spoil the KML', async () => {
    const path = join(scratch(), 'map.kml');
    await cli('report', fault('nonchar.sigmf-meta'), path);
    const kml = readFileSync(path, 'utf8');
    expect(kml).toMatch('<name>a </name>');
    expect(() => new SaxesParser().write(kml).close()).not.toThrow();
  });
});
