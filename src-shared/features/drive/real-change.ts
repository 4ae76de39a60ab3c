// Tells the change between two passes of a route from their scatter, which fading alone makes as large as 8 dB a stretch.
import { mean, sum } from '../../lists';
import { median, quantile } from '../../measure/rank';

/** From the median of absolute values to the standard deviation of a normal distribution. */
const SIGMA_PER_MEDIAN = 1.4826;
const LEAST_SCATTER_DB = 0.3;
/**
 * Neighbouring stretches may share a reading or a shadow, so the scatter is also taken from the means of several. It takes
 * more such blocks while the steps of real change are still among them.
 */
const BLOCKS = { lengths: [1, 3, 6, 12], leastCount: 8, leastOverSteps: 12 };
/** The scatter of a short route is itself uncertain. With this many stretches it is doubled, and with more raised less. */
const DOUBTED_STRETCHES = 18;
/**
 * The scatter is greater where the vehicle was faster, so it is also taken locally, in this many stretches. So few give it
 * only roughly, and what it has over the whole route's is raised by a share.
 */
const LOCAL = { stretches: 48, roughShare: 0.9, doubt: 0.4 };
/** In standard deviations, beyond what the search of so many parts gives by chance. */
const MARGIN = 2.2;
const LENGTH_STEP = 1.3;
/** A normal score stays within 1.3 of its mean nine times in ten. The rest allows for the error of the scatter itself. */
const SURE_SCORE = 2;

export interface RealChange {
  changesDb: Float64Array;
  /** Of one stretch. */
  scatterDb: number;
  /** Over how many stretches a change of this size shows nine times in ten. Undefined if the route is too short for that. */
  stretchesToShow(this: void, changeDb: number): number | undefined;
}

type Part = [from: number, to: number];

/** The standard deviation of one value, as the mean of many has it. The few steps of real change hardly move it. */
function scatterOf(risesDb: Float64Array, leastBlocks = BLOCKS.leastCount): number {
  const lengths = BLOCKS.lengths.filter((length) => length === 1 || length * leastBlocks <= risesDb.length);
  const scattersDb = lengths.map((length) => {
    const blockAt = (from: number): number => sum(risesDb.subarray(from, from + length));
    const stepsDb = risesDb.subarray(2 * length - 1).map((_, at) => Math.abs(blockAt(at + length) - blockAt(at)));
    return (SIGMA_PER_MEDIAN * median(stepsDb)) / Math.sqrt(2 * length) || 0;
  });
  return Math.max(LEAST_SCATTER_DB, ...scattersDb);
}

/** The greater of that before a part and after it, each with its own. */
const scatterNear = (restsDb: Float64Array, [from, to]: Part): number =>
  Math.max(
    scatterOf(restsDb.subarray(Math.max(0, to - Math.max(LOCAL.stretches, to - from)), to)),
    scatterOf(restsDb.subarray(from, Math.max(from + LOCAL.stretches, to))),
  );

/** That of the route's rougher parts. */
function roughScatterOf(risesDb: Float64Array): number {
  const count = Math.max(1, Math.floor(risesDb.length / LOCAL.stretches));
  const edgeOf = (part: number): number => Math.round((part * risesDb.length) / count);
  const scattersDb = Array.from({ length: count }, (_, at) => scatterOf(risesDb.subarray(edgeOf(at), edgeOf(at + 1))));
  return quantile(scattersDb, LOCAL.roughShare);
}

/** Deep fades are far commoner than a normal distribution has them. This gives an exponential tail a normal one's odds. */
const tamed = (score: number): number =>
  Math.abs(score) <= 2 ? score : 2 * Math.sign(score) * Math.sqrt(Math.abs(score) - 1);

/** The score that a part needs, which is higher the more parts of its length there are. */
const neededScore = (length: number, all: number): number => Math.sqrt(2 * (1 + Math.log(all / length))) + MARGIN;

