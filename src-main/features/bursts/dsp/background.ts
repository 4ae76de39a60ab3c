// The background between bursts: noise, steady signals and the DC offset.
import { median, quantile } from '../../../../src-shared/measure/rank';
import type { SampleInfo } from '../../../../src-shared/samples';
import { clamp } from '../../../../src-shared/units';
import { Arena } from '../../../dsp/arena';
import { sequence, type Complex } from '../../../dsp/complex';
import { powerOfTwoWithin } from '../../../dsp/fft-size';
import { rowsIn, spectrogramOf, NOISE_BINS, ROW_SPAN } from './spectrogram';
import { loadSamples } from './samples';
import { hannAt } from './hann';
import { sumBy, unevenPicks } from '../../../../src-shared/lists';

/** A frequency must be quiet for this share of the time, or its signal counts as steady. */
const QUIET_SHARE = 0.03;
/** Noise stays under this many times its mean in all but a few pixels in a thousand. */
const NOISE_CEILING = 2.5;
const RANKED_ROWS = 512;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
/** With less digital silence than this, it is padding, and the background is that of the rest. */
const SILENT_SHARE = 0.1;
const LINE = { overNoise: 6, reachBins: 16 };

/** The usual pause that ends a burst, and the one for a band that is never quiet for that long. */
export const PAUSE_SAMPLES = { usual: 256, crowded: 20 };
/** A band is crowded if it is this many times quieter in its shortest pauses. */
const CROWDED_RATIO = 10;
/** Pulses fall this many times in their pauses. Two steady tones that beat do not. */
const PULSED_RATIO = 30;
/** The step of 8-bit samples. */
const COARSEST_STEP = 1 / 127.5;
const LEAST_FFT_SIZE = 8;
/** The offset's wander is read at this quantile, so that bursts at 0 Hz may fill the rest of the time. */
const WANDER_SHARE = 0.05;
/** Noise of this many times the rounding's own power smooths the converter's steps out. */
const DITHERED = 4;

export interface Background {
  /** The pause that was asked for, or else one that suits the samples. */
  pauseSamples: number;
  /** The mean pixel of each bin. */
  power: Float32Array;
  offset: Complex;
  /** The power by which the offset strays, beyond what noise explains, nearly all the time. */
  wanderPower: number;
  /** The converter's step, if there is too little noise to smooth it out. Otherwise 0. */
  flipStep: number;
}

export interface SurveyJob {
  info: SampleInfo;
  /** Gap-free stretches of samples. */
  probes: Uint8Array[];
  fftSize: number;
  pauseSamples: number | null;
}

/**
 * The mean sample of the quietest tenth of the time, so that a burst at 0 Hz does not pass for an offset. `strayPower`
 * is the squared distance from it that the mean of a piece mostly exceeds.
 */
function offsetOf(probes: Float32Array[], pieceSamples: number): { offset: Complex; strayPower: number } {
  const weights = Float64Array.from({ length: pieceSamples }, (_, n) => (2 * hannAt(n, pieceSamples)) / pieceSamples);
  const pieces: { i: number; q: number; power: number }[] = [];
  for (const iq of probes) {
    for (let first = 0; first + 2 * pieceSamples <= iq.length; first += 2 * pieceSamples) {
      let i = 0;
      let q = 0;
      let power = 0;
      for (let n = 0, at = first; n < pieceSamples; n++, at += 2) {
        i += weights[n] * iq[at];
        q += weights[n] * iq[at + 1];
        power += weights[n] * (iq[at] * iq[at] + iq[at + 1] * iq[at + 1]);
      }
      pieces.push({ i, q, power });
    }
  }
  const quiet = pieces.sort((a, b) => a.power - b.power).slice(0, Math.ceil(pieces.length / 10));
  const offset: Complex = [median(quiet.map(({ i }) => i)) || 0, median(quiet.map(({ q }) => q)) || 0];
  const strays = pieces.map(({ i, q }) => (i - offset[0]) ** 2 + (q - offset[1]) ** 2);
  return { offset, strayPower: quantile(strays, WANDER_SHARE) || 0 };
}

/** Drops the rows of digital silence in place, if they are few. Returns how many rows are left. */
function dropPadding(power: Float32Array, bins: number): number {
  // A constant has nothing but rounding errors at a quarter of the rate.
  const isSounding = (at: number): boolean => power[at + (3 * bins) / 4] > 1e-12 * power[at + bins / 2];
  const rows = power.length / bins;
  let sounding = 0;
  for (let at = 0; at < power.length; at += bins) if (isSounding(at)) sounding++;
  if (sounding === rows || sounding <= (1 - SILENT_SHARE) * rows) return rows;
  for (let at = 0, kept = 0; at < power.length; at += bins) {
    if (isSounding(at)) power.copyWithin(bins * kept++, at, at + bins);
  }
  return sounding;
}

