// Files in other tools' formats, built from their specifications.
import { phasor } from './signals';

export const u16 = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
export const u32 = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
export const chunk = (id: string, body: Buffer, size = body.length) =>
  Buffer.concat([Buffer.from(id), u32(size), body]);
export const wavFormat = (bits: number, tag = 1) =>
  chunk('fmt ', Buffer.concat([u16(tag, 2), u32(48_000, 12_000 * bits), u16(bits / 4, bits)]));
export const wav = (chunks: Buffer[], id = 'RIFF') => chunk(id, Buffer.concat([Buffer.from('WAVE'), ...chunks]));

/** A tone of -6.02 dBFS (complex) at an eighth of the rate, in any SigMF datatype or as `ci24_le`. */
export function toneBytes(datatype: string, samples = 8192) {
  const [, kind, type, width, order] = /(.)(.)(\d+)_?(.*)/.exec(datatype)!;
  const bytes = Number(width) / 8;
  const half = 2 ** (Number(width) - 1);
  const little = order !== 'be';
  const values = Array.from({ length: samples }, (_, n) => phasor(n / 8, 0.5).slice(0, kind === 'c' ? 2 : 1)).flat();
  const buffer = Buffer.alloc(values.length * bytes);
  values.forEach((value, index) => {
    const at = index * bytes;
    if (type === 'f') buffer[`write${bytes === 4 ? 'Float' : 'Double'}${little ? 'LE' : 'BE'}`](value, at);
    else {
      buffer[`write${type === 'u' ? 'U' : ''}Int${little ? 'LE' : 'BE'}`](
        Math.round(type === 'u' ? (value + 1) * (half - 0.5) : value * half),
        at,
        bytes,
      );
    }
  });
  return buffer;
}

/** A pcapng file of Ethernet frames with these UDP payloads. */
export function pcapng(payloads: Buffer[]) {
  const block = (type: number, body: Buffer) => {
    const size = 12 + 4 * Math.ceil(body.length / 4);
    return Buffer.concat([Buffer.concat([u32(type, size), body], size - 4), u32(size)]);
  };
  const frames = payloads.map((payload) => {
    const head = Buffer.from(
      `${'00'.repeat(12)}0800 45000000 00000000 40110000 7f000001 7f000001 13881388 00000000`.replaceAll(' ', ''),
      'hex',
    );
    head.writeUInt16BE(8 + payload.length, 38);
    return block(6, Buffer.concat([u32(0, 0, 0, 42 + payload.length, 42 + payload.length), head, payload]));
  });
  return Buffer.concat([block(0x0a0d0d0a, u32(0x1a2b3c4d, 1, -1, -1)), block(1, u32(1, 65535)), ...frames]);
}
