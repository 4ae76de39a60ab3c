import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeReport } from '../../../src-main';
import { paletteImageUrl } from '../../../src-main/files/report/png';
import { checkEntries, DEFAULTS } from '../../../src-main/files/store/settings-entries';
import { FixLog } from '../../../src-shared/fix-log';
import { distanceM, LocalPlane } from '../../../src-shared/local-plane';
import { NO_DETAILS } from '../../../src-shared/features/report/details';
import { wordsOf } from '../../support/cases';
import { sharedDriveOf, TWO_CELLS } from '../../support/drives';
import { live, reads, until } from '../../support/engine';
import { capture, cli, cliJson, fileWith, scratch } from '../../support/files';
import { recordingOf, sweepItem } from '../../support/recordings';
import { flatLimit, START_MS } from '../../support/scripted';
import { tone } from '../../support/signals';

const PNG = Buffer.from(paletteImageUrl(Uint8Array.of(0), 1, [[0, 0, 0]]).split(',')[1], 'base64');
const headingsOf = (html: string) => [...html.matchAll(/<h2>([^<,:]*)/g)].map(([, text]) => text);

const plane = new LocalPlane({ latitude: 48, longitude: 11 });
/** Two bearings that cross at the origin of the plane. */
const BEARINGS = [
  { ...plane.toPlace(-300, 0), trueDeg: 90, uncertaintyDeg: 3 },
  { ...plane.toPlace(0, -300), trueDeg: 0, uncertaintyDeg: 3 },
];

/** The capture of a -30 dBm tone at 991.2345 MHz, with the bearings, one that was removed, and one note beside it. */
function captureWithBearings() {
  const folder = scratch();
  const notes = [...BEARINGS.map((bearing) => ({ bearing, text: 'Taken with the Yagi' })), { text: 'On the roof' }];
  const wild = { ...BEARINGS[0], trueDeg: 200 };
  const takenBack = [
    { bearing: wild, text: 'Wild' },
    { removedBearing: wild, text: 'Removed' },
  ];
  const content = {
    version: 1,
    notes: [...notes, ...takenBack].map((note) => ({ kind: 'note', timeMs: 1.7e12, ...note })),
  };
  fileWith('a.vrt.notes.json', JSON.stringify(content), folder);
  return fileWith('a.vrt', readFileSync(capture('sh.vrt')), folder);
}

