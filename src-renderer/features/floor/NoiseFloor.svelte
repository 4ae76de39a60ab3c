<script lang="ts">
  import { comparedAmong } from '../../../src-shared/features/compare/contract';
  import { targetOrWhyNot } from '../../../src-shared/features/floor/chosen';
  import { AVERAGINGS } from '../../../src-shared/features/floor/floor';
  import { blockColumns, conclusions, grounds, headline } from '../../../src-shared/features/floor/wording';
  import { Button, Choice, duration, Field, optionsOf, Section, Segments, setting, withAuto } from '../../controls';
  import { engine, run, set, settled, watch, whyBusy } from '../../link';
  import Sheet from '../../table/Sheet.svelte';
  import { ask } from '../../ui.svelte';
  import AddReference from '../compare/AddReference.svelte';
  import FloorCharts from './FloorCharts.svelte';
  import TargetFields from './TargetFields.svelte';

  const VIEWS = [
    [true, 'Charts'],
    [false, 'Rows'],
  ] as const;
  let showsCharts = $state(true);
  const view = $derived(engine.floor);
  const target = $derived(targetOrWhyNot(engine.settings));
  const isLive = $derived(engine.source?.can.live ?? false);
  const whyNot = $derived(
    (!engine.source && 'Connect to a receiver or open a file first.') ||
      (typeof target === 'string' && target) ||
      whyBusy(),
  );

  watch(
    () => engine.workspaceId,
    () => run('recallFloor', {}),
  );

  async function measure(of: 'air' | 'receiver'): Promise<void> {
    const text = isLive
      ? 'Take the antenna off, and put a 50 Ω load on the input. The result holds for this receiver, gain and band.'
      : 'Was this file recorded with a 50 Ω load on the input? The result holds for its receiver, gain and band.';
    if (of === 'receiver' && !(await ask({ title: "Measure the receiver's own noise?", text, yes: 'Measure' }))) return;
    await settled();
    await run('measureFloor', { of });
  }
</script>

<TargetFields />
{#if typeof target === 'string'}<p class="note">{target}</p>{/if}
{#if isLive}<Field label="Measure for" {...setting('floorDurationS')} quantity={duration} />{/if}
<Button class="primary" {whyNot} onclick={() => measure('air')}>
  Measure the floor{engine.timeline?.selection ? ' of the selection' : ''}
</Button>

{#if view}
  {@const { result, old } = view}
  <div class="card stack dense" role="group" aria-label="Noise floor result">
    <div class="row">
      <b class="grow level" class:muted={old}>{headline(result)}</b>
      {#if old}<b class="badge warn">Old</b>{/if}
    </div>
    {#if old}<p class="note">{old} Measure again.</p>{/if}
    <p class="muted">{result.name}</p>
    {#each conclusions(result) as sentence (sentence)}<p>{sentence}</p>{/each}
    {#each result.warnings as warning, at (at)}<p class="note">{warning}</p>{/each}
    <p class="hint">{grounds(result)}</p>
  </div>
  {#snippet tools()}<Segments label="Show the blocks as" bind:value={showsCharts} options={VIEWS} />{/snippet}
  {#snippet charts()}<FloorCharts {result} />{/snippet}
  <Sheet
    title="Floor"
    rows={result.blocks}
    columns={blockColumns(result)}
    remark={[old && `Old: ${old}`, `${result.name}: ${headline(result)}.`, ...conclusions(result), grounds(result)]
      .filter(Boolean)
      .join(' ')}
    isOfSource={view.isOfSource}
    {tools}
    picture={showsCharts ? charts : undefined}
  />
{/if}

{#if engine.references.length > 0}
  <Choice
    label="Rise over"
    value={comparedAmong(engine.references, engine.settings.comparedReference)?.slot}
    options={engine.references.map(({ slot, title }) => [slot, `R${slot + 1} ${title}`] as const)}
    onchange={(comparedReference) => set({ comparedReference })}
  />
{/if}
<AddReference />
<Button {whyNot} onclick={() => measure('receiver')}>Measure the receiver's own noise…</Button>
<Section title="More about the floor">
  <Choice
    label="Trace averages"
    {...setting('floorAveraging')}
    options={withAuto(optionsOf(AVERAGINGS, { log: 'Decibels' }), 'As the file says')}
    disabled={isLive && "It is for another analyzer's trace."}
  />
  <Button whyNot={!view?.hasOwnNoise && 'There is none.'} onclick={() => run('forgetOwnNoise', {})}>
    Forget the receiver's own noise
  </Button>
</Section>

<style>
  .level {
    font-size: 20px;
  }
</style>
