import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { STALE_FIX_MS, type FixReport } from '../../src-shared/position';
import { GPSD_PORT, parseGpsdLine, WATCH_COMMAND, type GpsdReport } from '../protocol/gpsd';
import { ConnectionError, LocalNetworkError } from './errors';
import { openSocket, parseEndpoint, waitFor } from './socket';

const CONNECT_TIMEOUT_MS = 4000;
const RETRY_MS = 1000;
/** A link that broke without closing looks like silence, so a silence this long starts a new connection. */
const MAX_SILENCE_MS = 10_000;
const MAX_LINE_CHARS = 2 ** 16;
/** Some receivers report ten times a second, which would fill a day's log and add nothing. */
const MIN_INTERVAL_MS = 200;

export const isGpsdAddress = (text: string): boolean => /^gpsd:\/\//i.test(text.trim());

/** Live positions from gpsd, for a receiver that has no GNSS. It reconnects for as long as it is open. */
export class GpsdFeed {
  /** Gets each report. One is timed by its arrival, on the clock that `nowMs` reads, and left out while that gives null. */
  listener: { nowMs(): number | null; take(report: FixReport): void } | null = null;
  #socket: Socket | null = null;
  #last: { report: GpsdReport; atMs: number } | null = null;
  readonly #openedAtMs = performance.now();
  readonly #closed = new AbortController();

  private constructor(
    private readonly host: string,
    private readonly port: number,
  ) {}

  /** @param address `gpsd://HOST`, with a port if it is not gpsd's usual one. The scheme may be left out. */
  static async open(address: string, signal?: AbortSignal): Promise<GpsdFeed> {
    const { host, ports } = parseEndpoint(address.trim().replace(/^gpsd:\/\/|\/$/gi, ''), 1);
    const feed = new GpsdFeed(host, ports.at(0) ?? GPSD_PORT);
    await feed.#connect(signal);
    return feed;
  }

  get warnings(): string[] {
    if (!this.#socket) return [`gpsd at ${this.host} cannot be reached, so readings have no position. Reconnecting…`];
    const isSilent = performance.now() - (this.#last?.atMs ?? this.#openedAtMs) > STALE_FIX_MS;
    return isSilent
      ? [`gpsd at ${this.host} sends no new position, so readings have none. Check its GNSS receiver.`]
      : [];
  }

  close(): void {
    this.#closed.abort();
    this.#socket?.destroy();
  }

  async #connect(signal?: AbortSignal): Promise<void> {
    const wait = { timeoutMs: CONNECT_TIMEOUT_MS, signal };
    const where = `${this.host}, port ${this.port}`;
    const socket = await openSocket(this.host, this.port, wait).catch((error: unknown) => {
      throw error instanceof ConnectionError && !(error instanceof LocalNetworkError)
        ? new ConnectionError(
            `gpsd cannot be reached at ${where}. Check that it runs, and that it was started with -G if it is on another computer.`,
          )
        : error;
    });
    try {
      const greeted = await waitFor<boolean>(wait, (resolve) => {
        socket.once('close', () => resolve(false));
        this.#readLines(socket, () => resolve(true));
      });
      if (!greeted) throw new ConnectionError(`What answers at ${where} is not gpsd.`);
    } catch (error) {
      socket.destroy();
      throw error;
    }
    this.#socket = socket.setTimeout(MAX_SILENCE_MS, () => socket.destroy());
    socket.once('close', () => void this.#reconnect()).write(WATCH_COMMAND);
  }

  async #reconnect(): Promise<void> {
    const { signal } = this.#closed;
    this.#socket = null;
    while (!this.#socket && !signal.aborted) {
      await sleep(RETRY_MS, undefined, { signal })
        .then(() => this.#connect(signal))
        .catch(() => undefined);
    }
  }

  #readLines(socket: Socket, onGreeting: () => void): void {
    let pending = '';
    socket.on('piece', (piece: Buffer) => {
      const lines = (pending + piece.toString('latin1')).split('\n');
      pending = lines.pop() ?? '';
      if (pending.length > MAX_LINE_CHARS) socket.destroy();
      const parsed = lines.map(parseGpsdLine);
      if (parsed.includes('greeting')) onGreeting();
      // Of reports that queued up, only the last says where we are now.
      const latest = parsed
        .filter((line) => line !== null && line !== 'greeting')
        .findLast((report) => this.#isNews(report));
      if (latest) this.#deliver(latest);
    });
  }

  #isNews({ device, stamp, fix }: GpsdReport): boolean {
    if (!this.#last) return true;
    const { report: last, atMs } = this.#last;
    const ageMs = performance.now() - atMs;
    // With two GNSS receivers on one gpsd, the track must not jump between them.
    if (device !== last.device) return last.fix ? ageMs > STALE_FIX_MS : fix !== null;
    if (Boolean(fix) !== Boolean(last.fix)) return true;
    // A position whose time does not advance is a repeat of the last.
    return ageMs >= MIN_INTERVAL_MS && (stamp === undefined || stamp !== last.stamp);
  }

  #deliver(report: GpsdReport): void {
    this.#last = { report, atMs: performance.now() };
    const timeMs = this.listener?.nowMs() ?? null;
    if (timeMs !== null) this.listener?.take({ timeMs, fix: report.fix });
  }
}
