// Gap-free samples at one frequency. Not every loss is reported, so losses are also inferred from the clock.
//
// Samples that come later than their count says were either queued or follow a gap. A queue empties again, and a gap
// never closes. So late samples are held back: if the stream catches up they are whole, and if not they are dropped, and
// the stream starts anew with a tuning. Either way the times of the samples that are handed out stay right.
import { bytesPerSample, joinBytes, type SampleInfo } from '../../../src-shared/samples';
import { encloses, rangeAround, widened, type FrequencyRange } from '../../../src-shared/spectrum';
import { formatFrequency, formatSampleRate, msToPs, secondsToPs } from '../../../src-shared/units';
import { itemEndMs, type Analysis, type SamplesItem } from '../../recording/recording';
import { TimeoutError } from '../errors';
import type { ItemOptions } from '../receiver';
import { flagsOfSamples, sampleInfoOf, type Capture } from './capture';
import { glanceSamples } from './glance';
import { calibratedInfo, calibrationFlags } from './levels';
import { TuningError, type SetUp } from './link';
import { takeSamples } from './look';
import type { LookAside } from './lookout';
import { Screening } from './screening';
import type { KnownSurroundings, Surroundings } from './surroundings';

/** Under half of what rtl_tcp drops at a time, so that the loss of one buffer shows. */
const LATE_MS = 25;
export const CATCH_UP_MS = 2000;
const MAX_HELD_BYTES = 64 * 2 ** 20;
/** The most that a healthy link adds to the time that the radio takes to fill a buffer. */
const MAX_LINK_DELAY_MS = 500;
/** A radio's crystal may be this much slower than this computer's. */
const MAX_DRIFT = 300e-6;
/** After this many starts in a row that gave no samples, the link counts as too slow. */
const MAX_EMPTY_STARTS = 2;
/** A radio that tunes in steps may put a span this far into its soft edge, as a share of the flat band. */
const MAX_OVERHANG = 1 / 12;

export interface Stream extends SetUp {
  centerHz: number;
  /** Set where only one side of the centre spike is used. */
  usable?: FrequencyRange;
  analysis?: Analysis;
  isScanning?: boolean;
}

