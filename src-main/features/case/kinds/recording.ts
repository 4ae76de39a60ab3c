// A recording in any format that Fieldsweep opens, with its notes and the user's choices beside it.
import { statSync } from 'node:fs';
import { lettered } from '../../../../src-shared/letters';
import { formatDuration } from '../../../../src-shared/units';
import { formatRange, formatRanges } from '../../../../src-shared/wording';
import { analysisOf } from '../../../engine/analysis/analyze';
import { openFile } from '../../../engine/commands/source';
import { FileSource } from '../../../engine/replay/file-source';
import { recordedSettings } from '../../../engine/survey/recorded-settings';
import { useOf } from '../../../files/io/in-use';
import { openRecording } from '../../../files/open';
import { acceptedSerials } from '../../../receivers/calibration';
import { isSimulated, notesPaths, type OpenOptions, type Recording } from '../../../recording/recording';
import { tunedRanges } from '../../../recording/tuned-ranges';
import { passedRemarks } from '../../report/chosen-spans';
import { sourcesIn } from '../../report/commands';
import { contentOf, placesOf } from '../../report/html';
import type { SiteReport } from '../../report/report-data';
import { scanForReport } from '../../report/report-recording';
import { licensingIn } from '../../stations/kept-list';
import { gatherReport } from '../../report/site-report';
import { baselineFor } from '../case-reference';
import { choicesPath, positionsPath, readChoices, readPositions } from '../choices';
import { FileKeeper } from '../file-keeper';
import type { ItemKind, ReportContext } from '../kind';
import { isOtherHalf, otherHalfOf } from '../pairs';

async function withRecording<T>(
  path: string,
  more: OpenOptions,
  use: (recording: Recording) => Promise<T>,
): Promise<T> {
  const recording = await openRecording(path, { ...(await readChoices(path)).options, ...more });
  return use(recording).finally(() => recording.close());
}

/** The open one is reported as the window has it, with its markers. */
async function reportOf(path: string, { session, reference, work }: ReportContext): Promise<SiteReport> {
  const { source, store } = session;
  const changeThresholdDb = reference?.thresholdDb ?? session.settings.changeThresholdDb;
  if (source instanceof FileSource && source.path === path && source.surveyShare === 1) {
    const sources = sourcesIn(session, source, { marked: session.work.hunt.marked }, false);
    const baseline = baselineFor(path, source.history.info, reference);
    return gatherReport({ ...sources, settings: { ...sources.settings, changeThresholdDb }, baseline });
  }
  const [choices, positions] = await Promise.all([readChoices(path), readPositions(path)]);
  const options = { signal: work.signal, acceptedSerials: () => acceptedSerials(store.memory.calibrations) };
  return withRecording(path, options, (recording) => {
    const settings = {
      ...recordedSettings(recording),
      rbwHz: null,
      vbwHz: null,
      window: null,
      changeThresholdDb,
      ...choices.settings,
    };
    const sources = {
      settings,
      fixes: positions?.log ?? recording.fixes,
      marked: choices.marked,
      licensing: () => licensingIn(session, null),
      locates: choices.isLocated ?? false,
    };
    return scanForReport(
      recording,
      {
        ...sources,
        region: store.preferences.region,
        baseline: baselineFor(path, recording.info, reference),
        isMap: false,
      },
      { ...analysisOf(settings), ...work },
    );
  });
}

export const recording: ItemKind = {
  folder: 'recordings',
  // One that is still running, or still empty, may yet be discarded.
  isItem: (path, isFolder) =>
    !isFolder &&
    !/\.(notes|choices|positions)\.json$/.test(path) &&
    !isOtherHalf(path) &&
    Boolean(statSync(path, { throwIfNoEntry: false })?.size) &&
    useOf(path) !== 'recorded',
  describe: (path) =>
    withRecording(path, {}, async (recording) => {
      const { range, startMs, endMs, instrument } = recording.info;
      const ranges = await tunedRanges(recording);
      const frequencies = ranges ? formatRanges(ranges) : `Within ${formatRange(range)}`;
      const length = endMs > startMs ? `, ${formatDuration((endMs - startMs) / 1000)}` : '';
      return {
        about: lettered(instrument?.rack?.letter, frequencies + length),
        timeMs: startMs,
        simulated: isSimulated(recording.info),
      };
    }),
  companions: async (path) => [
    ...(await otherHalfOf(path).catch(() => [])),
    ...notesPaths(path),
    choicesPath(path),
    positionsPath(path),
  ],
  async open(session, path) {
    await openFile(session, path, (await readChoices(path)).options);
    const { source, workspace } = session;
    if (source instanceof FileSource) await workspace.use(FileKeeper).attach(session, source);
  },
  async report(path, context) {
    const report = await reportOf(path, context);
    if (context.reference?.file !== path) report.warnings.push(...(context.reference?.warnings ?? []));
    return {
      ...contentOf(report),
      places: placesOf(report),
      isCompared: report.comparison !== null,
      remarks: passedRemarks(report),
    };
  },
};
