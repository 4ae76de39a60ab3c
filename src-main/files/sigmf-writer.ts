import { version } from 'virtual:build';
import { FileError } from '../../src-shared/errors';
import { sampleCount, type SampleBlock } from '../../src-shared/samples';
import { hasClock } from '../../src-shared/timeline';
import { psToMs } from '../../src-shared/units';
import { checkWritable, writeContent, writeWhole, type WriteOptions } from './output-file';
import { instrumentName, type Recording, type SamplesItem } from './recording';

const MAX_CAPTURES = 100_000;
/** A moving receiver starts a new capture this often, to carry its position. */
const POSITION_INTERVAL_MS = 1000;

const datetimeOf = (timePs: bigint): string =>
  `${new Date(Number(timePs / 10n ** 12n) * 1000).toISOString().slice(0, 19)}.${String(timePs % 10n ** 12n).padStart(12, '0')}Z`;

/** Writes a pair of files. Calibration and flags go in the `fieldsweep` extension, which other readers skip. */
export async function writeSigmf(
  path: string,
  items: AsyncIterable<SamplesItem>,
  source: Recording,
  options: WriteOptions,
): Promise<void> {
  const [metaPath, dataPath] = ['meta', 'data'].map((part) =>
    path.replace(/\.sigmf(-meta|-data)?$/i, `.sigmf-${part}`),
  );
  checkWritable(metaPath, options);
  const starts: { block: SampleBlock; sample: number; skipped: number; timeMs: number }[] = [];
  let samples = 0;
  let skipped = 0;
  await writeWhole(dataPath, options, async (file) => {
    for await (const { block, lostSamples = 0 } of items) {
      const last = starts.at(-1);
      const timeMs = psToMs(block.timePs);
      if (
        last &&
        (block.info.datatype !== last.block.info.datatype || block.info.sampleRateHz !== last.block.info.sampleRateHz)
      ) {
        throw new FileError(
          'SigMF holds one sample rate and format, and these change. Export a stretch in which they do not.',
        );
      }
      if (last) skipped += lostSamples;
      const moved =
        last &&
        timeMs - last.timeMs >= POSITION_INTERVAL_MS &&
        (source.fixes.at(timeMs) ?? source.fixes.at(last.timeMs)) !== null;
      if (!last || !block.continues || moved || block.flags.join() !== last.block.flags.join()) {
        if (
          starts.push({ block: { ...block, bytes: new Uint8Array() }, sample: samples, skipped, timeMs }) > MAX_CAPTURES
        ) {
          throw new FileError(`The export would have over ${MAX_CAPTURES} captures. Export a shorter stretch.`);
        }
      }
      await file.appendFile(block.bytes);
      samples += sampleCount(block);
    }
  });

  const { datatype, sampleRateHz } = starts[0].block.info;
  const sampleAt = (timeMs: number): number => {
    const start = starts.findLast((capture) => capture.timeMs <= timeMs) ?? starts[0];
    return start.sample + Math.round(((timeMs - start.timeMs) / 1000) * sampleRateHz);
  };
  const captures = starts.map(({ block, sample, timeMs, skipped: before }) => {
    const fix = source.fixes.at(timeMs);
    return {
      'core:sample_start': sample,
      'core:global_index': sample + before,
      'core:frequency': block.info.zeroHz,
      'core:datetime': hasClock(timeMs) ? datetimeOf(block.timePs) : undefined,
      'core:geolocation': fix
        ? {
            type: 'Point',
            coordinates: [fix.longitude, fix.latitude, ...(fix.altitudeM === null ? [] : [fix.altitudeM])],
          }
        : undefined,
      'fieldsweep:info': block.info,
      'fieldsweep:flags': block.flags,
    };
  });
  const annotations = source.events
    .map((event) => ({ ...event, first: sampleAt(event.timeMs), end: sampleAt(event.endMs ?? event.timeMs) }))
    .filter(({ kind, first, end }) => (kind === 'note' || kind === 'trigger') && end >= 0 && first < samples)
    .map(({ first, end, range, text }) => ({
      'core:sample_start': Math.max(0, first),
      'core:sample_count': Math.min(end, samples) - Math.max(0, first),
      'core:freq_lower_edge': range?.lowHz,
      'core:freq_upper_edge': range?.highHz,
      'core:comment': text,
    }));
  const { instrument } = source.info;
  const global = {
    'core:version': '1.2.6',
    'core:datatype': datatype,
    'core:sample_rate': sampleRateHz,
    'core:recorder': `Fieldsweep ${version}`,
    'core:hw': instrument ? instrumentName(instrument) : undefined,
    'core:extensions': [{ name: 'fieldsweep', version: '1.0.0', optional: true }],
  };
  await writeContent(metaPath, `${JSON.stringify({ global, captures, annotations }, null, 2)}\n`, options);
}
