import { NO_LEVEL } from '../../src-shared/centi-db';
import type { View } from '../../src-shared/contract/frame';
import type { WaterfallRow, WaterfallRows } from '../../src-shared/contract/waterfall';
import { until, type Window } from './engine';

/** Puts a waterfall's updates together, as the window does. */
class SeenWaterfall {
  about: WaterfallRows | null = null;
  #rows = new Map<number, WaterfallRow & { levels: number[] }>();

  add(update: WaterfallRows) {
    const { width, firstRow } = update;
    if (update.replace) this.#rows.clear();
    this.about = update;
    update.rows.forEach((row, index) => {
      const pixels = [...update.levels.subarray(index * width, (index + 1) * width)];
      this.#rows.set(firstRow + index, {
        ...row,
        levels: pixels.map((pixel) => (pixel === NO_LEVEL ? NaN : pixel / 100)),
      });
    });
  }

  /** Those on screen, oldest first. */
  get rows() {
    const { topRow = 0, height = 0 } = this.about ?? {};
    return Array.from({ length: height }, (_, index) => this.#rows.get(topRow + 1 - height + index)!);
  }

  /** From the start of the first to the end of the last row that reaches a level. */
  stretchOver(level: number) {
    const { stretch, height } = this.about!;
    const rows = this.rows.filter(({ levels }) => levels.some((each) => each >= level));
    return [rows[0]?.timeMs, rows.at(-1)?.timeMs + (stretch.toMs - stretch.fromMs) / height];
  }

  get highest() {
    return Math.max(...this.rows.map(({ levels }) => Math.max(...levels.filter(Number.isFinite))));
  }
}

/** Sets a view, and waits until all of it has been worked out. */
export async function look(window: Window, view: Partial<View> = {}) {
  const { centerHz, spanHz } = window.state.settings;
  const range = { lowHz: centerHz - spanHz / 2, highHz: centerHz + spanHz / 2 };
  const wanted = { range, widthPx: 300, waterfallRows: 200, waterfallTopMs: null, ...view };
  await window.call('view', { ...wanted, waterfallRows: 0 });
  const seen = new SeenWaterfall();
  window.onPicture = ({ waterfall }) => waterfall && (seen.about ?? waterfall.replace) && seen.add(waterfall);
  await window.call('view', wanted);
  await until(() => seen.about?.share === 1 && seen.about.width === wanted.widthPx);
  return seen;
}
