import type { Command } from 'commander';
import { FieldsweepError } from '../../../src-shared/errors';
import { RECEIVER_MODES, type Model, type ReceiverMode } from '../../../src-shared/instrument';
import { PowerAverage } from '../../../src-shared/measure/average';
import type { Spectrum } from '../../../src-shared/spectrum';
import { formatBandwidth, formatBytes } from '../../../src-shared/units';
import { MIN_TUNE_HZ } from '../../device/receiver';
import type { ReceiverSettings } from '../../device/tuner';
import type { Acquisition } from '../../engine/acquisition';
import * as parse from './arguments';
import { measureAndPrint, withMeasureFlags, type MeasureFlags } from './measure';
import { printResult, printTable, withProgress } from './output';
import { unitCommand, withUnit, type UnitFlags } from './unit-session';

interface TuningFlags extends UnitFlags {
  mode?: ReceiverMode;
  center?: number;
  start?: number;
  stop?: number;
  rbw?: number;
  decimation?: number;
  shift?: number;
  attenuation?: number;
}

const withTuningFlags = (command: Command, modes: readonly string[]): Command =>
  command
    .addOption(parse.choice('--mode <mode>', 'the receiver mode', modes))
    .option('--rbw <f>', 'the resolution bandwidth, at most', parse.bandwidth)
    .option('--attenuation <db>', 'the input attenuation (default: as the unit is set)', parse.decibels);

const withReceiverFlags = (command: Command): Command =>
  withTuningFlags(command, RECEIVER_MODES)
    .option('--center <f>', 'the centre frequency; below 50 MHz the mode is DD', parse.frequency)
    .option('--decimation <n>', '1, or 4 to 1024 in powers of two', parse.count)
    .option('--shift <f>', 'move signals up by this before decimating', parse.frequency);

function receiverOf(
  { mode, center, decimation = 1, shift, attenuation }: TuningFlags,
  model: Model,
): Partial<ReceiverSettings> {
  const chosen = mode ?? ((center ?? Infinity) < MIN_TUNE_HZ ? 'DD' : model.modes.includes('SH') ? 'SH' : 'SHN');
  // DD has no mixer, so a decimated capture reaches its centre by shifting.
  const shiftHz = shift ?? (chosen === 'DD' && decimation > 1 && center ? -center : 0);
  return { mode: chosen, centerHz: center, decimation, shiftHz, attenuationDb: attenuation, trigger: null };
}

function sweepOf({
  start = NaN,
  stop = NaN,
  rbw,
  mode,
  attenuation,
}: TuningFlags): Extract<Acquisition, { kind: 'sweep' }>['sweep'] {
  return { startHz: start, stopHz: stop, rbwHz: rbw, mode: mode as 'SH' | 'SHN', attenuationDb: attenuation };
}

async function averageOf(
  spectra: AsyncIterable<Spectrum>,
  count: number,
  rbwHz = Infinity,
): Promise<{ spectrum: Spectrum; warnings: string[] }> {
  const average = new PowerAverage();
  let taken = 0;
  for await (const spectrum of spectra) {
    average.add(spectrum);
    if (++taken === count) break;
  }
  const spectrum = average.result();
  if (!spectrum) throw new FieldsweepError('The analyzer sent no data.');
  return {
    spectrum,
    warnings:
      spectrum.rbwHz > 1.001 * rbwHz
        ? [`The finest RBW that the analyzer's memory allows is ${formatBandwidth(spectrum.rbwHz)}.`]
        : [],
  };
}

type SpectrumFlags = TuningFlags & MeasureFlags & { count: number };

const measureOnUnit = (kind: 'capture' | 'sweep') => (host: string, flags: SpectrumFlags) =>
  measureAndPrint(flags, () =>
    withUnit(host, flags, ({ rtsa }, unitWarnings) =>
      withProgress('Measuring', async ({ signal, onProgress }) => {
        const common = { window: flags.window, engine: flags.fft, signal };
        let done = 0;
        async function* spectra(): AsyncGenerator<Spectrum> {
          if (kind === 'capture') await rtsa.configure(receiverOf(flags, rtsa.model));
          for (; kind === 'capture'; onProgress(++done / flags.count))
            yield rtsa.captureSpectrum({ ...common, rbwHz: flags.rbw });
          for await (const sweep of rtsa.sweeps({
            ...sweepOf(flags),
            ...common,
            onProgress: (share) => onProgress((done + share) / flags.count),
          })) {
            done++;
            yield sweep;
          }
        }
        const { spectrum, warnings } = await averageOf(spectra(), flags.count, flags.rbw);
        return { spectrum, warnings: [...unitWarnings(), ...warnings] };
      }),
    ),
  );

async function record(
  host: string,
  path: string,
  flags: TuningFlags & { duration: number; force?: boolean },
  command: Command,
): Promise<void> {
  const sweeps = flags.start !== undefined && flags.stop !== undefined;
  if (sweeps === (flags.center !== undefined))
    command.error('error: give either --start and --stop, or --center and --decimation');
  const misfit = sweeps ? (flags.decimation ?? flags.shift) : flags.rbw;
  if (misfit !== undefined) command.error('error: --rbw is for recording sweeps, and --decimation and --shift for IQ');
  const { recordFor } = await import('../../engine/timed-recording');
  const result = await withUnit(host, flags, async (link, unitWarnings) => {
    const { rtsa } = link;
    const acquisition: Acquisition = sweeps
      ? { kind: 'sweep', sweep: sweepOf(flags), intervalS: 0 }
      : {
          kind: 'stream',
          receiver: await rtsa.configure(receiverOf({ ...flags, decimation: flags.decimation ?? 8 }, rtsa.model)),
        };
    const recorded = await withProgress('Recording', (work) =>
      recordFor(link, acquisition, path, flags.duration, { ...work, overwrite: flags.force }),
    );
    return { ...recorded, warnings: [...unitWarnings(), ...recorded.warnings] };
  });
  printResult(flags.json, result, () =>
    printTable([
      [`${path}: ${result.sweeps ?? result.samples} ${sweeps ? 'sweeps' : 'samples'}, ${formatBytes(result.bytes)}`],
    ]),
  );
}

export function addCaptureCommands(program: Command): void {
  const averaged = (command: Command): Command =>
    withMeasureFlags(command.option('--count <n>', 'how many to power-average', parse.count, 1));
  averaged(withReceiverFlags(unitCommand(program, 'capture', 'measure one block of samples'))).action(
    measureOnUnit('capture'),
  );
  const sweep = unitCommand(program, 'sweep', 'measure any span')
    .requiredOption('--start <f>', 'the lowest frequency', parse.frequency)
    .requiredOption('--stop <f>', 'the highest frequency', parse.frequency);
  averaged(withTuningFlags(sweep, ['SH', 'SHN'])).action(measureOnUnit('sweep'));
  withReceiverFlags(unitCommand(program, 'record', 'record sweeps or IQ, with positions; Ctrl+C ends it early'))
    .argument('<out.fsweep>')
    .requiredOption('--duration <time>', 'such as 10s or 5min', parse.duration)
    .option('--start <f>', 'the lowest frequency of a sweep', parse.frequency)
    .option('--stop <f>', 'the highest frequency of a sweep', parse.frequency)
    .option('--force', 'replace a file that exists')
    .option('--json', 'print one JSON object')
    .action(record);
}
