import type { verdictSchemas } from '../../../src-shared/contract/commands';
import type { Memory } from '../../../src-shared/contract/settings';
import { SettingError } from '../../../src-shared/errors';
import { FAILURE_CSV } from '../../../src-shared/judge/columns';
import { MAX_FAILURES } from '../../../src-shared/judge/failure-log';
import { withLevelAccepted } from '../../receivers/calibration';
import { asLive } from '../live/live-source';
import type { Session } from '../session';
import { restate } from './source';
import type { Handlers } from '../../../src-shared/contract/parts';

/** The choice is stored for the analyzer, and so holds for its recordings. */
async function acceptVendorLevel(session: Session): Promise<void> {
  const { store, open } = session;
  const live = asLive(open);
  const serial = (live?.receiver.info ?? open.history.info.instrument)?.serial;
  const accepted = (): Memory['calibrations'] =>
    serial === undefined ? store.memory.calibrations : withLevelAccepted(store.memory.calibrations, serial);
  if (live?.receiver.relativeLevels) {
    throw new SettingError("This receiver has no vendor's level. Calibrate it.");
  }
  if (live?.recordings.recorder) throw new SettingError('A recording has one calibration. Stop it first.');
  await (live ? live.calibration.adopt(accepted()) : restate(session, { acceptVendorLevel: true }));
  store.remember({ calibrations: accepted() });
  // No level has changed, so a failure stands.
  live?.judging.verdicts.reset(!live.receiver.info.calibrationDb);
  await store.flush();
}

export function verdictCommands(session: Session): Handlers<typeof verdictSchemas> {
  return {
    resetVerdicts() {
      const live = asLive(session.source);
      if (!live) throw new SettingError("A file's verdicts are those of the whole file, so they cannot be reset.");
      live.resetVerdicts();
    },
    acceptVendorLevel: () => acceptVendorLevel(session),
    stateRbw: ({ rbwHz }) => restate(session, { traceRbwHz: rbwHz }),
    chooseFirstTrace: () => restate(session, { channel: 0 }),
    async exportFailures({ file, withNear }) {
      const { verdicts, circumstances } = session.open.judging;
      const { failures, near, isCut } = verdicts.excesses();
      const remarks = [isCut && `Of each limit, only the worst ${MAX_FAILURES} were kept.`, circumstances.passing];
      const { csvTable } = await import('../../files/tables/csv-table');
      await session.save(
        file,
        csvTable([...failures, ...(withNear ? near : [])], FAILURE_CSV),
        remarks.filter((remark) => typeof remark === 'string'),
      );
    },
    async exportLimit({ file, limit: index }) {
      const limit = session.settings.limits.at(index);
      if (!limit) throw new SettingError('There is no such limit.');
      await session.save(file, (await import('../../files/tables/limit-writer')).limitCsv(limit));
    },
  };
}
