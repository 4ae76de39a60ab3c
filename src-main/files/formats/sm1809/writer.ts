// Sweeps in the exchange format of ITU-R SM.1809.
import { FileError, SettingError } from '../../../../src-shared/errors';
import { flagWarnings, mergeFlags, type Flag } from '../../../../src-shared/flags';
import { bestOf } from '../../../../src-shared/lists';
import { median } from '../../../../src-shared/measure/rank';
import { flaggedIfAveraged } from '../../../../src-shared/measure/spread';
import { sameGrid, stopHz, type Spectrum } from '../../../../src-shared/spectrum';
import { hasClock } from '../../../../src-shared/timeline';
import { DAY_MS, toDb } from '../../../../src-shared/units';
import { counted } from '../../../../src-shared/wording';
import { instrumentName, isSimulated, SIMULATED_WARNING, type Recording } from '../../../recording/recording';
import { writeWhole, type WriteOptions } from '../../io/output-file';
import { FLAGS_NOTE, formatAngle, UNIT_NAMES } from './header';

/** Beyond this many, the rarest grid makes room. */
const MAX_GRIDS = 64;
const TIMED_SWEEPS = 1000;

interface GridSweeps {
  first: Spectrum;
  count: number;
  lastMs: number;
  intervalsMs: number[];
  flags: readonly Flag[];
}

/** The header states one grid, and comes before the sweeps. */
async function commonestGrid(spectra: AsyncIterable<Spectrum>): Promise<GridSweeps & { total: number }> {
  const grids: GridSweeps[] = [];
  let total = 0;
  for await (const spectrum of spectra) {
    total++;
    let grid = grids.find(({ first }) => sameGrid(first, spectrum));
    if (!grid) {
      if (grids.length === MAX_GRIDS) grids.sort((a, b) => b.count - a.count).pop();
      grids.push((grid = { first: spectrum, count: 0, lastMs: NaN, intervalsMs: [], flags: [] }));
    }
    if (grid.count++ > 0 && grid.count < TIMED_SWEEPS) grid.intervalsMs.push(spectrum.timeMs - grid.lastMs);
    if (spectrum.timeMs - grid.lastMs > DAY_MS - 1000) {
      throw new SettingError('SM.1809 cannot hold a pause of a day. Export the times before and after it apart.');
    }
    grid.lastMs = spectrum.timeMs;
    grid.flags = mergeFlags(grid.flags, flaggedIfAveraged(spectrum).flags);
  }
  if (total === 0) throw new FileError('There is no data in that stretch of time.');
  return { ...bestOf(grids, ({ count }) => count), total };
}

const kilohertz = (hz: number): number => Number((hz / 1e3).toFixed(6));

/** Says what the file leaves out. @param spectra is read twice */
export async function writeSm1809(
  path: string,
  spectra: () => AsyncIterable<Spectrum>,
  { info, fixes }: Pick<Recording, 'info' | 'fixes'>,
  options: WriteOptions,
): Promise<string[]> {
  const unit = UNIT_NAMES[info.unit];
  if (!unit) throw new SettingError(`SM.1809 holds calibrated levels, and these are in ${info.unit}.`);
  if (!hasClock(info.startMs)) throw new SettingError(`SM.1809 needs a date, and ${info.name} has none.`);
  const { first, count, total, intervalsMs, flags } = await commonestGrid(spectra());
  const fix = fixes.at(first.timeMs) ?? fixes.reports.find((report) => report.fix)?.fix;

  const notes = [
    'Times are UTC.',
    info.instrument && `Receiver: ${instrumentName(info.instrument)}`,
    isSimulated(info) && SIMULATED_WARNING,
    flags.length > 0 && `${FLAGS_NOTE} ${flags.join(' ')}`,
    ...flagWarnings(flags),
  ];
  const header = [
    ['FileType', 'Standard Data exchange Format 2.0'],
    ['LocationName', 'Unknown'],
    ['Latitude', fix ? formatAngle(fix.latitude, 'NS') : ''],
    ['Longitude', fix ? formatAngle(fix.longitude, 'EW') : ''],
    ['FreqStart', kilohertz(first.startHz)],
    ['FreqStop', kilohertz(stopHz(first))],
    ['AntennaType', 'Unknown'],
    ['FilterBandwidth', kilohertz(first.rbwHz)],
    ['LevelUnits', unit],
    ['Date', new Date(first.timeMs).toISOString().slice(0, 10)],
    ['DataPoints', first.power.length],
    ['ScanTime', Number(((median(intervalsMs) || 0) / 1000).toPrecision(4))],
    ['Detector', info.samples ? 'RMS' : 'Unknown'],
    ...notes.flatMap((note) => (note ? [['Note', note.replace(/\p{Cc}/gu, ' ')]] : [])),
  ];
  await writeWhole(path, options, async (file) => {
    await file.appendFile(`${header.map((line) => line.join(' ')).join('\r\n')}\r\n\r\n`);
    for await (const spectrum of spectra()) {
      if (!sameGrid(first, spectrum) || spectrum.timeMs < first.timeMs) continue;
      const levels = Array.from(spectrum.power, (power) => (power >= 0 ? Math.max(-400, toDb(power)).toFixed(1) : ''));
      await file.appendFile(`${new Date(spectrum.timeMs).toISOString().slice(11, 19)},${levels.join(',')}\r\n`);
    }
  });
  return [
    'SM.1809 holds whole seconds, one position and no events. Fill in its LocationName and AntennaType.',
    ...(fix ? [] : ['There is no position, so Latitude and Longitude are empty.']),
    ...(count < total
      ? [`SM.1809 holds one range and RBW. Left out: ${counted(total - count, 'sweep')} with another.`]
      : []),
  ];
}
