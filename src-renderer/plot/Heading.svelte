<!-- The line over a plot: live or replay, the plot's settings, corrections, flags and readings. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { FLAGS, isStanding, type Flag } from '../../src-shared/flags';
  import { activeTables } from '../../src-shared/measure/corrections';
  import Slot from '../layout/Slot.svelte';
  import { engine, isReplay, link } from '../link';
  import { timeAxis } from '../waterfall/time-axis.svelte';

  interface Props {
    flags: readonly Flag[];
    /** Set for a picture that stays as it is, whether the source runs or not. */
    still?: boolean;
    children: Snippet;
    readings: Snippet;
  }
  const { flags, still = false, children, readings }: Props = $props();

  const { settings, unit, timeline } = $derived(engine);
  const { offsetDb, tables, isMixed } = $derived(
    link.reading?.corrections ?? { offsetDb: 0, tables: [], isMixed: false },
  );
  /** A stopped trace keeps the offset and tables that it was taken with. */
  const isBehind = $derived.by(() => {
    const wanted = [settings.offsetDb, activeTables(settings.corrections, unit).map(({ name }) => name)];
    return !still && !isReplay() && !engine.running && String(wanted) !== String([offsetDb, tables]);
  });
  // The past may be from before the calibration.
  const calibrationDb = $derived(still || isReplay() ? 0 : engine.source?.calibrationDb);
  const showsGain = $derived(engine.source?.can.receiver?.gainsDb && timeline?.live !== false && !still);
</script>

<div data-exported>
  {#if link.lost}<b>NO CONNECTION</b>
  {:else if !still && timeline && isReplay()}<b class="replay">
      REPLAY{timeline.averaged
        ? ''
        : ` ${timeAxis().nameOf(timeline.positionMs, timeAxis().zeroMs === null ? 1000 : 1)}`}
    </b>
  {:else if !still && engine.source && !engine.running}<b class="warn">STOPPED</b>{/if}
  {@render children()}
  {#if isMixed}<span title="They changed along the way. Every moment counts with those of its own time.">
      Offset and tables vary
    </span>
  {:else if offsetDb !== 0}<span>Offset {offsetDb} dB</span>{/if}
  {#if showsGain}<span>Gain {settings.gainDb} dB</span>{/if}
  {#if calibrationDb}<span title="This receiver's stored calibration">Cal {calibrationDb.toFixed(2)} dB</span>{/if}
  {#if tables.length > 0 && !isMixed}<span class="clip tables" title={tables.join('\n')}>
      Corr {tables.join(' + ')}
    </span>{/if}
  {#if isBehind && !link.lost}<span class="warn">The new offset and tables count from the next trace</span>{/if}
  {#each flags as flag (flag)}<b class={isStanding(flag) ? 'warn' : 'bad'} title={FLAGS[flag].warning}>
      {FLAGS[flag].label.toUpperCase()}
    </b>{/each}
  <Slot name="heading" />
  {@render readings()}
</div>

<style>
  div {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    gap: 0 14px;
    align-items: center;
    min-height: 26px;
    padding: 4px 52px 0 62px;
    color: var(--muted);
    font-size: 12px;
    white-space: nowrap;
  }
  div :global(b) {
    font-weight: 600;
  }
  .replay {
    color: var(--replay);
  }
  .tables {
    max-width: 260px;
  }
  div :global(.reading) {
    margin-left: auto;
    color: var(--accent);
  }
  div :global(.reading + .reading) {
    margin-left: 0;
  }
</style>
