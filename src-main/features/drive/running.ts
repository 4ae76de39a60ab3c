// A drive that the window is logging.
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../../src-shared/errors';
import type { Driving } from '../../../src-shared/features/drive/contract';
import { channelOf, DRIVE_EXTENSION, type DriveTarget } from '../../../src-shared/features/drive/drive';
import { localStamp } from '../../../src-shared/timeline';
import type { LiveSource } from '../../engine/live/live-source';
import type { Session } from '../../engine/session';
import { freshPath } from '../../files/io/fresh-path';
import { LogWriter } from './log-file';
import { checkTargets, headingOf, logChannels, type LogHeading, type Vehicle } from './logger';

export const CASE_FOLDER = 'drives';

export class RunningDrive {
  state: Driving;
  ended: Promise<void> = Promise.resolve();
  readonly #controller = new AbortController();
  readonly #vehicle: Vehicle;

  /** @param onLog is told of each log once it has a reading */
  constructor(
    private readonly session: Session,
    private readonly live: LiveSource,
    private readonly targets: DriveTarget[],
    private readonly antenna: string,
    private readonly onLog: (writer: LogWriter) => void,
  ) {
    const { lease, run, journal } = live;
    this.#vehicle = {
      lease,
      settings: () => session.settings,
      fixes: () => live.positions.log,
      exclusive: (job) =>
        run.exclusive(() => {
          if (run.running) journal.take({ kind: 'interrupted', reason: 'Paused for a reading of the drive.' });
          return job();
        }),
    };
    checkTargets(this.#vehicle, this.targets);
    this.state = {
      channels: this.targets.map(channelOf),
      unit: this.#heading.unit,
      latest: [],
      problem: null,
      isEnding: false,
    };
  }

  get #heading(): LogHeading {
    return headingOf(this.#vehicle, this.targets, this.antenna);
  }

  /** The spectrum rests meanwhile. A failure ends the drive with a notice. */
  start(): void {
    const { live, session } = this;
    const wasRunning = live.run.running;
    live.run.setRunning(false);
    this.ended = this.#logAll()
      .catch((error: unknown) => session.notify('error', `The drive stopped. ${messageOf(error)}`))
      .finally(() => wasRunning && session.source === live && live.run.setRunning(true));
  }

  stop(): Promise<void> {
    this.state = { ...this.state, isEnding: true };
    this.#controller.abort();
    return this.ended;
  }

  async #logAll(): Promise<void> {
    await this.#logOne();
    while (!this.#controller.signal.aborted) {
      this.session.notify(
        'info',
        'The gain, the calibration or a correction has changed, so the drive goes on in a new log.',
      );
      await this.#logOne();
    }
  }

  #freePath(): Promise<string> {
    const { recordsInto, recordingsFolder } = this.session;
    const folder = recordsInto === null ? recordingsFolder : join(dirname(recordsInto), CASE_FOLDER);
    return freshPath(folder, `drive_${localStamp()}`, DRIVE_EXTENSION);
  }

  async #logOne(): Promise<void> {
    const heading = this.#heading;
    const writer = await LogWriter.start(await this.#freePath(), heading);
    const { name, readings } = writer.drive;
    this.state = { ...this.state, unit: heading.unit, latest: [] };
    await logChannels(this.#vehicle, this.targets, {
      signal: this.#controller.signal,
      goesOn: () => isDeepStrictEqual(this.#heading, heading),
      onProblem: (problem) => {
        if (problem !== this.state.problem) this.state = { ...this.state, problem };
      },
      take: async (reading) => {
        await writer.add(reading);
        if (readings.length === 1) this.onLog(writer);
        const others = this.state.latest.filter(({ channel }) => channel !== reading.channel);
        this.state = { ...this.state, latest: [...others, reading].sort((a, b) => a.channel - b.channel) };
      },
    }).finally(() => writer.close());
    if (readings.length > 0) this.session.notify('info', `Saved ${name} in ${dirname(writer.path)}`);
  }
}
