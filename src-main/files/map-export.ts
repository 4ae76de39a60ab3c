import { extname } from 'node:path';
import { SettingError } from '../../src-shared/errors';
import { circleAround, type Place } from '../../src-shared/local-plane';
import { levelRangeOf, shareOf, trackRgb } from '../../src-shared/map-colours';
import { wrapLongitude } from '../../src-shared/position';
import { centerOf, widthOf } from '../../src-shared/spectrum';
import { formatStamp, hasClock } from '../../src-shared/timeline';
import { formatFrequency } from '../../src-shared/units';
import { csvLine } from './cells';
import { markup } from './markup';
import type { SiteReport } from './report/report-data';

interface Feature {
  kind: 'reading' | 'signal' | 'note' | 'emitter' | 'warning';
  place: Place | null;
  timeMs?: number;
  level?: number;
  centerHz?: number;
  widthHz?: number;
  radiusM?: number;
  text?: string;
}

const KML_COLOURS = 16;
const round = (value: number | undefined, digits: number): number | null =>
  value === undefined || Number.isNaN(value) ? null : Number(value.toFixed(digits));
const coordinates = ({ longitude, latitude }: Place): (number | null)[] => [round(longitude, 7), round(latitude, 7)];

function featuresOf({ track, findings, events, location, warnings }: SiteReport): Feature[] {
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

const propertiesOf = (feature: Feature, unit: string): Record<string, string | number | null> => ({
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
const regionOf = (center: Place, radiusM: number): (number | null)[][] =>
  circleAround(center, radiusM).map((place) =>
    coordinates({ ...place, longitude: center.longitude + wrapLongitude(place.longitude - center.longitude) }),
  );

function geoJson(report: SiteReport): string {
  const features = featuresOf(report).flatMap((feature) => {
    const { place, radiusM } = feature;
    const geometries = [
      place && { type: 'Point', coordinates: coordinates(place) },
      ...(place && radiusM ? [{ type: 'Polygon', coordinates: [regionOf(place, radiusM)] }] : []),
    ];
    return geometries.map((geometry) => ({
      type: 'Feature',
      geometry,
      properties: propertiesOf(feature, report.track.unit),
    }));
  });
  return `${JSON.stringify({ type: 'FeatureCollection', name: report.info.name, features })}\n`;
}

/** Readings are coloured lines, since KML's points would fetch their icon. No text goes in a description, which is HTML. */
function kml(report: SiteReport): string {
  const levels = levelRangeOf(report.track.levels);
  const styles = Array.from({ length: KML_COLOURS }, (_, index) => {
    const bgr = Buffer.from(trackRgb(index / (KML_COLOURS - 1)).reverse()).toString('hex');
    return markup`<Style id="level${index}"><LineStyle><color>ff${bgr}</color><width>6</width></LineStyle></Style>\n`;
  });
  const placemarks = featuresOf(report).map((feature, index, all) => {
    const { place, radiusM, timeMs = 0, level = NaN, kind } = feature;
    const next =
      all[index + 1]?.kind === 'reading' && (all[index + 1].timeMs ?? 0) - timeMs < 60_000
        ? all[index + 1].place
        : place;
    const path = (points: (number | null)[][]): ReturnType<typeof markup> =>
      markup`<LineString><coordinates>${points.join(' ')}</coordinates></LineString>`;
    const point = place && markup`<Point><coordinates>${coordinates(place).join()}</coordinates></Point>`;
    const shape =
      place &&
      (kind === 'reading'
        ? path([place, next ?? place].map(coordinates))
        : radiusM
          ? markup`<MultiGeometry>${point}${path(regionOf(place, radiusM))}</MultiGeometry>`
          : point);
    const data = Object.entries(propertiesOf(feature, report.track.unit)).filter(
      ([name, value]) => value !== null && name !== 'text',
    );
    return markup`<Placemark>${feature.text && markup`<name>${feature.text}</name>`}${hasClock(timeMs) && markup`<TimeStamp><when>${formatStamp(timeMs)}</when></TimeStamp>`}${
      kind === 'reading' &&
      !Number.isNaN(level) &&
      markup`<styleUrl>#level${Math.round((KML_COLOURS - 1) * shareOf(level, levels))}</styleUrl>`
    }<ExtendedData>${data.map(([name, value]) => markup`<Data name="${name}"><value>${value}</value></Data>`)}</ExtendedData>${shape}</Placemark>\n`;
  });
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>${report.info.name}</name>\n${styles}${placemarks}</Document></kml>\n`
    .text;
}

function csv(report: SiteReport): string {
  const rows = featuresOf(report).map((feature) => [
    ...(feature.place ? coordinates(feature.place).reverse() : [null, null]),
    ...Object.values(propertiesOf(feature, report.track.unit)),
  ]);
  return [['latitude', 'longitude', ...Object.keys(propertiesOf({ kind: 'note', place: null }, ''))], ...rows]
    .map(csvLine)
    .join('');
}

/** The track, signals, notes, estimate and warnings, in the format that the name's extension asks for. */
export function mapExport(path: string, report: SiteReport): string {
  const write = { '.geojson': geoJson, '.kml': kml, '.csv': csv }[extname(path).toLowerCase()];
  if (!write) throw new SettingError(`"${extname(path)}" is not a map format. Use .geojson, .kml or .csv.`);
  return write(report);
}
