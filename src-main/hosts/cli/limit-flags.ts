// A limit on the command line, and how any verdict is printed and ends the process.
import { FieldsweepError } from '../../../src-shared/errors';
import type { Flag } from '../../../src-shared/flags';
import { describeCoverage } from '../../../src-shared/judge/coverage';
import { verdictLabel, type Verdict } from '../../../src-shared/judge/verdict';
import { describeLimit, limitUnitName, type Limit, type LimitResult } from '../../../src-shared/measure/limits';
import type { Excess } from '../../../src-shared/measure/limits/excesses';
import type { Spectrum } from '../../../src-shared/spectrum';
import { formatFrequency } from '../../../src-shared/units';
import * as flag from './flag-kinds';
import { EXIT } from './output';
import { choiceFlags, choicesIn, curedByFlagsOf } from './table-flags';
import type { FlagsOf } from './command';

/** Of each kind. `--json` has them all. */
const PRINTED_EXCESSES = 20;

const CURES: Partial<Record<Flag, string>> = {
  'unknown-unit': 'Give --level-unit.',
  'assumed-rbw': 'Give --rbw.',
  'other-traces': 'Give --file-channel.',
  averaged: 'To hold a limit against the average, use analyze with --judge average.',
  'unverified-level': 'To accept it, give --accept-vendor-level once.',
};

export const VERDICT_FLAGS = {
  near: flag.toggle('also list the emissions within 6 dB of the line'),
  acceptVendorLevel: flag.toggle("take this analyzer's uncalibrated levels for right, now and from now on"),
};

const CHOICE_FLAGS = {
  limitColumn: flag.repeated(choiceFlags.column("the limit's", 'frequency or stop')),
  limitWhere: flag.repeated(choiceFlags.where("the limit's")),
  limitUnit: choiceFlags.frequencyUnit("the limit's"),
  limitLevelUnit: choiceFlags.levelUnit("the limit's", 'dBuV/m or dBm/MHz'),
  limitSide: choiceFlags.side("the limit's"),
  limitDecimal: choiceFlags.decimal("the limit's"),
};

export const LIMIT_FLAGS = {
  limit: flag.file('a limit line: rows of frequency and level; exit code 3 if it is exceeded'),
  ...CHOICE_FLAGS,
  ...VERDICT_FLAGS,
};
type LimitFlags = FlagsOf<typeof LIMIT_FLAGS>;

/**
 * @param unit that of the data, for a file that names none
 * @param warnings takes what had to be assumed about the file
 */
export async function limitOf(
  flags: LimitFlags,
  unit: Spectrum['unit'],
  warnings: string[] = [],
): Promise<Limit | null> {
  if (!flags.limit) return null;
  const { Chooser } = await import('../../files/tables/chooser');
  const chooser = new Chooser(choicesIn(flags, CHOICE_FLAGS));
  const { readLimit } = await import('../../files/tables/levels');
  const read = await readLimit(flags.limit, unit, chooser).catch(curedByFlagsOf('limit'));
  warnings.push(...read.warnings, ...chooser.warnings);
  return read.limit;
}

function excessRows(name: string, all: Excess[], unit: string, resolutionHz: number): string[][] {
  const worst = all.toSorted((a, b) => a.marginDb - b.marginDb).slice(0, PRINTED_EXCESSES);
  const rows = worst.map(({ frequencyHz, level, marginDb }) => [
    name,
    `${level.toFixed(2).padStart(7)} ${unit}  ${formatFrequency(frequencyHz, resolutionHz)}, margin ${marginDb.toFixed(2)} dB`,
  ]);
  return all.length > rows.length ? [...rows, [name, `and ${all.length - rows.length} more`]] : rows;
}

export function limitRows(result: LimitResult, resolutionHz: number, { near }: LimitFlags): string[][] {
  const { marginDb, frequencyHz, coverage, excesses, trace } = result;
  if (marginDb === null || frequencyHz === null) return [['Limit', verdictLabel(result)]];
  const at = `margin ${marginDb.toFixed(2)} dB at ${formatFrequency(frequencyHz, resolutionHz)}${trace ? ` in "${trace}"` : ''}`;
  return [
    ['Limit', `${verdictLabel(result)}, ${at} (${describeLimit(result)})`],
    ['', describeCoverage(coverage)],
    ...excessRows('Failure', excesses.length > 1 ? excesses : [], limitUnitName(result), resolutionHz),
    ...excessRows('Near', near ? result.near : [], limitUnitName(result), resolutionHz),
  ];
}

/** A verdict that was withheld is an error, so that no script takes it for a pass. @param lead says what was withheld */
export function exitByVerdict({ passed, reason, withheldBy }: Verdict, lead: string): void {
  if (passed === false) process.exitCode = EXIT.limitExceeded;
  else if (reason) {
    throw new FieldsweepError([lead, reason, ...withheldBy.flatMap((flag) => CURES[flag] ?? [])].join(' '));
  }
}

export const exitByLimit = (result: LimitResult): void => exitByVerdict(result, 'The limit cannot be judged.');
