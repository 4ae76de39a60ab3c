// Frequencies and bandwidths. They are coupled as on a bench analyzer, and a value that had to move is reported.
import { DEFAULT_SETTINGS, MIN_ZERO_SPAN_HZ, spanOf, type Settings } from '../../../../src-shared/contract/settings';
import { centerOf, widthOf, type FrequencyRange } from '../../../../src-shared/spectrum';
import { clamp, formatBandwidth, formatFrequency } from '../../../../src-shared/units';
import { asLive } from '../../../engine/live/live-source';
import { quoted, refuseUnless } from '../../../protocol/scpi-syntax';
import { MIN_SPAN_HZ, rbwNote } from '../../../receivers/view';
import { choice, fixed, HERTZ, numeric, readNumber, toggle, type Command, type Quantity } from '../command';
import type { Instrument } from '../instrument';

/** X-series scripts set the span, the bandwidths, the averaging and more under their measurement's name. */
export const MEASUREMENT = '[{:CHPower|:OBWidth}]';
export const SENSE = `[:SENSe]${MEASUREMENT}`;
const BANDWIDTH = `${SENSE}{:BANDwidth|:BWIDth}`;
const BANDWIDTHS: Quantity = { suffixes: HERTZ, min: 0.1, max: 1e8 };
const ROUNDING_HZ = 1;
const TUNING = ['centre', 'start', 'stop'] as const;
/** With the numbers that an X-series analyzer gives them. */
const INSTRUMENTS = [
  { word: 'SA', number: 1, mode: 'sweep' },
  { word: 'RTSA', number: 107, mode: 'realtime' },
  { word: 'BASIC', number: 8, mode: 'zerospan' },
] as const;

const coveredBy = ({ source }: Instrument): FrequencyRange => source.describe().can.range;

const rangeOf = ({ settings }: Instrument): FrequencyRange =>
  settings.mode === 'zerospan' ? { lowHz: settings.centerHz, highHz: settings.centerHz } : spanOf(settings);

const FREQUENCIES = {
  centre: centerOf,
  span: widthOf,
  start: ({ lowHz }: FrequencyRange) => lowHz,
  stop: ({ highHz }: FrequencyRange) => highHz,
};

function askFrequency(instrument: Instrument, name: keyof typeof FREQUENCIES, wantedHz: number): void {
  const { setUp } = instrument;
  const isEnd = name === 'start' || name === 'stop';
  instrument.forget(...(isEnd ? ['centre', 'span'] : ['start', 'stop']));
  if (name !== 'centre') {
    setUp.statedSpanHz = widthOf(rangeOf(instrument)) || null;
    setUp.refused.delete('span');
  }
  if (name !== 'span') {
    setUp.statedCenterHz = isEnd ? null : wantedHz;
    for (const each of isEnd ? (['centre'] as const) : TUNING) setUp.refused.delete(each);
  }
  instrument.ask(name, () => {
    const actualHz = FREQUENCIES[name](rangeOf(instrument));
    const [actual, wanted] = [actualHz, wantedHz].map((hz) => formatFrequency(hz));
    return !(Math.abs(actualHz - wantedHz) <= ROUNDING_HZ) && `The ${name} is ${actual}, not ${wanted}.`;
  });
}

/** The present mode, or from zero span the source's first with a spectrum. */
const spectrumMode = ({ settings, source }: Instrument): Settings['mode'] =>
  settings.mode === 'zerospan' ? source.describe().can.modes[0] : settings.mode;

function widestSpanHz(instrument: Instrument): number {
  const { settings, source } = instrument;
  const atOnceHz = spectrumMode(instrument) === 'realtime' && asLive(source)?.receiver.realTimeSpans(settings).mostHz;
  return Math.min(widthOf(coveredBy(instrument)), atOnceHz || Infinity);
}

/** An end that passes the other, or moves too far from it, takes the span along. */
function setEnd(instrument: Instrument, name: 'start' | 'stop', wantedHz: number): void {
  const { lowHz, highHz } = coveredBy(instrument);
  const present = spanOf(instrument.settings);
  const [inward, otherHz, roomHz] =
    name === 'start' ? [1, present.highHz, highHz - wantedHz] : [-1, present.lowHz, wantedHz - lowHz];
  refuseUnless(roomHz >= MIN_SPAN_HZ, -222, `The range is ${lowHz} to ${highHz}.`);
  const endHz = clamp(wantedHz, lowHz, highHz);
  const reachHz = inward * (otherHz - endHz);
  const spanHz = Math.min(reachHz >= MIN_SPAN_HZ ? reachHz : widthOf(present), roomHz, widestSpanHz(instrument));
  instrument.change({ mode: spectrumMode(instrument), centerHz: endHz + (inward * spanHz) / 2, spanHz });
  askFrequency(instrument, name, wantedHz);
}

