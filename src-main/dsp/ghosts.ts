// Finds the bins of one tuning's frame that the radio's images or aliases could explain.
import { ghostsWhere, joinGhosts, LEAST_REJECTION, STRONGEST_ALIAS } from '../../src-shared/measure/ghosts';
import { spikeReachBins } from '../../src-shared/measure/spike';
import { nyquistRange, type SampleInfo } from '../../src-shared/samples';
import { binsWithin, typicalPower, widened, widthOf, type Ghost, type Grid } from '../../src-shared/spectrum';
import { clamp } from '../../src-shared/units';
import { rbwOfSize } from './fft-size';
import { computeGatedPower, type GatedJob } from './gated-psd';
import { compareMirrors } from './images';
import { naturalGrid } from './psd';

const [UNCHECKED, SUSPECTED, SURE] = [1, 2, 3];
/** A peak of this much more than the noise's usual one is a signal's. */
const STANDS_OUT = 3;
/** A signal that is no image accounts for a bin whose mean and peak are no more than this over its power. */
const OWN = { mean: 2, peak: 10 };

/** The whole band of the samples, with a full scale of 1, and what has been found in each bin. */
interface Band extends Grid {
  mean: Float32Array;
  peak: Float32Array;
  /** The usual peak of the noise. */
  floor: number;
  marks: Uint8Array;
}

function markImages(job: GatedJob, { startHz, binHz, mean, peak, floor, marks }: Band): void {
  const centerBin = Math.round((job.info.zeroHz - startHz) / binHz);
  let mirroredAt: ReturnType<typeof compareMirrors> | undefined;
  for (let bin = 0; bin < peak.length; bin++) {
    if (!(peak[2 * centerBin - bin] > LEAST_REJECTION * Math.max(peak[bin], floor))) continue;
    mirroredAt ??= compareMirrors(job);
    const { isImage, ownPower } = mirroredAt(((job.info.inverted ? -1 : 1) * (bin - centerBin)) / job.fftSize);
    if (isImage) marks[bin] = SURE;
    else if (mean[bin] > OWN.mean * ownPower || peak[bin] > OWN.peak * ownPower) marks[bin] = SUSPECTED;
  }
}

/** Visits each bin that lies in one of some places, and is no stronger than that place allows. */
function forEachWithin(
  places: SampleInfo['aliases'],
  { info, fftSize, window }: GatedJob,
  band: Band,
  visit: (bin: number, place: Ghost) => void,
): void {
  if (!places) return;
  const { binHz, peak, floor } = band;
  const rbwHz = rbwOfSize(info.sampleRateHz, fftSize, window);
  const reachHz = spikeReachBins({ binHz, rbwHz }) * binHz;
  for (const place of places.ghosts) {
    // A wider RBW takes in more of a wide signal.
    const most = place.power * clamp(Math.min(rbwHz, widthOf(place)) / places.rbwHz, 1, Infinity);
    const [first, last] = binsWithin(band, peak.length, widened(place, reachHz));
    for (let bin = first; bin <= last; bin++) if (Math.max(peak[bin], floor) <= most) visit(bin, place);
  }
}

function markUnchecked(job: GatedJob, band: Band): void {
  const { peak, floor, marks } = band;
  for (let bin = 0; bin < peak.length; bin++) {
    if (peak[bin] > STANDS_OUT * floor && peak[bin] < STRONGEST_ALIAS) marks[bin] = UNCHECKED;
  }
  forEachWithin(job.info.cleared, job, band, (bin) => (marks[bin] = 0));
}

/** @param job its `peak` is the frame's own, which gives the ghosts their levels */
export function findGhosts(job: GatedJob & { peak: Float32Array; hasUnchecked: boolean }): Ghost[] {
  if (!job.info.hasImages && !job.info.aliases && !job.hasUnchecked) return [];
  const info = { ...job.info, gainDb: 0, response: null };
  // A mirror may lie outside the span.
  const grid = naturalGrid(info, job.fftSize, nyquistRange(info));
  const { mean, max } = computeGatedPower({ ...job, ...grid, info, engine: 'simd', wantMax: true });
  const peak = max ?? mean;
  const band = { ...grid, mean, peak, floor: typicalPower({ power: peak }, 0.25), marks: new Uint8Array(grid.points) };
  if (job.hasUnchecked) markUnchecked(job, band);
  if (info.hasImages) markImages(job, band);
  forEachWithin(info.aliases, job, band, (bin, { isSure }) => {
    band.marks[bin] = Math.max(band.marks[bin], isSure ? SURE : SUSPECTED);
  });
  const marks = band.marks.subarray(Math.round((job.startHz - grid.startHz) / grid.binHz));
  const where = (isIn: (mark: number) => boolean, kind: Partial<Ghost> = {}): Ghost[] =>
    ghostsWhere({ startHz: job.startHz, binHz: grid.binHz }, job.peak, (bin) => isIn(marks[bin])).map((ghost) => ({
      ...ghost,
      ...kind,
    }));
  return joinGhosts([
    ...where((mark) => mark === SURE, { isSure: true }),
    ...where((mark) => mark >= SUSPECTED),
    ...where((mark) => mark === UNCHECKED, { isUnchecked: true }),
  ]);
}
