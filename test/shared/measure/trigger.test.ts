import { expect, test } from 'vitest';
import { ChannelTap } from '../../../src-main/dsp/tap/channel-tap';
import { EdgeFinder, type Trigger } from '../../../src-shared/measure/time/trigger';
import { within } from '../../support/near';
import { blockOf, noise } from '../../support/signals';

/** The firings in µs, for a signal at 1 MS/s seen through a filter of 100 kHz. It is handed over in uneven parts. */
function firingsUs(trigger: Trigger, count: number, sampleAt: (n: number) => number[]) {
  const { info, bytes } = blockOf(count, 1e6, sampleAt);
  const filter = new ChannelTap(info, { shape: 'plain', centerHz: 0, bandwidthHz: 100e3 });
  const { iq } = filter.push(bytes);
  const edges = new EdgeFinder(trigger, filter.rateHz, 100e3);
  const firings = [];
  for (let at = 0; at < iq.length; at += 2 * 13) firings.push(...edges.scan(iq.subarray(at, at + 2 * 13)));
  return firings.map((sample) => 1e6 * (filter.delayS + sample / filter.rateHz));
}

const near = (toleranceUs: number, timesUs: number[]) => timesUs.map((timeUs) => within(timeUs, toleranceUs));
/** On from 0 to 1 ms of every 3, so the run starts in the middle of a pulse. */
const pulses = (n: number) => [n % 3000 < 1000 ? 1 : 0, 0];

test.each([-6, -15, -22, -30])("at %d dB, a filter's ringing after a pulse does not fire a rising trigger", (level) => {
  expect(firingsUs({ level }, 11_000, pulses)).toEqual(near(40, [3000, 6000, 9000]));
  expect(firingsUs({ level, slope: 'falling' }, 11_000, pulses)).toEqual(near(40, [1000, 4000, 7000, 10_000]));
});

test('the fades of a modulated burst are not edges', () => {
  const next = noise(3);
  const bursts = (n: number) => next().map((part) => part * (n % 3000 < 2000 ? 1 : 0.001));
  // A tenth of the noise passes the filter, so the bursts have -10 dB.
  expect(firingsUs({ level: -20 }, 10_000, bursts)).toEqual(near(30, [3000, 6000, 9000]));
  expect(firingsUs({ level: -20, slope: 'falling' }, 10_000, bursts)).toEqual(near(30, [2000, 5000, 8000]));
});

test('hysteresis ignores a dip that is not deep enough', () => {
  const dips = (n: number) => [Number(n >= 1000) * (n % 1000 < 500 ? 1 : 0.25), 0];
  expect(firingsUs({ level: -6, hysteresisDb: 3 }, 3900, dips)).toEqual(near(10, [1000, 2000, 3000]));
  expect(firingsUs({ level: -6, hysteresisDb: 10 }, 3900, dips)).toEqual(near(10, [1000]));
});

test('hold-off keeps the trigger on the first pulse of each group', () => {
  const groups = (n: number) => [n % 5000 >= 1000 && n % 5000 < 2500 && n % 500 < 200 ? 1 : 0, 0];
  expect(firingsUs({ level: -6 }, 15_000, groups)).toHaveLength(9);
  expect(firingsUs({ level: -6, holdOffS: 2e-3 }, 15_000, groups)).toEqual(near(10, [1000, 6000, 11_000]));
});
