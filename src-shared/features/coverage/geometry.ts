// Places on a floor: in a plan's pixels, or in metres.
import { extent, group } from 'd3-array';
import { meanBy, unevenPicks } from '../../lists';
import { quantile } from '../../measure/rank';

export interface Spot {
  x: number;
  y: number;
}

export interface Box {
  lowX: number;
  lowY: number;
  highX: number;
  highY: number;
}

/** Readings within a tile of this side are of one place. */
export const PLACE_M = 0.5;
/** The spacing of more spots than this is judged on a sample. */
const SPACING_PICKS = 300;

export const distance = (a: Spot, b: Spot): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
export const sidesOf = (box: Box): [width: number, height: number] => [box.highX - box.lowX, box.highY - box.lowY];
export const middleOf = (box: Box): Spot => ({ x: (box.lowX + box.highX) / 2, y: (box.lowY + box.highY) / 2 });
export const centroidOf = (spots: readonly Spot[]): Spot => ({
  x: meanBy(spots, ({ x }) => x),
  y: meanBy(spots, ({ y }) => y),
});

export const isInside = (box: Box, { x, y }: Spot): boolean =>
  x >= box.lowX && x <= box.highX && y >= box.lowY && y <= box.highY;

export function boxAround(spots: readonly Spot[], margin = 0): Box {
  const [lowX = 0, highX = 0] = extent(spots, ({ x }) => x);
  const [lowY = 0, highY = 0] = extent(spots, ({ y }) => y);
  return { lowX: lowX - margin, lowY: lowY - margin, highX: highX + margin, highY: highY + margin };
}

/** The middle of a box, with this share of each side. */
export function middlePartOf(box: Box, share: number): Box {
  const [cutX, cutY] = sidesOf(box).map((side) => (side * (1 - share)) / 2);
  return { lowX: box.lowX + cutX, lowY: box.lowY + cutY, highX: box.highX - cutX, highY: box.highY - cutY };
}

/** The spots of each square tile that has any. */
export const byTile = <Some extends Spot>(spots: readonly Some[], side: number): Some[][] => [
  ...group(spots, ({ x, y }) => `${Math.round(x / side)} ${Math.round(y / side)}`).values(),
];

/** The distance within which this share of the spots has a neighbour. Zero if all are at one place. */
export function spacingOf(spots: readonly Spot[], share = 0.5): number {
  const picks = spots.length > SPACING_PICKS ? unevenPicks(SPACING_PICKS, spots.length) : [...spots.keys()];
  const nearest = picks.map((at) =>
    spots.reduce((least, other) => Math.min(least, distance(spots[at], other) || Infinity), Infinity),
  );
  return nearest.some(Number.isFinite) ? quantile(nearest, share) : 0;
}
