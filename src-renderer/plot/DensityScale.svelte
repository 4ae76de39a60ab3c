<!-- The colour scale of persistence, in the plot's right margin. -->
<script lang="ts">
  import { engine } from '../link';
  import { formatDensity } from '../readouts/wording';
  import { token } from '../theme/colours';
  import Canvas from './Canvas.svelte';
  import { densityPalette } from './paint-density';
  import { MARGIN } from './scale';

  const BAR = { leftPx: 3, widthPx: 6, insetPx: 6 };
  const { colourMap, densityFloor } = $derived(engine.settings);

  function paint(context: CanvasRenderingContext2D, _: number, heightPx: number): void {
    const barPx = heightPx - 2 * BAR.insetPx;
    const colours = new Uint8Array(densityPalette(colourMap).buffer);
    for (let y = 0; y < barPx; y++) {
      const at = 4 * Math.round(255 - (254 * y) / barPx);
      context.fillStyle = `rgba(${colours.subarray(at, at + 3).join()},${colours[at + 3] / 255})`;
      context.fillRect(BAR.leftPx, BAR.insetPx + y, BAR.widthPx, 1);
    }
    Object.assign(context, { fillStyle: token('muted'), textBaseline: 'middle' });
    const decades = Math.round(-Math.log10(densityFloor));
    for (let decade = 0; decade <= decades; decade++) {
      const y = BAR.insetPx + (barPx * decade) / decades;
      context.fillText(formatDensity(10 ** -decade), BAR.leftPx + BAR.widthPx + 3, y);
    }
  }
</script>

<div
  role="img"
  aria-label="Density scale, {formatDensity(densityFloor)} to 100%"
  title="The share of FFTs that read each level"
  style="position: absolute; inset: {MARGIN.top}px 0 {MARGIN.bottom}px auto; width: {MARGIN.right}px"
>
  <Canvas {paint} />
</div>
