// A sensor's receiver. It connects when it is needed, and again after any fault.
import { SettingError } from '../../../src-shared/errors';
import { spoilsLevels } from '../../../src-shared/flags';
import type { Place } from '../../../src-shared/local-plane';
import type { MonitorBand, MonitorPlan } from '../../../src-shared/monitor/plan';
import type { Spectrum } from '../../../src-shared/spectrum';
import { clamp, msToPs } from '../../../src-shared/units';
import { applyCalibration, calibrationKey } from '../../receivers/calibration';
import { ConnectionError, LockError, TimeoutError } from '../../receivers/errors';
import type { CaptureRequest, Receiver, ReceiverOptions } from '../../receivers/receiver';
import { clipBlock, itemBytes, itemEndMs, itemStartMs, keepItem, type Item } from '../../recording/recording';

/** A receiver has time-outs of its own. This one is for whatever they miss. */
const MAX_SILENCE_MS = 60_000;
/** A sensor stands still, so its last position holds for long. */
const FIX_LIFETIME_MS = 600_000;
const MAX_IQ_BYTES = 64e6;
/** IQ is taken this far beside the signal, clear of a dongle's own spike. */
const IQ_OFFSET_HZ = 250e3;
const LOCK_HELD =
  'Another program, or a connection that a fault left open, holds the analyzer. The sensor waits for it, unless the plan has takeLock.';

export interface LinkOptions {
  openReceiver(address: string, options: ReceiverOptions): Promise<Receiver>;
  /** The stored calibration of this name, or null if there is none. */
  calibrationOf(key: string): Promise<number | null>;
  now(): number;
}

/** Never left to the receiver: after a reboot it might choose otherwise, and the mask would no longer fit. */
function frontEndOf(
  { ppm }: MonitorPlan,
  { attenuationDb, gainDb }: MonitorBand,
  { can, info }: Receiver,
): Partial<CaptureRequest> {
  const { attenuationsDb = [], gainsDb = [], hasPpm } = can.receiver ?? {};
  if (attenuationDb !== undefined && attenuationsDb.length === 0) {
    throw new SettingError(`The ${info.model} has no attenuator. Leave out attenuationDb.`);
  }
  if (gainDb !== undefined && gainsDb.length === 0) {
    throw new SettingError(`The ${info.model} has no gain to set. Leave out gainDb.`);
  }
  if (ppm !== undefined && !hasPpm) {
    throw new SettingError(`The ${info.model} has no correction for its crystal. Leave out ppm.`);
  }
  // The crystal's error is the exception: only the plan, or the dongle's server, can know it.
  return { attenuationDb: attenuationDb ?? attenuationsDb.at(0), gainDb, ...(hasPpm && { ppm: ppm ?? null }) };
}

/** A working receiver has noise, which is never zero and never the same twice. */
const isFrozen = (power: Float32Array, last: Float32Array | undefined): boolean =>
  power.some((own) => own >= 0) &&
  (!power.some((own) => own > 0) || power.every((own, bin) => Object.is(own, last?.[bin])));

export class ReceiverLink {
  /** Null while there is no connection. */
  receiver: Receiver | null = null;
  isConnected = false;
  #fix: { place: Place; timeMs: number } | null = null;
  readonly #offsetsDb = new Map<string, number | null>();
  readonly #lastPowers = new Map<MonitorBand, Float32Array>();

  constructor(
    private readonly plan: MonitorPlan,
    private readonly options: LinkOptions,
    private readonly stopping: AbortSignal,
  ) {}

  /** A position in the plan comes before the receiver's own. */
  get position(): Place | null {
    const fix = this.#fix;
    return this.plan.position ?? (fix && this.options.now() - fix.timeMs < FIX_LIFETIME_MS ? fix.place : null);
  }

