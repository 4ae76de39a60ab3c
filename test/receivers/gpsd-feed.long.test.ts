import { spawn, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { FixOutages } from '../../src-main/engine/live/fix-outages';
import { parseGpsdLine } from '../../src-main/protocol/gpsd';
import { GpsdFeed } from '../../src-main/receivers/gpsd-feed';
import type { FixReport } from '../../src-shared/position';
import { need } from '../support/browser';
import { live, until } from '../support/engine';
import { cli, hasThirdParty, NO_THIRD_PARTY, open, scratch, thirdParty } from '../support/files';
import { freePort } from '../support/ports';
import { served } from '../support/servers';

const tpv = (second: number, more: object = {}) =>
  `${JSON.stringify({ class: 'TPV', device: 'a', mode: 3, time: `2034-01-01T00:00:${second}.000Z`, lat: 48 + second / 1000, lon: 11, ...more })}\r\n`;

/** Greets like gpsd, and sends what it is told to clients that asked to watch. */
async function standIn(greeting = '{"class":"VERSION","release":"3.22"}\r\n') {
  const watchers = new Set<Socket>();
  const server = createServer((socket) => {
    socket.on('error', () => undefined).on('close', () => watchers.delete(socket));
    socket.on('data', (command) => /^\?WATCH=.*"json":true/.test(String(command)) && watchers.add(socket));
    socket[greeting.includes('VERSION') ? 'write' : 'end'](greeting);
  });
  const drop = () => watchers.forEach((socket) => socket.destroy());
  onTestFinished(() => drop());
  const send = (text: string) => watchers.forEach((socket) => socket.write(text));
  return {
    address: `gpsd://127.0.0.1:${await served(server)}`,
    watchers,
    drop,
    send,
    drive() {
      let second = 10;
      const timer = setInterval(() => send(tpv(second++)), 250);
      onTestFinished(() => clearInterval(timer));
    },
  };
}

test('only a position that is new and has a fix counts', async () => {
  const gpsd = await standIn();
  const feed = await GpsdFeed.open(gpsd.address);
  onTestFinished(() => feed.close());
  const reports: FixReport[] = [];
  feed.listener = { nowMs: () => 1234, take: (report) => reports.push(report) };
  await until(() => gpsd.watchers.size);
  const steps = [
    `{"class":"SKY"}\r\nnot json\r\n${tpv(10, { alt: 500, altHAE: 547, speed: 3, track: 90 })}`,
    tpv(11, { mode: 1 }),
    tpv(12, { mode: 2, altHAE: 547 }) + tpv(13, { device: 'b', mode: 1 }),
  ];
  for (const [index, text] of steps.entries()) {
    gpsd.send(text);
    await until(() => reports.length > index);
  }
  await new Promise((done) => setTimeout(done, 250));
  gpsd.send(tpv(12, { mode: 2 }));
  await new Promise((done) => setTimeout(done, 100));
  gpsd.send(tpv(14, { lat: 0, lon: 0 }));
  await until(() => reports.length > 3);
  expect(reports).toEqual(
    [
      { latitude: 48.01, longitude: 11, altitudeM: 547, speedMps: 3, trackDeg: 90 },
      null,
      { latitude: 48.012, longitude: 11, altitudeM: null, speedMps: null, trackDeg: null },
      null,
    ].map((fix) => ({ timeMs: 1234, fix })),
  );
});

test('dead reckoning, a stored place and a simulation are no fix', () => {
  // The values of STATUS_* in gpsd's gps.h.
  const hasFix = (status: number) => (parseGpsdLine(tpv(10, { status })) as { fix: unknown }).fix !== null;
  expect([0, 1, 2, 3, 4, 5, 6, 7, 8, 9].filter((status) => !hasFix(status))).toEqual([5, 7, 8]);
});

test.each([
  ['a fix each second', ' +++++++++', null],
  ['silence to the end', '++        ', '6 s'],
  ['silence between', '++     +++', '3 s'],
  ['a lost fix', '+++--+++++', '2 s'],
  ['a late first fix', '-- --+++++', '5 s'],
])('the time without positions is told: %s', (_, seconds, lost) => {
  const fix = { latitude: 48, longitude: 11, altitudeM: null, speedMps: null, trackDeg: null };
  const outages = new FixOutages();
  [...seconds].forEach(
    (mark, at) => mark === ' ' || outages.add({ timeMs: 1000 * at, fix: mark === '+' ? fix : null }),
  );
  expect(outages.warnings('GNSS', { startMs: 0, endMs: 10_000 })).toEqual(
    lost ? [expect.stringContaining(`no fix for ${lost}`)] : [],
  );
});

test('a gpsd that stays connected and falls silent is named, live and by `record`', async () => {
  const gpsd = await standIn();
  const feed = await GpsdFeed.open(gpsd.address);
  onTestFinished(() => feed.close());
  // A receiver that has hung repeats its last report.
  const timer = setInterval(() => gpsd.send(tpv(10, { time: `2034-01-01T00:00:${Math.min(second++, 14)}Z` })), 250);
  onTestFinished(() => clearInterval(timer));
  let second = 0;
  const flags = ['--duration', '6s', '--start', '900M', '--stop', '910M', '--positions', gpsd.address];
  const running = cli('record', 'sim:R5500-408', join(scratch(), 'a.fsweep'), ...flags);
  await until(() => gpsd.watchers.size === 2);
  second = 8;
  expect(await running).toMatchObject({ code: 0, stderr: expect.stringMatching(/gpsd gave no fix for [\d.]+ m?s/) });
  expect(feed.warnings).toEqual([expect.stringContaining('sends no new position')]);
});

test('what is not gpsd is refused by name', async () => {
  await expect(GpsdFeed.open((await standIn('SSH-2.0\r\n')).address)).rejects.toThrow('is not gpsd');
  await expect(GpsdFeed.open('gpsd://10.0.1')).rejects.toThrow('not an address');
});

test('the window follows gpsd for a receiver with no GNSS, and says when it is away', async () => {
  const gpsd = await standIn();
  const window = await live([], {}, { model: 'R5500-408' });
  await window.call('followGpsd', { address: gpsd.address });
  gpsd.drive();
  await until(() => window.state.position.fix);
  expect(window.state.position).toMatchObject({ origin: 'gpsd', fix: { longitude: 11 } });
  gpsd.drop();
  await until(() => window.state.source!.warnings.join().includes('gpsd'));
  await until(() => window.state.source!.warnings.length === 0 && gpsd.watchers.size === 1);
  await expect.poll(async () => (await window.call('getTrack')).latitudes.length).toBeGreaterThan(2);
  await window.call('setPosition', { place: null });
  await until(() => gpsd.watchers.size === 0 && window.state.position.origin === 'none');
});

/** Records on an analyzer with no GNSS. Every fix must be timed within the recording, whatever date gpsd gives. */
async function recordedFixes(address: string) {
  const path = join(scratch(), 'a.fsweep');
  const run = await cli(
    'record',
    'sim:R5500-408',
    path,
    '--duration',
    '3s',
    '--start',
    '900M',
    '--stop',
    '910M',
    '--positions',
    address,
  );
  expect([run.code, run.stderr]).toEqual([0, expect.not.stringContaining('gpsd')]);
  const { fixes, info } = await open(path);
  expect(fixes.reports.filter(({ timeMs }) => timeMs < info.startMs - 1000 || timeMs > info.endMs + 1000)).toEqual([]);
  return fixes.reports.flatMap(({ fix }) => fix ?? []);
}

test('`record --positions` stores what gpsd sends', async () => {
  const gpsd = await standIn();
  gpsd.drive();
  expect((await recordedFixes(gpsd.address)).length).toBeGreaterThan(3);
});

test.for(['bu353s4.log', 'bundg_zeus_9.log'])(
  'the real gpsd, replaying %s, gives the positions in that log',
  async (name, context) => {
    context.skip(!hasThirdParty, NO_THIRD_PARTY);
    need(
      context,
      spawnSync('gpsfake', ['-V']).status === 0,
      'gpsfake was not found. Install it, as with: sudo apt-get install gpsd gpsd-clients',
    );
    const port = await freePort();
    const log = thirdParty(`nmea/${name}`);
    // In a group of its own, so that the gpsd that it starts ends with it.
    const faker = spawn('gpsfake', ['-q', '-c', name.startsWith('bu353') ? '0.05' : '0.004', '-P', String(port), log], {
      detached: true,
      stdio: 'ignore',
    });
    onTestFinished(() => void process.kill(-faker.pid!, 'SIGKILL'));
    const address = `gpsd://127.0.0.1:${port}`;
    await until(() =>
      GpsdFeed.open(address).then(
        (feed) => feed.close() ?? true,
        () => false,
      ),
    );

    const degrees = (text: string, side: string) =>
      (/[SW]/.test(side) ? -1 : 1) * (Math.floor(Number(text) / 100) + (Number(text) % 100) / 60);
    const logged = [...readFileSync(log, 'latin1').matchAll(/,(\d{4}\.\d+),([NS]),(\d{5}\.\d+),([EW]),/g)].map(
      (match) => [degrees(match[1], match[2]), degrees(match[3], match[4])],
    );
    const fixes = await recordedFixes(address);
    const isLogged = ({ latitude, longitude }: (typeof fixes)[0]) =>
      logged.some(([north, east]) => Math.hypot(north - latitude, east - longitude) < 1e-7);
    expect([fixes.length > 1, fixes.filter((fix) => !isLogged(fix))]).toEqual([true, []]);
  },
);
