// The terminal's view of signals against a list.
import { describeOutcome, outcomeOf, UNLISTED_MEANS } from '../../../src-shared/features/stations/licences';
import { stationDistance } from '../../../src-shared/features/stations/search';
import { figure, label, words, type Column } from '../../../src-shared/table';
import { formatFrequency } from '../../../src-shared/units';
import { printable, printRows } from '../../hosts/cli/output';
import type { SignalMatch, StationFindings } from './found';

const STATION: Column<Partial<SignalMatch>>[] = [
  words('Station', ({ station = null }) => station),
  figure('Listed on', ({ stationHz }) => (stationHz ? formatFrequency(stationHz) : null)),
  figure('Distance', ({ distanceKm }) => (typeof distanceKm === 'number' ? stationDistance(distanceKm) : null)),
  words('Note', ({ note = null }) => note),
];

export const MATCH_COLUMNS: Column<Partial<SignalMatch>>[] = [
  label('Result', ({ match = null, tooWide = null }) => describeOutcome(outcomeOf({ match, tooWide }), tooWide)),
  ...STATION,
];

export function printUnheard({ searched, unheard = [] }: Partial<StationFindings>): void {
  console.log(printable(`\nAgainst ${searched}. ${UNLISTED_MEANS}`));
  if (unheard.length === 0) return;
  console.log();
  printRows(unheard, [label('Not heard', ({ silent }) => (silent ? 'silent' : 'not judged')), ...STATION]);
}
