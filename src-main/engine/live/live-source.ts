import { setTimeout as sleep } from 'node:timers/promises';
import type { Memory, Settings } from '../../../src-shared/contract/settings';
import type { SourceState } from '../../../src-shared/contract/state';
import { SettingError } from '../../../src-shared/errors';
import { lettered } from '../../../src-shared/letters';
import type { Place } from '../../../src-shared/local-plane';
import { emissionTestOf } from '../../../src-shared/measure/emissions/set-up';
import { contains, rangeOf, type Spectrum } from '../../../src-shared/spectrum';
import type { TimelineEvent } from '../../../src-shared/timeline';
import type { GpsdFeed } from '../../receivers/gpsd-feed';
import type { Lease } from '../../receivers/lease';
import type { Receiver } from '../../receivers/receiver';
import { rbwNote, viewOf } from '../../receivers/view';
import { pastCorrector, settingsAt, type CorrectorAt } from '../../recording/recorded-corrections';
import type { Output } from '../analysis/stage';
import type { Display } from '../display/display';
import { LiveJudging } from '../judge/live-judging';
import { levelsKey } from '../judge/verdicts';
import { LivePast } from '../replay/live-past';
import type { Change } from '../settings/effects';
import { firstSettings, fitSettings, withFullScaleOnTop } from '../settings/fit';
import { checkGateSettings } from '../settings/gate';
import type { Positions, Prepared, Source, SourceContext, SourceStatus } from '../source';
import { Survey } from '../survey/survey';
import { LiveWaterfall } from '../waterfall/live-waterfall';
import { ClockWatch } from './clock-watch';
import { FixThinner } from './fix-thinner';
import { Journal } from './journal';
import { LiveCalibration } from './live-calibration';
import { MaskTrigger } from './mask-trigger';
import { RateMeter } from './rate-meter';
import { Recent } from './recent';
import { Recordings } from './recordings';
import { LiveRun, type RunEvent } from './run';

/** On closing, a receiver gets this long to come to rest. A dead one is not waited for. */
const REST_MS = 1000;

/** A receiver, with all that consumes its run. */
export class LiveSource implements Source {
  readonly history: Recent;
  readonly surveyShare = 1;
  readonly calibration: LiveCalibration;
  readonly run: LiveRun;
  readonly recordings: Recordings;
  journal: Journal;
  replay: LivePast;
  survey: Survey;
  judging: LiveJudging;
  positions: Positions;
  #display: Display;
  #waterfall: LiveWaterfall;
  readonly #meter = new RateMeter();
  readonly #clock = new ClockWatch();
  readonly #fixThinner = new FixThinner();
  readonly #trigger: MaskTrigger;
  #gpsd: GpsdFeed | null = null;

