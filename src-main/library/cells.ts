import type { FoundCells } from '../../src-shared/cellular/cell';
import type { IdentifyOptions } from '../engine/cells/from-recording';
import type { Recording } from '../recording/recording';
import { checkKeys, checkRange, WORK_KEYS } from './checks';

/** Names the LTE and NR cells in a recording of samples. Levels have the recorded offset and cable tables. */
export async function identifyCells(recording: Recording, options: IdentifyOptions = {}): Promise<FoundCells> {
  checkKeys(options, ['fromMs', 'toMs', 'range', ...WORK_KEYS]);
  if (options.range !== undefined) checkRange('range', options.range);
  return (await import('../engine/cells/from-recording')).identifyAsRecorded(recording, options);
}
