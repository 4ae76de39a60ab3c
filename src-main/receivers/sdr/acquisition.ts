// From a request to the radio's tuning.
import type { Settings } from '../../../src-shared/contract/settings';
import { NOTHING_APPLIED, type Applied } from '../../../src-shared/contract/state';
import { SettingError } from '../../../src-shared/errors';
import { contains, encloses, overlapOf, rangeAround, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import { formatBandwidth, formatFrequency, formatSampleRate } from '../../../src-shared/units';
import { unbroken } from '../../../src-shared/wording';
import type { RealTimeSpans } from '../receiver';
import type { CaptureRequest, FrontEndSettings, TunedRequest } from '../request';
import { analysisFor, type View } from '../view';
import type { SetUp } from './link';
import { canTune, describeBands, nearestGainDb, rangeOfRadio, rateOf, type Radio, type Rate } from './radio';
import type { Stream } from './stream';
import { planSweep, type Sweep } from './sweep';

export type Acquisition = { kind: 'sweep'; sweep: Sweep } | ({ kind: 'stream' } & Stream);

export interface Planned {
  acquisition: Acquisition;
  applied: Applied;
}

/** A span up to this wide fits between the centre spike and the soft edge, with room for a filter. */
const besideSpikeHz = ({ flatHz }: Rate): number => 0.4 * flatHz;
/** A wider span holds the spike. The spike is put this far from the centre, where no usual channel raster has a carrier. */
const spikeOffsetHz = ({ flatHz }: Rate): number => Math.min(23e3, flatHz / 9);
/** Two carriers that mirror each other exactly pass for an imbalance of I and Q, so the centre is kept off round numbers. */
const OFF_RASTER = 0.9871;
/** A rate whose buffers take longer than this to fill makes the picture jerky, and is used only by choice. */
const LONGEST_BUFFER_S = 0.2;

export function realTimeSpansOf({ decimation }: Settings, radio: Radio): RealTimeSpans {
  const rate = rateOf(radio, decimation);
  return { mostHz: rate.flatHz - Math.min(50e3, rate.flatHz / 4), usualHz: besideSpikeHz(rate) };
}

const outOfRange = (radio: Radio): SettingError => new SettingError(describeBands(radio), 'out-of-range');

const describe = ({ rate, gainDb, ppm }: SetUp, how: string): string =>
  `${formatSampleRate(rate.sampleRateHz)}, gain ${gainDb} dB, ${ppm ? `${ppm} ppm, ` : ''}${how}`;

const setUpOf = ({ decimation, gainDb, ppm }: FrontEndSettings, radio: Radio): SetUp => ({
  rate: rateOf(radio, decimation),
  gainDb: nearestGainDb(radio, gainDb),
  ppm,
});

function planSweeping(request: CaptureRequest, range: FrequencyRange, radio: Radio): Planned {
  const { rbwHz = Math.max(1, widthOf(range) / 1000), window = 'hann', engine } = request;
  const vbwHz = request.kind === 'view' ? request.vbwHz : null;
  const sweep = planSweep({ ...setUpOf(request, radio), range, rbwHz, vbwHz, window, engine }, radio);
  // A view may lie in the gap between two bands for a moment, and then shows nothing.
  if (request.kind !== 'view' && sweep.reachable.length === 0) throw outOfRange(radio);
  const { grid, averages } = sweep;
  const applied = { rbwHz: grid.rbwHz, vbwHz: grid.rbwHz / averages, window, receiver: describe(sweep, 'sweep') };
  return { acquisition: { kind: 'sweep', sweep }, applied: { ...NOTHING_APPLIED, ...applied, steps: true } };
}

function planStreaming(view: View, radio: Radio): Planned {
  const widthHz = widthOf(view.range);
  const fitsBeside = (rate: Rate): boolean => widthHz <= besideSpikeHz(rate) + 1e-3;
  // A lower rate is less load on the link.
  const lowest = radio.rates.findLast(
    (rate) => fitsBeside(rate) && radio.bufferSamples <= LONGEST_BUFFER_S * rate.sampleRateHz,
  );
  const setUp = setUpOf({ ...view, decimation: view.decimation ?? lowest?.decimation }, radio);
  const { rate } = setUp;
  const { flatHz } = rate;
  const isBeside = fitsBeside(rate);
  const besideHz = Math.min(flatHz / 3, (flatHz - widthHz) / 2) * (radio.hasImages ? OFF_RASTER : 1);
  const offsetHz = isBeside ? besideHz : spikeOffsetHz(rate);
  const side = canTune(radio, view.centerHz + offsetHz) ? 1 : -1;
  const centerHz = Math.floor(view.centerHz + side * offsetHz);
  const usable = isBeside ? rangeAround(centerHz - (side * 7 * flatHz) / 24, (5 * flatHz) / 12) : undefined;
  const { analysis, rbwHz } = analysisFor(view, rate.sampleRateHz);
  const spike = `The DC spike hides ${unbroken(formatFrequency(centerHz))}. Up to ${formatBandwidth(besideSpikeHz(rate))} avoids it.`;
  const notes = isBeside ? {} : { [view.shows === 'zerospan' ? 'zeroSpanBandwidthHz' : 'spanHz']: spike };
  return {
    acquisition: { kind: 'stream', ...setUp, centerHz, usable, analysis, isScanning: view.isScanning },
    applied: { ...NOTHING_APPLIED, rbwHz, window: view.window, receiver: describe(setUp, 'streaming'), notes },
  };
}

/** A block is measured as a sweep across the flat band, since any one tuning would show its spike. */
function planTuned(request: TunedRequest, radio: Radio): Planned {
  const { kind, centerHz } = request;
  if (centerHz === undefined) throw new SettingError('An SDR does not keep its tuning. Give a centre.');
  const band = radio.bands.find((each) => contains(each, centerHz));
  if (!band) throw outOfRange(radio);
  const setUp = setUpOf(request, radio);
  if (kind === 'stream') {
    return { acquisition: { kind, ...setUp, centerHz: Math.round(centerHz) }, applied: NOTHING_APPLIED };
  }
  return planSweeping(request, overlapOf(band, rangeAround(centerHz, setUp.rate.flatHz)) ?? band, radio);
}

export function planAcquisition(request: CaptureRequest, radio: Radio): Planned {
  if (request.kind === 'view') {
    return request.shows === 'sweep' ? planSweeping(request, request.range, radio) : planStreaming(request, radio);
  }
  if (request.kind !== 'sweep') return planTuned(request, radio);
  const { startHz: lowHz, stopHz: highHz } = request;
  if (!encloses(rangeOfRadio(radio), { lowHz, highHz })) throw outOfRange(radio);
  return planSweeping(request, { lowHz, highHz }, radio);
}
