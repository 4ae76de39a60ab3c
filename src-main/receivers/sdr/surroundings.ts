// What one tuning cannot tell by itself, found at other tunings before a stream starts: which of its signals may be
// aliases, and whether its centre holds a carrier beside the radio's spike.
import { hann } from '../../../src-shared/windows';
import { ghostsWhere, LEAST_REJECTION, strongestGhosts } from '../../../src-shared/measure/ghosts';
import { peakWithin } from '../../../src-shared/measure/peaks';
import type { SampleBlock, SampleInfo } from '../../../src-shared/samples';
import {
  centerOf,
  rangeAround,
  trimSpectrum,
  typicalPower,
  widened,
  type FrequencyRange,
  type Ghost,
  type Spectrum,
} from '../../../src-shared/spectrum';
import { fromDb } from '../../../src-shared/units';
import { jobForBlock, spectrumOfJob } from '../../dsp/block-psd';
import { lentFloats } from '../../dsp/sample-loader';
import { dspThread } from '../../dsp/thread';
import type { ItemOptions } from '../receiver';
import type { Capture } from './capture';
import { TuningError, type SetUp } from './link';
import { takeSamples } from './look';

const FFT = { fftSize: 4096, window: 'blackman-harris', removeDc: true, usableOnly: false } as const;
const SAMPLES = 2 ** 15;
/** The mean of a look's FFTs stands out of the noise from this much more than its median. */
const VISIBLE = 4;
/** Two readings of one signal agree within this. */
const ALIKE = fromDb(6);
/** Every stored block of samples lists them. */
const MAX_ALIASES = 48;
/** As shares of the flat band, on no raster of channels: to see the centre, and to put one half on its other side. */
const ASIDE = 0.0937;
const ACROSS = 0.5413;
/** A spike varies by less than this between neighbouring tunings. */
const SPIKE_MARGIN = fromDb(10);
/** Under this, in dBFS, what a radio leaves of its spike is erratic. */
const ERRATIC = fromDb(-50);

interface Look {
  block: SampleBlock;
  mean: Spectrum;
  peak: Spectrum;
  floor: number;
}

const powerIn = (spectrum: Spectrum, range: FrequencyRange): number => fromDb(peakWithin(spectrum, range).level);

/** The mean of I and of Q, with a full scale of 1. A window keeps nearby signals out of it. */
function offsetOf({ bytes, info }: SampleBlock): [i: number, q: number] {
  const values = lentFloats(bytes, info);
  const samples = values.length / 2;
  const sums: [number, number] = [0, 0];
  for (let at = 0; at < values.length; at++) sums[at & 1] += (2 * hann((at >> 1) / samples) * values[at]) / samples;
  return sums;
}

/** A look that cannot be had leaves its question open. */
export class Surroundings {
  readonly #looks = new Map<number, Look | null>();

  constructor(
    private readonly capture: Capture,
    private readonly stream: SetUp & { centerHz: number },
    private readonly options: ItemOptions,
  ) {}

  /** The most power that the spike may have. */
  async mostSpikePower(): Promise<number | undefined> {
    const aside = await this.#lookAside();
    return aside ? Math.max(ERRATIC, SPIKE_MARGIN * Math.hypot(...offsetOf(aside.block)) ** 2) : undefined;
  }

  async center(): Promise<SampleInfo['center']> {
    const [aside, own] = [await this.#lookAside(), await this.#look(0)];
    if (!aside || !own) return undefined;
    const power = powerIn(aside.mean, rangeAround(own.block.info.zeroHz, 2 * aside.mean.binHz));
    const [i, q] = offsetOf(own.block);
    return { i, q, signalPower: power > VISIBLE * aside.floor ? power : 0 };
  }

  /** Each signal that lies one sample rate from the range may show in it. */
  async aliases(range: FrequencyRange): Promise<SampleInfo['aliases']> {
    const ghosts: Ghost[] = [];
    let rbwHz = 0;
    for (const byHz of [1, -1].map((side) => side * this.stream.rate.sampleRateHz)) {
      const look = await this.#look(byHz);
      if (!look) continue;
      const [mean, peak] = [look.mean, look.peak].map((each) =>
        trimSpectrum({ ...each, startHz: each.startHz - byHz }, widened(range, each.rbwHz)),
      );
      const most = peak.power.map((power) => power / LEAST_REJECTION);
      ghosts.push(...ghostsWhere(mean, most, (bin) => mean.power[bin] > VISIBLE * look.floor));
      rbwHz = mean.rbwHz;
    }
    const kept = strongestGhosts(ghosts, MAX_ALIASES);
    for (const ghost of [...kept]) kept.push(...(await this.#shownAlias(ghost)));
    return kept.length > 0 ? { rbwHz, ghosts: kept } : undefined;
  }

  /** A real signal reads the same from the other side of the centre. The radio's filter gives an alias another level there. */
  async #shownAlias(ghost: Ghost): Promise<Ghost[]> {
    const own = await this.#look(0);
    const power = own ? powerIn(own.mean, ghost) : NaN;
    if (!own || !(power > VISIBLE * own.floor && power <= ghost.power)) return [];
    const { centerHz, rate } = this.stream;
    const other = await this.#look((centerOf(ghost) > centerHz ? 1 : -1) * ACROSS * rate.flatHz);
    const ratio = other ? powerIn(other.mean, ghost) / power : 1;
    if (!(ratio > ALIKE || ratio < 1 / ALIKE)) return [];
    return [{ ...ghost, power: Math.min(ghost.power, ALIKE * powerIn(own.peak, ghost)), isSure: true }];
  }

  async #lookAside(): Promise<Look | null> {
    const byHz = ASIDE * this.stream.rate.flatHz;
    return (await this.#look(byHz)) ?? this.#look(-byHz);
  }

  async #look(byHz: number): Promise<Look | null> {
    if (!this.#looks.has(byHz)) this.#looks.set(byHz, await this.#take(this.stream.centerHz + byHz));
    return this.#looks.get(byHz) ?? null;
  }

  async #take(centerHz: number): Promise<Look | null> {
    const block = await takeSamples(this.capture, this.stream, centerHz, SAMPLES, this.options.signal);
    this.options.onProgress(0);
    if (block instanceof TuningError) return null;
    const job = jobForBlock(block, FFT);
    const { mean: power, max } = await dspThread().run('power', { ...job, wantMax: true });
    const mean = spectrumOfJob(job, block, power);
    const floor = typicalPower(trimSpectrum(mean, block.info.usable), 0.25);
    return { block, mean, peak: { ...mean, power: max ?? power }, floor };
  }
}
