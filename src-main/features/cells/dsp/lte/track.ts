// Measures known LTE cells. Each is timed by its own secondary signal, and must prove itself anew by its pilots.
import { HEARD_FROM_DB } from '../../../../../src-shared/features/cells/tracking';
import { toDb } from '../../../../../src-shared/units';
import type { Ofdm } from '../ofdm';
import type { PssPeak } from '../pss-peaks';
import { busyPower, rsrqOf } from '../quality';
import type { KnownCell, Tracked, TrackedCell, TrackedChannel } from '../standard';
import { addKnown, downlinkSubframes, rebuildSignals, type LteCell } from './cell';
import { pilotPower, pilotScorer, readPilots, sureSubframes, timeToPilots, tuneToPilots } from './reference';
import { HALF_FRAME_SAMPLES, offsetOf, sssOf, SUBCARRIERS, syncPlaces } from './signals';
import { sharpen, syncSymbols, type Lock } from './sync';

/** Chance gives this score once in 50 million tries. A day's drive makes about a million on cells that have gone. */
const PROOF_SCORE = 5.5;
const MAX_ROUNDS = 4;
/** In each round. */
const TRIES_PER_CELL = 2;
const PEAKS_PER_CELL = 6;
/** Peaks this close give the same timing. */
const SAME_START_SAMPLES = 4;

interface Heard extends Pick<LteCell, 'lock' | 'known'> {
  cell: KnownCell;
  power: number;
}

function lockAt({ pci, duplex, cyclicPrefix }: KnownCell, { sector, position, drift }: PssPeak): Lock {
  const layout = { duplex: duplex ?? 'FDD', cyclicPrefix };
  const offset = offsetOf(layout, syncPlaces(layout).sss) + (sector % 2) * HALF_FRAME_SAMPLES;
  const start = position - offset * (1 + drift);
  return { ...layout, pci, frequency: 0, start, drift, followsLeader: true, syncScore: 0 };
}

/** Takes the cell out of the samples. */
function measure(ofdm: Ofdm, cell: KnownCell, tuned: Lock): Heard {
  const lock = timeToPilots(ofdm, tuned);
  const { power } = pilotPower(readPilots(ofdm, lock, 0, sureSubframes(lock)), cell.pci);
  const known = rebuildSignals(ofdm, lock, cell.ports, downlinkSubframes(lock, cell.tddConfiguration));
  addKnown(ofdm, { lock, known }, -1);
  return { cell, lock, known, power };
}

function prove(ofdm: Ofdm, cell: KnownCell, rough: Lock): Heard | null {
  if (syncSymbols(ofdm, rough).length === 0 || readPilots(ofdm, rough, 0, sureSubframes(rough)).length === 0) {
    return null;
  }
  const lock = tuneToPilots(ofdm, sharpen(ofdm, rough));
  // Subframes that are given to multicast have few pilots, and only add noise to a score.
  const sets = [downlinkSubframes(lock, cell.tddConfiguration), sureSubframes(lock)];
  return Math.max(...sets.map(pilotScorer(ofdm, lock))) >= PROOF_SCORE ? measure(ofdm, cell, lock) : null;
}

function hearAll({ ofdm, findPeaks }: TrackedChannel, known: readonly KnownCell[]): Heard[] {
  const heard: Heard[] = [];
  const isMissing = (cell: KnownCell): boolean => !heard.some((each) => each.cell === cell);
  for (let round = 0, before = -1; round < MAX_ROUNDS && heard.length > before && known.some(isMissing); round++) {
    before = heard.length;
    const missing = known.filter(isMissing);
    const tried: Lock[] = [];
    const secondaries = missing.flatMap(({ pci }) => [sssOf(pci, 0), sssOf(pci, 1)]);
    for (const peak of findPeaks(secondaries, PEAKS_PER_CELL * missing.length)) {
      const cell = missing[peak.sector >> 1];
      const rough = lockAt(cell, peak);
      const earlier = tried.filter(({ pci }) => pci === cell.pci);
      const isRepeat = earlier.some(({ start }) => Math.abs(start - rough.start) < SAME_START_SAMPLES);
      if (!isMissing(cell) || isRepeat || earlier.length === TRIES_PER_CELL) continue;
      tried.push(rough);
      const proven = prove(ofdm, cell, rough);
      if (proven) heard.push(proven);
    }
  }
  return heard;
}

function readingOf(onAir: Ofdm, { cell: { pci }, lock, power }: Heard): TrackedCell {
  const readings = readPilots(onAir, lock, 0, sureSubframes(lock));
  const positions = readings.flatMap(({ symbols }) => symbols.map(({ position }) => position));
  const sinrDb = toDb(power / pilotPower(readings, pci).noise);
  return { pci, level: toDb(power), rsrqDb: rsrqOf(power, onAir, positions, SUBCARRIERS), sinrDb };
}

export function trackLteCells(channel: TrackedChannel, known: readonly KnownCell[]): Tracked {
  const { ofdm, onAir } = channel;
  // The first cells were measured with the pilots of the later ones on theirs.
  const heard = hearAll(channel, known).map((first, _, all) => {
    if (all.length === 1) return first;
    addKnown(ofdm, first, 1);
    return measure(ofdm, first.cell, first.lock);
  });
  const floor = toDb(busyPower(ofdm, SUBCARRIERS)) + HEARD_FROM_DB.lte;
  return { cells: heard.map((each) => readingOf(onAir, each)), floor };
}
