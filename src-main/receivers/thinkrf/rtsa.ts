import { FieldsweepError, SettingError } from '../../../src-shared/errors';
import { FLAGS } from '../../../src-shared/flags';
import type { Model } from './vocabulary';
import { findPeaks, type Peak } from '../../../src-shared/measure/peaks';
import { channelPower, occupiedBandwidth, type OccupiedBandwidth } from '../../../src-shared/measure/power';
import { isComplex, nyquistRange } from '../../../src-shared/samples';
import { withOffset, type FrequencyRange, type Spectrum } from '../../../src-shared/spectrum';
import { jobForBlock, spectrumOfJob, type PsdOptions } from '../../dsp/block-psd';
import { DEFAULT_FFT_SIZE, fftSizeForRbw, maxFftSize } from '../../dsp/fft-size';
import { dspThread } from '../../dsp/thread';
import type { Identity } from '../../protocol/scpi-replies';
import type { VrtPacket } from '../../protocol/vrt-packets';
import type { InstrumentInfo } from '../../recording/recording';
import { BlockCapture, type StreamOptions } from './block-capture';
import type { CapturedBlock } from './block-decoder';
import { blockSizeFor, maxPackets, type BlockSize } from './block-size';
import { Connection, type ConnectOptions } from './connection';
import { FrontEnd } from './front-end';
import { Gnss } from './gnss';
import { SIMULATOR_SERIAL } from './models';
import { describeSamples, expectedDatatype, sampleRateHz } from './tuning';
import { badReply } from './scpi-link';
import type { WaitOptions } from '../socket';
import { planSweep, type SweepPlan, type SweepSettings } from './sweep-plan';
import { runSweeps, type SweepOptions } from './sweeper';
import type { ReceiverSettings } from './tuner';

/** A number of samples, which is rounded up to whole packets, or the packets themselves. */
export type CaptureSize = { samples: number } | BlockSize;

/** With the header of its first packet, and the context that came with it. */
export type CapturedSpectrum = Spectrum & Pick<CapturedBlock, 'header' | 'context'>;

export interface FrontEndSpan {
  sampleRateHz: number;
  /** All that the samples can represent. */
  full: FrequencyRange;
  /** Less the filter skirts. */
  usable: FrequencyRange;
}

/** One ThinkRF real-time spectrum analyzer. It runs one capture, stream or sweep at a time. */
export class Rtsa {
  readonly identity: Identity;
  readonly model: Model;
  /** Reasons to doubt this analyzer's readings, such as an unknown model. */
  readonly warnings: readonly string[];
  readonly gnss: Gnss;
  readonly frontEnd: FrontEnd;
  readonly #link: Connection;
  readonly #blocks: BlockCapture;
  #acceptsVendorLevel = false;

  private constructor(link: Connection, acceptsVendorLevel = false) {
    this.#link = link;
    this.#blocks = new BlockCapture(link);
    this.identity = link.identity;
    this.model = link.model;
    this.warnings = link.warnings;
    this.gnss = new Gnss(link);
    this.frontEnd = new FrontEnd(link);
    this.acceptsVendorLevel = acceptsVendorLevel;
  }

  /**
   * Connects without resetting the analyzer. `timeoutMs` (default 4000) also becomes the wait for each later reply.
   * @param address `HOST`, or `HOST:SCPI_PORT:DATA_PORT` where the ports are forwarded
   */
  static async connect(address: string, options: ConnectOptions = {}): Promise<Rtsa> {
    return new Rtsa(await Connection.open(address, options), options.acceptVendorLevel);
  }

  /** Closes both sockets. Whatever is under way fails with a `ConnectionError`. */
  close(): void {
    this.#link.close();
  }

  /** @internal As a result or a recording states it. */
  get info(): InstrumentInfo {
    const { model, serial, firmware } = this.identity;
    return {
      model,
      serial,
      firmware,
      simulated: serial === SIMULATOR_SERIAL,
      calibrationDb: this.calibrationDb,
      ...(this.acceptsVendorLevel && { acceptsVendorLevel: true }),
    };
  }

  /** A calibration for this analyzer, added to every level from the next capture on. */
  get calibrationDb(): number {
    return this.#link.facts.calibrationDb;
  }

  set calibrationDb(offsetDb: number) {
    this.#link.facts.calibrationDb = offsetDb;
  }

  /** Whether the vendor's level is taken for right with no calibration, from the next capture on. */
  get acceptsVendorLevel(): boolean {
    return this.#acceptsVendorLevel;
  }

  set acceptsVendorLevel(accepts: boolean) {
    this.#acceptsVendorLevel = accepts;
    this.#link.facts.trustsVendorLevel = accepts || this.identity.serial === SIMULATOR_SERIAL;
  }

