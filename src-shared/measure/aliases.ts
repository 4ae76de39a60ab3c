// What an SDR knew of its aliases, for the readings that come from its samples and not from a spectrum.
import { mergeFlags, type Flag } from '../flags';
import type { SampleBlock, SampleInfo } from '../samples';
import { contains, widthOf } from '../spectrum';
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

/** The flags of one signal in some samples: `unchecked` only if it may be an alias. @param power in the samples' unit */
export function flagsOfSignal(
  { info, flags }: Pick<SampleBlock, 'info' | 'flags'>,
  centerHz: number,
  power: number,
): readonly Flag[] {
  const ofFullScale = power / fromDb(info.gainDb);
  const isAmong = (places: SampleInfo['aliases']): boolean =>
    places?.ghosts.some(
      (place) => contains(place, centerHz) && ofFullScale <= place.power * Math.max(1, widthOf(place) / places.rbwHz),
    ) ?? false;
  if (ofFullScale < STRONGEST_ALIAS && isAmong(info.aliases)) return mergeFlags(flags, ['unchecked']);
  return ofFullScale < STRONGEST_ALIAS && !isAmong(info.cleared) ? flags : flags.filter((flag) => flag !== 'unchecked');
}
