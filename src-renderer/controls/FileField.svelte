<script lang="ts">
  import CrossButton from './CrossButton.svelte';
  import { run } from '../link/engine.svelte';
  import { baseName, chooseFile } from '../link/files';

  interface Props {
    label: string;
    extensions: string[];
    path: string | undefined;
    /** `token` is how commands name the file. */
    onchange(path: string | undefined, token?: string): unknown;
  }
  const { label, extensions, path, onchange }: Props = $props();

  async function choose(): Promise<void> {
    const file = await chooseFile({ title: label, extensions });
    const chosen = file && (await run('allowMonitorFile', { file }));
    if (file && chosen) onchange(chosen, file);
  }
</script>

<div class="labelled">
  <span>{label}</span>
  <div class="row">
    <button type="button" class="grow" aria-label="Choose the {label}" onclick={choose}>
      <span class="clip">{path ? baseName(path) : 'Choose…'}</span>
    </button>
    {#if path}<CrossButton label="Remove the {label}" onclick={() => onchange(undefined)} />{/if}
  </div>
</div>
