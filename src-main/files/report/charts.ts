import type { MarkerReading } from '../../../src-shared/contract/frame';
import { colourAt, levelRangeOf, shadeColours, shadesOf, type LevelRange } from '../../../src-shared/map-colours';
import { interpolate, type TablePoints } from '../../../src-shared/measure/corrections';
import type { Occupancy } from '../../../src-shared/measure/occupancy';
import { isUpperBound } from '../../../src-shared/measure/occupancy/cut-bursts';
import { contains, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import { clockTicks } from '../../../src-shared/clock-ticks';
import { roundTicks } from '../../../src-shared/ticks';
import { formatStamp, hasClock } from '../../../src-shared/timeline';
import { formatBandwidth, formatDuration, formatFrequency } from '../../../src-shared/units';
import { markup, type Markup } from '../io/markup';
import { paletteImageUrl } from './png';
import { formatMoment, formatRange, timeOfDay } from '../../../src-shared/wording';

/** Equal columns across `range`, in the report's unit. */
export interface ReportPlot {
  range: FrequencyRange;
  rbwHz: number;
  mean: Float32Array;
  peak: Float32Array;
  lines: TablePoints[];
  /** Rows of levels, oldest first. */
  waterfall: { width: number; levels: Float32Array; fromMs: number; toMs: number } | null;
}

/** A band's power through time. */
export interface PowerHistory {
  /** The frequencies that were summed: wider than the band where the survey is coarser. */
  summed: FrequencyRange;
  timesMs: Float64Array;
  /** NaN where the band was not covered, or overloaded. */
  levels: Float32Array;
}

const LEFT = 50;
const TOP = 24;
const WIDTH = 900;
/** Readings this many times further apart than usual have a pause between them. */
const PAUSE_RATIO = 5;

const xOf = (range: FrequencyRange, frequencyHz: number): number =>
  LEFT + (WIDTH * (frequencyHz - range.lowHz)) / widthOf(range);

type Tick = [position: number, text: string | number];

const frequencyTicks = (range: FrequencyRange): Tick[] =>
  roundTicks(range.lowHz, range.highHz, 7).map((hz) => [xOf(range, hz), formatFrequency(hz)]);

/** Axes with a grid around `content`, which is clipped to them. */
function chart(label: string, height: number, xTicks: Tick[], yTicks: Tick[], content: Markup): Markup {
  return markup`<svg viewBox="0 0 ${LEFT + WIDTH + 50} ${height + TOP + 28}" role="img" aria-label="${label}">
<text x="${LEFT}" y="15">${label}</text>
${xTicks.map(([x, text]) => markup`<path class="grid" d="M${x} ${TOP}v${height}"/><text x="${x}" y="${TOP + height + 19}" text-anchor="middle">${text}</text>`)}
${yTicks.map(([y, text]) => markup`<path class="grid" d="M${LEFT} ${y}h${WIDTH}"/><text x="${LEFT - 6}" y="${y + 5}" text-anchor="end">${text}</text>`)}
<svg x="${LEFT}" y="${TOP}" width="${WIDTH}" height="${height}" viewBox="${LEFT} ${TOP} ${WIDTH} ${height}">${content}</svg>
<rect class="frame" x="${LEFT}" y="${TOP}" width="${WIDTH}" height="${height}"/></svg>`;
}

/** Whole tens of dB that hold some levels. */
function levelAxis(levels: Float32Array, height: number): { yOf: (level: number) => number; ticks: Tick[] } {
  const shown = levelRangeOf(levels);
  const low = 10 * Math.floor(shown.low / 10 - 0.3);
  const high = 10 * Math.ceil(shown.high / 10 + 0.3);
  const yOf = (level: number): number => Number((TOP + (height * (high - level)) / (high - low)).toFixed(1));
  return { yOf, ticks: roundTicks(low, high, Math.round(height / 32)).map((level) => [yOf(level), level]) };
}

const curvePath = (levels: Float32Array, yOf: (level: number) => number): string =>
  Array.from(levels, (level, column) => {
    const x = (LEFT + (WIDTH * (column + 0.5)) / levels.length).toFixed(1);
    return Number.isFinite(level) ? `${Number.isFinite(levels[column - 1]) ? 'L' : 'M'}${x} ${yOf(level)}` : '';
  }).join('');

const shading = (range: FrequencyRange, band: FrequencyRange, height: number): Markup =>
  markup`<rect class="channel" x="${xOf(range, band.lowHz)}" y="${TOP}" width="${Math.max(2, (WIDTH * widthOf(band)) / widthOf(range))}" height="${height}"/>`;

/** One curve, on an axis that holds all the levels in `fits`. */
export function curveChart(
  label: string,
  levels: Float32Array,
  {
    range,
    height,
    fits,
    shaded = [],
  }: { range: FrequencyRange; height: number; fits: Float32Array; shaded?: FrequencyRange[] },
): Markup {
  const sorted = fits.filter(Number.isFinite).sort();
  const { yOf, ticks } = levelAxis(Float32Array.of(sorted.at(0) ?? 0, sorted.at(-1) ?? 0), height);
  const content = markup`${shaded.map((band) => shading(range, band, height))}<path class="mean" d="${curvePath(levels, yOf)}"/>`;
  return chart(label, height, frequencyTicks(range), ticks, content);
}

interface SpectrumMarks {
  /** Shaded. */
  band: FrequencyRange | null;
  markers: MarkerReading[];
  height: number;
  /** The key to the curves, if they are not the maximum and the average. */
  key?: string;
}

export function spectrumChart(plot: ReportPlot, unit: string, { band, markers, height, key }: SpectrumMarks): Markup {
  const { range, mean, peak, rbwHz } = plot;
  const lines = plot.lines.filter((line) => line[0][0] < range.highHz && line[line.length - 1][0] > range.lowHz);
  const lineLevels = lines.flatMap((line) =>
    Array.from(mean, (_, column) => interpolate(line, range.lowHz + (widthOf(range) * column) / mean.length)),
  );
  const { yOf, ticks } = levelAxis(Float32Array.from([...mean, ...peak, ...lineLevels]), height);
  const flags = markers
    .filter(({ frequencyHz }) => contains(range, frequencyHz))
    .map(({ index, frequencyHz }) => {
      const x = xOf(range, frequencyHz);
      return markup`<path class="marker" d="M${x} ${TOP}v${height}"/><text class="name" x="${Math.min(x + 4, LEFT + WIDTH - 28)}" y="${TOP + 16 + 15 * (index % 2)}">M${index + 1}</text>`;
    });
  const content = markup`
${band && shading(range, band, height)}
<path class="peak" d="${curvePath(peak, yOf)}"/><path class="mean" d="${curvePath(mean, yOf)}"/>
${lines.map((points) => markup`<polyline class="limit" points="${points.map(([hz, level]) => `${xOf(range, hz)},${yOf(level)} `)}"/>`)}${flags}`;
  const curves = `maximum (orange), average (blue)${lines.length > 0 ? ', limit (red)' : ''}${band ? ', chosen band (shaded)' : ''}`;
  const label = `Level in ${unit}, RBW ${formatBandwidth(rbwHz)}: ${key ?? curves}`;
  return chart(label, height, frequencyTicks(range), ticks, content);
}

/** Round times of day, or round seconds into a file that has no clock. */
function timeTicks(fromMs: number, toMs: number, most: number): [timeMs: number, text: string][] {
  if (!hasClock(fromMs) || toMs - fromMs < 4000) {
    const originMs = hasClock(fromMs) ? fromMs : 0;
    return roundTicks(fromMs - originMs, toMs - originMs, most).map((ms) => [originMs + ms, formatDuration(ms / 1000)]);
  }
  const timesMs = clockTicks(fromMs, toMs, most, 'utc');
  const areDays = timesMs.length > 1 && timesMs.every((timeMs) => timeOfDay(timeMs) === '00:00:00');
  return timesMs.map((timeMs) => [timeMs, areDays ? formatStamp(timeMs).slice(5, 10) : timeOfDay(timeMs)]);
}

/** Each pixel shows the least and the most that fell in it. The line breaks where there was no valid reading. */
export function historyChart({ timesMs, levels, summed }: PowerHistory, unit: string): Markup | null {
  const [fromMs, toMs] = [timesMs[0], timesMs[timesMs.length - 1]];
  if (!(toMs > fromMs) || !levels.some(Number.isFinite)) return null;
  const height = 130;
  const { yOf, ticks } = levelAxis(levels, height);
  const xAt = (timeMs: number): number => Math.round(LEFT + (WIDTH * (timeMs - fromMs)) / (toMs - fromMs));
  const pausesMs = timesMs.map((timeMs, index) => timeMs - timesMs[Math.max(0, index - 1)]);
  const longestPauseMs = PAUSE_RATIO * pausesMs.slice().sort()[pausesMs.length >> 1];
  const strokes: { x: number; least: number; most: number; joins: boolean }[] = [];
  levels.forEach((level, index) => {
    if (!Number.isFinite(level)) return;
    const [x, last] = [xAt(timesMs[index]), strokes.at(-1)];
    const joins = Number.isFinite(levels[index - 1]) && pausesMs[index] <= longestPauseMs;
    if (last?.x !== x) strokes.push({ x, least: level, most: level, joins });
    else Object.assign(last, { least: Math.min(last.least, level), most: Math.max(last.most, level) });
  });
  const path = strokes.map(({ x, least, most, joins }) => `${joins ? 'L' : 'M'}${x} ${yOf(least)}V${yOf(most)}`);
  return chart(
    `Power in ${unit} against time, summed over ${formatRange(summed)}`,
    height,
    timeTicks(fromMs, toMs, 7).map(([timeMs, text]) => [xAt(timeMs), text]),
    ticks,
    markup`<path class="mean history" d="${path}"/>`,
  );
}

/** A colour bar with its two ends named. */
export function colourBar({ low, high }: LevelRange, unit: string, colour: (share: number) => string): Markup {
  const steps = Array.from(
    { length: 40 },
    (_, step) => markup`<rect x="${4 * step}" width="4.5" height="10" fill="${colour(step / 39)}"/>`,
  );
  return markup`<span class="scale">${low} <svg viewBox="0 0 160 10" aria-hidden="true">${steps}</svg> ${high} ${unit}</span>`;
}

interface Spectrogram {
  label: string;
  range: FrequencyRange;
  /** Row after row from the top, each `width` long. NaN is a gap. */
  levels: Float32Array;
  width: number;
  unit: string;
  /** The levels at the ends of the colour scale. */
  colours?: LevelRange;
  /** Each at a share of the way down. Rows that have labels are drawn with sharp edges. */
  ticks?: [share: number, text: string][];
}

export function spectrogramChart(spectrogram: Spectrogram): Markup {
  const { label, range, levels, width, unit, colours = levelRangeOf(levels), ticks } = spectrogram;
  const height = 200;
  const url = paletteImageUrl(shadesOf(levels, colours), width, shadeColours('inferno', [255, 255, 255]));
  const image = markup`<image class="${ticks && 'coarse'}" x="${LEFT}" y="${TOP}" width="${WIDTH}" height="${height}" preserveAspectRatio="none" href="${url}"/>`;
  const yTicks = (ticks ?? []).map(([share, text]): Tick => [TOP + height * share, text]);
  return markup`${chart(label, height, frequencyTicks(range), yTicks, image)}<p>${colourBar(colours, unit, (share) => colourAt('inferno', share))}</p>`;
}

export function waterfallChart({ range, waterfall }: ReportPlot, unit: string): Markup | null {
  if (!waterfall) return null;
  const label = `Level through time, from ${formatMoment(waterfall.fromMs)} at the top to ${formatMoment(waterfall.toMs)}`;
  return spectrogramChart({ ...waterfall, label, range, unit });
}

export function occupancyChart({ lowHz, channelHz, shares, unsure }: Occupancy): Markup {
  const height = 130;
  const barWidth = WIDTH / shares.length;
  const classOf = (index: number): string => (isUpperBound(shares[index], unsure[index]) ? 'bound' : 'bar');
  const bars = shares.map(
    (share, index) =>
      share !== 0 &&
      markup`<rect class="${share > 0 ? classOf(index) : 'withheld'}" x="${LEFT + index * barWidth}" y="${TOP + height * (1 - (share || 1))}" width="${barWidth > 8 ? 0.85 * barWidth : barWidth + 0.3}" height="${height * (share || 1)}"/>`,
  );
  const ticks = [0, 50, 100].map((percent): Tick => [TOP + height * (1 - percent / 100), `${percent}%`]);
  return chart(
    `Share of the time in which each ${formatFrequency(channelHz)} channel was in use`,
    height,
    frequencyTicks({ lowHz, highHz: lowHz + shares.length * channelHz }),
    ticks,
    markup`${bars}`,
  );
}

/** A bar for each block of a band: blue up to its `level`, and orange from there to its `top`. */
export function levelBarsChart(
  label: string,
  range: FrequencyRange,
  bars: (FrequencyRange & { level: number | null; top: number | null })[],
  { low, high }: LevelRange,
): Markup {
  const height = 150;
  const yOf = (level: number): number => TOP + (height * (high - level)) / (high - low);
  const drawn = bars.map((bar) => {
    const [x, width] = [xOf(range, bar.lowHz), (WIDTH * widthOf(bar)) / widthOf(range)];
    const upTo = (level: number | null, kind: string): Markup | false =>
      level !== null &&
      markup`<rect class="${kind}" x="${x.toFixed(1)}" y="${yOf(level).toFixed(1)}" width="${(width > 4 ? 0.85 * width : width).toFixed(1)}" height="${height}"/>`;
    return markup`${bar.top === null ? upTo(high, 'withheld') : upTo(bar.top, 'excess')}${upTo(bar.level, 'bar')}`;
  });
  const ticks = roundTicks(low, high, 5).map((level): Tick => [yOf(level), level]);
  return chart(label, height, frequencyTicks(range), ticks, markup`${drawn}`);
}

/** Shares against rising levels. The upper curve is dashed. */
export function shareChart(label: string, levels: number[], curves: [number[], number[]], mark: number | null): Markup {
  const height = 170;
  const [low, high] = [levels[0], levels[levels.length - 1]];
  const xAt = (level: number): number => Math.round(LEFT + (WIDTH * (level - low)) / (high - low));
  const yAt = (share: number): number => Number((TOP + 2 + (height - 4) * (1 - share)).toFixed(1));
  const [lower, upper] = curves.map(
    (shares) => `M${shares.map((share, at) => `${xAt(levels[at])} ${yAt(share)}`).join('L')}`,
  );
  return chart(
    label,
    height,
    roundTicks(low, high, 9).map((level) => [xAt(level), level]),
    [0, 25, 50, 75, 100].map((percent) => [yAt(percent / 100), `${percent}%`]),
    markup`<path class="peak history" stroke-dasharray="6 5" d="${upper}"/><path class="mean history" d="${lower}"/>${mark !== null && markup`<path class="limit" d="M${xAt(mark)} ${TOP}v${height}"/>`}`,
  );
}
