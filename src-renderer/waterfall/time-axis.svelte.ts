import { LIVE_WATERFALL_S } from '../../src-shared/contract/waterfall';
import type { Stretch, TimelineEvent } from '../../src-shared/timeline';
import { clamp } from '../../src-shared/units';
import { engine, ofWorkspace } from '../link';
import { formatAxisTime, zeroOf } from './time-ticks';

/** Times since 1970 are exact to a quarter of a microsecond, which sets how far the axis can zoom. */
const LEAST_LENGTH_MS = 0.02;

/** Which stretch of time the waterfall shows. */
class TimeAxis {
  /** 0 while there is no waterfall on screen. */
  rows = $state(0);
  /** Null follows a live run, or shows a file up to its end. */
  topMs = $state<number | null>(null);
  /** Null is the live setting, or the whole of a file. */
  lengthMs = $state<number | null>(null);
  /** The source's whole time and its newest moment, from the engine's last picture. */
  whole = $state.raw<Stretch | null>(null);
  newestMs = $state(0);
  #picked = $state.raw<{ note: TimelineEvent; selection: string } | null>(null);

  /** The note that the selection was taken from. It lapses when something else is selected. */
  get note(): TimelineEvent | null {
    const picked = this.#picked;
    return picked && picked.selection === JSON.stringify(engine.timeline?.selection) ? picked.note : null;
  }

  set note(note: TimelineEvent | null) {
    this.#picked = note && { note, selection: JSON.stringify(engine.timeline?.selection) };
  }

  get isLive(): boolean {
    return engine.source?.can.live ?? false;
  }

  get zeroMs(): number | null {
    return engine.timeline && zeroOf(engine.timeline, this.isLive);
  }

  get stretch(): Stretch {
    const { fromMs, toMs } = this.whole ?? { fromMs: 0, toMs: 1000 };
    const lengthMs = this.lengthMs ?? (this.isLive ? 1000 * engine.settings.waterfallTimeS : toMs - fromMs);
    const topMs = this.topMs ?? (this.isLive ? this.newestMs : toMs);
    return { fromMs: topMs - lengthMs, toMs: topMs };
  }

  /** A moment as the time axis would give it, with the digits that `stepMs` needs. */
  nameOf(timeMs: number, stepMs: number): string {
    return formatAxisTime(timeMs, this.zeroMs, stepMs);
  }

  /** Shows a stretch, moved as need be to lie within the data. */
  show(fromMs: number, wantedMs: number): void {
    const { whole, isLive } = this;
    if (!whole) return;
    const mostMs = isLive ? 1000 * LIVE_WATERFALL_S.most : whole.toMs - whole.fromMs;
    if (!isLive && wantedMs >= mostMs) return this.reset();
    const lengthMs = clamp(wantedMs, LEAST_LENGTH_MS, mostMs);
    this.lengthMs = lengthMs;
    this.topMs = Math.min(whole.toMs, Math.max(fromMs, whole.fromMs) + lengthMs);
  }

  /** A running view that follows the newest goes on doing so. @param share how far down the screen the fixed point is */
  zoom(factor: number, share = 0.5): void {
    const { fromMs, toMs } = this.stretch;
    const lengthMs = Math.max(LEAST_LENGTH_MS, (toMs - fromMs) * factor);
    if (this.isLive && engine.running && this.topMs === null) {
      this.lengthMs = clamp(lengthMs, 1000 * LIVE_WATERFALL_S.least, 1000 * LIVE_WATERFALL_S.most);
    } else this.show(toMs - share * (toMs - fromMs) - (1 - share) * lengthMs, lengthMs);
  }

  /** Positive goes back in time, by that share of the screen. */
  scroll(share: number): void {
    const { fromMs, toMs } = this.stretch;
    this.show(fromMs - share * (toMs - fromMs), toMs - fromMs);
  }

  /** Keeps a live picture from moving on under the pointer. */
  holdStill(): void {
    if (this.isLive && this.whole) this.topMs = this.stretch.toMs;
  }

  reset(): void {
    this.topMs = this.lengthMs = null;
  }
}

export const timeAxis = ofWorkspace(() => new TimeAxis());
