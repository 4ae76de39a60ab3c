// A picture of the map as it stands on screen, with its scale, legend and credit.
import { trackColour } from '../../../src-shared/map-colours';
import type { RouteSwatch } from '../../map/painted-route';
import { withStops } from '../../plot/shades';
import { boxWithin, fill, freshContext, token, write, type Context } from '../../theme/colours';
import type { Legend } from './legend';

const LINE_PX = 16;
const MARGIN_PX = 8;
const COLOUR_BAR_PX = 100;
const SWATCH_PX = 14;
/** A tile server gets this long to send a tile that may be copied. */
const TILE_TIMEOUT_MS = 5000;
const STREETS_LEFT_OUT = 'The street map was left out: its server does not allow copies, or did not answer.';

export interface MapImage {
  canvas: HTMLCanvasElement;
  hasStreets: boolean;
}

type Tile = HTMLImageElement | HTMLCanvasElement;

/** A tile outside the area of a PMTiles file counts as loaded, but is empty. */
const hasPixels = (tile: Tile): boolean => (tile instanceof HTMLImageElement ? tile.naturalWidth : tile.width) > 0;

/** A browser lets a page copy another server's image only if it was fetched with that server's consent (CORS). */
async function copyable(tile: Tile): Promise<Tile | null> {
  if (!(tile instanceof HTMLImageElement) || !/^https?:/.test(tile.src)) return tile;
  const copy = Object.assign(new Image(), { crossOrigin: 'anonymous', src: tile.src });
  return new Promise((done) => {
    copy.onload = () => done(copy);
    copy.onerror = () => done(null);
    setTimeout(() => done(null), TILE_TIMEOUT_MS);
  });
}

function paintRuler(context: Context, middle: number, { widthPx, text }: { widthPx: number; text: string }): void {
  context.fillStyle = context.strokeStyle = token('text');
  context.stroke(new Path2D(`M${MARGIN_PX} ${middle - 3}v6h${widthPx}v-6`));
  context.fillText(text, MARGIN_PX + widthPx + 6, middle);
}

/** The title and the scale of the levels, at the right end of a line. @param rulerPx is left free at the other end */
export function paintLegend(
  context: Context,
  middle: number,
  widthPx: number,
  { title, scale }: Legend,
  rulerPx = 0,
): void {
  context.fillStyle = token('text');
  context.textAlign = 'right';
  const right = widthPx - MARGIN_PX;
  const end = scale ? `${scale.high} ${scale.unit}` : title;
  context.fillText(end, right, middle);
  if (scale) {
    const left = right - context.measureText(end).width - 4 - COLOUR_BAR_PX;
    const roomPx = Math.max(1, left - rulerPx - 60);
    context.fillText(`${title}:  ${scale.low}`, left - 4, middle, roomPx);
    context.fillStyle = withStops(context.createLinearGradient(left, 0, left + COLOUR_BAR_PX, 0), trackColour);
    context.fillRect(left, middle - 4, COLOUR_BAR_PX, 8);
  }
  context.textAlign = 'left';
}

/** Each class's place in lines of a given width. */
function placedClasses({ classes = [] }: Legend, widthPx: number): (RouteSwatch & { x: number; line: number })[] {
  const context = freshContext(document.createElement('canvas'), 1, 1);
  let [x, line] = [MARGIN_PX, 0];
  return classes.map((swatch) => {
    const ownPx = SWATCH_PX + context.measureText(swatch.name).width + 2 * MARGIN_PX;
    if (x > MARGIN_PX && x + ownPx > widthPx) [x, line] = [MARGIN_PX, line + 1];
    x += ownPx;
    return { ...swatch, x: x - ownPx, line };
  });
}

/** Null while the map has no room on screen. */
export async function drawMapImage(container: HTMLElement, legend: Legend, credit: string): Promise<MapImage | null> {
  const view = container.getBoundingClientRect();
  if (view.width < 1 || view.height < 1) return null;
  const layerOf = (selector: string): HTMLCanvasElement => {
    const layer = document.createElement('canvas');
    const context = freshContext(layer, view.width, view.height);
    for (const source of container.querySelectorAll<HTMLCanvasElement>(selector)) {
      if (source.width > 0 && source.height > 0) context.drawImage(source, ...boxWithin(view, source));
    }
    return layer;
  };
  // All is taken at once, since the map may move while the tiles are fetched.
  const [world, overlay] = ['.leaflet-world-pane canvas', '.leaflet-overlay-pane canvas'].map(layerOf);
  const ruler = container.querySelector<HTMLElement>('.leaflet-control-scale-line');
  const distance = { widthPx: ruler?.offsetWidth ?? 0, text: ruler?.textContent ?? '' };
  const tiles = await Promise.all(
    [...container.querySelectorAll<Tile>('.leaflet-tile-loaded')].filter(hasPixels).map(async (tile) => ({
      box: boxWithin(view, tile),
      image: await copyable(tile),
    })),
  );
  const hasStreets = tiles.length > 0 && tiles.every(({ image }) => image);
  const whyNoStreets = tiles.length > 0 ? STREETS_LEFT_OUT : '';
  const footnote = hasStreets ? credit : whyNoStreets;

  const canvas = document.createElement('canvas');
  const classes = placedClasses(legend, view.width);
  const lines = 1 + new Set(classes.map(({ line }) => line)).size;
  const footerPx = (lines + Number(Boolean(footnote))) * LINE_PX + MARGIN_PX;
  const context = freshContext(canvas, view.width, view.height + footerPx);
  fill(context, 'ground', 1, 0, 0, view.width, view.height);
  context.drawImage(world, 0, 0, view.width, view.height);
  for (const { image, box } of hasStreets ? tiles : []) if (image) context.drawImage(image, ...box);
  context.drawImage(overlay, 0, 0, view.width, view.height);
  fill(context, 'panel', 1, 0, view.height, view.width, footerPx);
  context.textBaseline = 'middle';
  const firstLineY = view.height + (MARGIN_PX + LINE_PX) / 2;
  paintRuler(context, firstLineY, distance);
  paintLegend(context, firstLineY, view.width, legend, distance.widthPx);
  for (const { name, colour, x, line } of classes) {
    const y = firstLineY + (line + 1) * LINE_PX;
    context.fillStyle = colour;
    context.fillRect(x, y - 3, SWATCH_PX - 4, 6);
    write(context, 'text', name, x + SWATCH_PX, y);
  }
  write(context, 'muted', footnote, MARGIN_PX, firstLineY + lines * LINE_PX, view.width - 2 * MARGIN_PX);
  return { canvas, hasStreets };
}
