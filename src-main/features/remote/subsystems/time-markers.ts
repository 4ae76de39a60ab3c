// Markers in zero span. They are the window's markers against time: each reads one sample, and X is in seconds.
import { MARKER_COUNT } from '../../../../src-shared/contract/settings';
import type { TimeMarkerReading } from '../../../../src-shared/contract/time-plot';
import type { TimeMarker } from '../../../../src-shared/contract/time-settings';
import { findPeakInTime } from '../../../engine/commands/time-plot';
import type { TimeView } from '../../../engine/display/time-view';
import { refuseUnless } from '../../../protocol/scpi-syntax';
import { choice, fixed, numeric, SECONDS, toggle, type Command } from '../command';
import type { Instrument } from '../instrument';
import { weakestOf } from '../points';
import { MARKER, MODES, stateAndSearches, type Search } from './marker-basics';
import { readTimeTrace } from './traces';

const ONE_REFERENCE = 'In zero span, markers 2 to 8 read against marker 1.';

const markerOf = ({ settings }: Instrument, number: number): TimeMarker =>
  settings.timeMarkers[number - 1] ?? { kind: 'normal', timeS: settings.zeroSpanTimeS / 2 };

/** Switches the marker on with this change, or with null off. */
function place(instrument: Instrument, number: number, change: Partial<TimeMarker> | null): void {
  const marker = change && { ...markerOf(instrument, number), ...change };
  instrument.change({ timeMarkers: instrument.settings.timeMarkers.with(number - 1, marker) });
}

/** A marker that is moved stops following the peak. */
function moveTo(instrument: Instrument, number: number, timeS: number): void {
  place(instrument, number, { timeS, kind: markerOf(instrument, number).kind === 'delta' ? 'delta' : 'normal' });
}

function makeDelta(instrument: Instrument, number: number, reference = 1): void {
  refuseUnless(number !== 1 && reference === 1, -221, ONE_REFERENCE);
  if (!instrument.settings.timeMarkers[0]) place(instrument, 1, { timeS: markerOf(instrument, number).timeS });
  place(instrument, number, { kind: 'delta' });
}

/** The window's markers read whatever its plot shows, which may be a phase or a box. */
function readPower(instrument: Instrument): Promise<TimeView> {
  instrument.session.screen.showBox(null);
  instrument.change({ zeroSpanView: 'power' });
  return readTimeTrace(instrument, 0);
}

async function readingOf(instrument: Instrument, number: number): Promise<TimeMarkerReading> {
  refuseUnless(instrument.settings.timeMarkers[number - 1], -221, `Marker ${number} is off.`);
  const pass = await readPower(instrument);
  const { markers } = pass.read(instrument.settings, instrument.session.display.corrector).readouts;
  const reading = markers.find(({ index }) => index === number - 1);
  const hasLevel = reading && !Number.isNaN((reading.delta ?? reading).values[0]);
  refuseUnless(hasLevel, -230, `Marker ${number} is where its trace has no data.`);
  refuseUnless(reading.delta || markerOf(instrument, number).kind !== 'delta', -221, 'Marker 1 is off.');
  return reading;
}

/** A search that has no trace switches the marker off, or its old place would pass for the peak. */
async function search(instrument: Instrument, number: number, to: Search): Promise<void> {
  const { source } = await readPower(instrument).catch((error: unknown) => {
    place(instrument, number, null);
    throw error;
  });
  let timeS: number | undefined;
  if (to === 'peak') timeS = source.timeOf(source.power.indexOf(source.peakPower));
  else if (to === 'dip') timeS = source.timeOf(weakestOf(source.power));
  else timeS = findPeakInTime(instrument.session, { marker: number - 1, to })?.timeS;
  refuseUnless(timeS !== undefined, -200, 'No peak was found.');
  moveTo(instrument, number, timeS);
}

function timeMarkerCommands(instrument: Instrument): Command[] {
  const kindOf = (number: number): TimeMarker['kind'] | undefined => instrument.settings.timeMarkers[number - 1]?.kind;
  const originS = (number: number): number => (kindOf(number) === 'delta' ? markerOf(instrument, 1).timeS : 0);
  return [
    ...stateAndSearches({
      isOn: (number) => kindOf(number) !== undefined,
      switchTo: (isOn, number) => place(instrument, number, isOn ? {} : null),
      search: (number, to) => search(instrument, number, to),
    }),
    choice(`${MARKER}:MODE`, MODES, {
      get: (number) => (kindOf(number) === 'tracking' ? 'normal' : (kindOf(number) ?? 'off')),
      set(mode, number) {
        if (mode === 'delta') makeDelta(instrument, number);
        else place(instrument, number, mode === 'off' ? null : { kind: 'normal' });
      },
    }),
    numeric(
      `${MARKER}:REFerence`,
      { min: 1, max: MARKER_COUNT, isWhole: true },
      { get: () => 1, set: (reference, number) => makeDelta(instrument, number, reference) },
    ),
    fixed(`${MARKER}:TRACe`, '1'),
    fixed(`${MARKER}:FUNCtion`, 'OFF'),
    numeric(
      `${MARKER}:X`,
      { suffixes: SECONDS, min: -20, max: 20 },
      {
        async get(number) {
          refuseUnless(kindOf(number), -221, `Marker ${number} is off.`);
          if (kindOf(number) === 'normal') return markerOf(instrument, number).timeS;
          const reading = await readingOf(instrument, number);
          return (reading.delta ?? reading).timeS;
        },
        set: (timeS, number) => moveTo(instrument, number, originS(number) + timeS),
      },
    ),
    {
      header: `${MARKER}:Y`,
      async query(_, number) {
        const reading = await readingOf(instrument, number);
        return (reading.delta ?? reading).values[0];
      },
    },
    toggle(`${MARKER}:CPSearch[:STATe]`, {
      get: (number) => kindOf(number) === 'tracking',
      set(isOn, number) {
        if (isOn !== (kindOf(number) === 'tracking')) place(instrument, number, { kind: isOn ? 'tracking' : 'normal' });
      },
    }),
    {
      header: `${MARKER}[:SET]:RLEVel`,
      set: async (_, number) => instrument.change({ referenceLevel: (await readingOf(instrument, number)).values[0] }),
    },
  ];
}

/** In zero span, each of a spectrum's marker commands gives way to that of the same header, or is refused. */
export function withTimeMarkers(instrument: Instrument, ofSpectrum: Command[]): Command[] {
  const ofTime = timeMarkerCommands(instrument);
  return ofSpectrum.map((command): Command => {
    const counterpart = ofTime.find(({ header }) => header === command.header);
    const present = (): Command => {
      const chosen = instrument.isZeroSpan ? counterpart : command;
      refuseUnless(chosen, -221, 'A marker in zero span cannot do that.');
      return chosen;
    };
    return {
      ...command,
      set: command.set && ((parameters, number) => present().set?.(parameters, number)),
      query: command.query && ((parameters, number) => present().query?.(parameters, number) ?? NaN),
    };
  });
}
