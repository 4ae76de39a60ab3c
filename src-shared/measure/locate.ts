import { LocalPlane, type Place } from '../local-plane';
import { PathLossModel, type Sample } from './path-loss';

export interface LevelAtPlace extends Place {
  level: number;
}

/** A square of cells, in rows from the north, each with its likelihood relative to the best. */
interface LikelihoodMap {
  center: Place;
  sideM: number;
  cells: number[];
}

export interface Location {
  /** Null if the data cannot tell, and then `warnings` says why. */
  estimate: (Place & { radiusM: number }) | null;
  /** How many readings it rests on. */
  points: number;
  likelihood: LikelihoodMap | null;
  warnings: string[];
}

export const DEFAULT_SHADOWING_M = 40;
const MIN_SAMPLES = 12;
const MAX_SAMPLES = 600;
const GRID = 64;
/** How much likelier (in natural log) an emitter must be than a level that ignores place. */
const MIN_EVIDENCE = 4;

/** Readings in one small cell become one, so that a wait at a red light does not outvote the rest. */
function mergeIntoCells(samples: Sample[], cellM: number): Sample[] {
  const cells = new Map<string, Sample[]>();
  for (const sample of samples) {
    const key = `${Math.round(sample.eastM / cellM)} ${Math.round(sample.northM / cellM)}`;
    if (!cells.get(key)?.push(sample)) cells.set(key, [sample]);
  }
  if (cells.size > MAX_SAMPLES) return mergeIntoCells(samples, cellM * 1.4);
  return [...cells.values()].map((cell) => ({
    eastM: mean(cell, 'eastM'),
    northM: mean(cell, 'northM'),
    level: mean(cell, 'level'),
  }));
}

const mean = (samples: Sample[], key: keyof Sample): number =>
  samples.reduce((sum, sample) => sum + sample[key], 0) / samples.length;

function covariance(samples: Sample[], a: keyof Sample, b: keyof Sample): number {
  const meanA = mean(samples, a);
  const meanB = mean(samples, b);
  return samples.reduce((sum, sample) => sum + (sample[a] - meanA) * (sample[b] - meanB), 0) / samples.length;
}

/** The track's deviation along its long and its short axis. */
function extentM(samples: Sample[]): [long: number, short: number] {
  const ee = covariance(samples, 'eastM', 'eastM');
  const nn = covariance(samples, 'northM', 'northM');
  const en = covariance(samples, 'eastM', 'northM');
  const lean = Math.hypot((ee - nn) / 2, en);
  return [Math.sqrt((ee + nn) / 2 + lean), Math.sqrt(Math.max(0, (ee + nn) / 2 - lean))];
}

interface Square {
  eastM: number;
  northM: number;
  sideM: number;
}
type Cell = { eastM: number; northM: number; log: number };

function search(model: PathLossModel, square: Square): Cell[] {
  return Array.from({ length: GRID * GRID }, (_, index) => {
    const eastM = square.eastM + (((index % GRID) + 0.5) / GRID - 0.5) * square.sideM;
    const northM = square.northM - ((Math.floor(index / GRID) + 0.5) / GRID - 0.5) * square.sideM;
    return { eastM, northM, log: model.logLikelihoodAt(eastM, northM) };
  });
}

const bestOf = (cells: Cell[]): Cell => cells.reduce((best, cell) => (cell.log > best.log ? cell : best));

/** The square around every cell that is still in the running. */
function narrow(cells: Cell[], { sideM }: Square): Square {
  const { log } = bestOf(cells);
  const likely = cells.filter((cell) => cell.log > log - 9);
  const east = likely.map((cell) => cell.eastM);
  const north = likely.map((cell) => cell.northM);
  const west = Math.min(...east);
  const eastmost = Math.max(...east);
  const south = Math.min(...north);
  const northmost = Math.max(...north);
  const neededM = Math.max(eastmost - west, northmost - south) + (4 * sideM) / GRID;
  return { eastM: (west + eastmost) / 2, northM: (south + northmost) / 2, sideM: Math.min(sideM, neededM) };
}

