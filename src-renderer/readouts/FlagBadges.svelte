<script lang="ts">
  import { FLAGS, type Flag } from '../../src-shared/flags';

  const { flags }: { flags: readonly Flag[] } = $props();
</script>

{#each flags as flag (flag)}<b class="badge warn" title={FLAGS[flag].warning}>{FLAGS[flag].label}</b>{/each}

<style>
  b {
    margin-right: 4px;
  }
</style>
