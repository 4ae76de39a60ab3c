import { bytesOf, bytesPerSample, plainSampleInfo, type SampleBlock } from '../../../../src-shared/samples';
import type { Complexes } from '../../../dsp/complex';
import { ChannelTap } from '../../../dsp/tap/channel-tap';

export interface ChannelShape {
  rateHz: number;
  flatHz: number;
  stopHz: number;
}

/** One channel of a capture's first `durationS`. Samples of a lower rate than the channel's give all that they hold. */
export function channelOf(
  { info, bytes }: Pick<SampleBlock, 'info' | 'bytes'>,
  centerHz: number,
  { rateHz, flatHz, stopHz }: ChannelShape,
  durationS = Infinity,
): Complexes {
  const lowPass = {
    flatHz: Math.min(flatHz, 0.44 * info.sampleRateHz),
    stopHz: Math.min(stopHz, 0.56 * info.sampleRateHz),
  };
  const tap = new ChannelTap(info, { shape: 'narrow', centerHz, rateHz, ...lowPass });
  return tap.push(bytes.subarray(0, Math.round(durationS * info.sampleRateHz) * bytesPerSample(info.datatype)), true)
    .iq;
}

/** A channel's own samples, to take a narrower one from. */
export const asSamples = (iq: Complexes, rateHz: number): Pick<SampleBlock, 'info' | 'bytes'> => ({
  info: plainSampleInfo('cf32_le', rateHz, 0),
  bytes: bytesOf(iq),
});
