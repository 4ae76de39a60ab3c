import type { Curve, Picture, Readouts, SpectrumPicture, View } from '../../../src-shared/contract/frame';
import type { Settings } from '../../../src-shared/contract/settings';
import { flagsOf } from '../../../src-shared/flags';
import { Corrector, describeCorrections, powerUnit, unitOffsetDb } from '../../../src-shared/measure/corrections';
import type { Limit } from '../../../src-shared/measure/limits';
import { describeGate, gateKey } from '../../../src-shared/measure/time/gate';
import { rangeOf, sameGrid, type LevelUnit, type Spectrum } from '../../../src-shared/spectrum';
import { toDb } from '../../../src-shared/units';
import { reduceBins, reductionOf, type Reduction } from '../../dsp/reduce';
import type { Frame } from '../analysis/spectrum-stage';
import { Hold } from '../analysis/hold';
import type { Output } from '../analysis/stage';
import { spectrumToJudge } from '../judge/limit-judge';
import type { Change } from '../settings/effects';
import { BurstWatch } from './burst-watch';
import { EarlierTraces } from './earlier-traces';
import { Persistence } from './persistence';
import { readAll } from './readouts';
import { SteadyAverage } from './steady-average';
import { TimeView } from './time-view';
import { originOf, vbwOf, type DisplayedSource, type TraceOrigin } from './trace-origin';
import { Traces, type FrozenTraces } from './traces';
import { EmissionReadings } from './emission-readings';

/** A frame of samples this long holds whole cycles of most modulation. A sweep never does. */
const WHOLE_LOOK_S = 0.02;

/** The parts of the session that a display reads. */
export interface DisplayContext {
  readonly settings: Settings;
  readonly source?: DisplayedSource | null;
}

/** The traces and persistence of one flow of frames: a live run, its past, or a file. */
export class Display {
  /** The offset and tables of the data on screen, which may be older than the settings. */
  corrector: Corrector;
  readonly traces: Traces;
  readonly emissions = new EmissionReadings();
  readonly steady = new SteadyAverage();
  readonly earlier = new EarlierTraces();
  persistence: Persistence | null = null;
  latest: Frame | null = null;
  /** Set while the latest frame is the average of a stretch. */
  #average: { isMixed: boolean } | undefined;
  #pass: TimeView | null = null;
  /** The maximum of the frames since the last picture. */
  readonly #unseen = new Hold();
  #unseenShown = false;
  readonly #burstWatch = new BurstWatch();
  #readouts: Readouts | null = null;

  constructor(
    private readonly context: DisplayContext,
    unit: LevelUnit,
    private readonly onChange: (display: Display) => void,
    readonly frozen: FrozenTraces = new Map(),
  ) {
    const { settings } = context;
    this.corrector = new Corrector(settings, unit);
    this.traces = new Traces(this.corrector, this);
    this.traces.configure(settings.traces, this.corrector, null);
    this.emissions.configure(settings, this.corrector, null);
    this.steady.watch(settings.channel);
  }

  private get settings(): Settings {
    return this.context.settings;
  }

  /** The latest pass of zero span, if it is of the channel that is now set. After a retune the next may be long in coming. */
  get pass(): TimeView | null {
    const { mode, centerHz, zeroSpanBandwidthHz } = this.settings;
    const trace = this.#pass?.trace;
    const isOfChannel = trace?.centerHz === centerHz && trace.bandwidthHz === zeroSpanBandwidthHz;
    return mode === 'zerospan' && isOfChannel ? this.#pass : null;
  }

  /** The latest frame, with the main trace as its peak where that is a max hold. A new limit starts from it. */
  get heldFrame(): Frame | null {
    const { latest, traces } = this;
    const held = this.settings.traces[traces.main]?.mode === 'max' ? traces.uncorrected(traces.main) : null;
    return latest && held && sameGrid(held, latest.peak) ? { ...latest, peak: held } : latest;
  }

