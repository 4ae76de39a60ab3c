import type { Command } from 'commander';
import { FieldsweepError } from '../../../src-shared/errors';
import { PowerAverage } from '../../../src-shared/measure/average';
import { channelPower } from '../../../src-shared/measure/power';
import type { Spectrum } from '../../../src-shared/spectrum';
import { withSpread } from '../../../src-shared/measure/spread';
import { formatBandwidth } from '../../../src-shared/units';
import { Hold } from '../../engine/analysis/hold';
import { frameOfSweep } from '../../engine/analysis/spectrum-stage';
import { SteadyAverage } from '../../engine/display/steady-average';
import { instrumentName } from '../../recording/recording';
import * as parse from './arguments';
import { measureAndPrint, withMeasureFlags, type MeasureFlags } from './measure';
import { withProgress } from './output';
import { requestOf, withCenterFlags, withTuningFlags, type TuningFlags } from './tuning-flags';
import { receiverCommand, withReceiver } from './receiver-session';

type SpectrumFlags = TuningFlags & MeasureFlags & { count?: number };

/** A channel is averaged for this many traces at least, and after them for no longer than this. */
const SETTLING = { leastTraces: 16, longestMs: 5000 };

/** Takes each trace, and gives the share of the measurement that is done. One sweep has the wrong bandwidth. */
function progressOf({ count, channel }: SpectrumFlags): (spectrum: Spectrum) => number {
  let traces = 0;
  if (count !== undefined || !channel) return () => ++traces / (count ?? 1);
  const steady = new SteadyAverage();
  const startMs = performance.now();
  steady.watch(channel);
  return (spectrum) => {
    steady.add(spectrum);
    if (channelPower(spectrum, channel) === null || steady.read()?.averaging.state !== 'settling') return 1;
    return Math.min(++traces / SETTLING.leastTraces, (performance.now() - startMs) / SETTLING.longestMs);
  };
}

const measureLive = (kind: 'block' | 'sweep') => (address: string, flags: SpectrumFlags) =>
  measureAndPrint(flags, (_, judgeFor) =>
    withReceiver(address, flags, (receiver, receiverWarnings) =>
      withProgress('Measuring', async ({ signal, onProgress }) => {
        const capture = await receiver.request({ ...requestOf(kind, flags), window: flags.window, engine: flags.fft });
        const [average, highest] = [new PowerAverage(), new Hold()];
        const judge = await judgeFor(receiver.can.unit);
        const progressAfter = progressOf(flags);
        const traces = flags.count ?? (flags.channel ? SETTLING.leastTraces : 1);
        let done = 0;
        const onShare = (share: number): void => onProgress(Math.min(1, done + share / traces));
        for await (const item of capture.items({ signal, onProgress: onShare })) {
          if (item.kind !== 'spectrum') continue;
          average.add(item.spectrum);
          highest.add(item.spectrum, 'max');
          judge?.add(frameOfSweep(item.spectrum));
          done = progressAfter(item.spectrum);
          onShare(0);
          if (done >= 1) break;
        }
        const mean = average.result();
        if (!mean || !highest.spectrum) throw new FieldsweepError('The analyzer sent no data.');
        const spectrum = withSpread(mean, highest.spectrum);
        const isCoarser = spectrum.rbwHz > 1.001 * (flags.rbw ?? Infinity);
        const warnings = isCoarser
          ? [`The finest RBW that the analyzer's memory allows is ${formatBandwidth(spectrum.rbwHz)}.`]
          : [];
        return { spectrum, source: instrumentName(receiver.info), warnings: [...receiverWarnings(), ...warnings] };
      }),
    ),
  );

export function addCaptureCommands(program: Command): void {
  const averaged = (command: Command): Command =>
    withMeasureFlags(
      command.option(
        '--count <n>',
        'how many to power-average, and to hold against a limit (default: 1, or with --channel until it is steady)',
        parse.count,
      ),
    );
  averaged(withCenterFlags(receiverCommand(program, 'capture', 'measure one block of samples'))).action(
    measureLive('block'),
  );
  const sweep = receiverCommand(program, 'sweep', 'measure any span')
    .requiredOption('--start <f>', 'the lowest frequency', parse.frequency)
    .requiredOption('--stop <f>', 'the highest frequency', parse.frequency);
  averaged(withTuningFlags(sweep)).action(measureLive('sweep'));
}
