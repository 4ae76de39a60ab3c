// Cuts audio into transmissions, where the squelch opens and closes.
import { AUDIO_RATE_HZ, passbandWidthHz } from '../../../src-shared/demodulation';
import type { Transmission } from '../../../src-shared/features/listen/transmission';
import { mergeFlags } from '../../../src-shared/flags';
import { bestOf } from '../../../src-shared/lists';
import type { DisplayUnit } from '../../../src-shared/measure/corrections';
import { joinFloats } from '../../../src-shared/samples';
import { fromDb, toDb } from '../../../src-shared/units';
import { FRAME_SAMPLES } from '../../dsp/tap/demodulator';
import { excerptLengthS, type Excerpt } from './excerpt';
import { isKeyedBySpeech, toneOf, type GatedAudio } from './squelch';

const AUDIO_FRAME_S = FRAME_SAMPLES / AUDIO_RATE_HZ;
/** A shorter opening is a spark, or a neighbour's key click. */
const LEAST_S = 0.1;
/** A pause that ends a transmission. A shorter one is a fade, or lies between words. */
const PAUSE_S = { carrier: 0.4, speech: 1.5 };
/** A tone is named if it was received for this share of a transmission. */
const TONE_SHARE = 0.4;

/** Takes one transmission as it comes. */
export interface Take {
  add(samples: Float32Array, soFar: Transmission): void;
  /** @param strongest its seconds with the most energy */
  end(whole: Transmission, strongest: Excerpt): void;
}

type Frame = Excerpt[number] & { level: number; tone: string | null };

/** One that is under way. */
class Opening {
  /** The frames that its take has not been given: its first few, and those of a pause. */
  waiting: Frame[] = [];
  take: Take | null = null;
  frames = 0;
  openFrames = 0;
  #samples = 0;
  #power = 0;
  readonly #framesByTone = new Map<string | null, number>();
  #stretch = { frames: [] as Frame[], energy: 0 };
  #strongest = this.#stretch;

  constructor(private facts: Transmission) {}

  get strongest(): Excerpt {
    return this.#strongest.frames;
  }

  get soFar(): Transmission {
    const tones = [...this.#framesByTone].filter(([tone, count]) => tone && count >= TONE_SHARE * this.openFrames);
    return {
      ...this.facts,
      durationS: this.#samples / AUDIO_RATE_HZ,
      level: toDb(this.#power / this.openFrames),
      tone: tones.length > 0 ? bestOf(tones, ([, count]) => count)[0] : null,
    };
  }

  /** The squelch is open for this frame, so a pause before it belongs to the transmission too. */
  add(open: Frame): void {
    this.openFrames++;
    this.#power += fromDb(open.level);
    this.#framesByTone.set(open.tone, (this.#framesByTone.get(open.tone) ?? 0) + 1);
    this.waiting.push(open);
  }

  /** Counts the waiting frames in, and gives their sound. */
  flush(): Float32Array {
    const frames = this.waiting.splice(0);
    for (const frame of frames) {
      if (this.#stretch.frames.length * AUDIO_FRAME_S >= excerptLengthS(frame.station)) {
        this.#stretch = { frames: [], energy: 0 };
      }
      this.#stretch.frames.push(frame);
      this.#stretch.energy += fromDb(frame.level);
      if (this.#stretch.energy > this.#strongest.energy) this.#strongest = this.#stretch;
      this.facts = { ...this.facts, flags: mergeFlags(this.facts.flags, frame.flags) };
      this.#samples += frame.samples.length;
    }
    this.frames += frames.length;
    return joinFloats(frames.map(({ samples }) => samples));
  }
}

function frameOf(audio: GatedAudio, index: number): Frame {
  const { samples, iq, rateHz, station, flags, levels, tones } = audio;
  const floats = (2 * FRAME_SAMPLES * rateHz) / AUDIO_RATE_HZ;
  return {
    samples: samples.subarray(index * FRAME_SAMPLES, (index + 1) * FRAME_SAMPLES),
    iq: iq.subarray(index * floats, (index + 1) * floats),
    rateHz,
    station,
    flags,
    level: levels[index],
    tone: toneOf(tones),
  };
}

export class TransmissionCutter {
  #opening: Opening | null = null;
  #closedFrames = 0;
  /** Whether the squelch has been closed since this stretch of audio began, so that a start is the transmitter's own. */
  #hasBeenClosed = false;

  /** @param longestS a longer transmission goes on as another */
  constructor(
    private readonly begin: (start: Transmission) => Take,
    private readonly longestS = Infinity,
  ) {}

  push(audio: GatedAudio, unit: DisplayUnit): void {
    if (audio.first === 0) this.finish();
    const { frequencyHz, modulation } = audio.station;
    const pauseS = isKeyedBySpeech(modulation) ? PAUSE_S.speech : PAUSE_S.carrier;
    audio.isOpen.forEach((isOpen, index) => {
      this.#closedFrames = isOpen ? 0 : this.#closedFrames + 1;
      if (!isOpen) {
        this.#opening?.waiting.push(frameOf(audio, index));
        if (this.#closedFrames * AUDIO_FRAME_S >= pauseS || !this.#opening?.take) this.#end();
        this.#hasBeenClosed = true;
        return;
      }
      const opening = (this.#opening ??= new Opening({
        timeMs: audio.timeMs + 1000 * index * AUDIO_FRAME_S,
        durationS: 0,
        frequencyHz,
        modulation,
        widthHz: passbandWidthHz(audio.station),
        level: NaN,
        unit,
        tone: null,
        isPart: !this.#hasBeenClosed,
        flags: [],
        carrierHz: null,
        deviationHz: null,
        depth: null,
      }));
      opening.add(frameOf(audio, index));
      if (opening.openFrames * AUDIO_FRAME_S < LEAST_S) return;
      const samples = opening.flush();
      (opening.take ??= this.begin(opening.soFar)).add(samples, opening.soFar);
      if (opening.frames * AUDIO_FRAME_S >= this.longestS) this.finish();
    });
    if (audio.isLast) this.finish();
  }

  /** The audio stops here. */
  finish(): void {
    this.#end(this.#closedFrames === 0);
    this.#hasBeenClosed = false;
  }

  #end(isCut = false): void {
    const opening = this.#opening;
    this.#opening = null;
    if (!opening?.take) return;
    const { soFar, strongest } = opening;
    opening.take.end({ ...soFar, isPart: soFar.isPart || isCut }, strongest);
  }
}
