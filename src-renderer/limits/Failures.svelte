<script lang="ts">
  import { formatClock } from '../../src-shared/timeline';
  import { formatFrequency } from '../../src-shared/units';
  import { formatLevel } from '../controls/quantities';
  import Section from '../controls/Section.svelte';
  import { call, engine, link } from '../link/engine.svelte';
  import { chooseAndWrite } from '../link/files';
  import NearSwitch from './NearSwitch.svelte';
  import { goTo, view } from './view.svelte';

  const { verdicts } = $derived(engine);
  const failures = $derived([...verdicts.failures, ...(view.listsNear ? verdicts.near : [])]);
  const failureCount = $derived(verdicts.failureCount + (view.listsNear ? verdicts.nearCount : 0));
  const hasSeveral = $derived(new Set(failures.map(({ limit }) => limit)).size > 1);
  const binHz = $derived(link.reading?.spectrum?.binHz);
</script>

{#if verdicts.failureCount + verdicts.nearCount > 0}
  <Section title="Failures" open>
    {#if verdicts.failureCount === 0}<p class="hint">Nothing has failed.</p>{/if}
    {#if verdicts.nearCount > 0}<NearSwitch />{/if}
    <div class="list" hidden={failures.length === 0}>
      <table aria-label="Failures">
        <thead><tr><th>Frequency</th><th>Margin</th><th>Traces</th><th>Worst at</th></tr></thead>
        <tbody>
          {#each failures as { limit, frequencyHz, level, unit, marginDb, count, timeMs }, index (index)}
            <tr title="{limit}: {formatLevel(level)} {unit}">
              <td>
                <button class="quiet" onclick={() => goTo(frequencyHz, timeMs)}>
                  {formatFrequency(frequencyHz, binHz)}
                </button>
                {#if hasSeveral}<p class="hint clip">{limit}</p>{/if}
              </td>
              <td class={marginDb < 0 ? 'bad' : 'warn'}>{formatLevel(marginDb, 1)} dB</td><td>{count}</td><td>
                {formatClock(timeMs)}
              </td>
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
    {#if failureCount > failures.length}<p class="hint">
        These are the worst {failures.length} of {failureCount}. The export has them all.
      </p>{/if}
    <button
      disabled={failures.length === 0}
      onclick={() =>
        chooseAndWrite('Export the failures', 'failures', ['csv'], (file) =>
          call('exportFailures', { file, withNear: view.listsNear }),
        )}
    >
      Export failures…
    </button>
  </Section>
{/if}

<style>
  .list {
    max-height: calc(8 * var(--control));
    overflow: hidden auto;
  }
  button.quiet {
    color: var(--accent);
  }
  .clip {
    max-width: 100px;
  }
</style>
