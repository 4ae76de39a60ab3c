import { tick } from 'svelte';
import { keptTableOf, MAX_KEPT_TABLES, type KeptTable } from '../../../src-shared/features/case/kept-table';
import { figure, words, type Field } from '../../../src-shared/table';
import { dock, type DockedTable } from '../../layout/dock.svelte';
import { currentJob } from '../../layout/jobs';
import { call, link, showError } from '../../link';
import { ui } from '../../ui.svelte';
import { caseView, settleOffer } from './case.svelte';

const isFigure = (field: Field): boolean => /^[<>~≈±+−-]? ?\d|^$|^[–—-]$/.test(String(field ?? ''));

function keptOf({ title, lines, remarks }: DockedTable): KeptTable {
  const [headings, ...rows] = lines();
  const columns = headings.map((heading, at) =>
    (rows.every((row) => isFigure(row[at])) ? figure : words)(String(heading), (row: Field[]) => row[at]),
  );
  return keptTableOf({ title, caption: remarks().join(' '), rows, columns });
}

/** The window draws the picture of the data that the engine holds, so that all in a snapshot is of one moment. */
export async function takeSnapshot(): Promise<void> {
  // If this snapshot fails, its caption must not go to the one before.
  caseView.uncaptioned = null;
  const picture = currentJob().middle === 'page' ? null : await call('holdSnapshot', {});
  if (!picture || !ui.renderPng) throw new Error('A snapshot is of the plots. Choose a job that shows them.');
  link.onPicture(picture);
  // Tables that were folded away are no part of the view. The engine has those of the verdicts.
  const shown = (): DockedTable[] => (dock.isOpen ? dock.tables.filter(({ isOfSource }) => isOfSource) : []);
  const reading = tick().then(() => shown().slice(0, MAX_KEPT_TABLES).map(keptOf));
  const [png, tables] = await Promise.all([ui.renderPng(true), reading]);
  // If the last case cannot be opened, the snapshot is still kept, in a new one.
  await settleOffer('Which case is this snapshot for?', 'It has been taken. ').catch(showError);
  caseView.uncaptioned = await call('saveSnapshot', {
    png,
    tables,
    utcOffsetMinutes: -new Date(picture.timeMs).getTimezoneOffset(),
  });
}
