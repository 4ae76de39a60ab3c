// A case's report: a first page that sums up every item, and then one numbered part for each.
import { Cancelled, messageOf, SettingError } from '../../../src-shared/errors';
import { isKnownKind, itemName, KIND_NAMES, type CaseItem } from '../../../src-shared/features/case/case-file';
import { siteHeading } from '../../../src-shared/reach';
import { figure, label, words } from '../../../src-shared/table';
import { hasClock } from '../../../src-shared/timeline';
import { counted, formatMoment, listed } from '../../../src-shared/wording';
import type { Session } from '../../engine/session';
import { markup, type Markup } from '../../files/io/markup';
import { doubtsOf, instrumentText, reportPage, reportSummary } from '../../files/report/frame';
import { htmlTable, type Facts } from '../../files/report/html-table';
import { isSimulated, SIMULATED_WARNING } from '../../recording/recording';
import { partOfWork, type WorkOptions } from '../../recording/work';
import { References, rememberedIn } from '../compare/references';
import { conclusionOf } from '../report/html';
import { pinMap } from '../report/track-map';
import { referenceOfCase, type CaseReference } from './case-reference';
import type { CaseFolder } from './folder';
import type { ItemReport } from './kind';
import { KINDS } from './kinds';
import { failedLive } from './run-of-case';
import { partNames, summedFindings } from './summed-findings';
import { measuredText, Whereabouts, type Measured } from './whereabouts';

/** A browser is sent up to 64 MiB at once. */
const MAX_REPORT_CHARS = 60 * 2 ** 20;

interface Part extends ItemReport {
  number: number;
  item: CaseItem;
  kindName: string;
}

/** The ticked items that can be read, and for each other why it is not there. */
async function partsOf(
  session: Session,
  folder: CaseFolder,
  items: CaseItem[],
  reference: CaseReference | null,
  work: WorkOptions,
): Promise<{ parts: Part[]; absent: string[] }> {
  const parts: Part[] = [];
  const absent: string[] = [];
  let chars = 0;
  for (const [index, item] of items.entries()) {
    const name = `${itemName(item)}${item.caption.trim() && ` (“${item.caption.trim()}”)`}`;
    const { kind } = item;
    try {
      if (folder.isMissing(item)) throw new SettingError("It is missing from the case's folder.");
      if (!isKnownKind(kind)) throw new SettingError('It needs a later release of Fieldsweep.');
      const context = { session, item, reference, work: partOfWork(work, index, items.length) };
      const report = await KINDS[kind].report(folder.pathOf(item.path), context);
      parts.push({ ...report, number: parts.length + 1, item, kindName: KIND_NAMES[kind] });
      chars += report.body.text.length;
    } catch (error) {
      absent.push(`${name} is not in this report. ${messageOf(error)}`);
    }
    if (work.signal?.aborted) throw new Cancelled();
    if (chars > MAX_REPORT_CHARS) throw new SettingError('The report would be over 60 MiB. Untick some items.');
  }
  return { parts, absent };
}

/** Each doubt once, with the parts that it bears on. Those of a wholly simulated case have the frame's banner. */
function warningsOf(parts: Part[]): string[] {
  const simulated = parts.filter(isSimulated);
  const isWhollySimulated = parts.every((part) => part.item.kind === 'photo' || isSimulated(part));
  const banner = isWhollySimulated ? SIMULATED_WARNING : `${partNames(simulated)}: ${SIMULATED_WARNING}`;
  const doubts = [...new Set(parts.flatMap(doubtsOf))];
  return [
    ...(simulated.length > 0 ? [banner] : []),
    ...doubts.map((doubt) => `${partNames(parts.filter((part) => doubtsOf(part).includes(doubt)))}: ${doubt}`),
  ];
}

/** A photo may have been taken on another day, so only measurements count. The simulator's town is no site of a real case. */
function measuredIn(parts: Part[]): Measured[] {
  const measured = parts.filter(({ item }) => item.kind !== 'photo');
  const isRehearsal = measured.every(isSimulated);
  return measured.map((part) => {
    const { number, item, places = item.place ? [item.place] : [] } = part;
    return { number, timeMs: item.timeMs ?? 0, places: isRehearsal || !isSimulated(part) ? places : [] };
  });
}

