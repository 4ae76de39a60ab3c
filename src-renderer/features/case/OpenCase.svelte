<script lang="ts">
  import { onMount } from 'svelte';
  import { CASE_FILE } from '../../../src-shared/features/case/case-file';
  import type { KnownCase } from '../../../src-shared/features/case/contract';
  import Dialog from '../../dialogs/Dialog.svelte';
  import AttemptButton from '../../dialogs/AttemptButton.svelte';
  import { baseName, call, chooseFile, desktop, run } from '../../link';
  import { closeDialog } from '../../ui.svelte';

  let cases = $state.raw<KnownCase[]>();
  onMount(() => void run('listCases', {}).then((known) => (cases = known)));

  async function browse(): Promise<void> {
    const file = await chooseFile({ title: `Choose a case's ${CASE_FILE}`, extensions: ['json'] });
    if (file) await call('openCaseFile', { file }).then(closeDialog);
  }
</script>

<Dialog title="Open a case">
  <div class="card column picks">
    {#each cases ?? [] as { name, folder } (folder)}
      {@const folderName = baseName(folder)}
      <AttemptButton closes class="quiet" title={folder} work={() => call('openCase', { folder })}>
        <span class="grow clip">{name}</span>
        {#if folderName !== name}<span class="muted clip">{folderName}</span>{/if}
      </AttemptButton>
    {/each}
    {#if cases?.length === 0}<p class="hint">The folder for recordings holds no case.</p>{/if}
  </div>
  {#if desktop}<AttemptButton work={browse}>Choose one elsewhere…</AttemptButton>
  {:else}<p class="hint">For a case from another computer, put its folder into the served folder.</p>{/if}
</Dialog>
