// The notes, bearings and identified signals of a live run that was not being recorded, or one measured result.
import { z } from 'zod';
import { eventSchema } from '../../../../src-shared/contract/events';
import { placeSchema, rangeSchema } from '../../../../src-shared/contract/schemas';
import { keptTableSchema, MAX_KEPT_TABLES } from '../../../../src-shared/features/case/kept-table';
import type { Place } from '../../../../src-shared/local-plane';
import { isNote, MAX_EVENTS, standingEvents, type TimelineEvent } from '../../../../src-shared/timeline';
import { counted, listed } from '../../../../src-shared/wording';
import type { Positions } from '../../../engine/source';
import { instrumentSchema, unitSchema } from '../../../files/formats/stored-context';
import { markup } from '../../../files/io/markup';
import { levelBarsChart } from '../../../files/report/charts';
import { instrumentText, startText } from '../../../files/report/frame';
import { SIMULATED_WARNING } from '../../../recording/recording';
import { cellFindings } from '../../cells/report';
import { nameFindings } from '../../names/report';
import { eventTable } from '../../report/tables';
import { keptTableHtml } from '../kept-table-html';
import type { ItemKind, ItemReport } from '../kind';
import { statementSchema } from '../snapshot-file';
import { readJson, writeJson } from '../stored-json';

const level = z.number().nullable();

/** In words and figures alone, as a snapshot's tables are. */
const resultSchema = z.object({
  title: z.string(),
  timeMs: z.number(),
  /** The source's, for a result that has levels. Its warnings then name every flag. */
  unit: unitSchema.optional(),
  findings: z.array(statementSchema),
  warnings: z.array(z.string()),
  /** What it rests on. */
  grounds: z.string(),
  chart: z
    .object({
      label: z.string(),
      range: rangeSchema,
      bars: z.array(z.object({ lowHz: z.number(), highHz: z.number(), level, top: level })),
      scale: z.object({ low: z.number(), high: z.number() }),
    })
    .optional(),
  tables: z.array(keptTableSchema).max(MAX_KEPT_TABLES),
});
export type KeptResult = z.infer<typeof resultSchema>;

const findingsSchema = z.object({
  instrument: instrumentSchema.nullable(),
  /** Where the receiver was for the first of them. The others are from the same site. */
  place: placeSchema.optional(),
  notes: z.array(eventSchema).max(MAX_EVENTS),
  result: resultSchema.optional(),
});
type Content = z.infer<typeof findingsSchema>;

/** Where the receiver was at a moment, as it is stored. */
export function placeAt({ log }: Positions, timeMs: number): Place | undefined {
  const fix = log.at(timeMs);
  return fix ? { latitude: fix.latitude, longitude: fix.longitude } : undefined;
}

export const writeFindings = (path: string, content: Content): Promise<void> =>
  writeJson(path, findingsSchema.parse(content));

async function read(path: string): Promise<Content & { found: TimelineEvent[] }> {
  const { notes, ...rest } = await readJson(path, findingsSchema);
  const standing = standingEvents(notes);
  return { ...rest, notes: standing.filter(isNote), found: standing.filter((note) => !isNote(note)) };
}

function resultReport(result: KeptResult, instrument: Content['instrument']): ItemReport {
  const { title, timeMs, unit, findings, warnings, grounds, chart, tables } = result;
  return {
    facts: [
      ['Measured', startText(timeMs)],
      ['Instrument', instrumentText(instrument)],
    ],
    warnings,
    info: unit && { instrument, unit },
    findings,
    body: markup`<section class="together"><h2>${title}</h2><p><small>${grounds}</small></p>
${chart && levelBarsChart(chart.label, chart.range, chart.bars, chart.scale)}</section>
${tables.map(keptTableHtml)}`,
  };
}

export const findings: ItemKind = {
  folder: 'findings',
  isItem: (path, isFolder) => !isFolder && path.endsWith('.json'),
  async describe(path) {
    const { instrument, place, notes, found, result } = await read(path);
    if (result) {
      return {
        about: result.title,
        timeMs: result.timeMs,
        place,
        simulated: result.warnings.includes(SIMULATED_WARNING),
      };
    }
    const counts = [
      ...(notes.length > 0 || found.length === 0 ? [counted(notes.length, 'note')] : []),
      ...(found.length > 0 ? [counted(found.length, 'finding')] : []),
    ];
    return {
      about: listed(counts),
      timeMs: (notes.at(0) ?? found.at(0))?.timeMs,
      place,
      simulated: instrument?.simulated,
    };
  },
  async report(path) {
    const { instrument, notes, found, result } = await read(path);
    if (result) return resultReport(result, instrument);
    return {
      facts: [['Instrument', instrumentText(instrument)]],
      warnings: instrument?.simulated ? [SIMULATED_WARNING] : [],
      findings: [...cellFindings(found), ...nameFindings(found)],
      body: markup`${eventTable('Bearings and identified signals', found)}${eventTable('Notes', notes)}`,
    };
  },
};
