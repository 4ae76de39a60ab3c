// From a channel's samples to its frequency against time, filtered so that each symbol stands at one of four levels.
import { bestOf, sum } from '../../../../../src-shared/lists';
import { clamp } from '../../../../../src-shared/units';
import { hann } from '../../../../../src-shared/windows';
import { sequence, TURN, type Complexes } from '../../../../dsp/complex';
import { discriminator } from '../../../../dsp/tap/detectors';
import { transformOf } from '../../../../dsp/transform';
import { asSamples, channelOf } from '../../dsp/channel';
import { CHANNELS } from '../decoder';

export const SAMPLES_PER_SYMBOL = 5;
/** Decoders are promised 2 kHz. A signal much further off is a neighbour. */
export const MOST_OFFSET_HZ = 2600;

/** Frequencies here are in cycles per symbol. */
export interface Modulation {
  symbolRateHz: number;
  /** The gain of the standard's filter after the discriminator. */
  receiveGain(frequency: number): number;
  /** Whether it is also sent as π/4-DQPSK, whose amplitude varies. */
  mayBeLinear?: boolean;
}

/** In hertz from the tuning, at `SAMPLES_PER_SYMBOL`. */
export type Deviations = Float32Array;

/** The channel filters, in cycles per symbol. */
const FILTERS = {
  narrow: { flat: 0.55, stop: 1.2 },
  linear: { flat: 0.3, stop: 0.95 },
};
/**
 * For far too much deviation, as a recording has that was made from a scanner's discriminator and modulated again. Its
 * spectrum has several humps, and the highest need not be its middle, so this is not retuned.
 */
const WIDE_FILTER = { rateHz: 24_000, flatHz: 5500, stopHz: 10_000 };
const CENTERING_FFT_SIZE = 512;
const FILTER_REACH_SYMBOLS = 4;
/** The discriminator is turned down while the power is under this share of its recent mean, as it is in a click. */
const CLICK_POWER_SHARE = 0.6;

/** A root raised cosine with the roll-off of 0.2 that all three systems use. */
export const rootRaisedCosine = (frequency: number): number =>
  Math.sin((Math.PI / 2) * clamp((0.6 - frequency) / 0.2, 0, 1));

/** The gain of a mean over one symbol. */
export const symbolMeanGain = (frequency: number): number => Math.sin(Math.PI * frequency) / (Math.PI * frequency);

/** The frequency about which the spectrum is most nearly a symmetric hump. A neighbour has no image on the other side. */
function centerOf(iq: Complexes, reachHz: number): number {
  const size = CENTERING_FFT_SIZE;
  const binHz = CHANNELS.narrow.rateHz / size;
  const weights = Float32Array.from({ length: size }, (_, n) => hann(n / size));
  const power = new Float64Array(size);
  const transform = transformOf(size);
  for (let first = 0; first + 2 * size <= iq.length; first += 2 * size) {
    for (let at = 0; at < 2 * size; at++) transform.input[at] = iq[first + at] * weights[at >> 1];
    transform.run();
    for (let at = 0; at < 2 * size; at++) power[at >> 1] += transform.output[at] * transform.output[at];
  }
  const distances = sequence(Math.round(reachHz / binHz), 1);
  const mostBins = Math.floor(MOST_OFFSET_HZ / binHz);
  const symmetricPower = (bin: number): number =>
    sum(distances.map((distance) => Math.min(power.at(bin - distance)!, power.at(bin + distance)!)));
  return binHz * bestOf(sequence(2 * mostBins + 1, -mostBins), symmetricPower);
}

/** @param taps an odd count of them, `spacing` samples apart and centred on the output */
export function filtered(values: Float32Array, taps: ArrayLike<number>, spacing = 1): Float32Array {
  const weights = Float64Array.from(taps);
  const reach = (spacing * (weights.length - 1)) / 2;
  const result = new Float32Array(values.length);
  for (let n = reach; n < values.length - reach; n++) {
    let total = 0;
    for (let tap = 0, at = n - reach; tap < weights.length; tap++, at += spacing) total += weights[tap] * values[at];
    result[n] = total;
  }
  return result;
}

function receiveTaps({ receiveGain }: Modulation): number[] {
  const frequencies = sequence(100).map((step) => (step + 0.5) / 100);
  const reach = FILTER_REACH_SYMBOLS * SAMPLES_PER_SYMBOL;
  const taps = sequence(2 * reach + 1, -reach).map((n) =>
    sum(frequencies.map((frequency) => receiveGain(frequency) * Math.cos((TURN * frequency * n) / SAMPLES_PER_SYMBOL))),
  );
  const gain = sum(taps);
  return taps.map((tap) => tap / gain);
}

/** The mean frequency over each `lag` samples, from their change of phase. */
function phaseSteps(iq: Complexes, rateHz: number, lag: number, clickShare: number): Float32Array {
  const deviations = new Float32Array(iq.length / 2);
  const hzPerRadian = rateHz / lag / TURN;
  let meanPower = 0;
  for (let n = lag; n < deviations.length; n++) {
    const [now, then] = [2 * n, 2 * (n - lag)];
    const real = iq[now] * iq[then] + iq[now + 1] * iq[then + 1];
    const imaginary = iq[now + 1] * iq[then] - iq[now] * iq[then + 1];
    const power = Math.sqrt(real * real + imaginary * imaginary);
    meanPower += (power - meanPower) / (4 * SAMPLES_PER_SYMBOL);
    const trust = power < clickShare * meanPower ? power / (clickShare * meanPower) : 1;
    deviations[n] = trust * hzPerRadian * Math.atan2(imaginary, real);
  }
  return deviations;
}

/** The mean of each `count` values. */
function thinned(values: Float32Array, count: number): Float32Array {
  const means = new Float32Array(Math.floor(values.length / count));
  for (let at = 0; at < count * means.length; at++) means[Math.floor(at / count)] += values[at] / count;
  return means;
}

/** The ways to demodulate a channel, the likeliest first. Each is made only if it is asked for. */
export function* demodulations(iq: Complexes, modulation: Modulation): Generator<[Deviations, tunedHz: number]> {
  const { symbolRateHz, mayBeLinear } = modulation;
  const rateHz = SAMPLES_PER_SYMBOL * symbolRateHz;
  const channelHz = CHANNELS.narrow.rateHz;
  const samples = asSamples(iq, channelHz);
  const centerHz = centerOf(iq, 0.65 * symbolRateHz);
  const through = ({ flat, stop }: typeof FILTERS.narrow): Complexes =>
    channelOf(samples, centerHz, { rateHz, flatHz: flat * symbolRateHz, stopHz: stop * symbolRateHz });
  const taps = receiveTaps(modulation);
  const plainly = (wide: Complexes, wideHz: number): Deviations =>
    filtered(thinned(discriminator(wideHz)(wide), wideHz / rateHz), taps);
  yield [filtered(phaseSteps(through(FILTERS.narrow), rateHz, 1, CLICK_POWER_SHARE), taps), centerHz];
  if (mayBeLinear) yield [phaseSteps(through(FILTERS.linear), rateHz, SAMPLES_PER_SYMBOL, 0), centerHz];
  yield [plainly(channelOf(samples, 0, WIDE_FILTER), WIDE_FILTER.rateHz), 0];
  yield [plainly(iq, channelHz), 0];
}
