<!-- Stands in for Plotly's axes while they load, so that the first trace can be read. -->
<script lang="ts">
  import type { AxisTicks } from './axis-ticks';
  import { MARGIN, type Scale } from './scale';

  const { scale, ticks }: { scale: Scale; ticks: AxisTicks } = $props();
</script>

<svg aria-hidden="true">
  <g transform="translate({MARGIN.left} {MARGIN.top})">
    {#each ticks.x as { value, label }, index (index)}
      <path d="M{scale.x(value)} 0v{scale.heightPx}" />
      <text x={scale.x(value)} y={scale.heightPx + 17} text-anchor="middle">{label}</text>
    {/each}
    {#each ticks.y as { value, label }, index (index)}
      <path d="M0 {scale.y(value)}h{scale.widthPx}" />
      <text x="-7" y={scale.y(value) + 4} text-anchor="end">{label}</text>
    {/each}
  </g>
</svg>

<style>
  svg {
    position: absolute;
    width: 100%;
    height: 100%;
    font-size: 11px;
  }
  path {
    stroke: var(--grid);
    shape-rendering: crispedges;
  }
  text {
    fill: var(--muted);
  }
</style>
