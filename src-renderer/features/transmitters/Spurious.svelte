<script lang="ts">
  import { spanOf } from '../../../src-shared/contract/settings';
  import type { SpuriousRange } from '../../../src-shared/contract/verdicts';
  import { powerUnit } from '../../../src-shared/measure/corrections';
  import { widthOf, type LevelUnit } from '../../../src-shared/spectrum';
  import { formatBandwidth } from '../../../src-shared/units';
  import { formatEnds } from '../../../src-shared/wording';
  import {
    bandwidth,
    Button,
    CrossButton,
    endsOf,
    Field,
    frequency,
    partsOf,
    plain,
    replaced,
    setting,
    Switch,
    whole,
  } from '../../controls';
  import ChooseAgain from '../../chooser/ChooseAgain.svelte';
  import { call, chooseAndRead, engine, run, set, whyNoRun } from '../../link';
  import SpuriousTable from './SpuriousTable.svelte';
  import { MAX_SPURIOUS_RANGES } from '../../../src-shared/features/transmitters/schemas';
  import ChannelFields from '../../readouts/ChannelFields.svelte';

  const { spuriousRanges: ranges, referenceLevel, dbPerDivision } = $derived(engine.settings);
  const whyNot = $derived(whyNoRun() || (ranges.length === 0 && 'Add a range first.'));
  let edited = $state<number | null>(null);

  const change = (index: number, part: Partial<SpuriousRange> | null): void =>
    set({ spuriousRanges: replaced(ranges, index, part) });

  /** A new range starts where the last range stops. The first range is the span. */
  function add(): void {
    const last = ranges.at(-1);
    const first = {
      ...spanOf(engine.settings),
      rbwHz: 100e3,
      limit: referenceLevel - 2 * dbPerDivision,
      unit: powerUnit(engine.unit) as LevelUnit,
    };
    edited = ranges.length;
    set({
      spuriousRanges: [...ranges, last ? { ...last, lowHz: last.highHz, highHz: last.highHz + widthOf(last) } : first],
    });
  }

  function remove(index: number): void {
    edited = null;
    change(index, null);
  }
</script>

{#each ranges as range, index (index)}
  <div class="row">
    <button
      class="grow range"
      aria-pressed={edited === index}
      title="Edit this range"
      onclick={() => (edited = edited === index ? null : index)}
    >
      <span class="clip">{formatEnds(range)}</span><span class="muted">
        {Number(range.limit.toFixed(1))}
        {range.unit}/{formatBandwidth(range.rbwHz)}
      </span>
    </button>
    <CrossButton label="Remove range {index + 1}" onclick={() => remove(index)} />
  </div>
  {#if edited === index}
    {@const part = partsOf(range, (changed) => change(index, changed))}
    {@const end = endsOf(range, (moved) => change(index, moved), { lowHz: 0, highHz: 1e11 })}
    <div class="card stack">
      <Field label="Range start" {...end('lowHz')} quantity={frequency()} />
      <Field label="Range stop" {...end('highHz')} quantity={frequency()} />
      <Field label="Range RBW" {...part('rbwHz')} quantity={bandwidth} min={1} max={1e8} />
      <Field label="Range limit" {...part('limit')} quantity={plain(range.unit)} min={-250} max={250} />
    </div>
  {/if}
{/each}
<div class="row even">
  <button disabled={ranges.length >= MAX_SPURIOUS_RANGES} onclick={add}>Add a range</button>
  <button
    title="CSV rows of start, stop, RBW and limit"
    onclick={() => chooseAndRead('Spurious ranges', ['csv', 'txt'], (payload) => call('importSpuriousRanges', payload))}
  >
    Import ranges…
  </button>
</div>
{#if ranges.length > 0}<ChooseAgain kinds={['ranges']} read={(request) => call('importSpuriousRanges', request)} />{/if}
<Field label="Sweeps" {...setting('spuriousSweeps')} quantity={whole()} />
<Switch label="Leave out the channel's carrier" {...setting('spuriousSkipsCarrier')} />
<Switch label="The transmitter is in standby" {...setting('spuriousStandby')} />
<ChannelFields />
<Button class="primary" {whyNot} onclick={() => run('measureSpurious', {})}>Measure spurious</Button>
{#if engine.runs.spurious}<SpuriousTable result={engine.runs.spurious} />{/if}

<style>
  .range {
    justify-content: space-between;
  }
</style>
