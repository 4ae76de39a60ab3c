// Transmitters written from their definitions, and a reader of the audio that they give.
import { readFileSync } from 'node:fs';
import { plainSampleInfo, type SampleBlock } from '../../src-main';
import { msToPs } from '../../src-shared/units';
import { blockOf, noise, phasor } from './signals';

/** A complex signal at a time. */
export type Wave = (timeS: number) => number[];

const sine = (hz: number, timeS: number) => Math.sin(2 * Math.PI * hz * timeS);

export const carrier =
  (hz: number, amplitude = 1): Wave =>
  (t) =>
    phasor(hz * t, amplitude);
export const am =
  (hz: number, depth: number, toneHz = 1000): Wave =>
  (t) =>
    phasor(hz * t, 1 + depth * sine(toneHz, t));
/** Each tone is its frequency and its peak deviation. */
export const fm =
  (hz: number, ...tones: [number, number][]): Wave =>
  (t) =>
    phasor(tones.reduce((turns, [toneHz, by]) => turns + (by / toneHz / 2 / Math.PI) * sine(toneHz, t), hz * t));
export const keyed =
  (wave: Wave, ...stretchesS: [number, number][]): Wave =>
  (t) =>
    stretchesS.some(([from, to]) => t >= from && t < to) ? wave(t) : [0, 0];
export const mixed =
  (...parts: [Wave, number][]): Wave =>
  (t) =>
    parts.reduce(
      ([i, q], [wave, amplitude]) => {
        const [addI, addQ] = wave(t);
        return [i + amplitude * addI, q + amplitude * addQ];
      },
      [0, 0],
    );

/** White noise of unit power, whatever the time. */
export const hiss = (seed = 1): Wave => noise(seed);

export const AIR_START_MS = Date.UTC(2026, 0, 1);

/** The samples of a stretch, in dBm, as one gap-free run of blocks of 100 ms. */
export function airItems(wave: Wave, toS: number, { rateHz = 48e3, centerHz = 1e9, fromS = 0 } = {}) {
  const info = { ...plainSampleInfo('cf32_le', rateHz, centerHz), unit: 'dBm' as const };
  return Array.from({ length: Math.round(10 * (toS - fromS)) }, (_, index) => {
    const startS = fromS + index / 10;
    const { bytes } = blockOf(rateHz / 10, rateHz, (n) => wave(startS + n / rateHz));
    const timePs = msToPs(AIR_START_MS + Math.round(1000 * startS));
    const block: SampleBlock = { info, bytes, timePs, continues: index > 0, flags: [] };
    return { kind: 'samples' as const, block };
  });
}

/** The samples of a 16-bit WAV file, as far as its header says. */
export function soundOf(file: string | Uint8Array) {
  const bytes = typeof file === 'string' ? readFileSync(file) : Buffer.from(file);
  let at = 12;
  while (bytes.toString('latin1', at, at + 4) !== 'data') at += 8 + bytes.readUInt32LE(at + 4);
  return Float32Array.from(
    { length: bytes.readUInt32LE(at + 4) / 2 },
    (_, n) => bytes.readInt16LE(at + 8 + 2 * n) / 32767,
  );
}

/** The amplitude of a tone in audio of 48 kHz, and the SINAD that it leaves. Give it whole cycles. */
export function toneIn(sound: Float32Array, hz: number) {
  let [real, imaginary, energy] = [0, 0, 0];
  sound.forEach((value, n) => {
    real += value * Math.cos((2 * Math.PI * hz * n) / 48e3);
    imaginary += value * Math.sin((2 * Math.PI * hz * n) / 48e3);
    energy += value ** 2;
  });
  const amplitude = (2 * Math.hypot(real, imaginary)) / sound.length;
  const power = energy / sound.length;
  return { amplitude, sinadDb: 10 * Math.log10(power / Math.abs(power - amplitude ** 2 / 2)) };
}
