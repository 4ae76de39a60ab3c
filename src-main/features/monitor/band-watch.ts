// All that happens to one band's sweeps: the mask, the alarms and the summaries.
import { SettingError } from '../../../src-shared/errors';
import { spoilsLevels } from '../../../src-shared/flags';
import { judgeOne } from '../../../src-shared/judge/judge';
import { fails } from '../../../src-shared/judge/verdict';
import type { Limit } from '../../../src-shared/measure/limits';
import type { Excess } from '../../../src-shared/measure/limits/excesses';
import { noiseFloor, type NoiseFloor } from '../../../src-shared/measure/noise-floor';
import { strongestBin } from '../../../src-shared/measure/peaks';
import { isoTime } from '../../../src-shared/features/monitor/alarm';
import type { MonitorBand } from '../../../src-shared/features/monitor/plan';
import { SMALL_SPECTRUM_COLUMNS, type SmallSpectrum } from '../../../src-shared/features/monitor/status';
import { startOf, type BandLayout, type Summary } from '../../../src-shared/features/monitor/summary';
import { rangeOf, sameGrid, widthOf, type Spectrum } from '../../../src-shared/spectrum';
import { rounded } from '../../../src-shared/table';
import { MINUTE_MS, toDb } from '../../../src-shared/units';
import { BandStore } from './folder/band-store';
import type { InstrumentInfo } from '../../recording/recording';
import { BandAlarms, type BandContext } from './band-alarms';
import { LearntMask, type BandMask } from './band-mask';
import { maskAsLimit, type EvidenceContext } from './evidence';
import { ExcessDebouncer } from './excess-debouncer';
import { FloorWatch } from './floor-watch';
import { limitLine } from './limit-mask';
import type { MaskLine } from './masks';
import { layoutOf, MinuteMeter } from './minute-meter';

const MAX_BAND_POINTS = 500_000;
/** A sweep stands for the time since the last, but not for more than this: the clock may have been set. */
const MAX_SEEN_MS = 2 * MINUTE_MS;
const WITHIN_NOISE =
  'The limit was crossed, but too briefly and too near the noise to tell a signal from chance. Narrow the RBW, or lower the attenuation.';

export interface WatchContext extends BandContext {
  ppm?: number;
  onSummary(layout: BandLayout, summary: Summary): void;
}

export class BandWatch {
  readonly mask: BandMask;
  readonly #alarms: BandAlarms;
  readonly #debouncer: ExcessDebouncer;
  readonly #floor: FloorWatch | null;
  readonly #store: BandStore;
  #minute: MinuteMeter | null = null;
  #storedMinute: MinuteMeter | undefined;
  #latest: Spectrum;
  #followsLatest = false;
  #doubt: { reason: string; untilMs: number } | null = null;

