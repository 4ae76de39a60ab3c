import { DIVISIONS, type Settings } from '../../../src-shared/contract/settings';
import { powerUnit, type Corrector } from '../../../src-shared/measure/corrections';
import { frequencyOf, partOf, phaseOf, powerOf, searchChannel } from '../../../src-shared/measure/time/channel';
import { meanPhase, type Averager } from '../../../src-shared/measure/time/columns';
import { highestOf } from '../../../src-shared/measure/time/pulse-finder';
import type { PulseTrain } from '../../../src-shared/measure/time/pulses';
import { typicalPower } from '../../../src-shared/spectrum';
import { clamp, fromDb, stepSequence, toDb } from '../../../src-shared/units';
import type { TimeTrace } from '../analysis/pass-cutter';
import { meanOf } from '../../../src-shared/measure/index-range';

/** The peak voltage across 50 Ω of 1 mW. */
export const MILLIVOLTS_PER_ROOT_MW = Math.sqrt(2 * 50 * 1e3);
/** Frequency and phase are hidden by the mean power of this many samples, so that a lone spike of noise stays hidden. */
const HIDING_SAMPLES = 8;
/** Steps whose tenths make round labels. */
const ROUND_SCALES = [1, 1.5, 2, 2.5, 3, 4, 5, 7.5];

/** The quantity on the plot, for every sample. */
export interface Curves {
  /** One, or I and Q. Power is linear here. */
  samples: Float32Array[];
  /** Converts a sample to the unit shown. */
  read(sample: number): number;
  average: Averager;
  unit: string;
  top: number;
  bottom: number;
}

type LevelScale = Pick<Settings, 'referenceLevel' | 'dbPerDivision'>;

/** Works out the quantities of one trace. Each is kept, since zooming and markers need it again and again. */
export class TimeCurves {
  readonly power: Float32Array;
  readonly peakPower: number;
  readonly meanPower: number;
  #pulses: { offsetDb: number; train: PulseTrain } | null = null;
  #offsetsHz: Float32Array | null = null;
  #shown: { key: string; samples: Float32Array[] } | null = null;

  constructor(readonly trace: TimeTrace) {
    this.power = powerOf(trace);
    this.peakPower = highestOf(this.power);
    this.meanPower = meanOf(this.power, 0, this.power.length);
  }

  get offsetsHz(): Float32Array {
    return (this.#offsetsHz ??= frequencyOf(this.trace));
  }

  timeOf(sample: number): number {
    return this.trace.startS + sample / this.trace.rateHz;
  }

  /** The nearest sample. It may lie outside the trace. */
  sampleAt(timeS: number): number {
    return Math.round((timeS - this.trace.startS) * this.trace.rateHz);
  }

  pulses(offsetDb: number): PulseTrain {
    if (this.#pulses?.offsetDb !== offsetDb) {
      this.#pulses = { offsetDb, train: searchChannel(this.trace, offsetDb, this.power).train };
    }
    return this.#pulses.train;
  }

  /** A reference level and a scale that show all of its power. */
  scaleToFit(corrector: Corrector): LevelScale {
    const offsetDb = corrector.powerDb(this.trace.centerHz);
    const highDb = toDb(this.peakPower) + offsetDb;
    const lowDb = toDb(typicalPower(this, 0.05)) + offsetDb;
    if (!Number.isFinite(highDb - lowDb)) return { referenceLevel: 0, dbPerDivision: 10 };
    const dbPerDivision = clamp(stepSequence((highDb - lowDb + 10) / DIVISIONS, 1, [1, 2, 5]), 2, 10);
    return { referenceLevel: clamp(dbPerDivision * Math.ceil(highDb / dbPerDivision + 0.5), -300, 300), dbPerDivision };
  }

  /** A box scales itself, since the reference level belongs to the spectrum, and live to the receiver too. */
  curves(settings: Settings, corrector: Corrector): Curves {
    const { trace, power } = this;
    const { zeroSpanView, phaseOffsetHz, hideBelowDb } = settings;
    const offsetDb = corrector.powerDb(trace.centerHz);
    const isBox = trace.zero === 'box';
    const plain = { read: (sample: number) => sample, average: meanOf };
    const about = (most: number): Pick<Curves, 'top' | 'bottom'> => ({ top: most, bottom: -most });
    const rounded = (most: number): number => stepSequence(most / 1.002, 1, ROUND_SCALES) || 1;
    if (zeroSpanView === 'power') {
      const { referenceLevel: top, dbPerDivision } = isBox ? this.scaleToFit(corrector) : settings;
      const read = (sample: number): number => toDb(sample) + offsetDb;
      const unit = powerUnit(corrector.unit);
      return { ...plain, samples: [power], read, unit, top, bottom: top - DIVISIONS * dbPerDivision };
    }
    if (zeroSpanView === 'frequency') {
      const samples = this.#kept(`frequency ${hideBelowDb}`, () => [this.#hide(this.offsetsHz.slice(), hideBelowDb)]);
      const average: Averager = (values, first, end) => meanOf(values, first, end, power);
      const widthHz = trace.filtered ? trace.bandwidthHz : trace.rateHz;
      return { ...plain, samples, average, unit: 'Hz', ...about(rounded(widthHz / 2)) };
    }
    if (zeroSpanView === 'phase') {
      const key = `phase ${hideBelowDb} ${phaseOffsetHz}`;
      const samples = this.#kept(key, () => [this.#hide(phaseOf(trace, phaseOffsetHz), hideBelowDb)]);
      return { ...plain, samples, average: meanPhase, unit: '°', ...about(225) };
    }
    const isVolts = corrector.data === 'dBm';
    const scale = isVolts ? MILLIVOLTS_PER_ROOT_MW : 1000;
    const samples = this.#kept('iq', () => [0, 1].map((part) => partOf(trace, part, scale)));
    const topPower = isBox ? this.peakPower : fromDb(settings.referenceLevel - offsetDb);
    return { ...plain, samples, unit: isVolts ? 'mV' : '‰', ...about(rounded(scale * Math.sqrt(topPower))) };
  }

  #kept(key: string, compute: () => Float32Array[]): Float32Array[] {
    if (this.#shown?.key !== key) this.#shown = { key, samples: compute() };
    return this.#shown.samples;
  }

  /** The frequency and phase of noise fill the plot, so they are left out where the power is low. */
  #hide(values: Float32Array, belowDb: number | null): Float32Array {
    if (belowDb === null) return values;
    const leastPower = this.peakPower / fromDb(belowDb);
    for (let first = 0; first < values.length; first += HIDING_SAMPLES) {
      const end = Math.min(values.length, first + HIDING_SAMPLES);
      const isWeak = meanOf(this.power, first, end) < leastPower;
      for (let n = first; n < end; n++) if (isWeak || this.power[n] < leastPower) values[n] = NaN;
    }
    return values;
  }
}
