// What every verdict says, and how the verdicts of several parts make one.
import { flagsOf, type Flag } from '../flags';
import type { Tone } from '../table';
import { percent } from '../wording';
import { coverageOfAll, coversLine, coversTime, type Coverage } from './coverage';

export interface Judged {
  /** Null if it cannot be judged. */
  passed: boolean | null;
  /** The worst: negative is a failure. */
  marginDb: number | null;
}

export interface Verdict extends Judged {
  /** Why it cannot be judged, and what to do about that. */
  reason: string | null;
  /** Those flags of the data that are among the reasons. */
  withheldBy: readonly Flag[];
  /** All flags of the data. */
  flags: readonly Flag[];
  coverage: Coverage;
}

/** In how many of the traces that were judged it failed, and when it was worst. */
export interface Tally {
  timeMs: number;
  failures: number;
  checks: number;
}

/** A mask that touches its own carrier must not fail by rounding. */
export const ROUNDING_DB = 4e-6;
export const fails = ({ marginDb }: Pick<Judged, 'marginDb'>): boolean => marginDb !== null && marginDb < -ROUNDING_DB;

/** One failure fails the whole, and a part that was not judged keeps it from passing. */
export function passedOfAll(parts: readonly Pick<Judged, 'passed'>[]): boolean | null {
  if (parts.some(({ passed }) => passed === false)) return false;
  return parts.length > 0 && parts.every(({ passed }) => passed) ? true : null;
}

const rankOf = ({ passed, marginDb }: Judged): number => (passed === null ? Infinity : (marginDb ?? Infinity));

/** The one with the lesser margin. Any that was judged counts before one that was not, and of two such the later. */
export const worseOf = <Some extends Judged>(earlier: Some, later: Some): Some =>
  earlier.passed !== null && rankOf(earlier) <= rankOf(later) ? earlier : later;

/** A failure keeps the reason of a part that was not judged, since there may be more behind it. */
export function verdictOfAll(parts: readonly Verdict[]): Verdict {
  const passed = passedOfAll(parts);
  return {
    passed,
    marginDb: passed === null ? null : parts.reduce(worseOf).marginDb,
    reason: parts.find(({ reason }) => reason !== null)?.reason ?? null,
    withheldBy: [...new Set(parts.flatMap(({ withheldBy }) => withheldBy))],
    flags: flagsOf(parts),
    coverage: coverageOfAll(parts.map(({ coverage }) => coverage)),
  };
}

export function verdictWord(passed: boolean | null): string {
  if (passed === null) return 'Not judged';
  return passed ? 'PASS' : 'FAIL';
}

const TONES = { true: 'good', false: 'bad', null: 'warn' } as const;
export const verdictTone = (passed: boolean | null): Extract<Tone, 'good' | 'bad' | 'warn'> => TONES[`${passed}`];

/** Whether it passed on only a part of its line or of the time. */
export const isPartialPass = ({ passed, coverage }: Pick<Verdict, 'passed' | 'coverage'>): boolean =>
  passed === true && !(coversLine(coverage) && coversTime(coverage));

/** The word, and for a partial pass the part: "PASS, covering 0.1% of the line". */
export function verdictLabel({ passed, coverage }: Pick<Verdict, 'passed' | 'coverage'>): string {
  if (!isPartialPass({ passed, coverage })) return verdictWord(passed);
  const parts = [
    coversLine(coverage) ? '' : `${percent(coverage.lineShare)} of the line`,
    coversTime(coverage) ? '' : `${percent(coverage.timeShare)} of the time`,
  ];
  return `PASS, covering ${parts.filter(Boolean).join(' and ')}`;
}
