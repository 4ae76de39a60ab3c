// Where LTE's synchronisation and reference signals lie, and what they hold (TS 36.211, 6.10.1 and 6.11).
// Only the middle 72 subcarriers are used, which every bandwidth has. Times are in samples at 1.92 MS/s.
import type { Duplex } from '../../../../../src-shared/features/cells/cell';
import { goldBits, qpsk, registerSigns } from '../../../../dsp/coding/bits';
import { fromReals, sequence, type Complexes } from '../../../../dsp/complex';
import { memo } from '../../../../dsp/memo';
import { pickerOf } from '../ofdm';
import { SignTable } from '../sign-table';

export const SYMBOL_SAMPLES = 128;
const SLOT_SAMPLES = 960;
export const HALF_FRAME_SAMPLES = 10 * SLOT_SAMPLES;
export const FRAME_SAMPLES = 20 * SLOT_SAMPLES;

/** The subcarrier at the centre is not used. */
const aroundCentre = (count: number): number[] => sequence(count, -count / 2).map((k) => (k < 0 ? k : k + 1));
export const SYNC_SUBCARRIERS = aroundCentre(62);
export const SUBCARRIERS = aroundCentre(72);
export const pick = pickerOf(SUBCARRIERS);

export interface Layout {
  duplex: Duplex;
  cyclicPrefix: 'normal' | 'extended';
}

export const LAYOUTS: readonly Layout[] = [
  { duplex: 'FDD', cyclicPrefix: 'normal' },
  { duplex: 'TDD', cyclicPrefix: 'normal' },
  { duplex: 'FDD', cyclicPrefix: 'extended' },
  { duplex: 'TDD', cyclicPrefix: 'extended' },
];

/** A symbol's place in a frame. */
export interface SymbolPlace {
  slot: number;
  symbol: number;
}

const isNormal = ({ cyclicPrefix }: Layout): boolean => cyclicPrefix === 'normal';
export const slotSymbols = (layout: Layout): number => (isNormal(layout) ? 7 : 6);

export function prefixSamples(layout: Layout, symbol: number): number {
  if (!isNormal(layout)) return 32;
  return symbol === 0 ? 10 : 9;
}

/** From the start of a frame to the end of a symbol's prefix. */
export const offsetOf = (layout: Layout, { slot, symbol }: SymbolPlace): number =>
  slot * SLOT_SAMPLES + prefixSamples(layout, 0) + symbol * (SYMBOL_SAMPLES + prefixSamples(layout, 1));

/** In the first half of a frame. The second half has them 10 slots later. */
export function syncPlaces(layout: Layout): { pss: SymbolPlace; sss: SymbolPlace } {
  const last = slotSymbols(layout) - 1;
  return layout.duplex === 'FDD'
    ? { pss: { slot: 0, symbol: last }, sss: { slot: 0, symbol: last - 1 } }
    : { pss: { slot: 2, symbol: 2 }, sss: { slot: 1, symbol: last } };
}

export const PSS: readonly Complexes[] = [25, 29, 34].map((root) =>
  Float32Array.from(
    SYNC_SUBCARRIERS.flatMap((subcarrier) => {
      const angle = (-Math.PI * root * (subcarrier + 31) * (subcarrier + 32)) / 63;
      return [Math.cos(angle), Math.sin(angle)];
    }),
  ),
);

const REGISTER_START = [0, 0, 0, 0, 1];
const S = registerSigns(REGISTER_START, [0, 2]);
const C = registerSigns(REGISTER_START, [0, 3]);
const Z = registerSigns(REGISTER_START, [0, 1, 2, 4]);
const GROUPS = 168;

function sssSigns(pci: number, half: number): number[] {
  const [group, sector] = [Math.floor(pci / 3), pci % 3];
  const triangle = (n: number): number => (n * (n + 1)) / 2;
  const m = group + triangle(Math.floor((group + triangle(Math.floor(group / 30))) / 30));
  const shifts = [m % 31, (m + Math.floor(m / 31) + 1) % 31];
  const [even, odd] = half === 0 ? shifts : shifts.reverse();
  return sequence(31).flatMap((n) => [
    S[(n + even) % 31] * C[(n + sector) % 31],
    S[(n + odd) % 31] * C[(n + sector + 3) % 31] * Z[(n + (even % 8)) % 31],
  ]);
}

/** The secondary signal in the first (0) or second (1) half of a frame. */
export const sssOf = memo((pci: number, half: number): Complexes => fromReals(sssSigns(pci, half)));

/** Two secondary signals in a row: entry `2 * group + half` starts with that half of a frame. */
export const sssPairs = memo(
  (sector: number) =>
    new SignTable(
      sequence(2 * GROUPS).map((index) => {
        const pci = 3 * (index >> 1) + sector;
        return [...sssSigns(pci, index % 2), ...sssSigns(pci, 1 - (index % 2))];
      }),
    ),
);

/** The twelve reference values that one antenna port sends in one symbol. */
export interface Pilots extends SymbolPlace {
  subcarriers: number[];
  values: Complexes;
}

/** The sequence is laid out for 110 resource blocks, and the middle six start at this value of it. */
const FIRST_PILOT = 104;

/** A port's pilots in each of the ten subframes. */
export const pilotsOf = (pci: number, { cyclicPrefix }: Layout, port: number): Pilots[][] =>
  keptPilots(pci, cyclicPrefix, port);

/** Enough for the four ports of all the cells that a drive tracks at once. */
const KEPT_PORTS = 256;
const keptPilots = memo(makePilots, KEPT_PORTS);

function makePilots(pci: number, cyclicPrefix: Layout['cyclicPrefix'], port: number): Pilots[][] {
  const layout: Layout = { duplex: 'FDD', cyclicPrefix };
  const inSlot = (slot: number): Pilots[] =>
    (port < 2 ? [0, slotSymbols(layout) - 3] : [1]).map((symbol) => {
      const seed = 2 ** 10 * (7 * (slot + 1) + symbol + 1) * (2 * pci + 1) + 2 * pci + Number(isNormal(layout));
      const shift = (3 * (port + (port < 2 ? Number(symbol > 0) : slot)) + pci) % 6;
      return {
        slot,
        symbol,
        subcarriers: sequence(12).map((m) => SUBCARRIERS[6 * m + shift]),
        values: qpsk(goldBits(seed, 2 * (FIRST_PILOT + 12)).subarray(2 * FIRST_PILOT)),
      };
    });
  return sequence(10).map((subframe) => [...inSlot(2 * subframe), ...inSlot(2 * subframe + 1)]);
}

/** The subcarriers that a port's pilots visit in a subframe: every third. */
export const pilotSubcarriers = (pci: number): number[] => SUBCARRIERS.filter((_, index) => index % 3 === pci % 3);
