// Correction tables and limit lines: a value in dB against frequency.
import { SettingError } from '../../../src-shared/errors';
import { DISPLAY_UNITS, type Correction } from '../../../src-shared/measure/corrections';
import { takesBandwidth, type Limit } from '../../../src-shared/measure/limits';
import { COMMON_LABELS, type TableForm } from '../../../src-shared/table-choices';
import { capitalised } from '../../../src-shared/wording';
import { looksCut } from '../io/fields';
import { Chooser } from './chooser';
import { columnsOf, type Columns } from './level-columns';
import { levelsOf, lineOf, OPEN_END_HZ } from './level-line';
import { senseOf } from './loss-sign';
import { levelUnitsMentioned, sideAbove, sideInName, sideOfWord } from './preamble';
import { checkIsDb, linearGainsDb } from './s21-columns';
import type { StatedUnit } from './stated-units';
import type { Table } from './table';
import { readTableLines, tableOf } from './table-file';
import { looksLikeTouchstone, readS21 } from './touchstone';

const FREQUENCY_LABELS = {
  frequencyColumn: 'Frequency or start',
  frequencyUnit: 'Frequencies are in',
  stopColumn: 'Stop',
};

const LIMIT_FORM: TableForm = {
  kind: 'limit',
  labels: { column: 'Limit', levelUnit: 'Levels are in', ...FREQUENCY_LABELS, side: 'Side', ...COMMON_LABELS },
  optional: ['stopColumn'],
  levelUnits: [...DISPLAY_UNITS, 'dBc', 'dBm/MHz', 'dBm/100 kHz', 'dBW', 'W', 'mW', 'nW', 'µV', 'µV/m', 'V/m'],
};

function correctionForm(kind: Correction['kind']): TableForm {
  const what = kind.replace('-', ' ');
  const sign = kind === 'loss' || kind === 'gain' ? { positive: 'Positive values are' } : {};
  return {
    kind: `table of ${what}`,
    labels: {
      column: capitalised(what),
      levelUnit: 'Values are in',
      ...FREQUENCY_LABELS,
      ...sign,
      ...COMMON_LABELS,
    },
    optional: ['stopColumn'],
    levelUnits: kind === 'antenna-gain' ? ['dBi', 'dBd'] : [String(CORRECTION_UNITS[kind])],
  };
}

/** The unit of each kind of correction, besides plain dB. */
const CORRECTION_UNITS: Record<Correction['kind'], StatedUnit['unit']> = {
  'antenna-factor': 'dB/m',
  'antenna-gain': 'dBi',
  loss: 'dB',
  gain: 'dB',
};

/** The name says which of a file's lines was chosen, since every verdict and report goes by it. */
function nameOf({ file, names }: Table, chooser: Chooser, { value, unused }: Columns): string {
  const column =
    chooser.choices.column !== undefined && unused.length > 0 ? [names[value] || `column ${value + 1}`] : [];
  const parts = [
    ...column,
    ...(chooser.tableTitle ? [chooser.tableTitle] : []),
    ...chooser.conditions.map(([, kept]) => kept),
  ];
  return parts.length > 0 ? `${parts.join(', ')} of ${file.name}` : file.name;
}

/** A Touchstone file gives its S21 as a gain, also where a loss was asked for. */
export function readCorrection(path: string, kind: Correction['kind'], chooser = new Chooser()): Promise<Correction> {
  return chooser.read(path, correctionForm(kind), async (file) => {
    const lines = await readTableLines(file);
    const isTwoPort = kind === 'loss' || kind === 'gain';
    if (looksLikeTouchstone(file.name, lines)) {
      if (!isTwoPort) {
        throw new SettingError(`${file.name} describes a two-port, and not an antenna. Give it as a loss (--loss).`);
      }
      if (chooser.hasChoices) {
        chooser.warnings.push(`${file.name} is a Touchstone file, and was read by that standard alone.`);
      }
      return { name: file.name, enabled: true, kind: 'gain', points: readS21(file, lines) };
    }
    const table = tableOf(file, lines, chooser);
    const columns = columnsOf(table, chooser, kind);
    const name = nameOf(table, chooser, columns);
    const gainsDb = isTwoPort && linearGainsDb(table, chooser, columns.value);
    if (gainsDb) {
      return { name, enabled: true, kind: 'gain', points: lineOf(table, columns, [gainsDb, gainsDb]).points };
    }
    const own = table.ownLevelUnit(columns.value);
    // A certificate's title may name the unit of a measurement, which is not that of its corrections.
    const unit = table.settledLevelUnit(columns.value, () =>
      own?.unit === 'dB' && kind !== 'antenna-gain' ? own : table.levelUnit(columns.value),
    );
    const wanted = CORRECTION_UNITS[kind];
    if (unit && (unit.perHz || (unit.unit !== 'dB' && unit.unit !== wanted))) {
      const problem = `its values are in ${unit.text}, and a table of ${kind.replace('-', ' ')} is in ${wanted}.`;
      throw chooser.ask('levelUnit', problem);
    }
    if (isTwoPort && !unit) checkIsDb(table, chooser, columns.value);
    const { points } = lineOf(table, columns, levelsOf(table, columns, unit));
    const sense = isTwoPort ? senseOf(table, chooser, columns.value, points, kind) : kind;
    return { name, enabled: true, kind: sense, points };
  });
}

