// Cuts blocks of samples into captures: single blocks with no gap, which a decoder can take whole.
import { flagsOf } from '../../src-shared/flags';
import { sumBy } from '../../src-shared/lists';
import { joinInto, sampleCount, type SampleBlock, type SampleInfo } from '../../src-shared/samples';
import { sliceBlock } from './recording';

/** A capture's bytes are shared, so that the DSP threads need no copy for each job. */
export class CaptureCutter {
  #parts: SampleBlock[] = [];
  #samples = 0;

  /** @param samplesIn the length of a whole capture. A gap ends one early. */
  constructor(private readonly samplesIn: (info: SampleInfo) => number) {}

  /** The captures that this block ends. It may be lent. */
  *push(block: SampleBlock): Generator<SampleBlock> {
    if (!block.continues) yield* this.finish();
    const most = this.samplesIn(block.info);
    for (let first = 0; first < sampleCount(block);) {
      const part = sliceBlock(block, first, first + most - this.#samples);
      this.#parts.push({ ...part, bytes: new Uint8Array(part.bytes) });
      first += sampleCount(part);
      this.#samples += sampleCount(part);
      if (this.#samples === most) yield* this.finish();
    }
  }

  /** The capture that has begun, if one has. */
  *finish(): Generator<SampleBlock> {
    const parts = this.#parts.splice(0);
    this.#samples = 0;
    if (parts.length === 0) return;
    const pieces = parts.map(({ bytes }) => bytes);
    const shared = new Uint8Array(new SharedArrayBuffer(sumBy(pieces, ({ length }) => length)));
    yield { ...parts[0], bytes: joinInto(shared, pieces), continues: false, flags: flagsOf(parts) };
  }
}
