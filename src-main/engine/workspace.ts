import { randomUUID } from 'node:crypto';
import type { Applied } from '../../src-shared/contract/state';
import type { KeptWork } from './kept-work';
import { Parts, type Activity } from './parts';
import type { Source } from './source';

/** One source and all that has been made of it. The next source gets a new one, so nothing is reset by hand. */
export class Workspace extends Parts {
  readonly id = randomUUID();
  /** Null until it is open, and once it is closed. */
  source: Source | null = null;
  /** Why settings differ from what was last asked. */
  notes: Applied['notes'] = {};
  /** A feature raises it to have the window read the survey's answers again. */
  revision = 0;

  constructor(readonly work: KeptWork) {
    super();
  }

  /** A sentence, while a part is writing a log. */
  get logging(): string | undefined {
    return this.all.flatMap((part) => part.logs?.() ?? []).at(0);
  }

  get activities(): Activity[] {
    return this.all.flatMap((part) => part.activity?.() ?? []);
  }

  /** The activity that has the source in its charge. */
  get inCharge(): Activity | undefined {
    return this.activities.find(({ isPassive }) => !isPassive);
  }

  /** Says whether there were any. */
  dropResults(): boolean {
    return this.all.map((part) => part.dropResults?.()).includes(true);
  }

  /** Closes its parts, and then gives up its source, which stays open. */
  async release(): Promise<Source | null> {
    await super.close();
    const { source } = this;
    this.source = null;
    return source;
  }

  override async close(): Promise<void> {
    const { source } = this;
    this.source = null;
    await Promise.all([super.close(), source?.close()]);
  }
}
