import type { receiverSchemas } from '../../../src-shared/contract/commands';
import type { Settings } from '../../../src-shared/contract/settings';
import { SettingError } from '../../../src-shared/errors';
import { Corrector, describePlane } from '../../../src-shared/measure/corrections';
import { formatFrequency } from '../../../src-shared/units';
import { calibrationKey, offsetDbAt, withCalibration, withPoint, type Calibration } from '../../receivers/calibration';
import { needLive } from '../live/live-source';
import { measureTone } from '../live/tone-calibration';
import type { Session } from '../session';
import { Change } from '../settings/effects';
import type { Handlers } from '../../../src-shared/contract/parts';

const MAX_CALIBRATION_DB = 25;
/** With its gain taken out, a receiver with relative levels has its full scale within this much of 0 dBm. */
const MAX_RELATIVE_CALIBRATION_DB = 50;
const MATTERS: (keyof Settings)[] = ['gainDb', 'offsetDb', 'corrections'];

/** The calibration that makes the strongest tone read `toneDbm`, with the reference offset and cable tables applied. */
async function calibrationFor(session: Session, toneDbm: number): Promise<Calibration> {
  const live = needLive(session);
  const { lease, run } = live;
  const { settings } = session;
  if (settings.mode === 'zerospan') throw new SettingError('Calibrate in Sweep or Real-time.');
  const tone = await session.runTask('Calibrating', ({ signal }) =>
    run.exclusive(() => measureTone(lease, settings, signal)),
  );
  if (session.source !== live || new Change(settings, session.settings).keys.some((key) => MATTERS.includes(key))) {
    throw new SettingError('The gain, the offset or a table changed during the measurement. Calibrate again.');
  }
  const corrector = new Corrector({ ...settings, unit: 'dBm' }, tone.unit);
  const at = formatFrequency(tone.frequencyHz, 1e3);
  if (!corrector.covers(tone.frequencyHz, tone.frequencyHz)) {
    throw new SettingError(`A correction table does not reach the tone at ${at}. Switch it off, or move the tone.`);
  }
  const level = tone.level + corrector.gainDb(tone.frequencyHz);
  const before = lease.info.calibrationTable ?? lease.info.calibrationDb ?? 0;
  const offsetDb = offsetDbAt(before, tone.frequencyHz) + toneDbm - level;
  const found = `The tone at ${at} read ${level.toFixed(2)} ${tone.unit} ${describePlane(settings)}.`;
  const gainDb = session.settings.gainDb ?? 0;
  const { expectedDb, mostDb, levels } = live.receiver.relativeLevels
    ? { expectedDb: -gainDb, mostDb: MAX_RELATIVE_CALIBRATION_DB, levels: `Levels there at a gain of ${gainDb} dB` }
    : { expectedDb: 0, mostDb: MAX_CALIBRATION_DB, levels: "This analyzer's levels" };
  if (Math.abs(offsetDb - expectedDb) > mostDb) {
    throw new SettingError(`${found} That is over ${mostDb} dB off: check the level and the cable.`);
  }
  session.notify('info', `${found} ${levels} are now corrected by ${offsetDb.toFixed(2)} dB.`);
  return live.receiver.relativeLevels ? withPoint(before, tone.frequencyHz, offsetDb) : offsetDb;
}

export function receiverCommands(session: Session): Handlers<typeof receiverSchemas> {
  return {
    async scpi({ command }) {
      const { run, receiver } = needLive(session);
      if (!receiver.exchange) throw new SettingError('This receiver takes no commands.');
      const reply = await run.exclusive(async () => receiver.exchange?.(command));
      if (!(reply instanceof Uint8Array)) return reply ?? '';
      return `${reply.length} bytes: ${Buffer.from(reply.subarray(0, 64)).toString('hex')}`;
    },
    async setUnit(change) {
      const live = needLive(session);
      const { run, receiver } = live;
      const { controls } = receiver;
      if (!controls) return { controls: [] };
      const sendsSamples = controls.sendsSamples(change);
      if (sendsSamples !== undefined) run.setRunning(sendsSamples);
      if (controls.changesInput?.(change)) {
        if (live.recordings.recorder) throw new SettingError('A recording has one input. Stop it first.');
        // No capture may come between the two, or it would have the old input's calibration.
        const [panel] = await Promise.all([run.exclusive(() => controls.set(change)), live.calibration.followInput()]);
        session.rememberAddress(receiver.address);
        session.dropRuns();
        return panel;
      }
      return run.exclusive(() => controls.set(change));
    },
    async takeLock() {
      const { run, lease } = needLive(session);
      await run.exclusive(async () => lease.receiver.lock?.take());
      run.setRunning(true);
    },
    async calibrate({ toneDbm }) {
      const live = needLive(session);
      const { store } = session;
      if (live.recordings.recorder) {
        throw new SettingError('A recording has one unit and one calibration. Stop it first.');
      }
      const serial = calibrationKey(live.receiver, session.settings.gainDb);
      const calibration = toneDbm === null ? null : await calibrationFor(session, toneDbm);
      // A stored calibration that is not yet applied would pass for another window's.
      await live.calibration.adopt(withCalibration(store.memory.calibrations, serial, calibration));
      store.remember({ calibrations: withCalibration(store.memory.calibrations, serial, calibration) });
      session.dropRuns();
      live.resetVerdicts();
      await store.flush();
    },
  };
}
