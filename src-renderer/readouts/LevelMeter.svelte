<script lang="ts">
  import Volume from '@lucide/svelte/icons/volume-2';
  import { DIVISIONS } from '../../src-shared/contract/settings';
  import { shareOf } from '../../src-shared/map-colours';
  import { powerUnit } from '../../src-shared/measure/corrections';
  import IconButton from '../controls/IconButton.svelte';
  import { formatLevel } from '../controls/quantities';
  import { setTone } from '../link/audio';
  import { engine, link, run } from '../link/engine.svelte';

  /** The tone rises four octaves from the bottom of the plot to the top. */
  const TONE = { lowestHz: 180, octaves: 4 };
  let sounds = $state(false);
  const { referenceLevel, dbPerDivision, volume, channel } = $derived(engine.settings);
  const level = $derived(link.reading?.spectrum?.readouts?.channel.power ?? null);
  const share = $derived(
    level === null ? 0 : shareOf(level, { low: referenceLevel - DIVISIONS * dbPerDivision, high: referenceLevel }),
  );

  $effect(() => setTone(sounds && level !== null ? TONE.lowestHz * 2 ** (TONE.octaves * share) : null, volume));
  $effect(() => () => setTone(null));
</script>

<div class="card stack" role="group" aria-label="Level meter">
  <div class="row">
    <h3 class="grow">{channel ? 'Channel power' : 'Power in the span'}</h3>
    {#if engine.source?.can.live && !(engine.timeline?.live && engine.running)}<button
        class="primary"
        title="This reading is from the past."
        onclick={() => run('goLive', {})}
      >
        Not live: resume
      </button>{/if}
    <IconButton framed icon={Volume} label="Rising tone" pressed={sounds} onclick={() => (sounds = !sounds)} />
  </div>
  <p class="large">{formatLevel(level, 1)} <small>{powerUnit(engine.unit)}</small></p>
  <div class="bar"><div style:scale="{share} 1"></div></div>
</div>

<style>
  .card {
    gap: 2px;
  }
  .large {
    font-size: 44px;
  }
  .bar,
  .bar div {
    height: 14px;
    background: var(--hover);
  }
  .bar div {
    background: var(--accent);
    transform-origin: left;
  }
</style>
