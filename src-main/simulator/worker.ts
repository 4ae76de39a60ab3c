import { parentPort, workerData } from 'node:worker_threads';
import { answer } from '../../src-shared/rpc';
import { listenAsSimulator, type SimulatorOptions } from './server';

void answer(0, async () => {
  const { address, discoveryPort } = await listenAsSimulator(workerData as SimulatorOptions);
  return { address, discoveryPort };
}).then((reply) => parentPort?.postMessage(reply));
