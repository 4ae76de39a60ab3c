import type { BoxReading } from '../../../src-shared/features/bursts/contract';
import { FileError, SettingError } from '../../../src-shared/errors';
import { mergeFlags, type Flag } from '../../../src-shared/flags';
import { PowerAverage } from '../../../src-shared/measure/average';
import { powerUnit, unitOffsetDb, type Corrector, type TablePoints } from '../../../src-shared/measure/corrections';
import { channelPower, occupiedBandwidth } from '../../../src-shared/measure/power';
import { overlapOf, rangeOf, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import type { Box } from '../../../src-shared/timeline';
import { clamp, formatBandwidth, formatDuration, fromDb, toDb } from '../../../src-shared/units';
import { powerOfTwoWithin } from '../../dsp/fft-size';
import { SCAN_THREADS } from '../../dsp/thread';
import { partsOfOneLevel, type CorrectorAt } from '../../recording/recorded-corrections';
import { itemStartMs, readStretch, type Recording } from '../../recording/recording';
import { Pacer } from '../../recording/work';
import type { AnalyzeOptions } from '../../engine/analysis/analyze';
import { spectrumStage } from '../../engine/analysis/spectrum-stage';
import { runStage } from '../../engine/analysis/stage';
import { bandSamples, type BandItem } from '../../engine/analysis/band-samples';

/** With less duration times bandwidth, a signal that starts or stops spills over 0.1 dB of its power out of the box. */
const SMALL_BOX_CYCLES = 20;
const FFT_SIZES = { least: 16, most: 16_384 };
const TABLE_POINTS = 1025;

export interface BoxOptions extends AnalyzeOptions {
  /** Each moment of the box counts with its own offset and tables. */
  correctorAt: CorrectorAt;
  obwPercent: number;
}

const offsetDbOf = ({ unit, data }: Corrector): number => unitOffsetDb(powerUnit(unit), { unit: data, rbwHz: 1 });

const gainsAcross = (corrector: Corrector, range: FrequencyRange): TablePoints =>
  Array.from({ length: TABLE_POINTS }, (_, point) => {
    const frequencyHz = range.lowHz + (point * widthOf(range)) / (TABLE_POINTS - 1);
    return [frequencyHz, corrector.gainDb(frequencyHz)];
  });

/** Adds up the energy of a band's samples. An average of windowed FFTs would weigh some moments more than others. */
class EnergyMeter {
  energy = 0;
  durationS = 0;
  runs = 0;
  narrowestHz = Infinity;
  flags: readonly Flag[] = [];

  add({ block: { bytes, info, continues, flags }, durationS }: BandItem): void {
    const iq = new Float32Array(bytes.buffer);
    let sum = 0;
    for (let at = 0; at < iq.length; at++) sum += iq[at] * iq[at];
    const beyondEnd = iq.length / 2 - durationS * info.sampleRateHz;
    sum -= beyondEnd * (iq[iq.length - 2] ** 2 + iq[iq.length - 1] ** 2);
    this.energy += (sum / info.sampleRateHz) * fromDb(info.gainDb);
    this.durationS += durationS;
    this.runs += Number(!continues);
    this.narrowestHz = Math.min(this.narrowestHz, widthOf(info.usable));
    this.flags = mergeFlags(this.flags, Number.isFinite(sum) ? flags : [...flags, 'invalid-data']);
  }

  warningsFor({ fromMs, toMs, range }: Box): string[] {
    const { durationS, narrowestHz, runs } = this;
    return [
      durationS < (0.99 * (toMs - fromMs)) / 1000 &&
        `Only ${formatDuration(durationS)} of the box has samples. The mean is over those.`,
      narrowestHz < 0.999 * widthOf(range) &&
        `The receiver passed only ${formatBandwidth(narrowestHz)} of the box's width. The power is of that part.`,
      (durationS / runs) * narrowestHz < SMALL_BOX_CYCLES &&
        'The box is narrow for so short a time, so a signal that starts or stops reads low. Draw it wider.',
    ].filter((warning) => typeof warning === 'string');
  }
}

async function readSamples(recording: Recording, box: Box, options: BoxOptions): Promise<BoxReading | null> {
  const { correctorAt, obwPercent } = options;
  const corrector = correctorAt(box.fromMs);
  const meter = new EnergyMeter();
  let covered = true;
  async function* metered(): AsyncGenerator<BandItem> {
    for (const part of partsOfOneLevel(recording, box)) {
      const own = correctorAt(part.fromMs);
      const gainsDb = gainsAcross(own, box.range);
      covered &&= own.covers(box.range.lowHz, box.range.highHz);
      for await (const item of bandSamples(recording, { ...box, ...part }, { ...options, shape: 'measure', gainsDb })) {
        meter.add(item);
        yield item;
      }
    }
  }
  const cycles = ((box.toMs - box.fromMs) / 1000) * widthOf(box.range);
  const fftSize = clamp(powerOfTwoWithin(cycles / 2), FFT_SIZES.least, FFT_SIZES.most);
  const average = new PowerAverage();
  const stage = spectrumStage({ fftSize, meanOnly: true });
  for await (const { spectrum, ffts } of runStage(metered(), stage, SCAN_THREADS.slice(0, 1))) {
    if (average.accepts(spectrum)) average.add(spectrum, ffts);
  }
  if (meter.runs === 0) return null;
  const spectrum = average.result();
  return {
    level: meter.energy > 0 ? toDb(meter.energy / meter.durationS) + offsetDbOf(corrector) : null,
    unit: powerUnit(corrector.unit),
    occupied: spectrum && occupiedBandwidth(spectrum, undefined, obwPercent),
    rbwHz: spectrum?.rbwHz ?? null,
    sweeps: null,
    flags: mergeFlags(meter.flags, covered ? [] : ['outside-correction']),
    warnings: meter.warningsFor(box),
  };
}

async function readSweeps(recording: Recording, box: Box, options: BoxOptions): Promise<BoxReading | null> {
  const { correctorAt, obwPercent } = options;
  const corrector = correctorAt(box.fromMs);
  const average = new PowerAverage();
  const pacer = new Pacer(options);
  let sweeps = 0;
  let leftOut = 0;
  for await (const item of readStretch(recording, box.fromMs, box.toMs, { ...options, reuseBuffer: true })) {
    await pacer.tick((itemStartMs(item) - box.fromMs) / (box.toMs - box.fromMs));
    if (item.kind !== 'spectrum') continue;
    if (overlapOf(rangeOf(item.spectrum), box.range) && average.accepts(item.spectrum)) {
      average.add(correctorAt(item.spectrum.timeMs).apply(item.spectrum));
      sweeps++;
    } else leftOut++;
  }
  const spectrum = average.result();
  if (!spectrum) return null;
  const level = channelPower(spectrum, box.range);
  const warnings = [
    level === null && 'The sweeps do not cover all of the box, so its power is unknown.',
    leftOut > 0 && `Sweeps with another range or RBW were left out: ${leftOut}.`,
    widthOf(box.range) < 3 * spectrum.rbwHz && 'The box is under three RBWs wide, so a signal in it may read low.',
  ];
  return {
    level: level === null ? null : level + offsetDbOf(corrector),
    unit: powerUnit(corrector.unit),
    occupied: occupiedBandwidth(spectrum, box.range, obwPercent),
    rbwHz: spectrum.rbwHz,
    sweeps,
    flags: spectrum.flags,
    warnings: warnings.filter((warning) => typeof warning === 'string'),
  };
}

/** What a box holds: from its samples, or from its sweeps where it has no samples. */
export async function readBox(recording: Recording, box: Box, options: BoxOptions): Promise<BoxReading> {
  const { samples, sweeps } = recording.info;
  const isTooSmall = ((box.toMs - box.fromMs) / 1000) * widthOf(box.range) < 1;
  if (isTooSmall && !sweeps) {
    const leastHz = 1000 / (box.toMs - box.fromMs);
    throw new SettingError(`A box this short must be at least ${formatBandwidth(leastHz)} wide to be read.`);
  }
  const reading =
    (samples && !isTooSmall ? await readSamples(recording, box, options) : null) ??
    (await readSweeps(recording, box, options));
  if (reading) return reading;
  if (!sweeps) throw new FileError('The box holds no samples.');
  const lack = samples ? 'The box holds too few samples, and no sweep starts in it.' : 'No sweep starts in the box.';
  throw new FileError(`${lack} Draw it longer.`);
}
