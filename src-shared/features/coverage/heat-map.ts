// The level between the points of a survey, with how sure it is.
import { quickselect } from 'd3-array';
import { meanBy, sumBy } from '../../lists';
import { quantile } from '../../measure/rank';
import { shareOf, trackRgb, type LevelRange } from '../../map-colours';
import { clamp } from '../../units';
import { boxAround, byTile, centroidOf, distance, isInside, sidesOf, spacingOf, type Box, type Spot } from './geometry';
import { fitShadowing, Kriging, type LevelAtSpot, type Shadowing } from './kriging';

/** Square pixels in rows of rising y, over a box in metres. NaN is blank. */
export interface HeatMap extends Box {
  columns: number;
  rows: number;
  stepM: number;
  levels: Float32Array;
  /** The standard deviation of a new reading there about that level. */
  sigmasDb: Float32Array;
  /** From 0, where the readings say nothing of the place, to 1. */
  sureness: Float32Array;
}

const LEAST_PLACES = 5;
export const TOO_FEW_PLACES = `A heat map needs readings at ${LEAST_PLACES} places.`;

const PIXELS_ACROSS = 200;
/** Readings are averaged in tiles, so that standing still weighs no more than walking past. */
const TILES = { across: 100, leastSideM: 0.25 };
/** The pixels of a block share their nearest readings, and so one factorisation. */
const BLOCK = { sidePixels: 5, readings: 48 };
/** The map is blank further from any reading than the shadowing's length, held within these bounds. */
const REACH = { leastM: 5, leastSpacings: 1.5, mostSpacings: 2.5, spacingShare: 0.75 };
/** A few places that lie further from the bulk of a survey than that is long would only coarsen its map. */
const STRAYS = { outerShare: 0.1, leastBulkM: 20, mostPlaces: 2, mostShare: 0.02 };
/**
 * A survey shows how the level changes only as far as its places lie apart. Beside a dense walk, the rest of the way may
 * cross walls that the walk never did. They come at random, so their variance grows with the distance, by about that of
 * one wall in each metre.
 */
const UNSEEN = { spacings: 1.2, spacingShare: 0.9, db2PerM: 40, mostDb: 12 };
/** A fraction of a wavelength. */
const SAME_SPOT_M = 0.05;
const OPACITY = { unsure: 0.1, sure: 0.8 };

export const spotOfPixel = ({ lowX, lowY, stepM, columns }: HeatMap, pixel: number): Spot => ({
  x: lowX + ((pixel % columns) + 0.5) * stepM,
  y: lowY + (Math.floor(pixel / columns) + 0.5) * stepM,
});

/** The four whose middles are nearest. */
function pixelsAround({ lowX, lowY, stepM, columns }: HeatMap, { x, y }: Spot): number[] {
  const first = Math.floor((y - lowY) / stepM - 0.5) * columns + Math.floor((x - lowX) / stepM - 0.5);
  return [first, first + 1, first + columns, first + columns + 1];
}

function blankMap(box: Box): HeatMap {
  const stepM = Number((Math.max(...sidesOf(box)) / PIXELS_ACROSS).toPrecision(2));
  const [columns, rows] = sidesOf(box).map((sideM) => Math.ceil(sideM / stepM));
  const [levels, sigmasDb, sureness] = [NaN, NaN, 0].map((blank) => new Float32Array(columns * rows).fill(blank));
  const [highX, highY] = [box.lowX + columns * stepM, box.lowY + rows * stepM];
  return { ...box, highX, highY, columns, rows, stepM, levels, sigmasDb, sureness };
}

function* blocksOf({ columns, rows }: HeatMap): Generator<number[]> {
  const side = BLOCK.sidePixels;
  for (let top = 0; top < rows; top += side) {
    for (let left = 0; left < columns; left += side) {
      const [width, height] = [Math.min(side, columns - left), Math.min(side, rows - top)];
      yield Array.from(
        { length: width * height },
        (_, at) => (top + Math.floor(at / width)) * columns + left + (at % width),
      );
    }
  }
}

function nearestTo(spot: Spot, places: readonly LevelAtSpot[]): readonly LevelAtSpot[] {
  if (places.length <= BLOCK.readings) return places;
  const distancesM = new Float64Array(places.length);
  for (let at = 0; at < places.length; at++) distancesM[at] = distance(spot, places[at]);
  const furthestM = quickselect(distancesM.slice(), BLOCK.readings - 1)[BLOCK.readings - 1];
  return places.filter((_, at) => distancesM[at] <= furthestM);
}

/** By the spacing of the sparser readings, so that a dense walk does not blank the rooms beside it. */
function reachOf(places: readonly Spot[], lengthM: number, tileM: number): number {
  const thinned = byTile(places, REACH.leastM / 2).map(centroidOf);
  const spacingM = Math.max(tileM, spacingOf(thinned, REACH.spacingShare));
  return Math.max(REACH.leastM, clamp(lengthM, REACH.leastSpacings * spacingM, REACH.mostSpacings * spacingM));
}

