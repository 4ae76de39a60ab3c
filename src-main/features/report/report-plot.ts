import { NO_LEVEL } from '../../../src-shared/centi-db';
import type { Settings } from '../../../src-shared/contract/settings';
import { spoilsLevels } from '../../../src-shared/flags';
import { powerUnit, unitFamily, unitOffsetDb } from '../../../src-shared/measure/corrections';
import { piecesOf, straightened } from '../../../src-shared/measure/limits/line';
import { centerOf, contains, rangeAround, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import { toDb } from '../../../src-shared/units';
import type { ReportPlot } from '../../files/report/charts';
import type { CloseUp } from './report-data';
import { BandMeter } from '../../engine/survey/band-meter';
import { isSameSpan } from '../../engine/survey/passed-tunings';
import type { RangeSummary, Survey } from '../../engine/survey/survey';
import { levelsOf, sameRowGrid, type RowGrid } from '../../engine/survey/rows';

const WATERFALL_WIDTH = 900;
const WATERFALL_ROWS = 240;
/** A close-up shows the band's own width on each side of it, and at least this many columns. */
const MIN_SIDE_COLUMNS = 20;
/** The RBW spreads even a pure tone this wide, so the power in a narrower band would read low. */
const MIN_SUMMED_RBWS = 2;

const rangeOfSummary = ({ sum: { lowHz, stepHz }, peak }: RangeSummary): FrequencyRange => ({
  lowHz,
  highHz: lowHz + peak.length * stepHz,
});

const gridOf = ({ sum: { lowHz, stepHz }, peak, rbwHz }: RangeSummary): RowGrid => ({
  lowHz,
  stepHz,
  columns: peak.length,
  rbwHz,
});

function waterfallOf(survey: Survey, summary: RangeSummary): ReportPlot['waterfall'] {
  const {
    sum: { lowHz, stepHz },
    peak,
    rbwHz,
  } = summary;
  const { corrector } = survey;
  const rows = survey.rows.all.filter(({ grid }) => sameRowGrid(grid, gridOf(summary)));
  const width = Math.min(WATERFALL_WIDTH, peak.length);
  const height = Math.min(WATERFALL_ROWS, rows.length);
  const pixels = new Float32Array(width * height).fill(NaN);
  const offsetsDb = Float32Array.from({ length: width }, (_, x) =>
    corrector.totalDb(lowHz + ((x + 0.5) / width) * peak.length * stepHz, rbwHz),
  );
  rows.forEach((row, index) => {
    const levels = levelsOf(row);
    const rowAt = width * Math.floor((index * height) / rows.length);
    for (let column = 0; column < levels.length; column++) {
      const x = Math.floor((column * width) / levels.length);
      const level = levels[column] / 100 + offsetsDb[x];
      if (levels[column] !== NO_LEVEL && !(pixels[rowAt + x] > level)) pixels[rowAt + x] = level;
    }
  });
  return rows.length > 1 ? { width, levels: pixels, fromMs: rows[0].timeMs, toMs: rows[rows.length - 1].timeMs } : null;
}

/** The curves and limit lines of the columns from `first` up to `end`. */
function spectrumOf(survey: Survey, summary: RangeSummary, settings: Settings, first: number, end: number): ReportPlot {
  const { corrector } = survey;
  const { sum, counts, peak, rbwHz } = summary;
  const { lowHz, stepHz } = sum;
  const curveOf = (powerAt: (column: number) => number): Float32Array =>
    Float32Array.from({ length: end - first }, (_, index) => {
      const column = first + index;
      return counts[column] ? toDb(powerAt(column)) + corrector.totalDb(lowHz + (column + 0.5) * stepHz, rbwHz) : NaN;
    });
  const data = { unit: corrector.data, rbwHz };
  const lines = settings.limits.map(straightened).flatMap(({ enabled, unit, points, breaks, bandwidthHz }) => {
    // A line for the power in a bandwidth would mislead beside curves of single bins.
    if (!enabled || unit === 'dBc' || bandwidthHz || unitFamily(unit) !== unitFamily(corrector.unit)) return [];
    const offsetDb = unitOffsetDb(corrector.unit, data) - unitOffsetDb(unit, data);
    return piecesOf(
      points.map(([hz, level]) => [hz, level + offsetDb]),
      breaks,
    );
  });
  return {
    range: { lowHz: lowHz + first * stepHz, highHz: lowHz + end * stepHz },
    rbwHz,
    mean: curveOf((column) => sum.power[column] / counts[column]),
    peak: curveOf((column) => peak[column]),
    lines,
    waterfall: null,
  };
}

/** The spectrum, waterfall and limit lines of one surveyed range. */
export const plotOf = (survey: Survey, summary: RangeSummary, settings: Settings): ReportPlot => ({
  ...spectrumOf(survey, summary, settings, 0, summary.peak.length),
  waterfall: waterfallOf(survey, summary),
});

/** The spans whose rows the survey still has, but no longer their spectra. */
export function unplottedIn({ rows, ranges, leftOut }: Survey): FrequencyRange[] {
  const grids = new Map(rows.all.map(({ grid }) => [[grid.lowHz, grid.stepHz, grid.columns, grid.rbwHz].join(), grid]));
  const plotted = [...ranges.values()].map(gridOf);
  return [...grids.values()]
    .filter((grid) => !plotted.some((each) => sameRowGrid(each, grid)))
    .flatMap(({ lowHz, stepHz, columns }) => {
      const range = { lowHz, highHz: lowHz + columns * stepHz };
      return leftOut.some((span) => isSameSpan(span, { ...range, binHz: stepHz })) ? [] : range;
    });
}

/** A band's spectrum, from the finest range that holds its centre, and its power through time. */
export function closeUpOf(survey: Survey, band: FrequencyRange, settings: Settings): CloseUp {
  const summary = [...survey.ranges.values()]
    .filter((each) => contains(rangeOfSummary(each), centerOf(band)))
    .sort((a, b) => a.sum.stepHz - b.sum.stepHz)
    .at(0);
  const summed = rangeAround(centerOf(band), Math.max(widthOf(band), MIN_SUMMED_RBWS * (summary?.rbwHz ?? 0)));
  const meter = new BandMeter(summed, survey.corrector);
  const rows = survey.rows.all;
  const unit = powerUnit(survey.corrector.unit);
  const levels = Float32Array.from(rows, (row) =>
    spoilsLevels(row.flags) ? NaN : meter.levelOf(row) + unitOffsetDb(unit, { unit: row.unit, rbwHz: 1 }),
  );
  const history = { band, summed: meter.band ?? summed, timesMs: Float64Array.from(rows, (row) => row.timeMs), levels };
  if (!summary) return { ...history, plot: null, peakLevel: NaN };

  const { lowHz, stepHz } = summary.sum;
  const plotWith = (sideColumns: number): ReportPlot => {
    const first = Math.max(0, Math.floor((band.lowHz - lowHz) / stepHz - sideColumns));
    const end = Math.min(summary.peak.length, Math.ceil((band.highHz - lowHz) / stepHz + sideColumns));
    return spectrumOf(survey, summary, settings, first, end);
  };
  return {
    ...history,
    plot: plotWith(Math.max(MIN_SIDE_COLUMNS, widthOf(band) / stepHz)),
    peakLevel: plotWith(0).peak.filter(Number.isFinite).sort().at(-1) ?? NaN,
  };
}
