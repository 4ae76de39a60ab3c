// Lets a live campaign go on from a saved one, if the two can be counted together.
import { SettingError } from '../../../src-shared/errors';
import { formatBandwidth } from '../../../src-shared/units';
import { counted, formatMoment } from '../../../src-shared/wording';
import { levelsKey } from '../../engine/judge/verdicts';
import { digestKey } from '../../engine/keeper';
import type { LiveSource } from '../../engine/live/live-source';
import { describeFrontEnd } from '../../receivers/request';
import { settingsAt } from '../../recording/recorded-corrections';
import { instrumentName } from '../../recording/recording';
import { readCampaign, type SavedCampaign } from './campaign-file';
import type { Figures } from './figures';
import { joinRuns } from './join-runs';
import { earlierRuns, resultsOf } from './results';

/** Tells apart two things of one name. */
const markOf = (value: unknown): string => `#${digestKey(value).slice(0, 6)}`;

/** The words are stored and compared, so they must not change. */
export function setUpOf({ survey, history, receiver }: LiveSource, figures: Figures): SavedCampaign['setUp'] {
  const { settings } = survey;
  const { calibrationDb = 0, calibrationTable } = receiver.info;
  // The history has the attenuation that the receiver chose.
  const { attenuationDb, gainDb } = settingsAt(history, Infinity)?.settings ?? settings;
  const channels = figures.channels.map(({ centerHz, widthHz }) => [centerHz, widthHz]);
  return {
    receiver: instrumentName(receiver.info),
    plan: `${figures.plan}, ${counted(channels.length, 'channel')} ${markOf(channels)}`,
    gain: describeFrontEnd({ attenuationDb, gainDb }, settings.mode === 'sweep'),
    RBW: formatBandwidth(figures.rbwHz ?? 0),
    unit: figures.thresholdUnit,
    threshold:
      figures.overFloorDb === null ? `fixed at ${settings.detectLevel}` : `${figures.overFloorDb} dB over the floor`,
    calibration: `${calibrationDb.toFixed(2)} dB${calibrationTable ? `, table ${markOf(calibrationTable)}` : ''}`,
    correction: `offset ${settings.offsetDb} dB ${markOf(levelsKey(settings))}`,
  };
}

export async function goOnFrom(path: string, source: LiveSource): Promise<void> {
  const saved = await readCampaign(path);
  const { campaign } = source.survey;
  const present = resultsOf(source.survey)?.figures;
  if (!campaign || !present) throw new SettingError(`Choose its plan first: ${saved.figures.plan}.`);
  if (present.fromMs === null) throw new SettingError('Let the receiver sweep the plan first.');
  const differences = Object.entries(setUpOf(source, present)).flatMap(([name, now]) =>
    now === saved.setUp[name] ? [] : `Its ${name} was “${saved.setUp[name]}”, and is now “${now}”.`,
  );
  if (differences.length > 0) throw new SettingError(`That campaign cannot go on. ${differences.join(' ')}`);
  if (saved.figures.channels.length !== present.channels.length) throw new SettingError('That campaign is damaged.');
  const endMs = saved.figures.toMs ?? NaN;
  if (!(endMs < present.fromMs)) {
    throw new SettingError(
      `That campaign ran until ${formatMoment(endMs)} UTC, and this count is from ${formatMoment(present.fromMs)}. No time may count twice.`,
    );
  }
  const between = earlierRuns.get(campaign);
  earlierRuns.set(campaign, between ? joinRuns(saved.figures, between) : saved.figures);
}
