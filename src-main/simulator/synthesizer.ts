import wasm from 'virtual:synth-kernels';
import { hashUniform } from '../../src-shared/random';
import { clamp, toDb } from '../../src-shared/units';
import { MAX_PACKET_SAMPLES } from '../receivers/thinkrf/block-size';
import { Arena, lazyModule } from '../dsp/arena';
import { phaseWord } from '../dsp/kernels';
import type { Air } from './air';
import { MOST_WAVE_SAMPLES, symbolsOf } from './cells/symbols';
import { dmrLoop } from './dmr';
import { piecesOf, type Loop, type Piece } from './loop';
import { noiseTable } from './noise-tables';
import { fmLoop } from './programmes/fm-loop';
import type { CellSignal } from './scene';
import type { SignalPath } from './signal-path';
import { halfWidthHz, type Transmission } from './transmission';

/** The functions of synth.as.ts, where their arguments are named. */
type SynthKernels = Record<
  'addCarrier' | 'addBand' | 'addWave' | 'fillNoise' | 'digitise',
  (...args: number[]) => number
>;

const module = lazyModule(wasm);
const BAND_CHUNK_SAMPLES = 8192;
/** Below this sample rate a cell's symbols would alias badly, and nothing can be decoded, so it is drawn as noise. */
const LEAST_CELL_RATE_HZ = 400e3;
/** Faster samples come in sweeps and short blocks. They get FM by one tone, so that a first sweep waits for no programme. */
const MOST_PROGRAMME_RATE_HZ = 16e6;
/** Dither. Weaker noise would round to zero, and the floor of a narrow span would come and go with a carrier. */
const LEAST_NOISE_COUNTS = 0.45;
/** A ZIF mixer's errors: a DC offset, and an image about 35 dB down. */
const IMPAIRMENT = { dcICounts: 11, dcQCounts: -7, qGain: 1.02, iToQ: 0.03 };
const NO_IMPAIRMENT = { dcICounts: 0, dcQCounts: 0, qGain: 1, iToQ: 0 };

/** One gap-free run of samples. */
export interface Run {
  path: SignalPath;
  /** Scene time of the first sample. */
  startS: number;
  /** Sets the phases, which differ from one run to the next. */
  seed: number;
}

/** A part of a packet: `count` samples from `offset`, which are sample `index` onwards of the run. */
interface Span {
  offset: number;
  index: number;
  count: number;
}

/** Makes the time-domain samples that a receiver would digitise. */
export class Synthesizer {
  readonly #arena = new Arena();
  readonly #kernels = new WebAssembly.Instance(module(), { env: { memory: this.#arena.memory } })
    .exports as SynthKernels;
  readonly #i = this.#arena.floats(MAX_PACKET_SAMPLES);
  readonly #q = this.#arena.floats(MAX_PACKET_SAMPLES);
  readonly #words = this.#arena.floats(MAX_PACKET_SAMPLES);
  readonly #rising = this.#arena.floats(2 * BAND_CHUNK_SAMPLES);
  readonly #falling = this.#arena.floats(2 * BAND_CHUNK_SAMPLES);
  readonly #wave = this.#arena.floats(2 * MOST_WAVE_SAMPLES);
  readonly #noiseState = this.#arena.floats(8);

  constructor(
    private readonly air: Air,
    seed: number,
  ) {
    this.#arena
      .u32(this.#noiseState, 8)
      .set(Array.from({ length: 8 }, (_, lane) => 1 + hashUniform(seed, lane) * 2 ** 31));
  }

  /** The payload for `count` samples from sample `index` of a run. It is valid until the next call. */
  render(run: Run, index: number, count: number): { payload: Uint8Array; overRange: boolean } {
    const { path } = run;
    const { complex, rateHz, impaired } = path;
    const { dcICounts, dcQCounts, qGain, iToQ } = impaired ? IMPAIRMENT : NO_IMPAIRMENT;
    // A tone of amplitude A has a variance of A²/2 in each of I and Q, and so has noise of the same power.
    const noiseDbm = this.air.noiseDbmPerHz + path.lossDb + toDb(complex ? rateHz : rateHz / 2);
    const deviation = Math.max(LEAST_NOISE_COUNTS, path.counts(noiseDbm) / Math.SQRT2);
    this.#kernels.fillNoise(this.#i, count, deviation, dcICounts, this.#noiseState);
    if (complex) this.#kernels.fillNoise(this.#q, count, deviation, dcQCounts, this.#noiseState);

    const fromS = run.startS + index / rateHz;
    for (const on of this.air.transmissions(path.lowHz, path.highHz, fromS, fromS + count / rateHz, path.lossDb)) {
      const [offset, end] = [on.fromS, on.toS].map((timeS) => clamp(Math.round((timeS - fromS) * rateHz), 0, count));
      const span = { offset, index: index + offset, count: end - offset };
      const reachHz = halfWidthHz(on.signal);
      const fits = on.frequencyHz - reachHz >= path.lowHz && on.frequencyHz + reachHz <= path.highHz;
      const cell = 'pci' in on.signal ? on.signal : null;
      const programme = on.signal.kind === 'fm' && fits && rateHz <= MOST_PROGRAMME_RATE_HZ && fmLoop(on.signal);
      if (programme) this.#addLoop(run, programme, on, span);
      else if (cell && rateHz >= LEAST_CELL_RATE_HZ) this.#addCell(run, cell, on, span);
      else if (on.signal.kind === 'dmr' && fits) this.#addLoop(run, dmrLoop(on.signal.colourCode), on, span);
      // A modulated carrier that the filter cuts would alias, so the part that passes is drawn as noise.
      else if (!cell && on.signal.kind !== 'band' && fits) this.#addCarrier(run, on, span);
      else this.#addBand(run, on, span);
    }

    const clipped = this.#kernels.digitise(this.#words, this.#i, complex ? this.#q : 0, count, path.bits, qGain, iToQ);
    return { payload: this.#arena.u8(this.#words, count * path.sampleBytes), overRange: clipped !== 0 };
  }

  #targets({ path }: Run, offset: number): [toI: number, toQ: number] {
    return [this.#i + 4 * offset, path.complex ? this.#q + 4 * offset : 0];
  }

  #addCarrier(run: Run, { signal, seed, frequencyHz, levelDbm }: Transmission, { offset, index, count }: Span): void {
    const { path } = run;
    const step = path.sampledHz(frequencyHz) / path.rateHz;
    const audioHz = 'audioHz' in signal ? signal.audioHz : 0;
    const swingTurns = signal.kind === 'fm' ? signal.deviationHz / audioHz / (2 * Math.PI) : 0;
    this.#kernels.addCarrier(
      ...this.#targets(run, offset),
      count,
      path.counts(levelDbm + path.rippleDb(frequencyHz)),
      phaseWord(hashUniform(seed, run.seed) + step * index),
      phaseWord(step),
      phaseWord(audioHz * (run.startS + index / path.rateHz)),
      phaseWord(audioHz / path.rateHz),
      signal.kind === 'am' ? signal.depth : 0,
      path.inverted ? -swingTurns : swingTurns,
    );
  }

