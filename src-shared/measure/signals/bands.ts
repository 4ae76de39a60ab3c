// The bands of one spectrum that are each timed on their own.
import { chanceValleyRatio, EDGE_RATIO, type Run } from '../detect';
import { humpsOf, sizeOf, topOf, type Cells } from './cells';
import { groupSidebands } from './sidebands';

/** A valley of 13 dB parts two signals in one run. */
const VALLEY_RATIO = 20;
/** A band takes in the skirts down to 40 dB, which sharpen the edges of its envelope. */
const DEPTH_RATIO = 1e4;
/** What stands on a signal and is this many times narrower is another signal. */
const NARROWER = 8;
/** A part this wide, with the peak and this share of its run, stands for the run. Timing both would double the work. */
const MAIN = { bins: 512, share: 0.85 };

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
  const bandOf = (group: (Cells & { noise: number })[], isPart: boolean, depthRatio = DEPTH_RATIO): Band => {
    const skirts = { first: group[0].first, last: group[group.length - 1].last };
    const [peak, { noise }] = [power[topOf(skirts, power)], group[0]];
    const edge = Math.max(peak / depthRatio, Math.min(2 * noise, peak / 4));
    let { first, last } = skirts;
    while (power[first] < edge) first++;
    while (power[last] < edge) last--;
    return { first, last, skirts, noise, peak, isPart };
  };
  return groupSidebands(runs, power, binHz).flatMap((group) => {
    const humps = group.flatMap((run) =>
      humpsOf(run, power, () => valleyRatio).map((hump) => ({ ...hump, noise: run.noise })),
    );
    const parts = group.length === 1 ? groupSidebands(humps, power, binHz) : [humps];
    // A signal's own lines, and its top, stand on its skirts and are timed with them.
    const standsApart = (band: Band): boolean => {
      const host = parts.find((part) => part[part.length - 1].last >= band.last) ?? humps;
      const { peak, ...cells } = bandOf(host, true, EDGE_RATIO);
      return band.peak * EDGE_RATIO < peak || (host.length === 1 && NARROWER * sizeOf(band) < sizeOf(cells));
    };
    const whole = bandOf(group, false);
    const own = parts.length > 1 ? parts.map((part) => bandOf(part, true)) : [];
    const main = own.find(
      (band) => band.peak === whole.peak && sizeOf(band) >= Math.max(MAIN.bins, MAIN.share * sizeOf(whole)),
    );
    return [
      main ? { ...main, skirts: whole.skirts, isPart: false } : whole,
      ...own.filter((band) => band !== main),
      ...group.flatMap((run) => bandsOf(run.above, power, binHz, spread)).filter(standsApart),
    ];
  });
}
