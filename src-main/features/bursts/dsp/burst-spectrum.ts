import { occupiedBandwidth } from '../../../../src-shared/measure/power';
import { clamp } from '../../../../src-shared/units';
import { reusedFloats } from '../../../dsp/buffer-pool';
import { transformOf } from '../../../dsp/transform';
import type { Scene } from './blobs';
import { NOISE_BINS } from './spectrogram';
import { gainBetween, type Channel, type Passband } from './channel';
import type { Interval } from './envelope';
import { fillHann, hannAt } from './hann';
import { allOf, stretchesWhere, trimmedTo } from '../../../../src-shared/measure/index-range';
import type { LevelUnit, Spectrum } from '../../../../src-shared/spectrum';
import { sum } from '../../../../src-shared/lists';

/** A burst's spectrum has this many points to each bin of the search. */
export const FINE = 8;
const NOISE_PER_POINT = 1 / (NOISE_BINS * FINE);

export interface BurstSpectrum {
  /** Point p lies at bin `(firstPoint + p) / FINE`. */
  firstPoint: number;
  /** The signal's power at each point, with the noise taken out. It is lent until the next spectrum is made. */
  power: Float32Array;
  /** The gain that makes up for the power that was notched out with steady lines. */
  notchGain: number;
}

/** A burst's two ends are tapered over this many times 1/bandwidth, which takes off their clicks and little else. */
const TAPER_CYCLES = 3;
/** The bandwidth that sets the taper is estimated from at most this many windows. */
const ROUGH_WINDOWS = 8;

/** Windows of one shape over a channel's samples, which are zero outside the burst and rise over `taper` inside it. */
interface Layout {
  first: number;
  end: number;
  taper: number;
  window: Float32Array;
  /** Where each window starts, and how much it counts. */
  places: { start: number; weight: number }[];
  /** How many independent spectra their mean is worth. */
  looks: number;
}

/** Each point holds its own share of the power, so the RBW is the spacing. */
export function spectrumOfPoints(power: Float32Array, startHz: number, binHz: number, unit: LevelUnit): Spectrum {
  return { startHz, binHz, rbwHz: binHz, power, unit, window: 'hann', timeMs: 0, flags: [] };
}

const [roomForWindow, roomForPoints] = [reusedFloats(), reusedFloats()];

/** Welch's method, with one window over all of a short burst. It weighs the burst's middle most, which suits a tone. */
function welchLayout(first: number, end: number, size: number): Layout {
  const length = Math.min(size, end - first);
  const spare = end - first - length;
  const hops = Math.min(ROUGH_WINDOWS - 1, Math.ceil((2 * spare) / length));
  const places = Array.from({ length: hops + 1 }, (_, hop) => ({
    start: first + Math.floor((spare * hop) / (hops || 1)),
    weight: 1,
  }));
  return { first, end, taper: 0, window: fillHann(roomForWindow(length)), places, looks: places.length };
}

/**
 * Weighs every moment alike, since a chirp reaches the edges of its band only at its ends. The squares of Hann windows
 * that lie a third of their length apart add up to a constant.
 */
function evenLayout(first: number, end: number, size: number, taper: number, own: Interval): Layout {
  if (end - first <= size) {
    const window = roomForWindow(end - first).fill(1);
    return { first, end, taper, window, places: [{ start: first, weight: 1 }], looks: 1 };
  }
  const hop = size / 3;
  const places = [];
  for (let middle = first - hop; middle - size / 2 < end; middle += hop) {
    // The windows beyond a seam between chunks are the other chunk's.
    const weight = clamp((Math.min(own[1], middle + hop / 2) - Math.max(own[0], middle - hop / 2)) / hop, 0, 1);
    if (weight > 0) places.push({ start: Math.round(middle - size / 2), weight });
  }
  const looks = Math.max(1, (2 * (Math.min(end, own[1]) - Math.max(first, own[0]))) / size - 1);
  return { first, end, taper, window: fillHann(roomForWindow(size)), places, looks };
}

/** Copies a channel's samples through a window that begins at `start`. Returns the energy of that window. */
function windowInto(input: Float32Array, { iq, hidden }: Channel, layout: Layout, start: number): number {
  const { first, end, taper, window } = layout;
  let energy = 0;
  for (let at = Math.max(first, start), stop = Math.min(end, start + window.length); at < stop; at++) {
    const depth = Math.min(at - first, end - 1 - at);
    const gain = window[at - start] * (depth < taper ? hannAt(depth, 2 * taper) : 1);
    energy += gain * gain;
    if (hidden[at]) continue;
    input[2 * (at - start)] = gain * iq[2 * at];
    input[2 * (at - start) + 1] = gain * iq[2 * at + 1];
  }
  return energy;
}

