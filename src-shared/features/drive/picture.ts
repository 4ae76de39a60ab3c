// A coloured route with its conclusions. The window, the report and the command line all show these.
import { sumBy } from '../../lists';
import { formatDistance } from '../../local-plane';
import { figure, label, type Column } from '../../table';
import { percent } from '../../wording';
import type { Shares } from './by-distance';
import { type Route } from './route';

export const SHOWS = ['level', 'rsrqDb', 'sinrDb', 'server', 'servers'] as const;
export type Show = (typeof SHOWS)[number];

export interface Layer {
  channel: number;
  show: Show;
  /** Null is the best server at each place. */
  cell: string | null;
}

export interface Swatch {
  name: string;
  colour: string;
  /** Set where the colour stands for no knowledge, which is drawn thin. */
  isBlank?: boolean;
}

export interface RouteClass extends Swatch {
  lengthM: number;
  /** Of the whole route. */
  share: number;
}

export interface Finding {
  lead: string;
  rest: string;
}

export interface Picture {
  title: string;
  classes: RouteClass[];
  /** Each stretch's place in `classes`. */
  classOf: Uint8Array;
  findings: Finding[];
  /** Of a level against its threshold. */
  shares?: Shares;
}

export const UNMEASURED: Swatch = { name: 'Not measured', colour: '#8b929c', isBlank: true };
export const UNHEARD: Swatch = { name: 'Not heard', colour: '#8c6a52' };

/** Classes that no stretch has are left out. */
export function classify(
  { stretches }: Route,
  swatches: readonly Swatch[],
  swatchAt: (stretch: number) => Swatch,
): Pick<Picture, 'classes' | 'classOf'> {
  const own = stretches.map((_, at) => swatchAt(at));
  const lengthsM = new Map<Swatch, number>();
  own.forEach((swatch, at) => lengthsM.set(swatch, (lengthsM.get(swatch) ?? 0) + stretches[at].lengthM));
  const used = swatches.filter((swatch) => lengthsM.has(swatch));
  const allM = sumBy(stretches, ({ lengthM }) => lengthM);
  const classes = used.map((swatch) => {
    const lengthM = lengthsM.get(swatch) ?? 0;
    return { ...swatch, lengthM, share: lengthM / allM };
  });
  return { classes, classOf: Uint8Array.from(own, (swatch) => used.indexOf(swatch)) };
}

/** A route with no colours, and why. */
export const withheld = (route: Route, title: string, finding: Finding): Picture => ({
  title,
  ...classify(route, [NO_ANSWER], () => NO_ANSWER),
  findings: [finding],
});
const NO_ANSWER: Swatch = { ...UNMEASURED, name: 'Not known' };

export const CLASS_COLUMNS: Column<RouteClass>[] = [
  label('Class', ({ name }) => name),
  figure('Length', ({ lengthM }) => formatDistance(lengthM), { sortKey: ({ lengthM }) => lengthM, largestFirst: true }),
  figure('Share of the route', ({ share }) => percent(share), { sortKey: ({ share }) => share, largestFirst: true }),
];
