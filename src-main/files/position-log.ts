import { gpx } from '@tmcw/togeojson';
import { DOMParser } from '@xmldom/xmldom';
import { messageOf } from '../../src-shared/errors';
import { FixLog, MAX_FIXES } from '../../src-shared/fix-log';
import { isRealPosition, type Fix, type FixReport } from '../../src-shared/position';
import { ByteFile } from './byte-file';
import { decodeText, forEachLine, textHead } from './text';

const MAX_GPX_BYTES = 32 * 2 ** 20;
/** Loggers thin their points on a straight road. A longer silence than this is a gap. */
const LOG_LIFETIME_MS = 60_000;
const MPS_PER_KNOT = 1852 / 3600;

/** Points with no time have NaN. A report with no fix ends each segment. */
async function readGpx(file: ByteFile): Promise<FixReport[]> {
  if (file.size > MAX_GPX_BYTES) throw file.error('a GPX file may be up to 32 MiB.');
  let features: ReturnType<typeof gpx>['features'];
  try {
    const parser = new DOMParser({ onError: () => undefined });
    ({ features } = gpx(parser.parseFromString(decodeText(await file.read(0, file.size)).trim(), 'text/xml')));
  } catch (error) {
    throw file.error(`it is not valid XML (${messageOf(error).split('\n')[0]}).`);
  }
  return features.flatMap(({ geometry, properties }) => {
    if (geometry.type !== 'LineString' && geometry.type !== 'MultiLineString') return [];
    const times = [(properties?.coordinateProperties as { times?: unknown } | undefined)?.times ?? []].flat(
      2,
    ) as string[];
    const segments = geometry.type === 'LineString' ? [geometry.coordinates] : geometry.coordinates;
    // With some times missing, the rest cannot be told apart.
    const timed = times.length === segments.flat().length;
    let next = 0;
    return segments.flatMap((segment) => {
      const reports = segment.map(([longitude, latitude, altitudeM]): FixReport => ({
        // GPX times are UTC even where the Z is left off.
        timeMs: timed
          ? Date.parse(
              String(times[next++])
                .trim()
                .replace(/(T[\d:.]+)$/, '$1Z'),
            )
          : NaN,
        fix: isRealPosition(latitude, longitude)
          ? { latitude, longitude, altitudeM: altitudeM ?? null, speedMps: null, trackDeg: null }
          : null,
      }));
      return [...reports, { timeMs: reports[reports.length - 1].timeMs + 1, fix: null }];
    });
  });
}

/** An RMC sentence with a good checksum. One flagged void is a report of no fix, whatever coordinates it carries. */
function parseRmc(line: string): FixReport | null {
  const [, body, checksum] = /\$(\w\wRMC,[^*$]*)\*([\da-f]{2})/i.exec(line) ?? [];
  if (!body || [...body].reduce((sum, char) => sum ^ char.charCodeAt(0), 0) !== parseInt(checksum, 16)) return null;
  const [, time, status, north, northSign, east, eastSign, knots, track, date = '', , , mode] = body.split(',');
  const pair = (text: string, at: number): number => parseInt(text.slice(at, at + 2));
  const year = pair(date, 4) + (pair(date, 4) < 80 ? 2000 : 1900);
  const timeMs =
    Date.UTC(year, pair(date, 2) - 1, pair(date, 0), pair(time, 0), pair(time, 2)) + 1000 * parseFloat(time.slice(4));
  const degrees = (text: string, sign: string): number =>
    (/[SW]/.test(sign) ? -1 : 1) * (Math.floor(parseFloat(text) / 100) + (parseFloat(text) % 100) / 60);
  const fix: Fix = {
    latitude: degrees(north, northSign),
    longitude: degrees(east, eastSign),
    altitudeM: null,
    speedMps: knots ? Number(knots) * MPS_PER_KNOT : null,
    trackDeg: track ? Number(track) : null,
  };
  return { timeMs, fix: status === 'A' && mode !== 'N' && isRealPosition(fix.latitude, fix.longitude) ? fix : null };
}

/** Every report of a GPX or NMEA file, in the file's order. */
export function readPositionReports(path: string): Promise<FixReport[]> {
  return ByteFile.use(path, async (file) => {
    if (/<gpx/i.test(textHead(file))) return readGpx(file);
    const reports: FixReport[] = [];
    await forEachLine(file, {}, (line) => {
      const report = parseRmc(line);
      if (report && reports.push(report) > MAX_FIXES) throw file.error(`a log may have up to ${MAX_FIXES} positions.`);
    });
    if (reports.length === 0) throw file.error('it is neither GPX nor NMEA with RMC sentences.');
    return reports;
  });
}

/** @param clockOffsetS added to the log's times to give the recording's */
export async function readPositionLog(path: string, clockOffsetS = 0): Promise<FixLog> {
  const reports = await readPositionReports(path);
  const timed = reports
    .filter(({ timeMs }) => timeMs > 0)
    .map(({ timeMs, fix }) => ({ timeMs: timeMs + 1000 * clockOffsetS, fix }));
  if (!timed.some(({ fix }) => fix)) {
    const problem = reports.some(({ fix }) => fix)
      ? 'its points have no usable times, so they cannot be matched to readings.'
      : 'it holds no valid fix.';
    return ByteFile.use(path, (file) => Promise.reject(file.error(problem)));
  }
  return new FixLog(
    timed.sort((a, b) => a.timeMs - b.timeMs),
    LOG_LIFETIME_MS,
  );
}
