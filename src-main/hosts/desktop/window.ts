import { join } from 'node:path';
import { app, BrowserWindow, protocol, screen, session } from 'electron';
import { bundleDir } from 'virtual:build';
import { pageFile } from '../page-files';
import { allowOnlyTiles } from './tile-requests';
import { fitToScreen, LEAST_SIZE_PX, readPlace, savePlace } from './window-place';

/** A scheme of its own, so that the page has no reach into the file system. */
export const SCHEME = 'app';
export const PAGE_URL = `${SCHEME}://fieldsweep/`;

/** Must run before the app is ready. */
export const registerScheme = (): void =>
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, codeCache: true } },
  ]);

/** @param tileUrl the template of the one tile server that the user has allowed, or empty */
export function createWindow(tileUrl: () => string): BrowserWindow {
  protocol.handle(SCHEME, async ({ url }) => {
    const file = await pageFile(new URL(url).pathname);
    return file
      ? new Response(new Uint8Array(file.body), { headers: file.headers })
      : new Response(null, { status: 404 });
  });
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, decide) => decide(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.on('will-download', (event) => event.preventDefault());
  allowOnlyTiles(defaultSession, tileUrl, `Fieldsweep/${app.getVersion()}`);

  const placePath = join(app.getPath('userData'), 'place.json');
  const place = readPlace(placePath);
  const { workArea } = place ? screen.getDisplayMatching(place) : screen.getPrimaryDisplay();
  const window = new BrowserWindow({
    ...fitToScreen(place, workArea),
    minWidth: LEAST_SIZE_PX.width,
    minHeight: LEAST_SIZE_PX.height,
    title: 'Fieldsweep',
    backgroundColor: '#0e1116',
    webPreferences: {
      preload: join(bundleDir, '../preload/preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
      // A hidden window must still play audio and take frames.
      backgroundThrottling: false,
    },
  });
  if (place?.maximized) window.maximize();
  window.on('close', () => savePlace(placePath, { ...window.getNormalBounds(), maximized: window.isMaximized() }));
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  window.webContents.on('will-navigate', (event) => event.preventDefault());
  window.webContents.on('will-attach-webview', (event) => event.preventDefault());
  void window.loadURL(PAGE_URL);
  return window;
}
