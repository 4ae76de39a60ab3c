import type { Command } from 'commander';
import { BUILT_IN_PLANS } from '../../../src-shared/channel-plans/built-in';
import {
  bandOf,
  channelsOf,
  MAX_PLAN_CHANNELS,
  type ChannelPlan,
  type Raster,
} from '../../../src-shared/channel-plans/plan';
import { SettingError } from '../../../src-shared/errors';
import {
  campaignFacts,
  channelColumns,
  hasUpperBounds,
  QUARTER_COLUMNS,
  SHARE_COLUMNS,
} from '../../../src-shared/features/channels/columns';
import type { MeasuredChannels } from '../../../src-shared/features/channels/results';
import { AT_MOST_SIGN } from '../../../src-shared/features/signals/channel-shares';
import { figure, label } from '../../../src-shared/table';
import { parseFrequency } from '../../../src-shared/units';
import { formatEnds } from '../../../src-shared/wording';
import { sourceComments } from '../../files/formats/traces/csv-writer';
import { checkWritable } from '../../files/io/output-file';
import { Chooser } from '../../files/tables/chooser';
import type { Comments } from '../../files/tables/csv-table';
import { addCommand, type FlagsOf } from '../../hosts/cli/command';
import { isFileSource } from '../../hosts/cli/file-or-receiver';
import * as flag from '../../hosts/cli/flag-kinds';
import { printResult, printRows, printTable, withProgress } from '../../hosts/cli/output';
import { GAIN_FLAGS, LOCK_FLAGS, withReceiver } from '../../hosts/cli/receiver-session';
import { isFile, scanStretch, STRETCH_FLAGS, withRecording } from '../../hosts/cli/recording-session';
import { choiceFlags, choicesIn, curedByFlagsOf } from '../../hosts/cli/table-flags';
import { builtInPlan, measureOnAir, measureRecording } from './measure';
import { writeOccupancyCsv } from './occupancy-csv';
import { readPlanFile } from './plan-file';
import type { CampaignResults } from './results';

function readRaster(text: string): Raster | null {
  const [firstCenterHz, stepHz, count, extra] = text.split(':').map((part) => parseFrequency(part) ?? NaN);
  const isCount = Number.isInteger(count) && count >= 1 && count <= MAX_PLAN_CHANNELS;
  return firstCenterHz > 0 && stepHz > 0 && isCount && extra === undefined ? { firstCenterHz, stepHz, count } : null;
}

const CHOICE_FLAGS = {
  planColumn: flag.repeated({
    ...choiceFlags.column('', ''),
    description: "the plan's columns, as frequency=NAME, name=NAME or width=NAME; repeatable",
  }),
  planUnit: choiceFlags.frequencyUnit("the plan's"),
  planWidthUnit: choiceFlags.widthUnit("the plan's"),
  planDecimal: choiceFlags.decimal("the plan's"),
  planWhere: flag.repeated(choiceFlags.where("the plan's")),
};

const FLAGS = {
  plan: {
    ...flag.text('<id|file>', 'a plan that `plans` lists, its JSON, or a table of channels'),
    conflicts: 'raster',
  },
  raster: flag.kind(
    '<first:step:count>',
    readRaster,
    `Give FIRST_CENTRE:STEP:COUNT, such as 446.00625M:12.5k:16, with up to ${MAX_PLAN_CHANNELS} channels.`,
  )('equal channels, by the centre of the first'),
  ...CHOICE_FLAGS,
  threshold: { ...flag.level('a fixed threshold, as a level in one RBW'), conflicts: 'overFloor' },
  overFloor: flag.decibels('or else its least height over the noise (default 6)'),
  ...STRETCH_FLAGS,
  duration: flag.duration('how long to sweep a receiver (default 10s)'),
  ...GAIN_FLAGS,
  ...LOCK_FLAGS,
  csv: flag.file("write each channel's occupancy by 15 minutes"),
  force: flag.force,
  json: flag.json,
};
type Flags = FlagsOf<typeof FLAGS>;