  /** One sweep, timed by this computer's clock as everything in the folder is. */
  async sweep(band: MonitorBand): Promise<Spectrum> {
    const { startHz, stopHz, rbwHz } = band;
    await this.#connect();
    const timeMs = this.options.now();
    const [item] = await this.#capture(band, { kind: 'sweep', startHz, stopHz, rbwHz }, () => true);
    if (item?.kind !== 'spectrum') throw new ConnectionError('The receiver ended a sweep without sending it.');
    const { power, flags } = item.spectrum;
    const last = this.#lastPowers.get(band);
    this.#lastPowers.set(band, power);
    if (!spoilsLevels(flags) && isFrozen(power, last)) {
      this.isConnected = false;
      throw new ConnectionError('The receiver sends data that does not change, so it measures nothing. Restart it.');
    }
    return { ...item.spectrum, timeMs };
  }

  /** Gap-free samples around a frequency, for `durationS` or up to 64 MB. */
  async samples(band: MonitorBand, frequencyHz: number, durationS: number): Promise<Item[]> {
    const { lowHz, highHz } = (await this.#connect()).can.range;
    const centerHz = clamp(1e3 * Math.round((frequencyHz + IQ_OFFSET_HZ) / 1e3), lowHz, highHz);
    const askedMs = this.options.now();
    let bytes = 0;
    const items = await this.#capture(band, { kind: 'stream', centerHz }, (item, first) => {
      return (bytes += itemBytes(item)) >= MAX_IQ_BYTES || itemEndMs(item) >= itemStartMs(first) + 1000 * durationS;
    });
    return items.flatMap((item) => {
      const firstMs = itemStartMs(items[0]);
      const block = item.kind === 'samples' && clipBlock(item.block, -Infinity, firstMs + 1000 * durationS);
      return block ? { ...item, block: { ...block, timePs: block.timePs + msToPs(askedMs) - msToPs(firstMs) } } : [];
    });
  }

  async close(): Promise<void> {
    const { receiver } = this;
    this.receiver = null;
    this.isConnected = false;
    await receiver?.close().catch(() => undefined);
  }

  async #connect(): Promise<Receiver> {
    const { plan, stopping: signal } = this;
    // `reconnect` would take the analyzer back, even from a program that came during the outage.
    if (!this.isConnected) await this.close();
    if (!this.receiver) {
      this.receiver = await this.options.openReceiver(plan.receiver, { signal, takeLock: plan.takeLock });
      this.receiver.watchFixes?.(({ fix }) => {
        if (!fix) return;
        const [latitude, longitude] = [fix.latitude, fix.longitude].map((degrees) => Number(degrees.toFixed(6)));
        this.#fix = { place: { latitude, longitude }, timeMs: this.options.now() };
      });
    }
    this.isConnected = true;
    return this.receiver;
  }

  /** Levels must not shift under a running sensor, so each calibration is read once. */
  async #calibrate(receiver: Receiver, band: MonitorBand): Promise<void> {
    const key = calibrationKey(receiver, band.gainDb ?? null);
    if (!this.#offsetsDb.has(key)) this.#offsetsDb.set(key, await this.options.calibrationOf(key));
    applyCalibration(receiver, this.#offsetsDb.get(key) ?? null);
  }

  async #capture(
    band: MonitorBand,
    request: CaptureRequest,
    isLast: (item: Item, first: Item) => boolean,
  ): Promise<Item[]> {
    const receiver = await this.#connect();
    const controller = new AbortController();
    const stop = (): void => controller.abort(this.stopping.reason);
    const watchdog = setTimeout(() => controller.abort(new TimeoutError('The receiver fell silent.')), MAX_SILENCE_MS);
    this.stopping.addEventListener('abort', stop);
    const items: Item[] = [];
    try {
      this.stopping.throwIfAborted();
      await this.#calibrate(receiver, band);
      const capture = await receiver.request({ ...request, ...frontEndOf(this.plan, band, receiver) });
      for await (const item of capture.items({
        signal: controller.signal,
        onProgress: () => void watchdog.refresh(),
      })) {
        items.push(keepItem(item));
        if (isLast(item, items[0])) break;
      }
      return items;
    } catch (error) {
      this.isConnected = error instanceof SettingError;
      throw error instanceof LockError && !this.plan.takeLock ? new ConnectionError(LOCK_HELD) : error;
    } finally {
      clearTimeout(watchdog);
      this.stopping.removeEventListener('abort', stop);
    }
  }
}
