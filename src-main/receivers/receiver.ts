// The interface of every kind of receiver, each in its own folder. Everything else drives a receiver through a `Lease`.
import type { ControlPanel, ControlValue, ReceiverCapabilities } from '../../src-shared/contract/receiver';
import { MODES, type Settings } from '../../src-shared/contract/settings';
import type { Applied, Capabilities } from '../../src-shared/contract/state';
import type { TablePoints } from '../../src-shared/measure/corrections';
import type { FixReport, Position } from '../../src-shared/position';
import type { InstrumentInfo, Item } from '../recording/recording';
import type { CaptureRequest } from './request';

export interface ReceiverOptions {
  signal?: AbortSignal;
  /** Take the receiver over, even if another program is using it. */
  takeLock?: boolean;
  /** Gets a line for everything that is sent and received. */
  onTraffic?: (line: string) => void;
}

export interface ItemOptions {
  signal: AbortSignal;
  /** Called with the share of a sweep that has come, 0 to 1. */
  onProgress(share: number): void;
  /** To be awaited between two sweeps or blocks. It resolves when the next is due. */
  rest(): Promise<void>;
  /**
   * Whether a stream may have a gap now, for an SDR to check a new signal at other tunings.
   * @param hasLasted false for one that has only just come, whose check is long if it was a burst
   */
  mayLookAside(hasLasted: boolean): boolean;
}

/** How a receiver will follow a request. */
export interface Plan {
  /** Only a view has a use for this. */
  applied: Applied;
  /** Two plans with the same key tell the receiver the same, so a change from one to the other needs no restart. */
  key: string;
  /** Whether its items follow each other with no gap, and cannot be held up. */
  streams: boolean;
  /** How long a healthy receiver may take to send anything, once a capture is due. */
  longestSilenceMs: number;
  /**
   * Runs until the loop is left or `signal` aborts, and fails when the receiver is closed. Ending asks for a new plan.
   * An item's samples are only lent, until the next is asked for.
   */
  items(options: ItemOptions): AsyncIterable<Item>;
}

/** The widest span of one capture, and the span that Real-time starts with. */
export type RealTimeSpans = Record<'mostHz' | 'usualHz', number>;

export interface CheckResult {
  name: string;
  outcome: 'pass' | 'fail' | 'skip';
  detail: string;
}

/** One connection to a receiver. Its items and fixes are timed on one clock, which never runs backwards. */
export interface Receiver {
  /** Where it can be reached again. */
  readonly address: string;
  readonly info: InstrumentInfo;
  readonly can: Capabilities;
  /** Reasons to doubt all of its readings. */
  readonly warnings: readonly string[];
  readonly temperatureC?: number | null;
  /** The present moment, on its own clock. */
  readonly nowMs: number;
  /** For a receiver whose levels are dBFS until it is calibrated, which it must be at each gain. */
  readonly relativeLevels?: {
    /** The name under which the calibration for a gain is stored. Null is the usual gain. */
    keyOf(gainDb: number | null): string;
  };

  /**
   * Adds this to every level from the next capture on. Null is no calibration, and 0 accepts the maker's level.
   * A receiver with relative levels follows the table in its place, if there is one.
   */
  calibrate(offsetDb: number | null, table?: TablePoints): void;
  realTimeSpans(settings: Settings): RealTimeSpans;
  /** Where to start, from settings that were made for another receiver or lie outside its range. */
  firstSettings?(stored: Settings): Settings;
  /** Changes settings that lie in its range but that it cannot do, and notes why. */
  fit(settings: Settings, notes: Applied['notes']): void;
  /** Throws a `SettingError` if the request cannot be followed. Nothing is sent yet. */
  plan(request: CaptureRequest): Plan;
  close(): Promise<void>;

  /** Whether this address, with whatever options, may lead to this very receiver. */
  isAt?(address: string): boolean;
  /** After a link fault: carries on the clock and the controls of the same receiver's last connection. */
  resume?(previous: this): Promise<void> | void;
  /** Calls `listener` with the latest position, if there is one, and with each new one. Null stops that. */
  watchFixes?(listener: ((report: FixReport) => void) | null): void;
  /** Asks for the position now. `why` explains one that is missing. */
  readPosition?(): Promise<{ enabled: boolean; fix: Position | null; why: string }>;
  /** For a receiver that several programs can reach at once. */
  lock?: {
    isHeld(): Promise<boolean>;
    take(): Promise<void>;
    /** Whether the receiver may still count this connection as the holder, even if the link has failed. */
    mayBeOurs(): boolean;
  };
  controls?: {
    /** Sets these, and returns all of them as they now are. */
    set(change: Record<string, ControlValue>): Promise<ControlPanel>;
    /** Whether samples come after this change. Undefined if it has no bearing on that. */
    sendsSamples(change: Record<string, ControlValue>): boolean | undefined;
    /** Whether this change leads to another input, which has a calibration of its own. */
    changesInput?(change: Record<string, ControlValue>): boolean;
  };
  /** Sends a line as a user typed it. A query gives its reply, and a command null. */
  exchange?(line: string): Promise<string | Uint8Array | null>;
  /** Tests Fieldsweep's assumptions about this kind of receiver. */
  check?(): AsyncIterable<CheckResult>;
}

/** @param controls those that the receiver has */
export const liveCapabilities = ({
  range,
  unit,
  ...controls
}: Pick<Capabilities, 'range' | 'unit'> & Partial<ReceiverCapabilities>): Capabilities => ({
  range,
  unit,
  modes: [...MODES],
  live: true,
  setRbw: true,
  listen: true,
  channels: 1,
  receiver: {
    attenuationsDb: [],
    tuning: null,
    hasLevelTrigger: false,
    hasConsole: false,
    hasGnss: false,
    ...controls,
  },
});
