// Tells sound from data in a detector's output.
import { mean, sum } from '../../../../src-shared/lists';
import { median, quantile } from '../../../../src-shared/measure/rank';
import { fromReals, meanPower } from '../../../dsp/complex';
import { stepsOf } from '../../../dsp/keying';
import { LineSpectrum } from '../../../dsp/lines';
import { asSamples, channelOf } from './channel';
import { rippleOf } from './envelope';

const SEGMENT_S = 0.2;
const LEAST_TONE_HZ = 55;
/** One or two tones hold this much of a test signal's power. */
const TONE_SHARE = 0.7;
/** A radio's voice filter leaves this band nearly empty, and data fills it. */
const UNDER_VOICE = { lowHz: 30, highHz: 200, share: 0.1 };
const VOICE = { lowHz: 300, highHz: 2500 };
/** Speech swells and pauses by this ratio of powers. Noise between packets can too, so without a voice filter it takes more. */
const SYLLABLES = { stepS: 0.03, ratio: 5, unfilteredRatio: 20 };

/** Between a comb's teeth lies less than this share of its mean. */
const COMB_SHARE = 0.3;
/** The kurtosis of two levels is 1, of four 1.64, and of speech within a syllable 2 or more. */
const MOST_KEYED_KURTOSIS = 1.85;

export interface Programme {
  isTone: boolean;
  hasVoiceFilter: boolean;
  hasSyllables: boolean;
  /** Whether its spectrum is a comb, as that of a repeated frame is. */
  isPeriodic: boolean;
  /** Whether it keeps to a few levels while it is loud, as keying does. */
  hasLevels: boolean;
}

/** @param topHz the highest frequency that modulation may have */
export function programmeOf(detected: Float32Array, detectedRateHz: number, topHz: number): Programme {
  const usual = mean(detected);
  const rateHz = 3 * topHz;
  const samples = asSamples(fromReals(detected.map((value) => value - usual)), detectedRateHz);
  const audio = channelOf(samples, 0, { rateHz, flatHz: 0.9 * topHz, stopHz: 1.4 * topHz });
  const spectrum = new LineSpectrum(audio, rateHz, SEGMENT_S);
  const { lobeHz } = spectrum;
  const first = spectrum.strongest(LEAST_TONE_HZ, topHz).frequencyHz;
  const powerAt = (hz: number): number => sum(spectrum.between(hz - lobeHz, hz + lobeHz));
  const [below, above] = [
    spectrum.strongest(LEAST_TONE_HZ, first - 2 * lobeHz),
    spectrum.strongest(first + 2 * lobeHz, topHz),
  ].map(({ frequencyHz }) => (Math.abs(frequencyHz - first) > lobeHz ? powerAt(frequencyHz) : 0));
  const steps = stepsOf(audio, Math.round(SYLLABLES.stepS * rateHz));
  const powers = steps.map(meanPower);
  const loud = quantile(powers, 0.9);
  const kurtoses = steps.filter((_, at) => powers[at] > loud / 4).map((each) => 1 + rippleOf(each));
  const underVoice = median(spectrum.between(UNDER_VOICE.lowHz, UNDER_VOICE.highHz));
  const voice = spectrum.between(VOICE.lowHz, VOICE.highHz);
  const hasVoiceFilter = underVoice < UNDER_VOICE.share * mean(voice);
  return {
    isTone: powerAt(first) + Math.max(below, above) > TONE_SHARE * sum(spectrum.between(2 * lobeHz, topHz)),
    hasVoiceFilter,
    hasSyllables: loud > SYLLABLES[hasVoiceFilter ? 'ratio' : 'unfilteredRatio'] * quantile(powers, 0.15),
    isPeriodic: median(voice) < COMB_SHARE * mean(voice),
    hasLevels: quantile(kurtoses, 0.75) < MOST_KEYED_KURTOSIS,
  };
}
