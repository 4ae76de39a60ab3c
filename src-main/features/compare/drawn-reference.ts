// A reference on the plot: at the RBW and in the unit of the trace, read by its markers, and subtracted from it.
import type { Curve, MarkerReading, ReferenceCurve, View } from '../../../src-shared/contract/frame';
import type { Settings } from '../../../src-shared/contract/settings';
import { atRbw, isOtherRbw, onGrid } from '../../../src-shared/features/compare/at-rbw';
import type { KeptReference } from '../../../src-shared/features/compare/contract';
import { FLAGS, type Flag } from '../../../src-shared/flags';
import { unitOffsetDb, type Corrector } from '../../../src-shared/measure/corrections';
import { overlapOf, rangeOf, widthOf, type FrequencyRange, type Spectrum } from '../../../src-shared/spectrum';
import { formatBandwidth, formatDuration, toDb } from '../../../src-shared/units';
import { formatRange } from '../../../src-shared/wording';
import { reduceBins, reductionOf } from '../../dsp/reduce';
import type { Display } from '../../engine/display/display';
import { readMarker } from '../../engine/display/marker-readings';
import { isSimulated } from '../../recording/recording';
import { correctedFor, curveOf, type Reference } from './reference';

const NAMED_FLAGS: Flag[] = ['overload', 'invalid-data', 'max-hold', 'gated', 'assumed-rbw', 'outside-correction'];

/** Both at the coarser RBW, on the trace's grid. Each pixel is the ratio of their mean powers, which noise does not bias. */
function differenceOf(trace: Spectrum, reference: Spectrum, offsetDb: number, { range, widthPx }: View): Curve {
  const power = onGrid(reference, trace, trace.power.length);
  const [own, other] = [trace, { ...trace, power }].map((each) => reduceBins(each, widthPx, 'rms', range));
  const levels = own.power.map((level, column) => toDb(level / other.power[column]) + offsetDb);
  return { lowHz: own.lowHz, stepHz: own.stepHz, levels };
}

export class DrawnReference {
  #cached: { key: unknown[]; own: Spectrum | null; fitted: Spectrum | null } | null = null;

  constructor(
    readonly kept: KeptReference,
    readonly reference: Reference,
  ) {}

  get name(): string {
    const { slot, title, shows, momentS } = this.kept;
    const isOneTrace = this.reference.info.sweeps === 1;
    return `R${slot + 1} ${title}${isOneTrace ? '' : `, ${shows === 'moment' ? `at ${formatDuration(momentS)}` : shows}`}`;
  }

  picture(
    display: Display,
    settings: Settings,
    view: View,
    markers: MarkerReading[],
    subtracts: boolean,
  ): ReferenceCurve {
    const { traces, corrector } = display;
    const trace = traces.get(traces.main) ?? display.latest?.spectrum;
    const { slot, shows } = this.kept;
    const empty = { slot, name: this.name, remarks: [], curve: null, difference: null, markers: [] };
    if (!trace) return empty;
    const curve = curveOf(this.reference, shows, rangeOf(trace));
    const key = [curve.spectrum, corrector, trace.rbwHz];
    if (!this.#cached?.key.every((part, at) => part === key[at])) {
      const own = correctedFor(curve, corrector);
      this.#cached = { key, own, fitted: own && atRbw(own, trace.rbwHz) };
    }
    const { own, fitted } = this.#cached;
    if (!own || !fitted) return { ...empty, remarks: [`in ${curve.spectrum.unit}, and not shown`] };
    if (!overlapOf(rangeOf(own), rangeOf(trace))) return { ...empty, remarks: [`is of ${formatRange(rangeOf(own))}`] };

    const { unit } = corrector;
    const { detector } = settings;
    const { lowHz, stepHz, power } = reduceBins(fitted, view.widthPx, reductionOf(detector), view.range);
    const offsetDb = unitOffsetDb(unit, fitted);
    const isCoarser = fitted !== own && own.rbwHz > trace.rbwHz;
    const [minuend, subtrahend] = subtracts && isCoarser ? [atRbw(trace, own.rbwHz), own] : [trace, fitted];
    const unitsDb = unitOffsetDb(unit, minuend) - unitOffsetDb(unit, subtrahend);
    return {
      ...empty,
      remarks: [
        isSimulated(this.reference.info) && 'simulated',
        isOtherRbw(own.rbwHz, fitted.rbwHz) && `from RBW ${formatBandwidth(own.rbwHz)}`,
        ...own.flags.map((flag) => NAMED_FLAGS.includes(flag) && FLAGS[flag].label),
      ].filter((remark) => remark !== false),
      curve: { lowHz, stepHz, levels: power.map((value) => toDb(value) + offsetDb) },
      difference: subtracts ? differenceOf(minuend, subtrahend, unitsDb, view) : null,
      markers: markers.flatMap((reading) => {
        const marker = settings.markers[reading.index];
        if (!marker || settings.traces[marker.trace].mode === 'difference') return [];
        const isSum = marker.kind === 'noise' || marker.kind === 'band';
        const at = isSum ? marker : { ...marker, kind: 'normal' as const, frequencyHz: reading.frequencyHz };
        // A sum needs no allowance for the RBW.
        const { value, unit: valueUnit } = readMarker(at, reading.index, isSum ? own : fitted, unit);
        const now = isSum ? reading.value : reading.level;
        if (value === null) return [];
        return { index: reading.index, value, unit: valueUnit, deltaDb: now === null ? null : now - value };
      }),
    };
  }

  /** The highest level in each pixel, as the waterfall has it. NaN where there is none. */
  levelsAcross(range: FrequencyRange, width: number, rbwHz: number, corrector: Corrector): Float32Array {
    const own = correctedFor(curveOf(this.reference, this.kept.shows, range), corrector);
    const levels = new Float32Array(width).fill(NaN);
    if (!own) return levels;
    const fitted = atRbw(own, rbwHz);
    const { power, startHz, binHz } = fitted;
    const [first, perPixel] = [(range.lowHz - startHz) / binHz + 0.5, widthOf(range) / width / binHz];
    return levels.map((_, x) => {
      const from = perPixel > 1 ? Math.round(first + x * perPixel) : Math.floor(first + (x + 0.5) * perPixel);
      const end = perPixel > 1 ? Math.round(first + (x + 1) * perPixel) : from + 1;
      const bins = power.subarray(Math.max(0, from), Math.max(0, end));
      return toDb(bins.reduce((most, level) => Math.max(most, level), 0) || NaN) + unitOffsetDb(corrector.unit, fitted);
    });
  }
}
