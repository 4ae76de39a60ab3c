// The differences between two tunings over one range: first of the floor, and then of each signal on it.
import { sumBy } from '../../lists';
import { allOf, overlapOf, sizeOf, stretchesWhere, sumOf, type IndexRange } from '../../measure/index-range';
import type { Batch, Tuning } from '../../measure/visit';
import { binsWithin, centerOf, contains, type FrequencyRange } from '../../spectrum';
import { fromDb, ratioOf, toDb } from '../../units';
import { Bands, type Band } from './bands';
import { floorRises, floorWith, unsteadyFloors } from './floors';
import { BandJudge, PLAIN_RATIO, type BandChange, type Outcome } from './judge-band';
import { isSure } from './scatter';
import { WIDE_COLUMNS, type Pair } from './side';
import type { Comparison } from './types';

/** Parts of one signal have changed alike, within this. */
const ALIKE_DB = 1;
/** A part with less of its neighbour's power is a skirt or a sidelobe. */
const SKIRT_SHARE = 0.1;

type Placed = BandChange & { extent: IndexRange };

const spanning = (a: IndexRange, b: IndexRange): IndexRange => ({
  first: Math.min(a.first, b.first),
  last: Math.max(a.last, b.last),
});

/** A signal's pieces, ripples and sidelobes may each have a band. Those that touch and have changed alike are one change. */
function joined(changes: Placed[]): Placed[] {
  const kept: Placed[] = [];
  const isPartOf = (part: Placed, whole: Placed): boolean =>
    part.kind === whole.kind &&
    overlapOf(part.extent, whole.extent) >= 0 &&
    (Math.abs(part.deltaDb - whole.deltaDb) < ALIKE_DB ||
      ((part.kind === 'new' || part.kind === 'gone') && part.power < SKIRT_SHARE * whole.power));
  for (const change of changes.toSorted((a, b) => b.power - a.power)) {
    const whole = kept.find((other) => isPartOf(change, other));
    if (!whole) kept.push(change);
    else {
      whole.extent = spanning(whole.extent, change.extent);
      if (change.power >= SKIRT_SHARE * whole.power) Object.assign(whole, spanning(whole, change));
    }
  }
  return kept;
}

/** How many RBWs each point of a trace stands for. A carrier then fills its point, and its power reads that much high. */
const rbwsPerPoint = ({ binHz, rbwHz }: Tuning): number => Math.max(1, binHz / rbwHz);

const rangeOn = ({ grid }: Pair, { first, last }: IndexRange): FrequencyRange => ({
  lowHz: grid.lowHz + first * grid.columnHz,
  highHz: grid.lowHz + (last + 1) * grid.columnHz,
});

function sumIn({ lowHz, stepHz }: Tuning, sums: Batch['sum'], range: FrequencyRange): number {
  const [first, last] = binsWithin({ startHz: lowHz + stepHz / 2, binHz: stepHz }, sums.length, range);
  return sumOf({ first, last }, sums);
}

/** Over all observations. */
const summedIn = (tuning: Tuning, range: FrequencyRange): number =>
  sumBy(tuning.batches, ({ sum }) => sumIn(tuning, sum, range));

/** Whether the receiver's ghosts could account for most of the power in a range. */
const mayBeGhosts = (tuning: Tuning, range: FrequencyRange): boolean =>
  tuning.ghostSum !== undefined && 2 * sumIn(tuning, tuning.ghostSum, range) > summedIn(tuning, range);

const blindSpotsIn = (range: FrequencyRange, { now, before }: Pair): FrequencyRange[] =>
  [now, before].flatMap(({ tuning }) => tuning.blindSpot ?? []).filter((spot) => contains(range, centerOf(spot)));

const holdsCenter = (range: FrequencyRange, pair: Pair): boolean =>
  blindSpotsIn(range, pair).length > 0 ||
  [pair.now, pair.before].some(({ tuning: { spikeHz } }) => spikeHz !== undefined && contains(range, spikeHz));

/** Whether the line that was subtracted from the lower visit could be most of what it lacks, as the carrier of AM is. */
function mayBeSubtracted(high: Tuning, { blindSpot }: Tuning, range: FrequencyRange, deltaDb: number): boolean {
  if (!blindSpot || !contains(range, centerOf(blindSpot))) return false;
  const power = ((summedIn(high, range) / high.observations) * high.stepHz) / high.rbwHz;
  return 2 * blindSpot.power > power * (1 - fromDb(-Math.abs(deltaDb)));
}

