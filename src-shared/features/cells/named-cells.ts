// Cells as a source's events hold them, and in words.
import { cellularBandsOf } from '../../regions/cellular';
import type { Region } from '../../regions/regions';
import { contains, rangeAround, widthOf, type FrequencyRange } from '../../spectrum';
import { findingsOf, type TimelineEvent } from '../../timeline';
import { formatFrequency } from '../../units';
import type { Cell } from './cell';
import { counted } from '../../wording';

/** Sightings of one id that are this close are of one cell, even where the receiver's error leaves the channel in doubt. */
const SAME_CHANNEL_HZ = 200e3;

export const MOST_NAMED_BANDS = 2;

/** The narrowest LTE channel holds a little more than this. */
export const LEAST_CELL_HZ = 0.9e6;

export const cellKey = ({ kind, pci, centerHz }: Cell): string => `${kind} ${pci} ${centerHz}`;
export const isSameCell = (a: Cell, b: Cell): boolean =>
  a.kind === b.kind && a.pci === b.pci && Math.abs(a.centerHz - b.centerHz) <= SAME_CHANNEL_HZ;

/** A cell as it is shown. */
export interface RegionalCell extends Cell {
  /** Set if it lies in a band, but in none of the region's. */
  isForeign?: boolean;
}

/** Keeps only those of its bands that the region uses there. If that would leave none, it keeps them all. */
export function inRegion(cell: Cell, region: Region | null = null): RegionalCell {
  if (region === null || region === 'world' || cell.bands.length === 0) return cell;
  const used = cellularBandsOf(region)
    .filter(({ kind, downlink }) => kind === cell.kind && contains(downlink, cell.centerHz))
    .map(({ kind, band }) => `${kind === 'nr' ? 'n' : ''}${band}`);
  const bands = cell.bands.filter(({ name }) => used.includes(name));
  return bands.length > 0 ? { ...cell, bands } : { ...cell, isForeign: true };
}

/** Such as "B5 · PCI 11" or "n77 or n78 · PCI 7". With more bands than that, or none, it is "LTE · PCI 11". */
export function cellName({ kind, pci, bands }: Cell): string {
  const names = bands.length <= MOST_NAMED_BANDS ? bands.map(({ name }) => (kind === 'lte' ? `B${name}` : name)) : [];
  return `${names.join(' or ') || kind.toUpperCase()} · PCI ${pci}`;
}

/** Such as "band 38 or 41". Null if it lies in none. */
export const bandNames = ({ bands, isForeign }: RegionalCell): string | null =>
  bands.length > 0
    ? `band ${bands.map(({ name }) => name).join(' or ')}${isForeign ? ' (unusual in this region)' : ''}`
    : null;

/** Such as "EARFCN 38000 or 40640", in the order of the bands. */
export function channelNames({ kind, bands, isChannelCertain }: Cell): string | null {
  const numbers = [...new Set(bands.map(({ channelNumber }) => channelNumber))].join(' or ');
  return numbers
    ? `${kind === 'lte' ? 'EARFCN' : 'NR-ARFCN'} ${numbers}${isChannelCertain ? '' : ' (uncertain)'}`
    : null;
}

/** A cell's own parameters, in short phrases. */
export function cellFacts(cell: Cell): string[] {
  const { duplex, tddConfiguration, bandwidthHz, ports, kind, subcarrierSpacingHz, cyclicPrefix, mib } = cell;
  return [
    duplex && tddConfiguration !== null ? `${duplex} configuration ${tddConfiguration}` : duplex,
    bandwidthHz && formatFrequency(bandwidthHz),
    ports && counted(ports, 'port'),
    kind === 'nr' && `${formatFrequency(subcarrierSpacingHz)} spacing`,
    cyclicPrefix === 'extended' && 'extended prefix',
    !mib && 'no MIB',
  ].filter((fact) => typeof fact === 'string');
}

/** An LTE cell's channel if that is known, or else the subcarriers that it was named by. */
export const cellRange = ({ kind, centerHz, bandwidthHz, subcarrierSpacingHz }: Cell): FrequencyRange =>
  rangeAround(centerHz, bandwidthHz ?? (kind === 'lte' ? 72 : 240) * subcarrierSpacingHz);

/** The note that stores a cell, with all of its bands. Programs that know nothing of cells show its text. */
export function noteOfCell(cell: Cell, region: Region | null = null): TimelineEvent {
  const shown = inRegion(cell, region);
  const label = cellName(shown);
  const place = `${cell.kind.toUpperCase()} at ${formatFrequency(cell.centerHz)}`;
  const text = `${label}: ${[place, bandNames(shown), channelNames(shown), ...cellFacts(cell)].filter(Boolean).join(', ')}`;
  return { kind: 'note', timeMs: cell.timeMs, range: cellRange(cell), label, text, cell };
}

/** The latest sighting of each cell, by rising frequency, and on one channel by falling level. */
export function cellsOf(events: readonly TimelineEvent[]): Cell[] {
  const seen = findingsOf(events, 'cell');
  return [...new Map(seen.map((cell) => [cellKey(cell), cell])).values()].sort(
    (a, b) => a.centerHz - b.centerHz || b.level - a.level,
  );
}

const cellsWithin = <Named extends Cell>(cells: readonly Named[], range: FrequencyRange): Named[] =>
  cells.filter(({ centerHz }) => contains(range, centerHz));

/** The cells that a signal may be. A narrow one on a cell's centre, such as a dongle's own spike, is not that cell. */
export const cellsOfSignal = (cells: readonly Cell[], signal: FrequencyRange): Cell[] =>
  widthOf(signal) < LEAST_CELL_HZ ? [] : cellsWithin(cells, signal);
