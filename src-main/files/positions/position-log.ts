import { basename } from 'node:path';
import type { TextDecoder } from 'node:util';
import { FileError, SettingError } from '../../../src-shared/errors';
import { FixLog, MAX_FIXES } from '../../../src-shared/fix-log';
import { STALE_FIX_MS, type FixReport } from '../../../src-shared/position';
import { formatStamp, hasClock } from '../../../src-shared/timeline';
import { HOUR_MS } from '../../../src-shared/units';
import { ByteFile } from '../io/byte-file';
import { GpxParser } from './gpx';
import { NmeaParser } from './nmea';
import type { Contents } from '../../recording/recording';
import { decoderFor, unpackedPieces } from '../io/text';

/** Loggers thin their points on a straight road. A longer silence than this is a gap. */
const LOG_LIFETIME_MS = 60_000;
/** GPS sends its week in ten bits, so an old receiver's date can be behind by a multiple of this. */
const ROLLOVER_MS = 1024 * 7 * 24 * HOUR_MS;
/** Every time zone's distance from UTC is among these. */
const ZONE_HOURS = Array.from({ length: 113 }, (_, index) => index / 4 - 14);

type Span = Pick<Contents, 'startMs' | 'endMs'>;

/** Every report of a GPX or NMEA file, gzipped or not, in the file's order. */
export function readPositionReports(path: string): Promise<{ reports: FixReport[]; warnings: string[] }> {
  return ByteFile.use(path, async (file) => {
    let decoder: TextDecoder | undefined;
    let parser: GpxParser | NmeaParser | undefined;
    for await (const { bytes } of unpackedPieces(file)) {
      const text = (decoder ??= await decoderFor(bytes)).decode(bytes, { stream: true }).replaceAll('\0', '');
      parser ??= /<(\w+:)?gpx[\s>]/i.test(text) ? new GpxParser(file) : new NmeaParser(file);
      parser.write(text);
      if (parser.count > MAX_FIXES) throw file.error(`a log may have up to ${MAX_FIXES} positions.`);
    }
    if (!parser) throw file.error('it is empty once unpacked.');
    return parser.finish();
  });
}

/** Whether the log has a position at some moment of the recording, with `offsetMs` added to its times. */
function meets(log: FixLog, { startMs, endMs }: Span, offsetMs: number): boolean {
  const [fromMs, toMs] = [startMs - offsetMs, endMs - offsetMs];
  const during = log.reports.some(({ timeMs, fix }) => fix && timeMs >= fromMs && timeMs <= toMs);
  return during || (log.at(fromMs) ?? log.at(toMs)) !== null;
}

/** The usual causes of a log on another clock, where one of them would explain it. */
function adviceFor(log: FixLog, firstMs: number, recording: Span): string {
  const apartMs = recording.startMs - firstMs;
  if (!hasClock(recording.startMs)) {
    return `The recording has no clock. An offset of ${apartMs / 1000}s starts it at the log's first position.`;
  }
  const rollovers = Math.round(apartMs / ROLLOVER_MS);
  const offsetMs = (hours: number): number => rollovers * ROLLOVER_MS + hours * HOUR_MS;
  const fitting = ZONE_HOURS.filter((hours) => meets(log, recording, offsetMs(hours)));
  const whole = fitting.filter(Number.isInteger);
  // The plainest explanation that fits: no zone at all, then whole hours.
  const zones = [whole.filter((hours) => hours === 0), whole, fitting].find(({ length }) => length > 0);
  if (!zones) return 'Or is it the log of another drive?';
  const causes = [
    rollovers !== 0 && `a GPS week rollover (${1024 * Math.abs(rollovers)} weeks)`,
    zones[0] !== 0 && 'a clock in another time zone',
  ].filter(Boolean);
  if (causes.length === 0) return 'They overlap with an offset of 0.';
  const offsets = [...new Set([zones[0], zones[zones.length - 1]])].map((hours) => `${offsetMs(hours) / HOUR_MS}h`);
  return `An offset of ${offsets.join(' to ')} fits, as it would with ${causes.join(' and ')}.`;
}

/**
 * The positions for a recording. A log that has none in the recording's time is refused.
 * @param clockOffsetS added to the log's times to give the recording's
 */
export async function readPositionLog(path: string, recording: Span, clockOffsetS = 0): Promise<FixLog> {
  const name = basename(path);
  const { reports, warnings } = await readPositionReports(path);
  const timed = reports.filter(({ timeMs }) => timeMs > 0).sort((a, b) => a.timeMs - b.timeMs);
  const placed = timed.filter(({ fix }) => fix);
  const untimed = reports.filter(({ fix }) => fix).length - placed.length;
  if (placed.length === 0) {
    const problem = untimed
      ? 'its points have no usable times, so they cannot be matched to readings.'
      : 'it holds no valid fix.';
    throw new FileError(`${name}: ${problem}`, 'unreadable');
  }
  if (untimed > 0) warnings.push(`Left out of ${name} were points with no usable time: ${untimed}.`);

  const offsetMs = 1000 * clockOffsetS;
  const { startMs, endMs } = recording;
  const [firstMs, lastMs] = [placed[0], placed[placed.length - 1]].map(({ timeMs }) => timeMs + offsetMs);
  const times =
    `${name} runs from ${formatStamp(firstMs)} to ${formatStamp(lastMs)}${offsetMs ? ' with its offset' : ''}, ` +
    `and the recording from ${formatStamp(startMs)} to ${formatStamp(endMs)}.`;
  const log = new FixLog(timed, LOG_LIFETIME_MS);
  if (!meets(log, recording, offsetMs)) {
    const problem =
      firstMs < startMs && lastMs > endMs ? 'The log has a gap over the whole recording' : 'The times do not overlap';
    const advice = adviceFor(log, placed[0].timeMs, recording);
    throw new SettingError(
      `${problem}: ${times} Set the clock offset (--clock-offset) if a clock was wrong. ${advice}`,
    );
  }
  const uncoveredMs = Math.max(0, firstMs - startMs) + Math.max(0, endMs - lastMs);
  if (uncoveredMs > Math.max(STALE_FIX_MS, (endMs - startMs) / 10)) {
    warnings.push(`The log covers only part of the recording: ${times}`);
  }
  const shifted = timed.map(({ timeMs, fix }) => ({ timeMs: timeMs + offsetMs, fix }));
  return new FixLog(shifted, LOG_LIFETIME_MS, warnings);
}
