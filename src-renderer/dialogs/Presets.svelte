<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import IconButton from '../controls/IconButton.svelte';
  import { call, engine, run } from '../link/engine.svelte';
  import { ask, closeDialog } from '../ui.svelte';
  import Dialog from './Dialog.svelte';

  let name = $state('');

  async function remove(preset: string): Promise<void> {
    const question = { title: `Delete ${preset}?`, text: 'A preset cannot be brought back.', yes: 'Delete' };
    if (await ask(question)) await run('deletePreset', { name: preset });
  }
</script>

<Dialog title="Presets" onsubmit={() => call('savePreset', { name }).then(() => (name = ''))}>
  {#snippet children(attempt)}
    <div class="row">
      <input
        class="grow"
        aria-label="Name"
        placeholder="A name for the present settings"
        maxlength="100"
        bind:value={name}
      />
      <button class="primary" disabled={!name.trim()}>
        {engine.presets.includes(name.trim()) ? 'Replace' : 'Save'}
      </button>
    </div>
    {#each engine.presets as preset (preset)}
      <div class="row">
        <button
          type="button"
          class="grow"
          onclick={() => attempt(() => call('loadPreset', { name: preset }).then(closeDialog))}
        >
          <span class="clip">{preset}</span>
        </button>
        <IconButton icon={X} label="Delete {preset}" onclick={() => remove(preset)} />
      </div>
    {/each}
  {/snippet}
</Dialog>
