import type { DisplayUnit } from '../../measure/corrections';

/** The port on which LAN instruments take SCPI with no other protocol around it. */
export const SCPI_RAW_PORT = 5025;
export const THIS_COMPUTER = '127.0.0.1';

export const OPEN_TO_NETWORK =
  'SCPI has no password and no encryption. Whoever reaches this port controls the receiver, and can write to the folder.';

/** Replies are bare numbers, which a script takes for dBm. */
export const unitWarnings = (unit: DisplayUnit): string[] =>
  unit === 'dBm' ? [] : [`Levels are in ${unit}, not in dBm. A script that names no unit gets them as they are.`];

/** The name by which VISA finds it. */
export const visaResource = (host: string, port: number): string => `TCPIP::${host}::${port}::SOCKET`;
