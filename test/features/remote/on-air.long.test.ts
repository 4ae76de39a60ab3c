// Remote control of the simulator, whose scene gives the true values.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { standInServer } from '../../support/dongles';
import { open } from '../../support/files';
import { within } from '../../support/near';
import { NOT_A_NUMBER, remoteOn, remoteOnAir } from '../../support/remote';
import { tone } from '../../support/signals';

test('a tone keeps its level and place at any number of points, in every format', async () => {
  const { ask, numbers, block, errors } = await remoteOnAir([tone(1003.21e6, -40)]);
  for (const [rbw, points] of [
    ['3 kHz', 11],
    ['10 kHz', 1001],
    ['300 kHz', 5001],
  ] as const) {
    await ask(`FORM ASC;:BAND ${rbw};:SWE:POIN ${points};:INIT;*OPC?`);
    const [levels, axis] = [await numbers('TRAC? TRACE1'), await numbers('TRAC:X?')];
    const top = Math.max(...levels);
    expect([levels.length, top, axis[levels.indexOf(top)]]).toEqual([
      points,
      within(-40, 0.1),
      within(1003.21e6, 10e6 / (points - 1) + 1e3),
    ]);
    const [big, little] = [
      await block('FORM REAL,32;:FORM:BORD NORM;:TRAC?'),
      await block('FORM REAL,64;:FORM:BORD SWAP;:TRAC?'),
    ];
    expect([big.length, big.readFloatBE(4), little.readDoubleLE(8)]).toEqual([
      4 * points,
      within(levels[1], 1e-4),
      within(levels[1], 1e-4),
    ]);
  }
  expect(await errors()).toEqual([]);
});

test('markers, channel power, occupied bandwidth and noise', async () => {
  const band = { kind: 'band', frequencyHz: 1.1e9, levelDbm: -40, widthHz: 4e6 } as const;
  const { numbers, errors, send } = await remoteOnAir([tone(995e6, -35), tone(1002e6, -50), band]);
  expect(await numbers('INIT;:CALC:MARK:MAX;MODE DELT;MAX:NEXT;:CALC:MARK:X?;Y?')).toEqual([
    within(7e6, 500),
    within(-15, 0.2),
  ]);
  expect(await numbers('UNIT:POW DBUV;:CALC:MARK2:Y?;:UNIT:POW DBM')).toEqual([within(72, 0.1)]);
  send('FREQ:CENT 1.1 GHz;SPAN 8 MHz;:CHP:BAND:INT 5 MHz');
  expect(await numbers('MEAS:CHP?')).toEqual([within(-40, 0.4), within(-107, 0.4)]);
  expect((await numbers('READ:OBW?')).slice(0, 3)).toEqual([within(0.99 * 4e6, 0.1e6), within(-40, 0.4), 8e6]);
  expect(await numbers('CALC:MARK3:X 1.1 GHz;FUNC NOIS;:AVER ON;:INIT;:CALC:MARK3:Y?')).toEqual([within(-106, 1)]);
  expect(await errors()).toEqual([]);
  expect([await numbers('FREQ:CENT 1.2 GHz;:READ:OBW:OBW?'), await errors()]).toEqual([[NOT_A_NUMBER], [-231]]);
});

test('an IQ block turns the right way, at the right rate and voltage, and zero span has the same level', async () => {
  const { numbers, number, errors } = await remoteOnAir([tone(1000.1e6, -30)]);
  const volts = await numbers('WAV:DIF:BAND 1 MHz;:WAV:SWE:TIME 2 ms;:READ:WAV0?');
  const rateHz = await number('WAV:SRAT?');
  const turn = Math.atan2(volts[0] * volts[3] - volts[1] * volts[2], volts[0] * volts[2] + volts[1] * volts[3]);
  // 1 µW across 50 Ω peaks at 10 mV.
  expect([Math.hypot(volts[0], volts[1]), (turn * rateHz) / 2 / Math.PI, volts.length / 2 / rateHz]).toEqual([
    within(0.01, 2e-4),
    within(100e3, 3e3),
    within(0.002, 1e-6),
  ]);
  expect(await numbers('SWE:POIN 5;:TRAC?;:FREQ:SPAN?')).toEqual([...Array(5).fill(within(-30, 0.2)), 0]);
  expect(await errors()).toEqual([]);
});

