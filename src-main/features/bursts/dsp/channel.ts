// Filters one emitter out of a chunk of samples, with one FFT each way. The channel tap does not suit this: each burst
// needs its own gain for every bin, and setting a tap up takes ten times as long as the whole of `isolate`.
import { clamp } from '../../../../src-shared/units';
import { reusedFloats } from '../../../dsp/buffer-pool';
import { zeros } from '../../../dsp/complex';
import { powerOfTwoFrom } from '../../../dsp/fft-size';
import { transformOf } from '../../../dsp/transform';
import { sharesRows, type Blob, type Scene } from './blobs';
import { middleOfRow, NOISE_BINS, sumOfRow } from './spectrogram';
import { BRIEF_ROWS } from './splatter';
import { sumOver } from '../../../../src-shared/measure/index-range';

/**
 * A channel reaches beyond its blob, to take in the sidelobes that sharpen its edges and count towards its bandwidth.
 * Each of these lets it reach some widths of the blob, while its noise stays under a share of the signal's power.
 */
const REACHES = [
  { widths: 1.5, noiseShare: 0.01 },
  { widths: 5, noiseShare: 0.001 },
];
/** The most that a neighbour's click may reach, as a share of the signal's amplitude. An edge is taken at 0.5. */
const CLICK_AMPLITUDE = 0.3;
/** The filter falls to nothing over this share of its reach. */
const SKIRT_SHARE = 0.3;
/** A blob's true ends lie within this many rows of its first and last. */
const SLACK_ROWS = 1.5;
/** Neighbours that are more rows away than this do not bear on a blob's filter. */
export const NEAR_ROWS = 3;

/** The filter's amplitude gain in each bin. */
export interface Passband {
  gains: Float32Array;
  lowBin: number;
  highBin: number;
  /** The background's power that it passes. */
  noise: number;
  /** Its noise bandwidth. */
  widthBins: number;
  /** Whether it must pass a steady line that beats with the signal, or a click that could pass for its edge. */
  isShared: boolean;
}

export interface Channel {
  passband: Passband;
  /** Interleaved I and Q, with `zeroBin` at 0 Hz. They are lent until the next channel is made. */
  iq: Float32Array;
  zeroBin: number;
  /** Sample m of it lies at sample `firstSample + m * stride` of the chunk. */
  firstSample: number;
  stride: number;
  /** Marks the samples in which something stronger covers the signal. */
  hidden: Uint8Array;
  /** Whether something stronger covers the time just before or after it. */
  hasHiddenEdge: boolean;
}

/** How many bins the filter may pass beyond one side of a blob before it meets a neighbour. */
function roomBeside(scene: Scene, blob: Blob, side: number, others: Blob[]): number {
  let room = side < 0 ? blob.lowBin - scene.lowBin : scene.highBin - blob.highBin;
  for (const other of others) {
    if (other === blob || !sharesRows(blob, other, 2) || side * (other.middleBin - blob.middleBin) < 0) continue;
    if (Math.max(blob.rowPower.length, other.rowPower.length) <= BRIEF_ROWS && 10 * other.power < blob.power) continue;
    const gap = (side < 0 ? blob.lowBin - other.highBin : other.lowBin - blob.highBin) - 1;
    // The pulse before or after on the same frequency is no neighbour that a filter could keep out.
    const isSameChannel = other.middleBin >= blob.lowBin && other.middleBin <= blob.highBin;
    if (isSameChannel && !sharesRows(blob, other, 0) && other.power < 4 * blob.power) continue;
    // A stronger neighbour's skirts reach further.
    room = Math.min(room, Math.max(0, Math.floor(gap / (other.power > 4 * blob.power ? 4 : 2))));
  }
  return room;
}

