import type { Control, ControlPanel, ControlValue } from '../../../src-shared/contract/receiver';
import { spanOf, type Settings } from '../../../src-shared/contract/settings';
import type { Applied, Capabilities } from '../../../src-shared/contract/state';
import { SettingError } from '../../../src-shared/errors';
import { bestOf } from '../../../src-shared/lists';
import { encloses, widthOf } from '../../../src-shared/spectrum';
import { clamp, formatFrequency } from '../../../src-shared/units';
import type { InstrumentInfo, Item } from '../../recording/recording';
import { meanOffsetDb, tableOf, type Calibration } from '../calibration';
import { liveCapabilities, type ItemOptions, type Plan, type RealTimeSpans, type Receiver } from '../receiver';
import type { CaptureRequest } from '../request';
import { capturedRange } from '../view';
import { planAcquisition, realTimeSpansOf, type Acquisition } from './acquisition';
import { Clock, type Capture } from './capture';
import { EarlierSweeps } from './earlier-sweeps';
import type { SampleLink } from './link';
import { describeBands, nearestGainDb, rangeOfRadio, type Radio } from './radio';
import { CATCH_UP_MS, streamItems } from './stream';
import { KnownSurroundings } from './surroundings';
import { stepMs } from './sweep';
import { Sweeper } from './sweeper';

/** The FM broadcast band has signals almost everywhere, and is swept in about two seconds. */
const FIRST = { centerHz: 98e6, spanHz: 20e6 };

export const INPUT_GROUP = 'Input';

/** Reads the value of a switch in an address. */
export function isSwitchedOn(name: string, value: string): boolean {
  if (/^(on|true|yes|1|)$/i.test(value)) return true;
  if (/^(off|false|no|0)$/i.test(value)) return false;
  throw new SettingError(`In the address, ${name} is on or off, not "${value}".`, 'bad-address');
}

/** A radio that gives plain IQ at one tuning, with levels in dBFS until it is calibrated. */
export abstract class SdrReceiver<Link extends SampleLink = SampleLink> implements Receiver {
  abstract readonly address: string;
  protected abstract readonly identity: Pick<InstrumentInfo, 'model' | 'serial' | 'firmware'>;
  /** Names the radio and all of its set-up that its levels depend on, apart from the gain. */
  protected abstract readonly calibrationName: string;
  protected abstract readonly linkWarnings: readonly string[];
  #calibration: Calibration | null = null;
  #clock = new Clock();
  readonly #surroundings = new KnownSurroundings();
  readonly #earlierSweeps = new EarlierSweeps();
  #hasBias = false;
  /** An address's wish waits for the first capture, since on a reconnection the user may have withdrawn it. */
  #awaitsBias = false;
  /** About the latest request alone, since a sensor makes requests for months. */
  #requestWarnings: string[] = [];

  readonly relativeLevels = {
    keyOf: (gainDb: number | null): string => `${this.calibrationName} at ${nearestGainDb(this.radio, gainDb)} dB`,
  };

