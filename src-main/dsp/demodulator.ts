import { joinFloats, type SampleInfo } from '../../src-shared/samples';
import { toDb } from '../../src-shared/units';
import { Downconverter, lowPassTaps } from './downconverter';

export const AUDIO_RATE_HZ = 48_000;

const MODULATIONS = {
  am: { channelHz: 10e3, audioHz: 4.5e3, deviationHz: 0, deemphasisS: 0 },
  nfm: { channelHz: 16e3, audioHz: 3.5e3, deviationHz: 5e3, deemphasisS: 0 },
  wfm: { channelHz: 220e3, audioHz: 14e3, deviationHz: 75e3, deemphasisS: 50e-6 },
};
export type Modulation = keyof typeof MODULATIONS;

export const channelWidthHz = (modulation: Modulation): number => MODULATIONS[modulation].channelHz;

/** The mean that is taken off the audio (carrier level or mistuning) follows changes slower than this. */
const MEAN_TIME_S = 0.02;
const RESAMPLER_PHASES = 64;

/** Low-passes audio and brings it to 48 kHz, through one filter held at 64 fractional delays. */
class AudioResampler {
  readonly #taps: Float32Array;
  #held = new Float32Array(0);
  #position = 0;

  constructor(
    private readonly rateHz: number,
    audioHz: number,
  ) {
    const passHz = Math.min(audioHz, 0.4 * rateHz);
    const fineRateHz = rateHz * RESAMPLER_PHASES;
    this.#taps = lowPassTaps(passHz / fineRateHz, Math.min(1.35 * passHz, rateHz - passHz) / fineRateHz);
  }

  process(added: Float32Array): Float32Array {
    const taps = this.#taps;
    const input = joinFloats([this.#held, added]);
    const step = this.rateHz / AUDIO_RATE_HZ;
    const end = input.length - taps.length / RESAMPLER_PHASES - 2;
    const output = new Float32Array(Math.max(0, Math.ceil((end - this.#position) / step)));
    for (let n = 0; n < output.length; n++, this.#position += step) {
      let at = Math.ceil(this.#position);
      let sum = 0;
      for (let tap = Math.round((at - this.#position) * RESAMPLER_PHASES); tap < taps.length; tap += RESAMPLER_PHASES) {
        sum += taps[tap] * input[at++];
      }
      output[n] = sum * RESAMPLER_PHASES;
    }
    const used = Math.floor(this.#position);
    this.#held = input.slice(used);
    this.#position -= used;
    return output;
  }
}

export interface Audio {
  /** At 48 kHz; full modulation is ±1. */
  samples: Float32Array;
  /** The power in the channel, in the samples' unit. Null while the filters fill. */
  level: number | null;
}

/** Turns one channel of a stream into audio. */
export class Demodulator {
  readonly #channel: Downconverter;
  readonly #resampler: AudioResampler;
  #previous = [0, 0];
  #mean = 0;
  #seen = 0;
  #smoothed = 0;

  constructor(
    info: SampleInfo,
    frequencyHz: number,
    private readonly modulation: Modulation,
  ) {
    this.#channel = new Downconverter(info, frequencyHz, MODULATIONS[modulation].channelHz);
    this.#resampler = new AudioResampler(this.#channel.rateHz, MODULATIONS[modulation].audioHz);
  }

  process(bytes: Uint8Array, info: SampleInfo): Audio {
    const { deviationHz, deemphasisS } = MODULATIONS[this.modulation];
    const { rateHz } = this.#channel;
    const iq = this.#channel.process(bytes, info);
    const audio = new Float32Array(iq.length / 2);
    const smoothing = 1 - Math.exp(-1 / (rateHz * deemphasisS));
    let [lastI, lastQ] = this.#previous;
    let energy = 0;
    for (let n = 0; n < audio.length; n++) {
      const i = iq[2 * n] || 0;
      const q = iq[2 * n + 1] || 0;
      const power = i * i + q * q;
      const turnRadians = deviationHz && Math.atan2(q * lastI - i * lastQ, i * lastI + q * lastQ);
      const detected = deviationHz ? (turnRadians * rateHz) / (2 * Math.PI * deviationHz) : Math.sqrt(power);
      this.#mean += (detected - this.#mean) / Math.min(++this.#seen, MEAN_TIME_S * rateHz);
      const value = deviationHz ? detected - this.#mean : detected / this.#mean - 1 || 0;
      audio[n] = this.#smoothed += smoothing * (value - this.#smoothed);
      energy += power;
      lastI = i;
      lastQ = q;
    }
    this.#previous = [lastI, lastQ];
    return { samples: this.#resampler.process(audio), level: energy > 0 ? toDb(energy / audio.length) : null };
  }
}
