<!-- A verdict's grounds, or the reason for withholding the verdict, with the remedies that one press can give. -->
<script lang="ts">
  import { describeCoverage } from '../../src-shared/judge/coverage';
  import type { Tally, Verdict } from '../../src-shared/judge/verdict';
  import { formatClock } from '../../src-shared/timeline';
  import { bandwidth, Field } from '../controls';
  import { engine, run } from '../link';
  import AcceptLevel from './AcceptLevel.svelte';

  const { verdict }: { verdict: Verdict & Partial<Tally> & { trace?: string } } = $props();
  const { reason, withheldBy, coverage, failures = 0, checks = 0, timeMs = 0 } = $derived(verdict);
  const count = (traces: number): string => traces.toLocaleString('en');
</script>

{#if reason}<p class="note">{reason}</p>{/if}
<AcceptLevel {withheldBy} />
{#if withheldBy.includes('other-traces')}
  <button onclick={() => run('chooseFirstTrace', {})}>Judge the first trace alone</button>
{/if}
{#if withheldBy.includes('assumed-rbw')}
  <Field
    label="The file's RBW"
    value={null}
    quantity={bandwidth}
    min={1}
    max={1e10}
    onchange={(rbwHz) => run('stateRbw', { rbwHz })}
  />
{/if}
{#if coverage.lineShare > 0}
  <p class="hint">
    {describeCoverage(coverage)}
    {#if verdict.trace}
      Failed in {count(failures)} of them.
    {:else if checks > 1 || (checks === 1 && engine.source?.can.live)}
      Failed in {count(failures)} of {count(checks)} traces{engine.source?.can.live ? '' : ' of the file'}. Worst at {formatClock(
        timeMs,
        1,
      )}.
    {/if}
  </p>
{/if}
