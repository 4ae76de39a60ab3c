// From a standard and a channel to settings, and from settings to the test that they ask for.
import type { Settings } from '../contract/settings';
import type { ChosenStandard } from '../contract/standards';
import { SettingError } from '../errors';
import type { EmissionTest, LimitedChannel, Mask, Slope } from '../measure/emissions/types';
import { centerOf, contains, rangeAround } from '../spectrum';
import { formatBandwidth, formatFrequency, toDb } from '../units';
import { channelOf, type ChannelChoice } from './channels';
import type { Standard, StatedMask, StatedWidth } from './types';

export type StandardSettings = Pick<Settings, 'centerHz' | 'spanHz' | 'adjacent'> & {
  rbwHz: number;
  detector: ChosenStandard['detector'];
  channel: ChosenStandard['channel'];
  standard: ChosenStandard;
};

export const USUAL_AVERAGES = 10;
/** The span is this much wider than what is judged, so that the ends show. */
const SPAN_ROOM = 1.04;

/** @param widthHz may be left out if the standard has only one */
function widthIn({ name, widths }: Standard, widthHz?: number): StatedWidth {
  const found = widths.find((width) => width.widthHz === (widthHz ?? (widths.length === 1 && width.widthHz)));
  if (found) return found;
  throw new SettingError(
    `${name} needs one of these widths: ${widths.map((width) => formatBandwidth(width.widthHz)).join(', ')}.`,
  );
}

function adjacentOf(standard: Standard, width: StatedWidth): LimitedChannel[] {
  return (width.adjacent ?? standard.adjacent ?? []).map(({ channels = 0, offsetHz, dbc, dbmPerMhz, ...pair }) => {
    const widthHz = pair.widthHz ?? width.powerWidthHz ?? width.widthHz;
    return {
      offsetHz: offsetHz ?? channels * width.widthHz,
      widthHz,
      ...(dbc !== undefined && { limitDbc: dbc }),
      ...(dbmPerMhz !== undefined && { limitDbm: dbmPerMhz + toDb(widthHz / 1e6) }),
    };
  });
}

const slopeOf = (limit: number | Slope | undefined): Slope | undefined =>
  typeof limit === 'number' ? [limit, limit] : limit;

/** With offsets from the centre. @param reachHz how far the adjacent channels reach */
function maskOf(stated: StatedMask, { widthHz }: StatedWidth, reachHz: number): Mask {
  const originHz = stated.offsetsFrom === 'edge' ? widthHz / 2 : 0;
  const endHz = Math.max(reachHz, ...stated.segments.map(({ toHz = 0 }) => originHz + toHz));
  const segments = stated.segments.map(({ fromHz, toHz, bandwidthHz, dbc, dbm, side }) => ({
    fromHz: originHz + fromHz,
    // An open segment that starts beyond all else still gets the width of a channel.
    toHz: toHz === undefined ? Math.max(endHz, originHz + fromHz + widthHz) : originHz + toHz,
    bandwidthHz,
    dbc: slopeOf(dbc),
    dbm: slopeOf(dbm),
    side,
  }));
  return { segments, referenceBandwidthHz: stated.referenceBandwidthHz };
}

const reachOf = (adjacent: readonly LimitedChannel[]): number =>
  Math.max(0, ...adjacent.map(({ offsetHz, widthHz }) => offsetHz + widthHz / 2));

/** A span around the channel that holds all that is judged. */
export function spanFor(widthHz: number, adjacent: readonly LimitedChannel[], mask: Mask | null): number {
  const maskHz = (mask?.segments ?? []).map(({ toHz, bandwidthHz }) => toHz + bandwidthHz);
  const neededHz = 2 * SPAN_ROOM * Math.max(widthHz, reachOf(adjacent), ...maskHz);
  const stepHz = 10 ** Math.floor(Math.log10(neededHz) - 1) / 2;
  return stepHz * Math.ceil(neededHz / stepHz);
}

export function setUpStandard(standard: Standard, choice: ChannelChoice, widthHz?: number): StandardSettings {
  const {
    id,
    name,
    source,
    readIn,
    notes = [],
    rbwHz,
    detector,
    averages = USUAL_AVERAGES,
    leastCarrierDbm = null,
  } = standard;
  const width = widthIn(standard, widthHz);
  const { centerHz, name: channelName } = channelOf(standard, choice);
  const adjacent = adjacentOf(standard, width);
  const stated = width.mask ?? standard.mask;
  const isLeftOut = stated?.carriers && !contains(stated.carriers, centerHz);
  const leftOut = `${name} has no mask for ${formatFrequency(centerHz)}`;
  if (isLeftOut && adjacent.length === 0) throw new SettingError(`${leftOut}.`);
  const mask = stated && !isLeftOut ? maskOf(stated, width, reachOf(adjacent)) : null;
  const channel = rangeAround(centerHz, width.powerWidthHz ?? width.widthHz);
  // Every system with channel numbers here is OFDM.
  const filling = standard.numbering && { fillsChannel: true };
  const about = { id, name, source, readIn, widthHz: width.widthHz, channelName, ...filling };
  const allNotes = isLeftOut ? [`${leftOut}, so only the adjacent channels are judged.`, ...notes] : notes;
  return {
    centerHz,
    spanHz: spanFor(width.widthHz, adjacent, mask),
    rbwHz,
    detector,
    channel,
    adjacent,
    standard: { ...about, notes: allNotes, channel, adjacent, mask, detector, averages, leastCarrierDbm },
  };
}

export type TestSettings = Pick<Settings, 'standard' | 'channel' | 'adjacent' | 'transmitterDbm'>;

/** Null if there is none, or it is left over from another tuning. */
export const channelOnScreen = ({ channel, centerHz, spanHz }: Settings): Settings['channel'] =>
  channel && contains(rangeAround(centerHz, spanHz), centerOf(channel)) ? channel : null;

const figuresOf = ({ channel, adjacent }: Pick<TestSettings, 'channel' | 'adjacent'>): string =>
  [
    channel?.lowHz,
    channel?.highHz,
    ...adjacent.map((pair) => [pair.offsetHz, pair.widthHz, pair.limitDbc, pair.limitDbm]),
  ].join();

/** Null if the settings ask for neither a mask nor adjacent channels. */
export function emissionTestOf(settings: TestSettings): EmissionTest | null {
  const { standard, channel, adjacent, transmitterDbm } = settings;
  if (!channel || (!standard?.mask && adjacent.length === 0)) return null;
  const {
    mask = null,
    detector = 'rms',
    averages = USUAL_AVERAGES,
    leastCarrierDbm = null,
    fillsChannel,
  } = standard ?? {};
  const warnings =
    standard && figuresOf(standard) !== figuresOf(settings)
      ? [`The channel or its adjacent channels were changed, so this is no longer the test of ${standard.name}.`]
      : [];
  return { channel, adjacent, mask, detector, averages, transmitterDbm, leastCarrierDbm, fillsChannel, warnings };
}

/** What a verdict calls the test. */
export function testName(settings: TestSettings): string {
  const { standard } = settings;
  if (!standard) return 'ACPR';
  return `${standard.name}, ${formatBandwidth(standard.widthHz)}${figuresOf(standard) === figuresOf(settings) ? '' : ' (changed)'}`;
}

/** Equal for two settings that ask for the same test. */
export const emissionTestKey = (settings: TestSettings): string =>
  JSON.stringify([emissionTestOf(settings), testName(settings)]);
