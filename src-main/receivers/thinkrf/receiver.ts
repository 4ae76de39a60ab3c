import type { Settings } from '../../../src-shared/contract/settings';
import { SIMULATOR_SERIAL } from './models';
import type { Applied, Capabilities } from '../../../src-shared/contract/state';
import { FieldsweepError } from '../../../src-shared/errors';
import type { FixReport } from '../../../src-shared/position';
import type { InstrumentInfo } from '../../recording/recording';
import type { Capture, CaptureRequest, CheckResult, Plan, Receiver, ReceiverOptions } from '../receiver';
import { longestSilenceMs, planAcquisition, type Planned } from './acquisition';
import { capabilitiesOf, fitToModel, realTimeSpansOf } from './capabilities';
import { CaptureLoops } from './capture-loops';
import { SteadyClock } from './clock';
import { applyControls, parseControlChange, readControls, restoreControls, type ControlChange } from './controls';
import { LockWatch } from './lock-watch';
import { receiverSettingsOf, sweepOf } from './request';
import { Rtsa } from './rtsa';
import { trafficListeners } from './traffic';

const HOST_CLOCK_WARNING = "The analyzer's clock is not set or has gone back, so times are this computer's.";

/** A ThinkRF analyzer, or a simulator of one. */
export class ThinkRfReceiver implements Receiver {
  readonly can: Capabilities;
  readonly #clock = new SteadyClock();
  readonly #lockWatch = new LockWatch(() => this.rtsa);
  readonly #loops = new CaptureLoops(() => this.rtsa, this.#clock, this.#lockWatch);
  #latestFix: FixReport | null = null;
  #onFix: ((report: FixReport) => void) | null = null;
  /** What the user set on the analyzer, to be set again after a reboot. */
  #controlsSet: ControlChange = {};

  private constructor(
    private rtsa: Rtsa,
    readonly address: string,
    private readonly simulator?: { close(): Promise<void> },
  ) {
    this.can = capabilitiesOf(rtsa.model);
    this.#listenForFixes();
  }

  /** @param simulator the one that serves this address, if it is to end with the receiver */
  static async open(
    this: void,
    address: string,
    { onTraffic, ...options }: ReceiverOptions,
    simulator?: { close(): Promise<void> },
  ): Promise<Receiver> {
    const rtsa = await Rtsa.connect(address, { ...options, ...(onTraffic && trafficListeners(onTraffic)) });
    return new ThinkRfReceiver(rtsa, address, simulator);
  }

  get info(): InstrumentInfo {
    const { model, serial, firmware } = this.rtsa.identity;
    return {
      model,
      serial,
      firmware,
      simulated: serial === SIMULATOR_SERIAL || Boolean(this.simulator),
      calibrationDb: this.calibrationDb,
      ...(this.rtsa.acceptsVendorLevel && { acceptsVendorLevel: true }),
    };
  }

