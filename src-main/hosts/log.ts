import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { settingsFolder } from './user-folders';

const MAX_LOG_BYTES = 2 ** 20;
const MAX_ENTRY_CHARS = 4000;

export const logPath = (): string => join(settingsFolder(), 'fieldsweep.log');

/** Keeps this log and the one before it. A log that cannot be written must not stop the app. */
export function log(text: string): void {
  try {
    mkdirSync(settingsFolder(), { recursive: true });
    if ((statSync(logPath(), { throwIfNoEntry: false })?.size ?? 0) > MAX_LOG_BYTES) {
      renameSync(logPath(), logPath().replace(/log$/, '1.log'));
    }
    appendFileSync(logPath(), `${new Date().toISOString()} ${text.slice(0, MAX_ENTRY_CHARS)}\n`);
  } catch {
    console.error(text);
  }
}
