<script lang="ts">
  import { formatMeasured } from '../../src-shared/precision';
  import { formatLevel } from '../controls/quantities';
  import { engine, link, run } from '../link/engine.svelte';
  import { ui } from '../ui.svelte';
  import PeakFields from './PeakFields.svelte';
  import { describeFrozen } from './wording';

  let byLevel = $state(true);
  const spectrum = $derived(link.reading?.spectrum);
  const frozen = $derived(spectrum?.readouts?.channel.frozen);
  const peaks = $derived(
    (spectrum?.readouts?.peaks ?? []).toSorted((a, b) => (byLevel ? b.level - a.level : a.frequencyHz - b.frequencyHz)),
  );
</script>

{#if frozen}<p class="note">{describeFrozen(frozen)}</p>{/if}
<table aria-label="Peaks">
  <thead>
    <tr>
      <th aria-sort={byLevel ? 'none' : 'ascending'}>
        <button class="quiet" onclick={() => (byLevel = false)}>Frequency{byLevel ? '' : ' ↑'}</button>
      </th>
      <th aria-sort={byLevel ? 'descending' : 'none'}>
        <button class="quiet" onclick={() => (byLevel = true)}>Level, {engine.unit}{byLevel ? ' ↓' : ''}</button>
      </th>
    </tr>
  </thead>
  <tbody>
    {#each peaks as { frequencyHz, level }, index (index)}
      <tr>
        <td>
          <button class="quiet" onclick={() => run('placeMarker', { marker: ui.marker, frequencyHz, reachHz: 0 })}>
            {formatMeasured(frequencyHz, spectrum?.binHz ?? 1)}
          </button>
        </td>
        <td>{formatLevel(level)}</td>
      </tr>
    {/each}
  </tbody>
</table>
<PeakFields />
