// The case that a window has open: it follows the folder, and saves the window's work there as it happens.
import { basename, dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { messageOf, SettingError } from '../../../src-shared/errors';
import type { CaseFile, CaseItem, StoredReference } from '../../../src-shared/features/case/case-file';
import type { CaseState } from '../../../src-shared/features/case/contract';
import { asLive } from '../../engine/live/live-source';
import type { Part } from '../../engine/parts';
import { FileSource } from '../../engine/replay/file-source';
import type { Rack } from '../../engine/rack';
import type { Session } from '../../engine/session';
import { Turns, type WorkOptions } from '../../recording/work';
import { References } from '../compare/references';
import { addFile } from './add-file';
import { storedReference } from './case-reference';
import { CaseSite } from './case-site';
import { recalledChoices, saveChoices } from './choices';
import { FileKeeper } from './file-keeper';
import { CaseFolder } from './folder';
import { KINDS } from './kinds';
import { LiveFindings } from './live-findings';
import { LiveResults } from './live-results';
import { CaseOfRun, checkRunsCanEnd, dropInheritedJob, restartRun, runsOfOtherCase, saveRun } from './run-of-case';

const SAVE_INTERVAL_MS = 200;
/** Another window's changes show this soon. */
const LOOK_INTERVAL_MS = 1000;

export class OpenCase implements Part {
  /** `isVisit` is false for a case that was only opened, perhaps far from its site. `had` is its items at that time. */
  #open: { rack: Rack; folder: CaseFolder; isVisit: boolean; had: Set<string>; site: CaseSite } | null = null;
  #state: CaseState | null = null;
  #content: CaseFile | null = null;
  #timer: NodeJS.Timeout | undefined;
  readonly #turns = new Turns();
  #waiting = 0;
  #lookedMs = -Infinity;
  /** Each receiver's last recording, and the remembered work that was last passed on to it. */
  readonly #passedOn = new WeakMap<Session, unknown[]>();
  /** Recordings that began outside the case, and are copied into it once they have ended. */
  #awaited: string[] = [];
  /** The reference that this window last gave the case, and its file. */
  #reference: { path: string; stored: StoredReference } | null = null;

  get isOpen(): boolean {
    return this.#open !== null;
  }

  /** For commands that need a case. */
  get folder(): CaseFolder {
    if (!this.#open) throw new SettingError('Start or open a case first.');
    return this.#open.folder;
  }

  state(): { case: CaseState | null } {
    return { case: this.#state };
  }

  /** The present case stays open if the next cannot be read. @param takesNotes whether it takes the live run's earlier notes */
  async open(session: Session, path: string, takesNotes = false): Promise<void> {
    const folder = new CaseFolder(path, session.folder.isFixed);
    const { items } = await folder.read();
    const { rack } = session;
    await this.sync();
    await this.#leave(runsOfOtherCase(rack, folder.path), takesNotes);
    this.#open = {
      rack,
      folder,
      isVisit: takesNotes,
      had: new Set(items.map((item) => item.path)),
      site: new CaseSite(items),
    };
    for (const { workspace, source } of rack.sessions) {
      workspace.use(LiveFindings).start(takesNotes ? null : source);
      workspace.use(LiveResults).start(takesNotes);
    }
    session.use(References).caseFolder = folder.path;
    if (takesNotes) session.use(References).passTo(session, folder.path);
    clearInterval(this.#timer);
    this.#timer = setInterval(() => void (this.#waiting > 0 || this.sync(false)), SAVE_INTERVAL_MS).unref();
    session.store.remember({ lastCase: path });
    await Promise.all([this.sync(), session.store.flush()]);
  }

  /** Those that the window has made outside any case, and those that are running. */
  takeRecordings({ rack, recordingsFolder }: Session): void {
    this.#awaited = rack.sessions
      .flatMap(({ recorded, source }) => recorded.concat(asLive(source)?.recordings.recorder?.writer.path ?? []))
      .filter((path) => dirname(path) === join(recordingsFolder));
  }

  /** The user closes the case. Its runs end with it, so that nothing of it is in what is recorded next, unless it was only looked at. */
  async finish(): Promise<void> {
    await this.sync();
    if (!this.#open) return;
    const { rack, folder, isVisit, had } = this.#open;
    const isWorkedIn = isVisit || this.#content?.items.some(({ kind, path }) => kind !== 'photo' && !had.has(path));
    const runs = isWorkedIn ? runsOfOtherCase(rack) : [];
    await this.#leave(runs, false);
    for (const { workspace } of runs) {
      Object.assign(workspace.use(CaseOfRun), { folder: folder.path, isBetweenCases: true });
    }
    if (isWorkedIn) rack.sessions.filter((session) => !runs.includes(session)).forEach(dropInheritedJob);
  }

  async close(): Promise<void> {
    this.#awaited = [];
    clearInterval(this.#timer);
    void this.sync(false);
    // In turn, so that no look that is under way brings the case back.
    await this.#turns.take(async () => {
      await this.#open?.folder.changes.settled;
      if (this.#open) {
        this.#open.rack.recordsInto = null;
        this.#open.rack.use(References).caseFolder = undefined;
      }
      this.#open = this.#state = this.#content = this.#reference = null;
    });
  }

  /** Saves what is pending. A failure shows as the case's problem. @param looks whether to read the folder now */
  sync(looks = true): Promise<void> {
    this.#waiting++;
    return this.#turns.take(() => this.#sync(looks)).finally(() => this.#waiting--);
  }

  /** The item that a file on this computer is, if any. */
  itemAt(path: string): CaseItem | undefined {
    const own = this.#open?.folder.ownPathOf(path);
    return this.#content?.items.find((item) => item.path === own);
  }

  /** Closes the present case. Each of the runs is saved, and only then starts anew. */
  async #leave(runs: Session[], takesWork: boolean): Promise<void> {
    await checkRunsCanEnd(runs);
    await this.sync();
    const left = this.#open;
    const own = left?.isVisit && !this.#state?.problem ? left : null;
    const remarks: string[][] = [];
    for (const run of runs) {
      // The case's folder may go to its client, so it takes no run with another site's air.
      remarks.push(await saveRun(run, own?.site.holds(run) ? own.folder.path : run.recordingsFolder));
    }
    await this.close();
    for (const [index, run] of runs.entries()) await restartRun(run, takesWork && !left, remarks[index]);
    // "Add the last recording" would copy it into the next client's case.
    for (const session of left?.rack.sessions ?? []) {
      if (session.lastRecording && left?.folder.holds(session.lastRecording)) session.lastRecording = null;
    }
  }

  async #sync(looks: boolean): Promise<void> {
    if (!this.#open) return;
    const { rack, folder } = this.#open;
    for (const { workspace } of rack.sessions) {
      Object.assign(workspace.use(CaseOfRun), { folder: folder.path, isBetweenCases: false });
    }
    const hasRecorded = rack.sessions.some((session) => session.lastRecording !== this.#passedOn.get(session)?.[0]);
    let problem = this.#state?.problem ?? null;
    try {
      if (looks || hasRecorded || performance.now() - this.#lookedMs > LOOK_INTERVAL_MS) {
        this.#lookedMs = performance.now();
        problem = null;
        await this.#look(folder);
        await folder.adopt();
        await this.#look(folder);
      }
      if (problem === null) {
        for (const session of rack.sessions) await this.#save(session, folder);
        await this.#saveReference(rack.focus, folder);
      }
    } catch (error) {
      problem = messageOf(error);
      if (problem !== this.#state?.problem) {
        rack.send({ type: 'notice', level: 'error', text: `The case is not being saved. ${problem}` });
      }
    }
    // A recording must not make a case's folder again where it was moved from.
    rack.recordsInto = problem === null ? join(folder.path, KINDS.recording.folder) : null;
    if (this.#state && problem !== this.#state.problem) this.#state = { ...this.#state, problem };
  }

  async #look(folder: CaseFolder): Promise<void> {
    const content = (this.#content = await folder.read());
    const { name, report } = content;
    const items = content.items.map((item) => ({ ...item, isMissing: folder.isMissing(item) }));
    const next = { name, folder: folder.path, report, items, problem: this.#state?.problem ?? null };
    if (!isDeepStrictEqual(next, this.#state)) this.#state = next;
  }

  /** Only a change in this window is saved, so one that lacks the case's reference leaves it alone. */
  async #saveReference(session: Session, folder: CaseFolder): Promise<void> {
    const given = this.#reference;
    const own = session.use(References).ofJob(session);
    const stored = own && storedReference(folder, own, session.settings.changeThresholdDb);
    const isRemoved = given && !session.store.memory.references.some(({ path }) => path === given.path);
    if (stored ? isDeepStrictEqual(stored, given?.stored) : !isRemoved) return;
    await folder.update((content) => ({ ...content, reference: stored }));
    this.#reference = own && stored ? { path: own.path, stored } : null;
  }

  /** A long copy must not hold up the saving of all else. */
  #copyAwaited(session: Session, folder: CaseFolder): void {
    const path = this.#awaited.find((each) => session.recorded.includes(each));
    if (path === undefined || session.task) return;
    this.#awaited = this.#awaited.filter((each) => each !== path);
    const copy = async (work: WorkOptions): Promise<void> => {
      const choices = await recalledChoices(session, path);
      const own = await addFile(folder, path, work, (to) => saveChoices(to, choices));
      if (session.lastRecording === path) session.lastRecording = folder.pathOf(own);
      await this.sync();
    };
    session.runTask('Copying', copy).then(
      () => session.notify('info', `Copied ${basename(path)} into the case.`),
      (error: unknown) => session.notify('error', `${basename(path)} is not in the case. ${messageOf(error)}`),
    );
  }

  async #save(session: Session, folder: CaseFolder): Promise<void> {
    this.#copyAwaited(session, folder);
    const { source, workspace, store, lastRecording, task } = session;
    if (source instanceof FileSource && this.itemAt(source.path)?.kind === 'recording') {
      const keeper = workspace.use(FileKeeper);
      // Opening sets the file's first settings, which must not come after the chosen ones.
      if (!task) await keeper.attach(session, source);
      await keeper.save();
    }
    const live = asLive(source);
    if (this.#open?.isVisit) this.#open.site.watch(session);
    if (live && (await workspace.use(LiveFindings).save(folder, live))) await this.#look(folder);
    if (await workspace.use(LiveResults).save(folder, live?.positions)) await this.#look(folder);

    // Ticks and a channel that are chosen after Stop belong to the live run's last recording.
    const passedOn = [lastRecording, store.memory.files];
    if (passedOn.every((each, index) => each === this.#passedOn.get(session)?.[index])) return;
    this.#passedOn.set(session, passedOn);
    if (!live || !lastRecording || !this.itemAt(lastRecording)) return;
    const choices = await recalledChoices(session, lastRecording);
    if (choices.marked) await saveChoices(lastRecording, choices);
  }
}
