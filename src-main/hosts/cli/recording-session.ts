// How a command names a recording and a stretch of it, and opens it.
import { existsSync } from 'node:fs';
import { NAMEABLE_LEVEL_UNITS } from '../../../src-shared/spectrum';
import { FREQUENCY_UNITS } from '../../../src-shared/units';
import type { OpenOptions, Recording } from '../../recording/recording';
import type { WorkOptions } from '../../recording/work';
import * as flag from './flag-kinds';
import { withProgress } from './output';
import type { FlagsOf } from './command';
import { choiceFlags, mergeChoices } from './table-flags';
import { MissingFactsError, SettingError } from '../../../src-shared/errors';

export const FILE_FLAGS = {
  format: flag.text('<type>', 'the samples of a raw file: cu8, cs8, cs16, cf32 or a SigMF datatype'),
  rate: flag.bandwidth('the sample rate of an uncalibrated IQ file'),
  center: flag.frequency('the centre frequency of an uncalibrated IQ file'),
  swapIq: flag.toggle('exchange I and Q, for a file whose spectrum is mirrored'),
  fileChannel: flag.index('which channel of a file with several, from 0'),
  column: flag.repeated(choiceFlags.column("a trace's", 'frequency')),
  levelUnit: flag.choice('<unit>', "the unit of a trace's levels, whatever the file says", NAMEABLE_LEVEL_UNITS),
  frequencyUnit: flag.choice('<unit>', "the unit of a trace's frequencies, whatever the file says", FREQUENCY_UNITS),
};

export const TIME_FLAGS = {
  from: flag.seconds('start this far into the file'),
  to: flag.seconds('stop this far into the file'),
};

/** A file, and the stretch of it to analyse. */
export const STRETCH_FLAGS = {
  ...FILE_FLAGS,
  ...TIME_FLAGS,
  rbw: flag.bandwidth('the resolution bandwidth, at most; for a trace that states none, its own'),
};
type StretchFlags = FlagsOf<typeof STRETCH_FLAGS>;

const RECORDING_NAME = /\.(wav|vrt|fsweep|csv|cef|gz|pcap|sigmf(-\w+)?|c[usf]?\d+|spa|tar|blue|cdif|tmp|prm)$/i;

/** For a source that may also be a receiver. A name that looks like a file is one even if it is missing, so that no receiver is looked for under it. */
export const isFile = (source: string): boolean =>
  existsSync(source) || ((/[\\/]/.test(source) || RECORDING_NAME.test(source)) && !/^soapy:|:\/\//i.test(source));

/** What the flags state of a file. */
export function factsOf(flags: FlagsOf<typeof FILE_FLAGS>): OpenOptions {
  const { format, rate, center, swapIq, fileChannel, levelUnit, frequencyUnit } = flags;
  const { column, frequencyColumn, ...others } = mergeChoices(flags.column);
  if (Object.keys(others).length > 0) throw new SettingError('A trace has only columns of levels and of frequencies.');
  return {
    column,
    frequencyColumn,
    format,
    sampleRateHz: rate,
    centerHz: center,
    swapIq,
    channel: fileChannel,
    levelUnit,
    frequencyUnit,
  };
}

export async function withRecording<T>(
  path: string,
  flags: StretchFlags & { acceptVendorLevel?: boolean },
  job: (recording: Recording) => Promise<T>,
): Promise<T> {
  const { openRecording } = await import('../../files/open');
  const facts = factsOf(flags);
  const { storeAcceptance, storedAcceptances } = await import('../user-folders');
  const { acceptVendorLevel, rbw: traceRbwHz } = flags;
  const recording = await withProgress('Opening', (work) =>
    openRecording(path, { ...facts, traceRbwHz, acceptVendorLevel, acceptedSerials: storedAcceptances, ...work }),
  );
  try {
    const { instrument } = recording.info;
    if (acceptVendorLevel && instrument?.acceptsVendorLevel) await storeAcceptance(instrument.serial);
    return await job(recording);
  } finally {
    await recording.close();
  }
}

/**
 * For a job that need not know where the receiver was tuned. A file that does not say is centred on 0 Hz, with a warning.
 * @param flags their `at`, if any, must then lie in the file
 */
export async function withAnyCenter<T>(
  path: string,
  flags: StretchFlags & { at?: number },
  job: (recording: Recording) => Promise<T>,
): Promise<[result: T, warnings: string[]]> {
  try {
    return [await withRecording(path, flags, job), []];
  } catch (error) {
    if (!(error instanceof MissingFactsError && error.missing.join() === 'centerHz')) throw error;
    const result = await withRecording(path, { ...flags, center: 0 }, async (recording) => {
      if (Math.abs(flags.at ?? 0) > recording.info.range.highHz) throw error;
      return job(recording);
    });
    return [result, [`${error.message} It is taken as 0 Hz. Give --center.`]];
  }
}

/** Runs a job on the stretch that the flags give, with a progress bar. */
export function scanStretch<T>(
  label: string,
  { info }: Recording,
  { from, to, rbw: rbwHz }: StretchFlags,
  job: (options: WorkOptions & { fromMs?: number; toMs?: number; rbwHz?: number }) => Promise<T>,
): Promise<T> {
  const [fromMs, toMs] = [from, to].map((seconds) =>
    seconds === undefined ? undefined : info.startMs + 1000 * seconds,
  );
  return withProgress(label, (work) => job({ fromMs, toMs, rbwHz, ...work }));
}
