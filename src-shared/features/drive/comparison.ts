// Compares a drive with an earlier one, only where both went and both measured.
import { groupBy, sumBy } from '../../lists';
import { formatDistance, LocalPlane } from '../../local-plane';
import { listed, percent } from '../../wording';
import { sharesOf, type Averages } from './by-distance';
import type { Drive } from './drive';
import { placeBetween } from './fixes';
import { isHeard, levelsReached, levelTitle, quantityIn, type Thresholds } from './level-picture';
import type { MappedDrive, Measure } from './mapped';
import { classify, UNHEARD, UNMEASURED, withheld, type Finding, type Picture, type Swatch } from './picture';
import { realChangeOf, type RealChange } from './real-change';
import { codeOfCell } from './reused-codes';
import type { Route } from './route';

/** Two passes of one street lie this close, by their lanes and their fixes. */
const SAME_STREET_M = 30;
/** Shadowing changes over some tens of metres, so less than this is a few samples. */
const LEAST_SHARED_M = 200;
const CHANGE_DB = { some: 3, much: 10 };
const CHANGES: Swatch[] = [
  { name: `Up ${CHANGE_DB.much} dB or more`, colour: '#2f55e1' },
  { name: `Up ${CHANGE_DB.some} to ${CHANGE_DB.much} dB`, colour: '#19b2cf' },
  { name: 'No clear change', colour: '#5fd39a' },
  { name: `Down ${CHANGE_DB.some} to ${CHANGE_DB.much} dB`, colour: '#f59e0b' },
  { name: `Down ${CHANGE_DB.much} dB or more`, colour: '#d92632' },
];
const GAINED: Swatch = { name: 'Newly heard', colour: '#7c5cf0' };
const LOST: Swatch = { name: 'No longer heard', colour: '#e0449e' };
const TOO_WEAK: Swatch = { ...UNHEARD, name: 'Too weak to compare' };
const UNSHARED: Swatch = { ...UNMEASURED, name: 'Not measured by both' };

export interface Reference {
  mapped: MappedDrive;
  /** Whether the user wants it compared although the set-ups differ. */
  isForced: boolean;
}

const attenuationsOf = ({ readings }: Drive): string =>
  [...new Set(readings.flatMap(({ attenuationDb }) => attenuationDb ?? []))].sort().join();

/** What could make levels differ although the air did not. */
export function setUpDifferences(drive: Drive, earlier: Drive, measure: Measure): string[] {
  const [a, b] = [drive.setUp, earlier.setUp];
  if (!a || !b) return a === b ? [] : ['the tool that logged them'];
  const antennas = [a, b].map(({ antenna }) => antenna.trim());
  return [
    (a.instrument.model !== b.instrument.model || a.instrument.serial !== b.instrument.serial) && 'the receiver',
    (a.instrument.calibrationDb ?? 0) !== (b.instrument.calibrationDb ?? 0) && 'the calibration',
    a.gainDb !== b.gainDb && 'the gain',
    a.correctionsKey !== b.correctionsKey && 'the offset or the correction tables',
    antennas[0].toLowerCase() !== antennas[1].toLowerCase() &&
      `the antenna (${antennas.map((name) => name || 'not named').join(', and ')})`,
    // An attenuator is allowed for in a level, but its noise is in a ratio.
    measure !== 'level' && attenuationsOf(drive) !== attenuationsOf(earlier) && 'the attenuation',
  ].filter((difference) => difference !== false);
}

function channelIn(earlier: Drive, drive: Drive, channel: number): number {
  const named = earlier.channels.findIndex(({ name }) => name === drive.channels[channel].name);
  const isOnlyPair = drive.channels.length === 1 && earlier.channels.length === 1 && !(drive.setUp && earlier.setUp);
  const theirs = named < 0 && isOnlyPair ? 0 : named;
  // One log's RSSI lies some 20 dB over another's RSRP, in the same air.
  return earlier.channels[theirs]?.levelName === drive.channels[channel].levelName ? theirs : -1;
}

export const shareAChannel = (drive: Drive, earlier: Drive): boolean =>
  drive.channels.some((_, channel) => channelIn(earlier, drive, channel) >= 0);

