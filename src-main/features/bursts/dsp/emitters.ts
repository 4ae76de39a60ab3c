// Decides which blobs come from one transmitter.
import { highestOf } from '../../../../src-shared/measure/time/pulse-finder';
import { sharesRows, type Blob, type Scene } from './blobs';
import { middleOfRow } from './spectrogram';
import { EDGE_ROWS, isSurelySplatter, SPLATTER } from './splatter';
import { hannAt } from './hann';

/** The tones of FSK and the sidebands of keying lie no further apart than this. */
const MAX_SHIFT_HZ = 400e3;
/** Powers within this ratio are alike. */
const ALIKE = 10;
const MAX_LOOKS = 4096;

const coincide = (a: Blob, b: Blob): boolean =>
  Math.abs(a.firstRow - b.firstRow) <= EDGE_ROWS && Math.abs(a.lastRow - b.lastRow) <= EDGE_ROWS;
const widthOf = (blob: Blob): number => blob.highBin - blob.lowBin + 1;
const gapBins = (a: Blob, b: Blob): number => Math.max(a.lowBin, b.lowBin) - Math.min(a.highBin, b.highBin) - 1;

/** The power at one frequency in short windows, which start at the given samples. */
function powersAt({ iq, bins }: Scene, bin: number, length: number, starts: number[]): number[] {
  const turn = (2 * Math.PI * (bin - bins / 2)) / bins;
  const cos = new Float32Array(length).map((_, n) => hannAt(n, length) * Math.cos(turn * n));
  const sin = new Float32Array(length).map((_, n) => hannAt(n, length) * Math.sin(turn * n));
  return starts.map((start) => {
    let [re, im] = [0, 0];
    for (let n = 0, at = 2 * start; n < length; n++, at += 2) {
      re += iq[at] * cos[n] + iq[at + 1] * sin[n];
      im += iq[at + 1] * cos[n] - iq[at] * sin[n];
    }
    return re * re + im * im;
  });
}

/** Whether two blobs are equally strong while on, and one takes over from the other at once, as the tones of FSK are. */
function takeTurns(scene: Scene, a: Blob, b: Blob): boolean {
  const length = Math.min(scene.bins, Math.ceil((3 * scene.bins) / Math.abs(a.middleBin - b.middleBin)));
  const first = Math.max(0, middleOfRow(scene, Math.max(a.firstRow, b.firstRow) - EDGE_ROWS));
  const last = Math.min(scene.iq.length / 2, middleOfRow(scene, Math.min(a.lastRow, b.lastRow) + EDGE_ROWS)) - length;
  const looks = Math.min(MAX_LOOKS, Math.ceil((8 * (last - first)) / length));
  const starts = Array.from({ length: looks }, (_, look) => Math.floor(first + ((last - first) * look) / looks));
  const [ofA, ofB] = [a, b].map(({ middleBin }) => powersAt(scene, middleBin, length, starts));
  const [topA, topB] = [Math.max(...ofA), Math.max(...ofB)];
  const amplitudes = ofA.map((power, look) => [Math.sqrt(power / topA), Math.sqrt(ofB[look] / topB)]);
  const areOnTogether = amplitudes.some(([first, second]) => first + second > 1.4);
  // A window that straddles a handover sees half of each.
  const handOver = amplitudes.some(([first, second]) => Math.min(first, second) > 0.3 && first + second > 0.85);
  return handOver && !areOnTogether && topA < 2 * topB && topB < 2 * topA;
}

