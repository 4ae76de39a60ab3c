// Joins the comparison of spectra with the two signal tables. The spectra decide what has changed. The tables name it, tell
// traffic from level, and add signals that are too brief or too narrow to move a mean spectrum.
import { centerOf, contains, overlapOf, widthOf, type FrequencyRange } from '../../spectrum';
import { fromDb, toDb } from '../../units';
import { counterpart, type Signal } from '../signal-table';
import { byFrequency, compareVisits, type ComparedVisit, type Pairing } from './compare';
import { LEAST_CHANGE_DB, type ChangeKind, type Comparison, type SpectrumChange } from './types';

/** The peak of a signal that comes and goes varies by chance. A smaller change counts if its mean while on agrees. */
const PEAK_CHANGE_DB = { alone: 6, agreed: 2.5 };
/** A change of occupancy must be this many deviations. */
const BUSY_SIGMAS = 4;
/** A wide change whose row would be this far (12 dB) over the floor while it is on is bursts, and no raised floor. */
const BURST_RATIO = 16;
const OFTEN = 20;
/** A row this far over the other visit's mean level would have had a row there too. */
const PLAIN_DB = { steady: 6, other: 12 };

/** Null where it was not compared. */
export type Change = Exclude<ChangeKind, 'floor'> | 'same' | null;

/** Its signals' levels are in the unit of the later visit, with its own corrections. */
export interface Sighting extends ComparedVisit {
  signals: Signal[];
}

export interface ComparedSignals extends Comparison {
  /** Those of the later visit in their order, and then those that are gone. */
  signals: (Signal & { change: Change })[];
}

const sharedHz = (a: FrequencyRange, b: FrequencyRange): number => {
  const shared = overlapOf(a, b);
  return shared ? widthOf(shared) : 0;
};

/** Whether a stretch of changed spectrum is this signal's: a part of it, or it with its skirts. */
function belongsTo(range: FrequencyRange, signal: Signal, slackHz: number): boolean {
  const parts = signal.channels.length > 0 ? signal.channels : [signal];
  const shared = parts.reduce((sum, part) => sum + sharedHz(part, range), 0);
  const isSkirts = shared > widthOf(signal) / 2 && widthOf(range) < 8 * widthOf(signal) + slackHz;
  return isSkirts || shared > widthOf(range) / 4;
}

class RowMatcher {
  readonly result: Comparison;
  readonly changeOf = new Map<Signal, Change>();
  readonly #pairings: Pairing[];
  /** Each signal's row in the other visit. */
  readonly #partners = new Map<Signal, Signal>();

