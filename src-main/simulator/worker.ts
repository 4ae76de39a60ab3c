import { parentPort, workerData } from 'node:worker_threads';
import { answer } from '../../src-shared/rpc';
import type { Fault } from './faults';
import { listenAsSimulator, type SimulatorOptions } from './server';

const reply = (id: number, handle: () => unknown): void =>
  void answer(id, handle).then((message) => parentPort?.postMessage(message));

reply(0, async () => {
  const simulator = await listenAsSimulator(workerData as SimulatorOptions);
  parentPort?.on('message', ({ id, fault }: { id: number; fault: Fault }) => reply(id, () => simulator.inject(fault)));
  return { address: simulator.address, discoveryPort: simulator.discoveryPort };
});
