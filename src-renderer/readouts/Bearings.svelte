<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { signalName } from '../../src-shared/measure/locate/signal-bearings';
  import { formatPosition } from '../../src-shared/position';
  import { parseNumber } from '../../src-shared/units';
  import Field from '../controls/Field.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import { optionsOf } from '../controls/options';
  import type { Quantity } from '../controls/quantities';
  import Section from '../controls/Section.svelte';
  import Segments from '../controls/Segments.svelte';
  import { engine, run } from '../link/engine.svelte';
  import { addBearing, hunt } from '../map/hunt.svelte';
  import { ui } from '../ui.svelte';

  const angle: Quantity = {
    parse: (text) => parseNumber(text.replace(/°$/, '')),
    format: (angleDeg) => `${Number(angleDeg.toFixed(2))}°`,
    step: (angleDeg, direction) => angleDeg + direction,
    example: 'degrees',
  };
  let bearingDeg = $state<number | null>(null);
  let missing = $state('');
  const from = $derived(hunt.place ?? engine.position.fix);
  const { channel } = $derived(engine.settings);
  const signal = $derived(channel ?? hunt.bearings.at(0)?.band);
  const others = $derived(hunt.allBearings.filter((bearing) => !hunt.bearings.includes(bearing)));
  const isNow = $derived(engine.source?.can.live);

  async function add(): Promise<void> {
    const declinationDeg = hunt.north === 'magnetic' ? hunt.declinationDeg : undefined;
    if (bearingDeg === null) return void (missing = 'Type the bearing first.');
    if (declinationDeg === null) return void (missing = 'Type the declination first.');
    const typedDeg = bearingDeg;
    // It is cleared at once, so that a double click does not count one bearing twice.
    [bearingDeg, missing] = [null, ''];
    if (!(await addBearing(typedDeg, declinationDeg))) bearingDeg ??= typedDeg;
  }

  function toggle(tool: 'place' | 'direction'): void {
    hunt.tool = hunt.tool === tool ? null : tool;
    ui.layout = 'survey';
  }
</script>

<Section title={hunt.bearings.length > 0 ? `Bearings (${hunt.bearings.length})` : 'Bearings'}>
  <div class="row" role="group" aria-label="Place of the bearing">
    <p class="grow clip" class:note={!from}>
      {#if !from}There is no position. Pick a place.
      {:else if hunt.place}From {formatPosition(from)}
      {:else}From {isNow ? 'the present position' : "the replay's position"}{/if}
    </p>
    {#if hunt.place}<IconButton framed icon={X} label="Forget the picked place" onclick={() => (hunt.place = null)} />
    {:else}<button aria-pressed={hunt.tool === 'place'} onclick={() => toggle('place')}>Pick a place</button>{/if}
  </div>
  <Field
    label="Bearing"
    value={bearingDeg}
    quantity={angle}
    min={0}
    max={360}
    onchange={(next) => (bearingDeg = next)}
  />
  <div class="labelled">
    <span>North</span>
    <Segments
      label="North"
      value={hunt.north}
      options={optionsOf(['true', 'magnetic'] as const)}
      onchange={(north) => (hunt.north = north)}
    />
  </div>
  {#if hunt.north === 'magnetic'}
    <Field
      label="Declination"
      value={hunt.declinationDeg}
      quantity={angle}
      min={-180}
      max={180}
      onchange={(next) => (hunt.declinationDeg = next)}
    />
    <p class="hint">East is positive, west negative. A drawn bearing is always true.</p>
  {/if}
  <Field
    label="Uncertainty"
    value={hunt.uncertaintyDeg}
    quantity={angle}
    min={0.1}
    max={90}
    onchange={(next) => (hunt.uncertaintyDeg = next)}
  />
  <p class="hint">One standard deviation: two bearings in three lie within this of the truth.</p>
  <!-- On a small screen the section unfolds below the edge. -->
  <div class="row even" {@attach (row) => void row.scrollIntoView({ block: 'nearest' })}>
    <button disabled={!from} onclick={add}>Add the bearing</button>
    <button aria-pressed={hunt.tool === 'direction'} onclick={() => toggle('direction')}>Draw on the map</button>
  </div>
  <p class="hint">
    {#if channel}A new bearing belongs to the signal at {signalName(channel)}.
    {:else}Choose a channel first, so that the bearing is stored with its signal.{/if}
  </p>
  {#if missing}<p class="note bad" role="alert">{missing}</p>{/if}
  {#if hunt.bearings.length > 0}
    <table aria-label="Bearings">
      {#if signal}<caption class="muted">At {signalName(signal)}</caption>{/if}
      <tbody>
        {#each hunt.bearings as bearing, index (index)}
          <tr title="From {formatPosition(bearing)}">
            <td class="muted">{index + 1}</td>
            <td>{bearing.trueDeg.toFixed(1)}° true</td>
            <td>± {angle.format(bearing.uncertaintyDeg)}</td>
            <td>
              <IconButton icon={X} label="Remove bearing {index + 1}" onclick={() => run('removeBearing', bearing)} />
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  {/if}
  {#if others.length > 0}
    <table aria-label="Bearings that are not used">
      <caption class="muted">Not used for this signal</caption>
      <tbody>
        {#each others as bearing, index (index)}
          <tr title="From {formatPosition(bearing)}">
            <td>{bearing.band ? signalName(bearing.band) : 'No signal'}</td>
            <td>{bearing.trueDeg.toFixed(1)}°</td>
            <td>
              {#if channel}<button
                  title="It was taken on the signal at {signalName(channel)}"
                  onclick={() => run('assignBearing', bearing)}
                >
                  Use here
                </button>{/if}
            </td>
            <td>
              <IconButton
                icon={X}
                label="Remove unused bearing {index + 1}"
                onclick={() => run('removeBearing', bearing)}
              />
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  {/if}
</Section>

<style>
  caption {
    text-align: left;
  }
  td > button {
    padding-inline: 6px;
  }
</style>
