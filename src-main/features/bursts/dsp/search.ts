// Finds and measures the bursts in one chunk of samples. It keeps no state, so chunks can go to any thread.
import type { BurstRemark } from '../../../../src-shared/features/bursts/burst-table';
import { occupiedBandwidth } from '../../../../src-shared/measure/power';
import { isComplex, nyquistRange, type SampleInfo } from '../../../../src-shared/samples';
import {
  binsWithin,
  centerOf,
  clippedTo,
  widened,
  type FrequencyRange,
  type Spectrum,
} from '../../../../src-shared/spectrum';
import { fromDb } from '../../../../src-shared/units';
import type { Complex } from '../../../dsp/complex';
import { flatteningGains } from '../../../dsp/flattening';
import { steadyLines, surveyBackground, type Background } from './background';
import { findBlobs, MAX_BLOBS, sharesRows, type Blob, type Scene } from './blobs';
import { FINE, spectrumOfBurst, spectrumOfPoints, type BurstSpectrum } from './burst-spectrum';
import { spectrogramOf, rowAt } from './spectrogram';
import { isolate, NEAR_ROWS, passbandFor, type Channel } from './channel';
import { dcKindOf, type DcKind } from './dc-offset';
import { dropoutTest } from './dropouts';
import { emittersOf } from './emitters';
import { Envelope, type Interval } from './envelope';
import { isClippingProduct, isOverloaded, isSurelySplatter, mayBeSplatter } from './splatter';
import { loadSamples } from './samples';
import { sum } from '../../../../src-shared/lists';

/** In its channel, a burst must be this many times stronger than the noise to be listed, and `sure` to need no remark. */
const OVER_NOISE = { least: 3, sure: 10 };
/** A pixel this far under the strongest may be the rounding of 32-bit floats. */
const DYNAMIC_RANGE = 1e11;
/** A burst would not be found by itself unless its pixels were this many times the background's. */
const LEAST_PIXEL = 2.5;
/** Signals are followed this share of the rate into the filter's skirts, or FM at the band's edge would come and go. */
const SKIRT_SHARE = 0.05;
/** A signal that overloads the input is at least this many times stronger than its distortion products. */
const OVER_PRODUCT = 3;

export interface SearchJob {
  info: SampleInfo;
  bytes: Uint8Array;
  fftSize: number;
  pauseSamples: number;
  /** If null, the background is estimated from the chunk. */
  background: Background | null;
  /** The samples to report on. Those around them are shared with the chunks before and after. */
  own: Interval;
  /** The samples that are flagged as overloaded. */
  overloads: Interval[];
}

/** A burst, or as much of it as lies in one chunk. */
export interface Piece {
  /** In samples of the chunk. */
  from: number;
  to: number;
  /** The mean, linear and in the samples' unit. */
  power: number;
  /** The mean power of all of the burst that the chunk shows, which is steadier where the piece is short. */
  usualPower: number;
  /** Its shares of the power, which add up to 1. */
  spectrum: Spectrum;
  /** Where it stands out of the spectrogram. */
  core: FrequencyRange;
  /** False while it may be splatter. Another piece of the same burst may yet show that it is not. */
  isOwn: boolean;
  /** Null unless it lies at 0 Hz in the samples. */
  dc: DcKind | null;
  isOverloaded: boolean;
  remarks: BurstRemark[];
}

export interface SearchResult {
  pieces: Piece[];
  hasInvalid: boolean;
  isCrowded: boolean;
}

const radioHz = ({ zeroHz, inverted, sampleRateHz }: SampleInfo, bins: number, bin: number): number =>
  zeroHz + (inverted ? -1 : 1) * (bin / bins - 0.5) * sampleRateHz;

function radioRange(info: SampleInfo, bins: number, lowBin: number, highBin: number): FrequencyRange {
  const firstHz = radioHz(info, bins, lowBin);
  const lastHz = radioHz(info, bins, highBin);
  return { lowHz: Math.min(firstHz, lastHz), highHz: Math.max(firstHz, lastHz) };
}

