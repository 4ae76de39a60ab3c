// `listen` with no window: one channel of a recording or a receiver, as one WAV file.
import {
  AUDIO_RATE_HZ,
  isFm,
  MODULATIONS,
  passbandOf,
  passbandWidthHz,
  usualModulation,
  WIDTHS_HZ,
  type Station,
} from '../../../src-shared/demodulation';
import { FileError, SettingError } from '../../../src-shared/errors';
import { isSquelchTone, MODULATION_NAMES } from '../../../src-shared/features/listen/station';
import { flagWarnings, mergeFlags, type Flag } from '../../../src-shared/flags';
import { sumBy } from '../../../src-shared/lists';
import { Corrector, powerUnit } from '../../../src-shared/measure/corrections';
import { MODULATION_LACKS } from '../../../src-shared/measure/modulation';
import { contains, encloses } from '../../../src-shared/spectrum';
import { formatBandwidth, formatFrequency, fromDb, toDb } from '../../../src-shared/units';
import { counted, formatEnds } from '../../../src-shared/wording';
import { AUDIO_THREAD } from '../../dsp/thread';
import { audioStage } from '../../engine/analysis/audio-stage';
import { runStage } from '../../engine/analysis/stage';
import { audioHeader, pcmOf } from '../../files/formats/wav/audio';
import { MAX_U32 } from '../../files/formats/wav/riff';
import { checkWritable, writeWhole } from '../../files/io/output-file';
import { isWithin } from '../../library/checks';
import type { Lease } from '../../receivers/lease';
import { NO_CORRECTIONS, recordedCorrector, type CorrectorAt } from '../../recording/recorded-corrections';
import { sourceDoubts, warningsWith, type Item, type Recording } from '../../recording/recording';
import { TransmissionCutter } from './cutter';
import { measureExcerpt, type Excerpt } from './excerpt';
import { itemsOf, itemsOnAir } from './items';
import type { ListenOptions, ListenResult } from './options';
import { RecordingSquelch } from './recording-squelch';
import type { GatedAudio } from './squelch';

export const USUAL_DURATION_S = 10;
/** A gap in the samples is as long a silence, up to this. */
const LONGEST_SILENCE_S = 1;
const MAX_DURATION_S = 12 * 3600;
const MAX_LISTED = 100_000;
/** The disk is written in parts of this size. */
const WRITE_BYTES = 2 ** 18;

function stationOf({ frequencyHz, mode, widthHz, deemphasisS, squelch, tone }: ListenOptions): Station {
  if (!Number.isFinite(frequencyHz)) throw new SettingError('Give the frequency to listen to.');
  const modulation = mode ?? usualModulation(frequencyHz) ?? 'nfm';
  if (!MODULATIONS.includes(modulation)) throw new SettingError(`The mode is one of ${MODULATIONS.join(', ')}.`);
  const { least, most } = WIDTHS_HZ[modulation];
  if (widthHz !== undefined && !isWithin(widthHz, least, most)) {
    const name = MODULATION_NAMES[modulation];
    throw new SettingError(
      `The passband of ${name} is from ${formatBandwidth(least)} to ${formatBandwidth(most)} wide.`,
    );
  }
  if (deemphasisS !== undefined && !(isFm(modulation) && isWithin(deemphasisS, 0, 1e-3))) {
    throw new SettingError('De-emphasis is for FM, and from 0 to 1 ms.');
  }
  if (squelch !== undefined && !isWithin(squelch, -300, 300)) {
    throw new SettingError('The squelch is from -300 to 300.');
  }
  if (tone !== undefined && !(modulation === 'nfm' && isSquelchTone(tone))) {
    throw new SettingError('A tone is for narrow FM: a standard CTCSS tone such as 88.5, or a DCS code such as 023N.');
  }
  return { frequencyHz, modulation, widthHz, deemphasisS };
}

function inputOf(
  source: Recording | Lease,
  station: Station,
  options: ListenOptions,
  warnings: Set<string>,
): { items: AsyncIterable<Item>; correctorAt: CorrectorAt } {
  if (!('read' in source)) {
    const { durationS = USUAL_DURATION_S } = options;
    if (!(durationS > 0 && durationS <= MAX_DURATION_S)) throw new SettingError('The duration is up to 12 hours.');

    const corrector = new Corrector(NO_CORRECTIONS, source.can.unit);
    return { items: itemsOnAir(source, station, { ...options, durationS }, warnings), correctorAt: () => corrector };
  }
  const { name, range, samples } = source.info;
  if (!samples) throw new FileError(`Listening needs IQ samples, and ${name} has only sweeps.`);
  if (!contains(range, station.frequencyHz)) {
    throw new SettingError(
      `${formatFrequency(station.frequencyHz)} lies outside ${name}, which covers ${formatEnds(range)}.`,
    );
  }

  return { items: itemsOf(source, options), correctorAt: recordedCorrector(source) };
}

