// Reads the pilots of a block's broadcast channel: the block's place in its burst, and the radio channel.
import {
  addScaled,
  correlate,
  divideOut,
  levelled,
  rotated,
  scaled,
  sequence,
  smooth,
  TURN,
  type Complexes,
} from '../../../../dsp/complex';
import { fitChannel } from '../paths';
import { agreementTerms, scoreOfTerms } from '../scores';
import { broadcastLayout, pick, PILOT_SEQUENCES, pilotsOf, SUBCARRIERS, SYNC_SUBCARRIERS } from './signals';
import { bestOf } from '../../../../../src-shared/lists';

/** Pilots this many subcarriers apart are taken to see the same channel. */
const AGREEMENT_REACH = 12;

/** How far the phase of some values is ahead of that of others. */
export const phaseTurns = (later: Complexes, earlier: Complexes): number => {
  const [real, imaginary] = correlate(later, earlier);
  return Math.atan2(imaginary, real) / TURN;
};

/** Readings of the channel in symbols 1, 2 and 3, turned to the phase of symbol 2. */
interface PilotReading {
  pilotIndex: number;
  stepTurns: number;
  looks: Complexes[];
  score: number;
}

/**
 * Each symbol's phase is a step ahead of the one before. The step depends on the block's exact frequency on the air
 * (TS 38.211, 5.4), so it is measured. Two symbols apart it is known only up to half a turn, and both are tried.
 */
export function readPilots(received: Complexes[], pci: number, doubleStepTurns: number): PilotReading {
  const layout = broadcastLayout(pci % 4);
  const readings = sequence(PILOT_SEQUENCES).flatMap((pilotIndex) => {
    const raw = pilotsOf(pci, pilotIndex).map((sent, at) => divideOut(pick(received[at], layout[at].pilots), sent));
    return [doubleStepTurns / 2, doubleStepTurns / 2 + 0.5].map((stepTurns) => {
      const looks = raw.map((values, at) => rotated(values, (1 - at) * stepTurns));
      const symbols = looks.map((values, at) => ({ subcarriers: layout[at].pilots, values: levelled(values) }));
      return { pilotIndex, stepTurns, looks, score: scoreOfTerms(agreementTerms(symbols, AGREEMENT_REACH).flat()) };
    });
  });
  return bestOf(readings, ({ score }) => score);
}

/** The channel on all 240 subcarriers of symbols 1, 2 and 3. */
export function broadcastChannels(
  [first, , last]: Complexes[],
  secondary: Complexes,
  pci: number,
  roughTurns: number,
): Complexes[] {
  const { pilots } = broadcastLayout(pci % 4)[0];
  const errorTurns = phaseTurns(smooth(last, 3), smooth(first, 3)) / 2;
  const look = addScaled(scaled(rotated(first, errorTurns), 0.5), rotated(last, -errorTurns), 0.5);
  const [channel] = fitChannel([look], pilots, SUBCARRIERS).channels;
  // The secondary signal lies in the middle symbol, and settles the half turn.
  const isOpposite = correlate(secondary, pick(channel, SYNC_SUBCARRIERS))[0] < 0;
  const stepTurns = roughTurns + errorTurns;
  return [-stepTurns, isOpposite ? 0.5 : 0, stepTurns].map((turns) => rotated(channel, turns));
}
