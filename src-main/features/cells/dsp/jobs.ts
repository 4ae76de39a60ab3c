// The jobs of a DSP thread: a quick look at a slice of the span, a full one at a channel, and a reading of known cells.
import {
  FRAME_PERIOD_S,
  isOnAir,
  MAX_OFFSET_HZ,
  type Cell,
  type CellKind,
} from '../../../../src-shared/features/cells/cell';
import type { SampleBlock } from '../../../../src-shared/samples';
import { centerOf, widthOf, type FrequencyRange } from '../../../../src-shared/spectrum';
import { clamp } from '../../../../src-shared/units';
import { cutBaseband } from './baseband';
import { memo } from '../../../dsp/memo';
import { DECODERS } from './decoders';
import { Ofdm } from './ofdm';
import { PssSearch } from './pss-search';
import { LEAD_SCORE } from './scores';
import { removeSpurs, removeTone } from './spurs';
import type { KnownCell, Sighting, Tracked, TrackedChannel } from './standard';
import type { Waveform } from './waveforms';

const searchOf = memo((kind: CellKind) => new PssSearch(DECODERS[kind].shape));
const secondarySearchOf = memo(
  (kind: CellKind) => new PssSearch({ ...DECODERS[kind].shape, periodSamples: DECODERS[kind].secondarySamples }),
);

const LEADS_PER_SLICE = 3;
/** In subcarriers. The cells of one channel differ by far less. */
const CHANNEL_REACH = 0.5;
/** Clock errors up to this are always searched, and larger ones as far as the largest offset implies them. */
const DRIFT = { least: 100e-6, most: 350e-6 };

export interface Job {
  block: SampleBlock;
  waveform: Waveform;
  /** How much of the block to use. */
  durationS: number;
}

export interface SliceJob extends Job {
  /** At most the waveform's `sliceHz` wide. */
  range: FrequencyRange;
  /** From one frequency that is tried to the next, in subcarriers. */
  step: number;
}

/** A frequency at which a cell may be. */
export interface Lead {
  frequencyHz: number;
  score: number;
}

/** A cell as measured, before it is put on a raster. */
export interface MeasuredCell extends Omit<Sighting, 'frequency' | 'frameStart' | 'drift'>, Pick<Cell, 'framePeriodS'> {
  measuredHz: number;
  /** From the block's first sample. */
  frameStartS: number | null;
}

function cutChannel({ block, waveform, durationS }: Job, centerHz: number): Ofdm {
  const { symbolSamples } = DECODERS[waveform.kind].shape;
  const rateHz = symbolSamples * waveform.spacingHz;
  const iq = cutBaseband(block, centerHz, rateHz, durationS);
  const spikeTurns = (block.info.zeroHz - centerHz) / rateHz;
  if (Math.abs(spikeTurns) < 0.5) removeTone(iq, spikeTurns);
  return new Ofdm(iq, symbolSamples);
}

const withoutSpurs = ({ iq, size }: Ofdm): Ofdm => new Ofdm(removeSpurs(iq, size), size);
const tuneTo = (job: Job, centerHz: number): Ofdm => withoutSpurs(cutChannel(job, centerHz));

const mostDriftAt = (centerHz: number): number =>
  isOnAir(centerHz) ? clamp(MAX_OFFSET_HZ / centerHz, DRIFT.least, DRIFT.most) : DRIFT.most;

export function findCellLeads(job: SliceJob): Lead[] {
  const { kind, spacingHz } = job.waveform;
  const centerHz = centerOf(job.range);
  const ofdm = tuneTo(job, centerHz);
  const reach = widthOf(job.range) / 2 / spacingHz;
  const query = { frequency: 0, reach, step: job.step, drift: 0, driftReach: mostDriftAt(centerHz) };
  return searchOf(kind)
    .find(ofdm.iq, { ...query, mostPeaks: DECODERS[kind].peaksPerSlice })
    .map((peak) => ({
      frequencyHz: centerHz + peak.frequency * spacingHz,
      score: DECODERS[kind].scorePeak(ofdm, peak),
    }))
    .filter(({ score }) => score >= LEAD_SCORE)
    .sort((a, b) => b.score - a.score)
    .slice(0, LEADS_PER_SLICE);
}

export function readCellChannel(job: Job & { centerHz: number }): MeasuredCell[] {
  const { centerHz, waveform } = job;
  const { kind, spacingHz } = waveform;
  const ofdm = tuneTo(job, centerHz);
  const query = { frequency: 0, reach: CHANNEL_REACH, step: 0.25, drift: 0, driftReach: mostDriftAt(centerHz) };
  const sightings = DECODERS[kind].findCells({
    ofdm,
    spacingHz,
    radioHz: isOnAir(centerHz) ? centerHz : null,
    findPeaks: (narrower) => searchOf(kind).find(ofdm.iq, { ...query, ...narrower }),
  });
  return sightings.map(({ frequency, frameStart, drift, ...cell }) => ({
    ...cell,
    measuredHz: centerHz + frequency * spacingHz,
    frameStartS: frameStart === null ? null : frameStart / (ofdm.size * spacingHz),
    framePeriodS: drift === null ? null : FRAME_PERIOD_S * (1 + drift),
  }));
}

export interface TrackJob extends Job {
  /** Where the cells were last measured. */
  centerHz: number;
  /** How much longer their frames were than they should be, as a share. */
  drift: number;
  known: readonly KnownCell[];
}

export function trackKnownCells(job: TrackJob): Tracked {
  const { centerHz, drift, known } = job;
  const { kind, spacingHz } = job.waveform;
  const onAir = cutChannel(job, centerHz);
  const ofdm = withoutSpurs(new Ofdm(onAir.iq.slice(), onAir.size));
  const query = { frequency: 0, reach: 0, step: 1, drift, driftReach: 0 };
  const findPeaks: TrackedChannel['findPeaks'] = (sequences, mostPeaks) =>
    secondarySearchOf(kind).find(ofdm.iq, { ...query, sequences, mostPeaks });
  return DECODERS[kind].trackCells({ ofdm, onAir, spacingHz, drift, findPeaks }, known);
}
