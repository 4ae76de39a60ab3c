import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { judgeCoverage, mapDrive } from '../../../src-main';
import { openDrive } from '../../../src-main/features/drive/open';
import { timeIn } from '../../../src-main/features/drive/other-columns';
import { writerFor } from '../../../src-main/features/drive/report';
import { surveyOf } from '../../../src-main/features/drive/unattended';
import { distanceM, LocalPlane } from '../../../src-shared/local-plane';
import { sum } from '../../../src-shared/lists';
import { fileWith, hasThirdParty, NO_THIRD_PARTY, thirdParty } from '../../support/files';

const plane = new LocalPlane({ latitude: 48, longitude: 11 });
function logWith(heading: string, rowsAt: (eastM: number, place: string) => string[]) {
  const rows = Array.from({ length: 101 }, (_, step) => {
    const { latitude, longitude } = plane.toPlace(10 * step, 0);
    return rowsAt(10 * step, `${latitude.toFixed(7)},${longitude.toFixed(7)}`);
  });
  return fileWith('log.csv', [heading, ...rows.flat(), ''].join('\n'));
}
const mapIn = (channel, show: string) => channel.maps.find((map) => map.show === show);
const classesOf = (map) => Object.fromEntries(map.classes.map(({ name, share }) => [name, Math.round(100 * share)]));

test.for([
  ['in each row', (x: number, place: string) => [`${place},7,${-70 - x / 50}`, `${place},8,${-90 + x / 50}`]],
  ['row by row', (x: number, place: string) => [x % 20 ? `${place},7,${-70 - x / 50}` : `${place},8,${-90 + x / 50}`]],
] as const)("a scanner's cells, %s, give the best server and the count", async ([, rowsAt]) => {
  const [channel] = (await mapDrive(logWith('lat,lon,pci,rsrp', rowsAt), { threshold: -81 })).channels;
  expect(classesOf(mapIn(channel, 'server'))['pci 7']).toBeWithin(2, 50);
  expect(classesOf(mapIn(channel, 'servers'))['2 servers']).toBeWithin(2, 30);
  expect(mapIn(channel, 'level').shares.over).toBeWithin(0.02, 1);
});

test('cells on two channels are not rivals', async () => {
  const path = logWith('lat,lon,earfcn,pci,rsrp', (x, place) => [`${place},6300,7,-80`, `${place},1300,8,-81`]);
  const { channels } = await mapDrive(path);
  expect(channels.map(({ name, cells }) => [name, cells.length])).toEqual([
    ['earfcn 6300', 1],
    ['earfcn 1300', 1],
  ]);
});

test('a phone that is handed between channels is covered by all of them', async () => {
  // It is on 1300 from 300 to 700 m, and under the threshold for the last 200 m.
  const path = logWith('lat,lon,earfcn,pci,rsrp', (x, place) => [
    `${place},${x > 300 && x <= 700 ? 1300 : 6300},7,${x > 800 ? -110 : -80}`,
  ]);
  const { channels } = await mapDrive(path, { threshold: -95 });
  expect(channels.map(({ cells }) => cells.length)).toEqual([2]);
  expect(mapIn(channels[0], 'level').shares).toMatchObject({ over: expect.closeTo(0.8, 1), unmeasured: 0 });
});

test('channels that were read side by side pass only once one is chosen', async () => {
  const path = logWith('lat,lon,earfcn,rsrp', (x, place) => [`${place},6300,-80`, `${place},1300,-110`]);
  const verdicts = [undefined, '6300', '1300'].map((channel) => judgeCoverage(path, { threshold: -95, channel }));
  expect((await Promise.all(verdicts)).map(({ passed }) => passed)).toEqual([null, true, false]);
  await expect(judgeCoverage(path, { threshold: -95, channel: '300' })).rejects.toThrow(/Name one of the channels/);
});

