// A site with planted faults, as the simulated analyzer hears it, and two keyed carriers in samples.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findSignals, writeReport } from '../../../src-main';
import { centerOf, trimSpectrum } from '../../../src-shared/spectrum';
import { expectRows, iqOf, itemsOf, siteScene, sweepsOfCarriers, sweepsOfScene } from '../../support/air';
import { cli, cliJson, open, scratch } from '../../support/files';
import { fileOf, recordingOf } from '../../support/recordings';

const UPLINK = { startHz: 815e6, stopHz: 860e6, count: 300 };

test('bursts and a spur on a raised floor have their own rows, and the baseline names all three faults', async () => {
  const [faulty, clean] = [
    await sweepsOfScene(siteScene('faulty'), UPLINK),
    await sweepsOfScene(siteScene('clean'), UPLINK),
  ];
  const inside = faulty.map((sweep) => trimSpectrum(sweep, { lowHz: 824e6, highHz: 849e6 }));
  for (const sweeps of [faulty, inside]) {
    const { signals } = await findSignals(recordingOf(itemsOf(sweeps)));
    const narrow = signals.filter(({ widthHz }) => widthHz < 20e6);
    // The simulator follows the real clock, so these are 300 random looks at the bursts: 4 deviations are 9 points.
    expectRows(
      narrow,
      [
        [831e6, 0.2],
        [833.3e6, 1],
      ],
      0.09,
    );
    expect(signals.length - narrow.length).toBeLessThanOrEqual(1);
  }

  const [now, before] = [await fileOf(itemsOf(faulty)), await fileOf(itemsOf(clean))];
  const { comparison, findings } = await cliJson('report', now, join(scratch(), 'site.html'), '--baseline', before);
  expect(comparison.uncompared).toEqual([]);
  expect(comparison.changes.map((change: never) => [change['kind'], centerOf(change) / 1e6])).toEqual([
    ['floor', expect.closeTo(836.5, 0)],
    ['new', expect.closeTo(833.3, 1)],
    ['gone', expect.closeTo(841, 1)],
  ]);
  // -73 dBm in 25 MHz, on top of -152 dBm/Hz.
  expect(comparison.changes[0].deltaDb).toBeWithin(0.3, 10 * Math.log10(1 + 10 ** 7.9 / 25e6));
  expect(findings.join(' ')).toMatch(/has changed since made\.fsweep\. New: 833\.[23]/);
  const library = await writeReport(await open(now), join(scratch(), 'site.html'), { baseline: await open(before) });
  expect(library.comparison).toEqual(comparison);
  expect((await cli('report', now, join(scratch(), 'site.html'), '--baseline', now)).stdout).toContain(
    'Nothing has changed',
  );
});

test('radios 12.5 kHz and 20 dB apart are two rows', async () => {
  const fm = { toneHz: 1000, deviationHz: 2500 };
  const radios = [
    { hz: 0, db: -25, fm, keyed: { periodS: 3, lengthS: 1.5 } },
    { hz: 12.5e3, db: -45, fm, keyed: { periodS: 3.7, lengthS: 0.74 } },
  ];
  const { signals } = await findSignals(recordingOf(itemsOf(sweepsOfCarriers(radios, { count: 500, seconds: 111 }))));
  expectRows(
    signals,
    [
      [0, 0.5],
      [12.5e3, 0.2],
    ],
    0.03,
  );
});

test('an FM station whose sidebands are resolved is one row', async () => {
  const sweeps = await sweepsOfScene(siteScene('faulty'), { startHz: 98e6, stopHz: 98.2e6, count: 12 });
  const { signals } = await findSignals(recordingOf(itemsOf(sweeps)));
  expectRows(signals, [[98.1e6, 1]], 0);
  // Carson's rule.
  expect(signals[0].widthHz).toBeWithin(10e3, 2 * (60e3 + 440));
});

test.each([
  ['a carrier that is on once, for a fifth of a file', 2e6, 0.25, { periodS: 0.25, lengthS: 0.05, fromS: 0.05 }],
  ['a radar whose pulses are a fifth of an FFT', 15.625e6, 0.02, { periodS: 1e-3, lengthS: 50e-6, fromS: 4e-4 }],
])('occupancy is the time on the air: %s', async (_, rateHz, seconds, keyed) => {
  const { signals, warnings } = await findSignals(iqOf(rateHz, seconds, [{ hz: 300e3, db: -20, keyed }]));
  expectRows(signals, [[300e3, keyed.lengthS / keyed.periodS]], 0.005);
  expect(warnings).toEqual([]);
});
