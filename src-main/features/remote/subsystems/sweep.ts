// Starting and stopping sweeps, and how many points and how much time each has.
import { DEFAULT_SETTINGS } from '../../../../src-shared/contract/settings';
import { formatDuration } from '../../../../src-shared/units';
import { asLive } from '../../../engine/live/live-source';
import { refuseUnless } from '../../../protocol/scpi-syntax';
import { fixed, numeric, SECONDS, toggle, type Command, type Quantity } from '../command';
import type { Instrument } from '../instrument';
import { USUAL } from '../set-up';
import { SENSE } from './frequency';

const POINTS: Quantity = { min: 2, max: 100_001, usual: USUAL.points, isWhole: true };
export const PASS_TIMES: Quantity = { suffixes: SECONDS, min: 1e-6, max: 10, usual: DEFAULT_SETTINGS.zeroSpanTimeS };
const SWEEP_TIMES: Quantity = { ...PASS_TIMES, max: 4000 };
const OF_FILE = "A file's sweep is all of it, or what PLAYback:SELect chooses.";

export function setPassTime(instrument: Instrument, zeroSpanTimeS: number): void {
  instrument.change({ zeroSpanTimeS: Math.min(zeroSpanTimeS, PASS_TIMES.max) });
  const check = (): string | false => {
    const { durationS = zeroSpanTimeS, rateHz = 1 } = instrument.session.display.pass?.trace ?? {};
    return Math.abs(durationS - zeroSpanTimeS) > 1 / rateHz && `The sweep time is ${formatDuration(durationS)}.`;
  };
  instrument.ask('sweep time', check, { isKnownYet: false });
}

/**
 * FFTs take the time that the span and the RBW need, so a longer sweep is several of them in a hold. Scripts also state
 * the time before they turn to zero span, so it counts there too.
 */
function setSweepTime(instrument: Instrument, timeS: number | null): void {
  const { source, sweeps, setUp, leastSweepS } = instrument;
  const live = asLive(source);
  refuseUnless(timeS === null || source.describe().can.modes.includes('zerospan'), -221, OF_FILE);
  setUp.sweepTimeS = timeS;
  if (live && instrument.leastSweepS !== leastSweepS) instrument.restart();
  if (timeS === null) return instrument.forget('sweep time', 'look');
  setPassTime(instrument, timeS);
  const check = (): string | false => {
    if (instrument.isZeroSpan) return false;
    if (!live) return OF_FILE;
    const isShort = instrument.hasTrace('write', 'average') && sweeps.sweepTimeS < timeS;
    return isShort && `A sweep took ${formatDuration(sweeps.sweepTimeS)}. Only MAXHold and MINHold gather for longer.`;
  };
  instrument.ask('look', check, { isKnownYet: false });
}

export function sweepCommands(instrument: Instrument): Command[] {
  const { sweeps, source } = instrument;
  return [
    { header: ':INITiate[{:IMMediate|:RESTart}]', set: () => instrument.initiate() },
    toggle(':INITiate:CONTinuous', { get: () => sweeps.isContinuous, set: (isOn) => sweeps.setContinuous(isOn) }),
    { header: ':ABORt', set: () => sweeps.abort() },
    fixed('[:SENSe]:SWEep:TYPE', 'FFT'),
    numeric(`${SENSE}:SWEep:POINts`, POINTS, {
      get: () => instrument.setUp.points,
      set: (points) => (instrument.setUp.points = points),
    }),
    numeric(`${SENSE}:SWEep:TIME`, () => (instrument.isZeroSpan ? PASS_TIMES : SWEEP_TIMES), {
      async get() {
        if (instrument.isZeroSpan) return instrument.settings.zeroSpanTimeS;
        if (asLive(source) && instrument.leastSweepS > 0) return Math.max(instrument.leastSweepS, sweeps.sweepTimeS);
        if (asLive(source)?.run.running) await sweeps.whenReady();
        return sweeps.sweepTimeS;
      },
      set: (timeS) => (instrument.isZeroSpan ? setPassTime : setSweepTime)(instrument, timeS),
    }),
    toggle(`${SENSE}:SWEep:TIME:AUTO`, {
      get: () => !instrument.isZeroSpan && instrument.setUp.sweepTimeS === null,
      set(isOn) {
        if (instrument.isZeroSpan) refuseUnless(!isOn, -221, 'Zero span needs a sweep time.');
        else if (isOn) setSweepTime(instrument, null);
        else instrument.setUp.sweepTimeS ??= 0;
      },
    }),
  ];
}
