// Saves a report as PDF: the engine writes its HTML, Chromium prints that, and the engine saves the result.
import { randomUUID } from 'node:crypto';
import { app, BrowserWindow, session, type Session } from 'electron';
import type { Payload } from '../../../src-shared/contract/commands';
import { REPORT_RENDERERS, type ReportWriter } from '../../../src-shared/contract/host';
import { FieldsweepError } from '../../../src-shared/errors';
import { answer } from '../../../src-shared/rpc';
import type { EngineThread } from '../engine-thread';
import { SCHEME } from './window';

const PRINT_TIMEOUT_MS = 120_000;
const LETTER_COUNTRIES = ['US', 'CA', 'MX'];

/** The HTML of each print under way, by its URL. A data URL would be too short for a report with a map. */
const pages = new Map<string, string>();
let printing: Session | undefined;

/** A session in memory that can load those pages and nothing else. */
function createPrintSession(): Session {
  const created = session.fromPartition('print');
  created.protocol.handle(
    SCHEME,
    ({ url }) => new Response(pages.get(url), { headers: { 'Content-Type': 'text/html; charset=utf-8' } }),
  );
  created.webRequest.onBeforeRequest(({ url }, decide) =>
    decide({ cancel: !pages.has(url) && !url.startsWith('data:') }),
  );
  created.setSpellCheckerEnabled(false);
  return created;
}

async function printToPdf(html: string): Promise<Uint8Array<ArrayBuffer>> {
  const url = `${SCHEME}://report/${randomUUID()}`;
  const window = new BrowserWindow({
    show: false,
    webPreferences: {
      session: (printing ??= createPrintSession()),
      sandbox: true,
      javascript: false,
      spellcheck: false,
    },
  });
  pages.set(url, html);
  let timer: NodeJS.Timeout | undefined;
  const tooLate = new Promise<never>((_, reject) => {
    timer = setTimeout(reject, PRINT_TIMEOUT_MS, new FieldsweepError('Printing took too long. Save it as .html.'));
  });
  const pageSize = LETTER_COUNTRIES.includes(app.getLocaleCountryCode()) ? 'Letter' : 'A4';
  try {
    const printed = window.loadURL(url).then(() => window.webContents.printToPDF({ pageSize, printBackground: true }));
    return new Uint8Array(await Promise.race([printed, tooLate]));
  } finally {
    clearTimeout(timer);
    pages.delete(url);
    window.destroy();
  }
}

async function writePdf(
  engine: EngineThread,
  writer: ReportWriter,
  { file, ...request }: Payload<ReportWriter>,
): Promise<void> {
  const { html, remarks } = await engine.call(REPORT_RENDERERS[writer], request);
  await engine.call('savePdf', { file, pdf: await printToPdf(html), remarks });
}

/** The engine as the page's requests reach it, with a report also taking a name that ends in .pdf. */
export const withPdfReports = (engine: EngineThread): Pick<EngineThread, 'post' | 'refuse'> => ({
  refuse: (id, error) => engine.refuse(id, error),
  post(request) {
    if (!('id' in request) || !Object.hasOwn(REPORT_RENDERERS, request.name)) return engine.post(request);
    const payload = request.payload as Payload<ReportWriter>;
    if (!/\.pdf$/i.test(payload.file)) return engine.post(request);
    const writing = (): Promise<void> => writePdf(engine, request.name as ReportWriter, payload);
    void answer(request.id, writing).then((reply) => engine.listener(reply));
  },
});