/** The widest filter in which the clicks of the neighbours that start or stop with a blob stay well under its edges. */
function clickFreeBins(blob: Blob, power: number, others: Blob[]): number {
  const isNear = (row: number): boolean =>
    Math.min(Math.abs(blob.firstRow - row), Math.abs(blob.lastRow - row)) <= NEAR_ROWS;
  let widest = Infinity;
  for (const other of others) {
    const isBeside = other.lowBin > blob.highBin || other.highBin < blob.lowBin;
    if (!isBeside || !(isNear(other.firstRow) || isNear(other.lastRow))) continue;
    // A click's amplitude in a filter is its burst's, times the filter's width over 2π times their distance.
    const distance = Math.abs(other.middleBin - blob.middleBin);
    widest = Math.min(widest, 2 * Math.PI * CLICK_AMPLITUDE * distance * Math.sqrt(power / other.power));
  }
  return widest;
}

/** Whether a steady line is strong enough to disturb a signal, and the signal adds little to it. */
function isNotched({ power: pixels, background, lines, bins }: Scene, blob: Blob, power: number, bin: number): boolean {
  if (!(lines[bin] === 1 && background[bin] > power / 3000)) return false;
  let sum = 0;
  for (let row = blob.firstRow; row <= blob.lastRow; row++) sum += pixels[row * bins + bin];
  return sum / blob.rowPower.length < 8 * background[bin];
}

/** Lets the gains fall towards one edge. @param reach how far that lies beyond the blob */
function taper(gains: Float32Array, edge: number, inward: number, reach: number): void {
  const skirt = Math.floor(SKIRT_SHARE * reach);
  for (let step = 0; step < skirt; step++) gains[edge + inward * step] *= (step + 1) / (skirt + 1);
}

/** @param power the signal's, while it is on @param leastReach in bins, so that short pauses show */
export function passbandFor(scene: Scene, blob: Blob, others: Blob[], power: number, leastReach: number): Passband {
  const { background, lines, bins } = scene;
  const gains = zeros(bins);
  const passed = { noise: 0, ofLines: 0 };
  const pass = (bin: number): void => {
    if (isNotched(scene, blob, power, bin)) return;
    gains[bin] = 1;
    passed.noise += background[bin] / NOISE_BINS;
    if (lines[bin]) passed.ofLines += background[bin] / NOISE_BINS;
  };
  for (let bin = blob.lowBin; bin <= blob.highBin; bin++) pass(bin);

  const widestBins = clickFreeBins(blob, power, others);
  const roomBelow = roomBeside(scene, blob, -1, others);
  const roomAbove = roomBeside(scene, blob, 1, others);
  let { lowBin, highBin } = blob;
  let reach = 1;
  for (const { widths, noiseShare } of REACHES) {
    const most = Math.max(leastReach, widths * (blob.highBin - blob.lowBin + 1));
    for (
      ;
      reach === 1 || (reach <= most && highBin - lowBin < widestBins && passed.noise < noiseShare * power);
      reach++
    ) {
      if (reach <= roomBelow) pass(--lowBin);
      if (reach <= roomAbove) pass(++highBin);
    }
  }
  if (lowBin !== 0 || highBin !== bins - 1) {
    taper(gains, lowBin, 1, blob.lowBin - lowBin);
    taper(gains, highBin, -1, highBin - blob.highBin);
  }
  let noise = 0;
  let widthBins = 0;
  for (let bin = lowBin; bin <= highBin; bin++) {
    noise += (gains[bin] ** 2 * background[bin]) / NOISE_BINS;
    widthBins += gains[bin] ** 2;
  }
  const isShared = passed.ofLines > power / 1000 || widestBins < highBin - lowBin - 2;
  return { gains, lowBin, highBin, noise, widthBins, isShared };
}

/** The gain at a share of the way from one bin to the next. */
export const gainBetween = (own: number, next: number, share: number): number =>
  own + share * share * (3 - 2 * share) * (next - own);

