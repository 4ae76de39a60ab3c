import type { Settings } from '../../src-shared/contract/settings';
import { SettingError } from '../../src-shared/errors';
import type { LevelUnit } from '../../src-shared/spectrum';
import { openRecording } from '../files/open';
import type { OpenOptions } from '../files/recording';
import { sightingOf, type Baseline } from './findings';
import { fillSurvey, surveyFor } from './survey';

/** The signals of a saved trace or an earlier recording, to compare later ones with. */
export async function readBaseline(
  path: string,
  settings: Settings,
  unit: LevelUnit,
  options: OpenOptions,
): Promise<Baseline> {
  const recording = await openRecording(path, options);
  try {
    const { name, unit: own } = recording.info;
    if (own !== unit) throw new SettingError(`${name} is in ${own}, and cannot be the baseline for levels in ${unit}.`);
    return {
      ...sightingOf(await fillSurvey(surveyFor(recording, { ...settings, limits: [] }), recording, options)),
      name,
    };
  } finally {
    await recording.close();
  }
}
