import type { Command } from 'commander';
import { AT_MOST_SIGN } from '../../../src-shared/features/signals/channel-shares';
import { figure, label } from '../../../src-shared/table';
import { MAY_BE_GHOST } from '../../../src-shared/measure/ghosts';
import { formatFrequency } from '../../../src-shared/units';
import { occupancyField } from '../../../src-shared/wording';
import type { FoundSignal, FoundSignals } from './find-signals';
import * as flag from '../../hosts/cli/flag-kinds';
import { printResult, printRows } from '../../hosts/cli/output';
import { addCommand, type FlagsOf } from '../../hosts/cli/command';
import { scanStretch, STRETCH_FLAGS, withRecording } from '../../hosts/cli/recording-session';
import { STATION_FLAGS, stationOptionsOf } from '../stations/flags';
import { MATCH_COLUMNS, printUnheard } from '../stations/print';

const FLAGS = {
  ...STRETCH_FLAGS,
  frame: flag.duration('the length of one observation of samples (default: up to 40ms)'),
  overFloor: flag.decibels('how far a signal must stand over the noise (default 6)'),
  ...STATION_FLAGS,
  json: flag.json,
};

function printSignals({ signals, unit, searched }: FoundSignals): void {
  if (signals.length === 0) return console.log('No signal stands out.');
  printRows(signals, [
    figure('Centre', ({ centerHz, widthHz }) => formatFrequency(centerHz, widthHz / 100)),
    figure('Width', ({ widthHz }) => formatFrequency(Number(widthHz.toPrecision(3)))),
    figure('Peak', ({ level }) => level.toFixed(1), { unit }),
    figure<FoundSignal>('Occupancy', occupancyField),
    label(
      'Kind',
      ({ kind, channels, mayBeGhost }) =>
        (kind === 'hopper' ? `hopper, ${channels.length} channels` : kind) + (mayBeGhost ? ', unconfirmed' : ''),
    ),
    ...(searched ? MATCH_COLUMNS : []),
  ]);
  if (signals.some(({ isUpperBound }) => isUpperBound)) console.log(AT_MOST_SIGN);
  for (const reason of new Set(signals.flatMap((signal) => signal.reason ?? []))) console.log(`Unresolved: ${reason}`);
  if (signals.some(({ mayBeGhost }) => mayBeGhost)) console.log(`Unconfirmed: ${MAY_BE_GHOST}`);
}

const listSignals = (path: string, flags: FlagsOf<typeof FLAGS>): Promise<void> =>
  withRecording(path, flags, async (recording) => {
    const { findSignals } = await import('./find-signals');
    const listing = await stationOptionsOf(flags);
    const found = await scanStretch('Scanning', recording, flags, (stretch) =>
      findSignals(recording, { ...stretch, ...listing, frameS: flags.frame, overFloorDb: flags.overFloor }),
    );
    printResult(flags.json, found, () => {
      printSignals(found);
      if (found.searched) printUnheard(found);
    });
  });

export function addCommands(program: Command): void {
  addCommand(program, 'signals <file>', 'list the signals in a recording', FLAGS).action(listSignals);
}
