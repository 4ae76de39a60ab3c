// The results of tests as tables, which the window, the report and the command line share.
import type { EmissionHistory, HarmonicsResult, RunRow, SpuriousResult } from '../../contract/verdicts';
import type { EmissionRow } from '../../measure/emissions/types';
import { widthOf } from '../../spectrum';
import { figure, label, words, type Column, type Table, type Tone } from '../../table';
import { formatBandwidth, formatFrequency, formatLevel } from '../../units';
import { verdictTone, verdictWord } from '../../judge/verdict';
import { NEAR_DB, type Excess } from '../../measure/limits/excesses';
import { offsetsName, sideName } from '../../measure/emissions/wording';
import { formatCenter, formatEnds } from '../../wording';

type HarmonicRow = HarmonicsResult['rows'][number];
type SpuriousRow = SpuriousResult['rows'][number];

export const FLOOR_KEY = '< marks the noise floor: any emission there is weaker than the reading.';

const tenths = (value: number | null): string => formatLevel(value, 1);
const runReading = ({ atNoiseFloor }: Pick<RunRow, 'atNoiseFloor'>, value: number | null): string =>
  `${atNoiseFloor && value !== null ? '<' : ''}${tenths(value)}`;
const placeName = (frequencyHz: number | null, resolutionHz: number): string =>
  frequencyHz === null ? '–' : formatFrequency(frequencyHz, resolutionHz);
// Where a row's reading was, with the digits that its bandwidth supports.
export const emissionPlace = ({ kind, frequencyHz, bandwidthHz }: EmissionRow): string =>
  placeName(frequencyHz, bandwidthHz / (kind === 'mask' ? 1 : 100));
export const harmonicPlace = ({ frequencyHz, widthHz }: HarmonicRow): string => placeName(frequencyHz, widthHz / 10);
export const spuriousPlace = ({ frequencyHz, rbwHz }: SpuriousRow): string => placeName(frequencyHz, rbwHz);
const floorKey = (rows: Pick<RunRow, 'atNoiseFloor'>[]): string =>
  rows.some((row) => row.atNoiseFloor) ? FLOOR_KEY : '';
const sentences = (...parts: string[]): string => parts.filter(Boolean).join(' ');

export const describeCarrier = ({ carrier, unit, limitDbc }: HarmonicsResult): string =>
  sentences(
    `The carrier at ${formatCenter(carrier)} has ${tenths(carrier.level)} ${unit} in ${formatBandwidth(Number(widthOf(carrier).toPrecision(3)))}.`,
    limitDbc === null ? '' : `The limit is ${limitDbc} dBc.`,
  );

export const describeConditions = ({ skipped, standby }: SpuriousResult): string =>
  [
    standby && 'Tested in standby, with no check of a carrier.',
    skipped && `${formatEnds(skipped)} was left out for the carrier.`,
  ]
    .filter(Boolean)
    .join(' ');

type Reading = Pick<RunRow, 'atNoiseFloor' | 'level' | 'marginDb' | 'passed' | 'reason'>;

/** @param hasLimit whether the row was to be judged */
const resultColumn = <Row extends Reading>(hasLimit: (row: Row) => boolean): Column<Row> =>
  label('Result', (row) => (hasLimit(row) ? verdictWord(row.passed) : 'No limit'), {
    tone: ({ passed }) => verdictTone(passed),
  });
const powerColumn = (unit: string): Column<Pick<Reading, 'atNoiseFloor' | 'level'>> =>
  figure('Power', (row) => runReading(row, row.level), { unit });
const DBC = figure<Reading & { dbc: number | null }>('dBc', (row) => runReading(row, row.dbc));
const MARGIN = figure<Pick<Reading, 'marginDb'>>('Margin', ({ marginDb }) => tenths(marginDb), { unit: 'dB' });
const NOTE = words<Reading>('Note', ({ reason }) => reason);

export function emissionTables(history: EmissionHistory): Table<EmissionRow>[] {
  const { name, rows, unit, carrierLevel } = history;
  const carrier = carrierLevel === null ? '' : `The carrier has ${tenths(carrierLevel)} ${unit}.`;
  const columns: Column<EmissionRow>[] = [
    resultColumn((row) => row.hasLimit),
    label('Offset', (row) => `${sideName(row)} ${offsetsName(row)}`),
    figure('Bandwidth', (row) => formatBandwidth(row.bandwidthHz)),
    figure('At', emissionPlace),
    powerColumn(unit),
    DBC,
    MARGIN,
    NOTE,
  ];
  return (['mask', 'adjacent'] as const).flatMap((kind) => {
    const own = rows.filter((row) => row.kind === kind);
    const title = kind === 'mask' ? 'Emission mask' : 'Adjacent channels';
    const caption = sentences(
      carrier,
      own.some((row) => row.hasLimit) ? 'Each row is at its worst.' : '',
      floorKey(own),
    );
    return own.length === 0
      ? []
      : { title: name === 'ACPR' ? title : `${title}: ${name}`, caption, rows: own, columns };
  });
}

