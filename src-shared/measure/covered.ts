// The frequencies that a source really measured, where it was retuned or its sweeps have gaps.
import { unionOf } from '../judge/coverage';
import {
  binFrequencyHz,
  encloses,
  joinOverlapping,
  overlapOf,
  rangeOf,
  type FrequencyRange,
  type Spectrum,
} from '../spectrum';

/** Beyond this many separate ranges, the highest are forgotten. */
const MAX_RANGES = 1000;

function rangesWithData(spectrum: Spectrum): FrequencyRange[] {
  const { power } = spectrum;
  const ranges: FrequencyRange[] = [];
  for (let first = 0, bin = 0; bin <= power.length; bin++) {
    if (bin < power.length && !Number.isNaN(power[bin])) continue;
    if (bin > first) ranges.push({ lowHz: binFrequencyHz(spectrum, first), highHz: binFrequencyHz(spectrum, bin - 1) });
    first = bin + 1;
  }
  return ranges;
}

export class CoveredRanges {
  #ranges: FrequencyRange[] = [];
  #binHz = 0;

  /** In order. The steps of a sweep, and spans side by side, lie a bin apart and are one range. */
  get all(): FrequencyRange[] {
    const reachHz = 1.5 * this.#binHz;
    const reaching = this.#ranges.map(({ lowHz, highHz }) => ({ lowHz, highHz: highHz + reachHz }));
    return joinOverlapping(reaching, (before) => before).map(({ lowHz, highHz }) => ({
      lowHz,
      highHz: highHz - reachHz,
    }));
  }

  /** @param isGapless saves the search for gaps */
  addSpectrum(spectrum: Spectrum, isGapless = false): void {
    this.#binHz = Math.min(this.#binHz || Infinity, spectrum.binHz);
    this.add(isGapless ? [rangeOf(spectrum)] : rangesWithData(spectrum));
  }

  within(ranges: FrequencyRange[]): CoveredRanges {
    const own = new CoveredRanges();
    own.#binHz = this.#binHz;
    own.add(ranges.flatMap((range) => this.#ranges.flatMap((known) => overlapOf(known, range) ?? [])));
    return own;
  }

  add(ranges: FrequencyRange[]): void {
    if (ranges.length === 1 && this.#ranges.some((known) => encloses(known, ranges[0]))) return;
    this.#ranges = unionOf([...this.#ranges, ...ranges]).slice(0, MAX_RANGES);
  }
}
