// How tables and reports write times, ranges and counts.
import { centerOf, joinOverlapping, widthOf, type FrequencyRange } from './spectrum';
import { formatStamp, hasClock } from './timeline';
import { formatDuration, formatFrequency } from './units';

/** A line must not break inside a number, or between a number and its unit. */
export const unbroken = (text: string): string => text.replaceAll(' ', '\u00a0');

/** Such as "1 MHz to 2 GHz". */
export const formatEnds = ({ lowHz, highHz }: FrequencyRange, resolutionHz?: number): string =>
  `${formatFrequency(lowHz, resolutionHz)} to ${formatFrequency(highHz, resolutionHz)}`;

export function formatRange(range: FrequencyRange): string {
  const stepHz = 10 ** Math.floor(Math.log10(widthOf(range) / 200 || 1));
  return [range.lowHz, range.highHz].map((hz) => formatFrequency(stepHz * Math.round(hz / stepHz))).join(' to ');
}

export const formatCenter = (range: FrequencyRange): string => formatFrequency(centerOf(range), widthOf(range) / 10);
export const formatWidth = (range: FrequencyRange): string => formatFrequency(Number(widthOf(range).toPrecision(2)));

/** The date and time in UTC, or the time into a file that has no clock. */
export const formatMoment = (timeMs: number): string =>
  hasClock(timeMs) ? formatStamp(timeMs).slice(0, 19).replace('T', ' ') : formatDuration(timeMs / 1000);
export const timeOfDay = (timeMs: number): string => formatMoment(timeMs).slice(hasClock(timeMs) ? 11 : 0);

/** A signal that was seen never reads 0%, and one that paused never reads 100%. */
export function formatShare(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  if (share > 0.99 && share < 1) return '>99%';
  return `${(100 * share).toFixed(share < 0.1 ? 1 : 0)}%`;
}

/** Rounded down to a tenth, since neither a contract's 95% nor the whole may be reached by rounding. */
export function percent(share: number): string {
  if (share > 1e-9 && share < 0.001) return '<0.1%';
  return `${Math.floor(1000 * share + 1e-6) / 10}%`;
}

export const shareField = (share: number | null): string | null => (share === null ? null : formatShare(share));

type Occupied = { occupancy: number | null; isUpperBound: boolean };

/** For a table. An upper bound has the sign ≤, unless it is under the least that is shown. */
export function occupancyField({ occupancy, isUpperBound }: Occupied): string | null {
  const field = shareField(occupancy);
  return field && isUpperBound && !field.startsWith('<') ? `≤${field.replace('>99', '100')}` : field;
}

/** For a sentence. */
export const formatOccupancy = (figure: Occupied): string => occupancyField(figure)?.replace('≤', 'at most ') ?? '';

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Such as "a, b and c", or with `most` of 2, "a, b and 3 more". */
export const listed = (parts: string[], most = Infinity): string =>
  new Intl.ListFormat('en-GB').format(
    parts.length > most ? [...parts.slice(0, most), `${parts.length - most} more`] : parts,
  );

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

const MAX_NAMED_RANGES = 6;

/** Such as "1 MHz to 2 MHz and 5 MHz to 6 MHz". */
export function formatRanges(ranges: FrequencyRange[], before = '', format = formatRange): string {
  const apart = joinOverlapping(ranges, (first) => first);
  const names = apart.slice(0, MAX_NAMED_RANGES).map((range) => before + format(range));
  const more = apart.slice(MAX_NAMED_RANGES);
  if (more.length === 0) return listed(names);
  const rest = format({ lowHz: more[0].lowHz, highHz: more[more.length - 1].highHz });
  return listed([...names, more.length === 1 ? before + rest : `${more.length} more ranges within ${rest}`]);
}

export const fromRanges = (ranges: FrequencyRange[]): string => formatRanges(ranges, 'from ');
