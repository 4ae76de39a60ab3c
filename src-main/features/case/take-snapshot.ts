// A snapshot is taken in two steps, so that the picture, the tables and the data are all of one moment: the engine
// holds its data and gives their picture, and the window draws that picture and sends it back.
import { join } from 'node:path';
import type { Payload } from '../../../src-shared/contract/commands';
import type { Picture } from '../../../src-shared/contract/frame';
import { filedSettings, type Settings } from '../../../src-shared/contract/settings';
import { messageOf, SettingError } from '../../../src-shared/errors';
import { keptTableOf } from '../../../src-shared/features/case/kept-table';
import { flagWarnings } from '../../../src-shared/flags';
import { describeFrozen } from '../../../src-shared/frozen-wording';
import { farthestAway, placesSince } from '../../../src-shared/reach';
import { rangeAround } from '../../../src-shared/spectrum';
import { localStamp } from '../../../src-shared/timeline';
import { formatBandwidth, formatDuration, formatFrequency } from '../../../src-shared/units';
import { formatRange } from '../../../src-shared/wording';
import type { Session } from '../../engine/session';
import { failsAs } from '../../files/io/byte-file';
import { renameFile } from '../../files/io/held-file';
import { writeContent } from '../../files/io/output-file';
import type { Facts } from '../../files/report/html-table';
import { settingsAt } from '../../recording/recorded-corrections';
import { SIMULATED_WARNING } from '../../recording/recording';
import { levelFacts, markerReadings } from '../report/tables';
import type { CaseFolder } from './folder';
import { holdSamples, holdTraces, type HeldData } from './snapshot-data';
import { localTimeNote, PICTURE_FILE, SNAPSHOT_FILE, type Snapshot } from './snapshot-file';
import { VERDICT_SHEETS, verdictsIn } from './snapshot-verdicts';
import { writeJson } from './stored-json';

const TRACE_WORDS: Record<Settings['traces'][number]['mode'], string> = {
  off: 'off',
  write: 'latest',
  max: 'max hold',
  min: 'min hold',
  average: 'average',
  frozen: 'frozen',
  difference: 'difference',
};

export interface HeldSnapshot {
  picture: Picture;
  content: Omit<Snapshot, 'data'>;
  data: HeldData[];
}

function setUpOf(session: Session, { spectrum, zeroSpan, unit, corrections }: Picture, timeMs: number): Facts {
  const { settings, screen, open } = session;
  const { info } = open.history;
  const shown = zeroSpan ? null : spectrum;
  const inTime = screen.timeView?.trace ?? null;
  const traces = shown?.traces.map(({ index, frozen }) => {
    const { mode, count } = settings.traces[index];
    return `Trace ${index + 1}: ${frozen ? describeFrozen(frozen) : TRACE_WORDS[mode]}${mode === 'average' ? ` of up to ${count}` : ''}`;
  });
  const attenuationDb = settingsAt(open.history, timeMs)?.settings.attenuationDb ?? null;
  const { settings: levels } = zeroSpan ? screen.timeCorrector : screen.display.corrector;
  return [
    ['Source', info.name],
    ['Frequencies', shown && formatRange(shown.range)],
    ['Resolution (RBW)', shown && formatBandwidth(shown.rbwHz)],
    ['Frequency', inTime && formatFrequency(inTime.centerHz)],
    ['Bandwidth', inTime && formatBandwidth(inTime.bandwidthHz)],
    ['Duration', inTime && formatDuration(inTime.durationS)],
    ['Traces', traces?.join('\n') ?? null],
    ['Gate', shown?.gate ?? null],
    ...levelFacts(info, { ...levels, attenuationDb }, unit),
    [
      'Mixed levels',
      corrections.isMixed ? 'The offset or a table changed. Each part has those of its own time.' : null,
    ],
  ];
}

