// How the window, the report and the command line name the parts of a transmitter's test.
import { formatBandwidth } from '../../units';
import type { EmissionRow } from './types';

export const NO_CERTIFICATION =
  'A preset is no certification. It covers only the clauses named, and adds no measurement uncertainty.';

export const sideName = ({ side }: Pick<EmissionRow, 'side'>): string => (side === 'lower' ? 'Lower' : 'Upper');

/** Such as "9–11 MHz", or "10 MHz" for an adjacent channel. */
export function offsetsName({ fromHz, toHz }: Pick<EmissionRow, 'fromHz' | 'toHz'>): string {
  const [from, to] = [fromHz, toHz].map(formatBandwidth);
  if (fromHz === toHz) return from;
  const unit = to.slice(to.lastIndexOf(' '));
  return `${from.endsWith(unit) ? from.slice(0, -unit.length) : from}–${to}`;
}
