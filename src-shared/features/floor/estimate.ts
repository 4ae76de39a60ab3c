// From the spectrum of the pauses to the floor of a band and of its blocks. Powers are linear, and per Hz.
import { sumBy } from '../../lists';
import { clippedTo, sharedHz, widthOf, type FrequencyRange } from '../../spectrum';
import { fromDb, toDb } from '../../units';
import { powerAtZ } from './noise-law';
import { columnsIn, quietSpectrum, scatterOfLooks, type Looks, type QuietSpectrum } from './quiet-spectrum';

/** Strips within this of each other share a floor. */
const LEVEL_RATIO = fromDb(1.5);
/** The floor is the lowest level that this share of a range lies at. */
const LEAST_FLOOR_SHARE = 0.2;
const LEAST_COVERED_SHARE = 0.9;
const MAX_HISTORY = { rows: 64, values: 20_000 };

export interface Reading {
  /** Between the steady carriers. NaN if there is none. */
  floor: number;
  /** With them. */
  total: number;
  /** Of `floor` by chance alone, at 95%. */
  uncertaintyDb: number;
  quietShare: number;
  lack: 'uncovered' | 'restless' | 'carrier' | null;
}

export interface FloorJob {
  looks: Looks;
  blocks: FrequencyRange[];
  /** Where the receiver's filters are surely flat. A band's floor is sought there first. */
  flat: FrequencyRange;
  /** The fewest looks in a row of the history. */
  looksPerRow: number;
}

export interface Estimate {
  band: Reading;
  blocks: Reading[];
  /** That of one bin. */
  scatter: number;
  /** Each row has the band's `floor` and every block's `total`, from its own looks alone. */
  history: { firstLook: number; floor: number; totals: number[] }[];
}

interface Piece {
  power: number;
  weight: number;
  columns: number;
}

const meanOf = (pieces: Piece[]): number =>
  sumBy(pieces, ({ power, columns }) => power * columns) / sumBy(pieces, ({ columns }) => columns);

function lowestLevel(pieces: Piece[]): Piece[] {
  const sorted = pieces.toSorted((a, b) => a.power - b.power);
  const near = (level: number): Piece[] =>
    sorted.filter(({ power, weight }) => {
      const [least, most] = [-3, 3].map((z) => powerAtZ(Math.min(1, weight ** -0.5), z));
      return power >= level * Math.min(1 / LEVEL_RATIO, least) && power <= level * Math.max(LEVEL_RATIO, most);
    });
  let group: Piece[] = [];
  for (const share of sorted.length > 0 ? [0.1, 0.25, 0.5] : []) {
    group = [sorted[Math.floor(share * sorted.length)]];
    for (let round = 0; round < 8; round++) group = near(meanOf(group));
    if (group.length >= LEAST_FLOOR_SHARE * sorted.length) break;
  }
  return group;
}

function read(looks: Looks, spectrum: QuietSpectrum, range: FrequencyRange): Reading {
  const { strips, means, weights, isCarrier } = spectrum;
  const { lowHz, columnHz } = looks;
  const [from, to] = columnsIn(looks, range);
  const [all, noise] = [[], []] as Piece[][];
  const columns = { seen: 0, calm: 0, quiet: 0 };
  for (const strip of strips) {
    const [first, end] = [Math.max(from, strip.first), Math.min(to, strip.end)];
    if (end <= first || Number.isNaN(strip.quietShare)) continue;
    columns.seen += end - first;
    columns.quiet += (end - first) * strip.quietShare;
    if (strip.isRestless) continue;
    columns.calm += end - first;
    const own: Piece[] = [];
    for (let column = first; column < end; column++) {
      if (!(means[column] > 0)) continue;
      const piece = { power: means[column], weight: weights[column], columns: 1 };
      all.push(piece);
      if (!isCarrier[column]) own.push(piece);
    }
    if (own.length > 0) {
      noise.push({ power: meanOf(own), weight: sumBy(own, (each) => each.weight), columns: own.length });
    }
  }
  const inData = sharedHz(range, { lowHz, highHz: lowHz + means.length * columnHz }) + columnHz;
  const coveredShare = (Math.min(1, inData / widthOf(range)) * columns.seen) / (to - from);
  const floor = lowestLevel(noise);
  const ofTraffic = columns.calm < LEAST_FLOOR_SHARE * columns.seen ? 'restless' : null;
  const lack = coveredShare >= LEAST_COVERED_SHARE ? ofTraffic : 'uncovered';
  return {
    floor: lack ? NaN : meanOf(floor),
    total: lack ? NaN : meanOf(all),
    uncertaintyDb: toDb(1 + 2 / Math.sqrt(sumBy(floor, ({ weight }) => weight))),
    quietShare: columns.quiet / columns.seen,
    lack: lack ?? (floor.length > 0 ? null : 'carrier'),
  };
}

export function estimateFloor({ looks, blocks, flat, looksPerRow }: FloorJob): Estimate {
  const scatter = scatterOfLooks(looks);
  const spectrum = quietSpectrum(looks, blocks, scatter);
  const range = { lowHz: blocks[0].lowHz, highHz: blocks[blocks.length - 1].highHz };
  const whole = read(looks, spectrum, range);
  const inner = clippedTo(range, flat);
  const usesInner = !whole.lack && widthOf(inner) > widthOf(range) / 2;
  const { length } = looks.rows;
  const rows = Math.floor(Math.min(length / looksPerRow, MAX_HISTORY.rows, MAX_HISTORY.values / blocks.length));
  const history = Array.from({ length: rows > 1 ? rows : 0 }, (_, row) => {
    const [firstLook, end] = [row, row + 1].map((at) => Math.round((at * length) / rows));
    const part = { ...looks, rows: looks.rows.slice(firstLook, end) };
    const own = quietSpectrum(part, blocks, scatter);
    return {
      firstLook,
      floor: read(part, own, range).floor,
      totals: blocks.map((block) => read(part, own, block).total),
    };
  });
  return {
    band: usesInner ? { ...read(looks, spectrum, inner), total: whole.total } : whole,
    blocks: blocks.map((block) => read(looks, spectrum, block)),
    scatter,
    history,
  };
}
