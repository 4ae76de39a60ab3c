// A level, an RSRQ or a SINR along the route: its classes, its share over a threshold, and its distribution.
import { sumBy } from '../../lists';
import { formatDistance } from '../../local-plane';
import { percent } from '../../wording';
import { NO_ROUTE, sharesOf, type Averages, type Shares } from './by-distance';
import type { Drive } from './drive';
import type { MappedDrive, Measure } from './mapped';
import { classify, UNHEARD, UNMEASURED, withheld, type Finding, type Picture, type Swatch } from './picture';
import { type Stretch } from './route';

/** By a quantity's `key`. */
export type Thresholds = Record<string, number>;
const USUAL_THRESHOLDS: Thresholds = { 'RSRP dBm': -105, 'Level dBm': -95, 'RSRQ dB': -15, 'SINR dB': 0 };
const CLASS_STEP_DB: Record<Measure, number> = { level: 10, rsrqDb: 2, sinrDb: 5 };
/** The strongest first. The last two lie under the threshold. */
const COLOURS = ['#7c5cf0', '#2f7de1', '#19b2cf', '#5fd39a', '#f59e0b', '#d92632'];
/** A stretch whose level is less sure than this was mostly not heard. */
const HEARD_WITHIN_DB = 3;

export interface Quantity {
  name: string;
  unit: string;
  key: string;
  /** Null where no figure is usual, as for levels that are not calibrated. */
  threshold: number | null;
}

export function quantityIn(drive: Drive, channel: number, measure: Measure, thresholds: Thresholds): Quantity {
  const name = { level: drive.channels[channel].levelName, rsrqDb: 'RSRQ', sinrDb: 'SINR' }[measure];
  const unit = measure === 'level' ? drive.unit : 'dB';
  const key = `${name} ${unit}`;
  return { name, unit, key, threshold: thresholds[key] ?? USUAL_THRESHOLDS[key] ?? null };
}

export const isHeard = ({ levels, ceilings }: Averages, at: number): boolean =>
  ceilings[at] - levels[at] <= HEARD_WITHIN_DB;

/** For each share, the level that so much of the measured length reaches. -Infinity where that part was not heard. */
export function levelsReached(stretches: readonly Stretch[], levels: Float64Array, shares: number[]): number[] {
  const measured = [...stretches.keys()].filter((at) => !Number.isNaN(levels[at]));
  measured.sort((a, b) => levels[b] - levels[a] || 0);
  const allM = sumBy(measured, (at) => stretches[at].lengthM);
  return shares.map((share) => {
    let leftM = share * allM - 1e-6;
    return levels[measured.find((at) => (leftM -= stretches[at].lengthM) <= 0) ?? -1] ?? NaN;
  });
}

/** What is left beside the share over a threshold. */
function otherShares({ under, undecided, unmeasured }: Shares, isDoubted: boolean): string {
  const why = isDoubted
    ? 'the receiver is not calibrated, or noise hid the signal'
    : 'noise or interference hid the signal';
  return [
    `${percent(under)} is under it.`,
    undecided > 0 && `${percent(undecided)} could be on either side: ${why}.`,
    unmeasured > 0 && `${percent(unmeasured)} was not measured, and is not counted as covered.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function distribution(stretches: Stretch[], { levels }: Averages, { name, unit }: Quantity): Finding[] {
  const shares = [0.5, 0.9, 0.95];
  const reached = levelsReached(stretches, levels, shares);
  const parts = shares.flatMap((share, at) =>
    Number.isFinite(reached[at]) ? `${100 * share}% reaches ${reached[at].toFixed(1)} ${unit}` : [],
  );
  return parts.length > 0 ? [{ lead: `${name} of the measured length:`, rest: `${parts.join(', ')}.` }] : [];
}

export function levelTitle(drive: Drive, channel: number, { name }: Quantity, cell: string | null): string {
  const { lists, name: where } = drive.channels[channel];
  const whose =
    cell ?? { 'no cells': '', all: 'the best server', some: 'the best server', serving: 'the serving cell' }[lists];
  return `${name}${whose && ` of ${whose}`}, ${where}`;
}

export function levelPicture(
  mapped: MappedDrive,
  channel: number,
  measure: Measure,
  cell: string | null,
  thresholds: Thresholds,
): Picture {
  const { drive, route } = mapped;
  const quantity = quantityIn(drive, channel, measure, thresholds);
  const title = levelTitle(drive, channel, quantity, cell);
  if (route.lengthM === 0) return withheld(route, title, { lead: 'No route.', rest: NO_ROUTE });
  const { name, unit, threshold } = quantity;
  const averages = mapped.averages(channel, measure, cell);
  const { levels } = averages;
  const stepDb = CLASS_STEP_DB[measure];
  const [median] = levelsReached(
    route.stretches,
    levels.map((level) => (level > -Infinity ? level : NaN)),
    [0.5],
  );
  const pivot = threshold ?? stepDb * (Math.round(median / stepDb) - 1 || 0);
  const edges = [3, 2, 1, 0, -1].map((steps) => Number((pivot + steps * stepDb).toFixed(2)));
  const swatches = COLOURS.map((colour, at): Swatch => {
    if (at === 0) return { colour, name: `${edges[0]} ${unit} or more` };
    return {
      colour,
      name: at < edges.length ? `${edges[at]} to ${edges[at - 1]} ${unit}` : `Under ${edges[at - 1]} ${unit}`,
    };
  });
  const classes = classify(route, [...swatches, UNHEARD, UNMEASURED], (at) => {
    if (Number.isNaN(levels[at])) return UNMEASURED;
    return isHeard(averages, at) ? swatches[edges.filter((edge) => levels[at] < edge).length] : UNHEARD;
  });
  if (levels.every(Number.isNaN)) {
    return { title, ...classes, findings: [{ lead: `${name} was not measured`, rest: 'on any part of the route.' }] };
  }
  const spread = distribution(route.stretches, averages, quantity);
  if (threshold === null) return { title, ...classes, findings: spread };
  const doubt = mapped.doubtOf(measure);
  const shares = sharesOf(route.stretches, averages, threshold, doubt);
  const atLeast = shares.undecided + shares.unmeasured > 0 ? 'at least ' : '';
  const lead = `${name} is ${threshold} ${unit} or more on ${atLeast}${percent(shares.over)} of ${formatDistance(route.lengthM)}.`;
  const rest = otherShares(shares, doubt.underDb + doubt.overDb > 0);
  return { title, ...classes, shares, findings: [{ lead, rest }, ...spread] };
}
