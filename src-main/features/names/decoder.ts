// Names the narrow signals in whatever the window has open, or the command line was given.
import type { Payload } from '../../../src-shared/contract/commands';
import { DEFAULT_SETTINGS, spanOf } from '../../../src-shared/contract/settings';
import { nameColumns } from '../../../src-shared/features/names/columns';
import { formatSignalCenter, isSameName, noteOfSignal, signalName } from '../../../src-shared/features/names/naming';
import { bestOf, joinNeighbours } from '../../../src-shared/lists';
import { netWidthOf } from '../../../src-shared/measure/bandwidth-doubt';
import type { Signal } from '../../../src-shared/measure/signal-table';
import type { SampleBlock } from '../../../src-shared/samples';
import * as ranges from '../../../src-shared/spectrum';
import { contains, splitRange, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import { formatFrequency, psToMs } from '../../../src-shared/units';
import type { Decoded, Decoder } from '../../engine/feature';
import { dropOutdated } from '../../engine/findings';
import { asLive, type LiveSource } from '../../engine/live/live-source';
import type { Session } from '../../engine/session';
import { printRows } from '../../hosts/cli/output';
import { itemEndMs, itemStartMs, readStretch } from '../../recording/recording';
import { partOfWork, type WorkOptions } from '../../recording/work';
import { captureAround, LIVE_CAPTURE_S, signalsOnAir, WIDEST_PART_HZ } from './from-receiver';
import { CAPTURE_S, searchRecording, searchStretch } from './from-recording';
import { Search, TUNING_ERROR_HZ, wantedAt, WIDEST_SIGNAL_HZ, type Wanted } from './search';

/** Each takes the receiver for two seconds, and up to 30 MB. */
const MAX_CAPTURES = 24;
/** A range that takes more is swept first. */
const MOST_BLIND_CAPTURES = 2;

const isNarrow = (row: Signal): boolean => netWidthOf(row) <= WIDEST_SIGNAL_HZ;
const withError = (range: FrequencyRange): FrequencyRange => ranges.widened(range, TUNING_ERROR_HZ);

/** A row of a coarse sweep is far wider than its signal, which lies in its middle. */
const wantedOf = (row: FrequencyRange): Wanted => ({
  range: ranges.rangeAround(ranges.centerOf(row), Math.min(WIDEST_PART_HZ, widthOf(row) / 2 + 2 * TUNING_ERROR_HZ)),
  isOne: true,
});

/** The searches to make, each on one capture. */
function searchesOf({ open, settings }: Session, asked: Payload<'identify'>): Wanted[] {
  const span = spanOf(settings);
  const rows = open.survey.signals.signals().filter(({ kind }) => kind !== 'hopper');
  if ('frequencyHz' in asked) {
    const under = rows.filter((row) => contains(row, asked.frequencyHz));
    if (under.length === 0) return [wantedAt(asked.frequencyHz, widthOf(span) / 500)];
    const row = bestOf(under, (each) => -widthOf(each));
    // In a fine view the marker tells apart two neighbours that share a row.
    const isFine = (row.resolutionHz ?? Infinity) <= TUNING_ERROR_HZ;
    return isNarrow(row) ? [isFine ? wantedAt(asked.frequencyHz) : wantedOf(row)] : [];
  }
  if ('range' in asked) {
    const row = rows.find((each) => ranges.sharedShare(each, asked.range) > 0.5);
    return (row ? isNarrow(row) : widthOf(asked.range) <= WIDEST_SIGNAL_HZ) ? [wantedOf(asked.range)] : [];
  }
  if (asked.of === 'box') return [{ range: open.replay.box.range, isOne: false }];
  const live = asLive(open);
  if (!live || (settings.mode !== 'sweep' && live.run.plan.streams)) return [{ range: span, isOne: false }];
  const narrow = rows.filter((row) => isNarrow(row) && contains(span, ranges.centerOf(row))).sort(ranges.byFrequency);
  return joinNeighbours(
    narrow.map((row) => withError(wantedOf(row).range)),
    (before, next) => next.highHz - before.lowHz <= WIDEST_PART_HZ,
    (before, next) => ({ lowHz: before.lowHz, highHz: next.highHz }),
  ).map((range) => ({ range, isOne: false }));
}

/** Whether a live run's history has enough of a range's samples from some time on, so that the receiver need not be disturbed. */
async function holds(
  { history }: LiveSource,
  range: FrequencyRange,
  fromMs: number,
  toMs: number,
  leastS: number,
): Promise<boolean> {
  let runMs = 0;
  for await (const item of readStretch(history, fromMs, toMs)) {
    const isOfUse = item.kind === 'samples' && contains(item.block.info.usable, ranges.centerOf(range));
    runMs = isOfUse ? (item.block.continues ? runMs : 0) + itemEndMs(item) - itemStartMs(item) : 0;
    if (runMs > 1000 * leastS) return true;
  }
  return false;
}

async function searchBlocks(captures: [SampleBlock, Wanted][], work: WorkOptions): Promise<Search> {
  const search = new Search();
  for (const [index, [block, wanted]] of captures.entries()) {
    await search.add(block, wanted, partOfWork(work, index, captures.length));
  }
  return search;
}

async function searchIn(
  session: Session,
  wanted: Wanted,
  asked: Payload<'identify'>,
  work: WorkOptions,
): Promise<Search> {
  const { history, replay } = session.open;
  const { startMs, endMs } = history.info;
  const live = asLive(session.source);
  const scope = 'of' in asked ? asked.of : 'one';
  const box = scope === 'box' ? replay.selection : null;
  const nowMs = Math.max(startMs, Math.min(replay.positionMs, endMs - 1000 * CAPTURE_S));
  // A row of a file's table may have been on the air at any time, and a marker means the moment on screen.
  const isWholeFile = !live && !('frequencyHz' in asked);
  const { fromMs, toMs } =
    box ?? (isWholeFile ? { fromMs: startMs, toMs: endMs } : { fromMs: nowMs, toMs: nowMs + 1000 * CAPTURE_S });
  const leastS = (box ?? replay.active) ? 0 : 0.75 * LIVE_CAPTURE_S;
  const isCurrent = Boolean(box ?? (replay.active || live?.run.plan.streams));
  if (!live || (isCurrent && (await holds(live, wanted.range, fromMs, toMs, leastS)))) {
    return searchStretch(history, wanted, { fromMs, toMs, ...work });
  }
  if (widthOf(wanted.range) > WIDEST_PART_HZ + 2 * TUNING_ERROR_HZ) return new Search();
  const { lease, run, journal } = live;
  const block = await live.borrow('Paused to identify a signal.', () =>
    captureAround(lease, session.settings, wanted.range, work.signal),
  );
  journal.logSettings(psToMs(block.timePs), run.plan);
  return searchBlocks([[block, wanted]], work);
}

async function* decode(session: Session, asked: Payload<'identify'>, work: WorkOptions): ReturnType<Decoder['decode']> {
  const all = searchesOf(session, asked);
  const searches = all.slice(0, MAX_CAPTURES);
  for (const [index, wanted] of searches.entries()) {
    const { found, excuses } = await searchIn(session, wanted, asked, partOfWork(work, index, searches.length));
    // One transmitter keeps one note. Another tone or code on its frequency is another user, and both stay.
    const isOutdated = (note: { signal?: (typeof found.signals)[number] }): boolean =>
      found.signals.some((signal) => note.signal && isSameName(note.signal, signal));
    await dropOutdated(session.open, isOutdated).catch(() => undefined);
    const notes = found.signals.map((signal) => noteOfSignal(signal, session.store.preferences.region));
    const names = found.signals.map((signal) =>
      signal.kind === 'unknown' ? `a signal of unknown kind at ${formatSignalCenter(signal)}` : signalName(signal),
    );
    yield { notes, names, warnings: found.warnings, excuses, settles: wanted.isOne && notes.length > 0 };
  }
  if (all.length > searches.length) {
    const text = `Narrow signals were tried up to ${formatFrequency(searches[MAX_CAPTURES - 1].range.highHz, 1e5)}. Narrow the span for the rest.`;
    yield { notes: [], warnings: [text] };
  }
}

const decoded = ({ found, excuses }: Search): Decoded => ({
  result: found,
  excuses,
  print: found.signals.length > 0 ? (region) => printRows(found.signals, nameColumns(region ?? null)) : null,
});

export const decoder: Decoder = {
  subject: 'narrow signal',
  rank: 1,
  decode,
  decodeRecording: async (recording, asked) => decoded(await searchRecording(recording, asked)),
  async capture(lease, range, { signal }) {
    const isOne = widthOf(range) === 0;
    const parts = isOne
      ? [wantedAt(range.lowHz)]
      : splitRange(range, WIDEST_PART_HZ).map((part) => ({ range: part, isOne }));
    const captures: [SampleBlock, Wanted][] = [];
    if (parts.length > MAX_CAPTURES) {
      const most = formatFrequency(MAX_CAPTURES * WIDEST_PART_HZ);
      const result = {
        signals: [],
        warnings: [`Narrow signals were not searched for. That takes a range of up to ${most}.`],
      };
      return () => Promise.resolve({ result, print: null });
    }
    // A capture of each part of a wide range would take up to a minute, mostly of cells and empty spectrum.
    const rows = parts.length > MOST_BLIND_CAPTURES ? await signalsOnAir(lease, range, signal) : null;
    const narrow = rows?.flatMap((row) => [...row.channels, ...(isNarrow(row) ? [row] : [])]);
    const busy = parts.filter((part) => narrow?.some((row) => ranges.sharedHz(row, part.range) > 0) ?? true);
    for (const part of busy) captures.push([await captureAround(lease, DEFAULT_SETTINGS, part.range, signal), part]);
    return async (work) => decoded(await searchBlocks(captures, work));
  },
};
