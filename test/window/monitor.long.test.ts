import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readAlarms, startMonitor } from '../../src-main';
import { need, openWindow } from '../support/browser';
import { fileWith, scratch } from '../support/files';
import { mosquittoPath, NO_MOSQUITTO, secure, startMosquitto } from '../support/mosquitto';
import { simulate, tone } from '../support/signals';
import { storeDays } from '../support/stored-days';

const LIMIT = 'MHz,dBm\n400,-70\n500,-70\n';
const MARKUP = '<img src=x onerror=alert(1)>';

test('Monitor writes a plan, runs it, and its alarm is acknowledged, noted, reported and replayed', async (context) => {
  const { address } = await simulate([tone(433.92e6, -50)], { paced: true });
  const { page, user, folder } = await openWindow(context);
  fileWith('limit.csv', LIMIT, folder);
  await user.press('Monitor');
  await user.field('Receiver').fill(address);
  await user.type('Start', '430M');
  await user.type('Stop', '440M');
  await user.choose('Mask', 'A limit file');
  await user.press('Choose the Limit file');
  await user.press(/^limit\.csv/);
  await page.getByRole('button', { name: 'Remove the Limit file' }).waitFor();
  await user.press('Save and start…');
  await user.press('Save');

  const row = page.getByRole('table', { name: 'Alarms' }).getByRole('row', { name: /433\.920 MHz/ });
  await row.getByRole('textbox', { name: 'Note' }).fill(MARKUP);
  await user.press('Acknowledge');
  await expect
    .poll(async () => (await readAlarms(join(folder, 'roof-data'))).alarms)
    .toMatchObject([{ acknowledged: true, note: MARKUP }]);
  expect(JSON.parse(readFileSync(join(folder, 'roof.json'), 'utf8'))).toEqual({
    name: 'roof',
    receiver: address,
    folder: 'roof-data',
    bands: [{ name: 'Band 1', startHz: 430e6, stopHz: 440e6, mask: { file: 'limit.csv' } }],
  });
  await user.press('Export the table as CSV');
  await page.getByRole('dialog').getByRole('textbox', { name: 'Name' }).fill('rows');
  await user.press('Save');
  await page.getByText('Saved rows.csv.').waitFor();
  // It names the sensor, and not the window's own receiver.
  expect(readFileSync(join(folder, 'rows.csv'), 'utf8')).toMatch(/^# warning: roof \(simulated\)[^#]*433920000/);
  await row.getByText('Raised').waitFor();
  await user.press('Stop the sensor');
  await row.getByText('Unknown').waitFor();
  await page.getByRole('group', { name: 'Spectrogram of days' }).waitFor();

  await page.getByRole('region', { name: 'Monitor' }).getByRole('button', { name: 'Report' }).click();
  await page.getByRole('dialog').getByRole('textbox', { name: 'Name' }).fill('out');
  await user.press('Save');
  await page.getByText('Saved out.html.').waitFor();
  const report = readFileSync(join(folder, 'out.html'), 'utf8');
  expect(report).toMatch(/SIMULATED.* UTC: .*Busy hour.*needs a whole hour.*433\.920 MHz.*-50\.0 dBm.*&#60;img/s);

  await user.press('Replay');
  await page.getByRole('heading', { name: /\.fsweep$/ }).waitFor();
  await expect.poll(() => page.locator('[data-exported]').first().innerText()).toMatch(/M1.*433\.92/s);

  storeDays(join(folder, 'week'), 'ISM', 7);
  await user.press('Monitor');
  await user.choose('Folder', 'week');
  await page.getByText(/1\.8% from .* 17:00/).waitFor();
  const plot = page.getByRole('group', { name: 'Spectrogram of days' });
  const { x, y, width, height } = (await plot.locator('canvas').boundingBox())!;
  // The carrier is a tenth of the way up the band.
  await page.mouse.move(x + 74.5, y + 10 + 0.899 * (height - 30));
  await plot.getByText(/431\.01 MHz: -60\.0 dBm/).waitFor();
  await user.drag([x + 0.5 * width, y + 50], [x + 0.55 * width, y + 50]);
  await page.mouse.move(0, 0);
  await plot.getByText(/in steps of 60 s/).waitFor();
});

test("Fleet shows sensors, joins their alarms, keeps a broker's text as text, and outlives the broker", async (context) => {
  need(context, mosquittoPath, NO_MOSQUITTO);
  const home = scratch();
  const broker = await startMosquitto(home, secure(home, 'crew', 's3cret'));
  onTestFinished(() => broker.kill());
  const [url, ca] = [`mqtts://127.0.0.1:${broker.port}`, join(home, 'ca.crt')];
  const publish = (topic: string, input: string, ...flags: string[]) => {
    const access = ['-h', '127.0.0.1', '-p', `${broker.port}`, '--cafile', ca, '-u', 'crew', '-P', 's3cret'];
    execFileSync('mosquitto_pub', [...access, '-q', '1', '-t', `fieldsweep/${topic}`, '-s', ...flags], { input });
  };
  const sensors = [];
  for (const [index, levelDbm] of [-60, -45].entries()) {
    const sensor = await startMonitor({
      name: `roof${index}`,
      receiver: (await simulate([tone(433.92e6, levelDbm)], { paced: true })).address,
      folder: scratch(),
      broker: url.replace('//', '//crew:s3cret@'),
      brokerCaFile: ca,
      position: { latitude: 45.3 + index / 50, longitude: -75.9 },
      bands: [{ name: 'ISM', startHz: 430e6, stopHz: 440e6, mask: { file: fileWith('limit.csv', LIMIT) } }],
    });
    onTestFinished(() => sensor.stop());
    sensors.push(sensor);
  }
  publish('huge/status', 'x'.repeat(3e6), '-r');

  const { page, user, folder } = await openWindow(context);
  fileWith('ca.crt', readFileSync(ca), folder);
  await user.press('Fleet');
  await user.field('Broker').fill(url);
  await user.field('User').fill('crew');
  await page.getByLabel('Password').fill('s3cret');
  await user.press('Connect to the broker');
  await page.getByRole('alert').getByText('not from a trusted CA').waitFor();
  await user.press('Choose the CA file');
  await user.press(/^ca\.crt/);
  await page.getByRole('button', { name: 'Remove the CA file' }).waitFor();
  await user.press('Connect to the broker');

  await user.press(/^Raised 433\.920 MHz -45\.0 dBm.*roof1 and 1 more/);
  expect(await page.getByRole('list', { name: 'Sensors by level' }).innerText()).toMatch(
    /roof1.*-45\.0.*roof0.*-60\.0/s,
  );
  await page.getByRole('application', { name: 'Map of the sensors' }).getByText('roof0: -60.0 dBm').waitFor();
  await page.getByRole('row', { name: /^roof1 Alarm.*peak -4[56] dBm/ }).waitFor();

  publish('odd/alarm', JSON.stringify({ id: '1', state: 'raised', time: new Date().toISOString(), band: MARKUP }));
  await page.getByText(MARKUP).waitFor();
  await broker.kill();
  await page.getByRole('alert').getByText('Connecting again').waitFor();
  await broker.start();
  await page.getByRole('alert').waitFor({ state: 'detached' });
  await expect.poll(() => sensors[0].status().broker).toBe(url);
  await sensors[0].stop();
  await page.getByRole('row', { name: /^roof0 Offline/ }).waitFor();
  await sensors[1].stop();
  await page.getByRole('button', { name: /^Unknown 433\.920 MHz/ }).waitFor();
  await user.press('Disconnect');
  await user.field('Broker').waitFor();
});
