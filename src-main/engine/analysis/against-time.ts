// A band of a recording against time, for the library and the command line.
import { SettingError } from '../../../src-shared/errors';
import { flagWarnings, type Flag } from '../../../src-shared/flags';
import { frequencyOf, phaseOf, powerOf, pulsesOf, type ChannelSamples } from '../../../src-shared/measure/time/channel';
import { pulseNotes } from '../../../src-shared/measure/time/pulse-table';
import { edgesShowFilter, type PulseTrain } from '../../../src-shared/measure/time/pulses';
import type { FrequencyRange, LevelUnit } from '../../../src-shared/spectrum';
import { toDb } from '../../../src-shared/units';
import { checkStretch, type Recording } from '../../recording/recording';
import { recordedCorrector } from '../../recording/recorded-corrections';
import type { WorkOptions } from '../../recording/work';
import { readChannel, rebaseChannel } from './read-channel';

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

/** @internal */
export async function correctedChannel(recording: Recording, options: AgainstTimeOptions): Promise<CorrectedChannel> {
  const { info } = recording;
  checkStretch(info, options);
  if (!info.samples) throw new SettingError(`${info.name} holds finished sweeps. Only IQ can be read against time.`);
  const fromMs = Math.max(info.startMs, options.fromMs ?? -Infinity);
  const toMs = Math.min(info.endMs, options.toMs ?? Infinity);
  const box = { fromMs, toMs, range: options.range ?? info.range };
  const channel = await readChannel(recording, box, options);
  const correctorAt = recordedCorrector(recording);
  rebaseChannel(channel, recording, box, correctorAt);
  return { channel, offsetDb: correctorAt(fromMs).gainDb(channel.centerHz) };
}

/** @internal */
export function quantitiesOf({ channel, offsetDb }: CorrectedChannel, unit: LevelUnit): BandAgainstTime {
  const levels = powerOf(channel).map((power) => toDb(power) + offsetDb);
  return { ...channel, unit, levels, offsetsHz: frequencyOf(channel), phasesDeg: phaseOf(channel) };
}

/** @internal */
export function pulsesIn({ info }: Recording, { channel, offsetDb }: CorrectedChannel): MeasuredPulses {
  const { timeMs, centerHz, bandwidthHz, flags } = channel;
  const power = powerOf(channel);
  const train = pulsesOf(channel, offsetDb, power);
  for (const pulse of [...train.pulses, ...train.clicks]) pulse.startS += (timeMs - info.startMs) / 1000;
  const hasGap = power.subarray(power.findIndex(Number.isFinite), power.findLastIndex(Number.isFinite)).includes(NaN);
  const warnings = [
    ...flagWarnings(flags),
    offsetDb !== 0 && 'The recorded reference offset and cable tables were applied.',
    hasGap && 'The samples have gaps. Only the longest part without one was measured.',
    train.pulses.length === 0 && 'No whole pulse with a flat top stands 13 dB over its gaps.',
    ...pulseNotes(train, centerHz, info.unit),
    edgesShowFilter(train, bandwidthHz) && 'The edges are about as fast as this bandwidth allows. They may be faster.',
  ].filter((warning) => typeof warning === 'string');
  return { ...train, unit: info.unit, centerHz, bandwidthHz, flags, warnings };
}
