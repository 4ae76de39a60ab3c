// The public-safety grid test of one floor.
import { difference, greatest, least } from 'd3-array';
import type { Verdict } from '../../judge/verdict';
import { groupBy, meanBy } from '../../lists';
import { counted, listed } from '../../wording';
import { byTile, distance, isInside, middleOf, middlePartOf, PLACE_M, sidesOf, type Spot } from './geometry';
import { adjoin, areasOf, boxOfIndex, indexAt, USUAL_AREAS, type Area, type Grid, type GridRules } from './grid';
import { judgeLevel, judgeWhole, standsClear, whyNotCovered } from './judge-samples';
import {
  CARRIED_ALONG,
  connectionsOf,
  isCarriedAlong,
  isMixed,
  LEAST_LEVELS,
  MIXED,
  QUESTIONS,
  showsDrop,
  type Evidence,
  type OpenQuestion,
} from './own-signal';
import { isMappable, type Sample } from './sample';

export interface Survey {
  samples: readonly Sample[];
  /** Readings that were repeated, deleted or moved, each at the place where it was taken. */
  replaced: readonly Sample[];
  /** Of x and y. Null for a plan that has no scale. */
  metresPerUnit: number | null;
  /** Why no level of it can be held against the threshold. */
  whyNoVerdict?: string;
  /** Why it cannot pass. */
  doubts: readonly string[];
  /** Of points. A log's levels are taken for the transmitter's. */
  evidence?: Evidence;
}

export interface TestedArea extends Area {
  /** The reading that counts. */
  sample: Sample | null;
  threshold: number;
  verdict: Verdict;
  /** The lowest level under the threshold that was read here, and no longer counts. */
  replacedLevel: number | null;
}

export interface GridTest {
  areas: TestedArea[];
  verdict: Verdict;
  allowedFailures: number;
  /** Whether it fails because failed areas touch. */
  hasAdjoining: boolean;
  /** Of the measured places, the share at the threshold or over it. Every area weighs the same. */
  share: number | null;
  /** The areas that pass, and in which the level fell with the transmitter off. */
  switchedAreas: TestedArea[];
  questions: OpenQuestion[];
  warnings: string[];
}

/** The 80 ft of NFPA 1221's annex. */
const ADVISED_SIDE_M = 24.4;
const MAX_NAMED_AREAS = 8;

const UNSCALED = 'The plan has no scale, so the size of the areas is unknown. Give it one.';
const UNHEARD =
  'The transmitter was heard nowhere on this floor, so it may have been off. Measure a point where it is heard, such as at the door.';
const NO_DROP =
  "The level did not fall with the transmitter switched off, so it may be another signal's. Check that it was off, and repeat that point.";
const OFF_MIDDLE = 'Its reading was not taken near its middle. Measure there.';
const MOVED = 'Its point was moved here after it was measured. Measure it again.';

const levelOf = ({ level }: Sample): number => level ?? -Infinity;

export function nameAreas(areas: readonly Area[]): string {
  const more = areas.length > MAX_NAMED_AREAS ? [`${areas.length - MAX_NAMED_AREAS} more`] : [];
  const names = [...areas.slice(0, MAX_NAMED_AREAS).map(({ name }) => name), ...more];
  return `${areas.length === 1 ? 'Area' : 'Areas'} ${listed(names)}`;
}

/** Where a reading must be taken. */
export const zoneOf = ({ box, index }: Area, rules: GridRules): Area['box'] =>
  index === null ? box : middlePartOf(box, rules.middlePercent / 100);

/** Never the best: the lowest that was taken standing, or else the median of those at the place nearest the middle. */
function countingSample(area: Area, inside: readonly Sample[], rules: GridRules, placeUnits: number): Sample | null {
  const inZone = inside.filter((sample) => isInside(zoneOf(area, rules), sample));
  const stood = area.index === null ? inZone : inZone.filter(({ stoodAt }) => stoodAt);
  // A spoilt reading gives way to a sound one. A log's row with no level is sound, and the lowest of all.
  const sound = stood.filter((sample) => isMappable({ ...sample, level: levelOf(sample) }));
  const lowest = least(sound, levelOf) ?? stood.at(0);
  const nearest = least(inZone.length > 0 ? inZone : inside, (sample) => distance(sample, middleOf(area.box)));
  if (lowest ?? !nearest) return lowest ?? null;
  const there = inside.filter((sample) => distance(sample, nearest) < placeUnits / 2);
  return there.sort((a, b) => levelOf(a) - levelOf(b))[(there.length - 1) >> 1];
}

function doubtAbout(sample: Sample, area: Area, threshold: number, rules: GridRules): string | undefined {
  const zone = zoneOf(area, rules);
  if (rules.middlePercent < 100 && !isInside(zone, sample)) return OFF_MIDDLE;
  if (sample.stoodAt && !isInside(zone, sample.stoodAt)) return MOVED;
  return sample.doubt ?? whyNotCovered(sample, threshold, rules.overNoiseDb);
}

