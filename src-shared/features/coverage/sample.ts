// One channel's reading at one place, from the spectra that were kept there.
import { flagsOf, spoilsLevels, type Flag } from '../../flags';
import { mean } from '../../lists';
import { flagsWithin } from '../../measure/corrections';
import { channelPower } from '../../measure/power';
import { GHOST_REMEDY, MAY_BE_GHOST, withoutGhosts } from '../../measure/ghosts';
import { withoutSpike, withSubtracted } from '../../measure/spike';
import { centerOf, rangeAround, widthOf, type FrequencyRange, type Spectrum } from '../../spectrum';
import { fromDb, toDb } from '../../units';
import type { Spot } from './geometry';

export interface ChannelReading {
  /** Null where there is none. */
  level: number | null;
  flags: readonly Flag[];
  /** Why the level says nothing, either way. */
  doubt?: string;
  /** Why the level may be that of something other than the transmitter. */
  whyNotItsOwn?: string;
  /** The power that the channel would hold with no transmitter. */
  noise?: number;
}

export interface Sample extends Spot, ChannelReading {
  /** Zero in a log. */
  timeMs: number;
  /** For a point that was measured standing, or moved by hand: where it was first placed. */
  stoodAt?: Spot;
  /** The receiver, the offset and the tables. */
  setUp?: string;
  /** Of a receiver that has one. */
  gainDb?: number;
  /** At the channel, for that gain. */
  calibrationDb?: number;
  /** Of a receiver that has no serial number. */
  connection?: string;
  /** The simulator does not know that it is carried about. */
  simulated?: boolean;
}

/** A channel is at least this many RBWs wide, or its neighbours leak into it. */
export const LEAST_RBWS = 4;
/** The noise is sought this many channel widths to each side, in strips of one width or of a few RBWs. */
export const FLANK_WIDTHS = 6;
const STRIP_RBWS = 16;
/** A flat signal has half of its power in the middle half of its channel, and a neighbour's skirt nearly none. */
const LEAST_MIDDLE_SHARE = 0.2;
/** Fading moves the level of someone who stands still by less than this. */
const MOST_SWING_DB = 10;
/** The most by which the receiver's own spike or ghosts may have moved a reading that counts. */
const MOST_OWN_DB = 1;

const NOT_COVERED = 'Its spectrum does not cover the channel. Measure it again.';
const TOO_COARSE = 'Its spectrum is too coarse for so narrow a channel. Measure it again.';
const NO_FLANKS = 'The noise beside the channel was not measured. Measure it again.';
const OFF_CENTRE = "The power lies at the channel's edge, and may be a neighbour's. Check the channel.";
const SWINGS = 'The signal came and went during the reading. Measure it again while the transmitter is on.';
const GHOST = `${MAY_BE_GHOST} ${GHOST_REMEDY}`;
const SPIKE = "The channel holds the receiver's own centre, where its spike is. Tune beside it, and measure again.";

export const isMappable = <Some extends ChannelReading>(reading: Some): reading is Some & { level: number } =>
  reading.level !== null && reading.doubt === undefined && !spoilsLevels(reading.flags);

/** The level of the mean power. Null if any of the spectra lacks a part of the range. */
function levelIn(spectra: readonly Spectrum[], range: FrequencyRange): number | null {
  const levels = spectra.flatMap((spectrum) => channelPower(spectrum, range) ?? []);
  return levels.length > 0 && levels.length === spectra.length ? toDb(mean(levels.map(fromDb))) : null;
}

/** The quietest strip of each side, since neighbours may be on. The higher side counts: a wide signal may end in the channel. */
function noiseBeside(spectra: readonly Spectrum[], channel: FrequencyRange): number | undefined {
  const widthHz = widthOf(channel);
  const stripHz = Math.min(widthHz, Math.max(STRIP_RBWS * spectra[0].rbwHz, widthHz / 50));
  const offsetsHz = Array.from(
    { length: Math.round((FLANK_WIDTHS * widthHz) / stripHz) },
    (_, strip) => widthHz / 2 + (strip + 0.5) * stripHz,
  );
  const quietest = [-1, 1].map((side) =>
    Math.min(...offsetsHz.flatMap((hz) => levelIn(spectra, rangeAround(centerOf(channel) + side * hz, stripHz)) ?? [])),
  );
  return quietest.every(Number.isFinite) ? Math.max(...quietest) + toDb(widthHz / stripHz) : undefined;
}

/** @param spectra those of one point, one after the other, with their corrections */
export function readChannel(spectra: readonly Spectrum[], channel: FrequencyRange): ChannelReading {
  const flags = flagsOf(spectra.map((spectrum) => ({ flags: flagsWithin(spectrum, [channel]) })));
  const level = levelIn(spectra, channel);
  if (level === null) return { level, flags, doubt: NOT_COVERED };
  const isCoarse = spectra.some(({ rbwHz, binHz }) => LEAST_RBWS * Math.max(rbwHz, binHz) > widthOf(channel));
  if (isCoarse) return { level: null, flags, doubt: TOO_COARSE };
  const noise = noiseBeside(spectra, channel);
  const reading = { level, flags, noise };
  const levels = spectra.map((spectrum) => channelPower(spectrum, channel) ?? level);
  const [least, most] = [withoutSpike, withSubtracted].map((mend) => levelIn(spectra.map(mend), channel) ?? level);
  if (most - least > MOST_OWN_DB) return { ...reading, doubt: SPIKE };
  if (
    level - (levelIn(spectra.map(withoutGhosts), channel) ?? level) > MOST_OWN_DB &&
    level > (noise ?? -Infinity) + 3
  ) {
    return { ...reading, doubt: GHOST };
  }
  if (Math.max(...levels) - Math.min(...levels) > MOST_SWING_DB) return { ...reading, doubt: SWINGS };
  const middle = levelIn(spectra, rangeAround(centerOf(channel), widthOf(channel) / 2)) ?? level;
  if (fromDb(middle - level) < LEAST_MIDDLE_SHARE) return { ...reading, whyNotItsOwn: OFF_CENTRE };
  return noise === undefined ? { ...reading, whyNotItsOwn: NO_FLANKS } : reading;
}
