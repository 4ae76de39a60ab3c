// The waterfall's margins. The context's origin is the top left corner of the area between them.
import type { Settings } from '../../src-shared/contract/settings';
import { colourAt, type LevelRange } from '../../src-shared/map-colours';
import { roundTicks } from '../../src-shared/ticks';
import { clamp } from '../../src-shared/units';
import { withStops } from '../plot/shades';
import { token, type Context } from '../theme/colours';
import type { Area } from './area';
import type { TimeTicks } from './time-ticks';
import type { WaterfallImage } from './waterfall-image';

const MARK_PX = 3;

const baselineAt = (y: number, heightPx: number): number => clamp(y + 4, 9, heightPx - 1);

export function paintTimeAxis(context: Context, area: Area, { ticks }: TimeTicks): void {
  context.textAlign = 'right';
  context.fillStyle = token('muted');
  for (const { timeMs, label } of ticks) {
    const y = Math.min(area.heightPx - 1, Math.round(area.y(timeMs)));
    context.fillRect(-5, y, 5, 1);
    context.fillText(label, -7, baselineAt(y, area.heightPx));
  }
}

/** A bar beside each row that lacks data, or whose levels are wrong. */
export function paintMarks(context: Context, area: Area, { rows, about }: WaterfallImage): void {
  if (!about) return;
  const rowPx = (about.stretch.toMs - about.stretch.fromMs) / about.height / area.msPerPx;
  for (const row of rows) {
    if (!row?.afterGap && !row?.spoilt) continue;
    context.fillStyle = token(row.spoilt ? 'bad' : 'warn');
    context.fillRect(-MARK_PX, area.y(row.timeMs) - rowPx, MARK_PX, Math.max(1, rowPx));
  }
}

export function paintLevelScale(
  context: Context,
  { widthPx, heightPx }: Area,
  { low, high }: LevelRange,
  map: Settings['colourMap'],
): void {
  const x = widthPx + 6;
  context.fillStyle = withStops(context.createLinearGradient(0, heightPx, 0, 0), (share) => colourAt(map, share));
  context.fillRect(x, 0, 8, heightPx);
  context.textAlign = 'left';
  context.fillStyle = token('muted');
  for (const level of roundTicks(low, high, clamp(Math.floor(heightPx / 20), 2, 8))) {
    context.fillText(String(level), x + 12, baselineAt((heightPx * (high - level)) / (high - low), heightPx));
  }
}