  forPast(): Display {
    return new Display(this.context, this.corrector.data, this.onChange, this.frozen);
  }

  originOf(spectrum: Spectrum): TraceOrigin {
    return originOf(spectrum, this.latest, this.context.source ?? null);
  }

  /** Whether the latest frame is too short a look to stand alone. A file's only trace is all that there is. */
  isGlimpse(): boolean {
    const { source } = this.context;
    const isOnlyTrace = source?.replay.held === null && source.history.info.sweeps === 1;
    return !this.#average && !isOnlyTrace && (this.latest?.durationS ?? 0) < WHOLE_LOOK_S;
  }

  follow(change: Change): void {
    const { settings } = change;
    const before = this.corrector;
    if (change.affects('levels')) {
      this.corrector = this.#correctorAt(this.#pass?.trace.timeMs ?? this.latest?.spectrum.timeMs);
    }
    if (this.corrector !== before || change.affects('persistence')) this.#restartPersistence();
    else if (change.affects('scale')) this.persistence &&= this.persistence.rescaled(settings);
    if (change.keys.includes('mode')) this.#pass = null;
    this.traces.configure(settings.traces, this.corrector, this.latest);
    this.emissions.configure(settings, this.corrector, this.latest);
    this.steady.watch(settings.channel);
    this.#changed();
  }

  /** Call when the display comes on screen. The frames that it took while hidden are not shown as bursts. */
  reveal(): void {
    this.#unseen.clear();
    this.#restartPersistence();
    this.#changed();
  }

  /** Restarts holds, averages and persistence. Frozen traces stay. */
  clear(): void {
    this.traces.clear();
    this.emissions.clear();
    this.steady.clear();
    this.earlier.clear();
    this.#unseen.clear();
    this.#restartPersistence();
    this.#burstWatch.clear();
    this.latest = null;
    this.#pass = null;
    this.#changed();
  }

  /** Restarts holds, averages and persistence from the frame on screen. */
  restart(): void {
    const { latest } = this;
    this.clear();
    if (latest) this.show(latest, this.#average);
  }

  /** @param average set if it is the average of a stretch, in the terms of the offset and tables at its own time */
  show(output: Output, average?: { isMixed: boolean }): void {
    this.#followLevels(output.kind === 'time' ? output.timeMs : output.spectrum.timeMs);
    if (output.kind === 'time') {
      this.#pass = new TimeView(output);
    } else {
      // Holds and averages must not mix the samples of different gates.
      if (this.latest && gateKey(this.latest.gate) !== gateKey(output.gate)) this.clear();
      this.latest = output;
      this.#average = average;
      this.traces.add(output, average?.isMixed);
      this.steady.add(output.spectrum);
      this.earlier.add(output.spectrum);
      this.emissions.add(output);
      this.persistence?.add(output, this.settings.persistenceDecayS);
      this.#burstWatch.add(output);
      this.#unseen.add(output.peak, this.#unseenShown ? 'replace' : 'max');
      this.#unseenShown = false;
    }
    this.#changed();
  }

  /** The spectrum to hold a limit against: the main trace or, in write mode, the frame as the mask trigger sees it. */
  judgedSpectrum(limit: Pick<Limit, 'side' | 'bandwidthHz'>): Spectrum | null {
    const { traces, latest } = this;
    return latest && this.settings.traces[traces.main]?.mode === 'write'
      ? this.corrector.apply(spectrumToJudge(limit, latest))
      : traces.get(traces.main);
  }

  picture(view: View): Omit<Picture, 'waterfall' | 'zeroSpan'> {
    const { settings, corrector, latest } = this;
    const corrections = { ...describeCorrections(corrector), isMixed: this.traces.isMixed };
    if (settings.mode === 'zerospan') {
      const { timeMs = 0, flags = [] } = this.pass?.trace ?? {};
      return { timeMs, unit: powerUnit(corrector.unit), flags, corrections, spectrum: null };
    }
    const shown = settings.traces.map((_, index) => this.traces.get(index));
    const flags = flagsOf([this.#unseen.spectrum, ...shown].filter((trace) => trace !== null));
    const spectrum = this.#spectrumPicture(view, shown);
    return { timeMs: latest?.spectrum.timeMs ?? 0, unit: corrector.unit, flags, corrections, spectrum };
  }

  /** The corrector for a time, or with none for the settings. An equal one is reused, since it caches its gains. */
  #correctorAt(timeMs?: number): Corrector {
    const recorded = timeMs === undefined ? undefined : this.context.source?.correctors()(timeMs);
    const next = new Corrector(recorded?.settings ?? this.settings, this.corrector.data);
    return next.equals(this.corrector) && next.settings.unit === this.corrector.settings.unit ? this.corrector : next;
  }

  /** Takes the offset and tables of a new frame's time. Holds keep their levels; averages and persistence restart. */
  #followLevels(timeMs: number): void {
    const corrector = this.#correctorAt(timeMs);
    if (corrector === this.corrector) return;
    this.traces.rebase(corrector);
    if (this.#unseen.spectrum) this.#unseen.spectrum = corrector.rebase(this.#unseen.spectrum, this.corrector);
    this.corrector = corrector;
    this.emissions.configure(this.settings, corrector, null);
    this.steady.clear();
    this.#restartPersistence();
  }

  #restartPersistence(): void {
    this.persistence = this.settings.persistence ? new Persistence(this.settings, this.corrector) : null;
  }

  #changed(): void {
    this.#readouts = null;
    this.onChange(this);
  }

