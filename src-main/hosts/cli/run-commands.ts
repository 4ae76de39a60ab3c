// The harmonics and spurious runs.
import { InvalidArgumentError, type Command } from 'commander';
import type { SpuriousRange } from '../../../src-shared/contract/verdicts';
import { SettingError } from '../../../src-shared/errors';
import { harmonicsTable, nearHarmonics, spuriousTable } from '../../../src-shared/measure/emissions/tables';
import type { FrequencyRange } from '../../../src-shared/spectrum';
import { parseFrequency, parseNumber } from '../../../src-shared/units';
import * as parse from './arguments';
import { repeated } from './correction-flags';
import { curedBy } from './output';
import { receiverCommand } from './receiver-session';
import { finishTest, measureOnAir, prepareTest, withTestFlags, type TestFlags } from './test-output';
import { withGainFlags } from './tuning-flags';

interface HarmonicsFlags extends TestFlags {
  carrier?: number;
  channel?: FrequencyRange;
  last?: number;
  limitDbc?: number;
}

interface SpuriousFlags extends TestFlags {
  range?: SpuriousRange[];
  ranges?: string;
  channel?: FrequencyRange;
  count: number;
}

async function harmonics(address: string, flags: HarmonicsFlags): Promise<void> {
  const { checkHarmonicsJob, measureHarmonics } = await import('../../engine/emissions/harmonics');
  const { carrier: carrierHz, channel, last: highest, limitDbc } = flags;
  if ((carrierHz === undefined) === (channel === undefined)) {
    throw new SettingError('Give either --carrier or --channel.');
  }
  const job = checkHarmonicsJob({ carrierHz, channel, highest, limitDbc });
  const correct = await prepareTest(flags, []);
  const measured = await measureOnAir(address, flags, correct, (sweeper, work) =>
    measureHarmonics(sweeper, { ...job, ...work }),
  );
  const { result } = measured;
  await finishTest(flags, measured, {
    results: { harmonics: result },
    tables: [harmonicsTable(result), ...(flags.near ? nearHarmonics(result) : [])],
    hasLimits: limitDbc !== undefined,
  });
}

function parseRange(text: string): SpuriousRange {
  const parts = text.split(':');
  const [lowHz, highHz, rbwHz] = parts.slice(0, 3).map((part) => parseFrequency(part) ?? NaN);
  const limit = parseNumber(parts[3] ?? '', 'dBm');
  if (parts.length === 4 && limit !== null && highHz > lowHz && rbwHz > 0) {
    return { lowHz, highHz, rbwHz, limit, unit: 'dBm' };
  }
  throw new InvalidArgumentError('Give START:STOP:RBW:DBM, such as 30M:1G:100k:-36.');
}

async function spurious(address: string, flags: SpuriousFlags): Promise<void> {
  const { checkSpuriousJob, measureSpurious } = await import('../../engine/emissions/spurious');
  const { readSpuriousRanges } = await import('../../files/tables/spurious-ranges');
  if (!flags.range && !flags.ranges) throw new SettingError('Give --range or --ranges.');
  const listed = flags.ranges
    ? await readSpuriousRanges(flags.ranges).catch(curedBy('the unit in the headings of its columns'))
    : [];
  const job = checkSpuriousJob({
    ranges: [...listed, ...(flags.range ?? [])],
    sweeps: flags.count,
    carrier: flags.channel ?? null,
  });
  const correct = await prepareTest(flags, [flags.ranges]);
  const measured = await measureOnAir(address, flags, correct, (sweeper, work) =>
    measureSpurious(sweeper, { ...job, ...work }),
  );
  const { result } = measured;
  await finishTest(flags, measured, {
    results: { spurious: result },
    tables: [spuriousTable(result, flags.near)],
    hasLimits: true,
  });
}

export function addRunCommands(program: Command): void {
  const runCommand = (name: string, description: string): Command =>
    withTestFlags(withGainFlags(receiverCommand(program, name, description)));
  runCommand('harmonics', "measure a carrier's harmonics in dBc")
    .option('--carrier <f>', 'the carrier is the strongest signal near this frequency', parse.bandwidth)
    .option('--channel <low:high>', 'or else it is all that is in this band', parse.range)
    .option('--last <n>', "the last harmonic (default: up to the receiver's top)", parse.count)
    .option('--limit-dbc <dbc>', 'such as -60; exit code 3 if a harmonic exceeds it', parse.dbc)
    .action(harmonics);
  runCommand('spurious', 'sweep ranges in turn, each with its RBW and limit; exit code 3 if one is exceeded')
    .option('--range <start:stop:rbw:dbm>', 'such as 30M:1G:100k:-36; repeatable', repeated(parseRange))
    .option('--ranges <file>', 'CSV rows of start, stop, RBW and limit')
    .option('--channel <low:high>', 'leave out this carrier, up to 250% of its width from its centre', parse.range)
    .option('--count <n>', 'how often to sweep each; the worst counts', parse.count, 1)
    .action(spurious);
}
