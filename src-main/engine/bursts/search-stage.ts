import { sampleCount, type SampleBlock, type SampleInfo } from '../../../src-shared/samples';
import { clamp } from '../../../src-shared/units';
import { release } from '../../dsp/buffer-pool';
import { ROW_SPAN } from '../../dsp/bursts/cells';
import type { Interval } from '../../dsp/bursts/envelope';
import type { SearchResult } from '../../dsp/bursts/search';
import type { Item } from '../../recording/recording';
import { Framer, type Cut } from '../analysis/framer';
import type { Stage, Task } from '../analysis/stage';
import type { Plan } from './plans';

/** A chunk sees this many FFT lengths of its neighbours on either side. */
const MARGIN_FFTS = 8;
const CHUNK = { ffts: 512, leastSamples: 2 ** 18, mostSamples: 2 ** 21 };

export interface Chunk extends SearchResult, Omit<SampleBlock, 'bytes'> {
  plan: Plan;
  /** The samples that it reports on. */
  own: [from: number, to: number];
  endsRun: boolean;
}

/** Samples to the pieces of bursts in them. */
export class SearchStage implements Stage<Chunk> {
  readonly parallel = true;
  sweeps = 0;
  /** Runs of samples that were too short to search. */
  shortRuns = 0;
  #run: { framer: Framer; plan: Plan } | null = null;

  constructor(private readonly planFor: (info: SampleInfo) => Plan) {}

  push(item: Item): Task<Chunk>[] {
    if (item.kind === 'spectrum') {
      this.sweeps++;
      return this.finish();
    }
    const ended = item.block.continues ? [] : this.finish();
    const { framer, plan } = (this.#run ??= this.#startRun(item.block));
    return [...ended, ...framer.push(item.block).map((cut) => this.#task(cut, plan))];
  }

  finish(): Task<Chunk>[] {
    const run = this.#run;
    this.#run = null;
    if (!run) return [];
    const cuts = run.framer.finish().filter((cut) => sampleCount(cut) >= ROW_SPAN * run.plan.fftSize);
    if (cuts.length === 0) this.shortRuns++;
    return cuts.map((cut) => this.#task(cut, run.plan));
  }

  /** The framer's cuts overlap by half of its FFT. The longest of them must leave room for padding in a power of two. */
  #startRun(block: SampleBlock): { framer: Framer; plan: Plan } {
    const plan = this.planFor(block.info);
    const overlap = 2 * MARGIN_FFTS * plan.fftSize;
    const samples = clamp(CHUNK.ffts * plan.fftSize, CHUNK.leastSamples, CHUNK.mostSamples);
    return { framer: new Framer(block, 2 * overlap, samples / overlap - 3, true), plan };
  }

  #task(cut: Cut, plan: Plan): Task<Chunk> {
    const { bytes, info, timePs, continues, flags } = cut;
    const margin = MARGIN_FFTS * plan.fftSize;
    const endsRun = cut.ownSamples === sampleCount(cut);
    const own: Chunk['own'] = [continues ? margin : 0, sampleCount(cut) - (endsRun ? 0 : margin)];
    const overloads = (cut.flagged ?? [])
      .filter((part) => part.flags.includes('overload'))
      .map(({ first, end }): Interval => [first, end]);
    return async (thread) => {
      const found = await thread.run('searchChunk', { ...plan, info, bytes, own, overloads });
      release(bytes);
      return [{ ...found, info, timePs, continues, flags, plan, own, endsRun }];
    };
  }
}
