import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rangeAround } from '../../../src-shared/spectrum';
import { Air } from '../../support/bursts';
import { live, peakLevel, reads, startWindow, until } from '../../support/engine';
import { capture, cli, cliJson, fileWith, scratch } from '../../support/files';
import { within } from '../../support/near';
import { tone } from '../../support/signals';

test('the command line lists bursts with corrections, saves them, and cuts one out', async () => {
  const air = new Air(1e6, 0.05, -50).add({ startS: 0.02, lengthS: 0.01, offsetHz: 200e3, level: -20 });
  const file = [fileWith('air.bin', air.bytes), '--format', 'cf32', '--rate', '1M', '--center', '100M'];
  const loss = fileWith('cable.csv', 'Frequency (MHz),Loss (dB)\n100,0\n101,10\n');
  const [csv, cut] = ['bursts.csv', 'cut.sigmf-meta'].map((name) => join(scratch(), name));
  const burst = { startS: within(0.02, 1e-5), lengthS: within(0.01, 1e-5), centerHz: within(100.2e6, 100) };
  expect(
    await cliJson('bursts', ...file, '--from', '10ms', '--loss', loss, '--offset', '1', '--csv', csv),
  ).toMatchObject({ bursts: [{ ...burst, level: within(-20 + 2 + 1, 0.05) }], unit: 'dBFS', warnings: [] });
  expect(readFileSync(csv, 'utf8')).toMatch(
    /^start_s,length_s,center_hz,width_hz,level,unit,.*\n.*,-1[67][.\d]*,dBFS,/m,
  );

  await cliJson('convert', ...file, cut, '--band', '100.1M:100.25M');
  expect(await cliJson('bursts', cut)).toMatchObject({ bursts: [{ ...burst, level: within(-20, 0.05) }] });
  expect(await cli('bursts', capture('sweep.vrt'))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/only sweeps/),
  });
});

test("a ThinkRF analyzer's recent samples give its bursts in dBm, with the window's offset", async () => {
  const pulsed = tone(1.0003e9, -50, { burst: { periodS: 0.01, lengthS: 0.002 } });
  const window = await live([pulsed, tone(0.9998e9, -40)], { mode: 'realtime', spanHz: 1e6, offsetDb: 3 });
  await expect(window.call('exportBursts', { file: join(window.folder, 'a.csv') })).rejects.toThrow('Find the bursts');
  await until(() => window.picture?.spectrum && window.state.status.dutyCycle);
  const startMs = window.state.timeline!.toMs;
  await until(() => window.state.timeline!.toMs > startMs + 300);
  const { bursts, unit } = await window.call('findBursts');
  const whole = bursts.filter(({ remarks }) => remarks.length === 0);
  expect(unit).toBe('dBm');
  expect(whole.length).toBeGreaterThan(5);
  expect(whole).toMatchObject(
    whole.map(() => ({ lengthS: within(0.002, 40e-6), centerHz: within(1.0003e9, 5e3), level: within(-47, 0.3) })),
  );
});

test('the table and its CSV follow a change of offset or of cable, with no new search', async () => {
  const air = new Air(1e6, 0.05, -70).add({ startS: 0.02, lengthS: 0.01, offsetHz: 200e3, level: -20 });
  const window = await startWindow();
  await window.call('open', { file: fileWith('air_100M_1000k.cf32', air.bytes) });
  await window.call('set', { offsetDb: 3 });
  expect((await window.call('findBursts')).bursts).toMatchObject([{ level: within(-17, 0.02) }]);
  const points: [number, number][] = [
    [100e6, 0],
    [100.1e6, 2],
  ];
  await window.call('set', { offsetDb: 20, corrections: [{ name: 'Cable', kind: 'loss', enabled: true, points }] });
  expect((await window.call('readBursts')).bursts).toMatchObject([
    { level: within(2, 0.02), flags: ['outside-correction'] },
  ]);
  const file = join(window.folder, 'a.csv');
  await window.call('exportBursts', { file });
  expect(Number(readFileSync(file, 'utf8').trim().split('\n').at(-1)!.split(',')[4])).toEqual(within(2, 0.02));
});

test("a burst is shown at its own power and time, also a stopped run's newest", async () => {
  const pulsed = tone(1.0003e9, -50, { burst: { periodS: 0.01, lengthS: 0.001 } });
  const window = await live([pulsed], { mode: 'realtime', spanHz: 1e6 });
  await until(() => window.picture?.spectrum && window.state.status.dutyCycle);
  const firstMs = window.state.timeline!.toMs;
  await until(() => window.state.timeline!.toMs > firstMs + 200);
  await window.call('run', { running: false });
  const { bursts, startMs } = await window.call('findBursts');
  const whole = bursts.filter(({ remarks }) => remarks.length === 0);
  for (const { startS, lengthS } of [whole[1], whole.at(-1)!]) {
    const fromMs = startMs + 1000 * startS;
    await window.call('select', {
      stretch: { fromMs, toMs: fromMs + 1000 * lengthS, range: rangeAround(1.0003e9, 50e3) },
    });
    await window.call('showBurst', { rbwHz: 2 / lengthS });
    await until(() => window.state.timeline!.positionMs === fromMs);
    expect(window.state.timeline!.averaged).toMatchObject({ fromMs: within(fromMs, 0.01) });
    await reads(() => peakLevel(window), 0.3, -50);
  }
});

test('the command line gives a train with its click apart', async () => {
  const air = new Air(2e6, 0.05, -60).add(
    { startS: 5e-4, offsetHz: 0, level: -30, amplitudeAt: (timeS) => Number((timeS + 1e-9) % 1e-3 < 50e-6) },
    { startS: 0.0208, lengthS: 5e-6, offsetHz: 0, level: -6 },
  );
  expect(await cliJson('pulses', fileWith('click_100M_2000k.cf32', air.bytes), '--from', '10ms')).toMatchObject({
    widthS: { mean: within(50e-6, 1e-7), count: 40 },
    periodS: { most: within(1e-3, 1e-7) },
    clicks: [{ startS: within(0.0208, 1e-6), widthS: within(5e-6, 1e-6), level: within(-6, 0.2) }],
    warnings: expect.arrayContaining([expect.stringMatching(/A click of 5 µs/)]),
  });
});