/** Filters a spectrum into a narrower one. It mirrors the bins, which turns the forward FFT into the inverse. */
function filterInto(narrow: Float32Array, spectrum: Float32Array, passband: Passband, zeroBin: number): void {
  const { gains, lowBin, highBin } = passband;
  const bins = gains.length;
  const fine = (spectrum.length / 2 / bins) | 0;
  const reach = (narrow.length / 4 / fine) | 0;
  const scale = 2 / spectrum.length;
  for (let bin = Math.max(zeroBin - reach, lowBin - 1); bin < Math.min(zeroBin + reach, highBin + 1); bin++) {
    const own = scale * gains[bin & (bins - 1)];
    const next = scale * gains[(bin + 1) & (bins - 1)];
    let source = 2 * fine * ((bin + (bins >> 1)) & (bins - 1));
    let target = 2 * fine * (zeroBin - bin);
    for (let step = 0; step < fine; step++, source += 2, target -= 2) {
      const gain = own === next ? own : gainBetween(own, next, step / fine);
      target &= narrow.length - 1;
      narrow[target] = gain * spectrum[source];
      narrow[target + 1] = gain * spectrum[source + 1];
    }
  }
}

/** The power in a blob's bins in one row, less the background. */
function powerIn(scene: Scene, { lowBin, highBin }: Blob, row: number): number {
  const steady = sumOver(scene.background, { first: lowBin, end: highBin + 1 });
  return (sumOfRow(scene, row, lowBin, highBin) - steady) / NOISE_BINS;
}

/** Marks a channel's samples around the rows in which a blob has no pixels of its own, though its band is not quiet. */
function markHidden({ hidden, firstSample, stride }: Channel, scene: Scene, blob: Blob): void {
  const placeOf = (row: number): number => (middleOfRow(scene, row) - firstSample) / stride;
  for (let row = blob.firstRow; row <= blob.lastRow; row++) {
    if (blob.rowPower[row - blob.firstRow] > 0 || powerIn(scene, blob, row) < blob.power / 4) continue;
    hidden.fill(1, Math.max(0, placeOf(row - 1)), placeOf(row + 1));
  }
}

const roomForChannel = reusedFloats();

export function isolate(scene: Scene, blob: Blob, passband: Passband): Channel {
  const { bins, rows } = scene;
  const samples = scene.iq.length / 2;
  const isCovered = (row: number): boolean =>
    row >= 0 && row < rows && powerIn(scene, blob, row) > 2 * (blob.power + passband.noise);
  const coveredBefore = isCovered(blob.firstRow - 1);
  const coveredAfter = isCovered(blob.lastRow + 1);
  const from = blob.firstRow === 0 ? 0 : middleOfRow(scene, blob.firstRow - (coveredBefore ? 0.5 : SLACK_ROWS));
  const to = blob.lastRow === rows - 1 ? samples : middleOfRow(scene, blob.lastRow + (coveredAfter ? 0.5 : SLACK_ROWS));

  // The samples on either side let the filter settle.
  const first = clamp(from - 2 * bins, 0, samples);
  const end = clamp(to + 2 * bins, 0, samples);
  const size = powerOfTwoFrom(end - first + bins);
  const narrowSize = Math.min(size, powerOfTwoFrom((2 * (passband.highBin - passband.lowBin + 2) * size) / bins));
  const zeroBin = narrowSize === size ? bins / 2 : Math.round((passband.lowBin + passband.highBin) / 2);
  const spectrum = transformOf(size).of((input) => input.set(scene.iq.subarray(2 * first, 2 * end)));
  const narrow = transformOf(narrowSize).of((input) => filterInto(input, spectrum, passband, zeroBin));

  const stride = size / narrowSize;
  const firstKept = Math.ceil((from - first) / stride);
  const endKept = Math.ceil((Math.min(to, samples) - first) / stride);
  const hidden = new Uint8Array(endKept - firstKept);
  const iq = roomForChannel(2 * hidden.length);
  iq.set(narrow.subarray(2 * firstKept, 2 * endKept));
  const firstSample = first + firstKept * stride;
  const channel = { passband, iq, zeroBin, firstSample, stride, hidden, hasHiddenEdge: coveredBefore || coveredAfter };
  markHidden(channel, scene, blob);
  return channel;
}
