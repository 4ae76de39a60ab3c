// Traces: their modes, their detector, and their data in ASCII or in binary blocks.
import {
  DEFAULT_SETTINGS,
  spanOf,
  TRACE_COUNT,
  type Settings,
  type TraceSettings,
} from '../../../../src-shared/contract/settings';
import { unitOffsetDb } from '../../../../src-shared/measure/corrections';
import type { FrequencyRange } from '../../../../src-shared/spectrum';
import { formatStamp, hasClock } from '../../../../src-shared/timeline';
import { clamp, toDb } from '../../../../src-shared/units';
import { reductionOf } from '../../../dsp/reduce';
import type { TimeView } from '../../../engine/display/time-view';
import { asLive } from '../../../engine/live/live-source';
import { quoted, refuseUnless, type Parameters } from '../../../protocol/scpi-syntax';
import {
  choice,
  fixed,
  formatNumber,
  INFINITY,
  NOT_A_NUMBER,
  numbered,
  numeric,
  toggle,
  type Answer,
  type Command,
} from '../command';
import type { Instrument } from '../instrument';
import { axisOf, powerAtPoints } from '../points';
import { MEASUREMENT, SENSE } from './frequency';
import { triggerDelayS } from './trigger';

type Mode = TraceSettings['mode'];

const MODES: Record<string, Mode> = {
  WRITe: 'write',
  MAXHold: 'max',
  MINHold: 'min',
  AVERage: 'average',
  VIEW: 'frozen',
  BLANk: 'off',
};
const DETECTORS: Record<string, Settings['detector']> = {
  POSitive: 'peak',
  AVERage: 'rms',
  RMS: 'rms',
  SAMPle: 'sample',
  NEGative: 'negative-peak',
  NORMal: 'min-max',
};
/** More would hold up the receiver while they are written out. */
const MAX_ASCII_VALUES = 2 ** 20;

/** Numbers in the format that the script has chosen. */
export function encodeValues(
  { setUp: { format, isSwapped } }: Instrument,
  values: Float32Array | Float64Array,
): Answer {
  if (format === 'ascii') {
    refuseUnless(values.length <= MAX_ASCII_VALUES, -223, 'Send FORMat REAL,32 for so many values.');
    const digits = values instanceof Float32Array ? 7 : 12;
    return Array.from(values, (value) => formatNumber(value, digits)).join(',');
  }
  const view = new DataView(new ArrayBuffer((values.length * format) / 8));
  values.forEach((each, index) => {
    const value = Number.isNaN(each) ? NOT_A_NUMBER : clamp(each, -INFINITY, INFINITY);
    if (format === 32) view.setFloat32(4 * index, value, isSwapped);
    else view.setFloat64(8 * index, value, isSwapped);
  });
  return new Uint8Array(view.buffer);
}

export const withheldValues = (instrument: Instrument, count: number): Answer =>
  encodeValues(instrument, new Float32Array(count).fill(NaN));

/** `TRACE2`, or a plain `2`. */
export function readTraceIndex(parameters: Parameters, usual = 0): number {
  if (!parameters.more) return usual;
  const index = Number(/^(?:TRACE?)?(\d)$/i.exec(parameters.next())?.[1]) - 1;
  refuseUnless(index >= 0 && index < TRACE_COUNT, -224, `The traces are TRACE1 to TRACE${TRACE_COUNT}.`);
  return index;
}

export function readTimeTrace(instrument: Instrument, index: number): Promise<TimeView> {
  refuseUnless(instrument.settings.traces[index].mode === 'write', -221, 'Zero span has only traces in WRITe.');
  return instrument.readPass();
}

/** The ends of a trace. In zero span, time takes the place of frequency, and counts from the trigger if there is one. */
function endsOf({ settings, isZeroSpan }: Instrument): FrequencyRange {
  if (!isZeroSpan) return spanOf(settings);
  const fromS = settings.zeroSpanTrigger === null ? 0 : triggerDelayS(settings);
  return { lowHz: fromS, highHz: fromS + settings.zeroSpanTimeS };
}

