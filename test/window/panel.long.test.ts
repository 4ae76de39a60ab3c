// Real tasks with mouse and keyboard, checked by the numbers on screen.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, type TestContext } from 'vitest';
import { openWindow } from '../support/browser';
import { toneBytes } from '../support/containers';
import { fileWith } from '../support/files';
import { simulate, tone } from '../support/signals';

const SIGNALS = [
  tone(915.25e6, -33),
  tone(800e6, -50),
  tone(21_123_456_000, -60),
  { kind: 'band', frequencyHz: 860e6, widthHz: 10e6, levelDbm: -45 } as const,
];
const quietAir = async (signals = SIGNALS) => (await simulate(signals, { paced: true })).address;

/** The last source's readouts stay for a moment after connecting, so only a known peak shows that the trace is ours. */
async function openOnSignals(context: TestContext) {
  const opened = await openWindow(context, await quietAir());
  await opened.user.press('Peaks table');
  await opened.page.getByRole('table', { name: 'Peaks' }).getByText('915.25 MHz').waitFor();
  return opened;
}

test('find the strongest signal, centre on it, and undo that', async (context) => {
  const { page, user } = await openOnSignals(context);
  await page.keyboard.press('p');
  await expect.poll(() => user.number('Marker reading', 'dBm')).toBeWithin(0.1, -33);
  await page.keyboard.press('c');
  await expect.poll(() => user.field('Centre').inputValue()).toMatch(/^915\.2(49|5)/);
  // Readouts lag, so the peak at 800 MHz must have gone before its return can show a new sweep.
  const peaks = page.getByRole('table', { name: 'Peaks' });
  await expect.poll(() => peaks.innerText()).toMatch(/^(?!.*800\.00 MHz).*915\.25 MHz/s);
  await page.keyboard.press('Control+z');
  await expect.poll(() => user.field('Centre').inputValue()).toBe('860 MHz');
  // A click snaps to a peak of the trace on screen, so the first sweep of the old span must have come.
  await expect.poll(() => peaks.innerText()).toMatch('800.00 MHz');
  await page.mouse.click(...(await user.spot(50 / 220 + 0.003)));
  await expect.poll(() => user.text('Marker reading')).toMatch(/800\.00 MHz\s+-(50\.0|49\.9)/);

  await user.field('Span').fill('wide');
  await page.keyboard.press('Enter');
  expect([await page.getByRole('alert').innerText(), await user.field('Span').inputValue()]).toEqual([
    expect.stringMatching('Enter 100 Hz to'),
    '220 MHz',
  ]);
  await user.field('RBW').press('ArrowDown');
  await expect.poll(async () => parseFloat(await user.field('RBW').inputValue())).toBeWithin(2.3, 27.8);
});

test('drag a channel and measure it; zooming changes neither the reading nor the tuning', async (context) => {
  const { page, user } = await openOnSignals(context);
  await user.type('VBW', '300 Hz');
  await page.keyboard.down('Shift');
  await user.drag(await user.spot(0.46), await user.spot(0.54));
  await page.keyboard.up('Shift');
  await page.mouse.wheel(0, -600);
  await expect.poll(() => user.number('Channel reading', 'dBm')).toBeWithin(0.1, -45);
  // A bandwidth is withheld until the average is steady.
  await expect.poll(() => user.number('Channel reading', 'MHz')).toBeWithin(0.15, 9.9);
  expect(await user.field('Span').inputValue()).toBe('220 MHz');
  await user.press('Span to view');
  await expect.poll(async () => parseFloat(await user.field('Span').inputValue())).toBeWithin(1, 220 * 1.002 ** -600);
});

