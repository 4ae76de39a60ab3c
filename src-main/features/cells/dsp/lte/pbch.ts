// LTE's broadcast channel on the air: where it lies, and how it is shared among antennas (TS 36.211, 6.6 and 6.3.4.3).
import { sumBy } from '../../../../../src-shared/lists';
import { qpsk } from '../../../../dsp/coding/bits';
import { addScaled, divideOut, meanPower, multiply, scaled, sequence, type Complexes } from '../../../../dsp/complex';
import type { Ofdm, OfdmSymbol } from '../ofdm';
import { decodeBroadcast, PORT_COUNTS, sentBits, type Broadcast } from './mib';
import { pilotChannels, readPilots } from './reference';
import { pick, slotSymbols, SUBCARRIERS, type SymbolPlace } from './signals';
import { framesOf, positionOf, type Lock } from './sync';

const PLACES: SymbolPlace[] = sequence(4).map((symbol) => ({ slot: 1, symbol }));

/** One symbol of the broadcast channel, as received, with each port's channel on its subcarriers. */
type Received = OfdmSymbol & SymbolPlace & { channels: Complexes[] };
export type BroadcastFrame = { frame: number; symbols: Received[] };

const framesWithBroadcast = (ofdm: Ofdm, lock: Lock): number[] =>
  framesOf(ofdm, lock).filter((frame) => PLACES.every((place) => ofdm.holds(positionOf(lock, frame, place))));

export function readBroadcastFrames(ofdm: Ofdm, lock: Lock): BroadcastFrame[] {
  const frames = framesWithBroadcast(ofdm, lock);
  if (frames.length === 0) return [];
  const ports = sequence(4).map((port) => {
    const readings = readPilots(ofdm, lock, port, [0]);
    const channels = pilotChannels(readings, lock.pci);
    return new Map(readings.map(({ frame }, index) => [frame, channels[index]]));
  });
  // The broadcast channel leaves room for the pilots of four ports, however many there are.
  const besidePilots = SUBCARRIERS.filter((_, index) => index % 3 !== lock.pci % 3);
  const unknown = new Float32Array(2 * SUBCARRIERS.length);
  return frames.map((frame) => ({
    frame,
    symbols: PLACES.map((place) => {
      const subcarriers = place.symbol < 2 || place.symbol === slotSymbols(lock) - 3 ? besidePilots : SUBCARRIERS;
      const position = positionOf(lock, frame, place);
      const channels = ports.map((byFrame) => pick(byFrame.get(frame) ?? unknown, subcarriers));
      return { ...place, position, subcarriers, values: ofdm.read(position, lock.frequency, subcarriers), channels };
    }),
  }));
}

/** Alamouti coding, for the second antenna of a pair: (a, b) becomes (-b*, a*). Applied twice, it negates. */
const mirrored = (values: Complexes): Complexes =>
  values.map((_, at) => (at % 4 === 0 || at % 4 === 3 ? -1 : 1) * values[at ^ 2]);

/** The channels of the plain and the mirrored values. Four ports take turns: 0 with 2, then 1 with 3. */
function pairOf(channels: Complexes[], ports: number): Complexes[] {
  if (ports === 2) return channels;
  return [0, 2].map((port) => channels[port].map((_, at) => channels[port + ((at >> 2) % 2)][at]));
}

function softBits({ values, channels }: Received, ports: number): Float32Array {
  const weighted = scaled(values, 1 / (meanPower(values) || 1));
  if (ports === 1) return divideOut(weighted, channels[0]);
  const [plain, mirror] = pairOf(channels, ports);
  return addScaled(divideOut(weighted, plain), mirrored(divideOut(weighted, mirror)), -1);
}

export function findBroadcast(frames: readonly BroadcastFrame[], pci: number): Broadcast | null {
  for (const ports of PORT_COUNTS) {
    const soft = frames.map(({ frame, symbols }) => ({
      frame,
      soft: Float32Array.from(symbols.flatMap((symbol) => [...softBits(symbol, ports)])),
    }));
    const broadcast = decodeBroadcast(soft, pci, ports);
    if (broadcast) return broadcast;
  }
  return null;
}

/** The symbols of a decoded broadcast, as they arrived. */
export function rebuildBroadcast(
  frames: readonly BroadcastFrame[],
  broadcast: Broadcast,
  pci: number,
): (OfdmSymbol & SymbolPlace)[] {
  return frames.flatMap(({ frame, symbols }) => {
    const count = sumBy(symbols, ({ values }) => values.length);
    const sent = qpsk(sentBits(broadcast, pci, frame, count));
    let first = 0;
    return symbols.map((symbol) => {
      const own = sent.subarray(first, (first += symbol.values.length));
      if (broadcast.ports === 1) return { ...symbol, values: multiply(own, symbol.channels[0]) };
      const [plain, mirror] = pairOf(symbol.channels, broadcast.ports);
      return { ...symbol, values: addScaled(multiply(own, plain), multiply(mirrored(own), mirror), 1) };
    });
  });
}