  /** Sends a SCPI command. Throws a `ScpiError` if the analyzer refuses it. */
  send(command: string, options?: WaitOptions): Promise<void> {
    this.#link.tuner.forget();
    return this.#link.scpi.send(command, options);
  }

  /** @internal Sends a line as a user typed it. A query gives its reply, and a command null. */
  async exchange(line: string, options?: WaitOptions): Promise<string | Uint8Array | null> {
    if (line.includes('?') && !/BLOCK?:DATA\?/i.test(line)) return this.#ask(line, options);
    await this.send(line, options);
    return null;
  }

  /** Sends a SCPI query, and returns its line of text. */
  async query(query: string, options?: WaitOptions): Promise<string> {
    const reply = await this.#ask(query, options);
    if (typeof reply !== 'string') throw badReply(query, 'a binary block');
    return reply;
  }

  /** Sends a SCPI query, and returns the bytes of its binary block. */
  async queryBinary(query: string, options?: WaitOptions): Promise<Uint8Array> {
    const reply = await this.#ask(query, options);
    if (typeof reply === 'string') throw badReply(query, 'text');
    return reply;
  }

  /** Whether this client may capture. The first client to connect may. */
  hasLock(): Promise<boolean> {
    return this.#link.hasLock();
  }

  /** Takes the analyzer over from any other client. */
  takeLock(): Promise<void> {
    this.#link.tuner.forget();
    return this.#link.takeLock();
  }

  /** @internal Whether the lock was last known to be ours, and the analyzer has not ended the connection since. */
  get mayHoldLock(): boolean {
    return this.#link.heldLock && !this.#link.scpi.wasEndedByAnalyzer;
  }

