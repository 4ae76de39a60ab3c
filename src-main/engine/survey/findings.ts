// Answers drawn from a survey and a log of positions.
import { isDeepStrictEqual } from 'node:util';
import type { SignalFindings, Track } from '../../../src-shared/contract/state';
import type { FixLog } from '../../../src-shared/fix-log';
import { spoilsLevels } from '../../../src-shared/flags';
import { Corrector, powerUnit, unitOffsetDb, type LevelSettings } from '../../../src-shared/measure/corrections';
import { compareSightings, type ComparedSignals, type Sighting } from '../../../src-shared/measure/compare/rows';
import type { BaselineComparison } from '../../../src-shared/measure/compare/wording';
import type { Signal } from '../../../src-shared/measure/signal-table';
import { centerOf, type FrequencyRange, type LevelUnit } from '../../../src-shared/spectrum';
import { BandMeter } from './band-meter';
import type { Survey } from './survey';
import { sameRowGrid, type SurveyRow } from './rows';

/** A growing track is asked for again and again, and only its new rows need summing. */
const meters = new WeakMap<Corrector, BandMeter>();

/** After a retune, the power of each row's own span would make the track show a change that was not on the air. */
function commonSpan(rows: readonly SurveyRow[]): FrequencyRange | null {
  const last = rows.at(-1)?.grid;
  if (!last || rows.every(({ grid }) => sameRowGrid(grid, last))) return null;
  return { lowHz: last.lowHz + last.stepHz, highHz: last.lowHz + (last.columns - 1) * last.stepHz };
}

/** Readings with no position are left out. An overloaded one keeps its place and has no level. */
export function trackOf({ rows, corrector }: Survey, fixes: FixLog, channel: FrequencyRange | null): Track {
  const { all } = rows;
  const band = channel ?? commonSpan(all);
  const known = meters.get(corrector);
  const meter = known && isDeepStrictEqual(known.channel, band) ? known : new BandMeter(band, corrector);
  meters.set(corrector, meter);
  const unit = powerUnit(corrector.unit);
  const placed = all.flatMap((row) => {
    const fix = fixes.at(row.middleMs);
    return fix ? [{ row, fix }] : [];
  });
  const levels = Float32Array.from(placed, ({ row }) =>
    spoilsLevels(row.flags) ? NaN : meter.levelOf(row) + unitOffsetDb(unit, { unit: row.unit, rbwHz: 1 }),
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

/** An earlier visit to compare with. Its signals have its own levels, in its own unit. */
export interface Baseline extends Omit<Sighting, 'gainDb'> {
  name: string;
  unit: LevelUnit;
  /** Its own offset and cables. Null for raw levels that come with none, which then share those of the later visit. */
  levels: LevelSettings | null;
  attenuationDb: number | null;
}

export const sightingOf = ({ signals, visit, corrector }: Survey, name = 'the baseline'): Baseline => ({
  name,
  visit,
  signals: signals.signals(),
  unit: corrector.data,
  levels: corrector.settings,
  attenuationDb: null,
});

function comparedWith(
  survey: Survey,
  baseline: Baseline,
): { signals: ComparedSignals['signals']; comparison: BaselineComparison } {
  const { corrector, visit, settings } = survey;
  // Antennas are left out of both, since a table of factors says nothing of which antenna was used.
  const [now, before] = [corrector.settings, baseline.levels ?? corrector.settings].map(
    (levels) => new Corrector({ ...levels, unit: 'dBm' }, corrector.data),
  );
  const raised = <Row extends Signal>(signals: Row[], dbAt: (frequencyHz: number) => number): Row[] =>
    signals.map((signal) => ({ ...signal, peakLevel: signal.peakLevel + dbAt(centerOf(signal)) }));
  const unitDb = unitOffsetDb(corrector.data, { unit: baseline.unit, rbwHz: 1 });
  const { signals, changes, uncompared } = compareSightings(
    { visit, gainDb: (hz) => now.gainDb(hz), signals: raised(survey.signals.signals(), (hz) => now.gainDb(hz)) },
    {
      ...baseline,
      gainDb: (hz) => before.gainDb(hz),
      signals: raised(baseline.signals, (hz) => before.gainDb(hz) + unitDb),
    },
  );
  const attenuations = [baseline.attenuationDb, settings.attenuationDb];
  const cautions = [
    !attenuations.includes(null) &&
      attenuations[0] !== attenuations[1] &&
      `The attenuation was ${attenuations[0]} dB then and is ${attenuations[1]} dB now, which moves the receiver's own floor.`,
    changes.some((change) => Math.abs(now.gainDb(centerOf(change)) - before.gainDb(centerOf(change))) > 0.5) &&
      'The offset or the cable tables differ, and each visit is read with its own.',
  ].filter((caution) => typeof caution === 'string');
  return {
    signals: raised(signals, (hz) => -now.gainDb(hz)),
    comparison: { name: baseline.name, changes, uncompared, cautions },
  };
}

/** Strongest first. */
export function signalsOf(survey: Survey, fixes: FixLog, baseline: Baseline | null): SignalFindings {
  const { corrector } = survey;
  const unit = powerUnit(corrector.unit);
  const compared = baseline && comparedWith(survey, baseline);
  const rows = compared?.signals ?? survey.signals.signals().map((signal) => ({ ...signal, change: null }));
  const signals = rows.map((signal) => {
    const fix = signal.change === 'gone' ? null : fixes.at(signal.strongestMs);
    const peakLevel = signal.peakLevel + corrector.powerDb(centerOf(signal));
    return { ...signal, peakLevel, strongestAt: fix && { latitude: fix.latitude, longitude: fix.longitude } };
  });
  return {
    unit,
    signals: signals.sort((a, b) => b.peakLevel - a.peakLevel),
    occupancy: [...survey.ranges.values()].at(-1)?.occupancy.result() ?? null,
    comparison: compared?.comparison ?? null,
  };
}
