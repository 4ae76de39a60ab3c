// A sensor's sweeps and samples, timed by this computer's clock as everything in its folder is.
import { DEFAULT_SETTINGS } from '../../../src-shared/contract/settings';
import { SettingError } from '../../../src-shared/errors';
import { spoilsLevels } from '../../../src-shared/flags';
import type { Place } from '../../../src-shared/local-plane';
import { ppmOf, type MonitorBand, type MonitorPlan } from '../../../src-shared/features/monitor/plan';
import type { SampleBlock } from '../../../src-shared/samples';
import type { FrequencyRange, Spectrum } from '../../../src-shared/spectrum';
import { clamp, msToPs } from '../../../src-shared/units';
import { ConnectionError, LockError } from '../../receivers/errors';
import { Lease, type LeaseOptions } from '../../receivers/lease';
import type { CaptureRequest } from '../../receivers/request';
import { clipBlock, itemBytes, itemEndMs, itemStartMs, keepItem, type Item } from '../../recording/recording';
import { captureAround } from '../names/from-receiver';

/** A sensor stands still, so its last position holds for long. */
const FIX_LIFETIME_MS = 600_000;
const MAX_IQ_BYTES = 64e6;
/** IQ is taken this far beside the signal, clear of a dongle's own spike. */
const IQ_OFFSET_HZ = 250e3;
const LOCK_HELD =
  'Another program, or a connection that a fault left open, holds the analyzer. The sensor waits for it, unless the plan has takeLock.';

export interface LinkOptions extends Pick<LeaseOptions, 'openReceiver' | 'calibrationOf'> {
  now(): number;
}

/** A working receiver has noise, which is never zero and never the same twice. */
const isFrozen = (power: Float32Array, last: Float32Array | undefined): boolean =>
  power.some((own) => own >= 0) &&
  (!power.some((own) => own > 0) || power.every((own, bin) => Object.is(own, last?.[bin])));

export class ReceiverLink {
  /** Null until the receiver has first been reached. */
  lease: Lease | null = null;
  #fix: { place: Place; timeMs: number } | null = null;
  readonly #lastPowers = new Map<MonitorBand, Float32Array>();

  constructor(
    private readonly plan: MonitorPlan,
    private readonly address: string,
    private readonly options: LinkOptions,
    private readonly stopping: AbortSignal,
  ) {}

  /** A position in the plan comes before the receiver's own. */
  get position(): Place | null {
    const fix = this.#fix;
    return this.plan.position ?? (fix && this.options.now() - fix.timeMs < FIX_LIFETIME_MS ? fix.place : null);
  }

  async sweep(band: MonitorBand): Promise<Spectrum> {
    const { startHz, stopHz, rbwHz } = band;
    const lease = await this.#connect(band);
    const timeMs = this.options.now();
    const [item] = await this.#capture(lease, { kind: 'sweep', startHz, stopHz, rbwHz }, () => true);
    if (item?.kind !== 'spectrum') throw new ConnectionError('The receiver ended a sweep without sending it.');
    const { power, flags } = item.spectrum;
    const last = this.#lastPowers.get(band);
    this.#lastPowers.set(band, power);
    if (!spoilsLevels(flags) && isFrozen(power, last)) {
      lease.connected = false;
      throw new ConnectionError('The receiver sends data that does not change, so it measures nothing. Restart it.');
    }
    return { ...item.spectrum, timeMs };
  }

  /** Gap-free samples around a frequency, for `durationS` or up to 64 MB. */
  async samples(band: MonitorBand, frequencyHz: number, durationS: number): Promise<Item[]> {
    const lease = await this.#connect(band);
    const { lowHz, highHz } = lease.can.range;
    const centerHz = clamp(1e3 * Math.round((frequencyHz + IQ_OFFSET_HZ) / 1e3), lowHz, highHz);
    let cameMs = 0;
    let bytes = 0;
    const items = await this.#capture(lease, { kind: 'stream', centerHz }, (item, first) => {
      if (bytes === 0) cameMs = this.options.now();
      return (bytes += itemBytes(item)) >= MAX_IQ_BYTES || itemEndMs(item) >= itemStartMs(first) + 1000 * durationS;
    });
    return items.flatMap((item) => {
      const firstMs = itemStartMs(items[0]);
      const block = item.kind === 'samples' && clipBlock(item.block, -Infinity, firstMs + 1000 * durationS);
      return block ? { ...item, block: { ...block, timePs: block.timePs + msToPs(cameMs) - msToPs(firstMs) } } : [];
    });
  }

  /** The samples that naming a signal takes. */
  async samplesToName(band: MonitorBand, range: FrequencyRange): Promise<SampleBlock> {
    const lease = await this.#connect(band);
    const timePs = msToPs(this.options.now());
    return {
      ...(await this.#guarded(lease, () => captureAround(lease, DEFAULT_SETTINGS, range, this.stopping))),
      timePs,
    };
  }

  async #connect(band: MonitorBand): Promise<Lease> {
    const { plan, options, stopping: signal } = this;
    if (!this.lease) {
      this.lease = await Lease.open(this.address, { ...options, signal, takeLock: plan.takeLock, isUnattended: true });
      this.lease.watchFixes(({ fix }) => {
        if (!fix) return;
        const [latitude, longitude] = [fix.latitude, fix.longitude].map((degrees) => Number(degrees.toFixed(6)));
        this.#fix = { place: { latitude, longitude }, timeMs: options.now() };
      });
    }
    const { lease } = this;
    await lease.connect(signal);
    // The attenuation is never left to the receiver: after a reboot it might differ, and the mask would no longer fit.
    const attenuationDb = band.attenuationDb ?? lease.receiver.can.receiver?.attenuationsDb.at(0);
    await lease.setFrontEnd({ attenuationDb, gainDb: band.gainDb, ppm: ppmOf(plan, band) });
    return lease;
  }

  #capture(lease: Lease, request: CaptureRequest, isLast: (item: Item, first: Item) => boolean): Promise<Item[]> {
    return this.#guarded(lease, async () => {
      const items: Item[] = [];
      for await (const item of lease.items(request, { signal: this.stopping })) {
        items.push(keepItem(item));
        if (isLast(item, items[0])) break;
      }
      return items;
    });
  }

  async #guarded<Result>(lease: Lease, capture: () => Promise<Result>): Promise<Result> {
    try {
      return await capture();
    } catch (error) {
      // With nobody there to look, any fault but the plan's own gets a new connection.
      lease.connected &&= error instanceof SettingError;
      throw error instanceof LockError && !this.plan.takeLock ? new ConnectionError(LOCK_HELD) : error;
    }
  }
}
