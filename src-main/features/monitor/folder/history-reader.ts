// Reads summaries back. It is safe while a sensor writes them.
import { basename, join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { StoredBand } from '../../../../src-shared/features/monitor/contract';
import { messageOf } from '../../../../src-shared/errors';
import { flagWarnings } from '../../../../src-shared/flags';
import { HistoryBuilder, type BandHistory } from '../../../../src-shared/features/monitor/history';
import { startOf, type Summary } from '../../../../src-shared/features/monitor/summary';
import { QUARTER_MS } from '../../../../src-shared/measure/occupancy/quarters';
import type { Stretch } from '../../../../src-shared/timeline';
import { DAY_MS, MINUTE_MS } from '../../../../src-shared/units';
import { BandStore } from './band-store';
import { NAMES } from './layout';
import { namesIn } from './own-files';

/** A longer stretch is read by quarter hours. */
const MINUTES_UP_TO_MS = 3 * DAY_MS;

/** The bands that have summaries, with the time that those cover. */
export function storedBands(root: string): { bands: StoredBand[]; warnings: string[] } {
  const warnings: string[] = [];
  const bands = namesIn(join(root, NAMES.bands)).flatMap((key) => {
    try {
      const store = BandStore.open(root, key);
      const stretch = store?.stretch();
      return store && stretch ? { key, layout: store.layout, ...stretch } : [];
    } catch (error) {
      warnings.push(messageOf(error));
      return [];
    }
  });
  return { bands: bands.sort((a, b) => a.layout.lowHz - b.layout.lowHz || b.toMs - a.toMs), warnings };
}

export const stepOf = ({ fromMs, toMs }: Stretch): number =>
  toMs - fromMs <= MINUTES_UP_TO_MS ? MINUTE_MS : QUARTER_MS;

/** A day at a time. Between days, the thread's other work gets its turn. */
export async function* readSummaries(store: BandStore, stretch: Stretch): AsyncGenerator<Summary[]> {
  const stepMs = stepOf(stretch);
  const [fromMs, toMs] = [startOf(stretch.fromMs, stepMs), stretch.toMs];
  for (const day of store.days()) {
    if (!(Date.parse(day) < toMs && Date.parse(day) + DAY_MS > fromMs)) continue;
    const summaries = stepMs === MINUTE_MS ? store.minutes(day) : store.quarters(day);
    yield summaries.filter(({ timeMs }) => timeMs >= fromMs && timeMs < toMs);
    await nextTurn();
  }
}

export async function readHistory(
  store: BandStore,
  stretch: Stretch,
  trace: 'max' | 'mean',
  mostRows: number,
): Promise<BandHistory> {
  const builder = new HistoryBuilder(store.layout, trace, stretch, stepOf(stretch), mostRows);
  for await (const summaries of readSummaries(store, stretch)) summaries.forEach((summary) => builder.add(summary));
  const history = builder.result(
    [...store.damaged].map((path) => `Damaged records of ${basename(path)} were left out.`),
  );
  return { ...history, warnings: [...history.warnings, ...flagWarnings(history.flags)] };
}