function sceneOf({ info, fftSize, overloads }: SearchJob, iq: Float32Array, quiet: Float32Array): Scene {
  const pixels = spectrogramOf(iq, fftSize);
  const least = Math.max(pixels.strongest, 1e-20) / DYNAMIC_RANGE;
  const background = quiet.map((pixel) => Math.max(pixel, least));
  const followed = clippedTo(nyquistRange(info), widened(info.usable, SKIRT_SHARE * info.sampleRateHz));
  const [lowHz, highHz] = [followed.lowHz, followed.highHz]
    .map((hz) => (info.inverted ? info.zeroHz - hz : hz - info.zeroHz))
    .sort((a, b) => a - b);
  const grid = { startHz: -info.sampleRateHz / 2, binHz: info.sampleRateHz / fftSize };
  const [lowBin, highBin] = binsWithin(grid, fftSize, { lowHz, highHz });
  const overloadedRows = new Uint8Array(pixels.rows);
  for (const [from, to] of overloads) {
    overloadedRows.fill(1, rowAt(pixels, from - fftSize), rowAt(pixels, to + fftSize) + 1);
  }
  const lines = steadyLines(background);
  const { power, rows, bins, strongest } = pixels;
  const rateHz = info.sampleRateHz;
  // Made by a spread, it would keep changing its hidden class, and all that reads it would be compiled again.
  return { power, rows, bins, strongest, iq, rateHz, background, lines, overloadedRows, lowBin, highBin };
}

/** Puts a spectrum on the air's frequencies, and gives the calibration's power gain. */
function calibrate(info: SampleInfo, bins: number, measured: BurstSpectrum): { spectrum: Spectrum; gain: number } {
  const { firstPoint, power: raw } = measured;
  const binHz = info.sampleRateHz / bins / FINE;
  const startHz = radioHz(info, bins, (firstPoint + (info.inverted ? raw.length - 1 : 0)) / FINE);
  const flattening = flatteningGains(info, startHz, binHz, raw.length);
  const power = info.inverted ? raw.toReversed() : raw.slice();
  if (flattening) for (let point = 0; point < power.length; point++) power[point] *= flattening[point];
  const flatSum = sum(power);
  for (let point = 0; point < power.length; point++) power[point] /= flatSum;
  return {
    spectrum: spectrumOfPoints(power, startHz, binHz, info.unit),
    // Real samples hold the other half of their power at negative frequencies.
    gain: (fromDb(info.gainDb) * (isComplex(info.datatype) ? 1 : 2) * flatSum) / sum(raw),
  };
}

/** A row's power understates a short burst's, so the channel is widened once the true power is known. */
function tune(
  scene: Scene,
  emitter: Blob,
  all: Blob[],
  pauseSamples: number,
): { channel: Channel; envelope: Envelope } {
  const leastReach = (4 * scene.bins) / pauseSamples;
  const near = all.filter((other) => sharesRows(emitter, other, NEAR_ROWS));
  let channel = isolate(scene, emitter, passbandFor(scene, emitter, near, emitter.power, leastReach));
  const envelope = Envelope.of(channel);
  const wider = passbandFor(scene, emitter, near, Math.max(emitter.power, envelope.top), leastReach);
  if (wider.widthBins < 1.3 * channel.passband.widthBins) return { channel, envelope };
  channel = isolate(scene, emitter, wider);
  return { channel, envelope: Envelope.of(channel) };
}

/** No burst has more power than the samples that hold it. @param offset is added to each sample */
function atMostSamples(power: number, iq: Float32Array, from: number, to: number, offset: Complex): number {
  const i = offset[0];
  const q = offset[1];
  const energy = power * (to - from);
  let sum = 0;
  for (let n = from | 0; n < to && sum < energy; n++) {
    sum += (Math.min(to, n + 1) - Math.max(from, n)) * ((iq[2 * n] + i) ** 2 + (iq[2 * n + 1] + q) ** 2);
  }
  return Math.min(power, sum / (to - from));
}

