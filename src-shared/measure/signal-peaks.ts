// One peak for each signal in a trace. The ripple of a noise-like carrier is told from tones by its depth, and by the
// traces before: ripple moves from one to the next, and the dip between two tones stays.
import { joinNeighbours } from '../lists';
import { binFrequencyHz, type FrequencyRange, type Spectrum } from '../spectrum';
import { fromDb, toDb } from '../units';
import { chanceValleyRatio, EDGE_RATIO, findRuns, HOST_BINS, skirtRatioOf, type Run } from './detect';
import { isGhost } from './ghosts';
import { allOf, contains, extentOf, lowest, overlapOf, sizeOf, sumOf, typical, type IndexRange } from './index-range';
import { noiseFloor } from './noise-floor';
import { peakBins, strongestBin } from './peaks';

export interface SignalPeak extends FrequencyRange {
  /** Its strongest bin in the trace. */
  bin: number;
  /** To 26 dB down, or to the noise. Null if the RBW does not resolve it, or its edges are not clear yet. */
  widthHz: number | null;
  /** Whether it was missing from many of the earlier traces, as a hop or a burst is. */
  isPassing: boolean;
}

export interface SignalPeakOptions {
  count: number;
  /** The least dip between two signals, and their least height over the noise. */
  excursionDb: number;
  /** Earlier traces on the same grid, spread over the last second or so. */
  earlier: readonly Float32Array[];
  /** Whether the trace alone is too short a look for a width. */
  isGlimpse: boolean;
}

/** A tone stands this far (13 dB) over the median of this many RBWs on each side. Ripple hardly ever does. */
const TONE = { ratio: 20, flankRbws: 8 };
const DEEPEST_VALLEY_DB = 100;
/** An earlier trace shows the same signal if it has at least this share of its power. */
const SAME_SHARE = 0.25;
/** A flat top's outer quarters lie within this ratio (4 dB) of its middle. A tone's skirts fall further. */
const FLAT_RATIO = 2.5;
/** A steady signal is in this share of the earlier traces, of which there must be a few. */
const STEADY = { share: 0.75, leastTraces: 2 };
/** A short sweep catches FM at one moment of its swing, so the signal is looked for this far from where it is now. */
const SWING = { widths: 2, rbws: 3, mostRbws: 40 };
const EDGE_RBWS = 4;
const WIDTH = { leastRbws: 3, leastGlimpses: 8 };
/** The median size of the difference of two Gaussians, in their deviations. */
const MEDIAN_DIFFERENCE = 0.954;

interface Part extends IndexRange {
  top: number;
  /** The median of what it stands on. */
  noise: number;
}

const topIn = (power: Float32Array, { first, last }: IndexRange): number => strongestBin(power, first, last);

/** The mean shape of some bins over several traces, at the level of the first. It is indexed from the first bin. */
function meanShape(traces: readonly Float32Array[], bins: IndexRange): Float32Array {
  const shape = new Float32Array(sizeOf(bins));
  const whole = sumOf(bins, traces[0]);
  for (const power of traces) {
    const weight = (whole / sumOf(bins, power) || 1) / traces.length;
    const own = power.subarray(bins.first, bins.last + 1);
    for (let at = 0; at < own.length; at++) shape[at] += weight * own[at];
  }
  return shape;
}

class SignalPeakFinder {
  readonly #power: Float32Array;
  readonly #rbwBins: number;
  readonly #spread: number;
  /** In order of frequency. */
  readonly parts: Part[];

