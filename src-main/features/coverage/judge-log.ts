// The coverage that a log shows: a floor's grid test, or the share of a route.
import { z } from 'zod';
import { SettingError } from '../../../src-shared/errors';
import {
  boxAround,
  byTile,
  middleOf,
  PLACE_M,
  sidesOf,
  spacingOf,
  type Box,
  type Spot,
} from '../../../src-shared/features/coverage/geometry';
import {
  indexAt,
  MAX_CRITICAL_AREAS,
  USUAL_AREAS,
  USUAL_RULES,
  type Grid,
  type GridRules,
} from '../../../src-shared/features/coverage/grid';
import { testGrid, type GridTest, type Survey } from '../../../src-shared/features/coverage/grid-test';
import { heatMapOf, TOO_FEW_PLACES } from '../../../src-shared/features/coverage/heat-map';
import { judgeLevel, judgeWhole } from '../../../src-shared/features/coverage/judge-samples';
import { boxSchema, gridSideSchema, rulesSchema } from '../../../src-shared/features/coverage/storey';
import { describeShare, describeTest } from '../../../src-shared/features/coverage/wording';
import { NO_ROUTE, sharesOf } from '../../../src-shared/features/drive/by-distance';
import type { Verdict } from '../../../src-shared/judge/verdict';
import { formatDistance, LocalPlane } from '../../../src-shared/local-plane';
import { checked } from '../../../src-shared/validation';
import { percent } from '../../../src-shared/wording';
import type { CoverageResult, CoverageRules, HeatPixel } from './library';
import { mappableIn, surveyOfLog } from './log-survey';
import { pixelsOf } from './raster-csv';
import type { SurveyLog } from './survey-log';

/** The first is the default. */
const USUAL_SHAPES = [5, 4, 10, 2].map((columns) => ({ columns, rows: USUAL_AREAS / columns }));
const USUAL_ROUTE_PERCENT = 95;

const optionsSchema = rulesSchema
  .omit({ overNoiseDb: true })
  .partial()
  .required({ threshold: true })
  .extend({
    grid: z.object({ columns: gridSideSchema, rows: gridSideSchema }).optional(),
    bounds: boxSchema.optional(),
    critical: z.array(boxSchema).max(MAX_CRITICAL_AREAS).optional(),
    routePercent: z.number().gt(0).max(100).optional(),
  });

export interface JudgedLog {
  result: CoverageResult;
  verdict: Verdict;
  test: GridTest | null;
  /** The result in a sentence or two. */
  summary: string;
}

/** Between metres and the log's own coordinates, where x is the longitude. */
function axesOf({ origin }: SurveyLog): Record<'toMetres' | 'toOwn', (spot: Spot) => Spot> {
  const plane = origin && new LocalPlane(origin);
  return {
    toMetres(spot) {
      const [x, y] = plane?.toMetres({ latitude: spot.y, longitude: spot.x }) ?? [spot.x, spot.y];
      return { x, y };
    },
    toOwn({ x, y }) {
      const place = plane?.toPlace(x, y);
      return { x: place?.longitude ?? x, y: place?.latitude ?? y };
    },
  };
}

/** Twenty places, one in each area, show which grid was walked. Among more, another shape could hide an area that was missed. */
function usualGridOf(spots: readonly Spot[], outline: Box): Grid {
  const grids = USUAL_SHAPES.map((shape): Grid => ({ ...shape, outline, leftOut: [], critical: [] }));
  const places = byTile(spots, PLACE_M).map(([first]) => first);
  const wasWalked = (grid: Grid): boolean =>
    new Set(places.flatMap((place) => indexAt(grid, place) ?? [])).size === USUAL_AREAS;
  return (places.length === USUAL_AREAS ? grids.find(wasWalked) : undefined) ?? grids[0];
}

