// The waterfall's overlays: notes, the selection, and the moment that the trace shows.
import type { Selection, Stretch, TimelineEvent } from '../../src-shared/timeline';
import { clamp } from '../../src-shared/units';
import { shortened } from '../plot/paint-labels';
import { token, type Context } from '../theme/colours';
import { selectionOf, type Area, type Rect } from './area';

/** More notes than this in view would hide the picture. */
const MAX_NOTES = 500;
const LABEL = { heightPx: 15, paddingPx: 4, mostChars: 28 };
/** Every colour map runs from dark to light whatever the theme, so these do not follow it. */
const NOTE_COLOUR = '#7ff0d0';
const SELECTION_COLOUR = '#fff';
const SHADOW = 'rgb(0 0 0 / 70%)';

export interface NoteLabel {
  note: TimelineEvent;
  rect: Rect;
}

const overlap = (a: Rect, b: Rect): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

function outline(context: Context, area: Area, rect: Rect, colour: string): void {
  // Far-off edges are held just outside, where drawing them is still cheap.
  const [left, right] = [rect.left, rect.right].map((x) => Math.round(clamp(x, -4, area.widthPx + 4)) + 0.5);
  const [top, bottom] = [rect.top, rect.bottom].map((y) => Math.round(clamp(y, -4, area.heightPx + 4)) + 0.5);
  for (const [strokeStyle, lineWidth] of [
    [SHADOW, 3],
    [colour, 1],
  ] as const) {
    Object.assign(context, { strokeStyle, lineWidth });
    context.strokeRect(left, top, right - left, bottom - top);
  }
}

/** Above the box if there is room, or else inside its top. */
function placeLabel(context: Context, area: Area, box: Rect, text: string): Rect {
  const widthPx = context.measureText(text).width + 2 * LABEL.paddingPx;
  const left = clamp(box.left, 0, area.widthPx - widthPx);
  const top = box.top >= LABEL.heightPx ? box.top - LABEL.heightPx : Math.max(0, box.top + 1);
  return { left, top, right: left + widthPx, bottom: top + LABEL.heightPx };
}

function paintLabel(context: Context, rect: Rect, text: string, colour: string): void {
  context.fillStyle = SHADOW;
  context.fillRect(rect.left, rect.top, rect.right - rect.left, LABEL.heightPx);
  context.fillStyle = colour;
  context.textAlign = 'left';
  context.fillText(text, rect.left + LABEL.paddingPx, rect.bottom - 4);
}

/** Returns the labels that found room. */
export function paintNotes(context: Context, area: Area, notes: TimelineEvent[]): NoteLabel[] {
  const shown = notes
    .map((note) => ({ note, box: area.rectOf(selectionOf(note)) }))
    .filter(({ box }) => area.shows(box))
    .slice(0, MAX_NOTES);
  for (const { box } of shown) outline(context, area, box, NOTE_COLOUR);
  const labels: NoteLabel[] = [];
  for (const { note, box } of shown) {
    const text = shortened(note.label ?? note.text, LABEL.mostChars);
    const rect = placeLabel(context, area, box, text);
    if (labels.some((label) => overlap(label.rect, rect))) continue;
    paintLabel(context, rect, text, NOTE_COLOUR);
    labels.push({ note, rect });
  }
  return labels;
}

export function paintSelection(context: Context, area: Area, selection: Selection): void {
  const rect = area.rectOf(selection);
  if (!area.shows(rect)) return;
  outline(context, area, rect, SELECTION_COLOUR);
  context.fillStyle = SELECTION_COLOUR;
  for (const x of selection.range ? [rect.left, rect.right] : []) {
    for (const y of [rect.top, rect.bottom]) context.fillRect(Math.round(x) - 2, Math.round(y) - 2, 5, 5);
  }
}

/** A line at a moment, or a bar down both sides for a stretch. */
export function paintPosition(context: Context, area: Area, stretch: Stretch): void {
  const { top, bottom } = area.rectOf(stretch);
  const [from, to] = [top, bottom].map((y) => Math.round(clamp(y, -4, area.heightPx + 4)));
  context.fillStyle = token('accent');
  for (const x of [0, area.widthPx - 4]) context.fillRect(x, from - 2, 4, to - from + 5);
  // The lines are faint, since they lie on the very rows that the user is looking at.
  context.globalAlpha = 0.4;
  for (const y of new Set([from, to])) context.fillRect(0, y, area.widthPx, 1);
  context.globalAlpha = 1;
}
