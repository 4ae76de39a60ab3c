// ITU-R SM.1809, or ECC (05)01: lines of a name and a value, then one sweep a line.
import { FixLog } from '../../../../src-shared/fix-log';
import { FLAGS, type Flag } from '../../../../src-shared/flags';
import { LEVEL_UNITS, type Spectrum } from '../../../../src-shared/spectrum';
import { DAY_MS, fromDb } from '../../../../src-shared/units';
import { SIMULATED_WARNING, type OpenOptions, type Recording } from '../../../recording/recording';
import type { ByteFile } from '../../io/byte-file';
import { looksCut, parseLevel } from '../../io/fields';
import { forEachLine } from '../../io/text';
import { checkPoints, SpectraList } from '../traces/spectra-list';
import { FLAGS_NOTE, parseAngle, UNIT_NAMES } from './header';

const MAX_HEADER_LINES = 1000;
const MAX_HEADER_CHARS = 2000;
const MAX_BANDS = 100;
const HIGHEST_LEVEL = 400;
const SWEEP = /^(\d\d?):([0-5]\d):([0-5]\d(?:\.\d+)?) *([,;\t])/;

type Band = Omit<Spectrum, 'power' | 'timeMs'> & { points: number };

/** By lower-case name. The notes are joined. */
type Header = Map<string, string>;

function bandsOf(file: ByteFile, header: Header): Band[] {
  const valuesOf = (name: string): string[] =>
    (header.get(name.toLowerCase()) ?? '').split(';').map((value) => value.trim());
  if (valuesOf('FreqStart').length > MAX_BANDS) throw file.error(`it has over ${MAX_BANDS} bands.`);
  const noted = header.get('note')?.split(FLAGS_NOTE)[1]?.split('\n')[0].split(' ') ?? [];
  return valuesOf('FreqStart').map((_, band) => {
    const textOf = (name: string): string => valuesOf(name)[band] ?? valuesOf(name)[0];
    const numberOf = (name: string): number => parseLevel(textOf(name));
    const [startHz, stopHz, statedHz] = ['FreqStart', 'FreqStop', 'FilterBandwidth'].map(
      (name) => Math.round(1e6 * numberOf(name)) / 1e3,
    );
    const points = numberOf('DataPoints');
    if (!(startHz >= 0 && stopHz > startHz)) throw file.error('its FreqStart and FreqStop are not a range in kHz.');
    if (!(Number.isInteger(points) && points >= 2)) throw file.error('its DataPoints is not a whole number from 2 up.');
    checkPoints(file, points);
    const unitText = textOf('LevelUnits').replace(/[µμ]/, 'u').toLowerCase();
    const unit = LEVEL_UNITS.find((each) => UNIT_NAMES[each]?.toLowerCase() === unitText);
    if (!unit) throw file.error(`its LevelUnits, "${textOf('LevelUnits').slice(0, 40)}", is not dBm, dBuV or dBuV/m.`);
    const binHz = (stopHz - startHz) / (points - 1);
    const flags = noted.filter((word): word is Flag => Object.hasOwn(FLAGS, word));
    if (!(statedHz > 0)) flags.push('assumed-rbw');
    if (/max\W*hold/i.test(textOf('Detector'))) flags.push('max-hold');
    return {
      startHz,
      binHz,
      points,
      rbwHz: statedHz > 0 ? statedHz : binHz,
      unit,
      window: null,
      flags: [...new Set(flags)],
    };
  });
}

function midnightOf(file: ByteFile, header: Header): number {
  const text = header.get('date') ?? '';
  const [year, month, day] = (/^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text)?.slice(1) ?? []).map(Number);
  const date = new Date(Date.UTC(year, month - 1, day));
  if (date.getUTCMonth() === month - 1 && date.getUTCDate() === day) return date.getTime();
  throw file.error(`its Date, "${text.slice(0, 40)}", is not a day written like 2020-12-05.`);
}

/** Each band's fields. A band after the first may start with a separator, or repeat the time. */
function fieldsOf(levels: string, delimiter: string, bands: Band[]): string[][] {
  const parts = bands.length > 1 ? levels.split(';') : [levels];
  return bands.map(({ points }, band) => {
    const fields = parts[band]?.split(delimiter) ?? [];
    if (band > 0 && fields.length > points && /^\s*$|:/.test(fields[0])) fields.shift();
    while (fields.length > points && /^[\s;]*$/.test(fields[fields.length - 1])) fields.pop();
    return fields;
  });
}

