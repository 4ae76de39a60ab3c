// Runs a simulator and prints its address. Its kind is one of:
//   paced     as fast as a unit on gigabit Ethernet
//   unpaced   with no limit to its link; streams still follow the clock
//   prepared  packets are made first and then sent in one go, so that making them does not pace the client
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { startSimulator } from 'fieldsweep';

const QUIET_MS = 50;

async function holdingBack(address) {
  const [host, scpiPort, dataPort] = address.split(':');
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
  return `${host}:${scpiPort}:${server.address().port}`;
}

const kind = process.argv[2];
const { address } = await startSimulator({ paced: kind === 'paced' });
console.log(kind === 'prepared' ? await holdingBack(address) : address);
