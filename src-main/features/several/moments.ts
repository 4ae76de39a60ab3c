// Whether two receivers' traces are of one moment. Their clocks differ, so times are compared on the computer's.
import { sumBy } from '../../../src-shared/lists';
import { hasClock } from '../../../src-shared/timeline';
import { formatDuration } from '../../../src-shared/units';
import { asLive } from '../../engine/live/live-source';
import type { Session } from '../../engine/session';
import type { Source } from '../../engine/source';
import type { RecordingInfo } from '../../recording/recording';

/** Traces this close count as simultaneous. */
export const SAME_MOMENT_MS = 1000;

/** How fast or slow a receiver's clock may run, as a dongle's crystal does. */
const CLOCK_TOLERANCE = 50e-6;

/** A file's clock was set against the computer's only as it began. A live one is all the time. */
const driftMs = (source: Source, timeMs: number): number =>
  asLive(source) ? 0 : CLOCK_TOLERANCE * (timeMs - source.history.info.startMs);

/** Null for a file that was not recorded as one of several. Its own times must then do. */
export const clockAheadMs = ({ instrument }: RecordingInfo): number | null => instrument?.rack?.clockAheadMs ?? null;

/** Why a live trace on screen is old, if its receiver has failed. */
export function faultOf(source: Source): string | null {
  const { problem, status } = source.status();
  return problem?.text ?? (status.silentS === null ? null : `No data has come for ${status.silentS} s.`);
}

const isRunningLive = (source: Source): boolean => !source.replay.active && source.status().running;

/** Whether a replay's frame from `frameMs` is still the one in force a while later. Slow sweeps stand for long. */
function isInForce({ history: { info, events } }: Source, frameMs: number, laterMs: number): boolean {
  const sweepMs = info.sweeps ? (info.endMs - info.startMs) / info.sweeps : 0;
  const atMs = frameMs + laterMs;
  const isInGap = events.some(({ kind, timeMs, endMs = timeMs }) => kind === 'gap' && timeMs < atMs && atMs < endMs);
  return laterMs <= 2 * sweepMs && atMs <= info.endMs + sweepMs && !isInGap;
}

/** `withheld` says why the other's trace must not be set against that of the focus. */
export function momentOf(focus: Session, other: Session): { withheld: string } | { remarks: string[] } {
  const sides = [];
  for (const { letter, source, display } of [other, focus]) {
    if (!source) return { withheld: `${letter} is not connected` };
    if (!source.replay.active && faultOf(source)) return { withheld: `no data is coming from ${letter}` };
    if (!display.latest) return { withheld: `${letter} has no trace` };
    const { averaged } = source.replay.state();
    if (averaged && averaged.toMs - averaged.fromMs > SAME_MOMENT_MS) {
      return { withheld: `${letter} shows the average of a stretch` };
    }
    const { timeMs } = display.latest.spectrum;
    if (!hasClock(timeMs)) return { withheld: `${letter} has no clock` };
    const aheadMs = clockAheadMs(source.history.info);
    sides.push({ letter, source, timeMs, aheadMs, sharedMs: timeMs - (aheadMs ?? 0) });
  }
  const remarks = sides.some(({ aheadMs }) => aheadMs === null) ? ["by each file's own clock"] : [];
  const doubtMs = sumBy(sides, ({ source, timeMs }) => driftMs(source, timeMs));
  if (doubtMs > SAME_MOMENT_MS) {
    remarks.push(`clocks may have drifted ${formatDuration(Math.ceil(doubtMs / 1000))} apart`);
  }
  const [older, newer] = sides.sort((a, b) => a.sharedMs - b.sharedMs);
  const apartMs = newer.sharedMs - older.sharedMs;
  if (apartMs <= SAME_MOMENT_MS) return { remarks };
  const areReplays = older.source.replay.active && newer.source.replay.active;
  const isCurrent = areReplays
    ? newer.timeMs > newer.source.history.info.startMs && isInForce(older.source, older.timeMs, apartMs)
    : isRunningLive(older.source) && isRunningLive(newer.source);
  if (!isCurrent) return { withheld: 'the traces are of different times' };
  return { remarks: [...remarks, `${older.letter} is ${formatDuration(Math.round(apartMs / 1000))} older`] };
}
