<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import ChevronUp from '@lucide/svelte/icons/chevron-up';
  import { doubtsOf, type Burst, type FoundBursts } from '../../src-shared/burst-table';
  import { formatClock } from '../../src-shared/timeline';
  import { formatDuration, formatFrequency } from '../../src-shared/units';
  import IconButton from '../controls/IconButton.svelte';
  import { formatLevel } from '../controls/quantities';
  import { engine, run } from '../link/engine.svelte';
  import { selectedBox } from './box.svelte';
  import { boxOfBurst, rbwForBurst, table, type Column } from './table.svelte';

  const PAGE_ROWS = 100;
  const { found }: { found: FoundBursts } = $props();

  const { order, sorted, page } = $derived(table);
  const first = $derived(page * PAGE_ROWS);
  const shown = $derived(sorted.slice(first, first + PAGE_ROWS));
  const selected = $derived(JSON.stringify(selectedBox()));
  const isLive = $derived(engine.source?.can.live ?? false);
  const inSeconds = $derived((found.bursts.at(-1)?.startS ?? 0) >= 1);
  const inMegahertz = $derived(found.bursts.some(({ centerHz }) => Math.abs(centerHz) >= 1e6));
  const columns = $derived<[Column, string, string][]>([
    ['startS', 'Start', isLive ? '' : `${inSeconds ? '' : 'm'}s`],
    ['lengthS', 'Length', ''],
    ['centerHz', 'Centre', inMegahertz ? 'MHz' : 'kHz'],
    ['widthHz', 'Width', ''],
    ['level', 'Power', found.unit],
  ]);

  function startText({ startS }: Burst): string {
    if (isLive) return formatClock(found.startMs + 1000 * startS, 3);
    return inSeconds ? startS.toFixed(startS < 100 ? 5 : 3) : (1000 * startS).toFixed(3);
  }

  const centreText = ({ centerHz }: Burst): string =>
    inMegahertz ? (centerHz / 1e6).toFixed(found.rbwHz < 1000 ? 4 : 3) : (centerHz / 1e3).toFixed(2);

  async function visit(burst: Burst): Promise<void> {
    const box = boxOfBurst(found, burst);
    await run('select', { stretch: box });
    await run('showBurst', { rbwHz: rbwForBurst(found, burst) });
  }
</script>

<div class="row">
  <p class="grow muted">
    {#if sorted.length > PAGE_ROWS}{first + 1} to {first + shown.length} of{/if}
    {sorted.length}
    {sorted.length === 1 ? 'burst' : 'bursts'}
  </p>
  {#if sorted.length > PAGE_ROWS}
    <IconButton icon={ChevronLeft} label="Previous bursts" disabled={page === 0} onclick={() => table.page--} />
    <IconButton
      icon={ChevronRight}
      label="Next bursts"
      disabled={first + PAGE_ROWS >= sorted.length}
      onclick={() => table.page++}
    />
  {/if}
</div>
<table aria-label="Bursts">
  <thead>
    <tr>
      {#each columns as [column, name, unit] (column)}
        {@const direction = order.sign > 0 ? 'ascending' : 'descending'}
        <th aria-sort={order.column === column ? direction : undefined}>
          <button class="quiet" aria-label="Sort bursts by {name.toLowerCase()}" onclick={() => table.sortBy(column)}>
            {name}
            {#if order.column === column}{#if order.sign > 0}<ChevronUp />{:else}<ChevronDown />{/if}{/if}
          </button>
          <small>{unit}</small>
        </th>
      {/each}
    </tr>
  </thead>
  {#each shown as burst (burst)}
    {@const doubts = doubtsOf(burst)}
    <tbody class:selected={JSON.stringify(boxOfBurst(found, burst)) === selected}>
      <tr>
        <td><button class="quiet visit" title="Go there" onclick={() => visit(burst)}>{startText(burst)}</button></td>
        <td>{formatDuration(burst.lengthS)}</td>
        <td>{centreText(burst)}</td>
        <td>{formatFrequency(Number(burst.widthHz.toPrecision(3)))}</td>
        <td>{formatLevel(burst.level, 1)}</td>
      </tr>
      {#if doubts.length > 0}
        <tr class="doubts"><td colspan="5" class="warn">{doubts.join(', ')}</td></tr>
      {/if}
    </tbody>
  {/each}
</table>

<style>
  table {
    font-size: 11px;
  }
  th,
  td {
    padding-inline: 2px;
  }
  th {
    vertical-align: top;
  }
  th button {
    gap: 0;
  }
  th[aria-sort] {
    color: var(--accent);
  }
  th :global(svg.lucide) {
    width: 11px;
    height: 11px;
  }
  small {
    display: block;
    font-size: 10px;
  }
  tbody {
    position: relative;
  }
  tbody:hover {
    background: var(--hover);
  }
  .selected {
    color: var(--accent);
    background: var(--hover);
  }
  .visit:hover:enabled {
    background: none;
  }
  /* The whole row is the button's target. */
  .visit::after {
    position: absolute;
    inset: 0;
    content: '';
  }
  .doubts {
    border: 0;
    font-size: 10.5px;
  }
  .doubts td {
    padding-top: 0;
    white-space: normal;
  }
</style>
