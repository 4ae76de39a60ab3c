// A file's verdicts, which a scan of all of it fills in behind.
import type { Settings } from '../../../src-shared/contract/settings';
import { messageOf } from '../../../src-shared/errors';
import type { Recording } from '../../recording/recording';
import type { CorrectorAt } from '../../recording/recorded-corrections';
import { analysisOf, type AnalyzeOptions } from '../analysis/analyze';
import { judgeRecording } from './judge-recording';
import { Verdicts, type Judging } from './verdicts';

const SCANNING = 'The file is still being scanned.';

/** Judges all of a recording. If the scan fails, what was read until then can fail and cannot pass. */
export async function judgeAll(verdicts: Verdicts, recording: Recording, options: AnalyzeOptions): Promise<void> {
  if (verdicts.isEmpty) return;
  try {
    await judgeRecording(recording, verdicts, options);
  } catch (error) {
    verdicts.doubt(`Only a part of the file could be scanned. ${messageOf(error)}`);
    throw error;
  }
}

export class FileJudging implements Judging {
  verdicts: Verdicts;
  /** How much of the file has been judged, 0 to 1. */
  share = 0;
  #scan = new AbortController();

  /**
   * @param correctorsFor the offset and tables of each moment, as some settings have them
   * @param delayMs lets a run of quick changes go first
   */
  constructor(
    private readonly recording: Recording,
    settings: Settings,
    private readonly correctorsFor: (settings: Settings) => CorrectorAt,
    private readonly delayMs: number,
  ) {
    this.verdicts = this.restart(settings);
  }

  get circumstances(): Judging['circumstances'] {
    return this.share < 1 ? { isRunning: true, passing: SCANNING } : {};
  }

  /** A new name, or a line that is switched off and on, needs no scan. */
  follow(settings: Settings): void {
    const missesFrames = this.share < 1 && this.verdicts.differsFrom(settings);
    if (this.verdicts.follow(settings) || missesFrames) this.restart(settings);
  }

  restart(settings: Settings): Verdicts {
    this.stop();
    const { signal } = (this.#scan = new AbortController());
    const verdicts = (this.verdicts = new Verdicts(settings, this.recording.info.unit, this.correctorsFor));
    this.share = Number(verdicts.isEmpty);
    const onProgress = (share: number): void => {
      if (!signal.aborted) this.share = Math.min(0.99, share);
    };
    setTimeout(() => {
      if (signal.aborted || verdicts.isEmpty) return;
      // The verdicts say so if it fails.
      void judgeAll(verdicts, this.recording, { ...analysisOf(settings), signal, onProgress })
        .catch(() => undefined)
        .finally(() => signal.aborted || (this.share = 1));
    }, this.delayMs);
    return verdicts;
  }

  stop(): void {
    this.#scan.abort();
  }
}
