import type { Command } from 'commander';
import { PULSE_COLUMNS, pulseRows } from '../../../src-shared/measure/time/pulse-table';
import { formatBandwidth, formatDuration, formatFrequency } from '../../../src-shared/units';
import { warmUpScans } from '../../dsp/thread';
import type { AgainstTimeOptions, MeasuredPulses } from '../../engine/analysis/against-time';
import { checkApart, checkWritable } from '../../files/io/output-file';
import type { Recording } from '../../recording/recording';
import * as flag from './flag-kinds';
import { printResult, printRows } from './output';
import { counted } from '../../../src-shared/wording';
import { addCommand, type FlagsOf } from './command';
import { FILE_FLAGS, scanStretch, TIME_FLAGS, withRecording } from './recording-session';

const FLAGS = {
  ...FILE_FLAGS,
  ...TIME_FLAGS,
  channel: flag.range('the band to filter to (default: all of the file)'),
  trace: flag.text('<csv>', "write every sample's level, frequency, phase, I and Q"),
  force: flag.force,
  json: flag.toggle('print one JSON object, which also lists every pulse'),
};
type PulsesFlags = FlagsOf<typeof FLAGS>;

function printPulses(measured: MeasuredPulses): void {
  const { pulses, centerHz, bandwidthHz, smoothingS, unit } = measured;
  const band = `${formatBandwidth(bandwidthHz)} at ${formatFrequency(centerHz)}`;
  const smoothed = smoothingS > 0 ? `, smoothed over ${formatDuration(smoothingS)}` : '';
  console.log(`${counted(measured.widthS?.count ?? 0, 'whole pulse')} in ${band}${smoothed}.`);
  if (pulses.length === 0) return;
  printRows(pulseRows(measured, unit), Object.values(PULSE_COLUMNS));
}

async function measureWithTrace(
  recording: Recording,
  path: string,
  options: AgainstTimeOptions,
  overwrite?: boolean,
): Promise<MeasuredPulses> {
  const { correctedChannel, pulsesIn } = await import('../../engine/analysis/against-time');
  const { sourceComments } = await import('../../files/formats/traces/csv-writer');
  const { writeTimeCsv } = await import('../../files/formats/traces/time-csv');
  const { info } = recording;
  const { channel, offsetDb } = await correctedChannel(recording, options);
  const startS = (channel.timeMs - info.startMs) / 1000;
  const notes = { ...sourceComments(info), correction_db: offsetDb };
  await writeTimeCsv(path, channel, { startS, unit: info.unit, offsetDb, notes, overwrite });
  return pulsesIn(recording, { channel, offsetDb });
}

async function measure(recording: Recording, flags: PulsesFlags): Promise<void> {
  const { pulsesOfRecording } = await import('../../engine/analysis/against-time');
  const measured = await scanStretch('Filtering', recording, flags, (stretch) => {
    const options = { ...stretch, range: flags.channel };
    return flags.trace
      ? measureWithTrace(recording, flags.trace, options, flags.force)
      : pulsesOfRecording(recording, options);
  });
  const warnings = [...recording.info.warnings, ...measured.warnings];
  printResult(flags.json, { ...measured, warnings }, () => printPulses(measured));
}

export function addCommands(program: Command): void {
  const description = 'measure a pulse train: width, period, duty, edges and top power';
  addCommand(program, 'pulses <file>', description, FLAGS).action((path: string, flags: PulsesFlags) => {
    if (flags.trace) checkApart(flags.trace, [path]);
    if (flags.trace) checkWritable(flags.trace, { overwrite: flags.force });
    warmUpScans();
    return withRecording(path, flags, (recording) => measure(recording, flags));
  });
}
