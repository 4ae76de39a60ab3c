// The model behind `locate`: level = P - 10·n·log10(distance) + shadowing, with P, n and the shadowing's size unknown.

export interface Sample {
  eastM: number;
  northM: number;
  level: number;
}

const EXPONENTS = Array.from({ length: 13 }, (_, step) => 2 + step / 4);
/** The part of the variation that is measurement noise and fading, and so is not shared with a neighbour. */
const UNSHARED = 0.03;
/** Keeps the model finite where the road passes right under the antenna. */
const HEIGHT_M = 10;

export class PathLossModel {
  readonly #parents: Int32Array;
  readonly #shares: Float64Array;
  readonly #scales: Float64Array;
  readonly #levels: Float64Array;
  readonly #ones: Float64Array;
  readonly #losses: Float64Array;
  readonly #whiteLosses: Float64Array;

  /** Each sample is taken relative to the nearest earlier one, so what the two share is counted once. */
  constructor(
    private readonly samples: readonly Sample[],
    correlationM: number,
  ) {
    const count = samples.length;
    this.#parents = new Int32Array(count);
    this.#shares = new Float64Array(count);
    samples.forEach(({ eastM, northM }, index) => {
      let nearestM = Infinity;
      for (let other = 0; other < index; other++) {
        const apartM = Math.hypot(samples[other].eastM - eastM, samples[other].northM - northM);
        if (apartM < nearestM) {
          nearestM = apartM;
          this.#parents[index] = other;
        }
      }
      this.#shares[index] = (1 - UNSHARED) * Math.exp(-nearestM / correlationM);
    });
    this.#scales = this.#shares.map((share) => 1 / Math.sqrt(1 - share ** 2));
    this.#losses = new Float64Array(count);
    this.#whiteLosses = new Float64Array(count);
    const ones = this.#decorrelate(new Float64Array(count).fill(1), new Float64Array(count));
    const length = Math.sqrt(dot(ones, ones));
    this.#ones = ones.map((one) => one / length);
    this.#levels = this.#whiten(
      Float64Array.from(samples, (sample) => sample.level),
      new Float64Array(count),
    );
  }

  /** The log likelihood of a level that has nothing to do with place. */
  get flatLogLikelihood(): number {
    return this.#logLikelihood(dot(this.#levels, this.#levels));
  }

  /** The log likelihood of an emitter here, over all powers, shadowing sizes and exponents from 2 to 5. */
  logLikelihoodAt(eastM: number, northM: number): number {
    const { samples } = this;
    for (let i = 0; i < samples.length; i++) {
      const squareM = (samples[i].eastM - eastM) ** 2 + (samples[i].northM - northM) ** 2 + HEIGHT_M ** 2;
      this.#losses[i] = (5 / Math.LN10) * Math.log(squareM);
    }
    const losses = this.#whiten(this.#losses, this.#whiteLosses);
    const yy = dot(this.#levels, this.#levels);
    const xy = dot(this.#levels, losses);
    const xx = dot(losses, losses);
    const logs = EXPONENTS.map((n) => this.#logLikelihood(yy + 2 * n * xy + n * n * xx));
    const most = Math.max(...logs);
    return most + Math.log(logs.reduce((sum, log) => sum + Math.exp(log - most), 0) / logs.length);
  }

  #logLikelihood(squaredError: number): number {
    // No real drive is cleaner than half a dB.
    return (-(this.samples.length - 1) / 2) * Math.log(squaredError + 0.25 * this.samples.length);
  }

  #decorrelate(values: Float64Array, into: Float64Array): Float64Array {
    for (let i = 0; i < values.length; i++) {
      into[i] = (values[i] - this.#shares[i] * values[this.#parents[i]]) * this.#scales[i];
    }
    return into;
  }

  /** Also takes out the best constant, which stands for the unknown power. */
  #whiten(values: Float64Array, into: Float64Array): Float64Array {
    const constant = dot(this.#decorrelate(values, into), this.#ones);
    for (let i = 0; i < into.length; i++) into[i] -= constant * this.#ones[i];
    return into;
  }
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
