// Names the signals of one capture after another, on a DSP thread, and keeps the best reading of each.
import type { IdentifiedSignals, NamedSignal } from '../../../src-shared/features/names/named-signal';
import { certaintyOf, NO_IDENTITY, signalRange } from '../../../src-shared/features/names/naming';
import { flagWarnings } from '../../../src-shared/flags';
import { flagsOfSignal } from '../../../src-shared/measure/aliases';
import { blockDurationS, isComplex, type SampleBlock } from '../../../src-shared/samples';
import {
  centerOf,
  contains,
  rangeAround,
  sharedHz,
  widened,
  widthOf,
  type FrequencyRange,
} from '../../../src-shared/spectrum';
import { clamp, formatDuration, formatFrequency, fromDb, psToMs, toDb } from '../../../src-shared/units';
import { dspThread, SCAN_THREADS } from '../../dsp/thread';
import { unlessAborted, type WorkOptions } from '../../recording/work';
import { candidateIn, type Candidate, type Candidates, type Excess } from './dsp/candidates';
import type { ReadSignal } from './dsp/read-candidate';

/** Anything wider is left to the decoders of cells. */
export const WIDEST_SIGNAL_HZ = 500e3;
const LEAST_CAPTURE_S = 0.1;
/** A frequency that is asked for may miss its signal by this much. */
export const TUNING_ERROR_HZ = 2500;
const MAX_SIGNALS = 64;
/** A signal that has no identity yet is tried in this many captures, and a span this narrow is tried even if it looks flat. */
const MAX_TRIES = 3;
const ONE_CHANNEL_SPAN_HZ = 300e3;
const STRAY = { leastSnrDb: 8, share: fromDb(-12) };
const USUAL_CHANNEL_HZ = 12.5e3;
/** A line this close to 0 Hz in the samples, and no stronger than this against full scale, is the receiver's own. */
const SPIKE = { reachHz: 3, most: fromDb(-20) };

const SWAPPED =
  "A digital signal is mirrored. Unless it was modulated again from a discriminator's audio, I and Q are swapped, which mirrors frequencies about the centre and inverts DCS codes. Use Swap I and Q under More › Advanced, or --swap-iq.";

/** What to name: the strongest signal that reaches into a range, or all whose centres lie in it. */
export interface Wanted {
  range: FrequencyRange;
  isOne: boolean;
}

export const wantedAt = (frequencyHz: number, reachHz = 0): Wanted => ({
  range: rangeAround(frequencyHz, 2 * clamp(reachHz, TUNING_ERROR_HZ, WIDEST_SIGNAL_HZ)),
  isOne: true,
});

interface Entry {
  signal: NamedSignal;
  range: FrequencyRange;
  tries: number;
}

function signalOf(read: Omit<ReadSignal, 'isMirrored'>, block: SampleBlock, excess: Excess): NamedSignal {
  const { range, centerHz, deviationHz, depth, ...identity } = read;
  const { bandwidthHz, power, noisePerHz } = candidateIn(excess, range);
  return {
    ...NO_IDENTITY,
    symbolRateHz: null,
    ...identity,
    centerHz: Number(centerHz.toFixed(1)),
    bandwidthHz: Number(bandwidthHz.toPrecision(3)),
    deviationHz: deviationHz ? Math.round(deviationHz) : null,
    depth: depth ? Number(depth.toFixed(3)) : null,
    snrDb: Math.round(Math.min(200, toDb(1 + power / noisePerHz / bandwidthHz))),
    timeMs: psToMs(block.timePs),
    durationS: blockDurationS(block),
    flags: flagsOfSignal(block, centerHz, power),
  };
}

/** Whether something unknown is too faint to be worth a row, or may be a sideband of a far stronger neighbour. */
const isStray = ({ snrDb }: NamedSignal, { power, centerHz }: Candidate, others: Candidate[]): boolean =>
  snrDb < STRAY.leastSnrDb ||
  others.some((other) => power < STRAY.share * other.power && contains(widened(other, widthOf(other)), centerHz));

/** The strongest first. A `guess` is a place that shows nothing over the floor, and gets no row unless it is named. */
function choose(
  { candidates, copies, excess }: Candidates,
  { range, isOne }: Wanted,
  { info }: SampleBlock,
): (Candidate & { isGuess?: true })[] {
  const guessAt = (hz: number): Candidate & { isGuess: true } => ({
    ...candidateIn(excess, rangeAround(hz, USUAL_CHANNEL_HZ)),
    centerHz: hz,
    isGuess: true,
  });
  if (isOne) {
    const near = [...candidates, ...copies].filter((each) => sharedHz(each, range) > 0);
    return [
      ...near,
      ...(near.length === 0 && contains(info.usable, centerOf(range)) ? [guessAt(centerOf(range))] : []),
    ];
  }
  const isOneChannel = widthOf(info.usable) <= ONE_CHANNEL_SPAN_HZ && isComplex(info.datatype);
  const inside = candidates.filter(({ centerHz }) => contains(range, centerHz));
  return candidates.length === 0 && isOneChannel && contains(range, info.zeroHz) ? [guessAt(info.zeroHz)] : inside;
}

