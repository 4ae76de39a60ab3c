// From a peak of the primary signal to a cell id, its frame timing and its frequency.
import { addScaled, divideOut, levelled, sequence, smooth } from '../../../../dsp/complex';
import { SYNC_TUNING_STEPS, type Ofdm, type OfdmSymbol } from '../ofdm';
import { timingError, type Look } from '../paths';
import type { PssPeak } from '../pss-peaks';
import {
  FRAME_SAMPLES,
  HALF_FRAME_SAMPLES,
  LAYOUTS,
  offsetOf,
  PSS,
  sssOf,
  sssPairs,
  SYMBOL_SAMPLES,
  SYNC_SUBCARRIERS,
  syncPlaces,
  type Layout,
  type SymbolPlace,
} from './signals';
import { bestOf } from '../../../../../src-shared/lists';

/** The primary signal's channel is averaged over this many subcarriers on either side. */
const SMOOTHING = 4;

/** All that it takes to find any symbol of a cell in the samples. */
export interface Lock extends Layout {
  pci: number;
  frequency: number;
  /** The start of frame 0, which is at or before the first synchronisation signal. */
  start: number;
  drift: number;
  /** Whether drift and frequency came from a stronger cell. Cells agree far better than a weak one can be measured. */
  followsLeader?: boolean;
  syncScore: number;
}

export const positionOf = (lock: Lock, frame: number, place: SymbolPlace): number =>
  lock.start + (frame * FRAME_SAMPLES + offsetOf(lock, place)) * (1 + lock.drift);

/** Every frame that may have a symbol in the samples. */
export const framesOf = (ofdm: Ofdm, lock: Lock): number[] =>
  sequence(Math.ceil((ofdm.samples - lock.start) / FRAME_SAMPLES) + 1, -1);

/** The timing that follows the strongest path through some readings of the channel. */
export function retimed(lock: Lock, looks: readonly Look[], subcarriers: readonly number[]): Lock {
  const { late, drift } = timingError(looks, subcarriers, SYMBOL_SAMPLES, !lock.followsLeader);
  return { ...lock, start: lock.start + late + drift * lock.start, drift: lock.drift + drift };
}

/** The id and layout whose secondary signal agrees best with the channel that the primary one shows. */
export function readSecondary(ofdm: Ofdm, { sector, frequency, position, drift }: PssPeak): Lock {
  const primaries = sequence(Math.ceil(ofdm.samples / HALF_FRAME_SAMPLES)).map((repeat) => {
    const at = position + repeat * HALF_FRAME_SAMPLES * (1 + drift);
    const received = levelled(ofdm.read(at, frequency, SYNC_SUBCARRIERS));
    return { at, channel: smooth(divideOut(received, PSS[sector]), SMOOTHING) };
  });
  const locks = LAYOUTS.map((layout): Lock => {
    const { pss, sss } = syncPlaces(layout);
    const lead = (offsetOf(layout, pss) - offsetOf(layout, sss)) * (1 + drift);
    const floats = 2 * SYNC_SUBCARRIERS.length;
    const terms = new Float32Array(2 * floats);
    primaries.forEach(({ at, channel }, repeat) => {
      const received = levelled(ofdm.read(at - lead, frequency, SYNC_SUBCARRIERS));
      addScaled(terms.subarray((repeat % 2) * floats), divideOut(received, channel), 1);
    });
    const { index, score } = sssPairs(sector).best(terms);
    const start = position - (offsetOf(layout, pss) + (index % 2) * HALF_FRAME_SAMPLES) * (1 + drift);
    return { ...layout, pci: 3 * (index >> 1) + sector, frequency, start, drift, syncScore: score };
  });
  return bestOf(locks, ({ syncScore }) => syncScore);
}

/** Each pair of synchronisation signals that lies in the samples, as it was sent. */
export function syncSymbols(ofdm: Ofdm, lock: Lock): Record<'pss' | 'sss', OfdmSymbol & SymbolPlace>[] {
  const places = syncPlaces(lock);
  const secondaries = [0, 1].map((half) => sssOf(lock.pci, half));
  const pairs = framesOf(ofdm, lock).flatMap((frame) =>
    secondaries.map((secondary, half) => {
      const placed = ({ slot, symbol }: SymbolPlace, values: Float32Array): OfdmSymbol & SymbolPlace => {
        const place = { slot: slot + 10 * half, symbol };
        return { ...place, position: positionOf(lock, frame, place), subcarriers: SYNC_SUBCARRIERS, values };
      };
      return { pss: placed(places.pss, PSS[lock.pci % 3]), sss: placed(places.sss, secondary) };
    }),
  );
  return pairs.filter(({ pss, sss }) => ofdm.holds(pss.position) && ofdm.holds(sss.position));
}

/** Refines time and frequency. Time is taken from the secondary signal alone, since other cells share the primary. */
export function sharpen(ofdm: Ofdm, rough: Lock): Lock {
  const looks = syncSymbols(ofdm, rough).map(({ sss: { position, values } }) => ({
    position,
    values: divideOut(levelled(ofdm.read(position, rough.frequency, SYNC_SUBCARRIERS)), values),
  }));
  if (looks.length === 0) return rough;
  const lock = retimed(rough, looks, SYNC_SUBCARRIERS);
  if (lock.followsLeader) return lock;
  const known = syncSymbols(ofdm, lock).flatMap(({ pss, sss }) => [pss, sss]);
  return { ...lock, frequency: ofdm.tune(known, lock.frequency, SYNC_TUNING_STEPS) };
}
