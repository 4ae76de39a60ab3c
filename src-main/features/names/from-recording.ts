// Names the narrow signals in a recording, a few seconds at a time.
import { SettingError } from '../../../src-shared/errors';
import { bytesPerSample } from '../../../src-shared/samples';
import { sharedHz } from '../../../src-shared/spectrum';
import type { Stretch } from '../../../src-shared/timeline';
import { formatDuration } from '../../../src-shared/units';
import { formatEnds } from '../../../src-shared/wording';
import { CaptureCutter } from '../../recording/capture-cutter';
import { checkStretch, itemStartMs, readStretch, type Recording } from '../../recording/recording';
import { Pacer, type WorkOptions } from '../../recording/work';
import type { IdentifySignalsOptions } from './library';
import { Search, wantedAt, type Wanted } from './search';

/** Long enough for RDS to send its name several times. */
export const CAPTURE_S = 3;
const MAX_CAPTURE_BYTES = 2 ** 27;
const MAX_READ = { bytes: 2 ** 30, durationMs: 600_000 };

export const cutterOf = (durationS: number): CaptureCutter =>
  new CaptureCutter(({ sampleRateHz, datatype }) =>
    Math.floor(Math.min(durationS * sampleRateHz, MAX_CAPTURE_BYTES / bytesPerSample(datatype))),
  );

export async function searchStretch(
  recording: Recording,
  wanted: Wanted,
  options: Partial<Stretch> & WorkOptions,
): Promise<Search> {
  const { info } = recording;
  if (!info.samples) throw new SettingError(`${info.name} holds sweeps. Naming a cell or a signal takes IQ samples.`);
  checkStretch(info, options);
  if (sharedHz(wanted.range, info.range) === 0) {
    throw new SettingError(`That lies outside ${info.name}, which covers ${formatEnds(info.range)}.`);
  }
  const { signal, onProgress } = options;
  const fromMs = Math.max(info.startMs, options.fromMs ?? -Infinity);
  const lengthMs = Math.min(info.endMs, options.toMs ?? Infinity) - fromMs;
  // Captures of equal length leave no scrap at the end.
  const cutter = cutterOf((lengthMs + 1) / 1000 / Math.max(1, Math.round(lengthMs / 1000 / (CAPTURE_S - 0.25))));
  const search = new Search();
  const pacer = new Pacer(options);
  let bytes = 0;
  for await (const item of readStretch(recording, options.fromMs, options.toMs, { reuseBuffer: true })) {
    const doneMs = itemStartMs(item) - fromMs;
    await pacer.tick(doneMs / lengthMs);
    if (bytes > MAX_READ.bytes || doneMs > MAX_READ.durationMs) {
      search.warn(
        `Only the first ${formatDuration(doneMs / 1000)} were searched for narrow signals. Start later for the rest.`,
      );
      break;
    }
    if (item.kind !== 'samples') continue;
    bytes += item.block.bytes.length;
    if (sharedHz(item.block.info.usable, wanted.range) === 0) continue;
    for (const capture of cutter.push(item.block)) {
      await search.add(capture, wanted, { signal });
      if (wanted.isOne && search.isSettled) return search;
    }
  }
  for (const capture of cutter.finish()) await search.add(capture, wanted, { signal });
  onProgress?.(1);
  return search;
}

export function searchRecording(recording: Recording, options: IdentifySignalsOptions): Promise<Search> {
  const { atHz, range = recording.info.range } = options;
  return searchStretch(recording, atHz === undefined ? { range, isOne: false } : wantedAt(atHz), options);
}
