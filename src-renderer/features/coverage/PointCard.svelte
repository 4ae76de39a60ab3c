<script lang="ts">
  import type { ShownPoint, StoreyView } from '../../../src-shared/features/coverage/contract';
  import type { Point } from '../../../src-shared/features/coverage/storey';
  import { levelText } from '../../../src-shared/features/coverage/wording';
  import { flagWarnings, isStanding } from '../../../src-shared/flags';
  import { formatClock } from '../../../src-shared/timeline';
  import { Button, CrossButton, Switch } from '../../controls';
  import { run } from '../../link';
  import { mayDelete } from '../../ui.svelte';
  import { storeys } from './storeys.svelte';

  const { view, point }: { view: StoreyView; point: ShownPoint } = $props();
  /** A test has its own channel. */
  const read = $derived(
    storeys.isTesting && JSON.stringify(view.channel) !== JSON.stringify(view.testChannel)
      ? view.test?.areas.find(({ sample }) => sample?.timeMs === point.timeMs)?.sample
      : point,
  );
  const isTransmitterOff = $derived(point.status === 'transmitter-off');
  const leg = $derived(view.points.filter(({ recording }) => recording === point.recording));
  const notes = $derived([read?.doubt ?? [], ...flagWarnings(point.flags.filter((flag) => !isStanding(flag)))].flat());

  const mark = (points: ShownPoint[], status: Point['status']): Promise<void> =>
    run('markPoints', { path: view.path, points: points.flatMap((each) => each.point ?? []), status });

  async function remove(points: ShownPoint[], name: string): Promise<void> {
    if (await mayDelete(name)) await mark(points, 'replaced');
  }
</script>

<div class="row">
  <p class="grow large">{typeof read?.level === 'number' ? levelText(read.level) : '–'} <small>{view.unit}</small></p>
  <span class="muted">{formatClock(point.timeMs)}</span>
  <CrossButton label="Close the point" onclick={() => (storeys.selectedPoint = undefined)} />
</div>
{#each notes as note (note)}<p class="note">{note}</p>{/each}
<div class="row even">
  <Button
    whyNot={storeys.whyNotMeasure}
    onclick={() => storeys.measure(point, { repeats: point.point, isTransmitterOff })}
  >
    Repeat
  </Button>
  <button onclick={() => storeys.use('move')}>Move</button>
  <button onclick={() => remove([point], 'this point')}>Delete</button>
</div>
{#if leg.length > 1}<button onclick={() => remove(leg, 'this leg of the walk')}>Delete its leg of the walk</button>{/if}
<Switch
  label="The transmitter was off"
  value={isTransmitterOff}
  onchange={(isOff) => mark([point], isOff ? 'transmitter-off' : 'standing')}
/>
