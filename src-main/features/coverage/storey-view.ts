// What a floor's points or log say: the readings of its channel, and its grid test. The window and the report show the same.
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { greatest } from 'd3-array';
import { metresPerPixel, wayOnPlan } from '../../../src-shared/features/coverage/alignment';
import type { ShownPoint, StoreyView } from '../../../src-shared/features/coverage/contract';
import { testGrid, type GridTest, type Survey } from '../../../src-shared/features/coverage/grid-test';
import type { HeatMap } from '../../../src-shared/features/coverage/heat-map';
import { standsClear } from '../../../src-shared/features/coverage/judge-samples';
import { isMappable } from '../../../src-shared/features/coverage/sample';
import type { Point, Storey } from '../../../src-shared/features/coverage/storey';
import { groupBy } from '../../../src-shared/lists';
import type { FrequencyRange } from '../../../src-shared/spectrum';
import { counted } from '../../../src-shared/wording';
import { dspThread, SCAN_THREADS } from '../../dsp/thread';
import type { Session } from '../../engine/session';
import { acceptedSerials } from '../../receivers/calibration';
import { OpenCase } from '../case/open-case';
import { mappableIn, middleOfLog, surveyOfLog } from './log-survey';
import { PointReader, type PointSource } from './point-reader';
import { SPECTRA_FOLDER } from './storey-folder';

const UNCALIBRATED =
  'The levels are not in dBm, so they cannot be held against the threshold. Calibrate the receiver, and measure again.';

type ReadPoint = Point & Omit<ShownPoint, 'isMapped'> & { source: PointSource | null };

export interface Findings {
  view: Omit<StoreyView, 'path'>;
  /** Of the points that count. */
  sources: PointSource[];
}

const isMoved = ({ x, y, takenAt }: Point): boolean => x !== takenAt.x || y !== takenAt.y;

async function readPoints(
  session: Session,
  path: string,
  storey: Storey,
  channel: FrequencyRange | null,
): Promise<ReadPoint[]> {
  const { folder } = session.use(OpenCase);
  const reader = session.use(PointReader);
  const serials = acceptedSerials(session.store.memory.calibrations);
  const points: ReadPoint[] = [];
  const numbered = storey.points.map((each, point) => ({ ...each, point }));
  for (const [recording, own] of groupBy(numbered, ({ recording }) => recording)) {
    const isWalk = own[0].slice !== undefined;
    const file = folder.pathOf(folder.ownPathOf(join(path, SPECTRA_FOLDER, recording)));
    const { readings = [], source = null } = channel
      ? await reader.read({ path: file, channel, isWalk, acceptedSerials: serials })
      : {};
    for (const point of own) {
      const reading = readings.at(source ? (point.slice ?? 0) : 0) ?? { level: null, flags: [] };
      points.push({
        ...point,
        ...reading,
        source,
        setUp: source?.setUp,
        gainDb: source?.gainDb,
        calibrationDb: source?.calibrationDb,
        stoodAt: isWalk && !isMoved(point) ? undefined : point.takenAt,
      });
    }
  }
  // What the channel holds with the transmitter off is no coverage, wherever else it is read.
  const off = greatest(points.flatMap(({ status, level }) => (status === 'transmitter-off' ? (level ?? []) : [])));
  return points.map((point) => (off === undefined ? point : { ...point, noise: Math.max(off, point.noise ?? off) }));
}

/** It holds for the channel that it was given for. */
const confirmationOf = ({ confirmation, testChannel }: Storey): Storey['confirmation'] =>
  isDeepStrictEqual(confirmation?.channel, testChannel) ? confirmation : null;

function surveyOfPoints(points: ReadPoint[], storey: Storey): Survey {
  const samples = points.filter(({ status }) => status === 'standing');
  return {
    samples: samples.map(withoutSource),
    replaced: points
      .filter((point) => point.status === 'replaced' || isMoved(point))
      .map((point) => ({ ...point, ...point.takenAt })),
    metresPerUnit: metresPerPixel(storey),
    whyNoVerdict: samples.some(({ source }) => source && source.unit !== 'dBm') ? UNCALIBRATED : undefined,
    doubts: [],
    evidence: {
      offPoints: points.filter(({ status, source }) => status === 'transmitter-off' && source?.unit === 'dBm'),
      replacedOffPoints: points.filter(({ wasOff, source }) => wasOff && source?.unit === 'dBm'),
      isVouchedFor: confirmationOf(storey) !== null,
      sameReceiver: storey.sameReceiver,
    },
  };
}

