import { expect, test } from 'vitest';
import { firstSettings, fitSettings, scaleToFit } from '../../../src-main/engine/settings/fit';
import { checkGateSettings, gateOf } from '../../../src-main/engine/settings/gate';
import type { Receiver } from '../../../src-main/receivers/receiver';
import { DEFAULT_SETTINGS, type Settings } from '../../../src-shared/contract/settings';
import type { Capabilities } from '../../../src-shared/contract/state';
import { scripted } from '../../support/scripted';
import { spectrumOf } from '../../support/signals';

const CAN = { range: { lowHz: 800e6, highHz: 1000e6 }, unit: 'dBm', modes: ['sweep', 'zerospan'] } as Capabilities;
const BEFORE = { ...DEFAULT_SETTINGS, centerHz: 900e6, spanHz: 100e6 };
const fitted = (change: Partial<Settings>, can: Partial<Capabilities> = {}) =>
  fitSettings({ ...BEFORE, ...change }, BEFORE, { can: { ...CAN, ...can } });

test('a new centre narrows the span, a new span moves the centre, and each says why', () => {
  const covers = 'This source covers 800 MHz to 1 GHz.';
  expect(fitted({ centerHz: 990e6 })).toMatchObject({
    settings: { centerHz: 990e6, spanHz: 20e6 },
    notes: { spanHz: covers },
  });
  expect(fitted({ centerHz: 990e6, spanHz: 60e6 })).toMatchObject({
    settings: { centerHz: 970e6, spanHz: 60e6 },
    notes: { centerHz: covers },
  });
  expect(fitted({ zeroSpanBandwidthHz: 300e6 })).toMatchObject({
    settings: { zeroSpanBandwidthHz: 200e6 },
    notes: { zeroSpanBandwidthHz: expect.stringMatching('widest') },
  });
  expect(fitted({ spanHz: 1 }).notes.spanHz).toMatch('The narrowest span');
  expect(fitted({ mode: 'realtime' }).settings.mode).toBe('sweep');
});

test('thresholds follow a new unit, and a field strength takes no antenna table', () => {
  expect(fitted({ unit: 'dBµV', peakThreshold: -70, squelch: -90 }).settings).toMatchObject({
    peakThreshold: 37,
    squelch: 17,
  });
  const corrections = [{ name: 'Horn', kind: 'antenna-factor' as const, enabled: true, points: [] }];
  expect(fitted({ corrections }, { unit: 'dBµV/m' })).toMatchObject({
    settings: { corrections: [{ enabled: false }] },
    notes: { unit: expect.stringMatching('already') },
  });
});

test('a trace that is all gaps sets no scale', () => {
  expect(scaleToFit(spectrumOf([NaN, NaN]), 'dBm')).toEqual({});
});

test('a receiver with relative levels starts with its full scale on top', () => {
  const dongle = { relativeLevels: {} } as Receiver;
  expect([null, -42].map((offsetDb) => firstSettings(BEFORE, dongle, offsetDb).referenceLevel)).toEqual([0, -40]);
});

test('a gate must fit its period, and one from the trigger needs a level and a span that holds its band', () => {
  const gate = { enabled: true, periodS: null, originMs: 0, delayS: 0, lengthS: 2e-3 };
  const gated = { ...BEFORE, mode: 'realtime' as const, gate, zeroSpanTrigger: -50 };
  const check = (change: Partial<Settings>) => () =>
    checkGateSettings({ ...gated, ...change }, { rbwHz: null, isLive: true });
  expect(check({})).not.toThrow();
  expect(check({ gate: { ...gate, periodS: 1e-3 } })).toThrow('period');
  expect(check({ zeroSpanTrigger: null })).toThrow('needs a trigger level');
  expect(check({ spanHz: 500e3 })).toThrow('cannot be narrower');
  expect([gateOf(gated, 'dBm') !== undefined, gateOf({ ...gated, mode: 'zerospan' }, 'dBm')]).toEqual([
    true,
    undefined,
  ]);
});

test("an analyzer's own limits count too", async () => {
  const window = await scripted({ mode: 'realtime', centerHz: 35e6, spanHz: 40e6 });
  expect(window.state.settings.spanHz).toBe(30e6);
  const gate = { enabled: true, periodS: 5e-3, originMs: 0, delayS: 0, lengthS: 1e-3 };
  await expect(window.call('set', { gate, mode: 'sweep' })).rejects.toThrow('A sweep cannot be gated');
});
