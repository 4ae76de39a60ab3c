import type { Command } from 'commander';
import { SettingError } from '../../../src-shared/errors';
import { rangeAround, type FrequencyRange } from '../../../src-shared/spectrum';
import { warningsWith, type Recording } from '../../recording/recording';
import { isFileSource } from './file-or-receiver';
import * as flag from './flag-kinds';
import { printResult, withProgress } from './output';
import { GAIN_FLAGS, LOCK_FLAGS, withReceiver } from './receiver-session';
import { addCommand, type FlagsOf } from './command';
import { FILE_FLAGS, scanStretch, TIME_FLAGS, withAnyCenter } from './recording-session';
import { loadDecoders, soughtBy } from '../../engine/decoders';
import type { Decoded, Decoder } from '../../engine/feature';
import { partOfWork, type WorkOptions } from '../../recording/work';

const FLAGS = {
  ...FILE_FLAGS,
  ...GAIN_FLAGS,
  at: flag.frequency('name only the signal at this frequency'),
  start: flag.frequency("the lowest frequency of a signal's centre (default: all of a file)"),
  stop: flag.frequency("the highest frequency of a signal's centre"),
  region: flag.region,
  ...TIME_FLAGS,
  ...LOCK_FLAGS,
  json: flag.json,
};
type IdentifyFlags = FlagsOf<typeof FLAGS>;

function rangeOf({ at, start, stop }: IdentifyFlags): FrequencyRange | undefined {
  if (start === undefined && stop === undefined) return undefined;
  if (at !== undefined) throw new SettingError('Give either --at, or --start and --stop.');
  if (start === undefined || stop === undefined || stop <= start) {
    throw new SettingError('Give both --start and --stop, with the stop above the start.');
  }
  return { lowHz: start, highHz: stop };
}

/** Runs one step of each decoder in turn, under one progress bar. */
async function inTurn<Step, Result>(
  steps: Step[],
  work: WorkOptions,
  run: (step: Step, work: WorkOptions) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const [index, step] of steps.entries()) results.push(await run(step, partOfWork(work, index, steps.length)));
  return results;
}

const warning = (warnings: string[]): Decoded => ({ result: { warnings }, print: null });

async function identifyInFile(path: string, flags: IdentifyFlags, decoders: Decoder[]): Promise<Decoded[]> {
  const range = rangeOf(flags);
  const identify = (recording: Recording): Promise<Decoded[]> =>
    scanStretch('Identifying', recording, flags, (stretch) =>
      inTurn(decoders, stretch, (decoder, work) =>
        decoder.decodeRecording(recording, { ...stretch, ...work, range, atHz: flags.at }),
      ),
    );
  const [found, warnings] = await withAnyCenter(path, flags, identify);
  return [warning(warnings), ...found];
}

async function identifyOnAir(address: string, flags: IdentifyFlags, decoders: Decoder[]): Promise<Decoded[]> {
  const atHz = flags.at ?? flags.center;
  const range = rangeOf(flags) ?? (atHz === undefined ? undefined : rangeAround(atHz, 0));
  if (!range || (flags.center !== undefined && (flags.start ?? flags.at) !== undefined)) {
    throw new SettingError(`There is no file ${address}. For a receiver, give either --at, or --start and --stop.`);
  }
  const { searches, warnings } = await withReceiver(address, flags, async (lease, receiverWarnings) => ({
    searches: await withProgress('Capturing', (all) =>
      inTurn(decoders, all, (decoder, work) => decoder.capture(lease, range, work)),
    ),
    warnings: warningsWith({ instrument: lease.info, warnings: receiverWarnings() }),
  }));
  const found = await withProgress('Identifying', (all) => inTurn(searches, all, (search, work) => search(work)));
  return [warning(warnings), ...found];
}

export function addCommands(program: Command): void {
  addCommand(program, 'identify', 'name the signals and cells in a recording of IQ, or on the air', FLAGS)
    .argument('<file|host>', 'a recording, or a receiver as for `capture`, where --at names the channel')
    .action(async (source: string, flags: IdentifyFlags) => {
      // For a receiver, `--center` stands for `--at`.
      const identify = isFileSource(source, { ...flags, center: undefined }) ? identifyInFile : identifyOnAir;
      const decoders = await loadDecoders();
      const found = await identify(source, flags, decoders);
      const results = found.map(({ result }) => result);
      const prints = found.flatMap(({ print }) => print ?? []);
      const excuses = prints.length === 0 ? found.flatMap((each) => each.excuses ?? []) : [];
      const warnings = [...new Set([...results.flatMap((result) => result.warnings), ...excuses])];
      printResult(flags.json, Object.assign({}, ...results, { warnings }), () => {
        if (prints.length === 0) console.log(`No ${soughtBy(decoders)} was found.`);
        for (const print of prints) print(flags.region);
      });
    });
}
