// What the reader and the writer of ITU-R SM.1809's exchange format share.
import type { LevelUnit } from '../../../../src-shared/spectrum';

export const UNIT_NAMES: Partial<Record<LevelUnit, string>> = { dBm: 'dBm', dBµV: 'dBuV', 'dBµV/m': 'dBuV/m' };

/** The format has no place for doubts about the levels, so a `Note` lists them after this. */
export const FLAGS_NOTE = 'Fieldsweep flags:';

/** Such as 051.24.42W. */
export function formatAngle(degrees: number, sides: 'NS' | 'EW'): string {
  const seconds = Math.round(3600 * Math.abs(degrees));
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  const digits = parts.map((part, at) => String(part).padStart(at === 0 && sides === 'EW' ? 3 : 2, '0'));
  return digits.join('.') + sides[Number(degrees < 0)];
}

/** NaN if it is not written so. */
export function parseAngle(text: string, sides: 'NS' | 'EW'): number {
  const [, degrees, minutes, seconds, side = ''] =
    /^(\d+)\.([0-5]?\d)\.([0-5]?\d(?:\.\d+)?) ?([A-Z])$/.exec(text.toUpperCase()) ?? [];
  const angle = Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600;
  return angle <= (sides === 'NS' ? 90 : 180) ? angle * ([1, -1][sides.indexOf(side)] ?? NaN) : NaN;
}
