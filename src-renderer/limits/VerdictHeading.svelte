<!-- The one verdict of all limits and the transmitter's test, for the plot's heading. -->
<script lang="ts">
  import { describeCoverage } from '../../src-shared/judge/coverage';
  import { verdictLabel, verdictOfAll } from '../../src-shared/judge/verdict';
  import { engine, link } from '../link';
  import { classOfVerdict, emissionVerdict, isStale } from './view.svelte';

  const readouts = $derived(link.reading?.spectrum?.readouts);
  const parts = $derived([...engine.verdicts.limits, emissionVerdict()].filter((each) => each !== null));
  const present = $derived(
    [...(readouts?.limits ?? []), emissionVerdict() && readouts?.emissions].flatMap((each) => each ?? []),
  );
  const verdict = $derived(verdictOfAll(parts));
  /** An old pass must not seem to stand for a band or a carrier that is no longer measured. */
  const isPast = $derived(
    verdict.passed &&
      engine.source?.can.live &&
      (present.length === 0 || present.some(({ passed }) => passed === null)),
  );
  const text = $derived.by(() => {
    if (verdict.passed === null) {
      return verdict.withheldBy.includes('excerpt') ? 'THIS VIEW ALONE: NOT JUDGED' : 'LIMIT NOT JUDGED';
    }
    if (verdict.passed) return `${verdictLabel(verdict)}${isPast ? ', not judged now' : ''}`;
    const failed = parts.filter(({ passed }) => passed === false);
    // The present readings are of one trace, and the failure may be in another of the file's.
    const isOfSeveral = Boolean(engine.source?.file?.showsAllTraces);
    const hasGone = !isOfSeveral && !isStale() && present.length > 0 && present.every(({ passed }) => passed !== false);
    // Each line counts its own failing traces, so no one count stands for several.
    const times = failed[0].failures > 1 ? ` ×${failed[0].failures}` : '';
    const view = link.reading?.flags.includes('excerpt') ? 'THIS VIEW ALONE: ' : '';
    const count = failed.length > 1 ? ` on ${failed.length} limits` : times;
    return `${view}FAIL${count}${hasGone ? ', not now' : ''}`;
  });
</script>

{#if readouts && parts.length > 0}
  <b class={isPast ? 'warn' : classOfVerdict(verdict)} title={verdict.reason ?? describeCoverage(verdict.coverage)}>
    {text}
  </b>
{/if}
