// What the engine and the command line need of any live source of samples. Each kind of receiver is a folder beside this.
import type { ControlPanel, ControlValue } from '../../src-shared/contract/receiver';
import type { Settings } from '../../src-shared/contract/settings';
import type { Applied, Capabilities } from '../../src-shared/contract/state';
import type { FixReport, Position } from '../../src-shared/position';
import type { WindowName } from '../../src-shared/windows';
import type { FftEngine } from '../dsp/fft';
import type { InstrumentInfo, Item } from '../recording/recording';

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
  onProgress?: (share: number) => void;
}

/** One way of getting data from a receiver. */
export interface Capture {
  /** Runs until the loop is left or `signal` aborts. An item's samples are only lent, until the next is asked for. */
  items(options: ItemOptions): AsyncIterable<Item>;
}

/** How a receiver will follow the window's settings. */
export interface Plan extends Capture {
  applied: Applied;
  /** Two plans with the same key tell the receiver the same, so a change from one to the other needs no restart. */
  key: string;
  /** Whether its items follow each other with no gap, and cannot be held up. */
  streams: boolean;
  /** How long a healthy receiver may send nothing. */
  longestSilenceMs: number;
}

/** What the command line asks for. A receiver refuses a part that it cannot follow. */
export interface CaptureRequest {
  /** Spectra across a range, spectra of single blocks, or gap-free samples. */
  kind: 'sweep' | 'block' | 'stream';
  startHz?: number;
  stopHz?: number;
  centerHz?: number;
  rbwHz?: number;
  window?: WindowName;
  engine?: FftEngine;
  mode?: string;
  decimation?: number;
  shiftHz?: number;
  attenuationDb?: number;
  gainDb?: number;
  /** Null leaves the correction that the receiver has. Default: 0. */
  ppm?: number | null;
}

export interface CheckResult {
  name: string;
  outcome: 'pass' | 'fail' | 'skip';
  detail: string;
}

/** Its items and fixes are timed on one clock, which never runs backwards. It does one thing at a time. */
export interface Receiver {
  /** Where it can be reached again. */
  readonly address: string;
  readonly info: InstrumentInfo;
  readonly can: Capabilities;
  /** Reasons to doubt all of its readings. */
  readonly warnings: readonly string[];
  readonly temperatureC: number | null;
  /** The present moment, on its own clock. */
  readonly nowMs: number;
  /** Added to every level from the next capture on. */
  calibrationDb: number;
  /** For a receiver whose maker's levels are in doubt until it is calibrated. It counts from the next capture on. */
  acceptVendorLevel?(accepts: boolean): void;
  /** For a receiver whose levels are dBFS until it is calibrated, which it must be at each gain. */
  readonly relativeLevels?: {
    /** Makes its unit dBm, from the next capture on. */
    isCalibrated: boolean;
    /** The name under which the calibration for a gain is stored. Null is its usual gain. */
    keyOf(gainDb: number | null): string;
  };

  /** The most that it takes in one capture, and the span that it starts Real-time with. */
  realTimeSpans(settings: Settings): { mostHz: number; usualHz: number };
  /** Where to start, from settings that were made for another receiver or lie outside its range. */
  firstSettings?(stored: Settings): Settings;
  /** Changes settings that lie in its range but that it cannot do, and notes why. */
  fit(settings: Settings, notes: Applied['notes']): void;
  /** Throws a `SettingError` if it cannot follow the settings. It sends nothing yet. */
  plan(settings: Settings): Plan;
  request(request: CaptureRequest): Promise<Capture>;
  /** Connects again after the link failed, and sets the receiver up as it was. */
  reconnect(signal: AbortSignal): Promise<void>;
  close(): Promise<void>;

  /** Calls `listener` with the latest position, if there is one, and with each new one. Null stops that. */
  watchFixes?(listener: ((report: FixReport) => void) | null): void;
  /** Asks for the position now. `why` explains one that is missing. */
  readPosition?(): Promise<{ enabled: boolean; fix: Position | null; why: string }>;
  /** For a receiver that several programs can reach at once. */
  lock?: { isHeld(): Promise<boolean>; take(): Promise<void> };
  controls?: {
    /** Sets these, and returns all of them as they now are. */
    set(change: Record<string, ControlValue>): Promise<ControlPanel>;
    /** Whether samples come after this change. Undefined if it has no bearing on that. */
    sendsSamples(change: Record<string, ControlValue>): boolean | undefined;
  };
  /** Sends a line as a user typed it. A query gives its reply, and a command null. */
  exchange?(line: string): Promise<string | Uint8Array | null>;
  /** Tries what Fieldsweep assumes about this kind of receiver. */
  check?(): AsyncIterable<CheckResult>;
}
