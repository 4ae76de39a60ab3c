import type { Payload, surveySchemas } from '../../../src-shared/contract/commands';
import { needLive } from '../live/live-source';
import type { Session } from '../session';
import type { Handlers } from '../../../src-shared/contract/parts';
import { partOfWork } from '../../recording/work';
import { loadDecoders, soughtBy } from '../decoders';
import { keepFinding } from '../findings';

/** A notice gives this many names. */
const MOST_TOLD = 8;

/** Tries every feature's decoder. Returns how many signals they named. */
async function identify(session: Session, asked: Payload<'identify'>): Promise<number> {
  const source = session.open;
  const decoders = await loadDecoders();
  const names: (string | undefined)[] = [];
  const warnings: string[] = [];
  const excuses: string[] = [];
  await session.runTask('Identifying', async (work) => {
    for (const [index, decoder] of decoders.entries()) {
      for await (const found of decoder.decode(session, asked, partOfWork(work, index, decoders.length))) {
        for (const note of found.notes) warnings.push(...(await keepFinding(source, note)));
        names.push(...(found.names ?? found.notes.map(({ label }) => label)));
        warnings.push(...found.warnings.filter((text) => !source.history.info.warnings.includes(text)));
        excuses.push(...(found.excuses ?? []));
        if (found.settles) return;
      }
    }
  });
  const more = names.length > MOST_TOLD ? ` and ${names.length - MOST_TOLD} more` : '';
  const found = [`Found ${names.slice(0, MOST_TOLD).join(', ')}${more}.`];
  const outcome = names.length > 0 ? found : [`No ${soughtBy(decoders)} was found there.`, ...excuses];
  session.notify('info', [...new Set([...outcome, ...warnings])].join(' '));
  return names.length;
}

export function surveyCommands(session: Session): Handlers<typeof surveySchemas> {
  return {
    markSignals: ({ marked }) => session.work.keep({ marked }),
    identify: (asked) => identify(session, asked),
    clearSurvey() {
      session.open.restartSurvey();
      session.workspace.dropResults();
    },
    async importPositions({ file, clockOffsetS }) {
      const source = session.open;
      const { readPositionLog } = await import('../../files/positions/position-log');
      const log = await readPositionLog(file, source.history.info, clockOffsetS);
      source.positions = { log, origin: 'log' };
      if (log.warnings.length > 0) session.notify('info', log.warnings.join(' '));
    },
    async followGpsd({ address }) {
      const live = needLive(session);
      const { GpsdFeed } = await import('../../receivers/gpsd-feed');
      await session.runTask('Connecting to gpsd', async ({ signal }) =>
        live.followGpsd(await GpsdFeed.open(address, signal)),
      );
    },
    setPosition: ({ place }) => session.open.setPlace(place),
  };
}
