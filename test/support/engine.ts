import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { startEngine } from '../../src-main/engine/engine';
import type { CommandName, Payload, Result } from '../../src-shared/contract/commands';
import type { Picture } from '../../src-shared/contract/frame';
import type { EngineState } from '../../src-shared/contract/state';
import { PendingCalls } from '../../src-shared/rpc';
import { scratch } from './files';

/** The engine, driven as a window drives it. */
export async function startWindow(folder = scratch()) {
  const calls = new PendingCalls();
  const window = {
    folder,
    state: {} as EngineState,
    picture: null as Picture | null,
    acknowledges: true,
    notices: [] as string[],
    audio: [] as Float32Array[],
    call: <Name extends CommandName>(name: Name, payload = {} as Payload<Name>) =>
      calls.call<Result<Name>>((id) => void handle({ id, name, payload })),
    close: () => handle({ name: 'shutdown' }),
    get readouts() {
      return window.picture?.spectrum?.readouts;
    },
  };
  const handle = await startEngine(
    { settingsPath: join(folder, 'settings.json'), recordingsFolder: folder, startWith: null },
    (message) => {
      if (message.type === 'reply') calls.settle(message);
      if (message.type === 'state') Object.assign(window.state, message.change);
      if (message.type === 'notice') window.notices.push(message.text);
      if (message.type === 'audio') window.audio.push(message.samples);
      if (message.type === 'picture') window.picture = message.picture;
      if (message.type === 'picture' && window.acknowledges) void window.call('acknowledge');
    },
  );
  onTestFinished(window.close);
  await window.call('hello');
  await window.call('view', {
    range: { lowHz: 0, highHz: 27e9 },
    widthPx: 800,
    waterfallRows: 200,
    waterfallTopMs: null,
  });
  return window;
}

export const until = (condition: () => unknown) => expect.poll(condition).toBeTruthy();
