// The capture thread: sockets, recording, traces and measurements.
import { parentPort, workerData } from 'node:worker_threads';
import { startEngine, type EngineOptions, type HostRequest } from './engine';

const started = startEngine(workerData as EngineOptions, (message) => parentPort?.postMessage(message));
parentPort?.on('message', (request: HostRequest) => void started.then((handle) => handle(request)));
