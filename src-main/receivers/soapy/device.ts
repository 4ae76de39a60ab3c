// An open SoapySDR device and its settings, in the driver's process. Every value is read back, since drivers round.
import { orNull } from '../../../src-shared/attempts';
import { FieldsweepError, messageOf, SettingError } from '../../../src-shared/errors';
import { sum } from '../../../src-shared/lists';
import type { FrequencyRange } from '../../../src-shared/spectrum';
import { ppmToSend, type Tuning } from '../sdr/link';
import type { Rate } from '../sdr/radio';
import type { Arguments, SoapyAddress } from './address';
import { DriverError, FIRST_RECEIVER, kwargsOf, type Api, type Call, type Pointer, type Range } from './api';
import { Gains } from './gains';
import { bandsOf, bandwidthFor, biasSwitchOf, flatHzOf, forReceivePort, ratesToTry } from './offers';
import type { BiasSwitch } from './offers';

/** The tuning component by which some drivers take a correction in ppm. It is no frequency. */
const CORRECTION = 'CORR';

/** A filter up to this much wider than the sample rate still keeps aliases out of the flat band. */
const WIDEST_FILTER = 1.1;

type Switch = BiasSwitch & { isOfChannel: boolean };

interface TriedRate extends Rate {
  askedHz: number;
}

function make(api: Api, args: Arguments): { handle: Pointer; found: Arguments } {
  const found = api.find(args).at(0);
  try {
    // Some drivers can open a device that they cannot list.
    if (!found && !args.driver) throw new DriverError('no match');
    return { handle: api.call<Pointer>('make', kwargsOf({ ...found, ...args })), found: found ?? args };
  } catch (error) {
    const text = found
      ? `${found.label ?? 'The SDR'} cannot be opened (${messageOf(error)}). Close any other program that uses it, and check that you may use the device.`
      : `SoapySDR finds no such radio. Check its cable, and that its module is installed. Installed modules: ${api.modules().join(', ') || 'none'}.`;
    throw new FieldsweepError(text, 'unreachable');
  }
}

export class Device {
  readonly handle: Pointer;
  /** The arguments that find this very device again. */
  readonly found: Arguments;
  readonly driver: string;
  readonly antennas: string[];
  readonly bands: FrequencyRange[];
  readonly rates: TriedRate[];
  readonly gains: Gains;
  readonly hasPpm: boolean;
  readonly #components: string[];
  readonly #filters: Range[];
  readonly #biasSwitches: Switch[];
  #hasBias = false;
  #rateHz = 0;
  #ppm: number | undefined;

  constructor(
    readonly api: Api,
    address: SoapyAddress,
  ) {
    ({ handle: this.handle, found: this.found } = make(api, address.device));
    this.driver = api.call<string>('getDriverKey', this.handle);
    if (api.call('getNumChannels', this.handle, FIRST_RECEIVER[0]) === 0) {
      throw new SettingError(`The ${this.driver} device cannot receive.`);
    }
    const offered = [
      api.settings('getSettingInfo', this.handle),
      api.settings('getChannelSettingInfo', this.handle, ...FIRST_RECEIVER),
    ].flatMap((settings, index) =>
      settings.flatMap((info) => biasSwitchOf(info) ?? []).map((each) => ({ ...each, isOfChannel: index === 1 })),
    );
    // A driver may offer a bias tee that this model lacks, as the first bladeRF's does, and then refuses to switch it.
    this.#biasSwitches = offered.filter((each) => orNull(() => this.#flip(each, false)) !== null);
    // The osmosdr modules have an AGC, and do not say so.
    if (this.call<boolean>('hasGainMode')) this.call('setGainMode', false);
    else orNull(() => this.call('setGainMode', false));
    this.antennas = this.list<string>('str', 'listAntennas');
    this.hasPpm = this.call<boolean>('hasFrequencyCorrection');
    this.#components = this.list<string>('str', 'listFrequencies');
    this.#filters = this.list<Range>('Range', 'getBandwidthRange');
    this.bands = this.#findBands();
    this.rates = this.#tryRates(address.rateHz);
    this.gains = new Gains(this, address.elementsDb);
  }

  get hasBiasTee(): boolean {
    return this.#biasSwitches.length > 0;
  }

  /** For a call on the first receiving channel. */
  call<Result = number>(name: Call, ...args: unknown[]): Result {
    return this.api.call<Result>(name, this.handle, ...FIRST_RECEIVER, ...args);
  }

  list<Item>(type: 'str' | 'Range', name: Call, ...args: unknown[]): Item[] {
    return this.api.list<Item>(type, name, this.handle, ...FIRST_RECEIVER, ...args);
  }

