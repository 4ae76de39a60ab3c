// Markers and peaks. They read every bin, so neither the number of points nor the detector moves them.
import type { MarkerReading } from '../../../../src-shared/contract/frame';
import {
  DEFAULT_SETTINGS,
  MARKER_COUNT,
  spanOf,
  TRACE_COUNT,
  type Marker,
} from '../../../../src-shared/contract/settings';
import { unitOffsetDb } from '../../../../src-shared/measure/corrections';
import { findPeaks, peakWithin } from '../../../../src-shared/measure/peaks';
import { binFrequencyHz, trimSpectrum } from '../../../../src-shared/spectrum';
import { findPeak } from '../../../engine/commands/peak-search';
import { readMarkers } from '../../../engine/display/marker-readings';
import { refuseUnless } from '../../../protocol/scpi-syntax';
import { choice, DECIBELS, HERTZ, numbered, numeric, readNumber, toggle, type Command } from '../command';
import type { Instrument } from '../instrument';
import { weakestOf } from '../points';
import { levelsIn } from './amplitude';
import { setCenter } from './frequency';
import { MARKER, MODES, stateAndSearches, type Search } from './marker-basics';
import { withTimeMarkers } from './time-markers';

const EXCURSIONS = { suffixes: DECIBELS, min: 0, max: 100, usual: DEFAULT_SETTINGS.peakExcursionDb };
const LEAST_EXCURSION_DB = 0.1;
const USUAL_THRESHOLD = -90;
const MAX_LISTED_PEAKS = 200;

function markerOf({ settings }: Instrument, number: number): Marker {
  const { markers, centerHz, spanHz } = settings;
  return markers[number - 1] ?? { kind: 'normal', frequencyHz: centerHz, trace: 0, widthHz: spanHz / 20 };
}

/** Switches the marker on with this change, or with null off. */
function place(instrument: Instrument, number: number, change: Partial<Marker> | null): void {
  const marker = change && { ...markerOf(instrument, number), layerLevel: undefined, ...change };
  instrument.change({ markers: instrument.settings.markers.with(number - 1, marker) });
}

const referenceOf = (marker: Marker, number: number): number => (marker.reference ?? number % MARKER_COUNT) + 1;

/** As on an X-series analyzer, the reference is the next marker, which comes on where this one is. */
function makeDelta(
  instrument: Instrument,
  number: number,
  reference = referenceOf(markerOf(instrument, number), number),
): void {
  refuseUnless(reference !== number, -221, 'A marker cannot be its own reference.');
  const { frequencyHz, trace } = markerOf(instrument, number);
  if (!instrument.settings.markers[reference - 1]) place(instrument, reference, { frequencyHz, trace });
  place(instrument, number, { kind: 'delta', reference: reference - 1 });
}

/** The frequency that a marker's X counts from. */
function originHz(instrument: Instrument, number: number): number {
  const { kind, reference = 0 } = markerOf(instrument, number);
  return kind === 'delta' ? markerOf(instrument, reference + 1).frequencyHz : 0;
}

async function readingOf(instrument: Instrument, number: number): Promise<MarkerReading & { value: number }> {
  const marker = instrument.settings.markers[number - 1];
  refuseUnless(marker, -221, `Marker ${number} is off.`);
  const { kind, trace, reference = 0 } = marker;
  if (kind === 'delta') await instrument.readTrace(markerOf(instrument, reference + 1).trace);
  await instrument.readTrace(trace);
  const reading = readMarkers(instrument.session.display, instrument.settings).find(
    ({ index }) => index === number - 1,
  );
  refuseUnless(reading && reading.value !== null, -230, `Marker ${number} is where its trace has no data.`);
  refuseUnless(!reading.hold, -221, 'A power that is summed from a hold is wrong. Put the marker on another trace.');
  return { ...reading, value: reading.value };
}

/** A search that has no trace switches the marker off, or its old place would pass for the peak. */
async function search(instrument: Instrument, number: number, to: Search): Promise<void> {
  const { trace, kind } = markerOf(instrument, number);
  const spectrum = await instrument.readTrace(trace).catch((error: unknown) => {
    place(instrument, number, null);
    throw error;
  });
  const span = spanOf(instrument.settings);
  let frequencyHz: number | undefined;
  if (to === 'peak') {
    const peak = peakWithin(spectrum, span);
    if (!Number.isNaN(peak.level)) frequencyHz = peak.frequencyHz;
  } else if (to === 'dip') {
    const shown = trimSpectrum(spectrum, span);
    const bin = weakestOf(shown.power);
    if (bin >= 0) frequencyHz = binFrequencyHz(shown, bin);
  } else frequencyHz = findPeak(instrument.session, { marker: number - 1, to }, trace, span)?.frequencyHz;
  refuseUnless(frequencyHz !== undefined, -200, 'No peak was found.');
  place(instrument, number, { frequencyHz, kind: kind === 'tracking' ? 'normal' : kind });
}

