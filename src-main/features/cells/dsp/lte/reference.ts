// Reads a cell's reference signals: proof of the cell, its exact frequency and timing, and its channel.
import { TDD_SUBFRAMES } from '../../../../../src-shared/features/cells/cell';
import {
  climb,
  complexSum,
  divideOut,
  levelled,
  meanPower,
  sequence,
  TURN,
  zeros,
  type Complexes,
} from '../../../../dsp/complex';
import type { Ofdm, OfdmSymbol } from '../ofdm';
import { fitChannel, type Look } from '../paths';
import { agreementTerms, scoreOfTerms } from '../scores';
import { pilotsOf, pilotSubcarriers, SUBCARRIERS, type Pilots } from './signals';
import { framesOf, positionOf, retimed, type Lock } from './sync';
import { bestOf, meanBy, sumBy } from '../../../../../src-shared/lists';
import { median } from '../../../../../src-shared/measure/rank';

/** Pilots this many subcarriers apart are taken to see the same channel. */
const AGREEMENT_REACH = 10;
/** In subcarriers. The pilots' spacing in time gives a false peak at twice this distance. */
const FREQUENCY_REACH = 0.14;
const FREQUENCY_STEP = 0.02;
/** Telling uplink from downlink takes this score in a subframe that is surely downlink. */
const CLEAR_SUBFRAME_SCORE = 5;

/** A subframe this much stronger than the median was hit by a burst. Fading almost never does that. */
const BURST_RATIO = 10;

export const ALL_SUBFRAMES = sequence(10);
/** The subframes that are never uplink, and never multicast, which has pilots only at its start. */
export const sureSubframes = ({ duplex }: Lock): number[] => (duplex === 'FDD' ? [0, 4, 5, 9] : [0, 5]);

/** One port's pilots in one subframe. Each symbol's values are the channel that its pilots came through. */
export interface Reading {
  frame: number;
  subframe: number;
  symbols: (OfdmSymbol & { pilots: Pilots })[];
}

/** Leaves out a subframe unless the samples hold two symbols of it, which together visit every third subcarrier. */
export function readPilots(ofdm: Ofdm, lock: Lock, port: number, subframes: readonly number[]): Reading[] {
  const bySubframe = pilotsOf(lock.pci, lock, port);
  const readings = framesOf(ofdm, lock).flatMap((frame) =>
    subframes.map((subframe) => ({
      frame,
      subframe,
      symbols: bySubframe[subframe].flatMap((pilots) => {
        const { subcarriers } = pilots;
        const position = positionOf(lock, frame, pilots);
        if (!ofdm.holds(position)) return [];
        const values = divideOut(ofdm.read(position, lock.frequency, subcarriers), pilots.values);
        return [{ position, subcarriers, values, pilots }];
      }),
    })),
  );
  return readings.filter(({ symbols }) => symbols.length >= 2);
}

/** The mean of a subframe's readings on each of the 24 subcarriers that they visit. */
function lookOf({ symbols }: Reading): Look {
  const values = zeros(48);
  const lowest = Math.min(...symbols.map(({ subcarriers }) => subcarriers[0]));
  for (const stagger of [0, 1]) {
    const alike = symbols.filter(({ subcarriers }) => Number(subcarriers[0] > lowest) === stagger);
    for (const symbol of alike) {
      for (let at = 0; at < 24; at++) values[2 * at - (at % 2) + 2 * stagger] += symbol.values[at] / alike.length;
    }
  }
  return { position: meanBy(symbols, ({ position }) => position), values };
}

/** The channel of each reading on all 72 subcarriers. */
export function pilotChannels(readings: readonly Reading[], pci: number): Complexes[] {
  if (readings.length === 0) return [];
  const looks = readings.map((reading) => lookOf(reading).values);
  return fitChannel(looks, pilotSubcarriers(pci), SUBCARRIERS, new Set(readings.map(({ subframe }) => subframe)).size)
    .channels;
}

/** The mean power of one pilot, and of the noise and interference on it. */
export function pilotPower(readings: readonly Reading[], pci: number): { power: number; noise: number } {
  const looks = readings.map((reading) => lookOf(reading).values);
  const usual = median(looks.map(meanPower));
  const calm = looks.filter((look) => meanPower(look) <= BURST_RATIO * usual);
  const { power, noise } = fitChannel(calm, pilotSubcarriers(pci), []);
  // A look is the mean of one symbol or two on each subcarrier.
  return { power, noise: noise / meanBy(readings, ({ symbols }) => 2 / symbols.length) };
}

