import { AUDIO_RATE_HZ, passbandOf, passbandWidthHz, type Station } from '../../../src-shared/demodulation';
import { bytesOf, bytesPerSample, joinFloats, plainSampleInfo, type SampleInfo } from '../../../src-shared/samples';
import { centerOf } from '../../../src-shared/spectrum';
import { clamp, toDb } from '../../../src-shared/units';
import { meanPower } from '../complex';
import { ToneDetector, type Tones } from '../tones/tone-detector';
import { ChannelTap } from './channel-tap';
import { deemphasis, discriminator, envelopeDetector, productDetector, withAgc } from './detectors';
import { passbandTap } from './passband';

/** The squelch decides for 20 ms at a time. */
export const FRAME_SAMPLES = AUDIO_RATE_HZ / 50;
/** Full modulation gives this much of full scale, so that a transmitter which overdoes it is not clipped. */
const FULL_MODULATION = 0.7;
const FULL_DEVIATION_HZ = { nfm: 5e3, wfm: 75e3 };
const USUAL_DEEMPHASIS_S = { nfm: 0, wfm: 50e-6 };
const CW_PITCH_HZ = 700;
/** The channel's rate, in widths of its passband. It holds the filter's skirts, with room for a discriminator. */
const OVERSAMPLING = 1.4;
/** It ends under a broadcast's stereo pilot. */
const TOP_AUDIO_HZ = 15e3;
/** Squelch tones lie under speech, and a two-way radio does not play them. */
const SPEECH = { lowHz: 300, skirtHz: 100 };

/** A whole number of frames, but for the last of a run. All its parts cover the same time. */
export interface Audio {
  /** At 48 kHz, with a full scale of ±1. */
  samples: Float32Array;
  /** For each frame, the power in the passband, in the samples' unit. */
  levels: Float32Array;
  /** The passband, with its centre at 0 Hz. */
  iq: Float32Array;
  rateHz: number;
  /** How many samples of audio the run gave before these. */
  first: number;
  /** What the last half second of narrow FM carried. Null for other modulations. */
  tones: Tones | null;
}

type Stage = (values: Float32Array, isLast: boolean) => Float32Array;

/** Passes a band of a detector's output, with no delay, and brings it to 48 kHz. */
function audioFilter(rateHz: number, lowHz: number, highHz: number): Stage {
  const centerHz = lowHz && (lowHz + highHz) / 2;
  const flatHz = highHz - centerHz;
  const stopHz = flatHz + (lowHz ? SPEECH.skirtHz : 0.25 * flatHz);
  const channel = { shape: 'narrow', centerHz, rateHz: AUDIO_RATE_HZ, flatHz, stopHz } as const;
  const tap = new ChannelTap(plainSampleInfo('rf32_le', rateHz, 0), channel);
  // The tap doubles the power of real samples, which makes up for the negative frequencies only if it stops them.
  const realPart = productDetector(AUDIO_RATE_HZ, centerHz, lowHz ? Math.SQRT2 : Math.SQRT1_2);
  return (values, isLast) => realPart(tap.push(bytesOf(values), isLast).iq);
}

/** @param watch sees a discriminator's output as it is */
function stagesOf(station: Station, rateHz: number, watch: Stage): Stage[] {
  const { modulation, frequencyHz } = station;
  const widthHz = passbandWidthHz(station);
  const product = (pitchHz: number): Stage[] => [withAgc(rateHz, productDetector(rateHz, pitchHz))];
  if (modulation === 'cw') return product(CW_PITCH_HZ);
  if (modulation === 'usb' || modulation === 'lsb') return product(centerOf(passbandOf(station)) - frequencyHz);
  if (modulation === 'am') return [envelopeDetector(rateHz), audioFilter(rateHz, 0, widthHz / 2)];
  return [
    discriminator(rateHz),
    watch,
    deemphasis(rateHz, FULL_DEVIATION_HZ[modulation], station.deemphasisS ?? USUAL_DEEMPHASIS_S[modulation]),
    modulation === 'wfm'
      ? audioFilter(rateHz, 0, TOP_AUDIO_HZ)
      : audioFilter(rateHz, SPEECH.lowHz, clamp(widthHz / 4, 3e3, TOP_AUDIO_HZ)),
  ];
}

/** Turns one channel of one gap-free run of samples into audio. Sample n of that is n/48000 s after the run's start. */
export class Demodulator {
  readonly #channel: ChannelTap;
  readonly #stages: Stage[];
  /** The channel's samples for each one of audio. */
  readonly #ratio: number;
  /** The filters give the channel sooner than its sound, and neither in whole frames. */
  #held = { iq: new Float32Array(), sound: new Float32Array() };
  #tones: Tones | null = null;
  #taken = 0;
  #given = 0;

  constructor(
    private readonly info: SampleInfo,
    station: Station,
  ) {
    this.#ratio = Math.ceil((OVERSAMPLING * passbandWidthHz(station)) / AUDIO_RATE_HZ);
    this.#channel = passbandTap(info, passbandOf(station), this.#ratio * AUDIO_RATE_HZ);
    const detector = station.modulation === 'nfm' ? new ToneDetector(this.#ratio * AUDIO_RATE_HZ) : null;
    this.#stages = stagesOf(station, this.#ratio * AUDIO_RATE_HZ, (offsetsHz) => {
      this.#tones = detector?.push(offsetsHz) ?? null;
      return offsetsHz;
    });
  }

  push(bytes: Uint8Array, isLast = false): Audio {
    this.#taken += bytes.length / bytesPerSample(this.info.datatype);
    const total = Math.round((this.#taken * AUDIO_RATE_HZ) / this.info.sampleRateHz);
    const { iq: all, first } = this.#channel.push(bytes, isLast);
    // The filter rings on past the last sample, which a discriminator would make a click of.
    const filtered = isLast ? all.slice(0, 2 * Math.max(0, this.#ratio * total - first)) : all;
    // One sample that is no number would stay in the detectors' means for ever.
    for (let at = 0; at < filtered.length; at++) if (!Number.isFinite(filtered[at])) filtered[at] = 0;
    const detected = this.#stages.reduce((values, stage) => stage(values, isLast), filtered);
    const [iq, sound] = [joinFloats([this.#held.iq, filtered]), joinFloats([this.#held.sound, detected])];

    const count = isLast ? Math.min(sound.length, total - this.#given) : sound.length - (sound.length % FRAME_SAMPLES);
    const floatsOf = (samples: number): number => 2 * this.#ratio * Math.min(samples, count);
    this.#held = { iq: iq.slice(floatsOf(count)), sound: sound.slice(count) };
    this.#given += count;
    const samples = sound.slice(0, count);
    for (let n = 0; n < count; n++) samples[n] = clamp(FULL_MODULATION * samples[n], -1, 1);
    return {
      samples,
      levels: Float32Array.from({ length: Math.ceil(count / FRAME_SAMPLES) }, (_, frame) =>
        toDb(meanPower(iq.subarray(floatsOf(frame * FRAME_SAMPLES), floatsOf((frame + 1) * FRAME_SAMPLES)))),
      ),
      iq: iq.slice(0, floatsOf(count)),
      rateHz: this.#ratio * AUDIO_RATE_HZ,
      first: this.#given - count,
      tones: this.#tones,
    };
  }
}

/** The sound of a whole run of samples. It runs on the calling thread. */
export const demodulate = (info: SampleInfo, bytes: Uint8Array, station: Station): Float32Array =>
  new Demodulator(info, station).push(bytes, true).samples;
