import type { Handlers, receiverSchemas } from '../../../src-shared/contract/commands';
import { SettingError } from '../../../src-shared/errors';
import { noiseFloor } from '../../../src-shared/measure/noise-floor';
import { findPeaks } from '../../../src-shared/measure/peaks';
import { formatFrequency, toDb } from '../../../src-shared/units';
import { calibrationKey } from '../../receivers/calibration';
import { needLive } from '../live/live-source';
import type { Session } from '../session';

const MAX_CALIBRATION_DB = 25;
/** With its gain taken out, a receiver with relative levels has its full scale within this much of 0 dBm. */
const MAX_RELATIVE_CALIBRATION_DB = 50;
const MIN_TONE_OVER_NOISE_DB = 25;

/** The offset that makes the strongest tone read `toneDbm`. */
function calibrationFor(session: Session, toneDbm: number): number {
  const { receiver, replay } = needLive(session);
  const { traces } = session.display;
  const spectrum = replay.active ? null : traces.uncorrected(traces.main);
  const peak = spectrum && findPeaks(spectrum, { count: 1 }).at(0);
  if (
    !spectrum ||
    !peak ||
    peak.level < toDb(Math.min(...noiseFloor(spectrum.power).medians)) + MIN_TONE_OVER_NOISE_DB
  ) {
    throw new SettingError(
      `No live tone stands ${MIN_TONE_OVER_NOISE_DB} dB over the noise. Apply one, and tune to it.`,
    );
  }
  if (spectrum.flags.includes('overload')) {
    const cure = receiver.relativeLevels ? 'Lower the gain or the tone' : 'Add attenuation';
    throw new SettingError(`The input is overloaded. ${cure} first.`);
  }
  const offsetDb = receiver.calibrationDb + toneDbm - peak.level;
  const found = `The tone at ${formatFrequency(peak.frequencyHz, 1e3)} read ${peak.level.toFixed(2)} ${spectrum.unit}.`;
  const gainDb = session.settings.gainDb ?? 0;
  const { expectedDb, mostDb, levels } = receiver.relativeLevels
    ? { expectedDb: -gainDb, mostDb: MAX_RELATIVE_CALIBRATION_DB, levels: `Levels at a gain of ${gainDb} dB` }
    : { expectedDb: 0, mostDb: MAX_CALIBRATION_DB, levels: "This analyzer's levels" };
  if (Math.abs(offsetDb - expectedDb) > mostDb) {
    throw new SettingError(`${found} That is over ${mostDb} dB off: check the level and the cable.`);
  }
  session.notify('info', `${found} ${levels} are now corrected by ${offsetDb.toFixed(2)} dB.`);
  return offsetDb;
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
    setUnit(change) {
      const {
        run,
        receiver: { controls },
      } = needLive(session);
      if (!controls) return { controls: [] };
      const sendsSamples = controls.sendsSamples(change);
      if (sendsSamples !== undefined) run.setRunning(sendsSamples);
      return run.exclusive(() => controls.set(change));
    },
    async takeLock() {
      const { run, receiver } = needLive(session);
      await run.exclusive(async () => receiver.lock?.take());
      run.setRunning(true);
    },
    async calibrate({ toneDbm }) {
      const live = needLive(session);
      const { store } = session;
      if (live.receiver.relativeLevels && live.recordings.recorder) {
        throw new SettingError('A recording has one unit and one calibration. Stop it first.');
      }
      const serial = calibrationKey(live.receiver, session.settings.gainDb);
      const offsetDb = toneDbm === null ? 0 : calibrationFor(session, toneDbm);
      const own = toneDbm === null ? [] : [{ serial, offsetDb }];
      const withOwn = (): typeof own =>
        [...store.memory.calibrations.filter((calibration) => calibration.serial !== serial), ...own].slice(-1000);
      // One that is stored and not yet applied would be taken for another window's.
      await live.recalibrate(withOwn());
      store.remember({ calibrations: withOwn() });
      session.dropRuns();
      live.resetVerdicts();
      await store.flush();
    },
  };
}
