// Where an emitter is, from its level along a drive, from bearings, or from both.
import { contours } from 'd3-contour';
import { LocalPlane, type Place } from '../local-plane';
import { formatPosition } from '../position';
import { bearingsLogLikelihood, haveSecondCrossing, isWild, type Bearing, type PlacedBearing } from './locate/bearings';
import { describeWay, nextForBearing, nextOnDrive } from './locate/next-place';
import { mergeIntoCells, PathLossModel, strongestOf, type Sample } from './locate/path-loss';
import { withoutPlaceholders } from './locate/placeholders';
import * as map from './locate/probability-map';
import type { Point, Square, Weighted } from './locate/probability-map';
import { twoSourcesIn } from './locate/second-source';

export type { Bearing };

export interface LevelAtPlace extends Place {
  /** In any dB unit. */
  level: number;
  /** What was heard, where a log names several, such as "pci 101". Readings of several stations give no place. */
  station?: string;
}

/** A square of cells, in rows from the north, each with its likelihood relative to the best. */
interface LikelihoodMap {
  center: Place;
  sideM: number;
  cells: number[];
}

export interface Location {
  /** Null if the data cannot tell, and then `warnings` says why. `radiusM` holds 90% of the probability. */
  estimate: (Place & { radiusM: number }) | null;
  /** How many readings it rests on. */
  points: number;
  /** How many bearings it rests on. */
  bearings: number;
  /** The smallest area that holds 90% of the probability: polygons, each an outer ring and then its holes. */
  region: Place[][][];
  /** Where a reading or a bearing would shrink the region the most. There may be no road there. */
  next: (Place & { advice: string }) | null;
  /** @internal */
  likelihood: LikelihoodMap | null;
  warnings: string[];
}

export const CANNOT_PLACE = 'The emitter cannot be placed: ';
export const DEFAULT_SHADOWING_M = 40;
/**
 * Real drives break the model in ways that it cannot see, such as reflections and the antenna's pattern. So a drive's log
 * likelihood is divided by this for the region. It was fitted to real drives.
 */
export const DOUBT = 4;
/** For a drive that is as smooth as the model itself. */
const EVEN_DOUBT = 1.5;
const REGION_SHARE = 0.9;
const MIN_SAMPLES = 12;
/** How much likelier (in natural log) an emitter must be than a level that ignores place. */
const MIN_EVIDENCE = 4;
/** Levels above this may be losses. How much likelier they must be as losses than as levels, to be taken for such. */
const LOSS = { leastDb: 20, evidence: 6 };
/** A station with less than this share of a log's rows is a stray. */
const STRAY_SHARE = 0.02;
/** How many of a log's stations are placed one by one. */
const MAX_NAMED_STATIONS = 4;
/** The prior: each doubling of the distance from the strongest reading is as likely as the next, from this one on. */
const PRIOR_CORE_M = 30;
/** The searched square, in standard deviations of the track, or of the places of the bearings. */
const REACH = { drive: 14, bearings: 80 };
const MAP_CELLS_ACROSS = 48;

interface Drive {
  model: PathLossModel;
  samples: Sample[];
  strongest: Point;
  longM: number;
  isStraight: boolean;
}

/** The drive, or why it says nothing. */
function driveOf(readings: Sample[], shadowingM: number): Drive | string {
  const samples = readings.length > 0 ? mergeIntoCells(readings) : [];
  if (samples.length < MIN_SAMPLES) {
    return 'too few readings have both a position and a signal over the noise. Drive further.';
  }
  const mean = samples.reduce((sum, { level }) => sum + level, 0) / samples.length;
  if (samples.reduce((sum, { level }) => sum + (level - mean) ** 2, 0) < samples.length) {
    return 'its level does not vary along the track.';
  }
  // Each cell counts by its width, as if the whole track had been driven at one speed.
  const strongest = strongestOf(readings);
  const { longM, shortM } = map.spreadOf(
    samples.map((sample) => ({ ...sample, share: PRIOR_CORE_M + map.apartM(sample, strongest) })),
  );
  return {
    model: PathLossModel.fit(readings, shadowingM),
    samples,
    strongest,
    longM,
    isStraight: shortM < Math.max(5, 0.03 * longM),
  };
}

