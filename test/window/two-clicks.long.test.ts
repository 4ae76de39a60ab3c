import { expect, test } from 'vitest';
import { openWindow } from '../support/browser';

/** Each task of the manual: the control that starts it, and the clicks that bring it on screen. `▸` unfolds a section. */
const TASKS: [page: string, control: string | RegExp, ...clicks: string[]][] = [
  ['first-steps', 'Centre'],
  ['first-steps', 'Peak'],
  ['connect', 'Address', 'Connect'],
  ['connect', 'GNSS, references, calibration…', 'More', '▸Advanced'],
  ['several-receivers', /^Add it beside/, 'Connect'],
  ['spectrum', 'Channel centre', '▸Channel power'],
  ['spectrum', 'Add a trace', 'More', '▸Traces'],
  ['spectrum', /^(Add|Import) /, 'More', '▸Corrections'],
  ['spectrum', 'Export the plot as PNG'],
  ['spectrum', 'Export trace'],
  ['spectrum', 'Persistence', 'More', '▸Display'],
  ['regions', 'Region', 'More', '▸Display'],
  ['waterfall', /^Waterfall\./],
  ['record', /^Record/],
  ['record', 'Open'],
  ['case', /snapshot/i],
  ['case', 'New case…', 'Case'],
  ['report', 'Site', 'Report'],
  ['touch-and-keys', /^Find a command/],
  ['signals', 'Signals table', 'Signals'],
  ['listen', 'Record audio', 'Listen'],
  ['test', 'Flat line at', 'Test'],
  ['test', 'On failure', 'More', '▸Trigger'],
  ['test', 'Standard', 'Test', 'Standard'],
  ['test', 'Channel centre', 'Test', 'ACPR'],
  ['test', 'Measure harmonics', 'Test', 'Harmonics'],
  ['test', 'Add a range', 'Test', 'Spurious'],
  ['bursts', /^Find bursts/, 'Real-time', 'Bursts'],
  ['channels', 'Plan', 'Channels'],
  ['channels', 'Export occupancy…', 'Channels', 'Occupancy'],
  ['channels', 'Go on from a saved one…', 'Channels', 'Occupancy'],
  ['channels', 'Import a list…', 'Channels', 'Licences'],
  ['channels', 'Find frequencies', 'Channels', 'Free frequencies'],
  ['compare', 'Add a reference…', 'Compare'],
  ['compare', 'What could make this?', 'Compare', 'Intermod'],
  ['compare', 'Measure the floor', 'Compare', 'Noise floor'],
  ['names', /^Identify all/, 'Names'],
  ['hunt', 'Locate the emitter', 'Hunt'],
  ['hunt', 'Positions…', 'Hunt'],
  ['hunt', 'Street map…', 'Hunt'],
  ['hunt', 'Level log…', 'Hunt'],
  ['hunt', 'Draw on the map', 'Hunt', '▸Bearings'],
  ['coverage', 'Add a floor…', 'Coverage', 'Floor plan'],
  ['coverage', 'Choose a floor plan…', 'Coverage', 'Grid test'],
  ['coverage', 'Start a drive', 'Coverage', 'Drive'],
  ['monitor', 'Save and start…', 'Monitor'],
  ['fleet', 'Broker', 'Fleet'],
  ['remote', 'Let scripts drive this source', 'More', '▸Remote control'],
  ['against-time', 'Draw the gate', 'Zero span'],
];

test('each task of the manual starts within two clicks of the first screen', async (context) => {
  const { page, user } = await openWindow(context, undefined, { size: [1366, 768], firstScreen: true });
  const missing: string[] = [];
  for (const [manualPage, name, ...clicks] of TASKS) {
    expect(clicks.length).toBeLessThanOrEqual(2);
    const unfolded: string[] = [];
    for (const click of clicks) {
      const section = page.locator('details', { has: page.locator('> summary', { hasText: click.slice(1) }) });
      if (!click.startsWith('▸')) await user.press(click);
      else if ((await section.getAttribute('open')) === null) {
        await user.unfold(unfolded[unfolded.push(click.slice(1)) - 1]);
      }
    }
    const exact = { name, exact: true };
    const control = page
      .getByLabel(name, { exact: true })
      .or(page.getByRole('button', exact))
      .or(page.getByRole('switch', exact));
    await control
      .filter({ visible: true })
      .first()
      .waitFor({ timeout: 8000 })
      .catch(() => missing.push(`${manualPage}: ${name}`));
    await page.keyboard.press('Escape');
    for (const section of unfolded) await user.unfold(section);
    if (clicks.includes('More')) await user.press('More');
    await user.press('Spectrum');
  }
  expect(missing).toEqual([]);
});
