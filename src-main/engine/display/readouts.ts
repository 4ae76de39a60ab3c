import type { Readouts } from '../../../src-shared/contract/frame';
import type { Settings } from '../../../src-shared/contract/settings';
import { unitOffsetDb, type DisplayUnit } from '../../../src-shared/measure/corrections';
import type { Limit } from '../../../src-shared/measure/limits';
import { findPeaks, type Peak } from '../../../src-shared/measure/peaks';
import type { Spectrum } from '../../../src-shared/spectrum';
import { readChannel, type ChannelSource } from './channel-reading';
import type { EmissionReadings } from './emission-readings';
import { readLimit } from './limit-readings';
import { readMarkers, type Readable } from './marker-readings';

const PEAK_TABLE_ROWS = 20;

/** Peaks by the user's threshold and excursion, in the display unit. */
export function peaksOf(spectrum: Spectrum, settings: Settings, unit: DisplayUnit, count: number): Peak[] {
  const offsetDb = unitOffsetDb(unit, spectrum);
  const options = {
    count,
    excursionDb: settings.peakExcursionDb,
    minLevel: (settings.peakThreshold ?? -Infinity) - offsetDb,
  };
  return findPeaks(spectrum, options).map((peak) => ({ ...peak, level: peak.level + offsetDb }));
}

/** Every number beside the plot, from all the bins. */
export function readAll(
  display: Readable & ChannelSource & { emissions: EmissionReadings },
  settings: Settings,
  judgedSpectrum: (limit: Limit) => Spectrum | null,
): Readouts | null {
  const { traces } = display;
  const { unit } = display.corrector;
  const trace = traces.main;
  const spectrum = traces.get(trace);
  if (!spectrum) return null;
  const limits = settings.limits.map((limit) =>
    limit.enabled ? readLimit(limit, judgedSpectrum(limit) ?? spectrum, unit, settings.channel) : null,
  );
  return {
    trace,
    markers: readMarkers(display, settings),
    peaks: peaksOf(spectrum, settings, unit, PEAK_TABLE_ROWS),
    channel: readChannel(display, settings, spectrum),
    limits,
    emissions: display.emissions.read(traces.uncorrected(trace)),
  };
}
