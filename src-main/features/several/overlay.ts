// Another receiver's main trace on the plot of the one in focus: at its RBW, in its unit, and through its detector.
// No marker reads it: the two traces are of different instants, so two figures side by side would mislead.
import type { Overlaid, View } from '../../../src-shared/contract/frame';
import { atRbw, isOtherRbw } from '../../../src-shared/features/compare/at-rbw';
import { FLAGS } from '../../../src-shared/flags';
import { describeCorrections, powerUnit, unitFamily, unitOffsetDb } from '../../../src-shared/measure/corrections';
import { overlapOf, rangeOf, type Spectrum } from '../../../src-shared/spectrum';
import { formatBandwidth, toDb } from '../../../src-shared/units';
import { formatRange } from '../../../src-shared/wording';
import { reduceBins, reductionOf } from '../../dsp/reduce';
import type { Session } from '../../engine/session';
import { momentOf } from './moments';

const TRACE_WORDS: Record<string, string> = { max: 'max hold', min: 'min hold', average: 'average', frozen: 'frozen' };

/** A trace is drawn several times before the next comes. */
const converted = new WeakMap<Spectrum, { rbwHz: number; fitted: Spectrum }>();

function fittedTo(trace: Spectrum, rbwHz: number): Spectrum {
  const known = converted.get(trace);
  const fitted = known?.rbwHz === rbwHz ? known.fitted : atRbw(trace, rbwHz);
  converted.set(trace, { rbwHz, fitted });
  return fitted;
}

/** Why no level of the other can be set against one of the focus, or else what must be said if it is. */
export function comparability(focus: Session, other: Session): ReturnType<typeof momentOf> {
  const inZeroSpan = [other, focus].find(({ settings }) => settings.mode === 'zerospan');
  if (inZeroSpan) return { withheld: `${inZeroSpan.letter} is in zero span` };
  const moment = momentOf(focus, other);
  const [own, theirs] = [focus, other].map(({ display }) => display.latest?.spectrum);
  if ('withheld' in moment || !own || !theirs) return moment;
  const [unit, otherUnit] = [focus, other].map(({ display }) => powerUnit(display.corrector.unit));
  const isOneScale =
    unitFamily(unit) === 'uncalibrated' ? unit === otherUnit : unitFamily(unit) === unitFamily(otherUnit);
  if (!isOneScale) return { withheld: `${other.letter} is in ${otherUnit}, and ${focus.letter} in ${unit}` };
  if (!overlapOf(rangeOf(own), rangeOf(theirs))) {
    return { withheld: `${other.letter} is at ${formatRange(rangeOf(theirs))}` };
  }
  return { remarks: [...(other.open.describe().simulated ? ['simulated'] : []), ...moment.remarks] };
}

/** Such as "offset 3 dB + Cable". Empty if there are none. */
export function correctionsOf({ display }: Session): string {
  const { offsetDb, tables } = describeCorrections(display.corrector);
  return [...(offsetDb === 0 ? [] : [`offset ${offsetDb} dB`]), ...tables].join(' + ');
}

export function overlayOf(focus: Session, other: Session, view: View): Overlaid {
  const { letter, display } = other;
  const empty = { letter, name: letter, curve: null };
  const basis = comparability(focus, other);
  if ('withheld' in basis) return { ...empty, remarks: [`not shown: ${basis.withheld}`] };
  const trace = display.traces.get(display.traces.main);
  const { latest, corrector } = focus.display;
  if (!trace || !latest) return { ...empty, remarks: ['not shown: its traces are off'] };

  const { settings } = focus;
  const { unit } = corrector;
  const fitted = fittedTo(trace, latest.spectrum.rbwHz);
  const { lowHz, stepHz, power } = reduceBins(fitted, view.widthPx, reductionOf(settings.detector), view.range);
  const offsetDb = unitOffsetDb(unit, fitted);
  const corrections = correctionsOf(other);
  const remarks = [
    TRACE_WORDS[other.settings.traces[display.traces.main].mode],
    ...basis.remarks,
    unitFamily(unit) === 'uncalibrated' && 'on its own scale',
    isOtherRbw(trace.rbwHz, latest.spectrum.rbwHz) && `from RBW ${formatBandwidth(trace.rbwHz)}`,
    corrections !== correctionsOf(focus) && (corrections || 'no corrections'),
    ...trace.flags.map((flag) => FLAGS[flag].label),
  ];
  return {
    ...empty,
    remarks: remarks.filter((remark) => typeof remark === 'string'),
    curve: { lowHz, stepHz, levels: power.map((value) => toDb(value) + offsetDb) },
  };
}
