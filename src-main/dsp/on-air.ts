// Times each signal within a frame. Counting whole FFTs would make a pulse as long as an FFT, so the signal's own bins of
// each FFT are transformed back to its envelope, which is as sharp as the signal is wide.
import { findRuns } from '../../src-shared/measure/detect';
import { meanOverMedian, noiseFloor } from '../../src-shared/measure/noise-floor';
import { bandsOf, chainsOf, type Band } from '../../src-shared/measure/signals/bands';
import { CoreFinder } from '../../src-shared/measure/signals/cores';
import { contains, liesIn, sizeOf, topOf, type IndexRange } from '../../src-shared/measure/index-range';
import { timingOf, type OnShares, type Timing } from '../../src-shared/measure/signals/on-share';
import { MIN_RASTER_HZ } from '../../src-shared/measure/signals/sidebands';
import { sustainedIn, type Parted } from '../../src-shared/measure/signals/sustained';
import { tonePairsOf, type TimedBand } from '../../src-shared/measure/signals/tones';
import { hashUniform } from '../../src-shared/random';
import { bytesPerSample, isComplex, type SampleInfo } from '../../src-shared/samples';
import { fromDb } from '../../src-shared/units';
import { hann, noiseBandwidthBins } from '../../src-shared/windows';
import { createFft } from './fft';
import { powerOfTwoFrom, powerOfTwoWithin } from './fft-size';
import { flatteningGains } from './flattening';
import { computeGatedPower, type GatedJob } from './gated-psd';
import { memo } from './memo';
import { hopSamples, type PsdJob } from './psd';
import type { PlanResult } from './psd-plan';
import { SampleLoader } from './sample-loader';
import { surveyMath } from './survey-math';
import { transformOf } from './transform';

/** Longer FFTs are counted whole. */
const MAX_FFT_SIZE = 2 ** 20;
const MIN_BAND_POINTS = 32;
/** The most signals that are timed in one frame, strongest first. */
const MAX_BANDS = 200;
/** Lower than the table's usual threshold, so that whatever the table lists has been timed. */
const OVER_FLOOR_DB = 3;
/** Bins this far (10 dB) under a band's peak may be the steady neighbour that its envelope shows. */
const RESIDUE_RATIO = 10;
/** The band's filter rolls off over this share of its width, and at least two bins. */
const TAPER_SHARE = 0.1;
/** FFTs of about this length part neighbours on a raster of 12.5 kHz, and fit between most key clicks. */
const SHORT_FFT_S = 0.55e-3;
/** A band that is never off is searched for neighbours up to this width. */
const STEADY_BAND_HZ = 100e3;
/** The noise in a bin of a Hann FFT, over the noise in one bin's width. */
const HANN_POWER = 0.375;

/** At most `samples` are timed. In a longer frame, `seed` picks the stretch that stands for all. */
interface TimedSamples {
  samples: number;
  seed: number;
}

export interface TimedJob extends GatedJob {
  timed?: TimedSamples;
}

export interface TimedResult extends PlanResult {
  onShares?: OnShares;
}

/** Gives Hann FFTs of samples, scaled so that the middle of a band's envelope reads its power. */
const sampleTransformOf = memo((size: number, real: boolean) => {
  const { arena, transform } = createFft('simd', size, real);
  const floats = real ? size : 2 * size;
  const [input, output, window] = [2 * size, 2 * size, floats].map((count) => arena.floats(count));
  const loader = new SampleLoader(arena, output);
  const [weights, bins] = [arena.f32(window, floats), arena.f32(output, 2 * size)];
  for (let at = 0; at < floats; at++) weights[at] = hann((real ? at : at >> 1) / size) / size;
  return (bytes: Uint8Array, info: SampleInfo): Float32Array => {
    loader.load(input, bytes, info);
    arena.kernels.multiply(input, input, window, floats);
    transform(output, input);
    return bins;
  };
}, 4);

function gatherConjugates(to: Float32Array, bins: Float32Array, places: Int32Array, taper: Float32Array): void {
  for (let at = 0, count = places.length; at < count; at++) {
    const place = places[at];
    const weight = taper[at];
    to[2 * at] = weight * bins[place];
    to[2 * at + 1] = -weight * bins[place + 1];
  }
}

