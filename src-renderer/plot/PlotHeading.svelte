<script lang="ts">
  import { FLAGS } from '../../src-shared/flags';
  import { formatBandwidth, formatFrequency } from '../../src-shared/units';
  import { formatLevel } from '../controls/quantities';
  import { engine, link } from '../link/engine.svelte';
  import { ui } from '../ui.svelte';

  const { settings, unit, timeline } = $derived(engine);
  const spectrum = $derived(link.reading?.spectrum);
  const marker = $derived(spectrum?.readouts?.markers.find(({ index }) => index === ui.marker));
  const verdicts = $derived(spectrum?.readouts?.limits.map((limit) => limit?.passed) ?? []);
</script>

<div data-exported>
  {#if settings.mode === 'zerospan' && settings.zeroSpanView === 'iq'}
    <span style:color="var(--trace-0)">I</span><span style:color="var(--trace-1)">Q</span>
    <span>{unit.startsWith('dBFS') ? 'Thousandths of full scale' : 'mV across 50 Ω'}</span>
  {:else}
    <span>Ref {Number(settings.referenceLevel.toFixed(2))} {link.reading?.unit ?? unit}</span><span>
      {settings.dbPerDivision} dB/div
    </span>
  {/if}
  {#if settings.mode === 'zerospan'}
    <span>{formatFrequency(settings.centerHz)}, {formatBandwidth(settings.zeroSpanBandwidthHz)} wide</span>
  {:else if spectrum}
    <span>RBW {formatBandwidth(spectrum.rbwHz)}</span>
  {/if}
  {#if settings.offsetDb !== 0}<span>Offset {settings.offsetDb} dB</span>{/if}
  {#if timeline?.showsSelection}<b>Average of the selection</b>{/if}
  {#each link.reading?.flags ?? [] as flag (flag)}<b class="bad" title={FLAGS[flag].warning}>
      {FLAGS[flag].label.toUpperCase()}
    </b>{/each}
  {#if verdicts.includes(false)}<b class="bad">FAIL</b>{:else if verdicts.includes(true) && !verdicts.includes(null)}<b
      class="good"
    >
      PASS
    </b>{/if}
  {#if marker && spectrum}
    <b class="marker">
      M{marker.index + 1}
      {formatFrequency(marker.frequencyHz, spectrum.binHz / 10)}&ensp;{formatLevel(marker.value)}
      {marker.unit}
    </b>
  {/if}
</div>

<style>
  div {
    display: flex;
    gap: 14px;
    align-items: center;
    height: 26px;
    padding: 4px 52px 0 62px;
    overflow: hidden;
    color: var(--muted);
    font-size: 12px;
    white-space: nowrap;
  }
  b {
    font-weight: 600;
  }
  .marker {
    margin-left: auto;
    color: var(--accent);
  }
</style>
