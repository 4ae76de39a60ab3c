// The verdicts of one source: its limits and its transmitter's test, held against every frame.
import type { Settings } from '../../../src-shared/contract/settings';
import type { Failure, LimitHistory, VerdictState } from '../../../src-shared/contract/verdicts';
import { worstFirst, type LoggedExcess } from '../../../src-shared/judge/failure-log';
import type { Judge } from '../../../src-shared/judge/judge';
import { bestOf } from '../../../src-shared/lists';
import { activeTables, Corrector, type LevelSettings } from '../../../src-shared/measure/corrections';
import { limitUnitName, type Limit } from '../../../src-shared/measure/limits';
import { gateKey } from '../../../src-shared/measure/time/gate';
import type { LevelUnit, Spectrum } from '../../../src-shared/spectrum';
import { emissionTestKey, emissionTestOf, testName } from '../../../src-shared/measure/emissions/set-up';
import type { Stretch } from '../../../src-shared/timeline';
import type { CorrectorAt } from '../../recording/recorded-corrections';
import type { NamedTrace } from '../../recording/recording';
import type { Frame, JudgesNeed } from '../analysis/spectrum-stage';
import { correctWith } from './transmitter-watch';
import { LimitJudge, momentOf } from './limit-judge';
import { TransmitterJudge, type Circumstances, type TestResult } from './transmitter-judge';

/** The window lists this many. An export has them all. */
const LISTED_FAILURES = 50;
/** Of lines that were changed or removed, this many keep their verdicts, in case they come back. */
const MAX_RETIRED = 32;

const JUDGED_SETTINGS = [
  'limits',
  'channel',
  'standard',
  'adjacent',
  'transmitterDbm',
  'unit',
  'offsetDb',
  'corrections',
] as const;

/** A source's verdicts, with their present circumstances. */
export interface Judging {
  readonly verdicts: Verdicts;
  readonly circumstances: Circumstances;
}

/** A limit that a frame has just crossed. */
export interface Breach {
  name: string;
  marginDb: number | null;
  frequencyHz: number | null;
  timeMs: number;
  /** An SDR could not check the signal for aliases. That is no failure, but worth a trigger. */
  isUnchecked: boolean;
}

/** A limit as it stood when it was switched off, changed or removed, and the time of its first and last frames. */
export interface EarlierLimit extends LimitHistory, Stretch {
  /** How many other lines of its name were left behind, and stood no worse. */
  others: number;
}

/** A failure counts before any other verdict, and a pass after any other. */
const standingOf = ({ passed, marginDb }: LimitHistory): number =>
  passed === null ? 0 : (marginDb ?? 0) + (passed ? 1 : -1);

/** Equal for two settings that give the same levels, in whatever unit they show them. */
export function levelsKey({ unit, offsetDb, corrections }: LevelSettings): string {
  const tables = activeTables(corrections, unit).map(({ kind, points }) => [kind, points]);
  return JSON.stringify([unit === 'dBµV/m', offsetDb, tables]);
}

/** Equal for two limits that judge alike, whatever their names. A mask in dBc also moves with the channel. */
export const lineKey = (
  { side, unit, points, breaks, logFrequency, bandwidthHz }: Limit,
  { channel }: Settings,
): string => JSON.stringify([side, unit, points, breaks, logFrequency || null, bandwidthHz, unit === 'dBc' && channel]);

/** A verdict belongs to its line and its data. It outlasts a new name, a pause and an undo, and nothing else. */
export class Verdicts {
  /** By line and data. The most recently used come last. */
  #limitJudges = new Map<string, LimitJudge>();
  #testJudges = new Map<string, TransmitterJudge>();
  /** One for each limit in the settings; null where it is off. */
  #limits: (LimitJudge | null)[] = [];
  #test: TransmitterJudge | null = null;
  #gateKey = gateKey(undefined);
  /** The line that each judge last sat for, the time of the frames that it has met, and its verdict when it left. */
  readonly #terms = new WeakMap<LimitJudge, { line: Limit; met?: Stretch; left?: LimitHistory }>();

  /** @param correctorsFor gives the offset and tables of each moment. Default: those of the settings, throughout. */
  constructor(
    private settings: Settings,
    private readonly unit: LevelUnit,
    private readonly correctorsFor = (settings: Settings): CorrectorAt => {
      const corrector = new Corrector(settings, unit);
      return () => corrector;
    },
  ) {
    this.#seat();
  }

