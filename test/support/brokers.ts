// Brokers for tests, which end with them.
import { connect, createServer } from 'node:net';
import { onTestFinished, type TestContext } from 'vitest';
import { need } from './browser';
import { scratch } from './files';
import { mosquittoPath, NO_MOSQUITTO, startMosquitto } from './mosquitto';
import { served } from './servers';

export async function brokerFor(context: TestContext, settings?: (folder: string) => string[]) {
  need(context, mosquittoPath, NO_MOSQUITTO);
  const folder = scratch();
  const broker = await startMosquitto(folder, settings?.(folder));
  onTestFinished(() => broker.kill());
  return Object.assign(broker, { folder });
}

/** Stands before Mosquitto, and refuses MQTT 5 as section 3.1.2.2 of MQTT 3.1.1 tells an older broker to. */
export async function asOlderBroker(port: number) {
  const server = createServer((client) => {
    client.on('error', () => undefined);
    client.once('data', (first: Buffer) => {
      if (first[first.indexOf('MQTT') + 4] === 5) return void client.end(Buffer.of(0x20, 2, 0, 1));
      const broker = connect(port, '127.0.0.1').on('error', () => client.destroy());
      broker.write(first);
      client.pipe(broker).pipe(client);
    });
  });
  return `mqtt://127.0.0.1:${await served(server)}`;
}
