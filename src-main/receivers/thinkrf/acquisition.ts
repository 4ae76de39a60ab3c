// From a request to the analyzer's settings.
import { NOTHING_APPLIED, type Applied } from '../../../src-shared/contract/state';
import { SettingError } from '../../../src-shared/errors';
import { bytesPerSample } from '../../../src-shared/samples';
import { centerOf, widthOf } from '../../../src-shared/spectrum';
import { clamp, formatBandwidth, formatSampleRate } from '../../../src-shared/units';
import { samplesForFfts } from '../../dsp/psd';
import type { Analysis } from '../../recording/recording';
import type { CaptureRequest, SpectrumOptions, SweepRequest, TunedRequest } from '../request';
import { analysisFor, MAX_FRAME_SAMPLES, type View } from '../view';
import { defaultSweepMode, planSweep, type SweepSettings } from './sweep-plan';
import type { ReceiverSettings } from './tuner';
import { analogWidthHz, expectedDatatype, MIN_TUNE_HZ, sampleRateHz, usableWidthHz, type Tuning } from './tuning';
import { decimationsOf, RECEIVER_MODES, type Model, type ReceiverMode } from './vocabulary';
import { sumBy } from '../../../src-shared/lists';

/** With no centre or attenuation, the analyzer keeps its own. */
type Tuned = Omit<Tuning, 'centerHz'> & Partial<ReceiverSettings>;

export type Acquisition =
  | { kind: 'sweep'; sweep: SweepSettings }
  | { kind: 'stream'; receiver: Tuned; analysis?: Analysis }
  | { kind: 'blocks'; receiver: Tuned; analysis: Analysis; samples: number }
  | { kind: 'spectra'; receiver: Tuned; options: SpectrumOptions };

export interface Planned {
  acquisition: Acquisition;
  applied: Applied;
}

/** The most that gigabit Ethernet carries with no gaps: 15.6 MS/s of IQ. */
export const STREAM_BYTES_PER_S = 62.5e6;
/** The fastest stream that gigabit Ethernet carries. */
const USUAL_STREAM_DECIMATION = 8;
const MAX_AVERAGES = 1000;
/** A sweep this small can afford a calmer noise floor. */
const QUICK_SWEEP = { samples: 2 ** 19, averages: 4 };
/** With this much headroom over the reference level, the ADC does not clip. */
const MIXER_LEVEL_DBM = -20;
/** Below both, one decimated block is far less work than a sweep step with a huge FFT. */
const NARROW = { spanHz: 6e6, rbwHz: 1e3 };

export const streamBytesPerS = (tuning: Tuned): number =>
  sampleRateHz(tuning) * bytesPerSample(expectedDatatype(tuning));

/** The mode that the user chose, if this model has it. */
export const chosenMode = (name: string | null | undefined, model: Model): ReceiverMode | undefined =>
  model.modes.find((mode) => mode === name);

function attenuationOf(view: View, model: Model, rbwHz: number): number {
  const wantedDb = view.attenuationDb ?? view.referenceDbm(rbwHz) - MIXER_LEVEL_DBM;
  return (
    model.attenuationsDb.find((attenuationDb) => attenuationDb >= wantedDb - 0.01) ?? Math.max(...model.attenuationsDb)
  );
}

/** The superheterodyne modes have no DC spur or image, so ZIF serves only where they are too narrow. */
function mixerModeFor(widthHz: number, model: Model): ReceiverMode {
  const superhet = defaultSweepMode(model);
  return widthHz > analogWidthHz(superhet) && model.modes.includes('ZIF') ? 'ZIF' : superhet;
}

/** DD has no mixer, so a decimated capture reaches its centre by shifting. */
const shiftFor = (mode: ReceiverMode, decimation: number, centerHz = 0): number =>
  mode === 'DD' && decimation > 1 ? 0 - centerHz : 0;

function tuningFor(view: View, model: Model): Omit<ReceiverSettings, 'attenuationDb'> {
  const { range } = view;
  const tunedHz = clamp(centerOf(range), MIN_TUNE_HZ, model.maxHz);
  const neededHz = widthOf(range) + 2 * Math.abs(tunedHz - centerOf(range));
  const mode = chosenMode(view.mode, model) ?? (range.highHz <= MIN_TUNE_HZ ? 'DD' : mixerModeFor(neededHz, model));
  const allowed = decimationsOf(mode);
  const fitting =
    mode === 'HDR'
      ? 1
      : (allowed.findLast((factor) => usableWidthHz(mode, factor) >= (mode === 'DD' ? widthOf(range) : neededHz)) ?? 1);
  const decimation = allowed.find((factor) => factor === view.decimation) ?? fitting;
  const shiftHz = mode === 'HDR' ? 0 : (view.shiftHz ?? shiftFor(mode, decimation, Math.round(centerOf(range))));
  const trigger = view.shows !== 'sweep' && mode !== 'DD' && mode !== 'HDR' ? view.levelTrigger : null;
  return { mode, centerHz: tunedHz, decimation, shiftHz, trigger };
}

