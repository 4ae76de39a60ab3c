// What capture, sweep and analyze share.
import { SettingError } from '../../../src-shared/errors';
import { FLAGS, flagWarnings, type Flag } from '../../../src-shared/flags';
import { isAntenna, type Correction } from '../../../src-shared/measure/corrections';
import { coverageWarnings, type LimitResult } from '../../../src-shared/measure/limits';
import { findPeaks, strongestBin, type Peak } from '../../../src-shared/measure/peaks';
import { channelPower, occupiedBandwidth, type OccupiedBandwidth } from '../../../src-shared/measure/power';
import { maxHoldOf } from '../../../src-shared/measure/spread';
import { formatMeasured, formatMeasuredWidth } from '../../../src-shared/precision';
import {
  binFrequencyHz,
  binsWithin,
  rangeAround,
  rangeOf,
  stopHz,
  type FrequencyRange,
  type Spectrum,
} from '../../../src-shared/spectrum';
import { formatStamp, hasClock } from '../../../src-shared/timeline';
import { formatBandwidth, toDb } from '../../../src-shared/units';
import { formatEnds } from '../../../src-shared/wording';
import { WINDOW_NAMES } from '../../../src-shared/windows';
import { shownGhostAt } from '../../engine/display/ghost-readings';
import type { FrameJudge } from '../../engine/judge/judge-recording';
import type { LimitJudge } from '../../engine/judge/limit-judge';
import type { InstrumentInfo, NamedTrace } from '../../recording/recording';
import * as flag from './flag-kinds';
import { checkOutput, correctedUnit, CORRECTION_FLAGS, tablesApplier, tablesOf } from './correction-flags';
import { exitByLimit, LIMIT_FLAGS, limitOf, limitRows } from './limit-flags';
import { printable, printResult, printTable } from './output';
import type { FlagsOf } from './command';

export const MEASURE_FLAGS = {
  ...LIMIT_FLAGS,
  ...CORRECTION_FLAGS,
  judge: flag.choice('<what>', 'what the limit is held against (default: all frames)', ['frames', 'average']),
  window: flag.choice('<name>', 'the FFT window', WINDOW_NAMES),
  fft: flag.choice('<engine>', 'force an FFT engine', ['kiss', 'simd']),
  peaks: { ...flag.index('how many peaks to list'), fallback: 5 },
  channel: flag.repeated(flag.range('where to measure power and bandwidth; repeatable (default: the whole trace)')),
  maxHold: flag.toggle("take the peaks and the trace from each bin's highest level; powers stay those of the average"),
  obw: { ...flag.percentOfPart('the share of power in the occupied bandwidth'), fallback: 99 },
  offset: { ...flag.decibels('added to every level'), fallback: 0 },
  trace: flag.text('<out.csv>', 'save every bin'),
  scan: flag.text('<out.csv>', 'save every bin as two bare columns, MHz and dBm, for other tools'),
  force: flag.toggle('replace an output file that exists'),
  json: flag.json,
  withTrace: flag.toggle("add every bin's level to the JSON"),
};
type MeasureFlags = FlagsOf<typeof MEASURE_FLAGS>;

interface ChannelMeasurement extends FrequencyRange {
  power: number | null;
  occupiedBandwidth: OccupiedBandwidth | null;
}

/** What `--json` prints. */
interface Measurement extends Pick<Spectrum, 'unit' | 'startHz' | 'binHz' | 'rbwHz'> {
  /** Of the first sample, in UTC. Null for a file that has no clock. */
  time: string | null;
  instrument?: InstrumentInfo | null;
  stopHz: number;
  points: number;
  peaks: Peak[];
  /** These two are of the first channel, or with none of the whole trace. */
  channelPower: number | null;
  occupiedBandwidth: OccupiedBandwidth | null;
  channels: ChannelMeasurement[];
  /** Each bin's level. A gap is null. */
  trace?: (number | null)[];
  limit: LimitResult | null;
  flags: readonly Flag[];
  warnings: string[];
  /** Of a file with several. The figures above are then the first one's, but `limit` is the verdict of them all. */
  traces?: (Measurement & Omit<NamedTrace, 'spectrum'>)[];
}

const shownOf = (average: Spectrum, { maxHold }: MeasureFlags): Spectrum => (maxHold ? maxHoldOf(average) : average);

