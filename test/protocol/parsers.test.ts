import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ProtocolError, type VrtPacket } from '../../src-main';
import { parseErrorReply, parseIdentity, ScpiReplyParser } from '../../src-main/protocol/scpi-replies';
import { decodePacket } from '../../src-main/protocol/vrt-decode';
import { VrtEncoder } from '../../src-main/protocol/vrt-encode';
import { VrtFramer } from '../../src-main/protocol/vrt-framer';
import { parseLine } from '../../src-main/simulator/scpi-syntax';
import { decodeMessage, encodeMessage } from '../../src-shared/contract/codec';
import { capture } from '../support/files';

const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const drive = readFileSync(capture('drive.vrt')).subarray(0, 20_000);

function frame(pieces: Uint8Array[]) {
  const framer = new VrtFramer();
  const packets = [] as VrtPacket[];
  for (const piece of pieces) framer.append(piece, (packet) => packets.push(packet));
  return packets;
}
const inPieces = (bytes: Uint8Array, size: number) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) => bytes.subarray(n * size, (n + 1) * size));

test('packets are the same wherever TCP cuts them', () => {
  const whole = frame([drive]).map(({ header }) => header);
  expect(whole.length).toBeGreaterThan(20);
  for (const size of [1, 3, 1460]) expect(frame(inPieces(drive, size)).map(({ header }) => header)).toEqual(whole);
});

test('a context packet with several fields, written by hand from the protocol', () => {
  const packet = decodePacket(
    hex('4063000b 90000001 00000001 0000000000000002 48840000 00000007 0009502f90080000 0180ff00 00000a60'),
  );
  expect(packet).toMatchObject({
    header: { count: 3, seconds: 1, picoseconds: 2n },
    fields: { referencePoint: 7, centerHz: 2_500_000_000.5, ifGainDb: 3, rfGainDb: -2, temperatureC: 41.5 },
  });
});

test("the simulator's packets are the protocol's bytes", () => {
  const encoder = new VrtEncoder();
  expect(encoder.referenceLevel(10n ** 12n + 2n, -1)).toEqual(
    hex('40600007 90000002 00000001 0000000000000002 81000000 0000ff80'),
  );
  const healthy = { valid: true, referenceLocked: true, inverted: false, overRange: false, sampleLoss: false };
  expect(encoder.data(0x90000003, 0n, hex('0001ffff'), healthy)).toEqual(
    hex('14600007 90000003 00000000 0000000000000000 0001ffff 67060000'),
  );
});

test('the swap flag may or may not have a word, and unknown streams are passed over', () => {
  for (const body of [
    '0007 90000004 00000000 0000000000000000 0000000a 0000004d',
    '0008 90000004 00000000 0000000000000000 0000000a 00000001 0000004d',
  ]) {
    expect(decodePacket(hex(`5060${body}`))).toMatchObject({ fields: { iqSwapped: true, streamStartId: 77 } });
  }
  expect(decodePacket(hex('14600006 90000007 00000000 0000000000000000 67060000')).kind).toBe('other');
});

const onlyProtocolErrors = (run: () => unknown) => {
  try {
    expect(run()).toBeInstanceOf(Array);
  } catch (error) {
    expect(error).toBeInstanceOf(ProtocolError);
  }
};

test('mangled VRT gives packets or a protocol error, nothing else', () => {
  const edits = fc.array(fc.tuple(fc.nat(700), fc.nat(255)), { minLength: 1, maxLength: 30 });
  fc.assert(
    fc.property(edits, fc.integer({ min: 7, max: 3000 }), (changes, size) => {
      const bytes = Buffer.from(drive);
      for (const [at, value] of changes) bytes[at] = value;
      onlyProtocolErrors(() => frame(inPieces(bytes, size)));
    }),
    { numRuns: 500 },
  );
});

test('SCPI replies, a byte at a time, with blank lines and a binary block', () => {
  const parser = new ScpiReplyParser();
  const replies = inPieces(Buffer.from('\n1,2 \r\n#14a\nb#\n0,"No error"\n'), 1).flatMap((piece) =>
    parser.append(piece),
  );
  expect(replies).toEqual(['1,2', new Uint8Array(Buffer.from('a\nb#')), '0,"No error"']);
  expect(parseErrorReply('-222,"Data out of range"')).toEqual({ code: -222, text: 'Data out of range' });
  expect(parseIdentity('ThinkRF,R5500-408 v1.1,120600-020,v1.0.0')).toMatchObject({
    model: 'R5500-408',
    serial: '120600-020',
  });
});

test('mangled SCPI gives replies or a protocol error, nothing else', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'#0129\n\r ,;:?*"aZ\0ÿ'), maxLength: 60 }), (text) => {
      onlyProtocolErrors(() => new ScpiReplyParser().append(Buffer.from(text, 'latin1')));
      onlyProtocolErrors(() => parseLine(text));
    }),
    { numRuns: 1000 },
  );
});

test("the window's messages keep typed arrays and numbers that JSON lacks", () => {
  const message = { levels: Float32Array.of(1, NaN), rows: [Int16Array.of(-3)], level: -Infinity, text: 'µ' };
  expect(decodeMessage(encodeMessage(message))).toEqual(message);
});
