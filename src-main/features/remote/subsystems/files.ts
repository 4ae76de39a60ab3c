// Recording, and the files of the one folder. Nothing in it is replaced or deleted, and no file's bytes are sent.
import { existsSync } from 'node:fs';
import { mkdir, statfs } from 'node:fs/promises';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../../src-shared/errors';
import { sumBy } from '../../../../src-shared/lists';
import { displayCommands } from '../../../engine/commands/display';
import { timelineCommands } from '../../../engine/commands/timeline';
import { asLive, needLive, type LiveSource } from '../../../engine/live/live-source';
import { Chooser } from '../../../files/tables/chooser';
import { readLimit } from '../../../files/tables/levels';
import { quoted, Refusal, refuseUnless, type Parameters } from '../../../protocol/scpi-syntax';
import { readNumber, SECONDS, type Command } from '../command';
import { stretchOf } from '../file-sweeps';
import type { Instrument } from '../instrument';
import { lineName } from '../set-up';
import { LINE_COUNT, replaceLine } from './limits';
import { readTraceIndex } from './traces';

const RECORDING_POLL_MS = 50;

function readPath({ folder }: Instrument, parameters: Parameters): string {
  const name = parameters.string();
  try {
    return folder.pathOf(name);
  } catch (error) {
    throw new Refusal(-257, messageOf(error));
  }
}

async function storeTrace(instrument: Instrument, parameters: Parameters): Promise<void> {
  const trace = readTraceIndex(parameters);
  const file = readPath(instrument, parameters);
  refuseUnless(/\.csv$/i.test(file), -257, 'The name must end in .csv.');
  await instrument.readTrace(trace);
  refuseUnless(!existsSync(file), -257, `${basename(file)} exists, and is not replaced.`);
  await mkdir(instrument.folder.path, { recursive: true });
  instrument.session.screen.showBox(null);
  await displayCommands(instrument.session).exportTrace({ file, trace });
}

function loadLimit(instrument: Instrument, parameters: Parameters): Promise<void> {
  const names = Array.from({ length: LINE_COUNT }, (_, at) => lineName(at + 1));
  const line = names.indexOf(parameters.word(names)) + 1;
  return replaceLine(instrument, line, { levels: [] }, async () => {
    const path = readPath(instrument, parameters);
    refuseUnless(existsSync(path), -256, basename(path));
    const chooser = new Chooser({});
    const { limit, warnings } = await readLimit(path, instrument.meantUnit, chooser);
    for (const warning of [...warnings, ...chooser.warnings]) instrument.report(new Refusal(-231, warning));
    const { points, side, unit, breaks, logFrequency, bandwidthHz } = limit;
    const [frequenciesHz, levels] = [0, 1].map((column) => points.map((point) => point[column]));
    return { enabled: true, side, unit, breaks, logFrequency, bandwidthHz, frequenciesHz, levels };
  });
}

function recordingCommands(instrument: Instrument): Command[] {
  const { session, sweeps, source } = instrument;
  /** The file that was the newest when the script last began one. It must not pass for that one. */
  let earlier = session.lastRecording;
  /** It waits for the file to be closed. A script that took single sweeps gets them back. */
  async function stopRecording(recordings: LiveSource['recordings']): Promise<void> {
    await recordings.stop();
    if (!sweeps.isContinuous && !recordings.recorder) sweeps.setContinuous(false);
  }
  return [
    {
      header: ':RECord:STARt',
      takes: 1,
      async set(parameters) {
        const durationS = parameters.more ? readNumber(parameters, { suffixes: SECONDS, min: 1e-3, max: 1e6 }) : null;
        earlier = session.lastRecording;
        const { recordings, run } = needLive(session);
        if (!run.running) sweeps.restart();
        await timelineCommands(session).record({ durationS });
        if (durationS === null) return;
        const { setUp } = instrument;
        const { recorder } = recordings;
        const ended = async (): Promise<void> => {
          while (recorder && recordings.recorder === recorder) await sleep(RECORDING_POLL_MS);
          if (!recordings.recorder) await stopRecording(recordings);
          setUp.timedRecording = null;
        };
        setUp.timedRecording = ended();
      },
    },
    { header: ':RECord:STOP', set: () => stopRecording(needLive(session).recordings) },
    { header: ':RECord[:STATe]', query: () => source.status().recording !== null },
    {
      header: ':RECord:LAST',
      query() {
        const { lastRecording } = session;
        refuseUnless(
          lastRecording && lastRecording !== earlier,
          -230,
          'No recording has been finished since the last start.',
        );
        return quoted(basename(lastRecording));
      },
      withheld: () => quoted(''),
    },
  ];
}

/** A file's clock, in seconds from its start. */
function playbackCommands(instrument: Instrument): Command[] {
  const { source } = instrument;
  const { replay, history } = source;
  const checkIsFile = (): void => refuseUnless(!asLive(source), -221, 'This needs a file.');
  const durationS = (): number => {
    checkIsFile();
    return (history.info.endMs - history.info.startMs) / 1000;
  };
  const select: Command = {
    header: ':PLAYback:SELect',
    takes: 2,
    set(parameters) {
      // Absolute times resolve a quarter of a microsecond.
      const times = { suffixes: SECONDS, min: 0, max: durationS() + 1e-6 };
      if (parameters.is('ALL')) return void (replay.selection = null);
      const [fromMs, toMs] = [0, 1].map(() => history.info.startMs + 1000 * readNumber(parameters, times));
      refuseUnless(toMs > fromMs, -222, 'The stretch must end after its start.');
      replay.selection = { fromMs, toMs };
    },
    query() {
      checkIsFile();
      const { fromMs, toMs } = stretchOf(source);
      return [fromMs, toMs].map((timeMs) => (timeMs - history.info.startMs) / 1000);
    },
  };
  return [
    { header: ':PLAYback:DURation', query: durationS },
    asLive(source) ? select : instrument.essential('stretch', select),
  ];
}

export function fileCommands(instrument: Instrument): Command[] {
  const { folder } = instrument;
  return [
    { header: ':MMEMory:STORe:TRACe[:DATA]', takes: 2, set: (parameters) => storeTrace(instrument, parameters) },
    { header: ':MMEMory:LOAD:LIMit', takes: 2, set: (parameters) => loadLimit(instrument, parameters) },
    {
      header: ':MMEMory:CATalog',
      async query() {
        await mkdir(folder.path, { recursive: true });
        const [files, { bavail, bsize }] = await Promise.all([folder.list(), statfs(folder.path)]);
        const usedBytes = sumBy(files, ({ bytes }) => bytes);
        return [usedBytes, bavail * bsize, ...files.map(({ name, bytes }) => quoted(`${name},,${bytes}`))];
      },
    },
    ...recordingCommands(instrument),
    ...playbackCommands(instrument),
  ];
}
