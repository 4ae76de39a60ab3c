// Tells the signals of one tuning from aliases, by looks at other tunings: before a stream starts, and again when
// something new stands out in it.
//
// A real signal reads the same from the other side of the centre. The radio's filter gives an alias another level there,
// and its source lies one sample rate away.
import { isDeepStrictEqual } from 'node:util';
import {
  ghostsWhere,
  joinGhosts,
  LEAST_REJECTION,
  STRONGEST_ALIAS,
  strongestGhosts,
} from '../../../src-shared/measure/ghosts';
import type { SampleBlock, SampleInfo } from '../../../src-shared/samples';
import { contains, trimSpectrum, widened, type FrequencyRange, type Ghost } from '../../../src-shared/spectrum';
import { clamp, fromDb } from '../../../src-shared/units';
import { glanceAt, glanceSamples, sightingsIn, VISIBLE, visiblePower, type Glance, type Sighting } from './glance';
import { canTune, type Radio, type Rate } from './radio';

/** Two readings of one signal agree within this. */
const ALIKE = fromDb(6);
/** Readings that differ by this much may be of two signals. */
const OTHER = fromDb(10);
/** Every stored block of samples lists this many of the sure aliases, of the others, and of the real signals. */
const MAX_ALIASES = 48;
const MAX_REMEMBERED = 512;
/** In one check. */
const MAX_SIGHTINGS = 64;
/**
 * A signal is left alone once it has eluded this many checks, and for as long as checks are this far over their share of
 * the time. A burst's check is long and often in vain, so some of both is kept for the signals that stay on.
 */
const GIVE_UP = { fresh: { tries: 2, overMs: 3000 }, lasting: { tries: 4, overMs: 10_000 } };
/** The share of the flat band that puts one half of it on the centre's other side. It is on no raster of channels. */
const ACROSS = 0.5413;
/** How long a look waits for a burst to come again. */
const DWELL = { durationS: 0.3, mostSamples: 2 ** 22 };
/** Of a stream's time, in the long run. */
const CHECKS_SHARE = 0.05;

/** Samples from this far beside the stream's centre. Null if they cannot be had, which leaves their question open. */
export type LookAside = (byHz: number, samples: number) => Promise<SampleBlock | null>;

const coverOf = (ghosts: readonly Ghost[], { frequencyHz, power }: Sighting): Ghost | undefined =>
  ghosts.find((ghost) => contains(ghost, frequencyHz) && power <= ghost.power);

/** Each signal once, as it was at its strongest. */
function distinct(sightings: readonly Sighting[]): Sighting[] {
  const kept: Sighting[] = [];
  for (const each of sightings.toSorted((a, b) => b.power - a.power)) {
    if (kept.length < MAX_SIGHTINGS && !kept.some(({ core }) => contains(core, each.frequencyHz))) kept.push(each);
  }
  return kept;
}

export class Lookout {
  /** For the samples' description. It stays the same object until a check finds more. */
  known: Pick<SampleInfo, 'aliases' | 'cleared'> = {};
  /** What the signals one sample rate away may show, and what those did that were there at the start. */
  #possible: Ghost[] = [];
  #possibleAtStart: Ghost[] = [];
  #sure: Ghost[] = [];
  /** The signals that are no aliases, with the most power that they may have. */
  #cleared: Ghost[] = [];
  #eluded: FrequencyRange[] = [];
  #rbwHz = 0;
  /** When the checks so far will have been paid for. */
  #paidMs = -Infinity;

  /** @param watched the part of `usable` that is analysed */
  constructor(
    private readonly radio: Radio,
    private readonly rate: Rate,
    private readonly centerHz: number,
    private readonly usable: FrequencyRange,
    private readonly watched: FrequencyRange,
  ) {}

  /** @param own samples of the tuning itself */
  async start(look: LookAside, own: SampleBlock | null): Promise<void> {
    await this.#findSources(look, 1, glanceSamples(this.rate.sampleRateHz));
    this.#possibleAtStart = this.#possible;
    await this.#settle(look, own ? this.newIn(own) : []);
  }

