// Sums, picks and groups of plain lists.
import { group } from 'd3-array';

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < values.length; at++) total += values[at];
  return total;
}

export const mean = (values: ArrayLike<number>): number => sum(values) / values.length;

type ValueOf<Item> = (item: Item, index: number) => number;

export const sumBy = <Item>(items: readonly Item[], valueOf: ValueOf<Item>): number => sum(items.map(valueOf));
export const meanBy = <Item>(items: readonly Item[], valueOf: ValueOf<Item>): number => mean(items.map(valueOf));

/** The step from each value to the next. */
export const differences = (values: readonly number[]): number[] =>
  values.slice(1).map((value, index) => value - values[index]);

/** The first item with the highest score. There must be at least one. */
export function bestOf<Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item {
  const scores = items.map((item) => scoreOf(item));
  return items[scores.reduce((best, score, index) => (score > scores[best] ? index : best), 0)];
}

/** `count` indices under `length`. Steps of an irrational share never fall in step with a train of pulses. */
export const unevenPicks = (count: number, length: number, step = Math.SQRT2): number[] =>
  Array.from({ length: count }, (_, pick) => Math.floor(((pick * step) % 1) * length));

/** The groups come in the order of their first items. */
export { group as groupBy };

/** The largest group of items with one key. Empty if there are no items. */
export const commonest = <Item>(items: readonly Item[], keyOf: (item: Item) => unknown = (item) => item): Item[] =>
  bestOf([[], ...group(items, keyOf).values()], ({ length }) => length);

/** Cuts a list before each index at which `isCut` holds. */
export function cutWhere<Item>(items: readonly Item[], isCut: (index: number) => boolean): Item[][] {
  const parts: Item[][] = [];
  items.forEach((item, index) => (index === 0 || isCut(index) ? parts.push([item]) : parts.at(-1)?.push(item)));
  return parts;
}

/** Merges each item into the one before, which may be merged already, wherever the two belong together. */
export function joinNeighbours<Item>(
  items: readonly Item[],
  belongTogether: (before: Item, next: Item) => boolean,
  merge: (before: Item, next: Item) => Item,
): Item[] {
  const joined: Item[] = [];
  for (const item of items) {
    const last = joined.length - 1;
    if (last >= 0 && belongTogether(joined[last], item)) joined[last] = merge(joined[last], item);
    else joined.push(item);
  }
  return joined;
}

/** The sum of the products of the first `count` pairs. */
export function dot(a: Float64Array, b: Float64Array, count = a.length): number {
  let total = 0;
  for (let at = 0; at < count; at++) total += a[at] * b[at];
  return total;
}
