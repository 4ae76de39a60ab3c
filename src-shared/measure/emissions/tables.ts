// The results of tests as tables of text, which the report and the command line share.
import type { EmissionHistory, HarmonicsResult, RunRow, SpuriousResult } from '../../contract/verdicts';
import { centerOf, widthOf, type FrequencyRange } from '../../spectrum';
import { formatBandwidth, formatFrequency } from '../../units';
import { verdictWord } from '../../judge/verdict';
import { NEAR_DB, type Excess } from '../limits/excesses';
import { offsetsName, sideName } from './wording';

export interface TextTable {
  title: string;
  caption: string;
  headings: string[];
  /** The first cell of a row is its verdict, and the last a note. Those in between are figures. */
  rows: string[][];
}

export const FLOOR_KEY = '< marks the noise floor: any emission there is weaker than the reading.';

const tenths = (value: number | null): string => (value === null ? '–' : value.toFixed(1));
export const runReading = ({ atNoiseFloor }: Pick<RunRow, 'atNoiseFloor'>, value: number | null): string =>
  `${atNoiseFloor && value !== null ? '<' : ''}${tenths(value)}`;
const placeName = (frequencyHz: number | null, resolutionHz: number): string =>
  frequencyHz === null ? '–' : formatFrequency(frequencyHz, resolutionHz);
// Where a row's reading was, with the digits that its bandwidth supports.
export const emissionPlace = ({ kind, frequencyHz, bandwidthHz }: EmissionHistory['rows'][number]): string =>
  placeName(frequencyHz, bandwidthHz / (kind === 'mask' ? 1 : 100));
export const harmonicPlace = ({ frequencyHz, widthHz }: HarmonicsResult['rows'][number]): string =>
  placeName(frequencyHz, widthHz / 10);
export const spuriousPlace = ({ frequencyHz, rbwHz }: SpuriousResult['rows'][number]): string =>
  placeName(frequencyHz, rbwHz);
const floorKey = (rows: Pick<RunRow, 'atNoiseFloor'>[]): string =>
  rows.some((row) => row.atNoiseFloor) ? FLOOR_KEY : '';
const sentences = (...parts: string[]): string => parts.filter(Boolean).join(' ');

export const rangeName = ({ lowHz, highHz }: FrequencyRange): string =>
  `${formatFrequency(lowHz)} to ${formatFrequency(highHz)}`;

export const describeCarrier = ({ carrier, unit, limitDbc }: HarmonicsResult): string =>
  sentences(
    `The carrier at ${formatFrequency(centerOf(carrier), widthOf(carrier) / 10)} has ${tenths(carrier.level)} ${unit} in ${formatBandwidth(Number(widthOf(carrier).toPrecision(3)))}.`,
    limitDbc === null ? '' : `The limit is ${limitDbc} dBc.`,
  );

export const describeSkipped = ({ skipped }: SpuriousResult): string =>
  skipped ? `${rangeName(skipped)} was left out for the carrier.` : '';

export function emissionTables({ name, rows, unit, carrierLevel }: EmissionHistory): TextTable[] {
  const carrier = carrierLevel === null ? '' : `The carrier has ${tenths(carrierLevel)} ${unit}.`;
  return (['mask', 'adjacent'] as const).flatMap((kind) => {
    const own = rows.filter((row) => row.kind === kind);
    if (own.length === 0) return [];
    const title = kind === 'mask' ? 'Emission mask' : 'Adjacent channels';
    return {
      title: name === 'ACPR' ? title : `${title}: ${name}`,
      caption: sentences(carrier, own.some((row) => row.hasLimit) ? 'Each row is at its worst.' : '', floorKey(own)),
      headings: ['Result', 'Offset', 'Bandwidth', 'At', `Power, ${unit}`, 'dBc', 'Margin, dB', 'Note'],
      rows: own.map((row) => [
        row.hasLimit ? verdictWord(row.passed) : 'No limit',
        `${sideName(row)} ${offsetsName(row)}`,
        formatBandwidth(row.bandwidthHz),
        emissionPlace(row),
        runReading(row, row.level),
        runReading(row, row.dbc),
        tenths(row.marginDb),
        row.reason ?? '',
      ]),
    };
  });
}

