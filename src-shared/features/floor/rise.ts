// Holds a floor against a reference, and against the receiver's own noise.
import { meanBy } from '../../lists';
import { median } from '../../measure/rank';
import { sharedHz, sharedShare, widthOf, type FrequencyRange } from '../../spectrum';
import { hasClock } from '../../timeline';
import { fromDb, toDb } from '../../units';
import { formatEnds, formatMoment, formatShare } from '../../wording';
import { hundredths, type Floor, type FloorBlock, type NoiseFloorResult } from './floor';

/** Within 3 dB of its own noise, a receiver makes half of what it reads, or more. */
const LIMIT_DB = 3;
/** No antenna takes a floor this far under that of a terminated input. */
const UNDER_OWN_DB = -1.5;
/** A terminated input is quiet for at least this share of the time. Chance alone takes 3% off. */
const TERMINATED_QUIET_SHARE = 0.85;
/** In one block of many, noise passes for traffic in up to this many more looks. */
const LOOKS_BY_CHANCE = 4;
/** A rise is promised within 0.3 dB. */
const SAME_CORRECTION_DB = 0.2;
/** The quiet time alone would hide a rise that lasts for this share of a visit. */
const UNSTEADY_SHARE = 0.25;

export const describeOrigin = ({ source, fromMs }: Floor): string =>
  hasClock(fromMs) ? `${source}, ${formatMoment(fromMs)}` : source;

const isSameRange = (a: FrequencyRange, b: FrequencyRange): boolean => sharedShare(a, b) > 0.98;
const covers = (floor: Floor, range: FrequencyRange): boolean => sharedHz(floor, range) > 0.98 * widthOf(range);

/** The median of a floor's blocks in a range. NaN unless most of them have a value. */
function levelIn(floor: Floor, range: FrequencyRange, levelOf: (block: FloorBlock) => number | null): number {
  const inside = floor.blocks.filter((block) => sharedHz(block, range) >= Math.min(widthOf(block), widthOf(range)) / 2);
  const levels = inside.flatMap((block) => levelOf(block) ?? []);
  return covers(floor, range) && levels.length > inside.length / 2 ? median(levels) : NaN;
}

const correctionOf = ({ blocks }: Floor): number => meanBy(blocks, ({ correctionDb }) => correctionDb);

function whyNotReference(floor: Floor, reference: Floor): string | null {
  const [now, then] = [floor.setUp, reference.setUp];
  if (reference.unit !== floor.unit) return `It is in ${reference.unit}, and this floor in ${floor.unit}.`;
  if (!isSameRange(floor, reference)) return `It is of ${reference.name}.`;
  if (now.frontEnd && then.frontEnd && now.frontEnd !== then.frontEnd) {
    return `It was taken with ${then.frontEnd}, and this floor with ${now.frontEnd}. That alone moves a floor.`;
  }
  if (now.receiver && then.receiver && now.receiver !== then.receiver) {
    return `It was taken with ${then.receiver}, whose own noise is another.`;
  }
  const apartDb = Math.abs(correctionOf(floor) - correctionOf(reference));
  if (apartDb > SAME_CORRECTION_DB) {
    return `Its offset and tables are ${apartDb.toFixed(1)} dB from this floor's. That alone moves the receiver's own floor.`;
  }
  if (Math.abs(floor.raisedShare - reference.raisedShare) >= UNSTEADY_SHARE) {
    const [mine, its] = [floor, reference].map(({ raisedShare }) => formatShare(raisedShare));
    return `This floor was raised for ${mine} of the time, and the reference's for ${its}. Select a steady stretch.`;
  }
  if (Boolean(floor.gate) !== Boolean(reference.gate)) return 'Only one of the two was gated.';
  return null;
}

/** Null if it is the noise of this receiver, at this gain and in this band, as far as both say. */
export function whyNotOwnNoise(floor: Floor, own: Floor): string | null {
  const [now, then] = [floor.setUp, own.setUp];
  if (then.receiver !== now.receiver) return `It is that of ${then.receiver ?? 'a receiver with no name'}.`;
  if (then.frontEnd !== now.frontEnd) return `It was taken with ${then.frontEnd ?? 'an unknown gain'}.`;
  if (then.calibrationDb !== now.calibrationDb || own.unit !== floor.unit) return 'It has another calibration.';
  if (!covers(own, floor)) return `It covers only ${formatEnds(own)}.`;
  return whyNotTerminated(own);
}

