// The .TXT that a PortaPack writes beside each .C16 or .C8 capture: lines of `key=value`.
import { FixLog } from '../../../src-shared/fix-log';
import { fixOf } from '../../../src-shared/position';
import type { ByteFile } from '../io/byte-file';
import { readShortText } from '../io/text';
import { fileBeside } from './file-names';

const MAX_BYTES = 2 ** 16;

export interface PortapackFacts {
  sampleRateHz?: number;
  centerHz?: number;
  fixes?: FixLog;
}

/** Empty for any other file, and for a capture that has lost its .TXT. */
export async function portapackFacts(capture: ByteFile): Promise<PortapackFacts> {
  const path = /\.c(8|16)$/i.test(capture.name) && fileBeside(capture.path, 'TXT');
  if (!path) return {};
  const text = await readShortText(path, MAX_BYTES);
  const valueOf = (key: string): number | undefined => {
    const value = new RegExp(`^[ \\t]*${key}[ \\t]*=(.*)$`, 'im').exec(text)?.[1].trim();
    if (!value) return undefined;
    if (/^[-+]?\d+(\.\d*)?(e[-+]?\d+)?$/i.test(value)) return Number(value);
    throw capture.error(`in the .TXT beside it, ${key} is "${value.slice(0, 40)}", and not a plain number.`);
  };
  const [latitude = 0, longitude = 0] = ['latitude', 'longitude'].map(valueOf);
  const hasFix = (latitude !== 0 || longitude !== 0) && fixOf(latitude, longitude);
  return {
    sampleRateHz: valueOf('sample_rate'),
    centerHz: valueOf('center_frequency'),
    fixes: hasFix ? FixLog.fixedAt(latitude, longitude) : undefined,
  };
}
