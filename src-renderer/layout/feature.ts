import type { Component } from 'svelte';
import type { Place } from '../../src-shared/local-plane';
import type { FrequencyRange } from '../../src-shared/spectrum';
import type { Action } from '../actions';
import type { Label } from '../plot/paint-labels';
import type { Drag } from '../plot/plot-gestures.svelte';
import type { Contact } from '../plot/pointer-gestures';
import type { Scale } from '../plot/scale';

type NoProps = Record<string, never>;

/** Where a feature can put a component, with each slot's properties. */
export interface Slots {
  map: NoProps;
  /** A floor plan, for a job or a task with that in the middle. */
  plan: NoProps;
  toolbar: NoProps;
  /** Under the toolbar, while the window has several receivers, or a file of one of several. */
  receivers: NoProps;
  /** At the foot of the Connect dialog. */
  connect: NoProps;
  /** In the line over a plot, before its readings. */
  heading: NoProps;
  /** Above every job's controls. */
  panel: NoProps;
  /** In a row of the signal table that has no name yet. */
  signalRow: { range: FrequencyRange };
}

export type Loader<Props extends object = NoProps> = () => Promise<{ default: Component<Props> }>;

/** One entry of the rail. */
export interface Job {
  name: string;
  /** Jobs stand in the order of their ranks. */
  rank: number;
  icon: Component;
  /** How to begin, in one sentence. */
  begin: string;
  /** Runs once the simulator is the source. One with the `address` of a scene always connects anew. */
  example?: { name: string; address?: string; run(): unknown };
  /** Its controls. Each `Sheet` among them goes to the dock. A job with tasks needs none. */
  load?: Loader;
  /** What fills the middle. On a low screen, `trace` gives the waterfall's room to an open dock. A page has no side panel. */
  middle: 'waterfall' | 'trace' | 'map' | 'plan' | 'page';
  hasSmallMap?: boolean;
  /** Whether the dock starts folded on a low screen. */
  foldsDock?: boolean;
  /** Whether it goes on working while another job is shown. */
  isBusy?(): boolean;
  /** Its own gestures on the spectrum and the waterfall, in place of the usual ones. */
  pointer?: {
    /** @param timeMs where the waterfall was tapped */
    tap(frequencyHz: number, reachHz: number, timeMs?: number): unknown;
    /** Undefined leaves the drag to the plot. */
    drag(from: Contact, scale: Scale): Drag | undefined;
  };
}

/** One of a job's kinds of work, which its panel offers as segments. Its line, example and middle stand in for the job's. */
export interface Task extends Partial<Pick<Job, 'begin' | 'example' | 'hasSmallMap'>> {
  job: string;
  name: string;
  rank: number;
  middle?: Exclude<Job['middle'], 'page'>;
  load: Loader;
}

/** A named place on the map. */
export interface Pin extends Place {
  name: string;
}

/** A feature's parts in the window. A component is loaded when first shown. */
export interface Feature {
  job?: Job;
  tasks?: Task[];
  slots?: { [Name in keyof Slots]?: Loader<Slots[Name]> };
  /** A section of More. */
  settings?: { title: string; load: Loader };
  actions?: Record<string, Action>;
  /** The names that it has found for a signal. */
  namesOf?(signal: FrequencyRange): string[];
  pins?(): Pin[];
  /** Over the spectrum, laid out with those of the other features. The first get the best places. */
  labels?(): Label[];
  /** Paints over the spectrum, and again whenever the source's events change. */
  paint?(context: CanvasRenderingContext2D, scale: Scale): void;
  paintWaterfall?(context: CanvasRenderingContext2D, scale: Scale, heightPx: number): void;
}
