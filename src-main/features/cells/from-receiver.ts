// Takes from a live receiver the captures that a search for cells needs.
import type { Settings } from '../../../src-shared/contract/settings';
import { SettingError } from '../../../src-shared/errors';
import { centerOf, clippedTo, splitRange, widened, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import { clamp, formatFrequency } from '../../../src-shared/units';
import { WAVEFORMS } from './dsp/waveforms';
import { TimeoutError } from '../../receivers/errors';
import type { Lease } from '../../receivers/lease';
import type { Receiver } from '../../receivers/receiver';
import { viewOf } from '../../receivers/view';
import type { WorkOptions } from '../../recording/work';
import { RunGatherer, type CellCapture } from './captures';
import { MAX_OFFSET_HZ } from '../../../src-shared/features/cells/cell';
import { formatEnds } from '../../../src-shared/wording';

/** Two of LTE's broadcast periods, so that one is whole, and four of NR's usual ones. */
const CAPTURE_S = 0.08;
/** A wider capture would move far more data for each MHz. */
const WIDEST_CAPTURE_HZ = 25e6;
const MAX_CAPTURES = 64;
const MAX_RANGE_HZ = 500e6;
const CAPTURE_TIMEOUT_MS = 30_000;

/** Only what sets the receiver's gain and corrects its crystal is kept of the user's settings. */
export const captureSettings = (
  settings: Settings,
  centerHz: number,
  widthHz: number,
  durationS = CAPTURE_S,
): Settings => ({
  ...settings,
  mode: 'zerospan',
  centerHz,
  zeroSpanBandwidthHz: widthHz,
  // A block for zero span is a little over twice as long as its screen.
  zeroSpanTimeS: durationS / 2,
  rbwHz: 100e3,
  vbwHz: null,
  levelTrigger: null,
  receiverMode: null,
  decimation: null,
  shiftHz: null,
  alwaysStream: false,
  sweepIntervalS: 0,
});

/** The parts of a range that one capture each will serve, and how much wider than its part a capture is. */
function planParts(
  receiver: Receiver,
  settings: Settings,
  asked: FrequencyRange,
): { parts: FrequencyRange[]; marginHz: number } {
  const range = clippedTo(widened(asked, MAX_OFFSET_HZ), receiver.can.range);
  if (widthOf(range) < 0) throw new SettingError(`This receiver covers ${formatEnds(receiver.can.range)}.`);
  const { mostHz } = receiver.realTimeSpans(captureSettings(settings, centerOf(range), WIDEST_CAPTURE_HZ));
  const captureHz = Math.min(mostHz, WIDEST_CAPTURE_HZ);
  const fitting = WAVEFORMS.map(({ broadcastHz }) => broadcastHz).filter((widthHz) => widthHz < captureHz);
  const marginHz = Math.max(0, ...fitting);
  const limitHz = Math.min(MAX_RANGE_HZ, Math.floor((MAX_CAPTURES * (captureHz - marginHz)) / 1e6 - 1) * 1e6);
  if (widthOf(asked) > limitHz) {
    throw new SettingError(
      `This receiver searches up to ${formatFrequency(limitHz)} for cells at a time. Narrow the range.`,
    );
  }
  return { marginHz, parts: splitRange(range, captureHz - marginHz) };
}

/** @param settings from `captureSettings` */
export async function capturePart(
  lease: Lease,
  settings: Settings,
  part: FrequencyRange,
  signal?: AbortSignal,
): Promise<CellCapture[]> {
  const deadlineMs = performance.now() + CAPTURE_TIMEOUT_MS;
  let gatherer: RunGatherer | undefined;
  for await (const item of lease.items({ ...viewOf(settings), ...lease.frontEnd }, { signal })) {
    if (item.kind === 'samples') {
      (gatherer ??= new RunGatherer(item.block.info, 2 * settings.zeroSpanTimeS)).add(item.block);
    }
    if (gatherer?.isFull) break;
    if (performance.now() > deadlineMs) throw new TimeoutError('The receiver sent too few samples to name a cell.');
  }
  signal?.throwIfAborted();
  return gatherer?.captures(part) ?? [];
}

/**
 * The receiver must be at rest, and is at rest again afterwards. Give the captures to `identifyInCaptures`.
 * @param range where the centre of an LTE carrier or of an NR cell's SSB may be, give or take 150 kHz
 */
export async function captureForCells(
  lease: Lease,
  settings: Settings,
  range: FrequencyRange,
  { signal, onProgress }: WorkOptions = {},
): Promise<CellCapture[]> {
  const { receiver } = lease;
  const { parts, marginHz } = planParts(receiver, settings, range);
  const captures: CellCapture[] = [];
  for (const [index, part] of parts.entries()) {
    const widthHz = widthOf(part) + marginHz;
    const { lowHz, highHz } = widened(receiver.can.range, -widthHz / 2);
    const fitted = captureSettings(settings, clamp(Math.round(centerOf(part)), lowHz, highHz), widthHz);
    receiver.fit(fitted, {});
    captures.push(...(await capturePart(lease, fitted, part, signal)));
    onProgress?.((index + 1) / parts.length);
  }
  return captures;
}