async function planOf(flags: Flags): Promise<{ plan: ChannelPlan; warnings: string[] }> {
  const { plan, raster } = flags;
  if (raster) return { plan: { id: 'raster', name: 'Raster', rasters: [raster] }, warnings: [] };
  if (plan === undefined) throw new SettingError('Give --plan or --raster.');
  if (BUILT_IN_PLANS.some(({ id }) => id === plan) || !(isFile(plan) || /\.(json|txt)$/i.test(plan))) {
    return { plan: builtInPlan(plan), warnings: [] };
  }
  const chooser = new Chooser(choicesIn(flags, CHOICE_FLAGS));
  return { plan: (await readPlanFile(plan, chooser).catch(curedByFlagsOf('plan'))).plan, warnings: chooser.warnings };
}

type Sourced = CampaignResults & { source: Comments };

function measure(
  source: string,
  plan: ChannelPlan,
  flags: Flags,
  save: (results: Sourced) => Promise<void>,
): Promise<Sourced> {
  const options = { plan, threshold: flags.threshold, overFloorDb: flags.overFloor };
  if (isFileSource(source, flags, { receiver: ['duration'] })) {
    return withRecording(source, flags, async (recording) => ({
      ...(await scanStretch('Scanning', recording, flags, (stretch) =>
        measureRecording(recording, { ...options, ...stretch }),
      )),
      source: sourceComments(recording.info),
    }));
  }
  return withReceiver(source, flags, async (lease, warnings) => {
    const about = sourceComments({ name: source, instrument: lease.info, warnings: [] });
    // A disk that is full for a while must not end the count. The last save reports it.
    const saveSoFar = (results: CampaignResults): Promise<void> =>
      save({ ...results, source: about }).catch(() => undefined);
    const results = await withProgress('Sweeping', (work) =>
      measureOnAir(
        lease,
        { ...options, ...work, rbwHz: flags.rbw, durationS: flags.duration },
        flags.csv ? saveSoFar : undefined,
      ),
    );
    results.found.warnings = [...new Set([...results.found.warnings, ...warnings()])];
    return { ...results, source: about };
  });
}

function printChannels(found: MeasuredChannels): void {
  const { name, centre, mean, max, last, busyFrom, busyShare } = channelColumns(found.unit);
  const hours = found.band.busyHour ? [busyFrom, busyShare] : [];
  printRows(
    found.channels.filter(({ observations }) => observations > 0),
    [name, centre, mean, max, ...SHARE_COLUMNS, ...hours, last],
  );
  if (hasUpperBounds(found)) console.log(AT_MOST_SIGN);
  console.log();
  if (found.band.quarters.length > 1) {
    printRows(found.band.quarters, QUARTER_COLUMNS);
    console.log();
  }
  printTable(campaignFacts(found));
}

async function channelsCommand(source: string, flags: Flags): Promise<void> {
  const { plan, warnings } = await planOf(flags);
  const writing = { overwrite: flags.force };
  if (flags.csv) checkWritable(flags.csv, writing);
  async function save(results: Sourced): Promise<void> {
    if (flags.csv) await writeOccupancyCsv(flags.csv, results, results.source, writing);
    writing.overwrite = true;
  }
  const results = await measure(source, plan, flags, save);
  const { found } = results;
  found.warnings.unshift(...warnings);
  await save(results);
  printResult(flags.json, found, () => printChannels(found));
}

function listPlans({ json }: { json?: boolean }): void {
  printResult(json, { plans: BUILT_IN_PLANS, warnings: [] }, () =>
    printRows(BUILT_IN_PLANS, [
      label('Id', ({ id }) => id),
      label('Name', ({ name }) => name),
      figure('Channels', (plan) => channelsOf(plan).length),
      label('Band', (plan) => formatEnds(bandOf(channelsOf(plan)))),
    ]),
  );
}

export function addCommands(program: Command): void {
  addCommand(program, 'channels', "measure each channel's level and occupancy", FLAGS)
    .argument('<file|host>', 'a recording, or a receiver as for `sweep`')
    .action(channelsCommand);
  addCommand(program, 'plans', 'list the channel plans that are built in', { json: flag.json }).action(listPlans);
}
