<!-- The case's items, to caption, tick and order, beside the report's text. Every change is saved at once. -->
<script lang="ts">
  import { MAX_CASE_NAME_CHARS } from '../../../src-shared/features/case/case-file';
  import type { ReportDetails } from '../../../src-shared/features/report/details';
  import { counted } from '../../../src-shared/wording';
  import { TextField } from '../../controls';
  import Dialog from '../../dialogs/Dialog.svelte';
  import AttemptButton from '../../dialogs/AttemptButton.svelte';
  import { call, engine, isRecording, latestOnly, run } from '../../link';
  import { closeDialog, openDialog } from '../../ui.svelte';
  import DetailFields from '../report/DetailFields.svelte';
  import SaveReport from '../report/SaveReport.svelte';
  import ItemRow from './ItemRow.svelte';
  import { addPhotos } from './photos';
  import { caseView } from './case.svelte';

  const { case: open } = $derived(engine);
  const ticked = $derived(open?.items.filter(({ inReport }) => inReport).length ?? 0);
  const whyNot = $derived(
    isRecording() ? 'A recording is running. Stop it first.' : ticked === 0 && 'Tick at least one item.',
  );
  /** The engine's answers lag behind the typing. */
  let typed = $state<Partial<ReportDetails>>({});
  let unsent: Partial<ReportDetails> = {};
  const queue = latestOnly();

  function send(): Promise<unknown> {
    const change = unsent;
    unsent = {};
    return Object.keys(change).length > 0 ? run('setCaseReport', change) : Promise.resolve();
  }

  function change(part: Partial<ReportDetails>): void {
    typed = { ...typed, ...part };
    unsent = { ...unsent, ...part };
    queue(send);
  }

  $effect(() => {
    if (!open) closeDialog();
  });
  // Each item has its own field for a caption here.
  $effect(() => void (caseView.uncaptioned &&= null));
</script>

{#if open}
  <Dialog title="Report">
    {#snippet children(attempt)}
      <div class="case-report">
        <div class="stack">
          <ol class="card" aria-label="Items">
            {#each open.items as item, index (item.path)}
              <ItemRow {item} isFirst={index === 0} isLast={index === open.items.length - 1} />
            {:else}
              <li class="muted empty">This case is empty. Take a snapshot, record, or add photos.</li>
            {/each}
          </ol>
          <div class="row">
            <AttemptButton work={addPhotos}>Add photos…</AttemptButton>
            <p class="grow hint count">{ticked} of {counted(open.items.length, 'item')} in the report, in this order</p>
          </div>
        </div>
        <div class="stack text">
          <TextField
            label="Case"
            value={open.name}
            maxlength={MAX_CASE_NAME_CHARS}
            onchange={(name) => name.trim() && attempt(() => call('renameCase', { name }))}
          />
          <DetailFields details={{ ...open.report, ...typed }} sitePlaceholder={open.name} onchange={change} />
          {#if open.problem}<p class="bad" role="alert">{open.problem}</p>{/if}
          <span class="grow"></span>
          {#if isRecording()}
            <p class="bad" role="status">{whyNot}</p>
          {:else if engine.source}
            <p class="hint">
              What is on screen is in this report only once it is in the case.
              <button type="button" class="link" onclick={() => openDialog(import('../report/Report.svelte'))}>
                Only the open source…
              </button>
            </p>
          {/if}
          <SaveReport writer="writeCaseReport" stem="report" prepare={() => send().then(() => ({}))} {whyNot} />
        </div>
      </div>
    {/snippet}
  </Dialog>
{/if}

<style>
  :global(dialog[open]:has(.case-report)) {
    width: 1120px !important;
  }
  .case-report {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 370px;
    gap: 16px;
  }
  ol {
    height: min(520px, 100vh - 190px);
    flex: auto;
    margin: 0;
    padding: 0;
    overflow: hidden auto;
    list-style: none;
  }
  .empty {
    padding: 12px;
  }
  .count {
    text-align: right;
  }
  .text {
    gap: 8px;
    --label-width: 72px;
  }
</style>
