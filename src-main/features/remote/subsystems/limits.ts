// Limit lines. They join the window's limits, so their verdicts are the judge's.
import { MAX_LIST_ITEMS } from '../../../../src-shared/contract/settings';
import type { LimitHistory } from '../../../../src-shared/contract/verdicts';
import { isPartialPass, verdictOfAll, type Verdict } from '../../../../src-shared/judge/verdict';
import { MAX_TABLE_POINTS } from '../../../../src-shared/measure/corrections';
import type { Limit } from '../../../../src-shared/measure/limits';
import { quoted, Refusal, refuseUnless, type Parameters } from '../../../protocol/scpi-syntax';
import { choice, HERTZ, numbered, readNumber, readNumbers, toggle, type Answer, type Command } from '../command';
import type { Instrument } from '../instrument';
import { isScriptLine, lineName, type DraftLine } from '../set-up';
import { levelsIn } from './amplitude';

export const LINE_COUNT = 6;
const LINE = ':CALCulate:LLINe#';
const FREQUENCIES = { suffixes: HERTZ, min: 0, max: 1e12 };
const JOINS = { min: 0, max: 1, isWhole: true };

const draftOf = ({ setUp, meantUnit }: Instrument, line: number): DraftLine =>
  setUp.lines.get(line) ?? {
    name: lineName(line),
    enabled: true,
    side: 'upper',
    unit: meantUnit,
    frequenciesHz: [],
    levels: [],
  };

/** Until its frequencies and levels match, a line is not among the limits, and so cannot pass. */
function editLine(instrument: Instrument, line: number, change: Partial<DraftLine>): void {
  const draft = { ...draftOf(instrument, line), ...change };
  const { frequenciesHz, levels, ...rest } = draft;
  const isWhole = levels.length >= 2 && levels.length === frequenciesHz.length;
  const limit: Limit = { ...rest, points: frequenciesHz.map((hz, at) => [hz, levels[at]]) };
  const others = instrument.settings.limits.filter(({ name }) => name !== draft.name);
  refuseUnless(!isWhole || others.length < MAX_LIST_ITEMS, -221, `There can be ${MAX_LIST_ITEMS} limits.`);
  instrument.change({ limits: isWhole ? [...others, limit] : others });
  instrument.setUp.lines.set(line, draft);
}

/** Data that is refused must not leave the last line to be judged in its place. */
export async function replaceLine(
  instrument: Instrument,
  line: number,
  emptied: Partial<DraftLine>,
  read: () => Partial<DraftLine> | Promise<Partial<DraftLine>>,
): Promise<void> {
  editLine(instrument, line, emptied);
  editLine(instrument, line, await read());
}

/** Frequency, level, and whether the point is joined to the one before. */
function readTriples(instrument: Instrument, parameters: Parameters): Partial<DraftLine> {
  refuseUnless(
    parameters.count >= 6 && parameters.count % 3 === 0,
    -109,
    'Give frequency, level and 0 or 1 for each point.',
  );
  const quantities = [FREQUENCIES, levelsIn(instrument.meantUnit), JOINS];
  const rows = Array.from({ length: parameters.count / 3 }, () =>
    quantities.map((each) => readNumber(parameters, each)),
  );
  return {
    unit: instrument.meantUnit,
    frequenciesHz: rows.map(([hz]) => hz),
    levels: rows.map(([, level]) => level),
    breaks: rows.flatMap(([, , isJoined], at) => (at > 0 && !isJoined ? at : [])),
  };
}

/** @param line null for all limits that are on, with the window's own */
async function verdictOf(
  instrument: Instrument,
  line: number | null,
): Promise<Verdict & Pick<LimitHistory, 'frequencyHz'>> {
  refuseUnless(!instrument.isZeroSpan, -221, 'Limits are held against a spectrum. Set a span.');
  const traces = await instrument.sweeps.whenJudged();
  const { source, settings, setUp } = instrument;
  instrument.verifyAll();
  const { verdicts, circumstances } = source.judging;
  const wanted =
    line === null ? [...setUp.lines.values()].filter(({ enabled }) => enabled) : [{ name: lineName(line) }];
  const results = verdicts.limits(circumstances).filter((each) => each !== null);
  const missing = wanted.find(({ name }) => !results.some((each) => each.name === name));
  refuseUnless(!missing, -221, `${missing?.name} is off, or its frequencies and levels do not match.`);
  const own = results.filter(({ name }) => line === null || name === lineName(line));
  refuseUnless(own.length > 0, -221, 'No limit is on.');
  const verdict = verdictOfAll(own);
  // A new line starts from the last sweep, unless a max hold has kept the peaks of them all.
  const isHeld = settings.traces[instrument.session.display.traces.main]?.mode === 'max';
  const sawAll = own.every(({ checks, side }) => checks >= traces || (isHeld && side === 'upper'));
  refuseUnless(!verdict.passed || sawAll, -230, 'The line was set after the sweeps. Send INITiate.');
  return { ...verdict, frequencyHz: own.find(({ marginDb }) => marginDb === verdict.marginDb)?.frequencyHz ?? null };
}

