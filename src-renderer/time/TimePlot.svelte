<!-- A pass of zero span, or a box, against time, in place of the spectrum. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { engine, link, run, selectedBox, watchLatest } from '../link';
  import Graticule from '../plot/Graticule.svelte';
  import { Scale } from '../plot/scale';
  import { freshContext } from '../theme/colours';
  import { ui } from '../ui.svelte';
  import { cursorTexts } from './format';
  import { openingsIn } from './gate-drawing';
  import { paintTime, paintTriggerLevel } from './paint-time';
  import TimeBar from './TimeBar.svelte';
  import { TimeGestures } from './time-gestures';
  import TimeHeading from './TimeHeading.svelte';
  import { timePlot } from './time-plot.svelte';
  import { ticksAgainstTime, wholeValues } from './time-scale';

  const { boxWidthPx }: { boxWidthPx: number } = $props();

  let canvas = $state<HTMLCanvasElement>();
  let boxHeightPx = $state(0);

  const { settings } = $derived(engine);
  const { picture, showsBox, draft } = $derived(timePlot());
  // Plain numbers, so that a new pass on the same axes does not draw them again.
  const { fromS, toS } = $derived(timePlot().range);
  const { top, bottom } = $derived(timePlot().values ?? wholeValues(picture, settings));
  const quantity = $derived(picture?.quantity ?? 'power');
  const scale = $derived(Scale.within([boxWidthPx, boxHeightPx], { lowHz: fromS, highHz: toS }, top, bottom));
  const ticks = $derived(ticksAgainstTime(scale, quantity, timePlot().values !== null));
  const gestures = new TimeGestures(() => scale);

  /** Keys of the time axis and of the value axis. A zoom is dropped when its axis changes. */
  const times = $derived(
    showsBox ? picture?.zeroMs : [settings.zeroSpanTimeS, settings.triggerPositionPercent, picture?.zero].join(),
  );
  const values = $derived([quantity, picture?.top, picture?.bottom].join());
  $effect(() => {
    void times;
    timePlot().zoom = null;
  });
  $effect(() => {
    void values;
    timePlot().values = null;
  });
  watchLatest(
    () => [link.freshStarts, timePlot().zoom],
    () => run('zoomTime', { range: timePlot().zoom }),
  );

  // The plot follows the box as it is moved or replaced, and goes when it does.
  const boxKey = $derived(JSON.stringify(selectedBox()));
  let shownKey = untrack(() => boxKey);
  $effect(() => {
    if (showsBox && boxKey !== shownKey) void run('showBox', { shown: untrack(selectedBox) !== null });
    shownKey = boxKey;
  });
  $effect(() => () => {
    if (ui.tool === 'gate') ui.tool = null;
  });

  $effect(() => {
    void [engine.preferences.theme, ui.repaints];
    if (!canvas) return;
    const context = freshContext(canvas, scale.widthPx, scale.heightPx);
    const { gate, timeCursors: cursors, zeroSpanTrigger } = settings;
    if (picture) {
      const openings = draft ? [draft] : openingsIn(gate, picture, timePlot().range);
      const texts = cursors ? cursorTexts(cursors, cursors.symbols) : [];
      const cursorLabel = texts.at(0)?.join(' ') ?? '';
      paintTime(context, scale, picture, { openings, cursors, cursorLabel, activeMarker: ui.marker });
    }
    if (zeroSpanTrigger !== null && !showsBox && quantity === 'power') {
      paintTriggerLevel(context, scale, zeroSpanTrigger);
    }
  });
</script>

<TimeBar />
<TimeHeading {scale} />
<!-- While a box is looked at, its plot needs the room more than the waterfall does. -->
<Graticule
  label="Against time. Plus and minus zoom; the left and right keys pan; up and down zoom the values."
  {scale}
  {ticks}
  {gestures}
  grow={showsBox ? 2.5 : 1}
  bind:canvas
  bind:heightPx={boxHeightPx}
/>
