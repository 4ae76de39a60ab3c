<script lang="ts">
  import type { SpuriousResult } from '../../../src-shared/contract/verdicts';
  import {
    describeConditions,
    FLOOR_KEY,
    SPURIOUS_COLUMNS,
    spuriousLines,
  } from '../../../src-shared/features/transmitters/tables';
  import NearSwitch from '../../limits/NearSwitch.svelte';
  import { view } from '../../limits/view.svelte';
  import { goTo } from '../../link';
  import Sheet from '../../table/Sheet.svelte';
  import RunVerdict from './RunVerdict.svelte';

  const { result }: { result: SpuriousResult } = $props();
  const { at, level, margin, result: verdict, ...ofRange } = SPURIOUS_COLUMNS;
  // The rows can be sorted and filtered, so each names its range.
  const rows = $derived(spuriousLines(result, view.listsNear).map((line) => ({ ...line, namesRange: true })));
</script>

<div class="card stack" role="group" aria-label="Spurious result">
  <RunVerdict {result} hasLimit about={describeConditions(result)} />
</div>
<Sheet
  title="Spurious emissions"
  {rows}
  columns={[at, level, margin, verdict, ...Object.values(ofRange)]}
  visitTip="Tune there"
  visitOf={({ frequencyHz }) => (frequencyHz === null ? null : () => goTo(frequencyHz))}
  remark={result.rows.some((row) => row.atNoiseFloor) && FLOOR_KEY}
>
  {#snippet tools()}{#if result.rows.some(({ near }) => near.length > 0)}<NearSwitch />{/if}{/snippet}
</Sheet>
