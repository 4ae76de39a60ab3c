import { bytesOf, plainSampleInfo } from '../../../src-shared/samples';
import { ChannelTap } from '../tap/channel-tap';

const DCS_BIT_RATE_HZ = 134.4;
export const SAMPLES_PER_DCS_BIT = 10;
export const SUB_AUDIO_RATE_HZ = SAMPLES_PER_DCS_BIT * DCS_BIT_RATE_HZ;

/** Keeps what lies under the voice in a discriminator's output. */
export class SubAudioFilter {
  readonly #tap: ChannelTap;

  constructor(rateHz: number) {
    const lowPass = { rateHz: SUB_AUDIO_RATE_HZ, flatHz: 230, stopHz: 380 };
    this.#tap = new ChannelTap(plainSampleInfo('rf32_le', rateHz, 0), { shape: 'resampled', centerHz: 0, ...lowPass });
  }

  push(deviationHz: Float32Array, isLast = false): Float32Array {
    const { iq } = this.#tap.push(bytesOf(deviationHz), isLast);
    // The tap doubles the power of real samples.
    return new Float32Array(iq.length / 2).map((_, n) => Math.SQRT1_2 * iq[2 * n]);
  }
}
