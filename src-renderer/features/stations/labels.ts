import { describeOutcome, OUTCOMES, TONES, type LicenceRow } from '../../../src-shared/features/stations/licences';
import { carrierOf, channelOf } from '../../../src-shared/features/stations/station';
import type { FrequencyRange } from '../../../src-shared/spectrum';
import { shortened, type Label } from '../../plot/paint-labels';

const MOST_CHARS = 22;

const rangeOfRow = ({ station, signal }: LicenceRow): FrequencyRange | null =>
  station ? channelOf({ ...station, frequencyHz: carrierOf(station.frequencyHz) }) : signal;

function textOf({ station, outcome, tooWide }: LicenceRow): string {
  const name = station && shortened(station.name, MOST_CHARS);
  return [name, outcome !== 'listed' && describeOutcome(outcome, tooWide)].filter(Boolean).join(': ');
}

/** A bar over each station's channel, and over each unlisted signal. The gravest get their labels first. */
export const labelsOf = (rows: readonly LicenceRow[]): Label[] =>
  rows
    .toSorted((a, b) => OUTCOMES.indexOf(a.outcome) - OUTCOMES.indexOf(b.outcome))
    .flatMap((row) => {
      const range = rangeOfRow(row);
      return range
        ? { lowHz: range.lowHz, highHz: range.highHz, lines: [textOf(row)], colour: TONES[row.outcome] }
        : [];
    });