  get needs(): JudgesNeed {
    const bandwidthsHz = new Set(this.#limits.flatMap((judge) => judge?.needs.bandwidthsHz ?? []));
    const wholePeaks = this.#limits.some((judge) => judge?.needs.wholePeaks);
    return { wholePeaks, ...this.#test?.needs, bandwidthsHz: [...bandwidthsHz] };
  }

  get isEmpty(): boolean {
    return this.#test === null && this.#limits.every((judge) => judge === null);
  }

  /** Whether a setting that bears on verdicts differs. */
  differsFrom(settings: Settings): boolean {
    return JUDGED_SETTINGS.some((key) => settings[key] !== this.settings[key]);
  }

  /**
   * Returns whether a line is new, and so has met no frame.
   * @param latest the frame that new lines start from, so that they have a verdict while the source is stopped
   */
  follow(settings: Settings, latest?: Frame | null): boolean {
    const differs = this.differsFrom(settings);
    this.settings = settings;
    if (!differs) return false;
    const fresh = this.#seat();
    // Samples that were analysed without the channel do not say when its carrier was on.
    for (const judge of fresh) if (latest && (judge instanceof LimitJudge || latest.durationS === 0)) judge.add(latest);
    return fresh.length > 0;
  }

  /** @param keepsFailures for when only a doubt has gone, which no failure depended on */
  reset(keepsFailures = false): void {
    for (const judges of [this.#limitJudges, this.#testJudges]) {
      for (const [key, judge] of judges) if (!(keepsFailures && judge.hasFailed)) judges.delete(key);
    }
    this.#seat();
  }

  add(frame: Frame): Breach[] {
    const gate = gateKey(frame.gate);
    if (gate !== this.#gateKey) {
      // A verdict must not mix the samples of different gates.
      this.#gateKey = gate;
      this.#seat();
    }
    const breaches: Breach[] = [];
    for (const judge of this.#limitJudges.values()) {
      const seat = this.#limits.indexOf(judge);
      const failed = seat < 0 ? judge.skip(momentOf(frame)) : judge.add(frame);
      const term = seat < 0 ? undefined : this.#terms.get(judge);
      const { timeMs } = frame.spectrum;
      if (term) term.met = { fromMs: term.met?.fromMs ?? timeMs, toMs: timeMs + 1000 * frame.durationS };
      if (!failed) continue;
      const { marginDb, detail, doubt } = failed;
      const { name } = this.settings.limits[seat];
      breaches.push({ name, marginDb, frequencyHz: detail.frequencyHz, timeMs, isUnchecked: doubt !== undefined });
    }
    for (const judge of this.#testJudges.values()) {
      if (judge === this.#test) judge.add(frame);
      else judge.skip(momentOf(frame));
    }
    return breaches;
  }

  /** A transmitter's test averages its frames, so it must not mix traces. It gets the first, which cannot pass. */
  addTraces(traces: readonly NamedTrace[], first: Frame): void {
    for (const judge of this.#limits) judge?.addTraces(traces);
    this.#test?.add(first);
  }

  /** Data has gone missing, so nothing that is being judged can pass until it is reset. */
  doubt(reason: string): void {
    for (const judge of [...this.#limits, this.#test]) judge?.doubt(reason);
  }

  /** One for each limit in the settings; null where it is off. */
  limits({ passing }: Circumstances = {}): (LimitHistory | null)[] {
    return this.#limits.map((judge, at) => judge?.result(passing, this.settings.limits[at]) ?? null);
  }

  /** Those that are no longer in force, oldest first. A drag leaves many lines of one name, and the worst stands for them. */
  earlierLimits(): EarlierLimit[] {
    const earlier = [...this.#limitJudges.values()].flatMap((judge) => {
      const { met, left } = this.#terms.get(judge) ?? {};
      return met && left ? { ...left, ...met } : [];
    });
    return [...new Set(earlier.map(({ name }) => name))]
      .map((name) => {
        const named = earlier.filter((each) => each.name === name);
        return { ...bestOf(named, (each) => -standingOf(each)), others: named.length - 1 };
      })
      .sort((a, b) => a.fromMs - b.fromMs);
  }

  test(circumstances?: Circumstances): TestResult | null {
    return this.#test?.result(circumstances) ?? null;
  }

  /** Each is worst first. `isCut` says whether milder failures had to go. */
  excesses(test = this.test()): { failures: Failure[]; near: Failure[]; isCut: boolean } {
    const named = <Detail>(judge: Judge<Detail>, limit: string, unit: string): ReturnType<Verdicts['excesses']> => {
      const { failures, near, isCut } = judge.logged();
      const row = (excess: LoggedExcess): Failure => ({ ...excess, limit, unit });
      return { failures: failures.map(row), near: near.map(row), isCut };
    };
    const { name = '', unit = '', rows = [] } = test?.history ?? {};
    const rowNames = { mask: `Mask: ${name}`, adjacent: name === 'ACPR' ? name : `ACPR: ${name}` };
    const logs = [
      ...this.settings.limits.flatMap((limit, at) => {
        const judge = this.#limits[at]?.judge;
        return judge ? named(judge, limit.name, limitUnitName(limit)) : [];
      }),
      ...rows.flatMap(({ kind }, at) => (test ? named(test.judges[at], rowNames[kind], unit) : [])),
    ];
    return {
      failures: worstFirst(logs.flatMap(({ failures }) => failures)),
      near: worstFirst(logs.flatMap(({ near }) => near)),
      isCut: logs.some(({ isCut }) => isCut),
    };
  }

  state(circumstances?: Circumstances): VerdictState {
    const test = this.test(circumstances);
    const { failures, near } = this.excesses(test);
    const unlisted = { excesses: [], near: [] };
    return {
      limits: this.limits(circumstances).map((history) => history && { ...history, ...unlisted }),
      emissions: test && { ...test.history, rows: test.history.rows.map((row) => ({ ...row, line: [], ...unlisted })) },
      failures: failures.slice(0, LISTED_FAILURES),
      failureCount: failures.length,
      near: near.slice(0, LISTED_FAILURES),
      nearCount: near.length,
    };
  }

  /** Finds the judge of each line in the settings. Returns those that it had to make. */
  #seat(): (LimitJudge | TransmitterJudge)[] {
    const { settings } = this;
    const data = `${levelsKey(settings)} ${this.#gateKey}`;
    const fresh: (LimitJudge | TransmitterJudge)[] = [];
    const seated = <Some extends (typeof fresh)[number]>(
      judges: Map<string, Some>,
      key: string,
      make: () => Some,
    ): Some => {
      const known = judges.get(key);
      const judge = known ?? make();
      if (!known) fresh.push(judge);
      judges.delete(key);
      judges.set(key, judge);
      return judge;
    };
    const correctorAt = this.correctorsFor(settings);
    const { unit } = new Corrector(settings, this.unit);
    const before = this.#limits;
    this.#limits = settings.limits.map((limit) => {
      const key = `${lineKey(limit, settings)} ${data}`;
      const correct = (raw: Spectrum): Spectrum => correctorAt(raw.timeMs).apply(raw);
      const make = (): LimitJudge => new LimitJudge(limit, correct, unit, settings.channel);
      if (limit.enabled) return seated(this.#limitJudges, key, make);
      // One that is switched off is not retired, however many others come and go.
      if (this.#limitJudges.has(key)) seated(this.#limitJudges, key, make);
      return null;
    });
    for (const judge of before) {
      const term = judge && !this.#limits.includes(judge) && this.#terms.get(judge);
      if (term) term.left = judge.result(undefined, term.line);
    }
    this.#limits.forEach((judge, at) => {
      if (judge) this.#terms.set(judge, { line: settings.limits[at], met: this.#terms.get(judge)?.met });
    });
    const test = emissionTestOf(settings);
    const correct = (raw: Spectrum): Spectrum => correctWith(correctorAt(raw.timeMs))(raw);
    const testKey = `${emissionTestKey(settings)} ${data}`;
    this.#test =
      test && seated(this.#testJudges, testKey, () => new TransmitterJudge(testName(settings), test, correct));
    retire(this.#limitJudges, settings.limits.length);
    retire(this.#testJudges, 1);
    return fresh;
  }
}

/** A drag leaves many lines behind, so those that have failed go last. @param inUse how many of the latest must stay */
function retire(judges: Map<string, LimitJudge | TransmitterJudge>, inUse: number): void {
  const retired = [...judges].slice(0, -inUse || undefined);
  retired.sort(([, a], [, b]) => Number(a.hasFailed) - Number(b.hasFailed));
  for (const [key] of retired.slice(0, -MAX_RETIRED)) judges.delete(key);
}
