import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { levelsDb } from '../../src-main';
import { csvLine } from '../../src-main/files/cells';
import { readBands, readCorrection, readLimit } from '../../src-main/files/tables';
import { collect, fileWith, open } from '../support/files';

const SAVED_AS: Record<string, (text: string) => string | Buffer> = {
  clean: (text) => text,
  'CRLF with a BOM': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text.replaceAll(',', '\t')}`, 'utf16le'),
  'semicolons and decimal commas': (text) => text.replaceAll(',', ';').replace(/(?<=\d)\.(?=\d)/g, ','),
  'quoted, with empty rows and columns': (text) => text.replace(/[^,\n]+/g, '"$&"').replaceAll('\n', ',,\n,,,\n'),
  'under prose': (text) => `Site 12, 30 MHz to 1 GHz\nCalibrated 2026\n${text}`,
  gzipped: (text) => gzipSync(text),
};

async function sweepsIn(content: string | Buffer) {
  const items = await collect((await open(fileWith('a.csv', content))).read());
  return items.flatMap((item) =>
    item.kind === 'spectrum'
      ? { ...item.spectrum, levels: [...levelsDb(item.spectrum)].map((level) => Number(level.toFixed(2))) }
      : [],
  );
}

describe.each(Object.entries(SAVED_AS))('saved as %s', (_, save) => {
  test('a correction table', async () => {
    const { points } = await readCorrection(
      fileWith('a.csv', save('Frequency (MHz),AF (dB/m)\n30,18.5\n1000.25,-2.125\n')),
      'antenna-factor',
    );
    expect(points).toEqual([
      [30e6, 18.5],
      [1_000_250_000, -2.125],
    ]);
  });

  test('a band list', async () => {
    expect(await readBands(fileWith('a.csv', save('Name,Start MHz,Stop MHz\nPMR 446,446,446.2\n')))).toEqual([
      { name: 'PMR 446', lowHz: 446e6, highHz: 446.2e6 },
    ]);
  });

  test("hackrf_sweep's rows, out of order and with one missing", async () => {
    const row = (second: number, low: number, levels: string) =>
      `2026-01-02,03:04:0${second},${low},${low + 200},100.00,20,${levels}\n`;
    const sweeps = await sweepsIn(
      save(
        row(1, 1000, '-1.5,-2') +
          row(1, 1400, '-5,-6') +
          row(1, 1200, '-3,-4') +
          row(2, 1000, '-7,-8') +
          row(2, 1400, '-9,-10'),
      ),
    );
    expect(sweeps).toMatchObject([
      { startHz: 1050, binHz: 100, levels: [-1.5, -2, -3, -4, -5, -6], flags: [] },
      { levels: [-7, -8, NaN, NaN, -9, -10], flags: ['missing-bins'] },
    ]);
  });

  test('our trace CSV', async () => {
    const sweeps = await sweepsIn(
      save('# rbw_hz: 1.5\n# flags: overload\nfrequency_hz,level_dbm\n2450000000.5,-30.25\n2450000001.5,-90\n'),
    );
    expect(sweeps).toMatchObject([
      { startHz: 2_450_000_000.5, rbwHz: 1.5, unit: 'dBm', levels: [-30.25, -90], flags: ['overload'] },
    ]);
  });

  test("the vendor's trace CSV", async () => {
    const sweeps = await sweepsIn(
      save(
        'data,mode,fstart,fstop,size,timestamp\n,SH,1000.00,3000.00,3,2014-05-06T07:08:09Z\n-10.25\n-20.00\n-30.00\n',
      ),
    );
    expect(sweeps).toMatchObject([
      { startHz: 1000, binHz: 1000, timeMs: Date.UTC(2014, 4, 6, 7, 8, 9), levels: [-10.25, -20, -30] },
    ]);
  });
});

test('what is ambiguous or broken is asked about or named, never guessed', async () => {
  const read = (text: string, unit?: 'kHz') => readCorrection(fileWith('a.csv', text), 'loss', unit);
  await expect(read('100,1\n200,2\n')).rejects.toMatchObject({ missing: ['frequencyUnit'] });
  expect((await read('100,1\n200,2\n', 'kHz')).points).toEqual([
    [1e5, 1],
    [2e5, 2],
  ]);
  expect((await read('30000000,1\n1e9,2\n')).points).toEqual([
    [3e7, 1],
    [1e9, 2],
  ]);
  await expect(read('MHz;dB\n1,250;1\n2,500;2\n')).rejects.toThrow('line 2');
  await expect(read('MHz,dB\n100,1\n200,oops\n300,2\n')).rejects.toThrow('line 3');
  await expect(read('MHz,dB\nn/a,1\n200,1\n300,2\n')).rejects.toThrow('line 2');
  await expect(sweepsIn('01/02/2026,03:04:05,0,100,100,1,-5\n')).rejects.toThrow('two ways');
});

test.each([
  ['2026-01-05T10:00:00Z,"1,000,000",-50,"91,552.5",Hann', '2026-01-05T10:00:00Z,"1,061,035.5",-60'],
  ['2026-01-05 10:00:00Z,1000000,-50,91552.5,hann', '2026-01-05 10:00:00Z,1061035.5,-60'],
  ['2026-01-05T10:00:00Z;1.000.000;-50,0;91.552,5;hann', '2026-01-05T10:00:00Z;1.061.035,5;-60,0'],
])('a sweep export keeps its RBW and time through a spreadsheet: %s', async (...rows) => {
  const heading = 'time,frequency_hz,level_dbm,rbw_hz,window';
  const expected = { rbwHz: 91_552.5, binHz: 61_035.5, window: 'hann', timeMs: Date.UTC(2026, 0, 5, 10) };
  expect(await sweepsIn([heading, ...rows].join('\n'))).toMatchObject([expected]);
  await expect(sweepsIn([heading, rows[0].replace('91', 'about 91'), rows[1]].join('\n'))).rejects.toThrow('the RBW');
});

test('of several columns, the one of the right kind is taken', async () => {
  const path = fileWith('a.csv', 'Frequency (MHz),Gain (dBi),Antenna Factor (dB/m)\n1000,6,24.2\n2000,7,29.3\n');
  expect([
    (await readCorrection(path, 'antenna-factor')).points[0],
    (await readCorrection(path, 'antenna-gain')).points[0],
  ]).toEqual([
    [1e9, 24.2],
    [1e9, 6],
  ]);
  await expect(readCorrection(path, 'loss')).rejects.toThrow('which column');
});

test.each([
  ['dBi', 'antenna-factor'],
  ['Cable loss (dB)', 'antenna-factor'],
  ['Attenuation', 'antenna-gain'],
  ['Antenna Factor (dB/m)', 'loss'],
] as const)('a table of "%s" is not taken as %s', async (heading, kind) => {
  await expect(readCorrection(fileWith('a.csv', `MHz,${heading}\n1,2\n3,4\n`), kind)).rejects.toThrow('another kind');
});

test('Touchstone 2 with a reference line and half a matrix', async () => {
  const text =
    '[Version] 2.0\n# MHz S DB R 50\n[Reference]\n50 50\n[Matrix Format] Lower\n[Network Data]\n1 -30 0 -3 0 -30 0\n2 -30 0 -4 0 -30 0\n[End]\n';
  expect((await readCorrection(fileWith('a.s2p', text), 'gain')).points).toEqual([
    [1e6, -3],
    [2e6, -4],
  ]);
});

test('a limit takes its unit from its heading', async () => {
  expect(await readLimit(fileWith('a.csv', 'Offset kHz,Lower dBc\n-10,-30\n10,-30\n'), 'dBm')).toMatchObject({
    unit: 'dBc',
    side: 'lower',
    points: [
      [-1e4, -30],
      [1e4, -30],
    ],
  });
});

test('Touchstone with real and imaginary parts, a wrapped line and a noise block', async () => {
  const text = '! x\n# GHz S RI R 50\n1 0 0 6 8 0 0 0 0\n2 0 0 0 -1\n 0 0 0 0\n1 0.5 0.1 20 0.2\n';
  expect(await readCorrection(fileWith('a.s2p', text), 'loss')).toMatchObject({
    kind: 'gain',
    points: [
      [1e9, 20],
      [2e9, 0],
    ],
  });
});

test('text in a CSV is never a formula', () => {
  expect(csvLine(['=1+1', '@x', -5, 'a,"b"', null])).toBe(`"'=1+1","'@x",-5,"a,""b""",\n`);
});
