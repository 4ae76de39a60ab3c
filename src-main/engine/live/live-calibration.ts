import type { Memory, Settings } from '../../../src-shared/contract/settings';
import { storedCalibration, storedOffsetDb } from '../../receivers/calibration';
import type { InstrumentInfo } from '../../recording/recording';
import { withFullScaleOnTop } from '../settings/fit';
import type { SourceContext } from '../source';
import type { LiveSource } from './live-source';

/** Keeps a live source's levels in step with its calibration, which may differ for each gain and each input. */
export class LiveCalibration {
  /** @param stored those from when it was connected. Another window's later ones must not shift its levels. */
  constructor(
    private readonly live: LiveSource,
    private readonly context: SourceContext,
    private stored: Memory['calibrations'],
  ) {
    this.#calibrateLease();
  }

  /** Null for a gain that is not calibrated. */
  offsetDb({ gainDb }: Pick<Settings, 'gainDb'>): number | null {
    return storedOffsetDb(this.live.receiver, this.stored, gainDb);
  }

  /** Goes on with the calibration that these hold for the receiver. */
  async adopt(stored: Memory['calibrations']): Promise<void> {
    await this.live.run.exclusive(async () => {
      const before = this.live.lease.info;
      this.stored = stored;
      if (this.#followAtRest()) this.#correctPast(before);
    });
  }

  /** For a control that leads to another input, such as an antenna. Nothing that was seen at the old one stays. */
  async followInput(): Promise<void> {
    await this.live.run.exclusive(async () => {
      if (!this.#followAtRest()) return;
      this.live.restartSurvey();
      this.context.notify('info', 'This is another input, so the timeline and the survey start anew.');
    });
  }

  /** Takes up the calibration of the present gain, and says whether the unit has stayed. */
  follow(): boolean {
    const { lease } = this.live;
    const before = lease.can.unit;
    this.#calibrateLease();
    this.live.clearTraces();
    const { unit } = lease.can;
    if (unit === before) return true;
    this.live.restartInUnit();
    const why = unit === 'dBFS' ? 'This gain is not calibrated, so levels' : 'Levels';
    this.context.notify('info', `${why} are now in ${unit}. The traces, the timeline and the survey start anew.`);
    return false;
  }

  /** The same outside a change of settings. For another unit, it then moves the reference level itself. */
  #followAtRest(): boolean {
    const { context } = this;
    if (this.follow()) return true;
    context.adopt(withFullScaleOnTop(context.settings, this.offsetDb(context.settings)));
    return false;
  }

  #calibrateLease(): void {
    const { lease } = this.live;
    lease.calibrate(storedCalibration(lease.receiver, this.stored, this.context.settings.gainDb));
  }

  /** A report or a file states one calibration, so earlier levels are corrected to the new one, or dropped. */
  #correctPast(before: InstrumentInfo): void {
    const { live, context } = this;
    const { receiver, history } = live;
    const riseDb = (receiver.info.calibrationDb ?? 0) - (before.calibrationDb ?? 0);
    const hasSlope = [before, receiver.info].some(({ calibrationTable = [] }) => calibrationTable.length > 1);
    if (riseDb === 0 && !hasSlope) return;
    live.replay.leave();
    const usedOtherGains = history.settings.some(({ settings }) => settings.gainDb !== context.settings.gainDb);
    if (receiver.relativeLevels && (usedOtherGains || hasSlope)) {
      const notes = history.events.filter(({ kind }) => kind === 'note');
      live.restartSurvey();
      history.events = notes;
      return context.notify(
        'info',
        `The survey holds levels of ${hasSlope ? 'another table' : 'other gains'}, so it starts anew.`,
      );
    }
    live.survey.recalibrate(riseDb, Boolean(receiver.info.calibrationDb));
    history.dropHeld();
  }
}
