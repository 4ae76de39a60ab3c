import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import axe from 'axe-core';
import { decode } from 'fast-png';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { openWindow } from '../support/browser';
import { wordsOf } from '../support/cases';
import { launch } from '../support/desktop';
import { fileWith, hasThirdParty, NO_THIRD_PARTY, thirdParty } from '../support/files';
import { OFFICE_SURVEYS, pdfOf, readingsIn } from '../support/floors';
import { fingersOn, measureControls } from '../support/touch';

/** Where a pixel of a plan lies in the window, while all of the plan is shown. */
async function spotOn(page: Page, [widthPx, heightPx]: number[], x: number, y: number): Promise<[number, number]> {
  const box = (await page.getByLabel(/^Plan\./).boundingBox())!;
  const scale = Math.min((box.width - 24) / widthPx, (box.height - 24) / heightPx);
  return [box.x + box.width / 2 + (x - widthPx / 2) * scale, box.y + box.height / 2 + (y - heightPx / 2) * scale];
}

async function addFloor(page: Page, path: string, how: 'tap' | 'click') {
  const button = page.getByRole('button', { name: 'Add a floor…' });
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button[how]()]);
  await chooser.setFiles(path);
}

function floorIn(folder: string) {
  const floors = join(
    folder,
    readdirSync(folder).find((name) => name.startsWith('Visit'))!,
    'floors',
  );
  return join(floors, readdirSync(floors)[0]);
}

