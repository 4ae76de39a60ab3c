import { flushSync } from 'svelte';
import { boxWithin, freshContext, token } from '../theme/colours';
import { ui } from '../ui.svelte';
import { axesImage } from './plotly';
import { currentMiddle } from '../layout/jobs';

const LINE_PX = 16;

/** Draws the plot as it stands on screen: its texts, Plotly's axes and every canvas, each where the page has it. */
async function drawPlot(plot: HTMLElement, captions: string[]): Promise<HTMLCanvasElement> {
  const box = plot.getBoundingClientRect();
  const heightPx = box.height + (captions.length + 0.5) * LINE_PX;
  const canvas = document.createElement('canvas');
  const context = freshContext(canvas, box.width, heightPx);
  context.imageSmoothingEnabled = false;
  for (const layer of plot.querySelectorAll('canvas')) {
    if (layer.offsetParent) context.drawImage(layer, ...boxWithin(box, layer));
  }
  context.textBaseline = 'middle';
  for (const text of plot.querySelectorAll('[data-exported] > *')) {
    const { color, fontWeight, fontSize } = getComputedStyle(text);
    const [x, y, width, height] = boxWithin(box, text);
    context.fillStyle = color;
    context.font = `${fontWeight} ${fontSize} ${token('font')}`;
    context.fillText((text as HTMLElement).innerText, x, y + height / 2, width + 4);
  }
  context.fillStyle = token('muted');
  context.font = `11px ${token('font')}`;
  captions.forEach((caption, line) =>
    context.fillText(caption, 8, box.height + (line + 0.75) * LINE_PX, box.width - 16),
  );

  // The live layers were taken at once. The axes, which take a moment, go underneath.
  const axes = plot.querySelector<HTMLElement>('[data-axes]') ?? plot;
  const [x, y, width, height] = boxWithin(box, axes);
  context.fillStyle = token('ground');
  const image = await axesImage(axes, width, height);
  context.globalCompositeOperation = 'destination-over';
  context.drawImage(image, x, y, width, height);
  context.fillRect(0, 0, box.width, heightPx);
  return canvas;
}

/** The theme is back within the same turn, so the screen never shows the other. `draw` must take its colours at once. */
function inLightTheme<T>(draw: () => T): T {
  const { dataset } = document.documentElement;
  const { theme } = dataset;
  const turnTo = (next: string | undefined): void => {
    dataset.theme = next;
    flushSync(() => ui.repaints++);
  };
  turnTo('light');
  try {
    return draw();
  } finally {
    turnTo(theme);
  }
}

export async function pngOf(canvas: HTMLCanvasElement): Promise<Uint8Array<ArrayBuffer>> {
  const blob = await new Promise<Blob | null>((done) => canvas.toBlob(done));
  return new Uint8Array((await blob?.arrayBuffer()) ?? new ArrayBuffer(0));
}

/** The plot, and the map or the floor's plan above it. */
export async function renderPng(
  plot: HTMLElement,
  captions: string[],
  isForPaper: boolean,
): Promise<Uint8Array<ArrayBuffer>> {
  const hasMap = currentMiddle() === 'map';
  const draw = (): Promise<[HTMLCanvasElement, HTMLCanvasElement | null | undefined]> =>
    Promise.all([drawPlot(plot, captions), hasMap ? ui.drawMap?.() : ui.drawPlan?.()]);
  const [lower, upper] = await (isForPaper && !hasMap ? inLightTheme(draw) : draw());
  if (!upper) return pngOf(lower);
  const both = Object.assign(document.createElement('canvas'), {
    width: Math.max(upper.width, lower.width),
    height: upper.height + lower.height,
  });
  both.getContext('2d')?.drawImage(upper, 0, 0);
  both.getContext('2d')?.drawImage(lower, 0, upper.height);
  return pngOf(both);
}