/** The earlier drive's averages at each of this route's stretches, from its nearest measured one. */
function laidOn(route: Route, earlier: Route, { levels, ceilings }: Averages): Averages {
  const reachM = Math.max(SAME_STREET_M, route.stretchM, earlier.stretchM);
  const plane = new LocalPlane(route.stretches[0].from);
  const middlesOf = ({ stretches }: Route): number[][] =>
    stretches.map(({ from, to }) => plane.toMetres(placeBetween(from, to, 0.5)));
  const keyOf = (eastM: number, northM: number): number =>
    2 ** 22 * Math.floor(eastM / reachM) + Math.floor(northM / reachM);
  const theirs = middlesOf(earlier);
  const measured = [...theirs.keys()].filter((at) => !Number.isNaN(levels[at]));
  const squares = groupBy(measured, (at) => keyOf(theirs[at][0], theirs[at][1]));
  const nearest = middlesOf(route).map(([eastM, northM]) => {
    let [best, bestM] = [-1, reachM];
    for (let square = 0; square < 9; square++) {
      const key = keyOf(eastM + ((square % 3) - 1) * reachM, northM + (Math.floor(square / 3) - 1) * reachM);
      for (const at of squares.get(key) ?? []) {
        const apartM = Math.hypot(theirs[at][0] - eastM, theirs[at][1] - northM);
        if (apartM <= bestM) [best, bestM] = [at, apartM];
      }
    }
    return best;
  });
  const picked = (values: Float64Array): Float64Array => Float64Array.from(nearest, (at) => values[at] ?? NaN);
  return { levels: picked(levels), ceilings: picked(ceilings) };
}

/** Where only one drive heard the signal, the least that it can be. NaN if not even its sign is known. */
function riseAt(now: Averages, then: Averages, at: number): number {
  if (isHeard(now, at) && isHeard(then, at)) return now.levels[at] - then.levels[at];
  const [leastDb, mostDb] = [now.levels[at] - then.ceilings[at], now.ceilings[at] - then.levels[at]];
  if (leastDb > 0) return leastDb;
  return mostDb < 0 ? mostDb : NaN;
}

/** @param changeDb that of the part of the route in which the stretch lies */
function changeAt(now: Averages, then: Averages, at: number, changeDb: number): Swatch {
  if (Number.isNaN(now.levels[at]) || Number.isNaN(then.levels[at])) return UNSHARED;
  const steps = Number(Math.abs(changeDb) >= CHANGE_DB.some) + Number(Math.abs(changeDb) >= CHANGE_DB.much);
  if (isHeard(now, at) && isHeard(then, at)) return CHANGES[2 - Math.sign(changeDb) * steps];
  // A signal that was not heard has changed only if it would have been.
  if (steps === 0 || !(riseAt(now, then, at) * changeDb > 0)) return TOO_WEAK;
  return changeDb > 0 ? GAINED : LOST;
}

/** What "no clear change" can and cannot rule out. */
function describeScatter({ scatterDb, stretchesToShow }: RealChange, { stretchM }: Route): string {
  if (scatterDb < 1) return '';
  const stretches = stretchesToShow(CHANGE_DB.much);
  const odds = stretches
    ? `shows about 9 times in 10 if it lasts ${formatDistance(stretches * stretchM)} and the signal is still heard, and less often otherwise`
    : 'may not show on so short a route';
  return ` Fading scatters the two passes by ${scatterDb.toFixed(1)} dB, so a change of ${CHANGE_DB.much} dB ${odds}.`;
}

function caveatOf(drive: Drive, differences: string[]): string {
  if (differences.length > 0) return ` The drives differ in ${listed(differences)}, which may explain the change.`;
  if (!drive.setUp) return ' The logs do not say whether the same device and antenna made both.';
  return drive.setUp.antenna.trim() ? '' : ' Neither drive names its antenna.';
}

