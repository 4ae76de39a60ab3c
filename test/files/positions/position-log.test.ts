import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readPositionLog, readPositionReports } from '../../../src-main/files/positions/position-log';
import { CLI, fileWith, runProgram, scratch } from '../../support/files';
import { fault } from '../../support/text';

const START_MS = Date.UTC(2026, 2, 4, 10);
const HOUR_MS = 3_600_000;
const ROLLOVER_MS = 1024 * 7 * 24 * HOUR_MS;
const DRIVE = { startMs: START_MS, endMs: START_MS + 4000 };

const cliInUtc = (...args: string[]) =>
  runProgram(process.execPath, [CLI, ...args], { env: { ...process.env, TZ: 'UTC' } });

async function read(content: string | Uint8Array) {
  const { reports, warnings } = await readPositionReports(fileWith('log', content));
  const points = reports.flatMap(({ timeMs, fix }) => (fix ? [[timeMs, fix.latitude, fix.longitude]] : []));
  return { points, warnings: warnings.join() };
}

const POINTS = [0, 1, 2, 3, 4].map((second) => [START_MS + 1000 * second, 45.25 + second / 8, -75.125]);
const trkpt = ([timeMs, latitude, longitude]: number[]) =>
  `<trkpt lat="${latitude}" lon="${longitude}"><ele>81.5</ele>${timeMs ? `<time>${new Date(timeMs).toISOString()}</time>` : ''}</trkpt>`;
const gpx = (points: number[][], name = 'Drive') =>
  `<?xml version="1.0"?>\n<gpx version="1.1"><trk><name>${name}</name><trkseg>${points.map(trkpt).join('')}</trkseg></trk></gpx>`;

