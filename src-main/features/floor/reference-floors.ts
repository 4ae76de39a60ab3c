// The floor of the reference that the Compare job has chosen. Its average holds its traffic, so its file is measured anew.
import { messageOf } from '../../../src-shared/errors';
import type { Floor } from '../../../src-shared/features/floor/floor';
import type { Session } from '../../engine/session';
import { gateOf } from '../../engine/settings/gate';
import { withKeptReference } from '../compare/open-reference';
import { References, rememberedIn } from '../compare/references';
import { floorOfRecording } from './measure';

/** Or else why the reference gives none. */
export type ReferenceFloor = Floor | string;

export class ReferenceFloors {
  /** Rises when a floor has been read. */
  version = 0;
  /** By the reference as it was read, and then by the floor that it is for. */
  readonly #known = new WeakMap<object, WeakMap<Floor, { floor: ReferenceFloor; done: Promise<void> }>>();
  readonly #closing = new AbortController();

  /** @param onRead gets each floor whose reference has given one */
  constructor(private readonly onRead: (like: Floor) => void) {}

  close(): void {
    this.#closing.abort();
  }

  /** In the blocks of `like`, and starts to read it if need be. Undefined if there is no reference. */
  of(session: Session, like: Floor): { floor: ReferenceFloor; done: Promise<void> } | undefined {
    const { settings } = session;
    const kept = session.use(References).ofJob(session);
    const read = session.use(References).compared(settings)?.reference;
    if (!kept) return undefined;
    if (!read) return { floor: `${kept.title} has not been read.`, done: Promise.resolve() };
    const floors = this.#known.get(read) ?? new WeakMap();
    this.#known.set(read, floors);
    if (floors.has(like)) return floors.get(like);
    const { signal } = this.#closing;
    const blocks = like.blocks.map(({ lowHz, highHz }) => ({ lowHz, highHz }));
    const measuring = withKeptReference(kept, { ...rememberedIn(session), signal }, (recording) => {
      const recorded = recording.settings.at(-1)?.settings;
      const gate = like.gate && recorded ? gateOf(recorded, recording.info.unit) : undefined;
      const averaging = settings.floorAveraging ?? undefined;
      return floorOfRecording(recording, { ...like, blocks, isTdd: false }, { gate, averaging, signal });
    });
    const entry = {
      floor: `${kept.title} is still being measured.` as ReferenceFloor,
      done: measuring.catch(messageOf).then((floor) => {
        entry.floor = typeof floor === 'string' ? floor : { ...floor, source: kept.title };
        this.version++;
        if (typeof floor !== 'string') this.onRead(like);
      }),
    };
    floors.set(like, entry);
    return entry;
  }
}
