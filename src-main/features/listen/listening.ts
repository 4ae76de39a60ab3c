// What one receiver or file is heard with: its station, its squelch and its last seconds.
import { isDeepStrictEqual } from 'node:util';
import { spanOf } from '../../../src-shared/contract/settings';
import { passbandOf, type Station } from '../../../src-shared/demodulation';
import type { ListeningState } from '../../../src-shared/features/listen/contract';
import { stationAt } from '../../../src-shared/features/listen/station';
import { powerUnit, type DisplayUnit } from '../../../src-shared/measure/corrections';
import { contains, encloses } from '../../../src-shared/spectrum';
import type { HeardAudio } from '../../engine/analysis/audio-stage';
import type { Ear } from '../../engine/display/listener';
import { asLive } from '../../engine/live/live-source';
import type { Activity, Part } from '../../engine/parts';
import type { Session } from '../../engine/session';
import { durationOf, excerptLengthS } from './excerpt';
import { Squelch, toneOf, type SquelchRule } from './squelch';

/** A level is shown for this long after its samples, and a gap is told of for this long. */
const SHOWN_MS = { level: 1500, gap: 5000 };

const WHY = {
  gate: 'A gate leaves samples out. Switch it off to listen.',
  sweep: 'A sweep passes each frequency for a moment, so it gives no audio.',
  zeroSpan: 'Zero span gives no audio.',
  blocks: 'With these settings the receiver sends blocks with gaps between them, so it cannot give unbroken audio.',
  outside: 'The channel lies outside the span.',
  speed: 'Audio plays at 1× only.',
  gaps: 'The samples have gaps, so the audio breaks up.',
  cut: 'The passband reaches past what the receiver passes.',
};

export class Listening implements Part {
  /** A scan pauses it while it searches, and shuts the squelch on a channel that has gone quiet. */
  scan: 'searching' | 'quiet' | null = null;
  /** Gets all that a receiver hears, also while its past is on screen. */
  onLive: ((audio: HeardAudio, rule: SquelchRule, unit: DisplayUnit) => void) | null = null;
  /** Called after each piece that is played. */
  onHeard: (() => void) | null = null;
  /** What was played last, with no gap in it. */
  recent: HeardAudio[] = [];
  #tuned: { session: Session; marker: number; ear: Ear } | null = null;
  readonly #squelches = { live: new Squelch(), replay: new Squelch() };
  #latest: { level: number; isOpen: boolean; tone: string | null; isCut: boolean; atMs: number } | null = null;
  #gapAtMs = -Infinity;
  #state: ListeningState | null = null;

  get marker(): number | null {
    return this.#tuned?.marker ?? null;
  }

  /** Null while nothing is listened to. */
  get station(): Station | null {
    if (!this.#tuned) return null;
    const { settings, store } = this.#tuned.session;
    const marker = settings.markers[this.#tuned.marker];
    return marker && stationAt(marker.frequencyHz, settings, store.preferences.region);
  }

  activity(): Activity | null {
    return this.station && { label: 'Listening', isPassive: true };
  }

  start(session: Session, marker: number): void {
    const ear: Ear = {
      station: () => (this.scan === 'searching' || this.#silence(session) ? null : this.station),
      take: (audio, isLive) => this.#take(session, audio, isLive),
    };
    this.#tuned = { session, marker, ear };
    session.screen.listener.ear = ear;
  }

  close(): void {
    const listener = this.#tuned?.session.screen.listener;
    if (listener && listener.ear === this.#tuned?.ear) listener.ear = null;
    [this.#tuned, this.#latest, this.recent, this.onHeard] = [null, null, [], null];
  }

  state(): { listening: ListeningState | null } {
    // Its marker was removed.
    if (!this.station) this.close();
    const next = this.#tuned && this.#describe(this.#tuned.session, this.#tuned.marker);
    if (!isDeepStrictEqual(next, this.#state)) this.#state = next;
    return { listening: this.#state };
  }

  #describe(session: Session, marker: number): ListeningState {
    const nowMs = performance.now();
    const latest = this.#latest && nowMs - this.#latest.atMs < SHOWN_MS.level ? this.#latest : null;
    const { level = null, isOpen = false, tone = null } = latest ?? {};
    const { replay } = session.open;
    const flaw =
      (replay.active && replay.player.speed !== 1 && WHY.speed) ||
      (nowMs - Math.max(this.#gapAtMs, session.screen.listener.skippedAtMs) < SHOWN_MS.gap && WHY.gaps) ||
      (latest?.isCut && WHY.cut);
    const problem = this.#silence(session) ?? (flaw ? { text: flaw, needsStream: false } : null);
    return { marker, level, isOpen, tone, problem: this.scan === 'searching' ? null : problem };
  }

  /** Why the settings allow no sound at all. */
  #silence({ settings, source }: Session): ListeningState['problem'] {
    const live = asLive(source);
    if (settings.gate?.enabled) return { text: WHY.gate, needsStream: false };
    const text =
      (settings.mode === 'sweep' && WHY.sweep) ||
      (settings.mode === 'zerospan' && WHY.zeroSpan) ||
      (live && !live.run.plan.streams && WHY.blocks) ||
      (live && !contains(spanOf(settings), this.station?.frequencyHz ?? NaN) && WHY.outside);
    return text ? { text, needsStream: true } : null;
  }

  #take(session: Session, heard: HeardAudio, isLive: boolean): void {
    const { settings, source, screen } = session;
    if (!source) return;
    const corrector = source.correctors()(heard.timeMs);
    const rule = {
      level: this.scan === 'quiet' ? Infinity : settings.squelch,
      tone: settings.squelchTone,
      offsetDb: corrector.powerDb(heard.station.frequencyHz),
    };
    const audio = this.#squelches[isLive ? 'live' : 'replay'].pass(heard, rule);
    if (isLive) this.onLive?.(heard, rule, powerUnit(corrector.unit));
    if (isLive && source.replay.active) return;

    if (heard.first === 0) this.recent = [];
    if (heard.followsGap) this.#gapAtMs = performance.now();
    if (heard.samples.length === 0) return;
    this.recent.push(heard);
    while (durationOf(this.recent) > excerptLengthS(heard.station)) this.recent.shift();
    this.#latest = {
      level: Math.round(10 * Math.max(-300, ...audio.levels)) / 10,
      isOpen: audio.isOpen.includes(true),
      tone: toneOf(heard.tones),
      isCut: !encloses(heard.usable, passbandOf(heard.station)),
      atMs: performance.now(),
    };
    if (audio.samples.some((sample) => sample !== 0)) screen.play(audio.samples);
    this.onHeard?.();
  }
}
