// The part of the frequency axis that the plots show.
import { spanOf } from '../../src-shared/contract/settings';
import { widthOf, type FrequencyRange } from '../../src-shared/spectrum';
import { clamp } from '../../src-shared/units';
import { engine } from '../link/engine.svelte';
import { ui } from '../ui.svelte';
import { pastRange } from './past-range';
import type { Scale } from './scale';

const MAX_ZOOM = 1e7;
let traceRange = $state.raw<FrequencyRange>();

/** Call for each picture. */
export function followTrace(range: FrequencyRange | undefined): void {
  if (range?.lowHz !== traceRange?.lowHz || range?.highHz !== traceRange?.highHz) traceRange = range;
}

/** Set while the plot shows an earlier tuning of a live run, in place of the span. */
export const earlierRange = (): FrequencyRange | null =>
  engine.source?.can.live && engine.timeline ? pastRange(spanOf(engine.settings), traceRange, engine.timeline) : null;

/** Shows part of the span. Zooming never retunes. */
export function zoomTo(lowHz: number, widthHz: number): void {
  const span = earlierRange() ?? spanOf(engine.settings);
  const fittedHz = clamp(widthHz, Math.max(1, widthOf(span) / MAX_ZOOM), widthOf(span));
  const fromHz = clamp(lowHz, span.lowHz, span.highHz - fittedHz);
  ui.zoom = fittedHz < widthOf(span) ? { lowHz: fromHz, highHz: fromHz + fittedHz } : null;
}

export function zoomAbout(scale: Scale, x: number, factor: number): void {
  zoomTo(scale.frequencyAt(x) - x * scale.hzPerPx * factor, widthOf(scale.range) * factor);
}

export const zoomAround = (centerHz: number, widthHz: number): void => zoomTo(centerHz - widthHz / 2, widthHz);
