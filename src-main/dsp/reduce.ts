import { binFrequencyHz, type Columns, type FrequencyRange, type Spectrum } from '../../src-shared/spectrum';
import { workbench } from './workbench';

export type Reduction = 'peak' | 'rms' | 'sample' | 'negative-peak';

/** The min-max detector's own line is the peak. */
export const reductionOf = (detector: Reduction | 'min-max'): Reduction => (detector === 'min-max' ? 'peak' : detector);

function reduceToColumns(power: Float32Array, columns: number, how: Reduction): Float32Array {
  const reduced = new Float32Array(columns);
  const edgeOf = (column: number): number => Math.round((column * power.length) / columns);
  if (how === 'sample') return reduced.map((_, column) => power[(edgeOf(column) + edgeOf(column + 1) - 1) >> 1]);

  const bench = workbench();
  const { highest, lowest, total } = bench.arena.kernels;
  const kernel = { peak: highest, 'negative-peak': lowest, rms: total }[how];
  const empty = { peak: -Infinity, 'negative-peak': Infinity, rms: 0 }[how];
  let column = 0;
  let soFar = empty;
  bench.forEachPiece(power, (first, count) => {
    // A column may begin in one piece and end in a later one.
    for (let bin = first; bin < first + count;) {
      const columnEnd = edgeOf(column + 1);
      const end = Math.min(columnEnd, first + count);
      soFar = kernel(bench.input + 4 * (bin - first), end - bin, soFar);
      bin = end;
      if (end < columnEnd) return;
      if (how === 'rms') reduced[column] = soFar / (end - edgeOf(column));
      else reduced[column] = Number.isFinite(soFar) ? soFar : NaN;
      soFar = empty;
      column++;
    }
  });
  return reduced;
}

/** Brings the bins that cover `range` down to at most `most` columns. Every bin counts in exactly one. */
export function reduceBins(spectrum: Spectrum, most: number, how: Reduction, range?: FrequencyRange): Columns {
  const { startHz, binHz } = spectrum;
  const first = range ? Math.max(0, Math.floor((range.lowHz - startHz) / binHz)) : 0;
  const end = range ? Math.ceil((range.highHz - startHz) / binHz) + 1 : Infinity;
  const power = spectrum.power.subarray(first, Math.max(first, end));
  const lowHz = binFrequencyHz(spectrum, first - 0.5);
  if (power.length <= most) return { lowHz, stepHz: binHz, power };
  return { lowHz, stepHz: (binHz * power.length) / most, power: reduceToColumns(power, most, how) };
}
