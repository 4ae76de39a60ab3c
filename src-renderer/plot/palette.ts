import type { Settings } from '../../src-shared/contract/settings';
import { rgbAt } from '../../src-shared/map-colours';

const palettes = new Map<string, Uint32Array>();

/** 256 opaque pixels, as `ImageData` holds them, from weak to strong. */
export function paletteOf(map: Settings['colourMap']): Uint32Array {
  const palette =
    palettes.get(map) ??
    new Uint32Array(Uint8Array.from({ length: 1024 }, (_, at) => rgbAt(map, (at >> 2) / 255)[at % 4] ?? 255).buffer);
  palettes.set(map, palette);
  return palette;
}
