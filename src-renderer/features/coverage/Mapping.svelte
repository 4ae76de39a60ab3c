<!-- The heat map of a floor, and the hunt on it. -->
<script lang="ts">
  import { metresPerPixel } from '../../../src-shared/features/coverage/alignment';
  import { levelText } from '../../../src-shared/features/coverage/wording';
  import { counted } from '../../../src-shared/wording';
  import { Button, duration, Field, Section, setting, TextField } from '../../controls';
  import { call, chooseAndWrite, engine } from '../../link';
  import LevelMeter from '../hunt/LevelMeter.svelte';
  import LogFields from './LogFields.svelte';
  import { strongestOf } from './paint-plan';
  import StoreyChannel from './StoreyChannel.svelte';
  import StoreyChoice from './StoreyChoice.svelte';
  import { storeys } from './storeys.svelte';
  import ToolButton from './ToolButton.svelte';

  const { view } = $derived(storeys);
  const strongest = $derived(view && strongestOf(view)?.level);
  const pixelM = $derived(view && metresPerPixel(view));

  const exportMap = (path: string): Promise<void> =>
    chooseAndWrite('Export the heat map', 'heat-map', ['csv'], (file) => call('exportHeatMap', { path, file }));
</script>

<StoreyChoice />
{#if view}
  {#if !view.log}
    <LevelMeter />
    <StoreyChannel of="channel" />
  {/if}
  <div class="row even">
    {#if !view.log}
      <ToolButton tool="walk" whyNot={storeys.whyNotMeasure}>{engine.walk ? 'End the walk' : 'Walk'}</ToolButton>
    {/if}
    <ToolButton tool="scale">Scale the plan</ToolButton>
  </div>
  <div class="stack" role="group" aria-label="Survey">
    <p class="hint">
      {counted(view.points.length, 'point')}.
      {#if pixelM}The plan is {(pixelM * view.widthPx).toFixed(1)} m wide.{/if}
      {#if typeof strongest === 'number'}The strongest is {`${levelText(strongest)} ${view.unit}`.trim()}.{/if}
    </p>
    {#if !view.log && !view.channel && view.points.length > 0}<p class="note">Give a channel to map.</p>{/if}
    {#each view.warnings as warning (warning)}<p class="note">{warning}</p>{/each}
  </div>
  {#if view.log || view.points.length === 0}<LogFields {view} />{/if}
  <Section title="More about this floor">
    <TextField
      label="Floor's name"
      value={view.name}
      maxlength={80}
      onchange={(name) => name.trim() && storeys.edit({ name })}
    />
    <Field label="Time at a point" {...setting('pointDurationS')} quantity={duration} />
    <Button whyNot={!storeys.heat && 'There is no heat map yet.'} onclick={() => exportMap(view.path)}>
      Export the heat map…
    </Button>
  </Section>
{/if}
