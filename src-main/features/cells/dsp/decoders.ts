// What the jobs need of LTE and of NR.
import type { CellKind } from '../../../../src-shared/features/cells/cell';
import { findLteCells } from './lte/channel';
import * as lte from './lte/signals';
import { readSecondary } from './lte/sync';
import { trackLteCells } from './lte/track';
import * as nrBlock from './nr/block';
import { findNrCells } from './nr/channel';
import * as nr from './nr/signals';
import { trackNrCells } from './nr/track';
import type { Ofdm } from './ofdm';
import type { PssPeak } from './pss-peaks';
import type { PssShape } from './pss-search';
import type { Channel, KnownCell, Sighting, Tracked, TrackedChannel } from './standard';

interface CellDecoder {
  shape: PssShape;
  /** Noise, and LTE's PSS when it is off by whole subcarriers, can peak higher than a true cell. */
  peaksPerSlice: number;
  /** How well the best secondary signal agrees with a peak of the primary one. */
  scorePeak(ofdm: Ofdm, peak: PssPeak): number;
  findCells(channel: Channel): Sighting[];
  /** How often a secondary signal repeats, if its repeats are added up. */
  secondarySamples: number | null;
  trackCells(channel: TrackedChannel, known: readonly KnownCell[]): Tracked;
}

export const DECODERS: Record<CellKind, CellDecoder> = {
  lte: {
    shape: {
      symbolSamples: lte.SYMBOL_SAMPLES,
      symbolPoints: 96,
      subcarriers: lte.SYNC_SUBCARRIERS,
      sequences: lte.PSS,
      periodSamples: lte.HALF_FRAME_SAMPLES,
    },
    peaksPerSlice: 32,
    scorePeak: (ofdm, peak) => readSecondary(ofdm, peak).syncScore,
    findCells: findLteCells,
    secondarySamples: lte.FRAME_SAMPLES,
    trackCells: trackLteCells,
  },
  nr: {
    // A cell chooses how often its blocks come, so they are not added up.
    shape: {
      symbolSamples: nr.SYMBOL_SAMPLES,
      symbolPoints: 192,
      subcarriers: nr.SYNC_SUBCARRIERS,
      sequences: nr.PSS,
      periodSamples: null,
    },
    peaksPerSlice: 96,
    scorePeak: (ofdm, peak) => nrBlock.readSecondary(ofdm, peak).syncScore,
    findCells: findNrCells,
    secondarySamples: null,
    trackCells: trackNrCells,
  },
};
