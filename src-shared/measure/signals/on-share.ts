// The share of time in which a signal is on, from the power envelope of its band.
import { sizeOf, stretchesWhere, sumOf, typical, type Cells } from './cells';

/** What stays 30 dB under a signal's bursts is a pause, even if it is over the noise. */
const PAUSE_RATIO = 1000;
/** So is a level that is constant to 2 dB and 12 dB under them: a steady neighbour in the band. */
const RESIDUE = { ripple: 1.6, ratio: 16 };
const STEADY_POWER_SHARE = 0.25;
/** A stretch is on while it is `stay` deviations over the noise, if it somewhere reaches `start`. */
const SIGMAS = { stay: 3, start: 5.5 };
/** An edge lies at this share of the power: between the half amplitude of a filter's step and the half of an average's. */
const EDGE_SHARE = 0.35;

/** For each bin, a share of an observation. 1 where there is no signal. */
export interface OnShares {
  /** In which the signal there was on. NaN under the far skirts of a signal, which may hide another. */
  own: Float32Array;
  /** In which that signal, or any that runs into it, was on. */
  whole: Float32Array;
}

export interface Envelope {
  power: Float32Array;
  /** The mean power of the noise in the band. */
  noise: number;
  /** The band's mean power in the spectrum that showed the signal. */
  expected: number;
  /** How many samples make one that is independent. */
  oversampling: number;
}

/** A lower bound of the signal's power while it is on, over the noise's, from the envelope's first two moments. */
function onRatioOf({ power, noise }: Envelope): number {
  let sum = 0;
  let squares = 0;
  for (let at = 0; at < power.length; at++) {
    const excess = power[at] / noise - 1;
    sum += excess;
    squares += excess * excess;
  }
  return Math.max(sum / power.length, sum > 0 ? (squares - power.length) / sum / 2 - 1 : 0);
}

function movingAverage(power: Float32Array, reach: number): Float32Array {
  const smooth = new Float32Array(power.length);
  let sum = sumOf({ first: 0, last: reach - 1 }, power);
  for (let at = 0; at < power.length; at++) {
    if (at + reach < power.length) sum += power[at + reach];
    if (at > reach) sum -= power[at - reach - 1];
    smooth[at] = sum / (Math.min(at + reach + 1, power.length) - Math.max(0, at - reach));
  }
  return smooth;
}

/** How many samples from `edge` on, by `way`, still belong to the rise of a burst. */
function riseOf(smooth: Float32Array, edge: number, way: 1 | -1, most: number): number {
  let top = 0;
  for (let step = 0; step <= most; step++) top = Math.max(top, smooth[edge + way * step]);
  let rise = 0;
  while (smooth[edge + way * rise] < EDGE_SHARE * top) rise++;
  return rise;
}

/** Whether the envelope only glides through a gap, as deep amplitude modulation does, where keying would step. */
function isTrough(smooth: Float32Array, gap: Cells, onLevel: number, blur: number): boolean {
  let [first, last] = [gap.first, gap.last];
  while (smooth[first - 1] > smooth[first] && smooth[first - 1] < onLevel) first--;
  while (smooth[last + 1] > smooth[last] && smooth[last + 1] < onLevel) last++;
  return last - first > 2 * (gap.last - gap.first) + blur;
}

/** The share is from 0 to 1. With `hasResidue`, something weaker in the band goes on through the pauses. */
export function timingOf(envelope: Envelope): { share: number; hasResidue?: boolean } {
  const { power, oversampling } = envelope;
  const onRatio = onRatioOf(envelope);
  // The shortest average in which a noise-like signal does not fade into the noise.
  const averaged = 2 + 60 / onRatio + 20 / onRatio ** 2;
  const reach = Math.ceil((averaged * oversampling - 1) / 2);
  if (!(4 * reach < power.length)) {
    // Pauses cannot show in so few samples of so weak a signal. Either it is there, or it lay outside these samples.
    const mean = power.reduce((sum, value) => sum + value, 0) / power.length;
    return { share: Number(mean - envelope.noise > (envelope.expected - envelope.noise) / 10) };
  }
  const smooth = movingAverage(power, reach);
  const [lowest, low] = [0.05, 0.2].map((share) =>
    typical({ first: 0, last: smooth.length - 1 }, (at) => smooth[at], share),
  );
  const isResidue = low < RESIDUE.ripple * lowest && RESIDUE.ratio * low < envelope.noise * onRatio;
  const noise = Math.max(envelope.noise * Math.max(1, onRatio / PAUSE_RATIO), isResidue ? low : 0);
  const [stay, start] = [SIGMAS.stay, SIGMAS.start].map(
    (sigmas) => noise * (1 + sigmas / (3 * Math.sqrt(averaged))) ** 3,
  );
  const blur = 2 * reach + Math.ceil(2 * oversampling);
  const bursts: Cells[] = [];
  for (const burst of stretchesWhere({ first: 0, last: smooth.length - 1 }, (at) => smooth[at] > stay)) {
    const before = bursts.at(-1);
    const gap = before && { first: before.last + 1, last: burst.first - 1 };
    if (gap && (gap.last - gap.first < blur / 2 || isTrough(smooth, gap, envelope.noise * onRatio, blur))) {
      before.last = burst.last;
    } else if (smooth.subarray(burst.first, burst.last + 1).some((value) => value > start)) bursts.push(burst);
  }
  const excessOf = (part: Cells): number => sumOf(part, power) - envelope.noise * sizeOf(part);
  const all = excessOf({ first: 0, last: power.length - 1 });
  const inPauses = bursts.reduce((rest, burst) => rest - excessOf(burst), all);
  const pauses = bursts.reduce((rest, burst) => rest - sizeOf(burst), power.length);
  // A steady carrier under the brief splatter of other bursts: much of the power lies in the pauses.
  if (bursts.length > 0 && inPauses > STEADY_POWER_SHARE * all && inPauses > envelope.noise * pauses) {
    return { share: 1 };
  }
  let onSamples = 0;
  for (const { first, last } of bursts) {
    const most = Math.min(last - first, 2 * blur);
    // An edge that the envelope's end cuts off cannot be told from a fade.
    const from = first <= reach ? 0 : first + riseOf(smooth, first, 1, most);
    const to = last >= smooth.length - 1 - reach ? smooth.length - 1 : last - riseOf(smooth, last, -1, most);
    onSamples += to - from + 1;
  }
  return { share: onSamples / smooth.length, hasResidue: isResidue && low > 2 * envelope.noise };
}
