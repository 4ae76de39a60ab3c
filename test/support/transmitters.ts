// IQ of transmitters whose emissions are known by construction.
import { join } from 'node:path';
import { exportRecording, plainSampleInfo, type SampleInfo } from '../../src-main';
import { scratch } from './files';
import { recordingOf } from './recordings';
import { noise } from './signals';

/** I and Q in turn. */
export type Iq = Float64Array;

const amplitudeOf = (db: number) => 10 ** (db / 20);

/** In place, and unscaled. The length is a power of two. */
function inverseFft(iq: Iq) {
  const count = iq.length / 2;
  for (let at = 1, to = 0; at < count; at++) {
    let bit = count >> 1;
    for (; to & bit; bit >>= 1) to ^= bit;
    to ^= bit;
    if (at < to) {
      for (const part of [0, 1]) [iq[2 * at + part], iq[2 * to + part]] = [iq[2 * to + part], iq[2 * at + part]];
    }
  }
  for (let half = 1; half < count; half *= 2) {
    for (let step = 0; step < half; step++) {
      const [cos, sin] = [Math.cos((Math.PI * step) / half), Math.sin((Math.PI * step) / half)];
      for (let a = 2 * step; a < iq.length; a += 4 * half) {
        const b = a + 2 * half;
        const re = iq[b] * cos - iq[b + 1] * sin;
        const im = iq[b] * sin + iq[b + 1] * cos;
        iq[b] = iq[a] - re;
        iq[b + 1] = iq[a + 1] - im;
        iq[a] += re;
        iq[a + 1] += im;
      }
    }
  }
}

/** Gaussian noise in bands about 0 Hz, each with its width and its total power in dBFS. */
export function bandsOfNoise(count: number, rateHz: number, bands: [widthHz: number, db: number][], seed = 1): Iq {
  const iq = new Float64Array(2 * count);
  const next = noise(seed);
  for (let bin = 0; bin < count; bin++) {
    const hz = (Math.min(bin, count - bin) * rateHz) / count;
    const power = bands.reduce(
      (sum, [widthHz, db]) => sum + (2 * hz <= widthHz ? (10 ** (db / 10) * rateHz) / widthHz / count : 0),
      0,
    );
    iq.set(
      next().map((part) => part * Math.sqrt(power)),
      2 * bin,
    );
  }
  inverseFft(iq);
  return iq;
}

/** @param phaseAt in radians, by the time in seconds */
export function carrierOf(count: number, rateHz: number, db: number, phaseAt: (timeS: number) => number): Iq {
  const iq = new Float64Array(2 * count);
  for (let n = 0; n < count; n++) {
    iq[2 * n] = amplitudeOf(db) * Math.cos(phaseAt(n / rateHz));
    iq[2 * n + 1] = amplitudeOf(db) * Math.sin(phaseAt(n / rateHz));
  }
  return iq;
}

export const toneOf = (count: number, rateHz: number, offsetHz: number, db: number) =>
  carrierOf(count, rateHz, db, (timeS) => 2 * Math.PI * offsetHz * timeS);

export const sumOf = (first: Iq, ...rest: Iq[]) =>
  first.map((value, at) => rest.reduce((sum, iq) => sum + iq[at], value));

/** On from `fromS` to `toS` of each period, with raised-cosine ramps. */
export const keyed = (iq: Iq, rateHz: number, { fromS = 0, toS = 0, rampS = 0, periodS = Infinity }) =>
  iq.map((value, at) => {
    const timeS = ((at >> 1) / rateHz) % periodS;
    return (
      value * Math.sin((Math.PI / 2) * Math.min(1, Math.max(0, Math.min(timeS - fromS, toS - timeS) / rampS))) ** 2
    );
  });

export function iqRecording(iq: Iq, rateHz: number, centerHz: number, info: Partial<SampleInfo> = {}) {
  const bytes = new Uint8Array(Float32Array.from(iq).buffer);
  const block = {
    info: { ...plainSampleInfo('cf32_le', rateHz, centerHz), ...info },
    bytes,
    timePs: 0n,
    continues: false,
    flags: [],
  };
  return recordingOf([{ kind: 'samples', block }]);
}

export async function savedAs(extension: string, recording: Parameters<typeof exportRecording>[0]) {
  const path = join(scratch(), `made.${extension}`);
  await exportRecording(recording, path);
  return path;
}
