// A simulator whose packets are made first and then sent in one go, so that making them does not pace the client.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { startSimulator } from 'fieldsweep';

const QUIET_MS = 50;
const [host, scpiPort, dataPort] = (await startSimulator({ paced: false, model: 'R5500-427' })).address.split(':');

const server = createServer((client) => {
  const prepared = [];
  const timer = setTimeout(() => {
    client.cork();
    for (const piece of prepared.splice(0)) client.write(piece);
    client.uncork();
  }, QUIET_MS);
  connect(dataPort, host).on('data', (piece) => prepared.push(piece) && timer.refresh());
  client.on('error', () => undefined);
});
await once(server.listen(0, host), 'listening');
console.log(`${host}:${scpiPort}:${server.address().port}`);
