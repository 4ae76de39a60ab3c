// No band has two rows, a figure that cannot be had is withheld everywhere, and the chart agrees with the table.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findSignals, writeReport } from '../../../src-main';
import { frameLengthS, scanFrames } from '../../../src-main/engine/analysis/analyze';
import { timedSamplesOf } from '../../../src-main/engine/analysis/spectrum-stage';
import { surveyFor } from '../../../src-main/engine/survey/survey';
import { signalsOf } from '../../../src-main/features/signals/findings';
import { DEFAULT_SETTINGS } from '../../../src-shared/contract/settings';
import { signalColumns } from '../../../src-shared/features/signals/columns';
import { linesOf, sortedPlaces } from '../../../src-shared/table';
import { iqOf, type Carrier } from '../../support/air';
import { chirp, expectRowEach, fm, keyed } from '../../support/crowded-air';
import { hasThirdParty, NO_THIRD_PARTY, open, scratch, thirdParty } from '../../support/files';

async function findingsOf(carriers: Carrier[]) {
  const recording = iqOf(1e6, 0.6, carriers);
  const survey = surveyFor(recording, { ...DEFAULT_SETTINGS, occupancyChannelHz: 12.5e3 });
  const scan = { frameS: frameLengthS(recording), meanOnly: true, timedSamples: timedSamplesOf(recording) };
  for await (const frame of scanFrames(recording, scan)) survey.add(frame);
  return signalsOf(survey, recording.fixes);
}

test.each([0.48, 0.4, 0.35])('two tones that alternate, each on for %d, name no band twice', async (duty) => {
  const tones = [0, 1].map((at) => ({ hz: 200e3 + 12.5e3 * at, db: -30, ...keyed(0.01, duty, 0.005 * at) }));
  expect((await findSignals(iqOf(1e6, 0.6, tones))).signals).toMatchObject([{ kind: 'unresolved', occupancy: null }]);
});

test('the clicks of fast keying, which pass for hops, have no row', () =>
  expectRowEach(48e3, 12.5, [{ hz: 48e3 / 7, db: -21, ...fm(1528, 1555), ...keyed(0.0069, 0.5) }]));

test('what may be a sideband of two carriers that share a row has no occupancy', async () => {
  const { signals } = await findSignals(
    iqOf(1e6, 0.6, [
      { hz: 200e3, db: -30, ...fm(3000, 5000), ...keyed(0.2, 0.5, 0) },
      { hz: 212.5e3, db: -30, ...fm(2500, 5000), ...keyed(0.15, 0.3, 0.02) },
    ]),
  );
  expect(new Set(signals.map(({ kind }) => kind))).toEqual(new Set(['unresolved']));
});

test("impulses in a receiver's stopbands have no row", async (context) => {
  context.skip(!hasThirdParty, NO_THIRD_PARTY);
  const { signals } = await findSignals(await open(thirdParty('iq-wav/20171127T104156Z_77500_station_iq.wav')));
  expect(signals).toMatchObject([{ centerHz: expect.closeTo(77_500, -1) }]);
});

test.each([
  [14, 1, 232_068],
  [18, 1, 232e3],
  [18, 0.5, 232e3],
])('a chirp under an FM burst %d dB stronger reads %d, or nothing', async (overDb, duty, hz) => {
  const { signals } = await findSignals(
    iqOf(1e6, 0.9, [
      { hz: 200e3, db: -30, ...chirp(1.024e-3), ...keyed(0.3, duty, 0.013) },
      { hz, db: overDb - 30, ...fm(1000, 2000), ...keyed(0.18, 0.1, 0.031) },
    ]),
  );
  const wide = signals.filter(({ widthHz }) => widthHz > 100e3);
  expect(wide).toHaveLength(1);
  expect(wide[0].occupancy ?? duty).toBeWithin(0.03, duty);
});

describe('a withheld occupancy', () => {
  const air: Carrier[] = [
    { hz: 200e3, db: -35, ...chirp(1.024e-3) },
    { hz: 221e3, db: -25, ...keyed(0.15, 0.2, 0.031) },
  ];

  test("is an empty field with its reason in the table's export, and sorts last both ways", async () => {
    const { signals } = await findingsOf(air);
    const { busy, note } = signalColumns('dBFS');
    expect(linesOf(signals, [busy, note])[1]).toEqual([null, expect.stringContaining('cannot be told from')]);
    for (const isReversed of [false, true]) {
      expect(sortedPlaces(signals, [busy], { heading: busy.heading, isReversed })).toEqual([1, 0]);
    }
  });

  test('is explained under its close-up', async () => {
    const [{ lowHz, highHz }] = (await findingsOf(air)).signals;
    const path = join(scratch(), 'site.html');
    await writeReport(iqOf(1e6, 0.6, air), path, { marked: [{ lowHz, highHz }] });
    expect(readFileSync(path, 'utf8')).toMatch(/A signal, [^<]* wide\. It reached [^<%]*cannot be told/);
  });
});

test.each<[string, Carrier[], Record<number, number>]>([
  ['steady FM', [{ hz: 200e3, db: -30, ...fm(1000, 4000) }], { 200: 1, 225: 0 }],
  [
    'a chirp under a stronger tone',
    [
      { hz: 200e3, db: -35, ...chirp(4.096e-3), ...keyed(0.2, 0.5, 0.013) },
      { hz: 225e3, db: -25 },
    ],
    { 162.5: 0.5, 225: 1, 300: 0 },
  ],
  [
    'fast keying',
    [{ hz: 200e3, db: -22, ...fm(600, 2000), ...keyed(0.02, 0.5) }],
    { 100: 0, 150: 0, 200: 0.5, 300: 0 },
  ],
])('the occupancy by channel is right for %s', async (_, carriers, sharesByKhz) => {
  const { lowHz, channelHz, shares } = (await findingsOf(carriers)).occupancy!;
  for (const [khz, share] of Object.entries(sharesByKhz)) {
    expect(shares[Math.floor((1e3 * Number(khz) - lowHz) / channelHz)], khz).toBeWithin(0.03, share);
  }
});

test.each<[string, Carrier[], Record<number, number>]>([
  [
    'neighbours that take turns',
    [
      { hz: 200e3, db: -30, ...fm(1000, 5000), ...keyed(0.06, 0.5, 0) },
      { hz: 212.5e3, db: -30, ...fm(700, 5000), ...keyed(0.06, 0.5, 0.03) },
    ],
    { 200: 0.5, 212.5: 0.5 },
  ],
  [
    'a neighbour 30 dB down',
    [
      { hz: 200e3, db: -20, ...fm(1000, 2500), ...keyed(0.1, 0.5) },
      { hz: 212.5e3, db: -50, ...fm(700, 2500) },
    ],
    { 200: 0.5, 212.5: 1 },
  ],
  [
    'a chirp under a far stronger burst',
    [
      { hz: 200e3, db: -30, ...chirp(1.024e-3) },
      { hz: 232e3, db: -12, ...fm(1000, 2000), ...keyed(0.18, 0.1, 0.031) },
    ],
    { 162.5: 1, 200: 1, 237.5: 1 },
  ],
])('the occupancy by channel is right or withheld for %s', async (_, carriers, sharesByKhz) => {
  const { lowHz, channelHz, shares } = (await findingsOf(carriers)).occupancy!;
  const shareAt = (khz: string) => shares[Math.floor((1e3 * Number(khz) - lowHz) / channelHz)];
  expect(Object.entries(sharesByKhz).filter(([khz, share]) => Math.abs(shareAt(khz) - share) > 0.05)).toEqual([]);
  expect(shareAt('-300')).toBe(0);
});
