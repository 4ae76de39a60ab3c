// Quantities and limits that many fields share: `<Field label="Width" {...ANY_WIDTH} />`.
import { powerUnit } from '../../src-shared/measure/corrections';
import { type FrequencyRange } from '../../src-shared/spectrum';
import { engine } from '../link/engine.svelte';
import { frequency, plain, span, type Quantity } from './quantities';
import { withEnd } from './range-end';

export interface Bounds {
  quantity: Quantity;
  min: number;
  max: number;
}

export const ANY_WIDTH: Bounds = { quantity: span, min: 1, max: 3e10 };

/** A level or a power, in the display unit. */
export const anyLevel = (stepDb = 1): Bounds => ({ quantity: plain(engine.unit, stepDb), min: -250, max: 250 });
export const anyPower = (): Bounds => ({ quantity: plain(powerUnit(engine.unit)), min: -200, max: 200 });

export const tuningRange = (): FrequencyRange => engine.source?.can.range ?? { lowHz: 0, highHz: 27e9 };

/** A frequency that the source covers. */
export function sourceFrequency(stepHz?: number): Bounds {
  const { lowHz, highHz } = tuningRange();
  return { quantity: frequency(stepHz), min: lowHz, max: highHz };
}

/** Binds the two ends of a range that must lie `within` another. */
export const endsOf =
  (range: FrequencyRange, change: (moved: FrequencyRange) => unknown, within: FrequencyRange) =>
  (end: keyof FrequencyRange): Omit<Bounds, 'quantity'> & { value: number; onchange(hz: number): void } => ({
    value: range[end],
    min: within.lowHz + Number(end === 'highHz'),
    max: within.highHz - Number(end === 'lowHz'),
    onchange: (hz) => change(withEnd(range, end, hz, within)),
  });
