import { randomUUID } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { EngineMessage, Notice } from '../../src-shared/contract/commands';
import type { FileWork } from '../../src-shared/contract/file-work';
import type { Settings } from '../../src-shared/contract/settings';
import type { Applied, EngineState } from '../../src-shared/contract/state';
import { SettingError } from '../../src-shared/errors';
import { ImportedFiles } from '../files/io/imported-files';
import type { LevelLog } from '../files/positions/level-log';
import type { WorkOptions } from '../recording/work';
import type { GateLock } from './cells/gate-lock';
import type { Display } from './display/display';
import { Screen } from './display/screen';
import { RunBook } from './emissions/run-book';
import { levelsKey } from './judge/verdicts';
import { KeptWork } from './kept-work';
import type { SettingsStore } from './settings/store';
import type { Source, SourceContext } from './source';
import type { Baseline } from './survey/findings';

/** One window's work: its settings, its source and its screen. */
export class Session implements SourceContext {
  readonly screen: Screen;
  /** Changes with the source, so that the window drops what it kept of the last. */
  epoch = randomUUID();
  source: Source | null = null;
  work: KeptWork;
  /** Why settings differ from what was last asked. */
  notes: Applied['notes'] = {};
  baseline: Baseline | null = null;
  /** Another tool's drive, which the map and the locator then use in place of the source's. */
  levelLog: LevelLog | null = null;
  readonly runs = new RunBook();
  readonly imports = new ImportedFiles();
  task: (NonNullable<EngineState['task']> & { controller: AbortController }) | null = null;
  lastRecording: string | null = null;
  /** The name of the sensor that this window runs. */
  monitoring: string | null = null;
  gateLock: GateLock | null = null;
  /** Set while one source has gone and the next has not come. It resolves a turn later, when the next is there. */
  switching: Promise<void> | null = null;

  /** @param folder where recordings go. If it is not fixed, one that the user chose comes first. */
  constructor(
    readonly store: SettingsStore,
    private readonly folder: { path: string; isFixed: boolean },
    private readonly send: (message: EngineMessage) => void,
  ) {
    this.screen = new Screen(this, send);
    this.work = new KeptWork(store);
  }

  get settings(): Settings {
    return this.store.settings;
  }

  get display(): Display {
    return this.screen.display;
  }

  get recordingsFolder(): string {
    return (!this.folder.isFixed && this.store.memory.recordingsFolder) || this.folder.path;
  }

  /** The source, for commands that need one. */
  get open(): Source {
    if (!this.source) throw new SettingError('Connect to an analyzer or open a file first.');
    return this.source;
  }

  notify(level: Notice['level'], text: string): void {
    this.send({ type: 'notice', level, text });
  }

  /** Runs work that shows progress and can be cancelled, one piece at a time. */
  async runTask<T>(label: string, work: (options: Required<WorkOptions>) => Promise<T>): Promise<T> {
    if (this.task) throw new SettingError(`${this.task.label} is under way. Wait for it, or cancel it.`);
    const task = (this.task = { label, share: 0, controller: new AbortController() });
    try {
      return await work({ signal: task.controller.signal, onProgress: (share) => (task.share = share) });
    } finally {
      this.task = null;
    }
  }

  /** Closes the present source, and goes on with the one that `create` makes. @param file null for a receiver */
  async switchSource<Next extends Source>(
    settings: Settings,
    file: FileWork | null,
    create: () => Next,
  ): Promise<Next> {
    const closing = this.close();
    this.switching = closing.catch(() => undefined).then(() => nextTurn());
    await closing.finally(() => (this.switching = null));
    this.store.switchSource(settings, file !== null);
    this.work = new KeptWork(this.store, file);
    this.epoch = randomUUID();
    this.notes = {};
    this.baseline = null;
    this.levelLog = null;
    this.runs.clear();
    this.screen.listenMarker = null;
    return (this.source = create());
  }

  /** Fits the change to what the source can do. If it cannot be done at all, it throws and nothing changes. */
  change(part: Partial<Settings>, undoable = true): void {
    const before = this.settings;
    const wanted = { ...before, ...part };
    const prepared = this.source?.prepare(wanted, part);
    const change = this.store.replace(prepared?.settings ?? wanted, undoable);
    this.notes = prepared?.notes ?? {};
    if (this.source) this.runs.leaveTest(this.source.judging, before, change.settings);
    this.screen.follow(change);
    prepared?.commit(change);
    if (change.keys.includes('channel')) this.work.keep({ isLocated: false });
    if (change.affects('levels') && levelsKey(change.settings) !== levelsKey(before)) this.dropRuns();
  }

  /** For when levels shift. The runs' verdicts were reached with the old ones. */
  dropRuns(): void {
    if (this.runs.isEmpty) return;
    this.runs.clear();
    this.notify(
      'info',
      "Levels have changed, so the harmonics, spurious and earlier carriers' results were cleared. Measure them again.",
    );
  }

  adopt(part: Partial<Settings>): void {
    this.screen.follow(this.store.replace({ ...this.settings, ...part }, false));
  }

  async close(): Promise<void> {
    const { source } = this;
    this.source = null;
    this.gateLock?.stop();
    await source?.close();
  }
}