  readonly controls = {
    set: async (change: Record<string, ControlValue>): Promise<ControlPanel> => {
      for (const [key, value] of Object.entries(change)) await this.setControl(key, value);
      if (Object.keys(change).length > 0) for (const known of [this.#surroundings, this.#earlierSweeps]) known.forget();
      const controls = this.listControls();
      return { ...Object.fromEntries(controls.map(({ key, value }) => [key, value])), controls };
    },
    sendsSamples: (): undefined => undefined,
    changesInput: ({ antenna }: Record<string, ControlValue>): boolean =>
      this.listControls().some(
        (control) =>
          control.kind === 'choice' && control.value !== antenna && control.options.some(([name]) => name === antenna),
      ),
  };

  protected constructor(
    protected readonly link: Link,
    protected readonly radio: Radio,
  ) {}

  abstract isAt(address: string): boolean;

  get can(): Capabilities {
    const { radio } = this;
    return liveCapabilities({
      range: rangeOfRadio(radio),
      unit: this.#calibration === null ? 'dBFS' : 'dBm',
      gainsDb: radio.gainsDb,
      decimations: radio.rates.map(({ decimation }) => decimation),
      sampleRatesHz: radio.rates.map(({ sampleRateHz }) => sampleRateHz),
      hasPpm: radio.hasPpm,
      calibratesEachGain: true,
    });
  }

  get info(): InstrumentInfo {
    const calibrationTable = tableOf(this.#calibration);
    return {
      ...this.identity,
      calibrationDb: meanOffsetDb(this.#calibration) ?? 0,
      ...(calibrationTable && { calibrationTable }),
    };
  }

  get warnings(): string[] {
    return [...this.linkWarnings, ...this.#requestWarnings];
  }

  get nowMs(): number {
    return this.#clock.timeMs();
  }

  calibrate(offsetDb: number | null, table?: Calibration): void {
    this.#calibration = table ?? offsetDb;
  }

  realTimeSpans(settings: Settings): RealTimeSpans {
    return realTimeSpansOf(settings, this.radio);
  }

  firstSettings(stored: Settings): Settings {
    const spanHz = Math.min(stored.spanHz, FIRST.spanHz);
    const fits = this.radio.bands.some((band) => encloses(band, spanOf({ ...stored, spanHz })));
    return { ...stored, decimation: null, ...(fits ? { spanHz } : { ...FIRST, rbwHz: null, vbwHz: null }) };
  }

  fit(next: Settings, notes: Applied['notes']): void {
    const { radio } = this;
    const gainDb = nearestGainDb(radio, next.gainDb);
    if (gainDb !== (next.gainDb ?? gainDb)) notes.gainDb = `This is the nearest gain that the ${radio.name} has.`;
    next.gainDb = gainDb;
    next.levelTrigger = null;
    if (!radio.hasPpm) next.ppm = 0;
    if (!radio.rates.some(({ decimation }) => decimation === next.decimation)) next.decimation = null;
    // A sweep leaves a gap where the radio has one, but a single capture must lie in one band.
    if (next.mode === 'sweep') return;
    const reachHz = widthOf(capturedRange(next)) / 2;
    const centersHz = radio.bands.map(({ lowHz, highHz }) => clamp(next.centerHz, lowHz + reachHz, highHz - reachHz));
    const nearestHz = bestOf(centersHz, (centerHz) => -Math.abs(centerHz - next.centerHz));
    if (Math.abs(nearestHz - next.centerHz) <= 1) return;
    next.centerHz = nearestHz;
    notes.centerHz = describeBands(radio);
  }

  plan(request: CaptureRequest): Plan {
    const { acquisition, applied } = planAcquisition(request, this.radio);
    const streams = acquisition.kind === 'stream';
    return {
      applied,
      key: JSON.stringify(acquisition),
      streams,
      longestSilenceMs: streams ? CATCH_UP_MS : stepMs(acquisition.sweep.atOtherRate ?? acquisition.sweep),
      items: (options) => this.#items(request, acquisition, options),
    };
  }

  async resume(previous: this): Promise<void> {
    this.#clock = previous.#clock;
    for (const { key, value } of previous.listControls()) await this.setControl(key, value);
  }

  close(): Promise<void> {
    return this.link.close();
  }

  protected listControls(): Control[] {
    if (!this.link.setBiasTee) return [];
    const note = 'Puts a DC voltage on the antenna port. It goes off when you leave this receiver.';
    return [{ kind: 'switch', key: 'biasTee', group: INPUT_GROUP, label: 'Bias tee', note, value: this.#hasBias }];
  }

  protected async setControl(key: string, value: ControlValue): Promise<void> {
    if (key !== 'biasTee') throw new SettingError(`The ${this.radio.name} has no control "${key}".`);
    this.askForBias(value === true);
    await this.#switchBias();
  }

  protected askForBias(isOn: boolean): void {
    if (!this.link.setBiasTee) {
      throw new SettingError(`The ${this.radio.name} has no bias tee that its driver can switch.`);
    }
    this.#hasBias = isOn;
    this.#awaitsBias = true;
  }

  async #switchBias(): Promise<void> {
    if (this.#awaitsBias) await this.link.setBiasTee?.(this.#hasBias);
    this.#awaitsBias = false;
  }

  async *#items(request: CaptureRequest, acquisition: Acquisition, options: ItemOptions): AsyncGenerator<Item, void> {
    const { link, radio } = this;
    const capture: Capture = { link, radio, clock: this.#clock, calibration: this.#calibration };
    this.#requestWarnings = warningsFor(request, radio);
    await this.#switchBias();
    try {
      if (acquisition.kind === 'stream') return yield* streamItems(capture, acquisition, options, this.#surroundings);
      for (;;) {
        const sweeper = new Sweeper(capture, acquisition.sweep, this.#earlierSweeps.of(acquisition.sweep), options);
        yield { kind: 'spectrum', spectrum: await sweeper.run() };
        await options.rest();
      }
    } finally {
      link.rest();
    }
  }
}

function warningsFor(request: CaptureRequest, radio: Radio): string[] {
  const gainDb = nearestGainDb(radio, request.gainDb);
  const warnings: string[] = [];
  if (gainDb !== (request.gainDb ?? gainDb)) {
    warnings.push(`The gain is ${gainDb} dB, the nearest that the ${radio.name} has.`);
  }
  if (request.kind === 'stream') {
    warnings.push(
      `An SDR has a spike of its own at the centre, ${formatFrequency(Math.round(request.centerHz ?? 0))}. ` +
        'Analysis subtracts it, with any carrier just there that is not far stronger. Record beside a signal, not on it.',
    );
  }
  return warnings;
}
