// What capture, sweep and analyze share.
import type { Command } from 'commander';
import { FieldsweepError } from '../../../src-shared/errors';
import { flagWarnings } from '../../../src-shared/flags';
import { findPeaks } from '../../../src-shared/measure/peaks';
import { channelPower, occupiedBandwidth } from '../../../src-shared/measure/power';
import { stopHz, withOffset, type FrequencyRange, type Spectrum } from '../../../src-shared/spectrum';
import { formatBandwidth, formatFrequency, FREQUENCY_UNITS, type FrequencyUnit } from '../../../src-shared/units';
import { WINDOW_NAMES, type WindowName } from '../../../src-shared/windows';
import type { FftEngine } from '../../dsp/fft';
import { checkAbsent } from '../../files/output-file';
import * as parse from './arguments';
import { EXIT, printResult, printTable } from './output';

export interface MeasureFlags {
  window?: WindowName;
  fft?: FftEngine;
  peaks: number;
  channel?: FrequencyRange;
  obw: number;
  offset: number;
  limit?: string;
  limitUnit?: FrequencyUnit;
  trace?: string;
  force?: boolean;
  json?: boolean;
}

export const withLimitFlags = (command: Command): Command =>
  command
    .option('--limit <file>', 'a limit line: rows of frequency and level; exit code 3 if it is exceeded')
    .addOption(
      parse.choice('--limit-unit <unit>', "the limit's frequency unit, if the file does not say", FREQUENCY_UNITS),
    );

export const withMeasureFlags = (command: Command): Command =>
  withLimitFlags(command)
    .addOption(parse.choice('--window <name>', 'the FFT window', WINDOW_NAMES))
    .addOption(parse.choice('--fft <engine>', 'force an FFT engine', ['kiss', 'simd']))
    .option('--peaks <n>', 'how many peaks to list', parse.index, 5)
    .option('--channel <low:high>', 'where to measure power and bandwidth (default: the whole trace)', parse.range)
    .option('--obw <percent>', 'the share of power in the occupied bandwidth', parse.percent, 99)
    .option('--offset <db>', 'added to every level', parse.decibels, 0)
    .option('--trace <out.csv>', 'save every bin')
    .option('--force', 'replace an output file that exists')
    .option('--json', 'print one JSON object');

/** Checks the flags' files first, so that a slip in one does not waste a long measurement. */
export async function measureAndPrint(
  flags: MeasureFlags,
  acquire: () => Promise<{ spectrum: Spectrum; warnings: readonly string[] }>,
): Promise<void> {
  if (flags.trace) checkAbsent(flags.trace, { overwrite: flags.force });
  const limitIn =
    flags.limit &&
    (async (unit: Spectrum['unit']) =>
      (await import('../../files/tables')).readLimit(flags.limit ?? '', unit, flags.limitUnit));
  if (limitIn) await limitIn('dBm');
  const acquired = await acquire();
  const spectrum = withOffset(acquired.spectrum, flags.offset);
  const { unit, startHz, binHz, rbwHz } = spectrum;
  const limit = limitIn
    ? (await import('../../../src-shared/measure/limits')).checkLimit(
        await limitIn(unit),
        spectrum,
        unit,
        flags.channel,
      )
    : null;
  const result = {
    ...{ unit, startHz, stopHz: stopHz(spectrum), binHz, rbwHz, points: spectrum.power.length },
    peaks: findPeaks(spectrum, { count: flags.peaks }),
    channelPower: channelPower(spectrum, flags.channel),
    occupiedBandwidth: occupiedBandwidth(spectrum, flags.obw, flags.channel),
    limit,
    flags: spectrum.flags,
    warnings: [...acquired.warnings, ...flagWarnings(spectrum.flags)],
  };
  if (result.channelPower === null) {
    result.warnings.push('Power and bandwidth need data across the whole channel, and the trace does not have it.');
  }
  if (flags.trace) {
    const { writeTraceCsv } = await import('../../files/trace-csv');
    await writeTraceCsv(flags.trace, spectrum, { overwrite: flags.force, notes: { offset_db: flags.offset } });
  }

  const fine = (hz: number): string => formatFrequency(hz, binHz / 10);
  const occupied = result.occupiedBandwidth;
  printResult(flags.json, result, () =>
    printTable([
      ['Range', `${fine(startHz)} to ${fine(result.stopHz)}, ${result.points} points`],
      ['RBW', formatBandwidth(rbwHz)],
      [
        flags.channel ? 'Channel power' : 'Total power',
        result.channelPower === null ? null : `${result.channelPower.toFixed(2)} ${unit}`,
      ],
      [
        `${flags.obw}% bandwidth`,
        occupied && `${formatBandwidth(occupied.widthHz)}, ${fine(occupied.lowHz)} to ${fine(occupied.highHz)}`,
      ],
      [
        'Limit',
        limit?.marginDb && limit.frequencyHz !== null
          ? `${limit.passed ? 'PASS' : 'FAIL'}, margin ${limit.marginDb.toFixed(2)} dB at ${fine(limit.frequencyHz)}`
          : null,
      ],
      ...result.peaks.map((peak, index) => [
        `Peak ${index + 1}`,
        `${peak.level.toFixed(2).padStart(7)} ${unit}  ${fine(peak.frequencyHz)}`,
      ]),
    ]),
  );
  if (limit?.passed === null) throw new FieldsweepError(`The limit cannot be judged. ${limit.reason}`);
  if (limit?.passed === false) process.exitCode = EXIT.limitExceeded;
}