  setBiasTee(isOn: boolean): void {
    for (const each of isOn ? forReceivePort(this.#biasSwitches) : this.#biasSwitches) this.#flip(each, isOn);
    this.#hasBias = isOn;
  }

  /** Returns the frequency that it went to. */
  tune(tuning: Tuning): number {
    const { centerHz, sampleRateHz } = tuning;
    const ppm = ppmToSend(tuning, this.#ppm);
    const hasCorrection = this.#components.includes(CORRECTION);
    const parts = this.#components.filter((name) => name !== CORRECTION);
    // A digital mixer that made up for the oscillator's steps would move the spike off the centre.
    const mixersAtRest = kwargsOf(Object.fromEntries(parts.slice(1).map((name) => [name, '0'])));
    if (sampleRateHz !== this.#rateHz) {
      const { askedHz = sampleRateHz } = this.rates.find((rate) => rate.sampleRateHz === sampleRateHz) ?? {};
      this.#setRate(askedHz);
    }
    this.api.strictly(() => {
      if (this.hasPpm && ppm !== undefined && ppm !== this.#ppm) this.call('setFrequencyCorrection', ppm);
      this.#ppm = ppm;
      // SoapySDR would hand the correction whatever is left of the frequency, and not every driver can be told to skip it.
      if (hasCorrection) this.call('setFrequencyComponent', parts[0], centerHz, kwargsOf({}));
      else this.call('setFrequency', centerHz, mixersAtRest);
    });
    const rateHz = this.call('getSampleRate');
    if (Math.abs(rateHz / sampleRateHz - 1) > 1e-7) throw new DriverError(`its sample rate moved to ${rateHz} S/s`);
    if (!hasCorrection) return this.call('getFrequency');
    return sum(parts.map((name) => this.call('getFrequencyComponent', name)));
  }

  /** For a running stream, since a radio may switch its amplifier and its bias tee off with the last one. Returns the gain. */
  powerUp(gainDb: number): number {
    if (this.#hasBias) this.setBiasTee(true);
    return this.gains.set(gainDb);
  }

  close(): void {
    if (this.#hasBias) this.setBiasTee(false);
    this.api.call('unmake', this.handle);
  }

  #flip({ key, on, off, isOfChannel }: Switch, isOn: boolean): number {
    const value = isOn ? on : off;
    return isOfChannel
      ? this.call('writeChannelSetting', key, value)
      : this.api.call('writeSetting', this.handle, key, value);
  }

  /** The whole range would count in a digital mixer, which moves the spike off the centre. */
  #findBands(): FrequencyRange[] {
    const ofOscillator = this.#components.slice(0, 1).flatMap((name) => {
      return this.list<Range>('Range', 'getFrequencyRangeComponent', name);
    });
    const bands = bandsOf(ofOscillator.length > 0 ? ofOscillator : this.list<Range>('Range', 'getFrequencyRange'));
    if (bands.length === 0) throw new SettingError(`The ${this.driver} driver states no range of frequencies.`);
    return bands;
  }

  #setRate(askedHz: number): { sampleRateHz: number; bandwidthHz: number } {
    this.#rateHz = 0;
    this.call('setSampleRate', askedHz);
    const sampleRateHz = this.call('getSampleRate');
    const filterHz = bandwidthFor(this.#filters, sampleRateHz);
    if (filterHz !== undefined) this.call('setBandwidth', filterHz);
    this.#rateHz = sampleRateHz;
    return { sampleRateHz, bandwidthHz: this.call('getBandwidth') };
  }

  #tryRates(mostHz?: number): TriedRate[] {
    const ranges = this.list<Range>('Range', 'getSampleRateRange');
    const asked =
      ranges.length > 0 ? ratesToTry(ranges, this.driver, mostHz) : [mostHz ?? this.call<number>('getSampleRate')];
    const rates: TriedRate[] = [];
    for (const askedHz of asked) {
      const { sampleRateHz = 0, bandwidthHz = 0 } = orNull(() => this.#setRate(askedHz)) ?? {};
      const decimation = Math.round((rates.at(0)?.sampleRateHz ?? sampleRateHz) / sampleRateHz);
      // Under its narrowest filter a radio may have nothing to keep aliases out.
      const aliases = rates.length > 0 && bandwidthHz > WIDEST_FILTER * sampleRateHz && this.#filters.length > 0;
      if (sampleRateHz <= 0 || aliases || decimation <= (rates.at(-1)?.decimation ?? 0)) continue;
      rates.push({ askedHz, sampleRateHz, decimation, flatHz: flatHzOf(sampleRateHz, bandwidthHz) });
    }
    if (rates.length === 0) throw new DriverError('it takes none of the sample rates that it offers');
    return rates;
  }
}
