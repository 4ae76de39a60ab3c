import { checkRbwFits, fittingRbwHz, type Gate } from '../../../src-shared/measure/time/gate';
import { centerOf, contains } from '../../../src-shared/spectrum';
import { fftSizeWithin, MIN_FFT_SIZE, rbwOfSize } from '../../dsp/fft-size';
import type { DspThread } from '../../dsp/thread';
import { FRAME_S, type Analysis, type Item, type SamplesItem } from '../../recording/recording';
import { sharedCopy } from './channel-filter';
import { GateCutter, periodicOpenings, type CutSizes, type GatedCut } from './gate-cutter';
import {
  analysisFor,
  frameOfCut,
  MAX_FRAME_SAMPLES,
  SpectrumStage,
  USUAL_FRAME_SAMPLES,
  type Frame,
  type FrameOptions,
} from './spectrum-stage';
import type { Stage, Task } from './stage';
import { TriggeredCutter } from './triggered-cutter';

/** The stage that turns items into frames as these options ask: of all samples, or of a gate's alone. */
export const frameStage = (options: FrameOptions): Stage<Frame> =>
  options.gate ? new GatedStage(options.gate, options) : new SpectrumStage(options);

/** The samples inside a gate to frames. Finished sweeps have no samples to gate, and are left out. */
class GatedStage implements Stage<Frame> {
  readonly parallel: boolean;
  #run: { cutter: GateCutter | TriggeredCutter; analysis: Analysis } | null = null;

  constructor(
    private readonly gate: Gate,
    private readonly options: FrameOptions,
  ) {
    this.parallel = !('trigger' in gate);
  }

  push(item: Item): Task<Frame>[] {
    const { gate } = this;
    if (item.kind !== 'samples') return this.finish();
    if ('trigger' in gate && !contains(item.block.info.usable, centerOf(gate.trigger.range))) return this.finish();
    const ended = item.block.continues ? [] : this.finish();
    const { cutter, analysis } = (this.#run ??= this.#startRun(item));
    if (cutter instanceof GateCutter) return [...ended, ...this.#tasks(cutter.push(item.block), analysis)];
    const block = sharedCopy(item.block);
    return [...ended, async (thread) => this.#frames(thread, await cutter.push(thread, block), analysis)];
  }

  finish(): Task<Frame>[] {
    if (!this.#run) return [];
    const { cutter, analysis } = this.#run;
    this.#run = null;
    if (cutter instanceof GateCutter) return this.#tasks(cutter.finish(), analysis);
    return [async (thread) => this.#frames(thread, await cutter.finish(thread), analysis)];
  }

  #startRun(item: SamplesItem): { cutter: GateCutter | TriggeredCutter; analysis: Analysis } {
    const { gate, options } = this;
    const { block } = item;
    const { sampleRateHz } = block.info;
    const gateSamples = Math.floor(gate.lengthS * sampleRateHz + 1e-6);
    const usual = analysisFor(item, options);
    const isAutomatic = !options.rbwHz && options.fftSize === undefined;
    const analysis =
      isAutomatic && usual.fftSize > gateSamples
        ? analysisFor(item, { ...options, fftSize: Math.max(MIN_FFT_SIZE, fftSizeWithin(gateSamples)) })
        : usual;
    const { fftSize, window, averages } = analysis;
    const askedHz = isAutomatic ? fittingRbwHz(gate.lengthS, window) : (options.rbwHz ?? undefined);
    checkRbwFits(gate.lengthS, rbwOfSize(sampleRateHz, fftSize, window), window, askedHz);

    const frameSamples = Math.min(USUAL_FRAME_SAMPLES, Math.ceil((options.frameS ?? FRAME_S) * sampleRateHz));
    const wantedSamples = Math.max(frameSamples, Math.min(gateSamples, USUAL_FRAME_SAMPLES), 2 * averages * fftSize);
    const mostSamples = Math.max(fftSize, Math.min(MAX_FRAME_SAMPLES, wantedSamples));
    const sizes: CutSizes = { fftSize, gateSamples, frameSamples, leastFfts: averages, mostSamples };
    const cutter =
      'trigger' in gate
        ? new TriggeredCutter(block, sizes, gate)
        : new GateCutter(block, sizes, periodicOpenings(gate, block));
    return { cutter, analysis };
  }

  #tasks(cuts: GatedCut[], analysis: Analysis): Task<Frame>[] {
    return cuts.map((cut) => (thread) => this.#frames(thread, [cut], analysis));
  }

  #frames(thread: DspThread, cuts: GatedCut[], analysis: Analysis): Promise<Frame[]> {
    const { gate, options } = this;
    return Promise.all(
      cuts.map(async (cut) => {
        const { pieceSamples } = cut;
        const frame = await frameOfCut(thread, cut, analysis, options, (job) =>
          thread.run('gatedPower', { ...job, pieceSamples }),
        );
        return { ...frame, gate };
      }),
    );
  }
}
