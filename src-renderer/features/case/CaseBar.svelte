<script lang="ts">
  import Briefcase from '@lucide/svelte/icons/briefcase';
  import Camera from '@lucide/svelte/icons/camera';
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import { Button, CrossButton } from '../../controls';
  import Popup from '../../controls/Popup.svelte';
  import { engine, link, run, showError, watch } from '../../link';
  import { openDialog } from '../../ui.svelte';
  import { CASE_ACTIONS } from './actions';
  import CaptionOffer from './CaptionOffer.svelte';
  import { caseView, continueCase } from './case.svelte';

  let button = $state<HTMLElement>();
  let hasMenu = $state(false);
  const { case: open, source, recording, lastRecording } = $derived(engine);
  const { offered, uncaptioned } = $derived(caseView);
  const isOpen = $derived(open !== null);
  const addsRecording = $derived(source?.can.live ?? true);

  const entries = $derived.by(() => {
    const noCase = !open && 'Start or open a case first.';
    const nothingToAdd = addsRecording && !lastRecording && 'Open a file or make a recording first.';
    return [
      { name: 'Items and report…', run: () => openDialog(import('./CaseReport.svelte')), whyNot: noCase },
      { ...CASE_ACTIONS.addPhotos, name: 'Add photos…', whyNot: noCase },
      {
        ...CASE_ACTIONS.addToCase,
        name: addsRecording && lastRecording ? 'Add the last recording' : 'Add the open file',
        whyNot: noCase || nothingToAdd,
      },
      { ...CASE_ACTIONS.newCase, name: 'New case…', startsGroup: true },
      { ...CASE_ACTIONS.openCase, name: 'Open a case…' },
      { ...CASE_ACTIONS.closeCase, name: 'Close the case', whyNot: noCase },
    ] as { name: string; run(): unknown; whyNot?: string | false; startsGroup?: boolean }[];
  });

  // An engine that has started anew has no case open either.
  watch(
    () => [isOpen, link.freshStarts],
    async () => (caseView.last = isOpen ? undefined : (await run('listCases', {}))?.find(({ isLast }) => isLast)),
  );
</script>

<div class="row case">
  <button
    class="menu"
    class:bad={open?.problem}
    aria-haspopup="dialog"
    title={open ? (open.problem ?? open.folder) : 'Keep a visit in one folder'}
    bind:this={button}
    onclick={() => (hasMenu = true)}
  >
    {#if !open}<Briefcase />{/if}<span class="clip">{open ? `Case: ${open.name}` : 'Case'}</span><ChevronDown />
  </button>
  <Button action={CASE_ACTIONS.snapshot} disabled={!source}><Camera /><span class="word">Snapshot</span></Button>
  {#if offered && !hasMenu}
    <div class="card stack offer" role="status">
      <div class="row">
        <span class="grow clip" title={offered.folder}>Last case: <b>{offered.name}</b></span>
        <button class="primary" onclick={() => continueCase(offered).catch(showError)}>Continue</button>
        <CrossButton label="Go on without a case" onclick={() => (caseView.isDeclined = true)} />
      </div>
      {#if recording || lastRecording}
        <p class="warn">Is this recording part of that case? It is in none yet. Continue adds it.</p>
      {/if}
    </div>
  {:else if uncaptioned && open?.items.some(({ path }) => path === uncaptioned) && !hasMenu}
    {#key uncaptioned}
      <div class="card row offer">
        <CaptionOffer path={uncaptioned} onclose={() => (caseView.uncaptioned = null)} />
      </div>
    {/key}
  {/if}
</div>
{#if hasMenu && button}
  <Popup label="Case" control={button} onclose={() => (hasMenu = false)}>
    {#snippet children(close)}
      <div class="column entries">
        {#each entries as entry (entry.name)}
          {#if entry.startsGroup}<hr />{/if}
          <Button
            class="quiet"
            whyNot={entry.whyNot}
            onclick={() => {
              close();
              entry.run();
            }}
          >
            {entry.name}
          </Button>
        {/each}
      </div>
    {/snippet}
  </Popup>
{/if}

<style>
  /* It takes the room that the toolbar has left, so that a long name never wraps that. */
  .case {
    max-width: max-content;
    flex: 1000 0 100px;
    flex-wrap: nowrap !important;
  }
  @media (width >= 1340px) {
    :global([data-controls='small']) .case {
      flex-basis: 170px;
    }
  }
  .case > :global(button:not(.menu)) {
    flex: none;
  }
  .menu {
    min-width: 52px;
    max-width: 240px;
  }
  .offer {
    position: fixed;
    top: calc(var(--control) + 17px + var(--under-toolbar, 0px));
    right: 6px;
    z-index: 5;
    width: 310px;
    gap: 8px;
    padding: 5px 5px 5px 10px;
    border-color: var(--accent);
    background: var(--raised);
    box-shadow: 0 4px 16px #0006;
  }
  .offer :global(button) {
    flex: none;
  }
  /* Screen readers still get the word. */
  @media (width < 1340px) {
    .word {
      position: absolute;
      opacity: 0;
      font-size: 0;
    }
  }
  .entries :global(button) {
    justify-content: start;
    padding-right: 24px;
  }
  hr {
    width: 100%;
    margin: 4px 0;
    border: 0;
    border-top: 1px solid var(--line);
  }
</style>
