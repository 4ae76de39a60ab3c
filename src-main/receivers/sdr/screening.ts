// Passes a stream's samples on once their signals have been checked, so that an alias is known from its first sample.
// A check costs a gap. Where none can be afforded, or it settles nothing, the samples go on with a flag.
import type { Flag } from '../../../src-shared/flags';
import type { SampleInfo } from '../../../src-shared/samples';
import { contains } from '../../../src-shared/spectrum';
import { itemEndMs, itemStartMs, type SamplesItem } from '../../recording/recording';
import type { Sighting } from './glance';
import type { LookAside, Lookout } from './lookout';

/** A transmitter has reached its level this long after it is first seen. */
const ONSET_MS = 50;
/** A signal that has been on for this long will most likely stay for its check. */
const LASTING_MS = 400;

interface Held {
  item: SamplesItem;
  sightings: Sighting[];
}

export class Screening {
  #last: { info: SampleInfo; known: Lookout['known']; hadUnchecked: boolean } | null = null;
  /** The cause of the next gap. */
  #gap: Flag = 'lost-samples';

  constructor(
    private readonly lookout: Lookout,
    private readonly look: LookAside,
    private readonly mayLookAside: (hasLasted: boolean) => boolean,
  ) {}

  /** Ends with the gap-free run, or sooner for a check. */
  async *of(run: AsyncIterable<SamplesItem>): AsyncGenerator<SamplesItem, void> {
    const { lookout } = this;
    const held: Held[] = [];
    let checkMs = Infinity;
    let onAir: (Sighting & { sinceMs: number })[] = [];
    const wanted: Sighting[] = [];
    for await (const item of run) {
      const sightings = lookout.newIn(item.block);
      held.push({ item, sightings });
      const nowMs = itemStartMs(item);
      onAir = sightings.map((each) => ({
        ...each,
        sinceMs: onAir.find((before) => contains(before, each.frequencyHz))?.sinceMs ?? nowMs,
      }));
      for (const each of onAir) {
        const hasLasted = nowMs - each.sinceMs >= LASTING_MS;
        if (this.mayLookAside(hasLasted) && lookout.wouldCheck(each, hasLasted)) wanted.push(each);
      }
      if (wanted.length > 0) checkMs = Math.min(checkMs, nowMs + ONSET_MS);
      if (itemEndMs(item) >= checkMs) break;
      // The window hides a signal that starts at a block's very end, so a block waits for the next.
      if (checkMs === Infinity && held.length > 1) yield this.#described(held.splice(0, 1)[0], held[0]);
    }
    const isChecked = checkMs < Infinity;
    if (isChecked) await lookout.check(this.look, wanted);
    yield* held.map((each, at) => this.#described(each, held[at + 1]));
    this.#gap = isChecked ? 'looked-aside' : 'lost-samples';
  }

  /** The blocks on either side of an unchecked signal get its flag too, since its ends may lie unseen in them. */
  #described({ item, sightings }: Held, next?: Held): SamplesItem {
    const { lookout } = this;
    const { known } = lookout;
    const { block } = item;
    const kept = block.continues && this.#last?.known === known ? this.#last.info : null;
    const info = kept ?? { ...block.info, ...known };
    const [hasUnchecked, willHave] = [sightings, next?.sightings ?? []].map((all) =>
      all.some((each) => lookout.isUnchecked(each)),
    );
    const flags = [...block.flags];
    if (item.lostSamples) flags.push(this.#gap);
    if (this.#last?.hadUnchecked || hasUnchecked || willHave) flags.push('unchecked');
    this.#last = { info, known, hadUnchecked: hasUnchecked };
    this.#gap = 'lost-samples';
    return { ...item, block: { ...block, info, flags, continues: kept !== null } };
  }
}
