import { extname } from 'node:path';
import { FileError, SettingError } from '../../../src-shared/errors';
import { fixesWithin, FixLog } from '../../../src-shared/fix-log';
import { withSpread } from '../../../src-shared/measure/spread';
import { areApart } from '../../../src-shared/reach';
import { sampleCount } from '../../../src-shared/samples';
import type { FrequencyRange, Spectrum } from '../../../src-shared/spectrum';
import {
  bearingsOf,
  findingIn,
  lastAtOrBefore,
  MAX_EVENTS,
  standingEvents,
  type TimelineEvent,
} from '../../../src-shared/timeline';
import { MINUTE_MS } from '../../../src-shared/units';
import { foldBins } from '../../dsp/bins';
import { FsweepWriter } from '../../files/formats/fsweep/writer';
import { writeWhole, type WriteOptions } from '../../files/io/output-file';
import {
  checkStretch,
  itemStartMs,
  readStretch,
  type Item,
  type Recording,
  type SamplesItem,
} from '../../recording/recording';
import { recordedCorrector, type CorrectorAt } from '../../recording/recorded-corrections';
import {
  otherFieldNames,
  otherFieldsIn,
  withOtherFields,
  withoutPositions,
} from '../../files/formats/sigmf/other-fields';
import { writeSm1809 } from '../../files/formats/sm1809/writer';
import { writeSigmf } from '../../files/formats/sigmf/writer';
import { storedFixes, type ExportContext } from '../../files/formats/stored-context';
import { lacksCenter } from '../../recording/inventory';
import { writeSweepsCsv } from '../../files/formats/traces/csv-writer';
import { uprightBlock } from '../../files/formats/upright';
import { writeWav } from '../../files/formats/wav/writer';
import { Pacer } from '../../recording/work';
import { checkBand, eventsInBand, samplesOfBox } from './band-export';
import { scanFrames, type AnalyzeOptions } from './analyze';

export interface ExportOptions extends AnalyzeOptions, WriteOptions {
  /** For SigMF and WAV: only these frequencies, shifted to 0 Hz, filtered and decimated. */
  band?: FrequencyRange;
  /** False leaves out the receiver's positions and all bearings. Default: those of the stretch are kept. */
  positions?: boolean;
  /** @internal For CSV. Default: the recorded offset and cable tables. */
  correctorAt?: CorrectorAt;
}

export interface ExportResult {
  /** The data that the new file leaves out. The recording's own `info.warnings` are not repeated. */
  warnings: string[];
}

async function* itemsOf(recording: Recording, options: ExportOptions): AsyncGenerator<Item> {
  const { fromMs = recording.info.startMs, toMs = recording.info.endMs } = options;
  const pacer = new Pacer(options);
  // A copy shows its clipping as the original does. Stored flags would split SigMF captures, and mark all of a WAV.
  const reading = { ...options, reuseBuffer: true, asStored: true };
  for await (const item of readStretch(recording, options.fromMs, options.toMs, reading)) {
    yield item;
    await pacer.tick((itemStartMs(item) - fromMs) / (toMs - fromMs));
  }
}

async function* samplesOf(
  recording: Recording,
  options: ExportOptions,
  warnings: Set<string>,
): AsyncGenerator<SamplesItem> {
  let samples = 0;
  for await (const item of itemsOf(recording, options)) {
    if (item.kind !== 'samples') {
      warnings.add('The sweeps were left out: this format holds only samples.');
      continue;
    }
    yield { ...item, block: uprightBlock(item.block, samples) };
    samples += sampleCount(item.block);
  }
  if (samples === 0) {
    throw new FileError('There are no IQ samples to export. Sweeps can be exported as .csv or .fsweep.');
  }
}

/** Each sweep, or each 40 ms of samples, with the offset and cable tables of its time. */
async function* spectraOf(recording: Recording, options: ExportOptions): AsyncGenerator<Spectrum> {
  const { correctorAt = recordedCorrector(recording) } = options;
  for await (const frame of scanFrames(recording, { ...options, judgesNeed: () => ({ wholePeaks: true }) })) {
    const { spectrum, peak, endSkirts } = frame;
    if (endSkirts) foldBins(peak.power, endSkirts, 'max');
    yield correctorAt(spectrum.timeMs).apply(withSpread(spectrum, peak, spectrum));
  }
}