function judgeGrid(log: SurveyLog, survey: ReturnType<typeof surveyOfLog>, options: CoverageRules): JudgedLog {
  const { grid, bounds, critical = [], routePercent, ...given } = options;
  if (routePercent !== undefined) throw new SettingError('A share of the route is for a drive with no grid.');
  if (log.drive?.mapped.drive.setUp) throw new SettingError(`${log.name} is judged by its route, and takes no grid.`);
  const { toMetres, toOwn } = axesOf(log);
  const inMetres = (box: Box): Box =>
    boxAround(
      [
        { x: box.lowX, y: box.lowY },
        { x: box.highX, y: box.highY },
      ].map(toMetres),
    );
  // Each reading stands for the floor halfway to the next.
  const outline = bounds ? inMetres(bounds) : boxAround(survey.samples, spacingOf(survey.samples) / 2);
  if (sidesOf(outline).includes(0)) {
    throw new SettingError(`${log.name} is of one place, so the floor's bounds must be given.`);
  }
  const stated = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  // Without bounds, nobody could know where the middles would be.
  const rules: GridRules = { ...USUAL_RULES, ...(!bounds && { middlePercent: 100 }), ...stated };
  const doubts = [
    ...survey.doubts,
    ...(log.drive?.isOneOfSeveral ? ['The log has several channels or floors. Choose one.'] : []),
  ];
  const test = testGrid(
    { ...survey, doubts },
    { ...usualGridOf(survey.samples, outline), ...grid, critical: critical.map(inMetres) },
    rules,
  );
  const { verdict, share, allowedFailures } = test;
  const areas = test.areas.map(({ name, box, index, sample, verdict: { passed, reason } }) => ({
    name,
    ...toOwn(middleOf(box)),
    level: sample?.level ?? null,
    passed,
    reason,
    critical: index === null,
  }));
  const inferred = 'The floor is taken to end at the outermost readings. A part of it beyond them was not tested.';
  const warnings = [...log.warnings, ...survey.warnings, ...test.warnings, ...(bounds ? [] : [inferred])];
  return {
    result: { share, passed: verdict.passed, reason: verdict.reason, unit: log.unit, allowedFailures, areas, warnings },
    verdict,
    test,
    summary: `${describeTest(test, rules, log.unit ?? '')} ${share === null ? '' : describeShare(share)}`,
  };
}

function judgeRoute(
  log: SurveyLog,
  { mapped, channel }: NonNullable<SurveyLog['drive']>,
  { whyNoVerdict, doubts }: Survey,
  options: CoverageRules,
): JudgedLog {
  const { threshold, routePercent = USUAL_ROUTE_PERCENT, ...others } = options;
  if (Object.values(others).some((value) => value !== undefined)) {
    throw new SettingError('The rules of a grid test need a grid.');
  }
  const { stretches, lengthM } = mapped.route;
  const averages = mapped.averages(channel, 'level', null);
  const shares = lengthM > 0 ? sharesOf(stretches, averages, threshold, mapped.doubtOf('level')) : null;
  const wanted = routePercent / 100 - 1e-9;
  const isOpen = shares && shares.over < wanted && 1 - shares.under >= wanted;
  const open = isOpen
    ? `${percent(shares.unmeasured + shares.undecided)} of the route was not measured or could be on either side, and decides it.`
    : undefined;
  // The margin is one of shares, since the doubts of the levels are already in those.
  const verdict = judgeWhole(
    [judgeLevel({ level: shares && shares.over, flags: [] }, wanted, whyNoVerdict ?? (shares ? open : NO_ROUTE))],
    doubts,
  );
  const { channels } = mapped.drive;
  const whose = channels.length > 1 ? `${channels[channel].name}: ` : '';
  const unmeasured = shares?.unmeasured ? ` ${percent(shares.unmeasured)} was not measured.` : '';
  const share = whyNoVerdict ? null : (shares?.over ?? null);
  const { passed, reason } = verdict;
  return {
    result: {
      share,
      passed,
      reason,
      unit: log.unit,
      allowedFailures: null,
      areas: [],
      warnings: lengthM > 0 ? log.warnings : [...log.warnings, NO_ROUTE],
    },
    verdict,
    test: null,
    summary:
      share === null
        ? ''
        : `${whose}${percent(share)} of the route's ${formatDistance(lengthM)} reaches the threshold, and ${routePercent}% must.${unmeasured}`,
  };
}

export function judgeLog(log: SurveyLog, options: CoverageRules): JudgedLog {
  const rules = checked(optionsSchema, options, 'An option is not as it should be.');
  const survey = surveyOfLog(log, rules.threshold);
  return log.drive && !rules.grid ? judgeRoute(log, log.drive, survey, rules) : judgeGrid(log, survey, rules);
}

/** In the log's own coordinates. */
export function heatPixelsOf(log: SurveyLog): HeatPixel[] {
  const map = heatMapOf(mappableIn(surveyOfLog(log, 0).samples));
  if (!map) throw new SettingError(TOO_FEW_PLACES);
  const { toOwn } = axesOf(log);
  return pixelsOf(map).map((pixel) => ({ ...pixel, ...toOwn(pixel) }));
}
