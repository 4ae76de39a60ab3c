// A comparison in plain sentences, the same in the window, the report and the terminal.
import { GHOST_REMEDY } from '../../measure/ghosts';
import { centerOf, sharedHz, sharedShare, widthOf, type FrequencyRange } from '../../spectrum';
import { formatFrequency } from '../../units';
import type { Comparison, NamedComparison, SpectrumChange, UncomparedReason } from './types';
import { groupBy } from '../../lists';
import { capitalised, counted, formatEnds, listed } from '../../wording';

const MAX_NAMED = 8;
const SIGNAL_KINDS = ['new', 'gone', 'stronger', 'weaker', 'busier', 'quieter'] as const;

export const REASONS: Record<UncomparedReason, string> = {
  'not-in-baseline': 'the reference does not cover it',
  'only-in-baseline': 'only the reference covers it',
  'passed-through': 'it was only passed through while tuning',
  rbw: 'a trace states no RBW, and the spacing of the points differs',
  points: "a trace's points are further apart than its RBW, so a narrow signal's power is not known",
  unit: 'the levels are in units that have no common scale',
  gate: 'the time gates differ',
  'max-hold': 'one is a max hold, and the other is not',
  'front-end':
    "the attenuation, the gain or the corrections differ, which moves the receiver's own floor and may hide weak signals. Measure again with the reference's settings",
  centre: "it differs, or may, at the receiver's centre, where the receiver has a spike of its own",
  ghost: `what differs may be the radio's own image or alias of a stronger signal. ${GHOST_REMEDY.slice(0, -1)}`,
  mirrored: 'what has come mirrors what has gone about the centre, so one file may have I and Q swapped',
  edge: "it differs near the edge of a receiver's passband, and the two were tuned differently",
  overload: 'overloaded or invalid data was left out. Add attenuation',
  gap: 'there is a gap in the data',
  'too-little-data': 'there is too little data to show a narrow change of 6 dB. Measure for longer',
  'too-seldom': 'it differs, but comes and goes too seldom to tell a change from traffic. Measure for longer',
  unsteady: 'it was steady in one visit, and came and went in the other. That may be slow traffic',
  'unsteady-floor': 'the floor differs for a part of the time. That may be wideband interference that comes and goes',
  reshaped: 'it has about the same mean power, but spread otherwise in frequency or time',
  hidden: 'a signal of one visit would be hidden by the higher level in the other',
};
const OF_ONE_SIGNAL: UncomparedReason[] = [
  'too-seldom',
  'unsteady',
  'reshaped',
  'hidden',
  'points',
  'centre',
  'ghost',
  'mirrored',
];

export function changeName({ kind, deltaDb, isTraffic }: SpectrumChange): string {
  if (kind === 'floor') return deltaDb > 0 ? 'floor raised' : 'floor lowered';
  if (isTraffic) return deltaDb > 0 ? 'busier' : 'quieter';
  return kind;
}

/** For a row of the signal table. Null if it was not compared. */
export function changeAt(signal: FrequencyRange, { changes, uncompared, sparse }: Comparison): string | null {
  const isOf = (range: FrequencyRange): boolean => sharedShare(range, signal) > 0.2;
  const own = changes.find(isOf);
  if (own) return changeName(own);
  const others = [...changes.filter(({ kind }) => kind !== 'floor'), ...uncompared, ...sparse];
  return others.some((range) => sharedHz(range, signal) > 0) ? null : 'same';
}

const centreOf = (range: FrequencyRange): string => formatFrequency(centerOf(range), Math.min(widthOf(range), 1e6));
const spanOf = (range: FrequencyRange): string => formatEnds(range, widthOf(range) / 100);

const listOf = (names: string[]): string => listed(names, MAX_NAMED);

const byDb = ({ deltaDb }: SpectrumChange): string => `${Math.abs(deltaDb).toFixed(1)} dB`;

export const describeSparse = ({ sparse }: Comparison): string[] =>
  sparse.length > 0
    ? [`Traffic at ${listOf(sparse.map(centreOf))} is too sparse to rule out a threefold change. Measure for longer.`]
    : [];

/** The conclusion, and a sentence for each kind of change and for each reason why something was not compared. */
export function describeComparison(comparison: NamedComparison): { lead: string; details: string[] } {
  const { name, changes, uncompared, sparse, thresholdDb, cautions } = comparison;
  const tooSparse = describeSparse(comparison);
  if (changes.length === 0 && uncompared.length === 0) {
    return {
      lead:
        sparse.length > 0
          ? `No change was found since ${name}, but ${counted(sparse.length, 'signal')} had too little traffic to tell.`
          : `Nothing has changed since ${name}.`,
      details: [
        `No signal or floor differs by ${thresholdDb} dB, beyond what noise and the timing of bursts give by chance.`,
        ...tooSparse,
        ...cautions,
      ],
    };
  }
  const signals = SIGNAL_KINDS.flatMap((kind) => {
    const hasSize = kind !== 'new' && kind !== 'gone';
    const names = changes
      .filter((change) => changeName(change) === kind)
      .map((change) => centreOf(change) + (hasSize ? ` by ${byDb(change)}` : ''));
    return names.length > 0 ? `${capitalised(kind)}: ${listOf(names)}.` : [];
  });
  const floors = changes
    .filter(({ kind }) => kind === 'floor')
    .map((change) => `${byDb(change)} ${change.deltaDb > 0 ? 'higher' : 'lower'} from ${spanOf(change)}`);
  const floor = floors.length > 0 ? [`The noise floor is ${listOf(floors)}.`] : [];
  const reasons = [...groupBy(uncompared, ({ reason }) => reason)].map(([reason, ranges]) => {
    const nameOf = OF_ONE_SIGNAL.includes(reason) ? centreOf : spanOf;
    return `Not compared at ${listOf(ranges.map(nameOf))}: ${REASONS[reason]}.`;
  });
  if (changes.length === 0) {
    return {
      lead: `The comparison with ${name} is incomplete.`,
      details: [
        ...reasons,
        ...tooSparse,
        ...(comparison.comparedHz > 0 ? ['What could be compared shows no change.'] : []),
        ...cautions,
      ],
    };
  }
  return {
    lead: `The spectrum has changed since ${name}.`,
    details: [...signals, ...floor, ...reasons, ...tooSparse, ...cautions],
  };
}
