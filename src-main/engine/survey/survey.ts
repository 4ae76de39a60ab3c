import { randomUUID } from 'node:crypto';
import { channelsOf } from '../../../src-shared/channel-plans/plan';
import type { Settings } from '../../../src-shared/contract/settings';
import { mergeFlags, type Flag } from '../../../src-shared/flags';
import { sumBy } from '../../../src-shared/lists';
import { Corrector, unitOffsetDb } from '../../../src-shared/measure/corrections';
import { CoveredRanges } from '../../../src-shared/measure/covered';
import { FloorSwing } from '../../../src-shared/measure/floor-swing';
import type { Stretch } from '../../../src-shared/timeline';
import { Visit, type Circumstances } from '../../../src-shared/measure/visit';
import { noiseFloor } from '../../../src-shared/measure/noise-floor';
import { OccupancyCounter } from '../../../src-shared/measure/occupancy';
import { Campaign } from '../../../src-shared/measure/occupancy/campaign';
import { SignalTable } from '../../../src-shared/measure/signal-table';
import { gateKey } from '../../../src-shared/measure/time/gate';
import {
  overlapOf,
  rangeOf,
  trimSpectrum,
  type Columns,
  type FrequencyRange,
  type LevelUnit,
} from '../../../src-shared/spectrum';
import { foldBins, highestBin } from '../../dsp/bins';
import { reduceBins } from '../../dsp/reduce';
import { surveyMath } from '../../dsp/survey-math';
import type { Recording } from '../../recording/recording';
import { correctorFrom, levelsAt, settingsAt, type CorrectorAt } from '../../recording/recorded-corrections';
import type { Change } from '../settings/effects';
import { frameLengthS, scanFrames, type AnalyzeOptions } from '../analysis/analyze';
import { timedSamplesOf, type Frame } from '../analysis/spectrum-stage';
import { isSameSpan, PassedTunings, type TunedSpan } from './passed-tunings';
import { MAX_ROW_BINS, SurveyRows } from './rows';

const LIVE_ROW_MS = 500;
const MAX_RANGES = 8;
const MAX_SPIKES = 1000;
const OVERVIEW_SLOTS = 600;

/** The totals of one frequency range. */
export interface RangeSummary {
  range: FrequencyRange;
  rbwHz: number;
  /** The sum over frames of each column's mean power, and the most that any bin in it reached. */
  sum: Omit<Columns, 'power'> & { power: Float64Array };
  counts: Uint32Array;
  peak: Float32Array;
  occupancy: OccupancyCounter;
  swing: FloorSwing;
  /** The time of its latest visit, if that was of samples. */
  sampled: Stretch | null;
  /** How long its samples lasted, and how long an SDR looked aside between them. */
  watched: { sampledS: number; asideS: number };
}

/** A frame that `own` belongs to, in the terms of `corrector`. */
function rebaseFrame(frame: Frame, corrector: Corrector, own: Corrector): Frame {
  const spectrum = corrector.rebase(frame.spectrum, own);
  if (spectrum === frame.spectrum) return frame;
  const [peak, least] = [frame.peak, frame.least].map((each) => each && corrector.rebase(each, own));
  return { ...frame, spectrum, peak: peak ?? spectrum, least };
}

/** Levels in dBFS follow the receiver's gain. A survey gives them all as at one gain, by the gains' nominal values. */
const gainRiseDb = (unit: LevelUnit, from: Settings | undefined, to: Settings | undefined): number =>
  unit === 'dBFS' ? (to?.gainDb ?? NaN) - (from?.gainDb ?? NaN) || 0 : 0;

const raised = ({ settings, data }: Corrector, byDb: number): Corrector =>
  new Corrector({ ...settings, offsetDb: settings.offsetDb + byDb }, data);

