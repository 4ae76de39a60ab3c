import type { Settings } from '../../src-shared/contract/settings';
import type { FeatureState } from '../../src-shared/contract/state';

/** Work that goes on until the user ends it, and needs its source to stay as it is. */
export interface Activity {
  /** Such as "Scanning". */
  label: string;
  /** Why it gets no data just now. */
  problem?: string | null;
  /** Whether it takes its own captures, so that there is no trace. */
  restsSpectrum?: boolean;
  /** Whether it needs only the tuning, and follows along when the source is stopped, replayed or closed. */
  isPassive?: boolean;
}

/** A feature's state in a workspace, or in the whole window. */
export interface Part {
  /** Its values are replaced when they change, and never changed in place. */
  state?(settings: Settings): Partial<FeatureState>;
  /** Drops its results, and says whether there were any. */
  dropResults?(): boolean;
  /** Says so, if it is writing a log that another source would end. */
  logs?(): string | null;
  /** Such a log that has been stopped, and is still being finished. */
  ending?(): Promise<void> | null;
  /** Ends those logs, and keeps what they hold. */
  endLogs?(): Promise<void>;
  activity?(): Activity | null;
  close?(): void | Promise<void>;
}

/** A value of a part's state. It is made anew only when one of its inputs is another object, so it is sent only then. */
export class Shown<Value> {
  #last: { inputs: unknown[]; value: Value } | null = null;

  of(inputs: unknown[], make: () => Value): Value {
    if (!this.#last?.inputs.every((input, at) => input === inputs[at])) this.#last = { inputs, value: make() };
    return this.#last.value;
  }
}

/** Holds one part of each class, from when it is first asked for. */
export class Parts {
  readonly #parts = new Map<unknown, Part>();

  get all(): Part[] {
    return [...this.#parts.values()];
  }

  use<Some extends object>(Kind: new () => Some): Some {
    if (!this.#parts.has(Kind)) this.#parts.set(Kind, new Kind());
    return this.#parts.get(Kind) as Some;
  }

  async close(): Promise<void> {
    await Promise.all(this.all.map(async (part) => part.close?.()));
  }
}
