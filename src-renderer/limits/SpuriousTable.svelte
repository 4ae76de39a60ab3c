<script lang="ts">
  import type { SpuriousResult } from '../../src-shared/contract/verdicts';
  import {
    describeSkipped,
    FLOOR_KEY,
    rangeName,
    runReading,
    spuriousLines,
  } from '../../src-shared/measure/emissions/tables';
  import { verdictWord } from '../../src-shared/judge/verdict';
  import { formatBandwidth, formatFrequency } from '../../src-shared/units';
  import { formatLevel } from '../controls/quantities';
  import NearSwitch from './NearSwitch.svelte';
  import RunVerdict from './RunVerdict.svelte';
  import { goTo, verdictClass, view } from './view.svelte';

  const { result }: { result: SpuriousResult } = $props();
</script>

<div class="card stack" role="group" aria-label="Spurious result">
  <RunVerdict {result} hasLimit about={describeSkipped(result)} />
  <table aria-label="Spurious emissions">
    <thead><tr><th>Frequency</th><th>Level</th><th>Margin</th></tr></thead>
    {#each result.rows as row, index (index)}
      <tbody>
        <tr>
          <th colspan="2" class="words">{rangeName(row)}, RBW {formatBandwidth(row.rbwHz)}</th>
          <th><b class={verdictClass(row.passed)}>{verdictWord(row.passed)}</b></th>
        </tr>
        {#each spuriousLines(row, view.listsNear) as { frequencyHz, level, marginDb, isNear }, at (at)}
          {#if frequencyHz !== null}
            <tr class="within">
              <td>
                <button class="quiet" title="Tune there" onclick={() => goTo(frequencyHz)}>
                  {formatFrequency(frequencyHz, row.rbwHz)}
                </button>
              </td>
              <td>{runReading(row, level)} {row.unit}</td>
              <td class={verdictClass(isNear ? null : row.passed)}>
                {marginDb === null ? '–' : `${formatLevel(marginDb, 1)} dB`}
              </td>
            </tr>
          {/if}
        {/each}
        {#if row.reason && row.reason !== result.reason}<tr class="within">
            <td colspan="3" class="note words">{row.reason}</td>
          </tr>{/if}
      </tbody>
    {/each}
  </table>
  {#if result.rows.some(({ near }) => near.length > 0)}<NearSwitch />{/if}
  {#if result.rows.some((row) => row.atNoiseFloor)}<p class="hint">{FLOOR_KEY}</p>{/if}
</div>

<style>
  .within {
    border: 0;
  }
  .words {
    white-space: normal;
  }
  button {
    color: var(--accent);
  }
</style>