export class Search {
  readonly #entries: Entry[] = [];
  readonly #warnings = new Set<string>();
  #longestS = 0;

  get found(): IdentifiedSignals {
    const signals = this.#entries.map(({ signal }) => signal).sort((a, b) => a.centerHz - b.centerHz);
    return { signals, warnings: [...this.#warnings] };
  }

  /** Why nothing could have been found, if so. */
  get excuses(): string[] {
    const [longest, least] = [this.#longestS, LEAST_CAPTURE_S].map(formatDuration);
    if (this.#longestS >= LEAST_CAPTURE_S || this.#longestS === 0) return [];
    return [`The longest run of samples with no gap is ${longest}. A narrow signal takes at least ${least}.`];
  }

  /** Whether more samples would add nothing to the signals found so far. */
  get isSettled(): boolean {
    return this.#entries.length > 0 && this.#entries.every(isSettled);
  }

  warn(text: string): void {
    this.#warnings.add(text);
  }

  /** @param block its bytes should be shared, so that they are not copied for each signal */
  async add(block: SampleBlock, wanted: Wanted, { signal, onProgress }: WorkOptions = {}): Promise<void> {
    this.#longestS = Math.max(this.#longestS, blockDurationS(block));
    if (blockDurationS(block) < LEAST_CAPTURE_S) return;
    const thread = dspThread(SCAN_THREADS[0]);
    const survey = await unlessAborted(thread.run('findCandidates', block), signal);
    const chosen = choose(survey, wanted, block);
    const taken = this.#entries.filter(isSettled).map(({ range }) => range);
    const stronger: Candidate[] = [];
    for (const [index, candidate] of chosen.entries()) {
      onProgress?.(index / chosen.length);
      if (candidate.bandwidthHz > WIDEST_SIGNAL_HZ || taken.some((range) => contains(range, candidate.centerHz))) {
        continue;
      }
      if (taken.length >= MAX_SIGNALS) {
        this.warn(`Only the ${MAX_SIGNALS} strongest signals were tried. Narrow the range for the others.`);
        break;
      }
      const { isMirrored, ...read } = await unlessAborted(thread.run('readCandidate', { block, candidate }), signal);
      const isTaken = taken.some((range) => contains(range, read.centerHz));
      if (isTaken || (candidate.isGuess && read.kind === 'unknown') || this.#isSpike(read, candidate, block)) continue;
      taken.push(read.range);
      const named = signalOf(read, block, survey.excess);
      if (named.kind === 'unknown' && !wanted.isOne && isStray(named, candidate, stronger)) continue;
      stronger.push(candidateIn(survey.excess, read.range));
      if (isMirrored) this.warn(SWAPPED);
      this.#keep(named, read.range);
      if (wanted.isOne) break;
    }
  }

  #isSpike({ kind, centerHz }: ReadSignal, { power, bandwidthHz }: Candidate, { info }: SampleBlock): boolean {
    const isLine = kind === 'unknown' ? bandwidthHz < 2000 : kind === 'carrier';
    const reachHz = kind === 'unknown' ? bandwidthHz / 4 : SPIKE.reachHz;
    if (!isLine || Math.abs(centerHz - info.zeroHz) > reachHz) return false;
    const isWeak = power < SPIKE.most * fromDb(info.gainDb);
    const doubt = `The line at ${formatFrequency(info.zeroHz)} lies at the receiver's own centre, and may be its spike`;
    this.warn(`${doubt}${isWeak ? ', so it is not named' : ''}. Tune beside it to be sure.`);
    return isWeak;
  }

  #keep(signal: NamedSignal, range: FrequencyRange): void {
    for (const warning of flagWarnings(signal.flags)) this.warn(warning);
    const isSame = (other: Entry): boolean =>
      contains(widened(signalRange(other.signal), TUNING_ERROR_HZ), signal.centerHz) ||
      contains(range, other.signal.centerHz);
    const known = this.#entries.find((other) => other.signal.timeMs !== signal.timeMs && isSame(other));
    if (!known) return void this.#entries.push({ signal, range, tries: 1 });
    known.tries++;
    if (certaintyOf(signal) > certaintyOf(known.signal)) Object.assign(known, { signal, range });
  }
}

function isSettled({ signal, tries }: Entry): boolean {
  return tries >= MAX_TRIES || certaintyOf(signal) === 1;
}
