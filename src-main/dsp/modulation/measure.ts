// Carrier frequency, peak deviation, AM depth and SINAD. A figure that may miss its tolerance is withheld.
import { spoilsLevels, type Flag } from '../../../src-shared/flags';
import { mean, sum } from '../../../src-shared/lists';
import type { AudioSpectrum, ModulationLack, ModulationReading } from '../../../src-shared/measure/modulation';
import { readPeak, strongestBin } from '../../../src-shared/measure/peaks';
import { median } from '../../../src-shared/measure/rank';
import { bytesOf, plainSampleInfo } from '../../../src-shared/samples';
import { centerOf, widthOf, type FrequencyRange, type Spectrum } from '../../../src-shared/spectrum';
import { toDb } from '../../../src-shared/units';
import { sequence } from '../complex';
import { longestOn } from '../keying';
import { passbandTap } from '../tap/passband';
import { amParts, averagedSpectrum, fmParts, taperedMean, type Parts } from './parts';
import { excessOf, isInTone, modulationPeak, type BinPowers, type Peak } from './peak';

const TOLERANCES = { carrierHz: 5, deviationShare: 0.03, depth: 0.02 };
/** 3% of a very small deviation would withhold the reading of every bare carrier. */
const LEAST_DEVIATION_ERROR_HZ = 10;
/** In widths of the passband. Peaks between samples can then be interpolated. */
const OVERSAMPLING = 3;
const KEYING_STEP_S = 0.04;
const LEAST_DURATION_S = 0.3;
/** Noise alone reads up to 4 dB. Under the threshold, FM clicks. */
const CNR_DB = { present: 5, threshold: 10 };
/** Full modulation by a square wave leaves half of the power in the carrier. */
const LEAST_CARRIER_SHARE = 0.4;
const LEAST_SINAD_DB = 6;
const SINAD_BANDS = { speech: { lowHz: 300, highHz: 3400 }, broadcast: { lowHz: 50, highHz: 15e3 } };
const LEAST_BROADCAST_WIDTH_HZ = 100e3;

export interface ModulationJob {
  /** Interleaved I and Q with no gap. It must hold the passband flat. */
  iq: Float32Array;
  rateHz: number;
  /** The frequency of its 0 Hz. */
  centerHz: number;
  /** All else is filtered out. */
  passband: FrequencyRange;
  kind: 'am' | 'fm';
  flags?: readonly Flag[];
}

export interface MeasuredModulation {
  reading: ModulationReading;
  /** Null with no carrier. */
  spectrum: AudioSpectrum | null;
  /** The deviation or the depth before any was withheld. It tells one kind of signal from another, and is not to be shown. */
  peak: Peak | null;
}

/** A carrier counts as on down to 6 dB under its highest. */
const onAir = (iq: Float32Array, rateHz: number): Float32Array =>
  longestOn(iq, Math.round(KEYING_STEP_S * rateHz), (powers) => Math.max(0, ...powers.filter(Number.isFinite)) / 4);

/** Whether the means of seven stretches agree well enough for the mean of all. */
function isSteady(offsetsHz: Float32Array): boolean {
  const hop = Math.floor(offsetsHz.length / 8);
  const meansHz = sequence(7).map((at) => taperedMean(offsetsHz.subarray(at * hop, (at + 2) * hop)));
  const middleHz = mean(meansHz);
  return 1.5 * Math.sqrt(mean(meansHz.map((hz) => (hz - middleHz) ** 2))) <= TOLERANCES.carrierHz;
}

/** `density` is that of the noise against the carrier's power, per Hz. */
function binPowersOf(
  parts: Parts,
  spectrum: Spectrum,
  rateHz: number,
  widthHz: number,
): BinPowers & { density: number } {
  const { binHz, rbwHz } = spectrum;
  const [wanted, twin] = [spectrum, averagedSpectrum(parts.twin, rateHz)].map(({ power }) =>
    power.slice(0, Math.floor(widthHz / 2 / binHz)).map((each) => (each * binHz) / rbwHz),
  );
  // A twin's lines do not move the median. Near 0 Hz it also holds the carrier's fading.
  const ratios = twin.map((power, bin) => power / parts.noiseShape(bin * binHz)).subarray(twin.length >> 3);
  const perBin = median(ratios);
  const noise = twin.map((_, bin) => perBin * parts.noiseShape(bin * binHz));
  return { wanted, twin, noise, binWidth: binHz / rateHz, samples: parts.twin.length, density: perBin / binHz };
}

