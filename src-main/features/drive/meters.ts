// Takes one reading of a drive's channel. The receiver is free again before the reading is worked out.
import type { Settings } from '../../../src-shared/contract/settings';
import { SettingError } from '../../../src-shared/errors';
import { pciName, targetName, type DriveTarget, type Reading } from '../../../src-shared/features/drive/drive';
import type { Flag } from '../../../src-shared/flags';
import { floorAt, meanOverMedian, noiseFloor } from '../../../src-shared/measure/noise-floor';
import { channelPower } from '../../../src-shared/measure/power';
import {
  centerOf,
  clippedTo,
  encloses,
  nearestBin,
  rangeAround,
  widthOf,
  type FrequencyRange,
  type Spectrum,
} from '../../../src-shared/spectrum';
import { fromDb, psToMs, toDb } from '../../../src-shared/units';
import { formatEnds } from '../../../src-shared/wording';
import { computePsd } from '../../dsp/block-psd';
import { TimeoutError } from '../../receivers/errors';
import type { Lease } from '../../receivers/lease';
import type { Receiver } from '../../receivers/receiver';
import { capturedRange, viewOf } from '../../receivers/view';
import { RunGatherer } from '../cells/captures';
import { captureSettings, capturePart } from '../cells/from-receiver';
import { CellTracker, trackingSettings } from '../cells/tracker';

/** A channel is swept with this many widths round it, which show the noise, and with this many RBWs across it. */
const SWEEP = { widths: 5, rbws: 50, widestRbwHz: 1e6 };
/** In a narrower span, an analyzer decimates until its noise is lost in the rounding of its samples. */
const LEAST_SPAN_HZ = 1.5e6;
/** Samples last this many times one over the RBW, which is a few FFTs. */
const SAMPLED_RBWS = 6;
/** Chance does not lift a channel of noise so far over the noise beside it. */
const HEARD_RATIO = 2.5;

export interface Capture {
  timeMs: number;
  flags: readonly Flag[];
  /** In the receiver's own levels. Call it once, and in the order of the captures. */
  read(): Promise<Pick<Reading, 'heard' | 'floor'>>;
}

export interface Meter {
  /** The frequencies that a level is of. */
  range: FrequencyRange;
  /** The user's settings as this channel needs them. Throws if the receiver cannot measure it. */
  tune(receiver: Receiver, settings: Settings): Settings;
  capture(lease: Lease, tuned: Settings, signal: AbortSignal): Promise<Capture>;
}

const FAILED = { heard: null, floor: null };

function checkReach({ can }: Receiver, range: FrequencyRange, target: DriveTarget): void {
  if (encloses(can.range, range)) return;
  throw new SettingError(`${targetName(target)} is out of reach: this receiver covers ${formatEnds(can.range)}.`);
}

function powerIn(spectrum: Spectrum, channel: FrequencyRange): Pick<Reading, 'heard' | 'floor'> {
  const floor = channelPower(spectrum, channel);
  if (floor === null) return FAILED;
  const { medians, spread } = noiseFloor(spectrum.power);
  const median = floorAt(medians, nearestBin(spectrum, centerOf(channel)), spectrum.power.length);
  const noise = (median * meanOverMedian(spread) * widthOf(channel)) / spectrum.rbwHz;
  const level = toDb(fromDb(floor) - noise);
  return {
    heard: fromDb(floor) >= HEARD_RATIO * noise ? [{ cell: '', level, rsrqDb: null, sinrDb: null }] : [],
    floor,
  };
}

/** A receiver answers a narrow span with samples. */
async function takeSpectrum(lease: Lease, tuned: Settings, signal: AbortSignal): Promise<Spectrum> {
  const view = viewOf(tuned);
  let gatherer: RunGatherer | undefined;
  for await (const item of lease.items({ ...view, ...lease.frontEnd }, { signal })) {
    if (item.kind === 'spectrum') return item.spectrum;
    (gatherer ??= new RunGatherer(item.block.info, SAMPLED_RBWS / view.rbwHz)).add(item.block);
    if (gatherer.isFull) break;
  }
  const block = gatherer?.captures(view.range).at(0)?.block;
  if (!block) throw new TimeoutError('The receiver sent no samples.');
  return computePsd(block, { rbwHz: view.rbwHz });
}

function powerMeter(target: Extract<DriveTarget, { kind: 'power' }>): Meter {
  const { centerHz, widthHz } = target;
  const range = rangeAround(centerHz, widthHz);
  return {
    range,
    tune(receiver, settings) {
      checkReach(receiver, range, target);
      const span = clippedTo(
        rangeAround(centerHz, Math.max(LEAST_SPAN_HZ, SWEEP.widths * widthHz)),
        receiver.can.range,
      );
      const rbwHz = Math.min(SWEEP.widestRbwHz, widthHz / SWEEP.rbws);
      const plain = captureSettings(settings, centerOf(span), widthHz);
      const tuned: Settings = { ...plain, mode: 'sweep', spanHz: widthOf(span), rbwHz, window: null };
      receiver.fit(tuned, {});
      return tuned;
    },
    async capture(lease, tuned, signal) {
      const spectrum = await takeSpectrum(lease, tuned, signal);
      const reading = powerIn(spectrum, range);
      return { timeMs: spectrum.timeMs, flags: spectrum.flags, read: async () => reading };
    },
  };
}

function cellMeter(target: Exclude<DriveTarget, { kind: 'power' }>): Meter {
  const { kind, centerHz } = target;
  const tracker = new CellTracker(kind, centerHz);
  const range = rangeAround(centerHz, 1);
  return {
    range,
    tune(receiver, settings) {
      checkReach(receiver, range, target);
      const tuned = trackingSettings(receiver, settings, kind, centerHz);
      checkReach(receiver, capturedRange(tuned), target);
      return tuned;
    },
    async capture(lease, tuned, signal) {
      const block = (await capturePart(lease, tuned, range, signal)).at(0)?.block;
      if (!block) throw new TimeoutError('The receiver sent no samples.');
      const read: Capture['read'] = async () => {
        const tracked = await tracker.read(block);
        if (!tracked) return FAILED;
        return {
          heard: tracked.cells.map(({ pci, ...levels }) => ({ cell: pciName(pci), ...levels })),
          floor: tracked.floor,
        };
      };
      return { timeMs: psToMs(block.timePs), flags: block.flags, read };
    },
  };
}

export const meterOf = (target: DriveTarget): Meter =>
  target.kind === 'power' ? powerMeter(target) : cellMeter(target);
