// A band of a recording against time, for the library and the command line.
import { SettingError } from '../../../src-shared/errors';
import { flagWarnings, type Flag } from '../../../src-shared/flags';
import {
  frequencyOf,
  phaseOf,
  powerOf,
  searchChannel,
  type ChannelSamples,
} from '../../../src-shared/measure/time/channel';
import { pulseNotes } from '../../../src-shared/measure/time/pulse-table';
import { edgesShowFilter, type PulseTrain } from '../../../src-shared/measure/time/pulses';
import type { FrequencyRange, LevelUnit } from '../../../src-shared/spectrum';
import type { Box } from '../../../src-shared/timeline';
import { toDb } from '../../../src-shared/units';
import { SCAN_THREADS } from '../../dsp/thread';
import { checkStretch, type Recording } from '../../recording/recording';
import { partsOfOneLevel, recordedCorrector } from '../../recording/recorded-corrections';
import type { WorkOptions } from '../../recording/work';
import { measureLongTrain, type ChannelTrain } from './long-pulses';
import { fitsAtOnce, readChannel, rebaseChannel, tuningOf } from './read-channel';

export interface AgainstTimeOptions extends WorkOptions {
  /** The band. Default: all that the recording holds. */
  range?: FrequencyRange;
  /** On the recording's own clock, like its `info.startMs`: not offsets. Default: the whole recording. */
  fromMs?: number;
  toMs?: number;
}

/** One value for each sample. NaN is a gap. */
export interface BandAgainstTime extends ChannelSamples {
  unit: LevelUnit;
  /** With the offset and the cable tables that were recorded. */
  levels: Float32Array;
  /** From `centerHz`, between each sample and the next. */
  offsetsHz: Float32Array;
  /** From -180 to 180. Only differences have a meaning. */
  phasesDeg: Float32Array;
}

/** The pulses' and clicks' `startS` counts from the recording's first sample. */
export interface MeasuredPulses extends PulseTrain {
  unit: LevelUnit;
  centerHz: number;
  bandwidthHz: number;
  flags: readonly Flag[];
  /** Beyond those of the recording. */
  warnings: string[];
}

/** @internal A band's samples, with what the settings recorded at its start add to its levels. Later changes are in the samples. */
export interface CorrectedChannel {
  channel: ChannelSamples;
  offsetDb: number;
}

function boxOf({ info }: Recording, options: AgainstTimeOptions): Box {
  checkStretch(info, options);
  if (!info.samples) throw new SettingError(`${info.name} holds finished sweeps. Only IQ can be read against time.`);
  const fromMs = Math.max(info.startMs, options.fromMs ?? -Infinity);
  const toMs = Math.min(info.endMs, options.toMs ?? Infinity);
  return { fromMs, toMs, range: options.range ?? info.range };
}

/** @internal */
export async function correctedChannel(recording: Recording, options: AgainstTimeOptions): Promise<CorrectedChannel> {
  const box = boxOf(recording, options);
  const channel = await readChannel(recording, box, options, SCAN_THREADS[0]);
  const correctorAt = recordedCorrector(recording);
  rebaseChannel(channel, recording, box, correctorAt);
  return { channel, offsetDb: correctorAt(box.fromMs).gainDb(channel.centerHz) };
}

/** @internal */
export function quantitiesOf({ channel, offsetDb }: CorrectedChannel, unit: LevelUnit): BandAgainstTime {
  const levels = powerOf(channel).map((power) => toDb(power) + offsetDb);
  return { ...channel, unit, levels, offsetsHz: frequencyOf(channel), phasesDeg: phaseOf(channel) };
}

function described(
  { info }: Recording,
  { train, channel, warnings }: ChannelTrain,
  isCorrected: boolean,
): MeasuredPulses {
  const { centerHz, bandwidthHz, flags } = channel;
  const all = [
    ...flagWarnings(flags),
    isCorrected && 'The recorded reference offset and cable tables were applied.',
    ...warnings,
    train.pulses.length === 0 && 'No whole pulse with a flat top stands 13 dB over its gaps.',
    ...pulseNotes(train, centerHz, info.unit),
    edgesShowFilter(train, bandwidthHz) && 'The edges are about as fast as this bandwidth allows. They may be faster.',
  ].filter((warning) => typeof warning === 'string');
  return { ...train, unit: info.unit, centerHz, bandwidthHz, flags, warnings: all };
}

/** @internal */
export function pulsesIn(recording: Recording, { channel, offsetDb }: CorrectedChannel): MeasuredPulses {
  const power = powerOf(channel);
  const { train } = searchChannel(channel, offsetDb, power);
  for (const pulse of [...train.pulses, ...train.clicks]) {
    pulse.startS += (channel.timeMs - recording.info.startMs) / 1000;
  }
  const hasGap = power.subarray(power.findIndex(Number.isFinite), power.findLastIndex(Number.isFinite)).includes(NaN);
  const warnings = hasGap ? ['The samples have gaps. Only the longest part without one was measured.'] : [];
  return described(recording, { train, channel, warnings }, offsetDb !== 0);
}

/** @internal Takes any length. */
export async function pulsesOfRecording(recording: Recording, options: AgainstTimeOptions): Promise<MeasuredPulses> {
  const box = boxOf(recording, options);
  const tuning = await tuningOf(recording, box, options);
  if (fitsAtOnce(box, tuning.rateHz)) return pulsesIn(recording, await correctedChannel(recording, options));
  const long = await measureLongTrain(recording, box, tuning, options);
  const correctorAt = recordedCorrector(recording);
  const isCorrected = partsOfOneLevel(recording, box).some(
    ({ fromMs }) => correctorAt(fromMs).gainDb(long.channel.centerHz) !== 0,
  );
  return described(recording, long, isCorrected);
}
