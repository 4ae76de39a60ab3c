import { BURST_REMARKS, type Burst, type BurstRemark } from '../../../src-shared/features/bursts/burst-table';
import { mergeFlags, type Flag } from '../../../src-shared/flags';
import { flagsOfSignal } from '../../../src-shared/measure/aliases';
import { powerUnit, unitOffsetDb, type Corrector } from '../../../src-shared/measure/corrections';
import { occupiedBandwidth } from '../../../src-shared/measure/power';
import { centerOf, sharedShare, stopHz, type Spectrum } from '../../../src-shared/spectrum';
import { msToPs, ratioOf, toDb } from '../../../src-shared/units';
import type { DcKind } from './dsp/dc-offset';
import type { Piece } from './dsp/search';
import type { Chunk } from './search-stage';
import { SearchedTime, steadyRows } from './steady-rows';
import { sum } from '../../../src-shared/lists';

/** Anything shorter is a click. */
export const LEAST_SAMPLES = 8;
/** Pieces whose powers differ by more than this many times are different bursts. */
const MAX_POWER_STEP = 30;
/** So are those that share less of their bands than this. */
const LEAST_SHARE = 0.25;
const SEAM_S = 1e-9;
/** The centre is the middle of the band that holds this much of the power, so that FSK with uneven data reads true. */
const CENTER_PERCENT = 90;
/** The harmonics of a clipped carrier hold up to 12% of its power on one side. */
const CLIPPED_CENTER_PERCENT = 66;
/** Unless it is a plain carrier, a row at 0 Hz must be this many times stronger than the offset has been seen to wander. */
const OVER_WANDER = 4;

interface OpenBurst {
  startS: number;
  endS: number;
  /** Its energy at each frequency. */
  spectrum: Spectrum;
  last: Piece;
  isOwn: boolean;
  remarks: Set<BurstRemark>;
  /** For how long it has been weak. A moment of that in a long burst changes nothing. */
  weakS: number;
  /** For how long it has been each kind of thing at 0 Hz. */
  dcS: Map<DcKind, number>;
  flags: readonly Flag[];
}

/** The sum of two spectra whose points lie on one grid. */
function added(a: Spectrum, b: Spectrum): Spectrum {
  const startHz = Math.min(a.startHz, b.startHz);
  const pointOf = (hz: number): number => Math.round((hz - startHz) / a.binHz);
  const power = new Float32Array(pointOf(Math.max(stopHz(a), stopHz(b))) + 1);
  for (const part of [a, b]) {
    const first = pointOf(part.startHz);
    for (let point = 0; point < part.power.length; point++) power[first + point] += part.power[point];
  }
  return { ...a, startHz, power };
}

/** Joins the pieces that chunks report into whole bursts. It holds only those that may still go on. */
export class Joiner {
  bursts: Burst[] = [];
  clicks = 0;
  /** How many changes of the DC offset were left out. */
  offsetChanges = 0;
  /** Whether a signal was followed, and proved to be on all the time. */
  hasSteady = false;
  /** How far the chunks have come, from the start of the recording. */
  reachedS = 0;
  #open: OpenBurst[] = [];
  #leastS = 0;
  readonly #searched = new SearchedTime();
  /** The strongest of those changes, and the rows at 0 Hz, with their powers before corrections. */
  #wanderPower = 0;
  readonly #dcPowers = new Map<Burst, number>();

  /** @param startMs of the recording */
  constructor(
    private readonly startMs: number,
    private readonly correctorAt: (timeMs: number) => Corrector,
    private readonly obwPercent: number,
  ) {}

  /** It keeps and changes the pieces' spectra. */
  add(chunk: Chunk): void {
    const { sampleRateHz } = chunk.info;
    const firstS = Number(chunk.timePs - msToPs(this.startMs)) / 1e12;
    const pauseS = chunk.plan.pauseSamples / sampleRateHz;
    // That samples were lost shows in the remarks of the bursts that the gap cuts. Each piece knows its own overload.
    const flags = mergeFlags(
      chunk.flags.filter((flag) => flag !== 'lost-samples' && flag !== 'overload'),
      chunk.hasInvalid ? ['invalid-data'] : [],
    );
    this.#searched.add(chunk.info.usable, (chunk.own[1] - chunk.own[0]) / sampleRateHz);
    this.#leastS = LEAST_SAMPLES / sampleRateHz;
    for (const piece of chunk.pieces) {
      const startS = firstS + piece.from / sampleRateHz;
      this.#closeBefore(startS - pauseS);
      const ofSignal = flagsOfSignal({ info: chunk.info, flags }, centerOf(piece.core), piece.power);
      const own = mergeFlags(ofSignal, piece.isOverloaded ? ['overload'] : []);
      this.#addPiece(piece, startS, firstS + piece.to / sampleRateHz, pauseS, own);
    }
    this.reachedS = firstS + chunk.own[1] / sampleRateHz;
    this.#closeBefore(chunk.endsRun ? Infinity : this.reachedS - pauseS);
  }

