import { expect, test } from 'vitest';
import { FLEET_LIMITS, Roster } from '../../../src-main/features/fleet/roster';
import { alarmSchema } from '../../../src-shared/features/monitor/alarm-schema';
import { historyMessage } from '../../../src-shared/features/monitor/messages';
import { NO_IDENTITY } from '../../../src-shared/features/names/naming';

const NOW_MS = Date.UTC(2026, 2, 2, 12);
const at = (timeS: number) => new Date(NOW_MS + 1000 * timeS).toISOString();
const alarm = (id: string, rest = {}) => ({
  id,
  state: 'raised',
  time: at(0),
  frequencyHz: 434e6,
  level: -60,
  ...rest,
});

function fleet() {
  const roster = new Roster();
  return {
    roster,
    send: (topic: string, message: unknown, { retained = false, timeS = 0 } = {}) =>
      roster.take(
        `fieldsweep/${topic}`,
        Buffer.from(typeof message === 'string' ? message : JSON.stringify(message)),
        retained,
        NOW_MS + 1000 * timeS,
      ),
    read: (timeS = 0) => roster.changes(0, NOW_MS + 1000 * timeS),
  };
}

test('the same frequency at the same time is one event, ranked by level', () => {
  const { send, read } = fleet();
  send('a/alarm', alarm('1', { level: -70 }));
  send('b/alarm', alarm('1', { level: -50, frequencyHz: 434.002e6, time: at(2) }));
  send('dongle/alarm', alarm('1', { level: -20, unit: 'dBFS' }));
  send('c/alarm', alarm('other frequency', { level: -40, frequencyHz: 435e6 }));
  send('c/alarm', alarm('earlier', { level: -10, state: 'cleared', time: at(-600), clearedTime: at(-500) }));
  for (const name of ['a', 'b']) {
    send(`${name}/alarm`, alarm('fault', { kind: 'disk', frequencyHz: null, level: null }));
  }
  const events = read().events!.shown.map(({ sensors }) => sensors.map(({ sensor, level }) => `${sensor} ${level}`));
  expect(events).toEqual([['c -40'], ['b -50', 'a -70', 'dongle -20'], ['a null'], ['b null'], ['c -10']]);
});

test('an event has the name that any of its sensors gave the signal', () => {
  const { send, read } = fleet();
  const measured = {
    centerHz: 434e6,
    bandwidthHz: 11e3,
    deviationHz: 2500,
    depth: null,
    symbolRateHz: null,
    snrDb: 30,
  };
  const signal = { ...NO_IDENTITY, ...measured, timeMs: NOW_MS, durationS: 2, flags: [], kind: 'fm', ctcssHz: 88.5 };
  send('near/alarm', alarm('1', { level: -50 }));
  for (const name of ['far', 'farther']) send(`${name}/alarm`, alarm('1', { level: -70, signal }));
  expect(read().events!.shown).toMatchObject([{ strongest: { sensor: 'near' }, names: ['FM · CTCSS 88.5 Hz'] }]);
});

test("the loss of a band's own receiver is raised, and not unknown", () => {
  const { send, read } = fleet();
  const alarms = [
    alarm('1', { band: 'VHF', kind: 'receiver', frequencyHz: null, level: null }),
    alarm('2', { band: 'VHF' }),
  ];
  const bands = [{ name: 'VHF', startHz: 144e6, stopHz: 148e6, state: 'waiting' }];
  send('a/status', { state: 'online', name: 'a', time: at(0), raised: 2, alarms, bands });
  expect(read().events!.shown.map(({ strongest, state }) => `${strongest.kind} ${state}`)).toEqual([
    'receiver raised',
    'excess unknown',
  ]);
});

test('repeats change nothing, and a status makes up for a missed message', () => {
  const { roster, send, read } = fleet();
  const [raised, cleared] = [alarm('1', { sequence: 1 }), alarm('1', { sequence: 2, state: 'cleared' })];
  for (const message of [raised, cleared]) send('a/alarm', message);
  const { version } = read();
  send('a/alarm', raised);
  expect(roster.changes(version, NOW_MS)).toMatchObject({ sensors: [], events: null });

  send('a/alarm', alarm('2', { sequence: 3, frequencyHz: 2e6 }));
  const missed = alarm('3', { sequence: 5, frequencyHz: 3e6 });
  send('a/status', { state: 'online', time: at(0), raised: 1, sequence: 5, alarms: [missed] });
  const states = read().events!.shown.map(({ strongest }) => `${strongest.id} ${strongest.state}`);
  expect(states.sort()).toEqual(['1 cleared', '2 cleared', '3 raised']);
});

test('a sensor that starts on a new folder leaves no old alarm raised', () => {
  const { send, read } = fleet();
  send('a/status', { state: 'online', time: at(0), raised: 1, sequence: 7, alarms: [alarm('1', { sequence: 7 })] });
  send('a/status', { state: 'online', time: at(5), raised: 0, sequence: 0, alarms: [] });
  expect(read()).toMatchObject({
    sensors: [{ state: 'quiet' }],
    events: { shown: [{ strongest: { state: 'cleared' } }] },
  });
});