function writePowers(to: Float32Array, offset: number, iq: Float32Array, weights: Float32Array): void {
  for (let at = 0, count = weights.length; at < count; at++) {
    const i = iq[2 * at];
    const q = iq[2 * at + 1];
    to[offset + at] = weights[at] * (i * i + q * q);
  }
}

/** From a band's bins to the middle half of its envelope. The halves of successive FFTs follow on without a gap. */
const envelopeWriterOf = memo((size: number) => {
  const { input, output, run } = transformOf(size);
  const middle = output.subarray(size / 2);
  const unwindow = Float32Array.from({ length: size / 2 }, (_, at) => hann(0.25 + at / size) ** -2);
  return (envelope: Float32Array, offset: number, bins: Float32Array, { places, taper }: Filter): void => {
    // The forward FFT of the conjugate has the magnitudes of the inverse FFT.
    gatherConjugates(input, bins, places, taper);
    input.fill(0, 2 * places.length);
    run();
    writePowers(envelope, offset, middle, unwindow);
  };
});

/** Holds the envelopes of one frame after another, since fresh memory is slow to touch. */
let envelopes = new Float32Array();

/** Cuts a band out of the job's FFTs. */
interface Filter {
  taper: Float32Array;
  /** Where each of its bins lies in an FFT's output. */
  places: Int32Array;
  /** The sum of the spectrum's bins that it passes. */
  power: number;
  noiseBins: number;
}

function filterOf(band: Band, { info, fftSize, startHz, points }: PsdJob, power: Float32Array): Filter {
  const rollOff = Math.max(2, Math.round(TAPER_SHARE * sizeOf(band)));
  const first = Math.max(0, Math.max(band.first - rollOff, band.skirts.first - 2));
  const last = Math.min(points - 1, Math.min(band.last + rollOff, band.skirts.last + 2));
  const taper = Float32Array.from({ length: last - first + 1 }, (_, at) => {
    const bin = first + at;
    if (band.notch && contains(band.notch, bin)) return 0;
    if (bin < band.first) return Math.sqrt(hann((at + 1) / (band.first - first + 1) / 2));
    return bin > band.last ? Math.sqrt(hann((last - bin + 1) / (last - band.last + 1) / 2)) : 1;
  });
  const lowestBin = Math.round(((startHz - info.zeroHz) * fftSize) / info.sampleRateHz) + first;
  const places = Int32Array.from(taper, (_, at) => (info.inverted ? -1 : 1) * (lowestBin + at));
  if (info.inverted) for (const list of [places, taper]) list.reverse();
  return {
    taper,
    power: taper.reduce((sum, weight, at) => sum + weight ** 2 * power[info.inverted ? last - at : first + at], 0),
    places: places.map((bin) => 2 * ((bin + fftSize) % fftSize)),
    noiseBins: taper.reduce((sum, weight) => sum + weight * weight, 0),
  };
}

/** Holds the spectrograms of one frame after another. */
let shortRows = new Float32Array();

function gatherPowers(to: Float32Array, offset: number, bins: Float32Array, places: Int32Array): void {
  for (let at = 0, count = places.length; at < count; at++) {
    const i = bins[places[at]];
    const q = bins[places[at] + 1];
    to[offset + at] = i * i + q * q;
  }
}

interface Searched extends Band, Timing {
  /** The noise's mean in one bin's width. */
  density: number;
}

/** If the strongest band is a train of short pulses, one FFT and its hop must fit in each pause. */
function shortSizeFor({ info, fftSize }: PsdJob, samples: number, bands: Searched[]): number {
  const usual = 2 ** Math.round(Math.log2(SHORT_FFT_S * info.sampleRateHz));
  const { bursts = [], share } = bands.reduce((best, band) => (band.peak > best.peak ? band : best));
  const period = samples / bursts.length;
  const most = share < 0.5 && share * period < usual ? ((1 - share) * period) / 1.5 : Infinity;
  return Math.max(MIN_BAND_POINTS, powerOfTwoWithin(Math.min(usual, fftSize, most)));
}

