import type { EmissionHistory } from '../../src-shared/contract/verdicts';
import { isPartialPass, verdictTone, type Verdict } from '../../src-shared/judge/verdict';
import { engine } from '../link/engine.svelte';

/** The window's own state of limits and standards. */
class LimitsView {
  /** The limit whose points are listed, and can be dragged on the plot. */
  edited = $state<number | null>(null);
  /** A standard that is picked, and waits for its channel. */
  pending = $state.raw<{ id: string; widthHz: number } | null>(null);
  /** Whether the lists also have the emissions that stay under their line by no more than 6 dB. */
  listsNear = $state(false);
}
export const view = new LimitsView();

/** Green is kept for a pass of all of the line, all of the time. */
export const classOfVerdict = (verdict: Verdict): string => verdictTone(isPartialPass(verdict) ? null : verdict.passed);

/** Whether the trace on screen is too old to say how things stand now. */
export const isStale = (): boolean => engine.source?.connected === false || engine.status.silentS !== null;

/** The verdict of the mask and the adjacent channels. Null where they have no limits. */
export function emissionVerdict(): EmissionHistory | null {
  const { emissions } = engine.verdicts;
  return emissions?.rows.some((row) => row.hasLimit) ? emissions : null;
}
