// The hunt for an emitter, as the map and the Locate tab share it.
import { untrack } from 'svelte';
import type { Place } from '../../src-shared/local-plane';
import { bearingsOfSignal } from '../../src-shared/measure/locate/signal-bearings';
import { bearingKey, bearingsOf } from '../../src-shared/timeline';
import { call, engine, latestOnly, link, run, showError } from '../link/engine.svelte';
import { ui } from '../ui.svelte';

class Hunt {
  /** What the next click on the map gives: the place of a bearing, or its direction. */
  tool = $state<'place' | 'direction' | null>(null);
  /** Where the next bearing is taken. Null is the position on screen. */
  place = $state.raw<Place | null>(null);
  uncertaintyDeg = $state(10);
  north = $state<'true' | 'magnetic'>('true');
  /** East is positive. It has no default, since a wrong one would turn every bearing. */
  declinationDeg = $state<number | null>(null);
  /** Of every signal. A level log is a source of its own, and has none. */
  readonly allBearings = $derived(link.ready && engine.levelLog === null ? bearingsOf(engine.events) : []);
  /** Of the signal that is being hunted. */
  readonly bearings = $derived(link.ready ? bearingsOfSignal(this.allBearings, engine.settings.channel).bearings : []);
  readonly canLocate = $derived(
    link.ready && (engine.settings.channel !== null || engine.levelLog !== null || this.bearings.length > 0),
  );
  /** Set by the map. */
  showLocation: (() => void) | null = null;
}
export const hunt = new Hunt();

const locateLatest = latestOnly();
/** Counts the changes that outdate a location, so that an answer to an older question is dropped. */
let question = 0;

/** @param reveal whether the map moves to show the answer */
export function locate(reveal: boolean): void {
  const asked = question;
  locateLatest(async () => {
    const location = asked === question ? await run('locate', {}) : null;
    if (asked !== question) return;
    ui.location = location ?? null;
    if (reveal) hunt.showLocation?.();
  });
}

/** Drops the location when what it rests on changes, and finds it anew when a bearing is added or removed. */
export function followFindings(): void {
  const epoch = $derived(link.ready && engine.epoch);
  const levelLog = $derived(link.ready && engine.levelLog);
  const driveKey = $derived(link.ready && JSON.stringify([epoch, engine.settings.channel, levelLog]));
  const bearingsKey = $derived(hunt.allBearings.map(bearingKey).join(' '));
  let lastDriveKey: unknown;
  $effect(() => {
    void bearingsKey;
    const onlyBearingsChanged = lastDriveKey === driveKey;
    lastDriveKey = driveKey;
    question++;
    ui.location = null;
    untrack(() => onlyBearingsChanged && hunt.canLocate && locate(false));
  });
  $effect(() => {
    void [epoch, levelLog];
    hunt.tool = null;
    hunt.place = null;
  });

  // A file comes back with its ticks, and with its emitter located if it was.
  let isLocateDue = $state(false);
  $effect(() => {
    const asked = epoch;
    [ui.marked, isLocateDue] = [[], false];
    if (!asked) return;
    void untrack(() => run('getHunt', {})).then((kept) => {
      if (kept && asked === epoch) [ui.marked, isLocateDue] = [kept.marked, kept.isLocated];
    });
  });
  $effect(() => {
    if (!isLocateDue || engine.task !== null) return;
    isLocateDue = false;
    untrack(() => hunt.canLocate && locate(true));
  });
}

/** Says whether the engine took it. @param declinationDeg makes the bearing a magnetic one */
export async function addBearing(bearingDeg: number, declinationDeg?: number, place = hunt.place): Promise<boolean> {
  const { uncertaintyDeg } = hunt;
  hunt.tool = null;
  try {
    await call('addBearing', { place: place ?? undefined, bearingDeg, uncertaintyDeg, declinationDeg });
  } catch (error) {
    showError(error);
    return false;
  }
  // A picked place serves one bearing. If it stayed, a later one could be filed there unnoticed.
  if (hunt.place === place) hunt.place = null;
  return true;
}
