// Raises and clears one band's alarms, and keeps their evidence.
import type { Excess } from '../../../src-shared/measure/limits/excesses';
import type { Limit } from '../../../src-shared/measure/limits';
import { readPeak, strongestBin } from '../../../src-shared/measure/peaks';
import { FLAGS, spoilsLevels } from '../../../src-shared/flags';
import type { Place } from '../../../src-shared/local-plane';
import { isoTime, KIND_LABELS, type AlarmKind } from '../../../src-shared/features/monitor/alarm';
import type { MonitorBand } from '../../../src-shared/features/monitor/plan';
import { widthOf, type Spectrum } from '../../../src-shared/spectrum';
import type { FolderWriter } from './folder/folder-writer';
import type { InstrumentInfo, Item } from '../../recording/recording';
import { newAlarmId, type AlarmBook, type AlarmDetails } from './alarm-book';
import { writeEvidence, type EvidenceContext } from './evidence';
import { ExcessTracker, type Incident } from './excess-tracker';
import { FaultAlarm } from './fault-alarm';
import type { FloorReading } from './floor-watch';
import { densityUnit } from '../floor/looks';
import { clamp } from '../../../src-shared/units';

/** Evidence has this many sweeps before the alarm's own and as many after, or as many as fit in these bytes. */
const EVIDENCE_SIDE = { sweeps: 10, bytes: 4e6 };
/** A raised alarm is logged again only when it has grown this much, and no sooner than this. */
const NEWS = { worseDb: 6, widerRatio: 2, afterMs: 5000 };
/** Excesses within this many RBWs of each other are in one place. */
const REACH_RBWS = 3;

/** What a band needs of its sensor. */
export interface BandContext {
  folder: FolderWriter;
  book: AlarmBook;
  holdMs: number;
  position(): Place | null;
}

/** A sweep, with what is needed to keep it as evidence. */
export interface WatchedSweep {
  sweep: Spectrum;
  instrument: InstrumentInfo;
  limitAt(frequencyHz: number): Limit | null;
}

const hundredths = (value: number): number => Number(value.toFixed(2));

const detailsOf = ({ kind, excess }: Incident): AlarmDetails & { kind: AlarmKind } => ({
  kind,
  frequencyHz: Math.round(excess.frequencyHz),
  level: hundredths(excess.level),
  marginDb: hundredths(excess.marginDb),
  lowHz: Math.round(excess.lowHz),
  highHz: Math.round(excess.highHz),
});

export class BandAlarms {
  readonly holdMs: number;
  readonly #tracker: ExcessTracker;
  readonly #overload: FaultAlarm;
  readonly #floor: FaultAlarm;
  readonly #sideSweeps: number;
  #recent: Spectrum[] = [];
  /** Evidence that still waits for its later sweeps. */
  #unfinished: { context: EvidenceContext; sweeps: Spectrum[]; left: number }[] = [];
  #loggedMs = -Infinity;

  constructor(
    private readonly band: MonitorBand,
    private readonly sensor: BandContext,
    first: Spectrum,
  ) {
    const holdMs = (this.holdMs = band.holdS === undefined ? sensor.holdMs : 1000 * band.holdS);
    this.#tracker = new ExcessTracker(holdMs, REACH_RBWS * first.rbwHz);
    this.#overload = new FaultAlarm(sensor.book, { kind: 'overload', band: band.name }, holdMs);
    this.#floor = new FaultAlarm(sensor.book, { kind: 'floor', band: band.name }, holdMs);
    if (band.floorRiseDb === undefined) this.endFloor(first.timeMs, 'The floor is no longer watched.');
    const fitting = Math.floor(EVIDENCE_SIDE.bytes / first.power.byteLength);
    this.#sideSweeps = clamp(fitting, 1, EVIDENCE_SIDE.sweeps);
    for (const alarm of sensor.book.raised.values()) {
      const isExcess = alarm.kind !== 'overload' && alarm.kind !== 'floor';
      if (alarm.band === band.name && isExcess) this.#tracker.restore(alarm, first.timeMs);
    }
  }

