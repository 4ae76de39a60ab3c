import { userOf } from '../../test/support/user.js';

/** The tests' user, who here also waits, and points at the waterfall and the time plot. */
export function posingUserOf(page) {
  const spotOn = (label, leftPx, rightPx) => async (across, down) => {
    const { x, y, width, height } = await page.getByLabel(label).boundingBox();
    return [x + leftPx + across * (width - leftPx - rightPx), y + down * height];
  };
  return {
    ...userOf(page),
    page,
    // Unlike a test, a picture does not mind that two buttons have one name.
    press: (name) => page.getByRole('button', { name, exact: true }).first().click(),
    see: (text) => page.getByText(text).first().waitFor(),
    wait: (seconds) => page.waitForTimeout(1000 * seconds),
    onWaterfall: spotOn(/^Waterfall\./, 62, 52),
    onTimePlot: spotOn(/against time\./i, 0, 0),
  };
}
