import type { Component } from 'svelte';
import type { Place } from '../src-shared/local-plane';
import type { FrequencyRange } from '../src-shared/spectrum';
import { engine } from './link/engine.svelte';

export interface Question {
  title: string;
  text: string;
  yes: string;
  /** Default: Cancel. */
  no?: string;
}

/** A dialog's module, as `import` gives it. */
type DialogModule<Props extends object> = Promise<{ default: Component<Props> }>;

/** The state that the window keeps, and the engine does not. */
class Ui {
  hasAxes = $state(false);
  /** The name of the job that the rail has chosen, and by job that of its task. */
  job = $state('Spectrum');
  tasks = $state<Record<string, string>>({});
  marker = $state(0);
  showsNotes = $state(true);
  /** The part of the span on screen. Null shows all of it. */
  zoom = $state.raw<FrequencyRange | null>(null);
  /** The tool of the next drag on the plot. */
  tool = $state<'channel' | 'trigger' | 'limit' | 'gate' | null>(null);
  dialog = $state.raw<{ module: DialogModule<object>; props?: object } | null>(null);
  /** Set by the map: whether there is a position, a level log or a bearing to show. */
  hasPlaces = $state(false);
  /** The signals that get a close-up in the report. */
  marked = $derived(engine.chosen.marked);
  /** A PMTiles file for street detail. */
  basemap = $state.raw<File | null>(null);
  /** Set by the map. */
  showPlace: ((place: Place) => void) | null = null;
  /** Set by the map: a PNG of the map on screen, or null if no street map is loaded. */
  renderMapPng: (() => Promise<Uint8Array | null>) | null = null;
  /** Set by the map: an image of the map on screen, with or without streets, or null while hidden. */
  drawMap: (() => Promise<HTMLCanvasElement | null>) | null = null;
  /** Set by a floor's plan, while it is on screen. */
  drawPlan: (() => HTMLCanvasElement) | null = null;
  /** Set by the plot. An image for paper is in the light theme, unless it has the map. */
  renderPng: ((isForPaper?: boolean) => Promise<Uint8Array<ArrayBuffer>>) | null = null;
  /** Raised to have the plots' canvases painted again at once. */
  repaints = $state(0);
}
export const ui = new Ui();

export function toggleTool(tool: Ui['tool']): void {
  ui.tool = ui.tool === tool ? null : tool;
}

export function openDialog<Props extends object>(module: DialogModule<Props>, props?: NoInfer<Props>): void {
  ui.dialog = { module: module as DialogModule<object>, props };
}

export function closeDialog(): void {
  ui.dialog = null;
}

/** Opens a dialog that closes with the user's answer. */
export function answerTo<Props extends { answer(given: never): void }>(
  module: DialogModule<Props>,
  props: NoInfer<Omit<Props, 'answer'>>,
): Promise<Parameters<Props['answer']>[0]> {
  return new Promise<never>(
    (answer) => (ui.dialog = { module: module as DialogModule<object>, props: { ...props, answer } }),
  ).finally(closeDialog);
}

/** Whether the user agrees. A dialog that was open comes back afterwards. */
export async function ask(question: Question): Promise<boolean> {
  const { dialog } = ui;
  const agreed = await answerTo(import('./dialogs/Confirm.svelte'), { question });
  ui.dialog = dialog && { ...dialog };
  return agreed;
}

/** For work that Undo cannot bring back. @param name such as "this note" */
export const mayDelete = (name: string): Promise<boolean> =>
  ask({ title: `Delete ${name}?`, text: 'It cannot be brought back.', yes: 'Delete' });