describe('GPX', () => {
  test('cut at any byte, it gives its whole points and a warning', async () => {
    const whole = gpx(POINTS);
    for (let length = whole.indexOf('<trk>'); length < whole.length; length++) {
      const text = whole.slice(0, length);
      const count = text.split('</trkpt>').length - 1;
      if (count === 0) await expect(read(text)).rejects.toThrow('is cut short, and holds no whole track point');
      else {
        expect(await read(text)).toEqual({
          points: POINTS.slice(0, count),
          warnings: expect.stringMatching('cut short'),
        });
      }
    }
  });

  test.each([
    ['gzipped', gzipSync(gpx(POINTS))],
    ['UTF-16 with a letter that holds the byte of <', Buffer.from(`\ufeff${gpx(POINTS, 'Дом')}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(gpx(POINTS), 'utf16le').swap16()],
    ['a code page and a bare ampersand', Buffer.from(gpx(POINTS, 'Café & bar'), 'latin1')],
    ['prefixed tags', gpx(POINTS).replace(/<(\/?)(?=\w)/g, '<$1g:')],
    ['no Z', gpx(POINTS).replaceAll('Z<', '<')],
    ['a zone', gpx(POINTS).replace(/T10(.*?)Z/g, 'T11$1+01:00')],
    ['a time in an extension', gpx(POINTS).replaceAll('</trkpt>', '<extensions><time>7</time></extensions></trkpt>')],
    ['a planned route', gpx(POINTS).replace('<trk>', `<rte>${trkpt([5, 1, 1]).replaceAll('trk', 'rte')}</rte><trk>`)],
  ])('%s', async (_, content) => {
    expect(await read(content)).toEqual({ points: POINTS, warnings: '' });
  });

  test('a cut gzip, zeros after a cut, and a logger that starts again in the same file', async () => {
    const many = Array.from({ length: 20_000 }, (_, n) => [START_MS + 1000 * n, 45 + n / 2 ** 16, 7]);
    const packed = gzipSync(gpx(many));
    const { points, warnings } = await read(packed.subarray(0, packed.length >> 1));
    expect(points.length).toBeGreaterThan(8000);
    expect([points, warnings]).toEqual([many.slice(0, points.length), expect.stringMatching('cut short')]);

    const cut = gpx(POINTS.slice(0, 3)).replace(/:02\.000Z.*/, ':0');
    expect((await read(cut + '\0'.repeat(4096))).points).toEqual(POINTS.slice(0, 2));
    expect(await read(cut + gpx(POINTS.slice(3)))).toEqual({
      points: POINTS.toSpliced(2, 1),
      warnings: expect.stringMatching('damaged at line 2'),
    });
  });

  test('points with no time are left out, and the others keep theirs', async () => {
    const log = await readPositionLog(fileWith('a.gpx', gpx(POINTS.with(1, [0, 10, 10]))), DRIVE);
    expect(log.at(START_MS + 1000)).toMatchObject({ latitude: 45.375, altitudeM: 81.5 });
    expect(log.warnings).toEqual([expect.stringMatching('no usable time: 1')]);
  });

  test('an empty latitude is no position, and nothing is made up between two segments', async () => {
    expect((await read(gpx(POINTS).replace('45.25', ''))).points).toEqual(POINTS.slice(1));
    const text = gpx([POINTS[0], [START_MS + 20_000, 46, -75]]).replace('</trkpt>', '</trkpt></trkseg><trkseg>');
    expect((await readPositionLog(fileWith('a.gpx', text), DRIVE)).at(START_MS + 10_000)).toBeNull();
  });

  test('the warning reaches locate and the report', async () => {
    const flags = ['--channel', '88M:90M', '--positions', fault('cut.gpx')];
    const warning = expect.stringMatching('cut.gpx is cut short');
    expect(await cliInUtc('locate', fault('log.csv'), ...flags)).toMatchObject({ code: 0, stderr: warning });
    const out = join(scratch(), 'map.geojson');
    expect(await cliInUtc('report', fault('log.csv'), out, ...flags)).toMatchObject({ code: 0, stderr: warning });
    const { features } = JSON.parse(readFileSync(out, 'utf8'));
    // Two fifths of the way from 45.340 to 45.341.
    expect(features[0].geometry.coordinates).toEqual([-75.91, 45.3404]);
    expect(features.map(({ properties }: { properties: { text: string } }) => properties.text)).toContainEqual(warning);
  });
});

describe('NMEA', () => {
  // The example that descriptions of NMEA 0183 give, with its checksum.
  const RMC = '$GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W*6A';
  const POINT = [Date.UTC(1994, 2, 23, 12, 35, 19), expect.closeTo(48.1173, 6), expect.closeTo(11 + 31 / 60, 6)];

  test('sentences are found among any bytes', async () => {
    const noise = fc.oneof(fc.uint8Array({ maxLength: 300, size: 'max' }), fc.constant(new Uint8Array(400)));
    await fc.assert(
      fc.asyncProperty(fc.array(noise, { minLength: 2 }), async (parts) => {
        const bytes = Buffer.concat(parts.flatMap((part) => [Buffer.from(RMC), part]).slice(1));
        expect((await read(bytes)).points).toEqual(parts.slice(1).map(() => POINT));
      }),
    );
  });

  test('in UTF-16, gzipped, and across the pieces that a long file is read in', async () => {
    expect((await read(Buffer.from(`\ufeff${RMC}\r\n`, 'utf16le'))).points).toEqual([POINT]);
    expect((await read(gzipSync(RMC))).points).toEqual([POINT]);
    const { points, warnings } = await read(`${RMC}\n`.repeat(20_000));
    expect([points.length, warnings]).toEqual([20_000, '']);
  });

  test('a position that was estimated, typed in or simulated is no fix', async () => {
    const withMode = (mode: string) => {
      const body = `${RMC.slice(1, -3)},${mode}`;
      const sum = Buffer.from(body).reduce((all, byte) => all ^ byte);
      return `$${body}*${sum.toString(16).padStart(2, '0')}\n`;
    };
    const { reports } = await readPositionReports(fileWith('a.nmea', [...'ADFRNEMS'].map(withMode).join('')));
    expect(reports.map(({ fix }) => Number(fix !== null)).join('')).toBe('11110000');
  });

  test('a wrong checksum or a cut leaves a sentence out, with a warning', async () => {
    expect(await read(`${RMC.replace('4807', '4907')}\n${RMC}\n${RMC.slice(0, 30)}`)).toEqual({
      points: [POINT],
      warnings: expect.stringMatching('checksum: 2'),
    });
    await expect(read('Dear colleague')).rejects.toThrow('neither GPX nor NMEA');
  });

  test('after UBX messages', async () => {
    const out = join(scratch(), 'map.csv');
    await cliInUtc('report', fault('drive.csv'), out, '--positions', fault('nmea-after-ubx.ubx'));
    expect(readFileSync(out, 'utf8').match(/,reading,/g)).toHaveLength(10);
  });
});

describe('a log on another clock', () => {
  const shifted = (byMs: number) =>
    fileWith('a.gpx', gpx(POINTS.map(([timeMs, ...place]) => [timeMs + byMs, ...place])));

  test.each([
    [2 * HOUR_MS, /offset of -2h fits, as it would with a clock in another time zone/],
    [-5.5 * HOUR_MS, /offset of 5.5h fits/],
    [-ROLLOVER_MS, /offset of 172032h fits, as it would with a GPS week rollover \(1024 weeks\)\./],
    [-2 * ROLLOVER_MS - HOUR_MS, /344065h fits.*\(2048 weeks\) and a clock in another time zone/],
    [100 * HOUR_MS, /another drive/],
  ])('%i ms off', async (byMs, advice) => {
    await expect(readPositionLog(shifted(byMs), DRIVE)).rejects.toThrow(advice);
    expect((await readPositionLog(shifted(byMs), DRIVE, -byMs / 1000)).at(START_MS)?.latitude).toBe(45.25);
  });

  test('a needless offset, a recording with no clock, a gap over the recording, and a partial overlap', async () => {
    await expect(readPositionLog(shifted(0), DRIVE, 3600)).rejects.toThrow('overlap with an offset of 0');
    await expect(readPositionLog(shifted(0), { startMs: 0, endMs: 9 })).rejects.toThrow(`-${START_MS / 1000}s`);
    const around = fileWith('a.gpx', gpx([-1e6, 1e6].map((ms) => [START_MS + ms, 1, 1])));
    await expect(readPositionLog(around, DRIVE)).rejects.toThrow('gap over the whole recording');
    const log = await readPositionLog(shifted(0), { ...DRIVE, endMs: START_MS + 60_000 });
    expect(log.warnings).toEqual([expect.stringMatching('only part')]);
  });

  test('locate and report name both times and --clock-offset, and write nothing', async () => {
    const out = join(scratch(), 'map.geojson');
    const flags = ['--channel', '88M:90M', '--positions', fault('other-day.gpx')];
    for (const args of [
      ['locate', fault('log.csv')],
      ['report', fault('log.csv'), out],
    ]) {
      expect(await cliInUtc(...args, ...flags)).toMatchObject({
        code: 2,
        stderr: expect.stringMatching(/do not overlap.*03-05T10:00:00.*03-05T10:00:05.*03-04T10:00:02.*--clock-offset/),
      });
    }
    expect(existsSync(out)).toBe(false);
  });
});

test('with no positions at all, locate and a map say so', async () => {
  const why = { code: 0, stderr: expect.stringMatching('the readings have no positions') };
  expect(await cliInUtc('locate', fault('log.csv'), '--channel', '88M:90M')).toMatchObject(why);
  expect(await cliInUtc('report', fault('log.csv'), join(scratch(), 'a.kml'))).toMatchObject(why);
});