/** All in one turn, so that no frame comes between. Null while the window has no plot. */
export function holdSnapshot(session: Session): HeldSnapshot | null {
  const { screen, settings, open } = session;
  const picture = screen.still();
  if (!picture) return null;
  const { timeView } = screen;
  const channel = timeView && rangeAround(timeView.trace.centerHz, timeView.trace.bandwidthHz);
  const range = channel ?? picture.spectrum?.range;
  if (!range) throw new SettingError('There is no trace yet.');
  const { name, instrument, unit, warnings } = open.history.info;
  const timeMs = timeView?.trace.timeMs ?? picture.timeMs;
  const flags = [...(timeView?.trace.flags ?? picture.flags)];
  open.survey.passed.choose(timeMs);
  const fix = open.positions.log.at(timeMs);
  const travelled = placesSince(open.positions.log, open.history.info.startMs);
  const far = farthestAway(fix ?? travelled.at(-1), travelled);
  const judged = verdictsIn(session, picture);
  const { spectrum, zeroSpan } = picture;
  const markers =
    spectrum?.readouts && !zeroSpan && markerReadings(spectrum.readouts.markers, settings, spectrum.binHz);
  const isSimulated = instrument?.simulated || picture.spectrum?.traces.some(({ frozen }) => frozen?.simulated);
  const data = timeView ? holdSamples(session, timeView) : holdTraces(session);
  const content = {
    timeMs,
    place: fix && { latitude: fix.latitude, longitude: fix.longitude },
    gatheredFrom: far && { latitude: far.latitude, longitude: far.longitude },
    source: { name, instrument: instrument && { ...instrument }, unit },
    range,
    unit: picture.unit,
    flags,
    ...judged,
    tables: [...(markers && markers.rows.length > 0 ? [keptTableOf(markers)] : []), ...judged.tables],
    warnings: [
      ...new Set([
        ...(isSimulated ? [SIMULATED_WARNING] : []),
        ...warnings,
        ...data.flatMap((each) => each.warnings),
        ...flagWarnings(flags),
        ...judged.warnings,
      ]),
    ],
    setUp: setUpOf(session, picture, timeMs).flatMap(([fact, value]): [string, string][] =>
      value ? [[fact, String(value)]] : [],
    ),
    settings: filedSettings(settings),
  };
  return { picture, content, data };
}

/** Gives the item's path, and remarks on data that could not be kept. */
export function saveSnapshot(
  folder: CaseFolder,
  { content, data }: HeldSnapshot,
  { png, tables, utcOffsetMinutes }: Payload<'saveSnapshot'>,
): Promise<{ path: string; remarks: string[] }> {
  return folder.withDraft('snapshot', async (draft) => {
    const remarks = data.length === 0 ? ['It holds no data to reopen.'] : [];
    const kept: Snapshot['data'] = [];
    for (const { file, warnings, write } of data) {
      // A live run may have dropped the samples by now. The picture and the verdicts are still worth keeping.
      await write(join(draft, file)).then(
        () => kept.push({ file, warnings }),
        (error: unknown) => remarks.push(`Its data was not kept. ${messageOf(error)}`),
      );
    }
    const own = [...VERDICT_SHEETS, ...content.tables.map(({ title }) => title)];
    const others = tables
      .filter(({ title, rowCount }) => rowCount > 0 && !own.includes(title))
      .map((table) => {
        const hasTimes = table.rows.flat().some((field) => /\d\d:\d\d/.test(field ?? ''));
        return {
          ...table,
          caption: [table.caption, hasTimes && localTimeNote(utcOffsetMinutes)].filter(Boolean).join(' '),
        };
      });
    const hasHold = content.settings.traces.some(({ mode }) => mode !== 'write' && mode !== 'off');
    const isGathered = hasHold || content.verdicts.length > 0 || others.length > 0;
    await writeContent(join(draft, PICTURE_FILE), png, {});
    await writeJson(join(draft, SNAPSHOT_FILE), {
      ...content,
      utcOffsetMinutes,
      gatheredFrom: isGathered ? content.gatheredFrom : undefined,
      tables: [...content.tables, ...others],
      data: kept,
    });
    const path = await folder.add('snapshot', localStamp(), (to) =>
      renameFile(draft, to).catch(failsAs('written', to)),
    );
    return { path, remarks };
  });
}
