// What capture, sweep and analyze share.
import type { Command } from 'commander';
import { SettingError } from '../../../src-shared/errors';
import { flagWarnings, type Flag } from '../../../src-shared/flags';
import { isAntenna, type Correction } from '../../../src-shared/measure/corrections';
import { coverageWarnings, type LimitResult } from '../../../src-shared/measure/limits';
import { findPeaks, type Peak } from '../../../src-shared/measure/peaks';
import { channelPower, occupiedBandwidth, type OccupiedBandwidth } from '../../../src-shared/measure/power';
import { formatMeasured, formatMeasuredWidth } from '../../../src-shared/precision';
import { rangeOf, stopHz, type FrequencyRange, type Spectrum } from '../../../src-shared/spectrum';
import { formatBandwidth } from '../../../src-shared/units';
import { WINDOW_NAMES, type WindowName } from '../../../src-shared/windows';
import type { FftEngine } from '../../dsp/fft';
import type { FrameJudge } from '../../engine/judge/judge-recording';
import type { LimitJudge } from '../../engine/judge/limit-judge';
import { checkApart, checkWritable } from '../../files/io/output-file';
import * as parse from './arguments';
import {
  correctedUnit,
  tableFiles,
  tablesApplier,
  tablesOf,
  withCorrectionFlags,
  type CorrectionFlags,
} from './correction-flags';
import { exitByLimit, limitOf, limitRows, withLimitFlags, type LimitFlags } from './limit-flags';
import { printResult, printTable } from './output';

export interface MeasureFlags extends CorrectionFlags, LimitFlags {
  window?: WindowName;
  fft?: FftEngine;
  peaks: number;
  channel?: FrequencyRange;
  obw: number;
  offset: number;
  judge?: 'frames' | 'average';
  trace?: string;
  scan?: string;
  force?: boolean;
  json?: boolean;
}

export const withMeasureFlags = (command: Command): Command =>
  withCorrectionFlags(withLimitFlags(command))
    .addOption(
      parse.choice('--judge <what>', 'what the limit is held against (default: all frames)', ['frames', 'average']),
    )
    .addOption(parse.choice('--window <name>', 'the FFT window', WINDOW_NAMES))
    .addOption(parse.choice('--fft <engine>', 'force an FFT engine', ['kiss', 'simd']))
    .option('--peaks <n>', 'how many peaks to list', parse.index, 5)
    .option('--channel <low:high>', 'where to measure power and bandwidth (default: the whole trace)', parse.range)
    .option('--obw <percent>', 'the share of power in the occupied bandwidth', parse.percent, 99)
    .option('--offset <db>', 'added to every level', parse.decibels, 0)
    .option('--trace <out.csv>', 'save every bin')
    .option('--scan <out.csv>', 'save every bin as two bare columns, MHz and dBm, for other tools')
    .option('--force', 'replace an output file that exists')
    .option('--json', 'print one JSON object');

/** What `--json` prints. */
interface Measurement extends Pick<Spectrum, 'unit' | 'startHz' | 'binHz' | 'rbwHz'> {
  stopHz: number;
  points: number;
  peaks: Peak[];
  channelPower: number | null;
  occupiedBandwidth: OccupiedBandwidth | null;
  limit: LimitResult | null;
  flags: readonly Flag[];
  warnings: string[];
}

function measure(
  spectrum: Spectrum,
  flags: MeasureFlags,
  limit: LimitResult | null,
  warnings: readonly string[],
): Measurement {
  const { unit, startHz, binHz, rbwHz } = spectrum;
  const power = channelPower(spectrum, flags.channel);
  return {
    unit,
    startHz,
    stopHz: stopHz(spectrum),
    binHz,
    rbwHz,
    points: spectrum.power.length,
    peaks: findPeaks(spectrum, { count: flags.peaks }),
    channelPower: power,
    occupiedBandwidth: occupiedBandwidth(spectrum, flags.channel, flags.obw),
    limit,
    flags: spectrum.flags,
    warnings: [
      ...warnings,
      ...flagWarnings(spectrum.flags),
      ...(limit ? coverageWarnings(limit, rangeOf(spectrum)) : []),
      ...(power === null
        ? ['Power and bandwidth need data across the whole channel, and the trace does not have it.']
        : []),
    ],
  };
}

