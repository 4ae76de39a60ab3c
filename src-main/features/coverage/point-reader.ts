// Reads a channel from the recordings of points. They never change, so their readings are kept, and their spectra are not.
import { createHash } from 'node:crypto';
import { messageOf } from '../../../src-shared/errors';
import { readChannel, type ChannelReading, type Sample } from '../../../src-shared/features/coverage/sample';
import { lettered, LETTERS } from '../../../src-shared/letters';
import { describePlane } from '../../../src-shared/measure/corrections';
import { centerOf, type FrequencyRange, type Spectrum } from '../../../src-shared/spectrum';
import { openRecording } from '../../files/open';
import { offsetDbAt } from '../../receivers/calibration';
import { asRecorded } from '../../recording/recorded-corrections';
import { instrumentName, type InstrumentInfo, type RecordingInfo } from '../../recording/recording';
import { hasOwnSerial } from './connections';

/** More than the points of a floor, for both of its channels. */
const MAX_KEPT_READINGS = 30_000;

export interface PointSource
  extends Pick<RecordingInfo, 'instrument' | 'unit'>, Pick<Sample, 'setUp' | 'gainDb' | 'calibrationDb'> {
  /** Where the levels hold, in words. */
  plane: string;
  /** Equal for points that may stand on one map. */
  levelKey: string;
}

export interface RecordedReadings {
  /** One for each slice of a walk, or else one. */
  readings: ChannelReading[];
  /** Null if the recording cannot be read. */
  source: PointSource | null;
}

interface Question {
  path: string;
  channel: FrequencyRange;
  isWalk: boolean;
  acceptedSerials: string[];
}

/** Dongles and simulators share one serial number, so only their letters in the window tell two apart. */
function identityOf(instrument: InstrumentInfo): string {
  return lettered(
    hasOwnSerial(instrument) ? null : (instrument.rack?.letter ?? LETTERS[0]),
    instrumentName(instrument),
  );
}

async function read({ path, channel, isWalk, acceptedSerials }: Question): Promise<RecordedReadings> {
  const recording = await openRecording(path, { acceptedSerials: () => acceptedSerials });
  try {
    const corrected = asRecorded(recording);
    const spectra: Spectrum[] = [];
    for await (const item of recording.read()) {
      if (item.kind !== 'spectrum') continue;
      spectra.push(corrected({ ...item.spectrum, flags: item.spectrum.flags.filter((flag) => flag !== 'excerpt') }));
    }
    const { instrument, unit } = recording.info;
    const { settings } = recording.settings[0];
    const plane = describePlane(settings);
    const receiver = instrument && identityOf(instrument);
    const tables = settings.corrections.filter(({ enabled }) => enabled).map(({ points }) => points);
    const calibration = instrument?.calibrationTable ?? instrument?.calibrationDb ?? 0;
    return {
      readings: (isWalk ? spectra.map((spectrum) => [spectrum]) : [spectra]).map((own) => readChannel(own, channel)),
      source: {
        instrument,
        unit,
        plane,
        setUp: createHash('sha256')
          .update(JSON.stringify([receiver, plane, tables]))
          .digest('base64'),
        gainDb: settings.gainDb ?? undefined,
        calibrationDb: Number(offsetDbAt(calibration, centerOf(channel)).toFixed(2)),
        levelKey:
          unit === 'dBm'
            ? JSON.stringify([unit, receiver])
            : JSON.stringify([unit, receiver, settings.gainDb, settings.attenuationDb]),
      },
    };
  } finally {
    await recording.close();
  }
}

export class PointReader {
  readonly #kept = new Map<string, RecordedReadings>();

  async read(question: Question): Promise<RecordedReadings> {
    const key = JSON.stringify(question);
    try {
      const answer = this.#kept.get(key) ?? (await read(question));
      if (this.#kept.size === MAX_KEPT_READINGS) this.#kept.clear();
      this.#kept.set(key, answer);
      return answer;
    } catch (error) {
      return {
        readings: [{ level: null, flags: [], doubt: `Its spectra are lost. ${messageOf(error)}` }],
        source: null,
      };
    }
  }
}
