<script lang="ts">
  import { pulseNotes, pulseRows } from '../../src-shared/measure/time/pulse-table';
  import { edgesShowFilter } from '../../src-shared/measure/time/pulses';
  import { formatBandwidth, formatDuration } from '../../src-shared/units';
  import { formatLevel } from '../controls/quantities';
  import Section from '../controls/Section.svelte';
  import { link } from '../link/engine.svelte';

  const picture = $derived(link.reading?.zeroSpan);
  const rows = $derived(picture ? pulseRows(picture.pulses, picture.unit) : []);
  const notes = $derived(picture ? pulseNotes(picture.pulses, picture.centerHz, picture.unit) : []);
  const count = $derived(picture?.pulses.widthS?.count ?? 0);
</script>

{#if picture}
  {@const { periodS, smoothingS } = picture.pulses}
  <div class="card" role="group" aria-label="Pulses">
    <h3>{count === 1 ? '1 whole pulse' : `${count} whole pulses`}</h3>
    <table>
      <thead><tr><th></th><th>Mean</th><th title="The sample standard deviation">Deviation</th></tr></thead>
      <tbody>
        {#each rows as { name, mean, deviation } (name)}
          <tr><td>{name}</td><td><b>{mean}</b></td><td>{deviation}</td></tr>
        {/each}
        <tr><td>Rate</td><td><b>{periodS ? formatBandwidth(1 / periodS.mean) : '–'}</b></td><td></td></tr>
      </tbody>
    </table>
    {#if count === 0}<p class="hint">A pulse must be whole, with a flat top 13 dB over its gaps.</p>{/if}
    {#each notes as note, index (index)}<p class="note">{note}</p>{/each}
    {#if edgesShowFilter(picture.pulses, picture.bandwidthHz)}
      <p class="note">The edges are about as fast as this bandwidth allows. They may be faster.</p>
    {/if}
    {#if count > 0 && smoothingS > 0}
      <p class="hint">Timed on a moving average of {formatDuration(smoothingS)}, which hides faster edges.</p>
    {/if}
  </div>
  {#each [['Highest sample', picture.peakLevel], ['Mean', picture.meanLevel]] as const as [name, level] (name)}
    <div class="card row" role="group" aria-label={name}>
      <h3 class="grow">{name}</h3>
      <p class="large">{formatLevel(level)} <small>{picture.unit}</small></p>
    </div>
  {/each}
  <Section title="Least and most">
    <table aria-label="Least and most of the pulses">
      <tbody>
        {#each rows as { name, least, most } (name)}<tr><td>{name}</td><td>{least}</td><td>{most}</td></tr>{/each}
      </tbody>
    </table>
  </Section>
  <p class="hint">Width and period are timed at 50% of the amplitude, and edges from 10% to 90%.</p>
{:else}
  <p class="hint">There is no trace yet.</p>
{/if}