/** Windows that touch hidden samples are left out if any others remain. */
function usablePlaces({ hidden }: Channel, { first, end, window, places }: Layout): Layout['places'] {
  const clear = places.filter(
    ({ start }) => !hidden.subarray(Math.max(first, start), Math.min(end, start + window.length)).includes(1),
  );
  return clear.some(({ start }) => start >= first && start + window.length <= end) ? clear : places;
}

/** Fills `power` with the mean power at each point from `firstPoint` on. Returns how many independent spectra that is worth. */
function meanSpectrum(power: Float32Array, firstPoint: number, channel: Channel, layout: Layout, size: number): number {
  const used = usablePlaces(channel, layout);
  const { input, output, run } = transformOf(size);
  const firstBin = (firstPoint - FINE * channel.zeroBin) | 0;
  let windowEnergy = 0;
  power.fill(0);
  for (const { start, weight } of used) {
    windowEnergy += weight * windowInto(input.fill(0), channel, layout, start);
    run();
    for (let point = 0; point < power.length; point++) {
      const at = 2 * ((firstBin + point) & (size - 1));
      power[point] += weight * (output[at] ** 2 + output[at + 1] ** 2);
    }
  }
  const scale = 1 / (size * windowEnergy);
  for (let point = 0; point < power.length; point++) power[point] *= scale;
  return Math.max(1, (layout.looks * used.length) / layout.places.length);
}

/** Takes the background that a filter passes out of each point, in place. */
function removeNoise(
  power: Float32Array,
  firstPoint: number,
  { background }: Scene,
  { gains }: Passband,
  looks: number,
): void {
  // Noise that strays this far over its mean would widen the band that holds 99% of the power.
  const ceiling = Math.max(2, 1 + 6 / Math.sqrt(looks));
  const mask = gains.length - 1;
  for (let point = 0; point < power.length; point++) {
    const step = (firstPoint + point) % FINE;
    const bin = ((firstPoint + point) / FINE) | 0;
    const gain = gainBetween(gains[bin], gains[(bin + 1) & mask], step / FINE);
    const noise = background[2 * step < FINE ? bin : bin + 1] * gain * gain * NOISE_PER_POINT;
    power[point] = power[point] > ceiling * noise ? power[point] - noise : 0;
  }
}

/**
 * Gives each notch the power of its weaker side, which is next to none unless the signal runs right through it.
 * Returns how many times the whole has grown.
 */
function fillNotches(power: Float32Array, firstPoint: number, { gains, lowBin, highBin }: Passband): number {
  if (!gains.subarray(lowBin, highBin + 1).includes(0)) return 1;
  const isNotched = (point: number): boolean => {
    const bin = (firstPoint + point) / FINE;
    return gains[Math.floor(bin)] === 0 || gains[Math.ceil(bin)] === 0;
  };
  const passed = sum(power);
  for (const { first, last } of stretchesWhere(allOf(power), isNotched)) {
    const [end, reach] = [last + 1, last + 1 - first];
    const sides = [power.subarray(Math.max(0, first - reach), first), power.subarray(end, end + reach)];
    const fill = Math.min(...sides.map(sum)) / reach;
    for (let point = first; point < end; point++) power[point] = Math.max(power[point], fill);
  }
  return sum(power) / passed;
}

function spectrumOver(scene: Scene, channel: Channel, layout: Layout, size: number): BurstSpectrum {
  const { passband } = channel;
  const firstPoint = Math.max(0, FINE * passband.lowBin - FINE / 2);
  const power = roomForPoints(FINE * passband.highBin + FINE / 2 - firstPoint);
  const looks = meanSpectrum(power, firstPoint, channel, layout, size);
  removeNoise(power, firstPoint, scene, passband, looks);
  const notchGain = fillNotches(power, firstPoint, passband);
  const { first, last } = trimmedTo(allOf(power), power, Number.MIN_VALUE);
  return { firstPoint: firstPoint + first, power: power.subarray(first, last + 1), notchGain };
}

/** @param own the part of the burst that this chunk reports on. Each of its ends is infinite unless a seam makes it. */
export function spectrumOfBurst(scene: Scene, channel: Channel, interval: Interval, own: Interval): BurstSpectrum {
  const size = (FINE * scene.bins) / channel.stride;
  const first = Math.max(0, Math.ceil(interval[0]));
  const end = Math.max(first, Math.floor(interval[1])) + 1;
  const rough = spectrumOver(scene, channel, welchLayout(first, end, size), size);
  const widthPoints = occupiedBandwidth(spectrumOfPoints(rough.power, 0, 1, 'dBFS'))?.widthHz ?? 1;
  const taper = Math.ceil((TAPER_CYCLES * size) / widthPoints);
  if (2 * taper >= end - first) return rough;
  return spectrumOver(scene, channel, evenLayout(first, end, size, taper, own), size);
}
