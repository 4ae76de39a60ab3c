import { expect, test } from 'vitest';
import { until } from '../../support/engine';
import { flatLimit, rounded, scripted, START_MS, tracesOf } from '../../support/scripted';

const LEVELS_DBM = [-50, -30, -60, -70, -40, -80];

/** Six sweeps, 100 ms apart. The last three were recorded with an offset of 3 dB. */
async function replayed() {
  const window = await scripted({ traces: tracesOf('write', 'max') });
  await window.call('record', { durationS: null });
  for (const [index, level] of LEVELS_DBM.entries()) {
    if (index === 3) await window.call('set', { offsetDb: 3 });
    await window.sweep({ 1000: level });
  }
  await window.call('stopRecording');
  await window.call('openLastRecording');
  await window.call('playback', { playing: false });
  await window.call('seek', { timeMs: START_MS });
  return Object.assign(window, { atMs: () => window.state.timeline!.positionMs - START_MS });
}

test('steps go on with a hold, a seek restarts it, and each sweep has the offset that it was recorded with', async () => {
  const window = await replayed();
  for (const timeMs of [100, 200]) {
    await window.call('step', { direction: 1 });
    await until(() => window.atMs() === timeMs);
  }
  expect(await window.levelsAt(1000)).toEqual([-60, -30]);
  await window.call('seek', { timeMs: START_MS + 300 });
  expect(await window.levelsAt(1000)).toEqual([-67, -67]);
  await window.call('step', { direction: -1 });
  expect([window.atMs(), await window.levelsAt(1000)]).toEqual([200, [-60, -60]]);
});

test('it stops on a failure or at the end, and plays again from the start', async () => {
  const window = await replayed();
  const playToRest = async () => {
    await window.call('playback', { playing: true, speed: 10 });
    await until(() => !window.state.running);
    return window.atMs();
  };
  const limits = [flatLimit(-45), flatLimit(-110, { enabled: false })];
  await window.call('set', { limits, maskAction: 'stop' });
  const stopsMs = [];
  for (let count = 0; count < 4; count++) stopsMs.push(await playToRest());
  expect(stopsMs).toEqual([100, 400, 500, 100]);
});

test('a loop stays within the selection, whose average is of power', async () => {
  const window = await replayed();
  await window.call('select', { stretch: { fromMs: START_MS + 100, toMs: START_MS + 250 } });
  await window.call('measureSelection');
  expect(await window.levelsAt(1000)).toEqual([rounded(10 * Math.log10((1e-3 + 1e-6) / 2)), -30]);

  await window.call('playback', { playing: true, loop: true });
  const seenMs: number[] = [];
  while (seenMs.length < 5 && window.state.running) {
    const timeMs = (await window.look()).timeMs - START_MS;
    if (timeMs !== seenMs.at(-1)) seenMs.push(timeMs);
  }
  expect([new Set(seenMs), window.state.timeline!.averaged]).toEqual([new Set([100, 200]), null]);
});

test('at a quarter of the speed, 100 ms of a recording last 400 ms', async () => {
  const window = await replayed();
  await window.call('playback', { speed: 0.25 });
  const startedMs = performance.now();
  await window.call('playback', { playing: true });
  await window.call('seek', { timeMs: START_MS });
  await until(() => window.atMs() >= 100);
  // A busy machine only makes it later.
  expect(performance.now() - startedMs).toBeGreaterThan(390);
});

test('the past of a live run plays up to the present, and a retune leaves it', async () => {
  const window = await scripted();
  await window.sweep({ 1000: -30 }, { 1000: -40 });
  await window.call('seek', { timeMs: START_MS });
  expect([await window.levelsAt(1000), window.state.timeline!.live]).toEqual([[-30], false]);
  await window.call('set', { spanHz: 10e6 });
  expect(window.state.timeline!.live).toBe(true);
  await window.call('seek', { timeMs: START_MS });
  await window.call('playback', { playing: true });
  await expect.poll(() => window.state.timeline!.live).toBe(true);
});

test.each([
  ['a step', 'step', { direction: 1 }],
  ['a click on a row', 'showRow', { fromMs: START_MS + 90, toMs: START_MS + 110 }],
  ['an average', 'measureSelection', {}],
] as const)('%s pauses it at once', async (_, command, payload) => {
  const window = await replayed();
  await window.call('playback', { playing: true, speed: 0.1, loop: true });
  expect(window.state.timeline).toMatchObject({ playing: true, loop: true });
  const done = window.call(command, payload);
  await window.call('getTrack');
  expect(window.state.timeline!.playing).toBe(false);
  await done;
});

test('Run and Stop play and pause a file, and a step back from its start stays there', async () => {
  const window = await replayed();
  await window.call('step', { direction: -1 });
  expect(window.atMs()).toBe(0);
  await window.call('playback', { speed: 0.1 });
  for (const running of [true, false]) {
    await window.call('run', { running });
    expect(window.state.timeline!.playing).toBe(running);
  }
  await expect(window.call('saveRecent')).rejects.toThrow('needs an analyzer');
});
