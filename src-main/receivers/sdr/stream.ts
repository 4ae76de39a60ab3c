// Gap-free samples at one frequency. Not every loss is reported, so losses are also inferred from the clock.
//
// Samples that come later than their count says were either queued or follow a gap. A queue empties again, and a gap
// never closes. So late samples are held back: if the stream catches up they are whole, and if not they are dropped, and
// the stream starts anew with a tuning. Either way the times of the samples that are handed out stay right.
import { bytesPerSample, joinBytes, type SampleInfo } from '../../../src-shared/samples';
import { encloses, rangeAround, widened, type FrequencyRange } from '../../../src-shared/spectrum';
import { formatFrequency, formatSampleRate, msToPs, secondsToPs } from '../../../src-shared/units';
import type { Analysis, SamplesItem } from '../../recording/recording';
import { TimeoutError } from '../errors';
import type { ItemOptions } from '../receiver';
import type { Hurry } from '../request';
import { flagsOfSamples, sampleInfoOf, type Capture } from './capture';
import { calibratedInfo, calibrationFlags } from './levels';
import { TuningError, type SetUp } from './link';
import { Surroundings } from './surroundings';

/** Under half of what rtl_tcp drops at a time, so that the loss of one buffer shows. */
const LATE_MS = 25;
export const CATCH_UP_MS = 2000;
const MAX_HELD_BYTES = 64 * 2 ** 20;
/** The most that a healthy link adds to the time that the radio takes to fill a buffer. */
const MAX_LINK_DELAY_MS = 500;
/** A radio's crystal may be this much slower than this computer's. */
const MAX_DRIFT = 300e-6;
const BLOCK_BYTES = 2 ** 16;
/** After this many starts in a row that gave no samples, the link counts as too slow. */
const MAX_EMPTY_STARTS = 2;
/** A radio that tunes in steps may put a span this far into its soft edge, as a share of the flat band. */
const MAX_OVERHANG = 1 / 12;

export interface Stream extends SetUp, Hurry {
  centerHz: number;
  /** Set where only one side of the centre spike is used. */
  usable?: FrequencyRange;
  analysis?: Analysis;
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

type Found = Pick<SampleInfo, 'mostSpikePower' | 'center' | 'aliases'>;

async function lookAround(capture: Capture, stream: Stream, options: ItemOptions): Promise<Found> {
  const { centerHz, rate, usable, analysis, isHurried } = stream;
  const around = new Surroundings(capture, stream, options);
  // A view is tuned beside its centre. A recording is not, and its user may well have tuned to a carrier.
  const mostSpikePower = analysis ? undefined : await around.mostSpikePower();
  if (isHurried) return { mostSpikePower };
  const aliases = await around.aliases(usable ?? rangeAround(centerHz, rate.flatHz));
  return { mostSpikePower, aliases, center: usable ? undefined : await around.center() };
}

export async function* streamItems(
  capture: Capture,
  stream: Stream,
  options: ItemOptions,
): AsyncGenerator<SamplesItem, void> {
  const { signal } = options;
  const { link, clock, radio } = capture;
  const { centerHz, gainDb, ppm, analysis } = stream;
  const { sampleRateHz } = stream.rate;
  const found = await lookAround(capture, stream, options);
  let endMs: number | null = null;
  for (let emptyStarts = 0; emptyStarts < MAX_EMPTY_STARTS;) {
    const tuned = await link.tune({ centerHz, sampleRateHz, gainDb, ppm }, signal);
    const info = { ...describeSamples(capture, stream, tuned.centerHz), ...found };
    const standing = calibrationFlags(capture.calibration, analysis?.range ?? info.usable);
    const startMs: number = Math.max(clock.timeMs(tuned.takenMs), endMs ?? 0);
    let samples = 0;
    for await (const whole of whileOnTime(capture, sampleRateHz, tuned.takenMs, signal)) {
      for (let at = 0; at < whole.length; at += BLOCK_BYTES) {
        const bytes = whole.subarray(at, at + BLOCK_BYTES);
        const continues = samples > 0;
        const lostSamples =
          continues || endMs === null ? 0 : Math.max(1, Math.round(((startMs - endMs) / 1000) * sampleRateHz));
        const flags = [...flagsOfSamples(link, bytes), ...standing];
        if (lostSamples > 0) flags.push('lost-samples');
        const timePs = msToPs(startMs) + secondsToPs(samples / sampleRateHz);
        samples += bytes.length / bytesPerSample(link.datatype);
        endMs = startMs + (1000 * samples) / sampleRateHz;
        clock.catchUp(endMs);
        signal.throwIfAborted();
        yield { kind: 'samples', block: { info, bytes, timePs, continues, flags }, lostSamples, analysis };
      }
    }
    emptyStarts = samples === 0 ? emptyStarts + 1 : 0;
  }
  throw new TimeoutError(
    `The link to the ${radio.name} is too slow for ${formatSampleRate(sampleRateHz)}. Decimate more.`,
  );
}
