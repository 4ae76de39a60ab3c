import { awaitedLater } from '../../../src-shared/rpc';
import { itemStartMs, type Item } from '../../recording/recording';

/** Delivers the results of items in the order that the items came, whichever is ready first. */
export class InOrder {
  delivered = Promise.resolve();
  failure: unknown = null;
  readonly #startsMs: number[] = [];

  get count(): number {
    return this.#startsMs.length;
  }

  /** How far the oldest item that still waits lies behind this one. */
  behindMs(item: Item): number {
    return this.count > 0 ? itemStartMs(item) - this.#startsMs[0] : 0;
  }

  /** For each item that comes. The gap before it holds no samples, so it puts the analysis no further behind. */
  passGap(item: Item): void {
    if (item.kind !== 'samples' || !item.lostSamples) return;
    const gapMs = (1000 * item.lostSamples) / item.block.info.sampleRateHz;
    for (const at of this.#startsMs.keys()) this.#startsMs[at] += gapMs;
  }

  add<Result>(item: Item, result: Promise<Result>, deliver: (result: Result) => void): void {
    const ready = awaitedLater(result);
    this.#startsMs.push(itemStartMs(item));
    this.delivered = this.delivered
      .then(async () => deliver(await ready))
      .catch((error: unknown) => {
        this.failure = error;
      })
      .finally(() => this.#startsMs.shift());
  }
}