  /**
   * Returns the evidence of each excess alarm that this sweep raised.
   * @param excesses null if the sweep could not be judged
   */
  async add(watched: WatchedSweep, excesses: Excess[] | null): Promise<EvidenceContext[]> {
    const { sweep } = watched;
    const { book } = this.sensor;
    this.#recent = [...this.#recent.slice(-this.#sideSweeps), sweep];
    for (const evidence of this.#unfinished) {
      evidence.sweeps.push(sweep);
      evidence.left--;
    }
    await this.#finishEvidence(({ left }) => left === 0);
    await this.#watchOverload(watched);
    if (!excesses) return [];

    this.#clear(this.#tracker.add(excesses, sweep.timeMs), sweep.timeMs);
    const raised: EvidenceContext[] = [];
    for (const incident of this.#tracker.raised) {
      if (incident.id !== null) {
        this.#logNews(incident.id, incident, sweep.timeMs);
        continue;
      }
      const evidence = await this.#startEvidence(watched, incident.kind, incident.excess.frequencyHz);
      book.raise((incident.id = evidence.alarmId), sweep.timeMs, { ...this.#about(watched), ...detailsOf(incident) });
      this.#loggedMs = sweep.timeMs;
      raised.push(evidence);
    }
    return raised;
  }

  /** Takes a reading of the floor, after the sweep that completed it. Returns the evidence if it raised the alarm. */
  async addFloor(watched: WatchedSweep, { density, learnt, isRaised }: FloorReading): Promise<EvidenceContext[]> {
    const { startHz: lowHz, stopHz: highHz, floorRiseDb = 0 } = this.band;
    const { timeMs } = watched.sweep;
    const frequencyHz = Math.round((lowHz + highHz) / 2);
    const evidence =
      isRaised && !this.#floor.isRaised ? [await this.#startEvidence(watched, 'floor', frequencyHz)] : [];
    const reading = { level: hundredths(density), marginDb: hundredths(learnt + floorRiseDb - density) };
    const text = `The noise floor is ${(density - learnt).toFixed(1)} dB over the learnt ${learnt.toFixed(1)} ${densityUnit(watched.sweep)}.`;
    const details = { ...this.#about(watched), ...reading, frequencyHz, lowHz, highHz, text };
    if (isRaised) this.#floor.see(timeMs, details, evidence.at(0)?.alarmId);
    else this.#floor.miss(timeMs);
    return evidence;
  }

  endFloor(timeMs: number, text: string): void {
    this.#floor.end(timeMs, { text });
  }

  /** Clears every alarm, since nothing will show when its cause ends. */
  async end(timeMs: number, text: string): Promise<void> {
    this.endExcesses(timeMs, text);
    this.#overload.end(timeMs, { text });
    this.endFloor(timeMs, text);
    await this.pause();
  }

  endExcesses(timeMs: number, text: string): void {
    this.#clear(this.#tracker.endAll(timeMs), timeMs, text);
  }

  /** Stores the evidence as far as it has come. The next sweep will not follow the last. */
  async pause(): Promise<void> {
    this.#recent = [];
    await this.#finishEvidence(() => true);
  }

  #about({ sweep, instrument }: WatchedSweep): AlarmDetails {
    const { unit, flags } = sweep;
    const simulated = instrument.simulated ?? false;
    return { band: this.band.name, unit, flags, simulated, position: this.sensor.position() };
  }

  #clear(ended: Incident[], timeMs: number, text?: string): void {
    for (const incident of ended) {
      if (incident.id === null) continue;
      const lastSeenTime = isoTime(incident.hold.lastSeenMs);
      this.sensor.book.clear(incident.id, timeMs, { ...detailsOf(incident), lastSeenTime, ...(text && { text }) });
    }
  }

  #logNews(id: string, incident: Incident, timeMs: number): void {
    const logged = this.sensor.book.raised.get(id);
    if (!logged) return;
    const hasGrown =
      incident.excess.marginDb < (logged.marginDb ?? 0) - NEWS.worseDb ||
      widthOf(incident.excess) > NEWS.widerRatio * ((logged.highHz ?? 0) - (logged.lowHz ?? 0));
    if (logged.kind === incident.kind && !(hasGrown && Math.abs(timeMs - this.#loggedMs) >= NEWS.afterMs)) return;
    this.sensor.book.update(id, detailsOf(incident));
    this.#loggedMs = timeMs;
  }

  async #watchOverload(watched: WatchedSweep): Promise<void> {
    const { sweep } = watched;
    if (!spoilsLevels(sweep.flags)) return this.#overload.miss(sweep.timeMs);
    if (this.#overload.isRaised) return this.#overload.see(sweep.timeMs, {});
    // The level of an overloaded sweep is wrong, but its strongest signal is the likely cause.
    const frequencyHz = Math.round(readPeak(sweep, strongestBin(sweep.power, 0, sweep.power.length)).frequencyHz);
    const text = FLAGS[sweep.flags.includes('overload') ? 'overload' : 'invalid-data'].warning;
    const { alarmId } = await this.#startEvidence(watched, 'overload', frequencyHz);
    this.#overload.see(sweep.timeMs, { ...this.#about(watched), frequencyHz, text }, alarmId);
  }

  /** The sweeps so far reach the disk before the alarm does, so that a crash leaves no alarm without evidence. */
  async #startEvidence(watched: WatchedSweep, kind: AlarmKind, frequencyHz: number): Promise<EvidenceContext> {
    const { sweep, instrument } = watched;
    const context = {
      alarmId: newAlarmId(sweep.timeMs),
      text: `${KIND_LABELS[kind]} in ${this.band.name}`,
      limit: watched.limitAt(frequencyHz),
      position: this.sensor.position(),
      sweep,
      frequencyHz,
      instrument,
    };
    this.#unfinished.push({ context, sweeps: [...this.#recent], left: this.#sideSweeps });
    await this.#write(this.#recent, context);
    return context;
  }

  async #finishEvidence(isDue: (evidence: { left: number }) => boolean): Promise<void> {
    const due = this.#unfinished.filter(isDue);
    this.#unfinished = this.#unfinished.filter((evidence) => !isDue(evidence));
    for (const { sweeps, context } of due) await this.#write(sweeps, context);
  }

  #write(sweeps: Spectrum[], context: EvidenceContext): Promise<void> {
    const items = sweeps.map((spectrum): Item => ({ kind: 'spectrum', spectrum }));
    return writeEvidence(this.sensor.folder, items, context);
  }
}