const roundedLevel = (power: number): number | null => (power > 0 ? Number(toDb(power).toFixed(3)) : null);

/** Names the places among these whose strongest bin may be an SDR's ghost. */
function ghostWarnings(spectrum: Spectrum, places: FrequencyRange[]): string[] {
  const { power, binHz } = spectrum;
  const tops = new Set(places.map((place) => strongestBin(power, ...binsWithin(spectrum, power.length, place))));
  const at = [...tops]
    .filter(shownGhostAt(spectrum))
    .map((bin) => formatMeasured(binFrequencyHz(spectrum, bin), binHz));
  return at.length > 0
    ? [`What lies at ${at.join(', ')} may be the radio's own image or alias of a stronger signal.`]
    : [];
}

function measure(
  average: Spectrum,
  flags: MeasureFlags,
  limit: LimitResult | null,
  warnings: readonly string[],
): Measurement {
  const spectrum = shownOf(average, flags);
  const { unit, startHz, binHz, rbwHz, timeMs } = spectrum;
  // The peaks of a hold did not occur together, so powers are summed from the average.
  const readIn = (channel?: FrequencyRange): Omit<ChannelMeasurement, keyof FrequencyRange> => ({
    power: channelPower(average, channel),
    occupiedBandwidth: occupiedBandwidth(average, channel, flags.obw),
  });
  const channels = (flags.channel ?? []).map((channel) => ({ ...channel, ...readIn(channel) }));
  const first = channels.at(0) ?? readIn();
  const peaks = findPeaks(spectrum, { count: flags.peaks });
  return {
    time: hasClock(timeMs) ? formatStamp(timeMs) : null,
    unit,
    startHz,
    stopHz: stopHz(spectrum),
    binHz,
    rbwHz,
    points: spectrum.power.length,
    peaks,
    channelPower: first.power,
    occupiedBandwidth: first.occupiedBandwidth,
    channels,
    limit,
    flags: spectrum.flags,
    warnings: [
      ...warnings,
      ...flagWarnings(average.flags),
      ...ghostWarnings(spectrum, [...channels, ...peaks.map(({ frequencyHz }) => rangeAround(frequencyHz, binHz))]),
      ...(limit ? coverageWarnings(limit, rangeOf(spectrum)) : []),
      ...([first, ...channels].some(({ power }) => power === null)
        ? ['Power and bandwidth need data across the whole channel, and the trace does not have it.']
        : []),
    ],
    ...(flags.withTrace && { trace: Array.from(spectrum.power, roundedLevel) }),
  };
}

function printMeasurement(result: Measurement, flags: MeasureFlags): void {
  const { unit, binHz, channels, limit } = result;
  const fine = (hz: number): string => formatMeasured(hz, binHz);
  const coarse = (hz: number): string => formatMeasuredWidth(hz, binHz);
  const powerRows = (name: string, power: number | null, occupied: OccupiedBandwidth | null): (string | null)[][] => [
    [name, power === null ? null : `${power.toFixed(2)} ${unit}`],
    [
      `${flags.obw}% bandwidth`,
      occupied && `${coarse(occupied.widthHz)}, ${coarse(occupied.lowHz)} to ${coarse(occupied.highHz)}`,
    ],
  ];
  printTable([
    ['Range', `${fine(result.startHz)} to ${fine(result.stopHz)}, ${result.points} points`],
    ['RBW', formatBandwidth(result.rbwHz)],
    ['Trace', flags.maxHold ? 'Max hold. Powers are those of the average.' : null],
    ...(channels.length === 0 ? powerRows('Total power', result.channelPower, result.occupiedBandwidth) : []),
    ...channels.flatMap((channel) => [
      ['Channel', channels.length > 1 ? formatEnds(channel) : null],
      ...powerRows('Channel power', channel.power, channel.occupiedBandwidth),
    ]),
    ...(limit ? limitRows(limit, binHz, flags) : []),
    ...result.peaks.map((peak, index) => [
      `Peak ${index + 1}`,
      `${peak.level.toFixed(2).padStart(7)} ${unit}  ${fine(peak.frequencyHz)}`,
    ]),
  ]);
}

function printTraces({ traces = [], limit, binHz }: Measurement, flags: MeasureFlags): void {
  for (const [index, trace] of traces.entries()) {
    console.log(printable(`${index > 0 ? '\n' : ''}${trace.name} (--file-channel ${trace.channel})`));
    printMeasurement(trace, flags);
  }
  if (!limit) return;
  console.log(`\nAll ${traces.length} traces`);
  printTable(limitRows({ ...limit, excesses: [], near: [] }, binHz, flags));
}

