import type { CaseItem, ItemFacts } from '../../../src-shared/features/case/case-file';
import type { Place } from '../../../src-shared/local-plane';
import type { Session } from '../../engine/session';
import type { Markup } from '../../files/io/markup';
import type { Summary } from '../../files/report/frame';
import type { WorkOptions } from '../../recording/work';
import type { CaseReference } from './case-reference';

/** One item's share of the case's report. */
export interface ItemReport extends Summary {
  body: Markup;
  /** Where it was measured, in order of time. Default: the item's place. */
  places?: Place[];
  /** Whether it has a before and after. */
  isCompared?: boolean;
  /** What it leaves out, for the engineer alone. */
  remarks?: string[];
}

export interface ReportContext {
  session: Session;
  item: CaseItem;
  reference: CaseReference | null;
  work: WorkOptions;
}

/** All that a case needs to know of one kind of item. Each `path` is the item's own on this computer. */
export interface ItemKind {
  /** The case's subfolder for this kind. */
  folder: string;
  /** Whether an entry of that subfolder that `case.json` does not list is an item. */
  isItem(path: string, isFolder: boolean): boolean;
  describe(path: string): Promise<ItemFacts>;
  /** The other files that are deleted with it. */
  companions?(path: string): Promise<string[]> | string[];
  /** A PNG or JPEG file that shows it. */
  pictureOf?(path: string): string;
  /** Makes it the session's source. @param data one of the item's `data` */
  open?(session: Session, path: string, data: string | undefined): Promise<void>;
  report(path: string, context: ReportContext): Promise<ItemReport>;
}
