// Each test writes the receiver's sweeps itself, and asks what else could have given the reply.
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ConnectionError } from '../../../src-main';
import { sourceCommands } from '../../../src-main/engine/commands/source';
import { Rack } from '../../../src-main/engine/rack';
import { SharedStore } from '../../../src-main/engine/settings/shared-store';
import { commands } from '../../../src-main/features/remote/commands';
import { powerAtPoints } from '../../../src-main/features/remote/points';
import { DEFAULTS } from '../../../src-main/files/store/settings-entries';
import { fileWith, scratch } from '../../support/files';
import { fileOf, samplesItem, sweepItem, type Tones } from '../../support/recordings';
import { NOT_A_NUMBER, remoteOn, scriptAt } from '../../support/remote';
import { scripted } from '../../support/scripted';
import { phasor, simulate, spectrumOf } from '../../support/signals';

const PEAK = ':CALC:MARK:MAX;Y?';
const LINE = ':CALC:LLIN:DATA 990e6,-50,0,1010e6,-50,1';

async function driven() {
  const window = await scripted();
  await window.call('startRemote', { host: '127.0.0.1', port: 0 });
  const script = await scriptAt(window.state.served[0].port);
  /** Starts single sweeps, and feeds them. */
  async function initiate(sweeps: Tones[], rest = {}) {
    await script.ask('INIT:CONT OFF;IMM;*ESR?');
    for (const tones of sweeps) await window.sweepWith(tones, rest);
    await script.ask('*OPC?');
  }
  return { ...script, window, initiate };
}

test('no reading is from before a change of settings, or from before INITiate', async () => {
  const { window, ask, number, numbers, errors, initiate } = await driven();
  await initiate([{ 1003: -40 }]);
  expect(await number(`SWE:POIN 3;${PEAK}`)).toBeCloseTo(-40, 2);
  for (const change of ['FREQ:CENT 1.001 GHz', 'POW:ATT 20', 'DISP:WIND:TRAC:Y:RLEV:OFFS 3', 'BAND 30 kHz']) {
    await initiate([{ 1003: -40 }]);
    expect.soft(await numbers(`${change};:TRAC?;:CALC:MARK:Y?`), change).toEqual(Array(4).fill(NOT_A_NUMBER));
    expect.soft(await errors(), change).toEqual([-230, -230]);
  }
  await initiate([{ 1003: -40 }]);
  expect(await ask('INIT;*OPC;*ESR?;:STAT:OPER:COND?')).toBe('0;24');
  const reading = number(PEAK);
  await window.sweep({ 1004: -60 });
  expect(await reading).toBeCloseTo(-57, 2);
  expect(await ask('*ESR?;:STAT:OPER:COND?')).toBe('1;0');
});

test('a hold takes its count of sweeps, and the next INITiate starts it anew', async () => {
  const { window, send, number, initiate } = await driven();
  send('TRAC:TYPE MAXH;:AVER:COUN 3');
  await initiate([{ 1003: -60 }, { 1003: -30 }, { 1003: -50 }]);
  expect(await number(PEAK)).toBeCloseTo(-30, 2);
  expect((await window.look()).spectrum?.readouts?.markers[0].value).toBeCloseTo(-30, 2);
  expect(window.state.running).toBe(false);
  await initiate([{ 1003: -60 }, { 1003: -55 }, { 1003: -70 }]);
  expect(await number(PEAK)).toBeCloseTo(-55, 2);
});

