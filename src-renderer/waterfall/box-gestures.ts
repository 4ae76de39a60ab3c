import { widthOf } from '../../src-shared/spectrum';
import type { Box } from '../../src-shared/timeline';
import { clamp } from '../../src-shared/units';
import { currentJob } from '../layout/jobs';
import { engine, run } from '../link/engine.svelte';
import { zoomTo } from '../plot/zoom.svelte';
import type { Contact, GestureHandlers, Movement, Pinch, Point } from '../plot/pointer-gestures';
import { MARGIN } from '../plot/scale';
import { openDialog, ui } from '../ui.svelte';
import { selectionOf, type Area } from './area';
import type { NoteLabel } from './paint-boxes';
import { timeAxis } from './time-axis.svelte';
import type { WaterfallImage } from './waterfall-image';

export interface WaterfallAccess {
  area(): Area;
  image(): WaterfallImage;
  labels(): NoteLabel[];
  /** Shows a box while it is being dragged. */
  draft(box: Box | null): void;
  hover(at: Point, cursor: string): void;
}

/** The canvas includes the margins, and the area does not. */
const inArea = <At extends Point>(at: At): At => ({ ...at, x: at.x - MARGIN.left });

function labelAt(labels: NoteLabel[], { x, y, isFinger, reachPx }: Contact): NoteLabel | undefined {
  const slackPx = isFinger ? reachPx / 2 : 0;
  return labels.find(
    ({ rect }) => x >= rect.left && x <= rect.right && y >= rect.top - slackPx && y <= rect.bottom + slackPx,
  );
}

type Edges = { x: 'left' | 'right' | null; y: 'top' | 'bottom' | null };

/** Which edges of the selected box a pointer has hold of. Null if none. */
function edgesAt(area: Area, { x, y, reachPx }: Contact): Edges | null {
  const selection = engine.timeline?.selection;
  if (!selection?.range) return null;
  const rect = area.rectOf(selection);
  const isNear =
    x > rect.left - reachPx && x < rect.right + reachPx && y > rect.top - reachPx && y < rect.bottom + reachPx;
  const nearer = <Side extends keyof typeof rect>(at: number, sides: Side[]): Side | null => {
    const [side] = sides.sort((a, b) => Math.abs(rect[a] - at) - Math.abs(rect[b] - at));
    return Math.abs(rect[side] - at) <= reachPx ? side : null;
  };
  const edges = { x: nearer(x, ['left', 'right']), y: nearer(y, ['top', 'bottom']) };
  return isNear && (edges.x ?? edges.y) ? edges : null;
}

/** Draws a new box, or moves edges of the selected one. */
function dragBox(waterfall: WaterfallAccess, from: Contact): Movement<Point> {
  timeAxis().holdStill();
  const area = waterfall.area();
  const edges = edgesAt(area, from);
  const old = edges && engine.timeline?.selection;
  const note = edges && timeAxis().note;
  const hzAt = (x: number): number => area.scale.frequencyAt(clamp(x, 0, area.widthPx));
  const msAt = (y: number): number => area.timeAt(clamp(y, 0, area.heightPx));
  let box: Box | null = null;
  return {
    move(point) {
      const to = inArea(point);
      const hz = [old?.range?.lowHz ?? hzAt(from.x), old?.range?.highHz ?? hzAt(to.x)];
      const ms = [old?.fromMs ?? msAt(from.y), old?.toMs ?? msAt(to.y)];
      if (edges?.x) hz[edges.x === 'left' ? 0 : 1] = hzAt(to.x);
      if (edges?.y) ms[edges.y === 'bottom' ? 0 : 1] = msAt(to.y);
      const [lowHz, fromMs] = [Math.min(...hz), Math.min(...ms)];
      const range = { lowHz, highHz: Math.max(...hz, lowHz + area.scale.hzPerPx) };
      waterfall.draft((box = { fromMs, toMs: Math.max(...ms, fromMs + area.msPerPx), range }));
    },
    end: () =>
      void run('select', { stretch: box }).then(() => {
        timeAxis().note = note;
        waterfall.draft(null);
      }),
  };
}

