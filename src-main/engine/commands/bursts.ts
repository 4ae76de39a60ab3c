import { basename } from 'node:path';
import type { FoundBursts } from '../../../src-shared/burst-table';
import type { burstSchemas } from '../../../src-shared/contract/bursts';
import type { Handlers } from '../../../src-shared/contract/commands';
import { FieldsweepError, SettingError } from '../../../src-shared/errors';
import { widthOf } from '../../../src-shared/spectrum';
import type { Box } from '../../../src-shared/timeline';
import { settlingS } from '../../dsp/band-extractor';
import type { WorkOptions } from '../../recording/work';
import { analysisOf } from '../analysis/analyze';
import { readBox } from '../bursts/box-reading';
import { heldSamples } from '../bursts/held-samples';
import { KeptTable } from '../bursts/kept-table';
import { asLive } from '../live/live-source';
import type { Session } from '../session';
import { exportPart } from './timeline';

/** A box with more than these takes seconds to read, so the user is asked first. */
const QUICK = { samples: 2 ** 26, sweeps: 2000 };
/** In zero span, this share of the pass comes before a burst. */
const LEAD_SHARE = 0.1;

function boxOf({ open }: Session): Box {
  const { selection } = open.replay;
  if (!selection?.range) throw new SettingError('Drag a box on the waterfall first.');
  return { ...selection, range: selection.range };
}

function takesLong({ open: { history } }: Session, { fromMs, toMs, range }: Box): boolean {
  const { startMs, endMs, samples, sweeps } = history.info;
  const shareOf = (lengthMs: number): number => Math.min(1, lengthMs / (endMs - startMs));
  const settlingMs = widthOf(range) * (toMs - fromMs) < 1000 ? 0 : 2000 * settlingS({ range, purpose: 'measure' });
  return (
    (samples ?? 0) * shareOf(toMs - fromMs + settlingMs) > QUICK.samples ||
    (sweeps ?? 0) * shareOf(toMs - fromMs) > QUICK.sweeps
  );
}

export function burstCommands(session: Session): Handlers<typeof burstSchemas> {
  let quickReading = new AbortController();
  let table: { epoch: string; kept: KeptTable } | null = null;
  function readBursts(): FoundBursts {
    if (table?.epoch !== session.epoch) throw new SettingError('Find the bursts first.');
    return table.kept.with(session.open.correctors());
  }
  return {
    readBox({ evenIfLong }) {
      const box = boxOf(session);
      const { settings, open } = session;
      const options = {
        ...analysisOf(settings),
        correctorAt: open.correctors(),
        obwPercent: settings.obwPercent,
      };
      const read = (work: WorkOptions): ReturnType<typeof readBox> =>
        readBox(open.history, box, { ...options, ...work });
      quickReading.abort(Object.assign(new FieldsweepError('Cancelled.'), { name: 'Cancelled' }));
      quickReading = new AbortController();
      if (evenIfLong) return session.runTask('Reading the box', read);
      return takesLong(session, box) ? null : read({ signal: quickReading.signal });
    },
    exportBox({ file }) {
      const { range, ...stretch } = boxOf(session);
      return exportPart(session, file, { ...stretch, band: range });
    },
    async findBursts(request) {
      const { epoch, settings, open } = session;
      const { selection, held } = open.replay;
      const stretch = selection && !selection.range ? selection : held;
      const options = { ...request, ...stretch, correctorAt: open.correctors(), obwPercent: settings.obwPercent };
      const live = asLive(open);
      const recording = live && stretch ? heldSamples(live.history, stretch) : open.history;
      const { findBursts } = await import('../bursts/find-bursts');
      const found = await session.runTask('Finding bursts', (work) => findBursts(recording, { ...options, ...work }));
      table = { epoch, kept: new KeptTable(found, options.correctorAt) };
      return found;
    },
    readBursts,
    async showBurst({ rbwHz }) {
      const { fromMs, toMs } = boxOf(session);
      const { replay } = session.open;
      const { mode, zeroSpanTimeS } = session.settings;
      replay.player.playing = false;
      if (mode === 'zerospan') return replay.seek(fromMs - 1000 * LEAD_SHARE * zeroSpanTimeS);
      // A frame that starts at the burst would see it through the foot of its first window.
      await replay.showRow({ fromMs, toMs }, rbwHz);
      // A seek stops a frame short of the end, but the trace is now the burst's wherever that lies.
      if (replay.state().averaged) replay.player.positionMs = fromMs;
    },
    async exportBursts({ file }) {
      const found = readBursts();
      const { writeBurstsCsv } = await import('../../files/tables/burst-csv');
      await writeBurstsCsv(file, found, { overwrite: true });
      session.notify('info', `Saved ${basename(file)}.`);
    },
  };
}
