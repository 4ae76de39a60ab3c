import type { Command } from 'commander';
import { MODULATIONS, usualModulation } from '../../../src-shared/demodulation';
import { broadcastDeemphasisS, MODULATION_NAMES } from '../../../src-shared/features/listen/station';
import { formatCarrier, formatDepth, formatDeviation } from '../../../src-shared/features/listen/transmission';
import { REGIONS } from '../../../src-shared/regions/regions';
import { formatBandwidth, formatFrequency, formatLevel, parseNumber } from '../../../src-shared/units';
import { readSettings } from '../../files/store/settings-file';
import { addCommand, type FlagsOf } from '../../hosts/cli/command';
import { isFileSource } from '../../hosts/cli/file-or-receiver';
import * as flag from '../../hosts/cli/flag-kinds';
import { printResult, printTable, withProgress } from '../../hosts/cli/output';
import { GAIN_FLAGS, LOCK_FLAGS, withReceiver } from '../../hosts/cli/receiver-session';
import { FILE_FLAGS, scanStretch, TIME_FLAGS, withAnyCenter } from '../../hosts/cli/recording-session';
import { settingsPath } from '../../hosts/user-folders';
import type { Recording } from '../../recording/recording';
import type { ListenOptions, ListenResult } from './options';
import { listenToWav, USUAL_DURATION_S } from './to-wav';

const toneFlag = flag.kind(
  '<tone>',
  (text) => (/[NI]$/i.test(text) ? text.toUpperCase() : (parseNumber(text, 'Hz')?.toFixed(1) ?? null)),
  'Give a CTCSS tone such as 88.5, or a DCS code such as 023N.',
);

const FLAGS = {
  at: { ...flag.frequency("the carrier's frequency"), isRequired: true },
  mode: flag.choice('<mode>', "the modulation (default: the band's usual one)", MODULATIONS),
  out: { ...flag.file('the WAV file to write'), isRequired: true },
  width: flag.bandwidth("the passband (default: the mode's usual one)"),
  squelch: flag.level('be silent while the power in the passband is under this'),
  tone: toneFlag('for nfm: be silent without this CTCSS tone or DCS code'),
  deemphasis: flag.seconds("for FM, such as 75us or 0 (default: the region's for wfm, and none for nfm)"),
  region: flag.choice('<region>', "whose de-emphasis wfm has (default: the window's)", REGIONS),
  ...FILE_FLAGS,
  ...TIME_FLAGS,
  ...GAIN_FLAGS,
  ...LOCK_FLAGS,
  duration: flag.duration(`how long to listen to a receiver (default ${USUAL_DURATION_S}s); Ctrl+C ends it early`),
  force: flag.force,
  json: flag.json,
};
type ListenFlags = FlagsOf<typeof FLAGS>;

async function optionsOf(flags: ListenFlags): Promise<ListenOptions> {
  const { at: frequencyHz, mode = usualModulation(frequencyHz), width: widthHz, squelch, tone } = flags;
  let deemphasisS = flags.deemphasis;
  if (mode === 'wfm' && deemphasisS === undefined) {
    const stored = await readSettings(settingsPath()).catch(() => null);
    deemphasisS = broadcastDeemphasisS(flags.region ?? stored?.stored.preferences.region ?? null);
  }
  return { frequencyHz, mode, widthHz, squelch, tone, deemphasisS, overwrite: flags.force };
}

async function listenToFile(path: string, flags: ListenFlags, options: ListenOptions): Promise<ListenResult> {
  const listen = (recording: Recording): Promise<ListenResult> =>
    scanStretch('Listening', recording, flags, (stretch) =>
      listenToWav(recording, flags.out, { ...options, ...stretch }),
    );
  const [result, warnings] = await withAnyCenter(path, flags, listen);
  return { ...result, warnings: [...warnings, ...result.warnings] };
}

function listenOnAir(address: string, flags: ListenFlags, options: ListenOptions): Promise<ListenResult> {
  // `--mode` is the modulation here, and not the analyzer's mode.
  return withReceiver(address, { ...flags, mode: undefined }, async (lease, warnings) => {
    const result = await withProgress('Listening', (work) =>
      listenToWav(lease, flags.out, { ...options, ...work, durationS: flags.duration }),
    );
    return { ...result, warnings: [...new Set([...result.warnings, ...warnings()])] };
  });
}

function print(result: ListenResult, { out, squelch, tone }: ListenFlags): void {
  const { frequencyHz, mode, widthHz, durationS, level, unit, transmissions, withheld } = result;
  const figure = (
    key: 'carrierHz' | 'deviationHz' | 'depth' | 'sinadDb',
    format: (value: number) => string,
  ): string | null => (result[key] === null ? (withheld[key] ?? null) : format(result[key]));
  printTable([
    ['Wrote', `${out}, ${durationS.toFixed(2)} s`],
    ['Heard', `${formatFrequency(frequencyHz)} as ${MODULATION_NAMES[mode]}, ${formatBandwidth(widthHz)} wide`],
    ['Transmissions', squelch === undefined && !tone ? null : String(transmissions.length)],
    ['Level', level === null ? null : `${formatLevel(level, 1)} ${unit}`],
    ['Carrier', figure('carrierHz', formatCarrier)],
    ['Peak deviation', figure('deviationHz', formatDeviation)],
    ['AM depth', mode === 'am' ? figure('depth', formatDepth) : null],
    ['SINAD', mode === 'cw' ? null : figure('sinadDb', (db) => `${db.toFixed(1)} dB`)],
  ]);
}

export function addCommands(program: Command): void {
  addCommand(program, 'listen', 'demodulate one channel into a WAV file, and measure its modulation', FLAGS)
    .argument('<file|host>', 'a recording of IQ, or a receiver as for `capture`')
    .action(async (source: string, flags: ListenFlags) => {
      const listen = isFileSource(source, flags, { receiver: ['duration'] }) ? listenToFile : listenOnAir;
      const result = await listen(source, flags, await optionsOf(flags));
      printResult(flags.json, { out: flags.out, ...result }, () => print(result, flags));
    });
}