  constructor(
    private readonly now: Sighting,
    private readonly before: Sighting,
  ) {
    const { pairings, changes, uncompared } = compareVisits(now, before);
    this.#pairings = pairings;
    for (const [own, other] of [
      [now, before],
      [before, now],
    ]) {
      for (const signal of own.signals) {
        const partner = counterpart(signal, own.signals, other.signals);
        // A signal that lies on a far wider one is not that one.
        const ratio = partner && (widthOf(partner) + this.#slackAt(signal)) / (widthOf(signal) + this.#slackAt(signal));
        if (ratio && Math.max(ratio, 1 / ratio) < 4) this.#partners.set(signal, partner);
      }
    }
    this.result = { changes: [], uncompared: [] };
    for (const change of changes) this.#takeChange(change);
    for (const stretch of uncompared) {
      const owner =
        stretch.reason === 'too-seldom' ? (this.#ownerIn(now, stretch) ?? this.#ownerIn(before, stretch)) : undefined;
      // The usual traffic of a signal that both visits have is no change.
      const partner = owner && this.#partners.get(owner);
      if (owner && (this.changeOf.has(owner) || (partner && !this.#differsInTraffic(owner, partner)))) continue;
      if (owner) this.changeOf.set(owner, null);
      this.result.uncompared.push(owner ? { ...stretch, lowHz: owner.lowHz, highHz: owner.highHz } : stretch);
    }
    for (const signal of now.signals) {
      if (!this.changeOf.has(signal)) this.changeOf.set(signal, this.#byRows(signal, 'now'));
    }
    for (const signal of before.signals) {
      if (!this.changeOf.has(signal) && !this.#partners.has(signal)) {
        this.changeOf.set(signal, this.#byRows(signal, 'before'));
      }
    }
  }

  #pairingOf(range: FrequencyRange): Pairing | undefined {
    return this.#pairings.find((pairing) => contains(pairing, centerOf(range)));
  }

  /** How much wider than a signal a stretch of spectrum may be for the grid's sake. */
  #slackAt(range: FrequencyRange): number {
    const pairing = this.#pairingOf(range);
    return pairing ? 6 * Math.max(pairing.now.stepHz, pairing.before.stepHz) : 0;
  }

  /** The row that a stretch belongs to, and is most like. */
  #ownerIn({ signals }: Sighting, range: FrequencyRange): Signal | undefined {
    const likeness = (signal: Signal): number => sharedHz(signal, range) / Math.max(widthOf(signal), widthOf(range));
    const slackHz = this.#slackAt(range);
    return signals.filter((signal) => belongsTo(range, signal, slackHz)).sort((a, b) => likeness(b) - likeness(a))[0];
  }

  #takeChange(change: SpectrumChange): void {
    const isRise = change.deltaDb > 0;
    const found = this.#ownerIn(isRise ? this.now : this.before, change);
    const partner = found && this.#partners.get(found);
    const fills = found && sharedHz(found, change) > widthOf(found) / 4;
    // A narrow change on a wide signal that both visits have is a thing of its own.
    const owner = partner && !fills && found.kind !== 'hopper' ? undefined : found;
    const isBursts =
      owner && owner.kind !== 'steady' && fromDb(Math.abs(change.deltaDb)) > BURST_RATIO * owner.occupancy;
    if (!owner || (change.kind === 'floor' && !isBursts)) {
      if (owner && fills) this.#mark(owner, isRise, partner ? change.deltaDb : null);
      this.result.changes.push(change);
      return;
    }
    const row = isRise || !partner ? owner : partner;
    if (this.changeOf.has(row)) return;
    let { deltaDb } = change;
    let kind: Exclude<ChangeKind, 'floor'> = isRise ? 'new' : 'gone';
    if (partner && (owner.kind !== 'steady' || partner.kind !== 'steady')) {
      const peakDb = (isRise ? 1 : -1) * (owner.peakLevel - partner.peakLevel);
      const isLevel = Math.abs(peakDb) >= Math.max(LEAST_CHANGE_DB, Math.abs(deltaDb) / 2) && peakDb * deltaDb > 0;
      const [later, earlier] = isRise ? [owner, partner] : [partner, owner];
      if (!isLevel && !this.#differsInTraffic(later, earlier)) return;
      if (isLevel) deltaDb -= toDb(later.occupancy / earlier.occupancy);
      const [rise, fall] = isLevel ? (['stronger', 'weaker'] as const) : (['busier', 'quieter'] as const);
      kind = isRise ? rise : fall;
    } else if (partner || change.kind === 'stronger' || change.kind === 'weaker') kind = isRise ? 'stronger' : 'weaker';
    this.changeOf.set(row, kind);
    this.result.changes.push({ kind, lowHz: row.lowHz, highHz: row.highHz, deltaDb });
  }

  #differsInTraffic(later: Signal, earlier: Signal): boolean {
    const pairing = this.#pairingOf(later);
    const looks = pairing ? 1 / pairing.now.observations + 1 / pairing.before.observations : 0;
    // The square root of a count varies by a half.
    return Math.abs(Math.sqrt(later.occupancy) - Math.sqrt(earlier.occupancy)) > (BUSY_SIGMAS * Math.sqrt(looks)) / 2;
  }

  /** Marks the row of a raised floor. */
  #mark(owner: Signal, isRise: boolean, deltaDb: number | null): void {
    if (deltaDb === null) this.changeOf.set(owner, isRise ? 'new' : 'gone');
    else this.changeOf.set(isRise ? owner : (this.#partners.get(owner) ?? owner), isRise ? 'stronger' : 'weaker');
  }

  /** For a signal where the mean spectra show nothing. */
  #byRows(signal: Signal, side: 'now' | 'before'): Change {
    const pairing = this.#pairingOf(signal);
    // An overloaded receiver makes signals of its own.
    if (!pairing || pairing.now.spoiled + pairing.before.spoiled > 0) return null;
    const { lowHz, highHz, kind, peakLevel, occupancy } = signal;
    const other = side === 'now' ? 'before' : 'now';
    const unchanged = this.result.uncompared.some(
      (range) => range.reason !== 'too-seldom' && contains(range, centerOf(signal)),
    )
      ? null
      : 'same';
    const record = (change: Exclude<ChangeKind, 'floor'>, deltaDb: number): Change => {
      this.result.changes.push({ kind: change, lowHz, highHz, deltaDb });
      return change;
    };
    const partner = this.#partners.get(signal);
    if (partner) {
      const counts = [occupancy * pairing.now.observations, partner.occupancy * pairing.before.observations].sort(
        (a, b) => a - b,
      );
      const deltaDb = peakLevel - partner.peakLevel;
      const [nowDb, beforeDb] = (['now', 'before'] as const).map((each) =>
        pairing.levelAt(each, centerOf(signal), 'narrow'),
      );
      const whileOnDb = nowDb - beforeDb - toDb(occupancy / partner.occupancy);
      const isAgreed = counts[0] >= OFTEN && whileOnDb * Math.sign(deltaDb) >= PEAK_CHANGE_DB.agreed;
      // A row's peak may come from any tuning that covered it, and a wide signal's rises with the RBW.
      const hasOneRbw = [...this.now.visit.tunings, ...this.before.visit.tunings].every(
        (tuning) => !contains(tuning, centerOf(signal)) || tuning.rbwHz === pairing.now.rbwHz,
      );
      const isAlike = (hasOneRbw || isAgreed) && counts[0] >= 3;
      const isDiluted = kind !== 'steady' || widthOf(signal) < pairing.now.stepHz;
      if (isAlike && isDiluted && Math.abs(deltaDb) >= PEAK_CHANGE_DB[isAgreed ? 'agreed' : 'alone']) {
        return record(deltaDb > 0 ? 'stronger' : 'weaker', isAgreed ? whileOnDb : deltaDb);
      }
      // Noise too rough for weak signals does not keep a strong one from being compared.
      return Math.abs(nowDb - beforeDb) < LEAST_CHANGE_DB ? 'same' : unchanged;
    }
    const here = this.result.changes.filter((change) => contains(change, centerOf(signal)));
    const isRise = (change: SpectrumChange): boolean => change.deltaDb > 0 === (side === 'now');
    if (
      here.some((change) => change.kind === 'floor' && isRise(change) && sharedHz(change, signal) > widthOf(change) / 4)
    ) {
      return side === 'now' ? 'new' : 'gone';
    }
    // Under bursts, it would have been seen in their pauses.
    const isUnderBursts = this[other].signals.some(
      (host) => host.occupancy < 0.8 && widthOf(host) > 4 * widthOf(signal) && contains(host, centerOf(signal)),
    );
    const overDb = peakLevel - pairing.levelAt(other, centerOf(signal), isUnderBursts ? 'floor' : 'narrow');
    if (!(overDb >= PLAIN_DB[kind === 'steady' && !isUnderBursts ? 'steady' : 'other'])) {
      if (here.every(isRise)) return unchanged;
      this.result.uncompared.push({ lowHz, highHz, reason: 'hidden' });
      return null;
    }
    const expected = occupancy * Math.min(pairing.now.observations, pairing.before.observations);
    if (kind === 'steady' && !isUnderBursts ? widthOf(signal) < pairing[side].stepHz : expected >= OFTEN) {
      return side === 'now' ? record('new', overDb) : record('gone', -overDb);
    }
    if (kind === 'steady' && !isUnderBursts) return unchanged;
    this.result.uncompared.push({ lowHz, highHz, reason: 'too-seldom' });
    return null;
  }
}

export function compareSightings(now: Sighting, before: Sighting): ComparedSignals {
  const { result, changeOf } = new RowMatcher(now, before);
  const gone = before.signals.filter((signal) => changeOf.get(signal) === 'gone');
  const isRepeated = (at: number, all: FrequencyRange[]): boolean =>
    JSON.stringify(all[at]) === JSON.stringify(all[at - 1]);
  return {
    changes: result.changes.sort(byFrequency),
    uncompared: result.uncompared.sort(byFrequency).filter((_, at, all) => !isRepeated(at, all)),
    signals: [
      ...now.signals.map((signal) => ({ ...signal, change: changeOf.get(signal) ?? null })),
      ...gone.map((signal) => ({ ...signal, id: -signal.id, occupancy: 0, change: 'gone' as const })),
    ],
  };
}
