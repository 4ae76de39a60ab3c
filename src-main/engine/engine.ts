import type { CommandName, EngineMessage, Handlers } from '../../src-shared/contract/commands';
import type { Memory } from '../../src-shared/contract/settings';
import { FieldsweepError, messageOf } from '../../src-shared/errors';
import { answer } from '../../src-shared/rpc';
import { dspThread } from '../dsp/thread';
import { loadSettings } from '../files/settings-file';
import { displayCommands } from './commands/display';
import { markerCommands } from './commands/markers';
import { settingsCommands } from './commands/settings';
import { sourceCommands } from './commands/source';
import { surveyCommands } from './commands/survey';
import { timelineCommands } from './commands/timeline';
import { Session } from './session';
import { SettingsStore } from './settings-store';
import { StatePublisher } from './state-publisher';

const STATE_INTERVAL_MS = 100;

export interface EngineOptions {
  settingsPath: string;
  recordingsFolder: string;
  /** Whether the user may not move recordings elsewhere. */
  folderIsFixed?: boolean;
  /** What to connect to at the start. Null waits to be told. */
  startWith: string | null;
}

/** What only a host may ask. The window's commands have been checked by then, and name files by path. */
export type HostRequest =
  | { id: number; name: CommandName; payload: unknown }
  | { name: 'remember'; payload: Partial<Memory> }
  | { name: 'shutdown' };

export type HostMessage = EngineMessage | { type: 'memory'; memory: Memory } | { type: 'closed' };

/** Starts a session, and returns the function that takes its requests. */
export async function startEngine(
  options: EngineOptions,
  send: (message: HostMessage) => void,
): Promise<(request: HostRequest) => Promise<void>> {
  dspThread().warmUp();
  const { stored, problem } = await loadSettings(options.settingsPath);
  const store = new SettingsStore(stored, options.settingsPath, (text) =>
    send({ type: 'notice', level: 'error', text }),
  );
  const folder = (): string => (!options.folderIsFixed && store.memory.recordingsFolder) || options.recordingsFolder;
  const session = new Session(store, folder, send);
  const publisher = new StatePublisher(session, (change) => send({ type: 'state', change }));
  const greetings = problem ? [problem] : [];
  const handlers: Handlers = {
    ...sourceCommands(session),
    ...settingsCommands(session),
    ...displayCommands(session),
    ...markerCommands(session),
    ...timelineCommands(session),
    ...surveyCommands(session),
    hello() {
      publisher.publish(true);
      session.display.acknowledge();
      for (const text of greetings.splice(0)) session.notify('error', text);
    },
    cancel: () =>
      session.task?.controller.abort(Object.assign(new FieldsweepError('Cancelled.'), { name: 'Cancelled' })),
  };

  let memory: Memory | null = null;
  const publish = (): void => {
    publisher.publish();
    if (memory !== store.memory) send({ type: 'memory', memory: (memory = store.memory) });
  };
  const timer = setInterval(publish, STATE_INTERVAL_MS);
  if (options.startWith) {
    await Promise.resolve(handlers.connect({ address: options.startWith })).catch((error: unknown) =>
      greetings.push(messageOf(error)),
    );
  }

  return async (request) => {
    if (request.name === 'remember') return store.remember(request.payload);
    if (request.name === 'shutdown') {
      clearInterval(timer);
      await handlers.cancel({});
      await Promise.allSettled([session.close(), store.flush()]);
      return send({ type: 'closed' });
    }
    const reply = await answer(request.id, () => handlers[request.name](request.payload as never));
    // The window has the new state by the time it has the reply.
    if (request.name !== 'acknowledge') publish();
    send(reply);
  };
}
