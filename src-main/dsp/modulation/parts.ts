// Splits a carrier into its modulation and a twin of that. FM has a steady envelope and AM a steady phase, while noise,
// a neighbour and a filter's edge move both alike. So the part that should be steady shows the error of the other.
import { bytesOf, plainSampleInfo } from '../../../src-shared/samples';
import { binFrequencyHz, type Spectrum } from '../../../src-shared/spectrum';
import { strongestBin } from '../../../src-shared/measure/peaks';
import { hann } from '../../../src-shared/windows';
import { computePsd } from '../block-psd';
import { correlate, meanPower, smooth, spin, TURN } from '../complex';
import { discriminator } from '../tap/detectors';
import { dcsBiasHz } from '../tones/dcs';

/** Bins this fine part a squelch tone from speech, and a test tone from its noise. */
const FINEST_BIN_HZ = 16;
/** AM's carrier is followed through two running means of this length, which leave 1% of a 30 Hz tone in it. */
const CARRIER_TIME_S = 0.1;
/** A channel that takes a higher rate is broadcast, and has no DCS. */
const MOST_NARROW_RATE_HZ = 180e3;
/** Against a code's bias, which is a 46th of its step. Square steps overshoot by 9%, and a radio's rounded ones hardly. */
const RINGING = 2;

export interface Parts {
  /** In Hz for FM, and against the carrier's level for AM. */
  wanted: Float32Array;
  twin: Float32Array;
  /** The carrier's frequency from the passband's centre, at each moment. */
  offsetsHz: Float32Array;
  /** How the density of noise in both parts grows with frequency. */
  noiseShape: (frequencyHz: number) => number;
  /** The share of the power that lies in the carrier. */
  carrierShare: number;
  /** How far the steps of a DCS code may ring beyond their level, in any filter. */
  ringing?: number;
}

/** Welch's average. A real tone reads half of its squared amplitude. */
export function averagedSpectrum(values: Float32Array, rateHz: number, isComplex = false): Spectrum {
  const count = values.length / (isComplex ? 2 : 1);
  const fftSize = 2 ** Math.min(Math.ceil(Math.log2(rateHz / FINEST_BIN_HZ)), Math.floor(Math.log2(count / 4)));
  const info = plainSampleInfo(isComplex ? 'cf32_le' : 'rf32_le', rateHz, 0);
  const bytes = bytesOf(values);
  const block = { info, bytes, timePs: 0n, continues: false, flags: [] };
  return computePsd(block, { fftSize, window: 'blackman-harris', engine: 'simd' });
}

/** Under a Hann window, so that an unfinished cycle of the modulation does not count. */
export function taperedMean(values: Float32Array): number {
  const stride = 64;
  let [total, weights] = [0, 0];
  for (let first = 0; first < values.length; first += stride) {
    const end = Math.min(values.length, first + stride);
    const weight = hann(first / values.length);
    const slope = (hann(end / values.length) - weight) / (end - first);
    for (let n = first; n < end; n++) {
      total += (weight + slope * (n - first)) * values[n];
      weights += weight + slope * (n - first);
    }
  }
  return total / weights;
}

export function fmParts(iq: Float32Array, rateHz: number): Parts {
  const frequenciesHz = discriminator(rateHz)(iq).subarray(1);
  const biasHz = rateHz <= MOST_NARROW_RATE_HZ ? dcsBiasHz(frequenciesHz, rateHz) : 0;
  const offsetsHz = frequenciesHz.map((hz) => hz - biasHz);
  const carrierHz = taperedMean(offsetsHz);
  const twin = new Float32Array(offsetsHz.length);
  const powerAt = (n: number): number => iq[2 * n] ** 2 + iq[2 * n + 1] ** 2 + 1e-38;
  for (let n = 0; n < twin.length; n++) twin[n] = (rateHz / TURN / 2) * Math.log(powerAt(n + 1) / powerAt(n));
  const wanted = frequenciesHz.map((hz) => hz - carrierHz);
  return { wanted, twin, offsetsHz, noiseShape: (hz) => hz ** 2, carrierShare: 1, ringing: RINGING * Math.abs(biasHz) };
}

export function amParts(passband: Float32Array, rateHz: number): Parts {
  const smoothed = (values: Float32Array, reach: number): Float32Array => smooth(smooth(values, reach), reach);
  const spectrum = averagedSpectrum(passband, rateHz, true);
  const coarseHz = binFrequencyHz(spectrum, strongestBin(spectrum.power, 0, spectrum.power.length - 1));
  const iq = spin(passband.slice(), 0, -coarseHz / rateHz);
  // What is left is under half a bin, and turns the carrier by less than half a turn in this lag.
  const lag = Math.round(rateHz / spectrum.binHz / 4);
  const narrow = smoothed(iq, lag >> 1);
  const [real, imaginary] = correlate(narrow.subarray(2 * lag), narrow.subarray(0, -2 * lag));
  const fineHz = (Math.atan2(imaginary, real) * rateHz) / (TURN * lag);
  spin(iq, 0, -fineHz / rateHz);

  const reach = Math.floor(Math.min(CARRIER_TIME_S * rateHz, iq.length / 2 / 8) / 2);
  const inner = (values: Float32Array): Float32Array => values.subarray(4 * reach, -4 * reach);
  const carrier = inner(smoothed(iq, reach)).map((value) => value / (2 * reach + 1) ** 2);
  const signal = inner(iq);
  const [wanted, twin] = [0, 1].map(() => new Float32Array(signal.length / 2));
  for (let n = 0, at = 0; n < wanted.length; n++, at += 2) {
    const power = carrier[at] ** 2 + carrier[at + 1] ** 2 + 1e-38;
    wanted[n] = (signal[at] * carrier[at] + signal[at + 1] * carrier[at + 1]) / power - 1;
    twin[n] = (signal[at + 1] * carrier[at] - signal[at] * carrier[at + 1]) / power;
  }
  const driftsHz = discriminator(rateHz)(carrier).subarray(1);
  const offsetsHz = driftsHz.map((hz) => hz + coarseHz + fineHz);
  return { wanted, twin, offsetsHz, noiseShape: () => 1, carrierShare: meanPower(carrier) / meanPower(signal) };
}
