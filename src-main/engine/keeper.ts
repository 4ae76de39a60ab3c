// A result that a press of a button has measured is kept with what it rests on: its source, and the settings that asked
// for it. The settings outlast the source, so a report takes results from a `Keeper`, which gives out no other source's.
import { createHash } from 'node:crypto';
import type { Settings } from '../../src-shared/contract/settings';
import { asLive } from './live/live-source';
import type { Session } from './session';

export interface Kept<Result> {
  result: Result;
  sourceKey: string;
  /** The question that it answers. */
  key: string;
}

export const digestKey = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('base64');

/**
 * A file is the same source after a restart. A live run is not, since the receiver may be at another site by then, and
 * nor is it once its survey has started anew.
 */
function sourceKeyIn({ open, work }: Session): () => string {
  if (asLive(open)) return () => open.survey.id;
  const { name, startMs, endMs, range, samples, sweeps } = open.history.info;
  const { file, channel } = open.describe();
  const key = digestKey([work.sha256, name, startMs, endMs, range, samples, sweeps, channel, file?.stated]);
  return () => key;
}

interface Kind<Result> {
  /** Equal for two settings that ask the same question. */
  questionOf(settings: Settings): string;
  /** Results with different names stand side by side. Otherwise each takes the place of the last. */
  nameOf?(result: Result): string;
}

/** The results of a long run's earlier surveys make room beyond so many. */
const MAX_HELD = 24;

/** One kind of result, in a part of a workspace. */
export class Keeper<Result> {
  #held: Kept<Result>[] = [];
  #sourceKey: (() => string) | null = null;

  constructor(private readonly kind: Kind<Result>) {}

  /** Changes when other results become the source's own. */
  get sourceKey(): string | undefined {
    return this.#sourceKey?.();
  }

  /**
   * Call it before measuring, since the settings or the case may change meanwhile. What it returns takes the result,
   * and the settings to file it under if the measurement has itself changed them.
   */
  begin(session: Session): (result: Result, settings?: Settings) => Kept<Result> {
    const sourceKey = this.#attach(session);
    const key = this.kind.questionOf(session.settings);
    const { survey } = session.open;
    return (result, settings) => {
      const kept = { result, sourceKey, key: settings ? this.kind.questionOf(settings) : key };
      this.#held = [...this.#held.filter((old) => !this.replaces(kept, old)), kept].slice(-MAX_HELD);
      survey.passed.choose();
      return kept;
    };
  }

  /** Takes back the stored results of this source. Gives those of any other. */
  recall<Stored extends Kept<Result>>(session: Session, stored: Stored[]): Stored[] {
    const sourceKey = this.#attach(session);
    const isNew = (kept: Stored): boolean => !this.#held.some((held) => this.replaces(held, kept));
    this.#held = [...stored.filter((kept) => kept.sourceKey === sourceKey && isNew(kept)), ...this.#held];
    return stored.filter((kept) => kept.sourceKey !== sourceKey);
  }

  replaces(later: Kept<Result>, earlier: Kept<Result>): boolean {
    const { nameOf } = this.kind;
    return later.sourceKey === earlier.sourceKey && nameOf?.(later.result) === nameOf?.(earlier.result);
  }

  /** This source's results, the latest last, and whether each answers what the settings ask now. */
  own(settings: Settings): { result: Result; isCurrent: boolean }[] {
    const { sourceKey } = this;
    return this.#held
      .filter((kept) => kept.sourceKey === sourceKey)
      .map(({ result, key }) => ({ result, isCurrent: key === this.kind.questionOf(settings) }));
  }

  current(settings: Settings): Result | null {
    return this.own(settings).findLast(({ isCurrent }) => isCurrent)?.result ?? null;
  }

  /** Says whether there were any. */
  drop(): boolean {
    return this.#held.splice(0).length > 0;
  }

  #attach(session: Session): string {
    return (this.#sourceKey ??= sourceKeyIn(session))();
  }
}
