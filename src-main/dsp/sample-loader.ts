import { scalarReader } from '../../src-shared/decode-samples';
import { bytesPerScalar, isComplex, type Datatype, type SampleInfo } from '../../src-shared/samples';
import { Arena } from './arena';

/** A real receiver's image is at least 20 dB down. More asymmetry than this is the signal's own. */
const MAX_IQ_ASYMMETRY = 0.2;

type Converter = (to: number, bytes: Uint8Array, count: number) => void;
/** Brings raw samples into WASM memory as floats with a full scale of 1, with DC and IQ imbalance removed. */
export class SampleLoader {
  readonly #moments: number;
  #known: { datatype: Datatype; convert: Converter } | undefined;

  /** @param staging scratch room for as many floats as will be loaded at once */
  constructor(
    private readonly arena: Arena,
    private readonly staging: number,
  ) {
    this.#moments = arena.floats(16);
  }

  /** Returns the most power of a signal in the DC offset that it took out of IQ samples. */
  load(to: number, bytes: Uint8Array, info: SampleInfo): number {
    const count = bytes.length / bytesPerScalar(info.datatype);
    if (info.datatype !== this.#known?.datatype) {
      this.#known = { datatype: info.datatype, convert: this.#converterFor(info.datatype) };
    }
    this.#known.convert(to, bytes, count);
    return info.removeDc || info.correctIq ? this.#correct(to, count, info) : 0;
  }

  #converterFor(datatype: Datatype): Converter {
    const { arena, staging } = this;
    const { kernels } = arena;
    if (datatype.endsWith('f32_le')) return (to, bytes) => arena.copy(to, bytes);
    const [type, order] = datatype.slice(1).split('_');
    const kernel = { i8: kernels.convertI8, u8: kernels.convertU8, i16: kernels.convertI16, i32: kernels.convertI32 }[
      type
    ];
    if (kernel) {
      return (to, bytes, count) => {
        arena.copy(staging, bytes);
        kernel(to, staging, count, order === 'be');
      };
    }
    // The rare types have no kernel.
    const middle = 2 ** (8 * bytesPerScalar(datatype) - 1) - 0.5;
    return (to, bytes, count) => {
      const read = scalarReader(bytes, datatype);
      const floats = arena.f32(to, count);
      for (let i = 0; i < count; i++) floats[i] = type[0] === 'u' ? read(i) / middle - 1 : read(i);
    };
  }

  #correct(at: number, count: number, info: SampleInfo): number {
    const sums = new Float64Array(this.arena.memory.buffer, this.#moments, 8).fill(0);
    this.arena.f32(at + 4 * count, 4).fill(0);
    this.arena.kernels.moments(this.#moments, at, Math.floor(count / 2));
    const meanI = sums[2] / sums[0];
    const meanQ = sums[3] / sums[0];
    if (!isComplex(info.datatype)) {
      const mean = (meanI + meanQ) / 2;
      if (info.removeDc) this.arena.kernels.correct(at, count, mean, mean, 1, 0);
      return 0;
    }
    // Make Q as strong as I and uncorrelated with it (Gram-Schmidt). No bin is touched afterwards.
    const powerI = sums[4] / sums[0] - meanI ** 2;
    const powerQ = sums[5] / sums[0] - meanQ ** 2;
    const product = sums[6] / sums[0] - meanI * meanQ;
    const asymmetry = Math.hypot(powerI - powerQ, 2 * product) / (powerI + powerQ);
    const balance = info.correctIq && asymmetry < MAX_IQ_ASYMMETRY;
    const qGain = balance ? Math.sqrt(powerI / (powerQ - product ** 2 / powerI)) : 1;
    const iToQ = balance ? (-qGain * product) / powerI : 0;
    const dcPower = meanI ** 2 + meanQ ** 2;
    const isRemoved = info.removeDc && !(dcPower > (info.mostSpikePower ?? Infinity));
    this.arena.kernels.correct(at, count, isRemoved ? meanI : 0, isRemoved ? meanQ : 0, qGain, iToQ);
    if (!isRemoved || !info.center) return isRemoved ? dcPower : 0;
    // The radio's own spike is known. A signal was there from the start, or has moved the mean since.
    const { i, q, signalPower } = info.center;
    return (Math.sqrt(signalPower) + Math.hypot(meanI - i, meanQ - q)) ** 2;
  }
}

let room: { floats: number; arena: Arena; loader: SampleLoader; at: number } | undefined;

/** Samples as corrected floats with a full scale of 1, lent until the next call. */
export function lentFloats(bytes: Uint8Array, info: SampleInfo): Float32Array {
  const floats = bytes.length / bytesPerScalar(info.datatype);
  if (!room || room.floats < floats) {
    const arena = new Arena();
    room = { floats, arena, loader: new SampleLoader(arena, arena.floats(floats)), at: arena.floats(floats) };
  }
  room.loader.load(room.at, bytes, info);
  return room.arena.f32(room.at, floats);
}