  #spectrumPicture(view: View, shown: (Spectrum | null)[]): SpectrumPicture | null {
    const { settings, corrector, latest } = this;
    const spectrum = latest?.spectrum ?? shown.find(Boolean);
    if (!spectrum) return null;
    const curveOf = (trace: Spectrum, how: Reduction, offsetDb = unitOffsetDb(corrector.unit, trace)): Curve => {
      const { lowHz, stepHz, power } = reduceBins(trace, view.widthPx, how, view.range);
      return { lowHz, stepHz, levels: power.map((value) => toDb(value) + offsetDb) };
    };
    const { detector } = settings;
    const traces = shown.flatMap((trace, index) => {
      if (!trace) return [];
      const offsetDb = settings.traces[index].mode === 'difference' ? 0 : undefined;
      const minima = detector === 'min-max' ? curveOf(trace, 'negative-peak', offsetDb).levels : undefined;
      const curve = curveOf(trace, reductionOf(detector), offsetDb);
      return { ...curve, minima, index, frozen: this.traces.remarksOf(index).frozen };
    });
    const fileTraces = (this.context.source?.history.traces ?? []).map(({ name, spectrum: own }) => ({
      ...curveOf(corrector.apply(own), reductionOf(detector)),
      name,
    }));
    const unseen = this.#unseen.spectrum;
    this.#unseenShown = true;
    const envelope = unseen && unseen !== spectrum ? curveOf(corrector.apply(unseen), 'peak') : null;
    this.#readouts ??= readAll(this, settings);
    const { rbwHz, binHz, power } = spectrum;
    const density = this.persistence?.image(settings.densityFloor) ?? null;
    return {
      range: rangeOf(spectrum),
      rbwHz,
      vbwHz: latest && vbwOf(latest, this.context.source ?? null),
      detector,
      sureBurst: this.#burstWatch.result,
      gate: latest?.gate ? describeGate(latest.gate) : null,
      binHz,
      points: power.length,
      traces,
      fileTraces,
      unshown: [...this.frozen].flatMap(([index, data]) => (shown[index] ? [] : { index, unit: data.corrector.unit })),
      envelope,
      density,
      readouts: this.#readouts,
    };
  }
}
