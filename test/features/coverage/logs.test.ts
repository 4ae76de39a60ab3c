import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { judgeCoverage } from '../../../src-main';
import { METRES_PER_DEGREE } from '../../../src-shared/position';
import { cli, fileWith, scratch } from '../../support/files';
import { logOf, MIDDLES } from '../../support/floors';

const threshold = -95;
const rowsOf = (own: Record<number, number | string> = {}) =>
  MIDDLES.map(({ x, y }, at) => [x, y, own[at] ?? -70 - at / 2]);

test('the command gives the verdict, its exit code and the raster', async () => {
  const raster = join(scratch(), 'map.csv');
  const run = (rows: (string | number)[][], ...more: string[]) =>
    cli('coverage', logOf(rows), '--threshold', '-95', ...more);
  const [passing, failing, unread] = await Promise.all([
    run(rowsOf({ 6: -99 }), '--grid', '5x4', '--raster', raster, '--json'),
    run(rowsOf({ 6: -99, 19: -120 })),
    run(rowsOf().toSpliced(7, 1), '--json'),
  ]);
  expect([passing.code, failing.code, unread.code]).toEqual([0, 3, 1]);
  const { share, passed, areas } = JSON.parse(passing.stdout);
  expect([share, passed]).toEqual([0.95, true]);
  expect(areas).toMatchObject(rowsOf({ 6: -99 }).map(([x, y, level], at) => ({ x, y, level, passed: at !== 6 })));
  expect(readFileSync(raster, 'utf8')).toMatch(/^x,y,level,sigma_db\r?\n(-?[\d.]+,){3}[\d.]+\r?\n/);
  expect(failing.stdout).toMatch(/FAIL\. 18 of 20 areas passed.* Areas 7 and 20 failed/);
  expect(JSON.parse(unread.stdout).areas[7]).toMatchObject({ level: null, passed: null });
});

test('the reading nearest the middle counts, and standing still adds no weight', async () => {
  const lingering = Array.from({ length: 50 }, () => [7, 7, -60]);
  const bounds = { lowX: 0, lowY: 0, highX: 50, highY: 40 };
  const { areas, share } = await judgeCoverage(logOf([...rowsOf({ 0: -99 }), ...lingering]), { threshold, bounds });
  expect([areas[0].level, share]).toEqual([-99, 19.5 / 20]);
});

test.for([4, 10, 2])('twenty readings in %d columns are judged in the grid that they form', async (columns) => {
  const rows = rowsOf({ 6: -99 }).map(([, , level], at) => [10 * (at % columns), 10 * Math.floor(at / columns), level]);
  const { passed, areas } = await judgeCoverage(logOf(rows), { threshold });
  expect(passed).toBe(true);
  expect(areas).toMatchObject(rows.map(([x, y, level]) => ({ x, y, level })));
  expect((await judgeCoverage(logOf(rows.toSpliced(7, 1)), { threshold })).passed).toBe(null);
});

test('no other grid hides an area that a dense survey missed', async () => {
  const rows = MIDDLES.toSpliced(7, 1).flatMap(({ x, y }) =>
    [-4, 0, 4].flatMap((east) => [-4, 0, 4].map((north) => [x + east, y + north, -70])),
  );
  expect((await judgeCoverage(logOf(rows), { threshold })).reason).toBe('Area 8 has no reading.');
});

test('feet, decimal commas and other headings give the same areas', async () => {
  const lines = rowsOf({ 2: -97.5 }).map(([x, y, level]) =>
    [level, +y / 0.3048, +x / 0.3048].join(';').replaceAll('.', ','),
  );
  const path = fileWith('a.csv', ['Survey of floor 2', 'RSSI (dBm);Y (ft);pos_x [ft]', ...lines, ''].join('\r\n'));
  const { areas, unit } = await judgeCoverage(path, { threshold });
  expect([unit, areas[2]]).toMatchObject(['dBm', { x: expect.closeTo(25), y: expect.closeTo(5), level: -97.5 }]);
});

test.for<[string, number]>([
  ['posX,posY,rss_mean', 1],
  ['east_m,north_m,rx_dbm', 1],
  ['ECoord,NCoord,RSSI', 1],
  ['x (inches),y (inches),level', 0.0254],
  ['x [yd],y [yd],level', 0.9144],
  ['x in centimetres,y in centimetres,level', 0.01],
])('the heading %s is understood', async ([heading, metres]) => {
  const rows = rowsOf({ 2: -97.5 }).map(([x, y, level]) => [+x / metres, +y / metres, level]);
  const { areas } = await judgeCoverage(logOf(rows, heading), { threshold });
  expect(areas[2]).toMatchObject({ x: expect.closeTo(25), y: expect.closeTo(5), level: -97.5 });
});

test('a "level" that numbers the floors is not taken for the signal', async () => {
  const logOn = (...floors: number[]) =>
    logOf(
      floors.flatMap((floor) => MIDDLES.map(({ x, y }, at) => [x, y, floor, -100 - at])),
      'x,y,level,rssi',
    );
  expect((await judgeCoverage(logOn(-1), { threshold })).passed).toBe(false);
  await expect(judgeCoverage(logOn(-1, -2), { threshold })).rejects.toThrow(/"level" has several values/);
});