/** Without the areas that may fail. One that is under the threshold but in doubt can use the allowance as well. */
function unforgiven(areas: readonly TestedArea[], allowed: number): TestedArea[] {
  const isUnder = ({ sample, threshold }: TestedArea): boolean => (sample?.level ?? Infinity) < threshold;
  const failed = areas.filter(({ verdict }) => verdict.passed === false);
  const inDoubt = areas.filter((area) => area.verdict.passed === null && isUnder(area));
  const worstFirst = failed.sort((a, b) => (a.verdict.marginDb ?? 0) - (b.verdict.marginDb ?? 0));
  const forgiven = [...worstFirst, ...inDoubt].slice(0, Math.min(allowed, areas.length - 1));
  return areas.filter((area) => !forgiven.includes(area));
}

/** Each cause once, with the areas that it holds for. */
function reasonsOf(areas: readonly TestedArea[]): string[] {
  const unread = areas.filter(({ sample }) => !sample);
  const doubted = areas.filter(({ sample, verdict }) => sample && verdict.reason);
  return [
    ...(unread.length > 0 ? [`${nameAreas(unread)} ${unread.length === 1 ? 'has' : 'have'} no reading.`] : []),
    ...[...groupBy(doubted, ({ verdict }) => verdict.reason)].map(([reason, some]) => `${nameAreas(some)}: ${reason}`),
  ];
}

function whyNoTest(
  { samples, metresPerUnit, evidence }: Survey,
  { overNoiseDb, threshold }: GridRules,
): string | undefined {
  if (metresPerUnit === null) return UNSCALED;
  if (!samples.some(isMappable) || samples.some((sample) => standsClear(sample, overNoiseDb))) return undefined;
  return evidence?.offPoints.some((off) => levelOf(off) >= threshold) ? NO_DROP : UNHEARD;
}

/** Whether the levels that pass are the system's, and all of one receiver. */
function provenanceOf(
  { samples, evidence }: Survey,
  areas: readonly TestedArea[],
): Pick<GridTest, 'switchedAreas' | 'questions'> & { doubts: string[] } {
  if (!evidence) return { switchedAreas: [], questions: [], doubts: [] };
  const samplesOf = (some: readonly TestedArea[]): Sample[] => [...new Set(some.flatMap(({ sample }) => sample ?? []))];
  const passed = areas.filter(({ verdict }) => verdict.passed);
  // Such a point counts as noise, so an area that passes has stood clear of it.
  const dropsIn = ({ box, sample }: TestedArea): Sample[] =>
    evidence.offPoints.filter((off) => sample && isInside(box, off.stoodAt ?? off) && showsDrop(off, sample));
  const switchedAreas = passed.filter((area) => dropsIn(area).length > 0);
  const connections = connectionsOf([...samplesOf(areas), ...switchedAreas.flatMap(dropsIn)]);
  const doubts = [
    isMixed(samplesOf(areas)) && MIXED,
    isCarriedAlong(areas.length < LEAST_LEVELS ? samples : samplesOf(passed)) && CARRIED_ALONG,
  ].filter((doubt) => doubt !== false);
  const isOpen: Record<OpenQuestion, boolean> = {
    signal: passed.length > 0 && switchedAreas.length === 0 && !evidence.isVouchedFor,
    receiver:
      !doubts.includes(MIXED) &&
      connections.length > 1 &&
      connections.some((connection) => !evidence.sameReceiver.includes(connection)),
  };
  const questions = (['signal', 'receiver'] as const).filter((question) => isOpen[question]);
  return { switchedAreas, questions, doubts: [...doubts, ...questions.map((question) => QUESTIONS[question])] };
}

