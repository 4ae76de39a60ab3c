// The spectrum of a short run of baseband or audio, and the lines in it.
import { mean } from '../../src-shared/lists';
import { clamp } from '../../src-shared/units';
import { hann } from '../../src-shared/windows';
import type { Complexes } from './complex';
import { powerOfTwoFrom } from './fft-size';
import { memo } from './memo';
import { transformOf } from './transform';

const windowOf = memo((length: number) => new Float32Array(length).map((_, n) => hann((n + 0.5) / length)), 8);

export interface Line {
  frequencyHz: number;
  /** A complex tone of amplitude A reads A², and a real one A²/4. */
  power: number;
}

/** Hann-windowed, and padded to at least twice its length so that a line's peak can be read. */
export class LineSpectrum {
  readonly binHz: number;
  /** The width of the window's main lobe, on either side of a line. */
  readonly lobeHz: number;
  readonly #power: Float32Array;

  /** @param segmentS runs of this length are averaged. Default: one run of all the samples. */
  constructor(values: Complexes, rateHz: number, segmentS = Infinity) {
    const count = values.length / 2;
    const length = Math.min(count, Math.round(segmentS * rateHz));
    const size = powerOfTwoFrom(Math.max(32, 2 * length));
    const segments = Math.ceil((2 * count) / length) - 1;
    const window = windowOf(length);
    const scale = 4 / length ** 2 / segments;
    const power = (this.#power = new Float32Array(size));
    for (let segment = 0; segment < segments; segment++) {
      const first = 2 * Math.floor((segment * (count - length)) / Math.max(1, segments - 1));
      const bins = transformOf(size).of((input) => {
        for (let at = 0; at < 2 * length; at++) input[at] = values[first + at] * window[at >> 1];
      });
      for (let bin = 0; bin < size; bin++) power[bin] += scale * (bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2);
    }
    this.binHz = rateHz / size;
    this.lobeHz = (2 * rateHz) / length;
  }

  /** The bins of a range, which may reach below 0 Hz. */
  between(lowHz: number, highHz: number): Float32Array {
    const first = Math.ceil(lowHz / this.binHz);
    const count = Math.max(0, Math.floor(highHz / this.binHz) - first + 1);
    return new Float32Array(count).map((_, at) => this.#at(first + at));
  }

  strongest(lowHz: number, highHz: number): Line {
    let best = Math.ceil(lowHz / this.binHz);
    for (let bin = best; bin <= highHz / this.binHz; bin++) if (this.#at(bin) > this.#at(best)) best = bin;
    const [before, here, after] = [-1, 0, 1].map((step) => Math.log(this.#at(best + step)));
    const shift = clamp((after - before) / (2 * (2 * here - before - after)) || 0, -0.5, 0.5);
    return { frequencyHz: (best + shift) * this.binHz, power: this.#at(best) };
  }

  /** A line's power over the mean on its louder side, out to `reachHz`. */
  prominence({ frequencyHz, power }: Line, reachHz: number): number {
    const below = this.between(frequencyHz - reachHz, frequencyHz - this.lobeHz);
    const above = this.between(frequencyHz + this.lobeHz, frequencyHz + reachHz);
    return power / Math.max(mean(below), mean(above));
  }

  #at(bin: number): number {
    return this.#power[bin & (this.#power.length - 1)];
  }
}
