import type { ZeroSpanPicture } from '../../src-shared/contract/frame';
import type { Settings } from '../../src-shared/contract/settings';
import { flagsOf, type Flag } from '../../src-shared/flags';
import { timeBursts } from '../../src-shared/measure/bursts';
import { powerUnit, unitOffsetDb, type Corrector } from '../../src-shared/measure/corrections';
import { contains } from '../../src-shared/measure/signal-table';
import { blockDurationS } from '../../src-shared/samples';
import { fromDb, psToMs, toDb } from '../../src-shared/units';
import { borrow, copyBytes, release } from '../dsp/buffer-pool';
import type { Baseband } from '../dsp/service';
import type { Item } from '../files/recording';
import { FRAME_S } from './analyzer';
import type { Stage, Task } from './stage';

const MAX_ZERO_SPAN_SAMPLES = 2 ** 22;
const MIN_SAMPLES = 16;
const PRE_TRIGGER_SHARE = 0.1;
/** The peak voltage across 50 Ω of 1 mW. */
const MILLIVOLTS_PER_ROOT_MW = Math.sqrt(2 * 50 * 1e3);

/** One pass of the channel against time. I² + Q² is the uncorrected power. */
export interface TimeTrace {
  kind: 'time';
  iq: Float32Array;
  rateHz: number;
  timeMs: number;
  /** Of the first sample, relative to the trigger. */
  startS: number;
  durationS: number;
  flags: readonly Flag[];
}

/** The power that the centre's corrected level, in the display unit, stands for. */
const levelOffsetDb = (settings: Settings, corrector: Corrector): number =>
  corrector.gainDb(settings.centerHz) + unitOffsetDb(powerUnit(corrector.unit), 1);

/** Filters the channel at the centre, and cuts it into passes. With a trigger, each starts just before a rise. */
export class ZeroSpan implements Stage<TimeTrace> {
  readonly parallel = false;
  #parts: Float32Array[] = [];
  #held = 0;
  /** The time and rate of the first sample held. */
  #clock = { timeMs: 0, rateHz: 1 };
  /** The flags of the blocks that are still held in part. */
  #flagged: { fromMs: number; toMs: number; flags: readonly Flag[] }[] = [];
  /** No pass starts before this: more than one in 40 ms could not be seen. */
  #readyMs = -Infinity;
  #started = false;
  readonly #threshold: number | null;

  constructor(
    private readonly settings: Settings,
    corrector: Corrector,
  ) {
    this.#threshold =
      settings.zeroSpanTrigger === null ? null : fromDb(settings.zeroSpanTrigger - levelOffsetDb(settings, corrector));
  }

