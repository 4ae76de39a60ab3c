// Names the cells in whatever the window has open, or the command line was given.
import type { FoundCells } from '../../../src-shared/features/cells/cell';
import { LEAST_CELL_HZ, noteOfCell } from '../../../src-shared/features/cells/named-cells';
import type { Payload } from '../../../src-shared/contract/commands';
import { DEFAULT_SETTINGS, spanOf, type Settings } from '../../../src-shared/contract/settings';
import { clippedTo, contains, encloses, rangeAround, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import type { Stretch } from '../../../src-shared/timeline';
import { psToMs } from '../../../src-shared/units';
import { readStretch } from '../../recording/recording';
import { workBetween, type WorkOptions } from '../../recording/work';
import { asLive, type LiveSource } from '../../engine/live/live-source';
import type { Session } from '../../engine/session';
import { LONGEST_CAPTURE_S } from './captures';
import { captureForCells } from './from-receiver';
import { identifyAsRecorded, identifyCells } from './from-recording';
import { identifyInCaptures } from './search';
import type { Decoded, Decoder } from '../../engine/feature';
import { sumBy } from '../../../src-shared/lists';
import { printCells } from './print';
import { NO_ROOM_FOR_A_CELL } from './results';

/** A marker that is on no signal of the table may be anywhere in the widest LTE channel. */
const AROUND_MARKER_HZ = 20e6;
/** The share of the progress bar that taking a capture gets. */
const CAPTURE_SHARE = 0.2;

/** The ranges to search, from the lowest up. */
function rangesOf({ open, settings }: Session, asked: Payload<'identify'>): FrequencyRange[] {
  if ('range' in asked) return [asked.range];
  if ('of' in asked && asked.of === 'box') return [open.replay.box.range];
  const span = spanOf(settings);
  const rows = open.survey.signals
    .signals()
    .sort((a, b) => b.peakLevel - a.peakLevel)
    .filter((signal) => signal.kind !== 'hopper' && widthOf(signal) >= LEAST_CELL_HZ)
    .map(({ lowHz, highHz }) => ({ lowHz, highHz }));
  if ('frequencyHz' in asked) {
    const around = clippedTo(span, rangeAround(asked.frequencyHz, AROUND_MARKER_HZ));
    return [rows.find((row) => contains(row, asked.frequencyHz)) ?? around];
  }
  // A cell that fills a capture has no row, since it looks like the floor.
  if (settings.mode !== 'sweep') return [span];
  return rows.filter((row) => widthOf(clippedTo(row, span)) > 0).sort((a, b) => a.lowHz - b.lowHz);
}

/** Whether the history has samples in a stretch, so that a receiver need not be disturbed. */
async function holdsSamples({ history }: LiveSource, { fromMs, toMs }: Stretch): Promise<boolean> {
  for await (const item of readStretch(history, fromMs, toMs)) return item.kind === 'samples';
  return false;
}

async function fromReceiver(
  live: LiveSource,
  settings: Settings,
  range: FrequencyRange,
  work: WorkOptions,
): Promise<FoundCells> {
  const { lease, run, journal } = live;
  const captures = await live.borrow('Paused to identify a cell.', () =>
    captureForCells(lease, settings, range, workBetween(work, 0, CAPTURE_SHARE)),
  );
  if (captures.length > 0) journal.logSettings(psToMs(captures[0].block.timePs), run.plan);
  return identifyInCaptures(captures, lease.can.unit, workBetween(work, CAPTURE_SHARE, 1));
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
  const isInStream = live?.run.plan.streams && encloses(spanOf(session.settings), range);
  const usesHistory = !live || ((box ?? (replay.active || isInStream)) && (await holdsSamples(live, stretch)));
  if (!usesHistory) return fromReceiver(live, session.settings, range, work);
  return identifyCells(history, { fromMs: stretch.fromMs, toMs: stretch.toMs, range, ...work });
}

/** That samples are too narrow for a cell is no news to someone who wanted a narrow signal. */
const remarksOn = ({ warnings }: FoundCells): { warnings: string[]; excuses: string[] } => ({
  warnings: warnings.filter((text) => text !== NO_ROOM_FOR_A_CELL),
  excuses: warnings.filter((text) => text === NO_ROOM_FOR_A_CELL),
});

async function* decode(session: Session, asked: Payload<'identify'>, work: WorkOptions): ReturnType<Decoder['decode']> {
  const ranges = rangesOf(session, asked);
  const box = 'of' in asked && asked.of === 'box' ? session.open.replay.selection : null;
  const allHz = sumBy(ranges, widthOf);
  let doneHz = 0;
  for (const range of ranges) {
    const part = workBetween(work, doneHz / allHz, (doneHz + widthOf(range)) / allHz);
    const found = await identifyIn(session, range, box, part);
    yield { notes: found.cells.map((cell) => noteOfCell(cell, session.store.preferences.region)), ...remarksOn(found) };
    doneHz += widthOf(range);
  }
}

function decoded(found: FoundCells): Decoded {
  const { warnings, excuses } = remarksOn(found);
  const result = { ...found, warnings };
  return { result, excuses, print: found.cells.length > 0 ? (region) => printCells(found, region) : null };
}

export const decoder: Decoder = {
  subject: 'LTE or NR cell',
  rank: 2,
  decode,
  async decodeRecording(recording, { atHz, ...asked }) {
    const range = atHz === undefined ? asked.range : rangeAround(atHz, 0);
    return decoded(await identifyAsRecorded(recording, { ...asked, range }));
  },
  async capture(lease, range, capturing) {
    const captures = await captureForCells(lease, DEFAULT_SETTINGS, range, capturing);
    const { unit } = lease.can;
    return async (work) => decoded(await identifyInCaptures(captures, unit, work));
  },
};
