// Answers drawn from a survey and a log of positions.
import type { SignalFindings, Track } from '../../src-shared/contract/state';
import type { FixLog } from '../../src-shared/fix-log';
import { flagWarnings } from '../../src-shared/flags';
import { powerUnit, unitOffsetDb, type Corrector } from '../../src-shared/measure/corrections';
import type { LevelAtPlace } from '../../src-shared/measure/locate';
import { centiDbPowers, NO_LEVEL } from '../../src-shared/centi-db';
import { compareSignals, type Sighting } from '../../src-shared/measure/signal-table';
import { centerOf, rangeAround, widthOf, type FrequencyRange } from '../../src-shared/spectrum';
import { formatBandwidth, fromDb, toDb } from '../../src-shared/units';
import type { Survey } from './survey';
import type { SurveyRow } from './survey-rows';

/** A reading counts towards a location only this far (6 dB) over the noise in its band. */
const MIN_OVER_NOISE = 4;

function weightedSum(levels: Int16Array, weights: Float32Array, powers: Float32Array, zeroAt: number): number {
  let sum = 0;
  for (let at = 0; at < weights.length; at++) sum += weights[at] * powers[levels[at] + zeroAt];
  return sum;
}

/** Sums one band in any row. The weights of its columns are worked out once for each grid. */
class BandMeter {
  /** The widest that the band had to be made. */
  band: FrequencyRange | null;
  readonly #levels = new WeakMap<SurveyRow, number>();
  #cached: { row: SurveyRow; first: number; weights: Float32Array | null; weight: number } | null = null;

  constructor(
    readonly channel: FrequencyRange | null,
    private readonly corrector: Corrector,
  ) {
    this.band = channel;
  }

  levelOf(row: SurveyRow): number {
    const level = this.#levels.get(row) ?? toDb(this.measure(row).power);
    this.#levels.set(row, level);
    return level;
  }

  /** Linear and corrected. NaN if the row does not cover the band. */
  measure(row: SurveyRow): { power: number; noise: number } {
    const known = this.#cached?.row;
    const same =
      known?.lowHz === row.lowHz &&
      known.stepHz === row.stepHz &&
      known.rbwHz === row.rbwHz &&
      known.levels.length === row.levels.length;
    if (!same || !this.#cached) {
      const weighed = this.#weigh(row);
      this.#cached = { row, ...weighed, weight: weighed.weights?.reduce((sum, each) => sum + each, 0) ?? NaN };
    }
    const { first, weights, weight } = this.#cached;
    if (!weights) return { power: NaN, noise: NaN };
    const { levels, noise } = row;
    const power = weightedSum(levels.subarray(first), weights, centiDbPowers(), -NO_LEVEL);
    return { power, noise: weight * noise[Math.floor(((first + weights.length / 2) / levels.length) * noise.length)] };
  }

  #weigh({ lowHz, stepHz, rbwHz, levels, reduced }: SurveyRow): { first: number; weights: Float32Array | null } {
    const { channel } = this;
    let [low, high] = channel ? [channel.lowHz, channel.highHz].map((hz) => (hz - lowHz) / stepHz) : [0, levels.length];
    if (low < -0.501 || high > levels.length + 0.501) return { first: 0, weights: null };
    // Where in a reduced column its power lies is not known, so a part of one cannot be taken.
    if (reduced) [low, high] = [Math.floor(low), Math.ceil(high)];
    [low, high] = [Math.max(0, low), Math.min(levels.length, high)];
    const summed = { lowHz: lowHz + low * stepHz, highHz: lowHz + high * stepHz };
    if (this.band && widthOf(summed) > 1.1 * widthOf(this.band)) this.band = summed;
    const first = Math.floor(low);
    const weights = Float32Array.from({ length: Math.ceil(high) - first }, (_, at) => {
      const share = Math.min(high, first + at + 1) - Math.max(low, first + at);
      return ((share * stepHz) / rbwHz) * fromDb(this.corrector.gainDb(lowHz + (first + at + 0.5) * stepHz));
    });
    return { first, weights };
  }
}

/** A growing track is asked for again and again, and only its new rows need summing. */
const meters = new WeakMap<Corrector, BandMeter>();

const isSpoilt = ({ flags }: SurveyRow): boolean => flags.includes('overload') || flags.includes('invalid-data');

/** Readings with no position are left out. An overloaded one keeps its place and has no level. */
export function trackOf({ rows, corrector }: Survey, fixes: FixLog, channel: FrequencyRange | null): Track {
  const known = meters.get(corrector);
  const meter = known?.channel === channel ? known : new BandMeter(channel, corrector);
  meters.set(corrector, meter);
  const unit = powerUnit(corrector.unit);
  const placed = rows.all.flatMap((row) => {
    const fix = fixes.at(row.middleMs);
    return fix ? [{ row, fix }] : [];
  });
  const levels = Float32Array.from(placed, ({ row }) =>
    isSpoilt(row) ? NaN : meter.levelOf(row) + unitOffsetDb(unit, 1),
  );
  return {
    band: meter.band,
    unit,
    timesMs: Float64Array.from(placed, ({ row }) => row.timeMs),
    latitudes: Float64Array.from(placed, ({ fix }) => fix.latitude),
    longitudes: Float64Array.from(placed, ({ fix }) => fix.longitude),
    levels,
  };
}

/** The channel's own power, less the noise, wherever it stands clear of that. */
export function readingsToLocate(
  survey: Survey,
  fixes: FixLog,
  channel: FrequencyRange,
): { readings: LevelAtPlace[]; warnings: string[] } {
  const meter = new BandMeter(channel, survey.corrector);
  const readings = survey.rows.all.flatMap((row) => {
    const [fix, { power, noise }] = [fixes.at(row.middleMs), meter.measure(row)];
    return fix && !isSpoilt(row) && power > MIN_OVER_NOISE * noise
      ? [{ latitude: fix.latitude, longitude: fix.longitude, level: toDb(power - noise) }]
      : [];
  });
  const widened =
    meter.band && meter.band !== channel
      ? [`The survey is coarser than the channel, so ${formatBandwidth(widthOf(meter.band))} around it was used.`]
      : [];
  return { readings, warnings: [...widened, ...flagWarnings(survey.flags)] };
}

/** Room around a channel to see the noise floor in. */
export const surroundings = (channel: FrequencyRange): FrequencyRange =>
  rangeAround(centerOf(channel), Math.max(40 * widthOf(channel), 1e6));

export const sightingOf = ({ signals }: Survey): Sighting => ({ signals: signals.signals(), ranges: signals.ranges });

/** Strongest first. */
export function signalsOf(survey: Survey, fixes: FixLog, baseline: Sighting | null): SignalFindings {
  const { corrector } = survey;
  const unit = powerUnit(corrector.unit);
  const compared = compareSignals(sightingOf(survey), baseline ?? { signals: [], ranges: [] });
  const signals = compared.map((signal) => {
    const fix = signal.change === 'gone' ? null : fixes.at(signal.strongestMs);
    const peakLevel = signal.peakLevel + corrector.gainDb(centerOf(signal)) + unitOffsetDb(unit, 1);
    return { ...signal, peakLevel, strongestAt: fix && { latitude: fix.latitude, longitude: fix.longitude } };
  });
  return {
    unit,
    signals: signals.sort((a, b) => b.peakLevel - a.peakLevel),
    occupancy: [...survey.ranges.values()].at(-1)?.occupancy.result() ?? null,
  };
}