  push(item: Item): Task<TimeTrace>[] {
    const { centerHz: frequencyHz, zeroSpanBandwidthHz: bandwidthHz } = this.settings;
    if (item.kind !== 'samples' || !contains(item.block.info.usable, frequencyHz)) return this.finish();
    const bytes = borrow(item.block.bytes.length);
    copyBytes(bytes.buffer, 0, item.block.bytes);
    const block = { ...item.block, bytes, continues: item.block.continues && this.#started };
    const [timeMs, durationS] = [psToMs(block.timePs), blockDurationS(block)];
    this.#started = true;
    return [
      async (thread) => {
        const baseband = await thread.run('baseband', { block, durationS, frequencyHz, bandwidthHz });
        release(bytes);
        const ended = block.continues ? [] : this.#cutPasses(true);
        this.#append(baseband, timeMs, block.flags);
        return [...ended, ...this.#cutPasses(false)];
      },
    ];
  }

  finish(): Task<TimeTrace>[] {
    this.#started = false;
    return [(thread) => thread.run('catchUp', undefined).then(() => this.#cutPasses(true))];
  }

  #append({ iq, rateHz, delayS }: Baseband, timeMs: number, flags: readonly Flag[]): void {
    const fromMs = timeMs + 1000 * delayS;
    if (this.#held === 0) this.#clock = { timeMs: fromMs, rateHz };
    this.#flagged = this.#flagged.filter(({ toMs }) => toMs > this.#clock.timeMs);
    if (flags.length > 0) this.#flagged.push({ fromMs: timeMs, toMs: fromMs + (500 * iq.length) / rateHz, flags });
    this.#parts.push(iq);
    this.#held += iq.length / 2;
  }

  /** @param ended whether no more will follow, so that a short pass is better than none */
  #cutPasses(ended: boolean): TimeTrace[] {
    const { timeMs, rateHz } = this.#clock;
    const length = Math.max(
      MIN_SAMPLES,
      Math.min(MAX_ZERO_SPAN_SAMPLES, Math.round(this.settings.zeroSpanTimeS * rateHz)),
    );
    if (this.#held < (ended ? 1 : length)) return [];
    const iq = new Float32Array(2 * this.#held);
    this.#parts.reduce((at, part) => (iq.set(part, at), at + part.length), 0);
    const lead = this.#threshold === null ? 0 : Math.ceil(PRE_TRIGGER_SHARE * length);
    const passes: TimeTrace[] = [];
    let first: number;
    for (;;) {
      first = this.#nextRise(iq, Math.max(0, Math.round(((this.#readyMs - timeMs) / 1000) * rateHz)) + lead) - lead;
      const samples = Math.min(length, this.#held - first);
      const isOnlyChance = ended && samples >= MIN_SAMPLES + lead && this.#readyMs <= timeMs - 1000 / rateHz;
      if (samples < length && !isOnlyChance) break;
      const pass = {
        iq: iq.subarray(2 * first, 2 * (first + samples)),
        rateHz,
        timeMs: timeMs + (1000 * first) / rateHz,
        durationS: samples / rateHz,
      };
      const during = this.#flagged.filter(
        ({ fromMs, toMs }) => toMs > pass.timeMs && fromMs < pass.timeMs + 1000 * pass.durationS,
      );
      passes.push({ ...pass, kind: 'time', startS: -lead / rateHz, flags: flagsOf(during) });
      this.#readyMs = pass.timeMs + 1000 * Math.max(pass.durationS, FRAME_S);
    }
    const spent = ended ? this.#held : Math.max(0, Math.min(first, this.#held));
    this.#parts = [iq.subarray(2 * spent)];
    this.#held -= spent;
    this.#clock = { timeMs: timeMs + (1000 * spent) / rateHz, rateHz };
    if (ended) this.#readyMs = -Infinity;

    return passes;
  }

  /** The first sample from `from` on where the power rises through the trigger level, or else the end. */
  #nextRise(iq: Float32Array, from: number): number {
    const threshold = this.#threshold;
    if (threshold === null) return from;
    const above = (n: number): boolean => iq[2 * n] ** 2 + iq[2 * n + 1] ** 2 >= threshold;
    for (let n = from; n < this.#held; n++) if (above(n) && !above(n - 1)) return n;
    return this.#held;
  }
}

function columnsOf(
  count: number,
  most: number,
  valueAt: (n: number) => number,
): { highs: Float32Array; lows: Float32Array } {
  const columns = Math.min(count, most);
  const [highs, lows] = [new Float32Array(columns).fill(-Infinity), new Float32Array(columns).fill(Infinity)];
  for (let n = 0; n < count; n++) {
    const [column, value] = [Math.floor((n * columns) / count), valueAt(n)];
    if (value > highs[column]) highs[column] = value;
    if (value < lows[column]) lows[column] = value;
  }
  return { highs, lows };
}

export function pictureOfPass(
  { iq, rateHz, startS, durationS }: TimeTrace,
  widthPx: number,
  settings: Settings,
  corrector: Corrector,
): ZeroSpanPicture {
  const offsetDb = levelOffsetDb(settings, corrector);
  const power = new Float32Array(iq.length / 2).map((_, n) => iq[2 * n] ** 2 + iq[2 * n + 1] ** 2);
  const timing = timeBursts(power, rateHz);
  const levels = (powers: Float32Array): Float32Array => powers.map((value) => toDb(value) + offsetDb);
  const scale = corrector.unit.startsWith('dBFS') ? 1000 : MILLIVOLTS_PER_ROOT_MW;
  const series =
    settings.zeroSpanView === 'iq'
      ? [0, 1].map((part) => columnsOf(power.length, widthPx, (n) => scale * iq[2 * n + part]))
      : [columnsOf(power.length, widthPx, (n) => power[n])].map(({ highs, lows }) => ({
          highs: levels(highs),
          lows: levels(lows),
        }));
  return {
    ...timing,
    peakLevel: timing.peakLevel + offsetDb,
    meanLevel: timing.meanLevel + offsetDb,
    startS,
    durationS,
    series,
  };
}
