import { basename } from 'node:path';
import type { displaySchemas, Handlers, Payload } from '../../../src-shared/contract/commands';
import type { MarkerReading } from '../../../src-shared/contract/frame';
import type { Marker, Settings } from '../../../src-shared/contract/settings';
import { SettingError } from '../../../src-shared/errors';
import { Corrector, unitOffsetDb } from '../../../src-shared/measure/corrections';
import { readPeak, strongestBin, type Peak } from '../../../src-shared/measure/peaks';
import { nearestBin } from '../../../src-shared/spectrum';
import { toDb } from '../../../src-shared/units';
import { writeContent } from '../../files/output-file';
import { peaksOf, readMarkers } from '../readouts';
import type { Session } from '../session';
import { mainTrace } from './settings';

/** Left and right step through this many of the strongest peaks. */
const SEARCHED_PEAKS = 2000;
/** With no threshold set, a peak must stand this far over the trace's median to be stepped to. */
const OVER_MEDIAN_DB = 10;
/** Broadcast and air bands. */
const USUAL_MODULATIONS = [
  ['am', 0.5e6, 1.71e6],
  ['wfm', 87.5e6, 108e6],
  ['am', 108e6, 137e6],
] as const;
const LISTEN_SPAN_HZ = 2e6;
const MAX_LISTEN_SPAN_HZ = 12.5e6;

function markerOf(session: Session, index: number): Marker {
  const { markers, centerHz, spanHz } = session.settings;
  return (
    markers[index] ?? {
      kind: 'normal',
      frequencyHz: centerHz,
      trace: Math.max(0, session.display.traces.main),
      widthHz: Number((spanHz / 20).toPrecision(1)),
    }
  );
}

function movedTo(session: Session, index: number, frequencyHz: number): Pick<Settings, 'markers'> {
  const marker = markerOf(session, index);
  const moved = { ...marker, frequencyHz, kind: marker.kind === 'tracking' ? ('normal' as const) : marker.kind };
  return { markers: session.settings.markers.map((other, at) => (at === index ? moved : other)) };
}

function readingOf({ display, settings }: Session, index: number): MarkerReading | undefined {
  return readMarkers(display.traces, settings, display.corrector.unit).find((reading) => reading.index === index);
}

function searchPeak(session: Session, { marker: index, to }: Payload<'searchPeak'>): void {
  const spectrum = mainTrace(session, markerOf(session, index).trace);
  const { unit } = session.display.corrector;
  const now = readingOf(session, index);
  const some = spectrum.power
    .filter((power, bin) => bin % Math.ceil(spectrum.power.length / 1024) === 0 && power > 0)
    .sort();
  const floor =
    session.settings.peakThreshold ??
    toDb(some[some.length >> 1]) + unitOffsetDb(unit, spectrum.rbwHz) + OVER_MEDIAN_DB;
  const peaks = peaksOf(spectrum, session.settings, unit, to === 'peak' ? 1 : SEARCHED_PEAKS);
  const fromHz = now?.frequencyHz ?? NaN;
  const others = peaks.filter((peak) => Math.abs(peak.frequencyHz - fromHz) > 2 * spectrum.binHz);
  const beside = (sign: number): Peak | undefined =>
    others
      .filter((peak) => peak.level >= floor && sign * (peak.frequencyHz - fromHz) > 0)
      .sort((a, b) => sign * (a.frequencyHz - b.frequencyHz))[0];
  const found =
    to === 'peak' || !now
      ? peaks[0]
      : to === 'next'
        ? others.find((peak) => peak.level < (now.level ?? Infinity))
        : beside(to === 'left' ? -1 : 1);
  if (!found)
    throw new SettingError(
      `There is no ${to === 'peak' ? '' : 'further '}peak. The threshold and excursion are under Markers.`,
    );
  session.change(movedTo(session, index, found.frequencyHz));
}

