<!-- The floor of each block as bars, and beside them against time. -->
<script lang="ts">
  import { BLOCK_LACKS, type NoiseFloorResult } from '../../../src-shared/features/floor/floor';
  import { blockName, levelScale } from '../../../src-shared/features/floor/wording';
  import { contains } from '../../../src-shared/spectrum';
  import { formatClock } from '../../../src-shared/timeline';
  import { formatDuration, formatLevel } from '../../../src-shared/units';
  import Chart from '../../plot/Chart.svelte';
  import type { Point } from '../../plot/pointer-gestures';
  import type { Heat } from '../../plot/heat';
  import HeatPlot from '../../plot/HeatPlot.svelte';
  import { blockAt, paintBars } from './paint-bars';

  const { result }: { result: NoiseFloorResult } = $props();

  function read({ x }: Point, [widthPx]: number[]): string {
    const { blocks, unit } = result;
    const index = blockAt(result, x, widthPx);
    const { density, withCarriers, withheld } = blocks[index];
    const floor = withheld ? BLOCK_LACKS[withheld] : `${formatLevel(density, 1)} ${unit}`;
    return `${blockName(result, index)}: ${floor}, with carriers ${formatLevel(withCarriers, 1)}`;
  }

  const heat: Heat = $derived.by(() => {
    const { history, fromMs } = result;
    const marked = [...new Set([0, 0.25, 0.5, 0.75].map((share) => Math.floor(share * history.length)))];
    const label = (timeMs: number): string => formatDuration(Number(((timeMs - fromMs) / 1000).toPrecision(2)));
    return {
      values: Float32Array.from(history.flatMap(({ levels }) => levels.map((level) => level ?? NaN))),
      times: history.length,
      range: result,
      levels: levelScale(result),
      ticks: history.length > 0 ? marked.map((row) => [row / history.length, label(history[row].timeMs)]) : [],
      marks: [],
    };
  });

  function describe(row: number, frequencyHz: number): string {
    const index = Math.max(
      0,
      result.blocks.findIndex((block) => contains(block, frequencyHz)),
    );
    const { timeMs, levels } = result.history[row];
    return `${formatClock(timeMs, 2)}, ${blockName(result, index)}: ${formatLevel(levels[index], 1)}`;
  }
</script>

<div class="charts">
  <Chart
    label="Floor by block"
    paint={(context, sizePx) => paintBars(context, result, sizePx)}
    caption="The floor in {result.unit}, with steady carriers on top"
    {read}
  />
  {#if result.history.length > 0}
    <HeatPlot label="Floor against time" {heat} unit={result.unit} caption="With carriers, against time" {describe} />
  {/if}
</div>

<style>
  .charts {
    display: flex;
    flex: 1;
    min-height: 0;
  }
</style>
