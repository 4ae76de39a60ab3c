import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LevelStore } from '../../../src-main/engine/survey/level-store';
import { noiseOf, spectrumOfRow, SurveyRows } from '../../../src-main/engine/survey/rows';
import { scratch } from '../../support/files';
import { spectrumOf } from '../../support/signals';

test.each([
  ['a temporary folder, where it leaves no file', '.'],
  ['no temporary folder', 'missing'],
])('a store gives back megabytes of rows with %s', (_, name) => {
  const folder = scratch();
  for (const variable of ['TMPDIR', 'TEMP']) vi.stubEnv(variable, join(folder, name));
  onTestFinished(() => void vi.unstubAllEnvs());
  const store = new LevelStore();
  const rows = Array.from({ length: 400 }, (_, row) => new Int16Array(5000 + row).map((_, at) => 31 * row - at));
  const places = rows.map((levels) => store.add(levels));
  const wrong = rows.filter((levels, row) =>
    store.read(places[row] + 7, levels.length - 7).some((level, at) => level !== levels[at + 7]),
  );
  expect([wrong.length, readdirSync(folder)]).toEqual([0, []]);
});

test('a full survey drops every other row, and the rest keep their own levels and both peaks', () => {
  const rows = new SurveyRows(1);
  const floor = { medians: Float32Array.of(1, 100), spread: 0 };
  const levelAt = (timeMs: number) => -(timeMs % 100);
  for (let timeMs = 0; timeMs < 2 ** 16 + 2; timeMs++) {
    const spectrum = spectrumOf(Array(20).fill(10 ** (levelAt(timeMs) / 10)), { timeMs });
    rows.add(spectrum, { lowHz: -0.5, stepHz: 1, power: spectrum.power }, timeMs === 3 ? 1000 : 1, floor);
  }
  const { all } = rows;
  expect(all.length).toBeWithin(2, 2 ** 15);
  expect(all[1]).toMatchObject({ timeMs: 2, peakLevel: 30 });
  for (const row of [all[1], all[12_345], all[32_000]]) {
    expect(10 * Math.log10(spectrumOfRow(row).power[19])).toBeWithin(0.005, levelAt(row.timeMs));
    expect([noiseOf(row, 9), noiseOf(row, 10)]).toEqual([1, 100]);
  }
  // From now on a row takes two sweeps.
  const last = spectrumOf(Array(20).fill(1), { timeMs: 2 ** 16 + 2 });
  rows.add(last, { lowHz: -0.5, stepHz: 1, power: last.power }, 1, floor);
  expect(rows.all).toHaveLength(all.length);
});
