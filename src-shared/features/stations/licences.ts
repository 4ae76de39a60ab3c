// A survey against a list, as the window, the report and the terminal show it.
import { centerOf, widthOf, type FrequencyRange } from '../../spectrum';
import { figure, label, words, type Column, type Tone } from '../../table';
import { formatFrequency } from '../../units';
import { formatCenter, formatWidth } from '../../wording';
import type { StationMatch } from './match';
import { stationDistance } from './search';
import type { Station } from './station';

/** The gravest first. */
export const OUTCOMES = ['unlisted', 'off frequency', 'too wide', 'not judged', 'listed', 'silent'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export const TONES: Record<Outcome, Tone> = {
  unlisted: 'bad',
  'off frequency': 'warn',
  'too wide': 'warn',
  'not judged': 'muted',
  listed: 'good',
  silent: 'muted',
};

/** A signal, or a station with none. */
export interface LicenceRow extends Omit<StationMatch, 'match'> {
  key: string;
  outcome: Outcome;
  signal: FrequencyRange | null;
  /** What Identify has named the signal. */
  name?: string;
}

export interface Licences {
  list: string;
  isExample: boolean;
  stationCount: number;
  /** Such as "list.csv within 50 km". */
  searched: string;
  hasPosition: boolean;
  rows: LicenceRow[];
  counts: Record<Outcome, number>;
  warnings: string[];
}

export const UNLISTED_MEANS =
  'Unlisted means only that this list has no such station there. Lists leave out licence-exempt, mobile, military and new users.';

export function outcomeOf({ match, tooWide }: Pick<StationMatch, 'match' | 'tooWide'>): Outcome {
  if (match === 'listed') return tooWide ? 'too wide' : 'listed';
  return match === 'off-frequency' ? 'off frequency' : (match ?? 'not judged');
}

export const describeOutcome = (outcome: Outcome, tooWide: boolean | null): string =>
  outcome === 'off frequency' && tooWide ? 'off frequency, too wide' : outcome;

export const frequencyOf = ({ signal, station }: LicenceRow): number =>
  signal ? centerOf(signal) : (station?.frequencyHz ?? NaN);

/** Such as "1 unlisted, 5 listed". */
export const describeCounts = (counts: Licences['counts']): string =>
  OUTCOMES.flatMap((outcome) => (counts[outcome] > 0 ? `${counts[outcome]} ${outcome}` : [])).join(', ');

const formatOrNull = (hz: number | null = null): string | null => (hz === null ? null : formatFrequency(hz));

export const LICENCE_COLUMNS: Column<LicenceRow>[] = [
  figure<LicenceRow>(
    'Frequency',
    (row) => (row.signal ? formatCenter(row.signal) : formatFrequency(frequencyOf(row))),
    {
      sortKey: frequencyOf,
    },
  ),
  label<LicenceRow>('Result', ({ outcome, tooWide }) => describeOutcome(outcome, tooWide), {
    tone: ({ outcome }) => TONES[outcome],
    sortKey: ({ outcome }) => OUTCOMES.indexOf(outcome),
  }),
  figure<LicenceRow>('Width', ({ signal }) => signal && formatWidth(signal), {
    sortKey: ({ signal }) => signal && widthOf(signal),
  }),
  words('Identified as', ({ name }) => name ?? null),
  words('Station', ({ station }) => station?.name ?? null),
  figure('Listed on', ({ station }) => formatOrNull(station?.frequencyHz)),
  figure('Listed width', ({ station }) => formatOrNull(station?.widthHz)),
  figure('Offset', ({ outcome, offsetHz }) =>
    outcome === 'off frequency' ? formatOrNull(Number(offsetHz?.toPrecision(2))) : null,
  ),
  figure<LicenceRow>('Distance', ({ distanceKm }) => (distanceKm === null ? null : stationDistance(distanceKm)), {
    sortKey: ({ distanceKm }) => distanceKm,
  }),
  words('Note', ({ note }) => note),
];

export const STATION_COLUMNS: Column<Station>[] = [
  words('Name', ({ name }) => name),
  figure('Frequency', ({ frequencyHz }) => formatFrequency(frequencyHz)),
  figure('Width', ({ widthHz }) => formatOrNull(widthHz)),
  figure('Latitude', ({ latitude }) => latitude?.toFixed(5) ?? null),
  figure('Longitude', ({ longitude }) => longitude?.toFixed(5) ?? null),
];
