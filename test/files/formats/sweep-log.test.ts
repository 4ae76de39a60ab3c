import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { findPeaks } from '../../../src-main';
import { fileWith, open } from '../../support/files';
import { fault, readSweeps, readText, SAVED_AS, sweepsIn } from '../../support/text';

describe.each(Object.entries(SAVED_AS))('saved as %s', (_, save) => {
  test('it is known by its content, even under the name of samples', async () => {
    const path = fileWith('scan_100M_48k.cu8', save('2026-01-02,03:04:01,1000,1200,100.00,20,-1.5,-2\n'));
    expect((await open(path)).info).toMatchObject({ sweeps: 1, samples: null });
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
});

function inZone(zone: string) {
  vi.stubEnv('TZ', zone);
  onTestFinished(() => void vi.unstubAllEnvs());
}

const clockTimes = (sweeps: { timeMs: number }[]) =>
  sweeps.map(({ timeMs }) => new Date(timeMs).toISOString().slice(11, 19));

describe('frequencies', () => {
  // The tuned frequency is the middle of the row, and rtl_power's FFT has a bin there.
  test.each([
    ['rtl-half-bin.csv', 100.5e6, 0],
    ['rtl-crop20.csv', 89e6, 0],
    ['rtl-power-crop20-fine.csv.gz', 91_300_293, 610.35 / 2],
  ])('%s has its peak at %d Hz, in relative dB and with no gap', async (name, frequencyHz, withinHz) => {
    const { sweep } = await readSweeps(fault(name));
    expect(Math.abs(findPeaks(sweep)[0].frequencyHz - frequencyHz)).toBeLessThanOrEqual(withinHz);
    expect([sweep.unit, sweep.flags]).toEqual(['dB', []]);
  });

  test("soapy_power's first level lies at the row's low frequency", async () => {
    const row = (time: string, lowHz: number) =>
      `2026-03-14, ${time}, ${lowHz}.0, ${lowHz + 1e6}.0, 250000.0, 16384, -90.5, -40.25, -91.0, -92.125\n`;
    const sweeps = await sweepsIn(
      row('10:00:00', 88e6) + row('10:00:30', 89e6) + row('10:01:00', 90e6) + row('10:01:30', 88e6),
    );
    expect([sweeps.length, sweeps[0].startHz, sweeps[0].levels.length, sweeps[0].flags]).toEqual([2, 88e6, 12, []]);
  });

  test('the gap between two distant bands costs nothing', async () => {
    const { sweeps, range } = (await open(fault('hackrf-two-bands.csv.gz'))).info;
    const halfBinHz = 5e6 / 2045 / 2;
    expect([sweeps, range]).toEqual([
      31,
      { lowHz: expect.closeTo(420e6 + halfBinHz, 0), highHz: expect.closeTo(5800e6 - halfBinHz, 0) },
    ]);
  });
});

describe('times', () => {
  test('a second run in the file keeps its own', async () => {
    inZone('UTC');
    const { sweeps } = await readSweeps(fault('sweep-log-two-runs.csv'));
    expect(clockTimes(sweeps)).toEqual(['12:00:00', '12:00:01', '15:00:00', '15:00:01']);
    expect(findPeaks(sweeps[2])[0]).toEqual({ frequencyHz: 862.5e6, level: expect.closeTo(-20, 3) });
  });

  test('the hour that repeats in autumn is told from the first', async () => {
    inZone('Europe/Berlin');
    const { sweeps, warnings } = await readSweeps(fault('rtl-clock-back.csv'));
    expect(clockTimes(sweeps)).toEqual([
      '00:10:00',
      '00:30:00',
      '00:50:00',
      '01:10:00',
      '01:30:00',
      '01:50:00',
      '02:10:00',
    ]);
    expect(warnings).not.toMatch(/clock|hour/);
  });

  test('a clock that goes back for no known reason, or an hour that could be either, is reported', async () => {
    inZone('UTC');
    expect((await readSweeps(fault('rtl-clock-back.csv'))).warnings).toContain('goes back at sweep 4');
    inZone('Europe/Berlin');
    expect(
      (await readText('2026-10-25, 02:10:00, 88000000, 89000000, 1000000.00, 1, -40.0, -40.0\n')).warnings,
    ).toContain('an hour early');
  });

  test('a date that reads two ways is refused', async () => {
    await expect(sweepsIn('01/02/2026,03:04:05,0,100,100,1,-5\n')).rejects.toThrow('two ways');
  });
});
