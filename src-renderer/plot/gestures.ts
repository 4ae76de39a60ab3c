import type { Payload } from '../../src-shared/contract/commands';
import type { Readouts } from '../../src-shared/contract/frame';
import { MAX_LIST_ITEMS } from '../../src-shared/contract/settings';
import type { TablePoints } from '../../src-shared/measure/corrections';
import { centerOf, widthOf, type FrequencyRange } from '../../src-shared/spectrum';
import { replaced } from '../controls/options';
import { currentJob } from '../layout/jobs';
import { dragHandle } from '../limits/handles';
import { engine, run } from '../link/engine.svelte';
import { ui } from '../ui.svelte';
import { PlotGestures, type Drag } from './plot-gestures.svelte';
import type { Contact, Movement, Pinch, Point } from './pointer-gestures';
import type { Scale } from './scale';
import { zoomTo } from './zoom.svelte';
import type { Limit } from '../../src-shared/measure/limits';

/** The top of a channel is its handle. Lower down, a drag pans. */
const HANDLE_PX = 40;

/** The scales that a vertical pinch goes through, in dB a division. */
const PINCH_SCALES = [1, 2, 5, 10, 15, 20];

const aimAt = (scale: Scale, { y }: Point, reachPx: number): Payload<'placeMarker'>['aim'] => ({
  level: scale.levelAt(y),
  reachDb: scale.levelAt(0) - scale.levelAt(reachPx),
});

interface PlotAccess {
  readouts(): Readouts | null;
  /** Turns dBm into the display unit. */
  dbmOffset(): number;
}

/** The gestures of the mouse and fingers on the spectrum. */
export class Gestures extends PlotGestures {
  protected zoomTo = zoomTo;

  constructor(
    scale: () => Scale,
    private readonly plot: PlotAccess,
  ) {
    super(scale);
  }

  drag(from: Contact): Drag {
    const end = (): void => {
      if (ui.tool !== 'limit') ui.tool = null;
    };
    return { ...this.#dragFrom(from), end };
  }

  /** Two fingers zoom and pan the frequencies. One above the other, they change the scale of the levels. */
  pinch(): Movement<Pinch> {
    const scale = this.scale();
    const { dbPerDivision } = engine.settings;
    return {
      move: ({ from, to, factorX, factorY }) => {
        this.moveView(scale, from.x, to.x, 1 / factorX);
        if (factorX !== 1) return;
        const distance = (db: number): number => Math.abs(Math.log((db * factorY) / dbPerDivision));
        const [nearest] = [dbPerDivision, ...PINCH_SCALES].sort((a, b) => distance(a) - distance(b));
        if (nearest !== engine.settings.dbPerDivision) this.set({ dbPerDivision: nearest });
      },
    };
  }

  doubleTap(): void {
    ui.zoom = null;
  }

  tap(at: Contact): void {
    const scale = this.scale();
    const frequencyHz = scale.frequencyAt(at.x);
    const level = scale.levelAt(at.y);
    const reachHz = 0.6 * at.reachPx * scale.hzPerPx;
    const { pointer } = currentJob();
    if (ui.tool === 'limit') this.#addLimitPoint([Math.round(frequencyHz), Number(level.toFixed(1))]);
    else if (pointer) pointer.tap(frequencyHz, reachHz);
    else {
      void run('placeMarker', {
        marker: ui.marker,
        frequencyHz,
        reachHz,
        aim: aimAt(scale, at, at.reachPx),
      });
    }
  }

  /** Points go to the last limit if that limit is being drawn, and else start a new limit. */
  #addLimitPoint(point: TablePoints[number]): void {
    const { limits } = engine.settings;
    const last = limits.at(-1);
    if (last?.name !== DRAWN_NAME) {
      const line: Limit = { name: DRAWN_NAME, enabled: true, side: 'upper', unit: engine.unit, points: [point, point] };
      return this.set({ limits: [...limits, line].slice(0, MAX_LIST_ITEMS) });
    }
    const points = [
      ...last.points.filter((other, index) => index === 0 || other.join() !== last.points[0].join()),
      point,
    ].sort((a, b) => a[0] - b[0]);
    this.set({ limits: replaced(limits, limits.length - 1, { points }) });
  }

  #dragFrom(from: Contact): Omit<Drag, 'end'> {
    const { shiftKey, reachPx } = from;
    const scale = this.scale();
    const { channel } = engine.settings;
    const { gridHz } = scale;
    const between = (fixedHz: number, { x }: Point): FrequencyRange => {
      const movedHz = scale.roundAt(x);
      return {
        lowHz: Math.min(fixedHz, movedHz),
        highHz: Math.max(fixedHz, movedHz, Math.min(fixedHz, movedHz) + gridHz),
      };
    };
    const startHz = scale.roundAt(from.x);
    const near = (hz: number): boolean => Math.abs(scale.x(hz) - from.x) <= reachPx;

    if (ui.tool === 'limit') return { cursor: 'crosshair', move: () => undefined };
    if (ui.tool === 'trigger') {
      const levelDbm = (to: Point): number => Math.round(scale.levelAt(Math.max(from.y, to.y)) - this.plot.dbmOffset());
      return {
        cursor: 'crosshair',
        move: (to) => this.set({ levelTrigger: { ...between(startHz, to), levelDbm: levelDbm(to) } }),
      };
    }
    const movePoint = !shiftKey && ui.tool === null && dragHandle(from, scale, this.plot.readouts());
    if (movePoint) return { cursor: 'grab', move: (to) => this.set(movePoint(to)) };
    if (shiftKey || ui.tool === 'channel') {
      return { cursor: 'col-resize', move: (to) => this.set({ channel: between(startHz, to) }) };
    }
    const own = currentJob().pointer?.drag(from, scale);
    if (own) return own;
    const markers = this.plot.readouts()?.markers;
    const marker = markers?.find(({ frequencyHz, level }) => this.holdsFlag(from, frequencyHz, level ?? NaN));
    if (marker) {
      const move = ({ x, y }: Point): void =>
        this.send(() =>
          run('placeMarker', {
            marker: (ui.marker = marker.index),
            frequencyHz: scale.frequencyAt(x),
            reachHz: scale.hzPerPx,
            // A marker stays on its trace as it is dragged. One on persistence follows the pointer, which holds its flag.
            aim: marker.layer && aimAt(scale, { x, y: y + scale.y(marker.level ?? NaN) - from.y }, reachPx),
          }),
        );
      return { cursor: 'grab', move };
    }
    if (
      channel &&
      from.y < HANDLE_PX &&
      Math.abs(scale.x(centerOf(channel)) - from.x) < Math.max(reachPx, widthOf(channel) / scale.hzPerPx / 2 - reachPx)
    ) {
      const shifted = (byPx: number): FrequencyRange => {
        const byHz = gridHz * Math.round((byPx * scale.hzPerPx) / gridHz);
        return { lowHz: channel.lowHz + byHz, highHz: channel.highHz + byHz };
      };
      return { cursor: 'move', move: ({ x }) => this.set({ channel: shifted(x - from.x) }) };
    }
    if (channel && (near(channel.lowHz) || near(channel.highHz))) {
      const fixedHz = from.x < scale.x(centerOf(channel)) ? channel.highHz : channel.lowHz;
      return { cursor: 'ew-resize', move: (to) => this.set({ channel: between(fixedHz, to) }) };
    }
    return { cursor: 'crosshair', move: ({ x }) => this.moveView(scale, from.x, x) };
  }
}

export const DRAWN_NAME = 'Being drawn';
