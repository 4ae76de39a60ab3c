// Loopback ports. The benchmarks use this too, so it must not import vitest.
import { once } from 'node:events';
import { createServer, type AddressInfo, type Server } from 'node:net';

/** Starts a server, and gives its port. */
export async function portOf(server: Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

/** For a program that listens by itself. */
export async function freePort() {
  const probe = createServer();
  const port = await portOf(probe);
  await once(probe.close(), 'close');
  return port;
}
