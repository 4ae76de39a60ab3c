import { bytesPerScalar, isComplex, sampleCount, type Datatype, type SampleBlock } from './samples';

const READERS: Record<string, (view: DataView, at: number, littleEndian: boolean) => number> = {
  i8: (view, at) => view.getInt8(at),
  u8: (view, at) => view.getUint8(at),
  i16: (view, at, littleEndian) => view.getInt16(at, littleEndian),
  u16: (view, at, littleEndian) => view.getUint16(at, littleEndian),
  i32: (view, at, littleEndian) => view.getInt32(at, littleEndian),
  u32: (view, at, littleEndian) => view.getUint32(at, littleEndian),
  f32: (view, at, littleEndian) => view.getFloat32(at, littleEndian),
  f64: (view, at, littleEndian) => view.getFloat64(at, littleEndian),
};

/** Gives each of some bytes' scalars by its index, as it is stored. */
export function scalarReader(bytes: Uint8Array, datatype: Datatype): (index: number) => number {
  const [type, order] = datatype.slice(1).split('_');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [read, width, littleEndian] = [READERS[type], bytesPerScalar(datatype), order === 'le'];
  return (index) => read(view, index * width, littleEndian);
}

/** A block's samples as they are stored: ADC counts, for an analyzer. `q` is null for real data. Inversion is not undone. */
export function decodeSamples(block: SampleBlock): { i: Float64Array; q: Float64Array | null } {
  const read = scalarReader(block.bytes, block.info.datatype);
  const each = (valueOf: (sample: number) => number): Float64Array =>
    new Float64Array(sampleCount(block)).map((_, sample) => valueOf(sample));
  if (!isComplex(block.info.datatype)) return { i: each(read), q: null };
  return { i: each((sample) => read(2 * sample)), q: each((sample) => read(2 * sample + 1)) };
}
