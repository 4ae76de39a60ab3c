// The video trigger, which is the trigger of zero span.
import type { Settings } from '../../../../src-shared/contract/settings';
import { MAX_HOLD_OFF_S } from '../../../../src-shared/contract/time-settings';
import { powerUnit, unitOffsetDb } from '../../../../src-shared/measure/corrections';
import { formatDuration } from '../../../../src-shared/units';
import { refuseUnless } from '../../../protocol/scpi-syntax';
import { choice, numeric, SECONDS, toggle, type Command } from '../command';
import type { Instrument } from '../instrument';
import { USUAL } from '../set-up';
import { levelsIn } from './amplitude';

const TRIGGER = ':TRIGger[{:CHPower|:OBWidth|:WAVeform}][:SEQuence]';
const RAN_FREE = 'The video trigger works only in zero span, so this trace ran free.';
const ROUNDING_S = 1e-9;

/** From the trigger to the start of the trace, so never positive. */
export const triggerDelayS = ({ zeroSpanTimeS, triggerPositionPercent }: Settings): number =>
  0 - (zeroSpanTimeS * triggerPositionPercent) / 100;

/** From dBm to the unit in force. */
const unitShiftDb = ({ unit }: Instrument): number => unitOffsetDb(powerUnit(unit), { unit: 'dBm', rbwHz: 1 });

const levelOf = (instrument: Instrument): number =>
  instrument.settings.zeroSpanTrigger ?? instrument.setUp.triggerLevel + unitShiftDb(instrument);

function setLevel(instrument: Instrument, level: number): void {
  if (instrument.settings.zeroSpanTrigger !== null) instrument.change({ zeroSpanTrigger: level });
  instrument.setUp.triggerLevel = level - unitShiftDb(instrument);
}

/** The level trigger and a triggered gate, which only the window sets, have no word here. */
function sourceOf({ settings, setUp, isZeroSpan, isTriggered }: Instrument): string {
  if (settings.zeroSpanTrigger !== null && (isZeroSpan || setUp.asked.has('trigger'))) return 'video';
  return isTriggered ? 'other' : 'free';
}

/** Scripts also choose the trigger before they turn to zero span, so only a spectrum that is read is at fault. */
function setSource(instrument: Instrument, source: string): void {
  const isVideo = source === 'video';
  const { modes } = instrument.source.describe().can;
  refuseUnless(!isVideo || modes.includes('zerospan'), -221, 'This source has no IQ samples.');
  const level = levelOf(instrument);
  setLevel(instrument, level);
  instrument.change({ zeroSpanTrigger: isVideo ? level : null, levelTrigger: null });
  if (isVideo) instrument.ask('trigger', () => !instrument.isZeroSpan && RAN_FREE, { isKnownYet: false });
  else instrument.forget('trigger', 'trigger delay');
}

/** It is kept as a share of the sweep time, and so moves with that. */
function setDelay(instrument: Instrument, wantedS: number): void {
  instrument.change({ triggerPositionPercent: 100 * Math.abs(wantedS / instrument.settings.zeroSpanTimeS) });
  instrument.ask('trigger delay', () => {
    const actualS = triggerDelayS(instrument.settings);
    return Math.abs(actualS - wantedS) > ROUNDING_S && `The trigger delay is -${formatDuration(-actualS)}.`;
  });
}

export const triggerCommands = (instrument: Instrument): Command[] => [
  choice(
    `${TRIGGER}:SOURce`,
    { IMMediate: 'free', VIDeo: 'video' },
    { get: () => sourceOf(instrument), set: (source) => setSource(instrument, source) },
  ),
  numeric(
    `${TRIGGER}[:VIDeo]:LEVel`,
    () => ({ ...levelsIn(powerUnit(instrument.unit)), usual: USUAL.triggerLevel + unitShiftDb(instrument) }),
    { get: () => levelOf(instrument), set: (level) => setLevel(instrument, level) },
  ),
  choice<Settings['triggerSlope']>(
    `${TRIGGER}[:VIDeo]:SLOPe`,
    { POSitive: 'rising', NEGative: 'falling' },
    { get: () => instrument.settings.triggerSlope, set: (triggerSlope) => instrument.change({ triggerSlope }) },
  ),
  numeric(
    `${TRIGGER}[:VIDeo]:DELay`,
    () => ({ suffixes: SECONDS, min: -instrument.settings.zeroSpanTimeS, max: 0, usual: 0 }),
    { get: () => triggerDelayS(instrument.settings), set: (delayS) => setDelay(instrument, delayS) },
  ),
  toggle(`${TRIGGER}[:VIDeo]:DELay:STATe`, {
    get: () => triggerDelayS(instrument.settings) !== 0,
    set: (isOn) => isOn || setDelay(instrument, 0),
  }),
  numeric(
    `${TRIGGER}:HOLDoff`,
    { suffixes: SECONDS, min: 0, max: MAX_HOLD_OFF_S, usual: 0 },
    {
      get: () => instrument.settings.triggerHoldOffS,
      set: (triggerHoldOffS) => instrument.change({ triggerHoldOffS }),
    },
  ),
];