type Context = ExportContext & Pick<Recording, 'settings'>;

/** The lists that follow a recording's data in time, cut to what bears on a stretch. */
function contextOf(recording: Recording, fromMs = -Infinity, toMs = Infinity): Context {
  const { info, fixes, events, settings } = recording;
  // A reader or writer finds lost samples again, and counts them from its own start.
  const belongs = ({ timeMs, endMs = timeMs, lostSamples }: TimelineEvent): boolean =>
    endMs >= fromMs && timeMs <= toMs && !lostSamples;
  // A place that was set by hand is not stated while Identify has the receiver, so longer gaps are bridged.
  const log = new FixLog(fixes.reports, Math.max(fixes.lifetimeMs, MINUTE_MS));
  const here = log.at(Math.min(fromMs, info.endMs));
  // A bearing states its own place. A name from another site may be another transmitter's on the same frequency.
  const isOfSite = ({ bearing, timeMs }: TimelineEvent): boolean => Boolean(bearing) || !areApart(log.at(timeMs), here);
  return {
    instrument: info.instrument,
    centerKnown: !lacksCenter(info),
    fixes: fixesWithin(fixes, fromMs, toMs),
    // Findings describe an emitter, whenever they were taken.
    events: standingEvents(events).filter((event) => (findingIn(event) && isOfSite(event)) || belongs(event)),
    settings: settings.slice(Math.max(0, lastAtOrBefore(settings, fromMs)), lastAtOrBefore(settings, toMs) + 1),
  };
}

/** An export may be passed on, and must not tell where its user was at other times. */
function exportContextOf(recording: Recording, options: ExportOptions): Context {
  const { fromMs = -Infinity, toMs = Infinity, band, positions = true } = options;
  const context = contextOf(recording, fromMs, toMs);
  const events = context.events.filter(
    ({ bearing, timeMs }) => !bearing || (positions && timeMs >= fromMs && timeMs <= toMs),
  );
  const { sigmf } = recording;
  const whole = { ...context, sigmf, events: band ? eventsInBand(events, band) : events };
  if (positions) return whole;
  return {
    ...whole,
    fixes: new FixLog(),
    events: whole.events.map((event) => withOtherFields(event, withoutPositions(otherFieldsIn(event)))),
    sigmf: sigmf && {
      global: withoutPositions(sigmf.global),
      captures: sigmf.captures.map((capture) => ({ ...capture, fields: withoutPositions(capture.fields) })),
    },
  };
}

const NAMED_FIELDS = 5;

function otherFieldsLeftOut(
  recording: Recording,
  context: Context,
  options: ExportOptions,
  isSigmf: boolean,
): string[] {
  if (isSigmf && options.positions !== false) return [];
  const kept = new Set(isSigmf ? otherFieldNames(context) : []);
  const names = otherFieldNames(recording).filter((name) => !kept.has(name));
  const listed = `${names.slice(0, NAMED_FIELDS).join(', ').slice(0, 200)}${names.length > NAMED_FIELDS ? ' and more' : ''}`;
  const why = isSigmf ? 'they may hold positions' : 'only SigMF holds them';
  return names.length > 0 ? [`Other tools' SigMF fields were left out, since ${why}: ${listed}.`] : [];
}

/** @internal Starts a recording of a live run, which goes on with the bearings that were taken before it. */
export const copyContext = (from: Recording, to: FsweepWriter, fromMs?: number, toMs?: number): void =>
  writeContext(contextOf(from, fromMs, toMs), to);

function writeContext({ settings, fixes, events }: Context, to: FsweepWriter): void {
  for (const change of settings) to.addSettings(change);
  for (const report of storedFixes(fixes)) to.addFix(report);
  for (const event of events) to.addEvent(event);
}