/** Null unless a floor cannot be that of a terminated input. */
export function whyNotTerminated({ withheld, blocks, looks }: Floor): string | null {
  const quietShareOf = ({ quietShare }: FloorBlock): number => quietShare ?? 1;
  const isBusy = (block: FloorBlock): boolean =>
    block.withheld === 'filled' || quietShareOf(block) < TERMINATED_QUIET_SHARE - LOOKS_BY_CHANCE / looks;
  const hasTraffic = meanBy(blocks, quietShareOf) < TERMINATED_QUIET_SHARE || blocks.some(isBusy);
  return withheld ?? (hasTraffic ? 'There is traffic in it, so the input was not terminated.' : null);
}

/** The receiver's own noise lies behind the cable, so it takes on the corrections of the floor that it is held against. */
function overOwnNoise(floor: Floor, own: Floor): { bandDb: number; blocksDb: number[] } {
  const ownIn = (range: FrequencyRange): number =>
    levelIn(own, range, ({ density, correctionDb }) => density && density - correctionDb);
  const blocksDb = floor.blocks.map((block) => (block.density ?? NaN) - block.correctionDb - ownIn(block));
  const ownDb = isSameRange(floor, own) ? (own.density ?? NaN) - correctionOf(own) : ownIn(floor);
  return { bandDb: (floor.density ?? NaN) - correctionOf(floor) - ownDb, blocksDb };
}

export function withRises(floor: Floor, given: { reference?: Floor; ownNoise?: Floor }): NoiseFloorResult {
  const warnings = [...floor.warnings];
  const usable = (other: Floor | undefined, what: string, whyNot: typeof whyNotOwnNoise): Floor | undefined => {
    const reason = other && whyNot(floor, other);
    if (reason) warnings.push(`The rise over ${what} is withheld. ${reason}`);
    if (other && !reason && !(other.setUp.frontEnd && floor.setUp.frontEnd)) {
      warnings.push(
        `The rise over ${what} holds only if the receiver and its gain were the same. The data does not say.`,
      );
    }
    return reason ? undefined : other;
  };
  const reference = usable(given.reference, 'the reference', whyNotReference);
  if (reference?.withheld) warnings.push(`The reference has no floor. ${reference.withheld}`);
  const own = usable(given.ownNoise, "the receiver's own noise", whyNotOwnNoise);
  let overOwn = own && overOwnNoise(floor, own);
  if (overOwn && overOwn.bandDb < UNDER_OWN_DB) {
    warnings.push(
      `The floor is ${(-overOwn.bandDb).toFixed(1)} dB under the receiver's own noise, which cannot be. Measure that again, with the input terminated.`,
    );
    overOwn = undefined;
  }
  const riseOf = (block: FloorBlock, key: 'density' | 'withCarriers'): number | null => {
    const before = reference?.blocks.find((each) => isSameRange(each, block));
    return hundredths((block[key] ?? NaN) - (before?.[key] ?? NaN));
  };
  const overOwnNoiseDb = hundredths(overOwn?.bandDb ?? NaN);
  const isReceiverLimit = overOwnNoiseDb === null ? null : overOwnNoiseDb < LIMIT_DB;
  const airShareDb = isReceiverLimit === false ? toDb(1 - fromDb(-(overOwnNoiseDb ?? NaN))) : NaN;
  return {
    ...floor,
    blocks: floor.blocks.map((block, at) => ({
      ...block,
      riseDb: riseOf(block, 'density'),
      riseWithCarriersDb: riseOf(block, 'withCarriers'),
      overOwnNoiseDb: hundredths(overOwn?.blocksDb[at] ?? NaN),
    })),
    reference: given.reference ? describeOrigin(given.reference) : null,
    riseDb: hundredths((floor.density ?? NaN) - (reference?.density ?? NaN)),
    overOwnNoiseDb,
    isReceiverLimit,
    airDensity: hundredths((floor.density ?? NaN) + airShareDb),
    warnings,
  };
}
