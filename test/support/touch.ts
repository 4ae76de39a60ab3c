// Fingers on the page, as the browser's own touch events, and a check of what they have to hit.
import type { Locator, Page } from 'playwright-core';

type Spot = [x: number, y: number];

export async function fingersOn(page: Page) {
  const session = await page.context().newCDPSession(page);
  const touch = (type: 'touchStart' | 'touchMove' | 'touchEnd', spots: Spot[]) =>
    session.send('Input.dispatchTouchEvent', { type, touchPoints: spots.map(([x, y], id) => ({ x, y, id })) });
  const tap = (name: string | RegExp, within: Page | Locator = page) =>
    within.getByRole('button', { name, exact: true }).tap();
  return {
    tap,
    unfold: (name: string) => page.locator('summary', { hasText: name }).first().tap(),
    async choose(name: string, option: string | RegExp) {
      await page.getByRole('combobox', { name, exact: true }).tap();
      await tap(option, page.getByRole('dialog', { name: `Choices for ${name}` }));
    },
    /** Taps a field, and then these keys of its keypad. */
    async key(name: string, ...keys: string[]) {
      await page.getByRole('textbox', { name, exact: true }).tap();
      for (const key of keys) await tap(key, page.getByRole('dialog', { name: `Keypad for ${name}` }));
    },
    /** Each finger goes from its first spot to its second. */
    async slide(...paths: [Spot, Spot][]) {
      const at = (share: number) =>
        paths.map(([[x, y], [toX, toY]]): Spot => [x + share * (toX - x), y + share * (toY - y)]);
      await touch('touchStart', at(0));
      // The pause at the end keeps the map from gliding on.
      for (const share of [0.25, 0.5, 0.75, 1]) await touch('touchMove', at(share));
      await page.waitForTimeout(100);
      await touch('touchEnd', []);
    },
  };
}

/** Every control that is shown, and what is wrong with it: too small, cut off at the side, or with its text spilling. */
export const measureControls = (page: Page, leastPx: number) =>
  page.evaluate((leastPx) => {
    const scope = [...document.querySelectorAll('dialog[open]')].at(-1) ?? document;
    const controls = [
      ...scope.querySelectorAll<HTMLElement>('button, input, select, textarea, summary, a[href], [tabindex="0"]'),
    ].filter((control) => control.checkVisibility({ visibilityProperty: true }));
    const faults = controls.flatMap((control) => {
      const { width, height, left, right } = control.getBoundingClientRect();
      // A table of the dock scrolls sideways.
      const frame = (control.closest('table, aside, dialog, section') ?? document.body).getBoundingClientRect();
      const name = control.ariaLabel ?? (control as HTMLInputElement).labels?.[0]?.innerText ?? control.innerText;
      if (Math.min(width, height) < leastPx - 0.1) return `${name} is ${Math.round(width)}×${Math.round(height)}`;
      if (left < frame.left - 1 || right > frame.right + 1) return `${name} is cut off`;
      const isText = control.matches('button, input[inputmode]');
      return isText && control.scrollWidth > control.clientWidth + 1 && !control.querySelector('.clip')
        ? `${name} spills`
        : [];
    });
    return { count: controls.length, faults };
  }, leastPx);
