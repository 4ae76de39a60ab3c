// Sweeps of air that is written as a formula of time, and their occupancy in each place that gives one.
import { computePsd, type Spectrum } from '../../src-main';
import { frameOfSweep } from '../../src-main/engine/analysis/spectrum-stage';
import { Survey } from '../../src-main/engine/survey/survey';
import { resultsOf } from '../../src-main/features/channels/results';
import { layoutOf, MinuteMeter } from '../../src-main/features/monitor/minute-meter';
import { signalsOf } from '../../src-main/features/signals/findings';
import { DEFAULT_SETTINGS } from '../../src-shared/contract/settings';
import { upperBoundsIn } from '../../src-shared/features/monitor/summary';
import { upperBoundsOf } from '../../src-shared/features/signals/channel-shares';
import { FixLog } from '../../src-shared/fix-log';
import { noiseFloor } from '../../src-shared/measure/noise-floor';
import { hashUniform } from '../../src-shared/random';
import { stopHz } from '../../src-shared/spectrum';
import { blockOf, noise, phasor } from './signals';

const CENTER_HZ = 100e6;

/** I and Q at the centre frequency. */
export type Wave = (timeS: number) => number[];

export const carrier: Wave = () => [1, 0];

/** Of unit power, with a flat top this wide. */
export const noiseLike =
  (widthHz: number): Wave =>
  (timeS) => {
    const [at, sum] = [timeS * widthHz, [0, 0]];
    for (let symbol = Math.floor(at) - 5; symbol <= at + 6; symbol++) {
      const x = Math.PI * (at - symbol) || 1e-9;
      const [i, q] = phasor(hashUniform(7, symbol % 2 ** 31), (Math.sin(x) / x) * Math.cos(x / 12) ** 2);
      sum[0] += i;
      sum[1] += q;
    }
    return sum;
  };

/** A pitch, and so a spectrum, that changes with each syllable. A third of them are silent. */
function speech(timeS: number): { toneHz: number; loudness: number } {
  const syllable = Math.floor(5 * timeS);
  // Whole cycles in each syllable leave no step between two.
  const toneHz = 300 + 5 * Math.floor(300 * hashUniform(1, syllable));
  return { toneHz, loudness: Math.max(0, 1.5 * hashUniform(2, syllable) - 0.5) };
}

export const fmVoice =
  (deviationHz: number): Wave =>
  (timeS) => {
    const { toneHz, loudness } = speech(timeS);
    return phasor((loudness * deviationHz * Math.sin(2 * Math.PI * toneHz * timeS)) / (2 * Math.PI * toneHz));
  };

export const amVoice: Wave = (timeS) => {
  const { toneHz, loudness } = speech(timeS);
  return [1 + 0.9 * loudness * Math.sin(2 * Math.PI * toneHz * timeS), 0];
};

/** 4FSK at 4,800 Bd, as DMR and P25 have it. Each two symbols cancel, which keeps the phase whole. */
export const digitalVoice: Wave = (timeS) => {
  const [pair, within] = [Math.floor(2400 * timeS), (2400 * timeS) % 1];
  const shiftHz = 648 * (2 * Math.floor(4 * hashUniform(4, pair)) - 3);
  return phasor((shiftHz * Math.min(within, 1 - within)) / 2400);
};

/** @param amplitudeOf by the burst's number, over noise of unit power in the whole span */
export const keyed =
  (lengthS: number, periodS: number, amplitudeOf: (burst: number, timeS: number) => number, wave = carrier): Wave =>
  (timeS) => {
    if (timeS % periodS >= lengthS) return [0, 0];
    const amplitude = amplitudeOf(Math.floor(timeS / periodS), timeS);
    return wave(timeS).map((part) => amplitude * part);
  };

/** Each is the mean of `averages` FFTs under a Hann window, which overlap by half. They keep in step with nothing. */
export function sweepsOf(
  wave: Wave,
  { binHz = 1e3, points = 256, count = 300, revisitS = 0.2, averages = 1, seed = 1, isRandom = false },
) {
  const [hiss, rateHz] = [noise(seed), binHz * points];
  const spreadS = Math.min(0.1, revisitS);
  return Array.from({ length: count }, (_, sweep): Spectrum => {
    // The golden ratio spreads the looks evenly over any period of up to 0.1 s.
    const startS =
      sweep * revisitS + spreadS * (isRandom ? hashUniform(seed, sweep) : (0.6180339887 * (sweep + seed)) % 1);
    const sampleAt = (n: number) => {
      const [own, added] = [wave(startS + n / rateHz), hiss()];
      return [1e-3 * (own[0] + added[0]), 1e-3 * (own[1] + added[1])];
    };
    const block = blockOf((points * (averages + 1)) / 2, rateHz, sampleAt, CENTER_HZ);
    return { ...computePsd(block, { fftSize: points }), spikeHz: undefined, timeMs: 1000 * startS };
  });
}

/** The strongest row, and the shares of the signal's channel between its two neighbours. NaN is withheld. */
export function measured(sweeps: Spectrum[], channelHz = 10e3) {
  const [first] = sweeps;
  const mask = { learnS: 1, marginDb: 6 };
  const band = { name: 'a', startHz: first.startHz, stopHz: stopHz(first), channelHz, mask };
  const layout = layoutOf(band, first, false);
  const meter = new MinuteMeter(band, layout, 0);
  const rasters = [{ firstCenterHz: CENTER_HZ - channelHz, stepHz: channelHz, count: 3 }];
  const channelPlan = { id: 'a', name: 'Three', rasters };
  const survey = new Survey({ ...DEFAULT_SETTINGS, occupancyChannelHz: channelHz, channelPlan }, first.unit);
  for (const sweep of sweeps) {
    meter.add(sweep, noiseFloor(sweep.power));
    survey.add(frameOfSweep(sweep));
  }
  const { signals, occupancy } = signalsOf(survey, new FixLog());
  const around = <Value>(shares: ArrayLike<Value>, lowHz: number) =>
    [-1, 0, 1].map((step) => shares[Math.floor((CENTER_HZ - lowHz) / channelHz) + step]);
  const { channels } = resultsOf(survey)!.found;
  const minute = meter.result();
  return {
    row: signals[0],
    sensor: around(minute.occupancy, layout.channelLowHz),
    chart: occupancy ? around(occupancy.shares, occupancy.lowHz) : [NaN, NaN, NaN],
    campaign: channels.map((channel) => channel.occupancy ?? NaN),
    channels,
    /** Whether the row, the sensor, the chart and the campaign say "at most". */
    atMost: [
      signals[0]?.isUpperBound,
      around(upperBoundsIn(minute), layout.channelLowHz)[1],
      occupancy && around(upperBoundsOf(occupancy), occupancy.lowHz)[1],
      channels[1].isUpperBound,
    ],
  };
}
