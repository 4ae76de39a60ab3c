<script lang="ts">
  import { formatDuration } from '../../src-shared/units';
  import { formatLevel } from '../controls/quantities';
  import { link } from '../link/engine.svelte';

  const pass = $derived(link.reading?.zeroSpan);
  const rows = $derived([
    ['Burst width', pass?.widthS ? formatDuration(pass.widthS) : '–'],
    ['Period', pass?.periodS ? formatDuration(pass.periodS) : '–'],
    ['Highest sample', `${formatLevel(pass?.peakLevel)} ${link.reading?.unit ?? ''}`],
    ['Mean', `${formatLevel(pass?.meanLevel)} ${link.reading?.unit ?? ''}`],
  ]);
</script>

{#each rows as [name, text] (name)}
  <div class="card" role="group" aria-label={name}>
    <h3>{name}</h3>
    <p class="large">{text}</p>
  </div>
{/each}
{#if pass && !pass.widthS}<p class="hint">Timing needs whole bursts in view, 13 dB over their gaps.</p>{/if}
