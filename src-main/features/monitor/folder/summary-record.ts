// One summary as bytes. All records of a band have one length, so a reader can count and seek them.
import { crc32 } from '@foxglove/crc';
import { centiDbPowers, NO_LEVEL } from '../../../../src-shared/centi-db';
import type { Flag } from '../../../../src-shared/flags';
import { upperBoundsIn, type BandLayout, type Summary } from '../../../../src-shared/features/monitor/summary';
import { clamp, toDb } from '../../../../src-shared/units';

const AT = { crc: 0, sweeps: 4, timeMs: 8, flags: 16, minutes: 20, levels: 24 };
const WHOLE_SHARE = 65_534;
const NO_SHARE = 65_535;
/** Among the flags: only the odd shares are upper bounds. Without it, all are. */
const MARKS_BOUNDS = 1 << 30;

/** Each flag's bit is its place here, so new ones go at the end. */
const FLAG_BITS: Flag[] = [
  'invalid-data',
  'overload',
  'unlocked',
  'lost-samples',
  'missing-bins',
  'unverified-axis',
  'unknown-model',
  'unflattened',
  'unverified-level',
];

export interface SummaryRecord extends Summary {
  /** In a quarter's record: how many records of the day's minutes lie in it and in the quarters before it. */
  minutes: number;
}

export const recordBytes = ({ columns, channels }: BandLayout): number => AT.levels + 4 * columns + 2 * channels;

const centiDbOf = (power: number): number =>
  Number.isNaN(power) ? NO_LEVEL : clamp(Math.round(100 * toDb(power)), NO_LEVEL + 1, -NO_LEVEL - 1);

function codeOf(share: number, isUpperBound: boolean): number {
  if (Number.isNaN(share)) return NO_SHARE;
  const even = 2 * Math.round((WHOLE_SHARE * share) / 2);
  return isUpperBound ? Math.max(1, even - 1) : even;
}

export function encodeSummary(layout: BandLayout, summary: Summary, minutes = 0): Buffer {
  const bytes = Buffer.alloc(recordBytes(layout));
  bytes.writeUInt32LE(summary.sweeps, AT.sweeps);
  bytes.writeDoubleLE(summary.timeMs, AT.timeMs);
  // A flag that has no bit is kept as the first, which is a reason for doubt too.
  const bits = summary.flags.reduce((all, flag) => all | (1 << Math.max(0, FLAG_BITS.indexOf(flag))), 0);
  bytes.writeUInt32LE(bits | MARKS_BOUNDS, AT.flags);
  bytes.writeUInt32LE(minutes, AT.minutes);
  let at = AT.levels;
  for (const power of [...summary.max, ...summary.mean]) at = bytes.writeInt16LE(centiDbOf(power), at);
  const upperBounds = upperBoundsIn(summary);
  summary.occupancy.forEach((share, channel) => (at = bytes.writeUInt16LE(codeOf(share, upperBounds[channel]), at)));
  bytes.writeUInt32LE(crc32(bytes.subarray(AT.sweeps)), AT.crc);
  return bytes;
}

/** Null if it is damaged. */
export function decodeSummary({ columns, channels }: BandLayout, bytes: Buffer): SummaryRecord | null {
  if (bytes.readUInt32LE(AT.crc) !== crc32(bytes.subarray(AT.sweeps))) return null;
  const view = new DataView(bytes.buffer, bytes.byteOffset + AT.levels);
  const table = centiDbPowers();
  const powers = new Float32Array(2 * columns);
  for (let at = 0; at < powers.length; at++) powers[at] = table[view.getInt16(2 * at, true) - NO_LEVEL];
  const [occupancy, unsure] = [new Float32Array(channels), new Float32Array(channels)];
  const allBits = bytes.readUInt32LE(AT.flags);
  for (let channel = 0; channel < channels; channel++) {
    const share = view.getUint16(4 * columns + 2 * channel, true);
    occupancy[channel] = share === NO_SHARE ? NaN : share / WHOLE_SHARE;
    if (share % 2 === 1 || !(allBits & MARKS_BOUNDS)) unsure[channel] = occupancy[channel];
  }
  const bits = allBits & ~MARKS_BOUNDS;
  const flags = FLAG_BITS.filter((_, bit) => bits & (1 << bit));
  return {
    timeMs: bytes.readDoubleLE(AT.timeMs),
    sweeps: bytes.readUInt32LE(AT.sweeps),
    flags: bits >>> FLAG_BITS.length && !flags.includes('invalid-data') ? ['invalid-data', ...flags] : flags,
    minutes: bytes.readUInt32LE(AT.minutes),
    max: powers.subarray(0, columns),
    mean: powers.subarray(columns),
    occupancy,
    unsure,
  };
}
