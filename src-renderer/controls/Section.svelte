<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { Snippet } from 'svelte';

  let { title, open = $bindable(false), children }: { title: string; open?: boolean; children: Snippet } = $props();
</script>

<details bind:open>
  <summary><ChevronRight />{title}</summary>
  {#if open}<div class="stack">{@render children()}</div>{/if}
</details>

<style>
  details {
    border-bottom: 1px solid var(--line);
  }
  summary {
    display: flex;
    gap: 4px;
    align-items: center;
    padding: 6px;
    font-weight: 600;
    cursor: pointer;
  }
  summary :global(svg) {
    color: var(--muted);
  }
  [open] > summary :global(svg) {
    rotate: 90deg;
  }
  div {
    gap: 4px;
    padding: 0 4px 8px 10px;
  }
</style>
