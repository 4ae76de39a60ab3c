// The findings on a case's first page. Snapshots of one run repeat its verdicts, and each is said once.
import { groupBy } from '../../../src-shared/lists';
import { listed } from '../../../src-shared/wording';
import type { Statement } from '../../files/report/frame';

export interface PartFindings {
  number: number;
  isSimulated: boolean;
  /** How far it is from the case's site, if it is of another. */
  away?: string;
  findings: Statement[];
}

const LEVEL_OR_FREQUENCY = /(?<![\d.])([−-]?\d[\d.\s]*)(dB|[kMG]?Hz)/g;

export const partNames = (parts: { number: number }[]): string =>
  `${parts.length === 1 ? 'Part' : 'Parts'} ${listed(parts.map(({ number }) => String(number)))}`;

/** Equal for two findings with the same words, levels and frequencies, however long each was observed. */
function gistOf({ lead, rest }: Statement): string {
  const figures = [...rest.matchAll(LEVEL_OR_FREQUENCY)].map(
    ([, digits, unit]) => `${Number(digits.replace('−', '-').replace(/\s/g, ''))} ${unit}`,
  );
  // Two verdicts on one line may be withheld for different reasons, and two signals on one frequency have their names.
  return JSON.stringify([lead, figures.length > 0 && !/judged|identified/.test(lead) ? figures : rest]);
}

/** A repeated finding is worded as in its last part, and names the others. */
export function summedFindings(parts: PartFindings[]): Statement[] {
  const all = parts.flatMap((part) => part.findings.map((finding) => ({ part, finding })));
  const groups = groupBy(all, ({ part, finding }) => `${part.isSimulated} ${part.away} ${gistOf(finding)}`);
  return [...groups.values()].map((group) => {
    const { part, finding } = group[group.length - 1];
    const others = [...new Set(group.map((each) => each.part))].slice(0, -1);
    const also = others.length > 0 ? `; the same result in ${partNames(others)}` : '';
    const where = [`Part ${part.number}${also}`, part.away, part.isSimulated && 'simulated'];
    return { ...finding, where: where.filter(Boolean).join(', ') };
  });
}