/** All that is learnt from every frame of a run or a file: levels by time, signals and occupancy. */
export class Survey {
  readonly id = randomUUID();
  readonly rows: SurveyRows;
  signals = new SignalTable();
  /** For a comparison with a reference. */
  visit = new Visit();
  readonly passed: PassedTunings;
  /** The spans that `without` has taken out of it. */
  readonly leftOut: TunedSpan[] = [];
  readonly ranges = new Map<string, RangeSummary>();
  /** The occupancy of the channel plan, over the same time as `signals`. Null without a plan. */
  campaign: Campaign<RangeSummary> | null;
  /** The frequencies behind `signals`. */
  covered = new CoveredRanges();
  /** The receiver's own centres, where it may show a spike or have removed a carrier. */
  readonly spikesHz = new Set<number>();
  flags: readonly Flag[] = [];
  frames = 0;
  /** Gives its rows, ranges and signals their levels. Frames with another offset or other tables are put in its terms. */
  corrector: Corrector;
  /** That of the settings. */
  #present: Corrector;
  #latest: RangeSummary | null = null;

  /**
   * @param focus keeps only this range, at full resolution
   * @param correctorAt for a file, whose frames have the offset and tables of their own time
   */
  constructor(
    public settings: Settings,
    private readonly unit: LevelUnit,
    rowMs = LIVE_ROW_MS,
    private readonly focus?: FrequencyRange,
    private readonly correctorAt?: CorrectorAt,
    private readonly recording?: Pick<Recording, 'settings'>,
  ) {
    this.rows = new SurveyRows(rowMs);
    this.passed = new PassedTunings(recording ? null : settings);
    this.campaign = this.#newCampaign();
    this.corrector = this.#present = new Corrector(settings, unit);
  }

  /** A change of detection drops the signals, the ranges and the campaign. The rows stay. */
  follow(change: Change): void {
    const riseDb = gainRiseDb(this.unit, this.settings, change.settings);
    if (riseDb !== 0 && this.frames > 0) this.corrector = raised(this.corrector, riseDb);
    this.settings = change.settings;
    if (change.affects('levels')) {
      const { settings } = change;
      this.#present = new Corrector(settings, this.unit);
      const kept = this.frames > 0 ? levelsAt(this.corrector.settings, settings, settings) : settings;
      this.corrector = new Corrector(kept, this.unit);
    }
    if (change.affects('detection')) this.restartDetection();
  }

  restartDetection(): void {
    this.signals = new SignalTable();
    this.covered = new CoveredRanges();
    this.campaign = this.#newCampaign();
    this.ranges.clear();
  }

  /** The frames to come read this much higher than those so far, which are raised to match. */
  recalibrate(riseDb: number, isCalibrated: boolean): void {
    if (this.frames > 0) this.corrector = raised(this.corrector, riseDb);
    if (isCalibrated) this.flags = this.flags.filter((flag) => flag !== 'unverified-level');
  }

  /** For a comparison, which needs nothing but `visit`. Gives the frame in the terms of `corrector`. */
  addToVisit(raw: Frame): Frame {
    const own = this.correctorAt?.(raw.spectrum.timeMs) ?? this.#present;
    const frame = rebaseFrame(raw, this.corrector, own);
    const used = this.recording && settingsAt(this.recording, raw.spectrum.timeMs)?.settings;
    this.visit.add(
      frame.spectrum,
      reduceBins(frame.spectrum, MAX_ROW_BINS, 'rms'),
      this.#circumstancesOf(frame, own, used),
    );
    return frame;
  }

