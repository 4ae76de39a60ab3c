// Tables that could be read in several ways, in the window.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, type TestContext } from 'vitest';
import { openWindow } from '../support/browser';
import { fileWith, hasThirdParty, NO_THIRD_PARTY, thirdParty } from '../support/files';
import { fault } from '../support/text';

async function start(context: TestContext) {
  const window = await openWindow(context);
  const { page, user } = window;
  return {
    ...window,
    async give(button: string, path: string) {
      await user.press(button);
      await user.upload(path);
    },
    async readIt() {
      await user.press('Read it');
      await page.getByRole('dialog').waitFor({ state: 'detached' });
    },
  };
}

test('a limit of two columns is chosen, judged, and chosen again', async (context) => {
  const { page, user, give, readIt } = await start(context);
  await give('Open', fault('two-traces-a.csv'));
  await user.press('Columns of the trace…');
  await user.choose('Level', '3: EUT on (dBuV)');
  await readIt();
  await expect.poll(() => user.text('File')).toMatch('levels in column EUT on');

  await user.press('Test');
  await give('Import…', fault('limit-two-columns-a.csv'));
  await expect.poll(() => user.text('First rows')).toMatch(/Limit\s+Quasi-peak[^]*230\s+40\s+30/);
  await readIt();
  await expect.poll(() => user.text('Limit 1')).toMatch(/Quasi-peak[^]*FAIL margin -15\.0 dB/);
  await user.press(/^Edit Quasi-peak/);
  await user.press(/^Columns of Quasi-peak/);
  await user.choose('Limit', '1: Frequency (MHz)');
  await user.press('Read it');
  await page.getByText('Column 1 cannot be both').waitFor();
  await user.choose('Limit', '3: Average (dBuV)');
  await readIt();
  await expect.poll(() => user.text('Limit 1')).toMatch(/Average[^]*FAIL margin -25\.0 dB/);
});

test('of two tables in one file, the one that is chosen is shown and judged', async (context) => {
  const { user, give, readIt } = await start(context);
  await give('Open', fileWith('flat.csv', 'Frequency (MHz),Level (dBuV)\n100,45\n101,45\n102,45\n'));
  await user.press('Test');
  const tables = 'Quasi-peak\nMHz,QP (dBuV)\n30,50\n300,50\n\nAverage\nMHz,AV (dBuV)\n30,40\n300,40\n';
  await give('Import…', fileWith('stacked.csv', tables));
  await expect.poll(() => user.text('First rows')).toMatch(/QP[^]*300\s+50/);
  await user.choose('With the value', 'Average');
  await expect.poll(() => user.text('First rows')).toMatch(/AV[^]*300\s+40/);
  await readIt();
  await expect.poll(() => user.text('Limit 1')).toMatch(/FAIL margin -5\.0 dB/);
});

test('antenna factors for V and H, a real cable and a real network analyzer', async (context) => {
  const { page, user, give, readIt } = await start(context);
  const peakIs = (level: number, unit: string) =>
    expect.poll(() => user.number('Marker reading', unit)).toBeWithin(0.02, level);
  const openTrace = async (path: string, name: RegExp) => {
    await give('Open', path);
    await page.getByRole('heading', { name }).waitFor();
    await page.getByLabel(/^Spectrum\./).focus();
    await page.keyboard.press('p');
  };
  const showIn = async (unit: string) => {
    await user.unfold('Tuning');
    await user.choose('Unit', unit);
    await user.unfold('Corrections');
  };
  await openTrace(fault('scan-3ghz.csv'), /scan-3ghz/);
  await user.unfold('Corrections');
  await give('Add a table', fault('antenna-two-columns-b.csv'));
  await readIt();
  await showIn('dBµV/m');
  await peakIs(96.99, 'dBµV/m');
  await user.press(/^Columns of V_AF/);
  await user.choose('Antenna factor', '3: H_AF [dB/m]');
  await readIt();
  await peakIs(97.39, 'dBµV/m');
  await showIn('dBm');
  await user.press(/^Remove H_AF/);

  context.skip(!hasThirdParty, NO_THIRD_PARTY);
  await user.choose('Kind of table', 'Cable loss, dB');
  await give('Add a table', thirdParty('other-tools/cable-LMK08.txt'));
  await peakIs(-36.68, 'dBm');
  await user.press(/^Remove cable/);
  await openTrace(fileWith('low.csv', 'MHz,dBm\n9,-90\n10,-90\n11,-40\n12,-90\n13,-90\n'), /low\.csv/);
  await give('Add a table', thirdParty('other-tools/vna-limiter-10db.csv'));
  await peakIs(-40 + 9.88, 'dBm');
});

test("a drive's level is chosen, and a real phone's cell", async (context) => {
  const { user, give, readIt } = await start(context);
  await user.press('Hunt');
  await give('Level log…', fault('drive-columns-a.csv'));
  await expect.poll(() => user.text('First rows')).toMatch(/Level\s+RSRP/);
  await readIt();
  await user.press('Locate the emitter');
  await expect.poll(() => user.text('Location')).toMatch(/48\.10(0[89]|1[01])\d° N, 11\.503[1-5]\d° E/);

  context.skip(!hasThirdParty, NO_THIRD_PARTY);
  await user.press('Remove the level log');
  await give('Level log…', thirdParty('other-tools/gnettrack-1.csv'));
  await user.choose('With the value', '11016973 (269 rows)');
  await readIt();
  await user.press('Columns of gnettrack-1.csv');
  await user.choose('Keep rows by', 'Nothing: all rows');
  await readIt();
  await user.press('Locate the emitter');
  await expect.poll(() => user.text('Location')).toMatch(/10 stations[^]*269 readings alone, RAWCELLID 11016973/);
});

test("a plan holds the column of its band's limit", async (context) => {
  const { user, folder, give, readIt } = await start(context);
  await user.press('Monitor');
  await user.choose('Mask', 'A limit file');
  await give('Choose the Limit file', fault('limit-two-columns-a.csv'));
  await user.choose('Limit', '3: Average (dBuV)');
  await readIt();
  await user.press('Save and start…');
  await user.press('Save');
  const planName = () => readdirSync(folder).find((name) => name.endsWith('.json'));
  await expect.poll(planName).toBeDefined();
  const { bands } = JSON.parse(readFileSync(join(folder, planName()!), 'utf8'));
  expect(bands[0].mask).toMatchObject({ file: 'limit-two-columns-a.csv', column: 'Average (dBuV)' });
});
