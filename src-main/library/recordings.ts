import type { ExportOptions, ExportResult } from '../engine/analysis/convert';
import * as files from '../files/open';
import type { OpenOptions, Recording } from '../recording/recording';
import { inLibraryTerms } from './table-choices';

/** Opens any recording that Fieldsweep reads, recognised by its content first and its name second. */
export const openRecording = (path: string, options: OpenOptions = {}): Promise<Recording> =>
  files.openRecording(path, options).catch(inLibraryTerms);

/** Writes a recording, or a stretch of it, in the format that the name's extension asks for. */
export async function exportRecording(
  recording: Recording,
  path: string,
  options: ExportOptions = {},
): Promise<ExportResult> {
  // Loaded late: the writers' schemas would double the heap that every collection of garbage walks.
  return (await import('../engine/analysis/convert')).exportRecording(recording, path, options);
}
