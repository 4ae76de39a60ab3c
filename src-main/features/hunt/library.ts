import { SettingError } from '../../../src-shared/errors';
import { MAX_FIXES, type FixLog } from '../../../src-shared/fix-log';
import * as locate from '../../../src-shared/features/hunt/locate';
import {
  promisedPartOf,
  type Bearing,
  type LevelAtPlace,
  type Location,
} from '../../../src-shared/features/hunt/locate';
import { isSameSignal } from '../../../src-shared/features/hunt/signal-bearings';
import type { FrequencyRange } from '../../../src-shared/spectrum';
import type { DisplayUnit } from '../../../src-shared/measure/corrections';
import { warningsWith, type Recording } from '../../recording/recording';
import type { WorkOptions } from '../../recording/work';
import { checkKeys, checkRange, checkShadowing, isPlace, isWithin, WORK_KEYS } from '../../library/checks';
import { TABLE_KEYS, withChoices } from '../../library/table-choices';
import type { TableChoices } from '../../../src-shared/table-choices';

export type { Bearing, LevelAtPlace, Location } from '../../../src-shared/features/hunt/locate';

const MAX_GIVEN_BEARINGS = 1000;

export interface LocateEmitterOptions {
  /** The distance over which the shadows of buildings are correlated, from 1 to 2000. Default 40. */
  shadowingM?: number;
  /** Up to 1000. Default: none, or those in the recording that were taken on the channel's signal. */
  bearings?: Bearing[];
}

export interface LocateInRecordingOptions extends LocateEmitterOptions, WorkOptions {
  /** From `readPositionLog`. Default: the recording's own. */
  fixes?: FixLog;
}

function checkOptions({ shadowingM, bearings = [] }: LocateEmitterOptions): void {
  checkShadowing(shadowingM);
  const isBearing = (each: Bearing): boolean =>
    isPlace(each) && isWithin(each.trueDeg, 0, 360) && isWithin(each.uncertaintyDeg, 0.1, 90);
  if (bearings.length > MAX_GIVEN_BEARINGS || !bearings.every(isBearing)) {
    throw new SettingError(
      `Give up to ${MAX_GIVEN_BEARINGS} bearings, each with a latitude, a longitude, a trueDeg from 0 to 360 and an uncertaintyDeg from 0.1 to 90.`,
    );
  }
  for (const { band } of bearings) if (band) checkRange("A bearing's band", band);
}

/** Estimates where one steady emitter is, from its level at many places, from bearings, or from both. */
export function locateEmitter(readings: readonly LevelAtPlace[], options: LocateEmitterOptions = {}): Location {
  checkKeys(options, ['shadowingM', 'bearings']);
  checkOptions(options);
  if (readings.length > MAX_FIXES || !readings.every((each) => isPlace(each) && typeof each.level === 'number')) {
    throw new SettingError(`Give up to ${MAX_FIXES} readings, each with a latitude, a longitude and a level.`);
  }
  const bands = options.bearings?.flatMap(({ band }) => band ?? []) ?? [];
  if (!bands.every((band) => isSameSignal(band, bands[0]))) {
    throw new SettingError('The bearings are of several signals. Give only those of one.');
  }
  return promisedPartOf(locate.locateEmitter(readings, options));
}

/** The same for the emitter in one channel of a recorded drive. */
export async function locateInRecording(
  recording: Recording,
  channel: FrequencyRange,
  options: LocateInRecordingOptions = {},
): Promise<Location> {
  checkKeys(options, ['shadowingM', 'bearings', 'fixes', ...WORK_KEYS]);
  checkOptions(options);
  checkRange('The channel', channel);
  const location = await (await import('./locate')).locateInRecording(recording, channel, options);
  return promisedPartOf({ ...location, warnings: [...location.warnings, ...warningsWith(recording.info)] });
}

export interface PositionLogOptions {
  /** Added to the log's times to give the recording's. Default 0. */
  clockOffsetS?: number;
}

/** The positions for a recording, from a GPX or NMEA log. One that has none in the recording's time is refused. */
export async function readPositionLog(
  path: string,
  recording: Recording,
  options: PositionLogOptions = {},
): Promise<FixLog> {
  checkKeys(options, ['clockOffsetS']);
  const { clockOffsetS = 0 } = options;
  if (!Number.isFinite(clockOffsetS)) throw new SettingError('clockOffsetS is a number of seconds.');
  return (await import('../../files/positions/position-log')).readPositionLog(path, recording.info, clockOffsetS);
}

export interface LevelLog {
  name: string;
  unit: DisplayUnit;
  readings: LevelAtPlace[];
  /** Where the readings are of several stations: the `where` that keeps the commonest. Otherwise null. */
  commonestStation: NonNullable<TableChoices['where']> | null;
  warnings: string[];
}

const LOG_KEYS = [...TABLE_KEYS, 'latitudeColumn', 'longitudeColumn', 'stationColumn', 'letterO'] as const;

export interface ReadLevelLogOptions extends WorkOptions, Pick<TableChoices, (typeof LOG_KEYS)[number]> {}

/** Another tool's CSV of latitude, longitude and level. Its `readings` go to `locateEmitter`. */
export async function readLevelLog(path: string, options: ReadLevelLogOptions = {}): Promise<LevelLog> {
  checkKeys(options, [...LOG_KEYS, ...WORK_KEYS]);
  const { signal, onProgress, ...choices } = options;
  return withChoices(choices, async (chooser) => {
    const log = await (await import('./level-log')).readLevelLog(path, { signal, onProgress }, chooser);
    const where = log.commonestStation && JSON.stringify({ ...choices.where, ...log.commonestStation });
    const advice = where ? [`The log holds several stations. Give the option "where", such as ${where}.`] : [];
    return { ...log, readings: [...log.readings], warnings: [...log.warnings, ...chooser.warnings, ...advice] };
  });
}
