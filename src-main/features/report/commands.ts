import type { report, ReportRequest } from '../../../src-shared/features/report/contract';
import { levelChangesMs } from '../../recording/recorded-corrections';
import { readMarkers } from '../../engine/display/marker-readings';
import type { Session } from '../../engine/session';
import type { Source } from '../../engine/source';
import type { Handlers } from '../../../src-shared/contract/parts';
import { OtherDrive } from '../hunt/commands';
import { References } from '../compare/references';
import { readReferenceFloors } from '../floor/book';
import { recallResults } from '../intermod/results';
import { licensingIn } from '../stations/kept-list';
import { passedRemarks } from './chosen-spans';
import { gatherLogReport } from './log-report';
import { emptyMapWarnings, gatherReport, isMapPath, rendererFor, type ReportSources } from './site-report';

/** All that the window has made of a source. */
export function sourcesIn(session: Session, source: Source, request: ReportRequest, isMap: boolean): ReportSources {
  const { settings, display, workspace } = session;
  return {
    ...request,
    recording: source.history,
    survey: source.survey,
    fixes: source.positions.log,
    settings: { ...settings, attenuationDb: source.status().applied.attenuationDb ?? settings.attenuationDb },
    levels: { correctorAt: source.correctors(), changesMs: levelChangesMs(source.history) },
    baseline: session.use(References).ofReport(session, source.survey.visit),
    region: session.store.preferences.region,
    judging: source.judging,
    parts: workspace,
    licensing: () => licensingIn(session),
    markers: readMarkers(display, settings),
    locates: session.work.hunt.isLocated,
    isMap,
  };
}

/** @param name its extension chooses the format */
export async function renderSource(
  session: Session,
  source: Source,
  name: string,
  request: ReportRequest,
): Promise<{ text: string; remarks: string[] }> {
  const renderer = rendererFor(name);
  await session.use(References).restored;
  await readReferenceFloors(session);
  recallResults(session);
  const sources = sourcesIn(session, source, request, isMapPath(name));
  const report = await gatherReport(sources);
  const leftOut = sources.isMap ? [] : [...session.use(References).remarks(session), ...passedRemarks(report)];
  return { text: renderer(report), remarks: [...emptyMapWarnings(sources), ...leftOut] };
}

/** Another tool's log, while one is shown, takes the source's place. */
const render: typeof renderSource = async (session, source, name, request) => {
  const levelLog = session.workspace.use(OtherDrive).log;
  if (!levelLog) return renderSource(session, source, name, request);
  return {
    text: rendererFor(name)(await gatherLogReport(levelLog, request, session.settings.shadowingM)),
    remarks: [],
  };
};

export const commands = (session: Session): Handlers<typeof report.commands> => ({
  writeReport: ({ file, ...request }) =>
    session.whenSurveyed('Writing', async (source) => {
      const { text, remarks } = await render(session, source, file, request);
      return session.save(file, text, remarks);
    }),
  renderReport: (request) =>
    session.whenSurveyed('Writing', async (source) => {
      const { text, remarks } = await render(session, source, 'report.html', request);
      return { html: text, remarks };
    }),
  savePdf: ({ file, pdf, remarks }) => session.save(file, pdf, remarks),
});
