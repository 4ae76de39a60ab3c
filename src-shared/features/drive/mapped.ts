// A drive laid along its route: each channel's levels and servers, stretch by stretch.
import { spoilsLevels, type Flag } from '../../flags';
import { clearanceOf } from '../../judge/doubts';
import { groupBy } from '../../lists';
import { fromDb, toDb } from '../../units';
import { HEARD_FROM_DB } from '../cells/tracking';
import {
  averagesOf,
  NO_DOUBT,
  weightsOf,
  type Averages,
  type Bounded,
  type LevelDoubt,
  type Weight,
} from './by-distance';
import { networkOf, type Drive, type DriveChannel, type Reading } from './drive';
import { cellsOfCode, codeOfCell } from './reused-codes';
import { routeOf, type Route } from './route';

export type Measure = 'level' | 'rsrqDb' | 'sinrDb';
/** Cells within this of the best count as servers. */
export const SERVER_WINDOW_DB = 6;

/** A reading with one of these says nothing. */
export const spoilsReading = (flags: readonly Flag[]): boolean => spoilsLevels(flags) || flags.includes('unlocked');

export interface Servers {
  /** With their mean levels, the strongest first. In a phone's log, the cell that served longest comes first. */
  cells: { cell: string; level: number }[];
  /** A cell under this level may have been missed. */
  floor: number;
}

function unheardCeiling({ target }: DriveChannel, measure: Measure, floor: number): number {
  if (measure === 'level' || !target || target.kind === 'power') return floor;
  return HEARD_FROM_DB[target.kind] - (measure === 'rsrqDb' ? toDb(12) : 0);
}

/** @param cell null is the strongest of each reading */
function valueOf(
  { heard, floor }: Reading,
  channel: DriveChannel,
  measure: Measure,
  cell: string | null,
): Bounded | null {
  if (!heard) return null;
  const own = cell === null ? heard.at(0) : heard.find((each) => each.cell === cell);
  // Another tool's log does not say how weak the cells are that it leaves out.
  if (!own) return floor === null ? null : { level: -Infinity, ceiling: unheardCeiling(channel, measure, floor) };
  const level = own[measure];
  return level === null ? null : { level, ceiling: channel.lists === 'no cells' ? (floor ?? level) : level };
}

/** It holds the readings that the drive had when it was made. */
export class MappedDrive {
  readonly route: Route;
  readonly count: number;
  /** How many readings have each flag. */
  readonly flagCounts = new Map<Flag, number>();
  readonly #rows: number[][];
  readonly #weights: Weight[][] = [];
  readonly #servers: (Servers | null)[][] = [];

  constructor(
    readonly drive: Drive,
    readonly wantedStretchM?: number,
  ) {
    this.route = routeOf(drive.readings, wantedStretchM);
    this.count = drive.readings.length;
    this.#rows = drive.channels.map(() => []);
    drive.readings.forEach(({ channel, flags = [] }, row) => {
      this.#rows[channel].push(row);
      for (const flag of flags) this.flagCounts.set(flag, (this.flagCounts.get(flag) ?? 0) + 1);
    });
  }

  readingsOf(channel: number): Reading[] {
    return this.#rows[channel].map((row) => this.drive.readings[row]);
  }

  /** An error of all levels leaves a ratio as it is. */
  doubtOf(measure: Measure): LevelDoubt {
    if (measure !== 'level') return NO_DOUBT;
    const flags = [...this.flagCounts.keys()].filter((flag) => !spoilsReading([flag]));
    const [underDb, overDb] = clearanceOf(flags, { level: 'lower', rbw: false });
    return { underDb, overDb };
  }

  averages(channel: number, measure: Measure, cell: string | null): Averages {
    const { readings, channels } = this.drive;
    const weights = this.#weightsOf(channel);
    const code = cell && codeOfCell(cell);
    // The log does not say how weak one cell of a reused code is where another is heard, or where none is.
    const isHeardIn = ({ stretch }: Weight): unknown =>
      this.servers(channel)[stretch]?.cells.some((own) => own.cell === cell);
    const own = code === cell ? weights : weights.filter(isHeardIn);
    return averagesOf(this.route, own, (row) => valueOf(readings[row], channels[channel], measure, code));
  }

  /** Null for a stretch that was not measured. */
  servers(channel: number): (Servers | null)[] {
    return (this.#servers[channel] ??= this.#withCellsApart(this.#findServers(channel)));
  }

  #withCellsApart(servers: (Servers | null)[]): (Servers | null)[] {
    const hearings = servers.flatMap((own, at) => own?.cells.map((heard) => ({ heard, at })) ?? []);
    for (const [code, own] of groupBy(hearings, ({ heard }) => heard.cell)) {
      const places = own.map(({ at }) => this.route.stretches[at].from);
      cellsOfCode(code, places).forEach((cell, at) => (own[at].heard.cell = cell));
    }
    return servers;
  }

  #weightsOf(channel: number): Weight[] {
    return (this.#weights[channel] ??= weightsOf(this.route, this.#rowsBounding(channel)).filter(
      ({ row }) => this.drive.readings[row].channel === channel,
    ));
  }

  /** A phone that has left a network no longer hears it, so the rows of other networks end the reach of a channel's. */
  #rowsBounding(channel: number): number[] {
    const networks = this.drive.channels.map(({ name }) => networkOf(name));
    const isScan = this.drive.channels[channel].lists === 'some';
    const own = this.#rows[channel];
    const others = this.#rows.filter((_, at) => !isScan && networks[at] !== networks[channel]).flat();
    const { distancesM } = this.route;
    const ownPlaces = new Set(others.length > 0 ? own.map((row) => distancesM[row]) : []);
    return [...own, ...others.filter((row) => !ownPlaces.has(distancesM[row]))].sort((a, b) => a - b);
  }

  #findServers(channel: number): (Servers | null)[] {
    const { stretches } = this.route;
    const isServing = this.drive.channels[channel].lists === 'serving';
    const sums = stretches.map(() => ({
      lengthM: 0,
      floor: 0,
      cells: new Map<string, { power: number; lengthM: number }>(),
    }));
    for (const { row, stretch, lengthM } of this.#weightsOf(channel)) {
      const { heard, floor } = this.drive.readings[row];
      if (!heard) continue;
      const sum = sums[stretch];
      sum.lengthM += lengthM;
      sum.floor += lengthM * fromDb(floor ?? -Infinity);
      for (const { cell, level } of heard) {
        const own = sum.cells.get(cell) ?? { power: 0, lengthM: 0 };
        own.power += lengthM * fromDb(level);
        own.lengthM += lengthM;
        sum.cells.set(cell, own);
      }
    }
    return sums.map(({ lengthM, floor, cells }, at) => {
      if (lengthM < stretches[at].lengthM / 2) return null;
      const ranked = [...cells].sort(([, a], [, b]) => (isServing ? b.lengthM - a.lengthM : b.power - a.power));
      return {
        cells: ranked.map(([cell, own]) => ({ cell, level: toDb(own.power / (isServing ? own.lengthM : lengthM)) })),
        floor: toDb(floor / lengthM),
      };
    });
  }
}

/** The cells within 6 dB of the best. */
export const rivalsIn = ({ cells }: Servers): Servers['cells'] =>
  cells.filter(({ level }) => level >= cells[0].level - SERVER_WINDOW_DB);
