// The real Electron shell.
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { paletteImageUrl } from '../../src-main/files/report/png';
import type { DesktopBridge } from '../../src-shared/contract/host';
import { launch } from '../support/desktop';
import { capture, cliJson, fileWith } from '../support/files';
import { served } from '../support/servers';

test('it opens on the simulator, and the page is shut in', async (context) => {
  const { app, page, user } = await launch(context);
  await user.type('Frequency', '858.7M');
  await expect.poll(() => user.number('Marker reading', 'dBm')).toBeWithin(0.5, -78);
  await page.getByText(/GNSS fix.*45\.34/).waitFor();

  const reach = await page.evaluate(async (path) => {
    const bridge = (window as never as { fieldsweep: DesktopBridge<unknown> }).fieldsweep;
    const refusal = new Promise((done) =>
      bridge.onMessage((message) => message.type === 'reply' && message.id === -1 && done(message)),
    );
    bridge.send({ id: -1, name: 'open', payload: { file: path } });
    const forged = await bridge.tokenOfDropped({ path }).catch(() => null);
    const blocked = (url: string) =>
      fetch(url).then(
        () => false,
        () => true,
      );
    return {
      node: ['require', 'process'].filter((name) => name in window),
      opened: window.open('about:blank'),
      file: await blocked(`file://${path}`),
      forged,
      refusal: await refusal,
      permission: await Notification.requestPermission(),
    };
  }, capture('sh.vrt'));
  expect(reach).toMatchObject({
    node: [],
    opened: null,
    file: true,
    forged: null,
    refusal: { error: { message: 'Choose the file again.' } },
    permission: 'denied',
  });
  await page.evaluate(() => {
    location.href = 'app://fieldsweep/elsewhere';
  });
  expect(
    await app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows().map(({ webContents }) => webContents.getURL()),
    ),
  ).toEqual(['app://fieldsweep/']);
});

test('it opens a file from its command line, and one from the dialog', async (context) => {
  const { app, page, user } = await launch(context, capture('sh.vrt'));
  await page.keyboard.press('p');
  await expect.poll(() => user.number('Marker reading', 'dBm')).toBeWithin(0.3, -30);
  await app.evaluate(({ dialog }, path) => {
    dialog.showOpenDialog = (async () => ({ filePaths: [path] })) as never;
  }, capture('dd.vrt'));
  await user.press('Open');
  await page.getByRole('heading', { name: 'dd.vrt' }).waitFor();
});

test('saving asks before it replaces a file that the save dialog did not ask about', async (context) => {
  const { app, page, home } = await launch(context);
  for (const name of ['roof.csv', 'roof 2.4GHz.csv', 'iq.sigmf-data']) fileWith(name, 'precious', home);
  async function save(typed: string, response: number) {
    await app.evaluate(
      ({ dialog }, [filePath, response]) => {
        process.env.ASKED = '';
        dialog.showSaveDialog = (async () => ({ filePath })) as never;
        dialog.showMessageBox = (async (_: unknown, { message }: { message: string }) => {
          process.env.ASKED = message;
          return { response };
        }) as never;
      },
      [join(home, typed), response],
    );
    const token = await page.evaluate(() =>
      (window as never as { fieldsweep: DesktopBridge<unknown> }).fieldsweep.chooseFile({
        title: 'Save',
        extensions: ['csv'],
        saveAs: 'trace.csv',
      }),
    );
    return [token !== null, await app.evaluate(() => process.env.ASKED)];
  }
  expect(await save('roof', 0)).toEqual([false, 'roof.csv exists already. Replace it?']);
  expect(await save('roof 2.4GHz', 1)).toEqual([true, 'roof 2.4GHz.csv exists already. Replace it?']);
  expect(await save('iq.sigmf-meta', 0)).toEqual([false, 'iq.sigmf-data exists already. Replace it?']);
  expect(await save('roof.csv', 0)).toEqual([true, '']);
  expect(await save('new', 0)).toEqual([true, '']);
});

