// A direct-conversion receiver shows its DC offset as a line at its own centre, whatever is on the air.
import { mean } from '../lists';
import { contains, nearestBin, rangeAround, rangeOf, type FrequencyRange, type Spectrum } from '../spectrum';

export const ONLY_SPIKE =
  "The only signal in the channel lies at the receiver's own centre, where its spike is. If that is the carrier, tune the receiver beside it.";
export const SPIKE_DECIDES =
  "The verdict depends on the line at the receiver's own centre, which may be its spike. Tune the receiver so that its centre lies outside the test, or in the carrier's empty edge.";

/** The level that replaces the spike is the mean of this many bins on each side. */
const FLANK_BINS = 3;
/** A line of this much more than its bin would have stood out. */
const VISIBLE = 5;

/** How many bins on each side a window spreads a line over. */
export const spikeReachBins = ({ rbwHz, binHz }: Pick<Spectrum, 'rbwHz' | 'binHz'>): number =>
  Math.ceil((1.1 * rbwHz) / binHz);

/** With the line put back that was subtracted as a DC offset. It is the same object where there is none. */
export function withSubtracted(spectrum: Spectrum): Spectrum {
  const { subtracted } = spectrum;
  if (!subtracted || !contains(rangeOf(spectrum), subtracted.frequencyHz)) return spectrum;
  const power = spectrum.power.slice();
  power[nearestBin(spectrum, subtracted.frequencyHz)] += subtracted.power;
  return { ...spectrum, power };
}

/** `power` is the most that was subtracted there. */
export type BlindSpot = FrequencyRange & { power: number };

/** Where a signal that would stand out may have been subtracted. Of an analyzer's line, any part may have been one. */
export function blindSpotOf(spectrum: Spectrum): BlindSpot | null {
  const { subtracted, power, binHz } = spectrum;
  if (!subtracted || !contains(rangeOf(spectrum), subtracted.frequencyHz)) return null;
  const [bin, reach] = [nearestBin(spectrum, subtracted.frequencyHz), spikeReachBins(spectrum) + FLANK_BINS];
  const around = mean(power.subarray(Math.max(0, bin - reach), bin + reach + 1));
  return subtracted.power > VISIBLE * around
    ? { ...rangeAround(subtracted.frequencyHz, binHz), power: subtracted.power }
    : null;
}

/** For judging only, and never shown. It is the same object where no spike stands out. */
export function withoutSpike(spectrum: Spectrum): Spectrum {
  const { spikeHz, power } = spectrum;
  if (spikeHz === undefined || !contains(rangeOf(spectrum), spikeHz)) return spectrum;
  const [bin, reach] = [nearestBin(spectrum, spikeHz), spikeReachBins(spectrum)];
  const [first, end] = [Math.max(0, bin - reach), bin + reach + 1];
  const flanks = [...power.subarray(Math.max(0, first - FLANK_BINS), first), ...power.subarray(end, end + FLANK_BINS)];
  const beside = mean(flanks);
  return power[bin] > 1.5 * beside ? { ...spectrum, power: power.slice().fill(beside, first, end) } : spectrum;
}
