// The CTCSS tone or DCS code under the voice of narrow FM: as it comes, for a squelch, and over a transmission, for a name.
import { commonest, mean } from '../../../src-shared/lists';
import { joinFloats } from '../../../src-shared/samples';
import { sequence } from '../complex';
import { ctcssIn, isToothOfComb } from './ctcss';
import { dcsIn } from './dcs';
import { SUB_AUDIO_RATE_HZ, SubAudioFilter } from './sub-audio';

export interface Tones {
  ctcssHz: number | null;
  /** Such as "023N". */
  dcs: string | null;
  /** The other names of the same waveform. */
  dcsAliases: string[];
}

export const NO_TONES: Tones = { ctcssHz: null, dcs: null, dcsAliases: [] };

const samplesIn = (durationS: number): number => Math.round(durationS * SUB_AUDIO_RATE_HZ);
/** A squelch looks at the latest half second this often, and stays open through a few looks that fail. */
const RUNNING = { length: samplesIn(0.5), hop: samplesIn(0.05), heldLooks: 3 };
/** A name takes longer looks, and a share of them must agree. */
const WHOLE = { least: samplesIn(0.45), length: samplesIn(1), hop: samplesIn(0.25), share: 0.4 };

function tonesIn(subAudio: Float32Array): Tones | null {
  const offsetHz = mean(subAudio);
  const centred = subAudio.map((value) => value - offsetHz);
  const ctcssHz = ctcssIn(centred);
  if (ctcssHz !== null) return { ...NO_TONES, ctcssHz };
  const [dcs, ...dcsAliases] = dcsIn(centred);
  return dcs ? { ctcssHz, dcs, dcsAliases } : null;
}

/** @param deviationHz a discriminator's output for one transmission, before any de-emphasis or high-pass */
export function tonesOfTransmission(deviationHz: Float32Array, rateHz: number): Tones {
  const subAudio = new SubAudioFilter(rateHz).push(deviationHz, true);
  if (subAudio.length < WHOLE.least) return NO_TONES;
  const count = 1 + Math.max(0, Math.floor((subAudio.length - WHOLE.length) / WHOLE.hop));
  const looks = sequence(count).flatMap(
    (look) => tonesIn(subAudio.subarray(look * WHOLE.hop, look * WHOLE.hop + WHOLE.length)) ?? [],
  );
  const agreeing = commonest(looks, ({ ctcssHz, dcs }) => ctcssHz ?? dcs);
  const tones = agreeing.length >= WHOLE.share * count ? agreeing[0] : NO_TONES;
  return tones.ctcssHz !== null && isToothOfComb(deviationHz, rateHz, tones.ctcssHz) ? NO_TONES : tones;
}

/** Follows a discriminator's output, in Hz and before any de-emphasis or high-pass. */
export class ToneDetector {
  readonly #filter: SubAudioFilter;
  #held = new Float32Array();
  #tones = NO_TONES;
  #misses = 0;

  constructor(rateHz: number) {
    this.#filter = new SubAudioFilter(rateHz);
  }

  /** Gives what the latest half second holds. */
  push(deviationHz: Float32Array): Tones {
    this.#held = joinFloats([this.#held, this.#filter.push(deviationHz)]);
    for (; this.#held.length >= RUNNING.length; this.#held = this.#held.subarray(RUNNING.hop)) {
      const found = tonesIn(this.#held.subarray(0, RUNNING.length));
      this.#misses = found ? 0 : this.#misses + 1;
      this.#tones = found ?? (this.#misses > RUNNING.heldLooks ? NO_TONES : this.#tones);
    }
    return this.#tones;
  }
}