/** For each band, its sustained signals in the job's own bins. */
function sustainedOf(job: PsdJob, bytes: Uint8Array, bands: Searched[]): Parted[] {
  const { info, fftSize, startHz } = job;
  const sampleBytes = bytesPerSample(info.datatype);
  const size = shortSizeFor(job, bytes.length / sampleBytes, bands);
  const binsOf = sampleTransformOf(size, !isComplex(info.datatype));
  const rows = Math.max(0, Math.floor((2 * bytes.length) / sampleBytes / size) - 1);
  const ratio = fftSize / size;
  const startBin = Math.round(((startHz - info.zeroHz) * fftSize) / info.sampleRateHz);
  let used = 0;
  const cuts = bands.map((band) => {
    const [lowest, highest] = [band.skirts.first, band.skirts.last].map((bin) => Math.round((startBin + bin) / ratio));
    const places = Int32Array.from(
      { length: highest - lowest + 1 },
      (_, at) => 2 * (((info.inverted ? -1 : 1) * (lowest + at) + size) % size),
    );
    if (used + rows * places.length > shortRows.length) shortRows = new Float32Array(used + rows * places.length);
    return { band, lowest, places, power: shortRows.subarray(used, (used += rows * places.length)) };
  });
  for (let row = 0; row < rows; row++) {
    const from = ((row * size) / 2) * sampleBytes;
    const bins = binsOf(bytes.subarray(from, from + size * sampleBytes), info);
    for (const { power, places } of cuts) gatherPowers(power, row * places.length, bins, places);
  }
  return cuts.flatMap(({ band, lowest, places, power }) => {
    const noise = HANN_POWER * ratio * band.density;
    const parted = sustainedIn({ power, bins: places.length, noise }, band.share);
    const fine = ({ first, last }: IndexRange): IndexRange => ({
      first: Math.max(band.skirts.first, Math.ceil((lowest + first - 0.5) * ratio) - startBin),
      last: Math.min(band.skirts.last, Math.ceil((lowest + last + 0.5) * ratio) - 1 - startBin),
    });
    if (!parted) return [];
    const signals = parted.signals.map((one) => ({ ...one, ...fine(one), core: fine(one.core) }));
    const pulse = parted.pulse && { ...parted.pulse, ...fine(parted.pulse) };
    return { signals, splatter: parted.splatter.map(fine), pulse };
  });
}

/** Times bands in `count` FFTs of some samples. @param spread the noise's */
function timeBands(
  job: PsdJob,
  bytes: Uint8Array,
  power: Float32Array,
  spread: number,
  all: Band[],
): (Searched & Filter)[] {
  if (all.length === 0) return [];
  const { info, fftSize, startHz, points, window } = job;
  const [hop, sampleBytes] = [hopSamples(fftSize), bytesPerSample(info.datatype)];
  const count = 1 + (bytes.length / sampleBytes - fftSize) / hop;
  let used = 0;
  const bands = all.map((band) => {
    const filter = filterOf(band, job, power);
    const size = Math.max(MIN_BAND_POINTS, powerOfTwoFrom(filter.taper.length));
    const length = (count * size) / 2;
    if (used + length > envelopes.length) [envelopes, used] = [new Float32Array(used + length), 0];
    return {
      ...band,
      ...filter,
      size,
      write: envelopeWriterOf(size),
      envelope: envelopes.subarray(used, (used += length)),
    };
  });

  const real = !isComplex(info.datatype);
  const binsOf = sampleTransformOf(fftSize, real);
  for (let index = 0; index < count; index++) {
    const from = index * hop * sampleBytes;
    const bins = binsOf(bytes.subarray(from, from + fftSize * sampleBytes), info);
    for (const band of bands) band.write(band.envelope, (index * band.size) / 2, bins, band);
  }

  const gains = flatteningGains(info, startHz, info.sampleRateHz / fftSize, points);
  const scale = 1 / noiseBandwidthBins(window) / fromDb(info.gainDb) / (real ? 2 : 1);
  return bands.map((band) => {
    const ownScale = scale / (gains?.[band.first] ?? 1);
    const density = ownScale * band.noise * meanOverMedian(spread);
    const timing = timingOf({
      power: band.envelope,
      noise: density * band.noiseBins,
      expected: ownScale * band.power,
      oversampling: band.size / band.noiseBins,
    });
    return { ...band, ...timing, density };
  });
}

