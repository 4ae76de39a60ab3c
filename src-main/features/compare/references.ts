// The window's references. They outlast its sources, and are read again after a restart.
import { resolve, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Settings } from '../../../src-shared/contract/settings';
import { FileError, messageOf, SettingError } from '../../../src-shared/errors';
import {
  comparedAmong,
  MAX_REFERENCES,
  type compare,
  type KeptReference,
  type ReferenceState,
} from '../../../src-shared/features/compare/contract';
import type { Visit } from '../../../src-shared/measure/visit';
import { overlapOf } from '../../../src-shared/spectrum';
import type { ReferenceTraces } from '../../engine/display/screen';
import { Shown, type Part } from '../../engine/parts';
import { FileSource } from '../../engine/replay/file-source';
import type { Session } from '../../engine/session';
import { recallIn } from '../../engine/table-memory';
import { digestOf } from '../../files/io/digest';
import { acceptedSerials } from '../../receivers/calibration';
import type { OpenOptions } from '../../recording/recording';
import { describeVisit } from './comparison';
import { DrawnReference } from './drawn-reference';
import { readMoment, readReference, type Reference } from './reference';

const OF_OTHER_CASE = 'It belongs to another case. To use it in this one, add it again.';

interface Entry extends KeptReference {
  /** Null until it has been read. */
  drawn: DrawnReference | null;
  problem: string | null;
}

const keptOf = ({ slot, shows, momentS, path, title, facts, digest, caseFolder }: KeptReference): KeptReference => ({
  ...{ slot, shows, momentS },
  ...{ path, title, facts, digest, caseFolder },
});

const entryOf = (kept: KeptReference, reference: Reference): Entry => ({
  ...kept,
  drawn: new DrawnReference(kept, reference),
  problem: null,
});

function stateOf({ slot, shows, momentS, title, drawn, problem }: Entry): ReferenceState {
  const { startMs = 0, endMs = 0 } = drawn?.reference.info ?? {};
  const about = drawn && describeVisit(drawn.reference);
  return { slot, shows, momentS, title, about, durationS: (endMs - startMs) / 1000, problem };
}

const isWithin = (folder: string | undefined, path: string): boolean =>
  folder !== undefined && resolve(path).startsWith(resolve(folder) + sep);

export const rememberedIn = (session: Session): OpenOptions => ({
  acceptedSerials: () => acceptedSerials(session.store.memory.calibrations),
  recallChoices: recallIn(session),
});

export class References implements Part {
  #entries: Entry[] = [];
  readonly #shown = new Shown<ReferenceState[]>();
  /** Resolves once those of the last session have been read. */
  restored: Promise<void> | null = null;
  /** Of the open case. */
  caseFolder: string | undefined;
  /** The paths that were added since the start, with no case open. */
  readonly #caseless = new Set<string>();
  readonly #closing = new AbortController();