function planSweeping(view: View, model: Model): Planned {
  const { range, rbwHz, vbwHz, window, engine } = view;
  const mode = view.mode === 'SHN' ? 'SHN' : defaultSweepMode(model);
  const [startHz, stopHz] = [Math.max(range.lowHz, model.minHz), Math.min(range.highHz, model.maxHz)];
  const base = { startHz, stopHz, rbwHz, window, mode, engine } as const;
  const single = planSweep(model, base);
  const samples = single.fftSize * sumBy(single.entries, ({ steps }) => steps);
  const autoAverages = samples <= QUICK_SWEEP.samples ? QUICK_SWEEP.averages : 1;
  const averages = vbwHz ? clamp(Math.round(single.rbwHz / vbwHz), 1, MAX_AVERAGES) : autoAverages;
  const sweep = { ...base, averages, attenuationDb: attenuationOf(view, model, single.rbwHz) };
  const plan = planSweep(model, sweep);
  const notes: Applied['notes'] = {};
  if (view.mode && view.mode !== mode) notes.receiverMode = 'A sweep runs in SH or SHN. Use Real-time for the others.';
  if (view.levelTrigger) notes.levelTrigger = 'The level trigger works in Real-time and Zero span.';
  const applied = {
    rbwHz: plan.rbwHz,
    vbwHz: plan.rbwHz / plan.averages,
    attenuationDb: sweep.attenuationDb,
    window,
    receiver: `${mode} sweep`,
    steps: true,
    notes,
  };
  return { acquisition: { kind: 'sweep', sweep }, applied };
}

function notesOnTuning(view: View, { mode, decimation, trigger }: Tuned): Applied['notes'] {
  const notes: Applied['notes'] = {};
  const coveredHz = usableWidthHz(mode, decimation);
  if (coveredHz < widthOf(view.range)) {
    notes.spanHz = `${mode} at decimation ${decimation} covers only ${formatBandwidth(coveredHz)}.`;
  }
  if ((view.decimation ?? decimation) !== decimation) notes.decimation = `${mode} has no such decimation.`;
  if (view.levelTrigger && !trigger) {
    notes.levelTrigger = `The level trigger does not work in ${view.shows === 'sweep' ? 'a sweep' : mode}.`;
  }
  return notes;
}

function planCapturing(view: View, model: Model, linkBytesPerS: number): Planned {
  const tuning = tuningFor(view, model);
  const rateHz = sampleRateHz(tuning);
  const { analysis, rbwHz } = analysisFor(view, rateHz);
  const receiver = { ...tuning, attenuationDb: attenuationOf(view, model, rbwHz) };
  const fitsLink = streamBytesPerS(tuning) <= linkBytesPerS;
  const streams = view.shows !== 'sweep' && !tuning.trigger && (fitsLink || view.alwaysStream);
  const wanted = Math.max(view.blockSamples(rateHz), samplesForFfts(analysis.fftSize, analysis.averages));
  const samples = Math.ceil(Math.min(MAX_FRAME_SAMPLES, wanted));
  const how = `${tuning.mode}, ${formatSampleRate(Number(rateHz.toPrecision(4)))}, ${streams ? 'streaming' : 'blocks'}`;
  const notes = notesOnTuning(view, tuning);
  return {
    acquisition: streams ? { kind: 'stream', receiver, analysis } : { kind: 'blocks', receiver, analysis, samples },
    applied: {
      ...NOTHING_APPLIED,
      rbwHz,
      attenuationDb: receiver.attenuationDb,
      window: view.window,
      receiver: how,
      notes,
    },
  };
}

function modeNamed<Mode extends string>(name: string | undefined, allowed: readonly Mode[]): Mode | undefined {
  const found = allowed.find((mode) => mode === name?.toUpperCase());
  if (name !== undefined && !found) {
    throw new SettingError(`"${name}" is not a mode for this. Choose from ${allowed.join(', ')}.`);
  }
  return found;
}

/** Unlike a view, these are followed to the letter, or refused. */
function asRequested(request: SweepRequest | TunedRequest, model: Model): Acquisition {
  const { rbwHz, window, attenuationDb } = request;
  if (request.kind === 'sweep') {
    const mode = modeNamed(request.mode, ['SH', 'SHN'] as const);
    return {
      kind: 'sweep',
      sweep: { startHz: request.startHz, stopHz: request.stopHz, rbwHz, window, attenuationDb, mode },
    };
  }
  const { kind, centerHz, decimation = kind === 'stream' ? USUAL_STREAM_DECIMATION : 1 } = request;
  const mode =
    modeNamed(request.mode, RECEIVER_MODES) ?? ((centerHz ?? Infinity) < MIN_TUNE_HZ ? 'DD' : defaultSweepMode(model));
  if (mode === 'DD' && (centerHz ?? 0) > MIN_TUNE_HZ) throw new SettingError('DD receives only up to 50 MHz.', -10601);
  const shiftHz = request.shiftHz ?? shiftFor(mode, decimation, centerHz);
  const receiver = { mode, centerHz, decimation, shiftHz, attenuationDb, trigger: null };
  return kind === 'stream' ? { kind, receiver } : { kind: 'spectra', receiver, options: { rbwHz, window } };
}

/** A trigger may never fire, and the size of a spectrum's block is known only later. */
export function longestSilenceMs(acquisition: Acquisition): number {
  if (acquisition.kind !== 'blocks') return acquisition.kind === 'spectra' ? Infinity : 0;
  const { receiver, samples } = acquisition;
  return receiver.trigger ? Infinity : (1000 * samples) / sampleRateHz(receiver);
}

/** @param linkBytesPerS a view that needs more than this comes in blocks, unless the user insists on a stream */
export function planAcquisition(request: CaptureRequest, model: Model, linkBytesPerS = STREAM_BYTES_PER_S): Planned {
  if (request.kind !== 'view') return { acquisition: asRequested(request, model), applied: NOTHING_APPLIED };
  const isNarrow = request.spanHz <= NARROW.spanHz && request.rbwHz <= NARROW.rbwHz;
  return request.shows === 'sweep' && !isNarrow
    ? planSweeping(request, model)
    : planCapturing(request, model, linkBytesPerS);
}
