import type { Settings } from '../../../src-shared/contract/settings';
import { MAX_KEPT_SUSPECTS, type IntermodResults } from '../../../src-shared/features/intermod/contract';
import { CARRIER_COLUMNS, describeGrounds, suspectColumns } from '../../../src-shared/features/intermod/tables';
import { keptTableOf } from '../../../src-shared/features/case/kept-table';
import type { Suspect, Suspects } from '../../../src-shared/features/intermod/suspect';
import type { Table } from '../../../src-shared/table';
import { Keeper } from '../../engine/keeper';
import { Shown, type Part } from '../../engine/parts';
import { formatCenter, formatMoment } from '../../../src-shared/wording';
import type { Session } from '../../engine/session';
import type { Statement } from '../../files/report/frame';
import { warningsWith, type RecordingInfo } from '../../recording/recording';
import type { KeptResult } from '../case/kinds/findings';
import { LiveResults } from '../case/live-results';

type Kind = keyof IntermodResults;
type ResultOf<Some extends Kind> = NonNullable<IntermodResults[Some]>;

/** What was found out about a signal of this source. */
export class Results implements Part {
  readonly keepers: { [Some in Kind]: Keeper<ResultOf<Some>> } = {
    ranking: new Keeper({
      questionOf: (asked) => JSON.stringify([asked.intermodTarget, asked.intermodCarriers, asked.intermodOrder]),
    }),
    attenuator: new Keeper({ questionOf: ({ intermodTarget }) => JSON.stringify(intermodTarget) }),
  };
  readonly #shown = new Shown<IntermodResults>();

  state(settings: Settings): { intermod: IntermodResults } {
    const [ranking, attenuator] = [this.keepers.ranking.current(settings), this.keepers.attenuator.current(settings)];
    return { intermod: this.#shown.of([ranking, attenuator], () => ({ ranking, attenuator })) };
  }
}

export const suspectsTable = (ranking: Suspects, { intermodCarriers }: Settings): Table<Suspect> => ({
  title: 'Intermodulation suspects',
  caption: [
    'The shares say how much of the time the signal was there with all of its parents on, and with any off.',
    describeGrounds(ranking),
    ...ranking.warnings,
  ].join(' '),
  rows: ranking.suspects,
  columns: suspectColumns(intermodCarriers),
});

function keptResult(result: ResultOf<Kind>, said: Statement, settings: Settings, source: RecordingInfo): KeptResult {
  const { intermodTarget: target, intermodCarriers: carriers, intermodOrder: order } = settings;
  const name = target && formatCenter(target);
  const findings = [said];
  if (!('suspects' in result)) {
    const grounds = `The attenuation was stepped between ${result.attenuationsDb.join(' and ')} dB.`;
    const title = `Attenuator test at ${name}`;
    return { findings, title, timeMs: result.timeMs, warnings: warningsWith(source), grounds, tables: [] };
  }
  return {
    findings,
    title: `What could make ${name}`,
    timeMs: result.stretch?.fromMs ?? source.startMs,
    warnings: warningsWith(source, ...result.warnings),
    grounds: `Products of up to order ${order}, in ${source.name}.`,
    tables: [
      keptTableOf({ title: 'Intermodulation carriers', rows: carriers, columns: CARRIER_COLUMNS }),
      keptTableOf(suspectsTable(result, settings)),
    ],
  };
}

/** Call it before measuring. What it returns takes the result, for the window, the case and the next start. */
export function beginResult<Some extends Kind>(
  session: Session,
  kind: Some,
): (result: ResultOf<Some>, said: Statement) => void {
  const { settings, workspace, store, open } = session;
  const keep = workspace.use(Results).keepers[kind].begin(session);
  return (result, { lead, rest }) => {
    const summary = `${open.describe().name}, ${formatMoment(Date.now())} UTC: ${lead} ${rest}`.slice(0, 2000);
    const best = 'suspects' in result ? { ...result, suspects: result.suspects.slice(0, MAX_KEPT_SUSPECTS) } : result;
    const { info } = open.history;
    const stored = { ...keep(result), summary, result: best };
    workspace.use(LiveResults).add(keptResult(best, { lead, rest }, settings, info), info.instrument);
    store.remember({ intermodResults: { ...store.memory.intermodResults, [kind]: stored } });
  };
}

/** Gives the stored results of any other source, in words. */
export function recallResults(session: Session): string[] {
  const { keepers } = session.workspace.use(Results);
  const { ranking, attenuator } = session.store.memory.intermodResults;
  return [
    ...keepers.ranking.recall(session, ranking ? [ranking] : []),
    ...keepers.attenuator.recall(session, attenuator ? [attenuator] : []),
  ].map(({ summary }) => summary);
}
