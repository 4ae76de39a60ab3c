<script lang="ts">
  import { formatPosition } from '../../../src-shared/position';
  import { figure, label } from '../../../src-shared/table';
  import { parseNumber } from '../../../src-shared/units';
  import { formatCenter } from '../../../src-shared/wording';
  import { CrossButton, Field, optionsOf, Section, Segments, type Quantity } from '../../controls';
  import { engine, run } from '../../link';
  import { controls } from '../../table/table-view.svelte';
  import Sheet from '../../table/Sheet.svelte';
  import { compass, hunt } from './hunt.svelte';
  import { mayDelete } from '../../ui.svelte';
  import { dock } from '../../layout/dock.svelte';

  const angle: Quantity = {
    parse: (text) => parseNumber(text.replace(/°$/, '')),
    format: (angleDeg) => `${Number(angleDeg.toFixed(2))}°`,
    step: (angleDeg, direction) => angleDeg + direction,
    example: 'degrees',
  };
  let bearingDeg = $state<number | null>(null);
  let missing = $state('');
  const from = $derived(hunt().place ?? engine.position.fix);
  const { channel } = $derived(engine.settings);
  const others = $derived(hunt().allBearings.filter((bearing) => !hunt().bearings.includes(bearing)));
  const isNow = $derived(engine.source?.can.live);
  type Bearing = (typeof others)[number];

  const nameOf = (bearing: Bearing): string =>
    others.includes(bearing)
      ? `Unused bearing ${others.indexOf(bearing) + 1}`
      : `Bearing ${hunt().bearings.indexOf(bearing) + 1}`;

  async function add(): Promise<void> {
    const declinationDeg = compass.north === 'magnetic' ? compass.declinationDeg : undefined;
    if (bearingDeg === null) return void (missing = 'Type the bearing first.');
    if (declinationDeg === null) return void (missing = 'Type the declination first.');
    const typedDeg = bearingDeg;
    // The field is cleared at once, so that a double click does not count one bearing twice.
    [bearingDeg, missing] = [null, ''];
    if (await hunt().addBearing(typedDeg, declinationDeg)) dock.chosen = 'Bearings';
    else bearingDeg ??= typedDeg;
  }

  function toggle(tool: 'place' | 'direction'): void {
    hunt().tool = hunt().tool === tool ? null : tool;
  }
</script>

{#snippet use(bearing: Bearing)}
  {#if channel && others.includes(bearing)}
    <button title="It was taken on the signal at {formatCenter(channel)}" onclick={() => run('assignBearing', bearing)}>
      Use here
    </button>
  {/if}
{/snippet}

{#snippet remove(bearing: Bearing)}
  {@const name = nameOf(bearing).toLowerCase()}
  <CrossButton label="Remove {name}" onclick={async () => (await mayDelete(name)) && run('removeBearing', bearing)} />
{/snippet}

<Section title={hunt().bearings.length > 0 ? `Bearings (${hunt().bearings.length})` : 'Bearings'}>
  <div class="row" role="group" aria-label="Place of the bearing">
    <p class="grow clip" class:note={!from}>
      {#if !from}There is no position. Pick a place.
      {:else if hunt().place}From {formatPosition(from)}
      {:else}From {isNow ? 'the present position' : "the replay's position"}{/if}
    </p>
    {#if hunt().place}<CrossButton framed label="Forget the picked place" onclick={() => (hunt().place = null)} />
    {:else}<button aria-pressed={hunt().tool === 'place'} onclick={() => toggle('place')}>Pick a place</button>{/if}
  </div>
  <Field label="Bearing" bind:value={bearingDeg} quantity={angle} min={0} max={360} />
  <div class="labelled">
    <span>North</span>
    <Segments label="North" bind:value={compass.north} options={optionsOf(['true', 'magnetic'] as const)} />
  </div>
  {#if compass.north === 'magnetic'}
    <Field label="Declination" bind:value={compass.declinationDeg} quantity={angle} min={-180} max={180} />
    <p class="hint">East is positive, west negative. A drawn bearing is always true.</p>
  {/if}
  <Field label="Uncertainty" bind:value={compass.uncertaintyDeg} quantity={angle} min={0.1} max={90} />
  <p class="hint">One standard deviation: two bearings in three lie within this of the truth.</p>
  <!-- On a small screen the section unfolds below the edge. -->
  <div class="row even" {@attach (row) => void row.scrollIntoView({ block: 'nearest' })}>
    <button disabled={!from} onclick={add}>Add the bearing</button>
    <button aria-pressed={hunt().tool === 'direction'} onclick={() => toggle('direction')}>Draw on the map</button>
  </div>
  <p class="hint">
    {#if channel}A new bearing belongs to the signal at {formatCenter(channel)}.
    {:else}Choose a channel first, so that the bearing is stored with its signal.{/if}
  </p>
  {#if missing}<p class="note bad" role="alert">{missing}</p>{/if}
</Section>
{#if hunt().allBearings.length > 0}
  <Sheet
    title="Bearings"
    rows={[...hunt().bearings, ...others]}
    columns={[
      label<Bearing>('Bearing', nameOf),
      label('Signal', ({ band }) => (band ? formatCenter(band) : 'No signal')),
      figure('True direction', ({ trueDeg }) => `${trueDeg.toFixed(1)}°`),
      figure('Uncertainty', ({ uncertaintyDeg }) => angle.format(uncertaintyDeg)),
      label<Bearing>('Taken from', formatPosition),
      controls('Use', use),
      controls('Remove', remove),
    ]}
    classOf={(bearing: Bearing) => others.includes(bearing) && 'muted'}
    remark={others.length > 0 && 'Bearings of other signals are not used.'}
  />
{/if}
