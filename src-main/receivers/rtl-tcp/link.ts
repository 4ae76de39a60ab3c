// The connection to an rtl_tcp server. It hands out only samples that were taken after the last change of settings.
//
// The server does not mark where a command took effect, and any amount of older samples may wait in its queue and in
// the sockets. But it carries out commands in order, and the dongle's test mode shows in the stream. So every change is
// fenced: send the change and "test mode on", wait for the counter, send "test mode off", and wait for the counter to
// end. What follows is newer than the change, however late it comes. Only one fence is open at a time, and it is
// followed to its end even if its caller has gone, so that one fence's counter is never taken for another's.
import type { Socket } from 'node:net';
import { FieldsweepError } from '../../../src-shared/errors';
import { ProtocolError } from '../../protocol/errors';
import { ConnectionError, LocalNetworkError, TimeoutError } from '../errors';
import type { ReceiverOptions } from '../receiver';
import { ppmToSend, type Piece, type SampleLink, type Tuned, type Tuning } from '../sdr/link';
import { firstOf, openSocket } from '../socket';
import {
  SEGMENT_BYTES,
  encodeCommands,
  GREETING_BYTES,
  isCounter,
  LOOK_ALIKES,
  parseGreeting,
  SAMPLE_BYTES,
  type Command,
  type Greeting,
} from './protocol';

const CONNECT_MS = 5000;
const SILENCE_MS = 5000;
const FENCE_MS = 15_000;
const CLOSE_MS = 2000;
/** A new connection has nothing queued, so a counter that does not come in these 3 s at the usual rate never will. */
const MAX_PROBE_BYTES = 12 * 2 ** 20;
/** Dropped after the counter, while the dongle's filters fill: 3 ms at the full rate. */
const SETTLE_BYTES = 32 * SEGMENT_BYTES;
/** Beyond this the socket is not read, and the server has to queue. */
const MAX_QUEUED_BYTES = 16 * 2 ** 20;

export class Link implements SampleLink {
  readonly datatype = 'cu8';
  #hasBias = false;
  #greeting: Greeting | null = null;
  #fence: 'awaits-counter' | 'awaits-samples' | null = null;
  #counterEndedMs = 0;
  #settleBytes = 0;
  /** Null while samples are not wanted. The socket is read all the same, so that the server's queue stays empty. */
  #queue: Piece[] | null = null;
  #queuedBytes = 0;
  #receivedBytes = 0;
  #partial = Buffer.alloc(0);
  #tuning: Tuning | null = null;
  #failure: Error | null = null;
  readonly #waiting = new Set<() => void>();

  private constructor(
    private readonly socket: Socket,
    private readonly onTraffic?: (line: string) => void,
  ) {
    socket.on('piece', (bytes: Buffer) => this.#take(bytes));
    socket.on('close', () =>
      this.#fail(
        new ConnectionError('The connection to rtl_tcp is closed. Check the server and its dongle.', 'link-dropped'),
      ),
    );
  }

  /** Connects, and makes sure that the server can be fenced. */
  static async open(host: string, port: number, { signal, onTraffic }: ReceiverOptions): Promise<Link> {
    const socket = await openSocket(host, port, { signal, timeoutMs: CONNECT_MS }).catch((error: unknown) => {
      if (error instanceof LocalNetworkError) throw error;
      if (!(error instanceof ConnectionError) || error.kind !== 'unreachable') throw error;
      const advice = 'Check that it runs there, and that its -a option names an address that this computer can reach.';
      throw new ConnectionError(`No rtl_tcp server answers at ${host}, port ${port}. ${advice}`, 'unreachable');
    });
    const link = new Link(socket, onTraffic);
    try {
      await link.#probe(signal);
      return link;
    } catch (error) {
      link.#fail(error as Error);
      throw error;
    }
  }

