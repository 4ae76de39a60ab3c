// What every map format holds.
import { circleAround, type Place } from '../../../src-shared/local-plane';
import { wrapLongitude } from '../../../src-shared/position';
import { centerOf, widthOf } from '../../../src-shared/spectrum';
import { formatStamp } from '../../../src-shared/timeline';
import { formatFrequency } from '../../../src-shared/units';
import type { SiteReport } from '../report/report-data';

export interface Feature {
  kind: 'reading' | 'signal' | 'note' | 'emitter' | 'warning';
  place: Place | null;
  timeMs?: number;
  level?: number;
  centerHz?: number;
  widthHz?: number;
  radiusM?: number;
  text?: string;
}

const round = (value: number | undefined, digits: number): number | null =>
  value === undefined || Number.isNaN(value) ? null : Number(value.toFixed(digits));
export const coordinates = ({ longitude, latitude }: Place): (number | null)[] => [
  round(longitude, 7),
  round(latitude, 7),
];

export function featuresOf({ track, findings, events, location, warnings }: SiteReport): Feature[] {
  const band = track.band ? { centerHz: centerOf(track.band), widthHz: widthOf(track.band) } : {};
  const readings = Array.from(track.timesMs, (timeMs, index): Feature => {
    const place = { latitude: track.latitudes[index], longitude: track.longitudes[index] };
    return { kind: 'reading', place, timeMs, level: track.levels[index], ...band };
  });
  const placeAt = (timeMs: number): Place | null =>
    readings.findLast((reading) => Math.abs((reading.timeMs ?? 0) - timeMs) < 1500)?.place ?? null;
  return [
    ...readings,
    ...findings.signals.map((signal): Feature => {
      const text = [formatFrequency(centerOf(signal), widthOf(signal) / 10), signal.change].filter(Boolean).join(', ');
      return {
        kind: 'signal',
        place: signal.strongestAt,
        timeMs: signal.strongestMs,
        level: signal.peakLevel,
        centerHz: centerOf(signal),
        widthHz: widthOf(signal),
        text,
      };
    }),
    ...events
      .filter(({ kind }) => kind === 'note')
      .map(({ timeMs, text }): Feature => ({ kind: 'note', place: placeAt(timeMs), timeMs, text })),
    ...(location?.estimate
      ? [
          {
            kind: 'emitter' as const,
            place: location.estimate,
            radiusM: location.estimate.radiusM,
            text: 'Estimated emitter',
            ...band,
          },
        ]
      : []),
    ...warnings.map((text): Feature => ({ kind: 'warning', place: null, text })),
  ];
}

export const propertiesOf = (feature: Feature, unit: string): Record<string, string | number | null> => ({
  kind: feature.kind,
  time: feature.timeMs === undefined ? null : formatStamp(feature.timeMs),
  level: round(feature.level, 2),
  unit: feature.level === undefined ? null : unit,
  center_hz: round(feature.centerHz, 0),
  width_hz: round(feature.widthHz, 0),
  radius_m: round(feature.radiusM, 1),
  text: feature.text ?? null,
});

/** The ring runs on past ±180° where it must, or it would go round the world. */
export const regionOf = (center: Place, radiusM: number): (number | null)[][] =>
  circleAround(center, radiusM).map((place) =>
    coordinates({ ...place, longitude: center.longitude + wrapLongitude(place.longitude - center.longitude) }),
  );
