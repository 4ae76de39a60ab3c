import type { PeakReading } from '../../../src-shared/contract/frame';
import type { Settings } from '../../../src-shared/contract/settings';
import { unitOffsetDb } from '../../../src-shared/measure/corrections';
import { readPeak } from '../../../src-shared/measure/peaks';
import { findSignalPeaks } from '../../../src-shared/measure/signal-peaks';
import type { Display } from './display';
import { shownGhostAt } from './ghost-readings';

/** A trace's signals by the user's threshold and excursion, strongest first, in the display unit. */
export function readPeaks(display: Display, settings: Settings, trace: number, count: number): PeakReading[] {
  const { traces, earlier, corrector } = display;
  const shown = traces.get(trace);
  if (!shown) return [];
  // The noise floor is level only before the corrections. A difference of two traces has none.
  const { spectrum = shown, isGlimpse = true } = traces.dataOf(trace) ?? {};
  const options = {
    count,
    isGlimpse,
    excursionDb: settings.peakExcursionDb,
    earlier: settings.traces[trace].mode === 'write' ? earlier.before(spectrum) : [],
  };
  const offsetDb = unitOffsetDb(corrector.unit, shown);
  const ghostAt = shownGhostAt(shown);
  return findSignalPeaks(spectrum, options, (bin) => readPeak(shown, bin).level)
    .map(({ bin, ...signal }) => {
      const { frequencyHz, level } = readPeak(shown, bin);
      return { ...signal, frequencyHz, level: level + offsetDb, ghost: ghostAt(bin) };
    })
    .filter(({ level }) => level >= (settings.peakThreshold ?? -Infinity));
}
