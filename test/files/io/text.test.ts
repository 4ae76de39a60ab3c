import { expect, test } from 'vitest';
import { decodeText } from '../../../src-main/files/io/text';

const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', (text: string) => Buffer.from(text)],
  ['UTF-8 with a BOM', (text: string) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16', (text: string) => utf16(`\ufeff${text}`)],
  ['big-endian UTF-16', (text: string) => utf16(`\ufeff${text}`).swap16()],
  ['UTF-16 with no BOM', utf16],
  ['big-endian UTF-16 with no BOM', (text: string) => utf16(text).swap16()],
  ['Windows-1252', (text: string) => Buffer.from(text, 'latin1')],
])('a short text in %s is read as it was written', async (_, encode) => {
  for (const text of [
    'MHz,dBµV\n30,40\n',
    'Fréquence (MHz);Niveau (dBµV/m) à 20 °C\r\n30;40,5\r\n',
    '{"name":"Dach Süd"}',
  ]) {
    expect(await decodeText(encode(text))).toBe(text);
  }
});