function belongTogether(scene: Scene, stronger: Blob, weaker: Blob, alongside: Blob[]): boolean {
  if (weaker.power * SPLATTER < stronger.power || !sharesRows(stronger, weaker, 1)) return false;
  const shiftBins = weaker.middleBin - stronger.middleBin;
  const isNear = (Math.abs(shiftBins) * scene.rateHz) / scene.bins <= MAX_SHIFT_HZ;
  if (coincide(stronger, weaker)) {
    const areLobes = gapBins(stronger, weaker) <= widthOf(stronger) / 2;
    // Regular keying makes a comb of lines, so a third lies as far beyond one of the two.
    const continuesComb = (third: Blob): boolean =>
      [stronger.middleBin - shiftBins, weaker.middleBin + shiftBins].some((bin) => Math.abs(third.middleBin - bin) < 1);
    if (areLobes || (isNear && alongside.some(continuesComb))) return true;
  }
  return isNear && takeTurns(scene, stronger, weaker);
}

const boxAround = (blobs: Blob[]): Pick<Blob, 'firstRow' | 'lastRow' | 'lowBin' | 'highBin'> => ({
  firstRow: Math.min(...blobs.map((blob) => blob.firstRow)),
  lastRow: Math.max(...blobs.map((blob) => blob.lastRow)),
  lowBin: Math.min(...blobs.map((blob) => blob.lowBin)),
  highBin: Math.max(...blobs.map((blob) => blob.highBin)),
});

function merged(blobs: Blob[]): Blob {
  if (blobs.length === 1) return blobs[0];
  const { firstRow, lastRow, lowBin, highBin } = boxAround(blobs);
  const rowPower = new Float32Array(lastRow - firstRow + 1);
  for (const blob of blobs) blob.rowPower.forEach((own, row) => (rowPower[blob.firstRow - firstRow + row] += own));
  const peak = Math.max(...blobs.map((blob) => blob.peak));
  return {
    firstRow,
    lastRow,
    lowBin,
    highBin,
    middleBin: blobs[0].middleBin,
    rowPower,
    power: highestOf(rowPower),
    peak,
  };
}

function areaOf(...blobs: Blob[]): number {
  const { firstRow, lastRow, lowBin, highBin } = boxAround(blobs);
  return (lastRow - firstRow + 1) * (highBin - lowBin + 1);
}

/**
 * Whether two blobs lie so much in each other's way that no filter could part them, and neither covers the other up.
 * A long one and a wide one that only cross stay apart, or the box around both would swallow their neighbours.
 */
function areEntangled(stronger: Blob, weaker: Blob): boolean {
  if (!sharesRows(stronger, weaker, 0) || gapBins(stronger, weaker) > 0) return false;
  const mostRatio = stronger.peak < SPLATTER * weaker.peak ? SPLATTER : ALIKE;
  return (
    stronger.power < mostRatio * weaker.power && areaOf(stronger, weaker) < 1.5 * (areaOf(stronger) + areaOf(weaker))
  );
}

const byPower = (a: Blob, b: Blob): number => b.power - a.power;

function mergeEntangled(blobs: Blob[]): Blob[] {
  const kept: Blob[] = [];
  for (const blob of blobs.toSorted(byPower)) {
    const index = kept.findIndex((other) => areEntangled(other, blob));
    if (index < 0) kept.push(blob);
    else kept[index] = merged([kept[index], blob]);
  }
  // A blob that has grown may now lie across another.
  return kept.length < blobs.length ? mergeEntangled(kept) : kept;
}

/** One blob for each transmitter, strongest first. Certain splatter is left out. */
export function emittersOf(scene: Scene, found: Blob[]): Blob[] {
  const blobs = mergeEntangled(found);
  let groups: Blob[][] = [];
  for (const blob of blobs) {
    const alongside = blobs.filter((other) => coincide(blob, other));
    const joined = groups.filter(
      (group) =>
        blob.power * SPLATTER >= group[0].power && group.some((other) => belongTogether(scene, other, blob, alongside)),
    );
    if (joined.length > 0) groups = groups.filter((group) => !joined.includes(group));
    groups.push([...joined.flat(), blob].sort(byPower));
  }
  return mergeEntangled(groups.map(merged)).filter((blob, _, all) => !isSurelySplatter(scene, blob, all));
}
