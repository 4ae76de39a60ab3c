<!-- The settings that are changed most. They stay over the plots in every job and at every size. -->
<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronUp from '@lucide/svelte/icons/chevron-up';
  import { ACTIONS } from '../actions';
  import { bandwidth, Button, duration, Field, plain, setting, span, tuningRange } from '../controls';
  import { engine } from '../link';
  import { frequencyField } from '../settings/fields';
  import { widthOf } from '../../src-shared/spectrum';
  import { panels } from './panels.svelte';
  import RbwField from '../settings/RbwField.svelte';

  const { settings, unit } = $derived(engine);
  const isZeroSpan = $derived(settings.mode === 'zerospan');
  const widestHz = $derived(Math.max(100, tuningRange().highHz, widthOf(tuningRange())));
</script>

<div role="group" aria-label="Tuning">
  <Field label="Centre" {...setting('centerHz')} {...frequencyField()} />
  {#if isZeroSpan}<Field label="Time" {...setting('zeroSpanTimeS')} quantity={duration} />
  {:else}<Field label="Span" {...setting('spanHz')} quantity={span} min={100} max={widestHz} />{/if}
  <Field
    label="Reference"
    {...setting('referenceLevel')}
    quantity={plain(unit, settings.dbPerDivision)}
    min={-200}
    max={200}
  />
  {#if isZeroSpan}<Field label="Bandwidth" {...setting('zeroSpanBandwidthHz')} quantity={bandwidth} />
  {:else}<RbwField />{/if}
  <Button action={ACTIONS.settings} aria-expanded={panels.settings.shown}>
    More{#if panels.settings.shown}<ChevronUp />{:else}<ChevronDown />{/if}
  </Button>
</div>

<style>
  div {
    display: flex;
    grid-area: tuning;
    gap: 12px;
    align-items: start;
    padding: 4px 2px 4px 10px;
    --label-width: auto;
  }
  div > :global(.labelled) {
    position: relative;
    min-width: 0;
    max-width: 230px;
    flex: 1 1 auto;
  }
  div :global(input) {
    width: 70px;
  }
  div > :global(button) {
    flex: none;
    margin-left: auto;
  }
  /* An error floats, since it goes on the next click, and the plot must not move under that. */
  div :global([role='alert']) {
    position: absolute;
    top: 100%;
    z-index: 2;
    padding: 4px 8px;
    border: 1px solid var(--bad);
    border-radius: var(--radius);
    background: var(--raised);
    pointer-events: none;
  }
  /* A note wraps under its field, and does not widen it. */
  div :global(.note) {
    width: 0;
    min-width: 100%;
  }
</style>