export async function openSm1809(file: ByteFile, options: OpenOptions): Promise<Recording> {
  const list = new SpectraList(file);
  const header: Header = new Map();
  let bands: Band[] | undefined;
  let midnightMs = 0;
  /** The sweeps that share the latest time. Stamps are whole seconds, so they are spread over theirs. */
  let second = { timeMs: -Infinity, sweeps: [] as Float32Array[][] };
  const endSecond = (): void =>
    second.sweeps.forEach((powers, index) => {
      const timeMs = second.timeMs + (1000 * index) / second.sweeps.length;
      bands?.forEach(({ points, ...band }, at) =>
        list.addPieces({ ...band, timeMs }, points, [{ firstBin: 0, power: powers[at] }]),
      );
    });

  await forEachLine(file, options, (quoted, number, end) => {
    const line = quoted.replaceAll('"', '');
    const [stamp, hours, minutes, seconds, delimiter] = SWEEP.exec(line) ?? [];
    if (!stamp && !bands) {
      if (number > MAX_HEADER_LINES) throw file.error(`no sweep starts in its first ${MAX_HEADER_LINES} lines.`);
      const [, key = '', value = ''] = /^(\w+)[\s,;:=]*(.*)/.exec(line.slice(0, MAX_HEADER_CHARS)) ?? [];
      const name = key.toLowerCase();
      const text = value.replace(/[\s,;]+$/, '');
      return void header.set(name, name === 'note' ? `${header.get(name) ?? ''}${text}\n` : text);
    }
    if (!bands) [bands, midnightMs] = [bandsOf(file, header), midnightOf(file, header)];
    const fields = fieldsOf(line.slice(stamp?.length), delimiter, bands);
    const wrong = bands.findIndex(({ points }, band) => fields[band].length !== points);
    const last = fields[fields.length - 1];
    const isShort = !stamp || wrong >= 0 || looksCut(last[last.length - 1], last.slice(-20, -1));
    if (end === 'cut' || (end === 'missing' && isShort)) return list.noteCut(number);
    if (!stamp || Number(hours) > 23) throw file.error(`line ${number} does not start with a time such as 12:00:00.`);
    if (wrong >= 0) {
      throw file.error(
        `line ${number} has ${fields[wrong].length} levels, and its DataPoints is ${bands[wrong].points}.`,
      );
    }
    let timeMs = midnightMs + 1000 * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
    if (timeMs < second.timeMs) {
      if (second.timeMs - timeMs < DAY_MS / 2) {
        list.warnings.add('A time goes back by under 12 hours. It was read as the next day, as the format says.');
      }
      [midnightMs, timeMs] = [midnightMs + DAY_MS, timeMs + DAY_MS];
    }
    if (timeMs > second.timeMs) {
      endSecond();
      second = { timeMs, sweeps: [] };
    }
    const powerOf = (field: string): number => {
      const level = parseLevel(field.trim());
      if (Math.abs(level) <= HIGHEST_LEVEL || /^\s*(nan)?\s*$/i.test(field)) return fromDb(level);
      throw file.error(`line ${number}: "${field.slice(0, 40)}" is not a level.`);
    };
    for (const { points } of bands) list.reserve(points);
    second.sweeps.push(fields.map((levels) => Float32Array.from(levels, powerOf)));
  });
  endSecond();

  if (new Set(bands?.map(({ unit }) => unit)).size > 1) {
    throw file.error('its bands have different LevelUnits. Split it by band.');
  }
  if (header.get('note')?.includes(SIMULATED_WARNING)) list.warnings.add(SIMULATED_WARNING);
  const [latitude, longitude] = [
    parseAngle(header.get('latitude') ?? '', 'NS'),
    parseAngle(header.get('longitude') ?? '', 'EW'),
  ];
  const isPlaced = Number.isFinite(latitude + longitude) && (latitude !== 0 || longitude !== 0);
  if (header.get('latitude') && Number.isNaN(latitude + longitude)) {
    list.warnings.add('Its position is not written like 51.24.42N, and was left out.');
  }
  const recording = list.toRecording('sm1809');
  return isPlaced ? { ...recording, fixes: FixLog.fixedAt(latitude, longitude) } : recording;
}
