// The signals in NR's synchronisation signal block (SSB), and their places (TS 38.211, 7.4.1.4, 7.4.2 and 7.4.3).
// Subcarrier 0 is the block's 120th, whose frequency names it. Times are in samples, at either spacing.
import { goldBits, qpsk, registerSigns } from '../../../../dsp/coding/bits';
import { fromReals, sequence, type Complexes } from '../../../../dsp/complex';
import { memo } from '../../../../dsp/memo';
import { pickerOf } from '../ofdm';
import { SignTable } from '../sign-table';

/** The block's 240 subcarriers fill under two thirds of this, where the channel's filter is flat. */
export const SYMBOL_SAMPLES = 384;
export const PREFIX_SAMPLES = 27;
/** No symbol inside a block has the longer prefix. */
export const SYMBOL_STEP = SYMBOL_SAMPLES + PREFIX_SAMPLES;
export const SSS_SYMBOL = 2;

export const SUBCARRIERS = sequence(240, -120);
export const SYNC_SUBCARRIERS = sequence(127, -64);
export const pick = pickerOf(SUBCARRIERS);

const PRIMARY = registerSigns([0, 1, 1, 0, 1, 1, 1], [0, 4]);
const SECONDARY = [4, 1].map((tap) => registerSigns([1, 0, 0, 0, 0, 0, 0], [0, tap]));

export const PSS: readonly Complexes[] = sequence(3).map((sector) =>
  fromReals(PRIMARY.map((_, n) => PRIMARY[(n + 43 * sector) % 127])),
);

function sssSigns(pci: number): number[] {
  const group = Math.floor(pci / 3);
  const shifts = [15 * Math.floor(group / 112) + 5 * (pci % 3), group % 112];
  return PRIMARY.map((_, n) => SECONDARY[0][(n + shifts[0]) % 127] * SECONDARY[1][(n + shifts[1]) % 127]);
}

export const sssOf = memo((pci: number): Complexes => fromReals(sssSigns(pci)));

/** The secondary signals that go with one primary. Entry `group` is that of id `3 * group + sector`. */
export const secondarySigns = memo(
  (sector: number) => new SignTable(sequence(336).map((group) => sssSigns(3 * group + sector))),
);

/** The subcarriers of the broadcast channel's pilots and of its data, in symbols 1, 2 and 3. */
export const broadcastLayout = memo((shift: number): Record<'pilots' | 'data', number[]>[] =>
  [1, 2, 3].map((symbol) => {
    const used = SUBCARRIERS.filter((subcarrier) => symbol !== SSS_SYMBOL || subcarrier < -72 || subcarrier >= 72);
    const isPilot = (subcarrier: number): boolean => (subcarrier + 120) % 4 === shift;
    return { pilots: used.filter(isPilot), data: used.filter((subcarrier) => !isPilot(subcarrier)) };
  }),
);

/** There are eight sequences of pilots, which tell the blocks of a burst apart. */
export const PILOT_SEQUENCES = 8;

/** Cuts the broadcast channel's pilots or data into those of symbols 1, 2 and 3. */
export function shareOut(values: Complexes, pci: number, part: 'pilots' | 'data'): Complexes[] {
  let first = 0;
  return broadcastLayout(pci % 4).map((symbol) => values.subarray(first, (first += 2 * symbol[part].length)));
}

/** The pilots of symbols 1, 2 and 3. */
export function pilotsOf(pci: number, pilotIndex: number): Complexes[] {
  const seed = 2 ** 11 * (pilotIndex + 1) * (Math.floor(pci / 4) + 1) + 2 ** 6 * (pilotIndex + 1) + (pci % 4);
  return shareOut(qpsk(goldBits(seed, 288)), pci, 'pilots');
}
