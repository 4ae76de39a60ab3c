// Drives on the simulator, whose levels follow from its path loss.
import { existsSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { DOMParser } from '@xmldom/xmldom';
import { expect, onTestFinished, test, vi } from 'vitest';
import { leaseReceiver, logDrive, mapDrive, type DriveReading, type SceneSignal } from '../../../src-main';
import { openDrive } from '../../../src-main/features/drive/open';
import { startSimulator } from '../../../src-main/simulator/start';
import { distanceM, LocalPlane, type Place } from '../../../src-shared/local-plane';
import { toDb } from '../../../src-shared/units';
import { standInServer } from '../../support/dongles';
import { startWindow } from '../../support/engine';
import { cli, cliJson, scratch } from '../../support/files';
import { logOf } from '../../support/floors';
import { served } from '../../support/servers';

const plane = new LocalPlane({ latitude: 48, longitude: 11 });
const SITES = { 'PCI 30': plane.toPlace(0, 150), 'PCI 36': plane.toPlace(400, 150) };
const cell = (pci: number, place: Place): SceneSignal => ({
  kind: 'lte',
  frequencyHz: 806e6,
  levelDbm: -45,
  pci,
  emitter: { ...place, exponent: 3.5, shadowingDb: 0 },
});
/** The power is shared among 300 subcarriers. */
const rsrpAt = (site: Place, place: Place) => -45 - toDb(300) - 3.5 * toDb(distanceM(site, place) / 100);
const LTE = { kind: 'lte', centerHz: 806e6 } as const;
const power = (centerHz: number) => ({ kind: 'power', centerHz, widthHz: 100e3 }) as const;
const soon = (condition: () => unknown) => expect.poll(condition, { timeout: 60_000 }).toBeTruthy();

async function simulated(more: SceneSignal[] = []) {
  const signals = [cell(30, SITES['PCI 30']), cell(36, SITES['PCI 36']), ...more];
  const route = {
    speedMps: 50,
    points: [plane.toPlace(0, 0), plane.toPlace(400, 0), plane.toPlace(400, -60), plane.toPlace(0, -60)],
  };
  const simulator = await startSimulator({ scene: { signals, route }, paced: true });
  onTestFinished(() => simulator.close());
  return simulator;
}

/** Three readings of each channel, through the library. */
async function powersOn(address: string, centersHz: number[], widthHz: number, gpsd?: string) {
  const lease = await leaseReceiver(address);
  const readings: DriveReading[] = [];
  const enough = new AbortController();
  await logDrive(lease, join(scratch(), 'a.fsdrive'), {
    channels: centersHz.map((centerHz) => ({ kind: 'power', centerHz, widthHz })),
    gpsd,
    signal: enough.signal,
    onReading: (reading) => readings.push(reading) === 3 * centersHz.length && enough.abort(),
  }).finally(() => lease.close());
  return centersHz.map((_, at) => readings.filter(({ channel }) => channel === at));
}

async function silentGpsd() {
  const server = createServer((socket) =>
    socket.on('error', () => null).write('{"class":"VERSION","release":"3.22"}\n'),
  );
  return `127.0.0.1:${await served(server)}`;
}

async function driving(targets, more: SceneSignal[] = []) {
  const simulator = await simulated(more);
  const window = await startWindow();
  await window.call('connect', { address: simulator.address });
  const view = (show, channel = 0) => window.call('getDriveView', { channel, show, cell: null });
  const logs = (folder = window.folder) =>
    readdirSync(folder)
      .filter((name) => name.endsWith('.fsdrive'))
      .map((name) => join(folder, name));
  return { window, simulator, view, logs, start: () => window.call('startDrive', { targets, antenna: 'Whip' }) };
}

test(
  'a drive past two cells on one channel shows the nearer as the best, at the levels of theory',
  { timeout: 120_000 },
  async () => {
    const { window, view, logs, start } = await driving(
      [LTE, power(450e6), power(451e6)],
      [{ kind: 'tone', frequencyHz: 450e6, levelDbm: -60 }],
    );
    await window.call('set', { offsetDb: 10 });
    await start();
    await soon(async () => Number((await view('server'))?.classOf.length) > 25);
    await expect(window.call('connect', { address: 'sim' })).rejects.toThrow('A drive is being logged');
    await window.call('stopDrive');
    expect(window.state).toMatchObject({ driving: null, running: true });

    const { path, classOf, classes } = (await view('server'))!;
    const best = Array.from(
      classOf,
      (own, at) =>
        [plane.toMetres({ latitude: path[4 * at], longitude: path[4 * at + 1] })[0], classes[own].name] as const,
    );
    const clear = best.filter(([eastM, name]) => Math.abs(eastM - 200) > 50 && name !== 'Not measured');
    expect(new Set(clear.map(([eastM, name]) => `${eastM < 200 ? 'west' : 'east'} ${name}`))).toEqual(
      new Set(['west PCI 30', 'east PCI 36']),
    );
    expect((await view('servers'))!.findings[1].rest).toContain('PCI 30 and 36');

    const { readings } = await openDrive(logs()[0]);
    const [cells, tone, empty] = [0, 1, 2].map((channel) =>
      readings.filter((each) => each.channel === channel && each.latitude),
    );
    // A fix a second cuts the corners of the block, so only the long sides are held to theory.
    const straight = cells.filter((reading) => Math.abs(plane.toMetres(reading)[0] - 200) < 140);
    const errorsDb = straight.flatMap((reading) =>
      reading.heard!.slice(0, 1).map(({ cell, level }) => Math.abs(level - 10 - rsrpAt(SITES[cell], reading))),
    );
    expect(errorsDb.length).toBeGreaterThan(3);
    expect(Math.max(...errorsDb)).toBeLessThan(0.7);
    for (const { heard } of tone) expect(heard![0].level).toBeWithin(0.3, -50);
    expect(empty.flatMap(({ heard }) => heard)).toEqual([]);

    const written = async (name: string) => {
      await window.call('writeDrive', { file: join(window.folder, name) });
      return readFileSync(join(window.folder, name), 'utf8');
    };
    const both = cells.find(({ heard }) => heard!.length === 2)!.heard!;
    const expected = Object.fromEntries(
      both.flatMap((each) => [
        [`${each.cell} level`, each.level],
        [`${each.cell} sinr_db`, each.sinrDb],
      ]),
    );
    expect(JSON.parse(await written('a.geojson')).features.map((each) => each.properties)).toContainEqual(
      expect.objectContaining(expected),
    );
    const data = new DOMParser().parseFromString(await written('a.kml'), 'text/xml').getElementsByTagName('Data');
    expect([...data].map((each) => [each.getAttribute('name'), Number(each.textContent)])).toContainEqual([
      `${both[1].cell} level`,
      both[1].level,
    ]);
    expect(await written('a.csv')).toContain(`${both[1].cell},${both[1].level},${both[1].rsrqDb},${both[1].sinrDb}`);
    const again = await mapDrive(join(window.folder, 'a.csv'));
    expect(again.channels.find(({ name }) => name.includes('LTE'))!.cells).toHaveLength(2);
  },
);

test(
  'a drive belongs to the case, goes on in a new log when levels change, and is read up to a cut',
  { timeout: 120_000 },
  async () => {
    const { window, logs, start } = await driving([LTE]);
    await window.call('newCase', { name: 'Ring road' });
    const folder = join(window.state.case!.folder, 'drives');
    const lines = (at: number) =>
      existsSync(folder) && logs(folder)[at] ? readFileSync(logs(folder)[at], 'utf8').split('\n').length : 0;
    await start();
    await soon(() => lines(0) > 7);
    await window.call('set', { offsetDb: 3 });
    await soon(() => lines(1) > 3);
    await window.call('stopDrive');
    await soon(() => window.state.case!.items.filter(({ kind }) => kind === 'drive').length === 2);

    const [first, second] = logs(folder);
    await window.call('openCaseItem', { path: window.state.case!.items[0].path });
    await window.call('setDriveReference', { file: second });
    const { html } = await window.call('renderCaseReport');
    expect(html).toMatch(/Part 1: Drive.*The drives differ in the offset.*Part 2: Drive.*an offset of 3 dB/s);

    const whole = await mapDrive(first);
    truncateSync(first, readFileSync(first).length - 20);
    const cut = await mapDrive(first);
    expect(cut.readings).toBe(whole.readings - 1);
    expect(cut.warnings).toContainEqual(expect.stringContaining('cut short or damaged'));
  },
);

test.for(['openBeside', 'setDrive'] as const)(
  'a drive that is asked for by %s while the last still ends is the one shown',
  { timeout: 120_000 },
  async (command) => {
    const { window, start } = await driving([LTE]);
    const file = join(import.meta.dirname, '../../fixtures/drive-1.fsdrive');
    await window.call('setDrive', { file });
    await start();
    await expect(window.call(command, { file })).rejects.toThrow('Stop it first');
    await soon(() => window.state.driving?.latest.length);
    await Promise.all([window.call('stopDrive'), window.call(command, { file })]);
    expect(window.state).toMatchObject({ driving: null, drive: { name: 'drive-1.fsdrive' } });
  },
);

test.for(['connect', 'writeCaseReport', 'newCase'] as const)(
  '%s refuses a drive that runs, and waits for one that is ending',
  { timeout: 120_000 },
  async (command) => {
    const { window, simulator, start } = await driving([power(450e6)]);
    await window.call('newCase', { name: 'Route' });
    const file = join(window.folder, 'report.html');
    const payload = { connect: { address: simulator.address }, writeCaseReport: { file }, newCase: { name: 'Next' } };
    await start();
    await soon(() => window.state.drive);
    await expect(window.call(command, payload[command])).rejects.toThrow('Stop it first');
    const stopping = window.call('stopDrive');
    // Its reply shows that the stop, which was sent before it, has begun.
    await window.call('recallDrive');
    await Promise.all([stopping, window.call(command, payload[command])]);
    expect(window.state.driving).toBeNull();
    if (command === 'writeCaseReport') expect(readFileSync(file, 'utf8')).toContain('Part 1: Drive');
  },
);

test('clipped samples and a lost link give no level, and the drive goes on', { timeout: 120_000 }, async () => {
  const { window, simulator, logs, start } = await driving(
    [LTE, power(450e6)],
    [{ kind: 'tone', frequencyHz: 450e6, levelDbm: 10 }],
  );
  await window.call('set', { attenuationDb: 0 });
  await start();
  await soon(() => window.state.driving?.latest.length === 2);
  expect(window.state.driving!.latest[1]).toMatchObject({ heard: null, flags: expect.arrayContaining(['overload']) });
  await simulator.inject({ kind: 'cut', socket: 'data', afterBytes: 1000 });
  await soon(() => window.state.driving?.problem);
  await soon(() => window.state.driving?.problem === null);
  await window.call('stopDrive');
  const { readings } = await openDrive(logs()[0]);
  expect(readings.some(({ heard, flags }) => heard === null && !flags)).toBe(true);
});

test.for([6.25e3, 25e3, 1e6, 20e6])(
  'a channel of %d Hz reads its tone, and an empty one its noise',
  async (widthHz) => {
    const simulator = await simulated([{ kind: 'tone', frequencyHz: 450e6, levelDbm: -60 }]);
    const [tone, empty] = await powersOn(simulator.address, [450e6, 600e6], widthHz);
    for (const { heard } of tone) expect(heard![0].level).toBeWithin(0.3, -60);
    expect(empty.flatMap(({ heard }) => heard)).toEqual([]);
    // The simulator's noise is -152 dBm/Hz.
    for (const { floor } of empty) expect(floor!).toBeWithin(2.5, -152 + toDb(widthHz));
  },
);

test('a dongle reads a narrow channel, takes its own spike for no signal, and refuses NR', async () => {
  const { address } = await standInServer([[450e6, -30]]);
  const [tone, empty] = await powersOn(address, [450e6, 460e6], 25e3, await silentGpsd());
  for (const { heard } of tone) expect(heard![0].level).toBeWithin(0.5, -30);
  expect(empty.flatMap(({ heard }) => heard)).toEqual([]);
  const { stderr } = await cli('drive', address, join(scratch(), 'a.fsdrive'), '--nr', '780M');
  expect(stderr).toContain('Tracking NR cells takes 7.5 MHz at once');
});

test('the command line logs a drive and sums it up', { timeout: 120_000 }, async () => {
  const { address } = await simulated([{ kind: 'nr', frequencyHz: 3499.68e6, levelDbm: -50, pci: 777 }]);
  const [log, report] = ['a.fsdrive', 'a.html'].map((name) => join(scratch(), name));
  const logged = await cliJson('drive', address, log, '--lte', '806M', '--nr', '3499.68M', '--duration', '5s');
  // The strongest beam has the level of one of the cell's 288 subcarriers.
  expect(logged.channels[1].cells).toMatchObject([
    { cell: 'PCI 777', medianLevel: expect.closeTo(-50 - toDb(288), 0) },
  ]);
  const { stdout } = await cli('route', log, '--threshold', '-100', '--out', report);
  expect(stdout).toContain('RSRP is -100 dBm or more on');
  expect(readFileSync(report, 'utf8')).toContain('Best server, NR at');
});

test('a comparison outlasts another drive only if that has one of its channels', async () => {
  const window = await startWindow();
  const rows = Array.from({ length: 50 }, (_, at) => [48 + at / 1e4, 11, -80 - (at % 7)]);
  const [rsrp, rssi] = ['RSRP', 'RSSI'].map((name) => ({ file: logOf(rows, `latitude,longitude,${name}`) }));
  const titleAfter = async (request: typeof rsrp) => {
    await window.call('setDrive', request);
    return (await window.call('getDriveView', { channel: 0, show: 'level', cell: null }))!.title;
  };
  await window.call('setDriveReference', rsrp);
  expect(await titleAfter(rsrp)).toMatch(/^Change in RSRP/);
  expect(await titleAfter(rssi)).toMatch(/^Level/);
  await window.call('setDriveReference', rsrp);
  const { findings } = (await window.call('getDriveView', { channel: 0, show: 'level', cell: null }))!;
  expect(findings[0].lead).toMatch(/^Not compared/);
});

test("a reading keeps the receiver's doubts, but not those about gaps", async () => {
  const lease = await leaseReceiver((await simulated()).address);
  onTestFinished(() => lease.close());
  const items = lease.items.bind(lease);
  vi.spyOn(lease, 'items').mockImplementation(async function* (...args) {
    for await (const item of items(...args)) {
      (item.kind === 'samples' ? item.block : item.spectrum).flags = ['looked-aside', 'unchecked'];
      yield item;
    }
  });
  const enough = new AbortController();
  const { warnings } = await logDrive(lease, join(scratch(), 'a.fsdrive'), {
    channels: [power(450e6)],
    signal: enough.signal,
    onReading: () => enough.abort(),
  });
  expect(warnings.filter((warning) => /tuning/.test(warning))).toEqual([expect.stringContaining('alias')]);
});
