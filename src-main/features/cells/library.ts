import { SettingError } from '../../../src-shared/errors';
import type { FoundCells } from '../../../src-shared/features/cells/cell';
import type { IdentifyOptions } from './from-recording';
import type { Lease } from '../../receivers/lease';
import { sourceDoubts, warningsWith, type Recording } from '../../recording/recording';
import { checkKeys, checkRange, WORK_KEYS } from '../../library/checks';

export type { IdentifyOptions } from './from-recording';
export type { Beam, Cell, CellBand, FoundCells, LteMib, NrMib } from '../../../src-shared/features/cells/cell';

/** Names the LTE and NR cells in a recording of samples, or in a `range` on the air. A recording's own offset and cable tables apply. */
export async function identifyCells(source: Recording | Lease, options: IdentifyOptions = {}): Promise<FoundCells> {
  const { range } = options;
  checkKeys(options, ['range', ...('read' in source ? (['fromMs', 'toMs'] as const) : []), ...WORK_KEYS]);
  if (range !== undefined) checkRange('range', range);
  if ('read' in source) return (await import('./from-recording')).identifyAsRecorded(source, options);
  if (!range) throw new SettingError('A receiver needs the range to search.');
  const [{ DEFAULT_SETTINGS }, { captureForCells }, { identifyInCaptures }] = await Promise.all([
    import('../../../src-shared/contract/settings'),
    import('./from-receiver'),
    import('./search'),
  ]);
  const captures = await captureForCells(source, DEFAULT_SETTINGS, range, { signal: options.signal });
  const found = await identifyInCaptures(captures, source.can.unit, options);
  return {
    ...found,
    warnings: warningsWith(sourceDoubts(source), ...found.warnings),
  };
}
