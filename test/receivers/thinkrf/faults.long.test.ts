import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as lib from '../../../src-main';
import { served } from '../../support/servers';
import { connected, simulate, tone } from '../../support/signals';

const SIGNALS = [tone(1_050_000_000, -40)];
const SWEEP = { startHz: 1e9, stopHz: 1.1e9, rbwHz: 100e3 };

async function listening(onSocket: (socket: Socket) => void) {
  const server = createServer((socket) => onSocket(socket.on('error', () => undefined).resume()));
  const port = await served(server);
  return { server, address: `127.0.0.1:${port}:${port}` };
}

test('a wrong address, a refusal, silence and a stranger each get a plain message', async () => {
  for (const address of ['192.168.1', 'two words', '127.0.0.1:99999']) {
    await expect(lib.Rtsa.connect(address)).rejects.toThrow('is not an address');
  }
  const closed = await listening(() => undefined);
  await once(closed.server.close(), 'close');
  await expect(lib.Rtsa.connect(closed.address)).rejects.toThrow('refused the connection');
  await expect(lib.Rtsa.connect((await listening(() => undefined)).address, { timeoutMs: 200 })).rejects.toThrow(
    'nothing answers',
  );
  await expect(lib.Rtsa.connect((await listening((socket) => socket.write('hello\n'))).address)).rejects.toThrow(
    'not a ThinkRF',
  );
});

/** A sweep under a fault either fails with one of our errors, is flagged, or is right. */
async function sweepUnder(simulator: lib.Simulator, fault: lib.Fault) {
  const rtsa = await lib.Rtsa.connect(simulator.address, { timeoutMs: 400, takeLock: true });
  await simulator.inject(fault);
  const outcome = await rtsa.sweep(SWEEP).catch((error) => error);
  rtsa.close();
  if (outcome instanceof Error) {
    expect(outcome).toBeInstanceOf(lib.FieldsweepError);
  } else if (outcome.flags.length === 0) {
    expect(lib.findPeaks(outcome, { minLevel: -75 })).toEqual([
      { frequencyHz: expect.closeTo(1.05e9, -4), level: expect.closeTo(-40, 1) },
    ]);
  }
  return outcome;
}

test.each([
  ['data', 12_400],
  ['control', 180],
] as const)('the %s socket cut at any byte', async (socket, max) => {
  const simulator = await simulate(SIGNALS, { model: 'R5500-408' });
  const cutAt = (afterBytes: number) => sweepUnder(simulator, { kind: 'cut', socket, afterBytes });
  await fc.assert(
    fc.asyncProperty(fc.nat(max), async (at) => void expect(await cutAt(at)).toBeInstanceOf(lib.ConnectionError)),
    { numRuns: 25 },
  );
});

test('garbage anywhere in the data never passes for a spectrum', async () => {
  const simulator = await simulate(SIGNALS, { model: 'R5500-408' });
  await fc.assert(
    fc.asyncProperty(
      fc.nat(12_400),
      fc.integer({ min: 1, max: 3000 }),
      async (afterBytes, bytes) => void (await sweepUnder(simulator, { kind: 'garbage', afterBytes, bytes })),
    ),
    { numRuns: 20 },
  );
});

test.each([
  [{ kind: 'stall', durationMs: 60_000 }, lib.TimeoutError],
  [{ kind: 'reboot', durationMs: 100 }, lib.ConnectionError],
  [{ kind: 'lose-lock' }, lib.LockError],
  [{ kind: 'refuse', header: ':SWE:ENTR:SPP' }, lib.ScpiError],
] as const)('%o', async (fault, type) => {
  expect(await sweepUnder(await simulate(SIGNALS), fault)).toBeInstanceOf(type);
});

test('a late reply after a stall is not taken for the next one', async () => {
  const { rtsa, simulator } = await connected([], {}, 150);
  await simulator.inject({ kind: 'stall', durationMs: 1500 });
  await expect(rtsa.query(':FREQ:CENT?')).rejects.toThrow(lib.TimeoutError);
  expect(await rtsa.query(':SENS:DEC?', { timeoutMs: 5000 })).toBe('1');
});