function withoutStrays(readings: readonly LevelAtSpot[]): readonly LevelAtSpot[] {
  const places = byTile(readings, REACH.leastM / 2).map(centroidOf);
  if (places.length <= LEAST_PLACES) return readings;
  const corners = [STRAYS.outerShare, 1 - STRAYS.outerShare].map((share) => ({
    x: quantile(
      places.map(({ x }) => x),
      share,
    ),
    y: quantile(
      places.map(({ y }) => y),
      share,
    ),
  }));
  const near = boxAround(corners, 2 * Math.max(STRAYS.leastBulkM, ...sidesOf(boxAround(corners))));
  const strays = places.filter((place) => !isInside(near, place)).length;
  const areFew = strays <= Math.max(STRAYS.mostPlaces, STRAYS.mostShare * places.length);
  return areFew ? readings.filter((reading) => isInside(near, reading)) : readings;
}

/**
 * A place's own fading stays from one reading to the next, if the antenna stands still. Where repeats show that, the map
 * goes through their mean, and not only towards it.
 */
function pinRepeats(
  map: HeatMap,
  tiles: LevelAtSpot[][],
  places: LevelAtSpot[],
  { varianceDb2, nugget }: Shadowing,
): void {
  const repeated = [...tiles.keys()].filter(
    (at) => tiles[at].length > 1 && tiles[at].every((reading) => distance(reading, places[at]) < SAME_SPOT_M),
  );
  if (repeated.length < LEAST_PLACES) return;
  const squaresDb2 = sumBy(repeated, (at) => sumBy(tiles[at], ({ level }) => (level - places[at].level) ** 2));
  const repeatDb2 = squaresDb2 / sumBy(repeated, (at) => tiles[at].length - 1);
  for (const at of repeated) {
    const [place, meanDb2] = [places[at], repeatDb2 / tiles[at].length];
    const ownShare = Math.max(0, 1 - meanDb2 / (varianceDb2 * nugget));
    for (const pixel of pixelsAround(map, place)) {
      map.levels[pixel] += ownShare * (place.level - map.levels[pixel]);
      map.sigmasDb[pixel] = Math.sqrt(ownShare * (repeatDb2 + meanDb2) + (1 - ownShare) * map.sigmasDb[pixel] ** 2);
    }
  }
}

/** Null if the readings are of too few places. */
export function heatMapOf(all: readonly LevelAtSpot[]): HeatMap | null {
  const readings = withoutStrays(all);
  const tileM = Math.max(TILES.leastSideM, Math.max(...sidesOf(boxAround(readings))) / TILES.across);
  const tiles = byTile(readings, tileM);
  if (tiles.length < LEAST_PLACES) return null;
  const places = tiles.map((tile) => ({ ...centroidOf(tile), level: meanBy(tile, ({ level }) => level) }));
  const withinTilesDb2 =
    sumBy(tiles, (tile, at) => meanBy(tile, ({ level }) => (level - places[at].level) ** 2)) / tiles.length;
  const spacingM = Math.max(tileM, spacingOf(places));
  const model = fitShadowing(places, spacingM);
  const reachM = reachOf(places, model.lengthM, tileM);
  const seenM = UNSEEN.spacings * Math.max(tileM, spacingOf(places, UNSEEN.spacingShare));

  const map = blankMap(boxAround(places, reachM));
  for (const pixels of blocksOf(map)) {
    const spots = pixels.map((pixel) => spotOfPixel(map, pixel));
    const near = nearestTo(centroidOf(spots), places);
    let kriging: Kriging | undefined;
    for (const [at, spot] of spots.entries()) {
      const gapM = near.reduce((least, place) => Math.min(least, distance(spot, place)), Infinity);
      if (gapM > reachM) continue;
      const { level, variance } = (kriging ??= new Kriging(near, model)).predict(spot);
      const ownDb = Math.sqrt(model.varianceDb2 * (variance + model.nugget) + withinTilesDb2);
      const sigmaDb = Math.sqrt(ownDb ** 2 + clamp(UNSEEN.db2PerM * (gapM - seenM), 0, UNSEEN.mostDb ** 2));
      const nearness = Math.min(1, 2 * (1 - gapM / reachM));
      map.levels[pixels[at]] = level;
      map.sigmasDb[pixels[at]] = sigmaDb;
      map.sureness[pixels[at]] = Math.sqrt(Math.max(0, 1 - variance)) * nearness * (ownDb / sigmaDb) ** 2;
    }
  }
  pinRepeats(map, tiles, places, model);
  return map;
}

/** Red, green, blue and opacity. */
export function heatPixels({ levels, sureness }: HeatMap, range: LevelRange): Uint8ClampedArray<ArrayBuffer> {
  const shades = Array.from({ length: 256 }, (_, shade) => trackRgb(shade / 255));
  const pixels = new Uint8ClampedArray(4 * levels.length);
  levels.forEach((level, at) => {
    if (Number.isNaN(level)) return;
    pixels.set(shades[Math.round(255 * shareOf(level, range))], 4 * at);
    pixels[4 * at + 3] = 255 * (OPACITY.unsure + (OPACITY.sure - OPACITY.unsure) * sureness[at]);
  });
  return pixels;
}
