import type { Readouts } from '../../../src-shared/contract/frame';
import type { Settings } from '../../../src-shared/contract/settings';
import { readChannel } from './channel-reading';
import { readGhosts } from './ghost-readings';
import { readLimit } from './limit-readings';
import { readMarkers } from './marker-readings';
import { readPeaks } from './peak-readings';
import type { Display } from './display';

const PEAK_TABLE_ROWS = 20;

/** Every number beside the plot, from all the bins. */
export function readAll(display: Display, settings: Settings): Readouts | null {
  const { traces } = display;
  const { unit } = display.corrector;
  const trace = traces.main;
  const spectrum = traces.get(trace);
  if (!spectrum) return null;
  const limits = settings.limits.map((limit) =>
    limit.enabled ? readLimit(limit, display.judgedSpectrum(limit) ?? spectrum, unit, settings.channel) : null,
  );
  return {
    trace,
    markers: readMarkers(display, settings),
    peaks: readPeaks(display, settings, trace, PEAK_TABLE_ROWS),
    ghosts: readGhosts(spectrum),
    channel: readChannel(display, settings, spectrum),
    limits,
    emissions: display.emissions.read(traces.uncorrected(trace)),
  };
}
