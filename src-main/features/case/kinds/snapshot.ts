import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { SettingError } from '../../../../src-shared/errors';
import type { KeptVerdicts } from '../../../../src-shared/features/case/contract';
import { lettered } from '../../../../src-shared/letters';
import type { Place } from '../../../../src-shared/local-plane';
import { formatPosition } from '../../../../src-shared/position';
import { distanceText } from '../../../../src-shared/reach';
import { standingEvents } from '../../../../src-shared/timeline';
import { formatRange } from '../../../../src-shared/wording';
import { openFile } from '../../../engine/commands/source';
import type { Part } from '../../../engine/parts';
import { markup } from '../../../files/io/markup';
import { instrumentText, startText } from '../../../files/report/frame';
import { factsTable } from '../../../files/report/html-table';
import { readNotes } from '../../../files/store/notes-file';
import { SIMULATED_WARNING } from '../../../recording/recording';
import { eventTable } from '../../report/tables';
import { keptTableHtml } from '../kept-table-html';
import type { ItemKind } from '../kind';
import { figureOf } from '../pictures';
import { localTimeNote, PICTURE_FILE, readSnapshot, SNAPSHOT_FILE } from '../snapshot-file';

/** In the workspace of a reopened snapshot. */
class Reopened implements Part {
  keptVerdicts: KeptVerdicts | null = null;

  state(): { keptVerdicts: KeptVerdicts | null } {
    return { keptVerdicts: this.keptVerdicts };
  }
}

const gatheredText = (far: Place, place: Place | null): string =>
  `Gathered on the way, as far as ${formatPosition(far)}${place ? `, ${distanceText(place, far)} from there` : ''}`;

export const snapshot: ItemKind = {
  folder: 'snapshots',
  isItem: (path, isFolder) => isFolder && existsSync(join(path, SNAPSHOT_FILE)),
  async describe(path) {
    const { range, timeMs, place, warnings, data, verdict, source } = await readSnapshot(path);
    const simulated = warnings.includes(SIMULATED_WARNING);
    return {
      about: lettered(source.instrument?.rack?.letter, formatRange(range)),
      timeMs,
      place: place ?? undefined,
      simulated,
      verdict,
      data: data.map(({ file }) => file),
    };
  },
  pictureOf: (path) => join(path, PICTURE_FILE),
  async open(session, path, wanted) {
    const { data: all, verdict, verdicts } = await readSnapshot(path);
    const data = all.find(({ file }) => wanted === undefined || file === wanted);
    if (!data) throw new SettingError('This snapshot holds no such data.');
    await openFile(session, join(path, data.file));
    session.workspace.use(Reopened).keptVerdicts = { verdict, verdicts };
    const { info } = session.open.history;
    info.name = `Snapshot ${basename(path)}, ${basename(data.file, '.fsweep')}`;
    info.warnings.push(...data.warnings.filter((warning) => !info.warnings.includes(warning)));
  },
  async report(path) {
    const { timeMs, place, gatheredFrom, source, warnings, verdicts, setUp, tables, data, utcOffsetMinutes } =
      await readSnapshot(path);
    const notes = await Promise.all(data.map(async ({ file }) => (await readNotes(join(path, file))).notes));
    return {
      facts: [
        ['Measured', startText(timeMs)],
        ['Place', place && formatPosition(place)],
        ['Verdicts, holds and tables', gatheredFrom ? gatheredText(gatheredFrom, place) : null],
        ['Instrument', instrumentText(source.instrument)],
      ],
      warnings,
      info: source,
      places: [gatheredFrom, place].flatMap((each) => each ?? []),
      findings: verdicts,
      body: markup`${await figureOf(join(path, PICTURE_FILE), 'The plot', `The plot, as it was on screen. ${localTimeNote(utcOffsetMinutes)}`)}
${tables.map(keptTableHtml)}
${eventTable('Notes', standingEvents(notes.flat()))}
<section class="together"><h2>How it was measured</h2>${factsTable(setUp)}</section>`,
    };
  },
};
