// The bands of one spectrum that are each timed on their own.
import { chanceValleyRatio, EDGE_RATIO, type Run } from '../detect';
import { humpsOf, topOf, type Cells } from './cells';
import { groupSidebands } from './sidebands';

/** A valley of 13 dB parts two signals in one run. */
const VALLEY_RATIO = 20;

export interface Band extends Cells {
  /** The bins that get its result. */
  skirts: Cells;
  /** The median noise there. */
  noise: number;
  peak: number;
  /** One of several signals in an earlier band. */
  isPart: boolean;
}

/** Each band comes before those that lie in it. */
export function bandsOf(runs: Run[], power: Float32Array, binHz: number, spread: number): Band[] {
  const valleyRatio = chanceValleyRatio(spread, VALLEY_RATIO);
  const bandOf = (group: (Cells & { noise: number })[], isPart: boolean): Band => {
    const skirts = { first: group[0].first, last: group[group.length - 1].last };
    const [peak, { noise }] = [power[topOf(skirts, power)], group[0]];
    const edge = Math.max(peak / EDGE_RATIO, Math.min(2 * noise, peak / 4));
    let { first, last } = skirts;
    while (power[first] < edge) first++;
    while (power[last] < edge) last--;
    return { first, last, skirts, noise, peak, isPart };
  };
  return groupSidebands(runs, power, binHz).flatMap((group) => {
    const humps = group.flatMap((run) =>
      humpsOf(run, power, () => valleyRatio).map((hump) => ({ ...hump, noise: run.noise })),
    );
    const parts = group.length === 1 ? groupSidebands(humps, power, binHz) : [];
    const above = group.flatMap((run) => bandsOf(run.above, power, binHz, spread));
    const others = parts.length > 1 ? parts.map((part) => bandOf(part, true)) : [];
    const tops = [bandOf(group, false), ...others];
    // The top of a signal stands on its own skirts, and has been timed with them.
    const isNew = (band: Band): boolean => tops.every(({ peak }) => peak !== band.peak) && group.length === 1;
    return [...tops, ...above.filter(isNew)];
  });
}