test('on a slow link a stream reports exactly what it lost', async () => {
  const { rtsa, simulator } = await connected([], { paced: true, memoryBytes: 2 ** 18 });
  await simulator.inject({ kind: 'slow-link', bytesPerS: 4e6 });
  await rtsa.configure({ mode: 'ZIF', decimation: 32 });
  let startPs = 0n;
  let counted = 0;
  for await (const block of rtsa.stream()) {
    startPs ||= block.timePs;
    counted += block.lostSamples;
    expect(Number(block.timePs - startPs) / 256_000).toBeWithin(0.01, counted);
    if (block.lostSamples > 0) return expect(block).toMatchObject({ flags: ['lost-samples'], continues: false });
    counted += 16384;
  }
});

test('a second client must ask for the lock', async () => {
  const { rtsa, simulator } = await connected(SIGNALS);
  const other = await lib.Rtsa.connect(simulator.address);
  await expect(other.sweep(SWEEP)).rejects.toThrow(lib.LockError);
  await other.takeLock();
  expect([(await other.sweep(SWEEP)).flags, await rtsa.hasLock()]).toEqual([[], false]);
  other.close();
});

test('settings that another client changed meanwhile are set again', async () => {
  const { rtsa, simulator } = await connected(SIGNALS);
  const ours = { mode: 'SH', centerHz: 1_048e6, decimation: 8 } as const;
  await rtsa.configure(ours);
  const other = await lib.Rtsa.connect(simulator.address, { takeLock: true });
  await other.configure({ decimation: 4 });
  other.close();
  await expect.poll(() => rtsa.hasLock()).toBe(true);
  await rtsa.configure(ours);
  expect(lib.findPeaks(await rtsa.captureSpectrum())[0].frequencyHz).toBeWithin(1e3, 1_050e6);
});

test('optional queries may be refused', async () => {
  const { rtsa, simulator } = await connected(SIGNALS);
  for (const header of [':DATA:CORR', ':FREQ:IF', ':STAT:TEMP']) await simulator.inject({ kind: 'refuse', header });
  expect([await rtsa.frontEnd.getTemperatures(), (await rtsa.sweep(SWEEP)).flags]).toEqual([null, []]);
});

test('a sweep beyond the limit is refused at once, naming an RBW that works', () => {
  const plan = (rbwHz: number) => lib.planSweep(lib.findModel('R5500-408'), { startHz: 1e9, stopHz: 8e9, rbwHz });
  let named = '';
  expect(() => plan(9)).toThrow(
    expect.toSatisfy((error) => (named = /RBW of (\d+) Hz/.exec(error.message)![1]) !== ''),
  );
  expect(plan(Number(named)).points).toBeWithin(0.1 * 2 ** 26, 0.9 * 2 ** 26);
});

test('an argument cannot smuggle in a second command', async () => {
  const sent: string[] = [];
  const rtsa = await lib.Rtsa.connect((await simulate([])).address, { onTraffic: (_, text) => sent.push(text) });
  const evil = '1;*RST' as never;
  const attempts = [
    () => rtsa.send('*CLS\n*RST'),
    ...['mode', 'centerHz', 'decimation', 'shiftHz', 'attenuationDb'].map(
      (key) => () => rtsa.configure({ [key]: evil }),
    ),
    () => rtsa.configure({ trigger: { lowHz: evil, highHz: 'z' as never, levelDbm: 0 } }),
    () => rtsa.arm({ samplesPerPacket: 1024, packets: evil }),
    () => rtsa.stream({ startId: evil }).next(),
    () => rtsa.frontEnd.getIfFrequencyHz(evil),
    () => rtsa.frontEnd.setPllReference(evil),
    () => rtsa.gnss.setAntennaDelayNs(evil),
    () => rtsa.gnss.setConstellations([evil]),
    () => rtsa.sweep({ ...SWEEP, mode: evil }),
  ];
  for (const attempt of attempts) await expect(attempt(), String(attempt)).rejects.toThrow(lib.SettingError);
  expect(sent.join()).not.toMatch('RST');
  rtsa.close();
});