/** The frequency error, in subcarriers, at which the pilots of each subframe add up best. */
function frequencyError(readings: readonly Reading[], symbolSamples: number): number {
  // Each pair of symbols adds a cosine to the power, and pairs the same time apart can be added up first.
  const byLag = new Map<number, [number, number]>();
  for (const { symbols } of readings) {
    const sums = symbols.map(({ values }) => complexSum(levelled(values)));
    sums.forEach(([real, imaginary], later) => {
      for (let earlier = 0; earlier < later; earlier++) {
        const lag = Math.round(symbols[later].position - symbols[earlier].position);
        const product = byLag.get(lag) ?? [0, 0];
        product[0] += real * sums[earlier][0] + imaginary * sums[earlier][1];
        product[1] += imaginary * sums[earlier][0] - real * sums[earlier][1];
        byLag.set(lag, product);
      }
    });
  }
  const powerAt = (error: number): number =>
    sumBy([...byLag], ([lag, [real, imaginary]]) => {
      const angle = (TURN * error * lag) / symbolSamples;
      return real * Math.cos(angle) + imaginary * Math.sin(angle);
    });
  const each = Math.round(FREQUENCY_REACH / FREQUENCY_STEP);
  const rough = FREQUENCY_STEP * bestOf(sequence(2 * each + 1, -each), (index) => powerAt(index * FREQUENCY_STEP));
  return rough + climb((more) => powerAt(rough + more), [FREQUENCY_STEP / 2, FREQUENCY_STEP / 10]);
}

const readTwoPorts = (ofdm: Ofdm, lock: Lock, subframes: readonly number[]): Reading[][] =>
  [0, 1].map((port) => readPilots(ofdm, lock, port, subframes));

export function tuneToPilots(ofdm: Ofdm, lock: Lock): Lock {
  const readings = readTwoPorts(ofdm, lock, sureSubframes(lock)).flat();
  return { ...lock, frequency: lock.frequency + frequencyError(readings, ofdm.size) };
}

export function timeToPilots(ofdm: Ofdm, lock: Lock): Lock {
  const looks = readPilots(ofdm, lock, 0, sureSubframes(lock)).map(lookOf);
  // Within a few subframes a drift cannot be told from noise.
  if (looks.length < 4) return lock;
  return retimed(lock, looks, pilotSubcarriers(lock.pci));
}

/** Gives the score of the pilots in any of these subframes. A second port counts if it helps. */
export function pilotScorer(ofdm: Ofdm, lock: Lock): (subframes: readonly number[]) => number {
  const [first, second] = readTwoPorts(ofdm, lock, ALL_SUBFRAMES).map((readings) => {
    const terms = ALL_SUBFRAMES.map(() => new Float64Array(48));
    for (const { subframe, symbols } of readings) {
      const evened = symbols.map(({ subcarriers, values }) => ({ subcarriers, values: levelled(values) }));
      agreementTerms(evened, AGREEMENT_REACH).forEach((ofSymbol, index) => {
        const { slot, symbol } = symbols[index].pilots;
        const firstTerm = 24 * (slot % 2) + (symbol > 0 ? 12 : 0);
        ofSymbol.forEach((term, pilot) => (terms[subframe][firstTerm + pilot] += term));
      });
    }
    return terms;
  });
  return (subframes) => {
    const [one, other] = [first, second].map((terms) => subframes.flatMap((subframe) => [...terms[subframe]]));
    return Math.max(scoreOfTerms(one), scoreOfTerms([...one, ...other]));
  };
}

/** Needs a whole frame of samples. Null unless each subframe is clearly uplink or downlink. */
export function tddConfigurationOf(scoreOf: (subframes: readonly number[]) => number): number | null {
  const sure = Math.min(scoreOf([0]), scoreOf([5]));
  const telling = [3, 4, 7, 8, 9];
  const shares = telling.map((subframe) => scoreOf([subframe]) / sure);
  if (sure < CLEAR_SUBFRAME_SCORE) return null;
  const fits = (kinds: string): boolean =>
    telling.every((subframe, index) => (kinds[subframe] === 'D' ? shares[index] > 0.6 : shares[index] < 0.45));
  const configuration = TDD_SUBFRAMES.findIndex(fits);
  return configuration < 0 ? null : configuration;
}
