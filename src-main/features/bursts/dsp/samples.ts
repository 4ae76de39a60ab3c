import { bytesPerSample, isComplex, type SampleInfo } from '../../../../src-shared/samples';
import { Arena } from '../../../dsp/arena';
import { memo } from '../../../dsp/memo';
import { SampleLoader } from '../../../dsp/sample-loader';
import { reusedFloats } from '../../../dsp/buffer-pool';
import type { Complex } from '../../../dsp/complex';

const LOAD_SAMPLES = 32768;

const loading = memo(() => {
  const arena = new Arena();
  const [stagingAt, realAt, at] = [2, 1, 2].map((width) => arena.floats(width * LOAD_SAMPLES));
  return { arena, loader: new SampleLoader(arena, stagingAt), realAt, at };
});
const roomForSamples = reusedFloats();

/**
 * Interleaved I and Q with a full scale of 1, less an offset, and lent until the next call.
 * Real samples have a Q of 0. Those that are not numbers are silenced.
 */
export function loadSamples(
  bytes: Uint8Array,
  info: SampleInfo,
  offset: Complex,
): { iq: Float32Array; hasInvalid: boolean } {
  const { arena, loader, realAt, at } = loading();
  const values = arena.f32(at, 2 * LOAD_SAMPLES);
  const isReal = !isComplex(info.datatype);
  const sampleBytes = bytesPerSample(info.datatype);
  const iq = roomForSamples((2 * bytes.length) / sampleBytes);
  // The loader's own DC removal would take a burst at 0 Hz for an offset.
  const withDc = { ...info, removeDc: false };
  let hasInvalid = false;
  for (let first = 0; 2 * first < iq.length; first += LOAD_SAMPLES) {
    const count = Math.min(LOAD_SAMPLES, iq.length / 2 - first);
    loader.load(isReal ? realAt : at, bytes.subarray(first * sampleBytes, (first + count) * sampleBytes), withDc);
    if (isReal) arena.kernels.mix(at, realAt, count, false, 0, 0);
    values.fill(0, 2 * count, 2 * count + 2);
    if (arena.kernels.cleanSamples(at, count, ...offset)) hasInvalid = true;
    iq.set(values.subarray(0, 2 * count), 2 * first);
  }
  return { iq, hasInvalid };
}
