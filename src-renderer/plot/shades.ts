// Paints pictures of shades: the waterfall, persistence and a sensor's history. Shade 0 is a gap, and stays clear.
import type { Settings } from '../../src-shared/contract/settings';
import { shadeColours } from '../../src-shared/map-colours';
import type { Context, PixelBox } from '../theme/colours';

const palettes = new Map<string, Uint32Array>();
const buffer = new OffscreenCanvas(1, 1);

/** The pixel of each shade, as `ImageData` holds it. */
export function paletteOf(map: Settings['colourMap']): Uint32Array {
  const palette =
    palettes.get(map) ??
    new Uint32Array(
      Uint8Array.from(shadeColours(map, [0, 0, 0]).flatMap((rgb, shade) => [...rgb, shade && 255])).buffer,
    );
  palettes.set(map, palette);
  return palette;
}

/** Enough colours of a scale, at even steps, for a gradient that looks like it. */
export const stopsOf = (colourAt: (share: number) => string): string[] =>
  Array.from({ length: 17 }, (_, stop) => colourAt(stop / 16));

export function withStops(gradient: CanvasGradient, colourAt: (share: number) => string): CanvasGradient {
  stopsOf(colourAt).forEach((colour, stop, { length }) => gradient.addColorStop(stop / (length - 1), colour));
  return gradient;
}

/** @param shades row after row from the top */
export function imageOf(shades: Uint8Array, width: number, palette: Uint32Array): ImageData {
  const image = new ImageData(width, shades.length / width);
  const pixels = new Uint32Array(image.data.buffer);
  for (let at = 0; at < shades.length; at++) pixels[at] = palette[shades[at]];
  return image;
}

export function stretchImage(context: Context, image: ImageData, box: PixelBox): void {
  Object.assign(buffer, { width: image.width, height: image.height }).getContext('2d')?.putImageData(image, 0, 0);
  context.drawImage(buffer, ...box);
}

/**
 * Shades that share a pixel merge by maximum. Left to the canvas, some would be dropped, with any narrow or brief signal.
 * @param shades column after column from the left, each from the top down unless `isUpwards`
 */
export function paintShades(
  context: Context,
  { shades, columns, isUpwards }: { shades: Uint8Array; columns: number; isUpwards?: boolean },
  palette: Uint32Array,
  box: PixelBox,
): void {
  const rows = shades.length / columns;
  const fitted = (count: number, sizePx: number): number =>
    Math.max(1, Math.min(count, Math.floor(sizePx * devicePixelRatio)));
  const [width, height] = [fitted(columns, box[2]), fitted(rows, box[3])];
  const rowStarts = Int32Array.from(
    { length: rows },
    (_, row) => width * Math.floor(((isUpwards ? rows - row - 0.5 : row + 0.5) * height) / rows),
  );
  const merged = new Uint8Array(width * height);
  for (let column = 0, from = 0; column < columns; column++) {
    const x = Math.floor(((column + 0.5) * width) / columns);
    for (let row = 0; row < rows; row++, from++) {
      if (shades[from] > merged[rowStarts[row] + x]) merged[rowStarts[row] + x] = shades[from];
    }
  }
  context.imageSmoothingEnabled = false;
  stretchImage(context, imageOf(merged, width, palette), box);
}