async function exportTrace(session: Session, { file, trace }: Payload<'exportTrace'>): Promise<void> {
  const { settings, display, source } = session;
  const [raw, shown] = [display.traces.uncorrected(trace), mainTrace(session, trace)];
  if (!raw) throw new SettingError('A difference cannot be exported. Export its two traces.');
  const { unit } = display.corrector;
  // Holds are updated in place, and writing takes a while.
  const [plain, power] = [
    new Corrector({ ...settings, unit: 'dBm' }, raw.unit).apply({ ...raw, power: raw.power.slice() }),
    shown.power.slice(),
  ];
  const column = `level_${unit.toLowerCase().replace('µ', 'u').replace('/', '_per_')}`;
  const extra =
    unit === raw.unit
      ? undefined
      : { column, levelAt: (bin: number) => toDb(power[bin]) + unitOffsetDb(unit, raw.rbwHz) };
  const { instrument, name = '' } = source?.recording.info ?? {};
  const fix = source?.positions.log.at(raw.timeMs);
  const notes = {
    source: instrument ? `${instrument.model} ${instrument.serial}${instrument.simulated ? ' (simulated)' : ''}` : name,
    trace: settings.traces[trace].mode,
    vbw_hz: source?.applied.vbwHz ?? settings.vbwHz ?? 'auto',
    attenuation_db: source?.applied.attenuationDb ?? settings.attenuationDb ?? 'unknown',
    offset_db: settings.offsetDb,
    corrections: settings.corrections.flatMap((table) => (table.enabled ? table.name : [])).join(' + ') || 'none',
    position: fix ? `${fix.latitude.toFixed(6)} ${fix.longitude.toFixed(6)}` : 'none',
  };
  await (
    await import('../../files/trace-csv')
  ).writeTraceCsv(file, { ...plain, flags: shown.flags }, { overwrite: true, notes, extra });
  session.notify('info', `Saved ${basename(file)}.`);
}

function listen(session: Session, index: number | null): void {
  if (index !== null) {
    if (!session.open.source.describe().can.listen)
      throw new SettingError('Listening needs IQ samples, and this file has only sweeps.');
    if (!session.settings.markers[index]) searchPeak(session, { marker: index, to: 'peak' });
    const frequencyHz = readingOf(session, index)?.frequencyHz ?? markerOf(session, index).frequencyHz;
    const { mode, spanHz, levelTrigger } = session.settings;
    const usual = USUAL_MODULATIONS.find(([, lowHz, highHz]) => frequencyHz >= lowHz && frequencyHz < highHz);
    // Audio needs a stream, which only a narrow span allows.
    const retune = session.live && (mode !== 'realtime' || spanHz > MAX_LISTEN_SPAN_HZ || levelTrigger);
    const tuning = retune
      ? { centerHz: Math.round(frequencyHz / 1e3) * 1e3, spanHz: LISTEN_SPAN_HZ, rbwHz: null, levelTrigger: null }
      : {};
    session.change({
      ...movedTo(session, index, frequencyHz),
      ...tuning,
      ...(usual && { modulation: usual[0] }),
      mode: 'realtime',
    });
  }
  session.listenMarker = index;
}

export function displayCommands(session: Session): Handlers<typeof displaySchemas> {
  const { display } = session;
  return {
    view: (view) => display.setView(view),
    acknowledge: () => display.acknowledge(),
    clearTraces() {
      const { latest } = display;
      display.clear();
      if (latest) display.show(latest);
    },
    listen: ({ marker }) => listen(session, marker),
    /** A click lands on the strongest bin under the pointer, however many share its pixel. */
    placeMarker({ marker, frequencyHz, reachHz }) {
      const spectrum = display.traces.get(markerOf(session, marker).trace);
      const bin =
        spectrum && reachHz > 0
          ? strongestBin(
              spectrum.power,
              nearestBin(spectrum, frequencyHz - reachHz),
              nearestBin(spectrum, frequencyHz + reachHz),
            )
          : -1;
      const peakHz = spectrum && bin >= 0 ? readPeak(spectrum, bin).frequencyHz : NaN;
      session.change(
        movedTo(
          session,
          marker,
          Math.abs(peakHz - frequencyHz) <= reachHz + (spectrum?.binHz ?? 0) ? peakHz : frequencyHz,
        ),
      );
    },
    searchPeak: (payload) => searchPeak(session, payload),
    markerTo({ marker, to }) {
      const reading = readingOf(session, marker);
      if (!reading || reading.level === null) throw new SettingError('Place a marker on the trace first.');
      session.change(
        to === 'center' ? { centerHz: Math.round(reading.frequencyHz) } : { referenceLevel: Math.ceil(reading.level) },
      );
    },
    exportTrace: (payload) => exportTrace(session, payload),
    async exportImage({ file, png }) {
      await writeContent(file, png, { overwrite: true });
      session.notify('info', `Saved ${basename(file)}.`);
    },
  };
}
