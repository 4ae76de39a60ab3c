<script lang="ts">
  import { failureColumns } from '../../src-shared/judge/columns';
  import { formatClock } from '../../src-shared/timeline';
  import { call, chooseAndWrite, engine, goTo, link } from '../link';
  import Sheet from '../table/Sheet.svelte';
  import NearSwitch from './NearSwitch.svelte';
  import { view } from './view.svelte';
  import type { Failure } from '../../src-shared/contract/verdicts';
  import { clock } from '../table/table-view.svelte';

  const { verdicts } = $derived(engine);
  const failures = $derived([...verdicts.failures, ...(view.listsNear ? verdicts.near : [])]);
  const failureCount = $derived(verdicts.failureCount + (view.listsNear ? verdicts.nearCount : 0));
  const { frequency, level, margin, count, time, limit } = $derived(
    failureColumns(link.reading?.spectrum?.binHz, formatClock),
  );
</script>

{#if engine.settings.limits.length > 0}
  <Sheet
    title="Failures"
    rows={failures}
    columns={[frequency, level, margin, count, clock<Failure>(time.heading, ({ timeMs }) => timeMs), limit]}
    visitOf={(failure) => () => goTo(failure.frequencyHz, failure.timeMs)}
    remark={failureCount > failures.length &&
      `These are the worst ${failures.length} of ${failureCount}. “Export failures” has them all.`}
    empty="No failure has been established."
  >
    {#snippet tools()}{#if verdicts.nearCount > 0}<NearSwitch />{/if}{/snippet}
  </Sheet>
{/if}
{#if failures.length > 0}
  <button
    title="Every failure, with its edges and its first and last time"
    onclick={() =>
      chooseAndWrite('Export the failures', 'failures', ['csv'], (file) =>
        call('exportFailures', { file, withNear: view.listsNear }),
      )}
  >
    Export failures…
  </button>
{/if}
