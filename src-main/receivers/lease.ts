import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { FieldsweepError, SettingError } from '../../src-shared/errors';
import type { FixReport } from '../../src-shared/position';
import type { FrequencyRange, LevelUnit, Spectrum } from '../../src-shared/spectrum';
import type { PsdOptions } from '../dsp/block-psd';
import { ProtocolError } from '../protocol/errors';
import { instrumentName, type InstrumentInfo, type Item } from '../recording/recording';
import type { WorkOptions } from '../recording/work';
import { calibrationKey, meanOffsetDb, tableOf, type Calibration } from './calibration';
import { ConnectionError, StateError, TimeoutError } from './errors';
import { openReceiver } from './open';
import { ditheredIntervals } from './pace';
import type { ItemOptions, Plan, Receiver, ReceiverOptions } from './receiver';
import { checkControls, checkValues, type CaptureRequest, type FrontEndSettings } from './request';
import { Watchdog, type Patience } from './watchdog';
import { closingOnFailure } from '../../src-shared/attempts';

/** A receiver has time-outs of its own. This one is for whatever they miss, and must outlast them. */
const MAX_SILENCE_MS = 90_000;
const LOCK_POLL_MS = 1000;

/** @internal */
export interface LeaseOptions extends ReceiverOptions {
  /** The stored calibration of this name, or null if there is none. Levels must not shift, so each is asked for once. */
  calibrationOf?(key: string): Promise<Calibration | null>;
  /** For a sensor: after a fault, connect as the first time, to whichever receiver has the address. */
  isUnattended?: boolean;
  openReceiver?: typeof openReceiver;
}

export interface LeaseSweepOptions extends Pick<PsdOptions, 'rbwHz' | 'window' | 'engine'>, WorkOptions {
  startHz: number;
  stopHz: number;
  /** @internal In place of the lease's own. */
  frontEnd?: FrontEndSettings;
}

/** @internal */
interface CaptureOptions extends WorkOptions {
  /** Called before the first item, and whenever the receiver has changed its plan. */
  onPlan?(plan: Plan): void;
  /** May give up on a silent receiver sooner than usual. */
  isPatient?: Patience;
  /** Default: never. */
  mayLookAside?: ItemOptions['mayLookAside'];
}

/** @internal Whether only a new connection can mend this. */
export const isLinkFault = (error: unknown): boolean =>
  error instanceof ConnectionError || error instanceof TimeoutError || error instanceof ProtocolError;

/** The use of one receiver, of any kind. It runs one capture at a time, and after a link fault the next connects again. */
export class Lease {
  /** @internal False from a link fault until the next connection. */
  connected = true;
  /** @internal For every request that does not say otherwise. */
  frontEnd: FrontEndSettings = {};
  readonly #calibrations = new Map<string, Calibration | null>();
  #calibration: Calibration | null = null;
  #onFix: ((report: FixReport) => void) | null = null;
  #lockPoll: NodeJS.Timeout | undefined;
  #isCapturing = false;
  #isClosed = false;

  private constructor(
    /** @internal The present connection, or the one that failed. Do not keep it. */
    public receiver: Receiver,
    private readonly address: string,
    private readonly options: LeaseOptions,
  ) {}

  /** @internal */
  static async open(address: string, options: LeaseOptions = {}): Promise<Lease> {
    return new Lease(await (options.openReceiver ?? openReceiver)(address, options), address, options);
  }

  get info(): InstrumentInfo {
    return this.receiver.info;
  }

  /** The frequencies that the receiver covers, and the unit of its levels. */
  get can(): { range: FrequencyRange; unit: LevelUnit } {
    return this.receiver.can;
  }

  /** Reasons to doubt the readings. */
  get warnings(): readonly string[] {
    return this.receiver.warnings;
  }

