// A drive's report, alone or as a part of a case's.
import { extname } from 'node:path';
import { SettingError } from '../../../src-shared/errors';
import { REACH_M, sharesOf } from '../../../src-shared/features/drive/by-distance';
import type { Drive } from '../../../src-shared/features/drive/drive';
import { quantityIn } from '../../../src-shared/features/drive/level-picture';
import type { Picture } from '../../../src-shared/features/drive/picture';
import { cellColumns, cellSummaries } from '../../../src-shared/features/drive/server-pictures';
import { NO_DETAILS, type ReportDetails } from '../../../src-shared/features/report/details';
import { formatDistance } from '../../../src-shared/local-plane';
import { hasClock } from '../../../src-shared/timeline';
import { counted, formatMoment, listed, percent } from '../../../src-shared/wording';
import { sequence } from '../../dsp/complex';
import { markup, type Markup } from '../../files/io/markup';
import { shareChart } from '../../files/report/charts';
import { instrumentText, reportPage, startText, type Summary } from '../../files/report/frame';
import { factsTable, htmlTable, type Facts } from '../../files/report/html-table';
import { conclusionOf } from '../report/html';
import { mapFrame, type MapFrame } from '../report/map-frame';
import { DRIVE_EXPORTS } from './exports';
import { linesOf, picturesOf, surveyWarnings, type DriveSurvey, type NamedPicture } from './survey';

const MAX_CHANNELS = 16;

function mapOf({ mapped: { route } }: DriveSurvey, { pixelOf, around }: MapFrame, picture: Picture): Markup {
  const paths = picture.classes.map(() => new Set<string>());
  for (const { classIndex, places } of linesOf(route, picture)) {
    const pixels = places.map((place) => pixelOf(place).join());
    const distinct = pixels.filter((pixel, at) => at === pixels.length - 1 || pixel !== pixels[at - 1]);
    paths[classIndex].add(`M${distinct.join(' ')}`);
  }
  // The weak classes come last and lie on top, so that a small scale hides no hole.
  const lines = picture.classes.map(
    ({ colour, isBlank }, at) =>
      markup`<path fill="none" stroke="${colour}" stroke-width="${isBlank ? 3 : 9}" stroke-linecap="round" stroke-linejoin="round" d="${[...paths[at]].join('')}"/>`,
  );
  const [x, y] = pixelOf(route.stretches[0].from);
  const start = markup`<circle cx="${x}" cy="${y}" r="6" fill="#fff" stroke="#15191f" stroke-width="2"/><text class="name" x="${x}" y="${y - 13}" text-anchor="middle">Start</text>`;
  const key = picture.classes.map(
    ({ name, colour, share, lengthM }) =>
      markup`<span style="display: inline-block; margin-right: 5mm"><b style="color: ${colour}">■</b> ${name}: ${percent(share)} (${formatDistance(lengthM)})</span> `,
  );
  return markup`<figure><h3>${picture.title}</h3>${around(markup`${lines}${start}`, picture.title)}<figcaption>${key}</figcaption></figure>`;
}

function distributionOf({ mapped, thresholds }: DriveSurvey, channel: number): Markup | null {
  const { name, unit, threshold } = quantityIn(mapped.drive, channel, 'level', thresholds);
  const averages = mapped.averages(channel, 'level', null);
  const heard = averages.levels.filter(Number.isFinite).sort();
  if (heard.length === 0) return null;
  const ends = [heard[0], heard[heard.length - 1], threshold ?? heard[0]];
  const [low, high] = [5 * Math.floor(Math.min(...ends) / 5) - 5, 5 * Math.ceil(Math.max(...ends) / 5) + 5];
  const levels = sequence(high - low + 1, low);
  const shares = levels.map((level) => sharesOf(mapped.route.stretches, averages, level, mapped.doubtOf('level')));
  const [least, most] = [shares.map(({ over }) => over), shares.map(({ under }) => 1 - under)];
  const label = `Share of the route at or over each ${name === 'Level' ? 'level' : name}, in ${unit}`;
  const isOpen = shares.some(({ undecided, unmeasured }) => undecided + unmeasured > 0);
  return markup`<figure>${shareChart(label, levels, [least, most], threshold)}<figcaption>${isOpen && 'The solid line is the share that was measured to reach it. The dashed line is the most that it could be, with all that is in doubt or was not measured. '}${threshold !== null && 'The red line is the threshold.'}</figcaption></figure>`;
}

function channelPart(survey: DriveSurvey, frame: MapFrame, channel: number, pictures: NamedPicture[]): Markup {
  const { drive } = survey.mapped;
  const { name, lists, levelName } = drive.channels[channel];
  const [level, ...others] = pictures.map(
    (picture) => picture.classes.some(({ isBlank }) => !isBlank) && mapOf(survey, frame, picture),
  );
  const cells = htmlTable({
    title: `Cells, ${name}`,
    caption: `Shares are of the whole route. The levels are each cell's ${levelName} where it was ${lists === 'serving' ? 'serving' : 'heard'}.`,
    rows: cellSummaries(survey.mapped, channel),
    columns: cellColumns(drive.unit, lists === 'serving'),
  });
  return markup`<section class="together"><h2>Maps, ${name}</h2>${level || markup`<p>No part of the route was measured.</p>`}</section>${distributionOf(survey, channel)}${others}${cells}`;
}

