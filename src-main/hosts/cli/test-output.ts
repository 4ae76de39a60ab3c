// What the commands that test a transmitter share: their flags, their receiver, and how they print and exit.
import { basename } from 'node:path';
import type { Command } from 'commander';
import { SettingError } from '../../../src-shared/errors';
import { describeCoverage } from '../../../src-shared/judge/coverage';
import { verdictLabel, type Verdict } from '../../../src-shared/judge/verdict';
import type { TextTable } from '../../../src-shared/measure/emissions/tables';
import type { Sweeper } from '../../engine/emissions/sweeper';
import type { Correct } from '../../engine/emissions/transmitter-watch';
import { checkApart, checkWritable, writeContent } from '../../files/io/output-file';
import type { TestReport } from '../../files/report/test-report';
import type { TestResults } from '../../files/report/test-sections';
import { instrumentName, SIMULATED_WARNING } from '../../recording/recording';
import type { WorkOptions } from '../../recording/work';
import * as parse from './arguments';
import { tableFiles, tablesApplier, tablesOf, withCorrectionFlags, type CorrectionFlags } from './correction-flags';
import { exitByVerdict, withVerdictFlags, type VerdictFlags } from './limit-flags';
import { printable, printResult, printTable, withProgress } from './output';
import { withReceiver } from './receiver-session';
import { requestOf, type TuningFlags } from './tuning-flags';

export interface TestFlags extends TuningFlags, CorrectionFlags, VerdictFlags {
  offset: number;
  report?: string;
  force?: boolean;
}

/** A result, with what a report says of where it came from. */
export type Measured<Result> = Pick<TestReport, 'info' | 'warnings'> & { result: Result };

export const withTestFlags = (command: Command): Command =>
  withVerdictFlags(withCorrectionFlags(command))
    .option('--offset <db>', 'added to every level, as for an attenuator', parse.decibels, 0)
    .option('--report <out.html>', 'write a report of the test')
    .option('--force', 'replace a report that exists')
    .option('--json', 'print one JSON object');

/** Checks the files first, so that a slip in one does not waste a long run. @param inputs the other files that are read */
export async function prepareTest(flags: TestFlags, inputs: (string | undefined)[]): Promise<Correct> {
  if (flags.report) {
    if (!/\.html?$/i.test(flags.report)) throw new SettingError("A report's name ends in .html.");
    checkWritable(flags.report, { overwrite: flags.force });
    checkApart(flags.report, [...inputs, ...tableFiles(flags).map(([table]) => table)]);
  }
  return tablesApplier(await tablesOf(flags), flags.offset);
}

export function measureOnAir<Result>(
  address: string,
  flags: TestFlags,
  correct: Correct,
  job: (sweeper: Sweeper, work: WorkOptions) => Promise<Result>,
): Promise<Measured<Result>> {
  return withReceiver(address, flags, async (receiver, warnings) => {
    const { sweeperOf } = await import('../../engine/emissions/sweeper');
    const { attenuationDb, gainDb, ppm } = requestOf('sweep', flags);
    const sweeper = sweeperOf(receiver, { attenuationDb, gainDb, ppm }, correct);
    const { info: instrument, can } = receiver;
    const info = { name: instrumentName(instrument), instrument, unit: can.unit, startMs: Date.now() };
    const result = await withProgress('Measuring', (work) => job(sweeper, work));
    return { result, info, warnings: warnings() };
  });
}

interface Outcome extends Verdict {
  warnings: string[];
  rows: { reason: string | null }[];
}

/** Writes the report, prints, and sets the exit code. A result that was not judged in full is an error, so it is no pass. */
export async function finishTest<Result extends Outcome>(
  flags: TestFlags,
  { result, info, warnings: sourceWarnings }: Measured<Result>,
  {
    results,
    tables,
    hasLimits,
    notes = [],
  }: { results: Partial<TestResults>; tables: TextTable[]; hasLimits: boolean; notes?: string[] },
): Promise<void> {
  const simulated = info.instrument?.simulated ? [SIMULATED_WARNING] : [];
  const warnings = [...new Set([...simulated, ...sourceWarnings, ...result.warnings])];
  if (flags.report) {
    const { testReportHtml } = await import('../../files/report/test-report');
    const setUp: TestReport['setUp'] = [
      ['Attenuation', flags.attenuation === undefined ? null : `${flags.attenuation} dB`],
      ['Offset', `${flags.offset} dB`],
      [
        'Correction tables',
        tableFiles(flags)
          .map(([path, kind]) => `${basename(path)} (${kind.replace('-', ' ')})`)
          .join(', ') || 'None',
      ],
    ];
    const html = testReportHtml({
      info,
      setUp,
      results: { emissions: null, harmonics: null, spurious: null, ...results },
      warnings,
    });
    await writeContent(flags.report, html, { overwrite: flags.force });
  }
  printResult(flags.json, { ...result, warnings }, () => {
    for (const { title, caption, headings, rows } of tables) {
      console.log(printable(`${title}\n${caption}`));
      printTable([headings, ...rows]);
      console.log();
    }
    for (const note of notes) console.log(printable(note));
    if (hasLimits) console.log(`Result: ${verdictLabel(result)}. ${describeCoverage(result.coverage)}`);
  });
  const reason = result.reason ?? result.rows.find((row) => row.reason)?.reason ?? null;
  exitByVerdict({ ...result, reason }, `Not all of it could be ${hasLimits ? 'judged' : 'measured'}.`);
}
