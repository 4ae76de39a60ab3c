// One band's mask: learnt, kept on the disk and read back, or laid out from a limit file.
import { slopeKey } from '../../../src-shared/calibration-table';
import { rmSync } from 'node:fs';
import { messageOf, SettingError } from '../../../src-shared/errors';
import type { MonitorBand } from '../../../src-shared/features/monitor/plan';
import type { Spectrum } from '../../../src-shared/spectrum';
import { MINUTE_MS } from '../../../src-shared/units';
import type { FolderWriter } from './folder/folder-writer';
import { maskBytes, maskPath, readLearnt, writeLearnt, type Learnt } from './folder/mask-file';
import type { InstrumentInfo } from '../../recording/recording';
import { learn, learntLine, learntShare, nothingLearnt, recalibrated, type MaskLine } from './masks';

/** A restart while learning loses no more than this. */
const SAVE_INTERVAL_MS = MINUTE_MS;

export interface BandMask {
  /** Null until it is learnt. */
  readonly line: MaskLine | null;
  readonly learntShare: number;
  readonly warnings: string[];
  /** @param seenS the time for which this sweep stands */
  add?(sweep: Spectrum, seenS: number): void;
  /** Stores the mask, if it has changed. */
  save?(timeMs: number): void;
}

export class LearntMask implements BandMask {
  line: MaskLine | null = null;
  readonly warnings: string[] = [];
  readonly #path: string;
  readonly #learnt: Learnt;
  #savedMs: number;
  #isSaved = true;

  /** @param relearn whether to drop the stored mask */
  constructor(
    private readonly folder: FolderWriter,
    private readonly band: MonitorBand & { mask: { learnS: number; marginDb: number }; ppm?: number },
    { startHz, binHz, rbwHz, unit, power, timeMs }: Spectrum,
    { simulated = false, calibrationDb = 0, calibrationTable }: InstrumentInfo,
    relearn: boolean,
  ) {
    const { name, attenuationDb, gainDb, ppm, receiver } = band;
    const grid = [startHz, binHz, rbwHz, power.length];
    this.#path = maskPath(folder.root, [
      name,
      grid,
      unit,
      attenuationDb,
      gainDb,
      simulated,
      ...[ppm, receiver].filter(Boolean),
      ...slopeKey(calibrationTable),
    ]);
    if (relearn) folder.attempt(this.#path, () => rmSync(this.#path, { force: true }));
    const stored = relearn ? null : this.#stored(power.length);
    this.#learnt = recalibrated(stored ?? nothingLearnt(power.length, 0), calibrationDb);
    this.#savedMs = timeMs;
    this.#finishIfLearnt();
  }

  get learntShare(): number {
    return learntShare(this.#learnt, this.band.mask.learnS);
  }

  add(sweep: Spectrum, seenS: number): void {
    const wasLearning = this.line === null;
    if (wasLearning) {
      learn(this.#learnt, sweep, seenS);
      this.#isSaved = false;
      this.#finishIfLearnt();
    }
    if ((wasLearning && this.line) || Math.abs(sweep.timeMs - this.#savedMs) >= SAVE_INTERVAL_MS) {
      this.save(sweep.timeMs);
    }
  }

  save(timeMs: number): void {
    if (this.#isSaved) return;
    this.#savedMs = timeMs;
    this.#isSaved = this.folder.attempt(this.#path, () => {
      this.folder.space.makeRoom(maskBytes(this.#learnt.max.length), timeMs);
      writeLearnt(this.#path, this.#learnt);
    });
  }

  #finishIfLearnt(): void {
    if (this.learntShare >= 1) this.line = learntLine(this.#learnt, this.band.mask.marginDb);
  }

  /** A sensor that cannot read its mask learns a new one and says so, since stopping would watch nothing. */
  #stored(points: number): Learnt | null {
    try {
      const stored = readLearnt(this.#path);
      if (!stored || (stored.max.length === points && stored.mean.length === points)) return stored;
      throw new SettingError(`${this.#path} has the wrong number of points.`);
    } catch (error) {
      this.warnings.push(`The mask is learnt anew. ${messageOf(error)}`);
      return null;
    }
  }
}
