// Reads a list of channels in turn, for as long as a drive lasts, and gives each reading its place.
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Settings } from '../../../src-shared/contract/settings';
import { messageOf, SettingError } from '../../../src-shared/errors';
import type { DriveSetUp, DriveTarget, Reading } from '../../../src-shared/features/drive/drive';
import { spoilsReading } from '../../../src-shared/features/drive/mapped';
import type { FixLog } from '../../../src-shared/fix-log';
import { mergeFlags, type Flag } from '../../../src-shared/flags';
import { Corrector, powerUnit, type DisplayUnit } from '../../../src-shared/measure/corrections';
import { centerOf } from '../../../src-shared/spectrum';
import { listed } from '../../../src-shared/wording';
import { DspCrashError } from '../../dsp/thread';
import { isLinkFault, type Lease } from '../../receivers/lease';
import { viewOf } from '../../receivers/view';
import { nap } from '../../recording/work';
import { meterOf, type Capture, type Meter } from './meters';

const ROUND_MS = 500;
const RETRY_MS = 1000;
/** A reading waits this long for the fix after it, so that its place lies between two. */
const NEXT_FIX = { waitMs: 1200, pollMs: 50 };
/** Captures go on during a search, until this many wait. */
const MAX_WAITING = 24;
/** A reading never spans a gap, in time or in frequency. */
const GAP_FLAGS: Flag[] = ['lost-samples', 'looked-aside', 'missing-bins'];

/** A receiver on the move. */
export interface Vehicle {
  lease: Lease;
  settings(): Settings;
  fixes(): FixLog;
  /** Runs a job that needs the receiver to itself. */
  exclusive<Result>(job: () => Promise<Result>): Promise<Result>;
}

export interface LogHeading {
  unit: DisplayUnit;
  targets: DriveTarget[];
  setUp: DriveSetUp;
}

export function headingOf(
  { lease, settings: settingsOf }: Vehicle,
  targets: DriveTarget[],
  antenna: string,
): LogHeading {
  const settings = settingsOf();
  const { tables, unit } = new Corrector(settings, lease.can.unit);
  const parts = [
    ...(settings.offsetDb ? [`an offset of ${settings.offsetDb} dB`] : []),
    ...tables.map(({ name }) => `"${name}"`),
  ];
  const digested = JSON.stringify([settings.offsetDb, tables.map(({ kind, points }) => [kind, points])]);
  const { model, serial, firmware, simulated, calibrationDb, acceptsVendorLevel } = lease.info;
  const setUp = {
    instrument: { model, serial, firmware, simulated, calibrationDb, acceptsVendorLevel },
    gainDb: lease.receiver.relativeLevels ? (lease.frontEnd.gainDb ?? settings.gainDb) : null,
    corrections: listed(parts),
    correctionsKey: createHash('sha256').update(digested).digest('hex').slice(0, 16),
    antenna,
  };
  return { unit: powerUnit(unit), targets, setUp };
}

/** Refuses a list that the receiver cannot measure. */
export function checkTargets({ lease: { receiver }, settings }: Vehicle, targets: DriveTarget[]): void {
  if (targets.length === 0) throw new SettingError('Add a channel to log first.');
  for (const target of targets) receiver.plan(viewOf(meterOf(target).tune(receiver, settings())));
}

interface LogOptions {
  signal: AbortSignal;
  /** Asked before each capture. False ends the drive. */
  goesOn?(): boolean;
  take(reading: Reading): Promise<void>;
  /** Null once readings come again. */
  onProblem?(text: string | null): void;
}

type Unplaced = Omit<Reading, 'latitude' | 'longitude'> & { timeMs: number };

async function readingOf(capture: Capture, meter: Meter, corrector: Corrector): Promise<Omit<Unplaced, 'channel'>> {
  let flags: readonly Flag[] = capture.flags.filter((flag) => !GAP_FLAGS.includes(flag));
  if (!corrector.covers(meter.range.lowHz, meter.range.highHz)) flags = mergeFlags(flags, ['outside-correction']);
  const failed = { timeMs: capture.timeMs, flags, heard: null, floor: null };
  if (spoilsReading(flags)) return failed;
  const { heard, floor } = await capture.read().catch((error: unknown) => {
    if (error instanceof DspCrashError) return failed;
    throw error;
  });
  if (heard === null || !Number.isFinite(floor)) return failed;
  const gainDb = corrector.powerDb(centerOf(meter.range));
  return {
    ...failed,
    heard: heard.map((each) => ({ ...each, level: each.level + gainDb })),
    floor: Number(floor) + gainDb,
  };
}

async function placed(vehicle: Vehicle, reading: Unplaced, capturedMs: number): Promise<Reading> {
  const hasNextFix = (): boolean => (vehicle.fixes().reports.at(-1)?.timeMs ?? Infinity) >= reading.timeMs;
  while (!hasNextFix() && performance.now() < capturedMs + NEXT_FIX.waitMs) await sleep(NEXT_FIX.pollMs);
  const { latitude = NaN, longitude = NaN } = vehicle.fixes().at(reading.timeMs) ?? {};
  return { ...reading, latitude, longitude };
}

/** Resolves once it is stopped and every reading has been taken. While the link is lost, the readings are failed ones. */
export async function logChannels(vehicle: Vehicle, targets: DriveTarget[], options: LogOptions): Promise<void> {
  const { signal, goesOn = () => true, take, onProblem } = options;
  const { lease } = vehicle;
  const meters = targets.map(meterOf);
  const corrector = new Corrector(vehicle.settings(), lease.can.unit);
  const failure = new AbortController();
  const waiting: Promise<unknown>[] = [];
  let [worked, taken]: Promise<unknown>[] = [Promise.resolve(), Promise.resolve()];
  const isOver = (): boolean => signal.aborted || failure.signal.aborted || !goesOn();

  function enqueue(work: () => Promise<Unplaced>): void {
    const capturedMs = performance.now();
    const reading = worked.then(work);
    worked = reading;
    taken = Promise.all([reading, taken])
      .then(async ([own]) => take(await placed(vehicle, own, capturedMs)))
      .catch((error: unknown) => failure.abort(error));
    waiting.push(taken);
  }

  async function visit(meter: Meter, channel: number): Promise<void> {
    if (isOver()) return;
    const tuned = meter.tune(lease.receiver, vehicle.settings());
    const { attenuationDb } = lease.receiver.plan({ ...viewOf(tuned), ...lease.frontEnd }).applied;
    const capture = await meter.capture(lease, tuned, signal);
    onProblem?.(null);
    enqueue(async () => ({
      ...(await readingOf(capture, meter, corrector)),
      channel,
      attenuationDb: attenuationDb ?? undefined,
    }));
  }

  async function recover(error: unknown, channel: number): Promise<void> {
    if (signal.aborted) return;
    if (!isLinkFault(error)) return failure.abort(error);
    onProblem?.(`${messageOf(error)} Reconnecting…`);
    const timeMs = lease.receiver.nowMs;
    enqueue(async () => ({ timeMs, channel, heard: null, floor: null }));
    await nap(RETRY_MS, signal);
  }

  while (!isOver()) {
    const dueMs = performance.now() + ROUND_MS;
    for (const [channel, meter] of meters.entries()) {
      await vehicle.exclusive(() => visit(meter, channel)).catch((error: unknown) => recover(error, channel));
      if (waiting.length > MAX_WAITING) await waiting.shift();
    }
    await nap(Math.max(0, dueMs - performance.now()), signal);
  }
  await taken;
  failure.signal.throwIfAborted();
}
