// What Identify has found, for a report's first page.
import { counted, listed, unbroken } from '../../../src-shared/wording';
import type { Survey } from '../../engine/survey/survey';
import type { Statement } from '../../files/report/frame';

const MOST_NAMED = 8;
/** A name and a row of the survey may take their times from different samples of one moment. */
const SLACK_MS = 1000;

export interface Identified {
  name: string;
  frequency: string;
  timeMs: number;
}

/** A recording takes along the names that its run had found before, and those signals may be off by then. */
export function identifiedFindings(noun: string, all: Identified[], survey?: Survey): Statement[] {
  const fromMs = (survey?.rows.all.at(0)?.timeMs ?? -Infinity) - SLACK_MS;
  return [false, true].flatMap((isEarlier) => {
    const some = all.filter(({ timeMs }) => timeMs < fromMs === isEarlier);
    if (some.length === 0) return [];
    const when = isEarlier ? ' before this was measured' : '';
    const names = some.map(({ name, frequency }) => `${name} at ${unbroken(frequency)}`);
    return {
      lead: `${counted(some.length, noun)} ${some.length === 1 ? 'was' : 'were'} identified${when}.`,
      rest: `${listed(names, MOST_NAMED)}.`,
    };
  });
}
