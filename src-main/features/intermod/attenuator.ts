// Levels are referred to the input, so a signal from outside reads the same with more attenuation. A product of order n
// that is made behind the attenuator falls by n - 1 times the step, and a spur of the receiver's own rises by the step.
import { SettingError } from '../../../src-shared/errors';
import type { AttenuatorResult } from '../../../src-shared/features/intermod/contract';
import { spoilsLevels } from '../../../src-shared/flags';
import { bestOf, meanBy } from '../../../src-shared/lists';
import { strongestCarrier } from '../../../src-shared/measure/emissions/carrier';
import { meanNoiseOf, noiseFloor } from '../../../src-shared/measure/noise-floor';
import { channelPower } from '../../../src-shared/measure/power';
import { median } from '../../../src-shared/measure/rank';
import { hashUniform } from '../../../src-shared/random';
import {
  centerOf,
  contains,
  rangeAround,
  widened,
  widthOf,
  type FrequencyRange,
  type Spectrum,
} from '../../../src-shared/spectrum';
import { fromDb, toDb } from '../../../src-shared/units';
import type { WorkOptions } from '../../recording/work';
import { sweepsAround } from '../transmitters/carrier-checks';
import type { Sweeper } from '../transmitters/sweeper';

const STEP_DB = 10;
const LEAST_WIDTH_HZ = 50e3;
/** Few enough that a sweep fits in a short transmission. */
const RBWS_IN_WIDTH = 100;
/** A keyed signal is waited for this long. */
const PATIENCE_MS = 20_000;
/** A slow receiver or link gets up to this many times as long, until it has made so many steps. */
const SLOW = { times: 3, steps: 40 };
/**
 * The sightings that a result needs. Nothing fakes the same level, but pauses can fake a fall: the chance that a keyed
 * signal is seen 12 times without the step, and never with it, is 1 in 4,000.
 */
const SIGHTINGS = { same: 3, changed: 12 };
const SAME_DB = 2;
/** Half of what a second-order product falls by. */
const CHANGED_DB = 5;
/** The noise under a signal is known to this share, beside its scatter. */
const NOISE_DOUBT = 0.1;

export function steppedAttenuationDb(attenuationsDb: readonly number[], usualDb: number | null): number {
  if (usualDb === null || attenuationsDb.length === 0) {
    throw new SettingError(
      'This receiver has no attenuator. Fit a 10 dB pad by hand: a signal from outside then falls by 10 dB, and a product of the receiver by 20 dB or more.',
    );
  }
  const steppedDb = attenuationsDb.find((each) => each >= usualDb + STEP_DB);
  if (steppedDb === undefined) {
    throw new SettingError(`The attenuator has no ${STEP_DB} dB left to add. Lower the attenuation first.`);
  }
  return steppedDb;
}

/** The power in a band less its noise, and how far that may be off. */
interface Reading {
  power: number;
  doubt: number;
  isSpoilt: boolean;
}

function read(spectrum: Spectrum, band: FrequencyRange): Reading {
  const rbws = widthOf(band) / spectrum.rbwHz;
  const noise = meanNoiseOf(noiseFloor(spectrum.power)) * rbws;
  const power = fromDb(channelPower(spectrum, band) ?? NaN) - noise;
  return { power, doubt: noise * (NOISE_DOUBT + 4 / Math.sqrt(rbws)), isSpoilt: spoilsLevels(spectrum.flags) };
}

type Outcome = 'same' | 'fell' | 'rose' | 'noisy' | 'between' | 'spoilt';

function outcomeOf(before: Reading, { power, doubt, isSpoilt }: Reading): Outcome {
  if (isSpoilt) return 'spoilt';
  if (power + doubt < before.power * fromDb(-CHANGED_DB)) return 'fell';
  // A clipping receiver compresses a signal from outside, which then rises too.
  if (power - doubt > before.power * fromDb(CHANGED_DB)) return before.isSpoilt ? 'spoilt' : 'rose';
  if (!(doubt < before.power / 2)) return 'noisy';
  return Math.abs(toDb(power / before.power)) <= SAME_DB ? 'same' : 'between';
}

