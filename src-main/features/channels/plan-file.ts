// A user's plan: JSON like the built-in ones, or a table of channels such as CHIRP's.
import { basename, extname } from 'node:path';
import {
  MAX_CHANNEL_NAME,
  MAX_PLAN_CHANNELS,
  megahertzName,
  type ChannelMode,
  type ChannelPlan,
} from '../../../src-shared/channel-plans/plan';
import { channelPlanSchema } from '../../../src-shared/channel-plans/plan-schema';
import { FileError } from '../../../src-shared/errors';
import { differences } from '../../../src-shared/lists';
import { COMMON_LABELS, type TableForm } from '../../../src-shared/table-choices';
import { formatBandwidth } from '../../../src-shared/units';
import { checked } from '../../../src-shared/validation';
import { counted } from '../../../src-shared/wording';
import type { ByteFile } from '../../files/io/byte-file';
import { cutWarning } from '../../files/io/fields';
import { jsonIn } from '../../files/io/json-file';
import { textHead } from '../../files/io/text';
import type { Chooser } from '../../files/tables/chooser';
import { Table } from '../../files/tables/table';
import { isBlank, isQuantity, isRemark, readLines, type Line } from '../../files/tables/table-lines';
import { isSummary } from '../../files/tables/table-rows';

const FORM: TableForm = {
  kind: 'channel list',
  labels: {
    nameColumn: 'Name',
    frequencyColumn: 'Centre',
    frequencyUnit: 'Frequencies are in',
    widthColumn: 'Width',
    widthUnit: 'Widths are in',
    ...COMMON_LABELS,
  },
  optional: ['nameColumn', 'widthColumn'],
};

const MAX_JSON_BYTES = 2 ** 22;
const MAX_LINES = 2 * MAX_PLAN_CHANNELS;
const USUAL_WIDTH_HZ = 25e3;

/** By CHIRP's names. A sideband's channel is centred on its dial frequency, and holds either side. */
const MODES = new Map<string, [ChannelMode, widthHz: number]>(
  Object.entries({
    fm: ['nfm', 25e3],
    nfm: ['nfm', 12.5e3],
    fmn: ['nfm', 12.5e3],
    wfm: ['wfm', 200e3],
    am: ['am', 25e3],
    nam: ['am', 8333],
    usb: ['usb', 6e3],
    lsb: ['lsb', 6e3],
    cw: ['cw', 500],
    cwr: ['cw', 500],
    ...Object.fromEntries(['dv', 'dn', 'dmr', 'p25', 'dig', 'digital'].map((name) => [name, ['digital', 12.5e3]])),
  }),
);

export interface ReadPlan {
  plan: ChannelPlan;
  /** The centres of the channels that the file marks to be skipped. */
  skippedHz: number[];
}

const FREQUENCY_NAME = /fr[eé]q|cent(er|re)|mitte|\b[kmg]?hz\b/i;
const WIDTH_NAME = /width|\bbw\b|breite/i;

/** A row may hold a single number, so the rows are all that lies under the heading. */
function tableIn(file: ByteFile, lines: Line[], chooser: Chooser): Table {
  const holdsNumber = (line: Line): boolean => !isRemark(line) && line.fields.some(isQuantity);
  const headingAt = lines.findIndex(
    (line, at) =>
      !holdsNumber(line) && FREQUENCY_NAME.test(line.text) && at + 1 < lines.length && holdsNumber(lines[at + 1]),
  );
  const first = headingAt >= 0 ? headingAt + 1 : lines.findIndex(holdsNumber);
  if (first < 0) throw file.error('it has no row with a frequency, such as Calling,156.8 MHz.');
  const rows = lines
    .slice(first)
    .filter((line) => !isRemark(line) && !isSummary(line.fields) && line.text !== lines[headingAt]?.text);
  if (rows.at(-1)?.end === 'cut') chooser.warnings.push(cutWarning(rows.splice(-1)[0].number));
  if (rows.length === 0 || rows.length > MAX_PLAN_CHANNELS) {
    throw file.error(`a plan has from 1 to ${MAX_PLAN_CHANNELS} channels.`);
  }
  return new Table(file, lines.slice(0, first), rows, chooser);
}

