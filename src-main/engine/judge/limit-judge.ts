// Gives every frame's reading of a limit line to its judge.
import type { LimitHistory } from '../../../src-shared/contract/verdicts';
import type { Moment } from '../../../src-shared/judge/coverage';
import { Judge } from '../../../src-shared/judge/judge';
import type { DisplayUnit } from '../../../src-shared/measure/corrections';
import { IN_PAUSE } from '../../../src-shared/measure/emissions/carrier';
import type { Limit } from '../../../src-shared/measure/limits';
import { straightened } from '../../../src-shared/measure/limits/line';
import {
  limitResultOf,
  lineWidthHz,
  maskCarrierLevel,
  readLimit,
  type LimitDetail,
  type LimitReading,
} from '../../../src-shared/measure/limits/read';
import { sameGrid, type FrequencyRange, type Spectrum } from '../../../src-shared/spectrum';
import { Hold } from '../analysis/hold';
import type { Frame, JudgesNeed } from '../analysis/spectrum-stage';

/**
 * An upper line is held against every FFT and a lower one against every frame, so that nothing hides in an average.
 * The power in a bandwidth is never summed from the maxima of the bins, which did not occur together.
 */
export function spectrumToJudge(limit: Pick<Limit, 'side' | 'bandwidthHz'>, frame: Frame): Spectrum {
  if (limit.bandwidthHz !== undefined) return frame.spectrum;
  return limit.side === 'upper' ? frame.peak : (frame.least ?? frame.spectrum);
}

export const momentOf = ({ spectrum, durationS }: Frame): Moment => ({ timeMs: spectrum.timeMs, durationS });

const MIXED_GRIDS =
  'The range or the RBW changes along the way, and the average is of only one. Judge all frames, or a stretch.';

export class LimitJudge {
  readonly judge: Judge<LimitDetail>;
  readonly #line: Limit;
  /** For a mask in dBc: the latest carrier, and the highest levels in the pauses that no carrier has come before. */
  #carrierLevel: number | null = null;
  readonly #earlyPause = new Hold();
  #firstAwaited: Spectrum | null = null;

  /**
   * @param correct applies the offset and the tables
   * @param unit that of the corrected levels, as the user sees them
   */
  constructor(
    private readonly limit: Limit,
    private readonly correct: (spectrum: Spectrum) => Spectrum,
    private readonly unit: DisplayUnit,
    private readonly channel: FrequencyRange | null,
  ) {
    this.#line = straightened(limit);
    this.judge = new Judge(lineWidthHz(limit));
  }

  get needs(): JudgesNeed {
    const { side, bandwidthHz } = this.limit;
    return { bandwidthsHz: side === 'upper' && bandwidthHz !== undefined ? [bandwidthHz] : [] };
  }

  get hasFailed(): boolean {
    return this.judge.verdict().passed === false;
  }

  /** Returns the frame's reading if it fails. */
  add(frame: Frame): LimitReading | null {
    this.judge.see(momentOf(frame));
    const [bandwidthHz] = this.needs.bandwidthsHz ?? [];
    return this.#read(spectrumToJudge(this.limit, frame), frame.bandPeaks?.get(bandwidthHz));
  }

  /** For judging the average alone: a frame that may be in it. */
  awaitAverage(frame: Frame): void {
    this.judge.see(momentOf(frame));
    const { spectrum } = frame;
    if (!sameGrid((this.#firstAwaited ??= spectrum), spectrum)) this.doubt(MIXED_GRIDS);
  }

  /** The user has asked for an average, so data that holds only averages is good enough. */
  readAverage(average: Spectrum): void {
    this.#read({ ...average, flags: average.flags.filter((flag) => flag !== 'averaged') });
  }

  #read(raw: Spectrum, summed?: Spectrum): LimitReading | null {
    const spectrum = this.correct(raw);
    const reading = readLimit(this.#line, spectrum, this.unit, this.channel, {
      summed: summed && this.correct(summed),
    });
    if (this.limit.unit === 'dBc' && this.limit.side === 'upper') this.#watchPauses(spectrum);
    return this.judge.add(reading) === false ? reading : null;
  }

  /** A frame came while the line was switched off. */
  skip(moment: Moment): void {
    this.judge.see(moment).skip();
  }

  doubt(reason: string): void {
    this.judge.doubt(reason);
  }

  /** @param limit the line as it is now named */
  result(passing?: string, limit = this.limit): LimitHistory {
    return limitResultOf(limit, this.judge, passing);
  }

  /** A transmitter that has left its channel looks like one that pauses. */
  #watchPauses(spectrum: Spectrum): void {
    const own = maskCarrierLevel(spectrum, this.channel);
    const carrierLevel = (this.#carrierLevel = own ?? this.#carrierLevel);
    if (carrierLevel === null) return this.#earlyPause.add(spectrum, 'max');
    const pause = own === null ? spectrum : this.#earlyPause.spectrum;
    this.#earlyPause.clear();
    const excesses = pause ? readLimit(this.#line, pause, this.unit, this.channel, { carrierLevel }).excesses : [];
    if (excesses.some(({ atNoiseFloor }) => !atNoiseFloor)) this.judge.doubt(IN_PAUSE);
  }
}
