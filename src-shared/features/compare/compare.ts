// Compares the spectra of two visits. Each frequency is compared in the pair of tunings that shows it best, or is named
// as not compared.
import { groupBy, joinNeighbours } from '../../lists';
import { displayUnit, unitOffsetDb, type Corrector, type DisplayUnit } from '../../measure/corrections';
import { leastStayS, type Tuning, type Visit } from '../../measure/visit';
import {
  byFrequency,
  centerOf,
  contains,
  flatPartOf,
  joinOverlapping,
  sharedHz,
  widthOf,
  type FrequencyRange,
} from '../../spectrum';
import { fromDb, ratioOf } from '../../units';
import { changesBetween } from './changes';
import { Side, type Pair } from './side';
import type { Comparison, SpectrumChange, UncomparedReason } from './types';

/** More observations than this count for no more. */
const ENOUGH_OBSERVATIONS = 200;
const OTHER_FRONT_END_COST = 8;
const MIN_COLUMNS = 3;
/** Corrections that differ by more move the receiver's own floor. */
const SAME_GAIN_DB = 0.5;

export interface ComparedVisit {
  visit: Visit;
  /** Puts its levels in the unit of the comparison, which is not per Hz. */
  corrector: Corrector;
}

type Tunings = Record<'now' | 'before', Tuning>;
type Choice = Tunings | UncomparedReason | null;

const unitOf = ({ corrector }: ComparedVisit, { unit }: Tuning): DisplayUnit =>
  displayUnit(corrector.settings.unit, unit);

const differInFrontEnd = ({ now, before }: Tunings): boolean =>
  now.frontEnd !== before.frontEnd && now.frontEnd !== '' && before.frontEnd !== '';

function obstacleBetween({ now, before }: Tunings, visits: ComparedVisit[]): UncomparedReason | null {
  if (unitOf(visits[0], now) !== unitOf(visits[1], before)) return 'unit';
  // Uncalibrated levels follow the receiver's gain.
  if ((now.unit === 'dBFS' || now.unit === 'dB') && differInFrontEnd({ now, before })) return 'front-end';
  if (now.gate !== before.gate) return 'gate';
  if (now.flags.includes('max-hold') !== before.flags.includes('max-hold')) return 'max-hold';
  const isAssumed = [now, before].some(({ flags }) => flags.includes('assumed-rbw'));
  if (isAssumed && ratioOf(now.rbwHz, before.rbwHz) > 1.1) return 'rbw';
  return now.observations === 0 || before.observations === 0 ? 'overload' : null;
}

function choiceAt(frequencyHz: number, compared: ComparedVisit[]): Choice {
  const visits = compared.map(({ visit }) => visit);
  const [nows, befores] = visits.map(({ tunings }) => {
    const leastS = leastStayS(tunings.map(({ seconds }) => seconds));
    // Of two that are as good, the later is taken.
    return tunings.filter((tuning) => contains(tuning, frequencyHz) && tuning.seconds >= leastS).reverse();
  });
  if (nows.length === 0 || befores.length === 0) {
    const [isInNow, isInBefore] = visits.map(({ tunings, forgotten }) =>
      [...tunings, ...forgotten].some((range) => contains(range, frequencyHz)),
    );
    if (!isInNow && !isInBefore) return null;
    if (nows.length > 0 && !isInBefore) return 'not-in-baseline';
    return befores.length > 0 && !isInNow ? 'only-in-baseline' : 'passed-through';
  }
  const gradeOf = ({ now, before }: Tunings): number =>
    Math.min(ENOUGH_OBSERVATIONS, now.observations + now.spoiled, before.observations + before.spoiled) /
    Math.max(now.stepHz, before.stepHz) /
    ratioOf(now.rbwHz, before.rbwHz) /
    (now.frontEnd === before.frontEnd ? 1 : OTHER_FRONT_END_COST);
  const pairs = nows
    .flatMap((now) => befores.map((before) => ({ now, before })))
    .sort((a, b) => gradeOf(b) - gradeOf(a));
  return pairs.find((pair) => !obstacleBetween(pair, compared)) ?? obstacleBetween(pairs[0], compared);
}

/** The stretches of frequency over which the choice stays the same. */
function choicesOf(visits: ComparedVisit[]): (FrequencyRange & { choice: Choice })[] {
  const ranges = visits.flatMap(({ visit }) => [...visit.tunings, ...visit.forgotten]);
  const edges = [...new Set(ranges.flatMap(({ lowHz, highHz }) => [lowHz, highHz]))].sort((a, b) => a - b);
  const isSame = (a: Choice, b: Choice): boolean =>
    a && b && typeof a === 'object' && typeof b === 'object' ? a.now === b.now && a.before === b.before : a === b;
  return joinNeighbours(
    edges
      .slice(1)
      .map((highHz, at) => ({ lowHz: edges[at], highHz, choice: choiceAt((edges[at] + highHz) / 2, visits) })),
    (before, next) => isSame(before.choice, next.choice),
    (before, { highHz }) => ({ ...before, highHz }),
  );
}

