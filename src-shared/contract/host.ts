import { z } from 'zod';
import type { EngineMessage, Request } from './commands';

export const fileChoiceSchema = z.object({
  title: z.string().max(100),
  /** Without dots. Empty allows any. */
  extensions: z.array(z.string().regex(/^[\w-]{1,20}$/)).max(10),
  /** Given when the file is to be written. */
  saveAs: z
    .string()
    .regex(/^[\w .-]{1,100}$/)
    .optional(),
});
export type FileChoice = z.infer<typeof fileChoiceSchema>;

/** What the desktop's preload script gives the page. Tokens stand for files that the user chose. */
export interface DesktopBridge<DroppedFile> {
  send(request: Request): void;
  onMessage(listener: (message: EngineMessage) => void): void;
  chooseFile(choice: FileChoice): Promise<string | null>;
  tokenOfDropped(file: DroppedFile): Promise<string | null>;
}

/** Each command that writes a report, with the one that gives its HTML for printing. */
export const REPORT_RENDERERS = {
  writeReport: 'renderReport',
  writeCaseReport: 'renderCaseReport',
  writeDrive: 'renderDrive',
} as const;
export type ReportWriter = keyof typeof REPORT_RENDERERS;

/** An entry of the web host's folder. Its name is its token. */
export interface FolderEntry {
  name: string;
  bytes: number;
}

/** The WebSocket's close code when another window has taken over. */
export const REPLACED_CODE = 4000;
