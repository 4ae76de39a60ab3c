// Spectra as CSV: one trace, a recording's sweeps, or the two bare columns that other tools import.
import { kindOfGhost } from '../../../../src-shared/measure/ghosts';
import type { FileHandle } from 'node:fs/promises';
import { SettingError } from '../../../../src-shared/errors';
import { flagWarnings, type Flag } from '../../../../src-shared/flags';
import { overturningFlags } from '../../../../src-shared/judge/doubts';
import { unitFamily, unitOffsetDb, type DisplayUnit } from '../../../../src-shared/measure/corrections';
import { flaggedIfAveraged, peakExcessOf } from '../../../../src-shared/measure/spread';
import { binFrequencyHz, type Ghost, type Spectrum } from '../../../../src-shared/spectrum';
import { formatStamp, hasClock } from '../../../../src-shared/timeline';
import { fromDb, toDb } from '../../../../src-shared/units';
import { csvLine } from '../../io/fields';
import { writeWhole, type WriteOptions } from '../../io/output-file';
import { instrumentName, SIMULATED_WARNING, type Recording, type RecordingInfo } from '../../../recording/recording';
import { commentLines, type Comments } from '../../tables/csv-table';

const ROWS_PER_WRITE = 20_000;
/** In a sweeps export, no rows are written for the inside of a gap that is longer than this. */
const LONGEST_WRITTEN_GAP_BINS = 1000;

export const levelColumnName = (unit: DisplayUnit): string =>
  `level_${unit.toLowerCase().replace('µ', 'u').replace('/', '_per_')}`;

export const levelField = (level: number): string => (Number.isNaN(level) ? '' : Math.max(-400, level).toFixed(3));
/** The frequency to 0.1 mHz and the level. A gap is an empty field. */
const binFields = (spectrum: Spectrum, bin: number): string =>
  `${Number(binFrequencyHz(spectrum, bin).toFixed(4))},${levelField(toDb(spectrum.power[bin]))}`;

/** Rounded up, since it is a bound. */
function peakExcessDb(spectrum: Spectrum): number | null {
  const excess = peakExcessOf(spectrum);
  return excess === null ? null : Math.max(-400, Math.ceil(1000 * toDb(excess)) / 1000);
}

/** The receiver's centre, and the level of the line that was subtracted there. */
const centerFacts = ({ spikeHz, subtracted }: Spectrum): Record<string, number | undefined> => ({
  spike_hz: spikeHz ?? subtracted?.frequencyHz,
  subtracted_level: subtracted && Math.ceil(1000 * toDb(subtracted.power)) / 1000,
});

/** Each as low:high:level, with :sure or :unchecked after it if it is that. */
const ghostsField = ({ ghosts }: Spectrum): string | undefined =>
  ghosts &&
  (ghosts
    .map((ghost) => [
      ghost.lowHz.toFixed(3),
      ghost.highHz.toFixed(3),
      levelField(toDb(ghost.power)),
      kindOfGhost(ghost),
    ])
    .map((parts) => parts.filter((part) => part !== 'possible').join(':'))
    .join(' ') ||
    'none');

export const ghostsOfField = (field: string): Ghost[] =>
  (field === 'none' ? [] : field.split(' ')).map((each) => {
    const [low, high, level, kind] = each.split(':');
    return {
      lowHz: Number(low),
      highHz: Number(high),
      power: fromDb(Number(level)),
      isSure: kind === 'sure',
      isUnchecked: kind === 'unchecked',
    };
  });

async function writeRows(file: FileHandle, rows: number, rowAt: (bin: number) => string): Promise<void> {
  for (let first = 0; first < rows; first += ROWS_PER_WRITE) {
    let text = '';
    for (let bin = first; bin < Math.min(first + ROWS_PER_WRITE, rows); bin++) text += rowAt(bin);
    if (text) await file.appendFile(text);
  }
}

/** A trace against frequency or time, which may have millions of rows. */
interface Series {
  facts: Comments;
  flags: readonly Flag[];
  headings: string[];
  rows: number;
  rowAt(index: number): string;
}

export function writeSeries(path: string, series: Series, options: WriteOptions): Promise<void> {
  const { facts, flags, headings, rows, rowAt } = series;
  const comments = commentLines({ ...facts, flags: flags.join(' ') || 'none' }, flagWarnings(flags));
  return writeWhole(path, options, async (file) => {
    await file.appendFile(comments + csvLine(headings));
    await writeRows(file, rows, rowAt);
  });
}

/** Where the data came from, as comment lines. */
export function sourceComments({
  name,
  instrument,
  warnings,
}: Pick<RecordingInfo, 'name' | 'instrument' | 'warnings'>): Comments {
  if (!instrument) return { source: warnings.includes(SIMULATED_WARNING) ? `${name} (simulated)` : name };
  const { model, serial, firmware, calibrationDb, acceptsVendorLevel } = instrument;
  return {
    source: instrumentName(instrument),
    model,
    serial,
    firmware,
    calibration_db: calibrationDb || undefined,
    ...(acceptsVendorLevel && { vendor_level: 'accepted' }),
  };
}

/** To the microsecond, where a millisecond would not tell it from its neighbour. */
export function exactStamp(timeMs: number): string {
  if (!hasClock(timeMs)) return formatStamp(timeMs);
  const timeUs = Math.round(1000 * timeMs);
  const extraUs = timeUs % 1000;
  return formatStamp((timeUs - extraUs) / 1000).replace('Z', extraUs ? `${String(extraUs).padStart(3, '0')}Z` : 'Z');
}

