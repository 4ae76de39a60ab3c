import type { Burst, FoundBursts } from '../../src-shared/burst-table';
import type { Box } from '../../src-shared/timeline';
import { engine, link, run } from '../link/engine.svelte';

/** A burst's box is at least this many times wider than one over its length, so that it holds the burst's sidelobes. */
const LEAST_CYCLES = 24;

export type Column = 'startS' | 'lengthS' | 'centerHz' | 'widthHz' | 'level';

/** The settings that a table's levels follow, as text. */
function levelSettings(): string {
  const { unit, offsetDb, corrections } = engine.settings;
  return JSON.stringify([unit, offsetDb, corrections]);
}

/** The burst table. It outlives its tab, and goes with the source. */
class BurstTable {
  found = $state.raw<FoundBursts | null>(null);
  isSearching = $state(false);
  pauseS = $state<number | null>(null);
  rbwHz = $state<number | null>(null);
  order = $state.raw<{ column: Column; sign: 1 | -1 }>({ column: 'startS', sign: 1 });
  page = $state(0);
  #obwPercent = $state(0);
  #leveledWith = $state('');

  readonly sorted = $derived(
    (this.found?.bursts ?? []).toSorted((a, b) => this.order.sign * (a[this.order.column] - b[this.order.column])),
  );

  /** Only a new search gives the widths for another percentage. */
  get isStale(): boolean {
    return this.found !== null && this.#obwPercent !== engine.settings.obwPercent;
  }

  async search(): Promise<void> {
    const [epoch, obwPercent, leveledWith] = [engine.epoch, engine.settings.obwPercent, levelSettings()];
    this.isSearching = true;
    const found = await run('findBursts', { pauseS: this.pauseS ?? undefined, rbwHz: this.rbwHz ?? undefined });
    this.isSearching = false;
    if (!found || epoch !== engine.epoch) return;
    [this.found, this.#obwPercent, this.#leveledWith, this.page] = [found, obwPercent, leveledWith, 0];
  }

  async followLevels(): Promise<void> {
    const [before, leveledWith] = [this.found, levelSettings()];
    if (!before || this.isSearching || leveledWith === this.#leveledWith) return;
    const found = await run('readBursts', {});
    if (found && this.found === before) [this.found, this.#leveledWith] = [found, leveledWith];
  }

  /** Times and frequencies first sort upwards, and sizes downwards. */
  sortBy(column: Column): void {
    const first = column === 'startS' || column === 'centerHz' ? 1 : -1;
    const reversed = this.order.sign > 0 ? -1 : 1;
    this.order = { column, sign: this.order.column === column ? reversed : first };
    this.page = 0;
  }
}
export const table = new BurstTable();

export function boxOfBurst({ startMs, rbwHz }: FoundBursts, { startS, lengthS, lowHz, highHz, widthHz }: Burst): Box {
  const marginHz = Math.max(widthHz / 10, rbwHz, (LEAST_CYCLES / lengthS - widthHz) / 2);
  const fromMs = startMs + 1000 * startS;
  return { fromMs, toMs: fromMs + 1000 * lengthS, range: { lowHz: lowHz - marginHz, highHz: highHz + marginHz } };
}

/** An RBW whose FFT fits inside the burst, so that the trace reads its power. For a long one it is finer than the search's. */
export const rbwForBurst = ({ rbwHz }: FoundBursts, { lengthS }: Burst): number => Math.max(rbwHz / 4, 2 / lengthS);

$effect.root(() => {
  const epoch = $derived(link.ready && engine.epoch);
  $effect(() => {
    void epoch;
    [table.found, table.pauseS, table.rbwHz] = [null, null, null];
  });
  $effect(() => {
    if (link.ready) void table.followLevels();
  });
});