  /** @internal Checks and adopts a front end, with the calibration that is stored for its gain. */
  async setFrontEnd(frontEnd: FrontEndSettings, nameOf?: (key: keyof FrontEndSettings) => string): Promise<void> {
    const { calibrationOf, isUnattended } = this.options;
    checkControls(frontEnd, this.receiver, nameOf);
    // A sensor goes on at the nearest gain, with a warning.
    if (!isUnattended) checkValues(frontEnd, this.receiver);
    this.frontEnd = frontEnd;
    const key = calibrationKey(this.receiver, frontEnd.gainDb ?? null);
    if (calibrationOf && !this.#calibrations.has(key)) this.#calibrations.set(key, await calibrationOf(key));
    this.calibrate(this.#calibrations.get(key) ?? null);
  }

  /** @internal The calibration counts from the next capture on, and may change the unit. */
  calibrate(calibration: Calibration | null): void {
    this.#calibration = calibration;
    this.receiver.calibrate(meanOffsetDb(calibration), tableOf(calibration));
  }

  /** @internal As the receiver's own, but it outlives a connection. */
  watchFixes(listener: ((report: FixReport) => void) | null): void {
    this.#onFix = listener;
    this.receiver.watchFixes?.(listener);
  }

  /** @internal Mends a failed link, with one try. */
  async connect(signal?: AbortSignal): Promise<void> {
    if (this.#isClosed) throw new StateError('The receiver was closed. Lease it again.');
    if (this.connected) return;
    const { receiver: previous, options } = this;
    const takeLock = options.isUnattended && options.takeLock;
    this.#watchLock(false);
    await previous.close();
    const next = await (options.openReceiver ?? openReceiver)(this.address, { ...options, signal, takeLock });
    await closingOnFailure(next, async () => {
      if (!options.isUnattended) await resume(next, previous);
      if (this.#isClosed) throw new StateError('The receiver was closed meanwhile.');
    });
    this.receiver = next;
    this.connected = true;
    this.calibrate(this.#calibration);
    this.watchFixes(this.#onFix);
    this.#watchLock(true);
  }

  /** @internal Runs until the loop is left or `signal` aborts. An item's samples are only lent, until the next is asked for. */
  async *items(request: CaptureRequest, options: CaptureOptions = {}): AsyncGenerator<Item, void> {
    const { signal = new AbortController().signal, onProgress, onPlan } = options;
    const { isPatient = () => true, mayLookAside = () => false } = options;
    if (this.#isCapturing) throw new StateError('A capture is under way. Let it end, or stop it, first.');
    this.#isCapturing = true;
    let watchdog: Watchdog | undefined;
    try {
      signal.throwIfAborted();
      await this.connect(signal);
      const { receiver } = this;
      let plan: Plan;
      // A capture on a dead link takes long to wind up. Closing the link ends it at once.
      const watch = (watchdog = new Watchdog(
        (silentMs, longestMs) => silentMs < MAX_SILENCE_MS + plan.longestSilenceMs && isPatient(silentMs, longestMs),
        () => void receiver.close(),
      ));
      const onShare = (share: number): void => {
        watch.reset(true);
        onProgress?.(share);
      };
      const rest = this.#rester(request.kind === 'view' ? request.intervalS : 0, watch, signal);
      this.#watchLock(false);
      for (;;) {
        signal.throwIfAborted();
        plan = receiver.plan({ ...this.frontEnd, ...request });
        onPlan?.(plan);
        for await (const item of plan.items({ signal, onProgress: onShare, rest, mayLookAside })) {
          try {
            watch.reset(false);
            yield item;
          } finally {
            watch.reset(true);
          }
        }
        await nextTurn();
      }
    } catch (error) {
      if (isLinkFault(error) && !signal.aborted) this.connected = false;
      if (!watchdog?.hasFired) throw error;
      throw new TimeoutError('The receiver stopped sending data before the end. Check the cable.', 'no-data');
    } finally {
      watchdog?.stop();
      if (watchdog?.hasFired) this.connected = false;
      this.#isCapturing = false;
      this.#watchLock(true);
    }
  }

  /** Sweeps until the loop is left or `signal` aborts. */
  async *sweeps(options: LeaseSweepOptions): AsyncGenerator<Spectrum, void> {
    const { startHz, stopHz, rbwHz, window, engine, frontEnd, signal, onProgress, ...others } = options;
    const [unknown] = Object.keys(others);
    if (unknown) {
      throw new SettingError(
        `"${unknown}" is not an option of a sweep. A gain or an attenuation goes to leaseReceiver.`,
      );
    }
    const work = { signal, onProgress };
    for await (const item of this.items({ ...frontEnd, kind: 'sweep', startHz, stopHz, rbwHz, window, engine }, work)) {
      if (item.kind === 'spectrum') yield item.spectrum;
    }
  }

  /** Lets the receiver go. A capture that is under way fails. */
  close(): Promise<void> {
    this.#isClosed = true;
    this.#watchLock(false);
    return this.receiver.close();
  }

  /** Gives the function that waits until the next sweep or block is due. */
  #rester(intervalS: number, watchdog: Watchdog, signal: AbortSignal): () => Promise<void> {
    const intervalMs = ditheredIntervals(1000 * intervalS);
    let dueMs = performance.now();
    return async () => {
      dueMs = Math.max(dueMs + intervalMs(), performance.now());
      if (dueMs - performance.now() < 1) return;
      this.#watchLock(true);
      watchdog.reset(false);
      await sleep(dueMs - performance.now(), undefined, { signal }).finally(() => watchdog.reset(true));
      this.#watchLock(false);
    };
  }

  /** Between captures, nothing else would show that another program has taken the lock. A link fault ends the watch. */
  #watchLock(isOn: boolean): void {
    clearTimeout(this.#lockPoll);
    this.#lockPoll = undefined;
    const { lock } = this.receiver;
    if (!isOn || !lock || this.#isClosed) return;
    const pollAgain = (): unknown => this.#lockPoll === poll && poll.refresh();
    const poll = setTimeout(() => void lock.isHeld().then(pollAgain, () => undefined), LOCK_POLL_MS);
    this.#lockPoll = poll.unref();
  }
}

async function resume(next: Receiver, previous: Receiver): Promise<void> {
  if (next.info.model !== previous.info.model || next.info.serial !== previous.info.serial) {
    throw new FieldsweepError(
      `Another receiver, ${instrumentName(next.info)}, now has this address. Connect to it anew.`,
    );
  }
  // Our own dead socket can hold the lock for minutes. Where it cannot be the holder, another program is.
  if (previous.lock?.mayBeOurs()) await next.lock?.take();
  await next.resume?.(previous);
}
