// Verdicts and standards.
import { basename } from 'node:path';
import type { Handlers, Payload } from '../../../src-shared/contract/commands';
import { DEFAULT_SETTINGS, type Memory, type Settings } from '../../../src-shared/contract/settings';
import { MAX_OWN_STANDARDS, type ChosenStandard } from '../../../src-shared/contract/standards';
import type { testSchemas } from '../../../src-shared/contract/test-commands';
import { SettingError } from '../../../src-shared/errors';
import { MAX_FAILURES } from '../../../src-shared/judge/failure-log';
import { contains } from '../../../src-shared/spectrum';
import { BUILT_IN_STANDARDS, copyOf } from '../../../src-shared/standards/built-in';
import { setUpStandard } from '../../../src-shared/standards/set-up';
import type { Standard } from '../../../src-shared/standards/types';
import { formatFrequency } from '../../../src-shared/units';
import { writeContent } from '../../files/io/output-file';
import { withLevelAccepted } from '../../receivers/calibration';
import { asLive } from '../live/live-source';
import type { Session } from '../session';
import { runCommands } from './runs';
import { restate } from './source';

function standardOf({ settings }: Session, id: string): Standard {
  const found = [...BUILT_IN_STANDARDS, ...settings.ownStandards].find((standard) => standard.id === id);
  if (!found) throw new SettingError(`There is no standard "${id}".`);
  return found;
}

/** The first trace shows the average that is judged, and the second the peaks if those are. Without a standard, both go back. */
function tracesFor({ traces, standard: before }: Settings, standard: ChosenStandard | null): Settings['traces'] {
  const [first, second, ...rest] = traces;
  const freed = before?.detector === 'peak' && second.mode === 'max' ? { ...second, mode: 'off' as const } : second;
  return [
    standard ? { ...first, mode: 'average', count: Math.max(2, standard.averages) } : { ...first, mode: 'write' },
    standard?.detector === 'peak' ? { ...second, mode: 'max' } : freed,
    ...rest,
  ];
}

function chooseStandard(session: Session, { id, widthHz, channel }: Payload<'chooseStandard'>): void {
  const setUp = setUpStandard(standardOf(session, id), channel, widthHz);
  const { range, modes } = session.open.describe().can;
  if (!contains(range, setUp.centerHz)) {
    const [low, high, center] = [range.lowHz, range.highHz, setUp.centerHz].map((hz) => formatFrequency(hz));
    throw new SettingError(`This source covers ${low} to ${high}, and that channel is at ${center}.`);
  }
  const { settings } = session;
  session.store.endGesture();
  session.change({
    ...setUp,
    // A keyed carrier is tested in Real-time, and the next one is likely to be keyed too.
    mode: modes.includes('sweep') && !(settings.standard && settings.mode === 'realtime') ? 'sweep' : 'realtime',
    vbwHz: null,
    window: null,
    traces: tracesFor(settings, setUp.standard),
  });
}

async function importStandard(session: Session, file: string): Promise<string> {
  const standard = await (await import('../../files/store/standard-file')).readStandard(file);
  const { id } = standard;
  const others = session.settings.ownStandards.filter((each) => each.id !== id);
  if (others.length >= MAX_OWN_STANDARDS) {
    throw new SettingError(`There can be ${MAX_OWN_STANDARDS} standards of your own. Remove one first.`);
  }
  session.change({ ownStandards: [...others, standard] });
  session.imports.protect(file);
  return id;
}

/** It is kept for the analyzer, and so holds for its recordings too. */
async function acceptVendorLevel(session: Session): Promise<void> {
  const { store, open } = session;
  const live = asLive(open);
  const serial = (live?.receiver.info ?? open.history.info.instrument)?.serial;
  const accepted = (): Memory['calibrations'] =>
    serial === undefined ? store.memory.calibrations : withLevelAccepted(store.memory.calibrations, serial);
  if (live && !live.receiver.acceptVendorLevel) {
    throw new SettingError("This receiver has no vendor's level. Calibrate it.");
  }
  if (live?.recordings.recorder) throw new SettingError('A recording has one calibration. Stop it first.');
  await (live ? live.recalibrate(accepted()) : restate(session, { acceptVendorLevel: true }));
  store.remember({ calibrations: accepted() });
  // No level has changed, so a failure stands.
  live?.judging.verdicts.reset(!live.receiver.calibrationDb);
  await store.flush();
}

export function testCommands(session: Session): Handlers<typeof testSchemas> {
  async function save(file: string, content: string, remark = ''): Promise<void> {
    await writeContent(file, content, { overwrite: true });
    session.notify('info', `Saved ${basename(file)}. ${remark}`.trim());
  }
  return {
    ...runCommands(session),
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
      const { failuresCsv } = await import('../../files/tables/failure-writer');
      await save(file, failuresCsv([...failures, ...(withNear ? near : [])]), remarks.filter(Boolean).join(' '));
    },
    async exportLimit({ file, limit: index }) {
      const limit = session.settings.limits.at(index);
      if (!limit) throw new SettingError('There is no such limit.');
      await save(file, (await import('../../files/tables/limit-writer')).limitCsv(limit));
    },
    chooseStandard: (payload) => chooseStandard(session, payload),
    leaveStandard() {
      const { settings } = session;
      const { rbwHz, detector } = DEFAULT_SETTINGS;
      if (settings.standard) {
        session.change({ standard: null, adjacent: [], rbwHz, detector, traces: tracesFor(settings, null) });
      }
    },
    importStandard: ({ file }) => importStandard(session, file),
    async exportStandard({ file, id }) {
      const { standardJson } = await import('../../files/store/standard-file');
      const standard = standardOf(session, id);
      const isBuiltIn = BUILT_IN_STANDARDS.includes(standard);
      await save(file, standardJson(isBuiltIn ? copyOf(standard) : standard));
    },
  };
}
