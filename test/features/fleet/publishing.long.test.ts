import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { readAlarms, startMonitor, type Alarm } from '../../../src-main';
import { Outbox, SETTLE_MS } from '../../../src-main/features/monitor/outbox';
import { readLog } from '../../../src-main/features/monitor/folder/line-log';
import { alarmSchema } from '../../../src-shared/features/monitor/alarm-schema';
import { seededRandom } from '../../../src-shared/random';
import { brokerFor } from '../../support/brokers';
import { until } from '../../support/engine';
import { runFast } from '../../support/fast-air';
import { cli, CLI, fileWith, runProgram, scratch } from '../../support/files';
import { secure } from '../../support/mosquitto';
import { served } from '../../support/servers';
import { simulate, tone } from '../../support/signals';

/** Mosquitto's own client, which shares no code with the sensor's. */
function listen(port: number, ...flags: string[]) {
  const where = ['-h', '127.0.0.1', '-p', String(port), '-t', 'fieldsweep/#', '-q', '1'];
  const child = spawn('mosquitto_sub', [...where, '-F', '%r %q %t %p', ...flags]);
  onTestFinished(() => void child.kill('SIGKILL'));
  const heard: { retained: boolean; qos: number; kind: string; message: ReturnType<typeof JSON.parse> }[] = [];
  createInterface(child.stdout).on('line', (line) => {
    const [, retained, qos, kind, json] = /^(\d) (\d) fieldsweep\/roof\/(\w+) (.*)$/.exec(line)!;
    heard.push({ retained: retained === '1', qos: Number(qos), kind, message: JSON.parse(json) });
  });
  return { heard, of: (kind: string) => heard.flatMap((each) => (each.kind === kind ? each.message : [])) };
}

function startSensor(path: string, env = {}) {
  const child = spawn(process.execPath, [CLI, 'monitor', path, '--json'], { env: { ...process.env, ...env } });
  const closed = once(child, 'close');
  const sensor = {
    stdout: '',
    stderr: '',
    kill(signal: NodeJS.Signals = 'SIGKILL') {
      child.kill(signal);
      return closed;
    },
  };
  child.stdout.on('data', (piece) => (sensor.stdout += piece));
  child.stderr.on('data', (piece) => (sensor.stderr += piece));
  onTestFinished(async () => void (await sensor.kill()));
  return sensor;
}

const bandsAt = (...startsMhz: number[]) =>
  startsMhz.map((mhz) => ({
    name: `${mhz} MHz`,
    startHz: mhz * 1e6,
    stopHz: (mhz + 10) * 1e6,
    mask: { file: fileWith('limit.csv', 'MHz,dBm\n400,-70\n500,-70\n') },
  }));

test('no alarm is lost, and they arrive in order, when sensor and broker are killed at random', async (context) => {
  const broker = await brokerFor(context, (folder) => [
    'allow_anonymous true',
    'log_type information',
    'log_type subscribe',
    'persistence true',
    `persistence_location ${folder}/`,
  ]);
  const listener = listen(broker.port, '-c', '-i', 'listener');
  await until(() => broker.log.includes('listener 1 fieldsweep/#'));
  // Only a clean stop stores the subscription. From here on, the broker forgets all else each time it is killed.
  await broker.kill('SIGTERM');
  await broker.start();

  const bursts = [0.7, 1.1, 1.7, 2.3].map((periodS, index) =>
    tone(405e6 + 20e6 * index, -50, { burst: { periodS, lengthS: 0.3 } }),
  );
  const { address } = await simulate(bursts, { paced: true });
  const folder = scratch();
  const plan = { name: 'roof', receiver: address, folder, broker: broker.url, holdS: 0, intervalS: 0.05 };
  const path = fileWith('plan.json', JSON.stringify({ ...plan, bands: bandsAt(400, 420, 440, 460) }));
  const random = seededRandom(19);
  let told = '';
  let isOver = false;
  const killingBroker = (async () => {
    while (!isOver) {
      await sleep(900 * random());
      await broker.kill();
      await sleep(400 * random());
      await broker.start();
    }
  })();
  for (let round = 0; round < 5; round++) {
    const sensor = startSensor(path);
    // One is killed while it starts, and the others while they raise and clear.
    if (round !== 2) await until(() => sensor.stdout);
    await sleep(700 * random());
    await sensor.kill();
    told += sensor.stdout;
  }
  isOver = true;
  await killingBroker;

  const last = startSensor(path);
  const logged = readLog(join(folder, 'alarms'), alarmSchema);
  await until(() => listener.of('status').at(-1)?.sequence > logged.entries.length);
  await last.kill('SIGTERM');
  const firstCopies = [...new Map(listener.of('alarm').map((alarm: Alarm) => [alarm.sequence, alarm])).values()];
  expect(logged.warnings).toEqual([]);
  expect(logged.entries.length).toBeGreaterThanOrEqual(4);
  expect(firstCopies.slice(0, logged.entries.length)).toEqual(logged.entries);
  expect(logged.entries).toEqual(
    expect.arrayContaining(told.split('\n').flatMap((line) => (line ? JSON.parse(line) : []))),
  );
  expect(
    (await readAlarms(folder)).alarms.filter(({ kind, evidence }) => kind === 'excess' && !evidence.spectra),
  ).toEqual([]);
});

