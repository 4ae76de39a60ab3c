<!-- Under the toolbar: a tab for each receiver, and what concerns them all. -->
<script lang="ts">
  import { LETTERS } from '../../../src-shared/letters';
  import { Button, Choice, Segments } from '../../controls';
  import { currentJob } from '../../layout/jobs';
  import { engine, run, set } from '../../link';
  import { mayEndRuns } from './leave';
  import Tab from './Tab.svelte';

  const LAYOUTS = [
    ['side-by-side', 'Side by side'],
    ['overlaid', 'Overlaid'],
  ] as const;
  const { receiverTabs: tabs, letter, source } = $derived(engine);
  const { receiversLayout } = $derived(engine.preferences);
  const hasTiles = $derived(receiversLayout === 'side-by-side' && currentJob().middle !== 'page');
  const others = $derived(LETTERS.filter((each) => each !== letter && tabs.some((tab) => tab.letter === each)));
  const subtracted = $derived(others.find((each) => each === engine.settings.subtractedReceiver) ?? null);
  const live = $derived(tabs.filter(({ isLive }) => isLive));
  const lacksSiblings = $derived(
    source?.file?.recordedAs && !tabs.some((tab) => tab.letter !== letter && tab.recordedAs === tab.letter),
  );

  let heightPx = $state(0);
  // The toolbar's offers hang below the strip, where they hide no receiver's failure.
  $effect(() => {
    const { style } = document.documentElement;
    style.setProperty('--under-toolbar', `${heightPx}px`);
    return () => style.removeProperty('--under-toolbar');
  });

  async function openTogether(): Promise<void> {
    if (await mayEndRuns('Open them')) await run('openTogether', {});
  }
</script>

<section
  class="receivers"
  class:tiled={hasTiles && tabs.length > 1}
  aria-label="Receivers"
  bind:offsetHeight={heightPx}
>
  {#each tabs as tab (tab.letter)}<Tab {tab} hasTile={hasTiles} />{/each}
  <div class="tools">
    {#if tabs.length > 1}
      <Segments
        label="Layout"
        value={receiversLayout}
        options={LAYOUTS}
        onchange={(layout) => run('setPreferences', { receiversLayout: layout })}
      />
      <div class="row">
        <Choice
          label="Difference"
          bare
          value={subtracted}
          options={[[null, 'No difference'], ...others.map((each) => [each, `${letter} − ${each}`] as const)]}
          onchange={(subtractedReceiver) => set({ subtractedReceiver })}
        />
      </div>
    {:else}
      <span class="muted">This was recorded as receiver {source?.file?.recordedAs} of several.</span>
    {/if}
    {#if live.length > 1}
      <div class="row even">
        <Button title="Give all the mode, centre, span and RBW of {letter}" onclick={() => run('tuneAll', {})}>
          Tune all
        </Button>
        {#if live.some(({ recordsAll }) => !recordsAll)}<button onclick={() => run('recordAll', {})}>
            Record all
          </button>{/if}
        {#if live.some(({ recordsAny }) => recordsAny)}
          <button class="bad" title="Stop all recordings" onclick={() => run('stopAllRecordings', {})}>End all</button>
        {/if}
      </div>
    {/if}
    {#if lacksSiblings}<button class="primary" onclick={openTogether}>Open the others</button>{/if}
  </div>
</section>

<style>
  .receivers {
    display: flex;
    flex: none;
    gap: 6px;
    padding: 0 8px 6px;
  }
  .tiled {
    min-height: clamp(96px, 17vh, 240px);
  }
  .tools {
    display: flex;
    flex: none;
    gap: 6px;
    align-items: center;
  }
  .tiled .tools {
    flex-direction: column;
    gap: 4px;
    align-items: stretch;
  }
  .tools .row {
    flex-wrap: nowrap !important;
  }
</style>