type HarmonicName = 'result' | 'order' | 'frequency' | 'width' | 'power' | 'dbc' | 'margin' | 'note';

export const harmonicColumns = ({ unit, limitDbc }: HarmonicsResult): Record<HarmonicName, Column<HarmonicRow>> => ({
  result: resultColumn((row) => limitDbc !== null || Boolean(row.reason)),
  order: label('Harmonic', ({ order }) => order),
  frequency: figure('Frequency', harmonicPlace),
  width: figure('Bandwidth', ({ widthHz }) => formatBandwidth(Number(widthHz.toPrecision(3)))),
  power: powerColumn(unit),
  dbc: DBC,
  margin: MARGIN,
  note: NOTE,
});

export const harmonicsTable = (result: HarmonicsResult): Table<HarmonicRow> => ({
  title: 'Harmonics',
  caption: sentences(describeCarrier(result), floorKey(result.rows)),
  rows: result.rows,
  columns: Object.values(harmonicColumns(result)),
});

/** Empty if no emission is near the line. */
export function nearTables(
  parts: { near: Pick<Excess, 'frequencyHz' | 'level' | 'marginDb'>[]; bandwidthHz: number }[],
  unit: string,
): Table[] {
  const rows = parts.flatMap(({ near, bandwidthHz }) =>
    near.map((each) => ({ ...each, bandwidthHz, atNoiseFloor: false })),
  );
  const at = figure<(typeof rows)[number]>('At', (row) => placeName(row.frequencyHz, row.bandwidthHz / 10));
  const columns = [label('Result', () => 'Near'), at, powerColumn(unit), MARGIN];
  return rows.length > 0 ? [{ title: `Within ${NEAR_DB} dB of the line`, rows, columns }] : [];
}

export function nearHarmonics({ rows, unit }: HarmonicsResult): Table[] {
  const near = rows.flatMap(({ passed, marginDb, frequencyHz, level, widthHz, atNoiseFloor }) =>
    passed && !atNoiseFloor && level !== null && marginDb !== null && marginDb <= NEAR_DB
      ? { near: [{ frequencyHz, level, marginDb }], bandwidthHz: widthHz }
      : [],
  );
  return nearTables(near, unit);
}

/** One emission, with the facts and the verdict of its range. */
export type SpuriousLine = SpuriousRow & { isNear: boolean; isFirst: boolean; namesRange: boolean };

/** Each range has a line for each emission that is listed, or else one for its highest level. */
export const spuriousLines = ({ rows }: SpuriousResult, withNear: boolean): SpuriousLine[] =>
  rows.flatMap((row) => {
    const listed = [...row.emissions, ...(withNear ? row.near : [])];
    return (listed.length > 0 ? listed : [row]).map(({ frequencyHz, level, marginDb }, index) => {
      const isNear = listed.length > 0 && index >= row.emissions.length;
      return { ...row, frequencyHz, level, marginDb, isNear, isFirst: index === 0, namesRange: index === 0 };
    });
  });

const spuriousTone = ({ isNear, passed }: SpuriousLine): Tone => verdictTone(isNear ? null : passed);

export const SPURIOUS_COLUMNS: Record<
  'result' | 'range' | 'rbw' | 'limit' | 'at' | 'level' | 'margin' | 'note',
  Column<SpuriousLine>
> = {
  result: label('Result', (line) => (line.isNear && !line.isFirst ? 'Near' : verdictWord(line.passed)), {
    tone: (line) => (line.isFirst ? verdictTone(line.passed) : spuriousTone(line)),
  }),
  range: label('Range', (line) => (line.namesRange ? formatEnds(line) : null)),
  rbw: figure('RBW', (line) => (line.namesRange ? formatBandwidth(line.rbwHz) : null)),
  limit: figure('Limit', (line) => (line.namesRange ? `${tenths(line.limit)} ${line.unit}` : null)),
  at: figure('At', spuriousPlace),
  level: figure('Level', (line) => runReading(line, line.level)),
  margin: MARGIN,
  note: words('Note', (line) => (line.namesRange ? line.reason : null)),
};

export const spuriousTable = (result: SpuriousResult, withNear = false): Table<SpuriousLine> => ({
  title: 'Spurious emissions',
  caption: sentences(
    'Each range has its highest level, or the worst of the emissions that fail.',
    describeConditions(result),
    floorKey(result.rows),
  ),
  rows: spuriousLines(result, withNear),
  columns: Object.values(SPURIOUS_COLUMNS),
});