test('a limit that was not judged never reads as a pass', async () => {
  const { ask, send, errors, initiate } = await driven();
  const verdict = () => ask(':CALC:LLIN:FAIL?;VERD?;*CLS');
  await initiate([{ 1003: -60 }]);
  expect(await verdict()).toBe('1;NONE');
  send(LINE);
  await initiate([{ 1003: -45 }]);
  expect([await verdict(), await ask('CALC:LLIN:WORS?')]).toEqual([
    '1;FAIL',
    expect.stringMatching(/^-(5|4.9999).*,1003000000$/),
  ]);
  await initiate([{ 1003: -60 }]);
  expect([await verdict(), await ask('CALC:TRAC:FAIL?')]).toEqual(['0;PASS', '0']);
  expect(await ask('CALC:LLIN2:CONT 990e6,1010e6;UPP -50;:CALC:TRAC:FAIL?;:CALC:LLIN2:DEL')).toBe('1');
  await initiate([{ 1003: -60 }], { flags: ['overload'] });
  expect([await verdict(), await ask('CALC:LLIN:REAS?')]).toEqual(['1;NONE', expect.stringContaining('overloaded')]);
  await initiate([{ 1003: -60 }]);
  expect(await errors('CALC:LLIN:DATA 1010e6,-70,0,990e6,-70,1')).toEqual([-221]);
  expect(await verdict()).toBe('1;NONE');
  send('CALC:LLIN:DATA 990e6,-50,0,1030e6,-50,1');
  expect(await verdict()).toBe('0;PART');
  send('FREQ:CENT 1.001 GHz');
  expect(await verdict()).toBe('1;NONE');
  send('CALC:LLIN:DEL;:AVER ON;AVER:COUN 2');
  await initiate([{ 1003: -20 }, { 1003: -60 }]);
  send(LINE);
  expect(await verdict()).toBe('1;NONE');
});

test('an overload reaches the flags, the status and the error queue', async () => {
  const { ask, errors, initiate } = await driven();
  await initiate([{ 1003: -10 }], { flags: ['overload'] });
  await ask(PEAK);
  expect(await ask('TRAC:FLAG?;TIME?;:STAT:QUES:COND?')).toMatch(
    /^"overload,simulated";"2026-01-01T00:00:00[.0]*Z";8$/,
  );
  expect(await errors()).toEqual([-231]);
});

test('a receiver that has failed, or was stopped in the window, does not give its last trace', async () => {
  const { window, ask, number, errors } = await driven();
  await window.sweep({ 1003: -40 });
  await window.call('run', { running: false });
  expect([await number(PEAK), await errors()]).toEqual([NOT_A_NUMBER, [-230, -221]]);
  await ask('INIT;*ESR?');
  await window.sweep({ 1003: -40 });
  await window.send(new ConnectionError('The link dropped.'));
  expect([await number(PEAK), await errors()]).toEqual([NOT_A_NUMBER, [-240, -221]]);
});

test('a setting that has moved is reported, also where the window moved it', async () => {
  const { window, number, errors, initiate } = await driven();
  expect([await errors('POW:ATT 6'), await number('POW:ATT?')]).toEqual([[-222], 10]);
  expect(await errors('FREQ:STAR 0')).toEqual([-222]);
  expect(await errors('FREQ:CENT 100 MHz;SPAN 1 GHz')).toEqual([]);
  await initiate([{}]);
  await number('TRAC?');
  expect(await errors('FREQ:SPAN 20 MHz;CENT 1 GHz')).toEqual([-221]);
  await initiate([{ 1003: -40 }]);
  await window.call('set', { rbwHz: 3e3 });
  expect([(await number('*ESR?')) & 64, await errors()]).toEqual([64, [-221]]);
  expect(await number(PEAK)).toBe(NOT_A_NUMBER);
});

test('dBFS are not passed off as dBm', async () => {
  const file = await fileOf([samplesItem(0, 20, (us) => phasor(0.1 * us, 0.1))]);
  const { ask, number, errors } = await remoteOn({ file });
  await ask(PEAK);
  expect([await errors(), await ask('STAT:QUES:COND?;:TRAC:FLAG?')]).toEqual([[-231], '256;"uncalibrated"']);
  expect(await ask('CALC:LLIN:DATA 99.6e6,0,0,100.4e6,0,1;FAIL?')).toBe('1');
  expect([await number(`*CLS;UNIT:POW DBM;${PEAK}`), await errors()]).toEqual([NOT_A_NUMBER, [-221, -221, -221]]);
  expect(await number(`UNIT:POW DBFS;${PEAK}`)).toBeCloseTo(-20, 1);
  expect([await ask('CALC:LLIN:DATA 99.6e6,0,0,100.4e6,0,1;FAIL?'), await errors()]).toEqual(['0', []]);
});

