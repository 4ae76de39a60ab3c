import { once } from 'node:events';
import type { Command } from 'commander';
import type { Memory } from '../../../src-shared/contract/settings';
import { FileError } from '../../../src-shared/errors';
import { OPEN_TO_NETWORK, SCPI_RAW_PORT, THIS_COMPUTER } from '../../../src-shared/features/remote/port';
import { addCommand, type FlagsOf } from '../../hosts/cli/command';
import { isFileSource } from '../../hosts/cli/file-or-receiver';
import * as flag from '../../hosts/cli/flag-kinds';
import { interruption, printable } from '../../hosts/cli/output';
import { GAIN_FLAGS, LOCK_FLAGS } from '../../hosts/cli/receiver-session';
import { factsOf, FILE_FLAGS } from '../../hosts/cli/recording-session';
import { defaultRecordingsFolder, settingsPath } from '../../hosts/user-folders';

const FLAGS = {
  port: { ...flag.port('0 takes a free one'), fallback: SCPI_RAW_PORT },
  host: { ...flag.text('<addr>', 'the address to listen on'), fallback: THIS_COMPUTER },
  folder: flag.text('<dir>', 'the one folder that scripts reach (default: that of the recordings)'),
  gain: GAIN_FLAGS.gain,
  ppm: GAIN_FLAGS.ppm,
  ...LOCK_FLAGS,
  ...FILE_FLAGS,
  rbw: flag.bandwidth('the RBW of a trace that states none'),
  json: flag.toggle('print where it listens as one JSON object'),
};

/** Measuring without a calibration that was lost would give wrong levels. */
async function storedCalibrations(): Promise<Memory['calibrations']> {
  const { describeDamage, readSettings } = await import('../../files/store/settings-file');
  const reading = await readSettings(settingsPath());
  if (reading.lostSerials.length > 0) throw new FileError(describeDamage(settingsPath(), reading));
  return reading.stored.memory.calibrations;
}

async function remote(source: string, flags: FlagsOf<typeof FLAGS>): Promise<void> {
  const { host, port, folder = defaultRecordingsFolder(), gain: gainDb, ppm, takeLock } = flags;
  const isFile = isFileSource(source, flags, { file: ['rbw'] });
  const { serve } = await import('./headless');
  const onNotice = (text: string): void => console.error(printable(text));
  const open = { ...factsOf(flags), traceRbwHz: flags.rbw };
  const server = await serve(
    isFile ? { file: source } : { address: source },
    { host, port, folder, gainDb, ppm, takeLock, open, onNotice },
    await storedCalibrations(),
  );
  const interrupted = once(interruption().signal, 'abort');
  const warnings = [...server.warnings, ...(server.isLoopback ? [] : [OPEN_TO_NETWORK])];
  const { resource, unit } = server;
  if (flags.json) {
    console.log(JSON.stringify({ host: server.host, port: server.port, resource, folder, unit, warnings }));
  } else {
    for (const line of [...warnings.map((each) => `Warning: ${each}`), `Scripts reach the folder ${folder}`]) {
      onNotice(line);
    }
    console.log(`Serving SCPI at ${server.host}:${server.port} (${resource}), with levels in ${unit}`);
  }
  await interrupted;
  await server.close();
}

export function addCommands(program: Command): void {
  addCommand(program, 'remote', 'serve SCPI on a raw socket, as a bench analyzer does, until it is stopped', FLAGS)
    .argument('<host|file>', 'a receiver as for `sweep`, or a recording or trace')
    .action(remote);
}
