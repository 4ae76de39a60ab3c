import { parentPort } from 'node:worker_threads';
import { answer } from '../../src-shared/rpc';
import { dspService, type DspService } from './service';

parentPort?.on('message', ({ id, method, job }: { id: number; method: keyof DspService; job: never }) => {
  void answer(id, () => dspService[method](job)).then((reply) => {
    const values: unknown[] = 'result' in reply && reply.result ? Object.values(reply.result) : [];
    const buffers = values.flatMap((value) => (ArrayBuffer.isView(value) ? [value.buffer as ArrayBuffer] : []));
    parentPort?.postMessage(reply, buffers);
  });
});
