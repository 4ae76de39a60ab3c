import type { Command } from 'commander';
import { boxAround, type Box } from '../../../src-shared/features/coverage/geometry';
import { MAX_GRID_SIDE } from '../../../src-shared/features/coverage/grid';
import { areaColumns } from '../../../src-shared/features/coverage/wording';
import { verdictWord } from '../../../src-shared/judge/verdict';
import { figure } from '../../../src-shared/table';
import { parseNumber } from '../../../src-shared/units';
import { checkApart, checkWritable, writeContent } from '../../files/io/output-file';
import { Chooser } from '../../files/tables/chooser';
import { addCommand, type FlagsOf } from '../../hosts/cli/command';
import * as flag from '../../hosts/cli/flag-kinds';
import { exitByVerdict } from '../../hosts/cli/limit-flags';
import { printable, printResult, printRows, withProgress } from '../../hosts/cli/output';
import { choiceFlags, mergeChoices } from '../../hosts/cli/table-flags';
import { heatPixelsOf, judgeLog, type JudgedLog } from './judge-log';
import { rasterCsv } from './raster-csv';
import { readSurveyLog } from './survey-log';

function readGrid(text: string): { columns: number; rows: number } | null {
  const [columns, rows] = /^(\d+) ?[x×] ?(\d+)$/i.exec(text.trim())?.slice(1).map(Number) ?? [];
  return [columns, rows].every((count) => count >= 1 && count <= MAX_GRID_SIDE) ? { columns, rows } : null;
}

function readBox(text: string): Box | null {
  const numbers = text.split(':').map((part) => parseNumber(part) ?? NaN);
  const [x, y, otherX, otherY] = numbers;
  const isBox = numbers.length === 4 && numbers.every(Number.isFinite) && x !== otherX && y !== otherY;
  return isBox
    ? boxAround([
        { x, y },
        { x: otherX, y: otherY },
      ])
    : null;
}

const grid = flag.kind('<columns>x<rows>', readGrid, `Give COLUMNSxROWS, such as 5x4, each up to ${MAX_GRID_SIDE}.`);
const box = flag.kind('<x:y:x:y>', readBox, 'Give two opposite corners, such as 0:0:50:40.');

const FLAGS = {
  threshold: { ...flag.level("the least level that counts as covered, in the log's unit"), isRequired: true },
  grid: grid('the areas of the grid test (default 5x4 for x and y, and none for a drive)'),
  bounds: box('two corners of the floor (default: as far as the readings go)'),
  allowedFailures: flag.index('how many areas may fail (default: one in twenty)'),
  adjoining: { ...flag.toggle('fail the floor if two failed areas touch'), fallback: true },
  critical: flag.repeated(box('a critical area, such as a stair; repeatable')),
  criticalThreshold: flag.level('the threshold in critical areas (default: the same)'),
  allowedCriticalFailures: flag.index('how many critical areas may fail (default 0)'),
  middle: flag.percent(
    "the part of an area's sides in which its reading must lie (default 70 with --bounds, else 100)",
  ),
  longestSide: flag.metres('the longest that the side of an area may be'),
  routeShare: flag.percent('how much of a drive must reach the threshold (default 95)'),
  channel: flag.text('<name>', "a drive's channel, as `route` names it, or a part of that (default: the first)"),
  raster: flag.file('write the heat map as a CSV of x, y, level and sigma_db'),
  force: flag.force,
  column: flag.repeated(choiceFlags.column("the log's", 'x, y, latitude, longitude or station')),
  where: flag.repeated(choiceFlags.where("the log's")),
  levelUnit: choiceFlags.levelUnit("the log's", 'dBm'),
  letterO: choiceFlags.letterO,
  json: flag.json,
};

function print({ result, test, summary }: JudgedLog): void {
  const { area, level, margin, result: passed, note } = areaColumns(result.unit ?? '');
  const place = (['x', 'y'] as const).map((axis) =>
    figure(axis, (_, at) => Number(result.areas[at][axis].toPrecision(8))),
  );
  if (test) printRows(test.areas, [area, ...place, level, margin, passed, note]);
  console.log(printable(`${test ? '\n' : ''}${verdictWord(result.passed)}. ${summary}`.trimEnd()));
}

async function judge(path: string, flags: FlagsOf<typeof FLAGS>): Promise<void> {
  const { raster, force: overwrite, threshold, grid, bounds, allowedFailures, critical, criticalThreshold } = flags;
  if (raster) checkApart(raster, [path]);
  if (raster) checkWritable(raster, { overwrite });
  const chooser = new Chooser(mergeChoices(flags.column, flags.where, flags.levelUnit, flags.letterO));
  const log = await withProgress('Reading', (work) => readSurveyLog(path, chooser, work, undefined, flags.channel));
  const judged = judgeLog(log, {
    ...{ threshold, grid, bounds, allowedFailures, critical, criticalThreshold },
    mayAdjoin: flags.adjoining ? undefined : false,
    allowedCriticalFailures: flags.allowedCriticalFailures,
    middlePercent: flags.middle,
    longestSideM: flags.longestSide,
    routePercent: flags.routeShare,
  });
  if (raster) await writeContent(raster, rasterCsv(heatPixelsOf(log)), { overwrite });
  printResult(flags.json, judged.result, () => print(judged));
  exitByVerdict(judged.verdict, 'The coverage cannot be judged.');
}

export function addCommands(program: Command): void {
  addCommand(program, 'coverage', "judge a floor's grid test or a drive from a log, and map its level", FLAGS)
    .argument('<log>', 'a CSV of levels, with x and y in metres or with latitude and longitude, or a drive')
    .action(judge);
}
