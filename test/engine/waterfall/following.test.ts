// What a waterfall that is on screen does when its data, its view or the settings change.
import { expect, test } from 'vitest';
import { frameOfSweep } from '../../../src-main/engine/analysis/spectrum-stage';
import { QUALITY, Raster } from '../../../src-main/engine/waterfall/raster';
import { StripStore } from '../../../src-main/engine/waterfall/strip-store';
import { DEFAULT_SETTINGS } from '../../../src-shared/contract/settings';
import { Corrector } from '../../../src-shared/measure/corrections';
import { startWindow, until } from '../../support/engine';
import { fileOf, samplesItem } from '../../support/recordings';
import { rounded, scripted, START_MS } from '../../support/scripted';
import { spectrumOf } from '../../support/signals';
import { look } from '../../support/waterfall';

test('live, it scrolls, takes a new offset for new rows, and marks even the shortest stop', async () => {
  const window = await scripted({ waterfallTimeS: 1 });
  await window.sweep({}, {});
  const seen = await look(window, { waterfallRows: 10 });
  await window.sweep({ 1000: -40 });
  expect([seen.highest, seen.about!.stretch.toMs - START_MS]).toEqual([-40, 300]);
  await window.call('set', { offsetDb: 5 });
  await window.sweep({ 1000: -43 });
  await until(() => seen.highest === -38);
  await window.call('run', { running: false });
  await window.call('run', { running: true });
  await window.sweep({});
  expect(seen.rows.filter(({ afterGap }) => afterGap)).toHaveLength(1);
});

test('a view that is held still does not scroll, and one that is set again is sent whole', async () => {
  const window = await scripted({ waterfallTimeS: 1 });
  await window.sweep({}, {});
  const view = {
    range: { lowHz: 990e6, highHz: 1010e6 },
    widthPx: 300,
    waterfallRows: 10,
    waterfallTopMs: START_MS + 200,
  };
  const seen = await look(window, view);
  await window.sweep({ 1000: -40 }, {});
  expect([seen.highest, seen.about!.stretch.toMs - START_MS]).toEqual([-100, 200]);
  seen.about = null;
  await window.call('view', view);
  await until(() => seen.about?.replace);
  // Another mode may need its rows worked out in another way.
  seen.about = null;
  await window.call('set', { mode: 'realtime' });
  await until(() => seen.about?.replace);
});

test('a loss of samples is marked, though no time is missing', async () => {
  const carrier = () => [1, 0];
  const items = [samplesItem(0, 10, carrier), { ...samplesItem(10, 20, carrier), lostSamples: 1 }];
  const window = await startWindow();
  await window.call('open', { file: await fileOf(items) });
  const seen = await look(window, { waterfallRows: 20, waterfallTopMs: 20.5, waterfallMs: 20 });
  expect(seen.rows.filter(({ afterGap }) => afterGap).map(({ timeMs }) => rounded(timeMs))).toEqual([9.5]);
});

test('a row keeps its better picture, and an overload of any part', () => {
  const shape = { range: { lowHz: 0, highHz: 1 }, width: 1, height: 1, originMs: 0, rowMs: 1 };
  const raster = new Raster(shape, () => new Corrector(DEFAULT_SETTINGS, 'dBFS'));
  const levelsOf = (level: number, spoilt = false) => ({
    lowHz: 0,
    stepHz: 1,
    rbwHz: 1,
    levels: Int16Array.of(level),
    spoilt,
  });
  raster.paint(levelsOf(-900), raster.span, QUALITY.exact);
  raster.paint(levelsOf(-100), raster.span, QUALITY.blurred);
  raster.paint(levelsOf(-950, true), raster.span, QUALITY.exact);
  expect(raster.take()).toMatchObject({ levels: Int16Array.of(-900), rows: [{ spoilt: true }] });
});

test('strips that are merged to make room keep an overload and a gap', () => {
  const store = new StripStore();
  for (let timeS = 0; timeS < 45_000; timeS++) {
    if (timeS === 201 || timeS === 202) store.markGap();
    const flags = timeS === 101 || timeS === 2002 ? (['overload'] as const) : [];
    store.add(frameOfSweep(spectrumOf([1], { timeMs: 1000 * timeS, flags })));
  }
  const strips = store.within({ fromMs: 0, toMs: Infinity });
  const stripAt = (timeS: number) => strips.find(({ toMs }) => toMs > 1000 * timeS)!;
  expect([stripAt(101).spoilt, stripAt(2002).spoilt, stripAt(1000).spoilt]).toEqual([true, true, false]);
  expect([stripAt(201).holdsGap || stripAt(202).holdsGap, stripAt(1000).holdsGap]).toEqual([true, false]);
});

test("when a receiver's clock goes back, what seems to lie ahead goes", () => {
  const store = new StripStore();
  for (const timeMs of [0, 1000, 2000, 3000, 1500]) store.add(frameOfSweep(spectrumOf([1], { timeMs })));
  expect(store.within({ fromMs: 0, toMs: Infinity }).map(({ fromMs }) => fromMs)).toEqual([0, 1000, 1500]);
});

test('live and held still, rows far shorter than a frame are worked out from the samples', async () => {
  const window = await scripted({ mode: 'realtime', spanHz: 1e6 });
  const pulse = (timeUs: number) => [timeUs >= 20_000 && timeUs < 23_000 ? 1 : 1e-4, 0];
  await window.send(samplesItem(0, 50, pulse, { centerHz: 1e9 }));
  await until(() => window.picture!.spectrum);
  const seen = await look(window, { waterfallTopMs: 30, waterfallMs: 20, waterfallRows: 20 });
  expect([seen.stretchOver(-3), seen.about!.stretch.toMs]).toEqual([[20, 23], 30]);
});
