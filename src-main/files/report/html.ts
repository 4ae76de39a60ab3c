// The report's pages, in the order in which a client needs them.
import { version } from 'virtual:build';
import { bearingsOf, hasClock, isNote } from '../../../src-shared/timeline';
import { formatDuration } from '../../../src-shared/units';
import { SIMULATED_WARNING, type RecordingInfo } from '../../recording/recording';
import { markup, type Markup } from '../io/markup';
import { cellTable } from './cell-table';
import { historyChart, occupancyChart, spectrumChart, waterfallChart } from './charts';
import type { SiteReport } from './report-data';
import { STYLE } from './style';
import { describeCloseUp, findingsOf, type Finding } from './summary';
import { bearingTable, eventTable, factsTable, limitTable, markerTable, setUpTable, signalTable } from './tables';
import { failureTable, testSections } from './test-sections';
import { trackMap } from './track-map';
import { counted, formatCenter, formatMoment, formatRange } from './wording';

const ACCEPTED =
  "The analyzer was not calibrated against a known tone. The operator accepted the vendor's level, which may be 6 dB low.";
const LOG_UNCHECKED = "The levels are another tool's. Its calibration, and any overload, are not known.";

const titleOf = ({ details }: SiteReport): string => details.title.trim() || 'Site report';
const siteOf = ({ details, info }: SiteReport): string => details.site.trim() || info.name;

export const instrumentText = (instrument: RecordingInfo['instrument']): string =>
  instrument ? `${instrument.model}, serial ${instrument.serial}, firmware ${instrument.firmware}` : 'Not stated';

function heading(report: SiteReport): Markup {
  const { details, info } = report;
  const { instrument, startMs, endMs } = info;
  const length = endMs > startMs ? `, for ${formatDuration((endMs - startMs) / 1000)}` : '';
  return markup`<header><div><h1>${titleOf(report)}</h1><p class="site">${siteOf(report)}</p></div>
${details.logo && markup`<img alt="Logo" src="${details.logo}">`}</header>
${factsTable([
  [
    'Measured',
    `${hasClock(startMs) ? `${formatMoment(startMs)} UTC` : 'At a time that the file does not state'}${length}`,
  ],
  ['Operator', details.operator.trim()],
  ['Instrument', instrumentText(instrument)],
  ['Antenna', details.antenna.trim()],
])}`;
}

export function validity({
  warnings,
  info: { instrument, unit },
}: {
  warnings: string[];
  info: Pick<RecordingInfo, 'instrument' | 'unit'>;
}): Markup {
  const doubts = warnings.filter((warning) => warning !== SIMULATED_WARNING);
  if (instrument?.acceptsVendorLevel) doubts.push(ACCEPTED);
  if (unit === 'dBFS' || unit === 'dB') {
    doubts.push(`Levels are in ${unit}, which is not calibrated. Only their differences have meaning.`);
  }
  return markup`${
    warnings.includes(SIMULATED_WARNING) &&
    markup`<p class="simulated">${SIMULATED_WARNING}</p><div class="watermark" aria-hidden="true"><b>SIMULATED</b></div>`
  }
${
  doubts.length > 0
    ? markup`<div class="warnings"><b>Validity: read this before the findings</b><ul>${doubts.map((doubt) => markup`<li>${doubt}</li>`)}</ul></div>`
    : markup`<p><small>Validity: no overload, unlocked reference or lost data was flagged.</small></p>`
}`;
}

export const findingList = (all: Finding[]): Markup =>
  markup`<h2>Findings</h2><ul>${all.map(
    ({ lead, rest, isFailure }) => markup`<li><b class="${isFailure && 'fail'}">${lead}</b> ${rest}</li>\n`,
  )}</ul>`;

function findings(report: SiteReport): Markup {
  const conclusion = report.details.conclusion.trim();
  return markup`${findingList(findingsOf(report))}
${conclusion && markup`<h2>Conclusion</h2><p class="prose">${conclusion}</p>`}`;
}

function closeUps(report: SiteReport): Markup[] {
  const { unit, markers } = report;
  return report.closeUps.map(
    (closeUp, index) => markup`<section class="together"><h2>Close-up ${index + 1}: ${formatCenter(closeUp.band)}</h2>
<p>${describeCloseUp(closeUp, report)}</p>
<figure>${closeUp.plot && spectrumChart(closeUp.plot, unit, { band: closeUp.band, markers, height: 190 })}</figure>
<figure>${historyChart(closeUp, report.findings.unit)}</figure></section>`,
  );
}

function maps({ track, location, events, levelLog, streetMapPng }: SiteReport): Markup | null {
  const bearings = bearingsOf(events);
  const positions = track.timesMs.length;
  if (positions === 0 && bearings.length === 0) return null;
  const band = track.band ? formatRange(track.band) : 'the whole span';
  const key = [
    'North is up.',
    positions > 0 &&
      `The dots show ${levelLog ? `the level in ${levelLog}` : `the power in ${band}`}, at ${counted(positions, 'position')}.`,
    track.levels.some(Number.isNaN) && 'A grey dot has no valid level.',
    bearings.length > 0 && 'The violet lines are the bearings, each in the wedge of its uncertainty.',
    location?.estimate && 'The cross is the estimate, and the dashed region holds the emitter with 90% probability.',
  ];
  return markup`<section class="together"><h2>Map</h2><figure>${trackMap(track, location, bearings)}
<figcaption>${key.filter(Boolean).join(' ')}</figcaption></figure></section>
${streetMapPng && markup`<figure><img alt="Street map" src="data:image/png;base64,${Buffer.from(streetMapPng).toString('base64')}"><figcaption>The street map, as it was on screen when this report was written.</figcaption></figure>`}`;
}

function spectra({ plots, unit, settings, markers, findings: { occupancy } }: SiteReport): Markup {
  return markup`${plots.map(
    (plot) => markup`<section class="together"><h2>Spectrum, ${formatRange(plot.range)}</h2>
<figure>${spectrumChart(plot, unit, { band: settings.channel, markers, height: 280 })}</figure></section>
<figure>${waterfallChart(plot, unit)}</figure>`,
  )}
${occupancy && markup`<section class="together"><h2>Occupancy</h2><figure>${occupancyChart(occupancy)}</figure></section>`}`;
}

/** One file with no scripts and no outside resources. */
export const page = (title: string, body: Markup): string =>
  markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>${title}</title>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<style>${STYLE}</style></head><body><main>
${body}
</main></body></html>\n`.text;

export function reportHtml(report: SiteReport): string {
  const notes = report.events.filter(isNote);
  const others = report.events.filter(({ kind }) => kind !== 'note');
  const body = markup`${heading(report)}
${report.levelLog ? validity({ ...report, warnings: [...report.warnings, LOG_UNCHECKED] }) : validity(report)}
${findings(report)}
${closeUps(report)}
${markerTable(report)}
${limitTable(report)}
${testSections(report.tests)}
${failureTable(report.failures, report.plots.at(0)?.rbwHz)}
${failureTable(report.near, report.plots.at(0)?.rbwHz, true)}
${cellTable(report)}
${bearingTable(report)}
${maps(report)}
${eventTable('Notes', notes)}
${spectra(report)}
<section class="together"><h2>How it was measured</h2>${setUpTable(report)}
<p><small>Written by Fieldsweep ${version} on ${new Date().toISOString().slice(0, 10)}. All times are UTC.</small></p></section>
${eventTable('Events', others)}
${signalTable(report)}`;
  return page(`${titleOf(report)}: ${siteOf(report)}`, body);
}
