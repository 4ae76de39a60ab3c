import type { Command } from 'commander';
import { SettingError } from '../../../src-shared/errors';
import { DRIVE_EXTENSION, type Drive, type DriveTarget } from '../../../src-shared/features/drive/drive';
import { formatDistance } from '../../../src-shared/local-plane';
import { isAntenna } from '../../../src-shared/measure/corrections';
import { centerOf, widthOf } from '../../../src-shared/spectrum';
import { counted } from '../../../src-shared/wording';
import { checkWritable, writeContent } from '../../files/io/output-file';
import { Chooser } from '../../files/tables/chooser';
import { addCommand, type FlagsOf } from '../../hosts/cli/command';
import { CORRECTION_FLAGS, tablesOf } from '../../hosts/cli/correction-flags';
import * as flag from '../../hosts/cli/flag-kinds';
import { interruption, printable, printResult, withProgress } from '../../hosts/cli/output';
import { GAIN_FLAGS, LOCK_FLAGS, receiverCommand, withReceiver } from '../../hosts/cli/receiver-session';
import { choiceFlags, mergeChoices } from '../../hosts/cli/table-flags';
import { openDrive } from './open';
import { writerFor } from './report';
import type { DriveSurvey } from './survey';
import { logToFile, resultOf, surveyOf } from './unattended';

const DRIVE_FLAGS = {
  lte: flag.repeated(flag.frequency('the centre of an LTE carrier whose cells are logged; repeatable')),
  nr: flag.repeated(flag.frequency("the same for NR, by the centre of the cells' SSB")),
  channel: flag.repeated(flag.range('a band whose power is logged; repeatable')),
  duration: flag.duration('how long to log (default: until Ctrl+C)'),
  gpsd: flag.text('<host>', "take positions from gpsd (default: the receiver's GNSS)"),
  antenna: flag.text('<name>', 'the antenna; drives with different ones are not compared'),
  ...GAIN_FLAGS,
  ...CORRECTION_FLAGS,
  offset: flag.decibels('added to every level'),
  force: flag.force,
  json: flag.json,
};

const ROUTE_FLAGS = {
  threshold: flag.level('the level or RSRP that counts as covered (default: -95 dBm, or -105 dBm for RSRP)'),
  rsrqThreshold: flag.decibels('the same for RSRQ (default -15)'),
  sinrThreshold: flag.decibels('the same for SINR (default 0)'),
  stretch: flag.metres('the length that is averaged (default 20)'),
  reference: flag.file('an earlier drive of the same route'),
  compareAnyway: flag.toggle('compare the drives even if their set-ups differ'),
  column: flag.repeated(choiceFlags.column("another tool's", 'latitude, longitude or station')),
  where: flag.repeated(choiceFlags.where("another tool's")),
  levelUnit: choiceFlags.levelUnit("another tool's", 'dBm'),
  letterO: choiceFlags.letterO,
  out: flag.file('write a report (.html), or the readings (.csv, .geojson or .kml)'),
  force: flag.force,
  json: flag.json,
};

function print(survey: DriveSurvey, json: boolean | undefined, moreWarnings: string[]): void {
  const result = resultOf(survey);
  printResult(json, { ...result, warnings: [...new Set([...result.warnings, ...moreWarnings])] }, () => {
    const lines = result.channels.flatMap(({ name, maps }) => [
      '',
      name,
      ...maps.flatMap(({ findings }) => findings.map((text) => `  ${text}`)),
    ]);
    console.log(
      printable([`${formatDistance(result.lengthM)}, ${counted(result.readings, 'reading')}`, ...lines].join('\n')),
    );
  });
}

async function drive(
  host: string,
  path: string,
  flags: FlagsOf<typeof DRIVE_FLAGS & typeof LOCK_FLAGS>,
): Promise<void> {
  const channels: DriveTarget[] = [
    ...(['lte', 'nr'] as const).flatMap((kind) => (flags[kind] ?? []).map((centerHz) => ({ kind, centerHz }))),
    ...(flags.channel ?? []).map((band) => ({
      kind: 'power' as const,
      centerHz: centerOf(band),
      widthHz: widthOf(band),
    })),
  ];
  if (channels.length === 0) throw new SettingError('Give at least one --lte, --nr or --channel.');
  if (!path.endsWith(`.${DRIVE_EXTENSION}`)) throw new SettingError(`Name the log NAME.${DRIVE_EXTENSION}.`);
  const ofTables: string[] = [];
  const corrections = await tablesOf(flags, ofTables);
  const levels = {
    unit: corrections.some(isAntenna) ? 'dBµV/m' : 'dBm',
    offsetDb: flags.offset ?? 0,
    corrections,
  } as const;
  const { duration: durationS, gpsd, antenna, force: overwrite } = flags;
  await withReceiver(host, flags, async (lease, warnings) => {
    const { signal, release } = interruption();
    if (durationS === undefined) console.error('Logging. Press Ctrl+C to stop.');
    const logged = await logToFile(lease, path, {
      channels,
      durationS,
      gpsd,
      antenna,
      overwrite,
      levels,
      signal,
    }).finally(release);
    print(surveyOf(logged, null, {}), flags.json, [...ofTables, ...warnings()]);
  });
}

async function route(path: string, flags: FlagsOf<typeof ROUTE_FLAGS>): Promise<void> {
  const { out, force: overwrite, threshold, stretch: stretchM, compareAnyway } = flags;
  const write = out === undefined ? null : writerFor(out);
  if (out !== undefined) checkWritable(out, { overwrite });
  const ofChoices: string[] = [];
  async function open(file: string): Promise<Drive> {
    const chooser = new Chooser(mergeChoices(flags.column, flags.where, flags.levelUnit, flags.letterO));
    return withProgress('Reading', (work) => openDrive(file, work, chooser)).finally(() =>
      ofChoices.push(...chooser.warnings),
    );
  }
  const options = {
    threshold,
    rsrqThresholdDb: flags.rsrqThreshold,
    sinrThresholdDb: flags.sinrThreshold,
    stretchM,
    compareAnyway,
  };
  const survey = surveyOf(await open(path), flags.reference ? await open(flags.reference) : null, options);
  if (out !== undefined && write) await writeContent(out, write(survey), { overwrite });
  print(survey, flags.json, ofChoices);
}

export function addCommands(program: Command): void {
  receiverCommand(program, 'drive', 'log channels and their cells along a route', DRIVE_FLAGS)
    .argument('<log>', `the .${DRIVE_EXTENSION} file to write`)
    .action(drive);
  addCommand(program, 'route <log>', "give a drive's coverage and servers, or compare two drives", ROUTE_FLAGS).action(
    route,
  );
}
