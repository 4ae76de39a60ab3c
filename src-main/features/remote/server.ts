// SCPI on a raw socket, as bench analyzers serve it on port 5025.
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { messageOf, SettingError } from '../../../src-shared/errors';
import type { Served } from '../../../src-shared/features/remote/contract';
import type { Session } from '../../engine/session';
import { LineSplitter } from '../../files/io/line-splitter';
import { Folder } from '../../hosts/web/folder';
import { Refusal } from '../../protocol/scpi-syntax';
import { bracketed, isLoopback } from '../../receivers/socket';
import { Instrument } from './instrument';
import { Interpreter } from './interpreter';

const MAX_CLIENTS = 16;
/** The longest limit line fits. */
const MAX_LINE_BYTES = 2 ** 20;
/** Some clients connect anew for each command, so a source counts as driven for this long after the last. */
const DRIVEN_MS = 3000;
const KEEP_ALIVE_MS = 30_000;

/** A web page can make a browser connect to any port, and send commands after an HTTP request or a TLS greeting. */
const isFromBrowser = (firstLine: string): boolean => /\sHTTP\/\d|[^\P{Cc}\t]/u.test(firstLine);

export class RemoteServer {
  readonly #instrument: Instrument;
  readonly #interpreter: Interpreter;
  readonly #clients = new Set<Socket>();
  readonly #closing = new AbortController();
  /** A client may close its side at once, and still wait for the replies. */
  readonly #server = createServer(
    { allowHalfOpen: true, noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS },
    (socket) => void this.#attend(socket),
  );
  #lastLineMs = -Infinity;

  private constructor(session: Session) {
    this.#instrument = new Instrument(session, new Folder(session.recordingsFolder));
    this.#interpreter = new Interpreter(this.#instrument);
    this.#server.maxConnections = MAX_CLIENTS;
  }

  /** Serves the session's present source. @param isReset whether it starts as *RST leaves it */
  static async listen(session: Session, host: string, port: number, isReset = false): Promise<RemoteServer> {
    // Node takes an empty host for all networks.
    if (!host.trim()) throw new SettingError('Give the address to listen on, such as 127.0.0.1.');
    const remote = new RemoteServer(session);
    try {
      if (isReset) await remote.#instrument.reset();
      await once(remote.#server.listen(port, host), 'listening');
      return remote;
    } catch (error) {
      remote.close();
      const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
      throw new SettingError(
        isTaken ? `Port ${port} is in use. Choose another.` : `Remote control cannot start. ${messageOf(error)}`,
      );
    }
  }

  get served(): Omit<Served, 'workspaceId' | 'source'> {
    const { address, port } = this.#server.address() as AddressInfo;
    return {
      host: bracketed(address),
      port,
      isLoopback: isLoopback(address),
      folder: this.#instrument.folder.path,
      unit: this.#instrument.unit,
      isDriven: this.#clients.size > 0 || performance.now() - this.#lastLineMs < DRIVEN_MS,
    };
  }

  close(): void {
    this.#closing.abort();
    this.#server.close();
    for (const socket of this.#clients) socket.destroy();
    this.#instrument.sweeps.close();
  }

  async #attend(socket: Socket): Promise<void> {
    const instrument = this.#instrument;
    instrument.followWindow();
    this.#clients.add(socket.on('error', () => undefined));
    instrument.isAttended = true;
    // A client that has gone needs no more.
    await this.#converse(socket).catch(() => undefined);
    socket.destroy();
    this.#clients.delete(socket);
    instrument.isAttended = this.#clients.size > 0;
  }

  /** No more is read until a reply has been taken, so a client that does not read holds up only itself. */
  async #converse(socket: Socket): Promise<void> {
    const lines: Buffer[] = [];
    const splitter = new LineSplitter((bytes, start, end) => lines.push(Buffer.from(bytes.subarray(start, end))));
    let isFirst = true;
    for await (const piece of socket as AsyncIterable<Buffer>) {
      splitter.push(piece);
      if ([...lines, splitter.rest].some(({ length }) => length > MAX_LINE_BYTES)) {
        return this.#instrument.report(new Refusal(-363, 'A line may be up to 1 MiB long.'));
      }
      for (const line of lines.splice(0).map(String)) {
        if (isFirst && isFromBrowser(line)) return;
        isFirst = false;
        this.#lastLineMs = performance.now();
        const reply = await this.#interpreter.run(line, this.#closing.signal);
        if (reply.length > 0) await new Promise((sent) => socket.write(reply, sent));
      }
    }
  }
}