/** A cell with the logs of what the drive, and of what the bearings and the prior, say of it. */
type Cell = Square & { driveLog: number; otherLog: number };

class Search {
  readonly cells: Cell[];
  /** A region wider than this is open on one side, and its size then only reflects where the search ended. */
  readonly widestM: number;
  readonly #focus: Point;
  readonly #coreM: number;

  constructor(
    private readonly drive: Drive | null,
    private readonly bearings: PlacedBearing[],
    private readonly doubt: number,
  ) {
    const stands = bearings.length > 0 ? map.spreadOf(bearings) : null;
    const standsM = stands?.longM ?? 0;
    this.#focus = drive?.strongest ?? stands?.center ?? { eastM: 0, northM: 0 };
    this.#coreM = drive ? PRIOR_CORE_M : Math.max(PRIOR_CORE_M, standsM);
    const sideM = Math.max(REACH.drive * (drive?.longM ?? 0), REACH.bearings * standsM);
    this.widestM = Math.max(3 * (drive?.longM ?? 0), 10 * standsM);
    this.cells = map.explore(
      { ...this.#focus, sideM },
      (square) => this.evaluate(square),
      (cell) => this.logDensity(cell),
    );
  }

  evaluate({ eastM, northM, sideM }: Square): Cell {
    const square = { eastM, northM, sideM };
    const squareM2 = map.apartM(square, this.#focus) ** 2;
    // Far beyond the track an emitter is less likely still, since the drive was made to find it.
    const priorLog = -Math.log(squareM2 + this.#coreM ** 2) - Math.log(1 + squareM2 / this.widestM ** 2);
    return {
      ...square,
      driveLog: this.drive?.model.logLikelihoodAt(square) ?? 0,
      otherLog: priorLog + bearingsLogLikelihood(this.bearings, square),
    };
  }

  /** How much likelier (in natural log) the best place is than a level that ignores place. */
  get evidence(): number {
    return Math.max(...this.cells.map(({ driveLog }) => driveLog)) - (this.drive?.model.flatLogLikelihood ?? 0);
  }

  logDensity(cell: Cell, doubt = this.doubt): number {
    return cell.driveLog / doubt + cell.otherLog;
  }
}

/** The outline of the region's cells, and a picture of the probability around them. */
function drawRegion(
  search: Search,
  region: (Cell & Weighted)[],
  placeOf: (point: Point) => Place,
): Pick<Location, 'region' | 'likelihood'> {
  const [[west, east], [south, north]] = (['eastM', 'northM'] as const).map((axis) => [
    Math.min(...region.map((cell) => cell[axis] - cell.sideM)),
    Math.max(...region.map((cell) => cell[axis] + cell.sideM)),
  ]);
  const square = {
    eastM: (west + east) / 2,
    northM: (south + north) / 2,
    sideM: 1.2 * Math.max(east - west, north - south),
  };
  const logs = map.tilesOf(square, MAP_CELLS_ACROSS).map((tile) => search.logDensity(search.evaluate(tile)));
  const most = Math.max(...logs);
  const outline = contours()
    .size([MAP_CELLS_ACROSS, MAP_CELLS_ACROSS])
    .contour(logs, search.logDensity(region[region.length - 1]));
  const cornerOf = ([x, y]: number[]): Place =>
    placeOf({
      eastM: square.eastM + (x / MAP_CELLS_ACROSS - 0.5) * square.sideM,
      northM: square.northM - (y / MAP_CELLS_ACROSS - 0.5) * square.sideM,
    });
  return {
    region: outline.coordinates.map((polygon) => polygon.map((ring) => ring.map(cornerOf))),
    likelihood: { center: placeOf(square), sideM: square.sideM, cells: logs.map((log) => Math.exp(log - most)) },
  };
}

const unplaced = (points: number, bearings: number): Omit<Location, 'warnings'> => ({
  estimate: null,
  points,
  bearings,
  region: [],
  next: null,
  likelihood: null,
});

interface EmitterOptions {
  /** The distance over which the shadows of buildings are correlated. Default 40. */
  shadowingM?: number;
  bearings?: readonly Bearing[];
  /** @internal In place of `DOUBT`, to judge that number. */
  doubt?: number;
}

/** Whether positive levels fit much better upside down, as a path loss does, or a level that has lost its minus sign. */
function areLosses(samples: Sample[], shadowingM: number, evidence: number): boolean {
  if (!samples.every(({ level }) => level > LOSS.leastDb)) return false;
  const flipped = driveOf(
    samples.map((sample) => ({ ...sample, level: -sample.level })),
    shadowingM,
  );
  return typeof flipped !== 'string' && new Search(flipped, [], DOUBT).evidence > Math.max(0, evidence) + LOSS.evidence;
}

/** Why a drive that was searched cannot stand for one emitter. Null if it can. */
function objectionTo(
  samples: Sample[],
  search: Search,
  shadowingM: number,
  placeOf: (point: Point) => Place,
): string | null {
  if (areLosses(samples, shadowingM, search.evidence)) {
    return 'its level rises with distance from one place, as a path loss does. If it is one, or lacks its minus sign, negate it.';
  }
  const peaks = twoSourcesIn(samples, shadowingM)?.map((peak) => formatPosition(placeOf(peak)));
  if (peaks) {
    return `more than one source fits. The level peaks at ${peaks[0]}, and again at ${peaks[1]}. Locate each from a drive round its own peak.`;
  }
  return search.evidence < MIN_EVIDENCE ? 'its level does not follow distance from any one place.' : null;
}

function locateOne(readings: readonly LevelAtPlace[], options: EmitterOptions): Location {
  const { shadowingM = DEFAULT_SHADOWING_M, bearings = [], doubt = DOUBT } = options;
  const plane = new LocalPlane(readings.at(0) ?? bearings.at(0) ?? { latitude: 0, longitude: 0 });
  const placeOf = ({ eastM, northM }: Point): Place => plane.toPlace(eastM, northM);
  const placed = <Each extends Place>(each: Each): Each & Point => {
    const [eastM, northM] = plane.toMetres(each);
    return { ...each, eastM, northM };
  };
  const stands = bearings.map(placed);
  const nothing = unplaced(readings.length, bearings.length);
  const cannotTell = (why: string, more: Partial<Location> = {}): Location => ({
    ...nothing,
    ...more,
    warnings: [`${CANNOT_PLACE}${why}`],
  });

  const samples = readings.map(placed);
  let drive = driveOf(samples, shadowingM);
  let search = typeof drive === 'string' ? null : new Search(drive, stands, drive.model.isEven ? EVEN_DOUBT : doubt);
  const objection = search && objectionTo(samples, search, shadowingM, placeOf);
  if (objection) [drive, search] = [objection, null];
  const warnings =
    typeof drive === 'string' && readings.length > 0 ? [`Only the bearings were used, since ${drive}`] : [];
  if (!search) {
    if (stands.length === 0) return cannotTell(String(drive));
    if (map.spreadOf(stands).longM < PRIOR_CORE_M / 3) {
      return cannotTell('bearings must cross. Take another from well to one side.');
    }
    search = new Search(null, stands, doubt);
  }

  const found = search;
  const cells = map.weigh(found.cells, (cell) => found.logDensity(cell));
  // The doubt widens the region, but the estimate is the model's own: with the doubt it would slide to the strongest reading.
  const center = map.geometricMedian(map.weigh(found.cells, (cell) => found.logDensity(cell, 1)));
  const likeliest = cells.reduce((best, cell) => (found.logDensity(cell) > found.logDensity(best) ? cell : best));
  if (haveSecondCrossing(stands, likeliest)) {
    return cannotTell(
      'more than one source fits, since the bearings cross in two places. Remove those of the other source or reflection, or take more.',
    );
  }
  const rim = map.cellsHolding(REGION_SHARE, cells, (cell) => map.apartM(cell, center)).at(-1) ?? cells[0];
  const radiusM = Math.max(map.apartM(rim, center), rim.sideM);
  const region = map.cellsHolding(REGION_SHARE, cells, (cell) => -found.logDensity(cell));
  const [next, from, what] =
    typeof drive === 'string'
      ? [
          nextForBearing(region, stands[stands.length - 1]),
          stands[stands.length - 1],
          'Take the next bearing about $ of the last one.',
        ]
      : [
          nextOnDrive(region, drive.samples, drive.strongest),
          drive.strongest,
          'Drive next past the place $ of the strongest reading.',
        ];
  const drawn = {
    ...drawRegion(found, region, placeOf),
    next: { ...placeOf(next), advice: what.replace('$', describeWay(from, next)) },
  };

  if (typeof drive !== 'string' && drive.isStraight && stands.length === 0) {
    return cannotTell(
      'the road is straight, so it could be on either side. Drive a cross street, or take a bearing.',
      drawn,
    );
  }
  if (radiusM > found.widestM) {
    return cannotTell(
      typeof drive === 'string'
        ? 'the bearings do not cross clearly.'
        : 'it lies well outside the track. Drive towards the stronger side.',
      drawn,
    );
  }
  for (const wild of stands.filter((stand) => isWild(stand, { ...center, sideM: radiusM }))) {
    warnings.push(`The bearing of ${Math.round(wild.trueDeg)}° disagrees with the rest, and counted for little.`);
  }
  return { ...nothing, ...drawn, estimate: { ...placeOf(center), radiusM }, warnings };
}

/** The readings of each station, most first. */
function byStation(readings: readonly LevelAtPlace[]): LevelAtPlace[][] {
  const groups = new Map<string | undefined, LevelAtPlace[]>();
  for (const reading of readings) {
    if (!groups.get(reading.station)?.push(reading)) groups.set(reading.station, [reading]);
  }
  return [...groups.values()].sort((a, b) => b.length - a.length);
}

/** Says where each of the commonest stations is, and gives no place for them all. */
function locateEach(stations: LevelAtPlace[][], { shadowingM }: EmitterOptions): Location {
  const places = stations.slice(0, MAX_NAMED_STATIONS).map((own) => {
    const { estimate } = locateEmitter(own, { shadowingM });
    const place = estimate
      ? `is at ${formatPosition(estimate)}, within ${Math.ceil(estimate.radiusM)} m (90%)`
      : 'cannot be placed';
    return `By its ${own.length} readings alone, ${own[0].station ?? 'the unnamed station'} ${place}.`;
  });
  const reason = `more than one source fits, since the readings are of ${stations.length} stations or frequencies. Keep only the rows of one, or remove the column that names them if they are one emitter.`;
  return {
    ...unplaced(
      stations.reduce((sum, { length }) => sum + length, 0),
      0,
    ),
    warnings: [`${CANNOT_PLACE}${reason}`, ...places],
  };
}

/** Estimates where one steady, omnidirectional emitter is. Where more than one fits, it gives no place. */
export function locateEmitter(all: readonly LevelAtPlace[], options: EmitterOptions = {}): Location {
  const { readings, warnings } = withoutPlaceholders(all.filter(({ level }) => Number.isFinite(level)));
  const stations = byStation(readings);
  const [main = []] = stations;
  const strays = readings.length - main.length;
  const isMixed = strays > STRAY_SHARE * readings.length;
  if (strays > 0 && !isMixed) warnings.push(`Left out ${strays} readings of other stations than ${main[0].station}.`);
  const location = isMixed ? locateEach(stations, options) : locateOne(main, options);
  return { ...location, warnings: [...location.warnings, ...warnings] };
}
