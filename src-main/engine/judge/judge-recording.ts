// The one way in which a recording meets its judges, for the window, the command line, the library and reports.
import { FRAME_S, type Recording } from '../../recording/recording';
import { scanFrames, type AnalyzeOptions } from '../analysis/analyze';
import type { Frame, FrameOptions, JudgesNeed } from '../analysis/spectrum-stage';

export interface FrameJudge {
  readonly needs?: JudgesNeed;
  add(frame: Frame): unknown;
}

/** Frames are as long as they are live, whatever the file's format or length, so that the same samples give the same verdict. */
export async function judgeRecording(
  recording: Recording,
  judge: FrameJudge,
  options: AnalyzeOptions & Pick<FrameOptions, 'gate'>,
): Promise<void> {
  const judgesNeed = (): JudgesNeed => judge.needs ?? {};
  for await (const frame of scanFrames(recording, { ...options, frameS: FRAME_S, judgesNeed })) judge.add(frame);
}
