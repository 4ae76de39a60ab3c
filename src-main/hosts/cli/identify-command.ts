import type { Command } from 'commander';
import type { Cell, FoundCells } from '../../../src-shared/cellular/cell';
import { MissingFactsError, SettingError } from '../../../src-shared/errors';
import { rangeAround, type FrequencyRange } from '../../../src-shared/spectrum';
import { formatFrequency } from '../../../src-shared/units';
import { SIMULATED_WARNING, type Recording } from '../../recording/recording';
import * as parse from './arguments';
import { stretchOf, withFileFlags, withRecording, type FileFlags, type StretchFlags } from './file-commands';
import { printResult, printTable, withProgress } from './output';
import { withReceiver } from './receiver-session';
import { withGainFlags, type TuningFlags } from './tuning-flags';

type IdentifyFlags = FileFlags & StretchFlags & TuningFlags;

const FILE_ONLY = ['format', 'rate', 'fileChannel', 'levelUnit', 'frequencyUnit', 'from', 'to'] as const;
const RECEIVER_ONLY = ['attenuation', 'gain', 'ppm', 'takeLock'] as const;

function refuse(flags: IdentifyFlags, names: readonly (keyof IdentifyFlags)[], why: string): void {
  const given = names.find((name) => flags[name] !== undefined);
  if (given) throw new SettingError(`--${given.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} ${why}`);
}

function rangeOf({ start, stop }: IdentifyFlags): FrequencyRange | undefined {
  if (start === undefined && stop === undefined) return undefined;
  if (start === undefined || stop === undefined || stop <= start) {
    throw new SettingError('Give both --start and --stop, with the stop above the start.');
  }
  return { lowHz: start, highHz: stop };
}

async function identifyInFile(path: string, flags: IdentifyFlags): Promise<FoundCells> {
  refuse(flags, RECEIVER_ONLY, `is for a receiver, and ${path} is a file.`);
  const range = rangeOf(flags);
  const { identifyAsRecorded } = await import('../../engine/cells/from-recording');
  const identify = (recording: Recording): Promise<FoundCells> =>
    withProgress('Identifying', (work) =>
      identifyAsRecorded(recording, { ...stretchOf(recording, flags), range, ...work }),
    );
  try {
    return await withRecording(path, flags, identify);
  } catch (error) {
    // A cell can be named without knowing where the receiver was tuned.
    if (!(error instanceof MissingFactsError && error.missing.join() === 'centerHz')) throw error;
    const found = await withRecording(path, { ...flags, center: 0 }, identify);
    return { ...found, warnings: [`${error.message} It is taken as 0 Hz. Give --center.`, ...found.warnings] };
  }
}

async function identifyOnAir(address: string, flags: IdentifyFlags): Promise<FoundCells> {
  refuse(flags, FILE_ONLY, `is for a file, and there is no file ${address}.`);
  const range = rangeOf(flags) ?? (flags.center === undefined ? undefined : rangeAround(flags.center, 0));
  if (!range || (flags.center !== undefined && flags.start !== undefined)) {
    throw new SettingError(`There is no file ${address}. For a receiver, give either --center, or --start and --stop.`);
  }
  const [{ DEFAULT_SETTINGS }, { captureForCells }, { identifyInCaptures }] = await Promise.all([
    import('../../../src-shared/contract/settings'),
    import('../../engine/cells/from-receiver'),
    import('../../engine/cells/search'),
  ]);
  const { attenuation: attenuationDb = null, gain: gainDb = null, ppm = 0 } = flags;
  const settings = { ...DEFAULT_SETTINGS, attenuationDb, gainDb, ppm };
  // The receiver is let go before the long part.
  const { captures, unit, warnings } = await withReceiver(address, flags, async (receiver, receiverWarnings) => ({
    captures: await withProgress('Capturing', (work) => captureForCells(receiver, settings, range, work)),
    unit: receiver.can.unit,
    warnings: [...(receiver.info.simulated ? [SIMULATED_WARNING] : []), ...receiverWarnings()],
  }));
  const found = await withProgress('Identifying', (work) => identifyInCaptures(captures, unit, work));
  return { ...found, warnings: [...new Set([...warnings, ...found.warnings])] };
}

function detailsOf(cell: Cell): string {
  const details = [
    cell.duplex,
    cell.tddConfiguration !== null && `configuration ${cell.tddConfiguration}`,
    cell.cyclicPrefix === 'extended' && 'extended prefix',
    cell.bandwidthHz && formatFrequency(cell.bandwidthHz),
    cell.ports && (cell.ports === 1 ? '1 port' : `${cell.ports} ports`),
    cell.kind === 'nr' && formatFrequency(cell.subcarrierSpacingHz),
    ...cell.beams.map(({ index, level }) => `beam ${index} at ${level.toFixed(1)}`),
    cell.frameNumber === null ? 'no MIB' : `frame ${cell.frameNumber}`,
  ];
  return details.filter(Boolean).join(', ');
}

function printCells({ cells, unit }: FoundCells): void {
  if (cells.length === 0) return console.log('No LTE or NR cell was found.');
  printTable([
    ['Cell', 'Centre', 'Offset', 'Band (channel)', `Level, ${unit}`, 'SINR, dB', 'Details'],
    ...cells.map((cell) => [
      `${cell.kind.toUpperCase()} ${cell.pci}`,
      `${formatFrequency(cell.centerHz)}${cell.isChannelCertain ? '' : '?'}`,
      cell.offsetHz === null ? '-' : `${(Math.round(cell.offsetHz / 100) / 10).toFixed(1)} kHz`,
      cell.bands.map(({ name, channelNumber }) => `${name} (${channelNumber})`).join(' or ') || '-',
      cell.level.toFixed(1),
      cell.sinrDb.toFixed(0),
      detailsOf(cell),
    ]),
  ]);
}

export function addIdentifyCommand(program: Command): void {
  const command = program
    .command('identify')
    .description('name the LTE and NR cells in a recording of IQ, or on the air')
    .argument('<file|host>', 'a recording, or a receiver as for `capture`, where --center names the channel');
  withGainFlags(withFileFlags(command))
    .option('--start <f>', "the lowest frequency of a cell's centre (default: all of a file)", parse.frequency)
    .option('--stop <f>', "the highest frequency of a cell's centre", parse.frequency)
    .option('--from <time>', 'start this far into the file', parse.seconds)
    .option('--to <time>', 'stop this far into the file', parse.seconds)
    .option('--take-lock', 'take the analyzer over from another program')
    .option('--json', 'print one JSON object')
    .action(async (source: string, flags: IdentifyFlags) => {
      const found = await (parse.isFile(source) ? identifyInFile : identifyOnAir)(source, flags);
      printResult(flags.json, found, () => printCells(found));
    });
}