function verdictQueries(instrument: Instrument, node: string, lineOf: (suffix: number) => number | null): Command[] {
  const query = (
    leaf: string,
    answerOf: (verdict: Awaited<ReturnType<typeof verdictOf>>) => Answer,
    withheld: Answer,
  ): Command => ({
    header: node + leaf,
    async query(_, suffix) {
      const verdict = await verdictOf(instrument, lineOf(suffix));
      refuseUnless(verdict.passed !== null, -231, `Not judged. ${verdict.reason ?? ''}`);
      return answerOf(verdict);
    },
    withheld: () => withheld,
  });
  const passWord = (verdict: Verdict): string => (isPartialPass(verdict) ? 'PART' : 'PASS');
  return [
    // Scripts take anything but 1 for a pass, so a line that was not judged gives 1.
    query(':FAIL', ({ passed }) => !passed, true),
    query(':VERDict', (verdict) => (verdict.passed ? passWord(verdict) : 'FAIL'), 'NONE'),
    query(':WORSt', ({ marginDb, frequencyHz }) => [marginDb ?? NaN, frequencyHz ?? NaN], [NaN, NaN]),
    query(':COVerage', ({ coverage }) => [coverage.lineShare, coverage.timeShare], [NaN, NaN]),
    {
      header: `${node}:REASon`,
      query: (_, suffix) =>
        verdictOf(instrument, lineOf(suffix)).then(
          (verdict) => quoted(verdict.reason ?? ''),
          (error: Error) => quoted((error instanceof Refusal && error.detail) || error.message),
        ),
    },
  ];
}

export function limitCommands(instrument: Instrument): Command[] {
  const listed = (values: Answer[]): Answer => (values.length > 0 ? values : NaN);
  const deleteLines = (isDeleted: (limit: Limit) => boolean): void =>
    instrument.change({ limits: instrument.settings.limits.filter((limit) => !isDeleted(limit)) });
  const levelsOnSide = (node: string, side: Limit['side']): Command => ({
    header: `${LINE}:${node}[:DATA]`,
    takes: MAX_TABLE_POINTS,
    set: (parameters, line) =>
      replaceLine(instrument, line, { levels: [] }, () => {
        const unit = instrument.meantUnit;
        return { side, unit, bandwidthHz: undefined, levels: readNumbers(parameters, levelsIn(unit)) };
      }),
    query: (_, line) => listed(draftOf(instrument, line).levels),
  });
  return [
    {
      header: ':CALCulate:LLINe:ALL:DELete',
      set() {
        instrument.setUp.lines.clear();
        deleteLines(isScriptLine);
      },
    },
    toggle(':CALCulate:LLINe:TEST', {
      get: () => true,
      set: (isOn) => refuseUnless(isOn, -221, 'Every line that is on is tested. Switch the line off.'),
    }),
    ...verdictQueries(instrument, ':CALCulate:TRACe[1]', () => null),
    ...numbered(LINE_COUNT, [
      ...verdictQueries(instrument, LINE, (line) => line),
      {
        header: `${LINE}:DATA`,
        takes: 3 * MAX_TABLE_POINTS,
        set: (parameters, line) =>
          replaceLine(instrument, line, { levels: [], bandwidthHz: undefined, logFrequency: undefined }, () =>
            readTriples(instrument, parameters),
          ),
        query(_, line) {
          const { frequenciesHz, levels, breaks = [] } = draftOf(instrument, line);
          return listed(frequenciesHz.map((hz, at) => [hz, levels[at] ?? NaN, at > 0 && !breaks.includes(at)]));
        },
      },
      {
        header: `${LINE}:CONTrol[:DATA]`,
        takes: MAX_TABLE_POINTS,
        set: (parameters, line) =>
          replaceLine(instrument, line, { frequenciesHz: [], breaks: undefined }, () => ({
            frequenciesHz: readNumbers(parameters, FREQUENCIES),
          })),
        query: (_, line) => listed(draftOf(instrument, line).frequenciesHz),
      },
      levelsOnSide('UPPer', 'upper'),
      levelsOnSide('LOWer', 'lower'),
      choice<Limit['side']>(
        `${LINE}:TYPE`,
        { UPPer: 'upper', LOWer: 'lower' },
        {
          get: (line) => draftOf(instrument, line).side,
          set: (side, line) => editLine(instrument, line, { side }),
        },
      ),
      toggle(`${LINE}{:STATe|:DISPlay}`, {
        get: (line) => instrument.settings.limits.some(({ name, enabled }) => enabled && name === lineName(line)),
        set: (enabled, line) => editLine(instrument, line, { enabled }),
      }),
      {
        header: `${LINE}:DELete`,
        set(_, line) {
          instrument.setUp.lines.delete(line);
          deleteLines(({ name }) => name === lineName(line));
        },
      },
    ]),
  ];
}
