// A campaign without a window: over a recording, or for a time on a receiver.
import { BUILT_IN_PLANS } from '../../../src-shared/channel-plans/built-in';
import { channelsOf, type ChannelPlan } from '../../../src-shared/channel-plans/plan';
import { channelPlanSchema } from '../../../src-shared/channel-plans/plan-schema';
import { DEFAULT_SETTINGS, type Settings } from '../../../src-shared/contract/settings';
import { FileError, messageOf, SettingError } from '../../../src-shared/errors';
import { checked } from '../../../src-shared/validation';
import { frameOfSweep } from '../../engine/analysis/spectrum-stage';
import { detectionOver, recordedSettings } from '../../engine/survey/recorded-settings';
import { fillSurvey, Survey, surveyFor } from '../../engine/survey/survey';
import { isWithin } from '../../library/checks';
import type { Lease } from '../../receivers/lease';
import { checkStretch, sourceDoubts, warningsWith, type Recording } from '../../recording/recording';
import { lookCloser } from '../signals/blind-spans';
import { pauseAfterSave } from './occupancy-csv';
import { resultsOf, type CampaignResults } from './results';
import { sweepOfPlan } from './tuning';
import type { ChannelOptions } from './options';

const USUAL_DURATION_S = 10;
const MAX_DURATION_S = 366 * 86_400;

export function builtInPlan(id: string): ChannelPlan {
  const plan = BUILT_IN_PLANS.find((each) => each.id === String(id).toLowerCase());
  if (plan) return plan;
  throw new SettingError(
    `There is no plan ${id}. Give a file, or one of ${BUILT_IN_PLANS.map((each) => each.id).join(', ')}.`,
  );
}

function settingsFor(
  base: Settings,
  { plan, threshold, overFloorDb }: ChannelOptions,
): Settings & { channelPlan: ChannelPlan } {
  if (threshold !== undefined && overFloorDb !== undefined) {
    throw new SettingError('Give a fixed threshold or a height over the floor, and not both.');
  }
  if (threshold !== undefined && !isWithin(threshold, -300, 300)) {
    throw new SettingError('A threshold is from -300 to 300.');
  }

  return {
    ...base,
    limits: [],
    channelPlan:
      typeof plan === 'string' ? builtInPlan(plan) : checked(channelPlanSchema, plan, 'The plan is not valid.'),
    ...detectionOver(overFloorDb),
    ...(threshold !== undefined && { detectLevel: threshold }),
  };
}

function withWarnings(survey: Survey, warnings: string[]): CampaignResults {
  const results = resultsOf(survey) as CampaignResults;
  return { ...results, found: { ...results.found, warnings: [...new Set([...warnings, ...results.found.warnings])] } };
}

export async function measureRecording(recording: Recording, options: ChannelOptions): Promise<CampaignResults> {
  const { info } = recording;
  const { fromMs, toMs, rbwHz, signal, onProgress } = options;
  checkStretch(info, options);
  const survey = surveyFor(recording, settingsFor(recordedSettings(recording), options));
  await fillSurvey(survey, recording, { fromMs, toMs, rbwHz, signal, onProgress });
  if (survey.frames === 0) throw new FileError(`${info.name} has too little there for a spectrum.`);
  await lookCloser(survey, recording);
  return withWarnings(survey, warningsWith(info));
}

/**
 * A campaign that is stopped or that fails part of the way keeps what it has counted, and says so.
 * @param save is given the figures so far from time to time, against a kill
 */
export async function measureOnAir(
  lease: Lease,
  options: ChannelOptions,
  save?: (results: CampaignResults) => Promise<void>,
): Promise<CampaignResults> {
  const { durationS = USUAL_DURATION_S, signal, onProgress } = options;
  if (!(durationS > 0 && durationS <= MAX_DURATION_S)) {
    throw new SettingError('A campaign lasts over 0 s, and up to a year.');
  }
  const settings = settingsFor(DEFAULT_SETTINGS, options);
  const { range, rbwHz } = sweepOfPlan(channelsOf(settings.channelPlan), lease.can.range);
  const survey = new Survey(settings, lease.can.unit);
  const startMs = performance.now();
  let saveAtMs = startMs + pauseAfterSave(0);
  let ending: string | undefined;
  try {
    for await (const sweep of lease.sweeps({
      startHz: range.lowHz,
      stopHz: range.highHz,
      rbwHz: options.rbwHz ?? rbwHz,
      signal,
    })) {
      survey.add(frameOfSweep(sweep));
      const share = (performance.now() - startMs) / 1000 / durationS;
      if (share >= 1 && survey.frames > 1) break;
      onProgress?.(share);
      const nowMs = performance.now();
      if (!save || nowMs < saveAtMs) continue;
      await save(withWarnings(survey, warningsWith(sourceDoubts(lease), 'The campaign had not ended yet.')));
      saveAtMs = nowMs + pauseAfterSave(performance.now() - nowMs);
    }
  } catch (error) {
    if (survey.frames === 0) throw error;
    ending = `The campaign ended early. ${messageOf(error)}`;
  }
  return withWarnings(survey, warningsWith(sourceDoubts(lease), ending));
}
