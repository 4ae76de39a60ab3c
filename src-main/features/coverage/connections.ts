// Without a serial number, only an unbroken connection shows that a receiver is still the same one.
import { randomUUID } from 'node:crypto';
import type { Receiver } from '../../receivers/receiver';
import type { InstrumentInfo } from '../../recording/recording';

/** Most dongles leave the factory with 00000001, and rtl_tcp tells none. */
const SHARED_SERIAL = /^(unknown|0*1?)$/;

const ids = new WeakMap<Receiver, string>();

export const hasOwnSerial = ({ serial, simulated }: InstrumentInfo): boolean =>
  !simulated && !SHARED_SERIAL.test(serial);

/** Undefined where the serial number says more. A lease has a new `Receiver` after each reconnection. */
export function connectionOf(receiver: Receiver): string | undefined {
  if (!SHARED_SERIAL.test(receiver.info.serial)) return undefined;
  if (!ids.has(receiver)) ids.set(receiver, randomUUID());
  return ids.get(receiver);
}
