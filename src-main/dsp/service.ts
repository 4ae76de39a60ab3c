import { blockDurationS, type SampleBlock } from '../../src-shared/samples';
import { bandService } from './band-service';
import { Demodulator, type Audio, type Modulation } from './demodulator';
import { Downconverter } from './downconverter';
import { computeGatedPower } from './gated-psd';
import { computeTimedPower } from './on-air';
import { computeSteps } from './step-batch';
import { computeRows } from './waterfall-rows';

/** Samples of one channel, scaled so that I² + Q² is its power. */
export interface Baseband {
  iq: Float32Array;
  rateHz: number;
  /** How far the first of them lies behind the first sample of the block. It may be negative. */
  delayS: number;
}

let demodulator: { key: string; instance: Demodulator } | undefined;
/** By run, the latest last. Zero span, a gate's trigger and a box may share a thread. */
const channels = new Map<number, { instance: Downconverter; leadS: number }>();
const MAX_CHANNELS = 4;

/** A job whose code is loaded when it is first asked for, so that a thread which only does FFTs starts sooner. */
const onDemand =
  <Job, Result>(load: () => Promise<(job: Job) => Result>) =>
  async (job: Job): Promise<Result> =>
    (await load())(job);

/** What a DSP worker can be asked. Listening and zero span keep filter state from one block to the next. */
export const dspService = {
  ...bandService,

  surveyBackground: onDemand(async () => (await import('./bursts/background')).surveyBackground),

  searchChunk: onDemand(async () => (await import('./bursts/search')).searchChunk),

  power: computeTimedPower,

  gatedPower: computeGatedPower,

  measureCarrier: onDemand(async () => (await import('./keyed-carrier')).measureCarrier),

  bandPeaks: onDemand(async () => (await import('./band-peaks')).computeBandPeaks),

  endPeaks: onDemand(async () => (await import('./run-ends')).computeEndPeaks),

  powerOfSteps: computeSteps,

  waterfallRows: computeRows,

  findCellLeads: onDemand(async () => (await import('./cells/jobs')).findCellLeads),

  readCellChannel: onDemand(async () => (await import('./cells/jobs')).readCellChannel),

  /** Answers once all that was asked before it is done. */
  catchUp: (): void => undefined,

  audio({
    block,
    frequencyHz,
    modulation,
  }: {
    block: SampleBlock;
    frequencyHz: number;
    modulation: Modulation;
  }): Audio {
    const key = `${frequencyHz} ${modulation}`;
    if (!block.continues || demodulator?.key !== key) {
      demodulator = { key, instance: new Demodulator(block.info, frequencyHz, modulation) };
    }
    return demodulator.instance.process(block.bytes, block.info);
  },

  baseband(job: { run: number; block: SampleBlock; frequencyHz: number; bandwidthHz: number }): Baseband {
    const { run, block, frequencyHz, bandwidthHz } = job;
    const instance = channels.get(run)?.instance ?? new Downconverter(block.info, frequencyHz, bandwidthHz);
    const leadS = channels.get(run)?.leadS ?? instance.delayS;
    const iq = instance.process(block.bytes, block.info);
    channels.delete(run);
    channels.set(run, { instance, leadS: leadS + iq.length / 2 / instance.rateHz - blockDurationS(block) });
    if (channels.size > MAX_CHANNELS) channels.delete([...channels.keys()][0]);
    return { iq, rateHz: instance.rateHz, delayS: leadS };
  },
};

export type DspService = typeof dspService;
