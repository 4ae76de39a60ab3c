import { readFileSync } from 'node:fs';
import { Air } from '../../src-main/simulator/air';
import { LocalPlane, type Place } from '../../src-shared/local-plane';
import { gaussian, seededRandom } from '../../src-shared/random';
import { fromDb, toDb } from '../../src-shared/units';
import { thirdParty } from './files';
import { tone } from './signals';

/** An L-shaped lap of 3 km in 240 readings, as in the reference drive, on both sides of the 180th meridian. */
export const plane = new LocalPlane({ latitude: -16.8, longitude: 179.997 });

export const LAP = [
  [0, 0],
  [880, 0],
  [880, 330],
  [290, 330],
  [290, 770],
  [0, 770],
].map(([east, north]) => plane.toPlace(east, north));

export function driveOf(seed: number, points = LAP) {
  const random = seededRandom(seed);
  const emitter = { ...plane.toPlace(150 + 550 * random(), 80 + 170 * random()), exponent: 2.8, shadowingDb: 4 };
  const air = new Air({ signals: [tone(868e6, -50, { emitter })], route: { points, speedMps: 13.75 } }, seed);
  const readings = Array.from({ length: 240 }, (_, second) => {
    const [{ levelDbm }] = air.transmissions(0, 1e9, second, second + 1e-5);
    return { ...air.fixAt(second)!, level: levelDbm + 0.3 * gaussian(random) };
  });
  return { emitter, readings };
}

/** The power of several emitters on one frequency, twice a second along a route. */
export function sharedDriveOf(
  seed: number,
  emitters: (Place & { levelDbm?: number })[],
  points = LAP,
  durationS = 120,
) {
  const random = seededRandom(seed);
  const signals = emitters.map(({ levelDbm = -50, ...place }) =>
    tone(868e6, levelDbm, { emitter: { ...place, exponent: 3, shadowingDb: 4 } }),
  );
  const air = new Air({ signals, route: { points, speedMps: 25 } }, seed);
  return Array.from({ length: 2 * durationS }, (_, step) => {
    const heard = [...air.transmissions(0, 1e9, step / 2, step / 2 + 1e-5)];
    const power = heard.reduce((sum, { levelDbm }) => sum + fromDb(levelDbm), 0);
    return { ...air.fixAt(step / 2)!, level: toDb(power) + 0.3 * gaussian(random) };
  });
}

/** Third-party tracks, each with the true place of its one station. */
export function readRealDrives() {
  const { drives } = JSON.parse(readFileSync(thirdParty('drives/manifest.json'), 'utf8'));
  return (drives as { file: string; latitude: number; longitude: number }[]).map((truth) => ({
    truth,
    // Radios whose names share a word such as "ustar" are on one building.
    site: /ufjf|[a-z]+(?=-(dd|comp|nuc))/.exec(truth.file)![0],
    readings: readFileSync(thirdParty(`drives/${truth.file}`), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(',').map(Number))
      .map(([latitude, longitude, level]) => ({ latitude, longitude, level })),
  }));
}

/** Two cells 770 m apart, on opposite corners of a route of 65 s. */
export const TWO_CELLS = {
  emitters: [
    { latitude: 45.342, longitude: -75.91 },
    { latitude: 45.338, longitude: -75.902 },
  ],
  route: [
    [45.343, -75.912],
    [45.343, -75.9],
    [45.337, -75.9],
    [45.337, -75.912],
  ].map(([latitude, longitude]) => ({ latitude, longitude })),
};
