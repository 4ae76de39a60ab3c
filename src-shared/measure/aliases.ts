// What an SDR knew of its aliases, for the readings that come from its samples and not from a spectrum.
import { mergeFlags, type Flag } from '../flags';
import type { SampleBlock, SampleInfo } from '../samples';
import { rangeAround, widthOf, type FrequencyRange, type Ghost } from '../spectrum';
import { fromDb } from '../units';
import { STRONGEST_ALIAS } from './ghosts';

/** For a band that is cut out of samples. Its images cannot be told without their mirrors. @param gainDb the band's own */
export function aliasesForBand(
  info: SampleInfo,
  gainDb: number,
): Pick<SampleInfo, 'aliases' | 'cleared' | 'hasImages'> {
  if (info.hasImages === undefined) return {};
  const scale = fromDb(info.gainDb - gainDb);
  const [aliases, cleared] = [info.aliases, info.cleared].map(
    (places) => places && { ...places, ghosts: places.ghosts.map((each) => ({ ...each, power: scale * each.power })) },
  );
  return { aliases, cleared, hasImages: false };
}

type Described = Pick<SampleBlock, 'info' | 'flags'>;

/** Whether one of some places lies in a band, and allows its power. @param power in the samples' unit */
function allows(places: SampleInfo['aliases'], { gainDb }: SampleInfo, band: FrequencyRange, power: number): boolean {
  const ofFullScale = power / fromDb(gainDb);
  const holds = (place: Ghost, rbwHz: number): boolean =>
    place.lowHz <= band.highHz &&
    place.highHz >= band.lowHz &&
    ofFullScale <= place.power * Math.max(1, widthOf(place) / rbwHz);
  return ofFullScale < STRONGEST_ALIAS && (places?.ghosts.some((place) => holds(place, places.rbwHz)) ?? false);
}

/** With `unchecked` too, if a known alias in a band could be its strongest signal. */
export const flagsOfBand = ({ info, flags }: Described, band: FrequencyRange, power: number): readonly Flag[] =>
  allows(info.aliases, info, band, power) ? mergeFlags(flags, ['unchecked']) : flags;

/** The flags of one signal in some samples: `unchecked` only if it may be an alias. @param widthHz how far it may lie off */
export function flagsOfSignal(
  { info, flags }: Described,
  centerHz: number,
  power: number,
  widthHz = 0,
): readonly Flag[] {
  const isReal =
    power / fromDb(info.gainDb) >= STRONGEST_ALIAS || allows(info.cleared, info, rangeAround(centerHz, 0), power);
  const own = isReal ? flags.filter((flag) => flag !== 'unchecked') : flags;
  return flagsOfBand({ info, flags: own }, rangeAround(centerHz, widthHz), power);
}
