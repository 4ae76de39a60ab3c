import { ownLabels, type Flag } from '../../flags';
import type { DisplayUnit } from '../../measure/corrections';

/** A search stops when it has found this many. */
export const MAX_BURSTS = 100_000;

/** What limits a row's numbers. */
export const BURST_REMARKS = {
  'cut-start': {
    label: 'Start cut',
    warning: 'A burst marked "start cut" was already on where the samples begin, so it is longer than it reads.',
  },
  'cut-end': {
    label: 'End cut',
    warning: 'A burst marked "end cut" was still on where the samples end, so it is longer than it reads.',
  },
  overlapped: {
    label: 'Overlapped',
    warning: 'A burst marked "overlapped" shares its band with another signal, so its numbers are less sure.',
  },
  weak: {
    label: 'Weak',
    warning: 'A burst marked "weak" is under 10 dB over the noise, so it may be part of a longer one.',
  },
  product: {
    label: 'May be a product',
    warning:
      'A burst marked "may be a product" came while a stronger one overloaded the input, which may have made it.',
  },
  dc: {
    label: 'At DC',
    warning: 'A burst marked "at DC" may be a change in the receiver\'s own offset. Tune beside it to be sure.',
  },
} as const;
export type BurstRemark = keyof typeof BURST_REMARKS;

export interface Burst {
  /** From the start of the recording to where the burst reaches half its amplitude. */
  startS: number;
  lengthS: number;
  centerHz: number;
  /** The occupied bandwidth, from `lowHz` to `highHz`. */
  widthHz: number;
  /** The mean power over its length, without the noise. */
  level: number;
  lowHz: number;
  highHz: number;
  remarks: BurstRemark[];
  flags: readonly Flag[];
}

/** The names of all that a reader of a row should know. @internal */
export const doubtsOf = ({ remarks, flags }: Burst): string[] => [
  ...remarks.map((remark) => BURST_REMARKS[remark].label),
  ...ownLabels(flags),
];

export interface FoundBursts {
  /** In order of their starts. */
  bursts: Burst[];
  unit: DisplayUnit;
  /** What `startS` counts from: the recording's `info.startMs`. */
  startMs: number;
  /** The values that were used, on the last samples if the rate changes. */
  rbwHz: number;
  pauseS: number;
  warnings: string[];
}
