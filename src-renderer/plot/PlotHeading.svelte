<script lang="ts">
  import type { Stretch } from '../../src-shared/timeline';
  import { formatBandwidth, formatDuration } from '../../src-shared/units';
  import VerdictHeading from '../limits/VerdictHeading.svelte';
  import { engine, isReplay, link } from '../link';
  import { describeFrozen, describeSureBurst, markerPlace, markerValue } from '../readouts/wording';
  import { ui } from '../ui.svelte';
  import { timeAxis } from '../waterfall/time-axis.svelte';
  import Heading from './Heading.svelte';
  import OthersLegend from './OthersLegend.svelte';
  import { fileTraceColour } from './paint-traces';

  const { settings, unit, timeline } = $derived(engine);
  const spectrum = $derived(link.reading?.spectrum);
  const marker = $derived(spectrum?.readouts?.markers.find(({ index }) => index === ui.marker));
  // The gate is named in full, and is no reason for doubt.
  const flags = $derived(link.reading?.flags.filter((flag) => flag !== 'gated' || !spectrum?.gate) ?? []);
  const fileTraces = $derived(spectrum?.fileTraces ?? []);
  const NAMED_TRACES = 6;
  const DETECTORS = { peak: 'Peak', rms: 'RMS', sample: 'Sample', 'negative-peak': 'Neg. peak', 'min-max': 'Min-max' };
  const vbwHz = $derived(spectrum?.vbwHz ?? null);
  const sure = $derived(spectrum?.density && spectrum.sureBurst ? describeSureBurst(spectrum.sureBurst) : null);

  function stretchName({ fromMs, toMs }: Stretch, whole: Stretch): string {
    const isFile = !engine.source?.can.live && fromMs <= whole.fromMs && toMs >= whole.toMs;
    const start = timeAxis().nameOf(fromMs, Math.min(1, (toMs - fromMs) / 10));
    return isFile ? 'the file' : `${formatDuration((toMs - fromMs) / 1000)} from ${start}`;
  }
</script>

<Heading {flags}>
  <span>Ref {Number(settings.referenceLevel.toFixed(2))} {link.reading?.unit ?? unit}</span>
  <span>{settings.dbPerDivision} dB/div</span>
  {#if spectrum}
    <span>RBW {formatBandwidth(spectrum.rbwHz)}</span>
    {#if vbwHz !== null}<span>VBW {formatBandwidth(vbwHz)}</span>{:else if isReplay()}<span>VBW as recorded</span>{/if}
    <span title="How bins share a pixel. Readings come from every bin.">Det {DETECTORS[spectrum.detector]}</span>
    {#if sure}<span class:warn={spectrum.sureBurst?.kind !== 'unbroken'} title={sure.full}>{sure.brief}</span>{/if}
  {/if}
  {#if spectrum?.gate}<b class="good">Gate {spectrum.gate}</b>{/if}
  {#if spectrum?.traces.some(({ index }, at) => at > 0 || settings.traces[index].mode !== 'write')}
    {#each spectrum?.traces ?? [] as { index, frozen } (index)}<span
        class="clip trace"
        style:color="var(--trace-{index})"
        title={frozen && describeFrozen(frozen)}
      >
        T{index + 1}
        {settings.traces[index].mode}{frozen && frozen.source !== engine.source?.name ? ` from ${frozen.source}` : ''}
      </span>{/each}
  {/if}
  {#each fileTraces.slice(0, NAMED_TRACES) as { name }, index (index)}
    <span class="clip trace" style:color="var(--{fileTraceColour(index)})">{name}</span>
  {/each}
  {#if fileTraces.length > NAMED_TRACES}<span>and {fileTraces.length - NAMED_TRACES} more</span>{/if}
  {#each spectrum?.unshown ?? [] as { index, unit } (index)}
    <span class="warn">T{index + 1} is frozen in {unit}, and not shown</span>
  {/each}
  {#if timeline?.averaged}<b>Average of {stretchName(timeline.averaged, timeline)}</b>{/if}
  <OthersLegend />
  {#snippet readings()}
    <VerdictHeading />
    {#if marker && marker.value !== null && spectrum}
      <b class="reading">
        M{marker.index + 1}
        {markerPlace(marker, spectrum.binHz)}&ensp;{markerValue(marker)}
      </b>
    {/if}
  {/snippet}
</Heading>

<style>
  .trace {
    max-width: 260px;
  }
</style>
