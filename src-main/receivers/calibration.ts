// Which stored calibration belongs to a receiver, and what it does to its levels.
import type { Memory } from '../../src-shared/contract/settings';
import type { Receiver } from './receiver';

/** The name under which the calibration for this gain is stored. */
export const calibrationKey = (receiver: Receiver, gainDb: number | null): string =>
  receiver.relativeLevels?.keyOf(gainDb) ?? receiver.info.serial;

/** Null if there is none. */
export function storedOffsetDb(
  receiver: Receiver,
  calibrations: Memory['calibrations'],
  gainDb: number | null,
): number | null {
  const key = calibrationKey(receiver, gainDb);
  return calibrations.find(({ serial }) => serial === key)?.offsetDb ?? null;
}

/** Accepting the vendor's level is stored as a calibration of 0 dB, which a real one replaces. */
export const acceptedSerials = (calibrations: Memory['calibrations']): string[] =>
  calibrations.filter(({ offsetDb }) => offsetDb === 0).map(({ serial }) => serial);

/** An analyzer that has been calibrated since keeps its calibration. */
export const withLevelAccepted = (calibrations: Memory['calibrations'], serial: string): Memory['calibrations'] =>
  calibrations.some((each) => each.serial === serial)
    ? calibrations
    : [...calibrations, { serial, offsetDb: 0 }].slice(-1000);

/** It counts from the next capture on, and may change the receiver's unit. */
export function applyCalibration(receiver: Receiver, offsetDb: number | null): void {
  receiver.calibrationDb = offsetDb ?? 0;
  receiver.acceptVendorLevel?.(offsetDb === 0);
  if (receiver.relativeLevels) receiver.relativeLevels.isCalibrated = offsetDb !== null;
}
