import { InvalidArgumentError, type Command } from 'commander';
import { SettingError } from '../../../src-shared/errors';
import { emissionTables, nearTables } from '../../../src-shared/measure/emissions/tables';
import type { LimitedChannel } from '../../../src-shared/measure/emissions/types';
import { NO_CERTIFICATION } from '../../../src-shared/measure/emissions/wording';
import type { FrequencyRange } from '../../../src-shared/spectrum';
import { formatBandwidth, parseFrequency, parseNumber } from '../../../src-shared/units';
import type { TestPlan } from '../../engine/emissions/test-transmitter';
import type { Correct } from '../../engine/emissions/transmitter-watch';
import type { EmissionReport } from '../../files/report/test-sections';
import * as parse from './arguments';
import { repeated, replaceRecordedTables, tablesOf } from './correction-flags';
import {
  stretchOf,
  withFileFlags,
  withRecording,
  withStretchFlags,
  type FileFlags,
  type StretchFlags,
} from './file-commands';
import { printable, printResult, printTable, withProgress } from './output';
import { finishTest, measureOnAir, prepareTest, withTestFlags, type Measured, type TestFlags } from './test-output';
import { withGainFlags } from './tuning-flags';
import { asRecorded } from '../../recording/recorded-corrections';

interface TransmitterFlags extends TestFlags, FileFlags, StretchFlags {
  standard?: string;
  at?: string;
  width?: number;
  channel?: FrequencyRange;
  adjacent?: LimitedChannel[];
  power?: number;
  count?: number;
}

function parseAdjacent(text: string): LimitedChannel {
  const [offset, width = '', limit, extra] = text.split(':');
  const [offsetHz, widthHz] = [offset, width].map((part) => parseFrequency(part) ?? NaN);
  const limitDbc = limit === undefined ? undefined : (parseNumber(limit, 'dBc') ?? NaN);
  if (offsetHz > 0 && widthHz > 0 && (limitDbc ?? 0) <= 0 && extra === undefined) {
    return { offsetHz, widthHz, limitDbc };
  }
  throw new InvalidArgumentError('Give OFFSET:WIDTH, or OFFSET:WIDTH:DBC with a limit, such as 10M:9M:-45.');
}

async function planOf({ standard, at, width, channel, adjacent, power }: TransmitterFlags): Promise<TestPlan> {
  const { planAdjacent, planStandard } = await import('../../engine/emissions/test-transmitter');
  if (standard && at && !channel && !adjacent) {
    const { findStandard } = await import('../../files/store/standard-file');
    const { parseChannel } = await import('../../../src-shared/standards/channels');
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
    const { testRecording } = await import('../../engine/emissions/test-transmitter');
    const replaced = await replaceRecordedTables(recording, path, await tablesOf(flags));
    const recorded = asRecorded(recording);
    const result = await withProgress('Scanning', (work) =>
      testRecording(recording, plan, (spectrum) => correct(recorded(spectrum)), {
        ...stretchOf(recording, flags),
        ...work,
      }),
    );
    return { result, info: recording.info, warnings: [...recording.info.warnings, ...replaced] };
  });
}

async function testTransmitter(source: string, flags: TransmitterFlags): Promise<void> {
  const planned = await planOf(flags);
  const plan = { ...planned, rbwHz: flags.rbw ?? planned.rbwHz };
  const correct = await prepareTest(flags, [source, flags.standard]);
  const { publicResult, testSweeps } = await import('../../engine/emissions/test-transmitter');
  const measured = await (parse.isFile(source)
    ? testFile(source, flags, plan, correct)
    : measureOnAir(source, flags, correct, (sweeper, work) => testSweeps(sweeper, plan, work, flags.count)));
  const { history, standard } = measured.result;
  await finishTest(
    flags,
    { ...measured, result: publicResult(measured.result) },
    {
      results: { emissions: measured.result },
      tables: [...emissionTables(history), ...(flags.near ? nearTables(history.rows, history.unit) : [])],
      hasLimits: history.rows.some((row) => row.hasLimit),
      notes: standard ? [standard.channelName, `Source: ${standard.source}`, ...standard.notes, NO_CERTIFICATION] : [],
    },
  );
}

async function listStandards(id: string | undefined, { json }: { json?: boolean }): Promise<void> {
  const { BUILT_IN_STANDARDS: standards, copyOf } = await import('../../../src-shared/standards/built-in');
  const { findStandard, standardJson } = await import('../../files/store/standard-file');
  if (id) {
    const found = await findStandard(id);
    return console.log(printable(standardJson(standards.includes(found) ? copyOf(found) : found).trimEnd()));
  }
  printResult(json, { standards, warnings: [] }, () => {
    printTable(
      standards.map(({ id, name, widths }) => [
        id,
        name,
        widths.map(({ widthHz }) => formatBandwidth(widthHz)).join(', '),
      ]),
    );
    console.log(NO_CERTIFICATION);
  });
}

export function addTransmitterCommands(program: Command): void {
  const command = program
    .command('transmitter')
    .description("test a carrier against a standard's mask and ACLR, or measure its ACPR")
    .argument('<file|host>', 'a recording, or a receiver as for `sweep`')
    .option('--take-lock', 'take the analyzer over from another program');
  withTestFlags(withGainFlags(withStretchFlags(withFileFlags(command))))
    .option('--standard <id>', 'one that `standards` lists, or a .json file; exit code 3 if it is not met')
    .option('--at <channel>', "the standard's channel: its number, or its frequency such as 98.1M")
    .option('--width <f>', 'which of the widths of the standard', parse.bandwidth)
    .option('--power <dbm>', "the transmitter's power, if the levels are not measured at its connector", parse.dbm)
    .option('--channel <low:high>', 'with no standard: the band of the carrier', parse.range)
    .option(
      '--adjacent <offset:width[:dbc]>',
      'with no standard: a pair of channels and its limit; repeatable',
      repeated(parseAdjacent),
    )
    .option('--count <n>', 'how many sweeps of a receiver (default: as many as the test averages)', parse.count)
    .action(testTransmitter);

  program
    .command('standards')
    .description('list the built-in standards, or print one as a file to change')
    .argument('[id]')
    .option('--json', 'print one JSON object')
    .action(listStandards);
}
