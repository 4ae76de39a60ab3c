// A floor's part of a case's report: the result, the grid with its table, and the heat map.
import { join } from 'node:path';
import { extent } from 'd3-array';
import { metresPerPixel } from '../../../src-shared/features/coverage/alignment';
import { sidesOf } from '../../../src-shared/features/coverage/geometry';
import { boxOfIndex, type Grid } from '../../../src-shared/features/coverage/grid';
import { nameAreas, type GridTest } from '../../../src-shared/features/coverage/grid-test';
import { rangeOfPoints } from '../../../src-shared/features/coverage/plan-marks';
import {
  areaColumns,
  describeChannel,
  describeShare,
  describeTest,
} from '../../../src-shared/features/coverage/wording';
import { flagsOf, flagWarnings } from '../../../src-shared/flags';
import { forClient, withoutRemedies } from '../../../src-shared/judge/remedies';
import { verdictWord } from '../../../src-shared/judge/verdict';
import { trackColour } from '../../../src-shared/map-colours';
import { counted, formatMoment } from '../../../src-shared/wording';
import type { Session } from '../../engine/session';
import { markup, type Markup } from '../../files/io/markup';
import { colourBar } from '../../files/report/charts';
import { instrumentText, type Statement } from '../../files/report/frame';
import { htmlTable, type Facts } from '../../files/report/html-table';
import { warningsWith } from '../../recording/recording';
import type { ItemReport } from '../case/kind';
import { readPicture } from '../case/pictures';
import { PlanFigure } from './plan-figure';
import { PRINT_FILE, readStorey } from './storey-folder';
import { findingsOf, heatMapOfView, type Findings } from './storey-view';

type View = Findings['view'];

const LEVEL_ONLY =
  'The test is of the level received in the building. It covers neither the uplink nor the quality of speech.';

const distinct = (texts: string[]): string => [...new Set(texts)].join('\n');

function describeGrid(view: View, grid: Grid): string {
  const pixelM = metresPerPixel(view);
  const sides = pixelM && sidesOf(boxOfIndex(grid, 0)).map((px) => (px * pixelM).toFixed(1));
  const leftOut = grid.leftOut.length > 0 ? `, of which ${grid.leftOut.length} lie outside the floor` : '';
  return `${grid.columns} × ${grid.rows} areas${sides ? ` of ${sides.join(' × ')} m` : ''}${leftOut}`;
}

function describeMethod({ rules, log }: View): string {
  const where = rules.middlePercent < 100 ? `within the middle ${rules.middlePercent}% of its sides` : 'anywhere in it';
  const clear = log
    ? ' The log holds no spectra, so its levels were not checked against noise, interference or another transmitter.'
    : ` A level passes only if it stands ${rules.overNoiseDb} dB over the noise beside the channel.`;
  return `Each area is read ${where}. Of several readings there, ${log ? 'the one nearest the middle' : 'the lowest that was taken standing'} counts.${clear}`;
}

/** How the signal is known to be the system's, and on whose word. */
function describeEvidence({ confirmation }: View, { switchedAreas }: GridTest): string[] {
  const switched = `${nameAreas(switchedAreas)}: the level fell when the author had the transmitter switched off.`;
  const when = confirmation && `${formatMoment(confirmation.timeMs)} UTC`;
  const vouched = confirmation?.name
    ? `${confirmation.name} was read on the channel at ${when}, and the author accepts that as the system's.`
    : `The author stated at ${when} that they had checked the signal to be the system's. That rests on their word, and not on a measurement.`;
  return [...(switchedAreas.length > 0 ? [switched] : []), ...(confirmation ? [vouched] : [])];
}

