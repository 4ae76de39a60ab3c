<!-- The web host's stand-in for the desktop's file dialogs. -->
<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import type { FileChoice, FolderEntry } from '../../src-shared/contract/host';
  import { formatBytes } from '../../src-shared/units';
  import { Choice } from '../controls';
  import { folderUrl, pickFiles, showError, tokenOfFiles } from '../link';
  import Dialog from './Dialog.svelte';

  const { choice, answer }: { choice: FileChoice; answer(name: string | null): void } = $props();
  let entries = $state.raw<FolderEntry[]>([]);
  let stem = $state(untrack(() => choice.saveAs?.replace(/\.[^.]*$/, '') ?? ''));
  let extension = $state(untrack(() => choice.extensions[0]));

  const exists = $derived(
    entries.some(({ name }) => name.replace(/\.sigmf-data$/, '.sigmf-meta') === `${stem}.${extension}`),
  );
  const listed = $derived(
    entries.filter(({ name }) =>
      choice.extensions.length > 0
        ? choice.extensions.includes(name.toLowerCase().replace(/.*\./, ''))
        : !/\.(notes\.json|part|sigmf-data|html|pdf|png)$|^(settings\.json|fieldsweep\.log)$/.test(name),
    ),
  );

  onMount(
    () =>
      void fetch(folderUrl())
        .then(async (response) => (entries = (await response.json()) as FolderEntry[]))
        .catch(showError),
  );

  async function upload(): Promise<void> {
    const token = await tokenOfFiles(await pickFiles('', true));
    if (token) answer(token);
  }
</script>

<Dialog title={choice.title} onsubmit={() => answer(`${stem}.${extension}`)} oncancel={() => answer(null)}>
  {#snippet children(attempt)}
    {#if choice.saveAs}
      <label class="labelled"><span>Name</span><input required spellcheck="false" bind:value={stem} /></label>
      <Choice label="Format" bind:value={extension} options={choice.extensions.map((each) => [each, `.${each}`])} />
      {#if exists}<p class="note">A file of this name is in the served folder.</p>{/if}
      <button class="primary">{exists ? 'Replace it' : 'Save'}</button>
    {:else}
      <div class="card column picks">
        {#each listed as { name, bytes } (name)}
          <button type="button" class="quiet" onclick={() => answer(name)}>
            <span class="grow clip">{name}</span><span class="muted">{formatBytes(bytes)}</span>
          </button>
        {:else}<p class="hint">The served folder has no such file.</p>{/each}
      </div>
      <button type="button" onclick={() => attempt(upload)}>Upload from this computer…</button>
    {/if}
  {/snippet}
</Dialog>
