// The page's only way out. It runs sandboxed, and passes on nothing but messages.
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { EngineMessage } from '../../../src-shared/contract/commands';
import type { DesktopBridge } from '../../../src-shared/contract/host';

type DroppedFile = Parameters<typeof webUtils.getPathForFile>[0] & { path?: string };

/** Before Electron 29, the path is a property. Either way, only a file that the user really dropped has one. */
function pathOf(file: DroppedFile): string {
  const utils = webUtils as typeof webUtils | undefined;
  return utils ? utils.getPathForFile(file) : (file instanceof File && file.path) || '';
}

const bridge: DesktopBridge<DroppedFile> = {
  send: (request) => ipcRenderer.send('request', request),
  onMessage: (listener) => void ipcRenderer.on('message', (_, message: EngineMessage) => listener(message)),
  chooseFile: (choice) => ipcRenderer.invoke('choose-file', choice) as Promise<string | null>,
  tokenOfDropped: (file) => ipcRenderer.invoke('dropped-file', pathOf(file)) as Promise<string | null>,
};
contextBridge.exposeInMainWorld('fieldsweep', bridge);
