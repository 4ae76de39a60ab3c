// Each guard of the web host, tried against our own server.
import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { decodeMessage, encodeMessage } from '../../src-shared/contract/codec';
import type { EngineMessage } from '../../src-shared/contract/commands';
import { PendingCalls } from '../../src-shared/rpc';
import { fileWith, scratch, startCli } from '../support/files';

async function serve() {
  const folder = scratch();
  const url = new URL((await startCli(['serve', '--folder', folder])).line);
  const token = url.hash.slice(1);
  const http = (path: string, options = {}, body = '') =>
    new Promise<{ status?: number; text: string; policy: unknown }>((done) =>
      request(url, { path, ...options }, async (response) =>
        done({
          status: response.statusCode,
          text: (await response.toArray()).join(''),
          policy: response.headers['content-security-policy'],
        }),
      ).end(body),
    );
  async function socket(query = token, options: WebSocket.ClientOptions = { origin: url.origin }) {
    const link = new WebSocket(`ws://${url.host}/?${query}`, options);
    const calls = new PendingCalls();
    onTestFinished(() => link.terminate());
    link
      .on('error', () => undefined)
      .on('message', (bytes: Buffer) =>
        ((message) => message.type === 'reply' && calls.settle(message))(decodeMessage(bytes) as EngineMessage),
      );
    await once(link, 'open');
    return {
      link,
      call: (name: string, payload: unknown) => calls.call((id) => link.send(encodeMessage({ id, name, payload }))),
    };
  }
  return { folder, url, token, http, socket };
}

test('it listens on loopback, and wants its token, its origin and its own host name', async () => {
  const { url, token, http, socket } = await serve();
  expect([url.hostname, token.length > 32]).toEqual(['127.0.0.1', true]);
  expect(await http('/')).toMatchObject({ status: 200, policy: expect.stringMatching("script-src 'self';") });
  const rebound = { host: `other.invalid:${url.port}` };
  const tries = [
    http(`/files?${token}`),
    http('/files'),
    http('/files?token=wrong'),
    http(`/files?${token}`, { headers: { origin: 'http://other.invalid' } }),
    http(`/files?${token}`, { headers: rebound }),
    http('/', { headers: rebound }),
  ];
  expect((await Promise.all(tries)).map(({ status }) => status)).toEqual([200, 403, 403, 403, 403, 403]);
  await expect(socket('token=wrong')).rejects.toThrow('403');
  await expect(socket(token, { origin: 'http://other.invalid' })).rejects.toThrow('403');
  await expect(socket(token, {})).rejects.toThrow('403');
});

test('files come only from the folder or by upload', async () => {
  const { folder, url, token, http, socket } = await serve();
  const outside = fileWith('outside.csv', 'secret');
  if (process.platform !== 'win32') symlinkSync(outside, join(folder, 'link.csv'));
  const { call } = await socket();
  for (const file of [
    outside,
    '../settings.json',
    '..\\settings.json',
    '.hidden',
    ...(process.platform === 'win32' ? [] : ['link.csv']),
  ]) {
    await expect(call('open', { file })).rejects.toThrow('served folder');
    await expect(call('exportTrace', { file, trace: 0 })).rejects.toThrow('served folder');
    expect((await http(`/files?${token}&name=${encodeURIComponent(file)}`)).status).toBe(400);
  }
  for (const path of ['/assets/../../main/cli.cjs', '/assets/..%2f..%2fmain%2fcli.cjs']) {
    expect((await http(path)).status).toBe(404);
  }
  fileWith('roof.password', 'secret', folder);
  expect((await http(`/files?${token}&name=roof.password`)).status).toBe(403);
  const upload = (body: string) =>
    http(`/files?${token}&name=a.csv`, { method: 'PUT', headers: { origin: url.origin } }, body);
  expect([
    (await upload('first')).text,
    (await upload('second')).text,
    readFileSync(join(folder, 'a.csv'), 'utf8'),
  ]).toEqual(['"a.csv"', '"a_2.csv"', 'first']);
});

test.skipIf(process.platform === 'win32')('a file that is reached from another is not a link either', async () => {
  const { folder, socket } = await serve();
  const samples = fileWith('outside.bin', Buffer.alloc(65536, 100));
  const meta = (name: string, dataset?: string) => {
    const global = {
      'core:version': '1.0.0',
      'core:datatype': 'cu8',
      'core:sample_rate': 1e6,
      'core:dataset': dataset,
    };
    fileWith(name, JSON.stringify({ global, captures: [], annotations: [] }), folder);
    return { file: name };
  };
  for (const name of ['link.bin', 'b.sigmf-data', 'out.sigmf-data']) symlinkSync(samples, join(folder, name));
  for (const name of ['.hidden', 'plain.bin']) fileWith(name, readFileSync(samples), folder);
  const { call } = await socket();
  for (const file of [meta('a.sigmf-meta', 'link.bin'), meta('b.sigmf-meta'), meta('c.sigmf-meta', '.hidden')]) {
    await expect(call('open', file)).rejects.toThrow('served folder');
  }
  await expect(call('addReference', { file: 'a.sigmf-meta' })).rejects.toThrow('served folder');

  const notes = fileWith('notes.json', '{"version":1,"notes":[]}');
  symlinkSync(notes, join(folder, 'd.sigmf-meta.notes.json'));
  await call('open', meta('d.sigmf-meta', 'plain.bin'));
  await expect(call('addNote', { text: 'Here' })).rejects.toThrow('served folder');
  await expect(call('exportSelection', { file: 'out.sigmf' })).rejects.toThrow('served folder');
  expect([readFileSync(notes, 'utf8'), readFileSync(samples).length]).toEqual(['{"version":1,"notes":[]}', 65536]);
});

test('every message is checked and capped', async () => {
  const { socket } = await serve();
  const { call, link } = await socket();
  await expect(call('shutdown', {})).rejects.toThrow('no such command');
  await expect(call('set', { centerHz: NaN })).rejects.toThrow('centerHz');
  await expect(call('set', { extra: 1 })).rejects.toThrow('extra');
  link.send('not a message');
  expect((await once(link, 'close'))[0]).toBe(1008);
  const second = await socket();
  second.link.send(Buffer.alloc(33 * 2 ** 20));
  expect((await once(second.link, 'close'))[0]).toBe(1009);
  await expect((await socket()).call('hello', {})).resolves.toBeUndefined();
});