function onSharesOf(job: TimedJob, power: Float32Array, ffts: number, timed: TimedSamples): OnShares | undefined {
  const { info, bytes, fftSize, startHz, points } = job;
  const binHz = info.sampleRateHz / fftSize;
  const floor = noiseFloor(power, surveyMath());
  const runs = findRuns({ startHz, binHz, power }, { floor, overFloorDb: OVER_FLOOR_DB });
  const all = bandsOf(runs, power, binHz, floor.spread);
  if (all.length === 0) return undefined;
  const leastPeak = all.map(({ peak }) => peak).sort((a, b) => b - a)[MAX_BANDS - 1] ?? 0;
  const isStrong = ({ peak }: Band): boolean => peak >= leastPeak;
  const [hop, sampleBytes] = [hopSamples(fftSize), bytesPerSample(info.datatype)];
  const count = Math.min(ffts, Math.ceil(timed.samples / hop));
  const skipped = Math.floor(hashUniform(timed.seed, ffts) * (ffts - count + 1));
  const stretch = bytes.subarray(skipped * hop * sampleBytes, ((skipped + count - 1) * hop + fftSize) * sampleBytes);
  const time = (bands: Band[]): (Searched & Filter)[] => timeBands(job, stretch, power, floor.spread, bands);
  const chains = chainsOf(runs, power, binHz, all).filter(isStrong);
  const withChains = time([...chains, ...all.filter(isStrong)]);
  const carriers = new CoreFinder(power, binHz, (count * hop) / info.sampleRateHz, time).coresOf(withChains);
  const timings = withChains.slice(chains.length);

  const [own, whole] = [0, 1].map(() => new Float32Array(points).fill(1));
  const undivided: TimedBand[] = [];
  for (const [index, band] of timings.entries()) {
    const { share, hasResidue, skirts, first, last } = band;
    const hasParts = !band.isPart && timings.at(index + 1)?.isPart;
    if (!hasParts) undivided.push({ ...band, top: topOf(band, power) });
    if (!band.isPart) whole.fill(share, skirts.first, skirts.last + 1);
    own.fill(NaN, skirts.first, skirts.last + 1).fill(share, first, last + 1);
    for (let bin = first; hasResidue && bin <= last; bin++) {
      if (power[bin] * RESIDUE_RATIO < band.peak) own[bin] = NaN;
    }
  }
  const tonePairs = tonePairsOf(undivided);

  const searched = timings.filter((band) => {
    const widthHz = binHz * sizeOf(band.share < 1 ? band.skirts : band);
    return !band.isPart && widthHz > 2 * MIN_RASTER_HZ && (band.share < 1 || widthHz < STEADY_BAND_HZ);
  });
  const isTone = (signal: IndexRange): boolean =>
    tonePairs.some(({ first, last }) => contains(signal, first) || contains(signal, last));
  const found = (searched.length > 0 ? sustainedOf(job, stretch, searched) : []).filter(
    ({ signals }) => !signals.some(isTone),
  );
  const sustained = found
    .flatMap(({ signals }) => signals)
    .filter(({ core }) => !carriers.some((carrier) => liesIn(core, carrier) && !liesIn(carrier, core)));
  for (const { first, last } of found.flatMap(({ splatter }) => splatter)) own.fill(NaN, first, last + 1);
  for (const { first, last, share } of found.flatMap(({ pulse }) => pulse ?? [])) {
    for (let bin = first; bin <= last; bin++) own[bin] = Math.min(own[bin], share);
  }
  for (const { first, last, share } of sustained) own.fill(share, first, last + 1);
  const apart = sustained.filter(({ isApart }) => isApart).map(({ core }) => core);
  return { own, whole, tonePairs, apart, carriers };
}

/** The job's power and, if `timed` is set, how long each signal was on. */
export function computeTimedPower(job: TimedJob): TimedResult {
  const result = computeGatedPower(job);
  if (!job.timed || job.pieceSamples || job.fftSize > MAX_FFT_SIZE) return result;
  return { ...result, onShares: onSharesOf(job, result.mean, result.ffts, job.timed) };
}
