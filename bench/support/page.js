import { chromium } from 'playwright-core';
import { browserPath, QUIET_FLAGS } from '../../build/browser.js';
import { CLI, scratch, startChild } from './common.js';

/** The window at 1920×1080 with no GPU, on `fieldsweep serve`. */
export async function withPage(job) {
  if (!browserPath) return console.log('  Skipped: no Chrome, Chromium or Edge is installed.');
  const url = await startChild(CLI, 'serve', '--folder', scratch('.'));
  const browser = await chromium.launch({ executablePath: browserPath, args: [...QUIET_FLAGS, '--disable-gpu'] });
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  page.setDefaultTimeout(300_000);
  await page.goto(url);
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const type = async (name, text) => {
    await page.getByRole('textbox', { name, exact: true }).fill(text);
    await page.keyboard.press('Enter');
  };
  await job({ page, press, type });
  await browser.close();
  process.exit();
}

export const framesPerSecond = (page, seconds) =>
  page.evaluate(async (durationMs) => {
    const startMs = performance.now();
    let frames = 0;
    for (; performance.now() - startMs < durationMs; frames++) await new Promise(requestAnimationFrame);
    return (1000 * frames) / (performance.now() - startMs);
  }, 1000 * seconds);

/** The ms from entering a value in a field to the frame after an element's text has come to hold `expected`. */
export const answerMs = (page, label, text, selector, expected) =>
  page.evaluate(
    async ([label, text, selector, expected]) => {
      const field = [...document.querySelectorAll('label')].find((each) => each.textContent === label).control;
      const startMs = performance.now();
      field.value = text;
      field.dispatchEvent(new Event('input', { bubbles: true }));
      field.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', bubbles: true }));
      do await new Promise(requestAnimationFrame);
      while (!document.querySelector(selector).textContent.includes(expected));
      return performance.now() - startMs;
    },
    [label, text, selector, expected],
  );