  /** @internal Stops whatever an earlier connection left running. */
  async bringToRest(): Promise<void> {
    (await this.#link.begin('A stop'))();
  }

  /** Changes the settings given, and returns all of them as the analyzer took them. */
  async configure(change: Partial<ReceiverSettings>): Promise<ReceiverSettings> {
    const release = await this.#link.begin('A change of settings');
    try {
      await this.#blocks.disarm();
      this.#link.tuner.forget();
      return { ...(await this.#link.tuner.apply(change)) };
    } finally {
      release();
    }
  }

  async getSettings(): Promise<ReceiverSettings> {
    return { ...(await this.#link.tuner.read()) };
  }

  /** In dB on every model. Returns what the analyzer took. */
  async setAttenuationDb(attenuationDb: number): Promise<number> {
    return (await this.configure({ attenuationDb })).attenuationDb;
  }

  async getAttenuationDb(): Promise<number> {
    return (await this.getSettings()).attenuationDb;
  }

  /** The frequencies that a capture with the present settings covers. */
  async getSpan(): Promise<FrontEndSpan> {
    const { scpi, facts } = this.#link;
    const settings = await this.getSettings();
    const datatype = expectedDatatype(settings);
    await this.#link.learnAbout(settings.mode);
    const mirrors = !isComplex(datatype) && settings.mode !== 'DD';
    const inverted = mirrors && (await scpi.optionalNumbers(`:SENS:FREQ:INV? ${settings.centerHz}`))?.[0] === 1;
    const info = describeSamples(facts, settings, { datatype, inverted, referenceLevelDbm: 0 });
    return { sampleRateHz: info.sampleRateHz, full: nyquistRange(info), usable: info.usable };
  }

  /** The most packets of this size that one block can have with the present settings. */
  async getMaxPackets(samplesPerPacket: number): Promise<number> {
    return maxPackets(samplesPerPacket, expectedDatatype(await this.getSettings()));
  }

  /** Starts a gap-free block. Fetch it with `readBlock`, `readSpectrum`, `readData` or `readPacket`. */
  async arm(size: CaptureSize): Promise<void> {
    if ('samples' in size && !(size.samples >= 1)) throw new SettingError('A block needs at least one sample.', -10403);
    await this.#blocks.arm('samples' in size ? blockSizeFor(size.samples) : size);
  }

  /** The armed block. With a trigger set, it waits until that fires, `signal` aborts or a given `timeoutMs` ends. */
  readBlock(options: WaitOptions = {}): Promise<CapturedBlock> {
    return this.#blocks.readBlock(options);
  }

  /** The spectrum of the armed block. */
  async readSpectrum(options: PsdOptions & WaitOptions = {}): Promise<CapturedSpectrum> {
    const block = await this.readBlock(options);
    const job = jobForBlock(block, options);
    const { mean, dcPower } = await dspThread().run('power', job);
    return { ...spectrumOfJob(job, block, mean, dcPower), header: block.header, context: block.context };
  }

  /** `arm`, then `readBlock`. */
  async captureBlock(options: CaptureSize & WaitOptions): Promise<CapturedBlock> {
    await this.arm(options);
    return this.readBlock(options);
  }

  /** Captures the samples for one FFT (4096 points unless `rbwHz` or `fftSize` says otherwise), as a spectrum. */
  async captureSpectrum(options: PsdOptions & WaitOptions = {}): Promise<CapturedSpectrum> {
    const settings = await this.getSettings();
    const { rbwHz, window = 'hann' } = options;
    const limits = { minSize: 64, maxSize: maxFftSize(expectedDatatype(settings) !== 'ri16_be') };
    const fftSize =
      options.fftSize ??
      (rbwHz === undefined ? DEFAULT_FFT_SIZE : fftSizeForRbw(sampleRateHz(settings), rbwHz, window, limits));
    dspThread().warmUp();
    await this.arm({ samples: fftSize });
    return this.readSpectrum({ ...options, fftSize });
  }

  /** The next data packet, with the context that came before it. */
  async readData(options: WaitOptions = {}): Promise<CapturedBlock> {
    this.#link.checkIdle();
    return this.#blocks.readPacket(options);
  }

  /** The next VRT packet of any kind, as it was sent. */
  async readPacket({ timeoutMs = this.#link.scpi.timeoutMs, signal }: WaitOptions = {}): Promise<VrtPacket> {
    this.#link.checkIdle();
    const packet = await this.#link.data.read({ timeoutMs, signal });
    if (packet.kind === 'data') this.#blocks.countPacket();
    return packet;
  }

  /** Streams packets until the loop is left or `signal` aborts. Either stops the analyzer and drains the socket. */
  stream(options: StreamOptions = {}): AsyncGenerator<CapturedBlock, void> {
    return this.#blocks.stream(options);
  }

  /** The size, limits and true RBW that a sweep will have. */
  planSweep(settings: SweepSettings): SweepPlan {
    return planSweep(this.model, settings, this.#link.facts.ifHz);
  }

  /** Sweeps until the loop is left or `signal` aborts. It replaces the analyzer's sweep list. */
  async *sweeps(options: SweepOptions): AsyncGenerator<Spectrum, void> {
    this.#link.checkIdle();
    await this.#blocks.disarm();
    for await (const spectrum of runSweeps(this.#link, options)) yield withOffset(spectrum, options.offsetDb ?? 0);
  }

  /** Sweeps once. */
  async sweep(options: SweepOptions): Promise<Spectrum> {
    for await (const spectrum of this.sweeps(options)) return spectrum;
    throw incomplete();
  }

  /** Sweeps once and returns the strongest peak. */
  async sweepPeak(options: SweepOptions): Promise<Peak> {
    return this.#measure(options, (spectrum) => findPeaks(spectrum, { count: 1 }).at(0) ?? null);
  }

  /** Sweeps once and returns the power from start to stop, in dBm. */
  async sweepChannelPower(options: SweepOptions): Promise<number> {
    return this.#measure(options, channelPower);
  }

  /** Sweeps once and returns the band that holds `percent` (default 99) of the power. */
  async sweepOccupiedBandwidth(options: SweepOptions & { percent?: number }): Promise<OccupiedBandwidth> {
    return this.#measure(options, (spectrum, range) => occupiedBandwidth(spectrum, range, options.percent));
  }

  #ask(query: string, options?: WaitOptions): Promise<string | Uint8Array> {
    if (!query.includes('?')) throw new SettingError('A query has a question mark. Use send() for a command.', -11502);
    if (query.includes(';')) this.#link.tuner.forget();
    return this.#link.scpi.ask(query, options);
  }

  /** A bare number cannot carry a warning, so a doubtful sweep is an error here. */
  async #measure<T>(
    options: SweepOptions,
    measure: (spectrum: Spectrum, range: FrequencyRange) => T | null,
  ): Promise<T> {
    const spectrum = await this.sweep(options);
    const fault = spectrum.flags.find(
      (flag) => flag === 'overload' || flag === 'invalid-data' || flag === 'missing-bins',
    );
    if (fault) throw new FieldsweepError(`${FLAGS[fault].warning} Use sweep() to see the trace anyway.`, -10402);
    const result = measure(spectrum, { lowHz: options.startHz, highHz: options.stopHz });
    if (result === null) throw incomplete();
    return result;
  }
}

const incomplete = (): FieldsweepError => new FieldsweepError('The sweep brought no data. Try again.', -10402);
