// Groups the bins that cross a line into one run for each emission.
import type { Spectrum } from '../../spectrum';
import { fromDb } from '../../units';
import { floorAt, noiseFloor } from '../noise-floor';
import { extentOf, meanOver, type IndexRange } from '../index-range';
import { bestOf, cutWhere } from '../../lists';

/** Bins in a row, with the one that is furthest on the wrong side of the line, and by what factor. */
export interface Run extends IndexRange {
  bin: number;
  ratio: number;
}

/** Past this many, runs that lie close together are joined. Noise over a line would give one for every other bin. */
const MAX_RUNS = 500;
/** Noise that was averaged smooth still has a little ripple. */
const LEAST_OVER_NOISE = fromDb(3);
/** Between two emissions, the trace falls this far under the mean of each. */
const VALLEY_SHARE = fromDb(-13);

/** The power that the noise around each bin stays under, even in the luckiest of all bins. */
export function noiseCeiling({ power }: Spectrum): (bin: number) => number {
  const { medians, spread } = noiseFloor(power);
  const deviations = Math.sqrt(2 * Math.log(power.length)) + 1.5;
  const ratio = Math.max(LEAST_OVER_NOISE, (1 + deviations * spread) ** 3);
  return (bin) => ratio * floorAt(medians, bin, power.length);
}

/** Bins this close cannot be told apart. */
export const resolvedBins = ({ rbwHz, binHz }: Spectrum): number => Math.max(1, (2 * rbwHz) / binHz);
/** At this distance, a trace has no more than `MAX_RUNS`. */
export const coarseBins = (spectrum: Spectrum): number =>
  Math.max(resolvedBins(spectrum), spectrum.power.length / MAX_RUNS);

/** Takes bins in rising order. */
export class RunList {
  runs: Run[] = [];

  /** @param apartBins bins that lie further apart than this start a new run */
  constructor(private readonly apartBins: number) {}

  add(bin: number, ratio: number): void {
    const run = this.runs[this.runs.length - 1] as Run | undefined;
    if (!run || bin - run.last > this.apartBins) return void this.runs.push({ first: bin, last: bin, bin, ratio });
    run.last = bin;
    if (ratio <= run.ratio) return;
    run.bin = bin;
    run.ratio = ratio;
  }
}

function joinRuns(runs: Run[], belongTogether: (before: Run, after: Run) => boolean): Run[] {
  const groups = cutWhere(runs, (index) => !belongTogether(runs[index - 1], runs[index]));
  return groups.map((group) => ({ ...bestOf(group, ({ ratio }) => ratio), ...extentOf(group) }));
}

/**
 * A noise-like carrier crosses a line in many pieces. They are one emission unless a valley lies between them.
 * @param ceiling that of the noise. Null for a lower line, whose notches are all distinct.
 */
export function joinPieces(runs: Run[], spectrum: Spectrum, ceiling: ((bin: number) => number) | null): Run[] {
  const { power } = spectrum;
  const [reachBins, valleyBins] = [coarseBins(spectrum), Math.ceil(resolvedBins(spectrum))];
  const areClose = (before: Run, after: Run): boolean => after.first - before.last <= reachBins;
  const hasValley = (before: Run, after: Run): boolean => {
    const [first, end] = [before.last + 1, after.first];
    const means = [before, after].map((run) => meanOver(power, { first: run.first, end: run.last + 1 }));
    const most = VALLEY_SHARE * Math.min(...means);
    // The skirts of a strong neighbour may fill most of a valley. A short dip counts if it reaches the noise.
    for (let bin = first; bin + valleyBins <= end; bin++) {
      if (meanOver(power, { first: bin, end: bin + valleyBins }) < Math.min(most, ceiling?.(bin) ?? 0)) return true;
    }
    return !(meanOver(power, { first, end }) > most);
  };
  const whole = ceiling
    ? joinRuns(runs, (before, after) => areClose(before, after) && !hasValley(before, after))
    : runs;
  return whole.length > MAX_RUNS ? joinRuns(whole, areClose) : whole;
}
