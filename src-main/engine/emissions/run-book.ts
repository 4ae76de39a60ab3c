// A run is measured once, and its limits can be changed afterwards. Its verdict then no longer speaks of them.
import type { Settings } from '../../../src-shared/contract/settings';
import { NO_RUNS, type RunResults, type RunRow } from '../../../src-shared/contract/verdicts';
import type { Judging, Verdicts } from '../judge/verdicts';

const MAX_EARLIER_TESTS = 200;

/** A standard's test as it stood when the user went on to another. */
export interface EarlierTest {
  result: NonNullable<ReturnType<Verdicts['test']>>;
  settings: Settings;
}

const carrierKey = ({ standard }: Settings): string | null =>
  standard && [standard.id, standard.widthHz, standard.channelName].join();

type Kind = keyof RunResults;

const OLD = { passed: null, marginDb: null, reason: 'The limits have changed since this was measured. Measure again.' };

/** Equal for two settings that ask the same of a run. */
const KEYS: Record<Kind, (settings: Settings) => string> = {
  harmonics: ({ harmonicLimitDbc, highestHarmonic }) => JSON.stringify([harmonicLimitDbc, highestHarmonic]),
  spurious: ({ spuriousRanges, spuriousSkipsCarrier, channel }) =>
    JSON.stringify([spuriousRanges, spuriousSkipsCarrier && channel]),
};

const asOld = <Result extends { rows: RunRow[] }>(result: Result): Result => ({
  ...result,
  ...OLD,
  rows: result.rows.map((row) => ({ ...row, ...OLD, ...('emissions' in row && { emissions: [], near: [] }) })),
});

/** The latest harmonics and spurious runs of a source, and the tests of its earlier carriers. */
export class RunBook {
  #measured = NO_RUNS;
  #keys: Partial<Record<Kind, string>> = {};
  readonly #earlier = new Map<string | null, EarlierTest>();
  #shown = { key: '', measured: NO_RUNS, results: NO_RUNS };

  get isEmpty(): boolean {
    return this.#measured === NO_RUNS && this.#earlier.size === 0;
  }

  /** @param settings those that the run began with */
  keep<Some extends Kind>(kind: Some, result: RunResults[Some], settings: Settings): void {
    this.#measured = { ...this.#measured, [kind]: result };
    this.#keys[kind] = KEYS[kind](settings);
  }

  clear(): void {
    this.#measured = NO_RUNS;
    this.#earlier.clear();
  }

  /** Call it before the verdicts follow a change of settings. */
  leaveTest({ verdicts, circumstances }: Judging, settings: Settings, next: Settings): void {
    const key = carrierKey(settings);
    if (key === carrierKey(next)) return;
    const result = key === null ? null : verdicts.test({ passing: circumstances.passing });
    // A channel that was only passed through has had no carrier.
    if (result?.history.rows.some(({ level }) => level !== null)) this.#earlier.set(key, { result, settings });
    this.#earlier.delete(carrierKey(next));
    if (this.#earlier.size > MAX_EARLIER_TESTS) this.#earlier.delete([...this.#earlier.keys()][0]);
  }

  get earlierTests(): EarlierTest[] {
    return [...this.#earlier.values()];
  }

  /** It is the same object for as long as nothing changes. */
  under(settings: Settings): RunResults {
    const measured = this.#measured;
    const holds = (kind: Kind): boolean => this.#keys[kind] === KEYS[kind](settings);
    const key = `${holds('harmonics')} ${holds('spurious')}`;
    if (key === this.#shown.key && measured === this.#shown.measured) return this.#shown.results;
    const { harmonics, spurious } = measured;
    const results = {
      harmonics: harmonics && (holds('harmonics') ? harmonics : asOld(harmonics)),
      spurious: spurious && (holds('spurious') ? spurious : asOld(spurious)),
    };
    return (this.#shown = { key, measured, results }).results;
  }
}