test('a recording survives a crash of the page, and quitting closes it properly', async (context) => {
  const { app, page, user, home } = await launch(context);
  await user.press('Record');
  await page.getByText(/Recording [1-9]/).waitFor();
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents.forcefullyCrashRenderer());
  const textOnScreen = () =>
    app.evaluate(({ BrowserWindow }) =>
      Promise.race([
        BrowserWindow.getAllWindows()[0].webContents.executeJavaScript('document.body.innerText'),
        new Promise((late) => setTimeout(late, 500, '')),
      ]),
    );
  await expect.poll(textOnScreen).toMatch(/Recording ([3-9]|\d\d) s[^]*was restarted/);
  await app.close();
  const [name] = readdirSync(join(home, 'recordings'));
  expect(await cliJson('info', join(home, 'recordings', name))).toMatchObject({
    durationS: expect.toSatisfy((seconds) => seconds >= 3),
    warnings: ['This data is simulated. It was not measured.'],
  });
});

test('a report is saved as PDF, or as HTML if it is named so, and never over a file in use', async (context) => {
  const opened = fileWith('opened.pdf', readFileSync(capture('sh.vrt')));
  const { app, page, user, home } = await launch(context, opened);
  async function saveAs(path: string) {
    await app.evaluate(({ dialog }, filePath) => {
      dialog.showSaveDialog = (async () => ({ filePath })) as never;
    }, path);
    await user.press('Report');
    await page.getByRole('textbox', { name: 'Title' }).fill('Roof');
    await user.press('Save as PDF…');
  }
  await user.press('Hunt');
  await saveAs(join(home, 'site'));
  await page.getByText('Saved site.pdf').waitFor();
  const pdf = readFileSync(join(home, 'site.pdf'), 'latin1');
  expect(pdf).toMatch(/^%PDF-[^]*%%EOF\s*$/);
  expect(pdf.match(/\/Type \/Page\b/g)?.length).toBeGreaterThan(1);
  expect(await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows().length)).toBe(1);

  await saveAs(join(home, 'site.html'));
  await page.getByText('Saved site.html').waitFor();
  expect(readFileSync(join(home, 'site.html'), 'utf8')).toContain('<h1>Roof</h1>');
  await saveAs(opened);
  await page.getByText(/is being read/).waitFor();
  expect(readFileSync(opened).equals(readFileSync(capture('sh.vrt')))).toBe(true);
});

const serve = (listener: RequestListener) => served(createServer(listener));

test("tiles come from the user's server under the app's name, and nothing from another", async (context) => {
  const png = Buffer.from(paletteImageUrl(Uint8Array.of(0), 1, [[255, 0, 0]]).split(',')[1], 'base64');
  const [agents, otherPaths] = [new Set<unknown>(), new Set<unknown>()];
  const otherPort = await serve(({ url }, response) => void (otherPaths.add(url) && response.end(png)));
  const port = await serve(({ url, headers }, response) => {
    agents.add(headers['user-agent']);
    if (url?.startsWith('/moved')) response.writeHead(302, { Location: `http://127.0.0.1:${otherPort}/tile.png` });
    response.end(png);
  });
  const { page, user } = await launch(context);
  await user.press('Hunt');
  // Chromium takes every name under .localhost for the loopback address.
  for (const [host, path] of [
    ['{s}.localhost', 'subdomains'],
    ['LOCALHOST', 'capitals'],
    ['127.0.0.1', 'moved'],
  ]) {
    await user.press('Street map…');
    await user.field('Credit').fill('Test tiles');
    await user.type('Tile URL', `http://${host}:${port}/${path}/{z}/{x}/{y}.png`);
    await page.locator(`.leaflet-tile-loaded[src*="${path}"]`).first().waitFor();
    await expect.poll(() => page.locator('.leaflet-tile:not(.leaflet-tile-loaded)').count()).toBe(0);
  }
  await page.evaluate(
    (src) =>
      Object.assign(new Image(), { src })
        .decode()
        .catch(() => undefined),
    `http://127.0.0.1:${otherPort}/other.png`,
  );
  expect([...agents]).toEqual([expect.stringMatching(/^Fieldsweep\/[\d.]+$/)]);
  expect([...otherPaths]).toEqual(['/tile.png']);
});
