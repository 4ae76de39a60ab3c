import type { Flag } from '../../../src-shared/flags';
import type { Change } from '../../engine/settings/effects';
import type { Refusal } from '../../protocol/scpi-syntax';

/** SCPI's trigger system over a receiver or a file. It sees to it that no reading is of old data. */
export interface Sweeps {
  readonly isContinuous: boolean;
  /** Whether an INITiate is under way. */
  readonly isPending: boolean;
  /** How long the latest trace took. */
  readonly sweepTimeS: number;
  setContinuous(isOn: boolean): void;
  initiate(): void;
  abort(): void;
  /** Whether the traces so far cannot stand for the settings after this change. */
  isOutdatedBy(change: Change): boolean;
  /** Drops the traces so far, with their holds, averages and verdicts. */
  restart(): void;
  /** Stops reading the traces so far, and leaves the window's holds and verdicts as they are. */
  distrust(): void;
  whenIdle(): Promise<void>;
  /** Resolves once the display holds data of the present settings. Throws a `Refusal` if none can be expected. */
  whenReady(options?: { isSteady?: boolean }): Promise<void>;
  /** The same, once the verdicts are whole too. Gives the number of traces that they must cover, if that is fixed. */
  whenJudged(): Promise<number>;
  close(): void;
}

/** What the trigger system needs of its instrument. */
export interface SweepsOwner {
  /** How many traces an INITiate takes. */
  readonly sweepCount: number;
  /** How long each of them must last. Quicker sweeps are repeated into the holds. */
  readonly leastSweepS: number;
  /** Whether a trace comes only when a trigger fires. */
  readonly isTriggered: boolean;
  /** Whether a channel is measured, whose average must settle. */
  readonly measuresChannel: boolean;
  /** Notes any change that was made in the window. */
  followWindow(): void;
  noteFlags(flags: readonly Flag[]): void;
  report(refusal: Refusal): void;
}