  /** Ends the search. Bursts that are still on are cut there. */
  stop(): void {
    for (const burst of this.#open) if (burst.endS >= this.reachedS) burst.remarks.add('cut-end');
    this.#closeBefore(Infinity);
    const steady = steadyRows(this.bursts, this.#searched);
    this.hasSteady = steady.size > 0;
    this.bursts = this.bursts.filter((row) => !steady.has(row));
    const all = this.bursts.length;
    this.bursts = this.bursts.filter((row) => (this.#dcPowers.get(row) ?? Infinity) > OVER_WANDER * this.#wanderPower);
    this.offsetChanges += all - this.bursts.length;
    if (this.#wanderPower === 0) return;
    for (const row of this.#dcPowers.keys()) if (!row.remarks.includes('dc')) row.remarks.push('dc');
  }

  #addPiece(piece: Piece, startS: number, endS: number, pauseS: number, flags: readonly Flag[]): void {
    const weakS = piece.remarks.includes('weak') ? endS - startS : 0;
    const fit = ({ last, endS: lastEndS }: OpenBurst): number => {
      const step = ratioOf(last.usualPower, piece.usualPower);
      const share = sharedShare(last.core, piece.core);
      // At a seam between chunks, one may have seen both tones of FSK and the other only one.
      const isAlike = share > LEAST_SHARE || Math.abs(lastEndS - startS) < SEAM_S;
      return isAlike && lastEndS - startS < pauseS && step < MAX_POWER_STEP ? share : 0;
    };
    const burst = this.#open
      .filter((open) => fit(open) > 0)
      .sort((a, b) => fit(b) - fit(a))
      .at(0);
    // Two blobs of one burst may each be measured. The time that both cover counts once, at the greater power.
    const twiceS = burst ? Math.max(0, Math.min(burst.endS, endS) - startS) : 0;
    const energy = piece.power * (endS - startS) - Math.min(piece.power, burst?.last.power ?? 0) * twiceS;
    const { spectrum } = piece;
    for (let point = 0; point < spectrum.power.length; point++) spectrum.power[point] *= energy;
    if (!burst) {
      const remarks = new Set(piece.remarks);
      const dcS = new Map(piece.dc ? [[piece.dc, endS - startS]] : []);
      this.#open.push({ startS, endS, spectrum, last: piece, isOwn: piece.isOwn, remarks, weakS, dcS, flags });
      return;
    }
    if (endS > burst.endS || piece.power > burst.last.power) burst.last = piece;
    burst.endS = Math.max(burst.endS, endS);
    burst.spectrum = added(burst.spectrum, spectrum);
    burst.isOwn ||= piece.isOwn;
    burst.weakS += weakS;
    if (piece.dc) burst.dcS.set(piece.dc, (burst.dcS.get(piece.dc) ?? 0) + endS - startS);
    burst.flags = mergeFlags(burst.flags, flags);
    for (const remark of piece.remarks) burst.remarks.add(remark);
  }

  #closeBefore(timeS: number): void {
    for (const burst of this.#open) {
      if (burst.endS >= timeS || !burst.isOwn) continue;
      if (burst.endS - burst.startS < this.#leastS) this.clicks++;
      else this.#list(burst);
    }
    this.#open = this.#open.filter(({ endS }) => endS >= timeS);
  }

  #list(burst: OpenBurst): void {
    const { dcS, spectrum } = burst;
    const lengthS = burst.endS - burst.startS;
    const isAtDc = sum([...dcS.values()]) > lengthS / 2;
    const power = sum(spectrum.power) / lengthS;
    if (isAtDc && (dcS.has('offset') || dcS.has('gone'))) {
      this.offsetChanges++;
      if (!dcS.has('gone')) this.#wanderPower = Math.max(this.#wanderPower, power);
      return;
    }
    if (isAtDc && dcS.has('doubtful')) burst.remarks.add('dc');
    const row = this.#rowOf(burst);
    if (!row) return;
    this.bursts.push(row);
    if (isAtDc) this.#dcPowers.set(row, dcS.has('carrier') ? Infinity : power);
  }

  #rowOf({ startS, endS, spectrum: raw, remarks, weakS, flags }: OpenBurst): Burst | null {
    const corrector = this.correctorAt(this.startMs + 1000 * startS);
    const spectrum = corrector.apply(raw);
    const centerPercent = flags.includes('overload') ? CLIPPED_CENTER_PERCENT : CENTER_PERCENT;
    const middle = occupiedBandwidth(spectrum, undefined, centerPercent);
    const occupied = occupiedBandwidth(spectrum, undefined, this.obwPercent);
    if (!middle || !occupied) return null;
    const { lowHz, highHz, widthHz } = occupied;
    const lengthS = endS - startS;
    if (weakS < lengthS / 2) remarks.delete('weak');
    return {
      startS,
      lengthS,
      centerHz: centerOf(middle),
      widthHz,
      level: toDb(sum(spectrum.power) / lengthS) + unitOffsetDb(powerUnit(corrector.unit), spectrum),
      lowHz,
      highHz,
      remarks: (Object.keys(BURST_REMARKS) as BurstRemark[]).filter((remark) => remarks.has(remark)),
      flags: mergeFlags(flags, corrector.covers(lowHz, highHz) ? [] : ['outside-correction']),
    };
  }
}
