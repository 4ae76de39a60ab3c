<script lang="ts">
  import { call, chooseAndWrite } from '../../link';

  /** `of` names the file. The command takes the format from its extension. */
  const { of, command }: { of: string; command: 'writeReport' | 'writeDrive' } = $props();
  const save = (extension: string): Promise<void> =>
    chooseAndWrite(`Export the ${of}`, of, [extension], (file) => call(command, { file }));
</script>

<div class="row even">
  {#each ['GeoJSON', 'KML', 'CSV'] as format (format)}
    <button onclick={() => save(format.toLowerCase())}>{format}…</button>
  {/each}
</div>