  /** The signals that are known neither as real nor as aliases. An overload makes signals of its own. */
  newIn(block: SampleBlock): Sighting[] {
    if (block.flags.includes('overload')) return [];
    const tuning = { centerHz: block.info.zeroHz, hasImages: this.radio.hasImages };
    const glance = glanceAt(block);
    this.#rbwHz = glance.mean.rbwHz;
    const sightings = sightingsIn(glance, this.watched, tuning);
    for (const each of sightings) if (each.power > STRONGEST_ALIAS && !coverOf(this.#cleared, each)) this.#clear(each);
    return sightings.filter((each) => !coverOf(this.#cleared, each) && !coverOf(this.#sure, each));
  }

  /** Whether it would pass for a signal, though it may be an alias. */
  isUnchecked(sighting: Sighting): boolean {
    return [this.#cleared, this.#sure, this.#possible].every((known) => !coverOf(known, sighting));
  }

  wouldCheck({ frequencyHz }: Sighting, hasLasted: boolean): boolean {
    const { tries, overMs } = hasLasted ? GIVE_UP.lasting : GIVE_UP.fresh;
    const canAfford = CHECKS_SHARE * (this.#paidMs - performance.now()) < overMs;
    return canAfford && this.#eluded.filter((range) => contains(range, frequencyHz)).length < tries;
  }

  async check(look: LookAside, sightings: readonly Sighting[]): Promise<void> {
    const startMs = performance.now();
    await this.#settle(look, sightings);
    this.#paidMs = Math.max(this.#paidMs, startMs) + (performance.now() - startMs) / CHECKS_SHARE;
  }

  /** A real signal that stays on takes one look. The others are awaited at each tuning. */
  async #settle(look: LookAside, sightings: readonly Sighting[]): Promise<void> {
    const { sampleRateHz, flatHz } = this.rate;
    const brief = glanceSamples(sampleRateHz);
    const glance = async (byHz: number, samples: number): Promise<Glance | null> => {
      const block = await look(byHz, samples);
      return block && glanceAt(block);
    };
    const sideOf = ({ frequencyHz }: Sighting): number => (frequencyHz > this.centerHz ? 1 : -1);
    let open = distinct(sightings);
    let unseen: Sighting[] = [];
    for (const samples of [brief, clamp(Math.round(DWELL.durationS * sampleRateHz), brief, DWELL.mostSamples)]) {
      unseen = [];
      for (const side of new Set(open.map(sideOf))) {
        const across = await glance(side * ACROSS * flatHz, samples);
        for (const each of open.filter((sighting) => sideOf(sighting) === side)) {
          const ratio = across ? visiblePower(across, each.core) / each.power : NaN;
          if (ratio >= 1 / ALIKE && ratio <= ALIKE) this.#clear(each);
          else if (across) unseen.push(each);
        }
      }
      open = open.filter((each) => !coverOf(this.#cleared, each));
      const unexplained = open.find((each) => !coverOf(this.#possible, each));
      if (unexplained) await this.#findSources(look, -sideOf(unexplained), samples);
    }
    const own = unseen.length > 0 ? await glance(0, brief) : null;
    for (const each of unseen) this.#conclude(each, own !== null && OTHER * visiblePower(own, each.core) > each.power);
    open = open.filter((each) => !coverOf(this.#cleared, each) && !coverOf(this.#sure, each));
    this.#eluded = [...this.#eluded, ...open].slice(-MAX_REMEMBERED);
    const listed = (ghosts: Ghost[]): SampleInfo['aliases'] =>
      ghosts.length > 0 ? { rbwHz: this.#rbwHz, ghosts } : undefined;
    const known = {
      aliases: listed([...this.#possible, ...this.#sure]),
      cleared: listed(strongestGhosts(this.#cleared, MAX_ALIASES)),
    };
    if (!isDeepStrictEqual(known, this.known)) this.known = known;
  }

  /**
   * For a signal that did not read alike from the other side. It may only have ended, unless it is still there, or a
   * source came with it. One that is still there and has no source is the radio's own spur, or has faded.
   */
  #conclude(sighting: Sighting, isStillThere: boolean): void {
    const { radio, centerHz, rate } = this;
    const source = coverOf(this.#possible, sighting);
    const mayLieBeyond = [1, -1].some((side) => !canTune(radio, centerHz + side * rate.sampleRateHz));
    const isAlias = source ? isStillThere || !coverOf(this.#possibleAtStart, sighting) : isStillThere && mayLieBeyond;
    if (isAlias) {
      const { lowHz, highHz, power } = source ?? { ...sighting, power: Infinity };
      const ghost = { lowHz, highHz, power: Math.min(power, ALIKE * sighting.peakPower), isSure: true };
      this.#sure = strongestGhosts(joinGhosts([...this.#sure, ghost]), MAX_ALIASES);
    } else if (isStillThere) this.#clear(sighting);
  }

  #clear({ lowHz, highHz, power }: Sighting): void {
    this.#cleared = [...this.#cleared, { lowHz, highHz, power: OTHER * power }].slice(-MAX_REMEMBERED);
  }

  /** Each signal that lies one sample rate from the usable band may show in it. @param firstSide the likelier one */
  async #findSources(look: LookAside, firstSide: number, samples: number): Promise<void> {
    for (const byHz of [firstSide, -firstSide].map((side) => side * this.rate.sampleRateHz)) {
      const block = await look(byHz, samples);
      if (!block) continue;
      const glance = glanceAt(block);
      const [mean, peak] = [glance.mean, glance.peak].map((each) =>
        trimSpectrum({ ...each, startHz: each.startHz - byHz }, widened(this.usable, each.rbwHz)),
      );
      const most = peak.power.map((power) => power / LEAST_REJECTION);
      const found = ghostsWhere(mean, most, (bin) => mean.power[bin] > VISIBLE * glance.floor);
      this.#possible = strongestGhosts(joinGhosts([...this.#possible, ...found]), MAX_ALIASES);
      this.#rbwHz = mean.rbwHz;
    }
  }
}