  constructor(
    readonly lease: Lease,
    private readonly context: SourceContext,
    calibrations: Memory['calibrations'],
  ) {
    const { screen, settings } = context;
    this.calibration = new LiveCalibration(this, context, calibrations);
    const { unit } = lease.can;
    this.run = new LiveRun(
      lease,
      viewOf(settings),
      () => screen.stageFor(this.#display, { live: true, engine: context.settings.fftEngine ?? undefined }),
      (event) => this.#take(event),
      (hasLasted) => !this.#needsEverySample && (hasLasted || this.#actsOnBursts),
    );
    this.#display = screen.start(unit);
    this.survey = new Survey(settings, unit);
    this.judging = new LiveJudging(this.run, settings, unit);
    this.history = new Recent(
      lease,
      () => this.survey.rows.all,
      (row) => this.#asReceived(row),
      () => context.mark && { letter: context.mark, clockAheadMs: this.#clock.aheadMs },
    );
    this.#waterfall = context.screen.showWaterfall(new LiveWaterfall(this.history, context));
    this.replay = new LivePast(this.history, this.#display, context);
    this.recordings = new Recordings(this.history, context, () => this.run.isStalled);
    this.journal = new Journal(this.history, this.recordings, context);
    this.#trigger = new MaskTrigger(this, context);
    this.positions = this.#ownPositions();
    lease.watchFixes((report) => this.#gpsd ?? this.#take({ kind: 'fix', report }));
  }

  get receiver(): Receiver {
    return this.lease.receiver;
  }

  /** Zero span, sound and recordings, also one that waits for its trigger, are spoilt by a gap. */
  get #needsEverySample(): boolean {
    const { mode, maskAction } = this.context.settings;
    const { isHearing } = this.context.screen.listener;
    return mode === 'zerospan' || isHearing || maskAction === 'record' || this.recordings.recorder !== null;
  }

  /** One burst can fail a limit or hold a scan. Otherwise the next burst is worth more than a check of the last. */
  get #actsOnBursts(): boolean {
    const { settings } = this.context;
    return settings.isScanning || settings.limits.some(({ enabled }) => enabled) || emissionTestOf(settings) !== null;
  }

  get positionMs(): number {
    return this.replay.active ? this.replay.positionMs : this.presentMs;
  }

  /** The moment that the user's present position belongs to, whatever is on screen. */
  get presentMs(): number {
    const isReported = this.positions.origin === 'gnss' || this.positions.origin === 'gpsd';
    return isReported ? this.receiver.nowMs : this.history.endMs;
  }

  describe(): SourceState {
    const { info, address, warnings, can } = this.receiver;
    return {
      name: lettered(this.context.mark, info.model),
      detail: `Serial ${info.serial}, firmware ${info.firmware}, at ${address}`,
      simulated: info.simulated ?? false,
      connected: this.run.connected,
      warnings: [...warnings, ...(this.#gpsd?.warnings ?? [])],
      channel: 0,
      calibrationDb: info.calibrationDb ?? 0,
      calibrationTable: info.calibrationTable,
      acceptsVendorLevel: info.acceptsVendorLevel,
      can,
    };
  }

  correctors(): CorrectorAt {
    return pastCorrector(this.history, this.context.settings);
  }

  status(): SourceStatus {
    const { running, connected, problem, plan, silentS, sweepShare } = this.run;
    const { idle, sweepRateHzPerS, dutyCycle } = this.#meter;
    const { mode, rbwHz } = this.context.settings;
    const sweeping = mode === 'sweep';
    const { applied } = plan;
    return {
      applied: { ...applied, notes: { ...applied.notes, rbwHz: rbwNote(rbwHz, applied.rbwHz) } },
      running,
      problem,
      recording: this.recordings.recorder?.status() ?? null,
      status: {
        sweepRateHzPerS: silentS === null && sweeping ? sweepRateHzPerS : null,
        dutyCycle: silentS === null && !sweeping ? dutyCycle : null,
        temperatureC: this.receiver.temperatureC ?? null,
        sweepShare: sweeping && running && connected && idle ? sweepShare : null,
        idle,
        silentS,
      },
    };
  }

  prepare(wanted: Settings, stated: Partial<Settings>): Prepared {
    const { receiver, run, context } = this;
    const rbwHz = context.screen.display.latest?.spectrum.rbwHz ?? run.plan.applied.rbwHz ?? undefined;
    const fitted = fitSettings(wanted, context.settings, receiver, { rbwHz, stated });
    const view = viewOf(fitted.settings);
    const plan = receiver.plan(view);
    checkGateSettings(fitted.settings, { rbwHz: plan.applied.rbwHz, isLive: true });
    const [offsetDb, beforeDb] = [fitted.settings, context.settings].map((settings) =>
      this.calibration.offsetDb(settings),
    );
    if (offsetDb !== beforeDb && this.recordings.recorder) {
      throw new SettingError(
        'That gain is calibrated differently, and a recording has one calibration. Stop it first.',
      );
    }
    const changesUnit = (offsetDb === null) !== (beforeDb === null);
    const keepsReference = !changesUnit || 'referenceLevel' in stated;
    return {
      notes: fitted.notes,
      settings: keepsReference ? fitted.settings : withFullScaleOnTop(fitted.settings, offsetDb),
      commit: (change) => {
        if (receiver.relativeLevels && change.keys.includes('gainDb')) this.calibration.follow();
        this.survey.follow(change);
        // The frame on screen keeps the tuning and the levels of its own time.
        const isOutdated =
          change.affects('tuning', 'frames') ||
          levelsKey(change.settings) !== levelsKey(this.#display.corrector.settings);
        this.judging.verdicts.follow(change.settings, isOutdated ? null : this.#display.heldFrame);
        if (run.replan(view, plan)) this.#meter.reset();
        else if (change.needsAnalysis || change.affects('levels')) run.restage();
        if (change.affects('tuning')) this.#leaveOldTuning(change);
        this.replay.follow(change);
      },
    };
  }

  setRunning(running: boolean): void {
    if (running) this.replay.leave();
    this.run.setRunning(running);
  }

  step(): void {
    this.replay.leave();
    this.run.setRunning(true, true);
  }

  /** A preset keeps the offset, the correction tables, the gain and the ppm. Limits are kept, but switched off. */
  preset(base: Settings): Settings {
    const { corrections, offsetDb, limits, gainDb, ppm } = this.context.settings;
    const kept = { corrections, offsetDb, gainDb, ppm, limits: limits.map((limit) => ({ ...limit, enabled: false })) };
    return firstSettings({ ...base, ...kept }, this.receiver, this.calibration.offsetDb(kept));
  }

  afterPreset(): void {
    this.replay.selection = null;
    this.run.setRunning(true);
  }

  async addNote(note: TimelineEvent): Promise<void> {
    this.journal.addEvent(note);
    await this.recordings.finished.addNote(note);
  }

  setPlace(place: Place | null): void {
    this.#gpsd?.close();
    this.#gpsd = null;
    this.journal.place = place;
    this.positions = place ? { log: this.history.fixes, origin: 'hand' } : this.#ownPositions();
  }

  /** Takes positions from gpsd from now on, in place of the receiver's own. */
  followGpsd(feed: GpsdFeed): void {
    this.setPlace(null);
    this.#gpsd = feed;
    this.positions = { log: this.history.fixes, origin: 'gpsd' };
    feed.listener = {
      // A receiver's clock is known only from its data.
      nowMs: () => (this.history.endMs > 0 ? this.receiver.nowMs : null),
      take: (report) => this.#take({ kind: 'fix', report }),
    };
  }

  restartSurvey(): void {
    this.replay.leave();
    this.survey = new Survey(this.context.settings, this.receiver.can.unit);
    this.judging = new LiveJudging(this.run, this.context.settings, this.receiver.can.unit);
    this.history.clear();
  }

  /** Has the receiver to itself, and says in the timeline why a run that was under way has a gap. */
  borrow<Result>(reason: string, job: () => Promise<Result>): Promise<Result> {
    return this.run.exclusive(() => {
      if (this.run.running) this.journal.take({ kind: 'interrupted', reason });
      return job();
    });
  }

  /** Holds and averages go, as when their levels no longer compare. */
  clearTraces(): void {
    this.#display.clear();
  }

  /** Drops all that was seen in the receiver's last unit. */
  restartInUnit(): void {
    const { context } = this;
    this.restartSurvey();
    this.#display = context.screen.start(this.lease.can.unit);
    this.#waterfall = context.screen.showWaterfall(new LiveWaterfall(this.history, context));
    this.replay = new LivePast(this.history, this.#display, context);
  }

  /** For another site: of all that was seen, only these notes stay. A place that was set by hand goes too. */
  startAnew(notes: TimelineEvent[]): void {
    const { history } = this;
    if (this.positions.origin === 'hand') this.setPlace(null);
    this.restartInUnit();
    this.run.restage();
    this.journal = new Journal(history, this.recordings, this.context);
    history.fixes.reports.length = 0;
    history.settings = [];
    history.events = notes;
  }

  /** Holds and averages go too, or an old failure in them would come straight back. */
  resetVerdicts(): void {
    this.replay.leave();
    this.judging.verdicts.reset();
    if (this.run.running) this.#display.clear();
    else this.#display.restart();
  }

  async close(): Promise<void> {
    this.replay.stop();
    this.#waterfall.close();
    this.#gpsd?.close();
    this.run.running = false;
    await this.recordings.stop();
    await Promise.race([this.run.exclusive(async () => undefined), sleep(REST_MS)]);
    await this.lease.close();
    await this.history.close();
  }

  /** The next trace may be long in coming, and readings of another band or mode must not stand in for it. */
  #leaveOldTuning({ keys, settings }: Change): void {
    this.replay.leave();
    const old = this.#display.latest?.spectrum;
    if (old && (keys.includes('mode') || !contains(rangeOf(old), settings.centerHz))) this.#display.clear();
  }

  /** The survey keeps all its rows in the terms of one offset and one set of tables, and the history keeps none. */
  #asReceived(row: Spectrum): Spectrum {
    return this.correctors()(row.timeMs).rebase(row, this.survey.corrector);
  }

  #ownPositions(): Positions {
    return { log: this.history.fixes, origin: this.receiver.can.receiver?.hasGnss ? 'gnss' : 'none' };
  }

  #take(event: RunEvent): void {
    if (event.kind === 'item') this.#clock.read(this.receiver.nowMs);
    this.journal.take(event);
    this.#meter.take(event);
    if (event.kind === 'item') this.context.screen.listener.hear(event.item);
    if (event.kind === 'interrupted') this.context.screen.listener.hear(null);
    if (event.kind === 'output') this.#takeOutput(event.output);
    const [breach] = this.judging.take(event);
    if (breach) this.#trigger.fire(breach);
    if (event.kind === 'skipped' || event.kind === 'interrupted') this.#waterfall.markGap();
    if (event.kind === 'crashed') this.context.notify('error', event.text);
  }

  #takeOutput(output: Output): void {
    this.#display.show(output);
    if (output.kind !== 'spectrum') return;
    this.#waterfall.add(output);
    this.survey.add(output, settingsAt(this.history, output.spectrum.timeMs)?.settings);
    this.#fixThinner.follow(this.history, this.survey);
  }
}

/** The source, if it is a receiver. */
export const asLive = (source: Source | null): LiveSource | null => (source instanceof LiveSource ? source : null);

export function needLive({ source }: { source: Source | null }): LiveSource {
  const live = asLive(source);
  if (!live) throw new SettingError('This needs an analyzer or the simulator.');
  return live;
}
