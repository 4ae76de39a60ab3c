// Ranks the products that fall on a signal by what a recording shows of their parents.
import { EVIDENCE, type Suspect, type Suspects } from '../../../src-shared/features/intermod/suspect';
import {
  activityOf,
  noEvidence,
  presenceOf,
  weigh,
  type Weighed,
} from '../../../src-shared/features/intermod/evidence';
import { carrierName, productsIn, type Carrier } from '../../../src-shared/features/intermod/products';
import { spoilsLevels } from '../../../src-shared/flags';
import { bestOf, mean } from '../../../src-shared/lists';
import { floorAt, noiseFloor } from '../../../src-shared/measure/noise-floor';
import {
  binsWithin,
  centerOf,
  contains,
  nearestBin,
  rangeAround,
  rangeOf,
  widthOf,
} from '../../../src-shared/spectrum';
import type { FrequencyRange, Spectrum } from '../../../src-shared/spectrum';
import type { Stretch } from '../../../src-shared/timeline';
import { counted, listed } from '../../../src-shared/wording';
import { surveyMath } from '../../dsp/survey-math';
import { frameLengthS, scanFrames, type AnalyzeOptions } from '../../engine/analysis/analyze';
import { gainKeyAt } from '../../recording/recorded-corrections';
import { checkStretch, warningsWith, type Recording } from '../../recording/recording';

const MAX_SUSPECTS = 500;
const MAX_OBSERVATIONS = 50_000;
const LEAST_OBSERVATIONS = 20;
const LEAST_SIGHTINGS = 5;
/** A narrower band of one sweep's noise scatters too much. */
const LEAST_RBWS = 3;

export interface SuspectsJob extends AnalyzeOptions {
  carriers: Carrier[];
  target: FrequencyRange;
  order: number;
}

/** Observations of one tuning and gain. A change of either moves all levels together, as if all had gone off. */
interface Series {
  stretch: Stretch;
  targetPowers: number[];
  /** The target's, and then each carrier's. */
  overNoise: number[][];
}

/** NaN if its centre was not swept, or if it has a gap. */
function meanPower(spectrum: Spectrum, { centerHz, widthHz }: Carrier): number {
  if (!contains(rangeOf(spectrum), centerHz)) return NaN;
  const band = rangeAround(centerHz, Math.max(widthHz, LEAST_RBWS * spectrum.rbwHz, spectrum.binHz));
  const [first, last] = binsWithin(spectrum, spectrum.power.length, band);
  return mean(spectrum.power.subarray(first, last + 1));
}

async function observe(recording: Recording, job: SuspectsJob, warnings: string[]): Promise<Series | null> {
  const bands = [{ centerHz: centerOf(job.target), widthHz: widthOf(job.target) }, ...job.carriers];
  const all = new Map<string, Series>();
  let [count, spoilt] = [0, 0];
  for await (const { spectrum } of scanFrames(recording, { ...job, frameS: frameLengthS(recording), meanOnly: true })) {
    const { power, flags, timeMs } = spectrum;
    const powers = bands.map((band) => meanPower(spectrum, band));
    // Averages and holds do not say what was on at one moment.
    if (!(powers[0] > 0) || flags.includes('reduced') || flags.includes('max-hold')) continue;
    if (spoilsLevels(flags)) {
      spoilt++;
      continue;
    }
    if (++count > MAX_OBSERVATIONS) {
      warnings.push(`Only the first ${MAX_OBSERVATIONS} observations were used.`);
      break;
    }
    const gain = gainKeyAt(recording, timeMs);
    const key = JSON.stringify([spectrum.startHz, spectrum.binHz, power.length, spectrum.rbwHz, gain]);
    const series = all.get(key) ?? {
      stretch: { fromMs: timeMs, toMs: timeMs },
      targetPowers: [],
      overNoise: bands.map(() => []),
    };
    all.set(key, series);
    series.stretch.toMs = timeMs;
    series.targetPowers.push(powers[0]);
    const { medians } = noiseFloor(power, surveyMath());
    bands.forEach(({ centerHz }, index) => {
      series.overNoise[index].push(powers[index] / floorAt(medians, nearestBin(spectrum, centerHz), power.length));
    });
  }
  if (spoilt > 0) warnings.push(`It leaves out ${counted(spoilt, 'observation')} with an overload or invalid data.`);
  if (all.size > 1) {
    warnings.push('The tuning or the gain changes along the way. Only one set-up was used: the one that holds most.');
  }
  const held = ({ overNoise }: Series): number => overNoise.flat().filter(Number.isFinite).length;
  return all.size > 0 ? bestOf([...all.values()], held) : null;
}

/** Gives the function that weighs a set of parents. */
function weigherOf(series: Series | null): (parents: number[]) => Weighed {
  if (!series) return () => noEvidence('The data holds no usable sweep of the signal.');
  const [target, ...carriers] = series.overNoise;
  if (target.length < LEAST_OBSERVATIONS) {
    return () => noEvidence(`That takes ${LEAST_OBSERVATIONS} observations or more, while the parents come and go.`);
  }
  const present = presenceOf(series.targetPowers, target);
  if (present.filter(Boolean).length < LEAST_SIGHTINGS) return () => noEvidence('No signal stood out there.');
  const activities = carriers.map(activityOf);
  const known = new Map<string, Weighed>();
  return (parents) => {
    const weighed = known.get(parents.join()) ?? weigh(present, parents, activities);
    known.set(parents.join(), weighed);
    return weighed;
  };
}

export async function rankSuspects(recording: Recording, job: SuspectsJob): Promise<Suspects> {
  const { carriers, target, order } = job;
  const { info } = recording;
  checkStretch(info, job);
  const warnings = warningsWith(info);
  // The signal would follow itself perfectly.
  const without = [...carriers.keys()].filter(
    (place) => Math.abs(carriers[place].centerHz - centerOf(target)) <= (carriers[place].widthHz + widthOf(target)) / 2,
  );
  if (without.length > 0) {
    warnings.push(`What lies on the signal itself is not taken for its parent: ${listed(without.map(carrierName))}.`);
  }
  const { products, total } = productsIn(carriers, { band: target, order, most: MAX_SUSPECTS, without });
  if (total > products.length) {
    warnings.push(`Only the ${products.length} suspects of lowest order were weighed, of ${total}.`);
  }

  const series = products.length > 0 ? await observe(recording, job, warnings) : null;
  const weighParents = weigherOf(series);
  const suspects = products.map((product) => ({
    ...product,
    ...weighParents(product.terms.map(({ carrier }) => carrier)),
  }));
  const rankOf = ({ evidence }: Suspect): number => EVIDENCE.indexOf(evidence);
  // In tenths, so that scatter does not put a high order before a low one.
  const fitOf = ({ evidence, withShare }: Suspect): number =>
    evidence === 'partly' ? Math.round(10 * (withShare ?? 0)) : 0;
  suspects.sort((a, b) => rankOf(a) - rankOf(b) || fitOf(b) - fitOf(a));
  return { suspects, observations: series?.targetPowers.length ?? 0, stretch: series?.stretch ?? null, warnings };
}
