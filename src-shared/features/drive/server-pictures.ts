// Which cell is the best along the route, and how many others are nearly as strong.
import { formatDistance } from '../../local-plane';
import { median } from '../../measure/rank';
import { figure, label, type Column } from '../../table';
import { formatLevel } from '../../units';
import { counted, listed, percent } from '../../wording';
import { pciOf } from './drive';
import { rivalsIn, SERVER_WINDOW_DB, type MappedDrive } from './mapped';
import { classify, UNHEARD, UNMEASURED, withheld, type Finding, type Picture, type Swatch } from './picture';

const CELL_COLOURS = [
  '#2f7de1',
  '#f59e0b',
  '#1fa968',
  '#e0449e',
  '#19b2cf',
  '#d92632',
  '#7c5cf0',
  '#a3b518',
  '#f4a3a0',
  '#0f766e',
];
const COUNTS: Swatch[] = [
  { name: '1 server', colour: '#2f7de1' },
  { name: '2 servers', colour: '#5fd39a' },
  { name: '3 servers', colour: '#f59e0b' },
  { name: '4 or more', colour: '#d92632' },
];
const TOO_WEAK: Swatch = { name: 'Too weak to count', colour: '#c9a98d' };
const MOST_NAMED = 4;

export interface CellSummary {
  cell: string;
  /** Shares of the whole route. */
  bestShare: number;
  heardShare: number;
  /** Of the stretches in which it was heard. */
  medianLevel: number;
  highestLevel: number;
}

/** The cell that is the best over the longest way comes first. */
export function cellSummaries(mapped: MappedDrive, channel: number): CellSummary[] {
  const { stretches, lengthM } = mapped.route;
  if (mapped.drive.channels[channel].lists === 'no cells') return [];
  const sums = new Map<string, { bestM: number; heardM: number; levels: number[] }>();
  mapped.servers(channel).forEach((servers, at) =>
    servers?.cells.forEach(({ cell, level }, rank) => {
      const own = sums.get(cell) ?? { bestM: 0, heardM: 0, levels: [] };
      if (rank === 0) own.bestM += stretches[at].lengthM;
      own.heardM += stretches[at].lengthM;
      own.levels.push(level);
      sums.set(cell, own);
    }),
  );
  return Array.from(sums, ([cell, { bestM, heardM, levels }]) => ({
    cell,
    bestShare: bestM / lengthM,
    heardShare: heardM / lengthM,
    medianLevel: median(levels),
    highestLevel: levels.reduce((most, level) => Math.max(most, level)),
  })).sort((a, b) => b.bestShare - a.bestShare || b.heardShare - a.heardShare);
}

/** @param isServing a phone's log does not say where a cell could be heard */
export function cellColumns(unit: string, isServing: boolean): Column<CellSummary>[] {
  const share = (heading: string, key: 'bestShare' | 'heardShare'): Column<CellSummary> =>
    figure(heading, (row) => percent(row[key]), { sortKey: (row) => row[key], largestFirst: true });
  return [
    label('Cell', ({ cell }) => cell),
    share(isServing ? 'Serves on' : 'Best on', 'bestShare'),
    ...(isServing ? [] : [share('Heard on', 'heardShare')]),
    figure('Median', ({ medianLevel }) => formatLevel(medianLevel, 1), { unit, largestFirst: true }),
    figure('Highest', ({ highestLevel }) => formatLevel(highestLevel, 1), { unit, largestFirst: true }),
  ];
}

/** Colours go by the order in which cells were met, so they stay as a drive goes on, and neighbours differ. */
function cellSwatches(mapped: MappedDrive, channel: number): { all: Swatch[]; of: Map<string, Swatch> } {
  const cells = [...new Set(mapped.servers(channel).flatMap((servers) => servers?.cells.at(0)?.cell ?? []))];
  const all = CELL_COLOURS.map((colour, first): Swatch => {
    const own = cells.filter((_, at) => at % CELL_COLOURS.length === first);
    return {
      colour,
      name: own.length > 3 ? `${own.slice(0, 2).join(', ')} and ${own.length - 2} more` : own.join(', '),
    };
  });
  return { all, of: new Map(cells.map((cell, at) => [cell, all[at % all.length]])) };
}

