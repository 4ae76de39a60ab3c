import type { Server } from 'node:net';
import { onTestFinished } from 'vitest';
import { portOf } from './ports';

/** Runs a server on loopback until the test ends, and gives its port. */
export function served(server: Server) {
  onTestFinished(() => void server.close());
  return portOf(server);
}