export function setCenter(instrument: Instrument, centerHz: number): void {
  instrument.change({ centerHz });
  askFrequency(instrument, 'centre', centerHz);
}

export function setMode(instrument: Instrument, mode: Settings['mode'], rest: Partial<Settings> = {}): void {
  const { modes } = instrument.source.describe().can;
  refuseUnless(mode === 'sweep' || modes.includes(mode), -221, 'This source has no IQ samples.');
  instrument.change({ mode, ...rest });
}

/** The widest span that leaves this centre where it is. */
export function roomAroundHz(instrument: Instrument, centerHz: number): number {
  const { lowHz, highHz } = coveredBy(instrument);
  return Math.max(MIN_SPAN_HZ, 2 * Math.min(centerHz - lowHz, highHz - centerHz));
}

function setSpan(instrument: Instrument, spanHz: number): void {
  refuseUnless(spanHz >= 0, -222, 'A span is not negative.');
  if (spanHz > 0) {
    // A channel lies at the centre, so there the span gives way.
    const roomHz = instrument.measuresChannel ? roomAroundHz(instrument, instrument.settings.centerHz) : Infinity;
    instrument.change({ mode: spectrumMode(instrument), spanHz: Math.min(spanHz, roomHz, widestSpanHz(instrument)) });
  } else {
    const { rbwHz, zeroSpanBandwidthHz } = instrument.settings;
    setMode(instrument, 'zerospan', { zeroSpanBandwidthHz: Math.max(MIN_ZERO_SPAN_HZ, rbwHz ?? zeroSpanBandwidthHz) });
  }
  askFrequency(instrument, 'span', spanHz);
}

/** In zero span, the width of the channel's filter. */
function appliedRbwHz({ settings, source }: Instrument): number | null {
  return settings.mode === 'zerospan' ? settings.zeroSpanBandwidthHz : source.status().applied.rbwHz;
}

/** A file's RBW is known only once it has been analysed. */
async function rbwOf(instrument: Instrument): Promise<number> {
  if (!asLive(instrument.source) && !instrument.isZeroSpan) await instrument.sweeps.whenReady();
  return appliedRbwHz(instrument) ?? NaN;
}

function setRbw(instrument: Instrument, rbwHz: number | null): void {
  const filterHz = Math.max(MIN_ZERO_SPAN_HZ, rbwHz ?? DEFAULT_SETTINGS.zeroSpanBandwidthHz);
  instrument.change({ rbwHz, ...(instrument.isZeroSpan && { zeroSpanBandwidthHz: filterHz }) });
  const isKnownYet = asLive(instrument.source) !== null;
  instrument.ask('RBW', () => rbwNote(rbwHz, appliedRbwHz(instrument)), { isKnownYet });
}

function setVbw(instrument: Instrument, vbwHz: number | null): void {
  instrument.change({ vbwHz });
  // The VBW is the RBW over a whole number of FFTs, and one above the RBW smooths nothing.
  instrument.ask('VBW', () => {
    const { vbwHz: sweptHz } = instrument.source.status().applied;
    const actualHz = instrument.isZeroSpan ? instrument.settings.zeroSpanBandwidthHz : sweptHz;
    return Boolean(vbwHz && actualHz && actualHz > 2 * vbwHz) && `The VBW is ${formatBandwidth(actualHz ?? NaN)}.`;
  });
}

