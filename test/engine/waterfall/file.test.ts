import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { opened, until } from '../../support/engine';
import { fileWith, hasThirdParty, NO_THIRD_PARTY, scratch, thirdParty } from '../../support/files';
import { blockOf, phasor } from '../../support/signals';
import { look } from '../../support/waterfall';

/** Ten seconds at 1 MS/s, silent but for a full-scale tone at +250 kHz from 7 s to 7.01 s. */
function longFile() {
  const samples = new Int8Array(2e7);
  for (let n = 7e6; n < 7.01e6; n++) samples.set(phasor(n / 4, 127).map(Math.round), 2 * n);
  return fileWith('a_100M_1Msps.cs8', new Uint8Array(samples.buffer));
}
const TONE_DB = 20 * Math.log10(127 / 128);

test('a burst keeps its time and level from the whole file down to single FFTs', async () => {
  const window = await opened(longFile());
  const whole = await look(window);
  expect(whole.about!.stretch).toEqual({ fromMs: 0, toMs: 10_000 });
  // The burst is a fifth of a row. A mean over the row would read it 7 dB low.
  expect(whole.highest).toBeWithin(0.02, TONE_DB);
  expect(whole.stretchOver(-3)).toEqual([7000, 7050]);
  expect(whole.rows[140].levels.indexOf(whole.highest)).toBeWithin(1, 225);

  // An FFT whose middle is on an edge has half of the tone's amplitude, so -6 dB marks the edges at any zoom.
  const close = await look(window, { waterfallTopMs: 7015, waterfallMs: 20 });
  expect(close.highest).toBeWithin(0.02, TONE_DB);
  const [fromMs, toMs] = close.stretchOver(TONE_DB - 6.02);
  expect(fromMs).toBeWithin(0.101, 7000);
  expect(toMs).toBeWithin(0.101, 7010);

  await until(() => window.state.survey.share === 1);
  await window.call('set', { rbwHz: 1500 });
  expect((await look(window)).about!.rbwHz).toBe(1500);
  const edge = await look(window, { waterfallTopMs: 7000.5, waterfallMs: 1, waterfallRows: 50 });
  expect(edge.about!.rbwHz).toBe(1500);
  // One FFT fills the view. Each row reads the share of the Hann window that lies in the burst.
  for (const row of [15, 25, 35, 45]) {
    const share = (row + 0.5) / 50;
    const amplitude = share - Math.sin(2 * Math.PI * share) / (2 * Math.PI);
    expect(Math.max(...edge.rows[row].levels)).toBeWithin(0.05, TONE_DB + 20 * Math.log10(amplitude));
  }
});

test('a lone sample shows wherever it falls, also where the work is cut into pieces', async () => {
  // Pieces are 2^20 samples long, and meet half an FFT later.
  for (const own of [
    [2048, 2 ** 20 + 2048, 2 ** 21 + 2048],
    [2 ** 20 + 2047, 2 ** 21 - 1, 3e6 - 2048],
  ]) {
    const samples = new Int8Array(6e6);
    for (const place of own) samples[2 * place] = -128;
    const window = await opened(fileWith('a_100M_1Msps.cs8', new Uint8Array(samples.buffer)));
    await window.call('set', { rbwHz: 366.3 });
    const { rows } = await look(window, { waterfallRows: 7 });
    // At half overlap, some FFT weights a sample by a half at least. The window's sum is 2048.
    const seen = rows.flatMap(({ levels }, row) => (levels[100] >= 20 * Math.log10(0.5 / 2048) - 0.01 ? row : []));
    expect(seen).toEqual(own.map((place) => Math.floor((7 * place) / 3e6)));
  }
});

test('the large burst of a real recording lies where numpy finds it', async (context) => {
  context.skip(!hasThirdParty, NO_THIRD_PARTY);
  const window = await opened(thirdParty('raw-iq/rtlsdr_868.625M_2M4_issue48.cu8'));
  const [fromMs, toMs] = (await look(window, { waterfallRows: 400 })).stretchOver(-22);
  expect(fromMs).toBeWithin(0.15, 30.6);
  expect(toMs).toBeWithin(0.15, 37.4);
});

