import { onTestFinished } from 'vitest';
import {
  plainSampleInfo,
  Rtsa,
  startSimulator,
  type SampleBlock,
  type SampleInfo,
  type SceneSignal,
  type SimulatorOptions,
  type Spectrum,
} from '../../src-main';
import type { Sweeper } from '../../src-main/features/transmitters/sweeper';
import { gaussian, seededRandom } from '../../src-shared/random';

/** @param iq I and Q in turn */
export const blockOfIq = (
  iq: Float32Array,
  rateHz: number,
  centerHz: number,
  info: Partial<SampleInfo> = {},
): SampleBlock => ({
  info: { ...plainSampleInfo('cf32_le', rateHz, centerHz), ...info },
  bytes: new Uint8Array(iq.buffer),
  timePs: 0n,
  continues: false,
  flags: [],
});

/** Complex float samples from a function of the sample's number. */
export function blockOf(count: number, rateHz: number, sampleAt: (n: number) => number[], centerHz = 0): SampleBlock {
  const floats = new Float32Array(2 * count);
  for (let n = 0; n < count; n++) {
    const sample = sampleAt(n);
    floats[2 * n] = sample[0];
    floats[2 * n + 1] = sample[1] ?? 0;
  }
  return blockOfIq(floats, rateHz, centerHz);
}

export const phasor = (turns: number, amplitude = 1) => [
  amplitude * Math.cos(2 * Math.PI * turns),
  amplitude * Math.sin(2 * Math.PI * turns),
];

/** White noise of unit power. */
export function noise(seed: number) {
  const random = seededRandom(seed);
  return () => [gaussian(random) / Math.SQRT2, gaussian(random) / Math.SQRT2];
}

export function spectrumOf(power: ArrayLike<number>, rest: Partial<Spectrum> = {}): Spectrum {
  return {
    startHz: 0,
    binHz: 1,
    rbwHz: 1,
    window: null,
    unit: 'dBm',
    timeMs: 0,
    flags: [],
    power: Float32Array.from(power),
    ...rest,
  };
}

/** It reaches 27 GHz, with a floor of -130 dBm in each bin. NaN is a gap. @param tonesIn by the number of the sweep */
export function sweeperOn(tonesIn: (sweep: number) => [frequencyHz: number, levelDbm: number][]): Sweeper {
  let sweep = 0;
  return {
    range: { lowHz: 0, highHz: 27e9 },
    async *sweeps({ lowHz, highHz }, rbwHz, count) {
      for (let done = 0; done < count; done++) {
        const power = new Float32Array(Math.ceil((highHz - lowHz) / rbwHz) + 1).fill(1e-13);
        for (const [hz, levelDbm] of tonesIn(sweep)) power[Math.round((hz - lowHz) / rbwHz)] = 10 ** (levelDbm / 10);
        yield spectrumOf(power, { startHz: lowHz, binHz: rbwHz, rbwHz, timeMs: sweep++ });
      }
    },
  };
}

export const tone = (frequencyHz: number, levelDbm: number, rest = {}): SceneSignal => ({
  kind: 'tone',
  frequencyHz,
  levelDbm,
  ...rest,
});

export async function simulate(signals: SceneSignal[], options: SimulatorOptions = {}) {
  const simulator = await startSimulator({ paced: false, ...options, scene: { signals, ...options.scene } });
  onTestFinished(() => simulator.close());
  return simulator;
}

export async function connected(signals: SceneSignal[], options: SimulatorOptions = {}, timeoutMs?: number) {
  const simulator = await simulate(signals, options);
  const rtsa = await Rtsa.connect(simulator.address, { timeoutMs });
  onTestFinished(() => rtsa.close());
  return { simulator, rtsa };
}