  state = (): typeof compare.state => ({
    references: this.#shown.of([this.#entries, this.caseFolder], () =>
      this.#entries.map((entry) => stateOf(this.#isOfOtherCase(entry) ? { ...entry, problem: OF_OTHER_CASE } : entry)),
    ),
  });
  close = (): void => this.#closing.abort();

  chosen({ comparedReference }: Settings): Readonly<Entry> | undefined {
    return comparedAmong(this.#entries, comparedReference);
  }

  compared(settings: Settings): DrawnReference | null {
    const chosen = this.chosen(settings);
    return chosen && !this.#isOfOtherCase(chosen) ? chosen.drawn : null;
  }

  /** The chosen one, if it was added for this job. One client's report must not be held against another's site. */
  ofJob({ store, settings, source }: Session): KeptReference | undefined {
    const kept = comparedAmong(store.memory.references, settings.comparedReference);
    if (!kept || kept.caseFolder === this.caseFolder) return kept;
    const isOwn = this.caseFolder
      ? isWithin(this.caseFolder, kept.path)
      : source instanceof FileSource && isWithin(kept.caseFolder, source.path);
    return isOwn ? kept : undefined;
  }

  /** For the user, who sees a comparison in the window that no report will have. */
  remarks(session: Session): string[] {
    const chosen = this.chosen(session.settings);
    if (!chosen || this.ofJob(session)) return [];
    return [
      `The reference ${chosen.title} was not added for this job, so it does not count. If it should, add it again.`,
    ];
  }

  /** One in another band is no part of a report. */
  ofReport(session: Session, { tunings }: Visit): Reference | null {
    const reference = this.ofJob(session) && this.compared(session.settings)?.reference;
    return reference?.visit.tunings.some((own) => tunings.some((other) => overlapOf(own, other))) ? reference : null;
  }

  /** The one that has been read from a file like this one, wherever that lay. */
  readFrom({ title, facts, digest }: Pick<KeptReference, 'title' | 'facts' | 'digest'>): Reference | null {
    const isSame = (entry: Entry): boolean =>
      isDeepStrictEqual([entry.title, entry.facts, entry.digest], [title, facts, digest]);
    return this.#entries.find((entry) => entry.drawn && isSame(entry))?.drawn?.reference ?? null;
  }

  restore(session: Session): void {
    this.restored ??= this.#readKept(session);
    // A receiver that was added since.
    if (!session.screen.references && this.#entries.length > 0) this.#draw(session);
  }

  /** Throws if there is none, before a file is read or saved in vain. */
  freeSlot(): number {
    const slot = [...Array(MAX_REFERENCES).keys()].find((each) => !this.#entries.some(({ slot }) => slot === each));
    if (slot === undefined) {
      throw new SettingError(`There can be up to ${MAX_REFERENCES} references. Remove one first.`);
    }
    return slot;
  }

  async add(
    session: Session,
    file: Pick<KeptReference, 'path' | 'title' | 'facts'>,
    options: OpenOptions,
  ): Promise<Entry> {
    const kept: KeptReference = {
      ...file,
      path: resolve(file.path),
      caseFolder: this.caseFolder,
      slot: this.freeSlot(),
      shows: 'average',
      momentS: 0,
      digest: await digestOf(file.path),
    };
    const entry = entryOf(kept, await readReference(kept, { ...rememberedIn(session), ...options }));
    this.#keep(session, [...this.#entries, entry]);
    if (!kept.caseFolder) this.#caseless.add(kept.path);
    return entry;
  }

  /** For a case that takes in the work so far. */
  passTo(session: Session, caseFolder: string): void {
    if (this.#caseless.size === 0) return;
    this.#keep(
      session,
      this.#entries.map((entry) => (this.#caseless.has(entry.path) ? { ...entry, caseFolder } : entry)),
    );
    this.#caseless.clear();
  }

  async change(session: Session, change: Pick<KeptReference, 'slot'> & Partial<KeptReference>): Promise<void> {
    const entry = this.#entries.find(({ slot }) => slot === change.slot);
    if (!entry?.drawn) throw new SettingError('That reference has not been read.');
    const { reference } = entry.drawn;
    const kept = keptOf({ ...entry, ...change });
    const moment = kept.shows === 'moment' ? await readMoment(kept, reference, rememberedIn(session)) : null;
    const next = entryOf(kept, { ...reference, moment });
    this.#keep(
      session,
      this.#entries.map((each) => (each.slot === kept.slot && each.path === kept.path ? next : each)),
    );
  }

  remove(session: Session, slot: number): void {
    this.#keep(
      session,
      this.#entries.filter((entry) => entry.slot !== slot),
    );
  }

  /** It is neither drawn nor compared, or a snapshot would show one client's spectrum to another. */
  #isOfOtherCase({ caseFolder, path }: KeptReference): boolean {
    const open = this.caseFolder;
    return Boolean(open && caseFolder && caseFolder !== open && !isWithin(open, path));
  }

  async #readKept(session: Session): Promise<void> {
    const { store, folder } = session;
    if (store.memory.references.length === 0) return;
    const entries = store.memory.references.map((kept): Entry => ({ ...kept, drawn: null, problem: null }));
    this.#show(session, entries);
    for (const entry of entries) {
      let next: Entry;
      try {
        if (folder.isFixed && !isWithin(folder.path, entry.path)) {
          throw new FileError('It is not in the served folder.');
        }
        const kept = keptOf(entry);
        next = entryOf(kept, await readReference(kept, { ...rememberedIn(session), signal: this.#closing.signal }));
      } catch (error) {
        if (this.#closing.signal.aborted) return;
        next = { ...entry, problem: messageOf(error) };
      }
      this.#show(
        session,
        this.#entries.map((each) => (each === entry ? next : each)),
      );
    }
  }

  #keep(session: Session, entries: Entry[]): void {
    this.#show(
      session,
      entries.toSorted((a, b) => a.slot - b.slot),
    );
    session.store.remember({ references: this.#entries.map(keptOf) });
  }

  #show(session: Session, entries: Entry[]): void {
    this.#entries = entries;
    for (const each of session.rack.sessions) this.#draw(each);
  }

  #draw(session: Session): void {
    const onScreen: ReferenceTraces = {
      curves: (display, view, markers) => {
        const { settings } = session;
        const subtracted = settings.differenceTrace && this.compared(settings);
        const drawn = this.#entries.flatMap((entry) => (this.#isOfOtherCase(entry) ? [] : (entry.drawn ?? [])));
        return drawn.map((each) => each.picture(display, settings, view, markers, each === subtracted));
      },
      underWaterfall: () => (session.settings.differenceWaterfall ? this.compared(session.settings) : null),
    };
    session.screen.showReferences(this.#entries.some(({ drawn }) => drawn) ? onScreen : null);
  }
}