test('TLS with a private CA and a password work, and the password shows nowhere', async (context) => {
  const password = 'c0rrect-h0rse';
  const broker = await brokerFor(context, (folder) => secure(folder, 'roof', password));
  const [ca, otherCa] = ['ca.crt', 'other.crt'].map((name) => join(broker.folder, name));
  const listenSecurely = () => listen(broker.port, '--cafile', ca, '-u', 'roof', '-P', password);
  const listener = listenSecurely();
  const { address } = await simulate([tone(405e6, -50)], { paced: true });
  const url = `mqtts://127.0.0.1:${broker.port}`;
  const plan = { name: 'roof', receiver: address, bands: bandsAt(400), brokerCaFile: ca };
  const passwordFile = (text: string) => ({
    brokerUser: 'roof',
    brokerPasswordFile: fileWith('secret', `${text}\r\n`),
  });

  for (const [change, cause] of [
    [passwordFile('wrong'), 'refused the user name or password'],
    [{ ...passwordFile(password), brokerCaFile: otherCa }, 'not from a trusted CA'],
    [{ ...passwordFile(password), brokerCaFile: undefined }, 'not from a trusted CA'],
  ] as const) {
    const refused = await startMonitor({ ...plan, folder: scratch(), broker: url, ...change });
    await expect.poll(() => refused.status().warnings.join()).toContain(cause);
    await refused.stop();
  }
  expect(listener.heard).toEqual([]);

  const folder = scratch();
  const inUrl = JSON.stringify({ ...plan, folder, broker: url.replace('//', `//roof:${password}@`) });
  const sensor = startSensor(fileWith('plan.json', inUrl), { DEBUG: '*' });
  await until(() => listener.of('status').at(-1)?.raised === 1);
  expect(listener.heard.find(({ kind }) => kind === 'alarm')).toMatchObject({ qos: 1, message: { band: '400 MHz' } });
  const late = listenSecurely();
  await until(() => late.of('status').length > 0);
  expect(late.heard.find(({ kind }) => kind === 'status')).toMatchObject({
    retained: true,
    message: { state: 'online', bands: [{ state: 'alarm' }] },
  });
  await sensor.kill();
  await expect.poll(() => listener.of('status').at(-1)).toEqual({ state: 'offline', name: 'roof' });

  // A sensor that is stopped sends its last minute, and says that it has gone.
  const again = await startMonitor({ ...plan, folder, broker: url, ...passwordFile(password) });
  await until(() => again.status().broker === url && again.status().bands[0].spectrum);
  await again.stop();
  await expect.poll(() => listener.of('status').at(-1)).toMatchObject({ state: 'offline', raised: 1 });
  const summary = listener.of('summary').at(-1);
  const column = Math.floor((405e6 - summary.lowHz) / summary.columnHz);
  expect(summary.max[column]).toBeWithin(1.5, -50);

  const stored = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name))
    .flatMap((path) => (statSync(path).isFile() ? readFileSync(path, 'latin1') : []));
  const broken = [inUrl.replace(`"mqtts`, 'mqtts'), inUrl.replace('mqtts:', 'http:'), inUrl.replace('@', '/@')];
  const refusals = await Promise.all(broken.map((text) => cli('monitor', fileWith('plan.json', text))));
  expect(refusals.map(({ code }) => code)).toEqual([2, 2, 2]);
  const shown = [sensor.stdout, sensor.stderr, JSON.stringify([listener.heard, refusals]), ...stored].join();
  expect(shown.includes(password.slice(0, 5))).toBe(false);
});

test('no other command, and no sensor without a broker, loads MQTT.js', async () => {
  const script = `process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')))`;
  const loadsMqtt = async (...args: string[]) => {
    const { stderr } = await runProgram(process.execPath, ['-r', fileWith('spy.cjs', script), ...args]);
    const loaded = stderr.split('\n').filter((line) => line.endsWith('.cjs'));
    return loaded.some((path) => readFileSync(path, 'latin1').includes('MqttClient'));
  };
  // The band is out of the receiver's range, which ends the sensor once it has started.
  const plan = { name: 'roof', receiver: 'sim', folder: 'data', bands: bandsAt(90_000) };
  const monitor = (change = {}) => [CLI, 'monitor', fileWith('plan.json', JSON.stringify({ ...plan, ...change }))];
  const broker = `mqtt://127.0.0.1:${await served(createServer((socket) => socket.destroy()))}`;
  const runs = [[CLI, '--help'], [join(CLI, '../index.cjs')], monitor(), monitor({ broker })];
  expect(await Promise.all(runs.map((args) => loadsMqtt(...args)))).toEqual([false, false, false, true]);
});

test('an alarm is sent again on each connection until the broker has held it for a minute', async () => {
  const plan = { name: 'roof', receiver: 'fast', folder: scratch(), intervalS: 1, bands: bandsAt(400) };
  const signals = (timeS: number) => (timeS < 5 ? [{ frequencyHz: 405e6, levelDbm: -50 }] : []);
  const { folder, book } = await runFast(plan, { signals }, { toS: 30 });
  const outbox = new Outbox(folder, book);
  const waiting = (box = outbox) => box.waiting().map(({ state }) => state);
  outbox.waiting().forEach((alarm, index) => outbox.noteAcknowledged(alarm, 1000 * index));
  expect(waiting()).toEqual([]);
  outbox.settle(SETTLE_MS + 500);
  outbox.rewind();
  expect([waiting(), waiting(new Outbox(folder, book))]).toEqual([['cleared'], ['cleared']]);
});
