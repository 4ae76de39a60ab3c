// The settings for a survey of a recording, where no window gives them.
import { DEFAULT_SETTINGS, type Settings } from '../../../src-shared/contract/settings';
import { SettingError } from '../../../src-shared/errors';
import type { Recording } from '../../recording/recording';

/** The settings that a recording ended with, or the defaults. */
export const recordedSettings = (recording: Recording): Settings =>
  recording.settings.at(-1)?.settings ?? DEFAULT_SETTINGS;

/** The change that a script's height over the floor makes, in place of any fixed level. */
export function detectionOver(
  overFloorDb: number | undefined,
): Partial<Pick<Settings, 'detectOverFloorDb' | 'detectLevel'>> {
  if (overFloorDb === undefined) return {};
  if (typeof overFloorDb === 'number' && overFloorDb >= 1 && overFloorDb <= 100) {
    return { detectOverFloorDb: overFloorDb, detectLevel: null };
  }
  throw new SettingError('The height over the floor is from 1 to 100 dB.');
}
