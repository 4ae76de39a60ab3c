// One receiver's share of a plan: sweeps each of its bands in turn, and outlives every fault that is not the plan's own.
import { messageOf, SettingError } from '../../../src-shared/errors';
import * as plans from '../../../src-shared/features/monitor/plan';
import type { BandStatus } from '../../../src-shared/features/monitor/status';
import type { Limit } from '../../../src-shared/measure/limits';
import { listed } from '../../../src-shared/wording';
import type { Lease } from '../../receivers/lease';
import { bandStatus } from './band-status';
import { BandWatch, type WatchContext } from './band-watch';
import { writeEvidence, type EvidenceContext } from './evidence';
import { FaultAlarm } from './fault-alarm';
import { HEARTBEAT_MS } from './folder/heartbeat';
import { GapWatch } from './gap-watch';
import { nameAlarm } from './name-alarm';
import { ReceiverLink, type LinkOptions } from './receiver-link';

const RETRY_MS = 1000;
/** Of the alarms of one sweep, since no band is watched meanwhile. */
const MOST_NAMED = 3;
const HOURS_ENDED = "The band's hours ended.";

export interface RoundOptions extends LinkOptions {
  /** Resolves early, with no error, when `signal` aborts. */
  sleep(durationMs: number, signal: AbortSignal): Promise<void>;
  /** Gives the time from each round to the next. */
  intervalsOf(meanMs: number): () => number;
  /** By band name, for the bands whose mask is a file. */
  limits: Map<string, Limit>;
  /** Drop the stored masks, and learn new ones. */
  relearn: boolean;
}

/** The parts of their sensor that rounds use. */
export interface RoundContext extends WatchContext {
  stopping: AbortSignal;
  afterRound(nowMs: number): void;
  afterGap(): void;
}

export class Rounds {
  readonly link: ReceiverLink;
  readonly gaps: GapWatch;
  /** The band that its `receiver` alarm is filed under. Null for the plan's own receiver. */
  readonly alarmBand: string | null;
  /** Whether the last sweep was simulated. The status still says so after the receiver is lost. */
  isSimulated = false;
  readonly #bands: plans.MonitorBand[];
  readonly #watches = new Map<plans.MonitorBand, BandWatch>();
  readonly #lost: FaultAlarm;
  /** Where the plan has several receivers, this begins the text of each alarm and gap. */
  readonly #scope: string;
  /** A sweep may take minutes, so a stall within one shows only as a long pause between heartbeats. */
  #pulse = { lastMs: 0, longestPauseMs: 0 };
  /** A round starts after the band that last failed, so that one which always fails cannot starve the later ones. */
  #firstBand = 0;