export function serverPicture(mapped: MappedDrive, channel: number): Picture {
  const { lists, name } = mapped.drive.channels[channel];
  const servers = mapped.servers(channel);
  const { all, of } = cellSwatches(mapped, channel);
  const classes = classify(mapped.route, [...all, UNHEARD, UNMEASURED], (at) =>
    servers[at] ? (of.get(servers[at].cells.at(0)?.cell ?? '') ?? UNHEARD) : UNMEASURED,
  );
  const best = cellSummaries(mapped, channel).filter(({ bestShare }) => bestShare > 0);
  const named = best.slice(0, MOST_NAMED).map(({ cell, bestShare }) => `${cell} on ${percent(bestShare)}`);
  const more = best.length > MOST_NAMED ? [counted(best.length - MOST_NAMED, 'other cell')] : [];
  const what = lists === 'serving' ? 'Serving cell' : 'Best server';
  const caveat = lists === 'serving' ? ' The phone chose it, and it need not be the strongest.' : '';
  const findings = best.length > 0 ? [{ lead: `${what}:`, rest: `${listed([...named, ...more])}.${caveat}` }] : [];
  return { title: `${what}, ${name}`, ...classes, findings };
}

/** LTE cells whose PCIs agree modulo 3 send their reference signals on the same subcarriers. */
function collisions(mapped: MappedDrive, channel: number): Finding[] {
  if (mapped.drive.channels[channel].target?.kind !== 'lte') return [];
  const lengthsM = new Map<string, number>();
  mapped.servers(channel).forEach((servers, at) => {
    const [best, ...others] = servers ? rivalsIn(servers).map(({ cell }) => pciOf(cell)) : [];
    for (const other of others.filter((pci) => pci % 3 === best % 3)) {
      const pair = `PCI ${Math.min(best, other)} and ${Math.max(best, other)}`;
      lengthsM.set(pair, (lengthsM.get(pair) ?? 0) + mapped.route.stretches[at].lengthM);
    }
  });
  if (lengthsM.size === 0) return [];
  const longest = [...lengthsM].sort(([, a], [, b]) => b - a).slice(0, MOST_NAMED);
  const pairs = longest.map(([pair, lengthM]) => `${pair} over ${formatDistance(lengthM)}`).join('; ');
  const more = lengthsM.size > MOST_NAMED ? `; and ${counted(lengthsM.size - MOST_NAMED, 'other pair')}` : '';
  const rest = `${pairs}${more}. There, a server's reference signals fall on those of the best, which lowers its SINR.`;
  return [{ lead: 'PCI mod 3 collisions:', rest }];
}

export function serverCountPicture(mapped: MappedDrive, channel: number): Picture {
  const { lists, name } = mapped.drive.channels[channel];
  const title = `Servers within ${SERVER_WINDOW_DB} dB, ${name}`;
  if (lists === 'serving') {
    const rest = 'The log names one cell at a time, so it does not show how many others were nearly as strong.';
    return withheld(mapped.route, title, { lead: 'The count of servers is not known.', rest });
  }
  const servers = mapped.servers(channel);
  const classes = classify(mapped.route, [...COUNTS, TOO_WEAK, UNHEARD, UNMEASURED], (at) => {
    const own = servers[at];
    if (!own?.cells.length) return own ? UNHEARD : UNMEASURED;
    const count = rivalsIn(own).length;
    // A second server could lie under the noise.
    if (count === 1 && own.floor > own.cells[0].level - SERVER_WINDOW_DB) return TOO_WEAK;
    return COUNTS[Math.min(count, COUNTS.length) - 1];
  });
  const counts = classes.classes.filter((each) => COUNTS.some((count) => count.name === each.name));
  const caveat = lists === 'some' ? ' Only the cells that the log lists are counted.' : '';
  const rest = `${listed(counts.map((each) => `${each.name} on ${percent(each.share)}`))}.${caveat}`;
  const findings = counts.length > 0 ? [{ lead: `Within ${SERVER_WINDOW_DB} dB of the best:`, rest }] : [];
  return { title, ...classes, findings: [...findings, ...collisions(mapped, channel)] };
}