  get warnings(): string[] {
    const own = [this.#clock.usesHostClock ? HOST_CLOCK_WARNING : null, this.#loops.linkWarning];
    return [...this.rtsa.warnings, ...own.filter((warning) => warning !== null)];
  }

  get temperatureC(): number | null {
    return this.#loops.temperatureC;
  }

  get nowMs(): number {
    return this.#clock.nowMs;
  }

  get calibrationDb(): number {
    return this.rtsa.calibrationDb;
  }

  set calibrationDb(offsetDb: number) {
    this.rtsa.calibrationDb = offsetDb;
  }

  acceptVendorLevel(accepts: boolean): void {
    this.rtsa.acceptsVendorLevel = accepts;
  }

  readonly lock: Receiver['lock'] = { isHeld: () => this.rtsa.hasLock(), take: () => this.rtsa.takeLock() };

  readonly controls: Receiver['controls'] = {
    set: async (values) => {
      const change = parseControlChange(values);
      await applyControls(this.rtsa, change);
      this.#controlsSet = { ...this.#controlsSet, ...change };
      return readControls(this.rtsa);
    },
    // With the signal sent to a connector, no samples come.
    sendsSamples: (values) => {
      const { outputMode } = parseControlChange(values);
      return outputMode && outputMode === 'DIGITIZER';
    },
  };

  realTimeSpans(settings: Settings): { mostHz: number; usualHz: number } {
    return realTimeSpansOf(settings, this.rtsa.model);
  }

  fit(settings: Settings, notes: Applied['notes']): void {
    fitToModel(settings, this.rtsa.model, notes);
  }

  plan(settings: Settings): Plan {
    const { model } = this.rtsa;
    const engine = settings.fftEngine ?? undefined;
    const keyed = (planned: Planned): Planned & { key: string } => ({
      ...planned,
      key: JSON.stringify([planned.acquisition, engine]),
    });
    const wanted = keyed(planAcquisition(settings, model));
    const { acquisition } = wanted;
    const onSlowLink = acquisition.kind === 'stream' ? keyed(planAcquisition(settings, model, 0)) : wanted;
    const fallback = onSlowLink.acquisition.kind === 'blocks' ? onSlowLink.acquisition : undefined;
    const inForce = (): typeof wanted => (this.#loops.exceedsLink(acquisition) ? onSlowLink : wanted);
    return {
      get applied() {
        return inForce().applied;
      },
      get key() {
        return inForce().key;
      },
      get streams() {
        return inForce().acquisition.kind === 'stream';
      },
      get longestSilenceMs() {
        return longestSilenceMs(inForce().acquisition);
      },
      items: (options) => this.#loops.items(acquisition, options, engine, fallback),
    };
  }

  async request(request: CaptureRequest): Promise<Capture> {
    const { kind, rbwHz, window, engine } = request;
    const { rtsa } = this;
    if (kind === 'sweep') {
      const sweep = sweepOf(request);
      rtsa.planSweep(sweep);
      return { items: (options) => this.#loops.items({ kind, sweep, intervalS: 0 }, options, engine) };
    }
    const receiver = await rtsa.configure(receiverSettingsOf(request, rtsa.model));
    if (kind === 'stream') return { items: (options) => this.#loops.items({ kind, receiver }, options) };
    return {
      async *items({ signal }) {
        for (;;) yield { kind: 'spectrum', spectrum: await rtsa.captureSpectrum({ rbwHz, window, engine, signal }) };
      },
    };
  }

  async reconnect(signal: AbortSignal): Promise<void> {
    const { calibrationDb, info } = this;
    this.#lockWatch.stop();
    this.rtsa.close();
    const { heldLock } = this.rtsa;
    const rtsa = await Rtsa.connect(this.address, {
      signal,
      calibrationDb,
      acceptVendorLevel: info.acceptsVendorLevel,
    });
    try {
      if (rtsa.identity.serial !== info.serial) {
        throw new FieldsweepError(
          `Another analyzer, ${rtsa.identity.serial}, now has this address. Connect to it anew.`,
        );
      }
      // Our own dead socket can hold the lock for minutes, and its stream may still run.
      if (heldLock) {
        await rtsa.takeLock();
        await rtsa.bringToRest();
      }
    } catch (error) {
      rtsa.close();
      throw error;
    }
    this.rtsa = rtsa;
    this.#lockWatch.start();
    this.#clock.forget();
    this.#listenForFixes();
    // The other GNSS settings are refused while it is off.
    const { antennaDelayNs, constellations, ...rest } = this.#controlsSet;
    await restoreControls(rtsa, rest.gnssEnabled === false ? rest : { ...rest, antennaDelayNs, constellations });
  }

  async close(): Promise<void> {
    this.#lockWatch.close();
    this.rtsa.close();
    await this.simulator?.close();
  }

  watchFixes(listener: ((report: FixReport) => void) | null): void {
    this.#onFix = listener;
    if (this.#latestFix) listener?.(this.#latestFix);
  }

  readonly readPosition: Receiver['readPosition'] = async () => {
    const { gnss, model } = this.rtsa;
    if (model.known && !model.hasGnss) {
      return { enabled: false, fix: null, why: `The ${model.name} has no GNSS receiver.` };
    }
    const enabled = await gnss.isEnabled();
    return { enabled, fix: await gnss.getPosition(), why: enabled ? 'No fix.' : 'GNSS is off.' };
  };

  exchange(line: string): Promise<string | Uint8Array | null> {
    return this.rtsa.exchange(line);
  }

  async *check(): AsyncGenerator<CheckResult> {
    yield* (await import('./check')).checkAnalyzer(this.rtsa);
  }

  #listenForFixes(): void {
    const take = ({ timeMs, fix }: FixReport): void => {
      this.#latestFix = { timeMs: timeMs + this.#clock.offsetMs(timeMs), fix };
      this.#onFix?.(this.#latestFix);
    };
    const { gnss } = this.rtsa;
    gnss.onReport(take);
    if (gnss.latestReport) take(gnss.latestReport);
  }
}