  constructor(
    private readonly plan: plans.MonitorPlan,
    readonly address: string,
    private readonly sensor: RoundContext,
    private readonly options: RoundOptions,
  ) {
    this.#bands = plan.bands.filter(({ receiver = plan.receiver }) => receiver === address);
    const names = this.#bands.map(({ name }) => name);
    this.#scope = names.length < plan.bands.length ? `${address}, for ${listed(names)}: ` : '';
    this.alarmBand = address === plan.receiver ? null : names[0];
    this.link = new ReceiverLink(plan, address, options, sensor.stopping);
    this.#lost = new FaultAlarm(sensor.book, { kind: 'receiver', band: this.alarmBand }, sensor.holdMs);
    this.gaps = new GapWatch(sensor.folder, options.now(), this.#scope);
  }

  /** Null while the receiver is lost. */
  get lease(): Lease | null {
    return this.link.lease?.connected ? this.link.lease : null;
  }

  get bandWarnings(): string[] {
    return [...this.#watches].flatMap(([{ name }, { mask, doubt }]) =>
      [...mask.warnings, ...(doubt ? [`Not judged. ${doubt}`] : [])].map((text) => `${name}: ${text}`),
    );
  }

  /** Empty for another receiver's band. */
  statusOf(band: plans.MonitorBand, nowMs: number): BandStatus[] {
    if (!this.#bands.includes(band)) return [];
    const circumstances = { nowMs, hasReceiver: this.lease !== null, hasAlarm: this.#alarmsOf(band).length > 0 };
    return [bandStatus(band, this.#watches.get(band), circumstances)];
  }

  /** Resolves once the sensor stops. It rejects if the receiver cannot follow the plan. */
  async run(): Promise<void> {
    const { options, plan, sensor } = this;
    const nextIntervalMs = options.intervalsOf(1000 * (plan.intervalS ?? plans.DEFAULT_INTERVAL_S));
    try {
      while (!sensor.stopping.aborted) {
        const startMs = options.now();
        const intervalMs = (await this.#round()) ? nextIntervalMs() : RETRY_MS;
        const endMs = options.now();
        sensor.afterRound(endMs);
        await options.sleep(Math.min(intervalMs, Math.max(0, startMs + intervalMs - endMs)), sensor.stopping);
        this.gaps.noteLate(options.now() - endMs - intervalMs);
      }
    } finally {
      for (const watch of this.#watches.values()) await watch.close(options.now());
      await this.link.lease?.close().catch(() => undefined);
      this.link.lease = null;
    }
  }

  /** Returns the longest time for which the process has not run during this band's turn. */
  takePulse(): number {
    const nowMs = this.options.now();
    this.#pulse = { lastMs: nowMs, longestPauseMs: Math.max(this.#pulse.longestPauseMs, nowMs - this.#pulse.lastMs) };
    return this.#pulse.longestPauseMs;
  }

  /** False if nothing was swept. */
  async #round(): Promise<boolean> {
    let swept = false;
    const bands = this.#bands;
    const inTurn = [...bands.slice(this.#firstBand), ...bands.slice(0, this.#firstBand)];
    this.#firstBand = 0;
    for (const band of inTurn) {
      // The folder's new owner needs the receiver too.
      if (this.sensor.folder.ownership.isLost()) return false;
      const nowMs = this.options.now();
      this.#watches.get(band)?.storeMinuteBefore(nowMs);
      try {
        const isDue = plans.isWithinHours(band, nowMs);
        this.#pulse = { lastMs: nowMs, longestPauseMs: 0 };
        await (isDue ? this.#visit(band) : this.#rest(band, nowMs));
        this.gaps.noteLate(this.takePulse() - HEARTBEAT_MS);
        swept ||= isDue;
      } catch (error) {
        if (error instanceof SettingError) {
          throw this.link.lease || this.#scope ? new SettingError(`Band "${band.name}": ${error.message}`) : error;
        }
        this.#firstBand = bands.indexOf(band) + 1;
        if (!this.sensor.stopping.aborted) await this.#lose(messageOf(error));
        return false;
      }
    }
    // A round in which every band rests is as the plan wants it, and no gap.
    if (!swept) this.#noteMeasured(this.options.now());
    return swept;
  }

  async #visit(band: plans.MonitorBand): Promise<void> {
    const sweep = await this.link.sweep(band);
    const instrument = this.link.lease?.info;
    if (!instrument) return;
    this.isSimulated = instrument.simulated ?? false;
    this.#noteMeasured(sweep.timeMs);
    this.#lost.miss(sweep.timeMs);
    let watch = this.#watches.get(band);
    if (!watch?.fits(sweep, instrument)) {
      await watch?.close(sweep.timeMs);
      const limit = this.options.limits.get(band.name) ?? null;
      const context = { ...this.sensor, ppm: plans.ppmOf(this.plan, band) };
      watch = new BandWatch(band, limit, context, instrument, sweep, this.options.relearn && !watch);
      this.#watches.set(band, watch);
    }
    const raised = await watch.add(sweep);
    for (const evidence of raised) await this.#keepIq(band, evidence);
    for (const evidence of band.identify ? raised.slice(0, MOST_NAMED) : []) await this.#name(band, evidence);
  }

  async #name(band: plans.MonitorBand, evidence: EvidenceContext): Promise<void> {
    const { book, folder } = this.sensor;
    try {
      book.update(evidence.alarmId, await nameAlarm(folder, evidence, (range) => this.link.samplesToName(band, range)));
    } catch (error) {
      if (!(error instanceof SettingError)) throw error;
      book.update(evidence.alarmId, { text: `It was not identified. ${error.message}` });
    }
  }

  async #keepIq(band: plans.MonitorBand, evidence: EvidenceContext): Promise<void> {
    try {
      const items = band.iqS ? await this.link.samples(band, evidence.frequencyHz, band.iqS) : [];
      if (items.length > 0) await writeEvidence(this.sensor.folder, items, evidence);
    } catch (error) {
      // A frequency at which the receiver cannot stream is no reason to stop watching.
      if (!(error instanceof SettingError)) throw error;
      this.sensor.book.update(evidence.alarmId, { text: `No IQ was kept. ${error.message}` });
    }
  }

  /** The ids of those that the band's signals have raised. */
  #alarmsOf({ name }: plans.MonitorBand): string[] {
    return [...this.sensor.book.raised.values()].flatMap(({ id, kind, band }) =>
      band === name && kind !== 'receiver' ? id : [],
    );
  }

  async #rest(band: plans.MonitorBand, nowMs: number): Promise<void> {
    await this.#watches.get(band)?.pause(nowMs, HOURS_ENDED);
    for (const id of this.#alarmsOf(band)) this.sensor.book.clear(id, nowMs, { text: HOURS_ENDED });
  }

  async #lose(text: string): Promise<void> {
    const nowMs = this.options.now();
    this.gaps.open(`The receiver was lost. ${text}`);
    this.#lost.see(nowMs, { text: this.#scope + text, position: this.sensor.position(), simulated: this.isSimulated });
    for (const watch of this.#watches.values()) {
      watch.storeMinuteBefore(nowMs);
      await watch.pause(nowMs);
    }
  }

  #noteMeasured(timeMs: number): void {
    if (this.gaps.noteMeasured(timeMs)) this.sensor.afterGap();
  }
}
