// Reads one synchronisation signal block, from a peak of its primary signal.
import { qpsk } from '../../../../dsp/coding/bits';
import {
  correlate,
  divideOut,
  levelled,
  meanPower,
  multiply,
  rotated,
  scaled,
  smooth,
  type Complexes,
} from '../../../../dsp/complex';
import { SYNC_TUNING_STEPS, type Ofdm, type OfdmSymbol } from '../ofdm';
import { fitChannel, timingError } from '../paths';
import type { PssPeak } from '../pss-peaks';
import { isWorthDecoding, type Evidence } from '../scores';
import { decodeBroadcast, type Broadcast } from './mib';
import { broadcastChannels, phaseTurns, readPilots } from './pilots';
import {
  broadcastLayout,
  pick,
  pilotsOf,
  PSS,
  secondarySigns,
  shareOut,
  SSS_SYMBOL,
  sssOf,
  SUBCARRIERS,
  SYMBOL_SAMPLES,
  SYMBOL_STEP,
  SYNC_SUBCARRIERS,
} from './signals';

/** The primary signal's channel is averaged over this many subcarriers on either side. */
const SMOOTHING = 6;
/** The primary signal may be 3 dB stronger than the rest (TS 38.213, 4.1). A gain this close is taken for that. */
const BOOST = { gain: Math.SQRT2, within: 0.15 };

export interface Lock {
  pci: number;
  /** The sample at which the primary signal's prefix ends. */
  position: number;
  frequency: number;
  syncScore: number;
}

export interface Block extends Lock, Evidence {
  pilotIndex: number;
  broadcast: Broadcast | null;
  /** The power of one subcarrier of the secondary signal, and the noise on it. */
  power: number;
  noise: number;
  /** The block's known symbols, as they arrived. */
  known: OfdmSymbol[];
}

const positionOf = ({ position }: Pick<Lock, 'position'>, symbol: number): number => position + symbol * SYMBOL_STEP;
const readSync = (ofdm: Ofdm, at: Pick<Lock, 'position' | 'frequency'>, symbol: number): Complexes =>
  ofdm.read(positionOf(at, symbol), at.frequency, SYNC_SUBCARRIERS);

/** The channel that a cell's secondary signal came through, if that lies at `position`. */
export const secondaryLook = (ofdm: Ofdm, pci: number, position: number, frequency: number): Complexes =>
  divideOut(ofdm.read(position, frequency, SYNC_SUBCARRIERS), sssOf(pci));

/** By how many samples the strongest path of such a look comes later than was assumed. */
export const lateness = (values: Complexes): number =>
  timingError([{ position: 0, values }], SYNC_SUBCARRIERS, SYMBOL_SAMPLES, false).late;

/** The id whose secondary signal agrees best with the channel that the primary one shows. */
export function readSecondary(ofdm: Ofdm, peak: Pick<PssPeak, 'sector' | 'position' | 'frequency'>): Lock {
  const { sector, position, frequency } = peak;
  const channel = smooth(divideOut(levelled(readSync(ofdm, peak, 0)), PSS[sector]), SMOOTHING);
  const terms = divideOut(levelled(readSync(ofdm, peak, SSS_SYMBOL)), channel);
  const { index, score } = secondarySigns(sector).best(terms);
  return { pci: 3 * index + sector, position, frequency, syncScore: score };
}

/** Refines time and frequency. Time is taken from the secondary signal alone, since other cells share the primary. */
export function sharpen(ofdm: Ofdm, rough: Lock): Lock {
  const look = secondaryLook(ofdm, rough.pci, positionOf(rough, SSS_SYMBOL), rough.frequency);
  const position = rough.position + lateness(look);
  const known = [
    { position, subcarriers: SYNC_SUBCARRIERS, values: PSS[rough.pci % 3] },
    { position: positionOf({ position }, SSS_SYMBOL), subcarriers: SYNC_SUBCARRIERS, values: sssOf(rough.pci) },
  ];
  return { ...rough, position, frequency: ofdm.tune(known, rough.frequency, SYNC_TUNING_STEPS) };
}

/** Null if its pilots are not there. */
export function readBlock(ofdm: Ofdm, lock: Lock): Block | null {
  const { pci, frequency } = lock;
  const secondary = secondaryLook(ofdm, pci, positionOf(lock, SSS_SYMBOL), frequency);
  const { channels: syncChannels, power, noise } = fitChannel([secondary], SYNC_SUBCARRIERS);
  const [syncChannel] = syncChannels;
  const primary = divideOut(readSync(ofdm, lock, 0), PSS[pci % 3]);
  const received = [1, 2, 3].map((symbol) => ofdm.read(positionOf(lock, symbol), frequency, SUBCARRIERS));
  const { pilotIndex, stepTurns, looks, score } = readPilots(received, pci, phaseTurns(syncChannel, primary));
  const evidence = { syncScore: lock.syncScore, referenceScore: score };
  if (!isWorthDecoding(evidence)) return null;

  const layout = broadcastLayout(pci % 4);
  const channels = broadcastChannels(looks, syncChannel, pci, stepTurns);
  const soft = layout.flatMap(({ data }, at) => {
    const values = pick(received[at], data);
    return [...scaled(divideOut(values, pick(channels[at], data)), 1 / (meanPower(values) || 1))];
  });
  const broadcast = decodeBroadcast(Float32Array.from(soft), pci, pilotIndex);

  const arrived = (symbol: number, subcarriers: number[], sent: Complexes, channel: Complexes): OfdmSymbol => ({
    position: positionOf(lock, symbol),
    subcarriers,
    values: multiply(sent, channel),
  });
  const inBroadcast = (part: 'pilots' | 'data', sent: Complexes[]): OfdmSymbol[] =>
    layout.map((each, at) => arrived(at + 1, each[part], sent[at], pick(channels[at], each[part])));
  const primaryChannel = rotated(syncChannel, phaseTurns(channels[0], channels[2]));
  const primaryGain = correlate(primary, primaryChannel)[0] / correlate(primaryChannel, primaryChannel)[0];
  const isBoosted = Math.abs(primaryGain - BOOST.gain) < BOOST.within;
  const known = [
    arrived(0, SYNC_SUBCARRIERS, PSS[pci % 3], scaled(primaryChannel, isBoosted ? BOOST.gain : 1)),
    arrived(SSS_SYMBOL, SYNC_SUBCARRIERS, sssOf(pci), syncChannel),
    ...inBroadcast('pilots', pilotsOf(pci, pilotIndex)),
    ...(broadcast ? inBroadcast('data', shareOut(qpsk(broadcast.sent), pci, 'data')) : []),
  ];
  return { ...lock, ...evidence, pilotIndex, broadcast, power, noise, known };
}
