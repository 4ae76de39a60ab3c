// The report's pages, in the order in which a client needs them.
import type { ReportDetails } from '../../../src-shared/features/report/details';
import type { Place } from '../../../src-shared/local-plane';
import { formatPosition } from '../../../src-shared/position';
import { distanceText, farthestAway, siteHeading } from '../../../src-shared/reach';
import { bearingsOf, isNote } from '../../../src-shared/timeline';
import { formatDuration } from '../../../src-shared/units';
import { instrumentText, reportPage, startText, type Summary } from '../../files/report/frame';
import type { Facts } from '../../files/report/html-table';
import { markup, type Markup } from '../../files/io/markup';
import { historyChart, occupancyChart, spectrumChart, waterfallChart } from '../../files/report/charts';
import type { SiteReport } from './report-data';
import { describeCloseUp, findingsOf } from './summary';
import { bearingTable, eventTable, failureTables, limitTable, markerTable, setUpTable, signalTable } from './tables';
import { trackMap } from './track-map';
import { counted, formatCenter, formatRange, listed } from '../../../src-shared/wording';
import { captionOf } from '../../../src-shared/features/signals/channel-shares';

const MAX_NAMED_SPANS = 20;
const LOG_UNCHECKED = "The levels are another tool's. Its calibration, and any overload, are not known.";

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

function unplottedNote({ plots, unplotted }: SiteReport): Markup | null {
  if (unplotted.length === 0) return null;
  const names = listed(unplotted.map(formatRange), MAX_NAMED_SPANS);
  return markup`<section class="together"><h2>Spans that are not plotted</h2>
<p>Only the last ${plots.length === 1 ? 'span is' : `${plots.length} spans are`} plotted. These were measured earlier: ${names}.</p></section>`;
}

function spectra(report: SiteReport): Markup {
  const { plots, unit, settings, markers } = report;
  const { occupancy } = report.findings;
  const caption = occupancy && captionOf(occupancy);
  const spans =
    plots.length > 1 && markup`<figcaption>Occupancy is plotted for the last span that was tuned.</figcaption>`;
  return markup`${plots.map(
    (plot) => markup`<section class="together"><h2>Spectrum, ${formatRange(plot.range)}</h2>
<figure>${spectrumChart(plot, unit, { band: settings.channel, markers, height: 280 })}</figure></section>
<figure>${waterfallChart(plot, unit)}</figure>`,
  )}
${unplottedNote(report)}
${occupancy && markup`<section class="together"><h2>Occupancy</h2><figure>${occupancyChart(occupancy)}${spans}${caption && markup`<figcaption>${caption}</figcaption>`}</figure></section>`}`;
}

export const conclusionOf = ({ conclusion }: ReportDetails): Markup | null =>
  conclusion.trim() ? markup`<h2>Conclusion</h2><p class="prose">${conclusion.trim()}</p>` : null;

export const placesOf = ({ track: { latitudes, longitudes } }: SiteReport): Place[] =>
  Array.from(latitudes, (latitude, at) => ({ latitude, longitude: longitudes[at] }));

function travelText(places: Place[]): string | null {
  const far = farthestAway(places.at(0), places);
  if (!far) return null;
  return `Not one site. It began at ${formatPosition(places[0])}, and its findings are from up to ${distanceText(places[0], far)} away.`;
}

/** All that a report says of its source, without the author's texts. */
export function contentOf(report: SiteReport): Summary & { body: Markup } {
  const { info, events, levelLog } = report;
  const length = info.endMs > info.startMs ? `, for ${formatDuration((info.endMs - info.startMs) / 1000)}` : '';
  const facts: Facts = [
    ['Measured', startText(info.startMs) + length],
    ['Instrument', instrumentText(info.instrument)],
    ['Places', travelText(placesOf(report))],
  ];
  const notes = events.filter(isNote);
  const others = events.filter(({ kind }) => kind !== 'note');
  const body = markup`${closeUps(report)}
${markerTable(report)}
${limitTable(report)}
${failureTables(report)}
${report.parts.map((part) => part.body)}
${bearingTable(report)}
${maps(report)}
${eventTable('Notes', notes)}
${spectra(report)}
<section class="together"><h2>How it was measured</h2>${setUpTable(report)}</section>
${eventTable('Events', others)}
${signalTable(report)}`;
  const warnings = levelLog ? [...report.warnings, LOG_UNCHECKED] : report.warnings;
  return { facts, warnings, info, findings: findingsOf(report), body };
}

export function reportHtml(report: SiteReport): string {
  const { details, info } = report;
  const { body, ...summary } = contentOf(report);
  const [measured, instrument, places] = summary.facts;
  const facts: Facts = [
    measured,
    places,
    ['Operator', details.operator.trim()],
    instrument,
    ['Antenna', details.antenna.trim()],
  ];
  const title = details.title.trim() || 'Site report';
  const subject = details.site.trim() ? siteHeading(details.site.trim(), placesOf(report)) : info.name;
  return reportPage(
    { ...summary, title, subject, logo: details.logo, facts },
    markup`${conclusionOf(details)}\n${body}`,
  );
}
