<!-- A table of results. Wherever a job declares one, it lies in the dock, and sorts, filters, copies and exports. -->
<script lang="ts" generics="Row">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronUp from '@lucide/svelte/icons/chevron-up';
  import Copy from '@lucide/svelte/icons/copy';
  import Download from '@lucide/svelte/icons/download';
  import { untrack, type Snippet } from 'svelte';
  import { linesOf, rowMatcher, rowTexts, sortedPlaces } from '../../src-shared/table';
  import { counted } from '../../src-shared/wording';
  import { shownHere } from '../commands/places.svelte';
  import { IconButton } from '../controls';
  import { dock, type DockedTable } from '../layout/dock.svelte';
  import Rows from './Rows.svelte';
  import { copyTable, exportTable } from './table-output';
  import { forOutside, viewOf, type RowOptions, type ScreenColumn } from './table-view.svelte';

  interface Props extends RowOptions<Row> {
    title: string;
    rows: readonly Row[];
    columns: readonly ScreenColumn<Row>[];
    /** The heading of the column that the rows start sorted by. */
    sortedBy?: string;
    /** Rows of a lower rank come first, however the table is sorted. */
    rankOf?(row: Row): number;
    /** Shown in the bar, and kept with an export. */
    remark?: string | false | null;
    isOfSource?: DockedTable['isOfSource'];
    /** Shown in place of no rows. */
    empty?: string;
    /** Further controls for the bar. */
    tools?: Snippet;
    /** Shown in place of the rows, which still copy and export. */
    picture?: Snippet;
  }
  const {
    title,
    rows,
    columns,
    sortedBy,
    rankOf,
    remark,
    isOfSource = true,
    empty = 'There are none.',
    tools,
    picture,
    ...of
  }: Props = $props();

  const isShown = shownHere();
  const view = $derived(viewOf(title, sortedBy));
  const texts = $derived(rowTexts(rows, columns));
  const sorted = $derived(sortedPlaces(rows, columns, view.order, rankOf));
  const filter = $derived(view.filter.trim());
  const shown = $derived.by(() => {
    const matches = rowMatcher(filter);
    return filter ? sorted.filter((index) => matches(texts[index])) : sorted;
  });
  const tally = $derived(
    filter ? `${shown.length.toLocaleString('en')} of ${counted(rows.length, 'row')}` : counted(rows.length, 'row'),
  );

  const table: DockedTable = $derived({
    title,
    isOfSource,
    lines: () => linesOf(rows, forOutside(rows, columns), shown),
    remarks: () => [remark || '', filter && `These are ${tally}: those that hold “${filter}”.`].filter(Boolean),
  });
  $effect(() => {
    const listed = isShown() && table;
    return listed ? untrack(() => dock.add(listed)) : undefined;
  });

  function intoDock(node: HTMLElement): () => void {
    dock.element?.append(node);
    return () => node.remove();
  }

  function choose(chosen: string): void {
    dock.chosen = chosen;
    dock.panel.shown = true;
  }
</script>

{#if dock.front === table}
  <!-- The outer element stays, so that Svelte finds its own nodes where it put them. -->
  <div hidden>
    <div class="column sheet" {@attach intoDock}>
      <div class="row bar">
        {#each dock.tables as other (other)}
          <button
            class="quiet tab"
            aria-label="{other.title} table"
            aria-pressed={other === table && dock.isOpen}
            onclick={() => choose(other.title)}
          >
            {other.title}
          </button>
        {/each}
        <span class="muted tally">{tally}</span>
        <span class="hint clip grow" title={remark || null}>{remark || ''}</span>
        {#if dock.isOpen}
          {@render tools?.()}
          <input aria-label="Filter" placeholder="Filter" maxlength="100" spellcheck="false" bind:value={view.filter} />
          <IconButton icon={Copy} label="Copy the table" disabled={!shown.length} onclick={() => copyTable(table)} />
          <IconButton
            icon={Download}
            label="Export the table as CSV"
            disabled={!shown.length}
            onclick={() => exportTable(table)}
          />
        {/if}
        <IconButton
          icon={dock.isOpen ? ChevronDown : ChevronUp}
          label="Show or hide the tables (G)"
          onclick={() => (dock.panel.shown = !dock.isOpen)}
        />
      </div>
      {#if dock.isOpen && picture}
        {@render picture()}
      {:else if dock.isOpen}
        <Rows {title} {rows} {shown} {columns} {view} {...of} />
        {#if shown.length === 0}<p class="muted none">{rows.length > 0 ? 'No row holds that.' : empty}</p>{/if}
      {/if}
    </div>
  </div>
{/if}

<style>
  .sheet {
    position: relative;
    height: 100%;
  }
  .bar {
    flex: none;
    padding: 0 2px 2px 4px;
  }
  .bar > :global(:not(.grow)) {
    flex: none;
  }
  .tab {
    font-weight: 600;
  }
  .tab[aria-pressed='true'] {
    border-color: transparent transparent var(--accent);
    border-radius: 0;
  }
  .tally {
    margin: 0 8px;
  }
  input {
    width: 130px;
  }
  .none {
    position: absolute;
    inset: 50% 16px auto;
    text-align: center;
  }
</style>
