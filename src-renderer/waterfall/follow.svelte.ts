import { untrack } from 'svelte';
import { centerOf, widthOf } from '../../src-shared/spectrum';
import type { Selection } from '../../src-shared/timeline';
import { engine } from '../link/engine.svelte';
import { zoomAround } from '../plot/zoom.svelte';
import { ui } from '../ui.svelte';
import type { Area } from './area';
import { timeAxis } from './time-axis.svelte';
import { watch } from '../link/watch.svelte';

/** A box is shown with this many times its own size around it in all. */
const CONTEXT = 2;
/** A box lower than this is zoomed in on, since nothing in it could be made out. */
const LEAST_BOX_PX = 4;

export function zoomToBox({ fromMs, toMs, range }: Selection): void {
  timeAxis().show(fromMs - ((CONTEXT - 1) * (toMs - fromMs)) / 2, CONTEXT * (toMs - fromMs));
  if (range) zoomAround(centerOf(range), CONTEXT * widthOf(range));
}

function reveal(area: Area, box: Selection): void {
  const { left, top, right, bottom } = area.rectOf(box);
  timeAxis().holdStill();
  if (right < 0 || left > area.widthPx) ui.zoom = null;
  const isSeen = top >= -1 && bottom <= area.heightPx + 1 && bottom - top >= LEAST_BOX_PX;
  if (isSeen) return;
  const lengthMs = 2 * CONTEXT * (box.toMs - box.fromMs);
  timeAxis().show((box.fromMs + box.toMs - lengthMs) / 2, lengthMs);
}

/** Moves the view to a box or a moment that was picked elsewhere. Must be called while a component starts. */
export function followTimeline(area: () => Area, isDragging: () => boolean): void {
  const box = $derived(JSON.stringify(engine.timeline?.selection?.range ? engine.timeline.selection : null));
  watch(
    () => JSON.parse(box) as Selection | null,
    (selection) => selection && !isDragging() && reveal(area(), selection),
  );

  // Whoever looked around in a stopped run wants to see the new rows when it runs again.
  const isRunningLive = $derived(engine.running && timeAxis().isLive);
  let wasRunningLive = untrack(() => isRunningLive);
  $effect(() => {
    if (isRunningLive && !wasRunningLive) timeAxis().reset();
    wasRunningLive = isRunningLive;
  });

  let before = engine.timeline;
  function followPosition(now: typeof before): void {
    const last = before;
    before = now;
    if (!now || !last) return;
    if (now.live && !last.live) timeAxis().reset();
    // A file that plays does not pull the view away from the user's chosen stretch.
    const isPlayingFile = !timeAxis().isLive && (now.playing || last.playing);
    if (now.live || isPlayingFile || now.positionMs === last.positionMs || now.averaged) return;
    const { stretch, lengthMs } = area();
    timeAxis().holdStill();
    const { positionMs } = now;
    if (positionMs < stretch.fromMs || positionMs > stretch.toMs) timeAxis().show(positionMs - lengthMs / 2, lengthMs);
  }
  watch(() => engine.timeline, followPosition);
}
