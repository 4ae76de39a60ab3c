// Answers drawn from a survey and a log of positions.
import type { SignalFindings, Track } from '../../src-shared/contract/state';
import type { FixLog } from '../../src-shared/fix-log';
import { flagWarnings, spoilsLevels } from '../../src-shared/flags';
import { powerUnit, unitOffsetDb, type Corrector } from '../../src-shared/measure/corrections';
import type { LevelAtPlace } from '../../src-shared/measure/locate';
import { compareSignals, type Sighting } from '../../src-shared/measure/signal-table';
import { centerOf, rangeAround, widthOf, type FrequencyRange } from '../../src-shared/spectrum';
import { formatBandwidth, toDb } from '../../src-shared/units';
import { BandMeter } from './band-meter';
import type { Survey } from './survey';

/** A reading counts towards a location only this far (6 dB) over the noise in its band. */
const MIN_OVER_NOISE = 4;

/** A growing track is asked for again and again, and only its new rows need summing. */
const meters = new WeakMap<Corrector, BandMeter>();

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
    spoilsLevels(row.flags) ? NaN : meter.levelOf(row) + unitOffsetDb(unit, 1),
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
    return fix && !spoilsLevels(row.flags) && power > MIN_OVER_NOISE * noise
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
