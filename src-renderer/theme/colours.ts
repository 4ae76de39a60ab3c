const cache = new Map<string, string>();

/** A design token's value, for canvases and Plotly, which cannot use CSS variables. */
export function token(name: string): string {
  const key = `${document.documentElement.dataset.theme} ${name}`;
  if (!cache.has(key)) cache.set(key, getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim());
  return cache.get(key) ?? '';
}

/** Sizes a canvas in device pixels, clears it, and returns a context that draws in CSS pixels. */
export function freshContext(canvas: HTMLCanvasElement, widthPx: number, heightPx: number): CanvasRenderingContext2D {
  const [width, height] = [widthPx, heightPx].map((size) => Math.max(1, Math.round(size * devicePixelRatio)));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, widthPx, heightPx);
  context.font = `11px ${token('font')}`;
  return context;
}
