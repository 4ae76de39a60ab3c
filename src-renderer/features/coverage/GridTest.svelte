<script lang="ts">
  import { middleOf } from '../../../src-shared/features/coverage/geometry';
  import { nextArea } from '../../../src-shared/features/coverage/grid-test';
  import { areaColumns, describeShare, describeTest } from '../../../src-shared/features/coverage/wording';
  import { verdictTone, verdictWord } from '../../../src-shared/judge/verdict';
  import { Button } from '../../controls';
  import AcceptLevel from '../../limits/AcceptLevel.svelte';
  import Sheet from '../../table/Sheet.svelte';
  import { openDialog } from '../../ui.svelte';
  import GridFields from './GridFields.svelte';
  import OpenQuestions from './OpenQuestions.svelte';
  import StoreyChannel from './StoreyChannel.svelte';
  import StoreyChoice from './StoreyChoice.svelte';
  import { storeys } from './storeys.svelte';
  import ToolButton from './ToolButton.svelte';

  const { view } = $derived(storeys);
  const test = $derived(view?.test);
  const next = $derived(test && !view?.log ? nextArea(test) : undefined);
</script>

<StoreyChoice />
{#if view}
  {@const unit = view.log ? view.unit : 'dBm'}
  {#if next}
    <Button
      class="primary"
      title="Stand at the ring first."
      whyNot={storeys.whyNotMeasure || (!view.testChannel && 'Give the channel first.')}
      onclick={() => storeys.measure(middleOf(next.box))}
    >
      Measure area {next.name}
    </Button>
  {/if}
  {#if test}
    {@const { passed, reason, withheldBy } = test.verdict}
    {@const summary = describeTest(test, view.rules, unit)}
    <div class="card stack" role="group" aria-label="Floor's result">
      <p class="large {verdictTone(passed)}">{verdictWord(passed)}</p>
      <p>{summary}</p>
      {#if reason}<p class="note">{reason}</p>{/if}
      <AcceptLevel {withheldBy} />
      <OpenQuestions {view} {test} />
      {#each test.warnings as warning (warning)}<p class="note">{warning}</p>{/each}
      {#if view.log && test.share !== null}<p class="hint">{describeShare(test.share)}</p>{/if}
      <button onclick={() => openDialog(import('../case/CaseReport.svelte'))}>Report the case…</button>
    </div>
    <Sheet
      title="Areas"
      rows={test.areas}
      columns={Object.values(areaColumns(view.unit))}
      remark="{view.name}: {verdictWord(passed)}. {summary} {reason ?? ''}"
    />
  {/if}
  {#if !view.log}<StoreyChannel of="testChannel" />{/if}
  {#if view.grid}
    <GridFields {view} grid={view.grid} {unit} />
  {:else}
    <ToolButton tool="outline" whyNot={!view.scale && 'Scale the plan first.'}>Lay the grid</ToolButton>
  {/if}
{/if}
