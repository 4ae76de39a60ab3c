import { statSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import {
  app,
  ipcMain,
  powerSaveBlocker,
  type BrowserWindow,
  type IpcMainEvent,
  type IpcMainInvokeEvent,
} from 'electron';
import type { EngineMessage } from '../../../src-shared/contract/commands';
import { fileChoiceSchema } from '../../../src-shared/contract/host';
import { EngineThread } from '../engine-thread';
import { log } from '../log';
import { route } from '../router';
import { defaultRecordingsFolder, settingsFolder, settingsPath } from '../user-folders';
import { FileGrants } from './file-grants';
import { installMenu } from './menu';
import { createWindow, PAGE_URL, registerScheme } from './window';

const MIN_RELOAD_INTERVAL_MS = 2000;

function fileIn(argv: string[], folder: string): string | undefined {
  const paths = argv.slice(1).flatMap((word) => (word.startsWith('-') ? [] : resolve(folder, word)));
  return paths.findLast((path) => statSync(path, { throwIfNoEntry: false })?.isFile() && !/\.c?js$/.test(path));
}

async function start(): Promise<void> {
  const [grants, firstFile] = [new FileGrants(), fileIn(process.argv, process.cwd())];
  let recordingsFolder = defaultRecordingsFolder(app.getPath('documents'));
  // The engine starts while Chromium does.
  const engine = new EngineThread({
    settingsPath: settingsPath(),
    recordingsFolder,
    startWith: firstFile ? null : 'sim',
  });
  let window: BrowserWindow | null = null;
  let [tileOrigin, sleepBlocker]: [string | null, number | null] = [null, null];
  /** Messages that wait until a page has said hello. */
  let waiting: EngineMessage[] | null = [];

  const send = (message: EngineMessage): void =>
    void (window?.isDestroyed() === false && window.webContents.send('message', message));
  const tell = (message: EngineMessage): void => (waiting ? void waiting.push(message) : send(message));
  const open = (path?: string): void => void (path && tell({ type: 'open', file: grants.grant(path) }));
  engine.listener = (message) => {
    const { recording, preferences } = message.type === 'state' ? message.change : {};
    if (preferences) tileOrigin = /^https?:\/\/[^/]+/.exec(preferences.tileUrl)?.[0] ?? null;
    if (recording) sleepBlocker ??= powerSaveBlocker.start('prevent-app-suspension');
    if (recording === null && sleepBlocker !== null) powerSaveBlocker.stop(sleepBlocker);
    if (recording === null) sleepBlocker = null;
    if (!waiting) send(message);
  };
  engine.onMemory = ({ recentFiles, recordingsFolder: chosen }) => {
    recordingsFolder = chosen ?? recordingsFolder;
    const setRecordingsFolder = (path: string): void =>
      engine.post({ name: 'remember', payload: { recordingsFolder: path } });
    void app.whenReady().then(() =>
      installMenu({
        act: (action) => tell({ type: 'menu', action }),
        open,
        recentFiles,
        recordingsFolder,
        setRecordingsFolder,
      }),
    );
  };
  open(firstFile);
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(path);
  });
  app.on('second-instance', (_, argv, folder) => {
    window?.show();
    open(fileIn(argv, folder));
  });
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', (event) => {
    event.preventDefault();
    void engine.close().then(() => app.exit());
  });

  const isOwn = ({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    sender === window?.webContents && senderFrame?.parent === null && senderFrame.url === PAGE_URL;
  ipcMain.on('request', (event, request: unknown) => {
    if (!isOwn(event)) return;
    const held = waiting ?? [];
    waiting = null;
    route(engine, request, grants.pathOf);
    held.forEach(send);
  });
  ipcMain.handle('choose-file', (event, choice: unknown) =>
    isOwn(event) && window ? grants.choose(window, fileChoiceSchema.parse(choice), recordingsFolder) : null,
  );
  ipcMain.handle('dropped-file', (event, path: unknown) =>
    isOwn(event) && typeof path === 'string' && isAbsolute(path) ? grants.grant(path) : null,
  );

  await app.whenReady();
  window = createWindow(() => tileOrigin);
  let reloadedMs = -Infinity;
  window.webContents.on('render-process-gone', (_, { reason }) => {
    log(`The window stopped: ${reason}`);
    waiting = [
      {
        type: 'notice',
        level: 'error',
        text: `The window stopped (${reason}) and was restarted. Capture and recording went on.`,
      },
    ];
    const delayMs = Math.max(0, reloadedMs + MIN_RELOAD_INTERVAL_MS - Date.now());
    reloadedMs = Date.now() + delayMs;
    setTimeout(() => window?.isDestroyed() === false && window.webContents.reload(), delayMs);
  });
}

app.setPath('userData', join(settingsFolder(), 'window'));
registerScheme();
if (app.requestSingleInstanceLock()) void start();
else app.quit();
