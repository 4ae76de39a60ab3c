// Reads other recorders' `auxi` chunks, and chooses among the start times that a file states.
import { formatStamp } from '../../../../src-shared/timeline';
import { HOUR_MS } from '../../../../src-shared/units';
import { decodeText } from '../../io/text';
import type { NameFacts } from '../file-names';

const QUARTER_HOUR_MS = 900_000;
const MAX_ZONE_MS = 14 * HOUR_MS;
/** A recorder names its file a moment before it writes the header. */
const SLACK_MS = 5000;

interface Auxi {
  centerHz?: number;
  startMs?: number;
  /** Why the start may be wrong. */
  doubt?: string;
}

/** SDR Console writes XML, most often as UTF-16. Its dates are day first. */
function readXml(xml: string): Auxi {
  const value = (name: string): string => new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(xml)?.[1] ?? '';
  const dated = (name: string): number => {
    const match = /^(\d\d)-(\d\d)-(\d{4}) (\d\d:\d\d:\d\d)$/.exec(value(name));
    return match ? Date.parse(`${match[3]}-${match[2]}-${match[1]}T${match[4]}Z`) : NaN;
  };
  const timesMs = [1000 * Number(value('UTCSeconds')), dated('UTC'), dated('CurrentTimeUTC')].filter(
    (timeMs) => timeMs > 0 && timeMs < Date.UTC(2200, 0),
  );
  const otherMs = timesMs.find((timeMs) => Math.abs(timeMs - timesMs[0]) > SLACK_MS);
  return {
    centerHz: Number(value('RadioCenterFreq')) || undefined,
    startMs: timesMs.at(0),
    doubt: otherMs ? `The header also gives another time, ${formatStamp(otherMs)}. Check the start.` : undefined,
  };
}

/** The chunk is binary in HDSDR, SDRuno, SDR# and SDRangel, and names no time zone. */
export async function readAuxi(auxi: Buffer | undefined, sampleRateHz: number): Promise<Auxi> {
  if (!auxi || auxi.length < 36) return {};
  const text = await decodeText(auxi);
  if (/<\?xml|<SDR-XML|<Definition|RadioCenterFreq/.test(text)) return readXml(text);
  const [year, month, , day, hour, minute, second, ms, stopYear] = Array.from({ length: 9 }, (_, word) =>
    auxi.readUInt16LE(2 * word),
  );
  const isDate = year > 1970 && year < 2200 && month >= 1 && month <= 12 && day >= 1 && day <= 31 && hour < 24;
  // SDRangel never fills in the stop time, and gives the sample rate as the converter's.
  const likeSdrangel = stopYear === 0 && auxi.length >= 40 && auxi.readUInt32LE(36) === sampleRateHz;
  return {
    centerHz: auxi.readUInt32LE(32) || undefined,
    startMs: isDate ? Date.UTC(year, month - 1, day, hour, minute, second, ms) : undefined,
    doubt: likeSdrangel
      ? "The header's start time was read as UTC. If SDRangel wrote it, it is local time, and off by the time zone."
      : undefined,
  };
}

/** 0 where nothing states the start. Each doubt is added to `warnings`. */
export function startMsOf({ startMs, doubt }: Auxi, named: NameFacts, warnings: string[]): number {
  if (startMs === undefined) {
    if (named.localStartMs) {
      warnings.push("The start time was taken from the file's name, as this computer's local time.");
    }
    return named.localStartMs ?? named.startMs ?? 0;
  }
  if (named.startMs === undefined) {
    if (doubt) warnings.push(doubt);
    return startMs;
  }
  const apartMs = startMs - named.startMs;
  const zoneMs = QUARTER_HOUR_MS * Math.round(apartMs / QUARTER_HOUR_MS);
  if (Math.abs(apartMs - zoneMs) > SLACK_MS || Math.abs(zoneMs) > MAX_ZONE_MS) {
    const other = `The file's name gives another start time, ${formatStamp(named.startMs)}. The header's was used.`;
    warnings.push(other, ...(doubt ? [doubt] : []));
    return startMs;
  }
  if (zoneMs === 0) return startMs;
  warnings.push(`The header's start is local time, ${zoneMs / HOUR_MS} h from UTC. The UTC in the name was used.`);
  return named.startMs;
}