/** Moves the time and frequency at `from` to `to`, at a new zoom. */
function moveView(area: Area, { from, to, factorX, factorY }: Pinch): void {
  const [start, now] = [from, to].map(inArea);
  const { scale } = area;
  zoomTo(scale.frequencyAt(start.x) - (now.x * scale.hzPerPx) / factorX, widthOf(scale.range) / factorX);
  const lengthMs = area.lengthMs / factorY;
  timeAxis().show(area.timeAt(start.y) + (now.y * area.msPerPx) / factorY - lengthMs, lengthMs);
}

function showRow(waterfall: WaterfallAccess, { x, y }: Point): void {
  const area = waterfall.area();
  const image = waterfall.image();
  const timeMs = area.timeAt(y);
  if (image.levelAt(timeMs, area.scale.frequencyAt(x)) === null) return;
  timeAxis().holdStill();
  const fromMs = area.timeAt(Math.floor(y) + 1);
  void run('showRow', { fromMs, toMs: fromMs + area.msPerPx, rbwHz: image.about?.rbwHz ?? undefined });
}

function tapPicture(waterfall: WaterfallAccess, at: Contact): void {
  const [area, { pointer }] = [waterfall.area(), currentJob()];
  if (!pointer || at.x < 0 || at.x > area.widthPx) return showRow(waterfall, at);
  pointer.tap(area.scale.frequencyAt(at.x), 0.6 * at.reachPx * area.scale.hzPerPx, area.timeAt(at.y));
}

function cursorAt(waterfall: WaterfallAccess, at: Contact): string {
  if (at.x < 0 || at.shiftKey) return 'grab';
  const edges = edgesAt(waterfall.area(), at);
  if (edges?.x && edges.y) return 'move';
  if (edges) return edges.x ? 'ew-resize' : 'ns-resize';
  if (labelAt(waterfall.labels(), at)) return 'pointer';
  return currentJob().pointer?.drag(at, waterfall.area().scale)?.cursor ?? 'crosshair';
}

export function resetView(): void {
  timeAxis().reset();
  ui.zoom = null;
}

/** The gestures of the mouse and fingers on the waterfall. */
export function boxGestures(waterfall: WaterfallAccess): GestureHandlers {
  return {
    tap(contact) {
      const at = inArea(contact);
      const note = labelAt(waterfall.labels(), at)?.note;
      if (!note) return tapPicture(waterfall, at);
      timeAxis().holdStill();
      // A note at a moment has no box to select, so it opens at once.
      void run('select', { stretch: selectionOf(note) }).then(() => {
        timeAxis().note = note;
        if (!engine.timeline?.selection) openDialog(import('../dialogs/Note.svelte'));
      });
    },
    doubleTap() {
      resetView();
      // The first tap went to a row, though the engine may not have said so yet.
      if (timeAxis().isLive && (engine.running || engine.timeline?.live === false)) void run('goLive', {});
    },
    drag(contact) {
      const from = inArea(contact);
      const area = waterfall.area();
      if (from.x >= 0 && !from.shiftKey) {
        const own = edgesAt(area, from) ? undefined : currentJob().pointer?.drag(from, area.scale);
        return own ? { move: (to) => own.move(inArea(to)) } : dragBox(waterfall, from);
      }
      const towards = (to: Point): Point => (from.x < 0 ? { x: contact.x, y: to.y } : to);
      return { move: (to) => moveView(area, { from: contact, to: towards(to), factorX: 1, factorY: 1 }) };
    },
    pinch() {
      const area = waterfall.area();
      return { move: (step) => moveView(area, step) };
    },
    hover(contact) {
      const at = inArea(contact);
      waterfall.hover(at, cursorAt(waterfall, at));
    },
  };
}