async function levelsAgainstTime(instrument: Instrument, index: number): Promise<Float32Array> {
  const { trace: pass, source } = await readTimeTrace(instrument, index);
  const { settings, session, setUp } = instrument;
  // A sample takes the place of a bin.
  const grid = {
    startHz: pass.startS + 0.5 / pass.rateHz,
    binHz: 1 / pass.rateHz,
    rbwHz: 1,
    window: null,
    unit: 'dB',
  } as const;
  const samples = { ...grid, timeMs: pass.timeMs, flags: pass.flags, power: source.power };
  const offsetDb = session.display.corrector.powerDb(pass.centerHz);
  return powerAtPoints(samples, endsOf(instrument), setUp.points, reductionOf(settings.detector)).map(
    (power) => toDb(power) + offsetDb,
  );
}

export async function levelsOf(instrument: Instrument, index: number): Promise<Float32Array> {
  if (instrument.isZeroSpan) return levelsAgainstTime(instrument, index);
  const spectrum = await instrument.readTrace(index);
  const { settings, setUp, unit } = instrument;
  const offsetDb = settings.traces[index].mode === 'difference' ? 0 : unitOffsetDb(unit, spectrum);
  const points = powerAtPoints(spectrum, spanOf(settings), setUp.points, reductionOf(settings.detector));
  return points.map((power) => toDb(power) + offsetDb);
}

/** Frequencies, or in zero span times. */
export function axisOfTraces(instrument: Instrument): Float64Array {
  const { lowHz, highHz } = endsOf(instrument);
  return axisOf(lowHz, highHz, instrument.setUp.points);
}

const isUpdated = (mode: Mode): boolean => mode !== 'frozen' && mode !== 'off';

/** A hold or an average begins with the next sweep: the last may be from before the script changed its subject. */
async function setMode(instrument: Instrument, index: number, mode: Mode): Promise<void> {
  if (mode === 'frozen' && instrument.settings.traces[index].mode !== 'frozen') await instrument.readTrace(index);
  const { traces } = instrument.settings;
  if (isUpdated(traces[index].mode)) instrument.setUp.traceTypes.set(index, traces[index].mode);
  instrument.change({ traces: traces.with(index, { ...traces[index], mode }) });
  if (['max', 'min', 'average'].includes(mode) && asLive(instrument.source)) instrument.restart();
}

async function lastReadingOf(instrument: Instrument): Promise<NonNullable<Instrument['lastReading']>> {
  if (!instrument.lastReading) await levelsOf(instrument, 0);
  refuseUnless(instrument.lastReading, -230);
  return instrument.lastReading;
}

