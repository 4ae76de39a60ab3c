// Which columns of a survey hold the place, the level and the floor.
import { decimalMarkOf, parseField, withLeadingMinus } from '../../files/io/fields';
import { spacedName } from '../../files/positions/coordinates';
import { isLogHeading, levelColumnOf, numericColumns, type LevelColumn } from '../../files/positions/log-columns';
import type { Chooser, Sheet } from '../../files/tables/chooser';
import { STOREY_NAME, timeColumnOf } from '../drive/other-columns';

export interface Columns {
  level: LevelColumn;
  /** x and y in metres. */
  placeIn(fields: readonly string[]): number[];
  /** For a log of x and y that has a z. In metres, unless it counts floors. */
  height?: { heading: string; in(fields: readonly string[]): number };
  /** The columns that name a floor or a building. */
  storeys: number[];
  /** -1 if it has none. */
  time: number;
}

const METRES_IN: [RegExp, number][] = [
  [/\b(mm|millimet(er|re)s?)\b/, 0.001],
  [/\b(cm|centimet(er|re)s?)\b/, 0.01],
  [/\b(km|kilomet(er|re)s?)\b/, 1000],
  [/\b(ft|feet|foot)\b/, 0.3048],
  [/\b(in$|inch(es)?\b)/, 0.0254],
  [/\b(yd|yards?)\b/, 0.9144],
];
const PIXELS = /\b(px|pixels?)\b/;

/** What stands before or after an axis's letter, with or without a space. */
const OF_PLACE = '(pos(ition)?|loc(ation|al)?|coord(inate)?|ref|rx|true|real|gt|map|point|pixel)';
const axisName = (letter: string, others: string): RegExp =>
  new RegExp(`^(${OF_PLACE} ?)*(${letter}${OF_PLACE}?|${others})\\b`);
const AXIS_NAMES = {
  x: axisName('x', 'easting|east(?=( \\w{1,2})?$)|e ?coord'),
  y: axisName('y', 'northing|north(?=( \\w{1,2})?$)|n ?coord'),
  z: axisName('z', 'height|elevation'),
};

const wordsOf = (heading: string): string =>
  spacedName(heading)
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();

const columnsNamed = (headings: readonly string[], name: RegExp): number[] =>
  [...headings.keys()].filter((column) => name.test(wordsOf(headings[column])));

export const namesAxes = (headings: readonly string[]): boolean =>
  [AXIS_NAMES.x, AXIS_NAMES.y].every((name) => columnsNamed(headings, name).length > 0);

export const isSurveyHeading = (line: string): boolean =>
  isLogHeading(line) ||
  ['x|easting', 'y|northing'].every((axis) => new RegExp(`\\b(${axis})\\b`).test(wordsOf(line))) ||
  namesAxes(line.split(/[,;\t]/));

export function metricColumns(chooser: Chooser, sheet: Sheet): Columns {
  const { headings, rows } = sheet;
  const [x, y] = (['x', 'y'] as const).map((axis) => {
    const named = columnsNamed(headings, AXIS_NAMES[axis]);
    const column = chooser.named(`${axis}Column`, `${axis} in metres`, named, numericColumns(sheet));
    if (PIXELS.test(wordsOf(headings[column]))) {
      throw chooser.ask(`${axis}Column`, `its ${axis} is in pixels. Give metres.`);
    }
    return column;
  });
  const level = levelColumnOf(chooser, sheet, true);
  chooser.checkApart({ column: level.level, xColumn: x, yColumn: y });
  const mark = decimalMarkOf(rows.flatMap((fields) => [x, y, level.level].map((at) => fields[at] ?? '')));
  const metresOf = (column: number): ((fields: readonly string[]) => number) => {
    const metres = METRES_IN.find(([unit]) => unit.test(wordsOf(headings[column])))?.[1] ?? 1;
    return (fields) => metres * parseField(withLeadingMinus(fields[column] ?? '').replace(/ ?m$/, ''), mark);
  };
  const axes = [x, y].map(metresOf);
  const isSpare = (column: number): boolean => ![x, y, level.level].includes(column);
  const z = columnsNamed(headings, AXIS_NAMES.z).find(isSpare);
  return {
    level,
    placeIn: (fields) => axes.map((metresIn) => metresIn(fields)),
    height: z === undefined ? undefined : { heading: headings[z], in: metresOf(z) },
    // Indoors, a "level" that is not the signal's is the floor.
    storeys: [STOREY_NAME, /^level$/].flatMap((name) => columnsNamed(headings, name)).filter(isSpare),
    time: timeColumnOf(headings),
  };
}
