import { extname } from 'node:path';
import type { Command } from 'commander';
import { CHANGE_COLUMNS, changeRows } from '../../../src-shared/features/compare/columns';
import { describeComparison, describeSparse } from '../../../src-shared/features/compare/wording';
import { NAMEABLE_LEVEL_UNITS } from '../../../src-shared/spectrum';
import { addCommand, type FlagsOf } from '../../hosts/cli/command';
import * as flag from '../../hosts/cli/flag-kinds';
import { printable, printResult, printRows } from '../../hosts/cli/output';
import { factsOf, scanStretch, STRETCH_FLAGS, withRecording } from '../../hosts/cli/recording-session';
import { choiceFlags, curedByFlagsOf } from '../../hosts/cli/table-flags';
import type { OpenOptions } from '../../recording/recording';
import type { CompareResult } from './compare-recordings';

const FLAGS = {
  ...STRETCH_FLAGS,
  threshold: flag.decibels('the smallest change to list (default 2)'),
  referenceUnit: flag.choice('<unit>', "the unit of the reference's levels, if it does not say", NAMEABLE_LEVEL_UNITS),
  referenceColumn: flag.repeated(choiceFlags.column("the reference's", 'frequency')),
  json: flag.json,
};
type CompareFlags = FlagsOf<typeof FLAGS>;

/** A reference with the file's extension is described by the file's flags too. */
async function referenceFacts(path: string, reference: string, flags: CompareFlags): Promise<OpenOptions> {
  const { storedAcceptances } = await import('../../hosts/user-folders');
  const shared: Partial<CompareFlags> = extname(path).toLowerCase() === extname(reference).toLowerCase() ? flags : {};
  return {
    ...factsOf({ ...shared, column: flags.referenceColumn ?? shared.column }),
    levelUnit: flags.referenceUnit ?? shared.levelUnit,
    traceRbwHz: flags.rbw,
    acceptedSerials: storedAcceptances,
  };
}

function printChanges(result: CompareResult): void {
  const rows = changeRows(result);
  console.log(printable([describeComparison(result).lead, ...describeSparse(result)].join('\n')));
  if (rows.length > 0) printRows(rows, CHANGE_COLUMNS);
}

async function compare(path: string, referencePath: string, flags: CompareFlags): Promise<void> {
  const { compareRecordings } = await import('./compare-recordings');
  const { dataPathOf, withReference } = await import('./open-reference');
  const facts = await referenceFacts(path, referencePath, flags);
  await withRecording((await dataPathOf(path)).path, flags, async (recording) => {
    const result = await scanStretch('Comparing', recording, flags, (stretch) =>
      withReference(referencePath, { ...facts, signal: stretch.signal }, (reference) =>
        compareRecordings(recording, reference, { ...stretch, thresholdDb: flags.threshold }),
      ).catch(curedByFlagsOf('reference')),
    );
    printResult(flags.json, result, () => printChanges(result));
  });
}

export function addCommands(program: Command): void {
  addCommand(program, 'compare <file>', 'list what has changed since an earlier recording or trace', FLAGS)
    .argument('<reference>', 'a recording, a snapshot or a trace')
    .action(compare);
}
