import { mergeFlags, type Flag } from '../../src-shared/flags';
import { bytesPerSample, sampleCount, type SampleBlock } from '../../src-shared/samples';
import { secondsToPs } from '../../src-shared/units';
import { joinShared } from '../dsp/buffer-pool';
import { fftSizeWithin, MIN_FFT_SIZE } from '../dsp/fft-size';
import { hopSamples, samplesForFfts } from '../dsp/psd';

/** The samples of one trace. Their buffer is from the pool, and goes back to it. */
export interface Cut extends SampleBlock {
  bytes: Uint8Array<SharedArrayBuffer>;
  fftSize: number;
  /** How many of them no later cut repeats. */
  ownSamples: number;
}

/** Cuts one gap-free run of samples into traces, so that the FFTs of all of them overlap evenly. */
export class Framer {
  #parts: SampleBlock[] = [];
  #held = 0;
  #done = 0;
  readonly #sampleBytes: number;

  /** @param holdsBack whether to keep a cut until the next could follow, so that the run's last samples join it */
  constructor(
    private readonly first: SampleBlock,
    private readonly fftSize: number,
    private readonly fftsPerCut: number,
    private readonly holdsBack: boolean,
  ) {
    this.#sampleBytes = bytesPerSample(first.info.datatype);
  }

  push(block: SampleBlock): Cut[] {
    this.#parts.push(block);
    this.#held += sampleCount(block);
    const cuts: Cut[] = [];
    const [length, advance] = [
      samplesForFfts(this.fftSize, this.fftsPerCut),
      this.fftsPerCut * hopSamples(this.fftSize),
    ];
    while (this.#held >= (this.holdsBack ? advance + this.fftSize : length))
      cuts.push(this.#cut(length, advance, this.fftSize));
    return cuts;
  }

  /** Ends the run. One that cannot fill a single FFT gets a shorter one. */
  finish(): Cut[] {
    const fftSize = this.#done === 0 && this.#held < this.fftSize ? fftSizeWithin(this.#held) : this.fftSize;
    return this.#held >= Math.max(fftSize, MIN_FFT_SIZE) ? [this.#cut(this.#held, this.#held, fftSize)] : [];
  }

  #cut(length: number, advance: number, fftSize: number): Cut {
    const taken: Uint8Array[] = [];
    const kept: SampleBlock[] = [];
    let flags: readonly Flag[] = [];
    let at = 0;
    for (const part of this.#parts) {
      const [wanted, spent] = [length, advance].map((samples) => Math.max(0, samples * this.#sampleBytes - at));
      if (wanted > 0) {
        flags = mergeFlags(flags, part.flags);
        taken.push(part.bytes.subarray(0, wanted));
      }
      if (spent < part.bytes.length) kept.push({ ...part, bytes: part.bytes.subarray(spent) });
      at += part.bytes.length;
    }
    const { info, timePs } = this.first;
    const startPs = timePs + secondsToPs(this.#done / info.sampleRateHz);
    const cut = {
      info,
      bytes: joinShared(taken),
      timePs: startPs,
      continues: this.#done > 0,
      flags,
      fftSize,
      ownSamples: advance,
    };
    this.#parts = kept;
    this.#held -= advance;
    this.#done += advance;
    return cut;
  }
}
