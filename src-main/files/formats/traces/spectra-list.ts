import { FixLog } from '../../../../src-shared/fix-log';
import { mergeFlags, type Flag } from '../../../../src-shared/flags';
import { binFrequencyHz, type Spectrum } from '../../../../src-shared/spectrum';
import { lastAtOrBefore } from '../../../../src-shared/timeline';
import type { ByteFile } from '../../io/byte-file';
import { cutWarning } from '../../io/cells';
import type { Item, Recording, RecordingInfo } from '../../../recording/recording';
import { Tally } from '../../../recording/tally';
import { orderOfTimes } from './time-order';

/** A file of traces is held in memory, and so is any one sweep of a log: at most 256 MiB of levels. */
const MAX_TEXT_VALUES = 2 ** 26;
/** What one more sweep, or piece of one, costs beside its levels. */
const VALUES_PER_PIECE = 32;

/** Levels from one bin on. A sweep of two distant bands is held as its pieces, without the gap between them. */
export interface Piece {
  firstBin: number;
  power: Float32Array;
}

type Held = Omit<Spectrum, 'power'> & { points: number; pieces: Piece[] };

export function checkPoints(file: ByteFile, points: number): void {
  if (!(points <= MAX_TEXT_VALUES)) throw file.error(`one sweep spans over ${MAX_TEXT_VALUES} bins. Split it by band.`);
}

/** Lays the first `count` of some levels into a sweep. Where pieces overlap the higher level stays, so that no peak is lost. */
export function layPiece(power: Float32Array, firstBin: number, levels: Float32Array, count: number): void {
  for (let at = 0, bin = firstBin; at < count; at++, bin++) {
    if (!(power[bin] >= levels[at]) && levels[at] >= 0) power[bin] = levels[at];
  }
}

export function gapFlags(power: Float32Array): Flag[] {
  for (let bin = 0; bin < power.length; bin++) if (Number.isNaN(power[bin])) return ['missing-bins'];
  return [];
}

function spectrumOf({ points, pieces, ...about }: Held): Spectrum {
  const isWhole = pieces.length === 1 && pieces[0].power.length === points;
  const power = isWhole ? pieces[0].power : new Float32Array(points).fill(NaN);
  for (const piece of isWhole ? [] : pieces) layPiece(power, piece.firstBin, piece.power, piece.power.length);
  return { ...about, power, flags: mergeFlags(about.flags, gapFlags(power)) };
}

/** The sweeps of a text file, as they are parsed. */
export class SpectraList {
  readonly warnings = new Set<string>();
  readonly fixes = new FixLog();
  readonly #held: Held[] = [];
  #values = 0;

  constructor(private readonly file: ByteFile) {}

  /** Call before holding `values` more levels. */
  reserve(values: number): void {
    if (!((this.#values += values) <= MAX_TEXT_VALUES)) {
      throw this.file.error(`it holds over ${MAX_TEXT_VALUES} levels. Split it.`);
    }
  }

  /** The file ends in the middle of this line. */
  noteCut(lineNumber: number): void {
    this.warnings.add(cutWarning(lineNumber));
    this.file.missing ??= 'end';
  }

  add(about: Omit<Spectrum, 'power'>, power: Float32Array): void {
    this.addPieces(about, power.length, [{ firstBin: 0, power }]);
  }

  addPieces(about: Omit<Spectrum, 'power'>, points: number, pieces: Piece[]): void {
    checkPoints(this.file, points);
    this.reserve(VALUES_PER_PIECE * (1 + pieces.length));
    this.#held.push({ ...about, points, pieces });
  }

  toRecording(format: string, facts: Partial<Pick<RecordingInfo, 'channels' | 'instrument'>> = {}): Recording {
    const { file, fixes } = this;
    const held = this.#inOrderOfTime();
    const tally = new Tally();
    for (const sweep of held) {
      tally.addSweep(
        sweep.timeMs,
        { lowHz: sweep.startHz, highHz: binFrequencyHz(sweep, sweep.points - 1) },
        sweep.unit,
      );
    }
    if (!tally.contents) throw file.error('it holds no levels.');
    const about = { format, name: file.name, channels: 1, instrument: null, ...facts, warnings: [...this.warnings] };
    return {
      info: { ...tally.contents, ...about },
      fixes,
      events: [],
      settings: [],
      async *read(fromMs = -Infinity): AsyncGenerator<Item> {
        for (let index = Math.max(0, lastAtOrBefore(held, fromMs)); index < held.length; index++) {
          yield { kind: 'spectrum', spectrum: spectrumOf(held[index]) };
        }
      },
      close: () => file.close(),
    };
  }

  #inOrderOfTime(): Held[] {
    const timesMs = Float64Array.from(this.#held, ({ timeMs }) => timeMs);
    const order = orderOfTimes(timesMs, this.warnings);
    return Array.from(order, (index) => ({ ...this.#held[index], timeMs: timesMs[index] }));
  }
}
