// The dock under the plots, which shows one of the chosen job's tables at a time.
import type { Field } from '../../src-shared/table';
import { ui } from '../ui.svelte';
import { currentJob } from './jobs';
import { isTall, Panel } from './panels.svelte';

export interface DockedTable {
  title: string;
  /** False for another source's, which no snapshot keeps. */
  isOfSource: boolean;
  /** The headings, and then the rows in their order on screen. */
  lines(): Field[][];
  /** What a reader of those lines alone must know. */
  remarks(): string[];
}

class Dock {
  element = $state<HTMLElement>();
  tables = $state.raw<DockedTable[]>([]);
  /** The title that was last chosen. */
  chosen = $state<string>();
  readonly front = $derived(this.tables.find(({ title }) => title === this.chosen) ?? this.tables.at(0));
  /** Each job remembers whether its tables are folded away. */
  readonly panel = $derived(new Panel(`${ui.job} results`, () => isTall.current || !currentJob().foldsDock));
  readonly isOpen = $derived(this.tables.length > 0 && this.panel.shown);

  /** Returns what takes the table out again. */
  add(table: DockedTable): () => void {
    this.tables = [...this.tables, table];
    return () => (this.tables = this.tables.filter((other) => other !== table));
  }
}
export const dock = new Dock();
