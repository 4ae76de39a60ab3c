<script lang="ts">
  import { carrierName, MAX_CARRIERS, type Carrier } from '../../../src-shared/features/intermod/products';
  import {
    bandOf,
    CARRIER_COLUMNS,
    CONCLUSION_COLUMNS,
    describeAttenuator,
    describeGrounds,
    describeRanking,
    listedProducts,
    productColumns,
    suspectColumns,
  } from '../../../src-shared/features/intermod/tables';
  import { shownHere } from '../../commands/places.svelte';
  import {
    BandFields,
    bandwidth,
    Button,
    CrossButton,
    Field,
    frequency,
    Section,
    setting,
    whole,
  } from '../../controls';
  import { dock } from '../../layout/dock.svelte';
  import { call, engine, placeMarker, set, watchLatest, whyNoRun } from '../../link';
  import Sheet from '../../table/Sheet.svelte';
  import { controls } from '../../table/table-view.svelte';
  import { ui } from '../../ui.svelte';
  import { addCells, addMarkers, addSignals, askAboutMarker } from './carriers';
  import { showMarks } from './show-marks.svelte';

  const isShown = shownHere();
  const { intermodTarget: target, intermodOrder: order, intermodCarriers: carriers } = $derived(engine.settings);
  const { ranking, attenuator } = $derived(engine.intermod);
  const band = $derived(bandOf(engine.settings));
  /** Settings arrive whole, and a drag of a marker must not calculate the products again. */
  const question = $derived(JSON.stringify([isShown() ? carriers : [], band, order]));
  const { products, remark } = $derived(listedProducts(...(JSON.parse(question) as Parameters<typeof listedProducts>)));
  const noSignal = $derived(!engine.settings.markers[ui.marker] && !target && 'Put the marker on a signal first.');
  let widthHz = $state(0);

  /** The last results, if they are of another file or an earlier run. */
  let earlier = $state.raw<string[]>([]);
  watchLatest(
    () => [engine.workspaceId, ranking, attenuator],
    async () => (earlier = await call('recallIntermod', {}).catch(() => [])),
  );

  showMarks(() => ({ carriers, products }));

  /** A frequency that is listed already takes the new width. */
  function addTyped(centerHz: number): void {
    const place = carriers.findIndex((each) => each.centerHz === centerHz);
    set({
      intermodCarriers: place < 0 ? [...carriers, { centerHz, widthHz }] : carriers.with(place, { centerHz, widthHz }),
    });
  }

  async function rank(): Promise<void> {
    await askAboutMarker('rankSuspects');
    dock.chosen = 'Suspects';
  }
</script>

<Field label="Carrier width" bind:value={widthHz} quantity={bandwidth} min={0} max={1e10} />
<Field
  label="Add carrier"
  value={null}
  blank="Frequency"
  quantity={frequency()}
  min={1}
  max={1e12}
  onchange={addTyped}
  disabled={carriers.length >= MAX_CARRIERS && `There can be ${MAX_CARRIERS} carriers.`}
/>
<div class="row even">
  <Button title="Add a carrier for each marker" onclick={addMarkers}>Add markers</Button>
  <Button title="Add the rows of the signal table, the strongest first" onclick={addSignals}>Add signals</Button>
  <Button title="Add the cells that were identified" onclick={addCells}>Add cells</Button>
</div>
<Field label="Highest order" {...setting('intermodOrder')} quantity={whole()} />
<Button
  class="primary"
  title="Rank the products that fall on the marker by whether the signal is there only while their parents are"
  whyNot={noSignal || (carriers.length === 0 && 'Add the carriers that may be its parents first.')}
  onclick={rank}
>
  What could make this?
</Button>
<Button
  title="Tell whether the receiver makes the signal at the marker. The attenuation is put back."
  whyNot={whyNoRun() || noSignal}
  onclick={() => askAboutMarker('stepAttenuator')}
>
  Step the attenuator
</Button>
{#if target && ranking}
  {@const { lead, rest } = describeRanking(ranking, target, carriers)}
  <div class="card" role="group" aria-label="Parents">
    <b>{lead}</b>
    {rest}
    <span class="muted">{[describeGrounds(ranking), ...ranking.warnings].join(' ')}</span>
  </div>
{/if}
{#each earlier as summary (summary)}<p class="hint"><b>Earlier, on</b> {summary}</p>{/each}
{#if target && attenuator}
  {@const { lead, rest } = describeAttenuator(attenuator, target)}
  <div class="card" role="group" aria-label="Attenuator test"><b>{lead}</b> {rest}</div>
{/if}
<Section title="Band of the products">
  <BandFields label="Products" {...setting('intermodBand')} min={0} />
</Section>

<Sheet
  title="Carriers"
  rows={carriers}
  columns={[...CARRIER_COLUMNS, controls('Remove', remove)]}
  empty="Type a carrier, or add some from markers, signals or cells."
>
  {#snippet tools()}
    <Button disabled={carriers.length === 0} onclick={() => set({ intermodCarriers: [], intermodTarget: null })}>
      Remove all
    </Button>
  {/snippet}
</Sheet>
<Sheet
  title="Products"
  rows={products}
  columns={productColumns(carriers)}
  {remark}
  empty="No product falls in this band."
  visitOf={(product) => () => placeMarker(product.centerHz)}
/>
{#if ranking}
  <Sheet
    title="Suspects"
    rows={ranking.suspects}
    columns={suspectColumns(carriers)}
    remark={target && `${describeRanking(ranking, target, carriers).lead} ${describeGrounds(ranking)}`}
    empty="No product of these carriers falls on the signal."
  />
{/if}
{#if target && attenuator}
  <!-- Snapshots keep tables, and not cards. -->
  <Sheet title="Attenuator" rows={[describeAttenuator(attenuator, target)]} columns={CONCLUSION_COLUMNS} />
{/if}

{#snippet remove(carrier: Carrier, place: number)}
  <CrossButton
    label="Remove {carrierName(place)}"
    onclick={() => set({ intermodCarriers: carriers.filter((each) => each !== carrier) })}
  />
{/snippet}
