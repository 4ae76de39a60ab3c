import type { Command } from 'commander';
import { applyCalibration, calibrationKey } from '../../receivers/calibration';
import type { Receiver, ReceiverOptions } from '../../receivers/receiver';
import { checkControlFlags, type ControlFlags } from './control-flags';

export interface ReceiverFlags {
  takeLock?: boolean;
  acceptVendorLevel?: boolean;
  json?: boolean;
}

export const receiverCommand = (program: Command, name: string, description: string): Command =>
  program
    .command(name)
    .description(description)
    .argument('<host>', 'an address, ADDRESS:SCPI_PORT:DATA_PORT, rtl_tcp://ADDRESS:PORT, sim, or sim:MODEL')
    .option('--take-lock', 'take the analyzer over from another program');

/** Connects for one job, with the level calibration that the app stored for this receiver. */
export async function withReceiver<T>(
  address: string,
  { takeLock, onTraffic, ...flags }: ReceiverOptions & ControlFlags & ReceiverFlags,
  job: (receiver: Receiver, warnings: () => string[]) => Promise<T>,
): Promise<T> {
  const [{ openReceiver }, { describeCalibration, storeAcceptance, storedCalibration }] = await Promise.all([
    import('../../receivers/open'),
    import('../user-folders'),
  ]);
  const receiver = await openReceiver(address, { takeLock, onTraffic });
  try {
    checkControlFlags(flags, receiver);
    if (flags.acceptVendorLevel && receiver.acceptVendorLevel) await storeAcceptance(receiver.info.serial);
    const { offsetDb, warnings } = await storedCalibration(calibrationKey(receiver, flags.gain ?? null));
    applyCalibration(receiver, offsetDb);
    const notes = offsetDb === null ? [] : [describeCalibration(offsetDb)];
    return await job(receiver, () => [...receiver.warnings, ...warnings, ...notes]);
  } finally {
    await receiver.close();
  }
}
