import { isDeepStrictEqual } from 'node:util';
import { AUDIO_RATE_HZ, passbandOf, type Station } from '../../../src-shared/demodulation';
import { mergeFlags, type Flag } from '../../../src-shared/flags';
import { flagsOfSignal } from '../../../src-shared/measure/aliases';
import { blockEndPs, type SampleBlock, type SampleInfo } from '../../../src-shared/samples';
import { centerOf, overlapOf, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import { fromDb, psToMs } from '../../../src-shared/units';
import { release } from '../../dsp/buffer-pool';
import type { Audio } from '../../dsp/tap/demodulator';
import type { DspThread } from '../../dsp/thread';
import { FRAME_S } from '../../recording/recording';
import { Framer, type Cut } from './framer';
import { USUAL_FRAME_SAMPLES } from './spectrum-stage';
import { stageOfRuns, type Run, type Stage } from './stage';
import { TapRun } from './tap-run';

export interface HeardAudio extends Audio {
  station: Station;
  /** Of its first sample. */
  timeMs: number;
  /** What the receiver passed. */
  usable: FrequencyRange;
  flags: readonly Flag[];
  /** Whether samples are missing before it, though the tuning is the same. */
  followsGap: boolean;
  /** Whether its samples end here, or its station. */
  isLast: boolean;
}

export interface AudioPiece {
  /** The end of the samples that have gone in. */
  endMs: number;
  /** Null while no station is chosen, or the station lies outside the samples. */
  audio: HeardAudio | null;
}

/** Cuts a run into pieces that are worth a message to a thread, and short enough to follow a drag at once. */
export function piecesOf(first: SampleBlock): Run<Cut> {
  const samples = Math.min(USUAL_FRAME_SAMPLES, Math.ceil(FRAME_S * first.info.sampleRateHz));
  // With an FFT size of 1, cuts do not overlap.
  return new Framer(first, 1, samples, false);
}

/** One station in one gap-free run of samples. */
class Hearing {
  readonly #tap: TapRun<'audio'>;
  /** The sound lags its samples, so their flags wait for it. */
  #flagged: { endMs: number; flags: readonly Flag[] }[] = [];

  constructor(
    readonly station: Station,
    private readonly start: Pick<SampleBlock, 'info' | 'timePs'>,
    private readonly followsGap: boolean,
  ) {
    this.#tap = new TapRun('audio', start.info, station);
  }

  /** @param cut null ends it */
  async push(thread: DspThread, cut: Cut | null): Promise<HeardAudio> {
    const audio = await this.#tap.push(thread, cut?.bytes ?? null);
    const timeMs = psToMs(this.start.timePs) + (1000 * audio.first) / AUDIO_RATE_HZ;
    if (cut?.flags.length) this.#flagged.push({ endMs: psToMs(blockEndPs(cut)), flags: cut.flags });
    this.#flagged = this.#flagged.filter(({ endMs }) => endMs > timeMs);
    const flags = this.#flagged.reduce<readonly Flag[]>((all, each) => mergeFlags(all, each.flags), []);
    const passband = passbandOf(this.station);
    const power = audio.levels.length > 0 ? fromDb(Math.max(...audio.levels)) : Infinity;
    return {
      ...audio,
      station: this.station,
      timeMs,
      usable: this.start.info.usable,
      flags: flagsOfSignal({ info: this.start.info, flags }, centerOf(passband), power, widthOf(passband)),
      followsGap: this.followsGap && audio.first === 0,
      isLast: !cut,
    };
  }
}

/** Samples to audio. Each piece is of the station of its moment. */
export function audioStage(stationNow: () => Station | null): Stage<AudioPiece> {
  let lastInfo: SampleInfo | null = null;
  return stageOfRuns(false, ({ block }) => {
    const { info } = block;
    let followsGap = isDeepStrictEqual(info, lastInfo);
    lastInfo = info;
    const pieces = piecesOf(block);
    let hearing: Hearing | null = null;
    let endMs = psToMs(block.timePs);

    // Nothing is awaited before the thread has both calls, since the next task may start at once.
    const taskOf = (cut: Cut | null) => async (thread: DspThread) => {
      const station = cut && stationNow();
      const calls: Promise<HeardAudio>[] = [];
      if (hearing && !isDeepStrictEqual(station, hearing.station)) {
        calls.push(hearing.push(thread, null));
        hearing = null;
      }
      if (cut && station && overlapOf(passbandOf(station), info.usable)) {
        calls.push((hearing ??= new Hearing(station, cut, followsGap)).push(thread, cut));
      }
      followsGap = false;
      const ownEndMs = (endMs = cut ? psToMs(blockEndPs(cut)) : endMs);
      const heard = await Promise.all(calls);
      if (cut) release(cut.bytes);
      return (heard.length > 0 ? heard : [null]).map((audio) => ({ endMs: ownEndMs, audio }));
    };
    return {
      push: (next) => pieces.push(next).map(taskOf),
      finish: () => [...pieces.finish(), null].map(taskOf),
    };
  });
}
