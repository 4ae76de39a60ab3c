// What a press of a button has measured, such as a noise floor, is in no recording. Each result is an item of the case.
import { localStamp } from '../../../src-shared/timeline';
import type { Positions } from '../../engine/source';
import type { InstrumentInfo } from '../../recording/recording';
import type { CaseFolder } from './folder';
import { placeAt, writeFindings, type KeptResult } from './kinds/findings';

/** So many of the latest wait for a case to be started. */
const MAX_HELD = 50;

interface Held {
  result: KeptResult;
  instrument: InstrumentInfo | null;
  isPending: boolean;
  /** Its item in the open case. */
  path?: string;
}

export class LiveResults {
  #held: Held[] = [];

  add(result: KeptResult, instrument: InstrumentInfo | null): void {
    this.#held = [...this.#held, { result, instrument, isPending: true }].slice(-MAX_HELD);
  }

  /** For one that has since been held against something else. */
  revise(result: KeptResult): void {
    const held = this.#held.findLast(({ result: old }) => old.title === result.title && old.timeMs === result.timeMs);
    if (held && (held.isPending || held.path)) Object.assign(held, { result, isPending: true });
  }

  /** Takes those of the run before. @param isHere whether a moment was at the present site */
  takeOver(earlier: LiveResults, isHere: (timeMs: number) => boolean): void {
    this.#held = earlier.#held.filter(({ result }) => isHere(result.timeMs));
  }

  /** For each case that is opened. @param takesEarlier whether it takes those that are in no case yet */
  start(takesEarlier: boolean): void {
    this.#held = this.#held.filter(({ path }) => takesEarlier && !path);
  }

  /** Says whether the case has changed. */
  async save(folder: CaseFolder, positions?: Positions): Promise<boolean> {
    const pending = this.#held.filter(({ isPending }) => isPending);
    for (const held of pending) {
      const { result, instrument, path } = held;
      const place = positions && placeAt(positions, result.timeMs);
      const write = (to: string): Promise<void> => writeFindings(to, { instrument, place, notes: [], result });
      if (!path) held.path = await folder.add('findings', `${localStamp()}.json`, write);
      else if ((await folder.read()).items.some((item) => item.path === path)) await write(folder.pathOf(path));
      held.isPending = held.result !== result;
    }
    return pending.length > 0;
  }
}
