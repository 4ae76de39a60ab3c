// Record this channel: a recording like any other, of a few kHz.
import { basename, dirname } from 'node:path';
import { DEFAULT_SETTINGS, type Settings } from '../../../src-shared/contract/settings';
import type { Station } from '../../../src-shared/demodulation';
import type { ChannelRecordingState } from '../../../src-shared/features/listen/contract';
import { blockDurationS } from '../../../src-shared/samples';
import { centerOf, widthOf } from '../../../src-shared/spectrum';
import { formatBytes, formatDuration } from '../../../src-shared/units';
import { megahertzName } from '../../../src-shared/channel-plans/plan';
import type { Stage } from '../../engine/analysis/stage';
import { recordingPath } from '../../engine/live/recorder';
import { noteRecording } from '../../engine/live/recordings';
import type { Session } from '../../engine/session';
import type { Source } from '../../engine/source';
import { FsweepWriter } from '../../files/formats/fsweep/writer';
import { sameLevels } from '../../recording/recorded-corrections';
import { itemStartMs, type SamplesItem } from '../../recording/recording';
import { channelStage, keptRange } from './channel-stage';
import { noiseDensityOn } from './tuning';

const POSITION_INTERVAL_MS = 1000;

export class ChannelRecorder {
  readonly newStage: () => Stage<SamplesItem>;
  #durationS = 0;
  #logged: Settings | null = null;
  #placedMs = -Infinity;

  private constructor(
    private readonly session: Session,
    private readonly source: Source,
    private readonly station: Station,
    readonly writer: FsweepWriter,
  ) {
    const noiseDensity = noiseDensityOn(session);
    this.newStage = () => channelStage(keptRange(station), noiseDensity);
  }

  static async start(session: Session, station: Station): Promise<ChannelRecorder> {
    const source = session.open;
    const folder = session.recordsInto ?? session.recordingsFolder;
    const path = await recordingPath(folder, `${megahertzName(station.frequencyHz)}MHz`);
    return new ChannelRecorder(
      session,
      source,
      station,
      await FsweepWriter.create(path, source.history.info.instrument),
    );
  }

  get state(): ChannelRecordingState {
    return { frequencyHz: this.station.frequencyHz, durationS: this.#durationS, bytes: this.writer.bytes };
  }

  add(item: SamplesItem): void {
    const timeMs = itemStartMs(item);
    this.#logSettings(timeMs, item);
    const { log } = this.source.positions;
    if (log.reports.length > 0 && timeMs - this.#placedMs >= POSITION_INTERVAL_MS) {
      this.writer.addFix({ timeMs: (this.#placedMs = timeMs), fix: log.at(timeMs) });
    }
    this.writer.addItem(item);
    this.#durationS += blockDurationS(item.block);
  }

  /** Tells the user what was kept. Throws if the disk failed. */
  async stop(): Promise<void> {
    const { session, writer } = this;
    try {
      await writer.close();
    } finally {
      if (writer.isKept) noteRecording(session, writer.path);
    }
    const size = `${formatDuration(Number(this.#durationS.toPrecision(2)))}, ${formatBytes(writer.bytes)}`;
    const saved = `Saved ${basename(writer.path)}, ${size}, in ${dirname(writer.path)}`;
    session.notify('info', writer.isKept ? saved : 'No samples of the channel came, so nothing was recorded.');
  }

  /** It opens on its own span, with the offset and tables of each moment, and with a marker on the station. */
  #logSettings(timeMs: number, { block }: SamplesItem): void {
    const { unit, offsetDb, corrections } = this.source.correctors()(timeMs).settings;
    const { referenceLevel, dbPerDivision, attenuationDb, gainDb } = this.session.settings;
    const { frequencyHz, modulation } = this.station;
    const { usable } = block.info;
    const settings: Settings = {
      ...DEFAULT_SETTINGS,
      ...{ unit, offsetDb, corrections, referenceLevel, dbPerDivision, attenuationDb, gainDb, modulation },
      mode: 'realtime',
      centerHz: centerOf(usable),
      spanHz: widthOf(usable),
      markers: DEFAULT_SETTINGS.markers.with(0, {
        kind: 'normal',
        trace: 0,
        frequencyHz,
        widthHz: widthOf(usable) / 2,
      }),
    };
    if (this.#logged && sameLevels(this.#logged, settings)) return;
    this.writer.addSettings({ timeMs, settings: (this.#logged = settings) });
  }
}
