import { Option, type Command } from 'commander';
import { NAMEABLE_LEVEL_UNITS, type FrequencyRange, type NameableLevelUnit } from '../../../src-shared/spectrum';
import { formatStamp, hasClock } from '../../../src-shared/timeline';
import {
  formatDuration,
  formatFrequency,
  formatSampleRate,
  FREQUENCY_UNITS,
  type FrequencyUnit,
} from '../../../src-shared/units';
import { dspThread, SCAN_THREADS } from '../../dsp/thread';
import { checkApart } from '../../files/io/output-file';
import { holdsSamples, instrumentName, type Recording } from '../../recording/recording';
import { asRecorded } from '../../recording/recorded-corrections';
import * as parse from './arguments';
import { replaceRecordedTables } from './correction-flags';
import { gateOfFlags, withGateFlags, type GateFlags } from './gate-flags';
import { measureAndPrint, withMeasureFlags, type MeasureFlags } from './measure';
import { printResult, printTable, withProgress } from './output';

export interface FileFlags {
  format?: string;
  rate?: number;
  center?: number;
  fileChannel?: number;
  levelUnit?: NameableLevelUnit;
  frequencyUnit?: FrequencyUnit;
  acceptVendorLevel?: boolean;
  force?: boolean;
  json?: boolean;
}

export interface StretchFlags {
  from?: number;
  to?: number;
  rbw?: number;
}

export const withFileFlags = (command: Command): Command =>
  command
    .option('--format <type>', 'the samples of a raw file: cu8, cs8, cs16, cf32 or a SigMF datatype')
    .option('--rate <f>', 'the sample rate of an uncalibrated IQ file', parse.bandwidth)
    .option('--center <f>', 'the centre frequency of an uncalibrated IQ file', parse.frequency)
    .option('--file-channel <n>', 'which channel of a file with several, from 0', parse.index)
    .addOption(
      parse.choice(
        '--level-unit <unit>',
        "the unit of a trace's levels, if the file does not say",
        NAMEABLE_LEVEL_UNITS,
      ),
    )
    .addOption(
      parse.choice(
        '--frequency-unit <unit>',
        "the unit of a trace's frequencies, if the file does not say",
        FREQUENCY_UNITS,
      ),
    );

export const fileCommand = (program: Command, name: string, description: string): Command =>
  withFileFlags(program.command(name).description(description).argument('<file>'));

export const withTimeFlags = (command: Command): Command =>
  command
    .option('--from <time>', 'start this far into the file', parse.seconds)
    .option('--to <time>', 'stop this far into the file', parse.seconds);

export const withStretchFlags = (command: Command): Command =>
  withTimeFlags(command).option(
    '--rbw <f>',
    'the resolution bandwidth, at most; for a trace that states none, its own',
    parse.bandwidth,
  );

export function stretchOf(
  { info }: Recording,
  { from, to, rbw }: StretchFlags,
): { fromMs?: number; toMs?: number; rbwHz?: number } {
  const [fromMs, toMs] = [from, to].map((seconds) =>
    seconds === undefined ? undefined : info.startMs + 1000 * seconds,
  );
  return { fromMs, toMs, rbwHz: rbw };
}

export async function withRecording<T>(
  path: string,
  flags: FileFlags & StretchFlags,
  job: (recording: Recording) => Promise<T>,
): Promise<T> {
  const { openRecording } = await import('../../files/open');
  const { format, rate, center, fileChannel, levelUnit, frequencyUnit } = flags;
  const facts = { format, sampleRateHz: rate, centerHz: center, channel: fileChannel, levelUnit, frequencyUnit };
  const { storeAcceptance, storedAcceptances } = await import('../user-folders');
  const { acceptVendorLevel, rbw: traceRbwHz } = flags;
  const open = (acceptedSerials: string[]): Promise<Recording> =>
    withProgress('Opening', (work) =>
      openRecording(path, { ...facts, traceRbwHz, acceptVendorLevel, acceptedSerials, ...work }),
    );
  const recording = await open(await storedAcceptances());
  try {
    const { instrument } = recording.info;
    if (acceptVendorLevel && instrument?.acceptsVendorLevel) await storeAcceptance(instrument.serial);
    return await job(recording);
  } finally {
    await recording.close();
  }
}

