import type { Place } from './local-plane';
import type { FrequencyRange } from './spectrum';
import { DAY_MS } from './units';

export const MAX_EVENTS = 10_000;
export const MAX_NOTE_CHARS = 2000;

export const EVENT_KINDS = ['note', 'gap', 'settings', 'trigger'] as const;

/** The direction of an emitter from where a directional antenna stood. */
export interface Bearing extends Place {
  /** Clockwise from true north. */
  trueDeg: number;
  /** One standard deviation: the truth lies within this two times in three. */
  uncertaintyDeg: number;
  /** The channel of the signal that it was taken on. Absent if none was chosen. */
  band?: FrequencyRange;
}

/** The kinds of finding, each by the key under which a note holds one. A feature adds its own to this interface. */
export interface Findings {
  bearing: Bearing;
}
export type Finding = Findings[keyof Findings];

/** Something that happened at a moment, or over a stretch of time. */
export interface TimelineEvent extends Partial<Findings> {
  kind: (typeof EVENT_KINDS)[number];
  timeMs: number;
  endMs?: number;
  /** Set on a SigMF annotation that states no length, and so ends with its capture. */
  openEnded?: boolean;
  range?: FrequencyRange;
  /** Set on a gap that the samples themselves show. */
  lostSamples?: number;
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

/** All that an event holds besides a finding. The type keeps this list whole. */
const PLAIN_KEYS: Record<Exclude<keyof TimelineEvent, keyof Findings>, true> = {
  ...{ kind: true, timeMs: true, endMs: true, openEnded: true, range: true },
  ...{ lostSamples: true, replaces: true, text: true, label: true },
};

/** The finding that a note holds, with its kind. */
export const findingIn = (event: TimelineEvent): [keyof Findings, Finding] | undefined =>
  Object.entries(event).find(([key, value]) => value && !(key in PLAIN_KEYS)) as [keyof Findings, Finding];

/** Whether it is a note in words, and not a finding. */
export const isNote = (event: TimelineEvent): boolean => event.kind === 'note' && !findingIn(event);

export const refOf = ({ timeMs, endMs, range, text }: NoteRef): NoteRef => ({ timeMs, endMs, range, text });

/** Stored events are never changed, so a note is deleted by another. */
export const deletionOf = (note: NoteRef): TimelineEvent => ({
  kind: 'note',
  timeMs: note.timeMs,
  text: '',
  replaces: refOf(note),
});

/** Equal for bearings with the same values. */
export const bearingKey = ({ latitude, longitude, trueDeg, uncertaintyDeg, band }: Bearing): string =>
  [latitude, longitude, trueDeg, uncertaintyDeg, band?.lowHz, band?.highHz].join();

/** Leaves out one event for each key, in whatever order they come. */
export function without(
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

/** The events in order of time, with each note in its latest form, and without those that were deleted. */
export function standingEvents(events: readonly TimelineEvent[]): TimelineEvent[] {
  const replaced = events.flatMap(({ replaces }) => (replaces ? noteKey(replaces) : []));
  return without(events, replaced, (event) => (event.kind === 'note' ? noteKey(event) : null))
    .flatMap(({ replaces, ...event }) => (replaces && event.text === '' ? [] : event))
    .sort((a, b) => a.timeMs - b.timeMs);
}

/** The standing findings of one kind, in the order of their notes. */
export const findingsOf = <Kind extends keyof Findings>(
  events: readonly TimelineEvent[],
  kind: Kind,
): Findings[Kind][] =>
  standingEvents(events).flatMap((event: Partial<Findings>) => event[kind] ?? []) as Findings[Kind][];

export const bearingsOf = (events: readonly TimelineEvent[]): Bearing[] => findingsOf(events, 'bearing');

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
export const hasClock = (timeMs: number): boolean => timeMs > 365 * DAY_MS;

/** A date whose UTC fields read the local time. */
const localDate = (timeMs: number): Date => new Date(timeMs - new Date(timeMs).getTimezoneOffset() * 60_000);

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

/** The same to the microsecond, for bursts. */
export const formatFineStamp = (timeMs: number): string =>
  hasClock(timeMs)
    ? `${new Date(timeMs).toISOString().slice(0, 19)}${formatClock(timeMs, 6).slice(8)}Z`
    : formatStamp(timeMs);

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
