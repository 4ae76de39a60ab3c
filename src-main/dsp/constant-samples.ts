// A receiver that has died, or a program that fills a gap, gives one value over and over. Any real input has noise.
import { scalarReader } from '../../src-shared/decode-samples';
import { isComplex, sampleCount, type SampleBlock } from '../../src-shared/samples';

/** Samples are looked at in stretches of this many. Even noise of under one step changes within one. */
const STRETCH_SAMPLES = 256;

/** The share of a block's samples that lie in constant stretches, from 0 to 1. */
export function constantShare(block: SampleBlock): number {
  const { datatype } = block.info;
  // By value, since 0 and -0 differ in their bytes.
  const read = scalarReader(block.bytes, datatype);
  const width = isComplex(datatype) ? 2 : 1;
  const samples = sampleCount(block);
  let constant = 0;
  for (let first = 0; first < samples; first += STRETCH_SAMPLES) {
    const end = Math.min(samples, first + STRETCH_SAMPLES);
    // The last stretch reaches back, so that it is as long as the others.
    let at = width * (Math.max(0, end - STRETCH_SAMPLES) + 1);
    while (at < width * end && read(at) === read(at - width)) at++;
    if (at === width * end) constant += end - first;
  }
  return constant / samples;
}
