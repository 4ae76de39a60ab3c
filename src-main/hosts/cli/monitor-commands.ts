import { once } from 'node:events';
import type { Command } from 'commander';
import {
  formatAlarmFrequency,
  formatAlarmLevel,
  formatExcess,
  KIND_LABELS,
  type Alarm,
} from '../../../src-shared/monitor/alarm';
import { BAND_STATE_LABELS, type MonitorStatus } from '../../../src-shared/monitor/status';
import type { AlarmList } from '../../files/monitor/alarm-reader';
import { interruption, printable, printResult, printTable } from './output';

const NEWS_INTERVAL_MS = 250;

const cellsOf = (alarm: Alarm): string[] => [
  alarm.state,
  KIND_LABELS[alarm.kind],
  alarm.band ?? '',
  formatAlarmFrequency(alarm),
  formatAlarmLevel(alarm),
  formatExcess(alarm),
];

function describeAlarm(alarm: Alarm): string {
  const [state, ...rest] = cellsOf(alarm);
  const parts = [...rest.slice(0, -1), alarm.marginDb === null ? '' : `${formatExcess(alarm)} over`, alarm.text];
  return `${alarm.clearedTime ?? alarm.time} ${alarm.id} ${state}: ${parts.filter(Boolean).join(', ')}`;
}

/** What the log should say once, when it becomes true. Alarms have lines of their own. */
const newsOf = ({ receiver, broker, bands, warnings }: MonitorStatus): string[] => [
  ...(receiver ? [`Connected to ${receiver}.`] : []),
  ...(broker ? [`Publishing to ${broker}.`] : []),
  ...bands.flatMap(({ name, state }) => {
    if (state === 'watching' || state === 'unjudged' || state === 'alarm') return `${name}: Watching.`;
    return state === 'waiting' ? [] : `${name}: ${BAND_STATE_LABELS[state]}.`;
  }),
  ...warnings.map((warning) => `Warning: ${warning}`),
];

async function monitor(path: string, flags: { relearn?: boolean; json?: boolean }): Promise<void> {
  const { signal, release } = interruption();
  const [{ loadPlan }, { runMonitor }, { describeCalibration, storedCalibration }] = await Promise.all([
    import('../../files/monitor/plan-file'),
    import('../../engine/monitor/monitor'),
    import('../user-folders'),
  ]);
  const tell = (text: string): void => console.error(printable(text));
  const plan = await loadPlan(path);
  const running = await runMonitor(plan, {
    relearn: flags.relearn ?? false,
    onAlarm: (alarm) => console.log(flags.json ? JSON.stringify(alarm) : printable(describeAlarm(alarm))),
    async calibrationOf(key) {
      const { offsetDb, warnings } = await storedCalibration(key);
      for (const warning of warnings) tell(`Warning: ${warning}`);
      if (offsetDb !== null) tell(describeCalibration(offsetDb));
      return offsetDb;
    },
  });
  tell(`Sensor ${plan.name} writes to ${running.folder}`);
  let told: string[] = [];
  const timer = setInterval(() => {
    const news = newsOf(running.status());
    news.filter((text) => !told.includes(text)).forEach(tell);
    told = news;
  }, NEWS_INTERVAL_MS);
  try {
    await Promise.race([running.done, signal.aborted || once(signal, 'abort')]);
    await running.stop();
  } finally {
    clearInterval(timer);
    release();
  }
}

function printAlarms({ alarms, gaps }: AlarmList): void {
  const rows = alarms.map((alarm) => [
    alarm.time,
    ...cellsOf(alarm),
    [alarm.acknowledged ? 'Acknowledged.' : '', alarm.text, alarm.note].filter(Boolean).join(' ').replace(/\s/g, ' '),
  ]);
  if (rows.length === 0) console.log('There are no alarms.');
  else printTable([['Raised', 'State', 'Kind', 'Band', 'Frequency', 'Level', 'Over by', 'Notes'], ...rows]);
  if (gaps.length === 0) return;
  console.log();
  printTable([['Gap from', 'To', 'Why'], ...gaps.map(({ from, to, reason }) => [from, to, reason])]);
}

async function listAlarms(folder: string, flags: { csv?: string; force?: boolean; json?: boolean }): Promise<void> {
  const list = (await import('../../files/monitor/alarm-reader')).readAlarmList(folder);
  if (flags.csv !== undefined) {
    const [{ alarmsCsv }, { writeContent }] = await Promise.all([
      import('../../files/monitor/alarm-csv'),
      import('../../files/io/output-file'),
    ]);
    await writeContent(flags.csv, alarmsCsv(list.alarms), { overwrite: flags.force });
  }
  printResult(flags.json, list, () => printAlarms(list));
}

export function addMonitorCommands(program: Command): void {
  program
    .command('monitor')
    .description('watch bands against their masks, and keep alarms and summaries, until it is stopped')
    .argument('<plan.json>')
    .option('--relearn', 'drop the stored masks, and learn new ones')
    .option('--json', 'print each change to an alarm as one line of JSON')
    .action(monitor);

  program
    .command('alarms')
    .description("list the alarms and gaps in a sensor's folder")
    .argument('<folder>')
    .option('--csv <file>', 'also write the alarms as CSV')
    .option('--force', 'replace a file that exists')
    .option('--json', 'print one JSON object')
    .action(listAlarms);
}
