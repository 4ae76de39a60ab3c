import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../../src-shared/errors';
import type { Part } from '../../engine/parts';
import type { FileSource } from '../../engine/replay/file-source';
import type { Session } from '../../engine/session';
import type { Positions } from '../../engine/source';
import { Turns } from '../../recording/work';
import { choicesIn, chosenAt, readChoices, readPositions, saveChoices, savePositions, type Choices } from './choices';

/** The entries of `now` that differ from those of `before`. */
const changedIn = <Some extends object>(now: Some | undefined, before: Some | undefined): Partial<Some> =>
  Object.fromEntries(
    Object.entries(now ?? {}).filter(([key, value]) => !isDeepStrictEqual(value, before?.[key as keyof Some])),
  ) as Partial<Some>;

/** While a recording of the case is open, it has its stored choices, and each new one is stored. */
export class FileKeeper implements Part {
  #kept: { session: Session; source: FileSource; choices: Choices; positions: Positions } | null = null;
  #attaching: Promise<void> | null = null;
  readonly #saves = new Turns();

  /** Takes over the stored choices, once. */
  attach(session: Session, source: FileSource): Promise<void> {
    return (this.#attaching ??= this.#restore(session, source));
  }

  /** Takes the choices at once, so that it may be called as the source closes. */
  save(): Promise<void> {
    const kept = this.#kept;
    if (!kept) return this.#saves.settled;
    const { session, source } = kept;
    const [choices, { positions }] = [choicesIn(session, source), source];
    const change = {
      ...changedIn(choices, kept.choices),
      settings: changedIn(choices.settings, kept.choices.settings),
    };
    // The offset and the tables mean something only together.
    const { offsetDb, corrections, unit } = choices.settings ?? {};
    if (['offsetDb', 'corrections', 'unit'].some((key) => key in change.settings)) {
      Object.assign(change.settings, { offsetDb, corrections, unit });
    }
    const write = async (): Promise<void> => {
      if (!isDeepStrictEqual(change, { settings: {} })) await saveChoices(source.path, change);
      if (positions !== kept.positions) await savePositions(source.path, positions);
    };
    this.#kept = { ...kept, choices, positions };
    return this.#saves
      .take(write)
      .catch((error: unknown) => session.notify('error', `A choice was not saved in the case. ${messageOf(error)}`));
  }

  async close(): Promise<void> {
    const saving = this.save();
    this.#kept = null;
    await saving;
  }

  async #restore(session: Session, source: FileSource): Promise<void> {
    const [stored, positions] = await Promise.all([readChoices(source.path), readPositions(source.path)]);
    if (session.source !== source) return;
    const { hunt } = session.work;
    const { marked = hunt.marked, isLocated = hunt.isLocated } = stored;
    session.change(chosenAt(source.history, session.settings, stored, source.replay.followed?.timeMs ?? 0), false);
    session.work.keep({ marked, isLocated });
    source.positions = positions ?? source.positions;
    // What this window brought along, such as its way of detecting, is saved too: the report must read as the screen does.
    this.#kept = { session, source, choices: stored, positions: source.positions };
  }
}