interface TraceCsvOptions extends WriteOptions {
  /** More settings for the comment lines. */
  notes?: Comments;
  /** The same trace in another unit. */
  extra?: { unit: DisplayUnit; levelAt(bin: number): number };
}

/** One trace: its settings as `#` lines, then every bin. */
export function writeTraceCsv(path: string, spectrum: Spectrum, options: TraceCsvOptions = {}): Promise<void> {
  const { notes, extra } = options;
  const { rbwHz, binHz, window, timeMs, flags, unit, power } = flaggedIfAveraged(spectrum);
  const facts = {
    time: exactStamp(timeMs),
    rbw_hz: rbwHz,
    bin_hz: binHz,
    window: window ?? 'unknown',
    ...centerFacts(spectrum),
    peak_excess: peakExcessDb(spectrum) ?? undefined,
    ghosts: ghostsField(spectrum),
    ...notes,
  };
  const headings = ['frequency_hz', ...[unit, ...(extra ? [extra.unit] : [])].map(levelColumnName)];
  const rowAt = (bin: number): string =>
    `${binFields(spectrum, bin)}${extra ? `,${levelField(extra.levelAt(bin))}` : ''}\n`;
  return writeSeries(path, { facts, flags, headings, rows: power.length, rowAt }, options);
}

/** Says for each bin in turn whether it lies inside a long gap. The first and the last never do: they give the range. */
function longGapFinder(power: Float32Array): (bin: number) => boolean {
  let gap = { end: 0, isLong: false };
  return (bin) => {
    if (bin === 0 || bin === power.length - 1 || !Number.isNaN(power[bin])) return false;
    if (bin >= gap.end) {
      let end = bin;
      while (Number.isNaN(power[end])) end++;
      gap = { end, isLong: end - bin > LONGEST_WRITTEN_GAP_BINS };
    }
    return gap.isLong;
  };
}

/** A row for each bin of each sweep. */
export function writeSweepsCsv(
  path: string,
  spectra: AsyncIterable<Spectrum>,
  source: Pick<Recording, 'info' | 'fixes'>,
  options: WriteOptions,
): Promise<void> {
  return writeWhole(path, options, async (file) => {
    const columns = ['rbw_hz', 'window', 'flags', 'latitude', 'longitude', 'bin_hz'];
    const origin = Object.entries(sourceComments(source.info));
    const ofSamples =
      source.info.samples || source.info.format === 'trace-csv'
        ? ['spike_hz', 'subtracted_level', 'peak_excess', 'ghosts']
        : [];
    // The heading stays the first line, as scripts expect, so where the data came from goes into columns too.
    await file.appendFile(
      csvLine([
        'time',
        'frequency_hz',
        levelColumnName(source.info.unit),
        ...columns,
        ...origin.map(([name]) => name),
        ...ofSamples,
      ]),
    );
    let originFields = origin.map(([, value]) => value ?? null);
    for await (const spectrum of spectra) {
      const { timeMs, rbwHz, binHz, window, flags, power } = flaggedIfAveraged(spectrum);
      const fix = source.fixes.at(timeMs);
      // The facts of the whole sweep stand in its first row only.
      const facts = csvLine([
        rbwHz,
        window,
        flags.join(' '),
        fix?.latitude ?? null,
        fix?.longitude ?? null,
        binHz,
        ...originFields,
        // The reader takes a sweep with this bound for one frame, which has no dropouts to hide from a lower limit.
        ...[
          ...Object.values(centerFacts(spectrum)),
          spectrum.spread?.lower && peakExcessDb(spectrum),
          ghostsField(spectrum),
        ]
          .map((value) => value ?? null)
          .slice(0, ofSamples.length),
      ]);
      const blanks = `${','.repeat(columns.length + origin.length + ofSamples.length - 1)}\n`;
      const time = exactStamp(timeMs);
      const isInLongGap = longGapFinder(power);
      await writeRows(file, power.length, (bin) =>
        isInLongGap(bin) ? '' : `${time},${binFields(spectrum, bin)},${bin === 0 ? facts : blanks}`,
      );
      originFields = originFields.map(() => null);
    }
  });
}

/** Other tools allow no heading or comment in a scan, so zeros after each level's third decimal stand for its flags. */
export const SCAN_MARKS: Record<string, Flag> = { '0': 'averaged', '00': 'lost-warnings' };

function scanMarkOf(flags: readonly Flag[]): string {
  const doubts = overturningFlags(flags, { level: 'upper', rbw: false }, 0);
  if (doubts.length === 0) return '';
  return doubts.every((flag) => flag === 'averaged') ? '0' : '00';
}

/** Rows of MHz and dBm with nothing else, as Wireless Workbench and RF Explorer use them. Says what that leaves out. */
export async function writeScanCsv(path: string, spectrum: Spectrum, options: WriteOptions): Promise<string> {
  const { unit, power, flags } = flaggedIfAveraged(spectrum);
  if (unitFamily(unit) !== 'power') {
    throw new SettingError(`A two-column scan is read as dBm, and this trace is in ${unit}.`);
  }
  const offsetDb = unitOffsetDb('dBm', spectrum);
  const mark = scanMarkOf(flags);
  const rowAt = (bin: number): string =>
    `${(binFrequencyHz(spectrum, bin) / 1e6).toFixed(spectrum.binHz < 100 ? 9 : 6)},${levelField(toDb(power[bin]) + offsetDb)}${mark}\n`;
  await writeWhole(path, options, (file) =>
    writeRows(file, power.length, (bin) => (Number.isNaN(power[bin]) ? '' : rowAt(bin))),
  );
  return `A two-column scan leaves out the RBW, the time, the position${flags.length > 0 ? ", the trace's warnings" : ''} and where the data came from.`;
}
