import axe from 'axe-core';
import { expect, test } from 'vitest';
import { JOBS_AND_TASKS, openWindow } from '../support/browser';

test('an accessibility check finds nothing in any job, in either theme', async (context) => {
  const { page, user } = await openWindow(context);
  await page.evaluate(axe.source);
  const check = async () => {
    const { violations } = await page.evaluate(() => (window as never as { axe: typeof axe }).axe.run());
    expect.soft(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id} ${html}`))).toEqual([]);
  };
  await user.press('Peak');
  await user.press('Peaks table');
  for (let theme = 0; theme < 2; theme++) {
    for (const name of [...JOBS_AND_TASKS, 'Coverage', 'Drive', 'Monitor', 'Fleet']) {
      await user.press(name).then(check);
    }
    await user.press('Spectrum');
    for (const section of ['Traces', 'Display', 'Trigger', 'Corrections', 'Remote control', 'Advanced']) {
      await user.unfold(section).then(check);
    }
    await user.press('Hunt').then(check);
    for (const dialog of ['Connect', 'GNSS, references, calibration…', 'Positions…']) {
      await user
        .press(dialog)
        .then(check)
        .then(() => user.press('Close'));
    }
    await user.press('Light or dark theme');
  }
  await user.press('Connect');
  await page.getByRole('switch', { name: /^Add it beside/ }).click();
  await user.press('Use the simulator');
  await page.getByRole('group', { name: 'Receiver B' }).waitFor().then(check);
  await user.press('Light or dark theme').then(check);
});
