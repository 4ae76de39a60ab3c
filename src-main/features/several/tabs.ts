// What must be seen of each receiver, whichever has the focus.
import type { ReceiverTab } from '../../../src-shared/features/several/contract';
import { FLAGS, spoilsLevels } from '../../../src-shared/flags';
import type { Verdict } from '../../../src-shared/judge/verdict';
import { lettered } from '../../../src-shared/letters';
import { listed } from '../../../src-shared/wording';
import type { Session } from '../../engine/session';
import type { Source } from '../../engine/source';
import { faultOf } from './moments';

type Signs = ReceiverTab['signs'];

/** A pass is not shown here: it means nothing without what it covers. */
function verdictSigns({ judging: { verdicts, circumstances } }: Source, { settings }: Session): Signs {
  const test = verdicts.test(circumstances)?.history;
  const lines: (Verdict & { name: string })[] = [
    ...verdicts
      .limits(circumstances)
      .flatMap((verdict, at) => (verdict ? { ...verdict, name: settings.limits[at].name } : [])),
    ...(test?.rows.some(({ hasLimit }) => hasLimit) ? [test] : []),
  ];
  const failed = lines.flatMap(({ passed, name }) => (passed === false ? name : []));
  if (failed.length > 0) {
    return [{ text: 'FAIL', tone: 'failure', why: `${listed(failed)} failed.` }];
  }
  const unjudged = lines.find(({ passed }) => passed === null);
  return unjudged ? [{ text: 'Not judged', tone: 'warn', why: unjudged.reason ?? undefined }] : [];
}

function signsOf(source: Source, session: Session): Signs {
  const { running, recording } = source.status();
  const { activities, inCharge } = session.workspace;
  const fault = faultOf(source) ?? activities.find(({ problem }) => problem)?.problem;
  const spoiled = session.display.latest?.spectrum.flags.find((flag) => spoilsLevels([flag]));
  const signs = verdictSigns(source, session);
  if (fault) signs.push({ text: 'No data', tone: 'bad', why: fault });
  else if (spoiled) signs.push({ text: FLAGS[spoiled].label, tone: 'bad', why: FLAGS[spoiled].warning });
  if (session.isRecording) signs.push({ text: 'Recording', tone: 'bad', why: recording?.name });
  for (const { label, isPassive } of activities) {
    if (!isPassive || !inCharge) signs.push({ text: label, tone: 'muted' });
  }
  if (source.replay.active) signs.push({ text: 'Replay', tone: 'muted' });
  else if (!running && !fault && !inCharge) signs.push({ text: 'Stopped', tone: 'warn' });
  return signs;
}

export function tabOf(session: Session): ReceiverTab {
  const { letter, mark, source, address, task } = session;
  const about = source?.describe();
  const signs: Signs = source ? signsOf(source, session) : [];
  if (task && !signs.some(({ text }) => text === task.label)) signs.push({ text: task.label, tone: 'muted' });
  else if (!source) signs.push({ text: 'Not connected', tone: 'bad' });
  return {
    letter,
    name: about?.name.replace(lettered(mark, ''), '') ?? address ?? 'No source',
    detail: about?.detail ?? '',
    address,
    simulated: about?.simulated ?? false,
    isLive: about?.can.live ?? false,
    recordsAll: Boolean(source?.status().recording),
    recordsAny: session.isRecording,
    recordedAs: about?.file?.recordedAs ?? null,
    signs,
  };
}