function channelsIn(table: Table, chooser: Chooser): Pick<ChannelPlan, 'channels'> & Pick<ReadPlan, 'skippedHz'> {
  const columns = [...table.names.keys()];
  const called = (pattern: RegExp): number | undefined => columns.find((column) => pattern.test(table.names[column]));
  const optional = (choice: 'nameColumn' | 'widthColumn', guess: number | undefined): number | null => {
    const chosen = chooser.chosen(choice);
    return chosen === undefined ? chooser.use(choice, guess ?? null) : chosen;
  };
  const isChirp = [/^location$/i, /^frequency$/i, /^(duplex|mode)$/i].every((name) => called(name) !== undefined);
  const width = optional('widthColumn', called(WIDTH_NAME));
  const center = chooser.column('frequencyColumn', 'frequency', () => {
    const numeric = table.numericColumns.filter((column) => column !== width);
    const candidates = [
      table.columnsNamed(/^frequency$/i),
      numeric.filter((column) => FREQUENCY_NAME.test(table.names[column]) || table.holdsHertz(column)),
    ];
    return candidates.find(({ length }) => length > 0) ?? numeric;
  });
  const others = columns.filter((column) => column !== center && column !== width);
  const [mode, skip] = [called(/^(mode|modulation)$/i), called(/^skip$/i)];
  const byHeading = [/name|label/i, /chan|kanal|canal|^ch\b/i].flatMap((name) =>
    others.filter((column) => name.test(table.names[column])),
  );
  const name = optional('nameColumn', byHeading.at(0) ?? others.find((column) => column !== mode));
  chooser.checkApart({ frequencyColumn: center, widthColumn: width, nameColumn: name });

  // A radio's unused memories have no frequency.
  const written = table.rows.length;
  table.rows = table.rows.filter(({ fields }) => !isBlank(fields[center]) && !/^0[.,]?0*$/.test(fields[center]));
  if (table.rows.length === 0) throw table.file.error('none of its rows has a frequency.');
  const { rows } = table;
  if (rows.length < written) {
    chooser.warnings.push(`Left out ${counted(written - rows.length, 'row')} with no frequency.`);
  }
  const centersHz = table.frequenciesHz(center, isChirp ? 'MHz' : undefined).map(Math.round);
  table.rows = width === null ? [] : rows.filter(({ fields }) => !isBlank(fields[width]));
  const stated = width === null || table.rows.length === 0 ? [] : table.frequenciesHz(width, undefined, 'widthUnit');
  const widthsHz = new Map(table.rows.map((row, index) => [row, stated[index]]));
  const stepsHz = differences([...new Set(centersHz)].sort((a, b) => a - b));
  const assumedHz = Math.min(USUAL_WIDTH_HZ, ...stepsHz);
  let assumed = 0;
  const channels = rows.map((row, index) => {
    const [kind, usualHz] = MODES.get(row.fields[mode ?? -1]?.toLowerCase()) ?? [];
    const [centerHz, widthHz = assumedHz] = [centersHz[index], widthsHz.get(row) ?? usualHz];
    if (!widthsHz.has(row) && !usualHz) assumed++;
    if (!(centerHz > 0 && widthHz > 0)) throw table.error(row, 'a frequency and a width lie above 0 Hz.');
    const own = row.fields[name ?? -1]?.slice(0, MAX_CHANNEL_NAME);
    return { name: own || megahertzName(centerHz), centerHz, widthHz, ...(kind && { mode: kind }) };
  });
  if (assumed > 0) {
    chooser.warnings.push(
      `${table.file.name} gives no width or known mode for ${counted(assumed, 'channel')}, so ${formatBandwidth(assumedHz)} was taken.`,
    );
  }
  return { channels, skippedHz: centersHz.filter((_, index) => /^s$/i.test(rows[index].fields[skip ?? -1] ?? '')) };
}

export function readPlanFile(path: string, chooser: Chooser): Promise<ReadPlan> {
  const name = basename(path, extname(path)).slice(0, 90);
  return chooser.read(path, FORM, async (file) => {
    if (/^\s*\{/.test(await textHead(file))) {
      return { plan: await jsonIn(file, channelPlanSchema, MAX_JSON_BYTES), skippedHz: [] };
    }
    const { channels, skippedHz } = channelsIn(tableIn(file, await readLines(file, MAX_LINES), chooser), chooser);
    return {
      plan: checked(channelPlanSchema, { id: name, name, channels }, `${file.name} is not a plan.`, FileError),
      skippedHz,
    };
  });
}