function factsOf({ view, sources }: Findings): Facts {
  const { name, log, grid, test, testChannel, points, sameReceiver } = view;
  const [fromMs, toMs] = extent(points, ({ timeMs }) => timeMs);
  const off = points.filter(({ status }) => status === 'transmitter-off').length;
  return [
    ['Floor', name],
    [
      'Readings',
      `${counted(points.length, 'point')}${log ? `, from ${log.name}, which the author aligned with the plan` : ''}`,
    ],
    ['Measured', fromMs && toMs ? `${formatMoment(fromMs)} to ${formatMoment(toMs)} UTC` : null],
    ['Signal', test && !log ? describeEvidence(view, test).join('\n') || "Not confirmed as the system's" : null],
    [
      'Transmitter off',
      off > 0 ? `At ${counted(off, 'point')}. The highest of those levels counts as noise everywhere.` : null,
    ],
    [
      'Instrument',
      log
        ? 'That of another tool, which its log does not name'
        : distinct(sources.map(({ instrument }) => instrumentText(instrument))),
    ],
    [
      'One receiver',
      sameReceiver.length > 1 && !test?.questions.includes('receiver')
        ? 'It has no serial number, and was connected anew between points. The author states that it was the same one.'
        : null,
    ],
    [
      'Levels',
      log
        ? `In ${view.unit || 'a unit that the log does not state'}`
        : distinct(sources.map(({ unit, plane }) => `Channel power in ${unit}, ${plane}`)),
    ],
    ['Tested channel', grid && testChannel && !log ? describeChannel(testChannel) : null],
    ['Grid', grid && describeGrid(view, grid)],
  ];
}

function statementOf(view: View, test: GridTest): Statement {
  const { name, rules, log, unit, testChannel } = view;
  const { passed, reason } = test.verdict;
  const channel = testChannel && !log ? ` The channel is ${describeChannel(testChannel)}.` : '';
  // An area counts by one reading, and a log has many more, which may be under the threshold.
  const share = log && test.share !== null ? ` ${describeShare(test.share)}` : '';
  const evidence = passed ? describeEvidence(view, test).slice(0, 1) : [];
  return {
    lead: `${name}, grid test: ${verdictWord(passed)}.`,
    rest: `${describeTest(test, rules, log ? unit : 'dBm')}${reason ? ` ${withoutRemedies(reason)}` : ''}${share}${[channel, ...evidence].join(' ')}`,
    isFailure: passed === false,
  };
}

function gridSection(view: View, grid: Grid, test: GridTest, figure: PlanFigure, findings: Statement[]): Markup {
  const table = { title: 'Areas', rows: test.areas, columns: Object.values(areaColumns(view.unit)) };
  const critical = grid.critical.length > 0 && ' Critical areas have a dashed outline.';
  return markup`<h2>Method</h2><p>${describeMethod(view)} ${LEVEL_ONLY}</p>
<section class="together"><h2>Grid test</h2><figure>${figure.withGrid(grid, test)}
<figcaption>Each area has its number and its level${view.unit && ` in ${view.unit}`}. A dot marks where that was read. Green passed, red failed, and the rest were not judged.${critical}</figcaption></figure></section>
<div class="together">${htmlTable(forClient(table, findings), Infinity)}</div>`;
}

async function heatSection(view: View, figure: PlanFigure): Promise<Markup> {
  const [map, range] = [await heatMapOfView(view), rangeOfPoints(view.points)];
  const between = map
    ? 'Between the dots, the level is an estimate, which knows nothing of walls. It fades where it is unsure, and is blank far from any reading.'
    : 'There is no estimate between the dots: that needs a scale, and more readings.';
  const of = view.channel && !view.log ? ` at ${describeChannel(view.channel)}` : '';
  return markup`<section class="together"><h2>Level${of}</h2><figure>${figure.withHeat(map, range)}${colourBar(range, view.unit, trackColour)}
<figcaption>Each dot is a reading. ${between}</figcaption></figure></section>`;
}

export async function storeyReport(session: Session, path: string): Promise<ItemReport> {
  const found = await findingsOf(session, path, await readStorey(path));
  const { view, sources } = found;
  const { grid, test } = view;
  const figure = new PlanFigure(view, await readPicture(join(path, PRINT_FILE)));
  const findings = test ? [statementOf(view, test)] : [];
  const counting = test?.areas.flatMap(({ sample }) => sample ?? []) ?? [];
  return {
    facts: factsOf(found),
    warnings: warningsWith(
      { instrument: sources.find(({ instrument }) => instrument?.simulated)?.instrument, warnings: [] },
      ...flagWarnings(flagsOf([...view.points, ...counting])),
      ...view.warnings,
      ...(test?.warnings ?? []),
    ),
    info: sources.find(({ instrument }) => instrument?.acceptsVendorLevel) ?? sources.at(0),
    findings,
    body: markup`${grid && test && gridSection(view, grid, test, figure, findings)}${await heatSection(view, figure)}`,
  };
}
