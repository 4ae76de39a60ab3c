<!-- The level meter over the whole window, to be read at arm's length on foot. -->
<script lang="ts">
  import { FLAGS, spoilsLevels } from '../../../src-shared/flags';
  import { shareOf } from '../../../src-shared/map-colours';
  import { formatLevel } from '../../../src-shared/units';
  import { engine, link, run } from '../../link';
  import Canvas from '../../plot/Canvas.svelte';
  import type { Meter } from './meter.svelte';
  import { paintHistory } from './paint-meter';
  import { describeBand } from './legend';

  /** The scale ends on the first tick that leaves some room over the peak. */
  const SCALE_DB = { range: 60, tick: 10, room: 3 };
  let { meter, sounds = $bindable(), onclose }: { meter: Meter; sounds: boolean; onclose(): void } = $props();
  let dialog: HTMLDialogElement;

  const level = $derived(meter.whyStale ? null : meter.level);
  const band = $derived(link.reading?.spectrum?.readouts?.channel.range);
  const faults = $derived(meter.flags.filter((flag) => spoilsLevels([flag])));
  const high = $derived(
    SCALE_DB.tick * Math.ceil(((meter.peak?.level ?? meter.level ?? 0) + SCALE_DB.room) / SCALE_DB.tick),
  );
  const range = $derived({ low: high - SCALE_DB.range, high });
  const ticks = $derived(
    Array.from({ length: SCALE_DB.range / SCALE_DB.tick + 1 }, (_, tick) => range.low + tick * SCALE_DB.tick),
  );
</script>

<dialog aria-label="Full-screen meter" bind:this={dialog} {@attach (element) => element.showModal()} {onclose}>
  <header class="row">
    <p class="grow clip">
      {#if band}{describeBand(band)}{/if}
      {#if engine.source?.simulated}<span class="warn">Simulated</span>{/if}
    </p>
    {#if engine.source?.can.live && (meter.isReplay || !engine.running)}
      <button class="primary" onclick={() => run('goLive', {})}>Resume</button>
    {/if}
    <button aria-pressed={sounds} onclick={() => (sounds = !sounds)}>Tone</button>
    <button onclick={() => (meter.peak = null)}>Reset the peak</button>
    <button title="Escape" onclick={() => dialog.close()}>Close</button>
  </header>
  <div class="row readings">
    <p class="level" class:bad={faults.length > 0} role="group" aria-label="Level">
      {formatLevel(level, 1)} <small>{meter.unit}</small>
    </p>
    <p class="peak" class:bad={meter.peak?.spoiled} role="group" aria-label="Peak">
      <small>{meter.peak?.spoiled ? 'Peak, not valid' : 'Peak'}</small><br />{formatLevel(meter.peak?.level, 1)}
      <small>{meter.unit}</small>
    </p>
  </div>
  <p class="state" role="status">
    {#if meter.whyStale}<span class="warn">Not live. {meter.whyStale}</span>
    {:else}
      {#if meter.isReplay}<span class="warn">Replay, not live.</span>
      {:else if faults.length === 0}<span class="good">Live</span>{/if}
      {#if faults.length > 0}<span class="bad">{FLAGS[faults[0]].warning}</span>{/if}
    {/if}
  </p>
  <div class="scale">
    <div class="level-bar" class:spoiled={faults.length > 0} style:--share={level === null ? 0 : shareOf(level, range)}>
      {#if meter.peak}<i style:left="{100 * shareOf(meter.peak.level, range)}%"></i>{/if}
    </div>
    <div class="row ticks">
      {#each ticks as tick (tick)}<span>{tick}</span>{/each}
    </div>
  </div>
  <div class="history" role="img" aria-label="The level in the last 30 s">
    <Canvas
      paint={(context, ...sizePx) => paintHistory(context, sizePx, meter.history, { range, ticks, nowMs: meter.nowMs })}
    />
  </div>
</dialog>

<style>
  dialog[open] {
    display: grid;
    grid-template: auto auto auto auto minmax(0, 1fr) / minmax(0, 1fr);
    gap: 10px;
    width: 100vw;
    max-width: none;
    height: 100vh;
    max-height: none;
    padding: 16px 24px;
    border: 0;
    background: var(--ground);
    font-size: 20px;
  }
  header {
    gap: 10px;
  }
  button {
    height: 48px;
    padding: 0 20px;
  }
  .readings {
    justify-content: space-between;
    font-weight: 600;
    line-height: 1;
    white-space: nowrap;
  }
  .level {
    font-size: min(28vh, 15vw);
  }
  .peak {
    font-size: min(10vh, 5.5vw);
    text-align: right;
  }
  small {
    color: var(--muted);
    font-size: min(5vh, 2.8vw);
  }
  .state {
    font-size: min(5vh, 2.6vw);
    font-weight: 600;
  }
  .scale {
    padding: 0 24px 0 56px;
  }
  .level-bar {
    position: relative;
    height: 8vh;
  }
  .spoiled {
    --accent: var(--bad);
  }
  i {
    position: absolute;
    inset-block: -5px;
    width: 6px;
    background: var(--text);
    translate: -50%;
  }
  .ticks {
    justify-content: space-between;
    margin-top: 6px;
  }
  .ticks span {
    display: flex;
    justify-content: center;
    width: 0;
    white-space: nowrap;
  }
  .history {
    position: relative;
  }
</style>
