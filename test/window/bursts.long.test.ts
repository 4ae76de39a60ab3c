import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openWindow } from '../support/browser';
import { Air } from '../support/bursts';
import { fileWith, open } from '../support/files';
import { within } from '../support/near';

test('bursts are listed, sorted, visited and exported, and so is the signal of one', async (context) => {
  const { page, user, folder } = await openWindow(context);
  const air = new Air(1e6, 0.1, -60).add(
    { lengthS: 0.004, offsetHz: 0, level: -35 },
    { startS: 0.02, lengthS: 0.03, offsetHz: 250e3, level: -30 },
    { startS: 0.03, lengthS: 0.005, offsetHz: -100e3, level: -20 },
  );
  fileWith('air_100M_1Msps.cf32', air.bytes, folder);
  await user.press('Open');
  await user.press(/^air_100M/);
  await user.press('Bursts');
  await user.press('Find bursts in the file');
  const rows = user.rows('Bursts');
  await expect
    .poll(() => rows.allInnerTexts())
    .toEqual([
      expect.stringMatching(/^\s*0\.000\s+4 ms\s+100\.000\s.*-35\.0\s+Start cut/s),
      expect.stringMatching(/^\s*20\.000\s+30 ms\s+100\.250\s.*-30\.0/),
      expect.stringMatching(/^\s*30\.000\s+5 ms\s+99\.900\s.*-20\.0/),
    ]);

  await user.press('Sort by Power, dBFS');
  const before = await rows.first().boundingBox();
  await rows.first().click();
  await expect.poll(() => user.number('Box reading', 'dBFS')).toEqual(within(-20, 0.1));
  expect(await user.text('Box reading')).toMatch(/Duration\s+5 ms/);
  expect(await rows.first().boundingBox()).toEqual(before);
  await user.unfold('Corrections');
  await user.type('Offset', '10');
  await expect.poll(() => rows.first().innerText()).toMatch(/-10\.0/);

  const saved = (ending: string) =>
    join(
      folder,
      readdirSync(folder).find((name) => name.endsWith(ending))!,
    );
  await user.press('Export signal…');
  await user.press('Save');
  await page.getByText(/^Saved signal/).waitFor();
  expect((await open(saved('.sigmf-meta'))).info).toMatchObject({
    centerHz: within(99.9e6, 100),
    startMs: within(30, 0.002),
  });
  await user.press('Export bursts…');
  await user.press('Save');
  await page.getByText(/^Saved bursts/).waitFor();
  const lines = readFileSync(saved('.csv'), 'utf8').match(/^\d.*/gm)!;
  expect(lines.map((line) => Number(line.split(',')[4]))).toEqual([-25, -20, -10].map((level) => within(level, 0.1)));
});