test.for([
  ['a fall back to 3G', 'UMTS,-60', 'unmeasured', null],
  ['a placeholder over the levels', 'LTE,0', 'unmeasured', null],
  ['a placeholder for no service', 'LTE,-200', 'under', false],
] as const)('%s gives one share, whoever reads it', async ([, lost, part, passed]) => {
  const path = logWith('lat,lon,networkmode,rsrp', (x, place) => [
    `${place},${x < 700 ? `LTE,${-70 - x / 50}` : lost}`,
  ]);
  const { shares } = mapIn((await mapDrive(path, { threshold: -95 })).channels[0], 'level');
  expect(shares[part]).toBeWithin(0.015, 0.3);
  expect(await judgeCoverage(path, { threshold: -95 })).toMatchObject({ share: shares.over, passed });
});

test('a log of the serving cell gives no count of servers', async () => {
  const path = logWith('lat,lon,pci,rsrp', (x, place) => [`${place},${x < 295 ? 7 : 8},${-80 - x / 100}`]);
  const [channel] = (await mapDrive(path)).channels;
  expect(classesOf(mapIn(channel, 'server'))).toEqual({ 'pci 7': 30, 'pci 8': 70 });
  expect(classesOf(mapIn(channel, 'servers'))).toEqual({ 'Not known': 100 });
});

test.for([
  ['2019.12.14_10.16.30', Date.UTC(2019, 11, 14, 10, 16, 30)],
  ['2019-12-14T10:16:30.25Z', Date.UTC(2019, 11, 14, 10, 16, 30, 250)],
  ['14.12.2019 10:16:30', Date.UTC(2019, 11, 14, 10, 16, 30)],
  ['12/11/2019 10:16:30', Date.UTC(1970, 0, 1, 10, 16, 30)],
  ['1576318590', Date.UTC(2019, 11, 14, 10, 16, 30)],
  ['1576318590250', Date.UTC(2019, 11, 14, 10, 16, 30, 250)],
  ['2019-12-14', NaN],
] as const)('the time %s', ([text, timeMs]) => expect(timeIn(text)).toBe(timeMs));

test('the real G-NetTrack drive keeps 3G out of its RSRP, and is as long as its positions say', async ({ skip }) => {
  skip(!hasThirdParty, NO_THIRD_PARTY);
  const path = thirdParty('other-tools/gnettrack-1.csv');
  const rows = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
  const places = rows.map(([, longitude, latitude]) => ({ latitude: Number(latitude), longitude: Number(longitude) }));
  const stepsM = places.slice(1).map((place, at) => distanceM(places[at], place));
  const on3g = sum(stepsM.filter((_, at) => /UMTS|HS/.test(rows[at][6]))) / sum(stepsM);

  const { lengthM, unit, channels, warnings } = await mapDrive(path);
  expect(warnings.join()).not.toContain('frozen');
  expect(lengthM / sum(stepsM)).toBeWithin(0.02, 1);
  expect([unit, ...channels.map(({ name }) => name)]).toEqual(['dBm', '4G and 5G', '3G']);
  expect(mapIn(channels[0], 'level').shares.unmeasured).toBeWithin(0.03, on3g);
  const { share } = await judgeCoverage(path, { threshold: -105 });
  expect(share).toBe(mapIn(channels[0], 'level').shares.over);
  expect(mapIn(channels[0], 'servers').findings[0]).toContain('not known');
  expect(channels.flatMap(({ cells }) => cells)).toHaveLength(10);
  expect(writerFor('a.html')(surveyOf(await openDrive(path), null, {}))).toContain('2019-12-14 10:16:30, by the log');
});

test.for([
  [2, ['pci 8', 'pci 7']],
  [8, ['pci 8', 'pci 7 (area 1)', 'pci 7 (area 2)']],
] as const)('a PCI that comes back after %d km', async ([km, cells]) => {
  const rows = Array.from({ length: 20 * km + 25 }, (_, step) => {
    const { latitude, longitude } = plane.toPlace(50 * step, 0);
    return [latitude, longitude, step < 15 || step >= 15 + 20 * km ? 7 : 8, -80];
  });
  const [channel] = (await mapDrive(fileWith('log.csv', ['lat,lon,pci,rsrp', ...rows, ''].join('\n')))).channels;
  expect(channel.cells.map(({ cell }) => cell)).toEqual(cells);
});
