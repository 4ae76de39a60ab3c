// Starts and ends Record audio and Record this channel. A receiver is recorded until it is stopped, and a file at once.
import { isDeepStrictEqual } from 'node:util';
import type { Station } from '../../../src-shared/demodulation';
import { messageOf, SettingError } from '../../../src-shared/errors';
import type { listen } from '../../../src-shared/features/listen/contract';
import { powerUnit } from '../../../src-shared/measure/corrections';
import { localStamp } from '../../../src-shared/timeline';
import { counted } from '../../../src-shared/wording';
import { AUDIO_THREAD } from '../../dsp/thread';
import { audioStage } from '../../engine/analysis/audio-stage';
import { runStage, type Stage } from '../../engine/analysis/stage';
import { LiveFeed } from '../../engine/display/live-feed';
import { asLive } from '../../engine/live/live-source';
import type { Part } from '../../engine/parts';
import type { Session } from '../../engine/session';
import { Turns } from '../../recording/work';
import { KINDS } from '../case/kinds';
import { OpenCase } from '../case/open-case';
import { needCase } from '../case/start-case';
import { AudioRecorder } from './audio-recorder';
import { ChannelRecorder } from './channel-recorder';
import { itemsOf } from './items';
import { Listening } from './listening';

type State = Pick<typeof listen.state, 'audioRecording' | 'channelRecording'>;

/** Runs a stage over a file's selection, or all of it, as the session's task. */
function scanFile<Result>(
  session: Session,
  label: string,
  stage: Stage<Result>,
  take: (result: Result) => Promise<void>,
): Promise<void> {
  const { history, replay } = session.open;
  return session.runTask(label, async (work) => {
    const items = itemsOf(history, { ...replay.selection, ...work });
    for await (const result of runStage(items, stage, [AUDIO_THREAD])) await take(result);
  });
}

async function startAudioRecorder(session: Session): Promise<AudioRecorder> {
  const { history, positions } = session.open;
  const { name: source, instrument } = history.info;
  const folder = await needCase(session);
  return AudioRecorder.start(folder.pathOf(`${KINDS.audio.folder}/${localStamp()}`), (timeMs) => {
    const fix = (session.source?.positions ?? positions).log.at(timeMs);
    const { squelch, squelchTone, modulation } = session.settings;
    return {
      source,
      instrument,
      place: fix && { latitude: fix.latitude, longitude: fix.longitude },
      squelch: { level: squelch, tone: modulation === 'nfm' ? squelchTone : null },
    };
  });
}

async function endAudioRecorder(session: Session, recorder: AudioRecorder): Promise<void> {
  await recorder.stop();
  await session.use(OpenCase).sync();
  const { count, failure, folder } = recorder;
  const kept =
    count > 0
      ? `Kept ${counted(count, 'transmission')} in ${folder}`
      : 'The squelch did not open, so no audio was kept.';
  if (failure) session.notify('error', `Record audio has stopped. ${failure.message}${count > 0 ? ` ${kept}` : ''}`);
  else session.notify('info', kept);
}

export class ChannelRecordings implements Part {
  #audio: { recorder: AudioRecorder; end(): Promise<void> } | null = null;
  #channel: { recorder: ChannelRecorder; end(): Promise<void> } | null = null;
  #state: State = { audioRecording: null, channelRecording: null };
  /** A second press, or the closing of the source, waits until the first has made its file. */
  readonly #turns = new Turns();
  #isListening = (): boolean => true;

  /** Asked also while its receiver is out of focus, so a recording that has failed ends then too. */
  logs(): string | null {
    const { audioRecording, channelRecording } = this.state();
    return (audioRecording && 'Audio is being recorded.') ?? (channelRecording && 'A channel is being recorded.');
  }

  state(): State {
    if (this.#audio && (this.#audio.recorder.failure || !this.#isListening())) void this.stopAudio();
    if (this.#channel?.recorder.writer.failure) void this.stopChannel();
    const next = {
      audioRecording: this.#audio && { count: this.#audio.recorder.count },
      channelRecording: this.#channel?.recorder.state ?? null,
    };
    if (!isDeepStrictEqual(next, this.#state)) this.#state = next;
    return this.#state;
  }

  recordAudio(session: Session, station: Station): Promise<void> {
    return this.#turns.take(async () => {
      if (this.#audio) throw new SettingError('Audio is being recorded already.');
      const [source, listening] = [session.open, session.workspace.use(Listening)];
      const recorder = await startAudioRecorder(session);
      if (!asLive(source)) return audioOfFile(session, station, recorder);
      listening.onLive = (audio, rule, unit) => recorder.push(audio, rule, unit);
      this.#isListening = () => listening.station !== null;
      const end = (): Promise<void> => {
        listening.onLive = null;
        return endAudioRecorder(session, recorder);
      };
      this.#audio = { recorder, end };
    });
  }

  recordChannel(session: Session, station: Station): Promise<void> {
    return this.#turns.take(async () => {
      if (this.#channel) throw new SettingError('A channel is being recorded already.');
      const live = asLive(session.open);
      const recorder = await ChannelRecorder.start(session, station);
      if (!live) return channelOfFile(session, recorder);
      const { feeds } = session.screen.listener;
      const feed = new LiveFeed(recorder.newStage, (item) => recorder.add(item));
      feeds.add(feed);
      const end = async (): Promise<void> => {
        feeds.delete(feed);
        await feed.end();
        await recorder.stop().catch((error: unknown) => {
          session.notify('error', `The recording stopped. ${messageOf(error)} ${recorder.writer.outcome}`);
        });
      };
      this.#channel = { recorder, end };
    });
  }

  stopAudio(): Promise<void> {
    return this.#turns.take(async () => {
      const audio = this.#audio;
      this.#audio = null;
      await audio?.end();
    });
  }

  stopChannel(): Promise<void> {
    return this.#turns.take(async () => {
      const channel = this.#channel;
      this.#channel = null;
      await channel?.end();
    });
  }

  async endLogs(): Promise<void> {
    await Promise.all([this.stopAudio(), this.stopChannel()]);
  }

  close(): Promise<void> {
    return this.endLogs();
  }
}

async function audioOfFile(session: Session, station: Station, recorder: AudioRecorder): Promise<void> {
  const { squelch: level, squelchTone: tone } = session.settings;
  const correctorAt = session.open.correctors();
  const stage = audioStage(() => station);
  await scanFile(session, 'Recording audio', stage, async ({ audio }) => {
    if (!audio) return;
    const corrector = correctorAt(audio.timeMs);
    const rule = { level, tone, offsetDb: corrector.powerDb(station.frequencyHz) };
    recorder.push(audio, rule, powerUnit(corrector.unit));
    await recorder.settled;
  }).finally(() => endAudioRecorder(session, recorder));
}

async function channelOfFile(session: Session, recorder: ChannelRecorder): Promise<void> {
  await scanFile(session, 'Recording the channel', recorder.newStage(), (item) => {
    recorder.add(item);
    return recorder.writer.ready();
  }).finally(() => recorder.stop());
}
