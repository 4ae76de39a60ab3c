import { SettingError } from '../../src-shared/errors';
import { mergeFlags } from '../../src-shared/flags';
import { SPIKE_DRIFT, SPIKE_MARGIN } from '../../src-shared/measure/spike';
import { isComplex, nyquistRange, sampleCount, type SampleBlock, type SampleInfo } from '../../src-shared/samples';
import { clippedTo, type FrequencyRange, type Spectrum } from '../../src-shared/spectrum';
import { fromDb, psToMs } from '../../src-shared/units';
import type { WindowName } from '../../src-shared/windows';
import type { FftEngine } from './fft';
import { fftSizeForRbw, maxFftSize, rbwOfSize } from './fft-size';
import { computePower, naturalGrid, type PsdJob } from './psd';

export interface PsdOptions {
  /** Default: all the samples in one FFT. Shorter FFTs overlap by half and are power-averaged. */
  fftSize?: number;
  /** Picks the FFT size, unless that is given. The RBW really used is at most this, if there are samples enough. */
  rbwHz?: number;
  /** Default `hann`. */
  window?: WindowName;
  /** Default: as the block's `info.removeDc` says. */
  removeDc?: boolean;
  /** Default: as the block's `info.correctIq` says. */
  correctIq?: boolean;
  /** Default true: leave out the filter skirts. */
  usableOnly?: boolean;
  /** Default `kiss`. */
  engine?: FftEngine;
}

/** The job for a block's own bins, within `range` if one is given. */
export function jobForBlock(block: SampleBlock, options: PsdOptions, range?: FrequencyRange): PsdJob {
  const { window = 'hann', rbwHz, usableOnly = true, engine } = options;
  const { removeDc = block.info.removeDc, correctIq = block.info.correctIq } = options;
  const info = { ...block.info, removeDc, correctIq };
  const maxSize = Math.min(sampleCount(block), maxFftSize(isComplex(info.datatype)));
  const fftSize =
    options.fftSize ?? (rbwHz === undefined ? maxSize : fftSizeForRbw(info.sampleRateHz, rbwHz, window, { maxSize }));
  const band = usableOnly ? info.usable : nyquistRange(info);
  const { startHz, points } = naturalGrid(info, fftSize, clippedTo(band, range ?? band));
  if (points === 0) {
    throw new SettingError("No bin lies in the receiver's passband. Use less shift or a finer RBW.", 'out-of-range');
  }
  return { info, bytes: block.bytes, fftSize, window, startHz, points, engine };
}

/** An analyzer's calibrated 16-bit IQ is either rid of its DC offset, or was mixed down digitally and has none. */
const mayHaveSpike = ({ datatype, removeDc, unit }: SampleInfo): boolean =>
  isComplex(datatype) && !removeDc && !(unit === 'dBm' && datatype.startsWith('ci16'));

export function spectrumOfJob(job: PsdJob, block: SampleBlock, power: Float32Array, dcPower = 0): Spectrum {
  const { info, fftSize, window, startHz } = job;
  const keptCarrier = info.mostSpikePower !== undefined && dcPower === 0;
  const line = power[Math.round(((info.zeroHz - startHz) * fftSize) / info.sampleRateHz)] / fromDb(info.gainDb);
  const mostShare = (info.mostSpikePower ?? Infinity) / line;
  return {
    startHz,
    binHz: info.sampleRateHz / fftSize,
    rbwHz: rbwOfSize(info.sampleRateHz, fftSize, window),
    window,
    power,
    unit: info.unit,
    timeMs: psToMs(block.timePs),
    ...((mayHaveSpike(info) || keptCarrier) && { spikeHz: info.zeroHz }),
    ...(keptCarrier && mostShare < 1 && { spikeShare: Math.sqrt((SPIKE_DRIFT * mostShare) / SPIKE_MARGIN) }),
    ...(dcPower > 0 && { subtracted: { frequencyHz: info.zeroHz, power: dcPower } }),
    // One sample that is not a number spoils every bin.
    flags: mergeFlags(block.flags, Number.isFinite(power[0]) ? [] : ['invalid-data']),
  };
}

/** The spectrum of a block of samples. It runs on the calling thread. */
export function computePsd(block: SampleBlock, options: PsdOptions = {}): Spectrum {
  const job = jobForBlock(block, options);
  const { mean, dcPower } = computePower(job);
  return spectrumOfJob(job, block, mean, dcPower);
}

/** How many bins an FFT of `samples` gives, before the filter skirts are trimmed. */
export function psdSize(samples: number, complex: boolean): number {
  return complex ? samples : Math.floor(samples / 2) + 1;
}
