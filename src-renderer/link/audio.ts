/** Audio is queued this far ahead, to ride out late frames. Audio beyond `most` is dropped. */
const LEAD_S = { usual: 0.25, most: 1 };

let context: AudioContext | undefined;
let queuedUntilS = 0;
/** A clip silences the receiver while it plays. */
let clips = 0;
let tone: { oscillator: OscillatorNode; gain: GainNode } | null = null;

export function playAudio(samples: Float32Array, rateHz: number, volume: number): void {
  context ??= new AudioContext({ sampleRate: rateHz });
  if (queuedUntilS < context.currentTime) {
    queuedUntilS = Math.ceil((context.currentTime + LEAD_S.usual) * rateHz) / rateHz;
  }
  if (samples.length === 0 || clips > 0 || queuedUntilS > context.currentTime + LEAD_S.most) return;
  const buffer = context.createBuffer(1, samples.length, rateHz);
  buffer.getChannelData(0).set(samples.map((sample) => volume ** 2 * Math.max(-1, Math.min(1, sample))));
  const source = new AudioBufferSourceNode(context, { buffer });
  source.connect(context.destination);
  source.start(queuedUntilS);
  queuedUntilS += buffer.duration;
}

/** Plays a WAV file. Resolves at its end, or once `signal` aborts. */
export async function playClip(wav: Uint8Array, volume: number, signal: AbortSignal): Promise<void> {
  context ??= new AudioContext({ sampleRate: 48_000 });
  const source = new AudioBufferSourceNode(context, { buffer: await context.decodeAudioData(wav.slice().buffer) });
  if (signal.aborted) return;
  source.connect(new GainNode(context, { gain: volume ** 2 })).connect(context.destination);
  source.start();
  clips++;
  await new Promise((ended) => {
    source.onended = ended;
    signal.addEventListener('abort', ended);
  });
  source.stop();
  clips--;
}

/** The level meter's tone. Null is silence. */
export function setTone(pitchHz: number | null, volume = 0): void {
  if (pitchHz === null) {
    tone?.oscillator.stop();
    tone = null;
    return;
  }
  context ??= new AudioContext({ sampleRate: 48_000 });
  if (!tone) {
    tone = { oscillator: new OscillatorNode(context, { frequency: pitchHz }), gain: new GainNode(context) };
    tone.oscillator.connect(tone.gain).connect(context.destination);
    tone.oscillator.start();
  }
  tone.gain.gain.value = 0.4 * volume ** 2;
  tone.oscillator.frequency.setTargetAtTime(pitchHz, context.currentTime, 0.05);
}
