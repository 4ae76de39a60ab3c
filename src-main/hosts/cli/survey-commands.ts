import type { Command } from 'commander';
import type { Settings } from '../../../src-shared/contract/settings';
import type { FixLog } from '../../../src-shared/fix-log';
import { describeComparison } from '../../../src-shared/measure/compare/wording';
import { isAntenna } from '../../../src-shared/measure/corrections';
import type { ReportTexts } from '../../../src-shared/report-details';
import { NAMEABLE_LEVEL_UNITS, type FrequencyRange, type NameableLevelUnit } from '../../../src-shared/spectrum';
import { checkApart, checkWritable } from '../../files/io/output-file';
import type { Recording } from '../../recording/recording';
import * as parse from './arguments';
import {
  correctedUnit,
  repeated,
  replaceRecordedTables,
  tableFiles,
  tablesOf,
  withCorrectionFlags,
  type CorrectionFlags,
} from './correction-flags';
import { fileCommand, withRecording, type FileFlags } from './file-commands';
import { exitByLimit, limitOf, limitRows, withLimitFlags, type LimitFlags } from './limit-flags';
import { curedBy, printResult, printTable, withProgress } from './output';

export interface SurveyFlags extends FileFlags, LimitFlags {
  channel?: FrequencyRange;
  positions?: string;
  clockOffset?: number;
  shadowingDistance?: number;
  baseline?: string;
  baselineUnit?: NameableLevelUnit;
}

export const withPositionFlags = (command: Command): Command =>
  command
    .option('--positions <file>', 'a GPX or NMEA log, matched by time')
    .option('--clock-offset <time>', "added to the log's times", parse.seconds)
    .option('--shadowing-distance <m>', 'the distance over which shadowing is correlated (default 40)', parse.metres);

export async function fixesOf(recording: Recording, flags: SurveyFlags): Promise<FixLog> {
  return flags.positions
    ? (await import('../../files/positions/position-log')).readPositionLog(
        flags.positions,
        recording.info,
        flags.clockOffset,
      )
    : recording.fixes;
}

interface ReportFlags extends SurveyFlags, CorrectionFlags, Partial<ReportTexts> {
  logo?: string;
  mark?: FrequencyRange[];
}

/** The settings that the recording ended with, changed by the flags. @param warnings takes what had to be assumed */
async function settingsOf(
  recording: Recording,
  path: string,
  flags: ReportFlags,
  warnings: string[],
): Promise<Settings> {
  const { recordedSettings } = await import('../../engine/survey/site-report');
  const tables = await tablesOf(flags);
  const unit = correctedUnit(tables, recording.info.unit);
  warnings.push(...(await replaceRecordedTables(recording, path, tables)));
  const recorded = recordedSettings(recording);
  const limit = await limitOf(flags, unit, warnings);
  // A detection level that was recorded in another unit means nothing as a field strength.
  const becomesField = tables.some(isAntenna) && recorded.unit !== 'dBµV/m';
  return {
    ...recorded,
    ...(becomesField && { unit: 'dBµV/m', detectLevel: null }),
    corrections: [...recorded.corrections, ...tables],
    limits: limit ? [limit] : recorded.limits,
    channel: flags.channel ?? recorded.channel,
    shadowingM: flags.shadowingDistance ?? recorded.shadowingM,
  };
}

async function report(recording: Recording, path: string, out: string, flags: ReportFlags): Promise<void> {
  const { reportRecording, sentencesOf } = await import('../../engine/survey/report-recording');
  const { readBaseline } = await import('../../engine/survey/baseline');
  const assumed: string[] = [];
  const settings = await settingsOf(recording, path, flags, assumed);
  const fixes = await fixesOf(recording, flags);
  const written = await withProgress('Scanning', async (work) => {
    const baseline = flags.baseline
      ? await readBaseline(flags.baseline, settings, recording.info.unit, {
          ...work,
          levelUnit: flags.baselineUnit,
        }).catch(curedBy('--baseline-unit'))
      : null;
    const job = { settings, fixes, baseline, details: flags, marked: flags.mark ?? [], warnings: assumed };
    return reportRecording(recording, out, { ...job, ...work, overwrite: flags.force });
  });
  const { unit, observations, limits, location, plots, warnings } = written;
  const estimate = location?.estimate ?? null;
  const { comparison } = written.findings;
  const result = {
    path: out,
    comparison,
    unit,
    observations,
    findings: sentencesOf(written),
    limits,
    estimate,
    warnings,
  };
  const asked = flags.limit ? limits : [];
  printResult(flags.json, result, () => {
    console.log(`Wrote ${out}.`);
    const said = comparison && describeComparison(comparison);
    if (said) console.log([said.lead, ...said.details].join('\n'));
    printTable(asked.flatMap((limit) => limitRows(limit, plots[0].rbwHz, flags)));
  });
  asked.forEach(exitByLimit);
}

export function addReportCommand(program: Command): void {
  const command = fileCommand(program, 'report', 'write a site report, or export the map');
  withCorrectionFlags(withLimitFlags(withPositionFlags(command)))
    .argument('<out>', 'ends in .html, .geojson, .kml or .csv')
    .option('--channel <low:high>', 'the band that colours the map, and whose emitter is located', parse.range)
    .option('--rbw <f>', 'the RBW of a trace that states none', parse.bandwidth)
    .option('--baseline <file>', 'an earlier recording or trace to compare the spectrum with')
    .addOption(
      parse.choice(
        '--baseline-unit <unit>',
        "the unit of the baseline's levels, if it does not say",
        NAMEABLE_LEVEL_UNITS,
      ),
    )
    .option('--mark <low:high>', 'a band that gets a close-up; repeatable', repeated(parse.range))
    .option('--title <text>', 'the title (default "Site report")')
    .option('--site <text>', 'where it was measured')
    .option('--operator <text>', 'who measured it')
    .option('--antenna <text>', 'the antenna, in words; it changes no level')
    .option('--conclusion <text>', 'printed after the findings')
    .option('--logo <file>', 'a PNG or JPEG image of up to 512 KiB')
    .option('--force', 'replace a file that exists')
    .option('--json', 'print one JSON object')
    .action((path: string, out: string, flags: ReportFlags) => {
      checkWritable(out, { overwrite: flags.force });
      const tables = tableFiles(flags).map(([table]) => table);
      checkApart(out, [path, flags.baseline, flags.positions, flags.limit, flags.logo, ...tables]);
      return withRecording(path, flags, (recording) => report(recording, path, out, flags));
    });
}
