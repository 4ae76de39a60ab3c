// A direct-conversion receiver shows its DC offset as a line at its own centre, whatever is on the air.
import { mean } from '../lists';
import { contains, nearestBin, rangeAround, rangeOf, type FrequencyRange, type Spectrum } from '../spectrum';
import { fromDb } from '../units';

export const ONLY_SPIKE =
  "The only signal in the channel lies at the receiver's own centre, where its spike is. If that is the carrier, tune the receiver beside it.";
export const SPIKE_DECIDES =
  "The verdict depends on the line at the receiver's own centre, which may be its spike. Tune the receiver so that its centre lies outside the test, or in the carrier's empty edge.";

/** A spike varies by less than this between neighbouring tunings, so a line that is this much stronger holds a carrier. */
export const SPIKE_MARGIN = fromDb(10);
/** What a verdict allows for, over the spike as it was measured beside the tuning. */
export const SPIKE_DRIFT = fromDb(3);
/** The level that replaces the spike is the mean of this many bins on each side. */
const FLANK_BINS = 3;
/** A line of this much more than its bin would have stood out. */
const VISIBLE = 5;

/** How many bins on each side a window spreads a line over. */
export const spikeReachBins = ({ rbwHz, binHz }: Pick<Spectrum, 'rbwHz' | 'binHz'>): number =>
  Math.ceil((1.1 * rbwHz) / binHz);

/** A carrier at the centre, if the spike that adds to it is in phase (-1) or in opposition (1). Null where there is none. */
function carrierAlone(spectrum: Spectrum, sign: 1 | -1): Spectrum | null {
  const { spikeHz, spikeShare, power } = spectrum;
  if (spikeHz === undefined || spikeShare === undefined || !contains(rangeOf(spectrum), spikeHz)) return null;
  const [bin, reach] = [nearestBin(spectrum, spikeHz), spikeReachBins(spectrum)];
  const gain = (1 + sign * spikeShare) ** 2;
  return { ...spectrum, power: power.map((own, at) => (Math.abs(at - bin) <= reach ? gain * own : own)) };
}

/** With the line put back that was subtracted as a DC offset, or that the spike may have cancelled. Else it is the same object. */
export function withSubtracted(spectrum: Spectrum): Spectrum {
  const { subtracted } = spectrum;
  if (!subtracted || !contains(rangeOf(spectrum), subtracted.frequencyHz)) return carrierAlone(spectrum, 1) ?? spectrum;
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
  const carrier = carrierAlone(spectrum, -1);
  if (carrier) return carrier;
  const [bin, reach] = [nearestBin(spectrum, spikeHz), spikeReachBins(spectrum)];
  const [first, end] = [Math.max(0, bin - reach), bin + reach + 1];
  const flanks = [...power.subarray(Math.max(0, first - FLANK_BINS), first), ...power.subarray(end, end + FLANK_BINS)];
  const beside = mean(flanks);
  return power[bin] > 1.5 * beside ? { ...spectrum, power: power.slice().fill(beside, first, end) } : spectrum;
}
