<script lang="ts">
  import { tick } from 'svelte';
  import type { Picture } from '../../src-shared/contract/frame';
  import { DIVISIONS } from '../../src-shared/contract/settings';
  import { Corrector } from '../../src-shared/measure/corrections';
  import { rangeAround } from '../../src-shared/spectrum';
  import { formatFrequency } from '../../src-shared/units';
  import { dock } from '../layout/dock.svelte';
  import { FEATURES } from '../layout/features';
  import { currentMiddle } from '../layout/jobs';
  import { isTall } from '../layout/panels.svelte';
  import { paintFailures, paintLimits } from '../limits/paint-limits';
  import { view as limitsView } from '../limits/view.svelte';
  import { engine, latestOnly, link, run, watch } from '../link';
  import { GHOSTS } from '../readouts/wording';
  import { bandLabels } from '../region/region.svelte';
  import { freshContext } from '../theme/colours';
  import FrequencyLabels from '../time/FrequencyLabels.svelte';
  import { timePlot } from '../time/time-plot.svelte';
  import TimePlot from '../time/TimePlot.svelte';
  import { ui } from '../ui.svelte';
  import { timeAxis } from '../waterfall/time-axis.svelte';
  import Waterfall from '../waterfall/Waterfall.svelte';
  import { axisTicks } from './axis-ticks';
  import { captionsOf } from './captions';
  import DensityScale from './DensityScale.svelte';
  import { renderPng } from './export-image';
  import { Gestures } from './gestures';
  import Graticule from './Graticule.svelte';
  import { paintLabels } from './paint-labels';
  import { paintOverlays, paintRegions } from './paint-overlays';
  import { paintOthers, paintSpectrum } from './paint-traces';
  import PlotHeading from './PlotHeading.svelte';
  import { Scale } from './scale';
  import { earlierRange, followTrace } from './zoom.svelte';

  let plot: HTMLElement;
  let canvas = $state<HTMLCanvasElement>();
  let waterfall = $state<Waterfall>();
  let boxWidthPx = $state(0);
  let boxHeightPx = $state(0);
  let picture: Picture | null = null;
  let hasPainted = $state(false);

  const { settings } = $derived(engine);
  const { mode, centerHz, spanHz, referenceLevel, dbPerDivision } = $derived(settings);
  const corrector = $derived(new Corrector(settings, 'dBm'));
  const dbmOffset = (): number => corrector.totalDb(centerHz, picture?.spectrum?.rbwHz ?? 1);
  const past = $derived(earlierRange());
  const range = $derived(ui.zoom ?? past ?? rangeAround(centerHz, spanHz));
  const scale = $derived(
    Scale.within([boxWidthPx, boxHeightPx], range, referenceLevel, referenceLevel - DIVISIONS * dbPerDivision),
  );
  const ticks = $derived(axisTicks(scale, formatFrequency));
  const gestures = new Gestures(() => scale, { readouts: () => picture?.spectrum?.readouts ?? null, dbmOffset });
  const middle = $derived(currentMiddle());
  const hasWaterfall = $derived(middle === 'trace' ? isTall.current || !dock.isOpen : middle === 'waterfall');
  const sendView = latestOnly();

  function paint(): void {
    if (!canvas) return;
    const context = freshContext(canvas, scale.widthPx, scale.heightPx);
    paintRegions(context, scale, settings);
    const readouts = picture?.spectrum?.readouts ?? null;
    if (readouts) paintFailures(context, scale, readouts);
    if (picture?.others) paintOthers(context, scale, picture.others);
    if (picture?.spectrum) paintSpectrum(context, scale, picture.spectrum, settings);
    if (readouts) paintLimits(context, scale, readouts);
    for (const feature of FEATURES) feature.paint?.(context, scale);
    const labels = FEATURES.flatMap((feature) => feature.labels?.() ?? []);
    const ghosts = readouts?.ghosts.map((ghost) => ({ ...ghost, lines: [GHOSTS[ghost.kind].name], colour: 'warn' }));
    paintLabels(context, scale, [...labels, ...(ghosts ?? [])]);
    paintOverlays(context, scale, readouts, settings, ui.marker, dbmOffset());
  }

  link.onPicture = (next) => {
    picture = next;
    followTrace(next.spectrum?.range);
    timePlot().picture = next.zeroSpan;
    if (next.waterfall) waterfall?.paint(next.waterfall);
    paint();
    if (hasPainted) return;
    if (next.spectrum || next.zeroSpan) performance.mark('first-trace');
    setTimeout(() => (hasPainted = true), next.spectrum || next.zeroSpan ? 50 : 1000);
  };
  ui.renderPng = async (isForPaper = false) => {
    // On screen, readings change more slowly than the trace. In an image they must be the trace's own.
    link.reading = picture;
    await tick();
    return renderPng(plot, captionsOf(picture), isForPaper);
  };

  $effect(() => {
    void [centerHz, spanHz, past, engine.workspaceId];
    ui.zoom = null;
  });
  $effect(() => {
    void [link.freshStarts, engine.preferences.theme];
    const view = {
      range: scale.range,
      widthPx: Math.min(8192, Math.round(scale.widthPx * devicePixelRatio)),
      waterfallRows: timeAxis().rows,
      waterfallTopMs: timeAxis().topMs,
      waterfallMs: timeAxis().lengthMs,
    };
    sendView(() => run('view', view));
  });
  watch(
    () => [
      scale,
      canvas,
      engine.preferences.theme,
      ui.repaints,
      ui.marker,
      ui.job,
      engine.listening === null,
      limitsView.edited,
      engine.verdicts.failureCount,
      engine.events,
      engine.preferences.region,
      bandLabels(),
    ],
    paint,
  );
</script>

<!-- An open dock takes its room from the waterfall first. -->
<section
  style:--least-plot-height={dock.isOpen ? 'min(190px, 60%)' : 0}
  class="column plot"
  aria-label="Plots"
  bind:this={plot}
  bind:clientWidth={boxWidthPx}
>
  {#if timePlot().isShown}
    <TimePlot {boxWidthPx} />
  {:else}
    <PlotHeading />
    <Graticule
      label="Spectrum. Plus and minus zoom; the arrow keys pan."
      {scale}
      {ticks}
      {gestures}
      waits={!hasPainted}
      bind:canvas
      bind:heightPx={boxHeightPx}
    >
      {#if settings.persistence}<DensityScale />{/if}
    </Graticule>
  {/if}
  {#if mode !== 'zerospan' && hasWaterfall}
    <Waterfall bind:this={waterfall} {scale} />
    {#if timePlot().isShown}<FrequencyLabels {scale} ticks={ticks.x} />{/if}
  {/if}
</section>

<style>
  .plot {
    grid-area: plot;
    overflow: hidden;
    background: var(--ground);
  }
</style>
