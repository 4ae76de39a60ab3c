// IQ of transmitters whose emissions are known by construction.
import { join } from 'node:path';
import { exportRecording, type SampleInfo } from '../../src-main';
import { memo } from '../../src-main/dsp/memo';
import { scratch } from './files';
import { recordingOf } from './recordings';
import { blockOfIq, noise } from './signals';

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
    for (let part = 0; at < to && part < 2; part++) {
      const kept = iq[2 * at + part];
      iq[2 * at + part] = iq[2 * to + part];
      iq[2 * to + part] = kept;
    }
  }
  for (let half = 1; half < count; half *= 2) {
    const [cosines, sines] = [Math.cos, Math.sin].map((part) =>
      new Float64Array(half).map((_, step) => part((Math.PI * step) / half)),
    );
    for (let first = 0; first < iq.length; first += 4 * half) {
      for (let step = 0, a = first; step < half; step++, a += 2) {
        const cos = cosines[step];
        const sin = sines[step];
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

/** Tests ask for the same noise again and again, and making it takes longer than judging it. */
const knownNoise = memo((key: string): Iq => {
  const [count, rateHz, bands, seed]: Required<Parameters<typeof bandsOfNoise>> = JSON.parse(key);
  const iq = new Float64Array(2 * count);
  const next = noise(seed);
  const densities = bands.map(([widthHz, db]) => ({ widthHz, power: (10 ** (db / 10) * rateHz) / widthHz / count }));
  for (let bin = 0; bin < count; bin++) {
    const hz = (Math.min(bin, count - bin) * rateHz) / count;
    let power = 0;
    for (const band of densities) if (2 * hz <= band.widthHz) power += band.power;
    const sample = next();
    iq[2 * bin] = sample[0] * Math.sqrt(power);
    iq[2 * bin + 1] = sample[1] * Math.sqrt(power);
  }
  inverseFft(iq);
  return iq;
}, 4);

/** Gaussian noise in bands about 0 Hz, each with its width and its total power in dBFS. */
export const bandsOfNoise = (count: number, rateHz: number, bands: [widthHz: number, db: number][], seed = 1): Iq =>
  knownNoise(JSON.stringify([count, rateHz, bands, seed])).slice();

/** @param phaseAt in radians, by the time in seconds */
export function carrierOf(count: number, rateHz: number, db: number, phaseAt: (timeS: number) => number): Iq {
  const iq = new Float64Array(2 * count);
  const amplitude = amplitudeOf(db);
  for (let n = 0; n < count; n++) {
    const phase = phaseAt(n / rateHz);
    iq[2 * n] = amplitude * Math.cos(phase);
    iq[2 * n + 1] = amplitude * Math.sin(phase);
  }
  return iq;
}

export const toneOf = (count: number, rateHz: number, offsetHz: number, db: number) =>
  carrierOf(count, rateHz, db, (timeS) => 2 * Math.PI * offsetHz * timeS);

export function sumOf(first: Iq, ...rest: Iq[]): Iq {
  const sum = first.slice();
  for (const iq of rest) for (let at = 0; at < sum.length; at++) sum[at] += iq[at];
  return sum;
}

/** On from `fromS` to `toS` of each period, with raised-cosine ramps. */
export function keyed(iq: Iq, rateHz: number, { fromS = 0, toS = 0, rampS = 0, periodS = Infinity }): Iq {
  const result = iq.slice();
  for (let n = 0; 2 * n < iq.length; n++) {
    const timeS = (n / rateHz) % periodS;
    const gain = Math.sin((Math.PI / 2) * Math.min(1, Math.max(0, Math.min(timeS - fromS, toS - timeS) / rampS))) ** 2;
    result[2 * n] *= gain;
    result[2 * n + 1] *= gain;
  }
  return result;
}

export function iqRecording(iq: Iq, rateHz: number, centerHz: number, info: Partial<SampleInfo> = {}) {
  return recordingOf([{ kind: 'samples', block: blockOfIq(new Float32Array(iq), rateHz, centerHz, info) }]);
}

export async function savedAs(extension: string, recording: Parameters<typeof exportRecording>[0]) {
  const path = join(scratch(), `made.${extension}`);
  await exportRecording(recording, path);
  return path;
}