test('a grid test by touch alone, on a page of a PDF, across a kill', { timeout: 240_000 }, async (context) => {
  const options = { touch: true, firstScreen: true, size: [1280, 800] } as const;
  const { page, user, folder, restart } = await openWindow(context, undefined, options);
  const fingers = await fingersOn(page);
  const tapPlan = async (x: number, y: number) => page.touchscreen.tap(...(await spotOn(page, [800, 600], x, y)));
  const result = page.getByRole('group', { name: "Floor's result" });
  await fingers.tap('Coverage');
  await fingers.tap('Grid test');
  await addFloor(page, fileWith('Depot.pdf', pdfOf(3)), 'tap');
  await fingers.tap('Next page');
  await page.getByAltText('Page 2').waitFor();
  await fingers.tap('Use this page');
  await page.getByText('tap one end of a known length').waitFor();
  const { data, width, height, channels } = decode(readFileSync(join(floorIn(folder), 'plan.png')));
  const redAt = (x: number) => data[((height - 10) * width + Math.round((x * width) / 800)) * channels];
  expect([width, height, redAt(195), redAt(205)]).toEqual([4096, 3072, 0, 255]);

  await tapPlan(20, 300);
  await tapPlan(780, 300);
  await fingers.key('Length', '1', '6', '0', 'ft');
  await fingers.tap('Lay the grid');
  await tapPlan(20, 20);
  await tapPlan(780, 580);
  await result.getByText('Not judged').waitFor();
  await fingers.key('Channel centre', '4', '6', '7', '.', '3', '7', '5', 'MHz');
  await fingers.tap('Critical area');
  await tapPlan(725, 470);
  await tapPlan(775, 560);
  await result.getByText(/0 of 1 critical area/).waitFor();

  const tapNext = async (name: number | string) => fingers.tap(`Measure area ${name}`);
  for (const name of [1, 2, 3, 4, 5, 10, 9, 8]) await tapNext(name);
  await result.getByText(/^8 of 20 areas passed/).waitFor();
  expect((await measureControls(page, 40)).faults).toEqual([]);
  await restart();
  await fingers.tap('Coverage');
  await fingers.tap('Grid test');
  await fingers.tap('Go on with the last case');
  await result.getByText(/^8 of 20 areas passed/).waitFor();
  await tapPlan(248, 230);
  for (const name of [6, 11, 12, 13, 14, 15, 20, 19, 18, 17, 16]) await tapNext(name);
  await result.getByText(/^20 of 20 areas passed/).waitFor();
  expect(await result.innerText()).toMatch(/^Not judged.*Area C1 has no reading/s);
  await tapNext('C1');
  await result.getByText(/1 of 1 critical area/).waitFor();
  expect(await result.innerText()).toMatch(/^Not judged.*not confirmed as the system's/s);
  await fingers.tap('Read its code');
  await fingers.tap('It is', page.getByRole('dialog', { name: "Is DMR · CC 7 the system's?" }));
  await result.getByText('PASS', { exact: true }).waitFor();

  await tapPlan(96, 90);
  expect(await user.number('Point', 'dBm')).toBeWithin(0.6, -63);
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => (window as never as { axe: typeof axe }).axe.run());
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id} ${html}`))).toEqual([]);
  await fingers.tap('Move');
  await tapPlan(248, 130);
  await result.getByText(/Area 1 has no reading/).waitFor();
  await tapNext(1);
  await page.getByText('Measuring. Stand still.').waitFor({ state: 'detached' });
  await tapPlan(248, 130);
  await fingers.tap('Delete');
  await fingers.tap('Delete', page.getByRole('dialog'));
  await result.getByText('PASS', { exact: true }).waitFor();

  await fingers.tap('Report the case…');
  await fingers.tap('Save as HTML…');
  await fingers.tap('Save');
  await page.getByText(/^Saved .*html/).waitFor({ timeout: 60_000 });
  const html = readFileSync(
    join(
      folder,
      readdirSync(folder).find((name) => name.endsWith('.html'))!,
    ),
    'utf8',
  );
  expect(wordsOf(html)).toMatch(
    /Depot, page 2, grid test: PASS\. 20 of 20 areas passed at -95 dBm or more \(1 may fail\)/,
  );
  expect(wordsOf(html)).toMatch(/5 × 4 areas of 9\.8 × 9\.0 m.* C1, critical -6[23]\.\d/);
});

test('the real office is mapped on its plan', { timeout: 120_000 }, async (context) => {
  context.skip(!hasThirdParty, NO_THIRD_PARTY);
  const { page, user, folder } = await openWindow(context, undefined, { firstScreen: true, size: [1366, 768] });
  const click = async (x: number, y: number) => page.mouse.click(...(await spotOn(page, [640, 718], x, y)));
  writeFileSync(join(folder, 'office.csv'), readFileSync(OFFICE_SURVEYS[3]));
  await user.press('Coverage');
  await addFloor(page, thirdParty('indoor/office_plan.png'), 'click');
  // The survey's authors give the origin's pixel, and 0.0296 m for each.
  await click(22, 9);
  await click(22, 709);
  await user.type('Length', '20.72');
  await user.press('Survey log…');
  await user.press(/office\.csv/);
  await user.press("Place the log's origin");
  await click(22, 9);
  await page.getByText('Paler is less sure.').waitFor();
  expect(await user.text('Survey')).toMatch(/81 points\. The plan is (18\.9|19\.0) m wide\. The strongest is -57\.2/);
  const middle = () => JSON.parse(readFileSync(join(floorIn(folder), 'floor.json'), 'utf8')).alignment.middle;
  const [xs, ys] = (['x', 'y'] as const).map((axis) =>
    readingsIn(OFFICE_SURVEYS[3]).map((reading) => reading[axis] / 0.0296),
  );
  await expect.poll(() => middle().x).toBeWithin(3, 22 + (Math.min(...xs) + Math.max(...xs)) / 2);
  expect(middle().y).toBeWithin(3, 9 + (Math.min(...ys) + Math.max(...ys)) / 2);

  await user.press('Snapshot');
  await page.getByText(/^The snapshot is kept/).waitFor();
  const snapshots = join(floorIn(folder), '../../snapshots');
  const { height } = decode(readFileSync(join(snapshots, readdirSync(snapshots)[0], 'picture.png')));
  expect(height).toBeGreaterThan((await page.getByLabel(/^Plan\./).boundingBox())!.height);

  await user.press('Grid test');
  await user.press('Lay the grid');
  await click(22, 9);
  await click(618, 708);
  await user.type('Threshold', '-78');
  await page.getByRole('group', { name: "Floor's result" }).getByText('FAIL', { exact: true }).waitFor();
});

test("the desktop shell's Chromium reads a PDF", { timeout: 120_000 }, async (context) => {
  const { page, user } = await launch(context);
  await user.press('Coverage');
  await addFloor(page, fileWith('Depot.pdf', pdfOf(2)), 'click');
  const preview = page.getByAltText('Page 1');
  await preview.waitFor();
  await expect
    .poll(() => preview.evaluate((image: HTMLImageElement) => Math.max(image.naturalWidth, image.naturalHeight)))
    .toBe(900);
});
