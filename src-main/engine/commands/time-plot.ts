import type { Payload } from '../../../src-shared/contract/commands';
import type { TimePoint, timePlotSchemas, TimeReadouts } from '../../../src-shared/contract/time-plot';
import { SettingError } from '../../../src-shared/errors';
import { powerUnit } from '../../../src-shared/measure/corrections';
import type { ChannelSamples } from '../../../src-shared/measure/time/channel';
import { typicalPower } from '../../../src-shared/spectrum';
import { clamp } from '../../../src-shared/units';
import type { WorkOptions } from '../../recording/work';
import { readChannel, rebaseChannel } from '../analysis/read-channel';
import { peaksInTime, type TimeSubject } from '../display/time-readouts';
import { TimeView } from '../display/time-view';
import type { Session } from '../session';
import type { Handlers } from '../../../src-shared/contract/parts';
import { Latest } from '../latest';

/** Next, left and right step through this many of the highest peaks. */
export const SEARCHED_PEAKS = 2000;
/** With no threshold set, left and right pass over peaks lower than this share of the way from the floor to the top. */
const LEAST_SHARE = 0.5;
/** The share of the samples that lie under the floor. */
const FLOOR_SHARE = 0.05;

/** A box of more samples than this takes long enough to show its progress, and to be cancelled. */
const LONG_BOX_SAMPLES = 2 ** 26;

/** Whether the plot is against time, even if still empty. Markers, Auto scale and exports then act on that plot. */
export const showsTime = ({ screen, settings }: Session): boolean =>
  settings.mode === 'zerospan' || screen.timeView !== null;

export const noPeakError = (to: Payload<'searchPeak'>['to']): SettingError =>
  new SettingError(
    `There is no ${to === 'peak' ? 'peak' : 'further peak'}. The threshold and excursion are under Markers.`,
  );

/** The nearest peak on one side of a marker. @param offsetOf a peak's place less the marker's */
export function nextBeside<Peak>(
  peaks: Peak[],
  to: 'left' | 'right',
  offsetOf: (peak: Peak) => number,
): Peak | undefined {
  const distanceOf = (peak: Peak): number => (to === 'left' ? -1 : 1) * offsetOf(peak);
  return peaks.filter((peak) => distanceOf(peak) > 0).sort((a, b) => distanceOf(a) - distanceOf(b))[0];
}

function readNow({ screen, settings }: Session): { subject: TimeSubject; readouts: TimeReadouts } {
  if (!screen.timeView) throw new SettingError('There is no trace yet.');
  return screen.timeView.read(settings, screen.timeCorrector);
}

function moveMarker(session: Session, index: number, timeS: number): void {
  const { timeMarkers } = session.settings;
  const kind = timeMarkers[index]?.kind === 'delta' ? 'delta' : 'normal';
  session.change({ timeMarkers: timeMarkers.with(index, { kind, timeS }) });
}

export function findPeakInTime(session: Session, { marker, to }: Payload<'searchPeak'>): TimePoint | undefined {
  const { subject, readouts } = readNow(session);
  const own = readouts.markers.find(({ index, values }) => index === marker && !Number.isNaN(values[0]));
  // A new marker steps on from the highest peak, and past those that have a marker.
  const now = own ?? readouts.peaks.at(0);
  if (to === 'peak' || !now) return readouts.peaks.at(0);
  const takenS = [now, ...(own ? [] : readouts.markers)].map(({ timeS }) => timeS);
  const peaks = peaksInTime(subject, SEARCHED_PEAKS);
  const others = peaks.filter(({ timeS }) => !takenS.includes(timeS));
  if (to === 'next') return others.find(({ values }) => values[0] < now.values[0]);
  const { source, curves, settings } = subject;
  const hasFloor = settings.zeroSpanView === 'power' && settings.peakThreshold === null;
  const floor = curves.read(typicalPower(source, FLOOR_SHARE));
  const least = hasFloor ? floor + LEAST_SHARE * (readouts.peakLevel - floor) : -Infinity;
  const high = others.filter(({ values }) => values[0] >= least);
  return nextBeside(high, to, ({ timeS }) => timeS - now.timeS);
}

