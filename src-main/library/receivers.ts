import { Lease } from '../receivers/lease';
import * as soapy from '../receivers/soapy/list';
import type { DiscoveredUnit } from '../../src-shared/discovered';
import { checkCalibration, checkKeys } from './checks';
import { closingOnFailure } from '../../src-shared/attempts';
import { SettingError } from '../../src-shared/errors';

export interface LeaseReceiverOptions {
  /** An analyzer's. Default: as it is set. */
  attenuationDb?: number;
  /** An SDR's. Default: its step nearest to 30 dB. */
  gainDb?: number;
  /** The error of an SDR's crystal. Default: as its server or driver has it. */
  ppm?: number;
  /**
   * Added to every level. It turns an SDR's dBFS into dBm, and 0 accepts an analyzer's level as its vendor gives it.
   * For an SDR it may be a table over frequency.
   */
  calibrationDb?: number | [frequencyHz: number, offsetDb: number][];
  /** Take an analyzer over, even if another program is using it. */
  takeLock?: boolean;
  /** Cancels the connecting. */
  signal?: AbortSignal;
}

/** The radios that SoapySDR finds. Some of its modules search the network for them. */
export async function listSdrs(options: soapy.ListSdrsOptions = {}): Promise<DiscoveredUnit[]> {
  checkKeys(options, ['driver', 'signal']);
  return soapy.listSdrs(options);
}

/** Connects to a receiver of any kind. @param address as the command line's HOST, such as `rtl_tcp://192.168.1.50:1234` */
export async function leaseReceiver(address: string, options: LeaseReceiverOptions = {}): Promise<Lease> {
  checkKeys(options, ['attenuationDb', 'gainDb', 'ppm', 'calibrationDb', 'takeLock', 'signal']);
  const { calibrationDb, takeLock, signal, ...frontEnd } = options;
  const lease = await Lease.open(address, { takeLock, signal, calibrationOf: checkCalibration(calibrationDb) });
  await closingOnFailure(lease, () => {
    if (Array.isArray(calibrationDb) && !lease.receiver.relativeLevels) {
      throw new SettingError(`For the ${lease.info.model}, calibrationDb is one number.`);
    }
    return lease.setFrontEnd(frontEnd);
  });
  return lease;
}
