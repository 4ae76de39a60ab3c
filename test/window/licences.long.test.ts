import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openWindow } from '../support/browser';
import { fileWith } from '../support/files';
import { simulate, tone } from '../support/signals';

const LIST = `Rufzeichen;Sendefrequenz;Aussendung;Breite;Länge
Taxi;450100;11K0F3E;50,01;8
Kran;450200;11K0F3E;50,02;8
Hafen;450400;11K0F3E;50,03;8
Fern;450300;11K0F3E;51;8
`;

test('a list finds one unlisted and one off-frequency user, and is there after a restart', async (context) => {
  const signals = [tone(450.1e6, -60), tone(450.205e6, -60), tone(450.3e6, -60)];
  const route = { points: [{ latitude: 50, longitude: 8 }], speedMps: 0 };
  const { address } = await simulate([], { paced: true, scene: { signals, route } });
  const { user, home, restart } = await openWindow(context, address);
  await user.type('Centre', '450.25M');
  await user.type('Span', '500k');
  await user.type('RBW', '1k');
  const openTask = async () => {
    await user.press('Channels');
    await user.press('Licences');
  };
  await openTask();
  await user.press('Import a list…');
  await user.upload(fileWith('register.csv', LIST));
  await user.choose('Frequencies are in', 'kHz');
  await user.press('Read it');

  const rows = async () =>
    (await user.rows('Licences').allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());
  await expect
    .poll(rows, { timeout: 20_000 })
    .toEqual([
      expect.stringMatching(/^450\.(30|29).* unlisted .*Not in register.csv within 50 km/),
      expect.stringMatching(/^450\.20[45].* off frequency .*Kran 450\.2 MHz 11 kHz [45][.\d]* kHz 2\.2 km/),
      expect.stringMatching(/ listed .*Taxi.*1\.1 km/),
      expect.stringMatching(/^450\.4 MHz silent Hafen.*Not heard in \d+ observations/),
    ]);
  await user.type('Within', '120');
  await expect.poll(() => user.text('Against the list')).toMatch(/0 unlisted\s+1 off frequency[^]*2 listed/);

  await expect.poll(() => readFileSync(join(home, 'settings.json'), 'utf8')).toMatch(/"stationsWithinKm":\s*120/);
  await restart();
  await openTask();
  await expect.poll(() => user.text('Against the list'), { timeout: 20_000 }).toMatch('register.csv within 120 km');
});
