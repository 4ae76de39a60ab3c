import type { Track } from '../../../src-shared/contract/state';
import type { LevelRange } from '../../../src-shared/map-colours';
import { centerOf, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import { formatBandwidth, formatFrequency } from '../../../src-shared/units';
import type { RouteSwatch } from '../../map/painted-route';

export interface Legend {
  title: string;
  scale: (LevelRange & { unit: string }) | null;
  /** In place of a scale. */
  classes?: RouteSwatch[];
}

export const describeBand = (band: FrequencyRange): string =>
  `${formatBandwidth(widthOf(band))} at ${formatFrequency(centerOf(band), widthOf(band) / 100)}`;

/** The meaning of the track's colours, or the reason that the track has no colours. */
export function legendOf(track: Track | null, levels: LevelRange | undefined, logName: string | null): Legend {
  if (!track || !levels || !track.levels.some(Number.isFinite)) {
    return { title: track?.timesMs.length ? 'The channel was not covered' : 'No positions', scale: null };
  }
  const { band, unit } = track;
  const title = band ? describeBand(band) : (logName ?? 'Whole span');
  return { title, scale: { ...levels, unit } };
}