function printMeasurement(result: Measurement, flags: MeasureFlags): void {
  const { unit, channelPower: power, occupiedBandwidth: occupied, limit } = result;
  const { binHz } = result;
  const fine = (hz: number): string => formatMeasured(hz, binHz);
  const coarse = (hz: number): string => formatMeasuredWidth(hz, binHz);
  printTable([
    ['Range', `${fine(result.startHz)} to ${fine(result.stopHz)}, ${result.points} points`],
    ['RBW', formatBandwidth(result.rbwHz)],
    [flags.channel ? 'Channel power' : 'Total power', power === null ? null : `${power.toFixed(2)} ${unit}`],
    [
      `${flags.obw}% bandwidth`,
      occupied && `${coarse(occupied.widthHz)}, ${coarse(occupied.lowHz)} to ${coarse(occupied.highHz)}`,
    ],
    ...(limit ? limitRows(limit, binHz, flags) : []),
    ...result.peaks.map((peak, index) => [
      `Peak ${index + 1}`,
      `${peak.level.toFixed(2).padStart(7)} ${unit}  ${fine(peak.frequencyHz)}`,
    ]),
  ]);
}

/**
 * Gives what takes every frame of a source, or null if there is no limit.
 * @param prepare applies what the source itself knows of its levels
 */
type JudgeFor = (unit: Spectrum['unit'], prepare?: (raw: Spectrum) => Spectrum) => Promise<FrameJudge | null>;

/** Checks the flags' files first, so that a slip in one does not waste a long measurement. */
export async function measureAndPrint(
  flags: MeasureFlags,
  acquire: (
    tables: Correction[],
    judgeFor: JudgeFor,
  ) => Promise<{ spectrum: Spectrum; source: string; warnings: readonly string[] }>,
): Promise<void> {
  for (const path of [flags.trace, flags.scan].filter((name) => name !== undefined)) {
    checkWritable(path, { overwrite: flags.force });
    checkApart(path, [flags.limit, ...tableFiles(flags).map(([table]) => table)]);
  }
  const tables = await tablesOf(flags);
  const hasAntenna = tables.some(isAntenna);
  if (flags.scan && hasAntenna) {
    throw new SettingError('A two-column scan is read as dBm, and an antenna table gives dBµV/m. Use --trace.');
  }
  await limitOf(flags, hasAntenna ? 'dBµV/m' : 'dBm');
  if (flags.judge && !flags.limit) throw new SettingError('--judge needs a --limit.');
  const correct = tablesApplier(tables, flags.offset);
  const judging: { judge: LimitJudge | null; warnings: string[] } = { judge: null, warnings: [] };
  const acquired = await acquire(tables, async (dataUnit, prepare = (raw) => raw) => {
    const unit = correctedUnit(tables, dataUnit);
    const line = await limitOf(flags, unit, judging.warnings);
    if (!line) return null;
    const { LimitJudge } = await import('../../engine/judge/limit-judge');
    const isAverage = flags.judge === 'average';
    const judge = new LimitJudge(
      line,
      isAverage ? correct : (raw) => correct(prepare(raw)),
      unit,
      flags.channel ?? null,
    );
    judging.judge = judge;
    return isAverage ? { add: (frame) => judge.awaitAverage(frame) } : judge;
  });
  if (flags.judge === 'average') judging.judge?.readAverage(acquired.spectrum);
  const spectrum = correct(acquired.spectrum);
  const result = measure(spectrum, flags, judging.judge?.result() ?? null, [...acquired.warnings, ...judging.warnings]);
  if (flags.trace) {
    const { writeTraceCsv } = await import('../../files/formats/traces/csv-writer');
    await writeTraceCsv(flags.trace, spectrum, {
      overwrite: flags.force,
      notes: {
        source: acquired.source,
        offset_db: flags.offset,
        corrections: tables.map(({ name }) => name).join(' + ') || undefined,
      },
    });
  }
  if (flags.scan) {
    const { writeScanCsv } = await import('../../files/formats/traces/csv-writer');
    result.warnings.push(await writeScanCsv(flags.scan, spectrum, { overwrite: flags.force }));
  }
  printResult(flags.json, result, () => printMeasurement(result, flags));
  if (result.limit) exitByLimit(result.limit);
}
