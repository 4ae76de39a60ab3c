import type { Memory, Preferences, Settings } from '../../src-shared/contract/settings';
import { messageOf } from '../../src-shared/errors';
import { saveSettings, type Stored } from '../files/settings-file';
import { PER_SOURCE_KEYS, pick } from './file-settings';

const SAVE_DELAY_MS = 500;
const MAX_UNDO_STEPS = 100;
/** A drag, or a held arrow key, is undone as one. */
const GESTURE_MS = 600;

export const changedKeys = (a: Settings, b: Settings): (keyof Settings)[] =>
  (Object.keys(a) as (keyof Settings)[]).filter((key) => a[key] !== b[key]);

/** Holds settings, preferences and what is remembered, with undo, and saves them soon after each change. */
export class SettingsStore {
  settings: Settings;
  preferences: Preferences;
  memory: Memory;
  /** The live set-up, while a file is open. */
  #parked: Settings | null = null;
  #undo: Settings[] = [];
  #gesture = { keys: '', atMs: 0 };
  #timer: NodeJS.Timeout | null = null;
  #saving = Promise.resolve();
  #failed = false;

  constructor(
    stored: Stored,
    private readonly path: string,
    private readonly onError: (text: string) => void,
  ) {
    ({ settings: this.settings, preferences: this.preferences, memory: this.memory } = stored);
  }

  get canUndo(): boolean {
    return this.#undo.length > 0;
  }

  /** The live set-up, with any change made meanwhile that is not a file's own. */
  get liveSettings(): Settings {
    return this.#parked ? { ...this.settings, ...pick(this.#parked, PER_SOURCE_KEYS) } : this.settings;
  }

  /** Values that are equal keep their identity, which is how everything else sees what changed. */
  replace(settings: Settings, undoable: boolean): void {
    const before = this.settings;
    const keys = changedKeys(before, settings).filter(
      (key) => JSON.stringify(before[key]) !== JSON.stringify(settings[key]),
    );
    if (keys.length === 0) return;
    this.settings = { ...before, ...pick(settings, keys) };
    this.#saveSoon();
    if (!undoable) return;
    const gesture = { keys: keys.join(), atMs: performance.now() };
    if (gesture.keys !== this.#gesture.keys || gesture.atMs - this.#gesture.atMs > GESTURE_MS) {
      this.#undo = [...this.#undo, before].slice(-MAX_UNDO_STEPS);
    }
    this.#gesture = gesture;
  }

  /** The next change is an undo step of its own. */
  endGesture(): void {
    this.#gesture.keys = '';
  }

  takeUndo(): Settings | undefined {
    this.endGesture();
    return this.#undo.pop();
  }

  switchSource(settings: Settings, isFile: boolean): void {
    this.#parked = isFile ? this.liveSettings : null;
    this.#undo = [];
    this.replace(settings, false);
  }

  prefer(change: Partial<Preferences>): void {
    this.preferences = { ...this.preferences, ...change };
    this.#saveSoon();
  }

  remember(change: Partial<Memory>): void {
    this.memory = { ...this.memory, ...change };
    this.#saveSoon();
  }

  /** Saves what is pending, now. */
  flush(): Promise<void> {
    if (!this.#timer) return this.#saving;
    clearTimeout(this.#timer);
    this.#timer = null;
    const stored = { settings: this.liveSettings, preferences: this.preferences, memory: this.memory };
    return (this.#saving = this.#saving
      .then(() => saveSettings(this.path, stored))
      .catch((error: unknown) => {
        if (!this.#failed) this.onError(`The settings are not being saved. ${messageOf(error)}`);
        this.#failed = true;
      }));
  }

  #saveSoon(): void {
    this.#timer ??= setTimeout(() => void this.flush(), SAVE_DELAY_MS);
  }
}