test('findings come first and the long table last, and what the author typed stays text', async () => {
  const out = join(scratch(), 'a.html');
  const texts = ['title', 'site', 'operator', 'antenna', 'conclusion'].flatMap((key) => [`--${key}`, `<i>${key}`]);
  const limit = fileWith('mask.csv', 'MHz,dBm\n985,-40\n1020,-40\n');
  const flags = ['--mark', '991M:991.5M', '--limit', limit, '--logo', fileWith('logo.jpg', PNG), '--json'];
  const { code, stdout } = await cli('report', captureWithBearings(), out, ...texts, ...flags);
  const { findings, limits, estimate } = JSON.parse(stdout);
  expect(code).toBe(3);
  expect(limits[0].marginDb).toBeWithin(0.3, -10);
  expect(distanceM(estimate, plane.toPlace(0, 0))).toBeLessThan(10);
  expect(findings[0]).toMatch(/“mask.csv” was not met.* by (9\.[7-9]|10\.[0-3]) dB, at 991\.2/);

  const html = readFileSync(out, 'utf8');
  expect(headingsOf(html).join()).toMatch(
    /^Findings,Conclusion,Close-up 1,Limits,Failures,Bearings,Map,Notes,Spectrum,.*All signals$/,
  );
  expect(html).not.toContain('<i>');
  expect(html.match(/&#60;i&#62;[a-z]+/g)).toHaveLength(7);
  expect(html).toContain('src="data:image/png;base64,');
  expect(html).not.toContain('Taken with the Yagi');
  expect(html).not.toContain('SIMULATED');
});

test.each([
  ['a.html', ['--logo', () => fileWith('logo.png', '<svg onload="alert(1)"/>')], 'not a PNG or JPEG'],
  ['a.html', ['--logo', () => fileWith('logo.png', Buffer.concat([PNG, Buffer.alloc(512 * 1024)]))], 'up to 512 KiB'],
  ['a.html', ['--title', () => 'x'.repeat(121)], 'up to 120 characters'],
  ['a.html', ['--mark', () => '2G:2.1G'], 'cannot be marked'],
  ['a.kml', ['--title', () => 'Roof'], 'no place for a title'],
] as const)('a report to %s refuses what it cannot use (%#)', async (name, [flag, value], why) => {
  const out = join(scratch(), name);
  expect((await cli('report', capture('sh.vrt'), out, flag, value())).stderr).toContain(why);
  expect(existsSync(out)).toBe(false);
});

test('GeoJSON and KML hold the bearings, and a region around where they cross', async () => {
  const path = captureWithBearings();
  await Promise.all(['geojson', 'kml'].map((format) => cliJson('report', path, `${path}.${format}`)));
  const { features } = JSON.parse(readFileSync(`${path}.geojson`, 'utf8'));
  const ofKind = (kind: string) => features.filter((each: never) => (each as typeof features).properties.kind === kind);
  const metres = ([longitude, latitude]: number[]) => plane.toMetres({ latitude, longitude });
  expect([ofKind('note').length, ofKind('bearing').length]).toEqual([1, 2]);
  expect(ofKind('bearing')[0].properties).toMatchObject({ bearing_deg: 90, uncertainty_deg: 3 });
  expect(metres(ofKind('bearing')[0].geometry.coordinates[1])).toEqual([expect.closeTo(700, 0), expect.closeTo(0, 0)]);

  // Each bearing is off by 300 m × 3° = 16 m, and 90% of a round normal spread lies within 2.15 deviations.
  const rings: number[][][] = ofKind('region')[0].geometry.coordinates.map(([outer]: number[][][]) =>
    outer.map(metres),
  );
  const areaOf = (ring: number[][]) =>
    ring.slice(1).reduce((sum, [x, y], i) => sum + ring[i][0] * y - x * ring[i][1], 0) / 2;
  expect(Math.min(...rings.map(areaOf))).toBeGreaterThan(0);
  expect(Math.max(...rings.map(areaOf))).toBeGreaterThan(Math.PI * (2.15 * 15) ** 2);
  expect(readFileSync(`${path}.kml`, 'utf8')).toMatch(/bearing_deg[^]*<outerBoundaryIs>/);
});

test("the window's report marks simulated data, and has its markers, close-ups and street map", async () => {
  const window = await live([tone(1.002e9, -40)]);
  await reads(() => window.readouts?.peaks[0]?.level, 0.5, -40);
  await window.call('searchPeak', { marker: 0, to: 'peak' });
  await window.call('setPosition', { place: plane.toPlace(0, 0) });
  // The map needs a reading that was taken after the position was set.
  await until(async () => (await window.call('getTrack')).timesMs.length > 0);
  const marked = [1.002e9, 3e9].map((hz) => ({ lowHz: hz - 1e3, highHz: hz + 1e3 }));
  const request = { details: { ...NO_DETAILS, site: 'Roof' }, marked, streetMapPng: new Uint8Array(PNG) };
  const { html } = await window.call('renderReport', request);
  const text = wordsOf(html);
  expect(text).toMatch(/Roof.*This data is simulated.*SIMULATED.*Findings/);
  expect(Number(/M1 1\.00[\d ]+GHz (\S+) dBm/.exec(text)?.[1])).toBeWithin(0.5, -40);
  expect(Number(/Close-up 1: .*?(-[\d.]+) dBm/.exec(text)?.[1])).toBeWithin(0.5, -40);
  expect(text).toMatch(/Close-up 2: 3\.0[\d ]+GHz This band was not surveyed/);
  expect(text).toContain('The street map, as it was on screen');
});

test("another tool's log gives the map and the location, and nothing of the source beside it", async () => {
  const rows = Array.from({ length: 120 }, (_, step) => {
    const [eastM, northM] = [300 * Math.cos(step / 19) + 150, 300 * Math.sin(step / 19)];
    const { latitude, longitude } = plane.toPlace(eastM, northM);
    return `${latitude},${longitude},${-30 * Math.log10(Math.hypot(eastM, northM))}`;
  });
  const window = await live([tone(1.002e9, -40)]);
  await window.call('set', { limits: [flatLimit(-50)], channel: { lowHz: 1.001e9, highHz: 1.003e9 } });
  await until(async () => (await window.call('getSignals')).signals.length > 0);
  await window.call('searchPeak', { marker: 0, to: 'peak' });
  const bearing = { place: plane.toPlace(0, 900), bearingDeg: 90, uncertaintyDeg: 3 };
  await window.call('addBearing', bearing);
  await window.call('setLevelLog', { file: fileWith('walk.csv', `latitude,longitude,level\n${rows.join('\n')}\n`) });
  await expect(window.call('addBearing', bearing)).rejects.toThrow('keeps no bearings');
  expect(await window.call('locate')).toMatchObject({ points: 120, bearings: 0 });
  const { html } = await window.call('renderReport', { marked: [{ lowHz: 1.001e9, highHz: 1.003e9 }] });
  expect(headingsOf(html)).toEqual(['Findings', 'Map', 'How it was measured']);
  expect(wordsOf(html)).not.toMatch(/simulat|Hz|R5700|Flat|signal/i);
  const saved = async (name: string) => {
    await window.call('writeReport', { file: join(window.folder, name) });
    return readFileSync(join(window.folder, name), 'utf8');
  };
  expect(wordsOf(await saved('a.html'))).toMatch(
    /The emitter is estimated at 4[78]\.\d+° N.*120 readings from walk.csv/,
  );
  for (const name of ['a.html', 'a.kml', 'a.csv', 'a.geojson']) {
    expect((await saved(name)).replace(/base64,[^"]*/g, '')).not.toMatch(
      /NaN|The map has no readings|[Ss]imulated\.|R5700/,
    );
  }
  const { name, features } = JSON.parse(await saved('a.geojson'));
  expect([name, ...new Set(features.map((each: { properties: { kind: string } }) => each.properties.kind))]).toEqual([
    'walk.csv',
    'reading',
    'emitter',
    'region',
  ]);
});

test('a drive past two cells on one channel reports that more than one source fits, and no place', async () => {
  const drive = sharedDriveOf(1, TWO_CELLS.emitters, TWO_CELLS.route, 65);
  const timeOf = (step: number) => START_MS + 500 * step;
  const recording = recordingOf(
    drive.map(({ level }, step) => sweepItem({ 1000: level + 40 }, timeOf(step))),
    { fixes: new FixLog(drive.map((fix, step) => ({ timeMs: timeOf(step), fix }))) },
  );
  const [path, channel] = [join(scratch(), 'a.geojson'), { lowHz: 999.7e6, highHz: 1000.3e6 }];
  const { findings, location } = await writeReport(recording, path, { channel });
  expect([location?.estimate, findings[0]]).toEqual([null, expect.stringContaining('more than one source fits')]);
  expect(readFileSync(path, 'utf8')).toContain('more than one source fits');
  expect(readFileSync(path, 'utf8')).not.toContain('"kind":"emitter"');
});

test("a damaged logo in the settings does not cost the report's other details", () => {
  const preferences = { reportOperator: 'A. Engineer', reportLogo: 'https://example.com/logo.png' };
  const { stored, dropped } = checkEntries({ preferences }, DEFAULTS);
  expect(stored.preferences).toMatchObject({ reportOperator: 'A. Engineer', reportLogo: null, reportSite: '' });
  expect(dropped).toEqual(['preferences.reportLogo']);
});

test('eight spans are plotted, and the report names those before them', async () => {
  const items = Array.from({ length: 10 }, (_, index) =>
    sweepItem({}, START_MS + 1000 * index, { startHz: (100 + 50 * index) * 1e6 }),
  );
  const path = join(scratch(), 'spans.html');
  await writeReport(recordingOf(items), path);
  const text = wordsOf(readFileSync(path, 'utf8'));
  expect(text.match(/Spectrum, \d+/g)).toHaveLength(8);
  expect(text).toMatch(/Only the last 8 spans.*earlier: 100 MHz to 120(\.1)? MHz and 150 MHz to 170(\.1)? MHz\./);
});
