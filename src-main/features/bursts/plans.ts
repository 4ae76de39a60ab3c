// How each tuning of a recording is searched for bursts, from a look at samples all through it.
import { bytesPerSample, joinBytes, type SampleInfo } from '../../../src-shared/samples';
import type { Stretch } from '../../../src-shared/timeline';
import { clamp } from '../../../src-shared/units';
import { PAUSE_SAMPLES, type Background } from './dsp/background';
import { NOISE_BINS } from './dsp/spectrogram';
import { powerOfTwoFrom, powerOfTwoWithin } from '../../dsp/fft-size';
import { dspThread, SCAN_THREADS } from '../../dsp/thread';
import { itemEndMs, itemStartMs, readStretch, type Recording } from '../../recording/recording';
import { Pacer, type WorkOptions } from '../../recording/work';
import { groupBy, sumBy } from '../../../src-shared/lists';

/** Fine enough to part neighbouring channels, and short enough for bursts of tens of microseconds. */
const USUAL = { rbwHz: 10e3, leastSize: 256, mostSize: 1024 };
const FFT_SIZES = { least: 32, most: 8192 };
/** The background rests on this many samples: all of a short stretch, or probes spread over a long one. */
const SURVEY_SAMPLES = 2 ** 21;
const PROBE = { leastSamples: 2 ** 14, leastFfts: 16 };
/** A background needs this many FFT lengths of samples, and from probes four times that. */
const SURVEY_FFTS = 32;

export interface PlanOptions extends WorkOptions {
  rbwHz?: number;
  pauseS?: number;
}

export interface Plan {
  fftSize: number;
  pauseSamples: number;
  /** Null for a tuning that the probes saw too little of. */
  background: Background | null;
}

interface Probe {
  info: SampleInfo;
  parts: Uint8Array[];
  samples: number;
  /** Those of its parts that are overloaded. */
  overloaded: Set<Uint8Array>;
}

/** Equal for samples that have the same background. */
const keyOf = ({ datatype, sampleRateHz, zeroHz, inverted, gainDb }: SampleInfo): string =>
  [datatype, sampleRateHz, zeroHz, inverted, gainDb].join();

function usualPlan({ sampleRateHz }: SampleInfo, { rbwHz, pauseS }: PlanOptions): Plan {
  const size = powerOfTwoFrom((NOISE_BINS * sampleRateHz) / (rbwHz ?? USUAL.rbwHz));
  return {
    fftSize: rbwHz ? clamp(size, FFT_SIZES.least, FFT_SIZES.most) : clamp(size, USUAL.leastSize, USUAL.mostSize),
    pauseSamples: pauseS === undefined ? PAUSE_SAMPLES.usual : Math.max(1, pauseS * sampleRateHz),
    background: null,
  };
}

/** The gap-free runs among the first samples of a stretch. @param most how many samples to take */
async function probesFrom(recording: Recording, { fromMs, toMs }: Stretch, most: number): Promise<Probe[]> {
  const probes: Probe[] = [];
  let left = most;
  // Clipping is judged from the samples that follow, too.
  const blockSamples = most + 2 * PROBE.leastSamples;
  for await (const item of readStretch(recording, fromMs, toMs, { reuseBuffer: true, blockSamples })) {
    if (item.kind !== 'samples') continue;
    const { info, bytes, continues, flags } = item.block;
    if (!continues || probes.length === 0) probes.push({ info, parts: [], samples: 0, overloaded: new Set() });
    const probe = probes[probes.length - 1];
    const part = new Uint8Array(bytes.subarray(0, left * bytesPerSample(info.datatype)));
    probe.parts.push(part);
    if (flags.includes('overload')) probe.overloaded.add(part);
    probe.samples += part.length / bytesPerSample(info.datatype);
    left -= part.length / bytesPerSample(info.datatype);
    if (left === 0) break;
  }
  return probes;
}

const samplesIn = (probes: Probe[]): number => sumBy(probes, ({ samples }) => samples);

/** Clipping wipes out the noise, so the background is taken from between the overloads if that leaves enough. */
function backgroundSamples(probes: Probe[], fftSize: number): Uint8Array[] {
  const fftBytes = fftSize * bytesPerSample(probes[0].info.datatype);
  const runs: Uint8Array[][] = [];
  for (const { parts, overloaded } of probes) {
    runs.push([]);
    for (const part of parts) {
      if (overloaded.has(part)) runs.push([]);
      else runs[runs.length - 1].push(part);
    }
  }
  const clear = runs.map(joinBytes).filter((bytes) => bytes.length >= 4 * fftBytes);
  const isEnough = sumBy(clear, ({ length }) => length) >= SURVEY_FFTS * fftBytes;
  return isEnough ? clear : probes.map(({ parts }) => joinBytes(parts));
}