function lastsText({ readings }: Drive): string {
  const timesMs = readings.map(({ timeMs = NaN }) => timeMs).filter(Number.isFinite);
  const minutes = Math.round((Number(timesMs.at(-1)) - timesMs[0]) / 60_000);
  if (!(minutes >= 0)) return '';
  return minutes < 120 ? `${minutes || 'under 1'} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Null for another tool's log that has no dates. */
function startOf({ readings, setUp }: Drive): string | null {
  const startMs = readings.find(({ timeMs }) => Number.isFinite(timeMs))?.timeMs ?? 0;
  if (setUp) return startText(startMs);
  return hasClock(startMs) ? `${formatMoment(startMs)}, by the log's own clock, which may not be UTC` : null;
}

function method({ mapped: { drive, route, count }, reference }: DriveSurvey): Markup {
  const { setUp, readings, channels } = drive;
  const attenuationsDb = [...new Set(readings.flatMap(({ attenuationDb }) => attenuationDb ?? []))];
  const hasCells = channels.some(({ lists }) => lists === 'all');
  const facts: Facts = [
    ['Log', `${drive.name}, ${counted(count, 'reading')}`],
    [
      'Averaging',
      `Power is averaged over each ${route.stretchM} m of the route, so a stop weighs no more than the street. A reading stands for at most ${Math.max(REACH_M, route.stretchM)} m on either side. Shares are of the whole route, and are rounded down.`,
    ],
    [
      'Cells',
      hasCells
        ? "RSRP, RSRQ and SINR are measured in LTE's middle 1.08 MHz on port 0, and on NR's strongest beam. SINR counts the other cells as interference. They are of the downlink at this antenna, and a phone may read otherwise."
        : null,
    ],
    ['Corrections', setUp && (setUp.corrections || "None: levels are at the receiver's input")],
    ['Attenuation', listed(attenuationsDb.map((each) => `${each} dB`))],
    ['Gain', typeof setUp?.gainDb === 'number' ? `${setUp.gainDb} dB` : null],
    [
      'Calibration',
      setUp?.instrument.calibrationDb ? `${setUp.instrument.calibrationDb.toFixed(2)} dB was added` : null,
    ],
    [
      'Earlier drive',
      reference && [reference.mapped.drive.name, startOf(reference.mapped.drive)].filter(Boolean).join(', '),
    ],
  ];
  return markup`<section class="together"><h2>How it was measured</h2>${factsTable(facts)}</section>`;
}

export function driveContent(survey: DriveSurvey): Summary & { body: Markup } {
  const { drive, route } = survey.mapped;
  const { setUp, unit } = drive;
  const channels = drive.channels.slice(0, MAX_CHANNELS);
  const pictures = channels.map((_, channel) => picturesOf(survey, channel));
  const frame = route.lengthM > 0 && mapFrame(route.stretches.flatMap(({ from, to }) => [from, to]));
  // A comparison comes first, since it is what was asked. Of a ratio's findings, the share is enough here.
  const findings = channels.flatMap(({ name }, channel) =>
    pictures[channel]
      .toSorted((a, b) => Number(b.show === 'change') - Number(a.show === 'change'))
      .flatMap(({ show, findings: own }) =>
        own.slice(0, show.endsWith('Db') ? 1 : undefined).map((finding) => ({
          ...finding,
          lead: setUp || channels.length > 1 ? `${name} · ${finding.lead}` : finding.lead,
        })),
      ),
  );
  const lasts = lastsText(drive);
  const facts: Facts = [
    ['Measured', startOf(drive) ?? startText(0)],
    ['Route', formatDistance(route.lengthM) + (lasts && ` in ${lasts}`)],
    ['Compared with', survey.reference?.mapped.drive.name ?? null],
    ['Channels', channels.map(({ name }) => name).join('\n')],
    ['Instrument', setUp ? instrumentText(setUp.instrument) : `Not stated in ${drive.name}`],
    ['Antenna', setUp && setUp.antenna.trim()],
  ];
  const cut =
    drive.channels.length > channels.length
      ? [`Only the ${MAX_CHANNELS} most used of the log's ${drive.channels.length} channels are reported.`]
      : [];
  const body = markup`${frame && pictures.map((own, channel) => channelPart(survey, frame, channel, own))}${method(survey)}`;
  const info = {
    instrument: setUp?.instrument ?? null,
    unit: unit === 'dBFS' || unit === 'dB' ? unit : ('dBm' as const),
  };
  return { facts, warnings: [...surveyWarnings(survey), ...cut], info, findings, body };
}

function driveHtml(survey: DriveSurvey, details: ReportDetails): string {
  const { body, ...summary } = driveContent(survey);
  const { name, setUp } = survey.mapped.drive;
  const facts: Facts = [
    ...summary.facts,
    ['Antenna', setUp?.antenna.trim() ? null : details.antenna.trim()],
    ['Operator', details.operator.trim()],
  ];
  const heading = {
    title: details.title.trim() || 'Drive test',
    subject: details.site.trim() || name,
    logo: details.logo,
  };
  return reportPage({ ...summary, ...heading, facts }, markup`${conclusionOf(details)}\n${body}`);
}

/** A report or an export, by the extension of a file's name. */
export function writerFor(name: string, details = NO_DETAILS): (survey: DriveSurvey) => string {
  const extension = extname(name).toLowerCase();
  if (/^\.html?$/.test(extension)) return (survey) => driveHtml(survey, details);
  if (Object.hasOwn(DRIVE_EXPORTS, extension)) return DRIVE_EXPORTS[extension as keyof typeof DRIVE_EXPORTS];
  throw new SettingError(`A drive is written as .html, ${listed(Object.keys(DRIVE_EXPORTS))}.`);
}