function limitUnitOf(chooser: Chooser, { text, unit, perHz }: StatedUnit): Pick<Limit, 'unit' | 'bandwidthHz'> {
  const known = [...DISPLAY_UNITS, 'dBc' as const].find((name) => name === (perHz === 1 ? `${unit}/Hz` : unit));
  if (known && (perHz ?? 1) === 1) return { unit: known };
  if (known && takesBandwidth(known) && perHz !== null && perHz > 1 && perHz <= 1e12 && !text.includes('√')) {
    // A voltage per bandwidth is an EMC broadband limit, which grows with the bandwidth and not with its root.
    if (!known.startsWith('dBµV') || / (in|@) /.test(text)) return { unit: known, bandwidthHz: perHz };
  }
  throw chooser.ask(
    'levelUnit',
    `its levels are in "${text}", which is not a unit that a limit can be in. Use dBm, dBm/MHz, dBµV, dBµV/m, dBc, watts or volts.`,
  );
}

/** From a line such as Keysight's "Frequency Interpolation,Logarithmic". */
const interpolates = ({ preamble }: Table, axis: 'freq' | 'ampl', how: 'log' | 'lin'): boolean =>
  preamble.some(({ text }) => new RegExp(`^\\W*${axis}\\w* interpolation\\W+${how}`, 'i').test(text));

/** From the level's column, from a column that holds only the side, or from a line above that is about it. */
function statedSide(table: Table, chooser: Chooser, valueColumn: number): Limit['side'] | undefined {
  const sideColumn = table.names.findIndex(
    (name, column) =>
      !/note|comment|remark|band|edge|name/i.test(name) && table.rows.every(({ fields }) => sideOfWord(fields[column])),
  );
  const sides = new Set(table.rows.flatMap(({ fields }) => (sideColumn < 0 ? [] : sideOfWord(fields[sideColumn]))));
  if (sides.size > 1) throw chooser.ask('where', 'it has both upper and lower rows. Keep the rows of one line.');
  return sideInName(table.names[valueColumn]) ?? [...sides].at(0) ?? sideAbove(table.preamble);
}

function limitWarnings(table: Table, chooser: Chooser, { value, unused }: Columns, isSideStated: boolean): string[] {
  const last = table.rows[table.rows.length - 1];
  const column = table.rows.slice(0, -1).map(({ fields }) => fields[value] ?? '');
  const isShort = last.end === 'missing' && last.fields.length === value + 1 && looksCut(last.fields[value], column);
  const saysLower = !isSideStated && table.preamble.some(({ text }) => /\blower\b/i.test(text));
  return [
    ...(chooser.choices.column === undefined ? unused : []).map(
      (other) => `has a column "${table.names[other] || other + 1}" that was not used.`,
    ),
    ...(saysLower ? ['was read as an upper limit. For a lower one, head its column "Lower limit".'] : []),
    ...(interpolates(table, 'ampl', 'lin') ? ['asks for slopes in linear amplitude. They were drawn in dB.'] : []),
    ...(isShort ? [`ends in "${last.fields[value]}" with no line end. Check that it was not cut short.`] : []),
  ];
}

/** A limit in the unit and on the side that the user or the file states, and otherwise an upper one in `fallback`. */
export function readLimit(
  path: string,
  fallback: Limit['unit'],
  chooser = new Chooser(),
): Promise<{ limit: Limit; warnings: string[] }> {
  return chooser.read(path, LIMIT_FORM, async (file) => {
    const lines = await readTableLines(file);
    const table = tableOf(file, lines, chooser);
    const columns = columnsOf(table, chooser, 'limit');
    const stated = table.settledLevelUnit(columns.value);
    const doubt = levelUnitsMentioned(stated ? [] : lines).find(
      ({ unit, linear, perHz }) => unit !== fallback || linear || perHz,
    );
    if (doubt) throw chooser.ask('levelUnit', `it mentions ${doubt.text}, but does not say what its levels are in.`);
    const units = stated ? limitUnitOf(chooser, stated) : { unit: fallback };
    const ownSide = statedSide(table, chooser, columns.value);
    const side = chooser.word('side', ownSide) ?? ownSide;
    const levels = levelsOf(table, columns, stated, true);
    const { points, breaks } = lineOf(table, columns, levels, OPEN_END_HZ);
    const isSlopeOpen =
      levels[0].some((level, index) => !Object.is(level, levels[1][index])) &&
      !interpolates(table, 'freq', 'lin') &&
      !interpolates(table, 'freq', 'log');
    // EMC standards, whose limits are in dBµV, slope with the logarithm of frequency. Masks of power do not.
    const isEmcSlope = isSlopeOpen && units.unit.startsWith('dBµV');
    const [drawn, other] = isEmcSlope ? ['the logarithm of frequency', 'Linear'] : ['frequency', 'Logarithmic'];
    const warnings = [
      ...(stated ? [] : [`states no unit for its levels, so they were taken as ${fallback}, like the trace.`]),
      ...limitWarnings(table, chooser, columns, side !== undefined),
      ...(isSlopeOpen
        ? [
            `has slopes, which were drawn straight against ${drawn}. A first line "Frequency interpolation,${other}" changes that.`,
          ]
        : []),
    ];
    const limit: Limit = {
      name: nameOf(table, chooser, columns),
      enabled: true,
      side: side ?? 'upper',
      ...units,
      points,
    };
    if (breaks.length > 0) limit.breaks = breaks;
    if (isEmcSlope || interpolates(table, 'freq', 'log')) limit.logFrequency = true;
    return { limit, warnings: warnings.map((warning) => `${file.name} ${warning}`) };
  });
}
