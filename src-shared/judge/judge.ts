// The one place where readings become PASS, FAIL or "not judged". Each kind of line only gives readings.
import { mergeFlags, type Flag } from '../flags';
import { overlapsAny, type Excess } from '../measure/limits/excesses';
import { formatMeasured } from '../precision';
import { widthOf, type FrequencyRange } from '../spectrum';
import { CoverageMeter, unionOf, type Moment } from './coverage';
import { overturningFlags, reasonOfFlag, type Basis } from './doubts';
import { FailureLog, worstFirst, type LoggedExcess } from './failure-log';
import { fails, type Tally, type Verdict } from './verdict';

/** What one line makes of one frame, or of an average of several. */
export interface Reading<Detail> {
  /** The least: negative is over the line. Null where nothing could be read. */
  marginDb: number | null;
  /** Shown beside the verdict if this is the worst reading: its frequency, for example. */
  detail: Detail;
  flags: readonly Flag[];
  basis: Basis;
  /** The parts of the line that were read. */
  measured: readonly FrequencyRange[];
  excesses: Excess[];
  /** Emissions that stay under the line by no more than 6 dB. */
  near: Excess[];
  /** Why this margin cannot be trusted, or a failure may lie hidden. It keeps the whole from passing. */
  doubt?: string;
  /** Set if that doubt is an SDR's ghost. Where the line was crossed is then told, so that the user can look there. */
  mayBeGhost?: boolean;
  /** Why there was nothing to read, as in a transmitter's pause. It only takes from the time that is covered. */
  absence?: string;
}

export const emptyReading = <Detail>(detail: Detail, flags: readonly Flag[], basis: Basis): Reading<Detail> => ({
  marginDb: null,
  detail,
  flags,
  basis,
  measured: [],
  excesses: [],
  near: [],
});

/** The first doubt stays. */
export const doubting = <Detail>(reading: Reading<Detail>, doubt: string): Reading<Detail> => ({
  ...reading,
  doubt: reading.doubt ?? doubt,
});

/** For data that can be read in two ways. Where the two differ on whether it fails, neither stands. */
export const unlessOverturned = <Detail>(
  reading: Reading<Detail>,
  other: Pick<Reading<Detail>, 'marginDb'>,
  doubt: string,
): Reading<Detail> => (other.marginDb === null || fails(other) === fails(reading) ? reading : doubting(reading, doubt));

const NOTHING_YET = 'Nothing has been measured yet.';
const MAX_REASONS = 3;
const MAX_NAMED_CROSSINGS = 3;

interface Timed<Detail> {
  reading: Reading<Detail>;
  timeMs: number;
}

const isWorse = <Detail>({ marginDb }: Reading<Detail>, than: Timed<Detail> | null): boolean =>
  marginDb !== null && marginDb < (than?.reading.marginDb ?? Infinity);

const withoutTimes = ({ lowHz, highHz, frequencyHz, level, marginDb, atNoiseFloor }: LoggedExcess): Excess => ({
  lowHz,
  highHz,
  frequencyHz,
  level,
  marginDb,
  ...(atNoiseFloor && { atNoiseFloor }),
});

/** No sentence if there are none. */
function describeCrossings(all: readonly Excess[]): string[] {
  const named = worstFirst(all)
    .slice(0, MAX_NAMED_CROSSINGS)
    .map(
      (each) =>
        `by ${(-each.marginDb).toFixed(1)} dB at ${formatMeasured(each.frequencyHz, Math.min(widthOf(each), 1e3))}`,
    );
  if (all.length > named.length) named.push('and elsewhere');
  return named.length > 0 ? [`The line was crossed ${named.join(', ')}.`] : [];
}

/** Takes every frame that one line is held against. A failure stays, and a pass needs all of them to be sound. */
export class Judge<Detail> {
  #failures = new FailureLog();
  #nearMisses = new FailureLog();
  #ghostCrossings = new FailureLog();
  #meter = new CoverageMeter();
  #timeMs = 0;
  #tally = { readings: 0, doubted: 0, checks: 0, failures: 0 };
  #flags: readonly Flag[] = [];
  #withheldBy: readonly Flag[] = [];
  #doubts: string[] = [];
  #latest: Timed<Detail> | null = null;
  /** Of all readings, and of those that fail beyond doubt. */
  #worst: Timed<Detail> | null = null;
  #failed: Timed<Detail> | null = null;

  /** @param lineHz the width of all of the line */
  constructor(private readonly lineHz: number) {}

  /** The reading that the verdict is shown with. Null before the first. */
  get shown(): Reading<Detail> | null {
    return this.#shown?.reading ?? null;
  }