/** For each bin, the mean of its lowest cluster of pixels. */
function quietPower(probes: Float32Array[], bins: number): Float32Array {
  const arena = new Arena();
  const pixels = bins * sumBy(probes, (iq) => rowsIn(iq, bins));
  const [powerAt, quietAt] = [arena.floats(pixels), arena.floats(bins)];
  const [power, quiet] = [arena.f32(powerAt, pixels), arena.f32(quietAt, bins)];
  let filled = 0;
  for (const iq of probes) {
    power.set(spectrogramOf(iq, bins).power, filled);
    filled += bins * rowsIn(iq, bins);
  }
  const rows = dropPadding(power, bins);
  const ranked = rows <= RANKED_ROWS ? sequence(rows) : unevenPicks(RANKED_ROWS, rows, GOLDEN_RATIO);
  const column = new Float32Array(ranked.length);
  for (let bin = 0; bin < bins; bin++) {
    for (let row = 0; row < ranked.length; row++) column[row] = power[ranked[row] * bins + bin];
    quiet[bin] = quantile(column, QUIET_SHARE);
  }
  for (let pass = 0; pass < 4; pass++) arena.kernels.meansUnder(quietAt, powerAt, rows, bins, NOISE_CEILING);
  return quiet.slice();
}

/**
 * Pulses that follow each other within a row look steady, but a shorter FFT sees their pauses. A steady tone is as
 * strong in a short FFT as in a long one, and noise is stronger, so only pulses are weaker there.
 * @param isCrowded whether wide pulses raise the whole band
 */
function lowerUnderPulses(quiet: Float32Array, coarse: Float32Array, isCrowded: boolean): void {
  const ratio = quiet.length / coarse.length;
  const coarseAt = (bin: number): number => coarse[Math.min(coarse.length - 1, Math.round(bin / ratio))];
  const isRaised = (bin: number): boolean => quiet[bin] > (1.5 * coarseAt(bin)) / ratio;
  for (let bin = 0; bin < quiet.length; bin++) {
    if (!(isCrowded ? isRaised(bin) : quiet[bin] > PULSED_RATIO * coarseAt(bin))) continue;
    let low = bin;
    while (isRaised(low - 1)) low--;
    for (bin = low; isRaised(bin); bin++) quiet[bin] = coarseAt(bin) / ratio;
  }
}

/** The step that the samples were rounded to. Floats may hold whole numbers too. */
function roundingStep(probes: Float32Array[]): number {
  let step = Infinity;
  for (const iq of probes) {
    for (let at = 2; at < iq.length; at += 2) {
      const change = Math.abs(iq[at] - iq[at - 2]);
      if (change > 0 && change < step) step = change;
    }
  }
  return step === Infinity ? 0 : Math.min(step, COARSEST_STEP);
}

export function surveyBackground({ info, probes, fftSize, pauseSamples }: SurveyJob): Background {
  const samples = probes
    .map((bytes) => loadSamples(bytes, info, [0, 0]).iq.slice())
    .filter((iq) => iq.length / 2 >= ROW_SPAN * fftSize);
  const step = roundingStep(samples);
  // Rounding makes noise, even where the samples show none.
  const least = ((step ** 2 / 6) * NOISE_BINS) / fftSize;
  const { offset, strayPower } = offsetOf(samples, fftSize);
  for (const iq of samples) for (let at = 0; at < iq.length; at++) iq[at] -= offset[at & 1];
  const power = quietPower(samples, fftSize);
  const quietIn = (pause: number): Float32Array =>
    quietPower(samples, clamp(powerOfTwoWithin(pause / 4), LEAST_FFT_SIZE, fftSize));
  const densityOf = (quiet: Float32Array): number => Math.max(least * fftSize, median(quiet) * quiet.length);
  let pause = pauseSamples ?? PAUSE_SAMPLES.usual;
  let coarse = quietIn(pause);
  if (pauseSamples === null) {
    const finest = quietIn(PAUSE_SAMPLES.crowded);
    if (densityOf(coarse) > CROWDED_RATIO * densityOf(finest)) [pause, coarse] = [PAUSE_SAMPLES.crowded, finest];
  }
  lowerUnderPulses(power, coarse, densityOf(power) > CROWDED_RATIO * densityOf(coarse));
  const noisePixel = median(power);
  return {
    power: power.map((value) => Math.max(least, value)),
    offset,
    // Noise alone strays by about WANDER_SHARE of a pixel at that quantile.
    wanderPower: Math.max(0, strayPower - 3 * WANDER_SHARE * noisePixel),
    flipStep: noisePixel < DITHERED * least ? step : 0,
    pauseSamples: pause,
  };
}

/** Marks the bins in which a steady, narrow signal stands over the noise. */
export function steadyLines(background: Float32Array): Uint8Array {
  const lines = new Uint8Array(background.length);
  for (let bin = 0; bin < lines.length; bin++) {
    const first = Math.max(0, bin - LINE.reachBins);
    const end = Math.min(lines.length, bin + LINE.reachBins + 1);
    let lower = 0;
    for (let at = first; at < end; at++) if (background[bin] > LINE.overNoise * background[at]) lower++;
    lines[bin] = Number(lower > (end - first) / 2);
  }
  return lines;
}