/**
 * Gives the judge of every frame of a source, or null if there is no limit.
 * @param prepare applies the source's own offset and tables
 */
type JudgeFor = (unit: Spectrum['unit'], prepare?: (raw: Spectrum) => Spectrum) => Promise<FrameJudge | null>;

/** Checks the flags' files first, so that a slip in one does not waste a long measurement. */
export async function measureAndPrint(
  flags: MeasureFlags,
  acquire: (
    tables: Correction[],
    judgeFor: JudgeFor,
  ) => Promise<{
    spectrum: Spectrum;
    traces?: NamedTrace[];
    instrument: InstrumentInfo | null;
    source: string;
    warnings: readonly string[];
  }>,
): Promise<void> {
  for (const path of [flags.trace, flags.scan]) if (path !== undefined) checkOutput(path, flags, [flags.limit]);
  const ofTables: string[] = [];
  const tables = await tablesOf(flags, ofTables);
  const hasAntenna = tables.some(isAntenna);
  if (flags.scan && hasAntenna) {
    throw new SettingError('A two-column scan is read as dBm, and an antenna table gives dBµV/m. Use --trace.');
  }
  await limitOf(flags, hasAntenna ? 'dBµV/m' : 'dBm');
  if (flags.judge && !flags.limit) throw new SettingError('--judge needs a --limit.');
  if (flags.withTrace && !flags.json) throw new SettingError('--with-trace needs --json. --trace saves a file.');
  const correct = tablesApplier(tables, flags.offset);
  const judging: { judge: LimitJudge | null; newJudge?: () => LimitJudge; warnings: string[] } = {
    judge: null,
    warnings: ofTables,
  };
  const acquired = await acquire(tables, async (dataUnit, prepare = (raw) => raw) => {
    const unit = correctedUnit(tables, dataUnit);
    const line = await limitOf(flags, unit, judging.warnings);
    if (!line) return null;
    const { LimitJudge } = await import('../../engine/judge/limit-judge');
    const isAverage = flags.judge === 'average';
    const correctJudged = isAverage ? correct : (raw: Spectrum) => correct(prepare(raw));
    judging.newJudge = () => new LimitJudge(line, correctJudged, unit, flags.channel?.[0] ?? null);
    const judge = (judging.judge = judging.newJudge());
    return isAverage ? { add: (frame) => judge.awaitAverage(frame), addTraces: (all) => judge.addTraces(all) } : judge;
  });
  if (flags.judge === 'average' && !acquired.traces) judging.judge?.readAverage(acquired.spectrum);
  const spectrum = correct(acquired.spectrum);
  const result = measure(spectrum, flags, judging.judge?.result() ?? null, [...acquired.warnings, ...judging.warnings]);
  result.instrument = acquired.instrument;
  result.traces = acquired.traces?.map((trace) => {
    const judge = judging.newJudge?.();
    judge?.addTraces([trace]);
    const { name, channel } = trace;
    return { name, channel, ...measure(correct(trace.spectrum), flags, judge?.result() ?? null, []) };
  });
  if (result.traces) {
    // Every trace is printed, so only a saved one is "one of several".
    const said = result.warnings.filter((each) => flags.trace || flags.scan || each !== FLAGS['other-traces'].warning);
    result.warnings = [...new Set([...said, ...result.traces.flatMap(({ warnings }) => warnings)])];
  }
  if (flags.trace) {
    const { writeTraceCsv } = await import('../../files/formats/traces/csv-writer');
    const corrections = tables.map(({ name }) => name).join(' + ') || undefined;
    const notes = { source: acquired.source, offset_db: flags.offset, corrections };
    await writeTraceCsv(flags.trace, shownOf(spectrum, flags), { overwrite: flags.force, notes });
  }
  if (flags.scan) {
    const { writeScanCsv } = await import('../../files/formats/traces/csv-writer');
    result.warnings.push(await writeScanCsv(flags.scan, shownOf(spectrum, flags), { overwrite: flags.force }));
  }
  printResult(flags.json, result, () => (result.traces ? printTraces : printMeasurement)(result, flags));
  if (result.limit) exitByLimit(result.limit);
}
