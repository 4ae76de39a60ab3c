// Tells the change between two passes of a route from their scatter, which fading alone makes as large as 8 dB a stretch.
import { mean, sum } from '../../lists';
import { median } from '../../measure/rank';

/** From the median of absolute values to the standard deviation of a normal distribution. */
const SIGMA_PER_MEDIAN = 1.4826;
const LEAST_SCATTER_DB = 0.3;
/** Neighbouring stretches may share a reading or a shadow, so the scatter is also taken from the means of several. */
const BLOCKS = { lengths: [1, 3, 6, 12], leastCount: 12 };
/** The scatter of a short route is itself uncertain. With this many stretches it is doubled, and with more raised less. */
const DOUBTED_STRETCHES = 18;
/** The scatter is greater where the vehicle was faster, so a part is also held to that of this many stretches around it. */
const AROUND = 15;
/** In standard deviations, beyond what the search of so many parts gives by chance. */
const MARGIN = 2.2;
const LENGTH_STEP = 1.3;
/** Nine times in ten, a score is no further than this under its mean. */
const SURE_SCORE = 1.3;

export interface RealChange {
  changesDb: Float64Array;
  /** Of one stretch. */
  scatterDb: number;
  /** Over how many stretches a change of this size is nearly sure to show. Undefined if the route is too short for that. */
  stretchesToShow(this: void, changeDb: number): number | undefined;
}

type Part = [from: number, to: number];

/** The standard deviation of one value, as the mean of many has it. The few steps of real change hardly move it. */
function scatterOf(risesDb: Float64Array): number {
  const lengths = BLOCKS.lengths.filter((length) => length === 1 || length * BLOCKS.leastCount <= risesDb.length);
  const scattersDb = lengths.map((length) => {
    const blockAt = (from: number): number => sum(risesDb.subarray(from, from + length));
    const stepsDb = risesDb.subarray(2 * length - 1).map((_, at) => Math.abs(blockAt(at + length) - blockAt(at)));
    return (SIGMA_PER_MEDIAN * median(stepsDb)) / Math.sqrt(2 * length) || 0;
  });
  return Math.max(LEAST_SCATTER_DB, ...scattersDb);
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

/**
 * Cuts the route into parts of one change each. Each stretch gets its part's median, or zero if the scatter could explain that.
 * @param allRisesDb along the route, and NaN where there is none
 */
export function realChangeOf(allRisesDb: Float64Array): RealChange {
  const stretches = [...allRisesDb.keys()].filter((at) => !Number.isNaN(allRisesDb[at]));
  const risesDb = Float64Array.from(stretches, (at) => allRisesDb[at]);
  const scatterDb = scatterOf(risesDb);
  const mostScatterDb = scatterDb * (1 + DOUBTED_STRETCHES / risesDb.length);
  const changesDb = new Float64Array(allRisesDb.length);
  const parts: Part[] = [[0, risesDb.length]];
  for (const [from, to] of parts) {
    if (from === to) continue;
    const own = risesDb.subarray(from, to);
    const odd = oddPartOf(own, mostScatterDb, risesDb.length)?.map((at) => from + at);
    if (odd) {
      parts.push([from, odd[0]], [odd[0], odd[1]], [odd[1], to]);
      continue;
    }
    const ownScatterDb = Math.max(mostScatterDb, scatterOf(risesDb.subarray(Math.max(0, from - AROUND), to + AROUND)));
    const score = Math.abs(sum(own.map((riseDb) => tamed(riseDb / ownScatterDb)))) / Math.sqrt(own.length);
    const changeDb = score > neededScore(own.length, risesDb.length) ? median(own) : 0;
    for (const at of stretches.slice(from, to)) changesDb[at] = changeDb;
  }
  const stretchesToShow = (changeDb: number): number | undefined =>
    Array.from(risesDb, (_, at) => at + 1).find(
      (length) =>
        tamed(changeDb / mostScatterDb) * Math.sqrt(length) > neededScore(length, risesDb.length) + SURE_SCORE,
    );
  return { changesDb, scatterDb, stretchesToShow };
}