const uncalibrated = async () => remoteOn({ file: await fileOf([samplesItem(0, 20, (us) => phasor(0.1 * us, 0.1))]) });

test('every way to learn the unit tells it, before any reading and after *CLS', async () => {
  const { ask, number, errors, remote } = await uncalibrated();
  expect([remote.unit, remote.warnings]).toEqual(['dBFS', [expect.stringContaining('in dBFS')]]);
  expect(await ask('STAT:QUES:COND?;*IDN?;:UNIT:POW?;:SYST:WARN?')).toMatch(/^256;.*uncalibrated dBFS.*;DBFS;".*dBFS/);
  // Asking for the unit does not accept it.
  expect(await number(`*CLS;${PEAK}`)).toBeCloseTo(-20, 1);
  expect([await number('STAT:QUES?'), await errors(`${':CALC:MARK:MAX;'.repeat(40)}BOGUS`)]).toEqual([
    256,
    [-231, -113],
  ]);
  expect(await ask('CALC:LLIN:DATA 99.6e6,0,0,100.4e6,0,1;VERD?')).toBe('NONE');
  expect(await ask('UNIT:POW DBFSHZ;:FREQ:SPAN 0;:UNIT:POW?;:SWE:POIN 2;:TRAC?')).toBe('DBFS;9.91E37,9.91E37');
});

test('a level with the suffix dBm gets neither dBFS nor a verdict, also where its command is unknown', async () => {
  const { ask, number } = await uncalibrated();
  const inDbfs = ':UNIT:POW DBFS;:CALC:LLIN:DATA 99.6e6,0,0,100.4e6,0,1';
  for (const line of [
    'DISP:WIND:TRAC:Y:RLEV -10 dBm',
    'CALC:LLIN:DATA 99.6e6,0dBm,0,100.4e6,0dBm,1',
    'TRIG:VID:LEV -40 DBM',
    'DISP:WIND:TRAC:Y:DLIN -20 dBm',
  ]) {
    for (const before of ['*RST', `*RST;${inDbfs}`]) {
      const reply = await ask(`${before};:${line};${PEAK};:CALC:TRAC:VERD?;:TRAC:FLAG?`);
      expect.soft(reply, `${before};${line}`).toBe('9.91E37;NONE;"no-data,uncalibrated"');
    }
  }
  expect(await number(`*RST;${PEAK}`)).toBeCloseTo(-20, 1);
});

test('a hold lasts the sweep time, and a trace that cannot says so', async () => {
  const { window, ask, number, errors, initiate } = await driven();
  expect(await errors('SWE:TIME 100')).toEqual([]);
  await initiate([{ 1003: -40 }]);
  expect([await number(PEAK), await errors()]).toEqual([expect.closeTo(-40, 2), [-221]]);
  expect(await ask('TRAC:TYPE MAXH;:AVER:COUN 1;:SWE:TIME?;TIME:AUTO?;:INIT')).toBe('100;0');
  await window.sweep({ 1003: -30 }, { 1003: -50 });
  expect(await number('STAT:OPER:COND?')).toBe(24);
  expect(await number(`ABOR;${PEAK}`)).toBe(NOT_A_NUMBER);
  await ask('*CLS;SWE:TIME 1 us;*ESR?');
  await initiate([{ 1003: -45 }]);
  expect([await number(PEAK), await errors()]).toEqual([expect.closeTo(-45, 2), []]);
});

test('a trace that was frozen at other frequencies is not read', async () => {
  const { send, number, errors, initiate } = await driven();
  await initiate([{ 1003: -40 }]);
  send('TRAC:TYPE VIEW;:FREQ:CENT 2 GHz;:SWE:POIN 2');
  expect([await number('CALC:MARK:MAX;X?'), await errors()]).toEqual([NOT_A_NUMBER, [-230, -221]]);
});

test("a file's trace is the average or the hold of all of it, or of a stretch", async () => {
  const file = await fileOf([-40, -50, -70, -70].map((level, at) => sweepItem({ 1003: level, 995: -30 }, 1000 * at)));
  const { number, numbers, errors } = await remoteOn({ file });
  expect(await number(`FREQ:STAR 1 GHz;${PEAK}`)).toBeCloseTo(10 * Math.log10((1e-4 + 1e-5 + 2e-7) / 4), 2);
  expect(await number(`TRAC:TYPE MAXH;${PEAK}`)).toBeCloseTo(-40, 2);
  expect(await number(`PLAY:SEL 1,3;${PEAK}`)).toBeCloseTo(-50, 2);
  expect(await numbers('CALC:DATA:PEAK? -80,6')).toEqual([1, expect.closeTo(-50, 2), 1003e6]);
  expect([await number('FETC:CHP:CHP?'), await errors()]).toEqual([NOT_A_NUMBER, [-221]]);
});

test('a channel keeps its centre and the stated span, though the default channel is wider than the file', async () => {
  // Two tones of -23 dBFS, 40 kHz apart.
  const pair = (us: number) => phasor(0.3 * us, 0.1 * Math.SQRT2 * Math.cos(2 * Math.PI * 0.02 * us));
  const file = await fileOf([samplesItem(0, 100, pair)]);
  const { number, numbers, errors } = await remoteOn({ file });
  const channel =
    'UNIT:POW DBFS;:FREQ:CENT 100.3 MHz;SPAN 200 kHz;:BAND 500;:CONF:CHP;:CHP:BAND:INT 100 kHz;:READ:CHP:CHP?';
  expect(await number(channel)).toBeCloseTo(-20, 2);
  expect([await numbers('FREQ:CENT?;SPAN?'), await errors()]).toEqual([[100.3e6, 200e3], []]);
  expect((await number('TRAC:OBW:TYPE MAXH;:READ:OBW:OBW?')) / 40e3).toBeCloseTo(1, 1);
  expect(await errors()).toEqual([]);
  expect([(await numbers('FETC:OBW?'))[1], await errors()]).toEqual([NOT_A_NUMBER, [-221]]);
  for (const tooWide of ['FREQ:SPAN 900 kHz;:CONF:CHP', 'CONF:CHP;:CHP:FREQ:SPAN 900 kHz']) {
    const line = `*RST;:FREQ:CENT 100.3 MHz;:CHP:BAND:INT 100 kHz;:${tooWide};:READ:CHP:CHP?`;
    expect.soft(await number(line), tooWide).toBeCloseTo(-20, 2);
  }
});

test('after a refused unit, frequency or stretch, nothing is read or passed until it is set anew', async () => {
  const { ask, number } = await remoteOn({ file: await fileOf([sweepItem({ 1003: -60 }, 0)]) });
  for (const [slip, mended] of [
    ['UNIT:POW W', 'UNIT:POW DBM'],
    ['FREQ:CENT 3 GHz', 'FREQ:CENT 1 GHz'],
    ['FREQ:CENT 1000,5 MHz', 'FREQ:STAR MIN'],
    ['FREQ:STAR 2 GHz;STOP 3 GHz', 'FREQ:CENT 1 GHz'],
    ['FREQ:SPAN 0', 'FREQ:SPAN MAX'],
    ['PLAY:SEL 5,6', 'PLAY:SEL ALL'],
  ]) {
    expect.soft(await ask(`${LINE};:${slip};${PEAK};:CALC:LLIN:VERD?`), slip).toBe('9.91E37;NONE');
    expect.soft(await number(`${mended};${PEAK}`), mended).toBeCloseTo(-60, 2);
  }
});

test('an external gain is taken from levels, and the reference offset is added', async () => {
  const { numbers } = await remoteOn({ file: await fileOf([sweepItem({ 1003: -40 }, 0)]) });
  expect(await numbers(`DISP:WIND:TRAC:Y:RLEV:OFFS 3;:CORR:SA:GAIN 20;${PEAK};:DISP:WIND:TRAC:Y:RLEV:OFFS?`)).toEqual([
    expect.closeTo(-57, 2),
    3,
  ]);
  expect(await numbers('SWE:POIN 2;:CALC:DATA1?')).toHaveLength(4);
});

test.each([
  [48e3, 1e3, ''],
  [48e3, 23e3, ''],
  [48e3, 1e3, ';:WAV:BAND 5 kHz;:FREQ:CENT 1 kHz'],
  [1, 0.01, ''],
])(
  'in zero span, a real tone has half its amplitude squared and a flat envelope: %d S/s, %d Hz%s',
  async (sampleRateHz, hz, tuning) => {
    const samples = Float32Array.from(
      { length: 8192 },
      (_, n) => 0.5 * Math.cos((2 * Math.PI * hz * n) / sampleRateHz),
    );
    const file = fileWith('tone.raw', new Uint8Array(samples.buffer));
    const { numbers } = await remoteOn({ file }, { open: { format: 'rf32_le', sampleRateHz, centerHz: 0 } });
    const [, mean, , , crest] = await numbers(`CONF:WAV${tuning};:FETC:WAV?`);
    expect([mean, crest]).toEqual([expect.closeTo(10 * Math.log10(0.125), 2), expect.closeTo(0, 2)]);
  },
);

test('zero span at one end of a file does not show a signal from the other', async () => {
  const file = await fileOf([samplesItem(0, 20, (us) => phasor(0.35 * us, 0.1))]);
  const { numbers } = await remoteOn({ file });
  const [, mean] = await numbers('CONF:WAV;:FREQ:CENT 99.7 MHz;:FETC:WAV?');
  expect(mean).toBeLessThan(-20 - 90);
});

test('a peak of one bin survives any number of points, in the point nearest to it, and a gap stays one', () => {
  const range = { lowHz: 0, highHz: 999 };
  for (const count of [2, 7, 101, 999, 1000, 1001, 4097]) {
    for (const bin of [0, 1, 333, 500, 998, 999]) {
      const spectrum = spectrumOf(new Float32Array(1000).fill(1).with(bin, 100), {
        startHz: 0,
        binHz: 1,
        window: null,
      });
      const points = powerAtPoints(spectrum, range, count, 'peak');
      expect(Math.max(...points)).toBeCloseTo(100, 3);
      expect(Math.abs((points.indexOf(Math.max(...points)) * 999) / (count - 1) - bin)).toBeLessThanOrEqual(
        499.5 / (count - 1),
      );
      spectrum.power[bin] = NaN;
      expect(powerAtPoints(spectrum, range, count, 'peak').some(Number.isNaN)).toBe(true);
    }
  }
});

test('a script stays on its receiver when the focus changes, and is cut off when that receiver goes', async () => {
  const folder = scratch();
  const store = new SharedStore(DEFAULTS, join(folder, 'settings.json'), () => undefined);
  const rack = new Rack(store, { path: folder, isFixed: true }, () => undefined);
  onTestFinished(() => rack.close());
  const [first, other] = [await simulate([]), await simulate([], { model: 'R5500-408' })];
  const a = rack.focus;
  await sourceCommands(a).connect(first);
  await commands(a).startRemote({ host: '127.0.0.1', port: 0 });
  const served = () => rack.all.flatMap((part) => part.state?.(a.settings).served ?? []);
  const { ask, closed } = await scriptAt(served()[0].port);

  const b = await rack.add(DEFAULTS.settings, (session) => sourceCommands(session).connect(other));
  rack.setFocus(b);
  expect(await ask('FREQ:CENT 2 GHz;*IDN?')).toContain('R5700-427');
  expect([a.settings.centerHz, b.settings.centerHz]).toEqual([2e9, DEFAULTS.settings.centerHz]);
  expect(served()).toMatchObject([{ source: 'A: R5700-427', isDriven: true }]);
  await sourceCommands(a).connect({ address: (await simulate([])).address });
  await closed;
  expect(served()).toEqual([]);
});