/** Gives why there is none, if so. */
function sinadOf(
  spectrum: Spectrum,
  bins: BinPowers,
  band: FrequencyRange,
): { sinadDb: number; toneHz: number } | ModulationLack {
  const first = Math.ceil(band.lowHz / spectrum.binHz);
  const end = Math.min(bins.wanted.length, Math.floor(band.highHz / spectrum.binHz) + 1);
  const toneBin = strongestBin(bins.wanted, first, end - 1);
  const isTone = (bin: number): boolean => isInTone(bin, toneBin);
  const isRest = (bin: number): boolean => bin >= first && bin < end && !isTone(bin);
  const [tone, rest] = [isTone, isRest].map((isCounted) => sum(bins.wanted.filter((_, bin) => isCounted(bin))));
  const sinadDb = toDb(1 + tone / rest);
  if (!(sinadDb >= LEAST_SINAD_DB) || toneBin === first) return 'no-tone';
  // A filter's edge distorts the twin at other harmonics than the modulation, and those may lie outside the band.
  const disturbance = excessOf('twin', bins, (bin) => bin >= first && !isTone(bin));
  const foreign = Math.max(excessOf('twin', bins, isRest), Math.min(excessOf('wanted', bins, isRest), disturbance));
  if (foreign > 0.2 * rest || excessOf('twin', bins, isTone) > 0.02 * tone) return 'disturbed';
  return { sinadDb, toneHz: readPeak(spectrum, toneBin).frequencyHz };
}

const amplitudesOf = ({ binHz, power }: Spectrum, bins?: number): AudioSpectrum => ({
  binHz,
  amplitudes: power.slice(0, bins).map((each) => Math.sqrt(2 * each)),
});

/** For SSB, which has only its sound. A tone reads its share of full scale. */
export const soundSpectrum = ({ sound, rateHz }: { sound: Float32Array; rateHz: number }): AudioSpectrum =>
  amplitudesOf(averagedSpectrum(sound, rateHz));

export function measureModulation(job: ModulationJob): MeasuredModulation {
  const { passband, kind, flags = [] } = job;
  const figure = kind === 'am' ? 'depth' : 'deviationHz';
  const widthHz = Math.min(widthOf(passband), job.rateHz);
  const rateHz = Math.round(OVERSAMPLING * widthHz);
  const tap = passbandTap(plainSampleInfo('cf32_le', job.rateHz, job.centerHz), passband, rateHz);
  const iq = onAir(tap.push(bytesOf(job.iq)).iq, rateHz);
  const durationS = iq.length / 2 / rateHz;
  const blank = {
    carrierHz: null,
    deviationHz: null,
    depth: null,
    sinadDb: null,
    toneHz: null,
    cnrDb: null,
    durationS,
  };
  const nothing = (lack: ModulationLack): MeasuredModulation => ({
    reading: { ...blank, withheld: { carrierHz: lack, [figure]: lack, sinadDb: lack } },
    spectrum: null,
    peak: null,
  });
  if (durationS < LEAST_DURATION_S) return nothing('short');

  const parts = (kind === 'am' ? amParts : fmParts)(iq, rateHz);
  const spectrum = averagedSpectrum(parts.wanted, rateHz);
  const bins = binPowersOf(parts, spectrum, rateHz, widthHz);
  const cnrDb = -toDb(bins.density * widthHz);
  if (!(cnrDb >= CNR_DB.present)) return nothing('absent');
  if (!(parts.carrierShare >= LEAST_CARRIER_SHARE)) return nothing('disturbed');

  // A discriminator gives the mean frequency between two samples.
  const droop = (frequency: number): number => (Math.PI * frequency) / Math.sin(Math.PI * frequency) || 1;
  const peak = modulationPeak(parts, bins, kind === 'am' ? () => 1 : droop);
  const clicks = kind === 'fm' && cnrDb < CNR_DB.threshold;
  if (clicks) peak.error = Infinity;
  const tolerance =
    kind === 'am' ? TOLERANCES.depth : Math.max(LEAST_DEVIATION_ERROR_HZ, TOLERANCES.deviationShare * peak.value);
  const twinExcess = excessOf('twin', bins, () => true);
  const cause = twinExcess > 0.25 * sum(bins.noise) ? 'disturbed' : 'noise';
  const band = widthHz < LEAST_BROADCAST_WIDTH_HZ ? SINAD_BANDS.speech : SINAD_BANDS.broadcast;
  const sinad = sinadOf(spectrum, bins, band);

  const withheld: ModulationReading['withheld'] = {};
  if (!(peak.error <= tolerance)) withheld[figure] = cause;
  // A passband that cuts one side of FM pulls its mean frequency once the envelope dips to the noise.
  const isCut = kind === 'fm' && Math.sqrt(twinExcess) > 0.5 * Math.sqrt(sum(bins.wanted));
  if (flags.includes('unlocked')) withheld.carrierHz = 'unlocked';
  else if (clicks || (isCut && withheld.deviationHz)) withheld.carrierHz = cause;
  else if (!isSteady(parts.offsetsHz)) withheld.carrierHz = 'wanders';
  if (typeof sinad === 'string') withheld.sinadDb = sinad;
  if (spoilsLevels(flags)) withheld[figure] = withheld.sinadDb = 'overload';
  return {
    reading: {
      ...blank,
      ...(!withheld.carrierHz && { carrierHz: centerOf(passband) + taperedMean(parts.offsetsHz) }),
      ...(!withheld[figure] && { [figure]: peak.value }),
      ...(!withheld.sinadDb && typeof sinad !== 'string' && sinad),
      cnrDb,
      withheld,
    },
    spectrum: amplitudesOf(spectrum, bins.wanted.length),
    peak,
  };
}
