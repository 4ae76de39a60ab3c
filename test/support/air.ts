// Recordings of known air: sweeps from the simulator, and samples written from each signal's formula.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { computePsd, type FoundSignal, type SceneSignal, type Spectrum } from '../../src-main';
import { hashUniform, seededRandom } from '../../src-shared/random';
import { fromDb, toDb } from '../../src-shared/units';
import { windowResponse } from '../../src-shared/windows';
import type { Item } from '../../src-main/recording/recording';
import { recordingOf } from './recordings';
import { onSeededClock } from './seeded-clock';
import { blockOf, noise, spectrumOf } from './signals';

export const siteScene = (name: 'clean' | 'faulty'): SceneSignal[] =>
  JSON.parse(readFileSync(`test/faults/scene-site-${name}.json`, 'utf8')).signals;

export interface SweepPlan {
  startHz: number;
  stopHz: number;
  rbwHz?: number;
  count: number;
  seed?: number;
}

/** At no attenuation, so that the floor is the scene's: -152 dBm/Hz. */
export async function sweepsOfScene(signals: SceneSignal[], { count, seed = 1, ...plan }: SweepPlan) {
  const rtsa = await onSeededClock({ signals }, seed);
  const sweeps: Spectrum[] = [];
  for await (const sweep of rtsa.sweeps({ ...plan, attenuationDb: 0 })) {
    if (sweeps.push({ ...sweep, power: sweep.power.slice() }) >= count) break;
  }
  return sweeps;
}

export const itemsOf = (sweeps: Spectrum[]): Item[] => sweeps.map((spectrum) => ({ kind: 'spectrum', spectrum }));

export interface Carrier {
  hz: number;
  /** The noise is at -60 dBFS over the whole sample rate. */
  db: number;
  keyed?: { periodS: number; lengthS: number; fromS?: number };
  am?: { toneHz: number; depth: number };
  fm?: { toneHz: number; deviationHz: number };
  /** Random symbols, with no jump of the phase. Its tones are `spacingHz` apart. */
  fsk?: { baud: number; spacingHz: number; tones: number };
  /** It sweeps this wide in each burst. */
  chirpHz?: number;
  /** It sweeps upwards again and again, as the preamble of LoRa does. */
  sawtooth?: { periodS: number; widthHz: number };
}

function samplesOf(carriers: Carrier[], count: number, rateHz: number, startS: number, next: () => number[]) {
  const shiftPhases = carriers.map(() => 0);
  return blockOf(count, rateHz, (n) => {
    const t = startS + n / rateHz;
    let [i, q] = next().map((part) => part / 1000);
    for (const [index, { hz, db, keyed, am, fm, fsk, chirpHz, sawtooth }] of carriers.entries()) {
      if (fsk) {
        const tone = Math.floor(fsk.tones * hashUniform(index, Math.floor(t * fsk.baud))) - (fsk.tones - 1) / 2;
        shiftPhases[index] += (2 * Math.PI * tone * fsk.spacingHz) / rateHz;
      }
      if (sawtooth) {
        shiftPhases[index] += (2 * Math.PI * (((t / sawtooth.periodS) % 1) - 0.5) * sawtooth.widthHz) / rateHz;
      }
      const sinceS = keyed ? (t + keyed.periodS - (keyed.fromS ?? 0)) % keyed.periodS : 0;
      if (keyed && sinceS >= keyed.lengthS) continue;
      const amplitude = 10 ** (db / 20) * (am ? 1 + am.depth * Math.sin(2 * Math.PI * am.toneHz * t) : 1);
      const phase =
        2 * Math.PI * hz * t +
        shiftPhases[index] +
        (fm ? (fm.deviationHz / fm.toneHz) * Math.sin(2 * Math.PI * fm.toneHz * t + hz) : 0) +
        (chirpHz && keyed ? Math.PI * chirpHz * sinceS * (sinceS / keyed.lengthS - 1) : 0);
      i += amplitude * Math.cos(phase);
      q += amplitude * Math.sin(phase);
    }
    return [i, q];
  });
}

