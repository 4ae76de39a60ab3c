// The choices for a table on the command line, and the flag that each refusal names.
import { SettingError, TableChoiceError } from '../../../src-shared/errors';
import {
  COLUMN_ROLES,
  isColumnChoice,
  type ColumnChoice,
  type TableChoice,
  type TableChoices,
} from '../../../src-shared/table-choices';
import { FREQUENCY_UNITS } from '../../../src-shared/units';
import { flagName } from './command';
import * as flag from './flag-kinds';

/** `NAME` is the column of the values, and `ROLE=NAME` another. */
function readColumn(text: string): TableChoices | null {
  const [, role, rest] = /^([a-z]+)=(.*)$/s.exec(text) ?? [];
  const choice = (Object.keys(COLUMN_ROLES) as ColumnChoice[]).find((each) => COLUMN_ROLES[each] === role);
  const name = choice ? rest : text;
  return name === '' ? null : { [choice ?? 'column']: name };
}

function readCondition(text: string): TableChoices | null {
  const [, column, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  return column ? { where: { [column]: value } } : null;
}

/** A flag whose value is a part of a table's choices. */
export type ChoiceFlag = flag.ValueFlag<TableChoices>;

const asChoice = (choice: TableChoice, word: flag.ValueFlag<string>): ChoiceFlag => ({
  ...word,
  parse: (text) => ({ [choice]: word.parse(text) }),
});

/** Each takes the words for the table, such as "the limit's". */
export const choiceFlags = {
  column: (whose: string, roles: string): ChoiceFlag =>
    flag.kind(
      '<name>',
      readColumn,
      'Give a heading or a number.',
    )(`${whose} column of values, by heading or number; ROLE=NAME for its ${roles}; repeatable`),
  where: (whose: string): ChoiceFlag =>
    flag.kind(
      '<column=value>',
      readCondition,
      'Give COLUMN=VALUE, such as CellID=7.',
    )(`keep only ${whose} rows that have this value; repeatable`),
  frequencyUnit: (whose: string): ChoiceFlag =>
    asChoice('frequencyUnit', flag.choice('<unit>', `${whose} frequency unit`, FREQUENCY_UNITS)),
  widthUnit: (whose: string): ChoiceFlag =>
    asChoice('widthUnit', flag.choice('<unit>', `${whose} unit of bandwidth`, FREQUENCY_UNITS)),
  levelUnit: (whose: string, such: string): ChoiceFlag =>
    asChoice('levelUnit', flag.text('<unit>', `the unit of ${whose} values, such as ${such}`)),
  decimal: (whose: string): ChoiceFlag =>
    asChoice('decimal', flag.choice('<mark>', `${whose} decimal mark`, ['point', 'comma'])),
  letterO: asChoice('letterO', flag.choice('<side>', 'what an O in a longitude stands for', ['east', 'west'])),
  side: (whose: string): ChoiceFlag => asChoice('side', flag.choice('<side>', `${whose} side`, ['upper', 'lower'])),
  positive: (whose: string): ChoiceFlag =>
    asChoice('positive', flag.choice('<kind>', `what ${whose} positive values are`, ['loss', 'gain'])),
};

/** The values of several flags as one set of choices. */
export function mergeChoices(...parts: (TableChoices | TableChoices[] | undefined)[]): TableChoices {
  return parts
    .flatMap((part) => part ?? [])
    .reduce((all, part) => ({ ...all, ...part, ...(part.where && { where: { ...all.where, ...part.where } }) }), {});
}

/** All that is chosen through one table's flags. */
export const choicesIn = <Name extends string>(
  flags: Partial<Record<NoInfer<Name>, TableChoices | TableChoices[]>>,
  table: Record<Name, unknown>,
): TableChoices => mergeChoices(...(Object.keys(table) as Name[]).map((name) => flags[name]));

/** Such as `--limit-column stop=NAME`. @param prefix "limit", "table" or "ranges"; none for a command's own file */
export function flagOfChoice(choice: TableChoice, prefix?: string): string {
  const named = (name: string): string => flagName(prefix ? `${prefix}-${name}` : name);
  if (isColumnChoice(choice)) return `${named('column')} ${choice === 'column' ? '' : `${COLUMN_ROLES[choice]}=`}NAME`;
  if (choice === 'where') return `${named('where')} COLUMN=VALUE`;
  return named(choice === 'frequencyUnit' && prefix ? 'unit' : choice);
}

/** For a second input, whose choices have flags of their own. */
export const curedByFlagsOf =
  (prefix: string) =>
  (error: unknown): never => {
    if (!(error instanceof TableChoiceError)) throw error;
    throw new SettingError(error.messageFor((choice) => flagOfChoice(choice, prefix)));
  };