/** Null if the range is too narrow for a comparison. */
function pairOver(
  range: FrequencyRange,
  { now, before }: Tunings,
  visits: ComparedVisit[],
  leastRatio: number,
): Pair | null {
  const coarser = now.stepHz >= before.stepHz ? now : before;
  const columnHz = coarser.stepHz;
  const lowHz = coarser.lowHz + Math.ceil((range.lowHz - coarser.lowHz) / columnHz - 1e-6) * columnHz;
  const columns = Math.floor((range.highHz - lowHz) / columnHz + 1e-6);
  if (columns < MIN_COLUMNS) return null;
  const reach = Math.max(1, Math.round((0.7 * Math.max(now.rbwHz, before.rbwHz)) / columnHz));
  const grid = { lowHz, columnHz, columns, reach };
  const sideOf = (tuning: Tuning, visit: ComparedVisit): Side =>
    new Side(tuning, grid, (hz) => visit.corrector.gainDb(hz) + unitOffsetDb(unitOf(visit, tuning), tuning));
  return { now: sideOf(now, visits[0]), before: sideOf(before, visits[1]), grid, leastRatio };
}

/** Whether most of a range may lie on the skirt of one tuning's filter, where the other tuning has another gain. */
function isOnSkirt(range: FrequencyRange, { now, before }: Tunings): boolean {
  const apartHz = Math.max(Math.abs(now.lowHz - before.lowHz), Math.abs(now.highHz - before.highHz));
  if (apartHz <= 2 * Math.max(now.stepHz, before.stepHz)) return false;
  return [now, before].some((tuning) => sharedHz(flatPartOf(tuning, tuning.spikeHz), range) < widthOf(range) / 2);
}

/** Null unless the set-ups alone would give a range two floors. */
function whyFloorsDiffer(range: FrequencyRange, tunings: Tunings, visits: ComparedVisit[]): UncomparedReason | null {
  const [nowDb, beforeDb] = visits.map(({ corrector }) => corrector.gainDb(centerOf(range)));
  const apartDb = Math.abs(nowDb + tunings.now.rebasedDb - beforeDb - tunings.before.rebasedDb);
  if (differInFrontEnd(tunings) || apartDb > SAME_GAIN_DB) return 'front-end';
  return isOnSkirt(range, tunings) ? 'edge' : null;
}

/** Also gives the pairs of tunings that were compared. */
export function compareVisits(
  now: ComparedVisit,
  before: ComparedVisit,
  thresholdDb: number,
): Comparison & { pairs: Pair[] } {
  const { changes, uncompared, sparse }: Comparison = { changes: [], uncompared: [], sparse: [] };
  const pairs: Pair[] = [];
  const stretches = choicesOf([now, before]);
  stretches.forEach(({ choice, ...range }, index) => {
    if (!choice) return;
    const name = (reason: UncomparedReason): void => void uncompared.push({ ...range, reason });
    // Two grids of one span end a bin or so apart.
    const isSliverOf = (pair?: Choice): boolean =>
      !!pair && typeof pair === 'object' && widthOf(range) <= 1.5 * Math.max(pair.now.stepHz, pair.before.stepHz);
    if (isSliverOf(stretches[index - 1]?.choice) || isSliverOf(stretches[index + 1]?.choice)) return;
    if (typeof choice === 'string') return name(choice);
    const pair = pairOver(range, choice, [now, before], fromDb(thresholdDb));
    if (!pair) return name('too-little-data');
    const found = changesBetween(pair);
    const ofSetUp = (part: FrequencyRange): UncomparedReason | null => whyFloorsDiffer(part, choice, [now, before]);
    const floors = found.changes.filter(({ kind }) => kind === 'floor');
    // A filter's skirt changes any signal's level, but hides one only where it has taken the floor down too.
    const isOfSkirt = (change: SpectrumChange): boolean =>
      isOnSkirt(change, choice) &&
      (change.kind === 'stronger' || change.kind === 'weaker' || floors.some((floor) => sharedHz(floor, change) > 0));
    for (const change of found.changes) {
      const { kind, lowHz, highHz } = change;
      const reason = kind === 'floor' ? ofSetUp(change) : isOfSkirt(change) && 'edge';
      if (reason) uncompared.push({ lowHz, highHz, reason });
      else changes.push(change);
    }
    for (const part of found.uncompared) {
      uncompared.push({ ...part, reason: (part.reason === 'unsteady-floor' && ofSetUp(part)) || part.reason });
    }
    sparse.push(...found.sparse);
    // Whatever caused an overload is missing from the rest.
    if (choice.now.spoiled + choice.before.spoiled > 0) name('overload');
    pairs.push(pair);
  });
  const byReason = [...groupBy(uncompared, ({ reason }) => reason).values()];
  return {
    changes: changes.sort(byFrequency),
    uncompared: byReason.flatMap((ranges) => joinOverlapping(ranges, (first) => first)).sort(byFrequency),
    sparse: joinOverlapping(sparse, (first) => first),
    pairs,
  };
}
