// The window on a tablet, with no mouse and no keyboard.
import { expect, test } from 'vitest';
import { JOBS_AND_TASKS, openWindow } from '../support/browser';
import { simulate, tone } from '../support/signals';
import { fingersOn, measureControls } from '../support/touch';

const TABLET = { size: [1280, 800], touch: true, firstScreen: true } as const;

test('a mask test by touch alone, then pinches and drags on the plot, the timeline and the map', async (context) => {
  // The spur is 30 dB under the carrier and 400 kHz from it, where the FM mask asks for 35 dB.
  const route = { points: [{ latitude: 45, longitude: -75 }], speedMps: 1 };
  const signals = [tone(98.1e6, -35), tone(98.5e6, -65)];
  const { address } = await simulate(signals, { paced: true, scene: { signals, route } });
  const { page, user } = await openWindow(context, address, TABLET);
  const fingers = await fingersOn(page);
  const others: string[] = [];
  await page.exposeFunction('heard', (what: string) => others.push(what));
  await page.evaluate(() => {
    const { heard } = window as never as { heard(what: string): void };
    addEventListener('keydown', ({ key }) => heard(key), true);
    addEventListener(
      'pointerdown',
      (event) => (event.isTrusted && event.pointerType === 'touch') || heard('mouse'),
      true,
    );
  });

  await fingers.tap('Test');
  await fingers.tap('Standard');
  await fingers.choose('Standard', 'FM broadcast');
  await fingers.key('Carrier', ...'98.2', 'Delete', '1', 'GHz');
  await page.getByText(/98\.1 GHz is out of range/).waitFor();
  await fingers.tap('MHz');
  await fingers.key('Transmitter', ...'40', 'dBm');
  await expect
    .poll(() => user.text('Transmitter test'))
    .toMatch(/FAIL[^]*Worst margin -(4\.[89]|5\.[012]) dB at 98\.50/);
  expect((await measureControls(page, 40)).faults).toEqual([]);

  // The marker tells where the plot lies: a tap on the spur must find it at each new place.
  await fingers.tap('Spectrum');
  const spanHz = 1e6 * parseFloat(await user.field('Span').inputValue());
  const spur = 0.5 + 400e3 / spanHz;
  const findsAt = async (share: number, frequency: RegExp) => {
    await page.touchscreen.tap(...(await user.spot(share, 0.9)));
    await expect.poll(() => user.text('Marker reading')).toMatch(frequency);
  };
  const along = async (from: number, to: number) => [await user.spot(from, 0.8), await user.spot(to, 0.8)] as never;
  await fingers.slide(await along(0.4, 0.35), await along(0.6, 0.65));
  await findsAt(0.5 + 1.5 * (spur - 0.5), /^98\.50/);
  await fingers.slide(await along(0.3, 0.2));
  await findsAt(0.4, /^98\.10/);
  const upright = async (from: number, to: number) => [await user.spot(0.1, from), await user.spot(0.1, to)] as never;
  await fingers.slide(await upright(0.4, 0.3), await upright(0.6, 0.7));
  await page.getByText('5 dB/div').waitFor();

  const timeline = (await page.getByRole('slider', { name: 'Position in time' }).boundingBox())!;
  const at = (share: number): [number, number] => [timeline.x + share * timeline.width, timeline.y + 20];
  await fingers.slide([at(0.8), at(0.8)], [at(0.85), at(0.95)]);
  await expect.poll(() => page.getByRole('button', { name: 'Clear the selection' }).isEnabled()).toBe(true);
  await fingers.tap('Go live');

  await fingers.tap('Hunt');
  const { x, y } = (await page.getByRole('application').boundingBox())!;
  const ruler = page.locator('.leaflet-control-scale-line');
  const metresPerPx = async () => parseFloat(await ruler.innerText()) / (await ruler.boundingBox())!.width;
  const arrowX = async () => (await page.locator('.position').boundingBox())!.x;
  await expect.poll(() => ruler.innerText()).toMatch(/\d m$/);
  const [scale, before] = [await metresPerPx(), await arrowX()];
  await fingers.slide([
    [x + 200, y + 100],
    [x + 300, y + 100],
  ]);
  await expect.poll(async () => (await arrowX()) - before).toBeGreaterThan(60);
  await fingers.slide(
    [
      [x + 350, y + 150],
      [x + 300, y + 150],
    ],
    [
      [x + 450, y + 150],
      [x + 500, y + 150],
    ],
  );
  await expect.poll(async () => scale / (await metresPerPx())).toBeWithin(0.1, 2);
  expect(others).toEqual([]);
});

test('under a coarse pointer every control is at least 40 px, and none is cut off', async (context) => {
  const { page } = await openWindow(context, undefined, TABLET);
  const faults = new Set<string>();
  let measured = 0;
  async function measure() {
    const found = await measureControls(page, 40);
    measured += found.count;
    for (const fault of found.faults) faults.add(fault);
  }
  // Scripted clicks are quicker than taps, and this test is about sizes.
  const press = (name: string | RegExp) =>
    page.getByRole('button', { name, exact: true }).first().dispatchEvent('click');
  const unfoldAll = (within = 'Readouts') =>
    page.evaluate(async (within) => {
      for (let depth = 0; depth < 2; depth++) {
        const summaries = document.querySelectorAll<HTMLElement>(
          `[aria-label=${within}] details:not([open]) > summary`,
        );
        summaries.forEach((summary) => summary.click());
        await new Promise(requestAnimationFrame);
      }
    }, within);

  await measure();
  for (const name of ['Peak', 'More', 'Map', 'Peaks table']) await press(name);
  for (const [mode, text] of [
    ['Sweep', /sweep/],
    ['Real-time', /blocks|streaming/],
    ['Zero span', /wide$/],
  ] as const) {
    await press(mode);
    await page.getByText(text).first().waitFor();
    for (const name of ['Spectrum', ...JOBS_AND_TASKS, 'Hunt']) {
      await press(name);
      await unfoldAll();
      await measure();
    }
    for (const summary of (await page.getByRole('complementary', { name: 'Settings' }).locator('summary').all()).slice(
      1,
    )) {
      await summary.dispatchEvent('click');
      await measure();
    }
  }
  await press('Sweep');
  await press('Hunt');
  await page.locator('summary', { hasText: 'Advanced' }).dispatchEvent('click');
  await measure();
  const dialogs = [
    'Connect',
    'Open',
    'Named presets',
    'More ways to record',
    /^Find a command/,
    /^Keys, mouse/,
    /^Add a note/,
    'SCPI console…',
    'GNSS, references, calibration…',
    'Positions…',
    'Street map…',
    'Report',
    'Full-screen meter',
  ];
  for (const name of dialogs) {
    await press(name);
    await page.getByRole('dialog').waitFor();
    await measure();
    await press('Close');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  }
  for (const name of ['Monitor', 'Fleet']) {
    await press(name);
    await page.getByRole('region', { name }).waitFor();
    await unfoldAll(name);
    await measure();
    await press('Spectrum');
  }
  await press('Connect');
  await page.getByRole('switch', { name: /^Add it beside/ }).tap();
  await press('Use the simulator');
  await page.getByRole('group', { name: 'Receiver B' }).waitFor();
  await measure();
  await press('Overlaid');
  await measure();
  await page.getByRole('textbox', { name: 'RBW', exact: true }).tap();
  await page.getByRole('dialog', { name: 'Keypad for RBW' }).waitFor();
  await measure();
  expect([...faults]).toEqual([]);
  expect(measured).toBeGreaterThan(1000);
});
