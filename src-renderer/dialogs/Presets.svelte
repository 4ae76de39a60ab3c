<script lang="ts">
  import { CrossButton } from '../controls';
  import { call, engine, run } from '../link';
  import { mayDelete } from '../ui.svelte';
  import Dialog from './Dialog.svelte';
  import AttemptButton from './AttemptButton.svelte';

  let name = $state('');

  async function remove(preset: string): Promise<void> {
    if (await mayDelete(preset)) await run('deletePreset', { name: preset });
  }
</script>

<Dialog title="Presets" onsubmit={() => call('savePreset', { name }).then(() => (name = ''))}>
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
      <AttemptButton closes class="grow" work={() => call('loadPreset', { name: preset })}>
        <span class="clip">{preset}</span>
      </AttemptButton>
      <CrossButton label="Delete {preset}" onclick={() => remove(preset)} />
    </div>
  {/each}
</Dialog>
