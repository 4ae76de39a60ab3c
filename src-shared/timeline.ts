import type { Cell } from './cellular/cell';
import type { Bearing } from './measure/locate/bearings';
import type { FrequencyRange } from './spectrum';

export const MAX_EVENTS = 10_000;
export const MAX_NOTE_CHARS = 2000;
/** How many bearings the window takes for one source. */
export const MAX_BEARINGS = 100;

export const EVENT_KINDS = ['note', 'gap', 'settings', 'trigger'] as const;

/** Something that happened at a moment, or over a stretch of time. */
export interface TimelineEvent {
  kind: (typeof EVENT_KINDS)[number];
  timeMs: number;
  endMs?: number;
  /** Set on a SigMF annotation that states no length, and so ends with its capture. */
  openEnded?: boolean;
  range?: FrequencyRange;
  /** Set on a gap that the samples themselves show. */
  lostSamples?: number;
  /** Set on a note that is a bearing. */
  bearing?: Bearing;
  /** Set on a note that takes back one bearing with these values. Stored events cannot be deleted. */
  removedBearing?: Bearing;
  /** Set on a note that names an LTE or NR cell. */
  cell?: Cell;
  /** Set on a note that takes the place of an earlier one. With no text, it deletes that one. */
  replaces?: NoteRef;
  text: string;
  /** A SigMF annotation's short name. The text starts with it, and any comment follows after a colon. */
  label?: string;
}

/** What tells one note from another. */
export type NoteRef = Pick<TimelineEvent, 'timeMs' | 'endMs' | 'range' | 'text'>;
export const noteKey = ({ timeMs, endMs, range, text }: NoteRef): string =>
  [timeMs, endMs, range?.lowHz, range?.highHz, text].join();

/** Whether it is a note in words, and not a bearing or a cell. */
export const isNote = ({ kind, bearing, cell }: TimelineEvent): boolean => kind === 'note' && !bearing && !cell;

/** Equal for bearings with the same values. */
export const bearingKey = ({ latitude, longitude, trueDeg, uncertaintyDeg, band }: Bearing): string =>
  [latitude, longitude, trueDeg, uncertaintyDeg, band?.lowHz, band?.highHz].join();

/** Leaves out one event for each key, in whatever order they come. */
function without(
  events: readonly TimelineEvent[],
  keys: string[],
  keyOf: (event: TimelineEvent) => string | null,
): TimelineEvent[] {
  const counts = new Map<string | null, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return events.filter((event) => {
    const key = keyOf(event);
    const left = counts.get(key) ?? 0;
    if (left > 0) counts.set(key, left - 1);
    return left === 0;
  });
}

/** The events with each note in its latest form, and without those that were deleted. */
export function withNoteEdits(events: readonly TimelineEvent[]): TimelineEvent[] {
  const replaced = events.flatMap(({ replaces }) => (replaces ? noteKey(replaces) : []));
  if (replaced.length === 0) return [...events];
  return without(events, replaced, (event) =>
    event.kind === 'note' && !event.bearing ? noteKey(event) : null,
  ).flatMap(({ replaces, ...event }) => (replaces && event.text === '' ? [] : event));
}

/** The same, and also without the bearings that were removed, and the notes of their removal. */
export function standingEvents(events: readonly TimelineEvent[]): TimelineEvent[] {
  const removed = events.flatMap(({ removedBearing }) => (removedBearing ? bearingKey(removedBearing) : []));
  return without(withNoteEdits(events), removed, ({ bearing }) => (bearing ? bearingKey(bearing) : null)).filter(
    ({ removedBearing }) => !removedBearing,
  );
}

/** The bearings among some events that have not been removed, oldest first. */
export const bearingsOf = (events: readonly TimelineEvent[]): Bearing[] =>
  standingEvents(events).flatMap(({ bearing }) => bearing ?? []);

export interface Stretch {
  fromMs: number;
  toMs: number;
}

/** A stretch of time and a range of frequencies: a box on the spectrogram. */
export interface Box extends Stretch {
  range: FrequencyRange;
}

/** What the user has picked out. One made on the timeline has no range, and so takes in every frequency. */
export type Selection = Stretch & Partial<Box>;

/** Times before 1971 count from the start of a file that has no clock. */
export const hasClock = (timeMs: number): boolean => timeMs > 365 * 86_400_000;

/** A date whose UTC fields read the local time. */
export const localDate = (timeMs: number): Date => new Date(timeMs - new Date(timeMs).getTimezoneOffset() * 60_000);

/** The local time now, for a file's name. */
export const localStamp = (): string =>
  localDate(Date.now()).toISOString().slice(0, 19).replace('T', '_').replaceAll(':', '-');

/** The local time of day, or the time into a file that has no clock. */
export function formatClock(timeMs: number, decimals = 0): string {
  const date = hasClock(timeMs) ? localDate(timeMs) : new Date(timeMs);
  const fraction = String(Math.floor(((timeMs % 1000) + 1e-4) * 1000)).padStart(6, '0');
  return date.toISOString().slice(11, 19) + (decimals > 0 ? `.${fraction.slice(0, decimals)}` : '');
}

/** For files and reports: ISO 8601 in UTC, or seconds into a file that has no clock. */
export const formatStamp = (timeMs: number): string =>
  // A whole millisecond that came from picoseconds may fall a rounding error short, which Date would cut off.
  hasClock(timeMs) ? new Date(timeMs + 4e-4).toISOString() : `${(timeMs / 1000).toFixed(6)} s`;

/** The index of the last of the sorted `items` at or before `timeMs`, or -1. */
export function lastAtOrBefore(items: readonly { timeMs: number }[], timeMs: number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (items[middle].timeMs <= timeMs) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
