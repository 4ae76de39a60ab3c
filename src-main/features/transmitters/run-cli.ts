// The harmonics and spurious runs.
import type { Command } from 'commander';
import type { SpuriousRange } from '../../../src-shared/contract/verdicts';
import { SettingError } from '../../../src-shared/errors';
import { harmonicsTable, nearHarmonics, spuriousTable } from '../../../src-shared/features/transmitters/tables';
import { parseFrequency, parseNumber } from '../../../src-shared/units';
import * as flag from '../../hosts/cli/flag-kinds';
import { choiceFlags, choicesIn, curedByFlagsOf } from '../../hosts/cli/table-flags';
import { receiverCommand } from '../../hosts/cli/receiver-session';
import { finishTest, measureOnAir, prepareTest, TEST_FLAGS } from './cli-output';
import type { FlagsOf } from '../../hosts/cli/command';

const HARMONICS_FLAGS = {
  ...TEST_FLAGS,
  carrier: flag.bandwidth('the carrier is the strongest signal near this frequency'),
  channel: flag.range('or else it is all that is in this band'),
  last: flag.count("the last harmonic (default: up to the receiver's top)"),
  limitDbc: flag.dbc('such as -60; exit code 3 if a harmonic exceeds it'),
};

function readRange(text: string): SpuriousRange | null {
  const parts = text.split(':');
  const [lowHz, highHz, rbwHz] = parts.slice(0, 3).map((part) => parseFrequency(part) ?? NaN);
  const limit = parseNumber(parts[3] ?? '', 'dBm');
  const isValid = parts.length === 4 && limit !== null && highHz > lowHz && rbwHz > 0;
  return isValid ? { lowHz, highHz, rbwHz, limit, unit: 'dBm' } : null;
}

const rangeFlag = flag.kind('<start:stop:rbw:dbm>', readRange, 'Give START:STOP:RBW:DBM, such as 30M:1G:100k:-36.');

const CHOICE_FLAGS = {
  rangesColumn: flag.repeated(choiceFlags.column("the ranges'", 'frequency (the start), stop or width (the RBW)')),
  rangesWhere: flag.repeated(choiceFlags.where("the ranges'")),
  rangesUnit: choiceFlags.frequencyUnit("the ranges'"),
  rangesWidthUnit: choiceFlags.widthUnit("the ranges'"),
  rangesLevelUnit: choiceFlags.levelUnit("the ranges'", 'dBm or nW'),
  rangesDecimal: choiceFlags.decimal("the ranges'"),
};

const SPURIOUS_FLAGS = {
  ...TEST_FLAGS,
  range: flag.repeated(rangeFlag('such as 30M:1G:100k:-36; repeatable')),
  ranges: flag.file('CSV rows of start, stop, RBW and limit'),
  ...CHOICE_FLAGS,
  channel: flag.range('check that this carrier is on, and leave out 250% of its width on each side'),
  standby: flag.toggle('the transmitter is meant to be silent; a pass needs this or --channel'),
  count: { ...flag.count('how often to sweep each; the worst counts'), fallback: 1 },
};

async function harmonics(address: string, flags: FlagsOf<typeof HARMONICS_FLAGS>): Promise<void> {
  const { checkHarmonicsJob, measureHarmonics } = await import('./harmonics');
  const { carrier: carrierHz, channel, last: highest, limitDbc } = flags;
  if ((carrierHz === undefined) === (channel === undefined)) {
    throw new SettingError('Give either --carrier or --channel.');
  }
  const job = checkHarmonicsJob({ carrierHz, channel, highest, limitDbc });
  const correct = await prepareTest(flags, []);
  const measured = await measureOnAir(address, flags, correct, (sweeper, work) =>
    measureHarmonics(sweeper, { ...job, ...work }),
  );
  const { result } = measured;
  await finishTest(flags, measured, {
    results: { harmonics: result },
    tables: [harmonicsTable(result), ...(flags.near ? nearHarmonics(result) : [])],
    hasLimits: limitDbc !== undefined,
  });
}

async function spurious(address: string, flags: FlagsOf<typeof SPURIOUS_FLAGS>): Promise<void> {
  const { checkSpuriousJob, measureSpurious } = await import('./spurious');
  const { readSpuriousRanges } = await import('./spurious-ranges');
  if (!flags.range && !flags.ranges) throw new SettingError('Give --range or --ranges.');
  const { Chooser } = await import('../../files/tables/chooser');

  const chooser = new Chooser(choicesIn(flags, CHOICE_FLAGS));
  const listed = flags.ranges ? await readSpuriousRanges(flags.ranges, chooser).catch(curedByFlagsOf('ranges')) : [];
  const job = checkSpuriousJob({
    ranges: [...listed, ...(flags.range ?? [])],
    sweeps: flags.count,
    carrier: flags.channel ?? null,
    standby: flags.standby,
  });
  const correct = await prepareTest(flags, [flags.ranges]);
  const measured = await measureOnAir(address, flags, correct, (sweeper, work) =>
    measureSpurious(sweeper, { ...job, ...work }),
  );
  measured.warnings = [...measured.warnings, ...chooser.warnings];
  const { result } = measured;
  await finishTest(flags, measured, {
    results: { spurious: result },
    tables: [spuriousTable(result, flags.near)],
    hasLimits: true,
  });
}

export function addCommands(program: Command): void {
  const sweeping = 'sweep ranges in turn, each with its RBW and limit; exit code 3 if one is exceeded';
  receiverCommand(program, 'harmonics', "measure a carrier's harmonics in dBc", HARMONICS_FLAGS).action(harmonics);
  receiverCommand(program, 'spurious', sweeping, SPURIOUS_FLAGS).action(spurious);
}