function writeFsweep(path: string, recording: Recording, context: Context, options: ExportOptions): Promise<void> {
  return writeWhole(path, options, async (file) => {
    const sink = { writev: file.writev.bind(file), datasync: file.datasync.bind(file), close: async () => undefined };
    const writer = new FsweepWriter(path, sink, recording.info.instrument);
    writeContext(context, writer);
    for await (const item of itemsOf(recording, options)) {
      await writer.ready();
      writer.addItem(item);
    }
    if (writer.inventory.contents && lacksCenter(recording.info)) writer.inventory.contents.centerHz = null;
    await writer.close();
    if (!writer.inventory.contents) throw new FileError('There is no data in that stretch of time.');
  });
}

/** Only .fsweep holds settings, and some of those change the levels that are read from a recording. */
function settingsLeftOut(changes: Recording['settings'], extension: string): string[] {
  const corrects = changes.some(
    ({ settings }) => settings.offsetDb !== 0 || settings.corrections.some(({ enabled }) => enabled),
  );
  const tables =
    extension === '.csv' || extension === '.cef'
      ? 'The recorded reference offset and cable tables are in the levels.'
      : 'The recorded reference offset and correction tables were left out, so levels are as received.';
  const others = 'The recorded settings, such as limit lines, were left out. Only .fsweep holds them.';
  return [corrects ? tables : '', changes.length > 0 ? others : ''].filter(Boolean);
}

function csvLeavesOut({ info }: Recording, { events, fixes, centerKnown }: ExportContext): string[] {
  const moreThanPlace = fixes.reports.some(
    ({ fix }) => (fix?.altitudeM ?? fix?.speedMps ?? fix?.trackDeg ?? null) !== null,
  );
  return [
    info.samples ? 'The samples were left out: CSV holds only their spectra.' : '',
    events.length > 0 ? `CSV holds no notes or other events. Left out: ${events.length}.` : '',
    moreThanPlace ? "The positions' altitude, speed and heading were left out: CSV holds a place for each sweep." : '',
    centerKnown ? '' : 'CSV cannot say that the centre is unknown, and that its frequencies are offsets from it.',
  ].filter(Boolean);
}

/** Writes a recording, or a stretch of it, in the format that the name's extension asks for. */
export async function exportRecording(
  recording: Recording,
  path: string,
  options: ExportOptions = {},
): Promise<ExportResult> {
  checkStretch(recording.info, options);
  const extension = extname(path).toLowerCase();
  const { fromMs = -Infinity, toMs = Infinity, band } = options;
  if (band !== undefined) checkBand(recording.info, band, extension);
  const context = exportContextOf(recording, options);
  const warnings = new Set(extension === '.fsweep' ? [] : settingsLeftOut(context.settings, extension));
  const otherBearings = bearingsOf(recording.events).length - bearingsOf(context.events).length;
  if (otherBearings > 0 && options.positions !== false) {
    warnings.add(`Bearings that were taken outside this stretch were left out: ${otherBearings}.`);
  }
  let leftOut: string[] = [];
  if (extension === '.csv') {
    await writeSweepsCsv(path, spectraOf(recording, options), { info: recording.info, fixes: context.fixes }, options);
    leftOut = csvLeavesOut(recording, context);
  } else if (extension === '.cef') {
    const source = { info: recording.info, fixes: context.fixes };
    leftOut = await writeSm1809(path, () => spectraOf(recording, options), source, options);
  } else if (extension === '.fsweep') await writeFsweep(path, recording, context, options);
  else if (extension === '.wav' || /^\.sigmf(-meta|-data)?$/.test(extension)) {
    const write = extension === '.wav' ? writeWav : writeSigmf;
    const samples = band
      ? samplesOfBox(recording, { fromMs, toMs, range: band }, options, warnings)
      : samplesOf(recording, options, warnings);
    leftOut = await write(path, samples, context, options);
  } else {
    throw new SettingError(`"${extension}" is not a format to export. Use .sigmf-meta, .wav, .csv, .cef or .fsweep.`);
  }
  if (extension !== '.csv' && context.events.length > MAX_EVENTS) {
    warnings.add(`Only the first ${MAX_EVENTS} notes and other events will be read back.`);
  }
  const fields = otherFieldsLeftOut(recording, context, options, extension.startsWith('.sigmf'));
  return { warnings: [...leftOut, ...fields, ...warnings] };
}
