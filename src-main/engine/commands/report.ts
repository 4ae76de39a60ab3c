import { basename } from 'node:path';
import type { Handlers } from '../../../src-shared/contract/commands';
import type { ReportRequest } from '../../../src-shared/contract/report';
import { writeContent } from '../../files/io/output-file';
import { levelChangesMs } from '../../recording/recorded-corrections';
import { readMarkers } from '../display/marker-readings';
import type { Session } from '../session';
import type { Source } from '../source';

type WhenSurveyed = <T>(job: (source: Source) => Promise<T>) => Promise<T>;

/** @param name its extension chooses the format */
async function render(
  session: Session,
  source: Source,
  name: string,
  request: ReportRequest,
): Promise<{ text: string; remarks: string[] }> {
  const { emptyMapWarnings, gatherReport, isMapPath, rendererFor } = await import('../survey/site-report');
  const renderer = rendererFor(name);
  const { settings, display, baseline, levelLog } = session;
  if (levelLog) {
    const { gatherLogReport } = await import('../survey/log-report');
    return { text: renderer(gatherLogReport(levelLog, request, settings.shadowingM)), remarks: [] };
  }
  const sources = {
    ...request,
    recording: source.history,
    survey: source.survey,
    fixes: source.positions.log,
    settings: { ...settings, attenuationDb: source.status().applied.attenuationDb ?? settings.attenuationDb },
    levels: { correctorAt: source.correctors(), changesMs: levelChangesMs(source.history) },
    baseline,
    judging: source.judging,
    runs: session.runs.under(settings),
    earlierTests: session.runs.earlierTests,
    markers: readMarkers(display, settings),
    isMap: isMapPath(name),
  };
  return { text: renderer(gatherReport(sources)), remarks: emptyMapWarnings(sources) };
}

export function reportCommands(
  session: Session,
  whenSurveyed: WhenSurveyed,
): Pick<Handlers, 'writeReport' | 'renderReport' | 'savePdf'> {
  async function save(file: string, content: string | Uint8Array, remarks: string[]): Promise<void> {
    await writeContent(file, content, { overwrite: true });
    session.notify('info', [`Saved ${basename(file)}.`, ...remarks].join(' '));
  }
  return {
    writeReport: ({ file, ...request }) =>
      whenSurveyed(async (source) => {
        const { text, remarks } = await render(session, source, file, request);
        await save(file, text, remarks);
      }),
    renderReport: (request) =>
      whenSurveyed(async (source) => {
        const { text, remarks } = await render(session, source, 'report.html', request);
        return { html: text, remarks };
      }),
    savePdf: ({ file, pdf, remarks }) => save(file, pdf, remarks),
  };
}
