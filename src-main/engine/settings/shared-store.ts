import type { Memory, Preferences, Settings } from '../../../src-shared/contract/settings';
import { messageOf } from '../../../src-shared/errors';
import { isSame, mergeMemory, type Stored } from '../../files/store/settings-entries';
import { readSettings, saveSettings, type Reading } from '../../files/store/settings-file';
import { Turns } from '../../recording/work';

const SAVE_DELAY_MS = 500;

/**
 * Holds a window's preferences and what it remembers, and saves them soon after each change, with its first receiver's settings.
 * Other processes may share the file. What they remember is taken over; their settings and preferences are not.
 */
export class SharedStore {
  preferences: Preferences;
  memory: Memory;
  /** The holder of the settings that the next start begins with. */
  first: { readonly liveSettings: Settings };
  #timer: NodeJS.Timeout | null = null;
  readonly #turns = new Turns();
  /** Changes are counted from here. */
  #base: Stored;
  #reading: Reading | undefined;
  #unsaved = false;
  #lastProblem = '';

  constructor(
    stored: Stored,
    private readonly path: string,
    private readonly onError: (text: string) => void,
  ) {
    ({ preferences: this.preferences, memory: this.memory } = stored);
    this.first = { liveSettings: stored.settings };
    this.#base = stored;
  }

  prefer(change: Partial<Preferences>): void {
    this.preferences = { ...this.preferences, ...change };
    this.saveSoon();
  }

  remember(change: Partial<Memory>): void {
    this.memory = { ...this.memory, ...change };
    this.saveSoon();
  }

  /** Saves what is pending, now. */
  flush(): Promise<void> {
    clearTimeout(this.#timer ?? undefined);
    this.#timer = null;
    return this.#turns.take(() => this.#save());
  }

  /** Takes over what other processes stored, mends damage and repeats a failed save. Throws if the file is unreadable. */
  refresh(): Promise<void> {
    return this.#turns.take(async () => {
      const reading = await readSettings(this.path, this.#reading);
      const isNew = reading !== this.#reading;
      this.#reading = reading;
      if (reading.dropped.length > 0) this.#unsaved = true;
      // Taking over from a file that has gone or is damaged would lose what is still known here.
      else if (isNew && reading.bytes) this.#adopt(this.#base.memory, reading.stored.memory);
      if (!this.#timer || reading.dropped.length > 0) await this.#save();
    });
  }

  async #save(): Promise<void> {
    if (!this.#unsaved) return;
    this.#unsaved = false;
    const ours = { settings: this.first.liveSettings, preferences: this.preferences, memory: this.memory };
    let problem: string;
    try {
      const { accepted, reading, problems } = await saveSettings(this.path, this.#base, ours, this.#reading);
      this.#base = accepted;
      this.#reading = reading;
      this.#adopt(ours.memory, reading.stored.memory);
      problem = problems.join(' ');
    } catch (error) {
      this.#unsaved = true;
      problem = `The settings are not being saved. ${messageOf(error)}`;
    }
    if (problem && problem !== this.#lastProblem) this.onError(problem);
    this.#lastProblem = problem;
  }

  /** Takes what the file remembers, with the changes made here after `since`. */
  #adopt(since: Memory, stored: Memory): void {
    const memory = mergeMemory(since, this.memory, stored);
    if (!isSame(memory, this.memory)) this.memory = memory;
    this.#base = { ...this.#base, memory: stored };
  }

  saveSoon(): void {
    this.#unsaved = true;
    this.#timer ??= setTimeout(() => void this.flush(), SAVE_DELAY_MS);
  }
}
