// What a channel's envelope says: when it is on, whether it is steady, and whether it has a carrier.
import { mean, sum } from '../../../../src-shared/lists';
import { quantile } from '../../../../src-shared/measure/rank';
import { correlate, meanPower, sequence, smooth, spin, TURN, type Complexes } from '../../../dsp/complex';
import { longestOn } from '../../../dsp/keying';
import { LineSpectrum } from '../../../dsp/lines';
import { asSamples, channelOf, type ChannelShape } from './channel';

const KEYING_STEP_S = 0.01;
/** A transmitter counts as on down to this share of its loud moments, which lets it fade. */
const LEAST_ON_SHARE = 1 / 50;
/** A carrier's phase and its level are followed over these times. What is faster is modulation. */
const TRACKING_S = { phase: 0.008, level: 0.04 };
/** The relative variance of the power of FM that is 6 dB over its noise. */
const MOST_RIPPLE = 0.36;
const LEAST_OUTER_SHARE = 0.02;

/** The longest stretch in which a transmitter is on, less its keying. */
export function longestTransmission(iq: Complexes, rateHz: number, noisePower: number): Complexes {
  return longestOn(iq, Math.round(KEYING_STEP_S * rateHz), (powers) => {
    const loud = quantile(powers, 0.98);
    return Math.max(LEAST_ON_SHARE * loud, Math.min(2 * noisePower, loud / 2));
  });
}

export function powersOf(iq: Complexes): Float32Array {
  const powers = new Float32Array(iq.length / 2);
  for (let n = 0; n < powers.length; n++) powers[n] = iq[2 * n] ** 2 + iq[2 * n + 1] ** 2;
  return powers;
}

export function meanFrequencyHz(iq: Complexes, rateHz: number): number {
  const [real, imaginary] = correlate(iq.subarray(2), iq.subarray(0, -2));
  return (Math.atan2(imaginary, real) * rateHz) / TURN;
}

/** The ratio of the highest level to the lowest, too slow to be modulation. */
export function swellOf(iq: Complexes, rateHz: number): number {
  const sizes = powersOf(iq).map(Math.sqrt);
  const step = Math.round(TRACKING_S.level * rateHz);
  const levels = sequence(Math.floor(sizes.length / step)).map((at) => sum(sizes.subarray(at * step, (at + 1) * step)));
  return Math.max(...levels) / Math.min(...levels);
}

/** The relative variance of the power: 0 for FM, and 1 for noise. */
export function rippleOf(iq: Complexes): number {
  const powers = powersOf(iq);
  const usual = mean(powers);
  return mean(powers.map((power) => (power / usual - 1) ** 2));
}

/**
 * Whether the power beyond `innerHz` from the channel's mean frequency belongs to one FM signal with that within.
 * FM's sidebands keep its envelope steady, where a neighbour or noise would ripple it by twice its share of the power.
 */
export function isOneFmSignal(iq: Complexes, { rateHz }: ChannelShape, innerHz: number): boolean {
  const ripple = rippleOf(iq);
  if (!(ripple < MOST_RIPPLE)) return false;
  const inner = { rateHz: 4 * innerHz, flatHz: 0.8 * innerHz, stopHz: 1.3 * innerHz };
  const outerShare =
    1 - meanPower(channelOf(asSamples(iq, rateHz), meanFrequencyHz(iq, rateHz), inner)) / meanPower(iq);
  return outerShare > Math.max(LEAST_OUTER_SHARE, ripple);
}

/** Noise and a neighbour move a carrier's amplitude and phase alike. AM moves only the first, and FM the second. */
export interface CarrierMotion {
  offsetHz: number;
  /** The envelope against its running mean, less 1. */
  amplitude: Float32Array;
  amplitudeVariance: number;
  /** That of the part at right angles to the carrier, on the same scale. */
  quadratureVariance: number;
  /** The share of the amplitude that is in phase with the carrier. */
  coherence: number;
}

/** The strongest line's share of the power. */
export function carrierShareOf(iq: Complexes, rateHz: number): number {
  const spectrum = new LineSpectrum(iq, rateHz, 0.1);
  const { frequencyHz } = spectrum.strongest(-rateHz / 2, rateHz / 2);
  const own = spectrum.between(frequencyHz - spectrum.lobeHz, frequencyHz + spectrum.lobeHz);
  return sum(own) / sum(spectrum.between(-rateHz / 2, rateHz / 2));
}

export function carrierMotion(channel: Complexes, rateHz: number): CarrierMotion {
  const offsetHz = new LineSpectrum(channel, rateHz, 0.25).strongest(-rateHz / 4, rateHz / 4).frequencyHz;
  const iq = spin(channel.slice(), 0, -offsetHz / rateHz);
  const [phaseReach, levelReach] = [TRACKING_S.phase, TRACKING_S.level].map((timeS) =>
    Math.round((timeS * rateHz) / 2),
  );
  const carrier = smooth(smooth(iq, phaseReach), phaseReach);
  const sizes = powersOf(iq).map(Math.sqrt);
  const amplitude = new Float32Array(sizes.length - 2 * levelReach);
  let level = sum(sizes.subarray(0, 2 * levelReach));
  let [variance, quadrature, inPhase] = [0, 0, 0];
  for (let n = 0; n < amplitude.length; n++) {
    const at = 2 * (n + levelReach);
    const gain = (2 * levelReach) / level;
    const scale = gain / (Math.sqrt(carrier[at] ** 2 + carrier[at + 1] ** 2) || 1);
    amplitude[n] = gain * sizes[n + levelReach] - 1;
    variance += amplitude[n] ** 2;
    inPhase += scale * (iq[at] * carrier[at] + iq[at + 1] * carrier[at + 1]);
    quadrature += (scale * (iq[at + 1] * carrier[at] - iq[at] * carrier[at + 1])) ** 2;
    level += sizes[n + 2 * levelReach] - sizes[n];
  }
  const count = amplitude.length;
  return {
    offsetHz,
    amplitude,
    amplitudeVariance: variance / count,
    quadratureVariance: quadrature / count,
    coherence: inPhase / count,
  };
}