/** Each stepped reading is held against the signal's full level, so a keyed one need not be on for two sweeps in a row. */
function conclude(usual: Reading[], stepped: Reading[], step: string): Pick<AttenuatorResult, 'origin' | 'reason'> {
  const withheld = (reason: string): ReturnType<typeof conclude> => ({ origin: null, reason });
  const highest = bestOf(usual, ({ power }) => power || 0);
  const sightings = usual.filter(({ power, doubt }) => power > Math.max(2 * doubt, highest.power * fromDb(-SAME_DB)));
  const full = { ...highest, power: meanBy(sightings, ({ power }) => power) };
  const readingsOf = (outcome: Outcome): Reading[] => stepped.filter((each) => outcomeOf(full, each) === outcome);
  const changeDb = (powers: number[]): string => Math.abs(toDb(median(powers) / full.power)).toFixed(1);
  const isAlways = (outcome: Outcome): boolean =>
    sightings.length >= SIGHTINGS.changed && readingsOf(outcome).length === stepped.length;

  const same = readingsOf('same').map(({ power }) => power);
  if (Math.min(sightings.length, same.length) >= SIGHTINGS.same) {
    const reason = `Its level moved by ${changeDb(same)} dB ${step}. An amplifier ahead of the input counts as outside, and an image would pass too.`;
    return { origin: 'outside', reason };
  }
  if (isAlways('fell')) {
    const most = Math.max(...stepped.map(({ power, doubt }) => Math.max(0, power) + doubt));
    return {
      origin: 'receiver',
      reason: `It fell by ${changeDb([most])} dB or more ${step}. Add attenuation or a filter, and look again.`,
    };
  }
  if (isAlways('rose')) {
    return {
      origin: 'receiver',
      reason: `It rose by ${changeDb(stepped.map(({ power }) => power))} dB ${step}, as a spur behind the attenuator does.`,
    };
  }
  const isMost = (outcome: Outcome): boolean => readingsOf(outcome).length > stepped.length / 2;
  if (isMost('spoilt')) return withheld('The input is overloaded. Add attenuation, and try again.');
  if (sightings.length >= SIGHTINGS.same && isMost('noisy')) {
    return withheld(`It is too weak: the noise would hide it ${step}.`);
  }
  if (isMost('between')) {
    return withheld(`It moved by a few dB ${step}. It may be partly from outside, and partly made in the receiver.`);
  }
  return withheld('It was not seen often enough at one level. Keep its parents keyed, and try again.');
}

export interface AttenuatorJob extends WorkOptions {
  target: FrequencyRange;
  attenuationsDb: [number, number];
  patienceMs?: number;
}

/** Goes back and forth between two attenuations, since a signal that merely went off would pass for a product. */
export async function stepAttenuator(
  attenuatedBy: (attenuationDb: number) => Sweeper,
  job: AttenuatorJob,
): Promise<AttenuatorResult> {
  const { target, attenuationsDb, signal, onProgress, patienceMs = PATIENCE_MS } = job;
  const [usual, stepped] = attenuationsDb.map((attenuationDb) => attenuatedBy(attenuationDb));
  const around = rangeAround(centerOf(target), Math.max(widthOf(target), LEAST_WIDTH_HZ));
  if (!contains(usual.range, centerOf(target))) throw new SettingError('The receiver cannot reach that signal.');
  const facts = { attenuationsDb, timeMs: Date.now() };
  const untilMs = performance.now() + patienceMs;
  let visits = 0;
  // An uneven number of sweeps, so that the steps do not fall in time with a signal's keying.
  const look = async (sweeper: Sweeper): Promise<Spectrum> => {
    const count = 1 + Math.floor(2 * hashUniform(0, visits++));
    return (await sweepsAround(sweeper, around, count, { signal }, widthOf(around) / RBWS_IN_WIDTH))[count - 1];
  };

  let band: FrequencyRange | null = null;
  while (!band && performance.now() < untilMs) {
    const spectrum = await look(usual);
    const near = widened(target, spectrum.rbwHz);
    const found = strongestCarrier(spectrum, near);
    // While the signal is off, the search may end on its neighbour.
    if (found && contains(near, centerOf(found))) band = found;
  }
  if (!band) {
    const reason =
      'Nothing stood out there in a narrow sweep. The signal is off, or wider than the marker, or only the wide tuning makes it.';
    return { ...facts, origin: null, reason };
  }

  const step = `with ${attenuationsDb[1]} dB of attenuation in place of ${attenuationsDb[0]} dB`;
  const readings: [usual: Reading[], stepped: Reading[]] = [[], []];
  for (;;) {
    readings[0].push(read(await look(usual), band));
    readings[1].push(read(await look(stepped), band));
    const conclusion = conclude(...readings, step);
    const waited = 1 - (untilMs - performance.now()) / patienceMs;
    const done = Math.max(waited / SLOW.times, Math.min(waited, readings[0].length / SLOW.steps));
    if (conclusion.origin || done >= 1) return { ...facts, ...conclusion };
    onProgress?.(done);
  }
}
