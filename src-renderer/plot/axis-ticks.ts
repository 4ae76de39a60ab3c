import { DIVISIONS } from '../../src-shared/contract/settings';
import { widthOf } from '../../src-shared/spectrum';
import { roundTicks } from '../../src-shared/ticks';
import type { Scale } from './scale';

export interface Tick {
  value: number;
  label: string;
}

export interface AxisTicks {
  x: Tick[];
  y: Tick[];
}

const LABEL_WIDTH_PX = 95;
/** A lower plot labels every other division. */
const FULLY_LABELLED_PX = 170;

export function axisTicks(scale: Scale, formatX: (value: number, step: number) => string): AxisTicks {
  const { range, top, bottom, widthPx, heightPx } = scale;
  const values = roundTicks(range.lowHz, range.highHz, Math.max(2, Math.floor(widthPx / LABEL_WIDTH_PX)));
  const step = values[1] - values[0] || widthOf(range);
  return {
    x: values.map((value) => ({ value, label: formatX(value, step) })),
    y: Array.from({ length: DIVISIONS + 1 }, (_, division) => {
      const value = bottom + (division * (top - bottom)) / DIVISIONS;
      const labelled = heightPx > FULLY_LABELLED_PX || division % 2 === 0;
      return { value, label: labelled ? String(Number(value.toPrecision(5))) : ' ' };
    }),
  };
}
