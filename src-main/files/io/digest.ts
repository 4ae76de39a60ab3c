import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { ByteFile } from './byte-file';

const DIGEST_BYTES = 2 ** 16;

export interface Digest {
  /** How much of the start it covers. */
  bytes: number;
  sha256: string;
}

/**
 * Tells one recording from another by its start, which stays while it grows, is copied or gets a new name.
 * Of a SigMF pair the samples count, since other programs edit the metadata.
 */
export function digestOf(path: string, bytes = DIGEST_BYTES): Promise<Digest> {
  const dataPath = path.replace(/\.sigmf-meta$/, '.sigmf-data');
  return ByteFile.use(existsSync(dataPath) ? dataPath : path, async (file) => {
    const start = await file.read(0, Math.min(bytes, DIGEST_BYTES));
    return { bytes: start.length, sha256: createHash('sha256').update(start).digest('hex') };
  });
}