test('a sweep waits for its trigger until it is aborted, and gives no older trace', async () => {
  const { ask, number, errors } = await remoteOnAir([tone(1000.1e6, -30)], { paced: true });
  expect(await number('FREQ:SPAN 0;:INIT;:CALC:MARK:X 1 ms;Y?')).toEqual(within(-30, 0.2));
  expect(await ask('*CLS;TRIG:SOUR VID;VID:LEV -10 dBm;:INIT;*OPC;*ESR?;:STAT:OPER:COND?')).toBe(`0;${8 + 16 + 32}`);
  expect([await number('ABOR;:CALC:MARK:Y?'), await errors()]).toEqual([NOT_A_NUMBER, [-230]]);
  expect(await number('UNIT:POW DBUV;:TRIG:SOUR IMM;VID:LEV?')).toBe(97);
  expect(await number('INIT;:CALC:MARK:Y?')).toEqual(within(77, 0.2));
});

test('a recording, the position and the controls', async () => {
  const route = { speedMps: 0, points: [{ latitude: 45.34, longitude: -75.91 }] };
  const { ask, numbers, errors, folder } = await remoteOnAir([], {
    paced: true,
    scene: { noiseDbmPerHz: -150, signals: [], route },
  });
  const name = JSON.parse(await ask('REC:STAR 300 ms;*WAI;LAST?'));
  expect((await open(join(folder, name))).info.sweeps).toBeGreaterThan(0);
  expect(await ask('ROSC:SOUR GNSS;SOUR?;:SYST:REC:CONT "antennaDelayNs",70;CONT? "antennaDelayNs"')).toBe('GNSS;70');
  expect(await errors()).toEqual([]);
  await expect
    .poll(() => numbers('SYST:GPS:POS?'))
    .toEqual([within(45.34, 1e-3), within(-75.91, 1e-3), expect.any(Number)]);
});

test('a receiver that falls silent fails its readings, and is read again once it is back', async () => {
  const { ask, number, errors, simulator } = await remoteOnAir([tone(1003e6, -40)], { paced: true });
  expect(await number('INIT:CONT ON;:CALC:MARK:MAX;Y?')).toEqual(within(-40, 0.1));
  await simulator.inject({ kind: 'stall', durationMs: 4000 });
  await expect.poll(() => number('CALC:MARK:Y?')).toBe(NOT_A_NUMBER);
  expect(await errors()).toEqual([-240]);
  expect(await ask('INIT:CONT OFF;:INIT;*OPC?')).toBe('1');
  await expect.poll(() => number('INIT;:CALC:MARK:Y?'), { timeout: 30_000 }).toEqual(within(-40, 0.1));
});

test('a dongle', async () => {
  const { address } = await standInServer([[433.92e6, -30]]);
  const { numbers, errors } = await remoteOn({ address });
  const setUp = 'UNIT:POW DBFS;:INIT:CONT OFF;:FREQ:STAR 430 MHz;STOP 436 MHz;:POW:GAIN:LEV 20.7';
  expect(await numbers(`${setUp};:INIT;:CALC:MARK:MAX;X?;:POW:GAIN:LEV?`)).toEqual([within(433.92e6, 1e3), 20.7]);
  expect(await errors('POW:ATT 10')).toEqual([-241]);
});

test('a script that takes single sweeps has them again after a recording', async () => {
  const { ask, errors } = await remoteOnAir([tone(1e9, -40)], { paced: true });
  for (const record of ['REC:STAR 200 ms', 'REC:STAR;:INIT;*WAI;:REC:STOP']) {
    expect(await ask(`INIT:CONT OFF;:${record};*WAI;:INIT:CONT?`)).toBe('0');
    const stale = await ask('BAND 10 kHz;:CALC:MARK:X 1 GHz;Y?;:BAND 30 kHz');
    expect([Number(stale), await errors()]).toEqual([NOT_A_NUMBER, [-230]]);
  }
});
