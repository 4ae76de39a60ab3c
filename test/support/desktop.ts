import { _electron } from 'playwright-core';
import { onTestFinished, type TestContext } from 'vitest';
import { QUIET_FLAGS } from '../../build/browser.js';
import { findElectron, hasDisplay, rootFlags } from '../../build/electron-runtime.js';
import { need } from './browser';
import { scratch } from './files';
import { userOf } from './user.js';

/** The real Electron shell, with settings of its own. */
export async function launch(context: TestContext, ...args: string[]) {
  need(
    context,
    findElectron() && hasDisplay(),
    'This needs a display (try xvfb-run) and the Electron runtime (npx install-electron).',
  );
  const home = scratch();
  const app = await _electron.launch({
    executablePath: findElectron()!,
    args: ['.', ...rootFlags(), ...QUIET_FLAGS, ...args],
    env: { ...process.env, FIELDSWEEP_HOME: home } as never,
  });
  onTestFinished(() => app.close().catch(() => undefined));
  const page = await app.firstWindow();
  await page.getByText(/RBW \d/).waitFor();
  return { app, page, home, user: userOf(page) };
}