export function frequencyCommands(instrument: Instrument): Command[] {
  const { source } = instrument;
  const tuning = (usualOf: (range: FrequencyRange) => number, isClipped = false): Quantity => {
    const covered = coveredBy(instrument);
    const usual = usualOf(spanOf(source.preset(DEFAULT_SETTINGS)));
    return { suffixes: HERTZ, min: covered.lowHz, max: covered.highHz, usual, isClipped };
  };
  const centers = (): Quantity => {
    const { min, max, ...rest } = tuning(centerOf);
    return { ...rest, min: min + MIN_SPAN_HZ / 2, max: max - MIN_SPAN_HZ / 2 };
  };
  const stepHz = (): number => instrument.setUp.stepHz ?? instrument.settings.spanHz / 10;
  const vbwOf = async (): Promise<number> =>
    source.status().applied.vbwHz ?? instrument.settings.vbwHz ?? rbwOf(instrument);
  const modeAccess = {
    get: (): Settings['mode'] => instrument.settings.mode,
    set: (mode: Settings['mode']): void => setMode(instrument, mode),
  };
  return [
    instrument.essential('centre', {
      ...numeric('[:SENSe]:FREQuency:CENTer', centers, {
        get: () => instrument.settings.centerHz,
        set: () => undefined,
      }),
      set(parameters) {
        const steps = Number(parameters.is('UP')) || -Number(parameters.is('DOWN'));
        setCenter(
          instrument,
          steps ? instrument.settings.centerHz + steps * stepHz() : readNumber(parameters, centers()),
        );
      },
    }),
    numeric(
      '[:SENSe]:FREQuency:CENTer:STEP[:INCRement]',
      { suffixes: HERTZ, min: 1, max: 1e11 },
      { get: stepHz, set: (hz) => (instrument.setUp.stepHz = hz) },
    ),
    toggle('[:SENSe]:FREQuency:CENTer:STEP:AUTO', {
      get: () => instrument.setUp.stepHz === null,
      set: (isOn) => (instrument.setUp.stepHz = isOn ? null : stepHz()),
    }),
    instrument.essential(
      'span',
      numeric(
        `${SENSE}:FREQuency:SPAN`,
        () => ({ ...tuning(widthOf, true), min: MIN_SPAN_HZ, max: widestSpanHz(instrument) }),
        {
          get: () => widthOf(rangeOf(instrument)),
          set: (hz) => setSpan(instrument, hz),
        },
      ),
    ),
    {
      header: `${SENSE}:FREQuency:SPAN:FULL`,
      set() {
        instrument.forget('centre');
        instrument.setUp.statedCenterHz = null;
        for (const name of TUNING) instrument.setUp.refused.delete(name);
        setSpan(instrument, widestSpanHz(instrument));
      },
    },
    ...(['start', 'stop'] as const).map((name) =>
      instrument.essential(
        name,
        numeric(`[:SENSe]:FREQuency:${{ start: 'STARt', stop: 'STOP' }[name]}`, () => tuning(FREQUENCIES[name], true), {
          get: () => FREQUENCIES[name](rangeOf(instrument)),
          set: (hz) => setEnd(instrument, name, hz),
        }),
      ),
    ),
    numeric(`${BANDWIDTH}[:RESolution]`, BANDWIDTHS, {
      get: () => rbwOf(instrument),
      set: (hz) => setRbw(instrument, hz),
    }),
    toggle(`${BANDWIDTH}[:RESolution]:AUTO`, {
      get: () => instrument.settings.rbwHz === null,
      set: async (isOn) => setRbw(instrument, isOn ? null : (instrument.settings.rbwHz ?? (await rbwOf(instrument)))),
    }),
    numeric(`${BANDWIDTH}:VIDeo`, BANDWIDTHS, { get: vbwOf, set: (hz) => setVbw(instrument, hz) }),
    toggle(`${BANDWIDTH}:VIDeo:AUTO`, {
      get: () => instrument.settings.vbwHz === null,
      set: async (isOn) => setVbw(instrument, isOn ? null : (instrument.settings.vbwHz ?? (await vbwOf()))),
    }),
    choice<Settings['mode']>(
      ':INSTrument[:SELect]',
      Object.fromEntries(INSTRUMENTS.map(({ word, mode }) => [word, mode])),
      modeAccess,
    ),
    choice(
      ':INSTrument:NSELect',
      Object.fromEntries(INSTRUMENTS.map(({ number, mode }) => [number, mode])),
      modeAccess,
    ),
    {
      header: ':INSTrument:CATalog',
      query() {
        const { modes } = source.describe().can;
        const offered = INSTRUMENTS.filter(({ mode }) => mode === 'sweep' || modes.includes(mode));
        return quoted(offered.map(({ word, number }) => `${word} ${number}`).join(', '));
      },
    },
    fixed(`${BANDWIDTH}:TYPE`, 'NOISe'),
  ];
}
