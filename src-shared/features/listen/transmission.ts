// One opening of the squelch, and how tables word it.
import type { Modulation } from '../../demodulation';
import { ownLabels, type Flag } from '../../flags';
import type { Letter } from '../../letters';
import type { DisplayUnit } from '../../measure/corrections';
import { figure, label, words, type Column } from '../../table';
import { formatFrequency, formatLevel } from '../../units';
import { MODULATION_NAMES, toneName } from './station';

export interface Transmission {
  timeMs: number;
  durationS: number;
  /** Where it was listened to, and how. */
  frequencyHz: number;
  modulation: Modulation;
  widthHz: number;
  /** The mean power in the passband. */
  level: number;
  unit: DisplayUnit;
  /** The CTCSS tone or DCS code that most of it carried. */
  tone: string | null;
  /** Whether it began before the listening did, or went on after it. */
  isPart: boolean;
  flags: readonly Flag[];
  /** These three are of its strongest seconds, and null where they are withheld. */
  carrierHz: number | null;
  deviationHz: number | null;
  depth: number | null;
}

export interface KeptTransmission extends Transmission {
  /** Of its WAV file, from the case's folder. */
  path: string;
  /** If it was one of several. */
  receiver?: Letter;
}

export const formatCarrier = (carrierHz: number): string => formatFrequency(carrierHz, 1);
export const formatDeviation = (deviationHz: number): string => formatFrequency(Number(deviationHz.toPrecision(3)));
export const formatDepth = (depth: number): string => `${(100 * depth).toFixed(0)}%`;

const unlessNull = <Value>(value: Value | null, format: (value: Value) => string): string | null =>
  value === null ? null : format(value);

const notesOn = ({ isPart, flags }: Transmission): string[] => [
  ...(isPart ? ['Only a part'] : []),
  ...ownLabels(flags),
];

/** All but its time, which each table writes on its own clock. */
export const TRANSMISSION_COLUMNS: Column<Transmission>[] = [
  figure('Length', ({ durationS }) => `${durationS.toFixed(1)} s`, { largestFirst: true }),
  figure('Frequency', ({ frequencyHz }) => formatFrequency(frequencyHz)),
  label('Heard as', ({ modulation }) => MODULATION_NAMES[modulation]),
  figure('Level', ({ level, unit }) => `${formatLevel(level, 1)} ${unit}`, { largestFirst: true }),
  figure('Carrier', ({ carrierHz }) => unlessNull(carrierHz, formatCarrier)),
  figure(
    'Peak',
    ({ deviationHz, depth }) => unlessNull(deviationHz, formatDeviation) ?? unlessNull(depth, formatDepth),
  ),
  label('Tone', ({ tone }) => unlessNull(tone, toneName)),
  words('Note', (each) => notesOn(each).join(', ') || null),
];