export function searchPeakInTime(session: Session, search: Payload<'searchPeak'>): void {
  const found = findPeakInTime(session, search);
  if (!found) throw noPeakError(search.to);
  moveMarker(session, search.marker, found.timeS);
}

/** Sets the reference level and the scale that show all of a pass of zero span. A box scales itself. */
export function autoScaleInTime(session: Session): void {
  const { source } = readNow(session).subject;
  if (source.trace.zero !== 'box') session.change(source.scaleToFit(session.display.corrector));
}

export async function exportAgainstTime(session: Session, file: string): Promise<void> {
  const { source, settings, offsetDb } = readNow(session).subject;
  const { sourceComments } = await import('../../files/formats/traces/csv-writer');
  const { writeTimeCsv } = await import('../../files/formats/traces/time-csv');
  const { startS, zero } = source.trace;
  const notes = { ...sourceComments(session.open.history.info), times_from: zero, correction_db: offsetDb };
  const options = { startS, offsetDb, notes, phaseOffsetHz: settings.phaseOffsetHz, overwrite: true };
  const unit = powerUnit(session.display.corrector.unit);
  await writeTimeCsv(file, source.trace, { ...options, unit });
  session.saved(file);
}

/** On power, a click lands on the strongest sample under the pointer, however many share its pixel. */
function placeMarker(session: Session, { marker, timeS, reachS }: Payload<'placeTimeMarker'>): void {
  const { source, settings } = readNow(session).subject;
  const sampleAt = (atS: number): number => clamp(source.sampleAt(atS), 0, source.power.length - 1);
  let best = sampleAt(timeS);
  if (settings.zeroSpanView === 'power') {
    for (let n = sampleAt(timeS - reachS), last = sampleAt(timeS + reachS); n <= last; n++) {
      if (source.power[n] > source.power[best]) best = n;
    }
  }
  moveMarker(session, marker, source.timeOf(best));
}

export function timePlotCommands(session: Session): Handlers<typeof timePlotSchemas> {
  const { screen } = session;
  /** Reading a box gives way to the next request, so that stepping through bursts never queues. */
  const reading = new Latest();

  async function readBox(latest: AbortSignal): Promise<void> {
    const { history, replay } = session.open;
    const { box } = replay;
    if (session.settings.mode === 'zerospan') throw new SettingError('Zero span has no boxes. Go to Real-time first.');
    const { mode } = session.settings;
    const isLong = ((box.toMs - box.fromMs) / 1000) * (history.info.sampleRateHz ?? 0) > LONG_BOX_SAMPLES;
    const read = ({ signal, onProgress }: WorkOptions): Promise<ChannelSamples> => {
      signal?.addEventListener('abort', () => {
        screen.showBox(null);
        if (!latest.aborted) reading.abort();
      });
      return readChannel(history, box, { signal: latest, onProgress });
    };
    const channel = await (isLong ? session.runTask('Filtering the box', read) : read({}));
    if (latest.aborted || session.source?.history !== history || session.settings.mode !== mode) return;
    const times = { startS: (channel.timeMs - box.fromMs) / 1000, durationS: (box.toMs - box.fromMs) / 1000 };
    const isMixed = rebaseChannel(channel, history, box, session.open.correctors());
    screen.showBox(new TimeView({ ...channel, ...times, kind: 'time', zero: 'box', seekMs: box.fromMs }, isMixed));
  }

  return {
    showBox({ shown }) {
      if (!shown) screen.showBox(null);
      return reading.run(async (signal) => {
        try {
          if (shown) await readBox(signal);
        } catch (error) {
          // The last box must not stay on screen as if it were this one.
          if (!signal.aborted) screen.showBox(null);
          throw error;
        }
      });
    },
    zoomTime: ({ range }) => screen.zoomTime(range),
    placeTimeMarker: (payload) => placeMarker(session, payload),
  };
}
