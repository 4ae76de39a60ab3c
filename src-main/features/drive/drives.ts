// A workspace's drives: the one on the map, the one that it is compared with, and the log that is running.
import type { drive, DriveFile, DriveView } from '../../../src-shared/features/drive/contract';
import { SettingError } from '../../../src-shared/errors';
import { setUpDifferences } from '../../../src-shared/features/drive/comparison';
import type { Drive } from '../../../src-shared/features/drive/drive';
import { isMeasure, pictureOf, showsOf } from '../../../src-shared/features/drive/layers';
import { quantityIn } from '../../../src-shared/features/drive/level-picture';
import { MappedDrive } from '../../../src-shared/features/drive/mapped';
import type { Layer } from '../../../src-shared/features/drive/picture';
import { cellSummaries } from '../../../src-shared/features/drive/server-pictures';
import type { Activity, Part } from '../../engine/parts';
import type { Session } from '../../engine/session';
import type { RunningDrive } from './running';
import { surveyWarnings, type DriveSurvey } from './survey';

/** A running drive is mapped anew each time that it has grown by one reading in this many, so a long one costs no more. */
const READINGS_PER_STEP = 5000;

export class OpenDrive {
  #mapped: MappedDrive | undefined;

  constructor(
    readonly drive: Drive,
    readonly file: DriveFile,
  ) {}

  mapped(stretchM: number): MappedDrive {
    const kept = this.#mapped;
    const isCurrent = kept?.count === this.drive.readings.length && kept.wantedStretchM === stretchM;
    return isCurrent ? kept : (this.#mapped = new MappedDrive(this.drive, stretchM));
  }
}

export class Drives implements Part {
  shown: OpenDrive | null = null;
  reference: OpenDrive | null = null;
  isForced = false;
  running: RunningDrive | null = null;
  isRecalled = false;
  #state: (typeof drive.state)['drive'] = null;
  #published = {
    shown: null as OpenDrive | null,
    reference: null as OpenDrive | null,
    isForced: false,
    count: 0,
    isRunning: false,
  };
  #version = 0;

  state(): typeof drive.state {
    const { shown, reference, isForced, running } = this;
    const now = { shown, reference, isForced, count: shown?.drive.readings.length ?? 0, isRunning: running !== null };
    const was = this.#published;
    const hasGrown = now.count - was.count > was.count / READINGS_PER_STEP;
    if (hasGrown || (['shown', 'reference', 'isForced', 'isRunning'] as const).some((key) => now[key] !== was[key])) {
      this.#published = now;
      this.#state = shown && {
        name: shown.drive.name,
        isOwn: shown.drive.setUp !== null,
        version: ++this.#version,
        reference: reference?.drive.name ?? null,
        isForced,
      };
    }
    return { drive: this.#state, driving: running?.state ?? null };
  }

  logs(): string | null {
    return this.running && 'A drive is being logged.';
  }

  /** A drive that was stopped still works out and places its last readings, which may take seconds. */
  ending(): Promise<void> | null {
    return this.running?.state.isEnding ? this.running.ended : null;
  }

  activity(): Activity | null {
    return this.running && { label: 'Driving', problem: this.running.state.problem, restsSpectrum: true };
  }

  async endLogs(): Promise<void> {
    await this.running?.stop();
  }

  close(): Promise<void> {
    return this.endLogs();
  }

  survey({ store }: Session): DriveSurvey {
    const { driveStretchM, driveThresholds: thresholds } = store.preferences;
    if (!this.shown?.drive.readings.length) throw new SettingError('Log a drive, or open one, first.');
    const reference = this.reference && { mapped: this.reference.mapped(driveStretchM), isForced: this.isForced };
    return { mapped: this.shown.mapped(driveStretchM), thresholds, reference };
  }
}

export function viewOf(survey: DriveSurvey, asked: Layer): DriveView {
  const { mapped, thresholds, reference } = survey;
  const { drive, route } = mapped;
  const channel = asked.channel < drive.channels.length ? asked.channel : 0;
  const [shows, cells] = [showsOf(mapped, channel), cellSummaries(mapped, channel)];
  const show = shows.includes(asked.show) ? asked.show : 'level';
  const layer = { channel, show, cell: cells.some(({ cell }) => cell === asked.cell) ? asked.cell : null };
  const path = new Float64Array(4 * route.stretches.length);
  route.stretches.forEach(({ from, to }, at) =>
    path.set([from.latitude, from.longitude, to.latitude, to.longitude], 4 * at),
  );
  return {
    ...pictureOf(mapped, layer, thresholds, reference),
    name: drive.name,
    layer,
    channels: drive.channels,
    shows,
    cells,
    unit: drive.unit,
    quantity: isMeasure(show) ? quantityIn(drive, channel, show, thresholds) : null,
    path,
    setUpsDiffer:
      reference !== null && isMeasure(show) && setUpDifferences(drive, reference.mapped.drive, show).length > 0,
    warnings: surveyWarnings(survey),
  };
}