function contents(parts: Part[], unticked: number): Markup | null {
  return htmlTable<Part>(
    {
      title: 'Contents',
      caption: unticked > 0 ? `The author left out ${counted(unticked, 'other item')} of this visit.` : undefined,
      rows: parts,
      columns: [
        figure('Part', ({ number }) => number),
        label('Kind', (part) => part.kindName + (isSimulated(part) ? ', simulated' : '')),
        words('Subject', ({ item }) => [item.caption.trim(), item.about].filter(Boolean).join('\n') || itemName(item)),
        label('Time', ({ item: { timeMs = 0 } }) => (hasClock(timeMs) ? formatMoment(timeMs) : null)),
      ],
    },
    Infinity,
  );
}

function places(parts: Part[]): Markup | null {
  const pins = parts.flatMap(({ number, item: { place } }) => (place ? { ...place, name: String(number) } : []));
  if (pins.length === 0) return null;
  return markup`<section class="together"><h2>Places</h2><figure>${pinMap(pins)}
<figcaption>North is up. Each number is a part of this report, at the place where it was taken. A recording's track is in its own part.</figcaption></figure></section>`;
}

function article(part: Part): Markup {
  const { number, kindName, item, body } = part;
  const caption = item.caption.trim();
  return markup`<article class="${item.kind}"><section class="together lead"><h2 class="part">Part ${number}: ${kindName}</h2>
${caption && markup`<p class="prose caption">${caption}</p>`}
${reportSummary(part)}</section>
${body}</article>\n`;
}

/** Why the report has no before and after, or will have none on another computer. */
function referenceRemarks(session: Session, reference: CaseReference | null, parts: Part[]): string[] {
  if (!reference) return session.use(References).remarks(session);
  const { title, read, file } = reference;
  if (!read) return [`The reference ${title} could not be read. Add it again under Compare.`];
  if (!parts.some(({ isCompared }) => isCompared)) {
    return [`Nothing was compared with ${title}. That takes a later recording of its frequencies, ticked in the case.`];
  }
  return file
    ? []
    : [`The reference ${title} is not in the case's folder, so another computer cannot compare with it.`];
}

/** A live run's verdicts reach a report only through a snapshot or a recording. */
function failureRemarks({ rack }: Session, parts: Part[]): string[] {
  const failures = parts.flatMap(({ findings }) => findings.filter(({ isFailure }) => isFailure));
  const absent = [...new Set(failedLive(rack))].filter((name) => !failures.some(({ lead }) => lead.includes(name)));
  if (absent.length === 0) return [];
  const names = listed(absent.map((name) => `“${name}”`));
  return [`The live run has failed ${names}, and this report does not say so. Take a snapshot to add that.`];
}

/** The remarks say what is not in it. */
export async function caseReport(
  session: Session,
  folder: CaseFolder,
  work: WorkOptions,
): Promise<{ html: string; remarks: string[] }> {
  const { name, report: details, items } = await folder.read();
  const ticked = items.filter(({ inReport }) => inReport);
  if (ticked.length === 0) throw new SettingError('No item is ticked for the report.');
  const references = session.use(References);
  references.restore(session);
  await references.restored;
  const options = { ...rememberedIn(session), signal: work.signal };
  const reference = await referenceOfCase(folder, options, (stored) => references.readFrom(stored));
  const { parts, absent } = await partsOf(session, folder, ticked, reference, work);
  if (parts.length === 0) throw new SettingError(absent.slice(0, 3).join(' '));
  const instruments = parts.flatMap(({ info }) => (info?.instrument ? instrumentText(info.instrument) : []));
  const measured = measuredIn(parts);
  const whereabouts = new Whereabouts(measured);
  const facts: Facts = [
    ['Measured', measuredText(measured)],
    ['Places', whereabouts.text],
    ['Operator', details.operator.trim()],
    ['Instrument', [...new Set(instruments)].join('\n')],
    ['Antenna', details.antenna.trim()],
  ];
  const frame = {
    title: details.title.trim() || 'Site report',
    subject: siteHeading(details.site.trim() || name, whereabouts.places),
    logo: details.logo,
    facts,
    warnings: [...absent, ...warningsOf(parts)],
    findings: summedFindings(
      parts.map((part) => ({ ...part, isSimulated: isSimulated(part), away: whereabouts.awayOf(part.number) })),
    ),
  };
  const body = markup`${conclusionOf(details)}
${contents(parts, items.length - ticked.length)}
${places(parts)}
${parts.map(article)}`;
  const remarks = [
    ...(absent.length > 0
      ? [`${counted(absent.length, 'ticked item')} could not be read. Its first page says which.`]
      : []),
    ...failureRemarks(session, parts),
    ...referenceRemarks(session, reference, parts),
    ...parts.flatMap(({ number, remarks = [] }) => remarks.map((remark) => `Part ${number}: ${remark}`)),
  ];
  return { html: reportPage(frame, body), remarks };
}
