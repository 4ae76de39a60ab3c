// One timeline for all: the replay in focus leads, and the others show their frames of the same moment.
import { hasClock } from '../../../src-shared/timeline';
import { asLive } from '../../engine/live/live-source';
import type { Rack } from '../../engine/rack';
import type { Source } from '../../engine/source';
import { clockAheadMs, SAME_MOMENT_MS } from './moments';

/** A follower that has further to go than this, at normal speed, seeks. */
const MOST_STEP_MS = 2000;

const aheadMs = (source: Source): number => clockAheadMs(source.history.info) ?? 0;

/** Files follow a file, and live runs follow a live run into its past. */
const canFollow = (leader: Source, other: Source): boolean =>
  !asLive(leader) === !asLive(other) && [leader, other].every(({ history }) => hasClock(history.info.endMs));

export class TimelineLink {
  /** Counts the leaps in time. What was gathered before one does not belong with what comes after. */
  leaps = 0;
  #last: { leader: Source; positionMs: number; followers: Source[] } | null = null;

  /** Whether a source is kept at a time for which it holds no data. */
  isOutside(source: Source): boolean {
    if (!this.#last?.followers.includes(source)) return false;
    const timeMs = this.#timeOf(source, this.#last.leader);
    const { startMs, endMs } = source.history.info;
    return timeMs < startMs - SAME_MOMENT_MS || timeMs > endMs + SAME_MOMENT_MS;
  }

  /** Call often, and at once after a change of focus. */
  follow({ focus, sessions }: Rack): void {
    const leader = focus.source;
    const last = this.#last;
    if (!leader?.replay.active) {
      if (last && asLive(leader)) for (const { source } of sessions) asLive(source)?.replay.leave();
      this.#last = null;
      return;
    }
    const { player } = leader.replay;
    // A script or a scan reads its own source's traces, and must not find another moment there.
    const followers = sessions.flatMap(({ source, workspace }) =>
      source && source !== leader && canFollow(leader, source) && !workspace.inCharge ? source : [],
    );
    const takesOver = last?.followers.includes(leader);
    if (last && takesOver) {
      const { playing, speed, loop } = last.leader.replay.player;
      Object.assign(player, { speed, loop });
      // One that has ended would start again from its beginning.
      player.setPlaying(playing && player.positionMs < leader.history.info.endMs);
    }
    let isLeap = true;
    if (last && takesOver) isLeap = Math.abs(this.#timeOf(last.leader, leader) - last.positionMs) > MOST_STEP_MS;
    else if (last?.leader === leader) {
      const stepMs = player.positionMs - last.positionMs;
      isLeap = stepMs < 0 || stepMs > MOST_STEP_MS * Math.max(1, player.speed / 10);
    }
    if (isLeap) this.leaps++;
    for (const follower of followers) {
      const { replay } = follower;
      const timeMs = this.#timeOf(follower, leader);
      const wasInStep = last?.leader === follower || last?.followers.includes(follower);
      replay.player.speed = player.speed;
      if (isLeap || !wasInStep || !replay.active) void replay.seek(timeMs);
      replay.player.advanceTo(timeMs);
    }
    this.#last = { leader, positionMs: player.positionMs, followers };
  }

  /** The leader's position on another source's clock. */
  #timeOf(source: Source, leader: Source): number {
    return leader.replay.player.positionMs - aheadMs(leader) + aheadMs(source);
  }
}
