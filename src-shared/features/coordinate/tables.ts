// The words and columns that the window, the report and the command line share.
import { megahertzName } from '../../channel-plans/plan';
import { figure, label, words, type Column } from '../../table';
import { hasClock } from '../../timeline';
import { formatFrequency } from '../../units';
import { counted, formatEnds, formatMoment, listed, timeOfDay } from '../../wording';
import { carrierName } from '../intermod/products';
import type { Assignment, Coordination, Entry } from './coordination';
import { leastApartHz, type Rules } from './rules';

export type Row = Entry & Partial<Assignment>;

export const frequencyColumns = (unit?: string): Column<Row>[] => [
  label('Name', (_, index) => carrierName(index)),
  figure('Frequency', ({ frequencyHz }) => megahertzName(frequencyHz), { unit: 'MHz' }),
  figure('Scan level', ({ level }) => level?.toFixed(1) ?? null, { unit }),
  label('Chosen', ({ isLocked }) => (isLocked ? 'locked' : 'found')),
  words('Result', ({ problems }) => (problems ? problems.join(' ') || 'Clear' : 'Not checked'), {
    tone: ({ problems }) => problems && (problems.length > 0 ? 'bad' : 'good'),
  }),
];

export function describeCoordination(result: Coordination): { lead: string; rest: string } {
  const { assignments, wanted, threshold, unit, observations, stretch } = result;
  const { length } = assignments;
  const faulty = assignments.filter(({ problems }) => problems.length > 0);
  const found = assignments.filter(({ isLocked }) => !isLocked).length;
  // Others' transmitters are locked to keep clear of them, and are no fault of the frequencies that were found.
  const areOnlyLocked = found > 0 && faulty.every(({ isLocked }) => isLocked);
  const leads = [
    length < wanted && `Only ${length} of ${wanted} frequencies fit.`,
    faulty.length > 0 &&
      (areOnlyLocked
        ? `Found and clear: ${found}. Locked and not clear: ${faulty.length}.`
        : `Not clear: ${faulty.length} of ${length}.`),
  ].filter(Boolean);
  const until = stretch.toMs > stretch.fromMs ? ` to ${timeOfDay(stretch.toMs)}` : '';
  const time = hasClock(stretch.fromMs) ? `, ${formatMoment(stretch.fromMs)}${until} UTC` : '';
  const free = threshold === null ? '' : `Free is at most ${threshold.toFixed(1)} ${unit}, in `;
  return {
    lead: leads.join(' ') || (length === 1 ? 'The frequency is clear.' : `All ${length} frequencies are clear.`),
    rest: `${free || 'From '}${counted(observations, 'observation')}${time}.`,
  };
}

export function describeRules(rules: Rules): string {
  const { ranges, stepHz, widthHz, productSpacingHz, excluded } = rules;
  const [step, width, spacing, products] = [stepHz, widthHz, leastApartHz(rules), productSpacingHz].map((hz) =>
    formatFrequency(hz),
  );
  return [
    `From ${listed(ranges.map((range) => formatEnds(range)))} in steps of ${step}, each ${width} wide and ${spacing} or more apart.`,
    productSpacingHz > 0
      ? `Their third-order products of two and three carriers must stay ${products} away.`
      : 'Products were not considered.',
    excluded.length > 0 && `TV channels left out: ${excluded.map(({ name }) => name).join(', ')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
