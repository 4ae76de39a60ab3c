// Gives every frame's reading of a limit line to its judge.
import type { LimitHistory } from '../../../src-shared/contract/verdicts';
import type { Moment } from '../../../src-shared/judge/coverage';
import { UNCHECKED_DECIDES } from '../../../src-shared/measure/ghosts';
import { Judge, unlessOverturned } from '../../../src-shared/judge/judge';
import { fails } from '../../../src-shared/judge/verdict';
import type { DisplayUnit } from '../../../src-shared/measure/corrections';
import { IN_PAUSE } from '../../../src-shared/measure/emissions/carrier';
import { describeLine, type Limit } from '../../../src-shared/measure/limits';
import { straightened } from '../../../src-shared/measure/limits/line';
import {
  limitResultOf,
  lineWidthHz,
  maskCarrierLevel,
  readLimit,
  readNoInput,
  type LimitDetail,
  type LimitReading,
} from '../../../src-shared/measure/limits/read';
import { sameGrid, type FrequencyRange, type Spectrum } from '../../../src-shared/spectrum';
import type { NamedTrace } from '../../recording/recording';
import { Hold } from '../analysis/hold';
import { frameOfSweep, type Frame, type JudgesNeed } from '../analysis/spectrum-stage';

/**
 * An upper line is held against every FFT and a lower one against every frame, so that nothing hides in an average.
 * The power in a bandwidth is never summed from the maxima of the bins, which did not occur together.
 */
export function spectrumToJudge(limit: Pick<Limit, 'side' | 'bandwidthHz'>, frame: Frame): Spectrum {
  if (limit.bandwidthHz !== undefined) return frame.spectrum;
  return limit.side === 'upper' ? frame.peak : (frame.least ?? frame.spectrum);
}

export const momentOf = ({ spectrum, durationS, constantShare, openShare }: Frame): Moment => ({
  timeMs: spectrum.timeMs,
  durationS,
  constantShare,
  openShare,
});

const MIXED_GRIDS =
  'The range or the RBW changes along the way, and the average is of only one. Judge all frames, or a stretch.';

export const CUT_BURST =
  'A burst is cut off by the start or end of the samples or of the gate, and may reach over the line. Record all of it, or judge a stretch without it.';

export class LimitJudge {
  readonly judge: Judge<LimitDetail>;
  readonly #line: Limit;
  readonly #description: string;
  /** For a mask in dBc: the latest carrier, and the highest levels in the pauses that no carrier has come before. */
  #carrierLevel: number | null = null;
  readonly #earlyPause = new Hold();
  #firstAwaited: Spectrum | null = null;
  #awaitsInput = false;
  #before: Frame | null = null;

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
    this.#description = describeLine(limit);
    this.judge = new Judge(lineWidthHz(limit));
  }

  get needs(): JudgesNeed {
    const { side, bandwidthHz } = this.limit;
    const isUpper = side === 'upper';
    return { wholePeaks: isUpper, bandwidthsHz: isUpper && bandwidthHz !== undefined ? [bandwidthHz] : [] };
  }

  get hasFailed(): boolean {
    return this.judge.verdict().passed === false;
  }

  /** Returns the frame's reading if it fails, or would but for a signal that was not checked for aliases. */
  add(frame: Frame): LimitReading | null {
    this.judge.see(momentOf(frame));
    const [bandwidthHz] = this.needs.bandwidthsHz ?? [];
    const judged = this.limit.side === 'lower' ? this.#filledUp(frame) : frame;
    return this.#read(spectrumToJudge(this.limit, judged), frame.bandPeaks?.get(bandwidthHz), frame);
  }

  /** The verdict is then of them all, and names the worst. */
  addTraces(traces: readonly NamedTrace[]): void {
    for (const { name, spectrum } of traces) {
      const frame = frameOfSweep(spectrum);
      this.judge.see(momentOf(frame));
      this.#read(spectrum, undefined, frame, name);
    }
  }

  /** For judging the average alone: a frame that may be in it. */
  awaitAverage(frame: Frame): void {
    this.judge.see(momentOf(frame));
    const { spectrum } = frame;
    this.#awaitsInput ||= frame.constantShare !== 1;
    if (!sameGrid((this.#firstAwaited ??= spectrum), spectrum)) this.doubt(MIXED_GRIDS);
  }

  /** The user has asked for an average, so data that holds only averages is good enough. */
  readAverage(average: Spectrum): void {
    const flags = average.flags.filter((flag) => flag !== 'averaged');
    this.#read({ ...average, flags, spread: undefined }, undefined, { constantShare: Number(!this.#awaitsInput) });
  }

  #read(
    raw: Spectrum,
    summed: Spectrum | undefined,
    { constantShare = 0, endSkirts }: Pick<Frame, 'constantShare' | 'endSkirts'>,
    trace?: string,
  ): LimitReading | null {
    const spectrum = this.correct(raw);
    let reading = readLimit(this.#line, spectrum, this.unit, this.channel, {
      summed: summed && this.correct(summed),
    });
    // Constant samples pull the mean down, so they alone could fail a lower line.
    if (constantShare === 1 || (constantShare > 0 && this.limit.side === 'lower' && fails(reading))) {
      this.judge.add(readNoInput(this.#line, spectrum));
      return null;
    }
    if (endSkirts && this.limit.side === 'upper' && !fails(reading)) {
      const widened = this.correct({ ...raw, power: raw.power.map((power, bin) => Math.max(power, endSkirts[bin])) });
      reading = unlessOverturned(reading, readLimit(this.#line, widened, this.unit, this.channel), CUT_BURST);
    }
    if (this.limit.unit === 'dBc' && this.limit.side === 'upper') this.#watchPauses(spectrum);
    if (trace !== undefined) reading = { ...reading, detail: { ...reading.detail, trace } };
    const hasFailed = this.judge.add(reading) === false;
    return hasFailed || (reading.doubt === UNCHECKED_DECIDES && fails(reading)) ? reading : null;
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
    return { ...limitResultOf(limit, this.judge, passing), description: this.#description };
  }

  /** A run's last frame may hold only an FFT or two, whose dips are noise. The frame before makes up the rest. */
  #filledUp(frame: Frame): Frame {
    const [before, { spectrum, ffts }] = [this.#before, frame];
    this.#before = frame;
    if (!before || !frame.continues || ffts >= before.ffts || !sameGrid(before.spectrum, spectrum)) return frame;
    const power = before.spectrum.power.map((each, bin) => each + ((spectrum.power[bin] - each) * ffts) / before.ffts);
    return { ...frame, spectrum: { ...spectrum, power } };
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
