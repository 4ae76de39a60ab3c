// Windows refuses to rename or remove a file that another program has open. A virus scanner opens every new file for a
// moment, so these try again. Excel keeps a file until it is closed, so in the end they name the cause.
import { renameSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';

const MAX_WAIT_MS = 5000;
/** Shorter, because the whole thread stands still meanwhile. */
const MAX_BLOCKING_WAIT_MS = 1000;
const RETRY_MS = 50;

/** Elsewhere EPERM and EACCES do mean permissions, and only a Windows share gives EBUSY. */
function mayBeHeld(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === 'EBUSY' || (process.platform === 'win32' && (code === 'EPERM' || code === 'EACCES'));
}

/** Throws unless another try is worth while. `fileError` words EBUSY as a file that another program has open. */
function checkRetry(error: unknown, endMs: number): void {
  if (!mayBeHeld(error)) throw error;
  if (performance.now() >= endMs) throw Object.assign(error as Error, { code: 'EBUSY' });
}

async function patiently(attempt: () => Promise<void>): Promise<void> {
  for (const endMs = performance.now() + MAX_WAIT_MS; ; await sleep(RETRY_MS)) {
    try {
      return await attempt();
    } catch (error) {
      checkRetry(error, endMs);
    }
  }
}

export const renameFile = (from: string, to: string): Promise<void> => patiently(() => rename(from, to));

/** For a file of our own that is no longer needed. One that stays behind does no harm, so this never fails. */
export const discardFile = (path: string): Promise<void> =>
  patiently(() => rm(path, { force: true })).catch(() => undefined);

export function renameFileSync(from: string, to: string): void {
  for (const endMs = performance.now() + MAX_BLOCKING_WAIT_MS; ;) {
    try {
      return renameSync(from, to);
    } catch (error) {
      checkRetry(error, endMs);
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
  }
}
