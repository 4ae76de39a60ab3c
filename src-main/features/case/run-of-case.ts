// A receiver may stay connected from one site to the next. All that it has gathered ends with the case that it was for.
import { isDeepStrictEqual } from 'node:util';
import { DEFAULT_SETTINGS, type Settings } from '../../../src-shared/contract/settings';
import { SettingError } from '../../../src-shared/errors';
import { emissionTestOf } from '../../../src-shared/measure/emissions/set-up';
import { areApart, placesSince } from '../../../src-shared/reach';
import { localStamp } from '../../../src-shared/timeline';
import { awaitNoRecording } from '../../engine/commands/source';
import { EarlierTests } from '../../engine/judge/earlier-tests';
import { asLive } from '../../engine/live/live-source';
import type { Rack } from '../../engine/rack';
import type { Session } from '../../engine/session';
import { testedWith } from '../../engine/settings/fit';
import { freshPath } from '../../files/io/fresh-path';
import { writeContent } from '../../files/io/output-file';
import { LiveFindings } from './live-findings';
import { LiveResults } from './live-results';

/** The case that a workspace has served. What was measured before the first belongs to it. */
export class CaseOfRun {
  folder: string | null = null;
  /** Set from when that case is closed. Limits that are switched on meanwhile are meant for the next. */
  isBetweenCases = false;
}

/** The receivers whose runs have served another case than this one. Default: a new case. */
export const runsOfOtherCase = ({ sessions }: Rack, folder?: string): Session[] =>
  sessions.filter(({ source, workspace }) => {
    const served = workspace.use(CaseOfRun).folder;
    return asLive(source) && served !== null && served !== folder;
  });

/** A recording or a measurement that is under way would lie in both cases. */
export async function checkRunsCanEnd(runs: Session[]): Promise<void> {
  await Promise.all(runs.map(awaitNoRecording));
  for (const run of runs) run.checkNoTask();
}

/** A case that starts by itself would take in the view that started it, with the last case's verdicts and holds. */
export function checkRunsAreFree(rack: Rack): void {
  if (runsOfOtherCase(rack).length === 0) return;
  throw new SettingError("This run began at the last case's site. Start or open a case first.");
}

/** Saves the run's site report, which names no site. Returns what to tell the user. */
export async function saveRun(session: Session, folder: string): Promise<string[]> {
  const { open, mark, work } = session;
  if (open.survey.frames === 0) return [];
  const { renderSource } = await import('../report/commands');
  // This is the last chance to keep a brief look.
  for (const span of open.survey.passed.spans().passed) span.role = 'chosen';
  const { text } = await session.runTask('Writing', () =>
    renderSource(session, open, 'run.html', { marked: work.hunt.marked }),
  );
  const path = await freshPath(folder, `run_${localStamp()}${mark ? `_${mark}` : ''}`, 'html');
  await writeContent(path, text, {});
  return [`The last run's report is ${path}`];
}

/** Left in force, the last client's lines would give verdicts in the next one's report within a sweep. */
function withoutJob({ limits }: Settings): Partial<Settings> {
  const { standard, adjacent, transmitterDbm, channel, markers } = DEFAULT_SETTINGS;
  const off = limits.map((limit) => ({ ...limit, enabled: false }));
  return { standard, adjacent, transmitterDbm, channel, markers, limits: off };
}

const isJudging = (settings: Settings): boolean =>
  settings.limits.some(({ enabled }) => enabled) || emissionTestOf(settings) !== null;

const UNDO = 'Undo (Ctrl+Z) puts those back.';

/**
 * A run that has not served the last case may still have that case's lines: the program was started again, or a file is open.
 * Lines that the user has changed in this run are meant.
 */
export function dropInheritedJob(session: Session): void {
  const { store, workspace } = session;
  const live = asLive(session.source);
  if (!isJudging(store.liveSettings)) return;
  if (!live) {
    if (session.source) store.changeLiveSetUp(withoutJob(store.liveSettings));
    else session.change(withoutJob(session.settings));
    return session.notify('info', "The last case's limits and test are switched off for the next live run.");
  }
  const { opening } = live.survey.passed;
  if (!opening || !isDeepStrictEqual(testedWith(opening), testedWith(session.settings))) return;
  session.change(withoutJob(session.settings));
  live.judging.verdicts.reset();
  workspace.use(EarlierTests).dropResults();
  session.notify('info', `The last case's limits, test and markers are switched off. ${UNDO}`);
}

/** @param takesWork whether this site's notes and results that are in no case go on to the next */
export async function restartRun(session: Session, takesWork: boolean, remarks: string[]): Promise<void> {
  const { workspace: last, open } = session;
  const { log, origin } = open.positions;
  const here = placesSince(log).at(-1);
  const isHere = (timeMs: number): boolean => !areApart(log.at(timeMs), here);
  const notes = last.use(LiveFindings).unkept(open, isHere);
  const { isBetweenCases } = last.use(CaseOfRun);
  session.thawTraces();
  if (!isBetweenCases) session.change(withoutJob(session.settings));
  await session.renewWorkspace();
  if (takesWork) session.workspace.use(LiveResults).takeOver(last.use(LiveResults), isHere);
  asLive(session.source)?.startAnew(takesWork ? notes : []);
  const said = isBetweenCases ? 'The run starts anew.' : `The run starts anew, with no limit, test or marker. ${UNDO}`;
  session.notify('info', [said, ...(origin === 'hand' ? ['Set your position again.'] : []), ...remarks].join(' '));
}

/** The names of the limits and tests that the live runs have failed. */
export const failedLive = ({ sessions }: Rack): string[] =>
  sessions.flatMap(({ source, workspace }) => {
    const verdicts = asLive(source)?.judging.verdicts;
    if (!verdicts) return [];
    const tests = [verdicts.test(), ...workspace.use(EarlierTests).all.map(({ result }) => result)];
    const all = [...verdicts.limits(), ...verdicts.earlierLimits(), ...tests.map((test) => test?.history)];
    return all.flatMap((verdict) => (verdict?.passed === false ? verdict.name : []));
  });
