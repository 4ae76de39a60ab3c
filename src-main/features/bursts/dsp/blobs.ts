// Finds the patches of a spectrogram that stand out, strongest first. All ratios are of power.
import { highestOf } from '../../../../src-shared/measure/time/pulse-finder';
import { reusedFloats } from '../../../dsp/buffer-pool';
import { raisedRowOf, SPREAD } from './raised-row';
import { NOISE_BINS, type Spectrogram } from './spectrogram';

/** A blob holds the pixels down to this far under its peak. Below that lie its skirts and key clicks. */
const DEPTH = 100;
/** Two peaks in a row are separate if the valley between them lies this far under both. */
const PROMINENCE = 16;
/** Further blobs in one chunk are left out, weakest first. */
export const MAX_BLOBS = 2000;

/** One chunk of samples, ready to be searched. */
export interface Scene extends Spectrogram {
  iq: Float32Array;
  rateHz: number;
  background: Float32Array;
  lines: Uint8Array;
  /** Marks the rows that rest on overloaded samples. */
  overloadedRows: Uint8Array;
  /** The bins that the receiver passes, with a part of its filter's skirts. */
  lowBin: number;
  highBin: number;
}

export interface Blob {
  firstRow: number;
  lastRow: number;
  lowBin: number;
  highBin: number;
  middleBin: number;
  /** The power of its own pixels in each of its rows. It is 0 where something stronger hides it. */
  rowPower: Float32Array;
  /** The highest of those. */
  power: number;
  /** Its strongest pixel. */
  peak: number;
}

export const sharesRows = (a: Blob, b: Pick<Blob, 'firstRow' | 'lastRow'>, slack: number): boolean =>
  a.firstRow <= b.lastRow + slack && b.firstRow <= a.lastRow + slack;

/** A pixel's state in the search. OWN ones belong to the blob that is spreading now. */
const [OUT, FREE, OWN, TAKEN] = [0, 1, 2, 3];

/** Calls `visit` with each hill of a row: its bins from `first` up to `end`, and its top. */
function forEachHill(
  raised: Float32Array,
  { lowBin, highBin }: Scene,
  visit: (first: number, end: number, top: number) => void,
): void {
  let first = lowBin;
  let top = lowBin;
  let valley = lowBin;
  let topLevel = raised[lowBin];
  let valleyLevel = topLevel;
  for (let bin = lowBin + 1; bin <= highBin; bin++) {
    const level = raised[bin];
    const isNewHill = level > PROMINENCE * valleyLevel && topLevel > PROMINENCE * valleyLevel;
    if (isNewHill) {
      visit(first, valley, top);
      first = valley;
    }
    if (isNewHill || level > topLevel) {
      top = valley = bin;
      topLevel = valleyLevel = level;
    } else if (level < valleyLevel) {
      valley = bin;
      valleyLevel = level;
    }
  }
  visit(first, highBin + 1, top);
}

/**
 * Frees the pixels near the top of each hill in each row, and returns the hills' peaks. A key click slopes steadily
 * away from its burst, so it lies on that burst's hill and too low to be freed. It can then join nothing together.
 */
function freeHilltops(scene: Scene, state: Uint8Array): number[] {
  const { power, rows, bins } = scene;
  const raisedRow = raisedRowOf(bins);
  raisedRow.setBackground(scene);
  const { raised, canSeed } = raisedRow;
  const peaks: number[] = [];
  for (let row = 0; row < rows; row++) {
    if (!raisedRow.take(scene, row)) continue;
    const at = row * bins;
    forEachHill(raised, scene, (first, end, top) => {
      // The rows just before and after a burst see it faintly, through the edge of their windows.
      let ruler = 0;
      for (let near = Math.max(0, row - 2); near <= Math.min(rows - 1, row + 2); near++) {
        ruler = Math.max(ruler, power[near * bins + top]);
      }
      if (!(raised[top] * DEPTH > ruler)) return;
      for (let bin = first; bin < end; bin++) if (raised[bin] * DEPTH > ruler) state[at + bin] = FREE;
      if (canSeed[top] && state[at + top] === FREE) peaks.push(at + top);
    });
  }
  return peaks;
}

const roomForRows = reusedFloats();

/** Flood fill from a seed. The fill passes under stronger signals in time, and over steady lines in frequency. */
function flood(scene: Scene, state: Uint8Array, seed: number): Blob {
  const { power, rows, bins, lines, background } = scene;
  const level = power[seed] / DEPTH;
  const rowPower = roomForRows(rows).fill(0);
  const blob = { firstRow: rows, lastRow: 0, lowBin: bins, highBin: 0 };
  const waiting: number[] = [];
  let sum = 0;
  let moment = 0;
  const take = (at: number): void => {
    if (state[at] !== FREE || power[at] < level || power[at] > power[seed]) return;
    state[at] = OWN;
    waiting.push(at);
  };
  const isInside = (at: number): boolean => at >= 0 && at < state.length;
  const isForeign = (at: number): boolean => state[at] === OUT || state[at] === TAKEN || power[at] > power[seed];
  take(seed);
  for (let index = 0; index < waiting.length; index++) {
    const at = waiting[index];
    const bin = at % bins;
    const row = (at - bin) / bins;
    const excess = power[at] - background[bin];
    rowPower[row] += excess / NOISE_BINS;
    sum += excess;
    moment += excess * bin;
    blob.firstRow = Math.min(blob.firstRow, row);
    blob.lastRow = Math.max(blob.lastRow, row);
    blob.lowBin = Math.min(blob.lowBin, bin);
    blob.highBin = Math.max(blob.highBin, bin);
    const hiding = Math.max(power[at] / 2, SPREAD * background[bin]);
    for (let step = -1; step <= 1; step += 2) {
      let beside = bin + step;
      while (lines[beside] && state[row * bins + beside] === OUT) beside += step;
      if (beside >= 0 && beside < bins) take(row * bins + beside);
      let next = at + step * bins;
      if (!isInside(next)) continue;
      if (bin > 0) take(next - 1);
      if (bin < bins - 1) take(next + 1);
      while (isInside(next) && isForeign(next) && power[next] > hiding) next += step * bins;
      if (isInside(next)) take(next);
    }
  }
  for (const at of waiting) state[at] = TAKEN;
  const { firstRow, lastRow, lowBin, highBin } = blob;
  const ownRows = rowPower.slice(firstRow, lastRow + 1);
  const middleBin = moment / sum;
  const peak = power[seed];
  return { firstRow, lastRow, lowBin, highBin, middleBin, rowPower: ownRows, power: highestOf(ownRows), peak };
}

/** @param matters asked of each blob, with the stronger ones that did */
export function findBlobs(scene: Scene, matters: (blob: Blob, stronger: Blob[]) => boolean): Blob[] {
  const state = new Uint8Array(scene.power.length);
  const blobs: Blob[] = [];
  for (const seed of freeHilltops(scene, state).sort((a, b) => scene.power[b] - scene.power[a])) {
    if (state[seed] !== FREE) continue;
    const blob = flood(scene, state, seed);
    if (matters(blob, blobs) && blobs.push(blob) === MAX_BLOBS) break;
  }
  return blobs;
}
