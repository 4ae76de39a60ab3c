<!-- The verdict of a transmitter's test, with its tables of margins. -->
<script lang="ts">
  import type { EmissionRow } from '../../src-shared/measure/emissions/types';
  import { offsetsName, sideName } from '../../src-shared/measure/emissions/wording';
  import { isPartialPass, verdictWord } from '../../src-shared/judge/verdict';
  import { formatBandwidth, formatFrequency } from '../../src-shared/units';
  import { formatLevel } from '../controls/quantities';
  import { engine, link, run } from '../link/engine.svelte';
  import HoldBadge from '../readouts/HoldBadge.svelte';
  import Grounds from './Grounds.svelte';
  import { classOfVerdict, emissionVerdict, goToEmission, isStale, verdictClass } from './view.svelte';

  const spectrum = $derived(link.reading?.spectrum);
  const now = $derived(spectrum?.readouts?.emissions);
  const past = $derived(engine.verdicts.emissions);
  const verdict = $derived(emissionVerdict());
  const rows = $derived(now?.rows.map((row, index) => ({ row, worst: past?.rows.at(index) })) ?? []);
  const [mask, adjacent] = $derived(
    (['mask', 'adjacent'] as const).map((kind) => rows.filter(({ row }) => row.kind === kind)),
  );
  const hasLimits = $derived(adjacent.some(({ row }) => row.hasLimit));
  const notes = $derived(
    [...new Set([now?.reason, ...rows.map(({ row }) => row.reason), ...(past?.warnings ?? [])])].filter(
      (note) => note && !verdict?.reason?.includes(note),
    ),
  );
</script>

{#snippet place(row: EmissionRow)}
  {@const { frequencyHz } = row}
  <td>
    <button
      class="quiet"
      disabled={frequencyHz === null}
      title="Put the marker there"
      onclick={() => frequencyHz !== null && goToEmission(frequencyHz)}
    >
      {sideName(row)}
      {offsetsName(row)}
    </button>
  </td>
{/snippet}

{#snippet margin(row: EmissionRow | undefined)}
  <td class={[row?.hasLimit && verdictClass(row.passed)]} title={row?.reason}>{formatLevel(row?.marginDb, 1)}</td>
{/snippet}

{#if now}
  <div class="card stack" role="group" aria-label="Transmitter test">
    <h3>
      {past?.name ?? 'ACPR'}
      {#if !verdict}<HoldBadge
          hold={spectrum?.readouts?.channel.hold}
          frozen={spectrum?.readouts?.channel.frozen}
        />{/if}
    </h3>
    {#if verdict}
      <div class="row">
        <p class="large grow {classOfVerdict(verdict)}">
          {isPartialPass(verdict) ? 'Partial PASS' : verdictWord(verdict.passed)}
        </p>
        {#if engine.source?.can.live}<button
            title="Forget the failures, and start the averages anew"
            onclick={() => run('resetVerdicts', {})}
          >
            Reset test
          </button>{/if}
      </div>
      {#if verdict.frequencyHz !== null}
        <p>
          Worst margin {formatLevel(verdict.marginDb, 1)} dB at {formatFrequency(verdict.frequencyHz, spectrum?.binHz)}
        </p>
      {/if}
      <Grounds {verdict} />
    {/if}
    {#if mask.length > 0}
      <table aria-label="Mask margins">
        <thead><tr><th>Mask margin, dB</th><th>In</th><th>Now</th><th>Worst</th></tr></thead>
        <tbody>
          {#each mask as { row, worst }, index (index)}
            <tr>
              {@render place(row)}<td class="muted">{formatBandwidth(row.bandwidthHz)}</td>{@render margin(
                isStale() ? undefined : row,
              )}{@render margin(worst)}
            </tr>
          {/each}
        </tbody>
      </table>
    {/if}
    {#if adjacent.length > 0}
      <table aria-label="Adjacent channels">
        <thead>
          <tr>
            <th>ACPR</th><th>{now.unit}</th><th>dBc</th>{#if hasLimits}<th title="The margin, in dB">Margin</th><th>
                Worst
              </th>{/if}
          </tr>
        </thead>
        <tbody>
          {#each adjacent as { row, worst }, index (index)}
            <tr>
              {@render place(row)}<td>{formatLevel(row.level, 1)}</td><td>{formatLevel(row.dbc, 1)}</td>
              {#if hasLimits}{@render margin(isStale() ? undefined : row)}{@render margin(worst)}{/if}
            </tr>
          {/each}
        </tbody>
      </table>
    {/if}
    {#each notes as note (note)}<p class="note">{note}</p>{/each}
  </div>
{/if}

<style>
  table {
    font-size: 12px;
  }
  th,
  td {
    padding-inline: 2px;
  }
  th + th,
  tr > :global(td + td) {
    padding-left: 9px;
  }
  td button {
    white-space: normal;
    text-align: left;
    opacity: 1;
  }
</style>
