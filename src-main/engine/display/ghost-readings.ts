import type { Readouts } from '../../../src-shared/contract/frame';
import { ghostKindAt, type GhostKind } from '../../../src-shared/measure/ghosts';
import { strongestBin } from '../../../src-shared/measure/peaks';
import { binsWithin, sharedHz, typicalPower, type Spectrum } from '../../../src-shared/spectrum';
import { fromDb } from '../../../src-shared/units';

const MOST_MARKED = 12;
/** Over the trace's median. A ghost's place that holds only noise is not worth a word. */
const VISIBLE = fromDb(10);

/** Gives the function that says whether a bin shows an SDR's ghost. */
export function shownGhostAt(spectrum: Spectrum): (bin: number) => GhostKind | undefined {
  // The median is most of the work, and only a bin in a ghost's place needs it.
  let least: number | undefined;
  return (bin) => {
    const kind = ghostKindAt(spectrum, bin);
    if (!kind) return undefined;
    least ??= VISIBLE * typicalPower(spectrum, 0.5);
    return spectrum.power[bin] > least ? kind : undefined;
  };
}

/** An unchecked signal is not marked, or every transmission would be while one is heard. */
export function readGhosts(spectrum: Spectrum): Readouts['ghosts'] {
  const { power, ghosts = [] } = spectrum;
  const kindAt = shownGhostAt(spectrum);
  const tops = ghosts
    .filter(({ isUnchecked }) => !isUnchecked)
    .map((ghost) => ({
      ...ghost,
      top: strongestBin(power, ...binsWithin(spectrum, power.length, ghost)),
    }));
  const marked: Readouts['ghosts'] = [];
  for (const { lowHz, highHz, top } of tops
    .filter((each) => each.top >= 0)
    .sort((a, b) => power[b.top] - power[a.top])) {
    const kind = kindAt(top);
    if (kind && marked.every((other) => sharedHz(other, { lowHz, highHz }) === 0)) marked.push({ lowHz, highHz, kind });
  }
  return marked.slice(0, MOST_MARKED);
}