/** Lists the transmissions, and keeps the strongest seconds of the longest. */
class Log {
  readonly transmissions: ListenResult['transmissions'] = [];
  longest: { durationS: number; excerpt: Excerpt } | null = null;
  /** From the samples' clock to the time into the WAV file. */
  originMs = 0;
  readonly cutter = new TransmissionCutter((start) => {
    const startS = (start.timeMs - this.originMs) / 1000;
    return {
      add: () => undefined,
      end: ({ timeMs, durationS, level, tone }, excerpt) => {
        if (this.transmissions.length < MAX_LISTED) this.transmissions.push({ timeMs, startS, durationS, level, tone });
        if (durationS > (this.longest?.durationS ?? 0)) this.longest = { durationS, excerpt };
      },
    };
  });

  async figures(): Promise<
    Pick<ListenResult, 'level' | 'carrierHz' | 'deviationHz' | 'depth' | 'sinadDb' | 'withheld'>
  > {
    const { transmissions, longest } = this;
    const measured = longest && (await measureExcerpt(longest.excerpt));
    const {
      carrierHz = null,
      deviationHz = null,
      depth = null,
      sinadDb = null,
      withheld = {},
    } = measured?.reading ?? {};
    const energy = sumBy(transmissions, ({ level, durationS }) => fromDb(level) * durationS);
    return {
      level: energy > 0 ? toDb(energy / sumBy(transmissions, ({ durationS }) => durationS)) : null,
      ...{ carrierHz, deviationHz, depth, sinadDb },
      withheld: Object.fromEntries(Object.entries(withheld).map(([key, lack]) => [key, MODULATION_LACKS[lack]])),
    };
  }
}

export async function listenToWav(
  source: Recording | Lease,
  path: string,
  options: ListenOptions,
): Promise<ListenResult> {
  const station = stationOf(options);
  if (!/\.wav$/i.test(path)) throw new SettingError('The audio is written as WAV. Give a name that ends in .wav.');
  checkWritable(path, options);
  const warnings = new Set<string>();
  const { items, correctorAt } = inputOf(source, station, options, warnings);
  const { squelch: level = null, tone = null } = options;
  const [squelch, log] = [new RecordingSquelch(), new Log()];
  let flags: readonly Flag[] = [];
  let [samples, gaps, endMs] = [0, 0, NaN];

  await writeWhole(path, options, async (file) => {
    const held = [audioHeader(0)];
    const add = (sound: Float32Array): void => {
      held.push(pcmOf(sound));
      samples += sound.length;
    };
    const keep = (audio: GatedAudio): void => {
      if (audio.first === 0 && samples > 0) {
        const silenceS = Math.min(LONGEST_SILENCE_S, Math.max(0, (audio.timeMs - endMs) / 1000));
        add(new Float32Array(Math.round(silenceS * AUDIO_RATE_HZ)));
        gaps++;
      }
      log.originMs = audio.timeMs - (1000 * samples) / AUDIO_RATE_HZ;
      endMs = audio.timeMs + (1000 * audio.samples.length) / AUDIO_RATE_HZ;
      log.cutter.push(audio, powerUnit(correctorAt(audio.timeMs).unit));
      add(audio.samples);
    };
    for await (const { audio } of runStage(
      items,
      audioStage(() => station),
      [AUDIO_THREAD],
    )) {
      if (!audio || audio.samples.length === 0) continue;
      flags = mergeFlags(flags, audio.flags);
      if (!encloses(audio.usable, passbandOf(station))) {
        warnings.add(`The passband reaches past what the receiver passed: ${formatEnds(audio.usable)}.`);
      }
      const offsetDb = correctorAt(audio.timeMs).powerDb(station.frequencyHz);
      squelch.pass(audio, { level, tone, offsetDb }).forEach(keep);
      if (2 * samples > MAX_U32 - WRITE_BYTES) {
        throw new SettingError('A WAV file holds up to 12 hours. Choose a stretch.');
      }
      if (sumBy(held, ({ length }) => length) >= WRITE_BYTES) await file.appendFile(Buffer.concat(held.splice(0)));
    }
    squelch.finish().forEach(keep);
    if (samples === 0) throw new FileError('There are no IQ samples of that frequency at that time.');
    await file.appendFile(Buffer.concat(held));
    await file.writev([audioHeader(2 * samples)], 0);
  });
  log.cutter.finish();

  if (gaps > 0) {
    warnings.add(`The samples have ${counted(gaps, 'gap')}. Each is a silence of up to ${LONGEST_SILENCE_S} s.`);
  }
  if (!log.longest && (level !== null || tone)) warnings.add('The squelch never opened, so the audio is silent.');
  return {
    frequencyHz: station.frequencyHz,
    mode: station.modulation,
    widthHz: passbandWidthHz(station),
    sampleRateHz: AUDIO_RATE_HZ,
    durationS: samples / AUDIO_RATE_HZ,
    unit: powerUnit(correctorAt(endMs).unit),
    ...(await log.figures()),
    transmissions: log.transmissions,
    warnings: warningsWith(sourceDoubts(source), ...warnings, ...flagWarnings(flags)),
  };
}