test('time between captures is left empty and marked, and no FFT spans it', async () => {
  const folder = scratch();
  const captures = ['00.000', '00.300'].map((seconds, index) => ({
    'core:sample_start': 1e4 * index,
    'core:frequency': 1e6,
    'core:datetime': `2026-01-01T00:00:${seconds}Z`,
  }));
  const meta = { global: { 'core:datatype': 'cf32_le', 'core:sample_rate': 1e5 }, captures };
  writeFileSync(join(folder, 'a.sigmf-meta'), JSON.stringify(meta));
  writeFileSync(join(folder, 'a.sigmf-data'), blockOf(2e4, 1e5, (n) => phasor(n < 1e4 ? n / 4 : -n / 4)).bytes);
  const window = await opened(join(folder, 'a.sigmf-meta'));
  const { rows } = await look(window, { waterfallRows: 40, widthPx: 2 });
  const kinds = rows.map(({ levels: [below, above], afterGap }) =>
    afterGap && Number.isNaN(above) ? '.' : `${below > -60 ? 'b' : ''}${above > -60 ? 'a' : ''}`,
  );
  expect(kinds.join('')).toBe('a'.repeat(10) + '.'.repeat(20) + 'b'.repeat(10));
});

test('each sweep of a log stands until the next, and a long pause is a gap in any view', async () => {
  const seconds = [0, 1, 2, 3, 30, 31, 32, 33, 34];
  const line = (second: number) =>
    `2026-01-01, 12:00:${String(second).padStart(2, '0')}, 100000000, 104000000, 1000000.00, 10, ${Array(4).fill(-second).join(', ')}\n`;
  const window = await opened(fileWith('log.csv', seconds.map(line).join('')));
  const startMs = window.state.timeline!.fromMs;
  const levelsIn = async (fromS: number, toS: number) => {
    const view = {
      waterfallTopMs: startMs + 1000 * toS,
      waterfallMs: 1000 * (toS - fromS),
      waterfallRows: toS - fromS,
    };
    return (await look(window, view)).rows.map(({ levels, afterGap }) => (afterGap ? 'gap' : Math.abs(levels[150])));
  };
  expect(await levelsIn(0, 34)).toEqual([0, 1, 2, 3, ...Array(26).fill('gap'), 30, 31, 32, 33]);
  expect(await levelsIn(5, 8)).toEqual(['gap', 'gap', 'gap']);
});

test('a row shows its own spectrum, and a new RBW keeps the place, the selection and the average', async () => {
  const window = await opened(longFile());
  await window.call('showRow', { fromMs: 7005, toMs: 7005.1, rbwHz: 1500 });
  await until(() => window.picture!.spectrum!.rbwHz === 1500);
  expect(window.readouts!.peaks[0].level).toBeWithin(0.02, TONE_DB);
  await window.call('set', { rbwHz: 300 });
  await until(() => window.picture!.spectrum!.rbwHz === 300);
  expect(window.readouts!.peaks[0].level).toBeWithin(0.02, TONE_DB);

  const box = { fromMs: 6950, toMs: 7050, range: { lowHz: 100.2e6, highHz: 100.3e6 } };
  await window.call('select', { stretch: box });
  await window.call('measureSelection');
  for (const rbwHz of [1000, 3000, 15_000]) void window.call('set', { rbwHz });
  await until(() => window.picture!.spectrum!.rbwHz === 15_000 && !window.state.task);
  expect(window.state.timeline).toMatchObject({ selection: box, averaged: { fromMs: 6950, toMs: 7050 } });
  expect(window.readouts!.channel.power).toBeWithin(0.05, TONE_DB - 10);
  expect(window.notices).toEqual([]);
});
