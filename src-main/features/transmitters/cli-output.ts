// What the commands that test a transmitter share: their flags, their receiver, and how they print and exit.
import { SettingError } from '../../../src-shared/errors';
import { describeCoverage } from '../../../src-shared/judge/coverage';
import { verdictLabel, type Verdict } from '../../../src-shared/judge/verdict';
import type { Table } from '../../../src-shared/table';
import type { Sweeper } from './sweeper';
import type { Correct } from '../../engine/judge/transmitter-watch';
import { writeContent } from '../../files/io/output-file';
import type { TestReport } from './test-report';
import type { TestResults } from './report';
import { instrumentName, warningsWith } from '../../recording/recording';
import type { WorkOptions } from '../../recording/work';
import * as flag from '../../hosts/cli/flag-kinds';
import { checkOutput, CORRECTION_FLAGS, tableFiles, tablesApplier, tablesOf } from '../../hosts/cli/correction-flags';
import { exitByVerdict, VERDICT_FLAGS } from '../../hosts/cli/limit-flags';
import { printable, printResult, printRows, withProgress } from '../../hosts/cli/output';
import { GAIN_FLAGS, withReceiver } from '../../hosts/cli/receiver-session';
import { NO_RUNS } from '../../../src-shared/contract/verdicts';
import type { FlagsOf } from '../../hosts/cli/command';

export const TEST_FLAGS = {
  ...GAIN_FLAGS,
  ...CORRECTION_FLAGS,
  ...VERDICT_FLAGS,
  offset: { ...flag.decibels('added to every level, as for an attenuator'), fallback: 0 },
  report: flag.text('<out.html>', 'write a report of the test'),
  force: flag.toggle('replace a report that exists'),
  json: flag.json,
};
type TestFlags = FlagsOf<typeof TEST_FLAGS>;

/** A result, with what a report says of where it came from. */
export type Measured<Result> = Pick<TestReport, 'info' | 'warnings'> & { result: Result };

/** Checks the files first, so that a slip in one does not waste a long run. @param inputs the other files that are read */
export async function prepareTest(flags: TestFlags, inputs: (string | undefined)[]): Promise<Correct> {
  if (flags.report) {
    if (!/\.html?$/i.test(flags.report)) throw new SettingError("A report's name ends in .html.");
    checkOutput(flags.report, flags, inputs);
  }
  return tablesApplier(await tablesOf(flags), flags.offset);
}

export function measureOnAir<Result>(
  address: string,
  flags: TestFlags,
  correct: Correct,
  job: (sweeper: Sweeper, work: WorkOptions) => Promise<Result>,
): Promise<Measured<Result>> {
  return withReceiver(address, flags, async (lease, warnings) => {
    const { sweeperOf } = await import('./sweeper');
    const { info: instrument, can } = lease;
    const info = { name: instrumentName(instrument), instrument, unit: can.unit, startMs: Date.now() };
    const result = await withProgress('Measuring', (work) => job(sweeperOf(lease, correct), work));
    return { result, info, warnings: warnings() };
  });
}

interface Outcome extends Verdict {
  warnings: string[];
  rows: { reason: string | null }[];
}

/** How a result is reported and printed. */
interface Presentation {
  results: Partial<TestResults>;
  tables: Table[];
  hasLimits: boolean;
  notes?: string[];
}

/** Writes the report, prints, and sets the exit code. A result that was not judged in full is an error, so it is no pass. */
export async function finishTest<Result extends Outcome>(
  flags: TestFlags,
  { result, info, warnings: sourceWarnings }: Measured<Result>,
  { results, tables, hasLimits, notes = [] }: Presentation,
): Promise<void> {
  const ofTables: string[] = [];
  const corrections = await tablesOf(flags, ofTables);
  const warnings = warningsWith({ ...info, warnings: sourceWarnings }, ...ofTables, ...result.warnings);
  if (flags.report) {
    const { testReportHtml } = await import('./test-report');
    const tableNames = tableFiles(flags).map(([, kind], at) => `${corrections[at].name} (${kind.replace('-', ' ')})`);
    const setUp: TestReport['setUp'] = [
      ['Attenuation', flags.attenuation === undefined ? null : `${flags.attenuation} dB`],
      ['Offset', `${flags.offset} dB`],
      ['Correction tables', tableNames.join(', ') || 'None'],
    ];
    const html = testReportHtml({ info, setUp, results: { emissions: null, ...NO_RUNS, ...results }, warnings });
    await writeContent(flags.report, html, { overwrite: flags.force });
  }
  printResult(flags.json, { ...result, warnings }, () => {
    for (const { title, caption = '', rows, columns } of tables) {
      console.log(printable(`${title}\n${caption}`));
      printRows(rows, columns);
      console.log();
    }
    for (const note of notes) console.log(printable(note));
    if (hasLimits) console.log(`Result: ${verdictLabel(result)}. ${describeCoverage(result.coverage)}`);
  });
  const reason = result.reason ?? result.rows.find((row) => row.reason)?.reason ?? null;
  exitByVerdict({ ...result, reason }, `Not all of it could be ${hasLimits ? 'judged' : 'measured'}.`);
}