async function printInfo({ info, fixes, events }: Recording, json?: boolean): Promise<void> {
  const { format, sampleRateHz, centerHz, samples, sweeps, lostSamples, instrument, channels, unit, range, warnings } =
    info;
  const startTime = hasClock(info.startMs) ? formatStamp(info.startMs) : null;
  // Absolute times resolve a quarter of a microsecond, so a gap-free file is timed by its samples.
  const spanS = (info.endMs - info.startMs) / 1000;
  const sampledS = (samples ?? 0) / (sampleRateHz ?? 1);
  const durationS = Math.abs(spanS - sampledS) < 1e-6 ? sampledS : spanS;
  const positions = fixes.reports.filter(({ fix }) => fix).length;
  const notes = events.filter(({ kind }) => kind === 'note').length;
  const result = {
    format,
    durationS,
    sampleRateHz,
    centerHz,
    samples,
    sweeps,
    positions,
    lostSamples,
    startTime,
    ...range,
    unit,
    channels,
    notes,
    instrument,
    warnings,
  };
  const count = (value: number | null): string | null => (value ? String(value) : null);
  printResult(json, result, () =>
    printTable([
      ['Format', format],
      ['Instrument', instrument && instrumentName(instrument)],
      ['Start', startTime],
      ['Duration', formatDuration(durationS)],
      ['Range', `${formatFrequency(range.lowHz)} to ${formatFrequency(range.highHz)}, in ${unit}`],
      ['Centre', centerHz === null ? null : formatFrequency(centerHz)],
      ['Sample rate', sampleRateHz === null ? null : formatSampleRate(sampleRateHz)],
      ...Object.entries({
        Samples: samples,
        'Lost samples': lostSamples,
        Sweeps: sweeps,
        Positions: positions,
        Notes: notes,
      }).map(([name, value]) => [name, count(value)]),
    ]),
  );
}

export function addFileCommands(program: Command): void {
  withMeasureFlags(
    withGateFlags(withStretchFlags(fileCommand(program, 'analyze', 'measure the power average of a recording'))),
  )
    .addOption(new Option('--fft-size <n>', 'the FFT length (default 4096)').argParser(parse.count).conflicts('rbw'))
    .action((path: string, flags: FileFlags & StretchFlags & MeasureFlags & GateFlags & { fftSize?: number }) =>
      measureAndPrint(flags, (tables, judgeFor) => {
        for (const output of [flags.trace, flags.scan]) if (output) checkApart(output, [path]);
        // They start while the reader loads.
        for (const thread of SCAN_THREADS.slice(0, 2)) dspThread(thread).warmUp();
        return withRecording(path, flags, async (recording) => {
          const replaced = await replaceRecordedTables(recording, path, tables);
          const { analyzeRecording, gateIn } = await import('../../engine/analysis/analyze');
          const options = {
            ...stretchOf(recording, flags),
            fftSize: flags.fftSize,
            window: flags.window,
            engine: flags.fft,
            gate: gateOfFlags(recording, flags),
          };
          const { spectrum, warnings } = await withProgress('Analysing', (work) =>
            analyzeRecording(recording, { ...options, ...work, meanOnly: !flags.trace && !flags.scan }),
          );
          const fixed =
            !holdsSamples(recording.info) &&
            ((flags.rbw === spectrum.rbwHz ? undefined : flags.rbw) ?? flags.fftSize ?? flags.window);
          if (fixed) warnings.push('The file holds finished sweeps, so their RBW and window cannot be changed.');
          const judge = await judgeFor(recording.info.unit, asRecorded(recording));
          if (judge) {
            const { judgeRecording } = await import('../../engine/judge/judge-recording');
            const gate = options.gate && gateIn(recording, options.gate);
            await withProgress('Judging', (work) => judgeRecording(recording, judge, { ...options, gate, ...work }));
          }
          const { instrument, name } = recording.info;
          const source = instrument ? instrumentName(instrument) : name;
          return { spectrum, source, warnings: [...recording.info.warnings, ...replaced, ...warnings] };
        });
      }),
    );

  fileCommand(program, 'info', 'say what a recording holds')
    .option('--json', 'print one JSON object')
    .action((path: string, flags: FileFlags) =>
      withRecording(path, flags, (recording) => printInfo(recording, flags.json)),
    );

  withStretchFlags(fileCommand(program, 'convert', 'write a recording in another format'))
    .argument('<out>', 'ends in .sigmf-meta, .wav, .csv or .fsweep')
    .option('--band <low:high>', 'only these frequencies: shifted, filtered and decimated', parse.range)
    .option('--no-positions', "leave out the receiver's positions and all bearings")
    .option('--force', 'replace a file that exists')
    .option('--json', 'print one JSON object')
    .action(
      (path: string, out: string, flags: FileFlags & StretchFlags & { band?: FrequencyRange; positions: boolean }) =>
        withRecording(path, flags, async (recording) => {
          checkApart(out, [path]);
          const { exportRecording } = await import('../../engine/analysis/convert');
          const { warnings } = await withProgress('Converting', (work) =>
            exportRecording(recording, out, {
              ...stretchOf(recording, flags),
              ...work,
              band: flags.band,
              positions: flags.positions,
              overwrite: flags.force,
            }),
          );
          printResult(flags.json, { path: out, warnings: [...recording.info.warnings, ...warnings] }, () =>
            console.log(`Wrote ${out}.`),
          );
        }),
    );
}
