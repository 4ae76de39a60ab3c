import { setTimeout as sleep } from 'node:timers/promises';
import type { Cell } from '../../../src-shared/cellular/cell';
import { cellKey, cellName, cellRange, cellsOf, noteOfCell } from '../../../src-shared/cellular/named-cells';
import type { cellSchemas } from '../../../src-shared/contract/cells';
import type { Handlers, Payload } from '../../../src-shared/contract/commands';
import { spanOf } from '../../../src-shared/contract/settings';
import { messageOf, SettingError } from '../../../src-shared/errors';
import { contains, widthOf } from '../../../src-shared/spectrum';
import { withNoteEdits } from '../../../src-shared/timeline';
import { asLive } from '../live/live-source';
import type { Session } from '../session';
import type { Source } from '../source';

/** The widest span that a ThinkRF analyzer streams, and so gives runs long enough to time a cell in. */
const WIDEST_LOCKED_SPAN_HZ = 12.5e6;
/** After a retune, the cell is looked for this often before the lock is refused. */
const FIRST_LOOKS = { count: 8, everyMs: 400 };

/** A folder that cannot be written to must not cost the names. Returns why they are not stored, if they are not. */
async function store(source: Source, cell: Cell): Promise<string[]> {
  const { history } = source;
  const isKnown = withNoteEdits(history.events).some(
    ({ cell: other }) => other?.timeMs === cell.timeMs && cellKey(other) === cellKey(cell),
  );
  try {
    if (!isKnown) await source.addNote(noteOfCell(cell));
    return [];
  } catch (error) {
    history.events = [...history.events, noteOfCell(cell)];
    return [`The names are not stored. ${messageOf(error)}`];
  }
}

/** Deletes every sighting of some cells, and says whether there was one. */
export async function forgetCells(source: Source, isMeant: (cell: Cell) => boolean): Promise<boolean> {
  const sightings = withNoteEdits(source.history.events).filter(({ cell }) => cell && isMeant(cell));
  for (const { timeMs, endMs, range, text } of sightings) {
    await source.addNote({ kind: 'note', timeMs, text: '', replaces: { timeMs, endMs, range, text } });
  }
  return sightings.length > 0;
}

async function identify(session: Session, asked: Payload<'identify'>): Promise<number> {
  const source = session.open;
  const { identifyInSession } = await import('../cells/in-session');
  const names: string[] = [];
  const warnings: string[] = [];
  await session.runTask('Identifying', async (work) => {
    for await (const found of identifyInSession(session, asked, work)) {
      for (const cell of found.cells) warnings.push(...(await store(source, cell)));
      names.push(...found.cells.map(cellName));
      warnings.push(...found.warnings.filter((text) => !source.history.info.warnings.includes(text)));
    }
  });
  const outcome = names.length > 0 ? `Found ${names.join(', ')}.` : 'No LTE or NR cell was found there.';
  session.notify('info', [outcome, ...new Set(warnings)].join(' '));
  return names.length;
}

/** The gate works in Real-time, and the cell must be in the span. */
function tuneTo(session: Session, cell: Cell): void {
  const live = asLive(session.source);
  const { settings } = session;
  const gate = settings.gate && { ...settings.gate, enabled: false };
  const isTuned = settings.mode === 'realtime' && live?.run.plan.streams && contains(spanOf(settings), cell.centerHz);
  if (!live || isTuned) return session.change({ mode: 'realtime', gate });
  const spanHz = Math.min(WIDEST_LOCKED_SPAN_HZ, 1.25 * widthOf(cellRange(cell)));
  session.change({ mode: 'realtime', centerHz: cell.centerHz, spanHz, rbwHz: null, levelTrigger: null, gate });
}

async function lockGate(session: Session, key: string | null): Promise<void> {
  const source = session.open;
  const { gate } = session.settings;
  session.gateLock?.stop();
  if (key === null) return session.change({ gate: gate && { ...gate, enabled: false } });
  const cell = cellsOf(source.history.events).find((each) => cellKey(each) === key);
  if (cell?.duplex !== 'TDD') throw new SettingError('The gate locks only to a TDD cell that has been identified.');
  const { GateLock } = await import('../cells/gate-lock');
  const lock = new GateLock(cell, source, session);
  await session.runTask('Locking the gate', async ({ signal }) => {
    const live = asLive(source);
    tuneTo(session, cell);
    if (live && (!live.run.running || live.replay.active)) live.setRunning(true);
    for (let looks = 1; !(await lock.find(signal)); looks++) {
      if (!live || looks === FIRST_LOOKS.count) {
        throw new SettingError(
          `The frames of ${cellName(cell)} cannot be timed in these samples, so the gate is not set.`,
        );
      }
      await sleep(FIRST_LOOKS.everyMs, undefined, { signal }).catch(() => signal.throwIfAborted());
    }
  });
  lock.start();
  session.gateLock = lock;
  if (cell.kind === 'nr') {
    session.notify(
      'info',
      'NR does not say here when its uplink is. The gate is on the last 0.5 ms of the frame, as is usual. Check it in Zero span, and drag it if need be.',
    );
  }
}

export const cellCommands = (session: Session): Handlers<typeof cellSchemas> => ({
  identify: (asked) => identify(session, asked),
  getCellGainDb: ({ timeMs, centerHz }) => session.open.correctors()(timeMs).powerDb(centerHz),
  async deleteCell({ cell }) {
    if (session.gateLock && cellKey(session.gateLock.cell) === cell) await lockGate(session, null);
    await forgetCells(session.open, (each) => cellKey(each) === cell);
  },
  lockGate: ({ cell }) => lockGate(session, cell),
});
