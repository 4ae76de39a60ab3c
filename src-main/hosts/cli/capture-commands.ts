import type { Command } from 'commander';
import { FieldsweepError } from '../../../src-shared/errors';
import { PowerAverage } from '../../../src-shared/measure/average';
import { formatBandwidth } from '../../../src-shared/units';
import { frameOfSweep } from '../../engine/analysis/spectrum-stage';
import { instrumentName } from '../../recording/recording';
import * as parse from './arguments';
import { measureAndPrint, withMeasureFlags, type MeasureFlags } from './measure';
import { withProgress } from './output';
import { requestOf, withCenterFlags, withTuningFlags, type TuningFlags } from './tuning-flags';
import { receiverCommand, withReceiver } from './receiver-session';

type SpectrumFlags = TuningFlags & MeasureFlags & { count: number };

const measureLive = (kind: 'block' | 'sweep') => (address: string, flags: SpectrumFlags) =>
  measureAndPrint(flags, (_, judgeFor) =>
    withReceiver(address, flags, (receiver, receiverWarnings) =>
      withProgress('Measuring', async ({ signal, onProgress }) => {
        const capture = await receiver.request({ ...requestOf(kind, flags), window: flags.window, engine: flags.fft });
        const average = new PowerAverage();
        const judge = await judgeFor(receiver.can.unit);
        let done = 0;
        for await (const item of capture.items({
          signal,
          onProgress: (share) => onProgress((done + share) / flags.count),
        })) {
          if (item.kind === 'spectrum') {
            average.add(item.spectrum);
            judge?.add(frameOfSweep(item.spectrum));
          }
          onProgress(++done / flags.count);
          if (done === flags.count) break;
        }
        const spectrum = average.result();
        if (!spectrum) throw new FieldsweepError('The analyzer sent no data.');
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
      command.option('--count <n>', 'how many to power-average, and to hold against a limit', parse.count, 1),
    );
  averaged(withCenterFlags(receiverCommand(program, 'capture', 'measure one block of samples'))).action(
    measureLive('block'),
  );
  const sweep = receiverCommand(program, 'sweep', 'measure any span')
    .requiredOption('--start <f>', 'the lowest frequency', parse.frequency)
    .requiredOption('--stop <f>', 'the highest frequency', parse.frequency);
  averaged(withTuningFlags(sweep)).action(measureLive('sweep'));
}
