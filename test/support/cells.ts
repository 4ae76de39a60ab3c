import { identifyInCaptures } from '../../src-main/features/cells/search';
import { blockOfIq } from './signals';

export * from './cell-signals.js';

export const channelAt = (centerHz: number) => ({ lowHz: centerHz - 150e3, highHz: centerHz + 150e3 });

/** Searches samples in memory: by default the one channel that the receiver is tuned to. */
export function identify(samples: Float32Array, { rateHz, centerHz }, range = channelAt(centerHz), info = {}) {
  const block = blockOfIq(samples, rateHz, centerHz, info);
  return identifyInCaptures([{ block, range }], block.info.unit);
}
