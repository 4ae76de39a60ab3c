import { bytesPerScalar, isComplex, sampleCount, type Datatype, type SampleBlock } from './samples';

const GETTERS = {
  i8: 'getInt8',
  u8: 'getUint8',
  i16: 'getInt16',
  u16: 'getUint16',
  i32: 'getInt32',
  u32: 'getUint32',
  f32: 'getFloat32',
  f64: 'getFloat64',
} as const;

/** Gives each of some bytes' scalars by its index, as it is stored. */
export function scalarReader(bytes: Uint8Array, datatype: Datatype): (index: number) => number {
  const [type, order] = datatype.slice(1).split('_');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const read = view[GETTERS[type as keyof typeof GETTERS]].bind(view);
  const width = bytesPerScalar(datatype);
  return (index) => read(index * width, order === 'le');
}

/** A block's samples as they are stored: ADC counts, for an analyzer. `q` is null for real data. Inversion is not undone. */
export function decodeSamples(block: SampleBlock): { i: Float64Array; q: Float64Array | null } {
  const read = scalarReader(block.bytes, block.info.datatype);
  const each = (valueOf: (sample: number) => number): Float64Array =>
    new Float64Array(sampleCount(block)).map((_, sample) => valueOf(sample));
  if (!isComplex(block.info.datatype)) return { i: each(read), q: null };
  return { i: each((sample) => read(2 * sample)), q: each((sample) => read(2 * sample + 1)) };
}