/** Yields samples that are known to have no gap, and ends when some are lost or the stream stays late. */
async function* whileOnTime(
  { link, radio }: Capture,
  sampleRateHz: number,
  startMs: number,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array> {
  const msOf = (samples: number): number => (1000 * samples) / sampleRateHz;
  const mostDelayMs = msOf(radio.bufferSamples) + MAX_LINK_DELAY_MS;
  let usualDelayMs = mostDelayMs;
  let dueMs = startMs;
  let held = { parts: [] as Uint8Array[], bytes: 0, sinceMs: 0 };
  for (let piece; (piece = await link.read(signal));) {
    const { bytes, arrivedMs } = piece;
    const durationMs = msOf(bytes.length / bytesPerSample(link.datatype));
    dueMs += durationMs;
    const delayMs = arrivedMs - dueMs;
    usualDelayMs = Math.min(usualDelayMs + MAX_DRIFT * durationMs, delayMs, mostDelayMs);
    if (held.bytes === 0) held.sinceMs = arrivedMs;
    held.parts.push(bytes);
    held.bytes += bytes.length;
    if (delayMs <= usualDelayMs + LATE_MS) {
      yield joinBytes(held.parts);
      held = { parts: [], bytes: 0, sinceMs: 0 };
    } else if (arrivedMs - held.sinceMs > CATCH_UP_MS || held.bytes > MAX_HELD_BYTES) return;
  }
}

/** The spike and the images stay in the samples. The description has them taken out wherever those are analysed. */
function describeSamples({ link, radio, calibration }: Capture, stream: Stream, centerHz: number): SampleInfo {
  const { rate, usable, analysis } = stream;
  const whole = sampleInfoOf(link, rate, centerHz);
  const wanted = analysis?.range ?? rangeAround(stream.centerHz, 0);
  if (!encloses(widened(whole.usable, MAX_OVERHANG * rate.flatHz), wanted)) {
    const [asked, got] = [stream.centerHz, centerHz].map((hz) => formatFrequency(hz));
    throw new TuningError(`The ${radio.name} went to ${got} in place of ${asked}. Narrow the span, or move it.`);
  }
  const removeDc = !usable || encloses(usable, rangeAround(centerHz, 0));
  return calibratedInfo(
    { ...whole, usable: usable ?? whole.usable, removeDc, correctIq: radio.hasImages, hasImages: radio.hasImages },
    calibration,
  );
}

/** The same samples in blocks of one size. Those that fill none go with the gap that follows. */
async function* inBlocks(pieces: AsyncIterable<Uint8Array>, blockBytes: number): AsyncGenerator<Uint8Array> {
  let rest: Uint8Array = new Uint8Array(0);
  for await (const piece of pieces) {
    rest = rest.length > 0 ? joinBytes([rest, piece]) : piece;
    for (; rest.length >= blockBytes; rest = rest.subarray(blockBytes)) yield rest.subarray(0, blockBytes);
  }
}

/** The items of one tuning, up to a loss. @param lastEndMs where the samples before them ended */
async function* runItems(
  capture: Capture,
  stream: Stream,
  { spike }: Surroundings,
  lastEndMs: number | null,
  signal: AbortSignal,
): AsyncGenerator<SamplesItem, void> {
  const { link, clock } = capture;
  const { centerHz, gainDb, ppm, analysis } = stream;
  const { sampleRateHz } = stream.rate;
  const tuned = await link.tune({ centerHz, sampleRateHz, gainDb, ppm }, signal);
  const info = { ...describeSamples(capture, stream, tuned.centerHz), ...spike };
  const standing = calibrationFlags(capture.calibration, analysis?.range ?? info.usable);
  const startMs = Math.max(clock.timeMs(tuned.takenMs), lastEndMs ?? 0);
  const lostSamples = lastEndMs === null ? 0 : Math.max(1, Math.round(((startMs - lastEndMs) / 1000) * sampleRateHz));
  const blockBytes = glanceSamples(sampleRateHz) * bytesPerSample(link.datatype);
  let samples = 0;
  for await (const bytes of inBlocks(whileOnTime(capture, sampleRateHz, tuned.takenMs, signal), blockBytes)) {
    const continues = samples > 0;
    const flags = [...flagsOfSamples(link, bytes), ...standing];
    const timePs = msToPs(startMs) + secondsToPs(samples / sampleRateHz);
    samples += bytes.length / bytesPerSample(link.datatype);
    clock.catchUp(startMs + (1000 * samples) / sampleRateHz);
    const block = { info, bytes, timePs, continues, flags };
    yield { kind: 'samples', block, lostSamples: continues ? 0 : lostSamples, analysis };
  }
}

export async function* streamItems(
  capture: Capture,
  stream: Stream,
  { signal, onProgress, mayLookAside }: ItemOptions,
  known: KnownSurroundings,
): AsyncGenerator<SamplesItem, void> {
  const look: LookAside = async (byHz, samples) => {
    const block = await takeSamples(capture, stream, stream.centerHz + byHz, samples, signal);
    onProgress(0);
    return block instanceof TuningError ? null : block;
  };
  const surroundings = await known.of(capture.radio, stream, look);
  const screening = new Screening(surroundings.lookout, look, mayLookAside);
  let endMs: number | null = null;
  for (let emptyStarts = 0; emptyStarts < MAX_EMPTY_STARTS;) {
    emptyStarts++;
    for await (const item of screening.of(runItems(capture, stream, surroundings, endMs, signal))) {
      [emptyStarts, endMs] = [0, itemEndMs(item)];
      signal.throwIfAborted();
      yield item;
    }
  }
  const rate = formatSampleRate(stream.rate.sampleRateHz);
  throw new TimeoutError(`The link to the ${capture.radio.name} is too slow for ${rate}. Decimate more.`);
}
