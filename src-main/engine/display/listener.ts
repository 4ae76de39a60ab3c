import type { Station } from '../../../src-shared/demodulation';
import { AUDIO_THREAD } from '../../dsp/thread';
import type { Item, Recording } from '../../recording/recording';
import { audioStage, type AudioPiece, type HeardAudio } from '../analysis/audio-stage';
import { outputMs, runStage, type Output } from '../analysis/stage';
import { LiveFeed } from './live-feed';

/** A frame and a piece of audio that end together may differ by this much. */
const SLACK_MS = 1;

/** Says what to demodulate, and takes the result. */
export interface Ear {
  station(): Station | null;
  /** A live run is heard also while its past is on screen. */
  take(audio: HeardAudio, isLive: boolean): void;
}

/** Audio's path from a source to an ear. It has a stage and a thread of its own, so skipped frames cost no audio. */
export class Listener {
  ear: Ear | null = null;
  /** Others that need every sample of a live run. */
  readonly feeds = new Set<Pick<LiveFeed<unknown>, 'push' | 'end'>>();
  readonly #station = (): Station | null => this.ear?.station() ?? null;
  readonly #live = new LiveFeed(
    () => audioStage(this.#station),
    ({ audio }) => audio && this.ear?.take(audio, true),
  );
  readonly #audioOf = new WeakMap<Output, AudioPiece[]>();

  get isHearing(): boolean {
    return this.#station() !== null || this.feeds.size > 0;
  }

  get skippedAtMs(): number {
    return this.#live.skippedAtMs;
  }

  /** Takes a live run's items as they come. Null says that the next item does not follow the last. */
  hear(item: Item | null): void {
    if (item && this.#station()) this.#live.push(item);
    else void this.#live.end();
    for (const feed of this.feeds) {
      if (item) feed.push(item);
      else void feed.end();
    }
  }

  /** Passes a replay's outputs on, each once the audio of its time is ready for `playWith`. */
  async *along(outputs: AsyncIterable<Output>, history: Recording, isWanted: () => boolean): AsyncGenerator<Output> {
    let track: { pieces: AsyncGenerator<AudioPiece>; endMs: number } | null = null;
    for await (const output of outputs) {
      if (output.durationS > 0 && isWanted() && this.#station()) {
        const fromMs = outputMs(output);
        const items = (): AsyncIterable<Item> => history.read(fromMs, { reuseBuffer: true });
        track ??= { pieces: runStage(items(), audioStage(this.#station), [AUDIO_THREAD]), endMs: -Infinity };
        const due: AudioPiece[] = [];
        while (track.endMs + SLACK_MS < fromMs + 1000 * output.durationS) {
          const next = await track.pieces.next();
          track.endMs = next.done ? Infinity : next.value.endMs;
          if (!next.done) due.push(next.value);
        }
        this.#audioOf.set(output, due);
      } else track = null;
      yield output;
    }
  }

  playWith(output: Output): void {
    for (const { audio } of this.#audioOf.get(output) ?? []) if (audio) this.ear?.take(audio, false);
  }
}
