// The receiver in focus less another. It is withheld wherever the receivers, and not the air, could make it.
import type { Curve, Overlaid } from '../../../src-shared/contract/frame';
import { BandDifference, LEAST_PAIRS, RBWS_PER_COLUMN } from '../../../src-shared/features/several/band-difference';
import { FLAGS, type Flag } from '../../../src-shared/flags';
import { correctedRangeOf, powerUnit, unitFamily, unitOffsetDb } from '../../../src-shared/measure/corrections';
import { gateKey } from '../../../src-shared/measure/time/gate';
import { clippedTo, rangeOf, widthOf, type Spectrum } from '../../../src-shared/spectrum';
import { formatBandwidth } from '../../../src-shared/units';
import type { Frame } from '../../engine/analysis/spectrum-stage';
import { readMarkers } from '../../engine/display/marker-readings';
import type { Session } from '../../engine/session';
import { comparability, correctionsOf } from './overlay';

/** Gaps and the ends of tables only narrow it. An unverified level cancels between two analyzers of one model. */
const HARMLESS: Flag[] = [
  'missing-bins',
  'outside-correction',
  'lost-samples',
  'looked-aside',
  'unchecked',
  'gated',
  'averaged',
  'unverified-level',
];
const COLUMNS_PER_BAND = 3;

interface Side {
  session: Session;
  frame: Frame;
}

function whyWithheld(sides: Side[]): string | null {
  for (const { session, frame } of sides) {
    const { letter, display } = session;
    const { flags, detection, binHz, rbwHz } = frame.spectrum;
    if (unitFamily(display.corrector.unit) === 'uncalibrated') return `${letter} is not calibrated`;
    const flag = flags.find((each) => !HARMLESS.includes(each));
    if (flag) return `${letter} has the warning “${FLAGS[flag].label}”`;
    if (detection || binHz > 1.01 * rbwHz) return `${letter}'s trace does not hold mean powers`;
  }
  const unverified = sides.filter(({ frame }) => frame.spectrum.flags.includes('unverified-level'));
  const models = new Set(sides.map(({ session }) => session.open.history.info.instrument?.model));
  if (unverified.length === 1 || (unverified.length > 0 && models.size > 1)) {
    return `${unverified[0].session.letter}'s level may be 6 dB low. Calibrate it`;
  }
  // Each gate is timed on its own receiver's clock.
  return sides.some(({ frame }) => gateKey(frame.gate) !== gateKey(undefined)) ? 'a gate is on' : null;
}

/** All that the pairs so far rest on. */
function basisOf({ session: { display, settings, open }, frame: { spectrum } }: Side): unknown[] {
  const { startHz, binHz, rbwHz, power } = spectrum;
  const frontEnd = [open.status().applied.attenuationDb, settings.gainDb, settings.ppm, open.describe().calibrationDb];
  return [display, display.corrector, startHz, binHz, rbwHz, power.length, ...frontEnd];
}

export class Difference {
  #gathered: { basis: unknown[]; bands: BandDifference; frames: Frame[]; curve: Curve | null } | null = null;

  /** Takes a pair of traces if both are new, and gives the difference as it stands. @param leaps of the timeline */
  update(focus: Session, other: Session, leaps: number): Overlaid {
    const empty = { letter: other.letter, name: `${focus.letter} − ${other.letter}`, curve: null };
    const withhold = (reason: string): Overlaid => {
      this.clear();
      return { ...empty, remarks: [`withheld: ${reason}`] };
    };
    const comparable = comparability(focus, other);
    if ('withheld' in comparable) return withhold(comparable.withheld);
    const sides = [focus, other].flatMap((session) =>
      session.display.latest ? { session, frame: session.display.latest } : [],
    );
    const reason = whyWithheld(sides) ?? this.#gather(sides, leaps);
    if (reason || !this.#gathered) return withhold(reason ?? 'there is no trace');

    const { bands, curve } = this.#gathered;
    if (!curve) return { ...empty, remarks: [`waits for traces: ${bands.pairs} of ${LEAST_PAIRS}`] };
    const areAlike = correctionsOf(focus) === correctionsOf(other);
    return {
      ...empty,
      remarks: [
        `steady signals, in ${formatBandwidth(Number((COLUMNS_PER_BAND * bands.stepHz).toPrecision(2)))}`,
        ...comparable.remarks,
        ...(areAlike
          ? []
          : [focus, other].map((each) => `${each.letter} with ${correctionsOf(each) || 'no corrections'}`)),
      ],
      curve,
      markers: readMarkers(focus.display, focus.settings).map(({ index, frequencyHz }) => {
        const deltaDb = curve.levels[Math.floor((frequencyHz - curve.lowHz) / curve.stepHz)];
        return { index, deltaDb: Number.isFinite(deltaDb) ? deltaDb : null };
      }),
    };
  }

  clear(): void {
    this.#gathered = null;
  }

  /** Returns why it cannot. */
  #gather(sides: Side[], leaps: number): string | null {
    const basis = [leaps, ...sides.flatMap(basisOf)];
    const frames = sides.map(({ frame }) => frame);
    const before = this.#gathered?.basis.every((part, at) => part === basis[at]) ? this.#gathered : null;
    // A frame that is worked out again is no new look.
    if (before?.frames.some(({ spectrum }, at) => spectrum.timeMs === frames[at].spectrum.timeMs)) return null;

    const [first, second] = sides.map(({ session, frame }): Spectrum =>
      session.display.corrector.apply(frame.spectrum),
    );
    const range = [first, second].flatMap((each) => [rangeOf(each), correctedRangeOf(each)]).reduce(clippedTo);
    const rbwHz = Math.max(first.rbwHz, second.rbwHz);
    if (widthOf(range) < COLUMNS_PER_BAND * RBWS_PER_COLUMN * rbwHz) {
      return 'they share too few frequencies for their RBW';
    }
    const bands = before?.bands ?? new BandDifference(range, rbwHz);
    bands.add(first, second);
    const unit = powerUnit(sides[0].session.display.corrector.unit);
    this.#gathered = {
      basis,
      bands,
      frames,
      curve: bands.curve(unitOffsetDb(unit, first) - unitOffsetDb(unit, second)),
    };
    return null;
  }
}
