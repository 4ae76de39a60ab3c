// The comparison of a source with a reference, the same in the window, the report, the terminal and the library.
import { DEFAULT_SETTINGS } from '../../../src-shared/contract/settings';
import { isOtherRbw } from '../../../src-shared/features/compare/at-rbw';
import { compareVisits } from '../../../src-shared/features/compare/compare';
import { withoutMirrored } from '../../../src-shared/features/compare/mirrored';
import type { Pair } from '../../../src-shared/features/compare/side';
import type { NamedComparison } from '../../../src-shared/features/compare/types';
import { FLAGS, flagsOf, type Flag } from '../../../src-shared/flags';
import { sumBy } from '../../../src-shared/lists';
import { Corrector, isAntenna, type DisplayUnit, type LevelSettings } from '../../../src-shared/measure/corrections';
import { centerOf, widened } from '../../../src-shared/spectrum';
import { hasClock } from '../../../src-shared/timeline';
import { formatBandwidth, formatDuration, fromDb, toDb } from '../../../src-shared/units';
import { counted, formatMoment, formatRanges } from '../../../src-shared/wording';
import { instrumentName, isSimulated } from '../../recording/recording';
import type { SiteVisit } from './site-visit';

/** The comparison answers these itself, or they do not bear on it. */
const ANSWERED: Flag[] = [
  'overload',
  'invalid-data',
  'missing-bins',
  'gated',
  'averaged',
  'excerpt',
  'lost-samples',
  'looked-aside',
];
/** Columns that hold more RBWs than this dilute a carrier enough to say so. */
const DILUTING_RBWS = 2;
/** One turn of a voice radio can outlast a shorter visit. */
const BRIEF_S = 30;

export interface Compared {
  comparison: NamedComparison;
  now: SiteVisit;
  before: SiteVisit;
  pairs: Pair[];
  unit: DisplayUnit;
}

/** With `pairs`, it counts only the observations that the comparison rests on. */
export function describeVisit({ visit: { tunings, fromMs } }: SiteVisit, pairs: readonly Pair[] = []): string {
  const compared = tunings.filter((tuning) =>
    pairs.some(({ now, before }) => [now.tuning, before.tuning].includes(tuning)),
  );
  const used = compared.length > 0 ? compared : tunings;
  const seconds = sumBy(used, (tuning) => tuning.seconds);
  const observations = sumBy(used, (tuning) => tuning.observations);
  return [
    formatRanges(tunings.map((tuning) => widened(tuning, -tuning.binHz / 2))),
    counted(observations, 'observation') + (seconds > 0 ? ` in ${formatDuration(Number(seconds.toPrecision(2)))}` : ''),
    used.length < tunings.length && 'leaving out those with other settings',
    hasClock(fromMs) && Number.isFinite(fromMs) && `from ${formatMoment(fromMs)} UTC`,
  ]
    .filter(Boolean)
    .join(', ');
}

function cautionsOf({ now: { tuning: now }, before: { tuning: before }, grid }: Pair, thresholdDb: number): string[] {
  const rbwHz = Math.max(now.rbwHz, before.rbwHz);
  const rbws = grid.columnHz / Math.max(rbwHz, Math.min(now.binHz, before.binHz));
  return [
    isOtherRbw(now.rbwHz, before.rbwHz) &&
      `The RBW was ${formatBandwidth(before.rbwHz)} and is ${formatBandwidth(now.rbwHz)}. That is allowed for, but a carrier that only the finer one shows is not compared.`,
    rbws > DILUTING_RBWS &&
      `The span is compared in columns of ${formatBandwidth(grid.columnHz)}, so a carrier under about ${Math.round(toDb(2 * rbws * (fromDb(thresholdDb) - 1) + 1))} dB over the noise cannot show. Narrow the span for those.`,
    now.isTrace !== before.isTrace &&
      "A saved trace's detector and averaging are not known. A peak detector reads noise high, and an average of dB values reads it 2.5 dB low.",
    (now.observations === 1 || before.observations === 1) &&
      'A single trace cannot show what comes and goes, so a change may be traffic.',
  ].filter((caution) => caution !== false);
}

/** Only another tool's samples can have I and Q the wrong way round. */
const swappableCenters = ({ info, visit }: SiteVisit): number[] =>
  info.takes?.includes('swapIq') ? visit.tunings.map(centerOf) : [];

export function compareWith(now: SiteVisit, before: SiteVisit, thresholdDb: number): Compared {
  const levelsOf = ({ levels }: SiteVisit): LevelSettings => levels ?? now.levels ?? DEFAULT_SETTINGS;
  const givesField = (side: SiteVisit): boolean =>
    side.info.unit === 'dBµV/m' || levelsOf(side).corrections.some((table) => table.enabled && isAntenna(table));
  // An antenna table on one side alone says nothing of which antenna the other had.
  const unit = givesField(now) && givesField(before) ? 'dBµV/m' : 'dBm';
  const [later, earlier] = [now, before].map((side) => ({
    visit: side.visit,
    corrector: new Corrector({ ...levelsOf(side), unit }, side.info.unit),
  }));
  const { pairs, ...plain } = compareVisits(later, earlier, thresholdDb);
  const found = withoutMirrored(plain, pairs, [now, before].flatMap(swappableCenters));
  const differsInGain = found.changes.some(
    (change) => Math.abs(later.corrector.gainDb(centerOf(change)) - earlier.corrector.gainDb(centerOf(change))) > 0.5,
  );
  const [mine, theirs] = [now, before].map(({ info }) => info.instrument && instrumentName(info.instrument));
  const flags = flagsOf(pairs.map((pair) => pair.before.tuning)).filter((flag) => !ANSWERED.includes(flag));
  const shortestS = Math.min(...pairs.flatMap((pair) => [pair.now.tuning.seconds, pair.before.tuning.seconds]));
  const mayBeTraffic =
    shortestS > 0 && shortestS < BRIEF_S && found.changes.some(({ kind }) => kind === 'new' || kind === 'gone');
  const cautions = [
    mayBeTraffic &&
      `A visit lasted under ${BRIEF_S} s. A signal that is new or gone may be a transmitter with longer turns or pauses.`,
    isSimulated(before.info) && !isSimulated(now.info) && 'The reference is simulated. It was not measured.',
    mine && theirs && mine !== theirs && `The reference is from another receiver, ${theirs}, which has its own floor.`,
    differsInGain && 'The offset or the tables differ, and each visit is read with its own.',
    ...pairs.flatMap((pair) => cautionsOf(pair, thresholdDb)),
    ...flags.map((flag) => `In the reference: ${FLAGS[flag].warning}`),
  ].filter((caution) => typeof caution === 'string' && caution !== '') as string[];
  const comparedHz = sumBy(pairs, ({ grid }) => grid.columns * grid.columnHz);
  return {
    comparison: { name: before.info.name, ...found, thresholdDb, comparedHz, cautions: [...new Set(cautions)] },
    now,
    before,
    pairs,
    unit: later.corrector.unit,
  };
}
