import type { Settings } from '../../../src-shared/contract/settings';
import { MAX_KEPT_SUSPECTS, type IntermodResults } from '../../../src-shared/features/intermod/contract';
import { CARRIER_COLUMNS, describeGrounds, suspectColumns } from '../../../src-shared/features/intermod/tables';
import { keptTableOf } from '../../../src-shared/features/case/kept-table';
import type { Suspect, Suspects } from '../../../src-shared/features/intermod/suspect';
import type { Table } from '../../../src-shared/table';
import type { Part } from '../../engine/parts';
import { formatCenter, formatMoment } from '../../../src-shared/wording';
import type { Session } from '../../engine/session';
import type { Statement } from '../../files/report/frame';
import { warningsWith, type RecordingInfo } from '../../recording/recording';
import type { KeptResult } from '../case/kinds/findings';
import { LiveResults } from '../case/live-results';
import { keysOf } from '../floor/book';

type Kind = keyof IntermodResults;

/** Equal for two settings that ask the same question. */
const KEYS: Record<Kind, (settings: Settings) => string> = {
  ranking: (settings) => JSON.stringify([settings.intermodTarget, settings.intermodCarriers, settings.intermodOrder]),
  attenuator: ({ intermodTarget }) => JSON.stringify(intermodTarget),
};

/** What was found out about a signal of this source. */
export class Results implements Part {
  #measured: IntermodResults = { ranking: null, attenuator: null };
  #shown = this.#measured;
  readonly #keys: Partial<Record<Kind, string>> = {};

  /** @param key the question that it answers */
  hold<Some extends Kind>(kind: Some, result: IntermodResults[Some], key: string): void {
    this.#measured = { ...this.#measured, [kind]: result };
    this.#keys[kind] = key;
  }

  state(settings: Settings): { intermod: IntermodResults } {
    const held = <Some extends Kind>(kind: Some): IntermodResults[Some] | null =>
      this.#keys[kind] === KEYS[kind](settings) ? this.#measured[kind] : null;
    const [ranking, attenuator] = [held('ranking'), held('attenuator')];
    if (ranking !== this.#shown.ranking || attenuator !== this.#shown.attenuator) this.#shown = { ranking, attenuator };
    return { intermod: this.#shown };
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

function keptResult(
  result: NonNullable<IntermodResults[Kind]>,
  said: Statement,
  settings: Settings,
  source: RecordingInfo,
): KeptResult {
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

/** Call it before measuring, since the settings or the source may change meanwhile. What it returns takes the result. */
export function keeperIn(
  session: Session,
): <Some extends Kind>(kind: Some, result: NonNullable<IntermodResults[Some]>, said: Statement) => void {
  const { settings, workspace, store, open } = session;
  const { sourceKey } = keysOf(session);
  return (kind, result, { lead, rest }) => {
    const key = KEYS[kind](settings);
    workspace.use(Results).hold(kind, result, key);
    const summary = `${open.describe().name}, ${formatMoment(Date.now())} UTC: ${lead} ${rest}`.slice(0, 2000);
    const best = 'suspects' in result ? { ...result, suspects: result.suspects.slice(0, MAX_KEPT_SUSPECTS) } : result;
    const { info } = open.history;
    workspace.use(LiveResults).add(keptResult(best, { lead, rest }, settings, info), info.instrument);
    store.remember({
      intermodResults: { ...store.memory.intermodResults, [kind]: { key, sourceKey, summary, result: best } },
    });
  };
}

export function recallResults(session: Session): string[] {
  const results = session.workspace.use(Results);
  return (['ranking', 'attenuator'] as const).flatMap((kind) => {
    const kept = session.store.memory.intermodResults[kind];
    if (kept && kept.sourceKey !== keysOf(session).sourceKey) return kept.summary;
    if (kept && !results.state(session.settings).intermod[kind]) results.hold(kind, kept.result, kept.key);
    return [];
  });
}
