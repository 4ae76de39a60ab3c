// Names the cells in whatever the window has open.
import type { FoundCells } from '../../../src-shared/cellular/cell';
import { LEAST_CELL_HZ } from '../../../src-shared/cellular/named-cells';
import type { Payload } from '../../../src-shared/contract/commands';
import { spanOf } from '../../../src-shared/contract/settings';
import { SettingError } from '../../../src-shared/errors';
import { contains, rangeAround, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import type { Stretch } from '../../../src-shared/timeline';
import { psToMs } from '../../../src-shared/units';
import { readStretch } from '../../recording/recording';
import type { WorkOptions } from '../../recording/work';
import { asLive, type LiveSource } from '../live/live-source';
import type { Session } from '../session';
import { signalsOf } from '../survey/findings';
import { LONGEST_CAPTURE_S, clippedTo } from './captures';
import { captureForCells } from './from-receiver';
import { identifyCells } from './from-recording';
import { identifyInCaptures } from './search';

/** A marker that is on no signal of the table may be anywhere in the widest LTE channel. */
const AROUND_MARKER_HZ = 20e6;
/** The share of the progress bar that taking a capture gets. */
const CAPTURE_SHARE = 0.2;

/** The ranges to search, from the lowest up. */
function rangesOf({ open, settings }: Session, asked: Payload<'identify'>): FrequencyRange[] {
  if ('range' in asked) return [asked.range];
  if ('of' in asked && asked.of === 'box') {
    if (!open.replay.selection?.range) throw new SettingError('Drag a box on the waterfall first.');
    return [open.replay.selection.range];
  }
  const span = spanOf(settings);
  const rows = signalsOf(open.survey, open.positions.log, null)
    .signals.filter((signal) => signal.kind !== 'hopper' && widthOf(signal) >= LEAST_CELL_HZ)
    .map(({ lowHz, highHz }) => ({ lowHz, highHz }));
  if ('frequencyHz' in asked) {
    const around = clippedTo(span, rangeAround(asked.frequencyHz, AROUND_MARKER_HZ));
    return [rows.find((row) => contains(row, asked.frequencyHz)) ?? around];
  }
  // A cell that fills a capture has no row, since it looks like the floor.
  if (settings.mode !== 'sweep') return [span];
  const inSpan = rows.filter((row) => widthOf(clippedTo(row, span)) > 0).sort((a, b) => a.lowHz - b.lowHz);
  if (inSpan.length === 0) throw new SettingError('No signal in the table is wide enough to be a cell.');
  return inSpan;
}

/** Whether the history has samples in a stretch, so that a receiver need not be disturbed. */
async function holdsSamples({ history }: LiveSource, { fromMs, toMs }: Stretch): Promise<boolean> {
  for await (const item of readStretch(history, fromMs, toMs)) return item.kind === 'samples';
  return false;
}

async function fromReceiver(
  live: LiveSource,
  { settings }: Session,
  range: FrequencyRange,
  { signal, onProgress }: WorkOptions,
): Promise<FoundCells> {
  const { receiver, run, journal } = live;
  const captures = await run.exclusive(() => {
    if (run.running) journal.take({ kind: 'interrupted', reason: 'Paused to identify a cell.' });
    return captureForCells(receiver, settings, range, {
      signal,
      onProgress: (share) => onProgress?.(CAPTURE_SHARE * share),
    });
  });
  if (captures.length > 0) journal.logSettings(psToMs(captures[0].block.timePs), run.plan);
  const onSearch = (share: number): void => onProgress?.(CAPTURE_SHARE + (1 - CAPTURE_SHARE) * share);
  return identifyInCaptures(captures, receiver.can.unit, { signal, onProgress: onSearch });
}

async function identifyIn(
  session: Session,
  range: FrequencyRange,
  box: Stretch | null,
  work: WorkOptions,
): Promise<FoundCells> {
  const { history, replay } = session.open;
  const { startMs, endMs } = history.info;
  const fromMs = Math.max(startMs, Math.min(replay.positionMs, endMs - 1000 * LONGEST_CAPTURE_S));
  const stretch = box ?? { fromMs, toMs: endMs };
  const live = asLive(session.source);
  const isInStream =
    live?.run.plan.streams &&
    contains(spanOf(session.settings), range.lowHz) &&
    contains(spanOf(session.settings), range.highHz);
  const usesHistory = !live || ((box ?? (replay.active || isInStream)) && (await holdsSamples(live, stretch)));
  if (!usesHistory) return fromReceiver(live, session, range, work);
  return identifyCells(history, { fromMs: stretch.fromMs, toMs: stretch.toMs, range, ...work });
}

/** Gives what each range held as soon as it is known, so that a cancelled walk keeps what it has found. */
export async function* identifyInSession(
  session: Session,
  asked: Payload<'identify'>,
  { signal, onProgress }: WorkOptions,
): AsyncGenerator<FoundCells> {
  const ranges = rangesOf(session, asked);
  const box = 'of' in asked && asked.of === 'box' ? session.open.replay.selection : null;
  const allHz = ranges.reduce((sum, range) => sum + widthOf(range), 0);
  let doneHz = 0;
  for (const range of ranges) {
    const onRange = (share: number): void => onProgress?.((doneHz + share * widthOf(range)) / allHz);
    yield await identifyIn(session, range, box, { signal, onProgress: onRange });
    doneHz += widthOf(range);
  }
}
