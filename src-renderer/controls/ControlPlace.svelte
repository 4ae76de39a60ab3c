<!-- A tab or a panel that is on screen only at times. The command list can still find its controls, and show it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { finder, place, providePlace } from '../commands/places.svelte';

  const { name, shown, show, children }: { name: string; shown: boolean; show(): void; children: Snippet } = $props();
  providePlace(() => shown);
</script>

{#if shown || finder.needsAll}
  <div class="place" hidden={!shown} {@attach place(name, () => shown || show())}>{@render children()}</div>
{/if}

<style>
  div:not([hidden]) {
    display: contents;
  }
</style>
