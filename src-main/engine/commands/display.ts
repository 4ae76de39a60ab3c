import type { displaySchemas, Payload } from '../../../src-shared/contract/commands';
import { SettingError } from '../../../src-shared/errors';
import { describeCorrections, unitOffsetDb } from '../../../src-shared/measure/corrections';
import { withSpread } from '../../../src-shared/measure/spread';
import { formatStamp } from '../../../src-shared/timeline';
import { toDb } from '../../../src-shared/units';
import type { Session } from '../session';
import { mainTrace } from './settings';
import { exportAgainstTime, showsTime } from './time-plot';
import type { Handlers } from '../../../src-shared/contract/parts';

async function exportTrace(session: Session, { file, trace, twoColumns }: Payload<'exportTrace'>): Promise<void> {
  const { settings, display } = session;
  const shown = mainTrace(session, trace);
  const data = display.traces.dataOf(trace);
  if (!data) throw new SettingError('A difference cannot be exported. Export its two traces.');
  const { spectrum: raw, highest, corrector, isMixed, hold, origin = display.originOf(raw) } = data;
  const { unit } = corrector;
  // Holds are updated in place, and writing takes a while.
  const plain = corrector.withoutAntenna.apply({ ...withSpread(raw, highest), power: raw.power.slice() });
  const power = shown.power.slice();
  const { sourceComments, writeScanCsv, writeTraceCsv } = await import('../../files/formats/traces/csv-writer');
  if (twoColumns) {
    return session.saved(file, [await writeScanCsv(file, plain, { overwrite: true })]);
  }
  const extra =
    unit === raw.unit ? undefined : { unit, levelAt: (bin: number) => toDb(power[bin]) + unitOffsetDb(unit, raw) };
  const { source, fix, averaged } = origin;
  const { offsetDb, tables } = describeCorrections(corrector);
  const { mode } = settings.traces[trace];
  const notes = {
    ...(source && sourceComments(source)),
    trace: mode === 'frozen' && hold ? `frozen ${hold}` : mode,
    gate: origin.gate ?? undefined,
    ...(averaged && { averaged: `${formatStamp(averaged.fromMs)} to ${formatStamp(averaged.toMs)}` }),
    vbw_hz: origin.vbwHz ?? 'unknown',
    attenuation_db: origin.attenuationDb ?? 'unknown',
    offset_db: isMixed ? 'varies' : offsetDb,
    corrections: isMixed ? 'varies' : tables.join(' + ') || 'none',
    position:
      fix && session.store.preferences.exportsPositions
        ? `${fix.latitude.toFixed(6)} ${fix.longitude.toFixed(6)}`
        : 'none',
  };
  await writeTraceCsv(file, { ...plain, flags: shown.flags }, { overwrite: true, notes, extra });
  session.saved(file);
}

async function exportTable(
  session: Session,
  { file, lines, remarks, isOfSource }: Payload<'exportTable'>,
): Promise<void> {
  const { sourceComments } = await import('../../files/formats/traces/csv-writer');
  const { commentLines } = await import('../../files/tables/csv-table');
  const { csvLine } = await import('../../files/io/fields');
  const source = isOfSource && session.source ? sourceComments(session.source.history.info) : {};
  await session.save(file, commentLines(source, remarks) + lines.map(csvLine).join(''));
}

export function displayCommands(session: Session): Handlers<typeof displaySchemas> {
  const { screen } = session;
  return {
    view(view) {
      // One that was on its way when the focus moved would draw this receiver under another's name.
      if (session === session.rack.focus) screen.setView(view);
    },
    acknowledge: () => screen.acknowledge(),
    clearTraces: () => screen.display.restart(),
    exportTrace: (payload) =>
      showsTime(session) ? exportAgainstTime(session, payload.file) : exportTrace(session, payload),
    exportTable: (payload) => exportTable(session, payload),
    exportImage: ({ file, png }) => session.save(file, png),
  };
}
