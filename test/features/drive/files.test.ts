// Opening and joining the logs of drives in a window.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mapDrive } from '../../../src-main';
import { isDriveTable } from '../../../src-main/features/drive/is-drive-table';
import { METRES_PER_DEGREE } from '../../../src-shared/position';
import { startWindow } from '../../support/engine';
import { fileWith, hasThirdParty, NO_THIRD_PARTY, thirdParty } from '../../support/files';

const latitudeAt = (northM: number) => 48 + northM / METRES_PER_DEGREE;
const tableOf = (heading: string, rowAt: (at: number) => unknown[]) =>
  fileWith('log.csv', [heading, ...Array.from({ length: 60 }, (_, at) => rowAt(at)), ''].join('\n'));

test.for<[string, (at: number) => unknown[], boolean]>([
  ['lat,lon,rsrp', (at) => [latitudeAt(10 * at), 11, -80 - at], true],
  ['Latitude,Longitude,Frequency (MHz),Level (dBm)', (at) => [latitudeAt(at), 11, 800 + (at % 4), -80], true],
  ['Latitude,Longitude,Frequency (MHz),Level (dBm)', (at) => [48, 11, 800 + at, -80], false],
  ['Latitude,48\nLongitude,11\nFrequency (MHz),Level (dBm),Max (dBm)', (at) => [800 + at, -80, -70], false],
  ['time,lat,lon', (at) => [at, latitudeAt(at), 11], false],
])('Open tells a drive from a trace under %j', async ([heading, rowAt, isDrive]) => {
  expect(await isDriveTable(tableOf(heading, rowAt))).toBe(isDrive);
});

test("of other tools' real tables, only the phone's is a drive", async (context) => {
  context.skip(!hasThirdParty, NO_THIRD_PARTY);
  const names = readdirSync(thirdParty('other-tools')).filter((name) => /\.(csv|txt)$/i.test(name));
  const areDrives = await Promise.all(names.map((name) => isDriveTable(thirdParty(`other-tools/${name}`))));
  expect(names.filter((_, at) => areDrives[at])).toEqual(['gnettrack-1.csv']);
});

test("Open asks for a drive's unclear column, and takes the answer", async () => {
  const window = await startWindow();
  const file = tableOf('lat,lon,rssi a,rssi b', (at) => [latitudeAt(10 * at), 11, -80 - at, -60 - at]);
  expect(await window.call('isSourceFile', { file })).toBe(false);
  await expect(window.call('openBeside', { file })).rejects.toMatchObject({ choices: ['column'] });
  expect(await window.call('openBeside', { file, column: 'rssi b' })).toEqual({ job: 'Coverage', task: 'Drive' });
  expect(window.state.drive).toMatchObject({ name: 'log.csv' });
});

/** A kilometre of a road to the north, at 10 m/s. */
function writePart(folder: string, name: string, fromM: number, level: number, antenna = 'Whip', end = '') {
  const instrument = { model: 'R5700', serial: '1', firmware: '1' };
  const heading = {
    format: 'fieldsweep-drive',
    version: 1,
    unit: 'dBm',
    targets: [{ kind: 'lte', centerHz: 806e6 }],
    setUp: { instrument, gainDb: null, corrections: '', correctionsKey: 'a', antenna },
  };
  const readings = Array.from({ length: 101 }, (_, at) => ({
    timeMs: 1.7e12 + 100 * (fromM + 10 * at),
    latitude: latitudeAt(fromM + 10 * at),
    longitude: 11,
    channel: 0,
    heard: [[7, level, -11, 5]],
    floor: -125,
  }));
  const file = join(folder, `${name}.fsdrive`);
  writeFileSync(file, [heading, ...readings].map((line) => `${JSON.stringify(line)}\n`).join('') + end);
  return file;
}

test('the parts of a killed drive are joined in order of time, and the way between them is not measured', async () => {
  const window = await startWindow();
  const first = writePart(window.folder, 'z', 0, -115, 'Whip', '{"timeMs":17');
  const written = readFileSync(first, 'utf8');
  writePart(window.folder, 'y', 1500, -80);
  await window.call('setDrive', { file: writePart(window.folder, 'x', 3000, -80) });
  await window.call('joinDrive');
  await window.call('joinDrive');
  await expect(window.call('joinDrive')).rejects.toThrow('No log in its folder ended before');
  expect(readFileSync(first, 'utf8')).toBe(written);

  await window.close();
  const next = await startWindow(window.folder);
  await next.call('recallDrive');
  const { lengthM, readings, channels, warnings } = await mapDrive(join(window.folder, next.state.drive!.name));
  expect(readings).toBe(303);
  expect(lengthM).toBeWithin(20, 4000);
  // A reading reaches 50 m into a gap.
  expect(channels[0].maps[0].shares!.over).toBeWithin(0.015, 2150 / 4000);
  expect(channels[0].maps[0].shares!.unmeasured).toBeWithin(0.015, 800 / 4000);
  expect(warnings).toContainEqual(expect.stringContaining('cut short or damaged'));
});

test('logs of different set-ups are not joined', async () => {
  const window = await startWindow();
  writePart(window.folder, 'a', 0, -80, 'Mag mount');
  await window.call('setDrive', { file: writePart(window.folder, 'b', 1500, -80) });
  await expect(window.call('joinDrive')).rejects.toThrow('a.fsdrive, which differs in the antenna');
});