  constructor(
    private readonly spectrum: Spectrum,
    private readonly options: SignalPeakOptions,
  ) {
    const power = (this.#power = spectrum.power);
    const floor = noiseFloor(power);
    this.#rbwBins = Math.max(1, spectrum.rbwHz / spectrum.binHz);
    this.#spread = floor.spread || 0;
    const runs = findRuns(spectrum, { floor, overFloorDb: options.excursionDb });
    const parts = runs.flatMap((run) => this.#split(run)).filter(({ top }) => top >= 0);
    // In bare noise, or in a signal that fills the span, there is still a highest point.
    const top = topIn(power, allOf(power));
    if (power[top] > 0 && !parts.some((part) => contains(part, top))) {
      parts.push({ first: top, last: top, top, noise: power[top] });
    }
    this.parts = joinNeighbours(
      parts.sort((a, b) => a.first - b.first),
      (a, b) => this.#isOneSwing(a, b) || this.#isEdgeOf(a, b) || this.#isEdgeOf(b, a),
      (a, b) => ({ ...(power[a.top] >= power[b.top] ? a : b), ...extentOf([a, b]) }),
    );
  }

  describe(index: number): SignalPeak {
    const { parts, spectrum, options } = this;
    const part = parts[index];
    const { first, last, top, noise } = part;
    const swing = this.#swingBins(part);
    const reach = {
      first: Math.min(first, Math.max(first - swing, (parts[index - 1]?.last ?? -1) + 1)),
      last: Math.max(last, Math.min(last + swing, (parts[index + 1]?.first ?? this.#power.length) - 1)),
    };
    // Halfway, in dB, from the noise to the peak.
    const least = Math.sqrt(noise * this.#power[top]);
    const showing = options.earlier.filter((power) => power[topIn(power, reach)] >= least);
    const isPassing =
      options.earlier.length >= STEADY.leastTraces && showing.length < STEADY.share * options.earlier.length;
    const hasWidth = !options.isGlimpse || showing.length >= WIDTH.leastGlimpses;
    return {
      bin: top,
      lowHz: binFrequencyHz(spectrum, first - 1),
      highHz: binFrequencyHz(spectrum, last + 1),
      widthHz: hasWidth ? this.#widthHz(part, reach, showing) : null,
      isPassing,
    };
  }

  #swingBins(part: IndexRange): number {
    const bins = SWING.widths * sizeOf(part) + SWING.rbws * this.#rbwBins;
    return Math.ceil(Math.min(bins, SWING.mostRbws * this.#rbwBins));
  }

  /** Whether two narrow parts are moments of one FM signal: their tops move, and other traces fill the dip between. */
  #isOneSwing(a: Part, b: Part): boolean {
    const power = this.#power;
    const { earlier, excursionDb } = this.options;
    const gap = b.first - a.last;
    if (gap <= 0 || gap > this.#swingBins(a) + this.#swingBins(b) || sizeOf(a) + sizeOf(b) > 2 * HOST_BINS) {
      return false;
    }
    const stays = ({ top }: Part): boolean =>
      earlier.filter((other) => other[top] >= SAME_SHARE * power[top]).length >= STEADY.share * earlier.length;
    if (stays(a) && stays(b)) return false;
    const heldAt = (bin: number): number => earlier.reduce((most, other) => Math.max(most, other[bin]), power[bin]);
    const dip = lowest({ first: a.top, last: b.top }, heldAt);
    return dip * fromDb(excursionDb) > Math.min(power[a.top], power[b.top]) && dip > TONE.ratio * a.noise;
  }

  /** A deep dip of ripple may cut the last bins off a wide signal. */
  #isEdgeOf(edge: Part, wide: Part): boolean {
    const gap = 1 - overlapOf(edge, wide);
    const isNear = gap > 0 && gap <= EDGE_RBWS * this.#rbwBins;
    const isSmall = sizeOf(wide) >= HOST_BINS && sizeOf(edge) <= EDGE_RBWS * this.#rbwBins;
    return isNear && isSmall && this.#power[edge.top] < this.#power[wide.top] && !this.#isTone(edge.top);
  }

  /** Cuts a run at the valleys that are no chance. */
  #split(run: Run): Part[] {
    const power = this.#power;
    const { excursionDb, earlier } = this.options;
    const least = SAME_SHARE * sumOf(run, power);
    const traces = [power, ...earlier.filter((other) => sumOf(run, other) >= least)];
    const shape = meanShape(traces, run);
    const spread = traces.length > 1 ? this.#spread / Math.sqrt(traces.length) : this.#spreadIn(run);
    const valleyDb = Math.min(DEEPEST_VALLEY_DB, toDb(chanceValleyRatio(spread, fromDb(excursionDb))));
    const tones = peakBins(shape, excursionDb).filter((at) => this.#isTone(run.first + at));
    const tops = [...new Set([...peakBins(shape, valleyDb), ...tones])].sort((a, b) => a - b);
    const parts: Part[] = [];
    let { first } = run;
    tops.forEach((top, index) => {
      let valley = top;
      for (let at = top; at < tops[index + 1]; at++) if (shape[at] < shape[valley]) valley = at;
      const bins = { first, last: index === tops.length - 1 ? run.last : run.first + valley };
      const part = { ...bins, top: topIn(power, bins), noise: run.noise };
      // A piece of a skirt may be no higher than the noise's own peaks.
      const standsOut = contains(bins, run.top) || power[part.top] > run.noise * (1 + 4 * this.#spread) ** 3;
      if (standsOut) parts.push(...this.#withWhatStandsOn(part, run));
      first = bins.last + 1;
    });
    return parts;
  }

  /** A burst is in fewer FFTs than the noise around it, and so ripples more. */
  #spreadIn(run: Run): number {
    if (sizeOf(run) < HOST_BINS) return this.#spread;
    const step = Math.ceil(2 * this.#rbwBins);
    const differenceAt = (bin: number): number => Math.abs(Math.log(this.#power[bin + step] / this.#power[bin])) / 3;
    return Math.max(this.#spread, typical({ ...run, last: run.last - step }, differenceAt) / MEDIAN_DIFFERENCE || 0);
  }

  #isTone(bin: number): boolean {
    const power = this.#power;
    const reach = Math.ceil(TONE.flankRbws * this.#rbwBins);
    const level = power[bin] / TONE.ratio;
    let [left, right] = [0, 0];
    for (let step = 1; step <= reach; step++) {
      if (bin >= step && power[bin - step] > level) left++;
      if (bin + step < power.length && power[bin + step] > level) right++;
    }
    return 2 * Math.max(left, right) < reach;
  }

  /** A narrow signal on a wide one's flat top is a signal of its own. */
  #withWhatStandsOn(host: Part, { above }: Run): Part[] {
    const power = this.#power;
    const quarter = sizeOf(host) >> 2;
    const standing = above.filter((run) => contains(host, run.top) && sizeOf(run) < quarter);
    if (standing.length === 0) return [host];
    const [left, middle, right] = [
      { first: host.first, last: host.first + quarter },
      { first: host.first + quarter, last: host.last - quarter },
      { first: host.last - quarter, last: host.last },
    ].map((bins) => typical(bins, (bin) => power[bin]));
    if (middle > FLAT_RATIO * Math.min(left, right)) return [host];
    const bare = power.slice(host.first, host.last + 1);
    for (const { first, last } of standing) bare.fill(0, Math.max(0, first - host.first), last - host.first + 1);
    return [
      { ...host, top: host.first + topIn(bare, allOf(bare)) },
      ...standing.map(({ first, last, top, noise }) => ({ first, last, top, noise })),
    ];
  }

  #widthHz(part: Part, reach: IndexRange, showing: Float32Array[]): number | null {
    const shape = meanShape([this.#power, ...showing], reach);
    const top = topIn(shape, { first: part.first - reach.first, last: part.last - reach.first });
    const skirt = part.noise * skirtRatioOf(this.#spread / Math.sqrt(1 + showing.length));
    const edge = Math.max(shape[part.top - reach.first] / EDGE_RATIO, skirt);
    let [low, high] = [top, top];
    while (shape[low] >= edge) low--;
    while (shape[high] >= edge) high++;
    // An edge is hidden by a neighbour or the end of the span, or the walk ended in a dip of the ripple.
    const isCut = low < 0 || high >= shape.length || high - low < sizeOf(part) / 2;
    const bins = high - low - 1;
    return isCut || bins < WIDTH.leastRbws * this.#rbwBins + 1 ? null : (bins - this.#rbwBins) * this.spectrum.binHz;
  }
}

/** The strongest signals, strongest first. @param levelOf gives that order, where corrections change it */
export function findSignalPeaks(
  spectrum: Spectrum,
  options: SignalPeakOptions,
  levelOf = (bin: number): number => spectrum.power[bin],
): SignalPeak[] {
  const finder = new SignalPeakFinder(spectrum, options);
  return finder.parts
    .flatMap(({ top }, index) => (isGhost(spectrum, top) ? [] : { index, level: levelOf(top) }))
    .sort((a, b) => b.level - a.level)
    .slice(0, options.count)
    .map(({ index }) => finder.describe(index));
}
