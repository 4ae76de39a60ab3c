import type { Command } from 'commander';
import { SettingError } from '../../../src-shared/errors';
import { emissionTables, nearTables } from '../../../src-shared/features/transmitters/tables';
import type { LimitedChannel } from '../../../src-shared/measure/emissions/types';
import { NO_CERTIFICATION } from '../../../src-shared/measure/emissions/wording';
import { formatBandwidth, parseFrequency, parseNumber } from '../../../src-shared/units';
import { isFileSource } from '../../hosts/cli/file-or-receiver';
import type { TestPlan } from './test-transmitter';
import type { Correct } from '../../engine/judge/transmitter-watch';
import type { EmissionReport } from './report';
import * as flag from '../../hosts/cli/flag-kinds';
import { replaceRecordedTables, tablesOf } from '../../hosts/cli/correction-flags';
import { printable, printResult, printTable } from '../../hosts/cli/output';
import { finishTest, measureOnAir, prepareTest, TEST_FLAGS, type Measured } from './cli-output';
import { asRecorded } from '../../recording/recorded-corrections';
import type { Standard } from '../../../src-shared/measure/emissions/standard';
import { addCommand, type FlagsOf } from '../../hosts/cli/command';
import { scanStretch, STRETCH_FLAGS, withRecording } from '../../hosts/cli/recording-session';
import { LOCK_FLAGS } from '../../hosts/cli/receiver-session';

function readAdjacent(text: string): LimitedChannel | null {
  const [offset, width = '', limit, extra] = text.split(':');
  const [offsetHz, widthHz] = [offset, width].map((part) => parseFrequency(part) ?? NaN);
  const limitDbc = limit === undefined ? undefined : (parseNumber(limit, 'dBc') ?? NaN);
  const isValid = offsetHz > 0 && widthHz > 0 && (limitDbc ?? 0) <= 0 && extra === undefined;
  return isValid ? { offsetHz, widthHz, limitDbc } : null;
}

const adjacentFlag = flag.kind(
  '<offset:width[:dbc]>',
  readAdjacent,
  'Give OFFSET:WIDTH, or OFFSET:WIDTH:DBC with a limit, such as 10M:9M:-45.',
);

const FLAGS = {
  ...LOCK_FLAGS,
  ...STRETCH_FLAGS,
  ...TEST_FLAGS,
  standard: flag.text('<id>', 'one that `standards` lists, or a .json file; exit code 3 if it is not met'),
  at: flag.text('<channel>', "the standard's channel: its number, or its frequency such as 98.1M"),
  width: flag.bandwidth('which of the widths of the standard'),
  power: flag.dbm("the transmitter's power, if the levels are not measured at its connector"),
  channel: flag.range('with no standard: the band of the carrier'),
  adjacent: flag.repeated(adjacentFlag('with no standard: a pair of channels and its limit; repeatable')),
  count: flag.count('how many sweeps of a receiver (default: as many as the test averages)'),
};
type TransmitterFlags = FlagsOf<typeof FLAGS>;

async function planOf({ standard, at, width, channel, adjacent, power }: TransmitterFlags): Promise<TestPlan> {
  const { planAdjacent, planStandard } = await import('./test-transmitter');
  if (standard && at && !channel && !adjacent) {
    const { findStandard } = await import('./standard-file');
    const { parseChannel } = await import('../../../src-shared/features/transmitters/standards/channels');
    const found = await findStandard(standard);
    return planStandard(found, parseChannel(found, at), width, power ?? null);
  }
  if (channel && adjacent && [standard, at, width, power].every((flag) => flag === undefined)) {
    return planAdjacent(channel, adjacent, null);
  }
  throw new SettingError('Give either --standard and --at, or else only --channel and --adjacent.');
}

function testFile(
  path: string,
  flags: TransmitterFlags,
  plan: TestPlan,
  correct: Correct,
): Promise<Measured<EmissionReport>> {
  return withRecording(path, flags, async (recording) => {
    const { testRecording } = await import('./test-transmitter');
    const replaced = await replaceRecordedTables(recording, path, await tablesOf(flags));
    const recorded = asRecorded(recording);
    const result = await scanStretch('Scanning', recording, flags, (stretch) =>
      testRecording(recording, plan, (spectrum) => correct(recorded(spectrum)), stretch),
    );
    return { result, info: recording.info, warnings: [...recording.info.warnings, ...replaced] };
  });
}

async function testTransmitter(source: string, flags: TransmitterFlags): Promise<void> {
  const isFile = isFileSource(source, flags, { receiver: ['count'] });
  const planned = await planOf(flags);
  const plan = { ...planned, rbwHz: flags.rbw ?? planned.rbwHz };
  const correct = await prepareTest(flags, [source, flags.standard]);
  const { publicResult, testSweeps } = await import('./test-transmitter');
  const measured = await (isFile
    ? testFile(source, flags, plan, correct)
    : measureOnAir(source, flags, correct, (sweeper, work) => testSweeps(sweeper, plan, work, flags.count)));
  const { history, standard } = measured.result;
  const published = { ...measured, result: publicResult(measured.result) };
  await finishTest(flags, published, {
    results: { emissions: measured.result },
    tables: [...emissionTables(history), ...(flags.near ? nearTables(history.rows, history.unit) : [])],
    hasLimits: history.rows.some((row) => row.hasLimit),
    notes: standard ? [standard.channelName, `Source: ${standard.source}`, ...standard.notes, NO_CERTIFICATION] : [],
  });
}

async function listStandards(id: string | undefined, { json }: { json?: boolean }): Promise<void> {
  const { BUILT_IN_STANDARDS: standards } =
    await import('../../../src-shared/features/transmitters/standards/built-in');
  const { findStandard, standardJson } = await import('./standard-file');
  if (id) return console.log(printable(standardJson(await findStandard(id)).trimEnd()));
  printResult(json, { standards, warnings: [] }, () => {
    const widthsOf = ({ widths }: Standard): string => widths.map(({ widthHz }) => formatBandwidth(widthHz)).join(', ');
    printTable(standards.map((standard) => [standard.id, standard.name, widthsOf(standard)]));
    console.log(NO_CERTIFICATION);
  });
}

export function addCommands(program: Command): void {
  addCommand(program, 'transmitter', "test a carrier against a standard's mask and ACLR, or measure its ACPR", FLAGS)
    .argument('<file|host>', 'a recording, or a receiver as for `sweep`')
    .action(testTransmitter);
  const listing = 'list the built-in standards, or print one as a file to change';
  addCommand(program, 'standards [id]', listing, { json: flag.json }).action(listStandards);
}
