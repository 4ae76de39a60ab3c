import kissWasm from 'virtual:kissfft';
import pffftWasm from 'virtual:pffft';
import { Arena, growTo, lazyModule, outOfMemory } from './arena';
import { isSmooth } from './fft-size';

export type FftEngine = 'kiss' | 'simd';

/** A forward FFT of one length, in a WASM memory of its own. */
export interface Fft {
  arena: Arena;
  /** Writes interleaved complex bins: `size` of them for complex input, `size / 2 + 1` for real. */
  transform(to: number, from: number): void;
}

// Both packages' JavaScript glue is unusable here (KissFFT's crashes on Node 18 and installs process-wide
// handlers), so the modules are loaded directly. Their names are minified, which is why the versions are pinned.
interface KissExports {
  f: WebAssembly.Memory;
  /** static constructors */ g(): void;
  /** kiss_fft_alloc */ n(size: number, inverse: 0, memory: 0, length: 0): number;
  /** malloc */ o(bytes: number): number;
  /** kiss_fft */ q(plan: number, from: number, to: number): void;
  /** kiss_fftr_alloc */ t(size: number, inverse: 0, memory: 0, length: 0): number;
  /** kiss_fftr */ u(plan: number, from: number, to: number): void;
}

interface PffftExports {
  d: WebAssembly.Memory;
  /** static constructors */ e(): void;
  /** malloc */ g(bytes: number): number;
  /** pffft_new_setup */ k(size: number, complex: 0 | 1): number;
  /** pffft_transform_ordered */ p(plan: number, from: number, to: number, work: number, backward: 0): void;
}

const kissModule = lazyModule(kissWasm);
const pffftModule = lazyModule(pffftWasm);

/** The functions that Emscripten's C library imports. */
function runtime(memory: () => WebAssembly.Memory): Record<'copy' | 'grow' | 'fail', (...args: number[]) => unknown> {
  return {
    copy: (to, from, bytes) => new Uint8Array(memory().buffer).copyWithin(to, from, from + bytes),
    grow: (bytes) => growTo(memory(), bytes >>> 0),
    fail: () => {
      throw outOfMemory();
    },
  };
}

function kissFft(size: number, real: boolean): Fft {
  const { copy, grow, fail } = runtime(() => kiss.f);
  const imports = { a: { a: fail, b: fail, c: copy, d: grow, e: fail } };
  const kiss = new WebAssembly.Instance(kissModule(), imports).exports as KissExports;
  kiss.g();
  const plan = real ? kiss.t(size, 0, 0, 0) : kiss.n(size, 0, 0, 0);
  if (plan === 0) throw outOfMemory();
  return {
    arena: new Arena(kiss.f, (bytes) => kiss.o(bytes)),
    transform: real ? (to, from) => kiss.u(plan, from, to) : (to, from) => kiss.q(plan, from, to),
  };
}

function simdFft(size: number, real: boolean): Fft {
  const { copy, grow, fail } = runtime(() => pffft.d);
  const pffft = new WebAssembly.Instance(pffftModule(), { a: { a: fail, b: grow, c: copy } }).exports as PffftExports;
  pffft.e();
  const arena = new Arena(pffft.d, (bytes) => pffft.g(bytes));
  const plan = pffft.k(size, real ? 0 : 1);
  const work = arena.floats(real ? size : 2 * size);
  let heap = new Float32Array(pffft.d.buffer);
  return {
    arena,
    transform(to, from) {
      pffft.p(plan, from, to, work, 0);
      if (!real) return;
      // PFFFT packs the Nyquist bin into the imaginary part of bin 0.
      if (heap.length === 0) heap = new Float32Array(pffft.d.buffer);
      const first = to / 4;
      heap[first + size] = heap[first + 1];
      heap[first + 1] = heap[first + size + 1] = 0;
    },
  };
}

/** The SIMD engine's lengths are multiples of this. */
export const SIMD_SIZE_STEP = 32;
const MAX_SIMD_SIZE = 2 ** 22;

/** Real input needs an even size. The SIMD engine falls back to KissFFT at lengths that it cannot do. */
export function createFft(engine: FftEngine, size: number, real: boolean): Fft {
  const simdFits = size % SIMD_SIZE_STEP === 0 && size <= MAX_SIMD_SIZE && isSmooth(size);
  return engine === 'simd' && simdFits ? simdFft(size, real) : kissFft(size, real);
}