  /** @param limit the band's limit file, if it has one */
  constructor(
    private readonly band: MonitorBand,
    private readonly limit: Limit | null,
    private readonly sensor: WatchContext,
    private readonly instrument: InstrumentInfo,
    first: Spectrum,
    relearn: boolean,
  ) {
    const points = first.power.length;
    if (points > MAX_BAND_POINTS) {
      throw new SettingError(`A sweep of it has ${points} points, and may have ${MAX_BAND_POINTS}. Raise its rbwHz.`);
    }
    this.mask =
      'learnS' in band.mask
        ? new LearntMask(sensor.folder, { ...band, mask: band.mask, ppm: sensor.ppm }, first, instrument, relearn)
        : { ...limitLine(limit as Limit, first), learntShare: 1 };
    this.#alarms = new BandAlarms(band, sensor, first);
    if (!this.mask.line) this.#alarms.endExcesses(first.timeMs, 'The mask is learnt anew.');
    this.#floor = band.floorRiseDb ? new FloorWatch(sensor.folder, band, first, instrument, relearn) : null;
    if (this.#floor?.isLearning) this.#alarms.endFloor(first.timeMs, 'The floor is learnt anew.');
    this.#debouncer = new ExcessDebouncer(points);
    this.#store = BandStore.of(sensor.folder.root, layoutOf(band, first, instrument.simulated ?? false));
    this.#latest = first;
  }

  /** Why the band cannot be called quiet, although it has no alarm. It lasts for the hold time, as an alarm does. */
  get doubt(): string | null {
    return this.#doubt && this.#latest.timeMs <= this.#doubt.untilMs
      ? this.#doubt.reason
      : (this.#floor?.doubt ?? null);
  }

  /** False if the sweeps have changed, as when another receiver has taken over the address. */
  fits(sweep: Spectrum, { serial, calibrationDb }: InstrumentInfo): boolean {
    const own = this.instrument;
    return sameGrid(sweep, this.#latest) && serial === own.serial && calibrationDb === own.calibrationDb;
  }

  /** Returns the evidence of each alarm that it raised, but for an overload. */
  async add(sweep: Spectrum): Promise<EvidenceContext[]> {
    const seenMs = this.#followsLatest ? Math.min(MAX_SEEN_MS, Math.abs(sweep.timeMs - this.#latest.timeMs)) : 0;
    // A clock that was set back must not prolong a doubt.
    if (this.#doubt) this.#doubt.untilMs += Math.min(0, sweep.timeMs - this.#latest.timeMs);
    this.#latest = sweep;
    this.#followsLatest = true;
    const floor = noiseFloor(sweep.power);
    this.storeMinuteBefore(sweep.timeMs);
    this.#minute ??= new MinuteMeter(
      this.band,
      this.#store.layout,
      startOf(sweep.timeMs, MINUTE_MS),
      this.#storedMinute,
    );
    this.#minute.add(sweep, floor);

    // An overload makes signals that are not on the air. They must be neither learnt nor reported.
    const isSound = !spoilsLevels(sweep.flags);
    const { line } = this.mask;
    if (isSound) this.mask.add?.(sweep, seenMs / 1000);
    const limitAt = (frequencyHz: number): Limit | null =>
      this.limit ?? (line && maskAsLimit(line, sweep, frequencyHz));
    const excesses = line && this.#judge(sweep, line, floor);
    if (isSound) this.#debouncer.learn(sweep, floor);
    const watched = { sweep, instrument: this.instrument, limitAt };
    const raised = await this.#alarms.add(watched, excesses);
    const reading = isSound && this.#floor?.add(sweep);
    return reading ? [...raised, ...(await this.#alarms.addFloor(watched, reading))] : raised;
  }

  /** Stores the minute that is being added up, unless `timeMs` still lies in it. */
  storeMinuteBefore(timeMs: number): void {
    if (!this.#minute || this.#minute.timeMs === startOf(timeMs, MINUTE_MS)) return;
    const summary = this.#minute.result();
    const { folder } = this.sensor;
    this.#storedMinute = this.#minute;
    this.#minute = null;
    folder.attempt('data', () => {
      folder.space.makeRoom(this.#store.appendBytes, summary.timeMs);
      this.#store.append(summary);
    });
    this.sensor.onSummary(this.#store.layout, summary);
  }

  /** For when sweeps stop coming. @param ending why its alarms are cleared, if they are */
  async pause(timeMs: number, ending?: string): Promise<void> {
    if (!this.#followsLatest && ending === undefined) return;
    this.#followsLatest = false;
    this.#floor?.pause();
    this.mask.save?.(timeMs);
    await (ending === undefined ? this.#alarms.pause() : this.#alarms.end(timeMs, ending));
  }

  async close(timeMs: number): Promise<void> {
    this.storeMinuteBefore(Infinity);
    await this.pause(timeMs);
  }

  smallSpectrum(): SmallSpectrum {
    const { power, unit, timeMs } = this.#latest;
    const columns = Math.min(SMALL_SPECTRUM_COLUMNS, power.length);
    const edge = (column: number): number => Math.round((column * power.length) / columns);
    const levels = Array.from({ length: columns }, (_, column) =>
      rounded(toDb(power[strongestBin(power, edge(column), edge(column + 1) - 1)]), 1),
    );
    return { time: isoTime(timeMs), unit, levels };
  }

  /** The excesses that count. Null if the sweep cannot show that those of earlier sweeps have gone. */
  #judge(sweep: Spectrum, line: MaskLine, floor: NoiseFloor): Excess[] | null {
    const reading = line.read(sweep);
    const { passed, reason } = judgeOne(reading, widthOf(rangeOf(sweep)), sweep.timeMs).verdict();
    const isSound = !spoilsLevels(sweep.flags);
    const excesses = isSound
      ? this.#debouncer.confirm(sweep, line, floor, passed === false ? reading.excesses : [])
      : [];
    // A learnt mask lies a margin over the highest noise that was seen, which chance is expected to pass now and then.
    const doubt = reason ?? (passed === false && excesses.length === 0 && this.limit ? WITHIN_NOISE : null);
    if (doubt) this.#doubt = { reason: doubt, untilMs: sweep.timeMs + this.#alarms.holdMs };
    const hidesExcess = !isSound || reading.doubt !== undefined || (passed === null && fails(reading));
    return hidesExcess ? null : excesses;
  }
}