/** The part that differs most from the rest, if more than by chance: one step of circular binary segmentation. */
function oddPartOf(risesDb: Float64Array, scatterDb: number, all: number): Part | null {
  const count = risesDb.length;
  const middleDb = median(risesDb);
  const scores = risesDb.map((riseDb) => tamed((riseDb - middleDb) / scatterDb));
  const [sums, usual] = [new Float64Array(count + 1), mean(scores)];
  scores.forEach((score, at) => (sums[at + 1] = sums[at] + score - usual));
  let [best, bestScore]: [Part, number] = [[0, count], 0];
  function consider(from: number, to: number): void {
    const score = Math.abs(sums[to] - sums[from]) / Math.sqrt((to - from) * (1 - (to - from) / count));
    if (to - from < count && score > bestScore) [best, bestScore] = [[from, to], score];
  }
  for (let length = 1; length < count; length = Math.ceil(length * LENGTH_STEP)) {
    for (let from = 0; from + length <= count; from++) consider(from, from + length);
  }
  for (let to = best[0] + 1; to <= count; to++) consider(best[0], to);
  for (let from = 0; from < best[1]; from++) consider(from, best[1]);
  return bestScore > neededScore(best[1] - best[0], all) ? best : null;
}

const doubted = (scatterDb: number, count: number): number => scatterDb * (1 + DOUBTED_STRETCHES / count);

/** Cuts the route into parts that may each have a change of their own. */
function partsOf(risesDb: Float64Array): Part[] {
  const scatterDb = doubted(scatterOf(risesDb, BLOCKS.leastOverSteps), risesDb.length);
  const parts: Part[] = [];
  const open: Part[] = [[0, risesDb.length]];
  for (const [from, to] of open) {
    if (from === to) continue;
    const odd = oddPartOf(risesDb.subarray(from, to), scatterDb, risesDb.length)?.map((at) => from + at);
    if (odd) open.push([from, odd[0]], [odd[0], odd[1]], [odd[1], to]);
    else parts.push([from, to]);
  }
  return parts;
}

/**
 * Each stretch gets the median of its part of the route, or zero if the scatter could explain that.
 * @param allRisesDb along the route, and NaN where there is none
 */
export function realChangeOf(allRisesDb: Float64Array): RealChange {
  const stretches = [...allRisesDb.keys()].filter((at) => !Number.isNaN(allRisesDb[at]));
  const risesDb = Float64Array.from(stretches, (at) => allRisesDb[at]);
  const count = risesDb.length;
  const parts = partsOf(risesDb);
  // A change must not raise the scatter that it is held to.
  const restsDb = risesDb.slice();
  for (const [from, to] of parts) {
    const middleDb = median(risesDb.subarray(from, to));
    for (let at = from; at < to; at++) restsDb[at] -= middleDb;
  }
  const scatterDb = scatterOf(restsDb);
  const mostDb = doubted(scatterDb, count);
  const mostOf = (localDb: number): number => Math.max(mostDb, localDb + LOCAL.doubt * (localDb - mostDb));

  const changesDb = new Float64Array(allRisesDb.length);
  for (const part of parts) {
    const [own, ownScatterDb] = [risesDb.subarray(...part), mostOf(scatterNear(restsDb, part))];
    const score = Math.abs(sum(own.map((riseDb) => tamed(riseDb / ownScatterDb)))) / Math.sqrt(own.length);
    const changeDb = score > neededScore(own.length, count) ? median(own) : 0;
    for (const at of stretches.slice(...part)) changesDb[at] = changeDb;
  }
  // The parts are cut by a scatter that a change does raise, and most on a short route.
  const roughDb = doubted(mostOf(roughScatterOf(restsDb)), count);
  const stretchesToShow = (changeDb: number): number | undefined =>
    Array.from(risesDb, (_, at) => at + 1).find(
      (length) => tamed(changeDb / roughDb) * Math.sqrt(length) > neededScore(length, count) + SURE_SCORE,
    );
  return { changesDb, scatterDb, stretchesToShow };
}
