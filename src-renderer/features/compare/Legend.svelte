<!-- Names the references over the plot, in every job, with what the active marker reads on each. -->
<script lang="ts">
  import { link, run, watch } from '../../link';
  import { referenceName, referenceReading } from '../../plot/captions';
  import { ui } from '../../ui.svelte';

  const references = $derived((!link.reading?.zeroSpan && link.reading?.spectrum?.references) || []);

  watch(
    () => link.freshStarts,
    () => run('restoreReferences', {}),
  );
</script>

{#each references as reference (reference.slot)}
  {@const marker = reference.markers.find(({ index }) => index === ui.marker)}
  <span class="clip name" style:color="var(--reference-{reference.slot})" title={referenceName(reference)}>
    {referenceName(reference)}
  </span>
  {#if marker}<b style:color="var(--reference-{reference.slot})">
      M{ui.marker + 1} on R{reference.slot + 1}: {referenceReading(marker)}
    </b>{/if}
{/each}

<style>
  .name {
    max-width: 100%;
  }
</style>
