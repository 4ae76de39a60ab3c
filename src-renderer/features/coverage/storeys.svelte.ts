// The floor on screen, and what a tap on it does. The plan and the tasks' controls share this.
import type { Payload } from '../../../src-shared/contract/commands';
import type { ShownPoint, StoreyView } from '../../../src-shared/features/coverage/contract';
import type { Spot } from '../../../src-shared/features/coverage/geometry';
import type { HeatMap } from '../../../src-shared/features/coverage/heat-map';
import { currentJob, currentTask } from '../../layout/jobs';
import { engine, run, settled } from '../../link';

export type Tool = 'measure' | 'off' | 'walk' | 'move' | 'scale' | 'origin' | 'outline' | 'critical' | 'leave-out';

class Storeys {
  /** The path that was last chosen. */
  chosen = $state<string>();
  readonly all = $derived(engine.case?.items.filter(({ kind, isMissing }) => kind === 'storey' && !isMissing) ?? []);
  readonly path = $derived((this.all.find(({ path }) => path === this.chosen) ?? this.all.at(-1))?.path);
  /** Differs for the same path in another case. */
  readonly key = $derived(this.path && `${engine.case?.folder}/${this.path}`);

  /** These two are fetched by the plan. */
  view = $state.raw<StoreyView | null>(null);
  heat = $state.raw<HeatMap | null>(null);

  readonly isTesting = $derived(currentTask(currentJob())?.name === 'Grid test');
  /** Null is the usual one: scaling a plan that has no scale, and then measuring. */
  #tool = $state<Tool | null>(null);
  readonly tool: Tool = $derived(this.#tool ?? (this.view?.scale ? 'measure' : 'scale'));
  /** The taps so far of a tool that takes two. */
  taps = $state.raw<Spot[]>([]);
  /** Where a measurement is under way. */
  measuring = $state.raw<Spot | null>(null);
  selectedPoint = $state<number>();
  readonly selected: ShownPoint | undefined = $derived(
    this.selectedPoint === undefined ? undefined : this.view?.points.find(({ point }) => point === this.selectedPoint),
  );

  readonly whyNotMeasure = $derived(
    (!engine.source?.can.live && 'Connect to a receiver first.') ||
      (Boolean(this.view?.log) && 'This floor shows a log.') ||
      (this.measuring !== null && 'A point is being measured.'),
  );

  use(tool: Tool | null): void {
    if (engine.walk && tool !== 'walk') void run('endWalk', {});
    [this.#tool, this.taps] = [tool, []];
    if (tool !== 'move') this.selectedPoint = undefined;
  }

  toggle(tool: Tool): void {
    this.use(this.tool === tool ? null : tool);
  }

  async edit(change: Omit<Payload<'editStorey'>, 'path'>): Promise<void> {
    const { view } = this;
    if (!view) return;
    // A second change may build on this one before the engine has answered.
    this.view = { ...view, ...change };
    await run('editStorey', { path: view.path, ...change });
  }

  async measure(
    { x, y }: Spot,
    how: Pick<Payload<'measurePoint'>, 'repeats' | 'isTransmitterOff'> = {},
  ): Promise<void> {
    const { path, isTesting: isForTest } = this;
    if (!path || this.measuring) return;
    [this.measuring, this.selectedPoint] = [{ x, y }, undefined];
    await settled();
    await run('measurePoint', { path, at: { x, y }, isForTest, ...how });
    // The next area must be known before the button for it comes back.
    const view = await run('getStorey', { path });
    if (view?.path === this.path) this.view = view ?? null;
    this.measuring = null;
  }
}
export const storeys = new Storeys();
