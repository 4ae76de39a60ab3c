import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import type { Spectrum } from '../../../src-main';
import type { Letter } from '../../../src-shared/letters';
import { startWindow, until } from '../../support/engine';
import { fileOf, recordingOf, sweepItem } from '../../support/recordings';
import { START_MS } from '../../support/scripted';
import { focus, overlaidPeak, VIEW } from './support';

const HOUR_MS = 3_600_000;

interface Recorded {
  clockAheadMs?: number;
  calibrationDb?: number;
  /** Sweeps are 100 ms apart unless `stepMs` differs, and numbered by the computer's clock. */
  sweeps?: [first: number, count: number];
  stepMs?: number;
  rest?: Partial<Spectrum>;
}

/** The tone at 1 GHz falls by 0.1 dB a sweep, so its level tells the moment. That at 995 MHz is 6 dB lower in B. */
async function record(folder: string, name: string, letter: Letter, recorded: Recorded = {}) {
  const { clockAheadMs = 0, calibrationDb = 1, sweeps: [first, count] = [0, 100], stepMs = 100, rest } = recorded;
  const items = Array.from({ length: count }, (_, at) => {
    const tones = { 1000: -20 - (first + at) / 10, 995: letter === 'A' ? -40 : -46 };
    return sweepItem(tones, START_MS + clockAheadMs + stepMs * (first + at), rest);
  });
  const instrument = { model: 'R5700', serial: letter, firmware: '1', calibrationDb, rack: { letter, clockAheadMs } };
  const path = join(folder, `${name}_${letter}.fsweep`);
  copyFileSync(await fileOf(items, { info: { ...recordingOf(items).info, instrument } }), path);
  return path;
}

async function together(ofB: Recorded) {
  const window = await startWindow();
  await record(window.folder, '1', 'B', { ...ofB, sweeps: [-500, 100] });
  await record(window.folder, '2', 'B', ofB);
  await window.call('open', { file: await record(window.folder, '2', 'A') });
  await window.call('playback', { playing: false });
  await window.call('openTogether');
  await window.call('setPreferences', { receiversLayout: 'overlaid' });
  await window.call('placeMarker', { marker: 0, frequencyHz: 995e6, reachHz: 0 });
  await window.call('set', { subtractedReceiver: 'B' });
  return window;
}

test('recordings replay on one timeline, though their clocks are an hour apart', async () => {
  const window = await together({ clockAheadMs: HOUR_MS, sweeps: [30, 100] });
  const overlaid = () => window.picture?.others?.overlaid[0];
  const levelOfB = () => overlaidPeak(window.picture).toFixed(1);
  expect(window.state.receiverTabs.map(({ name }) => name)).toEqual(['2_A.fsweep', '2_B.fsweep']);
  await window.call('seek', { timeMs: START_MS + 5000 });
  await until(() => levelOfB() === '-25.0');
  await window.call('step', { direction: 1 });
  await until(() => levelOfB() === '-25.1');

  // B had not begun yet. Its first sweep must not stand in for that time.
  await window.call('seek', { timeMs: START_MS + 500 });
  await until(() => overlaid()?.remarks[0] === 'not shown: the traces are of different times');
  expect(overlaid()?.curve).toBeNull();
  expect(window.picture?.others?.difference?.curve).toBeNull();
  await window.call('setPreferences', { receiversLayout: 'side-by-side' });
  await until(() => window.picture?.others?.tiles[1]?.remark === 'No data at this time');

  await window.call('seek', { timeMs: START_MS + 4000 });
  await window.call('playback', { playing: true, loop: false });
  await until(() => window.picture?.others?.difference?.curve);
  await window.call('playback', { playing: false });
  expect(window.picture?.others?.difference?.markers?.[0].deltaDb).toBeWithin(0.01, 6);

  await window.call('seek', { timeMs: START_MS + 7000 });
  await until(() => window.picture?.others?.difference?.remarks[0].startsWith('waits'));
  await window.call('focusReceiver', { letter: 'B' });
  await until(async () => {
    await window.call('set', {});
    return window.state.timeline?.positionMs === START_MS + HOUR_MS + 7000;
  });
  expect(window.state.timeline?.playing).toBe(false);
});

test('hours into a recording, the heading says how far the clocks may have drifted', async () => {
  const window = await startWindow();
  const long = { sweeps: [0, 9], stepMs: HOUR_MS } satisfies Recorded;
  await record(window.folder, '1', 'B', long);
  await window.call('open', { file: await record(window.folder, '1', 'A', long) });
  await window.call('playback', { playing: false });
  await window.call('openTogether');
  await window.call('setPreferences', { receiversLayout: 'overlaid' });
  const remarks = () => window.picture?.others?.overlaid[0]?.remarks;
  // Two clocks that are each 50 ppm off part by 2.9 s in 8 hours.
  await window.call('seek', { timeMs: START_MS + 8 * HOUR_MS });
  await expect.poll(remarks).toEqual(['clocks may have drifted 3 s apart']);
  await window.call('seek', { timeMs: START_MS + HOUR_MS });
  await expect.poll(remarks).toEqual([]);
});

test.for([
  [{ calibrationDb: 0 }, "B's level may be 6 dB low. Calibrate it"],
  [{ rest: { flags: ['overload'] } }, 'B has the warning “Overload”'],
  [{ rest: { unit: 'dBFS' } }, 'B is in dBFS, and A in dBm'],
  [{ rest: { startHz: 2e9 } }, 'B is at 2 GHz to 2.02 GHz'],
] as [Recorded, string][])('a difference is withheld for %j', async ([recorded, reason]) => {
  const window = await together(recorded);
  await expect.poll(() => window.picture?.others?.difference?.remarks).toEqual([`withheld: ${reason}`]);
});

test('a view that reaches a receiver after it has lost the focus does not stop its pictures for good', async () => {
  const window = await together({});
  await window.call('focusReceiver', { letter: 'B' });
  await window.call('view', VIEW, 'A');
  // A picture would be sent in the next turn, and B would get its acknowledgement.
  await nextTurn();
  await focus(window, 'A');
  await expect.poll(() => window.picture?.spectrum).toBeTruthy();
});
