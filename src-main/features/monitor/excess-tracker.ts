// Decides which excesses in one band belong to one alarm. This keeps the alarm list from flooding.
import type { Excess } from '../../../src-shared/measure/limits/excesses';
import type { Alarm } from '../../../src-shared/features/monitor/alarm';
import { rangeOver, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import { HOUR_MS } from '../../../src-shared/units';
import { FLICKER_MS, AlarmHold } from './alarm-hold';

/** Past any of these, new excesses go to the band's one scattered alarm. */
const FLOOD_LIMITS = { raised: 10, perHour: 20, perSweep: 5, brief: 3 };
/** A signal that stays in one place this long is no hopper. */
const STEADY = { sweeps: 8, ms: 3000 };
/** A new signal may be a hop of one that was last seen up to this many sweeps before. */
const HOP_SWEEPS = 4;
const MAX_TRACKS = 500;

/** One alarm, as the tracker sees it. */
export interface Incident {
  /** Null until the alarm is logged. */
  id: string | null;
  kind: 'excess' | 'scattered';
  /** The worst reading, over the range of all of them. */
  excess: Excess;
  hold: AlarmHold;
}

/** A place where the mask has been exceeded within the last hour. */
interface Track {
  range: FrequencyRange;
  hold: AlarmHold;
  /** Null once its alarm has cleared. */
  incident: Incident | null;
  lastSweep: number;
  /** The start of its unbroken run of sweeps. */
  unbroken: { sweep: number; timeMs: number };
  wasSteady: boolean;
  /** Whether it has come back after a pause, which a hopper seldom does at once. */
  hasReturned: boolean;
}

export class ExcessTracker {
  readonly raised = new Set<Incident>();
  #tracks: Track[] = [];
  #sweep = 0;
  #raisedAtMs: number[] = [];
  readonly #scatteredHold: AlarmHold;

  /** @param reachHz excesses this near each other are in one place */
  constructor(
    private readonly holdMs: number,
    private readonly reachHz: number,
  ) {
    this.#scatteredHold = new AlarmHold(holdMs);
  }

  get #scattered(): Incident | undefined {
    return [...this.raised].find(({ kind }) => kind === 'scattered');
  }

  /** Takes over an alarm that an earlier run left raised. */
  restore({ id, kind, frequencyHz, level, marginDb, lowHz, highHz }: Alarm, timeMs: number): void {
    const range = { lowHz: lowHz ?? 0, highHz: highHz ?? 0 };
    const excess = { ...range, frequencyHz: frequencyHz ?? 0, level: level ?? 0, marginDb: marginDb ?? 0 };
    const track = kind === 'scattered' ? null : this.#newTrack(range, timeMs);
    const hold = track?.hold ?? this.#scatteredHold;
    const incident = this.#raise({ id, kind: track ? 'excess' : 'scattered', excess, hold });
    if (track) Object.assign(track, { incident, wasSteady: true });
    hold.see(timeMs);
  }

  /** Takes one sweep's excesses. New incidents appear in `raised` with no id. Returns the incidents that have ended. */
  add(excesses: readonly Excess[], timeMs: number): Incident[] {
    const sweep = ++this.#sweep;
    const sightings = excesses.map((excess) => ({ excess, track: this.#sight(excess, timeMs) }));
    const unclaimed = new Set(sightings.flatMap(({ track }) => (track.incident ? [] : track))).size;
    const seen = new Set<Incident>();
    for (const { excess, track } of sightings) {
      const incident = (track.incident = this.#incidentFor(track, excess, timeMs, unclaimed));
      const worst = excess.marginDb < incident.excess.marginDb ? excess : incident.excess;
      incident.excess = { ...worst, ...rangeOver(incident.excess, excess) };
      incident.hold.see(timeMs);
      seen.add(incident);
    }
    // Places with no alarm count their pauses too, so that the next alarm there knows of them.
    for (const track of this.#tracks) if (track.lastSweep < sweep) track.hold.miss(timeMs);
    const ended = [...this.raised].filter((incident) => !seen.has(incident) && incident.hold.miss(timeMs));
    return this.#end(ended, timeMs);
  }

  endAll(timeMs: number): Incident[] {
    return this.#end([...this.raised], timeMs);
  }

  #end(ended: Incident[], timeMs: number): Incident[] {
    for (const incident of ended) this.raised.delete(incident);
    for (const track of this.#tracks) if (track.incident && !this.raised.has(track.incident)) track.incident = null;
    const keeps = ({ incident, hold }: Track, index: number): boolean =>
      incident?.kind === 'excess' ||
      (timeMs - hold.lastSeenMs <= FLICKER_MS && this.#tracks.length - index <= MAX_TRACKS);
    this.#tracks = this.#tracks.filter(keeps);
    return ended;
  }

  #newTrack({ lowHz, highHz }: FrequencyRange, timeMs: number): Track {
    const track: Track = {
      range: { lowHz, highHz },
      hold: new AlarmHold(this.holdMs),
      incident: null,
      lastSweep: this.#sweep,
      unbroken: { sweep: this.#sweep, timeMs },
      wasSteady: false,
      hasReturned: false,
    };
    this.#tracks.push(track);
    return track;
  }

  #sight(excess: Excess, timeMs: number): Track {
    const isNear = ({ range }: Track): boolean =>
      widthOf(rangeOver(range, excess)) <= widthOf(range) + widthOf(excess) + this.reachHz;
    const near = this.#tracks.filter(isNear);
    const track = near.find(({ incident }) => incident?.kind === 'excess') ?? near[0] ?? this.#newTrack(excess, timeMs);
    if (track.lastSweep < this.#sweep - 1) {
      Object.assign(track, { unbroken: { sweep: this.#sweep, timeMs }, hasReturned: true });
    }
    // A place starts afresh with each alarm, or one wide signal would swallow all later ones.
    track.range = rangeOver(track.incident?.kind === 'excess' ? track.range : excess, excess);
    track.lastSweep = this.#sweep;
    track.wasSteady ||= this.#isSteady(track, timeMs);
    track.hold.see(timeMs);
    return track;
  }

  #isSteady({ unbroken }: Track, timeMs: number): boolean {
    return this.#sweep - unbroken.sweep + 1 >= STEADY.sweeps && Math.abs(timeMs - unbroken.timeMs) >= STEADY.ms;
  }

  /** @param unclaimed how many places in this sweep have no alarm */
  #incidentFor(track: Track, excess: Excess, timeMs: number, unclaimed: number): Incident {
    if (track.incident?.kind === 'excess') return track.incident;
    this.#raisedAtMs = this.#raisedAtMs.filter((atMs) => Math.abs(timeMs - atMs) < HOUR_MS);
    const hasRoom = this.raised.size < FLOOD_LIMITS.raised && this.#raisedAtMs.length < FLOOD_LIMITS.perHour;
    const brief = this.#tracks.filter((each) => each.incident?.kind === 'excess' && !each.wasSteady);
    const hopped = brief.find(
      ({ lastSweep, hasReturned }) => !hasReturned && lastSweep < this.#sweep && this.#sweep - lastSweep <= HOP_SWEEPS,
    );
    const isAlone = !this.#scattered && !hopped && unclaimed <= FLOOD_LIMITS.perSweep;
    const hasGone = brief.filter(({ lastSweep }) => lastSweep < this.#sweep).length;
    if (hasRoom && (this.#isSteady(track, timeMs) || (isAlone && hasGone < FLOOD_LIMITS.brief))) {
      this.#raisedAtMs.push(timeMs);
      return this.#raise({ id: null, kind: 'excess', excess, hold: track.hold });
    }
    const scattered = { kind: 'scattered', hold: this.#scatteredHold } as const;
    // The alarm for a hopper's first hop becomes the alarm for all of them.
    if (!this.#scattered && hopped?.incident) return Object.assign(hopped.incident, scattered);
    return this.#scattered ?? this.#raise({ id: null, excess, ...scattered });
  }

  #raise(incident: Incident): Incident {
    this.raised.add(incident);
    return incident;
  }
}
