import type { FrequencyRange } from '../../src-shared/spectrum';

/** The axes have fixed margins, so that canvases line up with Plotly's without asking it. */
export const MARGIN = { left: 62, right: 52, top: 6, bottom: 24 };

/** Maps frequency (or time) and level to CSS pixels in the plot's area, and back. */
export class Scale {
  constructor(
    readonly range: FrequencyRange,
    readonly top: number,
    readonly bottom: number,
    readonly widthPx: number,
    readonly heightPx: number,
  ) {}

  get hzPerPx(): number {
    return (this.range.highHz - this.range.lowHz) / this.widthPx;
  }

  x(frequencyHz: number): number {
    return (frequencyHz - this.range.lowHz) / this.hzPerPx;
  }

  /** Far-off levels are held just outside, where drawing them is still cheap. */
  y(level: number): number {
    return Math.max(-4, Math.min(this.heightPx + 4, (this.heightPx * (this.top - level)) / (this.top - this.bottom)));
  }

  frequencyAt(x: number): number {
    return this.range.lowHz + x * this.hzPerPx;
  }

  levelAt(y: number): number {
    return this.top - (y / this.heightPx) * (this.top - this.bottom);
  }
}
