// What a tap on the plan does, by the tool in use.
import { least } from 'd3-array';
import { metresPerPixel, wayOnPlan } from '../../../src-shared/features/coverage/alignment';
import type { StoreyView } from '../../../src-shared/features/coverage/contract';
import { boxAround, distance, isInside, sidesOf, type Spot } from '../../../src-shared/features/coverage/geometry';
import { indexAt, usualShape } from '../../../src-shared/features/coverage/grid';
import { nextArea } from '../../../src-shared/features/coverage/grid-test';
import { engine, notify, run } from '../../link';
import { storeys, type Tool } from './storeys.svelte';

/** What to do next, over the plan. */
export function promptFor(view: StoreyView): string {
  const { tool, taps, measuring, whyNotMeasure, isTesting } = storeys;
  if (measuring) return 'Measuring. Stand still.';
  const corner = taps.length === 0 ? 'one corner' : 'the opposite corner';
  const usual =
    isTesting && view.test && nextArea(view.test) ? 'Go to the ring, and tap where you stand.' : 'Tap where you stand.';
  const prompts: Record<Tool, string> = {
    measure: whyNotMeasure ? '' : usual,
    off: 'With the transmitter or booster off, tap where you stand, in an area that has passed.',
    walk: engine.walk ? 'Walk straight and evenly. Tap at each turn, and at the end.' : 'Tap where the walk starts.',
    move: 'Tap where the point belongs.',
    scale: ['To scale the plan, tap one end of a known length.', 'Tap its other end.', 'Give its length.'][taps.length],
    origin: view.log?.isGeographic ? 'Tap where the first reading was taken.' : 'Tap where x and y are zero.',
    outline: `Tap ${corner} of the floor.`,
    critical: `Tap ${corner} of a critical area${taps.length === 0 && view.grid?.critical.length ? ', or tap one to remove it' : ''}.`,
    'leave-out': 'Tap each area that is no part of the floor.',
  };
  return prompts[tool];
}

function measureOrSelect(view: StoreyView, at: Spot, reach: number): unknown {
  const nearest = least(view.points, (point) => distance(point, at));
  if (nearest?.point !== undefined && distance(nearest, at) <= reach) return (storeys.selectedPoint = nearest.point);
  // The tap that puts a point's card away must not add a reading.
  if (storeys.selected) return (storeys.selectedPoint = undefined);
  if (view.log || !isInside({ lowX: 0, lowY: 0, highX: view.widthPx, highY: view.heightPx }, at)) return;
  return storeys.whyNotMeasure ? notify('info', storeys.whyNotMeasure) : storeys.measure(at);
}

function drawBox({ grid, channel, testChannel }: StoreyView, at: Spot, reach: number): unknown {
  const { tool, taps } = storeys;
  if (taps.length === 0) {
    const hit = tool === 'critical' && grid?.critical.find((box) => isInside(box, at));
    if (!hit || !grid) return (storeys.taps = [at]);
    return storeys.edit({ grid: { ...grid, critical: grid.critical.filter((box) => box !== hit) } });
  }
  const box = boxAround([taps[0], at]);
  if (Math.min(...sidesOf(box)) < reach / 2) return;
  storeys.use(null);
  if (tool === 'critical' && grid) return storeys.edit({ grid: { ...grid, critical: [...grid.critical, box] } });
  return storeys.edit({
    grid: { ...usualShape(box), critical: grid?.critical ?? [], outline: box, leftOut: [] },
    testChannel: testChannel ?? channel ?? engine.settings.channel,
  });
}

function leaveOut({ grid }: StoreyView, at: Spot): unknown {
  const index = grid && indexAt(grid, at);
  if (!grid || index === null) return;
  const others = grid.leftOut.filter((each) => each !== index);
  return storeys.edit({
    grid: { ...grid, leftOut: others.length < grid.leftOut.length ? others : [...others, index] },
  });
}

function placeOrigin(view: StoreyView, at: Spot): unknown {
  const { log, alignment } = view;
  const way = wayOnPlan(log?.middleM ?? at, alignment, metresPerPixel(view) ?? 1);
  storeys.use(null);
  return storeys.edit({ alignment: { ...alignment, middle: { x: at.x + way.x, y: at.y + way.y } } });
}

/** @param reach how far from a thing a tap may land and still mean it, in the plan's pixels */
export function tapPlan(view: StoreyView, at: Spot, reach: number): void {
  const { path } = view;
  const { taps, selectedPoint: point } = storeys;
  const actions: Record<Tool, () => unknown> = {
    measure: () => measureOrSelect(view, at, reach),
    off() {
      storeys.use(null);
      return storeys.measure(at, { isTransmitterOff: true });
    },
    walk: () => run('walkTo', { path, at }),
    move() {
      storeys.use(null);
      return point !== undefined && run('movePoint', { path, point, to: at });
    },
    scale: () => (storeys.taps = taps.length === 1 && distance(taps[0], at) > reach ? [taps[0], at] : [at]),
    origin: () => placeOrigin(view, at),
    outline: () => drawBox(view, at, reach),
    critical: () => drawBox(view, at, reach),
    'leave-out': () => leaveOut(view, at),
  };
  actions[storeys.tool]();
}
