import { SettingError } from '../../../src-shared/errors';
import { THRESHOLD_DB, type NamedComparison } from '../../../src-shared/features/compare/types';
import { flagsOf, flagWarnings } from '../../../src-shared/flags';
import { isWithin } from '../../library/checks';
import { SIMULATED_WARNING, warningsWith, type Recording } from '../../recording/recording';
import { partOfWork, type WorkOptions } from '../../recording/work';
import { compareWith } from './comparison';
import { scanVisit } from './site-visit';

export interface CompareOptions extends WorkOptions {
  /** Smaller differences are no change. From 0.5 to 60; default 2. */
  thresholdDb?: number;
  /** For samples, in both. Default: as each was recorded, or else 4096 points. */
  rbwHz?: number;
  /** A stretch of the later recording, on its own clock, like its `info.startMs`. Default: all of it. */
  fromMs?: number;
  toMs?: number;
}

export interface CompareResult extends NamedComparison {
  /** With the cautions. */
  warnings: string[];
}

export async function compareRecordings(
  recording: Recording,
  reference: Recording,
  options: CompareOptions,
): Promise<CompareResult> {
  const { thresholdDb = THRESHOLD_DB.usual, rbwHz, fromMs, toMs } = options;
  if (!isWithin(thresholdDb, THRESHOLD_DB.least, THRESHOLD_DB.most)) {
    throw new SettingError(`The threshold is from ${THRESHOLD_DB.least} to ${THRESHOLD_DB.most} dB.`);
  }
  const now = await scanVisit(recording, { rbwHz, fromMs, toMs, ...partOfWork(options, 0, 2) });
  const before = await scanVisit(reference, { rbwHz, ...partOfWork(options, 1, 2) });
  const { comparison } = compareWith(now, before, thresholdDb);
  const warnings = warningsWith(
    recording.info,
    ...flagWarnings(flagsOf(now.visit.tunings)),
    ...reference.info.warnings.filter((text) => text !== SIMULATED_WARNING).map((text) => `In the reference: ${text}`),
    ...comparison.cautions,
  );
  return { ...comparison, warnings };
}
