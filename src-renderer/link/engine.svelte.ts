import { untrack } from 'svelte';
import type { CommandName, EngineMessage, MenuEvent, Payload, Result } from '../../src-shared/contract/commands';
import type { Picture, Tile } from '../../src-shared/contract/frame';
import type { Settings } from '../../src-shared/contract/settings';
import type { EngineState } from '../../src-shared/contract/state';
import { messageOf } from '../../src-shared/errors';
import { PendingCalls } from '../../src-shared/rpc';
import { playAudio } from './audio';
import { withoutEngine } from './lost-state';
import { notify } from './notices.svelte';
import { openTransport } from './transport';

/** Numbers change no faster than they can be read. */
const READING_INTERVAL_MS = 150;

/** One value that is replaced whole, so that reading one part of the state does not depend on the others. */
class StatePart {
  value: unknown = $state.raw();
}

const parts: Record<string, StatePart> = {};
const partOf = (key: string): StatePart => (parts[key] ??= new StatePart());

/** The engine's state. Complete once `link.ready` is set. */
export const engine = new Proxy({}, { get: (_, key: string) => partOf(key).value }) as Readonly<EngineState>;

class Link {
  ready = $state(false);
  lost = $state<string | null>(null);
  /** Rises on connection, for each new source and for each change of focus: whenever the engine must be told the view again. */
  freshStarts = $state(0);
  /** The latest picture, at a pace for readouts. Plots take every one, through `onPicture`. */
  reading = $state.raw<Picture | null>(null);
  /** Of the picture that was last painted. */
  tiles = $state.raw<Tile[]>([]);
  onPicture: (picture: Picture) => void = () => undefined;
  onMenu: (event: MenuEvent) => void = () => undefined;
}
export const link = new Link();

const calls = new PendingCalls();
let latest: Picture | null = null;
let readingTimer: number | null = null;

/** Counts a picture's flags and failed limits. A rise shows at once, or a brief failure would be missed. */
const alarmsOf = (picture: Picture | null): number =>
  (picture?.flags.length ?? 0) +
  (picture?.spectrum?.readouts?.limits.filter((limit) => limit?.passed === false).length ?? 0);

function showReading(): void {
  window.clearTimeout(readingTimer ?? undefined);
  const changed = link.reading !== latest;
  link.reading = latest;
  readingTimer = changed ? window.setTimeout(showReading, READING_INTERVAL_MS) : null;
}

function paint(picture: Picture): void {
  const { letter } = engine;
  requestAnimationFrame(() => {
    if (engine.letter !== letter) return;
    call('acknowledge', {}).catch(() => undefined);
    link.onPicture(picture);
    if (picture.others) link.tiles = picture.others.tiles;
  });
}

let held: Picture[] | null = null;

/** For while the plots are covered. The engine sends no picture until the last is painted, and merges its frames. */
export function holdPictures(): () => void {
  const pictures: Picture[] = (held = []);
  return () => {
    if (held === pictures) held = null;
    pictures.forEach(paint);
  };
}

function adopt(change: Partial<EngineState>): void {
  for (const [key, value] of Object.entries(change)) partOf(key).value = value;
}

/** Nothing of the last receiver's picture may stay under the name of the next. */
function blankPicture(): void {
  held?.splice(0);
  if (!latest) return;
  const corrections = { offsetDb: 0, tables: [], isMixed: false };
  const plots = { spectrum: null, waterfall: null, zeroSpan: null };
  latest = { timeMs: 0, unit: engine.unit, flags: [], corrections, ...plots };
  showReading();
  link.onPicture(latest);
}

function receive(message: EngineMessage): void {
  if (message.type === 'reply') calls.settle(message);
  else if (message.type === 'notice') notify(message.level, message.text);
  else if (message.type === 'audio') playAudio(message.samples, message.rateHz, engine.settings.volume);
  else if (message.type === 'state') {
    const { letter } = engine;
    adopt(message.change);
    if (engine.letter !== letter) blankPicture();
    if (message.change.workspaceId) link.freshStarts++;
    if (message.change.workspaceId && message.change.preferences) link.ready = true;
  } else if (message.type === 'picture') {
    latest = message.picture;
    if (readingTimer === null || alarmsOf(latest) > alarmsOf(link.reading)) showReading();
    if (held) held.push(message.picture);
    else paint(message.picture);
  } else link.onMenu(message);
}

const send = openTransport({
  opened() {
    link.lost = null;
    void run('hello', {});
  },
  received: receive,
  lost(why) {
    link.lost = why;
    calls.failAll(new Error(why));
    if (link.ready) adopt(withoutEngine(engine));
    latest &&= { ...latest, spectrum: latest.spectrum && { ...latest.spectrum, readouts: null } };
    showReading();
  },
});

export function call<Name extends CommandName>(name: Name, payload: Payload<Name>): Promise<Result<Name>> {
  const to = untrack(() => engine.letter);
  return calls.call((id) => send({ id, name, payload: $state.snapshot(payload), to }));
}

export function showError(error: unknown): undefined {
  if (!link.lost && (error as Error).name !== 'Cancelled') notify('error', messageOf(error));
}

/** A call whose failure is shown as a notice. */
export const run = <Name extends CommandName>(name: Name, payload: Payload<Name>): Promise<Result<Name> | undefined> =>
  call(name, payload).catch(showError);

let lastSet: Promise<unknown> = Promise.resolve();
export const set = (change: Partial<Settings>): void => void (lastSet = run('set', change));

/** Resolves once `engine.settings` holds all that has been set. */
export const settled = (): Promise<unknown> => lastSet;

/** For drags and polls: keeps one call in flight, and queues only the latest of the others. */
export function latestOnly(): (work: () => Promise<unknown>) => void {
  let busy: boolean = false;
  let next: (() => Promise<unknown>) | null = null;
  const start = (work: () => Promise<unknown>): void => {
    if (busy) return void (next = work);
    busy = true;
    next = null;
    void work().finally(() => {
      busy = false;
      if (next) start(next);
    });
  };
  return start;
}