type Point = Omit<Cell, 'log'>;

/** The place with the least expected error, by Weiszfeld's iteration. The likeliest cell alone can be a fluke beside the road. */
function geometricMedian(cells: Cell[], weights: number[], start: Point, cellM: number): Point {
  let at = start;
  for (let round = 0; round < 20; round++) {
    const pulls = cells.map(
      (cell, index) => weights[index] / Math.max(cellM, Math.hypot(cell.eastM - at.eastM, cell.northM - at.northM)),
    );
    const total = pulls.reduce((sum, pull) => sum + pull);
    const along = (axis: keyof Point): number =>
      cells.reduce((sum, cell, index) => sum + cell[axis] * pulls[index], 0) / total;
    at = { eastM: along('eastM'), northM: along('northM') };
  }
  return at;
}

function radiusHolding(share: number, cells: Cell[], weights: number[], center: Point): number {
  const byDistance = cells
    .map((cell, index) => ({
      apartM: Math.hypot(cell.eastM - center.eastM, cell.northM - center.northM),
      weight: weights[index],
    }))
    .sort((a, b) => a.apartM - b.apartM);
  let left = share * weights.reduce((sum, weight) => sum + weight);
  return byDistance.find(({ weight }) => (left -= weight) <= 0)?.apartM ?? Infinity;
}

/** Estimates where an emitter is from its level along a track. `radiusM` holds 90% of the probability. */
export function locateEmitter(readings: readonly LevelAtPlace[], shadowingM = DEFAULT_SHADOWING_M): Location {
  const points = readings.length;
  const cannotTell = (why: string, likelihood: LikelihoodMap | null = null): Location => ({
    estimate: null,
    points,
    likelihood,
    warnings: [`The emitter cannot be placed: ${why}`],
  });
  const plane = new LocalPlane(readings[0] ?? { latitude: 0, longitude: 0 });
  const placed = readings.map((reading) => {
    const [eastM, northM] = plane.toMetres(reading);
    return { eastM, northM, level: reading.level };
  });
  const samples = mergeIntoCells(placed, shadowingM / 4);
  if (samples.length < MIN_SAMPLES) {
    return cannotTell('too few readings have both a position and a signal over the noise. Drive further.');
  }
  if (covariance(samples, 'level', 'level') < 1) return cannotTell('its level does not vary along the track.');
  const [longM, shortM] = extentM(samples);

  const model = new PathLossModel(samples, shadowingM);
  let square = { eastM: mean(samples, 'eastM'), northM: mean(samples, 'northM'), sideM: 10 * longM };
  let cells = search(model, square);
  for (let round = 0; round < 2; round++) cells = search(model, (square = narrow(cells, square)));
  const best = bestOf(cells);
  if (best.log - model.flatLogLikelihood < MIN_EVIDENCE) {
    return cannotTell('its level does not follow distance from any one place.');
  }

  const weights = cells.map((cell) => Math.exp(cell.log - best.log));
  const likelihood = { center: plane.toPlace(square.eastM, square.northM), sideM: square.sideM, cells: weights };
  if (shortM < Math.max(5, 0.03 * longM)) {
    return cannotTell('the road is straight, so it could be on either side. Drive a cross street.', likelihood);
  }
  const { eastM, northM } = geometricMedian(cells, weights, best, square.sideM / GRID);
  const radiusM = Math.max(square.sideM / GRID, radiusHolding(0.9, cells, weights, { eastM, northM }));
  if (radiusM > 2 * longM) {
    return cannotTell('it lies well outside the track. Drive towards the stronger side.', likelihood);
  }
  return { estimate: { ...plane.toPlace(eastM, northM), radiusM }, points, likelihood, warnings: [] };
}
