<!-- The heading's facts about the trace come from the picture, and never from the controls. -->
<script lang="ts">
  import { DIVISIONS } from '../../src-shared/contract/settings';
  import { formatBandwidth, formatDuration, formatFrequency } from '../../src-shared/units';
  import { engine, link } from '../link';
  import Heading from '../plot/Heading.svelte';
  import type { Scale } from '../plot/scale';
  import { ui } from '../ui.svelte';
  import { cursorTexts, formatOffset, markerTexts } from './format';
  import { timePlot } from './time-plot.svelte';
  import { offsetUnit } from './time-scale';
  import { timeAxis } from '../waterfall/time-axis.svelte';

  const { scale }: { scale: Scale } = $props();

  const { settings, timeline } = $derived(engine);
  const { picture } = $derived(timePlot());
  const reading = $derived(link.reading?.zeroSpan);
  const marker = $derived(reading?.markers.find(({ index }) => index === ui.marker));
  const isPast = $derived(timePlot().showsBox || timeline?.live === false);
  const round = (value: number): number => Number(value.toPrecision(4));
</script>

<Heading flags={reading?.flags ?? []} still={timePlot().showsBox}>
  {#if picture?.quantity === 'power'}
    <span>Ref {round(scale.top)} {picture.unit}</span><span>
      {round((scale.top - scale.bottom) / DIVISIONS)} dB/div
    </span>
  {:else if picture?.quantity === 'frequency'}<span>{offsetUnit(scale).name} from the centre</span>
  {:else if picture?.quantity === 'phase'}<span>
      Degrees{picture.phaseOffsetHz ? `, against ${formatOffset(picture.phaseOffsetHz)}` : ''}
    </span>
  {:else if picture}
    <span style:color="var(--trace-0)">I</span><span style:color="var(--trace-1)">Q</span>
    <span>{picture.valueUnit === 'mV' ? 'mV across 50 Ω' : 'Thousandths of full scale'}</span>
  {/if}
  {#if picture}
    <span>
      {formatFrequency(Math.round(picture.centerHz))}, {picture.filtered
        ? `${formatBandwidth(picture.bandwidthHz)} wide`
        : 'unfiltered'}
    </span>
  {/if}
  {#if reading && timeline && isPast}
    <span>
      {{ box: 'Box from', trigger: 'Trigger at', start: 'From' }[reading.zero]}
      {timeAxis().nameOf(reading.zeroMs, 0.001)}
    </span>
  {:else if picture?.zero === 'trigger'}<span>From the trigger</span>
  {/if}
  {#if picture?.isFull}<b
      class="warn"
      title="A pass holds at most 8.4 million samples. Use less bandwidth for more time."
    >
      CUT TO {formatDuration(picture.whole.toS - picture.whole.fromS)}
    </b>{/if}
  {#snippet readings()}
    {#if settings.timeCursors}
      <!-- The cursors' own bar gives their difference. -->
      <b class="reading">{cursorTexts(settings.timeCursors, settings.timeCursors.symbols).at(-1)?.join(' ')}</b>
    {/if}
    {#if reading && marker}
      {@const { place, value } = markerTexts(reading, marker)}
      <b class="reading">M{marker.index + 1} {place}&ensp;{value}</b>
    {/if}
  {/snippet}
</Heading>
