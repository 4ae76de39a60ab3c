import { existsSync } from 'node:fs';
import { messageOf, SettingError } from '../../src-shared/errors';
import { standingEvents } from '../../src-shared/timeline';
import { ByteFile } from './io/byte-file';
import { asciiHead, textHead } from './io/text';
import { containerProblem } from './formats/containers';
import { factsInName } from './formats/file-names';
import { ANALYZER_TRACE, RAW_IQ, SIGNED_FORMATS, type Format } from './formats/formats';
import { isText } from './formats/signatures';
import { withClippingFlagged } from '../recording/clipped-blocks';
import { withIqSwapped } from '../recording/swapped-iq';
import { withDoubtsFlagged } from '../recording/file-doubts';
import { notesPaths, type OpenOptions, type Recording } from '../recording/recording';
import { checkChannel, refuseOverrides } from './formats/sample-runs';
import { withoutRemovedBearings } from './store/migrations';

async function formatOf(file: ByteFile, options: OpenOptions): Promise<Format> {
  const { name } = file;
  const head = { name, bytes: file.peek(0, 512), text: asciiHead(file) };
  const signed = SIGNED_FORMATS.find((format) => format.matches(head));
  if (signed) return signed;
  // Samples may look like text by chance, so the word of the user or of the name comes first.
  const readsAsText = !(options.format ?? factsInName(name).datatype) && isText(await textHead(file));
  const problem = readsAsText ? undefined : containerProblem(head);
  if (problem) throw file.error(problem);
  if (options.format !== undefined) return RAW_IQ;
  const claimed = SIGNED_FORMATS.flatMap(({ extensions = [] }) => extensions).find((extension) =>
    name.toLowerCase().endsWith(`.${extension}`),
  );
  if (claimed) throw file.error(`it is not a .${claimed} recording that Fieldsweep can read, or its start is damaged.`);
  return readsAsText || /\.(csv|spa)$/i.test(name) ? ANALYZER_TRACE : RAW_IQ;
}

function checkOptions(file: ByteFile, { takes }: Format, options: OpenOptions): void {
  if (!takes.includes('format') && options.format !== undefined) {
    throw new SettingError(`${file.name} is not raw samples, and states its own format. Open it without one.`);
  }
  if (!takes.includes('levelUnit') && (options.levelUnit ?? options.frequencyUnit) !== undefined) {
    throw new SettingError(`${file.name} is not another analyzer's trace, and its units cannot be named.`);
  }
  if (!takes.includes('column') && (options.column ?? options.frequencyColumn) !== undefined) {
    throw new SettingError(`${file.name} is not another analyzer's trace, and its columns cannot be chosen.`);
  }
  if (!takes.includes('channel')) checkChannel(options.channel ?? 0, 1);
  if (!takes.includes('centerHz')) refuseOverrides(file, options);
}

/** Damaged notes are a warning: they must not keep the recording shut. */
async function addNotes(recording: Recording, path: string): Promise<void> {
  try {
    if (!notesPaths(path).some((each) => existsSync(each))) return;
    const { notes, warnings } = await (await import('./store/notes-file')).readNotes(path);
    recording.events.push(...notes);
    recording.info.warnings.push(...warnings);
  } catch (error) {
    recording.info.warnings.push(messageOf(error));
  }
}

/** A SigMF pair is opened by its metadata, whichever half is named. */
export function openedPathOf(path: string): string {
  const metaPath = path.replace(/\.sigmf-data$/, '.sigmf-meta');
  return existsSync(metaPath) ? metaPath : path;
}

/** Opens any recording that Fieldsweep reads, recognised by its content first and its name second. */
export async function openRecording(path: string, options: OpenOptions = {}): Promise<Recording> {
  const file = await ByteFile.open(openedPathOf(path));
  try {
    const format = await formatOf(file, options);
    checkOptions(file, format, options);
    const open = await format.load();
    const recording = await open(file, options);
    recording.info.takes = format.takes.filter((option) => option !== 'swapIq' || recording.info.isIq);
    if (options.swapIq && !recording.info.takes.includes('swapIq')) {
      await recording.close();
      throw new SettingError(`${file.name} has no I and Q that could be swapped.`);
    }
    await addNotes(recording, path);
    recording.events = standingEvents(withoutRemovedBearings(recording.events));
    recording.info.name = file.name;
    if (options.swapIq) recording.info.warnings.push('I and Q were swapped, as you said.');
    const upright = options.swapIq ? withIqSwapped(recording) : recording;
    return await withDoubtsFlagged(withClippingFlagged(upright), file.missing, options);
  } catch (error) {
    await file.close();
    throw error instanceof RangeError ? file.error('it is cut short or damaged.') : error;
  }
}
