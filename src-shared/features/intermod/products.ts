// Where the harmonics and intermodulation products of a set of carriers fall.
import { sumBy } from '../../lists';
import type { FrequencyRange } from '../../spectrum';

export const MAX_ORDER = 7;
export const MAX_CARRIERS = 64;

export interface Carrier {
  centerHz: number;
  /** 0 for a line. */
  widthHz: number;
}

/** A multiple of one carrier, which is counted from 0. */
export interface Term {
  carrier: number;
  multiple: number;
}

/** It is as wide as its carriers' widths, each times its multiple, together. */
export interface Product extends FrequencyRange {
  order: number;
  /** Such as "2f1 - f2", where f1 is the first carrier. */
  formula: string;
  centerHz: number;
  terms: Term[];
}

export const carrierName = (carrier: number): string => `f${carrier + 1}`;

/** The multiples of one, two or three carriers that give an order. The first is positive, since -f is f. */
function multiplesOf(order: number, carriers: number): number[][] {
  if (carriers === 1) return [[order]];
  return Array.from({ length: Math.max(0, order - carriers + 1) }, (_, index) => index + 1).flatMap((first) =>
    multiplesOf(order - first, carriers - 1).flatMap((rest) => [
      [first, ...rest],
      [first, ...rest.map((multiple) => -multiple)],
    ]),
  );
}

/** Calls `visit` with each choice of `size` places under `count`, in rising order. The array is only lent. */
function eachChoice(count: number, size: number, visit: (places: number[]) => void, places: number[] = []): void {
  if (places.length === size) return visit(places);
  for (let next = (places.at(-1) ?? -1) + 1; next < count; next++) {
    places.push(next);
    eachChoice(count, size, visit, places);
    places.pop();
  }
}

function productOf(terms: Term[], centerHz: number, reachHz: number): Product {
  const formula = terms
    .toSorted((a, b) => Math.sign(b.multiple) - Math.sign(a.multiple))
    .map(
      ({ carrier, multiple }) =>
        `${multiple < 0 ? '-' : '+'} ${Math.abs(multiple) > 1 ? Math.abs(multiple) : ''}${carrierName(carrier)}`,
    )
    .join(' ')
    .slice(2);
  const order = sumBy(terms, ({ multiple }) => Math.abs(multiple));
  return { order, formula, centerHz, lowHz: Math.max(0, centerHz - reachHz), highHz: centerHz + reachHz, terms };
}

export interface ProductSearch {
  band: FrequencyRange;
  order: number;
  /** Past this many, the highest orders are only counted. */
  most: number;
  /** Places of carriers to leave out. The others keep their names. */
  without?: number[];
}

/** The products that reach into a band, by order and then by frequency. `total` counts those past `most` too. */
export function productsIn(
  carriers: readonly Carrier[],
  { band, order: highest, most, without = [] }: ProductSearch,
): { products: Product[]; total: number } {
  const used = [...carriers.keys()].filter((place) => !without.includes(place));
  const products: Product[] = [];
  let total = 0;
  for (let order = 2; order <= highest; order++) {
    for (const size of [1, 2, 3]) {
      const patterns = multiplesOf(order, size);
      eachChoice(used.length, size, (places) => {
        for (const multiples of patterns) {
          let sumHz = 0;
          let reachHz = 0;
          for (let at = 0; at < size; at++) {
            const { centerHz, widthHz } = carriers[used[places[at]]];
            sumHz += multiples[at] * centerHz;
            reachHz += (Math.abs(multiples[at]) * widthHz) / 2;
          }
          const centerHz = Math.abs(sumHz);
          if (centerHz + reachHz < band.lowHz || centerHz - reachHz > band.highHz || centerHz + reachHz === 0) continue;
          if (++total > most) continue;
          const sign = sumHz < 0 ? -1 : 1;
          const terms = places.map((place, at) => ({ carrier: used[place], multiple: sign * multiples[at] }));
          products.push(productOf(terms, centerHz, reachHz));
        }
      });
    }
  }
  return { products: products.sort((a, b) => a.order - b.order || a.centerHz - b.centerHz), total };
}