export function traceCommands(instrument: Instrument): Command[] {
  const modeOf = (trace: number): Mode => instrument.settings.traces[trace - 1].mode;
  const resume = (trace: number): Promise<void> =>
    setMode(instrument, trace - 1, instrument.setUp.traceTypes.get(trace - 1) ?? 'write');
  const withheld = (): Answer => withheldValues(instrument, instrument.setUp.points);
  const setDetector = (detector: Settings['detector']): void => instrument.change({ detector, timeDetector: detector });
  const restart = (): void => instrument.restart();
  return [
    {
      header: ':FORMat[:TRACe][:DATA]',
      takes: 2,
      set(parameters) {
        const isText = parameters.word(['ASCii', 'REAL']) === 'ASCii';
        const bits = !isText && parameters.more ? parameters.oneOf([32, 64]) : 32;
        instrument.setUp.format = isText ? 'ascii' : (bits as 32 | 64);
      },
      query: () => (instrument.setUp.format === 'ascii' ? 'ASC' : `REAL,${instrument.setUp.format}`),
    },
    choice(
      ':FORMat:BORDer',
      { NORMal: false, SWAPped: true },
      { get: () => instrument.setUp.isSwapped, set: (isSwapped) => (instrument.setUp.isSwapped = isSwapped) },
    ),
    ...numbered(TRACE_COUNT, [
      {
        header: ':TRACe#[:DATA]',
        asks: 1,
        query: async (parameters, trace) =>
          encodeValues(instrument, await levelsOf(instrument, readTraceIndex(parameters, trace - 1))),
        withheld,
      },
      { header: ':TRACe#[:DATA]:X', asks: 1, query: () => encodeValues(instrument, axisOfTraces(instrument)) },
      choice(`:TRACe#${MEASUREMENT}{:TYPE|:MODE}`, MODES, {
        get: modeOf,
        set: (mode, trace) => setMode(instrument, trace - 1, mode),
      }),
      toggle(':TRACe#:UPDate[:STATe]', {
        get: (trace) => isUpdated(modeOf(trace)),
        async set(isOn, trace) {
          if (isOn !== isUpdated(modeOf(trace))) {
            await (isOn ? resume(trace) : setMode(instrument, trace - 1, 'frozen'));
          }
        },
      }),
      toggle(':TRACe#:DISPlay[:STATe]', {
        get: (trace) => modeOf(trace) !== 'off',
        async set(isOn, trace) {
          if (isOn === (modeOf(trace) === 'off')) await (isOn ? resume(trace) : setMode(instrument, trace - 1, 'off'));
        },
      }),
      choice(`${SENSE}:DETector[:TRACe#][:FUNCtion]`, DETECTORS, {
        get: () => instrument.settings.detector,
        set(detector, trace) {
          const { traces, detector: shared } = instrument.settings;
          const isAlone = traces.every(({ mode }, index) => index === trace - 1 || mode === 'off');
          refuseUnless(trace === 1 || isAlone || detector === shared, -221, 'All traces have the detector of trace 1.');
          setDetector(detector);
        },
      }),
      toggle(`${SENSE}:DETector[:TRACe#]:AUTO`, {
        get: () => instrument.settings.detector === DEFAULT_SETTINGS.detector,
        set: (isOn) => isOn && setDetector(DEFAULT_SETTINGS.detector),
      }),
    ]),
    { header: ':TRACe:CLEar[:ALL]', takes: 1, set: restart },
    {
      header: ':TRACe:FLAGs',
      query: async () => quoted((await lastReadingOf(instrument)).flags.join(',')),
      withheld: () => quoted(['no-data', ...instrument.ownFlags].join(',')),
    },
    {
      header: ':TRACe:TIME',
      async query() {
        const { timeMs } = await lastReadingOf(instrument);
        return quoted(hasClock(timeMs) ? formatStamp(timeMs) : '');
      },
      withheld: () => quoted(''),
    },
    toggle(`${SENSE}:AVERage[:STATe]`, {
      get: () => modeOf(1) === 'average',
      set: (isOn) => (isOn || modeOf(1) === 'average') && setMode(instrument, 0, isOn ? 'average' : 'write'),
    }),
    numeric(
      `${SENSE}:AVERage:COUNt`,
      { min: 1, max: 100_000, usual: DEFAULT_SETTINGS.traces[0].count, isWhole: true },
      {
        get: () => instrument.setUp.averageCount,
        set(count) {
          const before = instrument.sweepCount;
          instrument.setUp.averageCount = count;
          instrument.change({
            traces: instrument.settings.traces.map((trace) => ({ ...trace, count: Math.max(2, count) })),
          });
          if (instrument.sweepCount !== before && asLive(instrument.source)) restart();
        },
      },
    ),
    { header: '[:SENSe]:AVERage:CLEar', set: restart },
    // An average of logarithms reads noise 2.5 dB low, so none is offered.
    fixed('[:SENSe]:AVERage:TYPE', 'RMS'),
  ];
}
