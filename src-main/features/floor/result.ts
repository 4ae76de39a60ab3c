// A floor as a site report and a case both give it.
import { keptTableOf } from '../../../src-shared/features/case/kept-table';
import { RAISED_DB, type NoiseFloorResult, type RisenBlock } from '../../../src-shared/features/floor/floor';
import { blockColumns, conclusions, grounds, headline, levelScale } from '../../../src-shared/features/floor/wording';
import type { Table } from '../../../src-shared/table';
import type { Statement } from '../../files/report/frame';
import { warningsWith, type RecordingInfo } from '../../recording/recording';
import type { KeptResult } from '../case/kinds/findings';

/** A report lists this many blocks, the highest first. */
const LISTED_BLOCKS = 12;

export const floorFinding = (result: NoiseFloorResult): Statement => ({
  lead: `The noise floor of ${result.name} is ${result.withheld ? 'withheld' : headline(result)}.`,
  rest: conclusions(result).join(' '),
  isFailure: (result.riseDb ?? 0) >= RAISED_DB,
});

/** None if no block has a level. */
export function floorChart(result: NoiseFloorResult): KeptResult['chart'] {
  const { lowHz, highHz, unit, blocks } = result;
  if (blocks.every(({ withCarriers }) => withCarriers === null)) return undefined;
  return {
    label: `Floor of each block in ${unit} (blue), and with steady carriers (orange)`,
    range: { lowHz, highHz },
    bars: blocks.map((block) => ({ ...block, level: block.density, top: block.withCarriers })),
    scale: levelScale(result),
  };
}

export const highestBlocks = (result: NoiseFloorResult): Table<RisenBlock> => ({
  title: `The highest blocks of ${result.name}`,
  rows: result.blocks.toSorted((a, b) => (b.withCarriers ?? -999) - (a.withCarriers ?? -999)).slice(0, LISTED_BLOCKS),
  columns: blockColumns(result),
});

export function keptFloor(result: NoiseFloorResult, source: RecordingInfo): KeptResult {
  const chart = floorChart(result);
  return {
    title: `Noise floor of ${result.name}`,
    timeMs: result.fromMs,
    unit: source.unit,
    findings: [floorFinding(result)],
    warnings: warningsWith(source, ...result.warnings),
    grounds: grounds(result),
    chart,
    tables: chart ? [keptTableOf(highestBlocks(result))] : [],
  };
}