export function testGrid(survey: Survey, grid: Grid, rules: GridRules): GridTest {
  const { samples, replaced, metresPerUnit } = survey;
  const placeUnits = PLACE_M / (metresPerUnit ?? 1);
  const whyNoVerdict = survey.whyNoVerdict ?? whyNoTest(survey, rules);
  const [standing, gone] = [samples, replaced].map((all) => {
    const byIndex = groupBy(all, (sample) => indexAt(grid, sample));
    return ({ box, index }: Area): Sample[] =>
      index === null ? all.filter((sample) => isInside(box, sample)) : (byIndex.get(index) ?? []);
  });

  const areas = areasOf(grid).map((area): TestedArea => {
    const threshold = (area.index === null ? rules.criticalThreshold : null) ?? rules.threshold;
    const sample = countingSample(area, standing(area), rules, placeUnits);
    const doubt = sample ? (whyNoVerdict ?? doubtAbout(sample, area, threshold, rules)) : undefined;
    const verdict = judgeLevel(sample ?? { level: null, flags: [] }, threshold, doubt);
    const lowest = least(gone(area).filter(isMappable), levelOf)?.level ?? Infinity;
    return { ...area, sample, threshold, verdict, replacedLevel: lowest < threshold ? lowest : null };
  });
  const [ordinary, critical] = [
    areas.filter(({ index }) => index !== null),
    areas.filter(({ index }) => index === null),
  ];
  const allowedFailures = rules.allowedFailures ?? Math.floor(ordinary.length / USUAL_AREAS);
  const notPassed = ordinary.filter(({ verdict }) => !verdict.passed);
  const touching = (some: TestedArea[]): TestedArea[] =>
    rules.mayAdjoin ? [] : some.filter((a) => some.some((b) => adjoin(grid, a.index ?? 0, b.index ?? 0)));
  const adjoining = touching(notPassed.filter(({ verdict }) => verdict.passed === false));
  const counting = new Set([
    ...unforgiven(ordinary, allowedFailures),
    ...unforgiven(critical, rules.allowedCriticalFailures),
    ...adjoining,
    ...touching(notPassed).filter(({ verdict }) => verdict.passed === null),
  ]);

  const sideM = Math.max(...sidesOf(boxOfIndex(grid, 0))) * (metresPerUnit ?? 0);
  const leastAreas = Math.min(USUAL_AREAS, grid.columns * grid.rows);
  const provenance = provenanceOf(survey, areas);
  const doubts = [
    ...survey.doubts,
    ordinary.length < leastAreas &&
      `The floor has only ${counted(ordinary.length, 'area')}, and needs ${leastAreas}. Add columns or rows.`,
    sideM > (rules.longestSideM ?? Infinity) &&
      `The areas are ${sideM.toFixed(1)} m long, and may be ${rules.longestSideM} m. Add columns or rows.`,
    ...provenance.doubts,
  ].filter((doubt) => doubt !== false);
  const parts = areas.filter((area) => counting.has(area));
  const verdict = judgeWhole(
    parts.map((area) => area.verdict),
    doubts,
  );
  // No answer would change a failure.
  const [questions, moot] = verdict.passed === false ? [[], Object.values(QUESTIONS)] : [provenance.questions, []];
  const reasons = whyNoVerdict ? [whyNoVerdict] : [...reasonsOf(parts), ...difference(doubts, moot)];

  const isCovered = (sample: Sample): number =>
    Number(
      isMappable(sample) &&
        sample.level >= rules.threshold &&
        !whyNotCovered(sample, rules.threshold, rules.overNoiseDb),
    );
  const measured = ordinary.map(standing).filter(({ length }) => length > 0);
  const shareIn = (inside: Sample[]): number => meanBy(byTile(inside, placeUnits), (place) => meanBy(place, isCovered));
  const untested = samples.filter(
    (sample) => !isTested(grid, sample) && isMappable(sample) && sample.level < rules.threshold,
  );
  const hidden = areas.filter(({ replacedLevel }) => replacedLevel !== null);
  const wouldWithhold = (off: Sample): boolean =>
    areas.some(
      ({ sample, threshold, verdict }) =>
        verdict.passed && sample && whyNotCovered({ ...sample, noise: levelOf(off) }, threshold, rules.overNoiseDb),
    );
  const gainsDb = [...new Set(areas.flatMap(({ sample }) => sample?.gainDb ?? []))];
  return {
    areas,
    verdict: { ...verdict, reason: verdict.reason && (reasons.join(' ') || null) },
    allowedFailures,
    hasAdjoining: adjoining.length > 0,
    share: measured.length > 0 && !whyNoVerdict ? meanBy(measured, shareIn) : null,
    switchedAreas: provenance.switchedAreas,
    questions,
    warnings: [
      gainsDb.length > 1 && `The gain changed between areas: ${listed(gainsDb.map((gainDb) => `${gainDb} dB`))}.`,
      hidden.length > 0 &&
        `${nameAreas(hidden)}: an earlier reading under the threshold was repeated, moved or deleted.`,
      (survey.evidence?.replacedOffPoints ?? []).some(wouldWithhold) &&
        'A reading with the transmitter off, in which the level had not fallen enough, was repeated or deleted.',
      untested.length > 0 && `The grid leaves out ${counted(untested.length, 'reading')} under the threshold.`,
      rules.longestSideM === null &&
        sideM > ADVISED_SIDE_M &&
        `The areas are ${sideM.toFixed(1)} m long. Some rules allow only ${ADVISED_SIDE_M} m (80 ft).`,
    ].filter((warning) => warning !== false),
  };
}

function isTested(grid: Grid, spot: Spot): boolean {
  const index = indexAt(grid, spot);
  return (index !== null && !grid.leftOut.includes(index)) || grid.critical.some((box) => isInside(box, spot));
}

/** The nearest area with no reading, from where the last reading was taken. */
export function nextArea({ areas }: GridTest): TestedArea | undefined {
  const last = greatest(
    areas.flatMap(({ sample }) => sample ?? []),
    ({ timeMs }) => timeMs,
  );
  const unread = areas.filter(({ sample }) => !sample);
  // Along the row first, so that the way winds through the floor and leaves no area behind.
  return last ? least(unread, ({ box }) => 1e3 * Math.round(box.lowY) + distance(middleOf(box), last)) : unread.at(0);
}
