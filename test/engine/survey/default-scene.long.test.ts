import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { SceneSignal, Spectrum } from '../../../src-main';
import { frameOfSweep } from '../../../src-main/engine/analysis/spectrum-stage';
import { signalsOf } from '../../../src-main/features/signals/findings';
import { Survey } from '../../../src-main/engine/survey/survey';
import { halfWidthHz } from '../../../src-main/simulator/transmission';
import { DEFAULT_SCENE } from '../../../src-main/simulator/default-scene';
import { DEFAULT_SETTINGS } from '../../../src-shared/contract/settings';
import { FixLog } from '../../../src-shared/fix-log';
import { centerOf, rangeAround, trimSpectrum } from '../../../src-shared/spectrum';
import { cli, cliJson, scratch } from '../../support/files';
import { kindOf, scoreTable, type Truth } from '../../support/scenes';
import { onSeededClock } from '../../support/seeded-clock';

const channelsOf = ({ frequencyHz, hop }: SceneSignal) =>
  Array.from({ length: hop?.channels ?? 1 }, (_, channel) => frequencyHz + channel * (hop?.stepHz ?? 0));
const dutyOf = ({ burst }: SceneSignal) => (burst ? (burst.lengthS / burst.periodS) * (burst.share ?? 1) : 1);

/** Whether the middle of a band is within 15 dB of the level that the scene gives it. */
function isOn(spectrum: Spectrum, signal: SceneSignal, centerHz: number) {
  const { power } = trimSpectrum(spectrum, rangeAround(centerHz, halfWidthHz(signal)));
  const expected = (10 ** (signal.levelDbm / 10) * spectrum.rbwHz) / (2 * halfWidthHz(signal));
  return power.toSorted()[power.length >> 1] > expected / 30;
}

/** A short run is no fair sample of slow bursts, so their truth is the share of these very sweeps that hold them. */
function truthOf(signal: SceneSignal, sweeps: Spectrum[]): Truth {
  const channels = channelsOf(signal);
  const isSlow = (signal.burst?.periodS ?? 0) > 0.1;
  const used = isSlow ? channels.filter((hz) => sweeps.some((sweep) => isOn(sweep, signal, hz))) : channels;
  const holding = (sweep: Spectrum) => used.some((hz) => isOn(sweep, signal, hz));
  // An FFT also sees a burst that covers only part of it, so each burst is there for one FFT longer than it lasts.
  const seenShare = dutyOf(signal) * (1 + 1 / sweeps[0].binHz / (signal.burst?.lengthS ?? Infinity));
  return {
    kind: kindOf(channels.length, dutyOf(signal)),
    lowHz: used[0] - halfWidthHz(signal),
    highHz: used[used.length - 1] + halfWidthHz(signal),
    occupancy: isSlow || (signal.burst && !signal.hop) ? sweeps.filter(holding).length / sweeps.length : seenShare,
  };
}

test.each([
  [750e6, 970e6, 400],
  [2390e6, 2490e6, 12_000],
])('the default scene from %d to %d Hz has one true row for each signal', async (startHz, stopHz, least) => {
  const rtsa = await onSeededClock(DEFAULT_SCENE);
  const survey = new Survey({ ...DEFAULT_SETTINGS, occupancyChannelHz: 1e6 }, 'dBm');
  const scene = DEFAULT_SCENE.signals.filter(({ frequencyHz }) => frequencyHz > startHz && frequencyHz < stopHz);
  let awaited = scene.filter(({ burst, hop }) => burst && !hop);
  const sweeps: Spectrum[] = [];
  for await (const sweep of rtsa.sweeps({ startHz, stopHz, rbwHz: 100e3 })) {
    sweeps.push({ ...sweep, power: sweep.power.slice() });
    survey.add(frameOfSweep(sweep));
    awaited = awaited.filter((signal) => !isOn(sweep, signal, signal.frequencyHz));
    if (awaited.length === 0 && sweeps.length >= least && sweep.timeMs > sweeps[0].timeMs + 3000) break;
  }
  const { signals, occupancy } = signalsOf(survey, new FixLog());
  const truths = scene.map((signal) => truthOf(signal, sweeps));
  const { faults, worstOccupancy } = scoreTable(signals, truths, 3 * sweeps[0].binHz);
  console.info(`${truths.length} signals; occupancy is at worst ${(100 * worstOccupancy).toFixed(1)} points off`);
  expect(faults).toEqual([]);

  for (const row of signals) {
    const offsetsHz = row.channels.map((channel) => {
      const channels = scene.filter(({ hop }) => hop).flatMap(channelsOf);
      return Math.min(...channels.map((hz) => Math.abs(hz - centerOf(channel))));
    });
    expect(Math.max(0, ...offsetsHz)).toBeLessThan(2 * sweeps[0].binHz);
  }

  const { shares, lowHz, channelHz } = occupancy!;
  for (const row of signals.filter(({ kind }) => kind !== 'hopper')) {
    expect(shares[Math.floor((centerOf(row) - lowHz) / channelHz)]).toBeWithin(0.03, row.occupancy);
  }
});

test('`signals` lists the carrier in a Real-time recording, at its level', async () => {
  const file = join(scratch(), 'iq.fsweep');
  await cli('record', 'sim', file, '--center', '858.6M', '--decimation', '128', '--duration', '1s');
  const { signals, unit, warnings } = await cliJson('signals', file, '--from', '0.1s', '--to', '0.9s');
  expect(signals).toMatchObject([{ kind: 'steady', occupancy: 1, channels: [] }]);
  expect(signals[0].centerHz).toBeWithin(signals[0].widthHz / 2, 858.7e6);
  expect([signals[0].level, unit]).toEqual([expect.closeTo(-78, 0), 'dBm']);
  expect(signals[0].lastMs - signals[0].firstMs).toBeLessThan(800);
  expect(warnings.join(' ')).toMatch(/simulated/);
  expect((await cli('signals', file)).stdout).toMatch(/858\.7[\d ]* MHz .* 100% +steady/);
  expect((await cliJson('signals', file, '--over-floor', '80')).signals).toEqual([]);
  expect((await cli('signals', file, '--from', '5s')).stderr).toContain('lies outside');
});
