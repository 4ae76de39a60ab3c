<script lang="ts">
  import Maximize from '@lucide/svelte/icons/maximize';
  import ScanSearch from '@lucide/svelte/icons/scan-search';
  import StickyNote from '@lucide/svelte/icons/sticky-note';
  import Tags from '@lucide/svelte/icons/tags';
  import type { WaterfallRows } from '../../src-shared/contract/waterfall';
  import { clamp, formatBandwidth, formatDuration } from '../../src-shared/units';
  import { Choice, IconButton } from '../controls';
  import { engine, run, set } from '../link';
  import { pointerGestures } from '../plot/pointer-gestures';
  import { openDialog, ui } from '../ui.svelte';
  import { resetView } from './box-gestures';
  import { zoomToBox } from './follow.svelte';
  import { timeAxis } from './time-axis.svelte';

  interface Props {
    /** The RBW, progress and problem of the picture on screen. */
    about: Pick<WaterfallRows, 'rbwHz' | 'less' | 'share' | 'problem'> | null;
    /** The origin of the time labels. */
    base: string | null;
    hasNotes: boolean;
    /** The waterfall's share of the height. */
    share: number;
    onresized(): unknown;
  }
  let { about, base, hasNotes, share = $bindable(), onresized }: Props = $props();

  const TIMES_S = [0.1, 0.3, 1, 3, 10, 30, 60, 300, 900, 3600, 4 * 3600, 12 * 3600, 24 * 3600];
  const SHARES = { least: 0.15, most: 0.85, step: 0.05 };
  let grip: HTMLElement;

  const nameOf = (timeS: number): string =>
    timeS < 60
      ? formatDuration(Number(timeS.toPrecision(2)))
      : `${Number((timeS / (timeS < 3600 ? 60 : 3600)).toPrecision(2))} ${timeS < 3600 ? 'min' : 'h'}`;
  const { lengthMs } = $derived(timeAxis());
  const timeS = $derived(lengthMs === null ? engine.settings.waterfallTimeS : lengthMs / 1000);
  const times = $derived(
    [...new Set([...TIMES_S, timeS])].sort((a, b) => a - b).map((each) => [each, nameOf(each)] as const),
  );
  const selection = $derived(engine.timeline?.selection);

  function chooseTime(chosenS: number): void {
    if (!TIMES_S.includes(chosenS)) return;
    timeAxis().lengthMs = null;
    set({ waterfallTimeS: chosenS });
  }

  function resize(wanted: number): void {
    share = clamp(wanted, SHARES.least, SHARES.most);
  }

  const dragGrip = pointerGestures({
    drag: (from) => ({
      // The grip moves with the pointer, so each step is measured from where it now lies.
      move: ({ y }) => resize(share - (y - from.y) / (grip.closest('section')?.clientHeight ?? Infinity)),
      end: onresized,
    }),
  });

  function onkeydown({ key }: KeyboardEvent): void {
    const step = { ArrowUp: SHARES.step, ArrowDown: -SHARES.step }[key];
    if (!step) return;
    resize(share + step);
    onresized();
  }

  function backToNewest(): void {
    timeAxis().reset();
    if (engine.timeline?.live === false) void run('goLive', {});
  }
</script>

<div class="bar row">
  <div class="says clip" data-exported>
    {#if about?.less}<b
        class="warn"
        title="Each pixel is its highest level, so unchanged noise reads a few dB over an average."
      >
        Peaks in dB over {about.less}
      </b>{/if}
    {#if about?.rbwHz && (!timeAxis().isLive || Math.abs(about.rbwHz / (engine.applied.rbwHz ?? 1) - 1) > 1e-3)}<span
        title="With no RBW set, the waterfall shortens its FFT as you zoom in on time."
      >
        Waterfall's RBW: {formatBandwidth(about.rbwHz)}
      </span>{/if}
    {#if base}<span>Times from {base}</span>{/if}
    {#if about?.problem}<span class="bad" title={about.problem}>{about.problem}</span>
    {:else if about && about.share < 1}<span class="warn" role="status">
        {Math.floor(100 * about.share)}% scanned: the rest may hide bursts
      </span>{/if}
  </div>
  <button
    class="grip grow"
    aria-label="Split between trace and waterfall. The arrow keys move it."
    title="Drag to resize"
    bind:this={grip}
    {@attach dragGrip}
    {onkeydown}
  ></button>
  {#if hasNotes}
    <IconButton
      icon={Tags}
      label="Show notes"
      pressed={ui.showsNotes}
      onclick={() => (ui.showsNotes = !ui.showsNotes)}
    />
  {/if}
  {#if selection?.range || timeAxis().note}
    <IconButton
      icon={StickyNote}
      label={timeAxis().note ? 'Edit the note' : 'Label the box'}
      onclick={() => openDialog(import('../dialogs/Note.svelte'))}
    />
  {/if}
  {#if selection}
    <IconButton icon={ScanSearch} label="Zoom to the selection" onclick={() => zoomToBox(selection)} />
  {/if}
  {#if timeAxis().isLive}
    {#if timeAxis().topMs !== null}<button class="primary" onclick={backToNewest}>Back to the newest</button>{/if}
    <div class="time"><Choice bare label="Time on screen" value={timeS} options={times} onchange={chooseTime} /></div>
  {:else}
    <IconButton
      icon={Maximize}
      label="Show the whole recording"
      disabled={timeAxis().lengthMs === null && !ui.zoom}
      onclick={resetView}
    />
  {/if}
</div>

<style>
  .bar {
    flex: none;
    padding: 0 52px 2px 62px;
    color: var(--muted);
    font-size: 12px;
  }
  .says {
    display: flex;
    gap: 14px;
  }
  .grip {
    min-width: 48px;
    padding: 0;
    border: 0;
    background: linear-gradient(var(--line), var(--line)) center / 36px 3px no-repeat;
    cursor: row-resize;
  }
  .grip:hover {
    background: linear-gradient(var(--muted), var(--muted)) center / 36px 3px no-repeat;
  }
  .primary,
  .time {
    flex: none;
  }
  .time {
    width: 84px;
  }
</style>
