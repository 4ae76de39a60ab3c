import { encode } from 'fast-png';

/** A data URL of an image whose pixels index a palette of up to 256 RGB colours. */
export function paletteImageUrl(pixels: Uint8Array, width: number, palette: number[][]): string {
  const png = encode({ data: pixels, width, height: pixels.length / width, channels: 1, palette });
  return `data:image/png;base64,${Buffer.from(png).toString('base64')}`;
}
