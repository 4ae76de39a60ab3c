// Takes a point's spectra from the live run.
import { isDeepStrictEqual } from 'node:util';
import { spanOf, type Settings } from '../../../src-shared/contract/settings';
import { SettingError } from '../../../src-shared/errors';
import { FLANK_WIDTHS, LEAST_RBWS } from '../../../src-shared/features/coverage/sample';
import { mergeFlags } from '../../../src-shared/flags';
import { PowerAverage } from '../../../src-shared/measure/average';
import { sumBetween } from '../../../src-shared/measure/power';
import {
  centerOf,
  contains,
  encloses,
  widened,
  widthOf,
  type FrequencyRange,
  type Spectrum,
} from '../../../src-shared/spectrum';
import { scanFrames } from '../../engine/analysis/analyze';
import type { LiveSource } from '../../engine/live/live-source';
import { waitForFreshData, waitUntil } from '../../engine/live/wait';
import type { Session } from '../../engine/session';
import { sameLevels, settingsAt } from '../../recording/recorded-corrections';
import type { InstrumentInfo } from '../../recording/recording';
import type { WorkOptions } from '../../recording/work';
import { connectionOf } from './connections';

/** A short average, as it was received, with the settings that correct it. */
export interface Slice {
  spectrum: Spectrum;
  settings: Settings;
  instrument: InstrumentInfo;
  connection: string | undefined;
}

/** A point keeps several, so that a signal that comes and goes is noticed. */
const SLICES_OF_POINT = 3;
/** A spectrum with more bins is kept coarser. */
const MAX_KEPT_BINS = 16_384;
/** Where the tuning does not suit the channel: the RBW, and the span, in channel widths. */
const TUNING = { rbws: 10, widths: 100, mostSpanHz: 40e6 };

/** The user's tuning stays if the channel can be read from it, with the noise beside it. */
function tuneFor(session: Session, { lease, run }: LiveSource, channel: FrequencyRange): void {
  const { settings } = session;
  const widthHz = widthOf(channel);
  if (!encloses(lease.can.range, channel)) throw new SettingError('The receiver cannot reach this channel.');
  const holdsSpike = settings.mode === 'realtime' && contains(channel, settings.centerHz);
  const isInSpan =
    settings.mode !== 'zerospan' && !holdsSpike && encloses(spanOf(settings), widened(channel, widthHz / 2));
  const keepsSpan = isInSpan && (2 * LEAST_RBWS * settings.spanHz) / MAX_KEPT_BINS <= widthHz;
  if (keepsSpan && LEAST_RBWS * (run.plan.applied.rbwHz ?? Infinity) <= widthHz) return;
  const spanHz = Math.max(Math.min(TUNING.widths * widthHz, TUNING.mostSpanHz), FLANK_WIDTHS * widthHz);
  session.change({
    mode: 'sweep',
    ...(!keepsSpan && { centerHz: centerOf(channel), spanHz }),
    rbwHz: widthHz / TUNING.rbws,
    gate: settings.gate && { ...settings.gate, enabled: false },
  });
}

/** Neighbouring bins are averaged, which keeps the power of any channel. */
function withFewerBins(spectrum: Spectrum): Spectrum {
  const { power, startHz, binHz } = spectrum;
  const each = Math.ceil(power.length / MAX_KEPT_BINS);
  if (each === 1) return spectrum;
  const length = Math.floor(power.length / each);
  return {
    ...spectrum,
    startHz: startHz + (binHz * (each - 1)) / 2,
    binHz: binHz * each,
    power: Float32Array.from({ length }, (_, bin) => sumBetween(power, bin * each, (bin + 1) * each) / each),
  };
}

/** Reads a live run in slices that follow each other. None holds data from before `start`. */
export class Slicer {
  #fromMs = 0;

  constructor(
    private readonly live: LiveSource,
    private readonly signal?: AbortSignal,
  ) {}

  async start(session: Session, channel: FrequencyRange | null): Promise<void> {
    if (channel) tuneFor(session, this.live, channel);
    this.#fromMs = await waitForFreshData(this.live, this.signal);
  }

  /** Null if the tuning or the connection changed meanwhile. */
  async next(durationS: number): Promise<Slice | null> {
    const { live, signal } = this;
    const [fromMs, connection] = [this.#fromMs, connectionOf(live.receiver)];
    await waitUntil(live, () => live.history.endMs >= fromMs + 1000 * durationS, signal);
    const toMs = live.history.endMs;
    // A sweep at the very end must not count in the next slice too.
    this.#fromMs = toMs + 0.001;
    if (connection !== connectionOf(live.receiver)) return null;
    const settings = settingsAt(live.history, fromMs)?.settings;
    const average = new PowerAverage();
    for await (const frame of scanFrames(live.history, { fromMs, toMs, signal, meanOnly: true })) {
      const { spectrum, ffts, constantShare } = frame;
      if (!average.accepts(spectrum)) return null;
      average.add(
        constantShare ? { ...spectrum, flags: mergeFlags(spectrum.flags, ['invalid-data']) } : spectrum,
        ffts,
      );
    }
    const spectrum = average.result();
    if (!spectrum || !settings || !sameLevels(settings, settingsAt(live.history, toMs)?.settings ?? settings)) {
      return null;
    }
    const instrument = { ...live.receiver.info, rack: live.history.info.instrument?.rack };
    return { spectrum: withFewerBins(spectrum), settings, instrument, connection };
  }
}

export async function takePoint(
  session: Session,
  live: LiveSource,
  channel: FrequencyRange | null,
  { signal, onProgress }: WorkOptions,
): Promise<Slice[]> {
  const slicer = new Slicer(live, signal);
  await slicer.start(session, channel);
  const slices: Slice[] = [];
  while (slices.length < SLICES_OF_POINT) {
    const slice = await slicer.next(session.settings.pointDurationS / SLICES_OF_POINT);
    if (!slice || !isSameSetUp(slice, slices[0] ?? slice)) {
      throw new SettingError('The settings or the connection changed while the point was measured. Measure it again.');
    }
    onProgress?.(slices.push(slice) / SLICES_OF_POINT);
  }
  return slices;
}

/** Whether two slices can lie in one recording, which states one receiver and one calibration. */
export const isSameSetUp = (a: Slice, b: Slice): boolean =>
  isDeepStrictEqual({ ...a.instrument, rack: null }, { ...b.instrument, rack: null }) &&
  a.connection === b.connection &&
  a.spectrum.unit === b.spectrum.unit &&
  sameLevels(a.settings, b.settings);
