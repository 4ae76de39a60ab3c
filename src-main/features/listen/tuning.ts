// Where a signal's centre is, and the view that lets a receiver stream it.
import { spanOf, type Settings } from '../../../src-shared/contract/settings';
import { isFm, passbandOf, passbandWidthHz, sideOf, type Station } from '../../../src-shared/demodulation';
import { meanNoiseOf, noiseFloor } from '../../../src-shared/measure/noise-floor';
import { readPeak, strongestBin } from '../../../src-shared/measure/peaks';
import { binFrequencyHz, contains, nearestBin, widthOf, type Spectrum } from '../../../src-shared/spectrum';
import { clamp, stepSequence } from '../../../src-shared/units';
import type { LiveSource } from '../../engine/live/live-source';
import type { Session } from '../../engine/session';
import { viewOf } from '../../receivers/view';

const SPANS_HZ = { least: 100e3, most: 2e6 };
/** Noise in a trace of a single FFT passes this in one bin of 100,000. */
const SIGNAL_OVER_NOISE = 12;
const STEPS_HZ = { am: 100, nfm: 100, wfm: 10e3, usb: 10, lsb: 10, cw: 10 };

/** The power of the noise in 1 Hz, before any offset or table. NaN with no trace. */
export function noiseDensityOn({ display }: Session): number {
  const spectrum = display.latest?.spectrum;
  return spectrum ? meanNoiseOf(noiseFloor(spectrum.power)) / spectrum.rbwHz : NaN;
}

export const roundedFor = ({ frequencyHz, modulation }: Station): number =>
  STEPS_HZ[modulation] * Math.round(frequencyHz / STEPS_HZ[modulation]);

/** FM's strongest bin is often a sideband, but its power is balanced about the carrier. */
function balancePointHz(spectrum: Spectrum, nearHz: number, widthHz: number, noise: number): number {
  let [power, moment] = [0, 0];
  for (let bin = nearestBin(spectrum, nearHz - widthHz / 2); bin <= nearestBin(spectrum, nearHz + widthHz / 2); bin++) {
    const excess = Math.max(0, spectrum.power[bin] - 4 * noise) || 0;
    power += excess;
    moment += excess * (binFrequencyHz(spectrum, bin) - nearHz);
  }
  return nearHz + (moment / power || 0);
}

/** The carrier of the signal within reach of a station. Null if there is none. A sideband does not show its carrier. */
export function carrierNear(spectrum: Spectrum, station: Station, reachHz: number): number | null {
  const { frequencyHz, modulation } = station;
  if (sideOf(modulation) !== 0) return null;
  const widthHz = passbandWidthHz(station);
  const withinHz = Math.max(reachHz, 0.4 * widthHz);
  const [first, last] = [-withinHz, withinHz].map((offsetHz) => nearestBin(spectrum, frequencyHz + offsetHz));
  const bin = strongestBin(spectrum.power, first, last);
  const noise = meanNoiseOf(noiseFloor(spectrum.power));
  if (bin < 0 || !(spectrum.power[bin] > SIGNAL_OVER_NOISE * noise)) return null;
  let carrierHz = readPeak(spectrum, bin).frequencyHz;
  for (let round = 0; isFm(modulation) && round < 4; round++) {
    carrierHz = balancePointHz(spectrum, carrierHz, widthHz, noise);
  }
  return Math.abs(carrierHz - frequencyHz) > withinHz + widthHz
    ? null
    : roundedFor({ ...station, frequencyHz: carrierHz });
}

const STREAMING = { mode: 'realtime', levelTrigger: null } as const;

/** The change that streams the present centre and span. Null if the receiver cannot. */
export function streamOfView(live: LiveSource, settings: Settings, stationHz: number): Partial<Settings> | null {
  const fitted = live.prepare({ ...settings, ...STREAMING }, STREAMING).settings;
  const isKept = fitted.spanHz === settings.spanHz && contains(spanOf(fitted), stationHz);
  return isKept && live.receiver.plan(viewOf(fitted)).streams ? STREAMING : null;
}

/**
 * A recording takes all of a stream, so the span is no wider than it has to be.
 * @param uncertaintyHz how far off the station's frequency may be
 */
export function streamAround(station: Station, uncertaintyHz = 0): Partial<Settings> {
  const leastHz = Math.max(SPANS_HZ.least, 1.5 * widthOf(passbandOf(station)));
  const spanHz = clamp(stepSequence(1.99 * uncertaintyHz || 1, 1), leastHz, SPANS_HZ.most);
  return { ...STREAMING, centerHz: Math.round(station.frequencyHz / 1e3) * 1e3, spanHz, rbwHz: null };
}
