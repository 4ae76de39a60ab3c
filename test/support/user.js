/**
 * What a user does, by the names on screen. It is JavaScript so that plain Node can run it for the manual's pictures.
 * @param {import('playwright-core').Page} page
 */
export function userOf(page) {
  return {
    press: (name) => page.getByRole('button', { name, exact: true }).click(),
    unfold: (name) => page.locator('summary', { hasText: name }).click(),
    choose: (name, label) => page.getByRole('combobox', { name, exact: true }).selectOption({ label }),
    field: (name) => page.getByRole('textbox', { name, exact: true }),
    async type(name, text) {
      const field = page.getByRole('textbox', { name, exact: true });
      await field.fill(text);
      await field.press('Enter');
      await page.evaluate(() => document.activeElement.blur());
    },
    /** Presses a button that opens the browser's own file dialog, and picks a file there. */
    async pick(name, path) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), this.press(name)]);
      await chooser.setFiles(path);
    },
    upload(path) {
      return this.pick('Upload from this computer…', path);
    },
    /** A table of the dock. */
    rows: (table) => page.getByRole('table', { name: table, exact: true }).locator('tbody tr'),
    text: (group) => page.getByRole('group', { name: group, exact: true }).innerText(),
    /** The number before a unit in a group, with the spaces between its digits dropped. */
    async number(group, unit) {
      return parseFloat(
        new RegExp(`(-?\\d[\\d. ]*) ${unit}`).exec(await this.text(group))?.[1].replaceAll(' ', '') ?? '',
      );
    },
    /** Where a frequency lies on the spectrum, a share of the way down. */
    async spot(share, down = 0.5) {
      const { x, y, width, height } = await page.getByLabel(/^Spectrum\./).boundingBox();
      return [x + share * width, y + down * height];
    },
    async drag(from, to) {
      await page.mouse.move(...from);
      await page.mouse.down();
      await page.mouse.move(...to, { steps: 5 });
      await page.mouse.up();
    },
  };
}
