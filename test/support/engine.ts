import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import type { SceneSignal } from '../../src-main';
import { startEngine } from '../../src-main/engine/engine';
import type { CommandName, Payload, Result } from '../../src-shared/contract/commands';
import type { Picture } from '../../src-shared/contract/frame';
import type { Memory, Settings } from '../../src-shared/contract/settings';
import type { EngineState } from '../../src-shared/contract/state';
import type { Letter } from '../../src-shared/letters';
import { PendingCalls } from '../../src-shared/rpc';
import { scratch } from './files';
import { simulate } from './signals';

/** The engine, driven as a window drives it. */
export async function startWindow(folder = scratch()) {
  const calls = new PendingCalls();
  const window = {
    folder,
    state: {} as EngineState,
    picture: null as Picture | null,
    acknowledges: true,
    onPicture: null as ((picture: Picture) => unknown) | null,
    notices: [] as string[],
    /** What only a host is told. */
    log: [] as string[],
    memory: null as Memory | null,
    audio: [] as Float32Array[],
    call: <Name extends CommandName>(name: Name, payload = {} as Payload<Name>, to?: Letter) =>
      calls.call<Result<Name>>((id) => void handle({ id, name, payload, to })),
    remember: (payload: Partial<Memory>) => handle({ name: 'remember', payload }),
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
      if (message.type === 'log') window.log.push(message.text);
      if (message.type === 'memory') window.memory = message.memory;
      if (message.type === 'audio') window.audio.push(message.samples);
      if (message.type === 'picture') window.picture = message.picture;
      if (message.type === 'picture') window.onPicture?.(message.picture);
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

export type Window = Awaited<ReturnType<typeof startWindow>>;

/** A window on a file, which is paused. */
export async function opened(file: string, folder?: string) {
  const window = await startWindow(folder);
  await window.call('open', { file });
  await window.call('playback', { playing: false });
  return window;
}

export const until = (condition: () => unknown) => expect.poll(condition, { interval: 10 }).toBeTruthy();

/** A window on a simulator that hears these signals, tuned to 1 GHz. */
export async function live(signals: SceneSignal[], settings: Partial<Settings> = {}, options = {}) {
  const simulator = await simulate(signals, { paced: true, ...options });
  const window = await startWindow();
  await window.call('connect', { address: simulator.address });
  await window.call('set', { centerHz: 1e9, spanHz: 20e6, ...settings });
  return Object.assign(window, { simulator });
}

export const peakLevel = (window: Window) => window.readouts?.peaks[0]?.level;
export const reads = (value: () => unknown, tolerance: number, expected: number) =>
  until(() => Math.abs(Number(value() ?? NaN) - expected) <= tolerance);
