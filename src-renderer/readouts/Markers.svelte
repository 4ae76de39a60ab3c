<script lang="ts">
  import Volume from '@lucide/svelte/icons/volume-2';
  import { ACTIONS } from '../actions';
  import { Button } from '../controls';
  import { engine, identifyRefusal, link, run, set } from '../link';
  import { ui } from '../ui.svelte';
  import MarkerCard from './MarkerCard.svelte';
  import MarkerFields from './MarkerFields.svelte';
  import MarkerTable from './MarkerTable.svelte';
  import PeakTable from './PeakTable.svelte';
  import HoldBadge from './HoldBadge.svelte';
  import { describeFrozen, formatDensity, GHOSTS, markerLevel, markerPlace, markerValue } from './wording';

  const { settings, source, listening } = $derived(engine);
  const marker = $derived(settings.markers[ui.marker]);
  const spectrum = $derived(link.reading?.spectrum);
  const readings = $derived(spectrum?.readouts?.markers ?? []);
  const reading = $derived(readings.find(({ index }) => index === ui.marker));
  const binHz = $derived(spectrum?.binHz ?? 1);

  const remove = (): void => set({ markers: settings.markers.with(ui.marker, null) });
</script>

{#snippet lines()}
  {#if reading}
    <p class="large">{markerPlace(reading, binHz)}</p>
    <p class="large">
      {markerLevel(reading)} <small>{reading.unit}</small>
      <HoldBadge {reading} />
    </p>
    {#if reading.frozen}<p class="hint">{describeFrozen(reading.frozen)}</p>{/if}
    {#if reading.ghost}<p class="note">{GHOSTS[reading.ghost].warning}</p>{/if}
    {#if reading.layer && reading.level === null}<p class="note">Persistence has no layer there now.</p>
    {:else if reading.layer}<p title="The share of FFTs that read within 3 dB of this layer">
        Density {formatDensity(reading.layer.share)}
      </p>{/if}
  {/if}
{/snippet}

<MarkerCard markers={settings.markers} reading={reading && marker ? lines : undefined} onremove={remove} />
<div class="row even">
  <Button action={ACTIONS.center} disabled={!marker}>To centre</Button>
  <button disabled={!marker} onclick={() => run('markerTo', { marker: ui.marker, to: 'reference' })}>
    To reference
  </button>
</div>
<div class="row even">
  <Button
    action={ACTIONS.listen}
    aria-pressed={listening !== null}
    whyNot={!source?.can.listen && 'Listening needs IQ samples.'}
  >
    <Volume />Hear it
  </Button>
  <Button action={ACTIONS.identify} disabled={!marker} whyNot={identifyRefusal()}>Identify</Button>
</div>
{#if listening}
  {#if listening.problem}<p class="note">{listening.problem.text}</p>{/if}
  <button onclick={() => (ui.job = 'Listen')}>Mode, squelch and volume</button>
{/if}
<MarkerFields {reading} {binHz} />
<PeakTable />
<MarkerTable
  rows={readings.map((each) => ({ index: each.index, place: markerPlace(each, binHz), value: markerValue(each) }))}
/>
