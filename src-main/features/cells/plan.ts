// Cuts the search of a capture into jobs that are each short enough to cancel.
import { blockDurationS, nyquistRange } from '../../../src-shared/samples';
import { clippedTo, splitRange, widened, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import type { SliceJob } from './dsp/jobs';
import { WAVEFORMS, type Waveform } from './dsp/waveforms';
import type { CellCapture } from './captures';

/** The work grows with width times duration, so a wider span is searched in a shorter time and in coarser steps. */
const EFFORTS = [
  { upToHz: 4e6, durationS: 0.08, step: 0.5 },
  { upToHz: 12e6, durationS: 0.041, step: 0.5 },
  // One whole period of NR's usual 20 ms, and the length of one block.
  { upToHz: Infinity, durationS: 0.021, step: 0.625 },
];
/** A cell is still found with a twentieth of its synchronisation signals beyond the edge of the samples. */
const LEAST_SYNC_SHARE = 0.45;
/** Four symbols and their prefixes hold the synchronisation signals of any cell. */
const LEAST_SYMBOLS = 4.3;

/** Where the centre of such a cell can lie in a capture. Null if nowhere. */
function searchableRange({ block, range }: CellCapture, waveform: Waveform): FrequencyRange | null {
  const inside = widened(nyquistRange(block.info), -LEAST_SYNC_SHARE * waveform.syncHz);
  const searchable = clippedTo(clippedTo(inside, block.info.usable), range);
  return widthOf(searchable) >= 0 && blockDurationS(block) >= LEAST_SYMBOLS / waveform.spacingHz ? searchable : null;
}

export function slicesOf(capture: CellCapture): SliceJob[] {
  const { block } = capture;
  const spanHz = widthOf(clippedTo(capture.range, block.info.usable));
  const { durationS, step } = EFFORTS.find(({ upToHz }) => spanHz <= upToHz) ?? EFFORTS[0];
  return WAVEFORMS.flatMap((waveform) => {
    const whole = searchableRange(capture, waveform);
    if (!whole) return [];
    const job = { block, waveform, durationS: Math.min(durationS, blockDurationS(block)), step };
    return splitRange(whole, waveform.sliceHz).map((range) => ({ ...job, range }));
  });
}