test('a sensor is offline by its last will, and silent when its status is overdue', () => {
  const { send, read } = fleet();
  const status = { state: 'online', time: at(-3600), position: { latitude: 45, longitude: -75 } };
  send('old/status', status, { retained: true });
  // A live message counts from when it comes, whatever the sensor's clock says.
  send('live/status', status);
  send('gone/status', status);
  send('gone/status', { state: 'offline' });
  expect(read().sensors.map(({ state }) => state)).toEqual(['silent', 'quiet', 'offline']);
  expect(read(31).sensors).toMatchObject([{}, { state: 'silent' }, { position: { latitude: 45 } }]);
});

test('what is malformed, too large or too much is refused', () => {
  const { send, read } = fleet();
  send('a/status', 'not JSON');
  send('a/status', { state: 'online', position: { latitude: 91, longitude: 0 } });
  send('a/alarm', alarm('1', { time: 'yesterday' }));
  send('<b>/status', { state: 'online' });
  send('a/status', { state: 'online', padding: 'x'.repeat(FLEET_LIMITS.messageBytes) });
  expect(read()).toMatchObject({ sensors: [], warnings: ['Messages refused: 5. The last from a was too large.'] });

  send('calm/alarm', alarm('1'));
  for (let index = 0; index < 500; index++) send('flood/alarm', alarm(`${index}`, { frequencyHz: 1e5 * index }));
  expect(read().events!.total).toBe(1 + FLEET_LIMITS.alarmsPerSensor);
  for (let index = 0; index < 2100; index++) send(`s${index}/status`, { state: 'online' });
  expect(read().sensors).toHaveLength(FLEET_LIMITS.sensors);
});

test('a flood of messages is cut off for the rest of its second', () => {
  const { send, read } = fleet();
  for (let count = 0; count < FLEET_LIMITS.messagesPerS; count++) send('flood/status', '');
  send('late/status', { state: 'online' });
  send('next/status', { state: 'online' }, { timeS: 1 });
  expect(read(1)).toMatchObject({ sensors: [{ name: 'next' }], warnings: [expect.stringMatching('too many')] });
});

test('when all the sensors together have too many alarms, the one with the most gives way', () => {
  const { send, read } = fleet();
  send('calm/alarm', alarm('1', { frequencyHz: 1e3, time: at(100) }));
  for (let count = 0; count < FLEET_LIMITS.alarms + 50; count++) {
    send(`s${count % 60}/alarm`, alarm(`${count}`, { frequencyHz: 1e6 * (count + 1) }), { timeS: count % 2 });
  }
  const { events, sensors } = read();
  expect([events!.total, sensors[0]]).toMatchObject([FLEET_LIMITS.alarms, { name: 'calm', state: 'alarm' }]);
});

test('a status that has no room for every raised alarm clears none', () => {
  const { send, read } = fleet();
  send('a/alarm', alarm('1', { sequence: 1 }));
  send('a/status', { state: 'online', time: at(0), sequence: 9, raised: 2, alarms: [alarm('2', { sequence: 2 })] });
  expect(JSON.stringify(read().events)).not.toContain('"state":"cleared"');
});

test('a signal that returns leaves its event and its sensor both raised', () => {
  const { send, read } = fleet();
  send('a/alarm', alarm('1', { level: -50, state: 'cleared', lastSeenTime: at(10), clearedTime: at(11) }));
  send('a/alarm', alarm('2', { level: -55, time: at(13) }));
  expect(read().events!.shown).toMatchObject([{ state: 'raised', sensors: [{ state: 'raised', level: -55 }] }]);
});

test('an event is raised only while a sensor that still watches says so', () => {
  const { roster, send, read } = fleet();
  const status = (band: string) => ({
    state: 'online',
    time: at(0),
    raised: 1,
    alarms: [alarm('1', { band: 'ISM' })],
    bands: [{ name: 'ISM', startHz: 430e6, stopHz: 440e6, state: band }],
  });
  const states = (timeS = 0) =>
    read(timeS).events!.shown.flatMap((event) => [event, ...event.sensors].map(({ state }) => state));
  for (const name of ['a', 'b']) send(`${name}/status`, status('alarm'));
  send('a/status', { state: 'offline' });
  expect(states()).toEqual(['raised', 'raised', 'unknown']);
  const { version } = read();
  expect(roster.changes(version, NOW_MS + 31_000).events!.shown[0].state).toBe('unknown');
  send('b/status', status('waiting'), { timeS: 40 });
  expect(states(40)).toEqual(['unknown', 'unknown', 'unknown']);
  send('b/status', status('alarm'), { timeS: 41 });
  expect(states(41)).toEqual(['raised', 'raised', 'unknown']);
});

test('a history fits in a message, pushes out no newer alarm, and is no sign of life', () => {
  const { send, read } = fleet();
  const cleared = (timeS: number, text = '') =>
    alarmSchema.parse(alarm(`${timeS}`, { state: 'cleared', time: at(timeS), level: timeS / 100, text }));
  const range = (fromS: number) => Array.from({ length: 100 }, (_, index) => fromS + 10 * index);
  send('a/history', historyMessage(range(1000).map((timeS) => cleared(timeS))), { retained: true });
  expect(read()).toMatchObject({ sensors: [{ state: 'silent' }], events: { total: 100, lacksOlder: false } });
  send('a/history', historyMessage(range(0).map((timeS) => cleared(timeS, '語'.repeat(500)))), { retained: true });
  expect(read()).toMatchObject({ warnings: [], events: { total: 100, lacksOlder: true } });
  expect(read().events!.shown.at(-1)!.time).toBe(at(1000));
});