test.for<[string, () => string]>([
  ['a placeholder of 0', () => logOf(rowsOf({ 3: 0 }))],
  ['a level that has lost its place', () => logOf([...rowsOf(), ['#REF!', 5, -110]])],
  ['mostly placeholders', () => logOf(rowsOf().map(([x, y, level], at) => [x, y, at % 5 ? 0 : level]))],
  ['nothing but placeholders', () => logOf(rowsOf().map(([x, y]) => [x, y, -1]))],
  [
    'two floors under z',
    () =>
      logOf(
        [1.2, 4.7].flatMap((z) => rowsOf().map((row) => [...row, z])),
        'x,y,level,z',
      ),
  ],
  ['an empty level', () => logOf(rowsOf({ 3: '' }))],
  ['uncalibrated levels', () => logOf(rowsOf(), 'x,y,level (dBFS)')],
  ['levels without their sign', () => logOf(rowsOf().map(([x, y, level]) => [x, y, -level]))],
  [
    'several channels',
    () =>
      logOf(
        rowsOf().map((row, at) => [...row, at % 2]),
        'x,y,level,channel',
      ),
  ],
  [
    'a cut',
    () =>
      fileWith(
        'a.csv',
        `x,y,level\n${rowsOf()
          .map(([x, y]) => `${x},${y},-80.25`)
          .join('\n')}\n45,35,-8`,
      ),
  ],
])('a log with %s does not pass', async ([, path]) => {
  expect((await judgeCoverage(path(), { threshold })).passed).toBeNull();
});

test('a placeholder for silence fails its area', async () => {
  expect((await judgeCoverage(logOf(rowsOf({ 3: -999, 4: -200 })), { threshold })).passed).toBe(false);
});

test('pixels, several floors and bad options are refused', async () => {
  await expect(judgeCoverage(logOf(rowsOf(), 'x_px,y_px,level'), { threshold })).rejects.toThrow(/in pixels/);
  const floors = logOf(
    [1, 2].flatMap((floor) => rowsOf().map((row) => [...row, floor])),
    'x,y,level,Floor',
  );
  await expect(judgeCoverage(floors, { threshold })).rejects.toThrow(/Keep the rows of one/);
  expect((await judgeCoverage(floors, { threshold, where: { Floor: 2 } })).passed).toBe(true);
  await expect(judgeCoverage(logOf(rowsOf()), { threshold: NaN })).rejects.toThrow(/threshold/);
});

test('a drive is judged by the share of its route, and with a grid by its areas', async () => {
  const heading = 'latitude,longitude,level';
  const drive = (levelAt: (step: number) => number | string) =>
    Array.from({ length: 201 }, (_, step) => [10 + (10 * step) / METRES_PER_DEGREE, 20, levelAt(step)]);
  const waiting = drive((step) => (step < 50 ? -100 : -80)).flatMap((row, step) =>
    Array(step === 100 ? 500 : 1).fill(row),
  );
  expect(await judgeCoverage(logOf(waiting, heading), { threshold })).toMatchObject({
    share: expect.closeTo(0.75, 1),
    passed: false,
  });
  expect(
    (
      await judgeCoverage(
        logOf(
          drive((step) => (step < 5 ? -100 : -80)),
          heading,
        ),
        { threshold },
      )
    ).passed,
  ).toBe(true);
  expect(
    (
      await judgeCoverage(
        logOf(
          drive((step) => (step < 50 ? '' : -80)),
          heading,
        ),
        { threshold },
      )
    ).passed,
  ).toBeNull();

  const cells = `${heading},pci`;
  const handedOver = drive(() => -80).map((row, step) => [...row, step < 100 ? 1 : 2]);
  expect((await judgeCoverage(logOf(handedOver, cells), { threshold })).passed).toBe(true);
  const scan = drive(() => -80).flatMap(([north, east]) => [
    [north, east, -80, 1],
    [north, east, -110, 2],
  ]);
  expect((await judgeCoverage(logOf(scan, cells), { threshold })).passed).toBeNull();

  const yard = rowsOf({ 6: -99 }).map(([x, y, level]) => [
    0.001 + +y / METRES_PER_DEGREE,
    20 + +x / METRES_PER_DEGREE,
    level,
  ]);
  const { areas } = await judgeCoverage(logOf(yard, heading), { threshold, grid: { columns: 5, rows: 4 } });
  expect(areas[6]).toMatchObject({
    x: expect.closeTo(+yard[6][1], 6),
    y: expect.closeTo(+yard[6][0], 6),
    passed: false,
  });
});

test('a log with both kinds of place is a floor if its fixes stay at one site, and else a drive', async () => {
  const judged = (degreesAt: (at: number) => (number | string)[]) =>
    judgeCoverage(
      logOf(
        rowsOf({ 6: -99 }).map((row, at) => [...row, ...degreesAt(at)]),
        'x,y,level,latitude,longitude',
      ),
      { threshold },
    );
  for (const indoors of [() => [48, 11], (at: number) => [48 + (at % 3) * 1e-4, 11], () => ['', '']]) {
    expect(await judged(indoors)).toMatchObject({ passed: true, share: 0.95, areas: { length: 20 } });
  }
  expect((await judged((at) => [48 + at * 5e-4, 11])).areas).toEqual([]);
});

test('a drive of mostly high placeholders does not pass', async () => {
  const rows = Array.from({ length: 100 }, (_, at) => [10 + at * 1e-4, 20, at < 10 ? -80 : 99]);
  const { passed, share } = await judgeCoverage(logOf(rows, 'latitude,longitude,level'), { threshold });
  expect([passed, share]).toEqual([null, expect.closeTo(0.1, 1)]);
});