  #addCell(run: Run, cell: CellSignal, on: Transmission, span: Span): void {
    const { path } = run;
    const fromS = run.startS + span.index / path.rateHz;
    const passed = {
      lowHz: path.lowHz + cell.frequencyHz - on.frequencyHz,
      highHz: path.highHz + cell.frequencyHz - on.frequencyHz,
    };
    for (const { samples, rateHz, startS } of symbolsOf(cell, passed, fromS, fromS + span.count / path.rateHz)) {
      const stride = rateHz / path.rateHz;
      const position = (fromS - startS) * rateHz;
      const first = Math.max(0, Math.ceil((2 - position) / stride));
      const end = Math.min(span.count, Math.floor((samples.length / 2 - 4 - position) / stride) + 1);
      const piece = { samples, position: position + first * stride, first, count: end - first };
      if (end > first) this.#addPiece(run, on, span, piece, rateHz);
    }
  }

  #addLoop(run: Run, loop: Loop, on: Transmission, span: Span): void {
    const { rateHz } = run.path;
    for (const piece of piecesOf(loop, run.startS + span.index / rateHz, rateHz, span.count)) {
      this.#addPiece(run, on, span, piece, loop.rateHz);
    }
  }

  #addPiece(run: Run, { seed, frequencyHz, levelDbm }: Transmission, span: Span, piece: Piece, rateHz: number): void {
    const { path } = run;
    const step = path.sampledHz(frequencyHz) / path.rateHz;
    this.#arena.f32(this.#wave, piece.samples.length).set(piece.samples);
    this.#kernels.addWave(
      ...this.#targets(run, span.offset + piece.first),
      piece.count,
      this.#wave,
      piece.position,
      rateHz / path.rateHz,
      path.counts(levelDbm + path.rippleDb(frequencyHz)),
      path.inverted ? -1 : 1,
      phaseWord(hashUniform(seed, run.seed) + step * (span.index + piece.first)),
      phaseWord(step),
    );
  }

  #addBand(run: Run, { signal, seed, frequencyHz, levelDbm }: Transmission, span: Span): void {
    const { path } = run;
    const reachHz = halfWidthHz(signal);
    const lowHz = Math.max(path.lowHz, frequencyHz - reachHz);
    const widthHz = Math.min(path.highHz, frequencyHz + reachHz) - lowHz;
    const middleHz = lowHz + widthHz / 2;
    const amplitude = path.counts(levelDbm + toDb(widthHz / (2 * reachHz)) + path.rippleDb(middleHz));
    const length = clamp(2 ** Math.ceil(Math.log2((128 * path.rateHz) / widthHz)), 2 ** 14, 2 ** 19);
    const table = noiseTable(length, 1 + 2 * Math.floor((widthHz / path.rateHz / 2) * length));
    const step = path.sampledHz(middleHz) / path.rateHz;
    const half = length / 2;
    const runSeed = seed + 7919 * run.seed;

    for (let done = 0; done < span.count;) {
      const index = span.index + done;
      const fade = Math.floor(index / half);
      const within = index % half;
      const count = Math.min(span.count - done, half - within, BAND_CHUNK_SAMPLES);
      const stretch = (to: number, number: number, from: number): [address: number, gain: number] => {
        const first = Math.floor(hashUniform(runSeed, number) * length) + from;
        this.#arena.f32(to, 2 * count).set(table.subarray(2 * first, 2 * (first + count)));
        return [to, hashUniform(~runSeed, number) < 0.5 ? amplitude : -amplitude];
      };
      this.#kernels.addBand(
        ...this.#targets(run, span.offset + done),
        count,
        ...stretch(this.#rising, fade, within),
        ...stretch(this.#falling, fade - 1, half + within),
        phaseWord(within / half / 4),
        phaseWord(1 / half / 4),
        phaseWord(step * index),
        phaseWord(step),
      );
      done += count;
    }
  }
}