  get greeting(): Greeting {
    if (!this.#greeting) throw new ProtocolError('The rtl_tcp server has not greeted yet.');
    return this.#greeting;
  }

  /** Sends commands that undo an earlier client's settings. The next `tune` fences them. */
  reset(commands: readonly Command[]): void {
    this.#tuning = null;
    this.#send(commands);
  }

  async setBiasTee(isOn: boolean): Promise<void> {
    if (this.#failure) throw this.#failure;
    this.#hasBias = isOn;
    this.#send([['biasTee', Number(isOn)]]);
  }

  /** The time that it gives is early by the delay of one command. */
  async tune(tuning: Tuning, signal: AbortSignal): Promise<Tuned> {
    this.rest();
    await this.#fenceClosed(signal);
    const before = this.#tuning;
    const { centerHz, sampleRateHz, gainDb } = tuning;
    const ppm = ppmToSend(tuning, before?.ppm);
    const commands: Command[] = [];
    if (sampleRateHz !== before?.sampleRateHz) commands.push(['sampleRateHz', sampleRateHz]);
    if (ppm !== undefined && ppm !== before?.ppm) commands.push(['ppm', ppm]);
    if (gainDb !== before?.gainDb) commands.push(['manualGain', 1], ['gainTenthsDb', Math.round(10 * gainDb)]);
    this.#tuning = tuning;
    this.#openFence([...commands, ['frequencyHz', centerHz]]);
    this.#queue = [];
    await this.#fenceClosed(signal);
    return { centerHz, takenMs: this.#counterEndedMs + (1000 * SETTLE_BYTES) / SAMPLE_BYTES / sampleRateHz };
  }

  async read(signal: AbortSignal): Promise<Piece> {
    await this.#until(() => this.#queuedBytes > 0, SILENCE_MS, signal);
    const piece = this.#queue?.shift();
    if (!piece) throw this.#fail(new TimeoutError(`rtl_tcp sent no samples for ${SILENCE_MS / 1000} s.`));
    this.#queuedBytes -= piece.bytes.length;
    if (this.#queuedBytes < MAX_QUEUED_BYTES) this.socket.resume();
    return piece;
  }

  rest(): void {
    this.#queue = null;
    this.#queuedBytes = 0;
    this.socket.resume();
  }

  /** Lets an open fence end first, or the next program would find the dongle in test mode. */
  async close(): Promise<void> {
    this.rest();
    const fenceEnded = (): Promise<unknown> => this.#until(() => !this.#fence, CLOSE_MS).catch(() => undefined);
    await fenceEnded();
    if (this.#hasBias && !this.#failure) {
      // The server drops the commands that it has not read when its client goes.
      this.#openFence([['biasTee', 0]]);
      await fenceEnded();
    }
    this.#fail(new ConnectionError('The connection to rtl_tcp was closed.', 'link-dropped'));
  }

  /** A fence with no change in it. It also ends a test mode that an earlier client left on. */
  async #probe(signal?: AbortSignal): Promise<void> {
    if (!(await this.#until(() => this.#greeting !== null, CONNECT_MS, signal))) {
      throw new TimeoutError('The server sent no greeting. rtl_tcp serves one program at a time: close any other.');
    }
    this.#openFence([]);
    const isIgnored = (): boolean => this.#fence === 'awaits-counter' && this.#receivedBytes > MAX_PROBE_BYTES;
    await this.#until(() => !this.#fence || isIgnored(), FENCE_MS, signal);
    if (isIgnored()) {
      throw new FieldsweepError(
        "This server ignores the dongle's test mode. Without it, samples from before a retune cannot be told from " +
          'those after it, and signals could show at wrong frequencies. Use the rtl_tcp of the rtl-sdr package. ' +
          LOOK_ALIKES,
      );
    }
    if (this.#fence) throw new TimeoutError(`${this.#unconfirmed().message} ${LOOK_ALIKES}`);
  }

  #openFence(commands: readonly Command[]): void {
    this.#fence = 'awaits-counter';
    this.#send([...commands, ['testMode', 1]]);
  }

  async #fenceClosed(signal: AbortSignal): Promise<void> {
    if (!(await this.#until(() => !this.#fence, FENCE_MS, signal))) throw this.#fail(this.#unconfirmed());
  }

  #unconfirmed(): TimeoutError {
    return new TimeoutError(
      `rtl_tcp did not confirm a change within ${FENCE_MS / 1000} s. ` +
        'It has stalled or ignores test mode, or the link is too slow for its samples.',
    );
  }

  #send(commands: readonly Command[]): void {
    for (const [name, value] of commands) this.onTraffic?.(`> ${name} ${value}`);
    this.socket.write(encodeCommands(commands));
  }

  /** False if the time ran out. */
  async #until(isDone: () => boolean, timeoutMs: number, signal?: AbortSignal): Promise<boolean> {
    signal?.throwIfAborted();
    const isOver = (): boolean => this.#failure !== null || isDone();
    const isInTime = isOver() || (await firstOf(this.#waiting, { timeoutMs, signal }, isOver)) !== null;
    if (this.#failure) throw this.#failure;
    return isInTime;
  }

  #fail(error: Error): Error {
    if (this.#fence && this.socket.writable) this.#send([['testMode', 0]]);
    this.#failure ??= error;
    this.socket.destroy();
    for (const check of this.#waiting) check();
    return this.#failure;
  }

  #take(lent: Buffer): void {
    this.#receivedBytes += lent.length;
    let bytes = Buffer.concat([this.#partial, lent]);
    try {
      if (!this.#greeting && bytes.length >= GREETING_BYTES) {
        this.#greeting = parseGreeting(bytes);
        bytes = bytes.subarray(GREETING_BYTES);
      }
      const end = bytes.length - (bytes.length % SEGMENT_BYTES);
      this.#partial = bytes.subarray(end);
      let first = 0;
      for (let at = 0; at < end; at += SEGMENT_BYTES) {
        if (!this.#isWanted(bytes.subarray(at, at + SEGMENT_BYTES))) first = at + SEGMENT_BYTES;
      }
      if (first < end) this.#enqueue(bytes.subarray(first, end));
    } catch (error) {
      this.#fail(error as Error);
    }
    for (const check of this.#waiting) check();
  }

  /** Moves the fence on by one segment of the stream. */
  #isWanted(segment: Uint8Array): boolean {
    if (this.#fence === 'awaits-counter') {
      if (!isCounter(segment)) return false;
      this.#fence = 'awaits-samples';
      this.#counterEndedMs = performance.now();
      // The digital AGC shares a register with the test mode, so setting it at any other moment would break a fence.
      this.#send([
        ['digitalAgc', 0],
        ['testMode', 0],
      ]);
      return false;
    }
    if (this.#fence === 'awaits-samples') {
      this.#settleBytes = isCounter(segment) ? 0 : this.#settleBytes + SEGMENT_BYTES;
      if (this.#settleBytes < SETTLE_BYTES) return false;
      this.#fence = null;
      this.#settleBytes = 0;
      return false;
    }
    if (this.#queue && isCounter(segment)) {
      throw new ProtocolError('The dongle sent its test pattern in place of samples.');
    }
    return this.#queue !== null;
  }

  #enqueue(bytes: Uint8Array): void {
    this.#queue?.push({ bytes, arrivedMs: performance.now() });
    this.#queuedBytes += bytes.length;
    if (this.#queuedBytes >= MAX_QUEUED_BYTES) this.socket.pause();
  }
}
