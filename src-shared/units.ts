export const toDb = (power: number): number => 10 * Math.log10(power);
export const fromDb = (levelDb: number): number => 10 ** (levelDb / 10);
export const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));
/** The greater of two positive values over the lesser. */
export const ratioOf = (a: number, b: number): number => Math.max(a / b, b / a);

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

export const PS_PER_SECOND = 10n ** 12n;
/** Whole and fractional parts are scaled apart, so that a whole millisecond stays whole. */
export const psToMs = (timePs: bigint): number =>
  Number(timePs / 1_000_000_000n) + Number(timePs % 1_000_000_000n) / 1e9;
export const secondsToPs = (durationS: number): bigint => BigInt(Math.round(durationS * 1e12));
/** Whole and fractional parts are scaled apart: a double cannot hold today's date in picoseconds. */
export const msToPs = (timeMs: number): bigint =>
  BigInt(Math.floor(timeMs)) * 1_000_000_000n + BigInt(Math.round((timeMs - Math.floor(timeMs)) * 1e9));

const QUANTITY = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+))(?:e([+-]?\d+))?(.*)$/;

/** Splits typed text into a number and a lower-case unit. Takes decimal commas and spaces between digits. */
function splitQuantity(text: string): { digits: string; exponent: number; unit: string } | null {
  const match = QUANTITY.exec(text.replace(/\s/g, '').replace('−', '-').toLowerCase());
  return match && { digits: match[1].replace(',', '.'), exponent: Number(match[2] ?? 0), unit: match[3] };
}

export const finiteOrNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

/** Reads `2.4g`, `915M`, `433,92 MHz`, `2.4 MS/s` or `1e9` as Hz. Null if it is none of these. */
export function parseFrequency(text: string): number | null {
  const parts = splitQuantity(text);
  const unit = parts && /^([kmg]?)(?:hz|s\/s|sps)?$/.exec(parts.unit);
  if (!parts || !unit) return null;
  // Scaling in the text keeps 2.437078G exact, where multiplying would not.
  return finiteOrNull(Number(`${parts.digits}e${parts.exponent + 3 * ['', 'k', 'm', 'g'].indexOf(unit[1])}`));
}

const SECONDS_PER_UNIT = new Map(
  Object.entries({ '': 1, s: 1, ns: 1e-9, us: 1e-6, µs: 1e-6, μs: 1e-6, ms: 1e-3, min: 60, h: 3600 }),
);

/** Reads `10s`, `250 ms`, `5min` or `2h` as seconds. */
export function parseDuration(text: string): number | null {
  const parts = splitQuantity(text);
  const scale = parts && SECONDS_PER_UNIT.get(parts.unit);
  return parts && scale ? finiteOrNull(Number(`${parts.digits}e${parts.exponent}`) * scale) : null;
}

/** Reads a plain number, which may be followed by `unit` (in any case). */
export function parseNumber(text: string, unit = ''): number | null {
  const parts = splitQuantity(text);
  if (!parts || (parts.unit !== '' && parts.unit !== unit.toLowerCase())) return null;
  return finiteOrNull(Number(`${parts.digits}e${parts.exponent}`));
}

export const FREQUENCY_UNITS = ['Hz', 'kHz', 'MHz', 'GHz'] as const;
export type FrequencyUnit = (typeof FREQUENCY_UNITS)[number];

function frequencyUnit(frequencyHz: number): { name: string; exponent: number } {
  const index = clamp(Math.floor(Math.log10(Math.abs(frequencyHz) || 1) / 3), 0, 3);
  return { name: FREQUENCY_UNITS[index], exponent: 3 * index };
}

const groupDecimals = (digits: string): string =>
  digits.replace(/\.\d+/, (decimals) => decimals.replace(/\d{3}(?=\d)/g, '$& '));

/**
 * Writes `2.437 078 GHz`. With a resolution the number of digits is fixed, so a readout does not jitter;
 * without one it is exact to 1 Hz (to 0.01 Hz under 1 kHz), less trailing zeros.
 */
export function formatFrequency(frequencyHz: number, resolutionHz?: number): string {
  const { name, exponent } = frequencyUnit(frequencyHz);
  const value = frequencyHz / 10 ** exponent;
  const digits =
    resolutionHz === undefined
      ? String(Number(value.toFixed(exponent || 2)))
      : value.toFixed(clamp(exponent - Math.floor(Math.log10(resolutionHz)), 0, exponent + 2));
  return `${groupDecimals(digits)} ${name}`;
}

/** Writes a bandwidth or rate to four significant digits. */
export function formatBandwidth(widthHz: number): string {
  const roundedHz = Number(widthHz.toPrecision(4));
  return Math.abs(roundedHz) < 1 ? `${roundedHz} Hz` : formatFrequency(roundedHz);
}

/** A level with a fixed number of digits, or a dash where there is none. */
export const formatLevel = (level: number | null | undefined, decimals = 2): string =>
  typeof level === 'number' && Number.isFinite(level) ? level.toFixed(decimals) : '–';

export const formatSampleRate = (rateHz: number): string => formatFrequency(rateHz).replace('Hz', 'S/s');

export function formatDuration(durationS: number): string {
  const size = Math.abs(Number(durationS.toPrecision(4)));
  const unit = size === 0 ? 's' : (['s', 'ms', 'µs'].find((name) => size >= (SECONDS_PER_UNIT.get(name) ?? 1)) ?? 'ns');
  return `${Number((durationS / (SECONDS_PER_UNIT.get(unit) ?? 1)).toPrecision(4))} ${unit}`;
}

export function formatBytes(bytes: number): string {
  const index = clamp(Math.floor(Math.log10(bytes || 1) / 3), 0, 4);
  return `${Number((bytes / 1000 ** index).toPrecision(3))} ${['B', 'kB', 'MB', 'GB', 'TB'][index]}`;
}

/** The next value up or down the 1-3-10 (or another) sequence. */
export function stepSequence(value: number, direction: 1 | -1, mantissas: readonly number[] = [1, 3]): number {
  const decade = Math.floor(Math.log10(value));
  const steps = [decade - 1, decade, decade + 1].flatMap((power) => mantissas.map((m) => Number(`${m}e${power}`)));
  const next =
    direction > 0 ? steps.find((step) => step > value * 1.001) : steps.findLast((step) => step < value / 1.001);
  return next ?? value;
}