export const harmonicsTable = (result: HarmonicsResult): TextTable => ({
  title: 'Harmonics',
  caption: sentences(describeCarrier(result), floorKey(result.rows)),
  headings: ['Result', 'Harmonic', 'Frequency', 'Bandwidth', `Power, ${result.unit}`, 'dBc', 'Margin, dB', 'Note'],
  rows: result.rows.map((row) => [
    result.limitDbc === null && !row.reason ? 'No limit' : verdictWord(row.passed),
    String(row.order),
    harmonicPlace(row),
    formatBandwidth(Number(row.widthHz.toPrecision(3))),
    runReading(row, row.level),
    runReading(row, row.dbc),
    tenths(row.marginDb),
    row.reason ?? '',
  ]),
});

/** Empty if there is none. */
export function nearTables(
  rows: { near: Pick<Excess, 'frequencyHz' | 'level' | 'marginDb'>[]; bandwidthHz: number }[],
  unit: string,
): TextTable[] {
  const cells = rows.flatMap(({ near, bandwidthHz }) =>
    near.map(({ frequencyHz, level, marginDb }) => [
      'Near',
      placeName(frequencyHz, bandwidthHz / 10),
      tenths(level),
      tenths(marginDb),
      '',
    ]),
  );
  const headings = ['Result', 'At', `Power, ${unit}`, 'Margin, dB', 'Note'];
  return cells.length > 0 ? [{ title: `Within ${NEAR_DB} dB of the line`, caption: '', headings, rows: cells }] : [];
}

export function nearHarmonics({ rows, unit }: HarmonicsResult): TextTable[] {
  const near = rows.flatMap(({ passed, marginDb, frequencyHz, level, widthHz, atNoiseFloor }) =>
    passed && !atNoiseFloor && level !== null && marginDb !== null && marginDb <= NEAR_DB
      ? { near: [{ frequencyHz, level, marginDb }], bandwidthHz: widthHz }
      : [],
  );
  return nearTables(near, unit);
}

/** The lines of one range: the emissions that are listed, or else its highest level. */
export function spuriousLines(
  row: SpuriousResult['rows'][number],
  withNear: boolean,
): (Pick<RunRow, 'frequencyHz' | 'level' | 'marginDb'> & { isNear: boolean })[] {
  const near = withNear ? row.near.map((each) => ({ ...each, isNear: true })) : [];
  const failing = row.emissions.map((each) => ({ ...each, isNear: false }));
  return failing.length + near.length > 0 ? [...failing, ...near] : [{ ...row, isNear: false }];
}

export const spuriousTable = (result: SpuriousResult, withNear = false): TextTable => ({
  title: 'Spurious emissions',
  caption: sentences(
    'Each range has its highest level, or the worst of the emissions that fail.',
    describeSkipped(result),
    floorKey(result.rows),
  ),
  headings: ['Result', 'Range', 'RBW', 'Limit', 'At', 'Level', 'Margin, dB', 'Note'],
  rows: result.rows.flatMap((row) =>
    spuriousLines(row, withNear).map(({ frequencyHz, level, marginDb, isNear }, index) => [
      isNear && index > 0 ? 'Near' : verdictWord(row.passed),
      ...[rangeName(row), formatBandwidth(row.rbwHz), `${tenths(row.limit)} ${row.unit}`].map((cell) =>
        index === 0 ? cell : '',
      ),
      spuriousPlace({ ...row, frequencyHz }),
      runReading(row, level),
      tenths(marginDb),
      (index === 0 && row.reason) || '',
    ]),
  ),
});