/** A change that the receiver or the grid could have made is withheld. */
function checked(outcome: Outcome, band: Band, pair: Pair): Outcome {
  const [now, before, range] = [pair.now.tuning, pair.before.tuning, rangeOn(pair, band)];
  // To measure for longer would not settle a ghost.
  if (outcome === 'too-seldom' && [now, before].some((tuning) => mayBeGhosts(tuning, range))) return 'ghost';
  if (outcome === null || typeof outcome === 'string') return outcome;
  const [high, low] = outcome.deltaDb > 0 ? [now, before] : [before, now];
  if (mayBeGhosts(high, range)) return 'ghost';
  if (sizeOf(band) >= WIDE_COLUMNS) {
    // A strong line's skirts make its band wide.
    const own = rangeOn(pair, outcome);
    const isCenterLine = sizeOf(outcome) < WIDE_COLUMNS && holdsCenter(own, pair);
    return isCenterLine || mayBeSubtracted(high, low, own, outcome.deltaDb) ? 'centre' : outcome;
  }
  if (holdsCenter(range, pair)) return 'centre';
  const doubt = ratioOf(rbwsPerPoint(now), rbwsPerPoint(before));
  if (doubt < 1.1) return outcome;
  const isHigherInTrace = outcome.deltaDb > 0 === rbwsPerPoint(now) > rbwsPerPoint(before);
  const isPlain = !isHigherInTrace || Math.abs(outcome.deltaDb) > toDb(doubt * pair.leastRatio);
  return isPlain && (outcome.kind === 'new' || outcome.kind === 'gone') ? outcome : 'points';
}

export function changesBetween(pair: Pair): Comparison {
  const { now, before, grid } = pair;
  const all = allOf(now.mean);
  const rangeOf = (columns: IndexRange): FrequencyRange => rangeOn(pair, columns);
  const result: Comparison = { changes: [], uncompared: [], sparse: [] };
  const isJudged = new Uint8Array(grid.columns);
  const floors = [now, before].map((high) => {
    const [low, sign] = high === now ? [before, 1] : [now, -1];
    const rises = floorRises(high, low, pair);
    for (const rise of rises) {
      isJudged.fill(1, rise.first, rise.last + 1);
      if (mayBeGhosts(high.tuning, rangeOf(rise))) result.uncompared.push({ ...rangeOf(rise), reason: 'ghost' });
      else result.changes.push({ kind: 'floor', ...rangeOf(rise), deltaDb: sign * toDb(rise.ratio), isTraffic: false });
    }
    return floorWith(rises, high, low, grid.reach);
  });
  const found: Placed[] = [];
  for (const band of new Bands(pair, floors).find()) {
    const range = rangeOf(band);
    isJudged.fill(1, band.first, band.last + 1);
    const outcome = checked(new BandJudge(band, pair).outcome(), band, pair);
    if (outcome === 'sparse') result.sparse.push(range);
    else if (typeof outcome === 'string') result.uncompared.push({ ...range, reason: outcome });
    else if (outcome) found.push({ ...outcome, extent: band });
  }
  for (const { kind, deltaDb, isTraffic, ...columns } of joined(found)) {
    result.changes.push({ kind, ...rangeOf(columns), deltaDb, isTraffic });
  }
  for (const { lowHz, highHz } of blindSpotsIn(rangeOf(all), pair)) {
    result.uncompared.push({ lowHz, highHz, reason: 'centre' });
  }
  const isOpen = (column: number): boolean => !isJudged[column] && now.mean[column] + before.mean[column] > 0;
  for (const columns of unsteadyFloors(pair, isOpen)) {
    result.uncompared.push({ ...rangeOf(columns), reason: 'unsteady-floor' });
  }
  for (const gap of stretchesWhere(all, (column) => Number.isNaN(now.mean[column] + before.mean[column]))) {
    result.uncompared.push({ ...rangeOf(gap), reason: 'gap' });
  }
  if (!isSure(Math.max(PLAIN_RATIO, pair.leastRatio), now.noiseVariance + before.noiseVariance, 0)) {
    result.uncompared.push({ ...rangeOf(all), reason: 'too-little-data' });
  }
  return result;
}
