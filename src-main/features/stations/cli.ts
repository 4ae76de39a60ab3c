import type { Command } from 'commander';
import { STATION_COLUMNS } from '../../../src-shared/features/stations/licences';
import { addCommand, type FlagsOf } from '../../hosts/cli/command';
import * as flag from '../../hosts/cli/flag-kinds';
import { printResult, printRows } from '../../hosts/cli/output';
import { choiceFlags, choicesIn } from '../../hosts/cli/table-flags';
import { listOf, ROLES } from './flags';

const CHOICE_FLAGS = {
  column: flag.repeated(choiceFlags.column("the list's", ROLES)),
  frequencyUnit: choiceFlags.frequencyUnit("the list's"),
  widthUnit: choiceFlags.widthUnit("the list's"),
  decimal: choiceFlags.decimal("the list's"),
  letterO: choiceFlags.letterO,
  where: flag.repeated(choiceFlags.where("the list's")),
};

const FLAGS = {
  ...CHOICE_FLAGS,
  json: flag.json,
};

async function printStations(path: string, flags: FlagsOf<typeof FLAGS>): Promise<void> {
  const list = await listOf(path, choicesIn(flags, CHOICE_FLAGS));
  printResult(flags.json, list, () => printRows(list.stations, STATION_COLUMNS));
}

export function addCommands(program: Command): void {
  addCommand(program, 'stations <list>', "read a regulator's list of stations", FLAGS).action(printStations);
}
