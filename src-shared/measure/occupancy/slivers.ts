// Tells from a channel's sightings whether many are slivers: the ends of bursts, which a look caught in part.
// Being weak is not enough: so is a signal that has faded, or comes from further away.
import { sumBy } from '../../lists';
import { median, quantile } from '../rank';

/** A transmission, as the first sweep that met it saw it. */
export interface Sighting {
  timeMs: number;
  power: number;
  /** Its highest bin, over the threshold. */
  margin: number;
  /** How much its amplitude differs from bin to bin. That grows with the square of the time that it had in the FFT. */
  roughness: number;
  /** The sweeps from then to the next sighting, and how many of those were busy. */
  sweeps: number;
  busy: number;
}

/** Slivers may make this share of the busy sweeps, which turns 20% into 21%, or else of all. */
const MOST_SLIVERS = { busy: 0.05, all: 0.005 };
/** One transmitter's whole bursts make a plateau: these two quantiles of the power lie closer than fading leaves them. */
const PLATEAU = { low: 0.75, high: 0.95, ratio: 1.3, moreIfEven: 0.25 };
/** As shares of the plateau. Slivers fill the three steps between these about evenly, and are half of the whole ramp. */
const RAMP = { edges: [0.1, 0.3, 0.5, 0.7], leastPerStep: 2, sliversPerStep: 2.5 };
/** Weaker radios spread evenly in dB. They put 3.3 times as many in the low step as in the high, and go on under it. */
const OTHERS = { lowOverHigh: 2.7, perStep: 0.2 };
/** A sliver has under this share of a whole burst's roughness. */
const SMOOTH_SHARE = 0.45;
const SHARE_OF = { faintest: 0.1, faint: 0.25, strongest: 0.2 };
/** So much more of the faintest than of the strongest are smooth, which radios of unlike modulation seldom give. */
const LEAST_CONTRAST = 0.4;
const SURE_SIGMAS = 3;

export const NO_EVIDENCE = {
  sightings: 0,
  sweeps: 0,
  busy: 0,
  underRamp: 0,
  lowStep: 0,
  middleStep: 0,
  highStep: 0,
  smooth: 0,
  faintest: 0,
  smoothFaintest: 0,
  faint: 0,
  smoothFaint: 0,
  strongest: 0,
  smoothStrongest: 0,
};
/** Counts of sightings. */
export type Evidence = typeof NO_EVIDENCE;

function rampOf(batch: readonly Sighting[]): Partial<Evidence> {
  const powers = batch.map(({ power }) => power);
  const plateau = quantile(powers, PLATEAU.low);
  const [a, b, c, d] = RAMP.edges.map((edge) => powers.filter((power) => power < edge * plateau).length);
  const ramp = { underRamp: a, lowStep: b - a, middleStep: c - b, highStep: d - c };
  // The threshold hides the low step of weak bursts. The middle one stands for it, unless it is only the tail of the noise.
  const margins = batch.map(({ margin }) => margin);
  const isWeak = RAMP.edges[0] * quantile(margins, PLATEAU.low) < 1;
  if (isWeak && 2 * ramp.middleStep > ramp.highStep) ramp.lowStep = Math.max(ramp.lowStep, ramp.middleStep);
  // Bursts that are no longer than the look have a round top, but then more lie low than under a fade as mild.
  const evenness = isWeak ? Math.min(1, ramp.lowStep / (ramp.highStep || 1)) : Number(ramp.lowStep >= ramp.highStep);
  const mostRatio = PLATEAU.ratio + PLATEAU.moreIfEven * evenness ** 2;
  // Among few sightings, chance alone makes a plateau.
  return quantile(powers, PLATEAU.high) / plateau < mostRatio - 1 / Math.sqrt(powers.length) ? ramp : {};
}

function shapesOf(batch: readonly Sighting[]): Partial<Evidence> {
  const byPower = batch.toSorted((a, b) => a.power - b.power).map(({ roughness }) => roughness);
  const [faintest, faint] = [SHARE_OF.faintest, SHARE_OF.faint].map((share) =>
    byPower.slice(0, Math.ceil(share * batch.length)),
  );
  const strongest = byPower.slice(-Math.ceil(SHARE_OF.strongest * batch.length));
  const least = SMOOTH_SHARE * median(strongest);
  const [smooth, smoothFaintest, smoothFaint, smoothStrongest] = [byPower, faintest, faint, strongest].map(
    (some) => some.filter((roughness) => roughness < least).length,
  );
  const sizes = { faintest: faintest.length, faint: faint.length, strongest: strongest.length };
  return { ...sizes, smooth, smoothFaintest, smoothFaint, smoothStrongest };
}

/** A batch's sightings are compared only with each other, so levels may change over a long run. */
export function withBatch(evidence: Evidence, batch: readonly Sighting[]): Evidence {
  const own: Partial<Evidence> = {
    sightings: batch.length,
    sweeps: sumBy(batch, ({ sweeps }) => sweeps),
    busy: sumBy(batch, ({ busy }) => busy),
    ...rampOf(batch),
    ...shapesOf(batch),
  };
  const sums = { ...evidence };
  for (const key of Object.keys(own) as (keyof Evidence)[]) sums[key] += own[key] ?? 0;
  return sums;
}

/** This finds those of one transmitter, also where it is weak or wide, or the look is an average. */
function sliversByLevel({ underRamp, lowStep, middleStep, highStep }: Evidence): number {
  const own = Math.min(lowStep, middleStep, highStep) - OTHERS.perStep * underRamp;
  const isRamp = own >= RAMP.leastPerStep && lowStep <= OTHERS.lowOverHigh * highStep;
  return isRamp ? RAMP.sliversPerStep * own : 0;
}

/** This finds those of many: whoever sent it, most of what is barely seen is a sliver. Speech is smooth at any level. */
function sliversByShape(evidence: Evidence): number {
  const { sightings, smooth, strongest, smoothStrongest } = evidence;
  const ofStrongest = smoothStrongest / strongest;
  const standsOut = (smoothOnes: number, count: number): boolean => {
    const pooled = (smoothOnes + smoothStrongest) / (count + strongest);
    const byChance = Math.sqrt(pooled * (1 - pooled) * (1 / count + 1 / strongest));
    return smoothOnes / count - ofStrongest > Math.max(LEAST_CONTRAST, SURE_SIGMAS * byChance);
  };
  // Weak bursts have few slivers. Strong ones have many, but noise roughens the faintest.
  const isFound =
    standsOut(evidence.smoothFaintest, evidence.faintest) || standsOut(evidence.smoothFaint, evidence.faint);
  return isFound ? smooth - ofStrongest * sightings : 0;
}

export function hasManySlivers(evidence: Evidence): boolean {
  const { sightings, sweeps, busy } = evidence;
  // A burst that lasts many sweeps can be cut only in its first and its last.
  const chances = Math.min(busy, 2 * sightings);
  const slivers = (Math.max(sliversByLevel(evidence), sliversByShape(evidence)) / sightings) * chances;
  return slivers > Math.max(MOST_SLIVERS.busy * busy, MOST_SLIVERS.all * sweeps);
}
