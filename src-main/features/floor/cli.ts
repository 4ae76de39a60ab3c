import type { Command } from 'commander';
import { SettingError } from '../../../src-shared/errors';
import { AVERAGINGS, type Floor } from '../../../src-shared/features/floor/floor';
import { floorSchema } from '../../../src-shared/features/floor/floor-schema';
import { withRises } from '../../../src-shared/features/floor/rise';
import { targetOf, type Target } from '../../../src-shared/features/floor/target';
import type { Uplink } from '../../../src-shared/features/floor/uplink';
import { blockColumns, conclusions, grounds, headline } from '../../../src-shared/features/floor/wording';
import { Corrector, isAntenna, type LevelSettings } from '../../../src-shared/measure/corrections';
import { parseFrequency } from '../../../src-shared/units';
import { ByteFile } from '../../files/io/byte-file';
import { jsonIn } from '../../files/io/json-file';
import { addCommand, type FlagsOf } from '../../hosts/cli/command';
import { CORRECTION_FLAGS, replaceRecordedTables, tablesOf } from '../../hosts/cli/correction-flags';
import { isFileSource } from '../../hosts/cli/file-or-receiver';
import * as flag from '../../hosts/cli/flag-kinds';
import { GATE_FLAGS, gateOfFlags } from '../../hosts/cli/gate-flags';
import { printable, printResult, printRows, withProgress } from '../../hosts/cli/output';
import { GAIN_FLAGS, LOCK_FLAGS, withReceiver } from '../../hosts/cli/receiver-session';
import { scanStretch, STRETCH_FLAGS, withRecording } from '../../hosts/cli/recording-session';
import { recordedCorrector } from '../../recording/recorded-corrections';
import { floorOfRecording, floorOnAir, USUAL_DURATION_S } from './measure';

const MAX_RESULT_BYTES = 2 ** 23;

function readUplink(text: string): Uplink | null {
  const [, letter, band, channel, width, spacing] = /^([bn])(\d+):(\d+):([^:]+)(?::([^:]+))?$/i.exec(text.trim()) ?? [];
  const [bandwidthHz, spacingHz] = [parseFrequency(width ?? ''), spacing ? parseFrequency(spacing) : undefined];
  if (!letter || bandwidthHz === null || spacingHz === null) return null;
  return {
    kind: /b/i.test(letter) ? 'lte' : 'nr',
    band: Number(band),
    channel: Number(channel),
    bandwidthHz,
    spacingHz,
  };
}

const uplinkFlag = flag.kind(
  '<band:channel:width>',
  readUplink,
  'Give BAND:CHANNEL:WIDTH, such as B5:2525:10M, or with a subcarrier spacing, such as n78:636666:40M:30k.',
);

const FLAGS = {
  band: flag.range('the band to measure'),
  step: flag.bandwidth('the width of its blocks (default: a round one that gives up to 32)'),
  uplink: uplinkFlag("or an LTE or NR uplink, by either link's channel number, such as B5:2525:10M"),
  reference: flag.file('an earlier recording, trace or .json result, to give the rise over'),
  ownNoise: flag.file('the same, taken with this receiver and gain and its input terminated'),
  averaging: flag.choice('<scale>', "what another analyzer's trace is an average of", AVERAGINGS),
  ...STRETCH_FLAGS,
  ...GATE_FLAGS,
  ...GAIN_FLAGS,
  ...LOCK_FLAGS,
  duration: flag.duration(`how long to sweep a receiver (default ${USUAL_DURATION_S}s)`),
  ...CORRECTION_FLAGS,
  offset: flag.decibels('added to every level'),
  json: flag.json,
};
type FloorFlags = FlagsOf<typeof FLAGS>;

const floorOfFile = (path: string, target: Target, flags: FloorFlags, levels: LevelSettings): Promise<Floor> =>
  withRecording(path, flags, async (recording) => {
    recording.info.warnings.push(...(await replaceRecordedTables(recording, path, levels.corrections)));
    const options = {
      gate: gateOfFlags(recording, flags),
      averaging: flags.averaging,
      correctorAt: recordedCorrector(recording, levels),
    };
    return scanStretch('Measuring', recording, flags, (stretch) =>
      floorOfRecording(recording, target, { ...options, ...stretch }),
    );
  });

/** A result that `--json` printed, or else a recording to measure. */
const otherFloor = (path: string, ...rest: [Target, FloorFlags, LevelSettings]): Promise<Floor> =>
  /\.json$/i.test(path)
    ? ByteFile.use(path, (file) => jsonIn(file, floorSchema, MAX_RESULT_BYTES))
    : floorOfFile(path, ...rest);

async function measure(source: string, flags: FloorFlags): Promise<void> {
  if (!flags.band === !flags.uplink) throw new SettingError('Give either --band or --uplink.');
  const target = targetOf({ band: flags.band, stepHz: flags.step, uplink: flags.uplink });
  const forFiles = [...Object.keys(GATE_FLAGS), ...(flags.reference || flags.ownNoise ? [] : ['averaging'])];
  const isFile = isFileSource(source, flags, { file: forFiles, receiver: ['duration'] });
  const ofTables: string[] = [];
  const levels = { unit: 'dBm', offsetDb: flags.offset ?? 0, corrections: await tablesOf(flags, ofTables) } as const;
  if (levels.corrections.some(isAntenna)) {
    throw new SettingError('A floor is a power at the connector, so it takes no antenna table.');
  }
  // The other files are read as the first is, but whole. Noise with no antenna has no frames to gate.
  const whole = { ...flags, from: undefined, to: undefined };
  const ungated = { ...whole, ...Object.fromEntries(Object.keys(GATE_FLAGS).map((name) => [name, undefined])) };
  const reference = flags.reference ? await otherFloor(flags.reference, target, whole, levels) : undefined;
  const ownNoise = flags.ownNoise
    ? await otherFloor(flags.ownNoise, { ...target, isTdd: false }, ungated, levels)
    : undefined;
  const floor = isFile
    ? await floorOfFile(source, target, flags, levels)
    : await withReceiver(source, flags, async (lease, warnings) => {
        const { duration: durationS, rbw: rbwHz } = flags;
        const corrector = new Corrector(levels, lease.can.unit);
        const measured = await withProgress('Measuring', (work) =>
          floorOnAir(lease, target, { durationS, rbwHz, corrector, ...work }),
        );
        return { ...measured, warnings: [...new Set([...measured.warnings, ...warnings()])] };
      });
  const result = withRises(floor, { reference, ownNoise });
  // A program that reads only the warnings must still learn why there is no number.
  result.warnings.push(...ofTables, ...(flags.json && result.withheld ? [result.withheld] : []));
  printResult(flags.json, result, () => {
    printRows(result.blocks, blockColumns(result));
    const lines = ['', `Noise floor of ${result.name}: ${headline(result)}`, ...conclusions(result), grounds(result)];
    console.log(printable(lines.join('\n')));
  });
}

export function addCommands(program: Command): void {
  addCommand(program, 'floor', 'measure the noise floor of a band or an uplink, between and under its traffic', FLAGS)
    .argument('<file|host>', 'a recording or trace, or a receiver as for `sweep`')
    .action(measure);
}
