import type { Layout, LayoutAxis } from 'plotly.js-dist-min';
import { token } from '../theme/colours';
import type { AxisTicks, Tick } from './axis-ticks';
import { MARGIN, type Scale } from './scale';

type PlotlyModule = (typeof import('plotly.js-dist-min'))['default'];
let loading: Promise<PlotlyModule> | undefined;

/** Plotly is most of the page's code, and the first trace does not wait for it. */
const loadPlotly = (): Promise<PlotlyModule> =>
  (loading ??= import('plotly.js-dist-min').then((module) => module.default));

const STATIC = { staticPlot: true, displayModeBar: false };

function baseLayout(width: number, height: number): Partial<Layout> {
  const font = { family: token('font'), size: 11, color: token('muted') };
  return { width, height, font, showlegend: false, paper_bgcolor: token('ground'), plot_bgcolor: token('ground') };
}

function axisOf(range: [number, number], ticks: Tick[]): Partial<LayoutAxis> {
  const lines = { gridcolor: token('grid'), linecolor: token('line'), showline: true, mirror: true, zeroline: false };
  return {
    ...lines,
    type: 'linear',
    range,
    tickvals: ticks.map(({ value }) => value),
    ticktext: ticks.map(({ label }) => label),
    tickangle: 0,
    ticks: 'outside',
    ticklen: 4,
    tickcolor: token('line'),
    fixedrange: true,
  };
}

function axesLayout(scale: Scale, ticks: AxisTicks): Partial<Layout> {
  const { range, top, bottom, widthPx, heightPx } = scale;
  return {
    ...baseLayout(widthPx + MARGIN.left + MARGIN.right, heightPx + MARGIN.top + MARGIN.bottom),
    margin: { l: MARGIN.left, r: MARGIN.right, t: MARGIN.top, b: MARGIN.bottom, pad: 0, autoexpand: false },
    xaxis: axisOf([range.lowHz, range.highHz], ticks.x),
    yaxis: axisOf([bottom, top], ticks.y),
  };
}

const drawn = new WeakMap<Element, Parameters<typeof axesLayout>>();

/** Draws the graticule and the labels. Live data is painted over it, since Plotly would need too long for each frame. */
export async function drawAxes(element: HTMLElement, scale: Scale, ticks: AxisTicks): Promise<void> {
  drawn.set(element, [scale, ticks]);
  const layout = axesLayout(scale, ticks);
  await (await loadPlotly()).react(element, [], layout, STATIC);
}

/** The axes that were last drawn in an element, in the colours that hold at the call. */
export async function axesImage(element: HTMLElement, width: number, height: number): Promise<HTMLImageElement> {
  const axes = drawn.get(element);
  if (!axes) throw new Error('The plot is not drawn yet. Try again.');
  const layout = axesLayout(...axes);
  const image = new Image();
  image.src = await (await loadPlotly()).toImage({ data: [], layout }, { format: 'svg', width, height });
  await image.decode();
  return image;
}
