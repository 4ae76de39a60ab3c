import type { Settings } from '../../../src-shared/contract/settings';
import type { Applied, Capabilities } from '../../../src-shared/contract/state';
import type { FixReport } from '../../../src-shared/position';
import type { InstrumentInfo } from '../../recording/recording';
import {
  liveCapabilities,
  type CheckResult,
  type Plan,
  type RealTimeSpans,
  type Receiver,
  type ReceiverOptions,
} from '../receiver';
import type { CaptureRequest } from '../request';
import { CaptureLoops } from './capture-loops';
import { applyControls, parseControlChange, readControls, restoreControls, type ControlChange } from './controls';
import { Rtsa } from './rtsa';
import { trafficListeners } from './traffic';
import { bytesPerSample } from '../../../src-shared/samples';
import { clamp } from '../../../src-shared/units';
import { MIN_SPAN_HZ } from '../view';
import { chosenMode, STREAM_BYTES_PER_S } from './acquisition';
import { analogWidthHz, MIN_TUNE_HZ } from './tuning';
import { decimationsOf, MAX_SHIFT_HZ, type Model } from './vocabulary';

const HOST_CLOCK_WARNING = "The analyzer's clock is not set or has gone back, so times are this computer's.";
/** The mixer's passband reaches this far down. */
const LOWEST_MIXED_HZ = 30e6;

const capabilitiesOf = ({ minHz, maxHz, modes, attenuationsDb, hasGnss }: Model): Capabilities =>
  liveCapabilities({
    range: { lowHz: minHz, highHz: maxHz },
    unit: 'dBm',
    attenuationsDb,
    tuning: {
      modes: modes.map((name) => ({ name, decimations: decimationsOf(name) })),
      maxShiftHz: MAX_SHIFT_HZ,
      gapFreeRateHz: STREAM_BYTES_PER_S / bytesPerSample('ci16_be'),
    },
    hasLevelTrigger: true,
    hasConsole: true,
    hasGnss,
  });

/** A ThinkRF analyzer, or a simulator of one. */
export class ThinkRfReceiver implements Receiver {
  readonly can: Capabilities;
  readonly #loops: CaptureLoops;
  #stopFixes: (() => void) | undefined;
  /** The controls that the user set, to be set again after a reboot. */
  #controlsSet: ControlChange = {};

  private constructor(
    private readonly rtsa: Rtsa,
    readonly address: string,
    private readonly simulator?: { close(): Promise<void> },
  ) {
    this.can = capabilitiesOf(rtsa.model);
    this.#loops = new CaptureLoops(rtsa);
  }

  /** @param simulator a simulator at this address that is to be closed with the receiver */
  static async open(
    this: void,
    address: string,
    { onTraffic, signal, takeLock }: ReceiverOptions,
    simulator?: { close(): Promise<void> },
  ): Promise<Receiver> {
    const rtsa = await Rtsa.connect(address, { signal, takeLock, ...(onTraffic && trafficListeners(onTraffic)) });
    return new ThinkRfReceiver(rtsa, address, simulator);
  }

  get info(): InstrumentInfo {
    const { info } = this.rtsa;
    return this.simulator ? { ...info, simulated: true } : info;
  }

  get warnings(): string[] {
    const own = [this.#loops.clock.usesHostClock ? HOST_CLOCK_WARNING : null, this.#loops.linkWarning];
    return [...this.rtsa.warnings, ...own.filter((warning) => warning !== null)];
  }

  get temperatureC(): number | null {
    return this.#loops.temperatureC;
  }

  get nowMs(): number {
    return this.#loops.clock.nowMs;
  }

  calibrate(offsetDb: number | null): void {
    this.rtsa.calibrationDb = offsetDb ?? 0;
    this.rtsa.acceptsVendorLevel = offsetDb === 0;
  }

  readonly lock: Receiver['lock'] = {
    isHeld: () => this.rtsa.hasLock(),
    take: () => this.rtsa.takeLock(),
    mayBeOurs: () => this.rtsa.mayHoldLock,
  };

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

  /** The usual span is that of SH, the widest mode that has no DC spur or image. */
  realTimeSpans({ receiverMode }: Settings): RealTimeSpans {
    const chosen = chosenMode(receiverMode, this.rtsa.model);
    const modes = chosen ? [chosen] : this.rtsa.model.modes.filter((mode) => mode !== 'DD');
    return { mostHz: Math.max(...modes.map((mode) => analogWidthHz(mode))), usualHz: analogWidthHz('SH') };
  }

  fit(next: Settings, notes: Applied['notes']): void {
    next.receiverMode = chosenMode(next.receiverMode, this.rtsa.model) ?? null;
    next.shiftHz &&= clamp(next.shiftHz, -MAX_SHIFT_HZ, MAX_SHIFT_HZ);
    const { mode, centerHz, spanHz } = next;
    // DD receives below 50 MHz and the mixer above 30 MHz, and one capture uses only one of them.
    if (mode === 'realtime' && centerHz - spanHz / 2 < LOWEST_MIXED_HZ && centerHz + spanHz / 2 > MIN_TUNE_HZ) {
      const isNearerDd = centerHz < (LOWEST_MIXED_HZ + MIN_TUNE_HZ) / 2;
      next.spanHz = Math.max(MIN_SPAN_HZ, 2 * (isNearerDd ? MIN_TUNE_HZ - centerHz : centerHz - LOWEST_MIXED_HZ));
      notes.spanHz = 'One capture cannot reach both below 30 MHz and above 50 MHz.';
    }
  }

  plan(request: CaptureRequest): Plan {
    return this.#loops.plan(request);
  }

  async resume(previous: ThinkRfReceiver): Promise<void> {
    this.#loops.clock = previous.#loops.clock;
    this.#loops.clock.forget();
    this.#controlsSet = previous.#controlsSet;
    // An analyzer that is another program's now is left as that program has set it.
    if (!(await this.rtsa.hasLock())) return;
    // The stream of the dead connection may still run.
    await this.rtsa.bringToRest();
    await restoreControls(this.rtsa, this.#controlsSet);
  }

  async close(): Promise<void> {
    this.rtsa.close();
    await this.simulator?.close();
  }

  watchFixes(listener: ((report: FixReport) => void) | null): void {
    const { gnss } = this.rtsa;
    this.#stopFixes?.();
    if (!listener) return;
    const take = ({ timeMs, fix }: FixReport): void =>
      listener({ timeMs: timeMs + this.#loops.clock.offsetMs(timeMs), fix });
    this.#stopFixes = gnss.onReport(take);
    if (gnss.latestReport) take(gnss.latestReport);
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
}
