import { SettingError } from '../../../src-shared/errors';
import type { DisplayUnit } from '../../../src-shared/measure/corrections';
import { checkCalibration, checkKeys, isWithin } from '../../library/checks';
import type { LeaseReceiverOptions } from '../../library/receivers';
import type { OpenOptions } from '../../recording/recording';

export interface RemoteOptions extends Pick<LeaseReceiverOptions, 'gainDb' | 'ppm' | 'calibrationDb' | 'takeLock'> {
  /** The one folder that scripts reach. Recordings go there. */
  folder: string;
  /** Default 127.0.0.1. Any other address lets the network in, with no password. */
  host?: string;
  /** Default 5025. 0 takes a free one. */
  port?: number;
  /** For a file: as for `openRecording`. */
  open?: OpenOptions;
  /** Gets what the window would show as a notice, such as a recording that failed. */
  onNotice?(text: string): void;
}

export interface Remote {
  host: string;
  port: number;
  /** Its name for VISA. */
  resource: string;
  /** Of its levels as it starts. */
  unit: DisplayUnit;
  warnings: string[];
  /** Ends any recording, and lets the source go. */
  close(): Promise<void>;
}

/** Serves SCPI on a raw socket, so that any VISA client drives a receiver or a file as it would a bench analyzer. */
export async function serveRemote(
  source: { address: string } | { file: string },
  options: RemoteOptions,
): Promise<Remote> {
  const own = 'file' in source ? (['open'] as const) : (['gainDb', 'ppm', 'calibrationDb', 'takeLock'] as const);
  checkKeys(options, ['folder', 'host', 'port', 'onNotice', ...own]);
  checkCalibration(options.calibrationDb);
  if (typeof options.folder !== 'string') throw new SettingError('Give the folder that scripts may reach.');
  if (!isWithin(options.port ?? 0, 0, 65535)) throw new SettingError('port is from 0 to 65535.');
  const { host, port, resource, unit, warnings, close } = await (await import('./headless')).serve(source, options);
  return { host, port, resource, unit, warnings, close };
}
