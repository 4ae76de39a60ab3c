// Saves a live campaign as it goes, so that a crash, another source or a new threshold costs no night of counting.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { spanOf } from '../../../src-shared/contract/settings';
import { messageOf } from '../../../src-shared/errors';
import { CAMPAIGN_EXTENSION } from '../../../src-shared/features/channels/results';
import { contains } from '../../../src-shared/spectrum';
import { localStamp } from '../../../src-shared/timeline';
import { asLive, type LiveSource } from '../../engine/live/live-source';
import type { Activity, Part } from '../../engine/parts';
import type { Session } from '../../engine/session';
import { sourceComments } from '../../files/formats/traces/csv-writer';
import { Turns } from '../../recording/work';
import { writeCampaign } from './campaign-file';
import { setUpOf } from './go-on';
import { pauseAfterSave, writeOccupancyCsv } from './occupancy-csv';
import { earlierRuns, resultsIn, resultsOf } from './results';

/** A shorter count is a look at the band, and leaves no file. */
const LEAST_CAMPAIGN_MS = 5 * 60_000;

export function keeperOf(session: Session): CampaignKeeper {
  const keeper = session.workspace.use(CampaignKeeper);
  keeper.follow(session);
  return keeper;
}

class CampaignKeeper implements Part {
  /** Whether the user has looked at the campaign. */
  wasShown = false;
  #session: Session | null = null;
  #save: (() => Promise<void>) | null = null;
  readonly #saves = new Turns();
  #timer: NodeJS.Timeout | undefined;
  #files: { campaign: unknown; stem: string; version: string } | null = null;
  #hasFailed = false;

  follow(session: Session): void {
    const source = asLive(session.source);
    if (this.#save || !source || session.switching) return;
    this.#session = session;
    this.#save = async () => {
      try {
        await this.#saves.take(() => this.#write(session, source));
        this.#hasFailed = false;
      } catch (error) {
        if (!this.#hasFailed) session.notify('error', `The occupancy was not saved. ${messageOf(error)}`);
        this.#hasFailed = true;
      }
    };
    this.#saveAfter(pauseAfterSave(0));
  }

  async save(): Promise<void> {
    await this.#save?.();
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
        if (this.#save) this.#saveAfter(pauseAfterSave(performance.now() - startMs));
      });
    }, delayMs).unref();
  }

  async #write(session: Session, source: LiveSource): Promise<void> {
    const { campaign } = source.survey;
    // Every start is on the simulator, whose files would bury the last real one.
    if (!campaign || (session.address === 'sim' && !this.wasShown)) return;
    const fromMs = earlierRuns.get(campaign)?.fromMs ?? campaign.tally.fromMs;
    if (!(campaign.tally.toMs - fromMs >= LEAST_CAMPAIGN_MS)) return;
    const known = this.#files?.campaign === campaign ? this.#files : null;
    const version = `${fromMs} ${campaign.frames}`;
    if (known?.version === version) return;
    // The samples of a source that is closing can no longer be read.
    const results = this.#save ? await resultsIn(source) : resultsOf(source.survey);
    if (!results || source.survey.campaign !== campaign) return;
    // Several receivers save in the same second as their window closes.
    const name = `occupancy_${localStamp()}${session.mark ? `_${session.mark}` : ''}`;
    const stem = known?.stem ?? join(session.recordingsFolder, name);
    const saved = { figures: results.figures, setUp: setUpOf(source, results.figures) };
    const writing = { overwrite: known !== null };
    await mkdir(session.recordingsFolder, { recursive: true });
    // This goes first, since a spreadsheet may hold the CSV.
    await writeCampaign(`${stem}.${CAMPAIGN_EXTENSION}`, saved, writing);
    const files = (this.#files = { campaign, stem, version: '' });
    await writeOccupancyCsv(`${stem}.csv`, results, sourceComments(source.history.info), writing);
    files.version = version;
    if (!known) session.notify('info', `The occupancy is saved as it goes, in ${stem}.csv`);
  }
}
