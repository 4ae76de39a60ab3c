// The identity in RDS's groups. No error is corrected, since that would spend the check on which a name rests.
import type { Identity } from '../../../../../src-shared/features/names/named-signal';
import { commonest } from '../../../../../src-shared/lists';
import { crc, fieldOf, type Bits } from '../../../../dsp/coding/bits';
import { sequence } from '../../../../dsp/complex';
import { rdsCharacter } from './characters';

const BLOCK_BITS = 26;
const GROUP_BITS = 4 * BLOCK_BITS;
const POLYNOMIAL = 0x1b9;
const OFFSET_WORDS = { a: 0x0fc, b: 0x198, d: 0x1b4 };
const NAME_SEGMENTS = 4;

/** Each block is null if it failed its check. The third is never read. */
interface Group {
  start: number;
  a: number | null;
  b: number | null;
  d: number | null;
}

function groupAt(bits: Bits, start: number): Group {
  const block = (index: number, offsetWord: number): number | null => {
    const own = bits.subarray(start + index * BLOCK_BITS, start + (index + 1) * BLOCK_BITS);
    const isWhole =
      own.length === BLOCK_BITS && (crc(own.subarray(0, 16), POLYNOMIAL, 10) ^ offsetWord) === fieldOf(own, 16, 10);
    return isWhole ? fieldOf(own, 0, 16) : null;
  };
  return { start, a: block(0, OFFSET_WORDS.a), b: block(1, OFFSET_WORDS.b), d: block(3, OFFSET_WORDS.d) };
}

/**
 * Some stations change their name every second, so its four segments must come in order, or else each twice and never
 * otherwise. Of several names, the commonest counts.
 */
function nameIn(groups: Group[]): string | null {
  const segments = groups.flatMap(({ b, d }) =>
    b !== null && d !== null && b >> 12 === 0
      ? { address: b & 3, text: rdsCharacter(d >> 8) + rdsCharacter(d & 255) }
      : [],
  );
  const byAddress = sequence(NAME_SEGMENTS).map((at) =>
    segments.filter(({ address }) => address === at).map(({ text }) => text),
  );
  const isFixed = byAddress.every((texts) => texts.length >= 2 && texts.every((text) => text === texts[0]));
  const inOrder = segments
    .map((_, first) => segments.slice(first, first + NAME_SEGMENTS))
    .filter((run) => run.length === NAME_SEGMENTS && run.every(({ address }, at) => address === at))
    .map((run) => run.map(({ text }) => text).join(''));
  const name = isFixed ? byAddress.map(([text]) => text).join('') : commonest(inOrder).at(0);
  return name?.trim() || null;
}

/** Null unless one PI passes its check twice, a whole number of groups apart, with the next block passing too. */
export function readRds(bits: Bits): Pick<Identity, 'pi' | 'ps' | 'pty'> | null {
  const all = sequence(bits.length).map((start) => groupAt(bits, start));
  const anchors = commonest(
    all.filter(({ a }) => a !== null),
    ({ a, start }) => `${a} ${start % GROUP_BITS}`,
  );
  if (anchors.length < 2 || anchors.every(({ b }) => b === null)) return null;
  const [{ a: pi, start: first }] = anchors;
  // The second test keeps the groups after a slip of the clock.
  const groups = all.filter(({ a, start }) => (a === null ? (start - first) % GROUP_BITS === 0 : a === pi));
  const types = commonest(groups.flatMap(({ b }) => (b === null ? [] : (b >> 5) & 31)));
  return {
    pi: Number(pi).toString(16).toUpperCase().padStart(4, '0'),
    ps: nameIn(groups),
    pty: types.length >= 2 ? types[0] : null,
  };
}
