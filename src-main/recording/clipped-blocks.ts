// A receiver reports its overloads. Most files do not, so their samples are looked at as they are read.
import { mergeFlags } from '../../src-shared/flags';
import { bytesPerSample, sampleCount } from '../../src-shared/samples';
import { secondsToPs } from '../../src-shared/units';
import { clippedSpans } from '../dsp/clipping';
import type { Item, ReadOptions, Recording, SamplesItem } from './recording';

/** Cuts a block where clipping starts and ends, so that only the frames and bursts which hold it get the flag. */
function* splitAtClipping(item: SamplesItem): Generator<SamplesItem> {
  const { block } = item;
  const spans = block.flags.includes('overload') ? [] : clippedSpans(block);
  if (spans.length === 0) {
    yield item;
    return;
  }
  const sampleBytes = bytesPerSample(block.info.datatype);
  const edges = [0, ...spans.flat(), sampleCount(block)];
  for (let index = 0; index + 1 < edges.length; index++) {
    const [first, end] = [edges[index], edges[index + 1]];
    if (first === end) continue;
    const flags = first === 0 ? block.flags : block.flags.filter((flag) => flag !== 'lost-samples');
    yield {
      ...item,
      lostSamples: first === 0 ? item.lostSamples : 0,
      block: {
        info: block.info,
        bytes: block.bytes.subarray(first * sampleBytes, end * sampleBytes),
        timePs: block.timePs + secondsToPs(first / block.info.sampleRateHz),
        continues: block.continues || first > 0,
        flags: index % 2 === 1 ? mergeFlags(flags, ['overload']) : flags,
      },
    };
  }
}

/** Makes a recording raise `overload` on its clipped samples. */
export function withClippingFlagged(recording: Recording): Recording {
  const read = recording.read.bind(recording);
  recording.read = async function* (fromMs?: number, options?: ReadOptions): AsyncGenerator<Item> {
    for await (const item of read(fromMs, options)) {
      if (item.kind === 'samples' && !options?.asStored) yield* splitAtClipping(item);
      else yield item;
    }
  };
  return recording;
}
