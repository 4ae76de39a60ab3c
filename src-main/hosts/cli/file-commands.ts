import type { Command } from 'commander';
import { formatStamp, hasClock } from '../../../src-shared/timeline';
import { formatDuration, formatFrequency, formatSampleRate } from '../../../src-shared/units';
import { warmUpScans } from '../../dsp/thread';
import { checkApart } from '../../files/io/output-file';
import { holdsSamples, instrumentName, type Recording } from '../../recording/recording';
import { asRecorded } from '../../recording/recorded-corrections';
import * as flag from './flag-kinds';
import { replaceRecordedTables } from './correction-flags';
import { GATE_FLAGS, gateOfFlags } from './gate-flags';
import { MEASURE_FLAGS, measureAndPrint } from './measure';
import { printResult, printTable } from './output';
import { formatEnds } from '../../../src-shared/wording';
import { addCommand, type FlagsOf } from './command';
import { FILE_FLAGS, scanStretch, STRETCH_FLAGS, withRecording } from './recording-session';

const ANALYZE_FLAGS = {
  ...STRETCH_FLAGS,
  ...GATE_FLAGS,
  ...MEASURE_FLAGS,
  fftSize: { ...flag.count('the FFT length (default 4096)'), conflicts: 'rbw' },
};

const INFO_FLAGS = { ...FILE_FLAGS, json: flag.json };

const CONVERT_FLAGS = {
  ...STRETCH_FLAGS,
  band: flag.range('only these frequencies: shifted, filtered and decimated'),
  positions: { ...flag.toggle("leave out the receiver's positions and all bearings"), fallback: true },
  force: flag.force,
  json: flag.json,
};

function printInfo({ info, fixes, events }: Recording, json?: boolean): void {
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
      ['Range', `${formatEnds(range)}, in ${unit}`],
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

const analyze = (path: string, flags: FlagsOf<typeof ANALYZE_FLAGS>): Promise<void> =>
  measureAndPrint(flags, (tables, judgeFor) => {
    for (const output of [flags.trace, flags.scan]) if (output) checkApart(output, [path]);
    warmUpScans();
    return withRecording(path, flags, async (recording) => {
      const { info } = recording;
      const { fftSize, window, fft: engine, rbw } = flags;
      const replaced = await replaceRecordedTables(recording, path, tables);
      const { analyzeRecording, gateIn } = await import('../../engine/analysis/analyze');
      const options = { fftSize, window, engine, gate: gateOfFlags(recording, flags) };
      const { spectrum, warnings } = await scanStretch('Analysing', recording, flags, (stretch) =>
        analyzeRecording(recording, {
          ...stretch,
          ...options,
          meanOnly: !flags.trace && !flags.scan && !flags.maxHold,
        }),
      );
      const fixed = !holdsSamples(info) && ((rbw === spectrum.rbwHz ? undefined : rbw) ?? fftSize ?? window);
      if (fixed) warnings.push('The file holds finished sweeps, so their RBW and window cannot be changed.');
      const judge = await judgeFor(info.unit, asRecorded(recording));
      if (judge) {
        const { judgeRecording } = await import('../../engine/judge/judge-recording');
        const gate = options.gate && gateIn(recording, options.gate);
        await scanStretch('Judging', recording, flags, (stretch) =>
          judgeRecording(recording, judge, { ...stretch, ...options, gate }),
        );
      }
      const source = info.instrument ? instrumentName(info.instrument) : info.name;
      const { instrument } = info;
      return {
        spectrum,
        traces: recording.traces,
        instrument,
        source,
        warnings: [...info.warnings, ...replaced, ...warnings],
      };
    });
  });

const convert = (path: string, out: string, flags: FlagsOf<typeof CONVERT_FLAGS>): Promise<void> =>
  withRecording(path, flags, async (recording) => {
    checkApart(out, [path]);
    const { exportRecording } = await import('../../engine/analysis/convert');
    const { band, positions, force: overwrite } = flags;
    const exported = await scanStretch('Converting', recording, flags, (stretch) =>
      exportRecording(recording, out, { ...stretch, band, positions, overwrite }),
    );
    const warnings = [...recording.info.warnings, ...exported.warnings];
    printResult(flags.json, { path: out, warnings }, () => console.log(`Wrote ${out}.`));
  });

const describe = (path: string, flags: FlagsOf<typeof INFO_FLAGS>): Promise<void> =>
  withRecording(path, flags, async (recording) => printInfo(recording, flags.json));

export function addCommands(program: Command): void {
  addCommand(program, 'analyze <file>', 'measure the power average of a recording', ANALYZE_FLAGS).action(analyze);
  addCommand(program, 'info <file>', 'say what a recording holds', INFO_FLAGS).action(describe);
  addCommand(program, 'convert <file>', 'write a recording in another format', CONVERT_FLAGS)
    .argument('<out>', 'ends in .sigmf-meta, .wav, .csv, .cef (SM.1809) or .fsweep')
    .action(convert);
}