/** @param products of clipping, which the channel's filter keeps out */
function piecesOf(
  job: SearchJob,
  background: Background,
  scene: Scene,
  emitter: Blob,
  all: Blob[],
  products: Blob[],
): Piece[] {
  const { lowBin, highBin } = emitter;
  const core = radioRange(job.info, scene.bins, lowBin - 0.5, highBin + 0.5);
  if (core.highHz < job.info.usable.lowHz || core.lowHz > job.info.usable.highHz) return [];
  const { channel, envelope } = tune(scene, emitter, all.concat(products), job.pauseSamples);
  const others = all.filter((other) => other !== emitter);
  const { passband, firstSample, stride, hidden } = channel;
  const { noise } = passband;
  const { rise } = envelope;
  // Sample n stands for the time from n to n + 1.
  const toChunk = (place: number): number => firstSample + place * stride + 0.5;
  const toChannel = (sample: number): number => (sample - 0.5 - firstSample) / stride;

  return envelope.intervals(job.pauseSamples / stride).flatMap((interval, index, intervals): Piece | [] => {
    const isCutAtStart = toChunk(interval[0] - rise) <= 1;
    const isCutAtEnd = toChunk(interval[1] + rise) >= scene.iq.length / 2 - 1;
    const start = isCutAtStart ? 0 : toChunk(interval[0]);
    const end = isCutAtEnd ? scene.iq.length / 2 : toChunk(interval[1]);
    const from = Math.max(start, job.own[0]);
    const to = Math.min(end, job.own[1]);
    const usual = envelope.meanPower(interval[0], interval[1]);
    if (!(to > from && usual > OVER_NOISE.least * noise)) return [];

    const own: Interval = [from > start ? toChannel(from) : -Infinity, to < end ? toChannel(to) : Infinity];
    const raw = spectrumOfBurst(scene, channel, interval, own);
    const { spectrum, gain } = calibrate(job.info, scene.bins, raw);
    const half = occupiedBandwidth(spectrum, undefined, 50);
    if (!half) return [];
    const widthBins = half.widthHz / spectrum.binHz / (FINE / 2);
    const rowPower = usual * Math.min(1, (end - start) / (2 * scene.bins));
    if (!(rowPower / widthBins > (LEAST_PIXEL * noise) / passband.widthBins)) return [];

    // The filter spreads some of the energy over the edges.
    const first = Math.max(-0.5, toChannel(from) - (from === start ? rise : 0));
    const last = Math.min(hidden.length - 0.5, toChannel(to) + (to === end ? rise : 0));
    const inChannel = (envelope.meanPower(first, last) * (last - first) * stride) / (to - from) || usual;
    const isClipped = job.overloads.some((overload) => overload[0] < to && overload[1] > from);
    // Clipping takes the DC offset away, so subtracting that would add power.
    const offset: Complex = isClipped ? background.offset : [0, 0];
    const power = atMostSamples(raw.notchGain * inChannel, scene.iq, from, to, offset);
    const inRow = Math.min(emitter.power, rowPower);
    const firstRow = rowAt(scene, start);
    const lastRow = rowAt(scene, end);
    const patch = { firstRow, lastRow, lowBin, highBin, power: inRow, peak: (emitter.peak * inRow) / emitter.power };
    const isOuter = index === 0 || index === intervals.length - 1;
    const isCovered = (isOuter && channel.hasHiddenEdge) || hidden.subarray(Math.max(0, first), last).includes(1);
    const remarks = [
      isCutAtStart && from === 0 && 'cut-start',
      isCutAtEnd && to === end && 'cut-end',
      (passband.isShared || isCovered) && 'overlapped',
      usual < OVER_NOISE.sure * noise && 'weak',
      isOverloaded(scene, patch) &&
        others.some((other) => other.power > OVER_PRODUCT * emitter.power && sharesRows(other, patch, 0)) &&
        'product',
    ] as const;
    const dc = dcKindOf(background, scene, {
      interval: [start, end],
      power: usual,
      half: { center: (centerOf(half) - job.info.zeroHz) / scene.rateHz, width: half.widthHz / scene.rateHz },
      isFlat: () => envelope.isFlat(interval),
      hasSharpEdges: () =>
        (isCutAtStart || envelope.isSharpAt(interval, 0)) && (isCutAtEnd || envelope.isSharpAt(interval, 1)),
    });
    return {
      from,
      to,
      power: gain * power,
      usualPower: gain * raw.notchGain * usual,
      spectrum,
      core,
      isOwn: !mayBeSplatter(scene, patch, others),
      dc: isClipped ? null : dc,
      isOverloaded: isClipped,
      remarks: remarks.filter((remark) => remark !== false),
    };
  });
}

export function searchChunk(job: SearchJob): SearchResult {
  const background = job.background ?? surveyBackground({ ...job, probes: [job.bytes] });
  const { iq, hasInvalid } = loadSamples(job.bytes, job.info, background.offset);
  const scene = sceneOf(job, iq, background.power);
  const isDropout = dropoutTest(scene);
  const blobs = findBlobs(scene, (blob, stronger) => !isSurelySplatter(scene, blob, stronger));
  const products = blobs.filter((blob) => isClippingProduct(scene, blob, blobs));
  const signals = blobs.filter((blob) => !products.includes(blob) && !isDropout(blob));
  const emitters = emittersOf(scene, signals);
  const pieces = emitters.flatMap((emitter) => piecesOf(job, background, scene, emitter, emitters, products));
  return { pieces: pieces.sort((a, b) => a.from - b.from), hasInvalid, isCrowded: blobs.length === MAX_BLOBS };
}