export const iqOf = (rateHz: number, seconds: number, carriers: Carrier[], seed = 1) =>
  recordingOf([{ kind: 'samples', block: samplesOf(carriers, Math.round(rateHz * seconds), rateHz, 0, noise(seed)) }]);

/** Sweeps of one Hann FFT each about 0 Hz, as an analyzer makes them, taken evenly through `seconds`. */
export function sweepsOfCarriers(
  carriers: Carrier[],
  { rbwHz = 3e3, bins = 256, count = 400, seconds = 100, seed = 1 },
) {
  const next = noise(seed);
  const random = seededRandom(seed);
  return Array.from({ length: count }, (_, sweep) => {
    const startS = ((sweep + random() / 4) * seconds) / count;
    return { ...computePsd(samplesOf(carriers, bins, (bins * rbwHz) / 1.5, startS, next)), timeMs: 1000 * startS };
  });
}

export interface Emission {
  hz: number;
  /** Without it, a tone. */
  widthHz?: number;
  /** Over the noise: its density, or for a tone, the noise in 30 kHz. */
  db: number;
  /** The chance that a sweep holds it, or when it is on. */
  duty?: number | ((timeS: number) => boolean);
}

/** Single-FFT sweeps of noise at -152 dBm/Hz, each bin drawn from theory, 10 ms apart. */
export function sweepsOfSite(
  site: Emission[],
  { startHz = 815e6, stopHz = 860e6, rbwHz = 30e3, count = 300, seed = 1, startS = 0 } = {},
): Spectrum[] {
  const random = seededRandom(seed);
  const binHz = rbwHz / 1.5;
  const bins = Math.round((stopHz - startHz) / binHz) + 1;
  return Array.from({ length: count }, (_, sweep) => {
    const timeS = startS + sweep / 100;
    const [density, tones] = [1, 0].map((value) => new Float32Array(bins).fill(value));
    for (const { hz, widthHz, db, duty = 1 } of site) {
      if (!(typeof duty === 'number' ? random() < duty : duty(timeS))) continue;
      const [centre, reach] = [(hz - startHz) / binHz, widthHz ? widthHz / binHz / 2 : 12];
      for (let bin = Math.max(0, Math.ceil(centre - reach)); bin <= Math.min(bins - 1, centre + reach); bin++) {
        if (widthHz) density[bin] += fromDb(db);
        else tones[bin] += ((fromDb(db) * 30e3) / rbwHz) * windowResponse('hann', Math.abs(bin - centre)) ** 2;
      }
    }
    const power = density.map((mean, bin) => {
      const [size, turn] = [Math.sqrt(-mean * Math.log(1 - random())), 2 * Math.PI * random()];
      return (size * size + tones[bin] + 2 * size * Math.sqrt(tones[bin]) * Math.cos(turn)) * fromDb(-152) * rbwHz;
    });
    return spectrumOf(power, { startHz, binHz, rbwHz, window: 'hann', timeMs: 1000 * timeS });
  });
}

/** A floor that is raised by so many dB. */
export const pedestal = (hz: number, widthHz: number, riseDb: number): Emission => ({
  hz,
  widthHz,
  db: toDb(fromDb(riseDb) - 1),
});

/** The rows are just these: each holds its frequency near its middle, and has its occupancy. */
export function expectRows(rows: FoundSignal[], truths: [hz: number, occupancy: number][], tolerance: number) {
  const shown = rows
    .map(({ centerHz, widthHz, occupancy, kind }) => `${centerHz} ${widthHz} ${occupancy} ${kind}`)
    .join('\n');
  expect(rows.length, shown).toBe(truths.length);
  truths.forEach(([hz, occupancy], index) => {
    expect(rows[index].centerHz, shown).toBeWithin(rows[index].widthHz / 3, hz);
    expect(rows[index].occupancy, shown).toBeWithin(tolerance, occupancy);
    expect(rows[index].kind, shown).toBe(occupancy === 1 ? 'steady' : 'intermittent');
  });
}
