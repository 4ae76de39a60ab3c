// Where a row of a table sends the active marker.
import { spanOf } from '../../src-shared/contract/settings';
import { contains } from '../../src-shared/spectrum';
import { ui } from '../ui.svelte';
import { engine, run } from './engine.svelte';

/** @param reachHz how far away it may find a peak */
export const placeMarker = (frequencyHz: number, reachHz = 0): Promise<unknown> =>
  run('placeMarker', { marker: ui.marker, frequencyHz, reachHz });

/** Puts the active marker on a frequency, and brings it into view. With a time, it also shows the trace of that moment. */
export async function goTo(frequencyHz: number, timeMs?: number): Promise<void> {
  const centerHz = Math.round(frequencyHz);
  if (!contains(spanOf(engine.settings), frequencyHz)) await run('set', { centerHz });
  if (ui.zoom && !contains(ui.zoom, frequencyHz)) ui.zoom = null;
  if (timeMs !== undefined) await run('seek', { timeMs });
  await placeMarker(frequencyHz);
}
