// Measures one LTE cell, and rebuilds what it is known to have sent.
import { TDD_SUBFRAMES } from '../../../../../src-shared/features/cells/cell';
import { toDb } from '../../../../../src-shared/units';
import { correlate, divideOut, meanPower, multiply, scaled, sequence } from '../../../../dsp/complex';
import type { Ofdm, OfdmSymbol } from '../ofdm';
import { fitChannel } from '../paths';
import { isProof, isWorthDecoding, overallScore } from '../scores';
import type { Sighting } from '../standard';
import { fieldsAt, frameNumberAt, type Broadcast } from './mib';
import { findBroadcast, readBroadcastFrames, rebuildBroadcast } from './pbch';
import {
  ALL_SUBFRAMES,
  pilotChannels,
  pilotPower,
  pilotScorer,
  readPilots,
  sureSubframes,
  tddConfigurationOf,
  timeToPilots,
  tuneToPilots,
} from './reference';
import { FRAME_SAMPLES, pick, prefixSamples, SYNC_SUBCARRIERS, type SymbolPlace } from './signals';
import { syncSymbols, type Lock } from './sync';
import { sumBy } from '../../../../../src-shared/lists';

export interface LteCell {
  lock: Lock;
  broadcast: Broadcast | null;
  sighting: Sighting;
  /** Its synchronisation signals, pilots and broadcast, as they arrived. */
  known: (OfdmSymbol & SymbolPlace)[];
}

/** The primary signal is rebuilt from the secondary one's channel, so that of a cell that shares it stays. */
function rebuildSync(ofdm: Ofdm, lock: Lock): (OfdmSymbol & SymbolPlace)[] {
  const pairs = syncSymbols(ofdm, lock);
  const looks = pairs.map(({ sss }) =>
    divideOut(ofdm.read(sss.position, lock.frequency, SYNC_SUBCARRIERS), sss.values),
  );
  const { channels } = fitChannel(looks, SYNC_SUBCARRIERS, SYNC_SUBCARRIERS, Math.min(2, looks.length));
  return pairs.flatMap(({ pss, sss }, index) =>
    [pss, sss].map((symbol) => ({ ...symbol, values: multiply(symbol.values, channels[index]) })),
  );
}

function rebuildPilots(
  ofdm: Ofdm,
  lock: Lock,
  port: number,
  subframes: readonly number[],
): (OfdmSymbol & SymbolPlace)[] {
  const readings = readPilots(ofdm, lock, port, subframes);
  const channels = pilotChannels(readings, lock.pci);
  return readings.flatMap(({ symbols }, index) =>
    symbols.map(({ position, pilots }) => ({
      symbol: pilots.symbol,
      slot: pilots.slot,
      subcarriers: pilots.subcarriers,
      position,
      values: multiply(pilots.values, pick(channels[index], pilots.subcarriers)),
    })),
  );
}

/** A cell may send its broadcast at another power than its pilots, so what was rebuilt is scaled to fit. */
function scaledToFit<Rebuilt extends OfdmSymbol>(ofdm: Ofdm, frequency: number, symbols: Rebuilt[]): Rebuilt[] {
  const matchOf = ({ position, subcarriers, values }: OfdmSymbol): number =>
    correlate(ofdm.read(position, frequency, subcarriers), values)[0];
  const energy = sumBy(symbols, ({ values, subcarriers }) => meanPower(values) * subcarriers.length);
  const gain = sumBy(symbols, matchOf) / energy || 0;
  return symbols.map((symbol) => ({ ...symbol, values: scaled(symbol.values, gain) }));
}

export function downlinkSubframes(lock: Lock, tddConfiguration: number | null): number[] {
  if (lock.duplex === 'FDD') return ALL_SUBFRAMES;
  if (tddConfiguration === null) return sureSubframes(lock);
  return ALL_SUBFRAMES.filter((subframe) => TDD_SUBFRAMES[tddConfiguration][subframe] === 'D');
}

/** A cell's synchronisation signals and pilots, as they arrived. With no MIB, two ports are assumed. */
export const rebuildSignals = (
  ofdm: Ofdm,
  lock: Lock,
  ports: number | null,
  subframes: readonly number[],
): (OfdmSymbol & SymbolPlace)[] => [
  ...rebuildSync(ofdm, lock),
  ...sequence(ports ?? 2).flatMap((port) => rebuildPilots(ofdm, lock, port, subframes)),
];

/** A `gain` of -1 takes a cell's known symbols out of the samples, and 1 puts them back. */
export function addKnown(ofdm: Ofdm, { lock, known }: Pick<LteCell, 'lock' | 'known'>, gain: 1 | -1): void {
  for (const symbol of known) ofdm.add(symbol, lock.frequency, prefixSamples(lock, symbol.symbol), gain);
}

/** Null unless the cell's MIB or its scores prove that it is there. */
export function measureCell(ofdm: Ofdm, rough: Lock, decoded: Broadcast | null = null): LteCell | null {
  const tuned = tuneToPilots(ofdm, rough);
  const scoreOf = pilotScorer(ofdm, tuned);
  // Subframes 4 and 9 are downlink in the commonest TDD configurations.
  const likely = tuned.duplex === 'FDD' ? [ALL_SUBFRAMES] : [sureSubframes(tuned), [0, 4, 5, 9]];
  const evidence = { syncScore: tuned.syncScore, referenceScore: Math.max(...likely.map(scoreOf)) };
  if (!isWorthDecoding(evidence)) return null;

  const lock = timeToPilots(ofdm, tuned);
  const frames = readBroadcastFrames(ofdm, lock);
  const broadcast = decoded ?? findBroadcast(frames, lock.pci);
  const readings = readPilots(ofdm, lock, 0, sureSubframes(lock));
  const repeats = syncSymbols(ofdm, lock).length;
  if (!(broadcast || isProof(evidence)) || readings.length === 0 || repeats === 0) return null;

  const { power, noise } = pilotPower(readings, lock.pci);
  const tddConfiguration = lock.duplex === 'TDD' && ofdm.samples >= FRAME_SAMPLES ? tddConfigurationOf(scoreOf) : null;
  const frame = frames.at(0)?.frame ?? 0;
  const sighting: Sighting = {
    pci: lock.pci,
    duplex: lock.duplex,
    cyclicPrefix: lock.cyclicPrefix,
    frequency: lock.frequency,
    frameStart: lock.start + frame * FRAME_SAMPLES * (1 + lock.drift),
    drift: repeats > 1 ? lock.drift : null,
    level: toDb(power),
    sinrDb: toDb(power / noise),
    score: overallScore(evidence),
    tddConfiguration,
    beams: [],
    ports: broadcast && broadcast.ports,
    frameNumber: broadcast && frameNumberAt(broadcast, frame),
    ...(broadcast ? fieldsAt(broadcast, frame) : { resourceBlocks: null, bandwidthHz: null, mib: null }),
  };
  const downlink = downlinkSubframes(lock, tddConfiguration);
  const known = [
    ...rebuildSignals(ofdm, lock, sighting.ports, downlink),
    ...(broadcast ? scaledToFit(ofdm, lock.frequency, rebuildBroadcast(frames, broadcast, lock.pci)) : []),
  ];
  return { lock, broadcast, sighting, known };
}