  /** @param applied a live run's settings, with the attenuation that the receiver chose */
  add(raw: Frame, applied?: Settings): void {
    const own = this.correctorAt?.(raw.spectrum.timeMs) ?? this.#present;
    const frame = rebaseFrame(raw, this.corrector, own);
    const [spectrum, peak] = [frame.spectrum, frame.peak].map((whole) =>
      this.focus ? trimSpectrum(whole, this.focus) : whole,
    );
    if (spectrum.power.length === 0) return;
    const { settings, corrector } = this;
    const { detectLevel, detectOverFloorDb } = settings;
    const mean = reduceBins(spectrum, MAX_ROW_BINS, 'rms');
    const highest = reduceBins(peak, MAX_ROW_BINS, 'peak').power;
    const floor = noiseFloor(spectrum.power, surveyMath());
    const levelAt =
      detectLevel === null ? undefined : (hz: number): number => detectLevel - corrector.totalDb(hz, spectrum.rbwHz);
    const summary = this.#summaryOf(mean, spectrum.rbwHz, rangeOf(spectrum));
    const isGapless = surveyMath().addBins(summary.sum.power, summary.counts, mean.power) === 0;
    const onShares = this.focus ? undefined : frame.onShares;
    const detection = { floor, levelAt, overFloorDb: detectOverFloorDb, isGapless, onShares };
    const observation = this.signals.add(spectrum, detection);
    const used = this.recording ? settingsAt(this.recording, spectrum.timeMs)?.settings : settings;
    const gainKey = used && `${used.attenuationDb} ${used.gainDb}`;
    this.visit.add(spectrum, mean, this.#circumstancesOf(frame, own, applied ?? used));
    this.covered.addSpectrum(spectrum, isGapless);
    const spikeHz = spectrum.spikeHz ?? spectrum.subtracted?.frequencyHz;
    if (spikeHz !== undefined && this.spikesHz.size < MAX_SPIKES) this.spikesHz.add(spikeHz);

    const before = summary === this.#latest ? summary.sampled : null;
    const fromMs = before?.fromMs ?? spectrum.timeMs;
    summary.watched.sampledS += frame.durationS;
    if (before && spectrum.flags.includes('looked-aside')) {
      summary.watched.asideS += (spectrum.timeMs - before.toMs) / 1000;
    }
    summary.sampled = frame.durationS > 0 ? { fromMs, toMs: spectrum.timeMs + 1000 * frame.durationS } : null;
    this.#latest = summary;
    // Automatic attenuation follows the reference level.
    const autoKey = used?.attenuationDb === null ? used.referenceLevel : '';
    summary.swing.add(floor, `${gainKey} ${autoKey} ${gateKey(frame.gate)}`);
    summary.occupancy.add(observation);
    const isSteered = used?.isScanning ?? false;
    this.campaign?.add(observation, {
      span: summary,
      gainKey: `${gainKey} ${autoKey}`,
      isFixed: detectLevel !== null,
      isSteered,
    });
    foldBins(summary.peak, highest, 'max');
    this.rows.add(spectrum, mean, highestBin(highest), floor);
    const { lowHz, highHz } = rangeOf(spectrum);
    const covered = own.covers(lowHz + spectrum.binHz, highHz - spectrum.binHz);
    const flags: readonly Flag[] = covered ? spectrum.flags : [...spectrum.flags, 'outside-correction'];
    this.flags = mergeFlags(this.flags, flags);
    // Only the window's own tunings are typed. Another program's file has no settings.
    if (used) this.passed.add(raw.spectrum, used, flags);
    this.frames++;
  }

  /** A copy to read, as if these spans had not been swept. */
  without(leftOut: TunedSpan[]): Survey {
    const { passed, chosen } = this.passed.spans();
    const kept = [...chosen, ...passed.filter((span) => !leftOut.includes(span))];
    const isNoneOf = (spans: TunedSpan[], range: FrequencyRange, binHz: number): boolean => {
      const isIt = (span: TunedSpan): boolean => isSameSpan(span, { ...range, binHz });
      return kept.some(isIt) || !spans.some(isIt);
    };
    // A signal's row and a channel's track rest on every span that holds them.
    const apart = leftOut.filter((span) => !kept.some((other) => overlapOf(span, other)));
    const bearing = [...kept, ...leftOut.filter((span) => !apart.includes(span))];
    const stays = (range: FrequencyRange, binHz: number): boolean => isNoneOf(leftOut, range, binHz);
    return Object.assign(new Survey(this.settings, this.unit), this, {
      leftOut,
      passed: this.passed.within(kept),
      ranges: new Map([...this.ranges].filter(([, { range }]) => stays(range, 0))),
      rows: this.rows.filtered(({ lowHz, stepHz, columns }) =>
        isNoneOf(apart, { lowHz, highHz: lowHz + columns * stepHz }, stepHz),
      ),
      covered: this.covered.within(kept),
      visit: this.visit.filtered(stays),
      flags: this.flags.filter((flag) => bearing.some(({ flags }) => flags.includes(flag))),
      frames: this.frames - sumBy(leftOut, ({ frames }) => frames),
    });
  }

  /** The highest level in equal slots of time. */
  overview(fromMs: number, toMs: number): Float32Array {
    const levels = new Float32Array(OVERVIEW_SLOTS).fill(NaN);
    for (const { timeMs, peakLevel, grid, unit } of this.rows.all) {
      const share = (timeMs - fromMs) / (toMs - fromMs || 1);
      const slot = Math.min(OVERVIEW_SLOTS - 1, Math.floor(share * OVERVIEW_SLOTS));
      const level = peakLevel + unitOffsetDb(this.corrector.unit, { unit, rbwHz: grid.rbwHz });
      if (slot >= 0 && !(levels[slot] > level)) levels[slot] = level;
    }
    return levels;
  }

  #newCampaign(): Campaign<RangeSummary> | null {
    const { channelPlan } = this.settings;
    return channelPlan && !this.focus ? new Campaign(channelsOf(channelPlan)) : null;
  }

