import { basename } from 'node:path';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Notice } from '../../src-shared/contract/commands';
import type { FileWork } from '../../src-shared/contract/file-work';
import type { Settings, TraceSettings } from '../../src-shared/contract/settings';
import type { EngineState } from '../../src-shared/contract/state';
import { Cancelled, SettingError } from '../../src-shared/errors';
import { lettered, type Letter } from '../../src-shared/letters';
import * as features from '../features';
import type { WorkOptions } from '../recording/work';
import type { Display } from './display/display';
import { Screen } from './display/screen';
import type { Feature } from './feature';
import { levelsKey } from './judge/verdicts';
import { KeptWork } from './kept-work';
import type { SettingsStore } from './settings/store';
import type { Source, SourceContext } from './source';
import { writeContent } from '../files/io/output-file';
import { EarlierTests } from './judge/earlier-tests';
import type { Rack } from './rack';
import { Workspace } from './workspace';
import type { ImportedFiles } from '../files/io/in-use';

/** One receiver's place in a window: its settings, its screen and its task. The workspace changes with the source. */
export class Session implements SourceContext {
  readonly screen: Screen;
  workspace: Workspace;
  /** Of its receiver, as the user gave it. It stays while a file is open. */
  address: string | null = null;
  task: (NonNullable<EngineState['task']> & { controller: AbortController }) | null = null;
  lastRecording: string | null = null;
  recorded: readonly string[] = [];
  /** Set while one source has gone and the next has not come. Resolves once the next source is open. */
  switching: Promise<void> | null = null;
  #isClosed = false;

  constructor(
    readonly rack: Rack,
    readonly letter: Letter,
    readonly store: SettingsStore,
  ) {
    this.workspace = new Workspace(new KeptWork(store));
    this.screen = new Screen(this, (message) => rack.focus === this && rack.send(message));
  }

  /** The letter that marks its notices, readings and files. The only receiver of a window needs none. */
  get mark(): Letter | null {
    return this.rack.sessions.some((session) => session !== this) ? this.letter : null;
  }

  get isRecording(): boolean {
    return Boolean(this.source?.status().recording ?? this.workspace.logging);
  }

  get folder(): Rack['folder'] {
    return this.rack.folder;
  }

  get imports(): ImportedFiles {
    return this.rack.imports;
  }

  get recordsInto(): string | null {
    return this.rack.recordsInto;
  }

  get source(): Source | null {
    return this.workspace.source;
  }

  get work(): KeptWork {
    return this.workspace.work;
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

  /** The window's one part of this class, which all its receivers share. */
  use<Some extends object>(Kind: new () => Some): Some {
    return this.rack.use(Kind);
  }

  notify(level: Notice['level'], text: string): void {
    this.rack.send({ type: 'notice', level, text: lettered(this.mark, text) });
  }

  /** Tells the user that a file was written. */
  saved(path: string, remarks: readonly string[] = []): void {
    this.notify('info', [`Saved ${basename(path)}.`, ...remarks].join(' '));
  }

  /** The user has agreed already to replace a file that exists. */
  async save(path: string, content: string | Uint8Array, remarks?: readonly string[]): Promise<void> {
    await writeContent(path, content, { overwrite: true });
    this.saved(path, remarks);
  }

  /** Runs a job once the whole of a file has been scanned, so that it never answers from a part. */
  whenSurveyed<T>(label: string, job: (source: Source) => Promise<T>): Promise<T> {
    const source = this.open;
    return this.runTask(label, async ({ signal, onProgress }) => {
      for (; source.surveyShare < 1; await sleep(50, undefined, { signal })) onProgress(source.surveyShare);
      return job(source);
    });
  }

  checkNoTask(): void {
    if (this.task) throw new SettingError(`${this.task.label} is under way. Wait for it, or cancel it.`);
  }

  /** Runs work that shows progress and can be cancelled, one piece at a time. */
  async runTask<T>(label: string, work: (options: Required<WorkOptions>) => Promise<T>): Promise<T> {
    this.checkNoTask();
    const task = (this.task = { label, share: 0, controller: new AbortController() });
    try {
      return await work({ signal: task.controller.signal, onProgress: (share) => (task.share = share) });
    } finally {
      this.task = null;
    }
  }

  /** Closes the present source, and goes on with the one that `create` makes. @param file null for a receiver */
  async switchSource<Next extends Source | null>(
    settings: Settings,
    file: FileWork | null,
    create: () => Next,
  ): Promise<Next> {
    const closing = this.workspace.close();
    this.switching = closing.catch(() => undefined).then(() => nextTurn());
    await closing.finally(() => (this.switching = null));
    if (this.#isClosed) throw new Cancelled();
    this.store.switchSource(settings, file !== null);
    this.workspace = new Workspace(new KeptWork(this.store, file));
    const source = (this.workspace.source = create());
    this.#tellFeatures();
    return source;
  }

  /** Goes on with the same source, and nothing that was made of it. */
  async renewWorkspace(): Promise<void> {
    const releasing = this.workspace.release();
    this.switching = releasing.catch(() => undefined).then(() => nextTurn());
    const source = await releasing.finally(() => (this.switching = null));
    this.workspace = Object.assign(new Workspace(new KeptWork(this.store)), { source });
    this.#tellFeatures();
  }

  /** Fits the change to what the source can do. If it cannot be done at all, it throws and nothing changes. */
  change(part: Partial<Settings>, undoable = true): void {
    const before = this.settings;
    const wanted = { ...before, ...part };
    const prepared = this.source?.prepare(wanted, part);
    const change = this.store.replace(prepared?.settings ?? wanted, undoable);
    this.workspace.notes = prepared?.notes ?? {};
    if (this.source) this.workspace.use(EarlierTests).leaveTest(this.source.judging, before, change.settings);
    this.screen.follow(change);
    prepared?.commit(change);
    if (change.keys.includes('channel')) this.work.keep({ isLocated: false });
    if (change.affects('levels') && levelsKey(change.settings) !== levelsKey(before)) this.dropRuns();
    this.#tellFeatures();
  }

  #tellFeatures(): void {
    for (const feature of Object.values<Feature>(features)) feature.follow?.(this);
  }

  /** The stored settings are the first receiver's, so the next start offers only that one's address. */
  rememberAddress(address: string): void {
    this.address = address;
    if (this === this.rack.sessions[0]) this.store.remember({ lastAddress: address });
  }

  /** Frozen data is not stored, and the first trace of the next source must not pass for it. */
  thawTraces(): void {
    const traces = this.settings.traces.map((trace, index): TraceSettings =>
      trace.mode === 'frozen' ? { ...trace, mode: index === 0 ? 'write' : 'off' } : trace,
    );
    this.change({ traces }, false);
  }

  /** For when levels shift. Finished results were reached with the old ones. */
  dropRuns(): void {
    if (!this.workspace.dropResults()) return;
    this.notify('info', 'Levels have changed, so the results of earlier tests were cleared. Measure them again.');
  }

  adopt(part: Partial<Settings>): void {
    const change = this.store.replace({ ...this.settings, ...part }, false);
    if (change.keys.length > 0) this.screen.follow(change);
  }

  cancel(): void {
    this.task?.controller.abort(new Cancelled());
  }

  close(): Promise<void> {
    this.#isClosed = true;
    this.cancel();
    return this.workspace.close();
  }
}