test('catch a burst with a drawn mask, and then with the level trigger', async (context) => {
  const { page, user } = await openWindow(
    context,
    await quietAir([tone(861e6, -40, { burst: { periodS: 1.5, lengthS: 0.001 } })]),
  );
  await user.type('Span', '5M');
  await user.press('Real-time');
  await user.press('Test');
  await user.press('Draw');
  await page.mouse.click(...(await user.spot(0.1, 0.3)));
  await page.getByRole('group', { name: 'Limit 1' }).waitFor();
  await page.mouse.click(...(await user.spot(0.9, 0.3)));
  await expect.poll(() => user.text('Limit 1')).toMatch(/margin is now \d/);
  await user.press('Done');
  await user.unfold('Trigger');
  await user.choose('On failure', 'Stop');
  await page.getByText(/Stopped: Drawn line 1 was exceeded/).waitFor();
  await expect.poll(() => user.text('Limit 1')).toMatch(/FAIL margin -(1[89]|20)\.\d dB at 861\.00\d MHz/);

  await user.press('Draw a box');
  await user.drag(await user.spot(0.6, 0.05), await user.spot(0.8, 0.2));
  await expect.poll(() => user.field('Level').inputValue()).toBe('-50 dBm');
  await user.press('Run');
  await page.getByText(/blocks/).waitFor();
});

test('a one-bin carrier shows in a full-span sweep, and in the exported plot', async (context) => {
  const { page, user, folder } = await openOnSignals(context);
  await user.press('Full span');
  await user.type('RBW', '30k');
  await page.getByText(/1,\d{3},\d{3} points/).waitFor();
  await page.getByRole('button', { name: 'Export the plot as PNG' }).click();
  await user.press('Save');
  await page.getByText(/Saved plot/).waitFor();
  const png = readFileSync(
    join(
      folder,
      readdirSync(folder).find((name) => name.endsWith('.png'))!,
    ),
  ).toString('base64');

  // In the image, the highest yellow pixel of the right half is the carrier.
  const plot = (await page.getByRole('region', { name: 'Plots' }).boundingBox())!;
  const [left, top] = await user.spot(0, 0);
  const [right, bottom] = await user.spot(1, 1);
  const at = await page.evaluate(async (data) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${data}` });
    await image.decode();
    const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d')!;
    canvas.drawImage(image, 0, 0);
    const pixels = new Uint32Array(canvas.getImageData(0, 0, image.width, image.height).data.buffer);
    const index = pixels.findIndex(
      (pixel, n) =>
        n % image.width > image.width / 2 && (pixel & 255) > 100 && (pixel & 255) > 2 * ((pixel >> 16) & 255),
    );
    return { x: index % image.width, y: Math.floor(index / image.width) };
  }, png);
  expect(((plot.x + at.x - left) / (right - left)) * 27e9).toBeWithin(80e6, 21_123_456_000);
  expect(-30 - (100 * (plot.y + at.y - top)) / (bottom - top)).toBeWithin(2, -60.5);
  await page.mouse.click(plot.x + at.x, plot.y + at.y);
  await expect.poll(() => user.text('Marker reading')).toMatch(/21\.123 4[56] GHz\s+-(60|59)\./);
});

test('bad addresses and files get a message, missing facts are asked for, and the app carries on', async (context) => {
  const { page, user, folder } = await openWindow(context);
  await user.press('Connect');
  await user.type('Address', '192.168.1');
  await page.getByText('is not an address').waitFor();
  await user.press('Close');
  fileWith('broken.vrt', 'nothing of use', folder);
  await user.press('Open');
  await user.press(/broken.vrt/);
  await page.getByText('not a .vrt recording').waitFor();
  await user.unfold('Advanced');
  await user.press('SCPI console…');
  await user.type('Command', '*IDN?');
  await page.getByText(/ThinkRF,R5700-427/).waitFor();
  await user.press('Close');

  await user.press('Open');
  await user.upload(fileWith('plain.cs16', toneBytes('ci16_le')));
  await user.field('Sample rate').fill('48k');
  await user.type('Centre frequency', '7,1 MHz');
  await page.getByRole('heading', { name: 'plain.cs16' }).waitFor();
  await user.press('Peak');
  await expect.poll(() => user.text('Marker reading')).toMatch(/7\.106 00 MHz\s+-6\.02 dBFS/);
});

test('a cable table raises the reading, and the heading names it', async (context) => {
  const { page, user } = await openOnSignals(context);
  await page.keyboard.press('p');
  await user.unfold('Corrections');
  await user.choose('Kind of table', 'Cable loss, dB');
  await user.press('Add a table');
  await user.upload(fileWith('cable.csv', 'MHz,Loss (dB)\n700,2\n1000,5\n'));
  await page.getByText(/^Corr cable/).waitFor();
  await expect.poll(() => user.number('Marker reading', 'dBm')).toBeWithin(0.1, -33 + 2 + 2.1525);
});
