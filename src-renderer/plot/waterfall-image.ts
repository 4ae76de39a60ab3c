import { NO_LEVEL } from '../../src-shared/centi-db';
import type { WaterfallRows } from '../../src-shared/contract/frame';
import type { Settings } from '../../src-shared/contract/settings';
import { colourAt, type LevelRange } from '../../src-shared/map-colours';
import { roundTicks } from '../../src-shared/ticks';
import { formatClock } from '../../src-shared/timeline';
import { stepSequence } from '../../src-shared/units';
import { token } from '../theme/colours';
import { paletteOf } from './palette';
import { MARGIN } from './scale';

const LABEL_EVERY_PX = 48;
/** The automatic range follows the floor and the peaks only when they move this far. */
const DRIFT_DB = 6;

type Row = WaterfallRows['rows'][number] & { levels: Int16Array };

/** As many digits as labels `stepMs` apart need, with the hours or minutes left off to make room. */
function clockLabel(timeMs: number, stepMs: number): string {
  if (stepMs >= 1000) return formatClock(timeMs);
  return stepMs >= 1 ? formatClock(timeMs, 3).slice(3) : formatClock(timeMs, 5).slice(6);
}

/** The waterfall's pixels, one image row for each row of data, newest on top. */
export class WaterfallImage {
  rows: Row[] = [];
  oldestMs = 0;
  levels: LevelRange = { low: -110, high: -60 };

  constructor(readonly canvas: HTMLCanvasElement) {}

  add({ replace, width, rows, levels, oldestMs }: WaterfallRows, height: number, settings: Settings): void {
    const fresh = rows
      .map((row, index) => ({
        ...row,
        levels: levels.subarray(index * width, (index + 1) * width),
      }))
      .reverse();
    this.rows = [...fresh, ...(replace ? [] : this.rows)].slice(0, height);
    this.oldestMs = oldestMs;
    const before = this.levels;
    if (settings.waterfallRange) this.levels = settings.waterfallRange;
    else if (fresh.length > 0) this.#follow(fresh.slice(0, replace ? 30 : 1), replace);

    const { canvas } = this;
    const whole = replace || this.levels !== before || canvas.width !== width || canvas.height !== height;
    if (whole) Object.assign(canvas, { width, height });
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    context.globalCompositeOperation = 'copy';
    if (!whole) context.drawImage(canvas, 0, fresh.length);
    const painted = whole ? this.rows : fresh;
    if (painted.length > 0) context.putImageData(this.#colour(painted, width, settings.colourMap), 0, 0);
  }

  /** Clock times and gaps on the left, and the dB scale on the right. */
  paintScales(
    context: CanvasRenderingContext2D,
    widthPx: number,
    heightPx: number,
    rowPx: number,
    map: Settings['colourMap'],
  ): void {
    const { rows, levels } = this;
    const spanMs = (rows.at(0)?.timeMs ?? 0) - (rows.at(-1)?.timeMs ?? 0);
    // The rows at which the clock passes a round time get a label.
    const labelMs = stepSequence((LABEL_EVERY_PX * spanMs) / (rows.length * rowPx) || 1000, 1, [1, 2, 5]);
    let labelled = -Infinity;
    context.textAlign = 'right';
    rows.forEach(({ timeMs, afterGap }, index) => {
      context.fillStyle = token(afterGap ? 'warn' : 'muted');
      if (afterGap) context.fillRect(MARGIN.left - 6, (index + 1) * rowPx, widthPx + 6, 1);
      const passes = Math.floor(timeMs / labelMs) > Math.floor(rows[index + 1]?.timeMs / labelMs);
      if (!passes || index * rowPx < 4 || (index - labelled) * rowPx < LABEL_EVERY_PX / 3) return;
      labelled = index;
      context.fillRect(MARGIN.left - 3, index * rowPx, 3, 1);
      context.fillText(clockLabel(timeMs, labelMs), MARGIN.left - 5, index * rowPx + 4);
    });
    const x = MARGIN.left + widthPx + 6;
    const gradient = context.createLinearGradient(0, heightPx, 0, 0);
    for (let stop = 0; stop <= 16; stop++) gradient.addColorStop(stop / 16, colourAt(map, stop / 16));
    context.fillStyle = gradient;
    context.textAlign = 'left';
    context.fillRect(x, 0, 8, heightPx);
    context.fillStyle = token('muted');
    for (const level of roundTicks(levels.low, levels.high, 6)) {
      context.fillText(
        String(level),
        x + 12,
        Math.max(9, Math.min(heightPx - 1, 4 + (heightPx * (levels.high - level)) / (levels.high - levels.low))),
      );
    }
  }

  #follow(rows: Row[], anew: boolean): void {
    const sorted = Int16Array.from(
      rows.flatMap(({ levels }) => [...levels.filter((level) => level !== NO_LEVEL)]),
    ).sort();
    if (sorted.length === 0) return;
    const low = Math.round(sorted[sorted.length >> 3] / 100) - 3;
    const high = Math.max(low + 30, Math.ceil(sorted[sorted.length - 1] / 100));
    const moved = anew || Math.abs(low - this.levels.low) > DRIFT_DB;
    if (moved || high > this.levels.high + DRIFT_DB) this.levels = { low: moved ? low : this.levels.low, high };
  }

  #colour(rows: Row[], width: number, map: Settings['colourMap']): ImageData {
    const image = new ImageData(width, rows.length);
    const pixels = new Uint32Array(image.data.buffer);
    const palette = paletteOf(map);
    const low = 100 * this.levels.low;
    const perLevel = 2.55 / (this.levels.high - this.levels.low);
    rows.forEach(({ levels }, row) => {
      for (let x = 0; x < width; x++) {
        if (levels[x] !== NO_LEVEL) {
          pixels[row * width + x] = palette[Math.max(0, Math.min(255, (levels[x] - low) * perLevel)) | 0];
        }
      }
    });
    return image;
  }
}
