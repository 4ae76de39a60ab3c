// A log's rows as the readings of a grid test or a heat map.
import { metresPerPixel, wayOnPlan } from '../../../src-shared/features/coverage/alignment';
import { boxAround, distance, middleOf, PLACE_M, type Spot } from '../../../src-shared/features/coverage/geometry';
import type { Survey } from '../../../src-shared/features/coverage/grid-test';
import { isMappable, type Sample } from '../../../src-shared/features/coverage/sample';
import type { Storey } from '../../../src-shared/features/coverage/storey';
import { frozenRunsIn, frozenWarnings, type LogKind } from '../../../src-shared/features/drive/frozen';
import { SILENCE_DB } from '../../../src-shared/features/hunt/placeholders';
import { median } from '../../../src-shared/measure/rank';
import type { SurveyLog } from './survey-log';

/** A threshold in dBm lies under the first, and one in dBµV or per cent over the second. No survey is mostly over the third in dBm. */
const TELLING = { dbmUnder: -30, othersOver: 20, usualDbmUnder: -10 };

const FROZEN = 'The meter had frozen. Measure there again.';
const AT_FLOOR = 'The meter stood at the lowest level that it shows, so the true one may be lower.';

function whyNoVerdict(unit: string | null, levels: number[], threshold: number): string | undefined {
  if (unit === 'dB' || unit === 'dBFS') {
    return `The log's levels are in ${unit}, which is not calibrated. Name their unit if it is.`;
  }
  const usual = median(levels);
  const isApart =
    (threshold < TELLING.dbmUnder && usual > TELLING.usualDbmUnder) ||
    (usual < TELLING.dbmUnder && threshold > TELLING.othersOver);
  if (!isApart) return undefined;
  return `The log's levels are about ${`${Math.round(usual)} ${unit ?? ''}`.trim()}, so they are not in the unit of a threshold of ${threshold}. Give the threshold in the log's unit.`;
}

/** Marks the samples of a frozen meter, and says so. */
function doubtFrozen(samples: Sample[], kind: LogKind): string[] {
  let [place, alongM]: [Spot, number] = [samples[0], 0];
  const series = mappableIn(samples).map((sample) => {
    const stepM = distance(place, sample);
    if (stepM >= PLACE_M) [place, alongM] = [sample, alongM + stepM];
    return { sample, level: sample.level, alongM };
  });
  const runs = frozenRunsIn(series, kind);
  for (const { readings, isAtFloor } of runs) {
    for (const { sample } of readings) {
      Object.assign(sample, isAtFloor ? { whyNotItsOwn: AT_FLOOR } : { doubt: FROZEN });
    }
  }
  return frozenWarnings(runs);
}

export function surveyOfLog(
  { rows, unit, doubts, hasTimes = false }: Pick<SurveyLog, 'rows' | 'unit' | 'doubts' | 'hasTimes'>,
  threshold: number,
): Survey & { warnings: string[] } {
  const samples = rows.map(([x, y, level]): Sample => ({ x, y, level, flags: [], timeMs: 0 }));
  const levels = rows.flatMap(([, , level]) => level ?? []);
  return {
    samples,
    replaced: [],
    metresPerUnit: 1,
    whyNoVerdict: whyNoVerdict(unit, levels, threshold),
    doubts,
    warnings: doubtFrozen(samples, { hasTimes, isRoute: false }),
  };
}

export const mappableIn = (samples: readonly Sample[]): (Sample & { level: number })[] =>
  samples.filter(isMappable).filter(({ level }) => level > SILENCE_DB);

export const middleOfLog = ({ rows }: Pick<SurveyLog, 'rows'>): Spot =>
  middleOf(boxAround(rows.map(([x, y]) => ({ x, y }))));

/** Logs of x and y that follow each other on one floor share their origin. North is up. */
export function alignmentFor(storey: Storey, next: SurveyLog): Storey['alignment'] {
  const { alignment, log } = storey;
  if (next.origin) return { ...alignment, isYUp: true };
  if (!log || log.isGeographic) return alignment;
  const [from, to] = [log, next].map(middleOfLog);
  const way = wayOnPlan({ x: to.x - from.x, y: to.y - from.y }, alignment, metresPerPixel(storey) ?? 1);
  return { ...alignment, middle: { x: alignment.middle.x + way.x, y: alignment.middle.y + way.y } };
}
