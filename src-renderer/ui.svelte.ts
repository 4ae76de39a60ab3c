import type { Facts } from '../src-shared/contract/file-work';
import type { FileChoice } from '../src-shared/contract/host';
import type { FileFact } from '../src-shared/errors';
import type { Place } from '../src-shared/local-plane';
import type { Location } from '../src-shared/measure/locate';
import type { FrequencyRange } from '../src-shared/spectrum';

type PlainDialog =
  'connect' | 'receiver' | 'console' | 'help' | 'presets' | 'note' | 'record' | 'positions' | 'basemap' | 'report';

export interface Question {
  title: string;
  text: string;
  yes: string;
}

type DialogRequest =
  | { kind: PlainDialog }
  | { kind: 'confirm'; question: Question; answer(agreed: boolean): void }
  | { kind: 'file'; choice: FileChoice; answer(name: string | null): void }
  | { kind: 'facts'; message: string; missing: FileFact[]; earlier: Facts; answer(facts: Facts | null): void };

/** What only the window knows. */
class Ui {
  hasAxes = $state(false);
  /** A page that covers the spectrum. */
  page = $state<'monitor' | 'fleet' | null>(null);
  layout = $state<'spectrum' | 'survey'>('spectrum');
  tab = $state<'Markers' | 'Measure' | 'Signals' | 'Bursts' | 'Locate'>('Markers');
  marker = $state(0);
  /** The part of the span on screen. Null shows all of it. */
  zoom = $state.raw<FrequencyRange | null>(null);
  /** What the next drag on the plot draws. */
  tool = $state<'channel' | 'trigger' | 'limit' | 'gate' | null>(null);
  dialog = $state.raw<DialogRequest | null>(null);
  location = $state.raw<Location | null>(null);
  /** The signals that get a close-up in the report. */
  marked = $state.raw<FrequencyRange[]>([]);
  /** A PMTiles file for street detail. */
  basemap = $state.raw<File | null>(null);
  /** Set by the map. */
  showPlace: ((place: Place) => void) | null = null;
  /** Set by the map. It gives the map as on screen, or null if no street map is loaded. */
  renderMapPng: (() => Promise<Uint8Array | null>) | null = null;
  /** Set by the map. It gives the map as on screen, with or without streets, or null while it is hidden. */
  drawMap: (() => Promise<HTMLCanvasElement | null>) | null = null;
  /** Set by the plot. */
  renderPng: (() => Promise<Uint8Array<ArrayBuffer>>) | null = null;
}
export const ui = new Ui();

export const openDialog = (kind: PlainDialog): void => {
  ui.dialog = { kind };
};
/** Whether the user agrees. A dialog that was open comes back afterwards. */
export async function ask(question: Question): Promise<boolean> {
  const { dialog } = ui;
  const agreed = await new Promise<boolean>((answer) => (ui.dialog = { kind: 'confirm', question, answer }));
  ui.dialog = dialog && { ...dialog };
  return agreed;
}
export const closeDialog = (): void => {
  ui.dialog = null;
};