export function changePicture(
  mapped: MappedDrive,
  { mapped: earlier, isForced }: Reference,
  { channel, measure, cell: own }: { channel: number; measure: Measure; cell: string | null },
  thresholds: Thresholds,
): Picture {
  const { drive, route } = mapped;
  // Each drive numbers the areas of a reused code in its own way.
  const cell = own && codeOfCell(own);
  const quantity = quantityIn(drive, channel, measure, thresholds);
  const { name, unit, threshold } = quantity;
  const title = `Change in ${levelTitle(drive, channel, quantity, cell)}`;
  const refuse = (rest: string): Picture =>
    withheld(route, title, { lead: `Not compared with ${earlier.drive.name}.`, rest });
  const theirs = channelIn(earlier.drive, drive, channel);
  const differences = setUpDifferences(drive, earlier.drive, measure);
  if (theirs < 0) return refuse('That drive did not log this channel, or logged another kind of level.');
  if (drive.unit !== earlier.drive.unit) {
    return refuse(`Its levels are in ${earlier.drive.unit}, and these in ${drive.unit}.`);
  }
  if (differences.length > 0 && !isForced) return refuse(`The drives differ in ${listed(differences)}.`);
  const tooLittle = `Under ${LEAST_SHARED_M} m of the route was measured by both.`;
  if (route.lengthM === 0) return refuse(tooLittle);

  const now = mapped.averages(channel, measure, cell);
  const then = laidOn(route, earlier.route, earlier.averages(theirs, measure, cell));
  const allRisesDb = now.levels.map((_, at) => riseAt(now, then, at));
  const real = realChangeOf(allRisesDb);
  const changes = route.stretches.map((_, at) => changeAt(now, then, at, real.changesDb[at]));
  const shared = route.stretches.map(({ lengthM }, at) => ({ lengthM: changes[at] === UNSHARED ? 0 : lengthM }));
  const sharedM = sumBy(shared, ({ lengthM }) => lengthM);
  if (sharedM < LEAST_SHARED_M) return refuse(tooLittle);

  const risesDb = allRisesDb.map((riseDb, at) => (CHANGES.includes(changes[at]) ? riseDb : NaN));
  const [riseDb] = levelsReached(route.stretches, risesDb, [0.5]);
  const shareOf = (swatches: Swatch[]): string =>
    percent(sumBy(shared, ({ lengthM }, at) => (swatches.includes(changes[at]) ? lengthM : 0)) / sharedM);
  const middle = Number.isNaN(riseDb)
    ? ''
    : ` Where both heard it, the median change is ${riseDb >= 0.05 ? '+' : ''}${(Math.round(10 * riseDb) / 10 + 0).toFixed(1)} dB.`;
  const [higher, lower] = [
    [...CHANGES.slice(0, 2), GAINED],
    [...CHANGES.slice(3), LOST],
  ];
  const hasChanged = changes.some((change) => higher.includes(change) || lower.includes(change));
  const unchanged = Number.isNaN(riseDb) ? 'is too weak to compare on all' : 'shows no clear change on any part';
  const outcome = hasChanged
    ? `is ${CHANGE_DB.some} dB or more higher on ${shareOf(higher)} and lower on ${shareOf(lower)}`
    : unchanged;
  const findings: Finding[] = [
    {
      lead: `Against ${earlier.drive.name}, ${name} ${outcome}`,
      rest: `of the ${formatDistance(sharedM)} that both measured, which is ${percent(sharedM / route.lengthM)} of this route.${middle}${describeScatter(real, route)}${caveatOf(drive, differences)}`,
    },
  ];
  if (threshold !== null) {
    const crossed = (way: 1 | -1): string => {
      const [low, high] = way > 0 ? [then, now] : [now, then];
      const crosses = (at: number): boolean =>
        high.levels[at] >= threshold &&
        low.ceilings[at] < threshold &&
        (way > 0 ? higher : lower).includes(changes[at]);
      return percent(sumBy(shared, ({ lengthM }, at) => (crosses(at) ? lengthM : 0)) / sharedM);
    };
    const [before, after] = [
      sharesOf(shared, then, threshold, earlier.doubtOf(measure)),
      sharesOf(shared, now, threshold, mapped.doubtOf(measure)),
    ].map(({ over, undecided }) =>
      undecided > 0 ? `${percent(over)} (up to ${percent(over + undecided)})` : percent(over),
    );
    findings.push({
      lead: `At ${threshold} ${unit} or more:`,
      rest: `${before} of that length before, and ${after} now. Two passes always differ a little: ${crossed(1)} rose across it by ${CHANGE_DB.some} dB or more, and ${crossed(-1)} fell.`,
    });
  }
  return { title, ...classify(route, [GAINED, ...CHANGES, LOST, TOO_WEAK, UNSHARED], (at) => changes[at]), findings };
}
