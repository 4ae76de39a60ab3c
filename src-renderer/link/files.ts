import type { Facts } from '../../src-shared/contract/file-work';
import type { FileChoice } from '../../src-shared/contract/host';
import { MissingFactsError, TableChoiceError } from '../../src-shared/errors';
import { localStamp } from '../../src-shared/timeline';
import { answerTo, ui } from '../ui.svelte';
import { call, run, showError } from './engine.svelte';
import { mayOpenFile } from './leave-source';
import { notify } from './notices.svelte';
import { chooseColumns } from './tables';
import { desktop, folderUrl } from './transport';

type Reading = (payload: Facts & { file: string }) => Promise<unknown>;

/** A token for a file that the user picks, or null if they cancel. */
export function chooseFile(choice: FileChoice): Promise<string | null> {
  return desktop ? desktop.chooseFile(choice) : answerTo(import('../dialogs/FilePicker.svelte'), { choice });
}

/** Files that the page itself reads, from the computer that shows it. None if the user cancels. */
export function pickFiles(accept: string, multiple = false): Promise<File[]> {
  const picker = Object.assign(document.createElement('input'), { type: 'file', multiple, accept });
  return new Promise((resolve) => {
    picker.onchange = picker.oncancel = () => resolve([...(picker.files ?? [])]);
    picker.click();
  });
}

/** The last part of a path of either kind. */
export const baseName = (path: string): string => path.replace(/.*[\\/]/, '');

/** Runs a command that reads a file, and asks for the facts that the file lacks. */
async function readAsking(file: string, attempt: Reading, known: Facts = {}): Promise<void> {
  try {
    await attempt({ ...known, file });
  } catch (error) {
    if (error instanceof TableChoiceError) {
      // The engine checks that each choice is one that its command takes.
      return chooseColumns(error, (choices) => attempt({ ...known, ...(choices as Facts), file }));
    }
    if (!(error instanceof MissingFactsError)) return showError(error);
    const earlier = (await run('getFacts', { file })) ?? {};
    const { message, missing } = error;
    const facts = (await answerTo(import('../dialogs/Facts.svelte'), { message, missing, earlier })) as Facts | null;
    if (facts) await readAsking(file, attempt, { ...known, ...facts });
  }
}

export async function chooseAndRead(title: string, extensions: string[], attempt: Reading): Promise<void> {
  const file = await chooseFile({ title, extensions });
  if (file) await readAsking(file, attempt);
}

/** Asks first if the file would end a live run. A drive's log, for one, opens beside it. */
export async function openFile(token: string | Promise<string | null>): Promise<void> {
  const file = await token;
  const isSource = file ? await run('isSourceFile', { file }) : undefined;
  if (!file || isSource === undefined || (isSource && !(await mayOpenFile()))) return;
  await readAsking(file, async (payload) => {
    if (isSource) return call('open', payload);
    const { job, task } = await call('openBeside', payload);
    [ui.job, ui.tasks[job]] = [job, task];
  });
}

/** In a browser, the file is saved in the served folder and then also downloaded. */
export async function chooseAndWrite(
  title: string,
  stem: string,
  extensions: string[],
  write: (file: string) => Promise<unknown>,
): Promise<void> {
  const file = await chooseFile({ title, extensions, saveAs: `${stem}_${localStamp()}.${extensions[0]}` });
  if (!file) return;
  try {
    await write(file);
  } catch (error) {
    return showError(error);
  }
  const names = file.endsWith('.sigmf-meta') ? [file, file.replace(/meta$/, 'data')] : [file];
  if (!desktop) {
    for (const name of names) {
      Object.assign(document.createElement('a'), { href: folderUrl(name), download: name }).click();
    }
  }
}

/** Tokens for files that were dropped or picked in the page. Of several, such as a SigMF pair, the last is given, unless it only goes with another. */
export async function tokenOfFiles(files: File[]): Promise<string | null> {
  let token: string | null = null;
  const isMain = ({ name }: File): number => Number(!/\.(txt|det|notes\.json)$/i.test(name));
  for (const file of files.toSorted((a, b) => isMain(a) - isMain(b))) {
    if (desktop) {
      token = await desktop.tokenOfDropped(file);
      continue;
    }
    if (file.size > 2 ** 24) notify('info', `Uploading ${file.name}…`);
    const response = await fetch(folderUrl(file.name), { method: 'PUT', body: file });
    token = (await response.json()) as string;
    if (!response.ok) throw new Error(token);
  }
  return token;
}
