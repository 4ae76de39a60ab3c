import type { Command } from 'commander';
import type { FoundBursts } from '../../../src-shared/features/bursts/burst-table';
import { burstColumns } from '../../../src-shared/features/bursts/columns';
import { warmUpScans } from '../../dsp/thread';
import { checkApart } from '../../files/io/output-file';
import { recordedCorrector } from '../../recording/recorded-corrections';
import * as flag from '../../hosts/cli/flag-kinds';
import {
  correctedUnit,
  CORRECTION_FLAGS,
  replaceRecordedTables,
  tableFiles,
  tablesOf,
} from '../../hosts/cli/correction-flags';
import { printResult, printRows } from '../../hosts/cli/output';
import { addCommand, type FlagsOf } from '../../hosts/cli/command';
import { scanStretch, STRETCH_FLAGS, withRecording } from '../../hosts/cli/recording-session';

const FLAGS = {
  ...STRETCH_FLAGS,
  ...CORRECTION_FLAGS,
  pause: flag.duration('a pause this long ends a burst (default: 256 samples)'),
  obw: flag.percentOfPart('the share of the power that the width holds (default 99)'),
  offset: flag.decibels('added to every level'),
  csv: flag.file('also save the table'),
  force: flag.force,
  json: flag.json,
};

function printBursts({ bursts, unit }: FoundBursts): void {
  if (bursts.length === 0) return console.log('No burst stands out of the noise.');
  printRows(bursts, Object.values(burstColumns(unit)));
}

function listBursts(path: string, flags: FlagsOf<typeof FLAGS>): Promise<void> {
  if (flags.csv) checkApart(flags.csv, [path, ...tableFiles(flags).map(([table]) => table)]);
  warmUpScans();
  return withRecording(path, flags, async (recording) => {
    const { findBursts } = await import('./find-bursts');
    const ofTables: string[] = [];
    const corrections = await tablesOf(flags, ofTables);
    const unit = correctedUnit(corrections, recording.info.unit) === 'dBµV/m' ? 'dBµV/m' : 'dBm';
    const replaced = await replaceRecordedTables(recording, path, corrections);
    const correctorAt = recordedCorrector(recording, { unit, corrections, offsetDb: flags.offset ?? 0 });
    const found = await scanStretch('Searching', recording, flags, (stretch) =>
      findBursts(recording, { ...stretch, pauseS: flags.pause, obwPercent: flags.obw, correctorAt }),
    );
    found.warnings.push(...ofTables, ...replaced);
    if (flags.csv) {
      const { writeBurstsCsv } = await import('./burst-csv');
      await writeBurstsCsv(flags.csv, found, { overwrite: flags.force });
    }
    printResult(flags.json, found, () => printBursts(found));
  });
}

export function addCommands(program: Command): void {
  addCommand(program, 'bursts <file>', 'list the bursts in a recording of samples', FLAGS).action(listBursts);
}
