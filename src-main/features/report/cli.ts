import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { Settings } from '../../../src-shared/contract/settings';
import { messageOf } from '../../../src-shared/errors';
import { describeComparison } from '../../../src-shared/features/compare/wording';
import { isAntenna } from '../../../src-shared/measure/corrections';
import { NAMEABLE_LEVEL_UNITS } from '../../../src-shared/spectrum';
import type { Recording } from '../../recording/recording';
import type { WorkOptions } from '../../recording/work';
import * as flag from '../../hosts/cli/flag-kinds';
import {
  checkOutput,
  correctedUnit,
  CORRECTION_FLAGS,
  replaceRecordedTables,
  tablesOf,
} from '../../hosts/cli/correction-flags';
import { exitByLimit, LIMIT_FLAGS, limitOf, limitRows } from '../../hosts/cli/limit-flags';
import { curedBy, printResult, printTable, withProgress } from '../../hosts/cli/output';
import { fixesOf, POSITION_FLAGS } from '../../hosts/cli/position-flags';
import { addCommand, type FlagsOf } from '../../hosts/cli/command';
import { choiceFlags, curedByFlagsOf, mergeChoices } from '../../hosts/cli/table-flags';
import { FILE_FLAGS, withRecording } from '../../hosts/cli/recording-session';
import type { SiteVisit } from '../compare/site-visit';
import { STATION_FLAGS, stationOptionsOf } from '../stations/flags';

const FLAGS = {
  ...FILE_FLAGS,
  ...POSITION_FLAGS,
  ...LIMIT_FLAGS,
  ...CORRECTION_FLAGS,
  channel: flag.range('the band that colours the map, and whose emitter is located'),
  rbw: flag.bandwidth('the RBW of a trace that states none'),
  baseline: flag.file('an earlier recording or trace to compare the spectrum with'),
  baselineUnit: flag.choice('<unit>', "the unit of the baseline's levels, if it does not say", NAMEABLE_LEVEL_UNITS),
  baselineColumn: flag.repeated(choiceFlags.column("the baseline's", 'frequency')),
  mark: flag.repeated(flag.range('a band that gets a close-up; repeatable')),
  ...STATION_FLAGS,
  region: flag.region,
  title: flag.text('<text>', 'the title (default "Site report")'),
  site: flag.text('<text>', 'where it was measured'),
  operator: flag.text('<text>', 'who measured it'),
  antenna: flag.text('<text>', 'the antenna, in words; it changes no level'),
  conclusion: flag.text('<text>', 'printed after the findings'),
  logo: flag.file('a PNG or JPEG image of up to 512 KiB'),
  force: flag.force,
  json: flag.json,
};
type ReportFlags = FlagsOf<typeof FLAGS>;

/** The settings that the recording ended with, changed by the flags. @param warnings takes each assumption */
async function settingsOf(
  recording: Recording,
  path: string,
  flags: ReportFlags,
  warnings: string[],
): Promise<Settings> {
  const { recordedSettings } = await import('../../engine/survey/recorded-settings');
  const tables = await tablesOf(flags, warnings);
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

/** That of the flags, or else the reference of the case that the recording lies in. */
async function comparisonOf(
  recording: Recording,
  path: string,
  flags: ReportFlags,
  work: WorkOptions,
): Promise<{ baseline: SiteVisit | null; thresholdDb?: number; warnings?: string[] }> {
  const { withReference } = await import('../compare/open-reference');
  const { scanVisit } = await import('../compare/site-visit');
  const { storedAcceptances } = await import('../../hosts/user-folders');
  const options = { ...work, acceptedSerials: storedAcceptances };
  if (flags.baseline) {
    const { column, frequencyColumn } = mergeChoices(flags.baselineColumn);
    const stated = { ...options, column, frequencyColumn, levelUnit: flags.baselineUnit };
    const baseline = await withReference(flags.baseline, stated, (earlier) => scanVisit(earlier, work))
      .catch(curedBy('--baseline-unit'))
      .catch(curedByFlagsOf('baseline'));
    return { baseline };
  }
  const { baselineFor, caseAround, referenceOfCase } = await import('../case/case-reference');
  const folder = caseAround(path);
  if (!folder) return { baseline: null };
  const { CaseFolder } = await import('../case/folder');
  try {
    const reference = await referenceOfCase(new CaseFolder(folder), options);
    return { ...reference, baseline: baselineFor(resolve(path), recording.info, reference) };
  } catch (error) {
    work.signal?.throwIfAborted();
    return { baseline: null, warnings: [`Its case may have a reference, but could not be read. ${messageOf(error)}`] };
  }
}

async function report(recording: Recording, path: string, out: string, flags: ReportFlags): Promise<void> {
  const { reportRecording, sentencesOf } = await import('./report-recording');
  const assumed: string[] = [];
  const settings = await settingsOf(recording, path, flags, assumed);
  const fixes = await fixesOf(recording, flags);
  const listing = await stationOptionsOf(flags);
  const written = await withProgress('Scanning', async (work) => {
    const { baseline, thresholdDb, warnings = [] } = await comparisonOf(recording, path, flags, work);
    const job = {
      settings: { ...settings, changeThresholdDb: thresholdDb ?? settings.changeThresholdDb },
      fixes,
      baseline,
      region: flags.region,
      details: flags,
      marked: flags.mark,
      warnings: [...assumed, ...warnings],
    };
    return reportRecording(recording, out, { ...job, ...listing, ...work, overwrite: flags.force });
  });
  const { unit, observations, limits, location, plots, warnings } = written;
  const estimate = location?.estimate ?? null;
  const { comparison } = written;
  const findings = sentencesOf(written);
  const result = { path: out, comparison, unit, observations, findings, limits, estimate, warnings };
  const asked = flags.limit ? limits : [];
  printResult(flags.json, result, () => {
    console.log(`Wrote ${out}.`);
    const said = comparison && describeComparison(comparison);
    if (said) console.log([said.lead, ...said.details].join('\n'));
    printTable(asked.flatMap((limit) => limitRows(limit, plots[0].rbwHz, flags)));
  });
  asked.forEach(exitByLimit);
}

export function addCommands(program: Command): void {
  addCommand(program, 'report <file>', 'write a site report, or export the map', FLAGS)
    .argument('<out>', 'ends in .html, .geojson, .kml or .csv')
    .action((path: string, out: string, flags: ReportFlags) => {
      checkOutput(out, flags, [path, flags.baseline, flags.positions, flags.limit, flags.logo, flags.stations]);
      return withRecording(path, flags, (recording) => report(recording, path, out, flags));
    });
}
