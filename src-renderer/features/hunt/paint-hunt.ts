// Paints the bearings and the locator's results.
import type { Place } from '../../../src-shared/local-plane';
import type { Bearing, Location } from '../../../src-shared/features/hunt/locate';
import type { Pin } from '../../layout/feature';
import { shortened } from '../../plot/paint-labels';
import { stretchImage } from '../../plot/shades';
import { token, write, type Context } from '../../theme/colours';
import type { Point } from '../../plot/pointer-gestures';

export interface MapView {
  context: Context;
  size: Point;
  metresPerPx: number;
  pixelOf(place: Place): Point;
}

/** A wedge runs to the edge of the view, but no further than this. */
const MAX_WEDGE_M = 100_000;
const PIN_NAME_CHARS = 20;
const PIN_NAME_PX = { width: 160, height: 18 };
const RADIANS_PER_DEGREE = Math.PI / 180;

/** Strokes over a rim in the colour of the ground, so that it shows on any street map. */
function outline(context: Context, shape: Path2D, colour: string, widthPx: number): void {
  context.lineJoin = 'round';
  Object.assign(context, { strokeStyle: token('ground'), lineWidth: widthPx + 2 }).stroke(shape);
  Object.assign(context, { strokeStyle: token(colour), lineWidth: widthPx }).stroke(shape);
}

function label(context: Context, text: string, x: number, y: number): void {
  context.font = `600 12px ${token('font')}`;
  Object.assign(context, { strokeStyle: token('ground'), lineWidth: 3 }).strokeText(text, x, y);
  write(context, 'text', text, x, y);
}

export function paintLikelihood({ context, metresPerPx, pixelOf }: MapView, { likelihood }: Location): void {
  if (!likelihood) return;
  const side = Math.sqrt(likelihood.tiles.length);
  const image = new ImageData(
    Uint8ClampedArray.from(likelihood.tiles.flatMap((share) => [236, 72, 153, 170 * (Math.sqrt(share) - 0.1)])),
    side,
  );
  const { x, y } = pixelOf(likelihood.center);
  const sidePx = likelihood.sideM / metresPerPx;
  stretchImage(context, image, [x - sidePx / 2, y - sidePx / 2, sidePx, sidePx]);
}

/** Pins whose names would cover each other share one, such as "Mast +2", until a closer zoom. Names lie over all pins. */
export function paintPins({ context, pixelOf }: MapView, pins: readonly Pin[]): void {
  const groups: (Point & { name: string; others: number; rightX: number })[] = [];
  context.save();
  for (const pin of pins) {
    const { x, y } = pixelOf(pin);
    const shape = new Path2D(`M${x} ${y}l-5 -9a6 6 0 1 1 10 0z`);
    outline(context, shape, 'accent', 1);
    Object.assign(context, { fillStyle: token('accent') }).fill(shape);
    const near = groups.find(
      (other) => Math.abs(other.x - x) < PIN_NAME_PX.width && Math.abs(other.y - y) < PIN_NAME_PX.height,
    );
    if (near) Object.assign(near, { others: near.others + 1, rightX: Math.max(near.rightX, x) });
    else groups.push({ x, y, name: pin.name, others: 0, rightX: x });
  }
  for (const { rightX, y, name, others } of groups) {
    const short = shortened(name, PIN_NAME_CHARS);
    label(context, others > 0 ? `${short} +${others}` : short, rightX + 10, y - 8);
  }
  context.restore();
}

/** Each bearing is a wedge of one standard deviation to either side, numbered as in the list. */
export function paintBearings({ context, size, metresPerPx, pixelOf }: MapView, bearings: readonly Bearing[]): void {
  context.save();
  bearings.forEach((bearing, index) => {
    const { x, y } = pixelOf(bearing);
    const reachPx = Math.min(Math.hypot(x, y) + Math.hypot(size.x, size.y), MAX_WEDGE_M / metresPerPx);
    // The canvas counts angles from the east.
    const angle = (bearing.trueDeg - 90) * RADIANS_PER_DEGREE;
    const spread = bearing.uncertaintyDeg * RADIANS_PER_DEGREE;
    const wedge = new Path2D(`M${x} ${y}`);
    wedge.arc(x, y, reachPx, angle - spread, angle + spread);
    Object.assign(context, { fillStyle: token('accent'), globalAlpha: 0.13 }).fill(wedge);
    context.globalAlpha = 1;
    const line = new Path2D(`M${x} ${y}l${reachPx * Math.cos(angle)} ${reachPx * Math.sin(angle)}M${x + 4} ${y}`);
    line.arc(x, y, 4, 0, 2 * Math.PI);
    outline(context, line, 'accent', 1.25);
    Object.assign(context, { textAlign: 'center', textBaseline: 'middle' });
    label(context, String(index + 1), x - 16 * Math.cos(angle), y - 16 * Math.sin(angle));
  });
  context.restore();
}

/** The region's true shape, the estimate with its circle, and the place to go next. Each may be missing. */
export function paintLocation({ context, metresPerPx, pixelOf }: MapView, { region, estimate, next }: Location): void {
  context.save();
  const rings = region.flat().map((ring) => ring.map(pixelOf).map(({ x, y }) => `${x} ${y}`));
  outline(context, new Path2D(rings.map((ring) => `M${ring.join('L')}Z`).join('')), 'trace-1', 2);
  if (estimate) {
    const { x, y } = pixelOf(estimate);
    const circle = new Path2D();
    circle.arc(x, y, estimate.radiusM / metresPerPx, 0, 2 * Math.PI);
    Object.assign(context, { strokeStyle: token('muted'), lineWidth: 1 }).stroke(circle);
    outline(context, new Path2D(`M${x - 8} ${y}h16M${x} ${y - 8}v16`), 'text', 2);
  }
  if (next) {
    const { x, y } = pixelOf(next);
    outline(context, new Path2D(`M${x} ${y - 7}l7 7l-7 7l-7 -7Z`), 'good', 2.5);
    label(context, 'Next', x + 12, y + 4);
  }
  context.restore();
}
