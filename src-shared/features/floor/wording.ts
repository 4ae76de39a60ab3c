// A floor in words and columns, for the window, the terminal and the report.
import { bestOf } from '../../lists';
import { centerOf, widthOf } from '../../spectrum';
import { figure, words, type Column } from '../../table';
import { formatBandwidth, formatDuration, formatFrequency } from '../../units';
import { counted, shareField } from '../../wording';
import { BLOCK_LACKS, RAISED_DB, type Floor, type NoiseFloorResult, type RisenBlock } from './floor';
import { describeOrigin } from './rise';

const tenths = (value: number | null): string | null => value?.toFixed(1).replace(/^-(0\.0)$/, '$1') ?? null;
const signed = (value: number): string => `${value >= 0.05 ? '+' : ''}${tenths(value)} dB`;
const centerText = (block: RisenBlock): string => formatFrequency(centerOf(block), widthOf(block) / 20);

export const blockName = ({ isUplink, blocks }: NoiseFloorResult, index: number): string =>
  `${isUplink ? `RB ${index}, ` : ''}${centerText(blocks[index])}`;

export const headline = ({ density, unit }: Floor): string =>
  density === null ? 'Withheld' : `${tenths(density)} ${unit}`;

/** Names the blocks that stand out by more than chance, so that a level band floor never hides them. */
function standingOut(result: NoiseFloorResult, verb: string, excessDb: (block: RisenBlock) => number): string | false {
  const raised = result.blocks.filter(
    (block) => excessDb(block) >= Math.max(RAISED_DB, 2 * (block.uncertaintyDb ?? 0)),
  );
  if (raised.length === 0) return false;
  const worst = bestOf(raised, excessDb);
  const where = blockName(result, result.blocks.indexOf(worst));
  return `With steady carriers, ${raised.length} of ${counted(result.blocks.length, 'block')} ${raised.length === 1 ? 'is' : 'are'} ${RAISED_DB} dB or more over ${verb}. The most is ${signed(excessDb(worst))}, at ${where}.`;
}

function aboutReceiver({
  density,
  overOwnNoiseDb,
  isReceiverLimit,
  airDensity,
  unit,
}: NoiseFloorResult): string | false {
  if (overOwnNoiseDb === null) {
    return density !== null && "The receiver's own noise is not known, so this floor may be the receiver's.";
  }
  const over = `${signed(overOwnNoiseDb)} over the receiver's own noise`;
  return isReceiverLimit
    ? `The receiver is the limit: the floor is ${over}. The noise on the air is lower, and may have risen by more than shows. Lower the attenuation, or add a preamplifier.`
    : `${over}. Without that, the floor is ${tenths(airDensity)} ${unit}.`;
}

/** What follows from a result, in sentences. */
export function conclusions(result: NoiseFloorResult): string[] {
  const { density, withheld, riseDb, reference, blocks } = result;
  const unmeasured = blocks.filter((block) => block.density === null).length;
  return [
    withheld ?? false,
    riseDb !== null && `${signed(riseDb)} over the reference, ${reference}.`,
    aboutReceiver(result),
    standingOut(result, "the band's floor", ({ withCarriers }) => (withCarriers ?? NaN) - (density ?? NaN)),
    standingOut(result, 'the reference', ({ riseWithCarriersDb }) => riseWithCarriersDb ?? NaN),
    !withheld && unmeasured > 0 && `${unmeasured} of ${counted(blocks.length, 'block')} gave no floor.`,
  ].filter((sentence) => typeof sentence === 'string');
}

/** What it rests on. */
export function grounds(floor: Floor): string {
  const { looks, fromMs, toMs, rbwHz, gate, setUp, uncertaintyDb } = floor;
  const parts = [
    looks === 1 ? 'one spectrum' : `${looks} spectra over ${formatDuration((toMs - fromMs) / 1000)}`,
    `RBW ${formatBandwidth(rbwHz)}`,
    setUp.frontEnd,
    gate && `gated for ${gate}`,
    uncertaintyDb !== null && `±${Math.max(0.1, uncertaintyDb).toFixed(1)} dB by chance`,
  ];
  return `${describeOrigin(floor)}: ${parts.filter(Boolean).join(', ')}.`;
}

/** A column that no block has a value in is left out. */
export function blockColumns({ isUplink, unit, blocks }: NoiseFloorResult): Column<RisenBlock>[] {
  const level = (heading: string, key: keyof RisenBlock, unit: string): Column<RisenBlock> =>
    figure(heading, (block) => tenths(block[key] as number | null), { unit, largestFirst: true });
  const columns: Column<RisenBlock>[] = [
    figure('RB', (block) => (isUplink ? blocks.indexOf(block) : null)),
    figure('Centre', centerText),
    level('Floor', 'density', unit),
    level('With carriers', 'withCarriers', unit),
    level('Rise', 'riseDb', 'dB'),
    level('Rise with carriers', 'riseWithCarriersDb', 'dB'),
    level('Over own noise', 'overOwnNoiseDb', 'dB'),
    figure('±', ({ uncertaintyDb: db }) => (db === null ? null : tenths(Math.max(0.1, db))), { unit: 'dB' }),
    figure('Quiet', ({ quietShare }) => shareField(quietShare)),
    words('Withheld', ({ withheld }) => withheld && BLOCK_LACKS[withheld]),
  ];
  return columns.filter((column) => blocks.some((block, index) => column.field(block, index) !== null));
}

/** Whole steps of 5 dB that hold every level, with room for the shortest bar. */
export function levelScale({ blocks, history }: Floor): { low: number; high: number } {
  const levels = [
    ...blocks.flatMap((block) => [block.density, block.withCarriers]),
    ...history.flatMap((row) => row.levels),
  ];
  const known = levels.filter((level) => level !== null).sort((a, b) => a - b);
  const low = 5 * Math.floor((known.at(0) ?? 0) / 5 - 0.2);
  return { low, high: Math.max(low + 15, 5 * Math.ceil((known.at(-1) ?? 0) / 5)) };
}