function peakCommands(instrument: Instrument): Command[] {
  const threshold = (): number => instrument.settings.peakThreshold ?? USUAL_THRESHOLD;
  return [
    numeric(':CALCulate:MARKer:PEAK:EXCursion', EXCURSIONS, {
      get: () => instrument.settings.peakExcursionDb,
      set: (db) => instrument.change({ peakExcursionDb: Math.max(LEAST_EXCURSION_DB, db) }),
    }),
    numeric(':CALCulate:MARKer:PEAK:THReshold', () => ({ ...levelsIn(instrument.unit), usual: USUAL_THRESHOLD }), {
      get: threshold,
      set: (peakThreshold) => instrument.change({ peakThreshold }),
    }),
    toggle(':CALCulate:MARKer:PEAK:THReshold:STATe', {
      get: () => instrument.settings.peakThreshold !== null,
      set: (isOn) => instrument.change({ peakThreshold: isOn ? threshold() : null }),
    }),
    {
      header: ':CALCulate:DATA#:PEAKs',
      suffixes: [1, TRACE_COUNT],
      asks: 3,
      async query(parameters, trace) {
        const least = readNumber(parameters, levelsIn(instrument.unit));
        const excursionDb = Math.max(LEAST_EXCURSION_DB, readNumber(parameters, EXCURSIONS));
        const order = parameters.more ? parameters.word(['AMPLitude', 'FREQuency']) : 'AMPLitude';
        const spectrum = trimSpectrum(await instrument.readTrace(trace - 1), spanOf(instrument.settings));
        const offsetDb = unitOffsetDb(instrument.unit, spectrum);
        const peaks = findPeaks(spectrum, { count: MAX_LISTED_PEAKS, minLevel: least - offsetDb, excursionDb });
        if (order === 'FREQuency') peaks.sort((a, b) => a.frequencyHz - b.frequencyHz);
        return [peaks.length, ...peaks.map(({ level, frequencyHz }) => [level + offsetDb, frequencyHz])];
      },
    },
  ];
}

export function markerCommands(instrument: Instrument): Command[] {
  const kindOf = (number: number): Marker['kind'] | undefined => instrument.settings.markers[number - 1]?.kind;
  /** A marker has one kind, so switching another kind off leaves it. */
  const setKind = (number: number, kind: Marker['kind'], inPlaceOf: Marker['kind'][]): void => {
    if (kind !== 'normal' || inPlaceOf.some((each) => each === kindOf(number))) place(instrument, number, { kind });
  };
  const { markers, timeMarkers } = DEFAULT_SETTINGS;
  return [
    ...peakCommands(instrument),
    { header: ':CALCulate:MARKer:AOFF', set: () => instrument.change({ markers, timeMarkers }) },
    ...numbered(
      MARKER_COUNT,
      withTimeMarkers(instrument, [
        ...stateAndSearches({
          isOn: (number) => kindOf(number) !== undefined,
          switchTo: (isOn, number) => place(instrument, number, isOn ? {} : null),
          search: (number, to) => search(instrument, number, to),
        }),
        choice(`${MARKER}:MODE`, MODES, {
          get: (number) => (kindOf(number) === 'delta' ? 'delta' : (kindOf(number) && 'normal') || 'off'),
          set(mode, number) {
            if (mode === 'delta') return makeDelta(instrument, number);
            place(instrument, number, mode === 'off' ? null : {});
            setKind(number, 'normal', ['delta']);
          },
        }),
        numeric(
          `${MARKER}:REFerence`,
          { min: 1, max: MARKER_COUNT, isWhole: true },
          {
            get: (number) => referenceOf(markerOf(instrument, number), number),
            set: (reference, number) => makeDelta(instrument, number, reference),
          },
        ),
        numeric(
          `${MARKER}:TRACe`,
          { min: 1, max: TRACE_COUNT, usual: 1, isWhole: true },
          {
            get: (number) => markerOf(instrument, number).trace + 1,
            set: (trace, number) => place(instrument, number, { trace: trace - 1 }),
          },
        ),
        numeric(
          `${MARKER}:X`,
          { suffixes: HERTZ, min: -1e12, max: 1e12 },
          {
            async get(number) {
              refuseUnless(kindOf(number), -221, `Marker ${number} is off.`);
              const { frequencyHz } =
                kindOf(number) === 'tracking' ? await readingOf(instrument, number) : markerOf(instrument, number);
              return frequencyHz - originHz(instrument, number);
            },
            set(hz, number) {
              place(instrument, number, { frequencyHz: originHz(instrument, number) + hz });
              setKind(number, 'normal', ['tracking']);
            },
          },
        ),
        { header: `${MARKER}:Y`, query: async (_, number) => (await readingOf(instrument, number)).value },
        toggle(`${MARKER}:CPSearch[:STATe]`, {
          get: (number) => kindOf(number) === 'tracking',
          set: (isOn, number) => setKind(number, isOn ? 'tracking' : 'normal', ['tracking']),
        }),
        choice<Marker['kind']>(
          `${MARKER}:FUNCtion`,
          { OFF: 'normal', NOISe: 'noise', BPOWer: 'band' },
          {
            get: (number) => (['noise', 'band'] as const).find((kind) => kind === kindOf(number)) ?? 'normal',
            set: (kind, number) => setKind(number, kind, ['noise', 'band']),
          },
        ),
        numeric(
          `${MARKER}:FUNCtion:BAND:SPAN`,
          { suffixes: HERTZ, min: 1, max: 1e12 },
          {
            get: (number) => markerOf(instrument, number).widthHz,
            set: (widthHz, number) => place(instrument, number, { widthHz }),
          },
        ),
        {
          header: `${MARKER}[:SET]:CENTer`,
          set: async (_, number) =>
            setCenter(instrument, Math.round((await readingOf(instrument, number)).frequencyHz)),
        },
        {
          header: `${MARKER}[:SET]:RLEVel`,
          set: async (_, number) =>
            instrument.change({ referenceLevel: (await readingOf(instrument, number)).level ?? NaN }),
        },
      ]),
    ),
  ];
}
