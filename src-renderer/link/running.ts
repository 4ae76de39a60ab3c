// What the source is doing just now.
import { engine } from './engine.svelte';
import type { Box } from '../../src-shared/timeline';

/** Whether the screen shows a file, or the past of a live run. */
export const isReplay = (): boolean => engine.timeline?.live === false;

/** Run and stop, and play and pause, are one idea: whether the picture advances. */
export const isMoving = (): boolean => (isReplay() ? engine.timeline?.playing === true : engine.running);

export function selectedBox(): Box | null {
  const selection = engine.timeline?.selection;
  return selection?.range ? { ...selection, range: selection.range } : null;
}

/** Why no other task can start, or false. */
export const whyBusy = (): string | false => engine.task !== null && `${engine.task.label} is under way.`;

/** Why a task that retunes the receiver cannot start, or false. */
export const whyNoRun = (): string | false =>
  engine.source?.can.live ? whyBusy() : 'This retunes a receiver, so it needs one.';
