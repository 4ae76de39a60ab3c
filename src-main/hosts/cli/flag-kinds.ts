// The kinds of flag. Each takes the flag's description. A value that its parser refuses is a usage error.
import { InvalidArgumentError } from 'commander';
import { MAX_PPM } from '../../../src-shared/ppm';
import { REGIONS } from '../../../src-shared/regions/regions';
import type { FrequencyRange } from '../../../src-shared/spectrum';
import { parseDuration, parseFrequency, parseNumber } from '../../../src-shared/units';

export interface ValueFlag<Value> {
  description: string;
  placeholder: string;
  parse(text: string): Value;
}

type Kind<Value> = (description: string) => ValueFlag<Value>;

/** @param read gives null for a text that it refuses */
export function kind<Value>(
  placeholder: string,
  read: (text: string) => Value | null,
  advice: string,
  allowed: (value: Value) => boolean = () => true,
): Kind<Value> {
  const parse = (text: string): Value => {
    const value = read(text);
    if (value === null || !allowed(value)) throw new InvalidArgumentError(advice);
    return value;
  };
  return (description) => ({ description, placeholder, parse });
}

const numberIn = (unit: string) => (text: string) => parseNumber(text, unit);

function wholeFrom(least: number, most = 2 ** 31, read: (text: string) => number | null = parseNumber): Kind<number> {
  const allowed = (value: number): boolean => Number.isInteger(value) && value >= least && value <= most;
  return kind('<n>', read, `Give a whole number from ${least} to ${most}.`, allowed);
}

function levelIn(unit: string, least: number, most: number): Kind<number> {
  const advice = `Give a number of ${unit} from ${least} to ${most}.`;
  return kind(`<${unit.toLowerCase()}>`, numberIn(unit), advice, (level) => level >= least && level <= most);
}

const percentUpTo = (most: number): Kind<number> =>
  kind('<percent>', numberIn('%'), 'Give a percentage between 0 and 100.', (share) => share > 0 && share <= most);

function readRange(text: string): FrequencyRange | null {
  const [lowHz, highHz, extra] = text.split(':').map(parseFrequency);
  const hasTwo = typeof lowHz === 'number' && typeof highHz === 'number' && extra === undefined;
  return hasTwo && highHz > lowHz ? { lowHz, highHz } : null;
}

export const frequency = kind('<f>', parseFrequency, 'Give a frequency such as 2.45G, "100 kHz" or 1e9.');
export const bandwidth = kind('<f>', parseFrequency, 'Give a positive frequency such as 100k.', (hz) => hz > 0);
export const range = kind('<low:high>', readRange, 'Give LOW:HIGH, such as 868M:868.6M.');
export const duration = kind('<time>', parseDuration, 'Give a time such as 10s, 5min or 250ms.', (timeS) => timeS > 0);
export const seconds = kind('<time>', parseDuration, 'Give a time such as 10s or -2h.');
export const decibels = levelIn('dB', -200, 200);
export const level = kind('<level>', (text) => parseNumber(text.replace(/dB\S*$/i, '')), 'Give a level such as -95.');
export const dbm = levelIn('dBm', -200, 200);
export const dbc = levelIn('dBc', -200, 0);
export const percent = percentUpTo(100);
/** For a part that must leave a rest. */
export const percentOfPart = percentUpTo(99.9999);
export const metres = kind('<m>', numberIn('m'), 'Give 1 to 2000 metres.', (length) => length >= 1 && length <= 2000);
export const count = wholeFrom(1);
export const index = wholeFrom(0, 100_000);
export const port = wholeFrom(0, 65535);
export const ppm = wholeFrom(-MAX_PPM, MAX_PPM, numberIn('ppm'));

export const text = (placeholder: string, description: string): ValueFlag<string> => ({
  description,
  placeholder,
  parse: String,
});
export const file: Kind<string> = (description) => text('<file>', description);

/** One of some words, in any case, and with u for µ. */
export function choice<Word extends string>(
  placeholder: string,
  description: string,
  words: readonly Word[],
): ValueFlag<Word> {
  const plain = (word: string): string => word.toLowerCase().replace(/[µμ]/, 'u');
  const find = (given: string): Word | null => words.find((word) => plain(word) === plain(given)) ?? null;
  return kind(placeholder, find, `Choose from ${words.join(', ')}.`)(`${description}: ${words.join(', ')}`);
}

export const region = choice('<region>', "print only the region's bands for a cell", REGIONS);

/** Gathers the values of a flag that may be repeated. */
export const repeated = <Value>(flag: ValueFlag<Value>): ValueFlag<Value[]> => ({
  ...flag,
  parse: (given, earlier: Value[] = []) => [...earlier, flag.parse(given)],
});

export const toggle = (description: string): { description: string } => ({ description });
export const json = toggle('print one JSON object');
export const force = toggle('replace a file that exists');
