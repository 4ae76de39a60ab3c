// Stretches of bins or cells, and their statistics.

const MAX_SAMPLES = 255;

/** Cells from `first` to `last`, both included. */
export interface Cells {
  first: number;
  last: number;
}

export const sizeOf = ({ first, last }: Cells): number => last - first + 1;
export const middleOf = ({ first, last }: Cells): number => (first + last) / 2;
export const sharedCells = (a: Cells, b: Cells): number => Math.min(a.last, b.last) - Math.max(a.first, b.first) + 1;
export const liesIn = (part: Cells, whole: Cells): boolean => sharedCells(part, whole) > sizeOf(part) / 2;

/** Hoare's selection, which reorders the values. NaN ranks last, as in a sort. */
function selected(values: number[], share: number): number {
  const rank = Math.min(values.length - 1, Math.floor(share * values.length));
  let high = -1;
  for (const value of values) if (!Number.isNaN(value)) values[++high] = value;
  if (rank > high) return NaN;
  for (let low = 0; low < high;) {
    const pivot = values[rank];
    let up = low;
    let down = high;
    while (up <= down) {
      while (values[up] < pivot) up++;
      while (values[down] > pivot) down--;
      if (up > down) break;
      const value = values[up];
      values[up++] = values[down];
      values[down--] = value;
    }
    if (down < rank) low = up;
    if (rank < up) high = down;
  }
  return values[rank];
}

/** The value that `share` of the others lie under. */
export function quantile(values: ArrayLike<number>, share: number): number {
  return selected(Array.from(values), share);
}

export function stretchesWhere({ first, last }: Cells, holds: (cell: number) => boolean): Cells[] {
  const stretches: Cells[] = [];
  for (let cell = first; cell <= last; cell++) {
    if (!holds(cell)) continue;
    const start = cell;
    while (cell < last && holds(cell + 1)) cell++;
    stretches.push({ first: start, last: cell });
  }
  return stretches;
}

/** A quantile of evenly spaced cells. */
export function typical({ first, last }: Cells, valueAt: (cell: number) => number, share = 0.5): number {
  const values: number[] = [];
  const stride = Math.ceil((last - first + 1) / MAX_SAMPLES);
  for (let cell = first; cell <= last; cell += stride) values.push(valueAt(cell));
  return selected(values, share);
}

export function highest({ first, last }: Cells, valueAt: (cell: number) => number): number {
  let most = -Infinity;
  for (let cell = first; cell <= last; cell++) most = Math.max(most, valueAt(cell));
  return most;
}

/** The cell with the highest value. */
export function topOf({ first, last }: Cells, values: ArrayLike<number>): number {
  let top = first;
  for (let cell = first; cell <= last; cell++) if (values[cell] > values[top]) top = cell;
  return top;
}

/** Cells beyond the ends of `values`, and gaps, count as 0. */
export function sumOf({ first, last }: Cells, values: ArrayLike<number>): number {
  let sum = 0;
  for (let cell = first; cell <= last; cell++) sum += values[cell] || 0;
  return sum;
}

export type Hump = Cells & { top: number };

/** Cuts a stretch at each valley that the tops on both sides exceed by `ratioAt`. */
export function humpsOf(
  stretch: Cells,
  values: ArrayLike<number>,
  ratioAt: (valley: number, top: number) => number,
): Hump[] {
  const humps: Hump[] = [];
  let { first } = stretch;
  let top = first;
  let valley = first;
  for (let cell = first + 1; cell <= stretch.last; cell++) {
    const depth = Math.min(values[top], values[cell]) / values[valley];
    if (depth > 1 && depth > ratioAt(valley, top)) {
      humps.push({ first, last: valley, top });
      first = valley + 1;
      top = valley = cell;
    } else if (values[cell] >= values[top]) top = valley = cell;
    else if (values[cell] < values[valley]) valley = cell;
  }
  return [...humps, { first, last: stretch.last, top }];
}
