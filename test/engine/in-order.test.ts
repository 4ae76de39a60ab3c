import { expect, test } from 'vitest';
import { plainSampleInfo } from '../../src-main';
import { InOrder } from '../../src-main/engine/live/in-order';
import { msToPs } from '../../src-shared/units';

const itemAt = (timeMs: number, lostSamples = 0) => ({
  kind: 'samples',
  block: { info: plainSampleInfo('cu8', 1e3, 0), bytes: new Uint8Array(20), timePs: msToPs(timeMs) },
  lostSamples,
});

test('a gap in a stream does not count as analysis that is behind', () => {
  const pending = new InOrder();
  pending.add(itemAt(0), new Promise(() => undefined), () => undefined);
  const resumed = itemAt(1010, 1000);
  pending.passGap(resumed);
  expect(pending.behindMs(resumed)).toBe(10);
});
