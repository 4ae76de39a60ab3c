// A receiver on a clock that only moves when the sensor sleeps, so that days pass in seconds. The benchmark uses it too.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { openSensor } from '../../src-main/features/monitor/open-sensor';
import type { Sensor } from '../../src-main/features/monitor/sensor';
import { ConnectionError } from '../../src-main/receivers/errors';
import { SettingError } from '../../src-shared/errors';
import type { Flag } from '../../src-shared/flags';
import type { Alarm } from '../../src-shared/features/monitor/alarm';
import type { MonitorPlan } from '../../src-shared/features/monitor/plan';
import { seededRandom } from '../../src-shared/random';

export const START_MS = Date.UTC(2026, 2, 2);
export const NOISE_DBM = -100;

/** `widthHz` makes it vary as noise does, with `levelDbm` in each bin. */
export interface OnAir {
  frequencyHz: number;
  levelDbm: number;
  widthHz?: number;
}

export interface Air {
  /** What is on the air, this many seconds after the start. */
  signals(timeS: number): OnAir[];
  /** @param startHz of the band, if one is being swept */
  isLost?(timeS: number, startHz?: number): boolean;
  flags?(timeS: number): Flag[];
  /** Of the receiver that answers. */
  serial?(timeS: number): string;
  points?: number;
  /** Changes a sweep's powers in place, as a fault or another kind of noise would. */
  alter?(power: Float32Array, timeS: number): void;
}

function receiverOn(air: Air, now: () => number, seed: number) {
  const random = seededRandom(seed);
  const timeS = () => (now() - START_MS) / 1000;
  const checkLink = async (startHz?: number) => {
    if (air.isLost?.(timeS(), startHz)) throw new ConnectionError('The cable is out.');
  };
  // The power of one FFT of Gaussian noise is exponentially distributed.
  const noise = () => -Math.log(1 - random());
  const sweep = (startHz: number, stopHz: number) => {
    const points = air.points ?? 501;
    const binHz = (stopHz - startHz) / (points - 1);
    const power = new Float32Array(points);
    for (let bin = 0; bin < points; bin++) power[bin] = 10 ** (NOISE_DBM / 10) * noise();
    for (const { frequencyHz, levelDbm, widthHz = 0 } of air.signals(timeS())) {
      const [first, last] = [-1, 1].map((side) => Math.round((frequencyHz + (side * widthHz) / 2 - startHz) / binHz));
      for (let bin = Math.max(0, first); bin <= Math.min(points - 1, last); bin++) {
        power[bin] += 10 ** (levelDbm / 10) * (widthHz ? noise() : 1);
      }
    }
    air.alter?.(power, timeS());
    const flags = air.flags?.(timeS()) ?? [];
    return { startHz, binHz, rbwHz: binHz, power, window: null, unit: 'dBm', timeMs: now(), flags };
  };
  const receiver = {
    calibrationDb: 0,
    get info() {
      const { calibrationDb } = receiver;
      return { model: 'Fast air', serial: air.serial?.(timeS()) ?? '1', firmware: '1', simulated: true, calibrationDb };
    },
    can: { range: { lowHz: 0, highHz: 1e10 } },
    warnings: [],
    calibrate: (offsetDb: number | null) => void (receiver.calibrationDb = offsetDb ?? 0),
    close: async () => undefined,
    plan: ({ kind, startHz, stopHz }: { kind: string; startHz: number; stopHz: number }) => ({
      longestSilenceMs: 0,
      async *items() {
        if (kind !== 'sweep') throw new SettingError('It cannot stream.');
        await checkLink(startHz);
        yield { kind: 'spectrum', spectrum: sweep(startHz, stopHz) };
      },
    }),
  };
  return async () => {
    await checkLink();
    return receiver as never;
  };
}

interface RunOptions {
  fromS?: number;
  toS: number;
  relearn?: boolean;
  /** Called between rounds. */
  watch?(timeS: number, sensor: Sensor): void;
  onAlarm?(alarm: Alarm): void;
  /** How much longer than asked the computer sleeps from this moment. */
  oversleepsS?(timeS: number): number;
  /** How long the process stands still within the sweep that starts at this moment. */
  stallsS?(timeS: number): number;
  calibrationDb?: number;
  /** Keeps the sensor's own pace. Otherwise rounds start on exact times. */
  isDithered?: boolean;
}

/** Runs a sensor through a stretch of time, and stops it. */
export async function runFast(plan: MonitorPlan, air: Air, options: RunOptions) {
  const { fromS = 0, toS, relearn = false, watch, onAlarm, oversleepsS, calibrationDb = null } = options;
  let nowMs = START_MS + 1000 * fromS;
  let rounds = 0;
  const now = () => nowMs;
  const alter: Air['alter'] = (power, timeS) => {
    air.alter?.(power, timeS);
    nowMs += 1000 * (options.stallsS?.(timeS) ?? 0);
  };
  const sensor = await openSensor(plan, {
    now,
    relearn,
    ...(!options.isDithered && { intervalsOf: (meanMs: number) => () => meanMs }),
    calibrationOf: async () => calibrationDb,
    openReceiver: receiverOn({ ...air, alter }, now, fromS),
    async sleep(durationMs) {
      nowMs += durationMs + 1000 * (oversleepsS?.((nowMs - START_MS) / 1000) ?? 0);
      watch?.((nowMs - START_MS) / 1000, sensor);
      if (nowMs >= START_MS + 1000 * toS) sensor.stop();
      if (++rounds % 100 === 0) await nextTurn();
    },
  });
  if (onAlarm) sensor.on('alarm', onAlarm);
  await sensor.run();
  return sensor;
}
