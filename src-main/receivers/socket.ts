import { createConnection, type Socket } from 'node:net';
import { LOCAL_NETWORK_ADVICE } from '../../src-shared/discovered';
import { SettingError } from '../../src-shared/errors';
import { ConnectionError, LocalNetworkError } from './errors';

const READ_BYTES = 2 ** 20;
const KEEP_ALIVE_MS = 5000;

/** How long to wait, and a way to stop waiting. */
export interface WaitOptions {
  /** The longest wait for each reply or packet. For a deadline on the whole, use `AbortSignal.timeout`. */
  timeoutMs?: number;
  /** When it aborts, the call fails with its reason. */
  signal?: AbortSignal;
}

/** Reads a host and the ports after it, such as `HOST:PORT`. IPv6 goes in brackets. */
export function parseEndpoint(text: string, mostPorts: number): { host: string; ports: number[] } {
  const match = /^(?:\[([\da-f:.]+)\]|(\w[\w.-]*))((?::\d+)*)$/i.exec(text.trim());
  const host = match?.[1] ?? match?.[2] ?? '';
  const ports = match?.[3].split(':').slice(1).map(Number) ?? [];
  // The resolver would read "192.168.1" as 192.168.0.1, and reach a machine that was never meant.
  const octets = /^[\d.]+$/.test(host) ? host.split('.') : null;
  const badIp =
    octets && (octets.length !== 4 || octets.some((octet) => !/^(0|[1-9]\d*)$/.test(octet) || +octet > 255));
  if (!match || badIp || ports.length > mostPorts || ports.some((port) => port < 1 || port > 65535)) {
    throw notAnAddress(text);
  }
  return { host, ports };
}

export const notAnAddress = (text: string): SettingError =>
  new SettingError(
    /^(soapy:|rtl_tcp:\/\/)/i.test(text)
      ? `"${text}" is an SDR's address, which will not do here. In the library, leaseReceiver takes it.`
      : `"${text}" is not an address. Use an IP address such as 192.168.1.50, or a host name.`,
    'bad-address',
  );

/** @param address one that a server has bound */
export const isLoopback = (address: string): boolean => address.startsWith('127.') || address === '::1';

/** An IPv6 address goes in brackets before a port. */
export const bracketed = (host: string): string => (host.includes(':') ? `[${host}]` : host);

/** macOS reports a denied Local Network permission as it does a host that is switched off. */
export function mayLackPermission(error: NodeJS.ErrnoException): boolean {
  // A name with several addresses fails with an error for each.
  const errors = error instanceof AggregateError ? (error.errors as NodeJS.ErrnoException[]) : [error];
  return process.platform === 'darwin' && errors.some(({ code }) => code === 'EHOSTUNREACH');
}

function explain(error: NodeJS.ErrnoException, host: string, port: number): ConnectionError {
  if (mayLackPermission(error)) {
    return new LocalNetworkError(
      `${host} cannot be reached. ${LOCAL_NETWORK_ADVICE} If it is allowed already, check the address, and that the receiver is on.`,
      'unreachable',
    );
  }
  if (error.code === 'ECONNREFUSED') {
    return new ConnectionError(
      `${host} refused the connection on port ${port}. Check the address, and that the analyzer has finished starting.`,
      'unreachable',
    );
  }
  if (error.code === 'ENOTFOUND' || error.code === 'EAI_AGAIN') {
    return new ConnectionError(
      `The name "${host}" is unknown. Check its spelling, or use the IP address.`,
      'bad-address',
    );
  }
  return new ConnectionError(
    `${host} cannot be reached (${error.code}). Check the cable and the address.`,
    'unreachable',
  );
}

/**
 * Waits for `start` to call back, for at most `timeoutMs` (which may be Infinity) and until `signal` aborts.
 * Resolves to null when the time runs out.
 */
export function waitFor<T>(
  { timeoutMs = Infinity, signal }: WaitOptions,
  start: (resolve: (value: T) => void, reject: (error: Error) => void) => void,
): Promise<T | null> {
  let timer: NodeJS.Timeout | undefined;
  let onAbort = (): void => undefined;
  return new Promise<T | null>((resolve, reject) => {
    signal?.throwIfAborted();
    signal?.addEventListener('abort', (onAbort = () => reject(signal.reason as Error)));
    // If the thread was busy, the timer is due before the socket is polled; one more turn lets waiting bytes in.
    if (timeoutMs < 2 ** 31) timer = setTimeout(() => setImmediate(resolve, null), timeoutMs);
    start(resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', onAbort);
  });
}

/** Joins `listeners` until they are told of something that is wanted. Resolves to null when the time runs out. */
export function firstOf<T>(
  listeners: Set<(event: T, ...rest: never[]) => void>,
  options: WaitOptions,
  isWanted: (event: T) => boolean = () => true,
): Promise<T | null> {
  let listener: (event: T) => void;
  return waitFor<T>(options, (resolve) =>
    listeners.add((listener = (event) => isWanted(event) && resolve(event))),
  ).finally(() => listeners.delete(listener));
}

/** The socket's `piece` events lend their bytes: the next read overwrites them. That spares a stream an allocation for each read. */
export async function openSocket(host: string, port: number, options: WaitOptions): Promise<Socket> {
  const buffer = Buffer.allocUnsafeSlow(READ_BYTES);
  const callback = (bytes: number): boolean => {
    socket.emit('piece', buffer.subarray(0, bytes));
    return !socket.isPaused();
  };
  const socket: Socket = createConnection({
    host,
    port,
    onread: { buffer, callback },
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MS,
  });
  socket.on('error', () => undefined); // 'close' follows, and the links act on that.
  try {
    const opened = await waitFor<Socket>(options, (resolve, reject) => {
      socket.once('connect', () => resolve(socket)).once('error', (error) => reject(explain(error, host, port)));
    });
    if (opened) return opened;
    throw new ConnectionError(
      `${host} did not answer. Check the address, the cable and the analyzer's power.`,
      'unreachable',
    );
  } catch (error) {
    socket.destroy();
    throw error;
  }
}

export const linkDropped = (): ConnectionError =>
  new ConnectionError('The connection to the analyzer is closed. Check the cable, then connect again.', 'link-dropped');
