// The Monitor page's state, which outlasts the page so that a replay and the way back lose nothing.
import type { MonitorReading, OpenedMonitor } from '../../../src-shared/features/monitor/contract';
import { messageOf } from '../../../src-shared/errors';
import type { Stretch } from '../../../src-shared/timeline';
import { DAY_MS, HOUR_MS } from '../../../src-shared/units';
import { call, showError } from '../../link/engine.svelte';

export const LENGTHS = [
  [HOUR_MS, 'Hour'],
  [DAY_MS, 'Day'],
  [7 * DAY_MS, 'Week'],
  [31 * DAY_MS, 'Month'],
  [Infinity, 'All'],
] as const;

class MonitorState {
  tab = $state<'plan' | 'results' | null>(null);
  folders = $state.raw<string[]>([]);
  opened = $state.raw<OpenedMonitor | null>(null);
  list = $state.raw<OpenedMonitor['list']>(null);
  problem = $state('');
  /** The key of the band that the user chose. */
  bandKey = $state('');
  alarmId = $state('');
  /** A length back from the latest data, or a stretch that the user dragged out. */
  view = $state.raw<number | Stretch>(Infinity);
  trace = $state<'max' | 'mean'>('max');

  band = $derived(this.opened?.bands.find(({ key }) => key === this.bandKey) ?? this.opened?.bands.at(0));
  #firstMs = $derived(Math.min(...(this.opened?.bands ?? []).map(({ fromMs }) => fromMs)));
  #lastMs = $derived(Math.max(...(this.opened?.bands ?? []).map(({ toMs }) => toMs)));
  /** Null while there are no summaries. */
  stretch = $derived.by((): Stretch | null => {
    if (typeof this.view !== 'number') return this.view;
    const toMs = this.#lastMs;
    return Number.isFinite(toMs) ? { fromMs: Math.max(this.#firstMs, toMs - this.view), toMs } : null;
  });
}
export const monitor = new MonitorState();

function take({ folders, opened }: MonitorReading): void {
  if (opened?.folder !== monitor.opened?.folder) Object.assign(monitor, { bandKey: '', alarmId: '', view: Infinity });
  Object.assign(monitor, { folders, opened, list: opened && (opened.list ?? monitor.list), problem: '' });
  monitor.tab ??= opened ? 'results' : 'plan';
}

export async function refresh(): Promise<void> {
  try {
    take(await call('readMonitor', { alarmsMark: monitor.opened?.alarmsMark ?? '' }));
  } catch (error) {
    monitor.problem = messageOf(error);
  }
}

/** Awaits a command, shows any error, and refreshes the page. False on failure. */
export async function act(command: Promise<unknown>): Promise<boolean> {
  const succeeded = await command.then(() => true, showError);
  await refresh();
  return succeeded ?? false;
}
