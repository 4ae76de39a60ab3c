import type { DensityImage } from '../../src-shared/contract/frame';
import { DIVISIONS, type Settings } from '../../src-shared/contract/settings';
import type { Corrector } from '../../src-shared/measure/corrections';
import { binFrequencyHz, type FrequencyRange, type Grid, type Spectrum } from '../../src-shared/spectrum';
import { fromDb } from '../../src-shared/units';
import { Arena } from '../dsp/arena';
import { DENSITY_ROWS, DensityCounter, type DensityScale } from '../dsp/density';
import { kernelsIn } from '../dsp/kernels';
import type { Frame } from './analyzer';

/** What is kept of the picture at each frame: it fades over about two seconds. */
const KEEP = 0.97;
/** The rarest level that shows occurs once in this many FFTs. */
const RAREST = 1e5;

/** How often each level occurs at each frequency, over every FFT. */
export class Persistence {
  #scale: { key: string; scale: DensityScale; countSweep?: (power: Float32Array) => Uint32Array } | null = null;
  #image: { range: FrequencyRange; cells: Float32Array } | null = null;

  constructor(
    private readonly settings: Settings,
    private readonly corrector: Corrector,
  ) {}

  /** The plot's levels, for the DSP thread to count into. */
  scaleFor(grid: Grid & { points: number; rbwHz: number }): DensityScale {
    const key = `${grid.startHz} ${grid.binHz} ${grid.points} ${grid.rbwHz}`;
    if (this.#scale?.key !== key) {
      const { referenceLevel, dbPerDivision } = this.settings;
      const gains = new Float32Array(grid.points).map((_, bin) =>
        fromDb(this.corrector.totalDb(binFrequencyHz(grid, bin), grid.rbwHz) - referenceLevel),
      );
      [this.#scale, this.#image] = [{ key, scale: { gains, rangeDb: DIVISIONS * dbPerDivision } }, null];
    }
    return this.#scale.scale;
  }

  add({ spectrum, density, durationS }: Frame): void {
    const points = spectrum.power.length;
    // Samples that were counted before this scale was set would smear the picture.
    if (durationS > 0 && (!density || !this.#scale)) return;
    const counts = density ?? this.#countSweep(spectrum);
    const range = { lowHz: binFrequencyHz(spectrum, -0.5), highHz: binFrequencyHz(spectrum, points - 0.5) };
    if (this.#image?.cells.length !== counts.length) this.#image = { range, cells: new Float32Array(counts.length) };
    const { cells } = Object.assign(this.#image, { range });
    // Flushing what has faded also keeps the floats from going denormal, which is slow.
    for (let at = 0; at < cells.length; at++) cells[at] = (cells[at] > 0.02 ? KEEP * cells[at] : 0) + counts[at];
  }

  image(): DensityImage | null {
    if (!this.#image) return null;
    const { range, cells } = this.#image;
    const shades = new Uint8Array(cells.length);
    for (let top = 0; top < cells.length; top += DENSITY_ROWS) {
      let total = 0;
      for (let at = top; at < top + DENSITY_ROWS; at++) total += cells[at];
      const perLog = 254 / Math.log(Math.min(RAREST, 4 * total + 2));
      // The last row gathers all that is below the plot.
      for (let at = top; at < top + DENSITY_ROWS - 1; at++)
        if (cells[at] > 0.02) shades[at] = Math.max(1, 255 + perLog * Math.log(cells[at] / total));
    }
    return { range, columns: cells.length / DENSITY_ROWS, cells: shades };
  }

  #countSweep(spectrum: Spectrum): Uint32Array {
    const points = spectrum.power.length;
    const scale = this.scaleFor({ ...spectrum, points });
    if (this.#scale && !this.#scale.countSweep) {
      const arena = new Arena();
      const [counter, at] = [new DensityCounter(arena, kernelsIn(arena), points), arena.floats(points)];
      this.#scale.countSweep = (power) => {
        counter.start(scale, false);
        // A gap goes to the row below the plot.
        arena.f32(at, points).set(spectrum.flags.includes('missing-bins') ? power.map((value) => value || 0) : power);
        counter.count(at);
        return counter.result();
      };
    }
    return this.#scale?.countSweep?.(spectrum.power) ?? new Uint32Array();
  }
}