/** The parts of a stretch that hold samples and no sweeps. */
async function sampledParts(recording: Recording, stretch: Stretch, work: WorkOptions): Promise<Stretch[]> {
  if (!recording.info.sweeps) return [stretch];
  const pacer = new Pacer({ signal: work.signal });
  const parts: Stretch[] = [];
  let last: Stretch | null = null;
  const { fromMs, toMs } = stretch;
  for await (const item of readStretch(recording, fromMs, toMs, { reuseBuffer: true, asStored: true })) {
    if (item.kind !== 'samples') last = null;
    else if (last) last.toMs = itemEndMs(item);
    else parts.push((last = { fromMs: itemStartMs(item), toMs: itemEndMs(item) }));
    await pacer.tick(0);
  }
  return parts;
}

/** The rest of a part, from where a share of all the parts' time has passed. */
function partFrom(parts: Stretch[], share: number): Stretch {
  let leftMs = share * sumBy(parts, ({ fromMs, toMs }) => toMs - fromMs);
  for (const { fromMs, toMs } of parts) {
    if (leftMs < toMs - fromMs) return { fromMs: fromMs + leftMs, toMs };
    leftMs -= toMs - fromMs;
  }
  return parts[0];
}

async function spreadProbes(
  recording: Recording,
  parts: Stretch[],
  samples: number,
  work: WorkOptions,
): Promise<Probe[]> {
  const pacer = new Pacer({ signal: work.signal });
  const count = SURVEY_SAMPLES / samples;
  const probes: Probe[] = [];
  for (let index = 0; index < count; index++) {
    // Uneven steps keep the probes from falling in step with a train of bursts.
    const share = (index + ((index * index * Math.SQRT2) % 1)) / count;
    probes.push(...(await probesFrom(recording, partFrom(parts, share), samples)));
    await pacer.tick(0);
  }
  return probes;
}

export async function planSearch(
  recording: Recording,
  stretch: Stretch,
  options: PlanOptions,
): Promise<(info: SampleInfo) => Plan> {
  const parts = await sampledParts(recording, stretch, options);
  let probes: Probe[] = [];
  for (const part of parts) {
    const left = SURVEY_SAMPLES - samplesIn(probes);
    if (left > 0) probes.push(...(await probesFrom(recording, part, left)));
  }
  const isWhole = samplesIn(probes) < SURVEY_SAMPLES;
  if (!isWhole) {
    const fftSize = probes.length > 0 ? usualPlan(probes[0].info, options).fftSize : USUAL.mostSize;
    probes = await spreadProbes(recording, parts, Math.max(PROBE.leastSamples, PROBE.leastFfts * fftSize), options);
  }
  const plans = new Map<string, Plan>();
  for (const [key, own] of groupBy(probes, ({ info }) => keyOf(info))) {
    const [{ info }] = own;
    const plan = usualPlan(info, options);
    const longest = own.reduce((most, { samples }) => Math.max(most, samples), 0);
    const fitting = Math.min(longest / 4, isWhole ? samplesIn(own) / SURVEY_FFTS : Infinity);
    // A scrap of samples among other tunings is left out, and not searched coarsely.
    const isScrap = own.length < probes.length && samplesIn(own) < SURVEY_FFTS * FFT_SIZES.least;
    if ((isWhole && !isScrap) || own.length > SURVEY_FFTS) {
      plan.fftSize = clamp(powerOfTwoWithin(fitting), FFT_SIZES.least, plan.fftSize);
    }
    if (longest >= 4 * plan.fftSize && (isWhole || samplesIn(own) >= 4 * SURVEY_FFTS * plan.fftSize)) {
      const pauseSamples = options.pauseS === undefined ? null : plan.pauseSamples;
      const job = { ...plan, pauseSamples, info, probes: backgroundSamples(own, plan.fftSize) };
      plan.background = await dspThread(SCAN_THREADS[0]).run('surveyBackground', job);
      plan.pauseSamples = plan.background.pauseSamples;
    }
    plans.set(key, plan);
    options.signal?.throwIfAborted();
  }
  return (info) => plans.get(keyOf(info)) ?? usualPlan(info, options);
}
