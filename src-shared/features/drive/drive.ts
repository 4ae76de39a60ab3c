// A drive: what was heard on some channels along a route, by Fieldsweep or by another tool.
import type { Flag } from '../../flags';
import type { DisplayUnit } from '../../measure/corrections';
import { formatBandwidth, formatFrequency } from '../../units';
import type { RoutePoint } from './fixes';

export const MAX_TARGETS = 16;
export const MAX_READINGS = 1_000_000;
export const DRIVE_EXTENSION = 'fsdrive';
/** Of a channel whose power is logged. */
export const WIDTHS_HZ = { least: 1e3, most: 100e6 };

/** The cells of a channel, by the centre of an LTE carrier or of an NR cell's SSB. Or a channel's power. */
export type DriveTarget =
  { kind: 'lte' | 'nr'; centerHz: number } | { kind: 'power'; centerHz: number; widthHz: number };

export interface DriveChannel {
  name: string;
  /** Which cells a reading holds: all that could be heard, those that another tool listed, or a phone's serving cell. */
  lists: 'no cells' | 'all' | 'some' | 'serving';
  /** Such as "RSRP". */
  levelName: string;
  /** Null in another tool's log. */
  target: DriveTarget | null;
}

export interface Heard {
  /** Such as "PCI 7". Empty for a channel's power. */
  cell: string;
  level: number;
  rsrqDb: number | null;
  sinrDb: number | null;
}

export interface Reading extends RoutePoint {
  /** Its place among the drive's channels. */
  channel: number;
  /** The strongest first. Null if the reading failed, as in an overload. */
  heard: Heard[] | null;
  /** What was not heard lay under this level. For a channel's power it is the reading with its noise. */
  floor: number | null;
  flags?: readonly Flag[];
  attenuationDb?: number;
}

/** All that a drive's levels rest on. When any of it changes, a new log is started. */
export interface DriveSetUp {
  instrument: {
    model: string;
    serial: string;
    firmware: string;
    simulated?: boolean;
    calibrationDb?: number;
    acceptsVendorLevel?: boolean;
  };
  /** Of a receiver whose levels depend on it. */
  gainDb: number | null;
  /** The offset and the tables, in words and as a digest. */
  corrections: string;
  correctionsKey: string;
  antenna: string;
}

export interface Drive {
  name: string;
  unit: DisplayUnit;
  channels: DriveChannel[];
  /** In the order in which they were taken. */
  readings: Reading[];
  /** Null for another tool's log, whose times may be in any zone. */
  setUp: DriveSetUp | null;
  /** Of another tool's log. */
  table?: { levelName: string; isLoss: boolean; statesUnit: boolean; isWhole: boolean };
  warnings: string[];
}

export const targetName = (target: DriveTarget): string =>
  target.kind === 'power'
    ? `${formatBandwidth(target.widthHz)} at ${formatFrequency(target.centerHz)}`
    : `${target.kind.toUpperCase()} at ${formatFrequency(target.centerHz)}`;

export const channelOf = (target: DriveTarget): DriveChannel => ({
  name: targetName(target),
  lists: target.kind === 'power' ? 'no cells' : 'all',
  levelName: target.kind === 'power' ? 'Level' : 'RSRP',
  target,
});

/** The generation that starts the name of a channel in another tool's log, if it has one. */
export const networkOf = (channelName: string): string | undefined => /^[2-5]G/.exec(channelName)?.[0];

export const pciName = (pci: number): string => `PCI ${pci}`;
export const pciOf = (cell: string): number => parseInt(cell.slice('PCI '.length));
