// Searches captures for cells on the DSP threads: first every slice of the span, then each channel that shows a sign.
import type { Cell, CellKind, FoundCells } from '../../../src-shared/features/cells/cell';
import type { LevelUnit } from '../../../src-shared/spectrum';
import type { Lead, SliceJob } from './dsp/jobs';
import { dspThread, SCAN_THREADS, type DspThread } from '../../dsp/thread';
import { unlessAborted, workBetween, type WorkOptions } from '../../recording/work';
import type { CellCapture } from './captures';
import { slicesOf } from './plan';
import { describeCells, summarise } from './results';

/** The share of the progress bar that the slices take. */
const SLICES_SHARE = 0.8;
/** A lead this close to one that named nothing would name nothing either. */
const SAME_LEAD_HZ = 8e3;

/** Gives each thread one job at a time. */
async function onThreads<Job>(
  jobs: readonly Job[],
  { signal, onProgress }: WorkOptions,
  run: (job: Job, thread: DspThread) => Promise<void>,
): Promise<void> {
  const waiting = [...jobs];
  let done = 0;
  const work = async (index: number): Promise<void> => {
    for (let job = waiting.shift(); job; job = waiting.shift()) {
      signal?.throwIfAborted();
      await unlessAborted(run(job, dspThread(index)), signal);
      onProgress?.(++done / jobs.length);
    }
  };
  await Promise.all(SCAN_THREADS.map(work)).finally(() => (waiting.length = 0));
}

type SliceLead = Lead & { slice: SliceJob };

/** Groups the leads whose synchronisation signals would overlap, the best first. At most one of a group is a channel. */
function rivalsOf(leads: SliceLead[]): SliceLead[][] {
  const groups: SliceLead[][] = [];
  for (const lead of leads.toSorted((a, b) => b.score - a.score || a.frequencyHz - b.frequencyHz)) {
    const { block, waveform } = lead.slice;
    const apartHz = (other: Lead): number => Math.abs(other.frequencyHz - lead.frequencyHz);
    const group = groups.find(
      ([best]) => best.slice.block === block && best.slice.waveform === waveform && apartHz(best) < waveform.syncHz,
    );
    if (!group) groups.push([lead]);
    else if (group.every((other) => apartHz(other) > SAME_LEAD_HZ)) group.push(lead);
  }
  return groups;
}

/** Names the LTE and NR cells in some captures. @param unit that of their levels */
export async function identifyInCaptures(
  captures: readonly CellCapture[],
  unit: LevelUnit,
  work: WorkOptions & { kind?: CellKind } = {},
): Promise<FoundCells> {
  const { signal, onProgress, kind } = work;
  const slices = captures.flatMap(slicesOf).filter(({ waveform }) => waveform.kind === (kind ?? waveform.kind));
  const leads: SliceLead[] = [];
  await onThreads(slices, workBetween(work, 0, SLICES_SHARE), async (slice, thread) => {
    for (const lead of await thread.run('findCellLeads', slice)) leads.push({ ...lead, slice });
  });

  const cells: Cell[] = [];
  await onThreads(rivalsOf(leads), workBetween(work, SLICES_SHARE, 1), async (rivals, thread) => {
    for (const { slice, frequencyHz } of rivals) {
      signal?.throwIfAborted();
      const { block, waveform } = slice;
      const job = { block, waveform, durationS: waveform.longestS, centerHz: frequencyHz };
      const found = await thread.run('readCellChannel', job);
      cells.push(...describeCells(found, block, waveform));
      if (found.length > 0) return;
    }
  });
  signal?.throwIfAborted();
  onProgress?.(1);
  return summarise(cells, captures, slices, unit);
}
