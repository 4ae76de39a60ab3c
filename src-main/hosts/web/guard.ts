import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';

/** Decides which requests come from the window that was given the URL. */
export class Guard {
  readonly token = randomBytes(24).toString('base64url');

  /** @param host the name or address that the server listens on */
  constructor(private readonly host: string) {}

  /** Any other name is a web site that had its DNS pointed here. */
  isOwnHost({ headers, socket }: IncomingMessage): boolean {
    const [, name = '', port = '80'] = /^\[?(.*?)\]?(?::(\d+))?$/.exec(headers.host ?? '') ?? [];
    return Number(port) === socket.localPort && (isIP(name) > 0 || name === 'localhost' || name === this.host);
  }

  /** For the socket and all data. Browsers leave Origin out only of a page's own GET requests. */
  allows(request: IncomingMessage, url: URL, needsOrigin: boolean): boolean {
    const { origin, host } = request.headers;
    const [given, own] = [url.searchParams.get('token') ?? '', this.token].map((text) => Buffer.from(text));
    const ownOrigin = origin === `http://${host}` || (origin === undefined && !needsOrigin);
    return this.isOwnHost(request) && ownOrigin && given.length === own.length && timingSafeEqual(given, own);
  }
}
