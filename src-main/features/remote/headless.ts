// Remote control with no window: the same engine, on settings of its own.
import { mkdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { closingOnFailure } from '../../../src-shared/attempts';
import type { Memory } from '../../../src-shared/contract/settings';
import { SCPI_RAW_PORT, THIS_COMPUTER, unitWarnings, visaResource } from '../../../src-shared/features/remote/port';
import { openFile, sourceCommands } from '../../engine/commands/source';
import { needLive } from '../../engine/live/live-source';
import { Rack } from '../../engine/rack';
import type { Session } from '../../engine/session';
import { SharedStore } from '../../engine/settings/shared-store';
import { failsAs } from '../../files/io/byte-file';
import { markServed } from '../../files/io/served-folder';
import { DEFAULTS } from '../../files/store/settings-entries';
import { calibrationKey, withCalibration } from '../../receivers/calibration';
import { checkControls, checkValues } from '../../receivers/request';
import type { Remote, RemoteOptions } from './library';
import { RemoteServer } from './server';

/** A script's settings must not become the window's, nor the window's shift a script's readings. */
class UnsavedStore extends SharedStore {
  constructor(calibrations: Memory['calibrations']) {
    super({ ...DEFAULTS, memory: { ...DEFAULTS.memory, calibrations } }, '', () => undefined);
  }

  override saveSoon(): void {}

  override async refresh(): Promise<void> {}
}

async function connect(session: Session, address: string, options: RemoteOptions): Promise<void> {
  const { takeLock, gainDb, ppm, calibrationDb } = options;
  await sourceCommands(session).connect({ address, takeLock });
  const live = needLive(session);
  checkControls({ gainDb, ppm }, live.receiver);
  checkValues({ gainDb, ppm }, live.receiver);
  session.change({ gainDb: gainDb ?? session.settings.gainDb, ppm: ppm ?? 0 });
  if (calibrationDb === undefined) return;
  await live.calibration.adopt(
    withCalibration([], calibrationKey(live.receiver, session.settings.gainDb), calibrationDb),
  );
}

/** @param calibrations those that the app has stored */
export async function serve(
  source: { address: string } | { file: string },
  options: RemoteOptions,
  calibrations: Memory['calibrations'] = [],
): Promise<Remote & { isLoopback: boolean }> {
  const { host = THIS_COMPUTER, port = SCPI_RAW_PORT, onNotice } = options;
  const folder = resolve(options.folder);
  await mkdir(folder, { recursive: true }).catch(failsAs('written', folder));
  const rack = new Rack(new UnsavedStore(calibrations), { path: folder, isFixed: true }, (message) => {
    if (message.type === 'notice') onNotice?.(message.text);
  });
  const session = rack.focus;
  return closingOnFailure(rack, async () => {
    await ('file' in source ? openFile(session, source.file, options.open) : connect(session, source.address, options));
    markServed(folder);
    const server = await RemoteServer.listen(session, host, port, true);
    const { served } = server;
    return {
      host: served.host,
      port: served.port,
      resource: visaResource(served.host, served.port),
      unit: served.unit,
      isLoopback: served.isLoopback,
      warnings: [...session.open.describe().warnings, ...unitWarnings(served.unit)],
      close() {
        server.close();
        return rack.close();
      },
    };
  });
}