  #circumstancesOf(frame: Frame, own: Corrector, used: Settings | undefined): Circumstances {
    const { spectrum, gate, durationS, constantShare } = frame;
    const { attenuationDb = null, gainDb = null } = used ?? {};
    const frontEnd = attenuationDb === null && gainDb === null ? '' : `${attenuationDb} ${gainDb}`;
    const rebasedDb = Math.round(own.gainDb(spectrum.startHz) - this.corrector.gainDb(spectrum.startHz));
    return { gate: gateKey(gate), frontEnd, rebasedDb, durationS, constantShare };
  }

  #summaryOf({ lowHz, stepHz, power: { length } }: Columns, rbwHz: number, range: FrequencyRange): RangeSummary {
    const key = `${lowHz} ${stepHz} ${length} ${rbwHz}`;
    const summary = this.ranges.get(key) ?? {
      range,
      swing: new FloorSwing(),
      sampled: null,
      watched: { sampledS: 0, asideS: 0 },
      rbwHz,
      sum: { lowHz, stepHz, power: new Float64Array(length) },
      counts: new Uint32Array(length),
      peak: new Float32Array(length),
      occupancy: new OccupancyCounter(
        range,
        this.settings.occupancyChannelHz,
        this.settings.occupancyCenterHz ?? 0,
        rbwHz,
      ),
    };
    // The latest goes last.
    this.ranges.delete(key);
    if (this.ranges.size >= MAX_RANGES) this.#makeRoom();
    this.ranges.set(key, summary);
    return summary;
  }

  /** The oldest range goes, but the steps of a key must not push out one that was measured. */
  #makeRoom(): void {
    const steps = this.passed.spans().passed.filter(({ role }) => role !== 'opening');
    const all = [...this.ranges];
    const [key] = all.find(([, { range }]) => steps.some((span) => isSameSpan(span, { ...range, binHz: 0 }))) ?? all[0];
    this.ranges.delete(key);
  }
}

/** @param settingsMs the moment of the recording whose offset and tables `settings` has. Default: its end. */
export function surveyFor(
  recording: Recording,
  settings: Settings,
  { focus, settingsMs = Infinity }: { focus?: FrequencyRange; settingsMs?: number } = {},
): Survey {
  const { startMs, endMs, unit } = recording.info;
  const rowMs = Math.min(LIVE_ROW_MS, (endMs - startMs) / OVERVIEW_SLOTS / 2);
  const recordedAt = correctorFrom(recording, settingsMs, settings);
  const reference = settingsAt(recording, settingsMs)?.settings;
  let last = new Corrector(settings, unit);
  const ownAt: CorrectorAt = (timeMs) => {
    const next = raised(recordedAt(timeMs), gainRiseDb(unit, settingsAt(recording, timeMs)?.settings, reference));
    // A corrector keeps its gains for the next frame.
    return (last = next.equals(last) ? last : next);
  };
  return new Survey(settings, unit, rowMs, focus, ownAt, recording);
}

export async function fillSurvey(
  survey: Survey,
  recording: Recording,
  options: AnalyzeOptions,
  onFrame?: (frame: Frame) => unknown,
): Promise<Survey> {
  const framing = { frameS: frameLengthS(recording), timedSamples: timedSamplesOf(recording) };
  for await (const frame of scanFrames(recording, { ...options, ...framing })) {
    survey.add(frame);
    onFrame?.(frame);
  }
  return survey;
}
