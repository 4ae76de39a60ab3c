import type { Handlers } from '../../../src-shared/contract/parts';
import { SettingError } from '../../../src-shared/errors';
import { chosenTarget } from '../../../src-shared/features/floor/chosen';
import { MAX_KEPT_FLOORS, type floor } from '../../../src-shared/features/floor/contract';
import type { Floor } from '../../../src-shared/features/floor/floor';
import { whyNotOwnNoise, whyNotTerminated } from '../../../src-shared/features/floor/rise';
import { grounds, headline } from '../../../src-shared/features/floor/wording';
import type { Session } from '../../engine/session';
import { LiveResults } from '../case/live-results';
import { asKept, bookOf, readReferenceFloors } from './book';
import { floorInSession } from './in-session';
import { keptFloor } from './result';

/** Histories are large, so only the latest floors keep theirs. */
const KEPT_HISTORIES = 3;

const withoutHistory = (floor: Floor): Floor => ({ ...floor, history: [] });
const added = <Item>(list: Item[], item: Item, isReplaced: (old: Item) => boolean): Item[] =>
  [...list.filter((old) => !isReplaced(old)), item].slice(-MAX_KEPT_FLOORS);

async function measureAir(session: Session): Promise<void> {
  const { store, workspace } = session;
  const { info } = session.open.history;
  const book = bookOf(session);
  const target = chosenTarget(session.settings);
  const keep = book.keeper.begin(session);
  const floor = await session.runTask('Measuring the floor', (work) => floorInSession(session, target, true, work));
  const own = keep(floor);
  const stored = { floor, sourceKey: own.sourceKey, levelsKey: own.key };
  const floors = added(store.memory.floors, stored, (old) => book.keeper.replaces(own, asKept(old)));
  store.remember({
    floors: floors.map((kept, at) =>
      at < floors.length - KEPT_HISTORIES ? { ...kept, floor: withoutHistory(kept.floor) } : kept,
    ),
  });
  await readReferenceFloors(session);
  workspace.use(LiveResults).add(keptFloor(book.withRises(floor), info), info.instrument);
}

async function measureReceiver(session: Session): Promise<void> {
  const { store } = session;
  const target = { ...chosenTarget(session.settings), isTdd: false };
  const own = await session.runTask("Measuring the receiver's noise", (work) =>
    floorInSession(session, target, false, work),
  );
  const isNamed = own.setUp.receiver && own.setUp.frontEnd;
  const whyNot = isNamed ? whyNotTerminated(own) : 'The file does not state its receiver and its gain.';
  if (whyNot) throw new SettingError(`This cannot be kept as the receiver's own noise. ${whyNot}`);
  store.remember({ ownNoises: added(store.memory.ownNoises, withoutHistory(own), (old) => !whyNotOwnNoise(old, own)) });
  const book = bookOf(session);
  for (const { floor } of book.ofSource) if (book.ownNoiseFor(floor)) book.reviseInCase(floor);
  session.notify('info', `The receiver's own noise is ${headline(own)}. ${grounds(own)} Connect the antenna again.`);
}

export const commands = (session: Session): Handlers<typeof floor.commands> => ({
  recallFloor: () => void bookOf(session),
  measureFloor: ({ of }) => (of === 'air' ? measureAir(session) : measureReceiver(session)),
  forgetOwnNoise() {
    const book = bookOf(session);
    const shown = book.state(session.settings).floor?.result;
    const gone = shown && book.ownNoiseFor(shown);
    session.store.remember({ ownNoises: session.store.memory.ownNoises.filter((own) => own !== gone) });
  },
});
