// A walk: the run is sliced all the time, and each tap spreads the slices along the way since the last tap.
import { Cancelled, messageOf, SettingError } from '../../../src-shared/errors';
import type { Spot } from '../../../src-shared/features/coverage/geometry';
import type { FrequencyRange } from '../../../src-shared/spectrum';
import { needLive } from '../../engine/live/live-source';
import type { Activity, Part } from '../../engine/parts';
import type { Session } from '../../engine/session';
import { isSameSetUp, Slicer, type Slice } from './take-spectra';

/** About a step. */
const SLICE_S = 0.5;
/** A longer way is neither straight nor evenly paced. */
const MAX_LEG_MS = 180_000;

export interface PlacedSlice extends Slice {
  at: Spot;
}

export class Walk implements Part {
  #turn: (Spot & { path: string }) | null = null;
  /** These times are by `performance.now()`. */
  #turnedMs = 0;
  #slices: (Slice & { atMs: number })[] = [];
  #walking = new AbortController();

  get turn(): (Spot & { path: string }) | null {
    return this.#turn;
  }

  activity(): Activity | null {
    return this.#turn && { label: 'Walking' };
  }

  isOn(path: string): boolean {
    return this.#turn?.path === path;
  }

  /** Resolves once the first slice has begun. */
  async start(session: Session, from: Spot & { path: string }, channel: FrequencyRange | null): Promise<void> {
    this.close();
    const { signal } = (this.#walking = new AbortController());
    const slicer = new Slicer(needLive(session), signal);
    await slicer.start(session, channel);
    [this.#turn, this.#turnedMs] = [from, performance.now()];
    this.#collect(slicer, signal).catch((error: unknown) => {
      if (signal.aborted) return;
      this.close();
      session.notify('error', `The walk has ended at its last turn. ${messageOf(error)}`);
    });
  }

  /** The slices since the last turn, at an even pace along the straight way from it. */
  turnAt(to: Spot): PlacedSlice[] {
    const [from, fromMs, nowMs] = [this.#turn, this.#turnedMs, performance.now()];
    if (!from) return [];
    [this.#turn, this.#turnedMs] = [{ ...from, ...to }, nowMs];
    return this.#slices.splice(0).map(({ atMs, ...slice }) => {
      const share = (atMs - fromMs) / (nowMs - fromMs);
      // A slice that began before the turn was taken at the turn, near enough.
      const along = Math.max(0, share);
      return { ...slice, at: { x: from.x + along * (to.x - from.x), y: from.y + along * (to.y - from.y) } };
    });
  }

  close(): void {
    this.#walking.abort(new Cancelled());
    [this.#turn, this.#slices] = [null, []];
  }

  async #collect(slicer: Slicer, signal: AbortSignal): Promise<void> {
    for (let startMs = performance.now(); ; startMs = performance.now()) {
      const slice = await slicer.next(SLICE_S);
      signal.throwIfAborted();
      if (startMs - this.#turnedMs > MAX_LEG_MS) throw new SettingError('No turn was tapped for three minutes.');
      if (!slice) continue;
      if (!isSameSetUp(slice, this.#slices[0] ?? slice)) {
        throw new SettingError('The connection, the calibration or a correction changed.');
      }
      this.#slices.push({ ...slice, atMs: (startMs + performance.now()) / 2 });
    }
  }
}
