import {
  BURST_REMARKS,
  MAX_BURSTS,
  type BurstRemark,
  type FoundBursts,
} from '../../../src-shared/features/bursts/burst-table';
import { FileError, SettingError } from '../../../src-shared/errors';
import { flagsOf, flagWarnings } from '../../../src-shared/flags';
import { powerUnit } from '../../../src-shared/measure/corrections';
import { formatBandwidth } from '../../../src-shared/units';
import { NOISE_BINS } from './dsp/spectrogram';
import { dspThread, SCAN_THREADS } from '../../dsp/thread';
import { checkStretch, readStretch, SIMULATED_WARNING, type Recording } from '../../recording/recording';
import { recordedCorrector, type CorrectorAt } from '../../recording/recorded-corrections';
import { Pacer, type WorkOptions } from '../../recording/work';
import { runStage } from '../../engine/analysis/stage';
import { Joiner, LEAST_SAMPLES } from './joiner';
import { planSearch } from './plans';
import { searchStage, type Chunk } from './search-stage';

/** Starting more threads takes longer than this much data does. */
const PARALLEL_SAMPLES = 2 ** 22;

export interface FindBurstsOptions extends WorkOptions {
  /** On the recording's own clock, like its `info.startMs`: not offsets. Default: the whole recording. */
  fromMs?: number;
  toMs?: number;
  /** Bursts that overlap in time are told apart from about four times this. Default: chosen from the sample rate. */
  rbwHz?: number;
  /** A pause this long ends a burst. Default: 256 samples, or 20 in a band that is never quiet for so long. */
  pauseS?: number;
  /** @internal Default: the offset and cable tables that were recorded. */
  correctorAt?: CorrectorAt;
  /** @internal */
  obwPercent?: number;
  /** @internal */
  maxBursts?: number;
}

function checkOptions(recording: Recording, options: FindBurstsOptions): void {
  const { rbwHz = 1, pauseS = 1 } = options;
  checkStretch(recording.info, options);
  if (!(rbwHz > 0 && rbwHz < Infinity)) throw new SettingError('The RBW must be a positive number of Hz.');
  if (!(pauseS > 0 && pauseS < Infinity)) throw new SettingError('The pause must be a time longer than 0 s.');
  if (!recording.info.samples) {
    throw new FileError(`${recording.info.name} holds only sweeps. Bursts are found in IQ samples.`);
  }
}

/** Every burst in a recording's samples. */
export async function findBursts(recording: Recording, options: FindBurstsOptions = {}): Promise<FoundBursts> {
  checkOptions(recording, options);
  const { info } = recording;
  const { correctorAt = recordedCorrector(recording), obwPercent = 99, maxBursts = MAX_BURSTS } = options;
  const fromMs = Math.max(info.startMs, options.fromMs ?? -Infinity);
  const toMs = Math.min(info.endMs, options.toMs ?? Infinity);
  const threads = SCAN_THREADS.slice(0, (info.samples ?? 0) < PARALLEL_SAMPLES ? 1 : undefined);
  for (const thread of threads) dspThread(thread).warmUp();
  const unsearched = { sweeps: 0, shortRuns: 0 };
  const stage = searchStage(await planSearch(recording, { fromMs, toMs }, options), unsearched);
  const joiner = new Joiner(info.startMs, correctorAt, obwPercent);
  const pacer = new Pacer(options);
  let last: Chunk | undefined;
  let isCrowded = false;
  for await (const chunk of runStage(readStretch(recording, fromMs, toMs, { reuseBuffer: true }), stage, threads)) {
    last = chunk;
    isCrowded ||= chunk.isCrowded;
    joiner.add(chunk);
    if (joiner.bursts.length > maxBursts) break;
    await pacer.tick((info.startMs + 1000 * joiner.reachedS - fromMs) / (toMs - fromMs));
  }
  if (!last) throw new FileError(`${info.name} has too few samples there to look for bursts.`);
  joiner.stop();

  const all = joiner.bursts.sort((a, b) => a.startS - b.startS);
  const bursts = all.slice(0, maxBursts);
  const rbwHz = (NOISE_BINS * last.info.sampleRateHz) / last.plan.fftSize;
  const remarks = new Set<BurstRemark>(bursts.flatMap((burst) => burst.remarks));
  const warnings = [
    info.instrument?.simulated && SIMULATED_WARNING,
    ...info.warnings,
    ...flagWarnings(flagsOf(bursts)),
    ...[...remarks].map((remark) => BURST_REMARKS[remark].warning),
    all.length > maxBursts &&
      `Only the first ${maxBursts} bursts are listed. The next starts ${all[maxBursts].startS.toFixed(6)} s in.`,
    isCrowded && 'In places there were too many signals at once, and the weakest were left out.',
    joiner.clicks > 0 && `Clicks of under ${LEAST_SAMPLES} samples were left out: ${joiner.clicks}.`,
    joiner.offsetChanges > 0 && `Changes of the receiver's DC offset were left out: ${joiner.offsetChanges}.`,
    unsearched.shortRuns > 0 && `Runs of samples too short to search were left out: ${unsearched.shortRuns}.`,
    unsearched.sweeps > 0 && 'Sweeps were left out: they do not show when a burst starts or ends.',
    rbwHz > 1.001 * (options.rbwHz ?? Infinity) && `The finest RBW for this search is ${formatBandwidth(rbwHz)}.`,
    (bursts.length === 0 || joiner.hasSteady) &&
      'A signal that is on nearly all the time counts as steady, and is not listed.',
  ];
  return {
    bursts,
    unit: powerUnit(correctorAt(fromMs).unit),
    startMs: info.startMs,
    rbwHz,
    pauseS: last.plan.pauseSamples / last.info.sampleRateHz,
    warnings: [...new Set(warnings.filter((warning) => typeof warning === 'string'))],
  };
}
