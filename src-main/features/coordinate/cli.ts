import type { Command } from 'commander';
import { SettingError } from '../../../src-shared/errors';
import { parseFrequencies } from '../../../src-shared/features/coordinate/rules';
import { describeCoordination, frequencyColumns } from '../../../src-shared/features/coordinate/tables';
import { parseNumber } from '../../../src-shared/units';
import { writeContent } from '../../files/io/output-file';
import { commentLines, csvTable } from '../../files/tables/csv-table';
import { addCommand, type FlagsOf } from '../../hosts/cli/command';
import * as flag from '../../hosts/cli/flag-kinds';
import { EXIT, printResult, printRows } from '../../hosts/cli/output';
import { scanStretch, STRETCH_FLAGS, withRecording } from '../../hosts/cli/recording-session';
import { coordinateFrequencies } from './library';

const FLAGS = {
  band: { ...flag.repeated(flag.range('a tuning range; give it once for each')), isRequired: true },
  count: flag.repeated(
    flag.count('how many frequencies, with the locked ones, once for each band (default: only check those of --lock)'),
  ),
  lock: flag.repeated(flag.text('<list>', 'frequencies that stay, such as 606.5,608.125 in MHz')),
  step: flag.bandwidth("the tuning step, from a band's start (default 25k)"),
  width: flag.bandwidth('the width of one transmitter (default 200k)'),
  spacing: flag.bandwidth('the least distance between two (default 350k)'),
  productSpacing: flag.frequency('the least distance from a third-order product (default 100k; 0 leaves them out)'),
  threshold: flag.kind(
    '<level>',
    (text) => parseNumber(text, 'dBm'),
    'Give a level such as -95.',
  )('the highest level that is free (default: 6 dB over the noise)'),
  tvPlan: flag.text('<id>', 'the plan that numbers the TV channels, such as tv-europe'),
  excludeTv: flag.text('<list>', 'TV channels to leave out, such as 21-25,38'),
  ...STRETCH_FLAGS,
  out: flag.file('write the list as CSV'),
  force: flag.force,
  json: flag.json,
};

async function coordinate(path: string, flags: FlagsOf<typeof FLAGS>): Promise<void> {
  const { band: bands, count: counts, lock = [], threshold, tvPlan, excludeTv } = flags;
  if (counts ? counts.length !== bands.length : lock.length === 0) {
    throw new SettingError('Give one --count for each --band, or else the frequencies to check with --lock.');
  }
  const options = {
    ranges: bands.map((band, place) => ({ ...band, count: counts?.[place] })),
    lockedHz: lock.flatMap(parseFrequencies),
    stepHz: flags.step,
    widthHz: flags.width,
    spacingHz: flags.spacing,
    productSpacingHz: flags.productSpacing,
    threshold,
    tvPlan,
    excludeTv,
  };
  const result = await withRecording(path, flags, (recording) =>
    scanStretch('Coordinating', recording, flags, (stretch) =>
      coordinateFrequencies(recording, { ...options, ...stretch }),
    ),
  );
  const { lead, rest } = describeCoordination(result);
  const columns = frequencyColumns(result.unit);
  if (flags.out) {
    const content =
      commentLines({ result: `${lead} ${rest}` }, result.warnings) + csvTable(result.assignments, columns);
    await writeContent(flags.out, content, { overwrite: flags.force });
  }
  printResult(flags.json, result, () => {
    console.log(`${lead} ${rest}`);
    if (result.assignments.length > 0) printRows(result.assignments, columns);
  });
  // A check is a verdict. A search has done its job with as many as fit, and warns of the rest.
  if (!flags.count && !result.isComplete) process.exitCode = EXIT.limitExceeded;
}

export function addCommands(program: Command): void {
  addCommand(
    program,
    'coordinate <scan>',
    'find free frequencies for microphones or links, or check a set',
    FLAGS,
  ).action(coordinate);
}
