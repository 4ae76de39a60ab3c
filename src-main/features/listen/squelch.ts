import { AUDIO_RATE_HZ, sideOf, type Modulation } from '../../../src-shared/demodulation';
import { dcsNames } from '../../../src-shared/squelch-tones';
import { clamp } from '../../../src-shared/units';
import { FRAME_SAMPLES } from '../../dsp/tap/demodulator';
import type { Tones } from '../../dsp/tones/tone-detector';
import type { HeardAudio } from '../../engine/analysis/audio-stage';

const HYSTERESIS_DB = 1;
/** SSB and CW have no carrier between words, so the squelch waits this long for the next. */
const HANG_FRAMES = 25;
/** A fade this short takes the click out of opening and closing. */
const FADE_SAMPLES = AUDIO_RATE_HZ / 500;

export interface SquelchRule {
  /** Null lets any level through. */
  level: number | null;
  /** It counts for narrow FM alone. */
  tone: string | null;
  /** From the samples' unit to that of `level`. */
  offsetDb: number;
}

/** Audio that is silent wherever the squelch is closed. Its levels have the rule's offset. */
export interface GatedAudio extends HeardAudio {
  /** For each frame. */
  isOpen: boolean[];
}

export const isKeyedBySpeech = (modulation: Modulation): boolean => modulation === 'cw' || sideOf(modulation) !== 0;

export const toneOf = (tones: Tones | null): string | null => tones?.ctcssHz?.toFixed(1) ?? tones?.dcs ?? null;

export function carriesTone(tones: Tones, wanted: string): boolean {
  return wanted.includes('.') ? toneOf(tones) === wanted : dcsNames(wanted).includes(tones.dcs ?? '');
}

export class Squelch {
  #framesSinceSignal = Infinity;
  #gain = 0;

  pass(audio: HeardAudio, { level, tone, offsetDb }: SquelchRule): GatedAudio {
    const { station, tones, first } = audio;
    if (first === 0) this.#framesSinceSignal = Infinity;
    const hangFrames = isKeyedBySpeech(station.modulation) ? HANG_FRAMES : 0;
    const hasTone = !tone || !tones || carriesTone(tones, tone);
    const levels = audio.levels.map((each) => each + offsetDb);
    const isOpen = Array.from(levels, (each) => {
      const isOver = level === null || each >= level - (this.#framesSinceSignal === 0 ? HYSTERESIS_DB : 0);
      this.#framesSinceSignal = isOver ? 0 : this.#framesSinceSignal + 1;
      return hasTone && this.#framesSinceSignal <= hangFrames;
    });
    const samples = new Float32Array(audio.samples.length);
    for (let n = 0; n < samples.length; n++) {
      const step = (isOpen[Math.floor(n / FRAME_SAMPLES)] ? 1 : -1) / FADE_SAMPLES;
      this.#gain = clamp(this.#gain + step, 0, 1);
      samples[n] = this.#gain * audio.samples[n];
    }
    return { ...audio, samples, levels, isOpen };
  }
}
