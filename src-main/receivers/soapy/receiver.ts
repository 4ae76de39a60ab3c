import { closingOnFailure, orNull } from '../../../src-shared/attempts';
import type { Control, ControlValue } from '../../../src-shared/contract/receiver';
import { SettingError } from '../../../src-shared/errors';
import type { Receiver, ReceiverOptions } from '../receiver';
import { INPUT_GROUP, SdrReceiver } from '../sdr/receiver';
import { addressWith, parseAddress, type SoapyAddress } from './address';
import { SoapyLink } from './link';

/** Any radio that SoapySDR has a driver for. */
export class SoapyReceiver extends SdrReceiver<SoapyLink> {
  protected readonly identity;

  private constructor(
    public address: string,
    private readonly parsed: SoapyAddress,
    link: SoapyLink,
  ) {
    super(link, link.description.radio);
    this.identity = link.description.identity;
  }

  static async open(this: void, address: string, options: ReceiverOptions): Promise<Receiver> {
    const parsed = parseAddress(address);
    const link = await SoapyLink.open(parsed, options);
    return closingOnFailure(link, async () => {
      const receiver = new SoapyReceiver(address, parsed, link);
      if (parsed.antenna !== undefined) await receiver.#setAntenna(parsed.antenna);
      if (parsed.biasTee) receiver.askForBias(true);
      return receiver;
    });
  }

  protected get calibrationName(): string {
    const { model, serial } = this.identity;
    const elements = Object.entries(this.parsed.elementsDb).map(([name, gainDb]) => `${name}=${gainDb}`);
    return [`soapy:${model}`, serial, this.link.antenna, ...elements.sort()].filter(Boolean).join(' ');
  }

  protected get linkWarnings(): string[] {
    return this.link.warnings;
  }

  isAt(address: string): boolean {
    const device = /^soapy:/i.test(address) && orNull(() => parseAddress(address).device);
    const { found } = this.link.description;
    return Boolean(device && Object.entries(device).every(([key, value]) => (found[key] ?? value) === value));
  }

  protected override listControls(): Control[] {
    const { antenna: value, description } = this.link;
    if (description.antennas.length < 2) return super.listControls();
    const options = description.antennas.map((name): [string, string] => [name, name]);
    const choice: Control = { kind: 'choice', key: 'antenna', group: INPUT_GROUP, label: 'Antenna', value, options };
    return [choice, ...super.listControls()];
  }

  protected override async setControl(key: string, value: ControlValue): Promise<void> {
    if (key !== 'antenna') return super.setControl(key, value);
    if (value === this.link.antenna) return;
    await this.#setAntenna(String(value));
    this.address = addressWith(this.address, 'antenna', this.link.antenna);
  }

  async #setAntenna(wanted: string): Promise<void> {
    const { antennas } = this.link.description;
    const name = antennas.find((each) => each.toLowerCase() === wanted.toLowerCase());
    if (name === undefined) {
      throw new SettingError(`The ${this.radio.name} has no antenna "${wanted}". Choose from ${antennas.join(', ')}.`);
    }
    await this.link.setAntenna(name);
  }
}