const withoutSource = ({ source, ...point }: ReadPoint): Omit<ShownPoint, 'isMapped'> => point;

const testOf = (survey: Survey, { grid, rules }: Storey): GridTest | null => grid && testGrid(survey, grid, rules);

async function findingsOfPoints(session: Session, path: string, storey: Storey): Promise<Findings> {
  const all = await readPoints(session, path, storey, storey.channel);
  const tested = storey.grid ? await readPoints(session, path, storey, storey.testChannel) : [];
  const shown = all.filter(({ status }) => status !== 'replaced');
  const standing = shown.filter(({ status }) => status === 'standing');
  // Uncalibrated levels can be compared only at one gain.
  const alike =
    greatest(groupBy(standing.filter(isMappable), ({ source }) => source?.levelKey).values(), ({ length }) => length) ??
    [];
  const mapped = new Set<ReadPoint>(alike);
  const unmapped = storey.channel ? standing.length - alike.length : 0;
  const noisy = alike.filter((point) => !standsClear(point, storey.rules.overNoiseDb)).length;
  const warnings = [
    unmapped > 0 &&
      `The heat map leaves out ${counted(unmapped, 'point')}: overloaded, in doubt, of another gain or source, or without this channel.`,
    noisy > 0 &&
      `At ${counted(noisy, 'point')} the channel does not stand clear of the noise. The signal there may be weaker than the map shows.`,
  ].filter((warning) => warning !== false);
  return {
    view: {
      ...storey,
      points: shown.map((point) => ({ ...withoutSource(point), isMapped: mapped.has(point) })),
      log: null,
      confirmation: confirmationOf(storey),
      unit: alike.at(0)?.source?.unit ?? 'dBm',
      test: testOf(surveyOfPoints(tested, storey), storey),
      warnings,
    },
    sources: [...all, ...tested].flatMap(({ status, source }) => (status === 'standing' && source) || []),
  };
}

function findingsOfLog(storey: Storey, log: NonNullable<Storey['log']>): Findings {
  const { alignment, rules } = storey;
  const pixelM = metresPerPixel(storey);
  const inMetres = surveyOfLog(log, rules.threshold);
  const middleM = middleOfLog(log);
  const samples = inMetres.samples.map((sample) => {
    const way = wayOnPlan({ x: sample.x - middleM.x, y: sample.y - middleM.y }, alignment, pixelM ?? 1);
    return { ...sample, x: alignment.middle.x + way.x, y: alignment.middle.y + way.y };
  });
  const mapped = new Set<unknown>(mappableIn(samples));
  return {
    view: {
      ...storey,
      points: samples.map((sample) => ({ ...sample, isMapped: mapped.has(sample) })),
      log: { name: log.name, isGeographic: log.isGeographic, middleM },
      confirmation: null,
      unit: log.unit ?? '',
      test: testOf({ ...inMetres, samples, metresPerUnit: pixelM }, storey),
      warnings: [...log.warnings, ...inMetres.warnings],
    },
    sources: [],
  };
}

/** @param path the floor's folder */
export const findingsOf = async (session: Session, path: string, storey: Storey): Promise<Findings> =>
  storey.log ? findingsOfLog(storey, storey.log) : findingsOfPoints(session, path, storey);

export async function heatMapOfView(view: Findings['view']): Promise<HeatMap | null> {
  const pixelM = metresPerPixel(view);
  if (pixelM === null) return null;
  const readings = view.points.flatMap(({ x, y, level, isMapped }) =>
    isMapped && level !== null ? { x: x * pixelM, y: y * pixelM, level } : [],
  );
  return dspThread(SCAN_THREADS[0]).run('heatMap', readings);
}