  get #shown(): Timed<Detail> | null {
    return this.#failed ?? this.#worst ?? this.#latest;
  }

  /** A frame has come. The next `add` or `skip` settles it. */
  see(moment: Moment): this {
    this.#meter.see(moment);
    this.#timeMs = moment.timeMs;
    return this;
  }

  /** The frames since the last reading go unjudged. */
  skip(): void {
    this.#meter.settle([]);
  }

  /**
   * Takes the reading of the frames since the last. Returns whether it passes, by itself.
   * @param hasMore whether a reading of another part of the line follows, for the same frames
   */
  add(reading: Reading<Detail>, hasMore = false): boolean | null {
    const timed = (this.#latest = { reading, timeMs: this.#timeMs });
    const { marginDb, flags, basis, doubt } = reading;
    const overturning = overturningFlags(flags, basis, marginDb);
    const isDoubted = overturning.length > 0 || doubt !== undefined;
    const passed = isDoubted || marginDb === null ? null : !fails(reading);
    this.#flags = mergeFlags(this.#flags, flags);
    this.#withheldBy = mergeFlags(this.#withheldBy, overturning);
    if (doubt !== undefined) this.doubt(doubt);
    if (isWorse(reading, this.#worst)) this.#worst = timed;
    if (passed === false && isWorse(reading, this.#failed)) this.#failed = timed;
    this.#meter.settle(passed === null ? [] : reading.measured, hasMore);
    if (passed === false) this.#failures.add(reading.excesses, timed.timeMs);
    if (reading.mayBeGhost && overturning.length === 0) this.#ghostCrossings.add(reading.excesses, timed.timeMs);
    this.#nearMisses.add(reading.near, timed.timeMs);
    const { readings, doubted, checks, failures } = this.#tally;
    this.#tally = {
      readings: readings + 1,
      doubted: doubted + Number(isDoubted),
      checks: checks + Number(passed !== null),
      failures: failures + Number(passed === false),
    };
    return passed;
  }

  /** For a fault that no frame shows, such as a lost link. A doubt keeps the whole from passing. */
  doubt(reason: string): void {
    if (this.#doubts.length < MAX_REASONS && !this.#doubts.includes(reason)) this.#doubts = [...this.#doubts, reason];
  }

  /** An independent copy, to try a reading's effect on the verdict. */
  fork(): Judge<Detail> {
    const fork = new Judge<Detail>(this.lineHz);
    [fork.#failures, fork.#nearMisses] = [this.#failures.copy(), this.#nearMisses.copy()];
    fork.#ghostCrossings = this.#ghostCrossings.copy();
    [fork.#meter, fork.#timeMs, fork.#tally] = [this.#meter.copy(), this.#timeMs, this.#tally];
    [fork.#flags, fork.#withheldBy, fork.#doubts] = [this.#flags, this.#withheldBy, this.#doubts];
    [fork.#latest, fork.#worst, fork.#failed] = [this.#latest, this.#worst, this.#failed];
    return fork;
  }

  /** @param passing a doubt that holds only for now, as while a file is still being scanned */
  verdict(passing?: string): Verdict & Tally {
    const { checks, failures } = this.#tally;
    const reason = this.#failed ? null : this.#whyNoPass(passing);
    const marginDb = reason === null ? (this.shown?.marginDb ?? null) : null;
    return {
      passed: marginDb === null ? null : !this.#failed,
      marginDb,
      reason,
      withheldBy: this.#failed ? [] : this.#withheldBy,
      flags: this.#flags,
      coverage: this.#meter.result(this.lineHz),
      timeMs: this.#shown?.timeMs ?? 0,
      failures,
      checks,
    };
  }

  /** Where the line was crossed, and where it was only nearly so, in order of frequency. */
  logged(): { failures: LoggedExcess[]; near: LoggedExcess[]; isCut: boolean } {
    const failures = this.#failures.entries;
    const hasFailed = overlapsAny(unionOf(failures.filter(({ atNoiseFloor }) => !atNoiseFloor)));
    const near = this.#nearMisses.entries.filter((each) => !hasFailed(each));
    return { failures, near, isCut: this.#failures.isCut };
  }

  /** The same, without their times. */
  places(): { excesses: Excess[]; near: Excess[] } {
    const { failures, near } = this.logged();
    return { excesses: failures.map(withoutTimes), near: near.map(withoutTimes) };
  }

  #whyNoPass(passing?: string): string | null {
    const { readings, doubted, checks } = this.#tally;
    const doubts = [...this.#withheldBy.map(reasonOfFlag), ...this.#doubts];
    if (doubts.length > 0) {
      // Where nothing could be read, mending the doubts alone would not give a verdict.
      const absence = (!this.#worst && this.#latest?.reading.absence) || [];
      const reasons = [...new Set(doubts.concat(absence))].slice(0, MAX_REASONS);
      const part = doubted > 0 && checks > 0 ? [`${doubted} of the ${readings} traces could not be judged.`] : [];
      return [...describeCrossings(this.#ghostCrossings.entries), ...part, ...reasons].join(' ');
    }
    if (checks > 0) return passing ?? null;
    return this.#latest ? (this.#latest.reading.absence ?? null) : (passing ?? NOTHING_YET);
  }
}

/** The judge of a single trace. */
export function judgeOne<Detail>(reading: Reading<Detail>, lineHz: number, timeMs: number): Judge<Detail> {
  const judge = new Judge<Detail>(lineHz).see({ timeMs, durationS: 0 });
  judge.add(reading);
  return judge;
}
