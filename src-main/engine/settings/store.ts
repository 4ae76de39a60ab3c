import type { Memory, Preferences, Settings } from '../../../src-shared/contract/settings';
import { Change, partWith } from './effects';
import type { SharedStore } from './shared-store';

const MAX_UNDO_STEPS = 100;
/** A drag, or a held arrow key, is undone as one. */
const GESTURE_MS = 600;

/** Holds one session's settings, with undo. Preferences and memory are the whole window's. */
export class SettingsStore {
  /** The live set-up, while a file is open. */
  #liveSetUp: Settings | null = null;
  /** Stored values that are not in force for the present source. */
  #suspended: Partial<Settings> = {};
  #undo: Settings[] = [];
  #gesture = { keys: '', atMs: 0 };

  constructor(
    public settings: Settings,
    private readonly shared: SharedStore,
  ) {}

  get preferences(): Preferences {
    return this.shared.preferences;
  }

  get memory(): Memory {
    return this.shared.memory;
  }

  get canUndo(): boolean {
    return this.#undo.length > 0;
  }

  /** The live set-up, with any change made meanwhile that is not a file's own. */
  get liveSettings(): Settings {
    return this.#liveSetUp
      ? { ...this.settings, ...partWith('own', this.#liveSetUp) }
      : { ...this.settings, ...this.#suspended };
  }

  replace(settings: Settings, undoable: boolean): Change {
    const before = this.settings;
    const change = new Change(before, settings);
    const { keys } = change;
    if (keys.length === 0) return change;
    this.settings = change.settings;
    for (const key of keys) delete this.#suspended[key];
    this.shared.saveSoon();
    if (!undoable) return change;
    const gesture = { keys: keys.join(), atMs: performance.now() };
    if (gesture.keys !== this.#gesture.keys || gesture.atMs - this.#gesture.atMs > GESTURE_MS) {
      this.#undo = [...this.#undo, before].slice(-MAX_UNDO_STEPS);
    }
    this.#gesture = gesture;
    return change;
  }

  /** The next change is an undo step of its own. */
  endGesture(): void {
    this.#gesture.keys = '';
  }

  /** Makes these the settings that Undo leads to. */
  offerUndo(settings: Settings): void {
    this.#undo = [...this.#undo, settings];
  }

  takeUndo(): Settings | undefined {
    this.endGesture();
    return this.#undo.pop();
  }

  switchSource(settings: Settings, isFile: boolean): void {
    this.#liveSetUp = isFile ? this.liveSettings : null;
    this.#suspended = {};
    this.#undo = [];
    this.replace(settings, false);
  }

  /** Changes the live set-up that waits while a file is open. */
  changeLiveSetUp(part: Partial<Settings>): void {
    this.#liveSetUp &&= { ...this.#liveSetUp, ...part };
    this.shared.saveSoon();
  }

  /** Keeps these values for the file and the next source, unless the user sets others first. */
  suspend(values: Partial<Settings>): void {
    this.#suspended = values;
  }

  prefer(change: Partial<Preferences>): void {
    this.shared.prefer(change);
  }

  remember(change: Partial<Memory>): void {
    this.shared.remember(change);
  }

  flush(): Promise<void> {
    return this.shared.flush();
  }

  refresh(): Promise<void> {
    return this.shared.refresh();
  }
}
