// Which bearings belong to the signal that is being located.
import { centerOf, contains, type FrequencyRange } from '../../spectrum';
import type { Bearing } from '../../timeline';
import { counted, formatCenter } from '../../wording';

/** How many other signals a warning names. */
const MAX_NAMED_SIGNALS = 4;

/** Each band holds the other's centre. So a channel may be drawn anew, but a wide one takes in no neighbour's bearings. */
export const isSameSignal = (a: FrequencyRange | undefined, b: FrequencyRange | undefined): boolean =>
  a && b ? contains(a, centerOf(b)) && contains(b, centerOf(a)) : a === b;

/**
 * The bearings of the signal in a channel, and why any others were left out. With no channel, the signal is that of the
 * latest bearing. One that has no band belongs to no channel.
 */
export function bearingsOfSignal(
  all: readonly Bearing[],
  channel: FrequencyRange | null,
): { bearings: Bearing[]; warnings: string[] } {
  const band = channel ?? all.at(-1)?.band;
  const others = all.filter((bearing) => !isSameSignal(bearing.band, band));
  const named = others.flatMap((bearing) => (bearing.band ? formatCenter(bearing.band) : []));
  const names = [...new Set(named)];
  const unnamed = others.length - named.length;
  const leftOut = (count: number): string => `Left out ${counted(count, 'bearing')}`;
  const more = names.length > MAX_NAMED_SIGNALS ? ' and more' : '';
  return {
    bearings: all.filter((bearing) => isSameSignal(bearing.band, band)),
    warnings: [
      named.length > 0 && `${leftOut(named.length)} taken at ${names.slice(0, MAX_NAMED_SIGNALS).join(', ')}${more}.`,
      unnamed > 0 &&
        `${leftOut(unnamed)} with no signal named. Under Bearings in the window, give each to this signal if it was taken on it.`,
    ].filter((warning) => typeof warning === 'string'),
  };
}
