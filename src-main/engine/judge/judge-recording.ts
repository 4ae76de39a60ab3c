// The one way in which a recording meets its judges, for the window, the command line, the library and reports.
import type { FrequencyRange } from '../../../src-shared/spectrum';
import { FRAME_S, type Recording } from '../../recording/recording';
import { scanFrames, type AnalyzeOptions } from '../analysis/analyze';
import type { Frame, FrameOptions } from '../analysis/spectrum-stage';

/**
 * Frames are as long as they are live, whatever the file's format or length, so that the same samples give the same verdict.
 * @param carrier the channel of a transmitter that is to be measured while it is on
 */
export async function judgeRecording(
  recording: Recording,
  judge: { add(frame: Frame): unknown },
  options: AnalyzeOptions & Pick<FrameOptions, 'gate'>,
  carrier: FrequencyRange | null = null,
): Promise<void> {
  for await (const frame of scanFrames(recording, { ...options, frameS: FRAME_S, carrierChannel: () => carrier })) {
    judge.add(frame);
  }
}
