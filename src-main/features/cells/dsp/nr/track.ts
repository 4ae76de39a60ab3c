// Measures known NR cells by their secondary signals alone. A cell's reading is that of its strongest beam.
import { bestOf, groupBy } from '../../../../../src-shared/lists';
import { HEARD_FROM_DB } from '../../../../../src-shared/features/cells/tracking';
import { toDb } from '../../../../../src-shared/units';
import { complexSum, meanPower, multiply, sequence, squared, type Complexes } from '../../../../dsp/complex';
import type { Ofdm, OfdmSymbol } from '../ofdm';
import { fitChannel } from '../paths';
import { busyPower, rsrqOf } from '../quality';
import type { KnownCell, Tracked, TrackedCell, TrackedChannel } from '../standard';
import { lateness, secondaryLook } from './block';
import { PREFIX_SAMPLES, SSS_SYMBOL, sssOf, SUBCARRIERS, SYMBOL_STEP, SYNC_SUBCARRIERS } from './signals';

/**
 * Chance gives a match once in e^match tries. A capture has 100,000 places to try, but only a few lie beside a block that
 * was heard already.
 */
const PROOF_MATCH = { anywhere: 26, besideAnother: 19 };
const MAX_ROUNDS = 5;
/** Eight beams, and some to spare. */
const PEAKS_PER_CELL = 12;

interface Secondary extends OfdmSymbol {
  pci: number;
  power: number;
  noise: number;
}

const lookAt = (ofdm: Ofdm, pci: number, position: number): Complexes => secondaryLook(ofdm, pci, position, 0);
const sharpened = (ofdm: Ofdm, pci: number, rough: number): number => rough + lateness(lookAt(ofdm, pci, rough));
const areApart = (a: number, b: number, samples: number): boolean => Math.abs(a - b) >= samples;

/** The power of the look's sum over that of its terms: 1 on average by chance, however strong the interference. */
const matchOf = (look: Complexes): number => squared(complexSum(look)) / (SYNC_SUBCARRIERS.length * meanPower(look));

/** Takes the signal out of the samples. */
function measure(ofdm: Ofdm, pci: number, position: number): Secondary {
  const { channels, power, noise } = fitChannel([lookAt(ofdm, pci, position)], SYNC_SUBCARRIERS);
  const values = multiply(sssOf(pci), channels[0]);
  const secondary = { pci, position, subcarriers: SYNC_SUBCARRIERS, values, power, noise };
  ofdm.add(secondary, 0, PREFIX_SAMPLES, -1);
  return secondary;
}

function hearAll({ ofdm, findPeaks }: TrackedChannel, known: readonly KnownCell[]): Secondary[] {
  const heard: Secondary[] = [];
  const secondaries = known.map(({ pci }) => sssOf(pci));
  for (let round = 0, before = -1; round < MAX_ROUNDS && heard.length > before && known.length > 0; round++) {
    before = heard.length;
    for (const peak of findPeaks(secondaries, PEAKS_PER_CELL * known.length)) {
      const { pci } = known[peak.sector];
      const near = heard.filter(({ position }) => !areApart(position, peak.position, SYMBOL_STEP));
      if (near.some((each) => each.pci === pci) || !ofdm.holds(peak.position)) continue;
      const position = sharpened(ofdm, pci, peak.position);
      const isBeside = near.some((each) => !areApart(each.position, position, PREFIX_SAMPLES));
      const least = isBeside ? PROOF_MATCH.besideAnother : PROOF_MATCH.anywhere;
      if (matchOf(lookAt(ofdm, pci, position)) >= least) heard.push(measure(ofdm, pci, position));
    }
  }
  return heard;
}

function readingOf(onAir: Ofdm, { pci, position, power }: Secondary): TrackedCell {
  const block = sequence(4, -SSS_SYMBOL).map((symbol) => position + symbol * SYMBOL_STEP);
  const { noise } = fitChannel([lookAt(onAir, pci, position)], SYNC_SUBCARRIERS);
  return { pci, level: toDb(power), rsrqDb: rsrqOf(power, onAir, block, SUBCARRIERS), sinrDb: toDb(power / noise) };
}

export function trackNrCells(channel: TrackedChannel, known: readonly KnownCell[]): Tracked {
  const { ofdm, onAir, spacingHz } = channel;
  // The first signals were measured with the later ones on top of them.
  const heard = hearAll(channel, known).map((first, _, all) => {
    if (all.every((other) => other === first || areApart(other.position, first.position, SYMBOL_STEP))) return first;
    ofdm.add(first, 0, PREFIX_SAMPLES, 1);
    return measure(ofdm, first.pci, sharpened(ofdm, first.pci, first.position));
  });
  const beams = [...groupBy(heard, ({ pci }) => pci).values()].map((own) => bestOf(own, ({ power }) => power));
  // Cells at 30 kHz are TDD and so in step: a neighbour's block meets this one's, and never its traffic.
  const isInStep = beams.length > 0 && spacingHz === 30e3;
  const noise = isInStep ? bestOf(beams, ({ power }) => power).noise : busyPower(ofdm, SYNC_SUBCARRIERS);
  return { cells: beams.map((beam) => readingOf(onAir, beam)), floor: toDb(noise) + HEARD_FROM_DB.nr };
}
