// What every map format holds.
import { circleAround, distanceM, LocalPlane, type Place } from '../../../src-shared/local-plane';
import type { Bearing } from '../../../src-shared/measure/locate';
import { wrapLongitude } from '../../../src-shared/position';
import { centerOf, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import { formatStamp } from '../../../src-shared/timeline';
import { formatFrequency } from '../../../src-shared/units';
import { locatedBand, type SiteReport } from '../report/report-data';

export interface Feature {
  kind: 'reading' | 'signal' | 'note' | 'bearing' | 'emitter' | 'region' | 'warning';
  place: Place | null;
  timeMs?: number;
  level?: number;
  centerHz?: number;
  widthHz?: number;
  radiusM?: number;
  text?: string;
  bearing?: Bearing;
  /** Of a bearing: where its line is drawn to. */
  end?: Place;
  /** Of the region: polygons, each an outer ring and then its holes. */
  polygons?: Place[][][];
}

/** A bearing's line runs this far, or half as far again as the estimate if that is further. */
const BEARING_LINE_M = 1000;

const round = (value: number | undefined, digits: number): number | null =>
  value === undefined || Number.isNaN(value) ? null : Number(value.toFixed(digits));
export const coordinates = ({ longitude, latitude }: Place): (number | null)[] => [
  round(longitude, 7),
  round(latitude, 7),
];

function endOf(bearing: Bearing, estimate?: Place | null): Place {
  const lengthM = Math.max(BEARING_LINE_M, estimate ? 1.5 * distanceM(bearing, estimate) : 0);
  const radians = (bearing.trueDeg * Math.PI) / 180;
  return new LocalPlane(bearing).toPlace(lengthM * Math.sin(radians), lengthM * Math.cos(radians));
}

const frequenciesOf = (band?: FrequencyRange | null): Pick<Feature, 'centerHz' | 'widthHz'> =>
  band ? { centerHz: centerOf(band), widthHz: widthOf(band) } : {};

export function featuresOf(report: SiteReport): Feature[] {
  const { track, findings, events, location } = report;
  const band = frequenciesOf(locatedBand(report));
  // A map with no emitter on it says why.
  const warnings = [...new Set([...report.warnings, ...(location?.warnings ?? [])])];
  const readings = Array.from(track.timesMs, (timeMs, index): Feature => {
    const place = { latitude: track.latitudes[index], longitude: track.longitudes[index] };
    return {
      kind: 'reading',
      place,
      timeMs: Number.isNaN(timeMs) ? undefined : timeMs,
      level: track.levels[index],
      ...frequenciesOf(track.band),
    };
  });
  const placeAt = (timeMs: number): Place | null =>
    readings.findLast((reading) => Math.abs((reading.timeMs ?? NaN) - timeMs) < 1500)?.place ?? null;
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
      .filter(({ kind, bearing }) => kind === 'note' && !bearing)
      .map(({ timeMs, text }): Feature => ({ kind: 'note', place: placeAt(timeMs), timeMs, text })),
    ...events.flatMap(({ timeMs, text, bearing }): Feature[] =>
      bearing
        ? [
            {
              kind: 'bearing',
              place: bearing,
              timeMs,
              text,
              bearing,
              end: endOf(bearing, location?.estimate),
              ...frequenciesOf(bearing.band),
            },
          ]
        : [],
    ),
    ...(location?.estimate
      ? [
          {
            kind: 'emitter' as const,
            place: location.estimate,
            radiusM: location.estimate.radiusM,
            text: 'Estimated emitter',
            ...band,
          },
          { kind: 'region' as const, place: null, polygons: location.region, text: '90% region', ...band },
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
  bearing_deg: round(feature.bearing?.trueDeg, 1),
  uncertainty_deg: round(feature.bearing?.uncertaintyDeg, 1),
});

/** A line runs on past ±180° where it must, or it would go round the world. */
export const lineOf = (places: Place[], near = places[0]): (number | null)[][] =>
  places.map((place) =>
    coordinates({ ...place, longitude: near.longitude + wrapLongitude(place.longitude - near.longitude) }),
  );

export const circleOf = (center: Place, radiusM: number): (number | null)[][] =>
  lineOf(circleAround(center, radiusM), center);

function isAnticlockwise(ring: Place[]): boolean {
  const plane = new LocalPlane(ring[0]);
  const points = ring.map((place) => plane.toMetres(place));
  return points.slice(1).reduce((sum, [x, y], index) => sum + points[index][0] * y - x * points[index][1], 0) > 0;
}

/** GeoJSON and KML both want the outer ring anticlockwise, and GeoJSON wants holes clockwise. */
export const ringsOf = (polygon: Place[][]): (number | null)[][][] =>
  polygon.map((ring, index) =>
    lineOf(isAnticlockwise(ring) === (index === 0) ? ring : [...ring].reverse(), polygon[0][0]),
  );
