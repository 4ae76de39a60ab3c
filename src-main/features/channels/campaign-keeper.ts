// Saves a live campaign as it goes, so that a crash, another source or a new threshold costs no night of counting.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { spanOf } from '../../../src-shared/contract/settings';
import { messageOf } from '../../../src-shared/errors';
import { contains } from '../../../src-shared/spectrum';
import { localStamp } from '../../../src-shared/timeline';
import { asLive } from '../../engine/live/live-source';
import type { Activity, Part } from '../../engine/parts';
import type { Session } from '../../engine/session';
import type { Source } from '../../engine/source';
import { sourceComments } from '../../files/formats/traces/csv-writer';
import { Turns } from '../../recording/work';
import { writeOccupancyCsv } from './occupancy-csv';
import { resultsIn, resultsOf } from './results';

/** A shorter count is a look at the band, and leaves no file. */
const LEAST_CAMPAIGN_MS = 5 * 60_000;
const SAVE_EVERY_MS = 60_000;
/** A month of thousands of channels takes long to write, and is saved less often. */
const PAUSE_PER_SAVE = 50;

export class CampaignKeeper implements Part {
  #session: Session | null = null;
  #save: (() => Promise<void>) | null = null;
  readonly #saves = new Turns();
  #timer: NodeJS.Timeout | undefined;
  #file: { campaign: unknown; path: string; observations: number } | null = null;

  follow(session: Session): void {
    const source = asLive(session.source);
    if (this.#save || !source) return;
    this.#session = session;
    const warn = (error: unknown): void => session.notify('error', `The occupancy was not saved. ${messageOf(error)}`);
    this.#save = () => this.#saves.take(() => this.#write(session, source)).catch(warn);
    this.#saveAfter(SAVE_EVERY_MS);
  }

  /** A plan that the user has tuned away from counts nothing. */
  activity(): Activity | null {
    const { source, settings } = this.#session ?? {};
    if (!settings || settings.mode === 'zerospan') return null;
    const span = spanOf(settings);
    const isCounting = source?.survey.campaign?.channels.some(({ centerHz }) => contains(span, centerHz));
    return isCounting ? { label: 'Occupancy', isPassive: true } : null;
  }

  async close(): Promise<void> {
    const save = this.#save;
    this.#save = null;
    clearTimeout(this.#timer);
    await save?.();
  }

  #saveAfter(delayMs: number): void {
    this.#timer = setTimeout(() => {
      const startMs = performance.now();
      void this.#save?.().then(() => {
        if (this.#save) this.#saveAfter(Math.max(SAVE_EVERY_MS, PAUSE_PER_SAVE * (performance.now() - startMs)));
      });
    }, delayMs).unref();
  }

  async #write(session: Session, source: Source): Promise<void> {
    const { campaign } = source.survey;
    if (!campaign || !(campaign.tally.toMs - campaign.tally.fromMs >= LEAST_CAMPAIGN_MS)) return;
    // The samples of a source that is closing can no longer be read.
    const results = this.#save ? await resultsIn(source) : resultsOf(source.survey);
    const known = this.#file?.campaign === campaign ? this.#file : null;
    if (!results || source.survey.campaign !== campaign || known?.observations === results.found.observations) return;
    // Several receivers save in the same second as their window closes.
    const name = `occupancy_${localStamp()}${session.mark ? `_${session.mark}` : ''}.csv`;
    const path = known?.path ?? join(session.recordingsFolder, name);
    await mkdir(session.recordingsFolder, { recursive: true });
    await writeOccupancyCsv(path, results, sourceComments(source.history.info), { overwrite: known !== null });
    if (!known) session.notify('info', `The occupancy is saved as it goes, in ${path}`);
    this.#file = { campaign, path, observations: results.found.observations };
  }
}
