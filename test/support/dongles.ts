// Two dongles that are not there: the real rtl_tcp over a stand-in for its library, and a stand-in for the whole server.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, type TestContext } from 'vitest';
import { need } from './browser';
import { fileWith, scratch } from './files';
import { freePort } from './ports';
import { served } from './servers';

/** Its level is that at a gain of 29.7 dB. */
export type Tone = [frequencyHz: number, levelDbfs: number];

const has = (program: string) => process.platform === 'linux' && spawnSync('which', [program]).status === 0;

/** Gives the values of all events of one name that a stand-in library has noted. */
export const eventsIn = (log: string) => (name: string) =>
  [...readFileSync(log, 'utf8').matchAll(new RegExp(`^${name} (.*)$`, 'gm'))].map(([, value]) => Number(value));

export async function realServer(context: TestContext, tones: Tone[]) {
  need(context, has('rtl_tcp') && has('gcc'), 'This needs Linux, and: sudo apt-get install rtl-sdr gcc libc6-dev');
  const library = join(scratch(), 'stand-in.so');
  const source = resolve('test/support/librtlsdr-stand-in.c');
  execFileSync('gcc', ['-O2', '-fcx-limited-range', '-shared', '-fPIC', '-o', library, source, '-lm']);
  const port = await freePort();
  const log = fileWith('events', '');
  const env = { ...process.env, LD_PRELOAD: library, TONES: tones.map((tone) => tone.join(':')).join(), EVENTS: log };
  const child = spawn('rtl_tcp', ['-a', '127.0.0.1', '-p', String(port)], { env });
  const closed = once(child, 'close');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await closed;
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (piece) => (output += piece));
  await expect.poll(() => output).toContain('listening');
  // It prints that just before it listens, so only the system can tell when it does.
  const socket = `0100007F:${port.toString(16).toUpperCase().padStart(4, '0')} 00000000:0000 0A`;
  await expect.poll(() => readFileSync('/proc/net/tcp', 'latin1')).toContain(socket);
  return { address: `rtl_tcp://127.0.0.1:${port}`, events: eventsIn(log) };
}

const BUFFER_SAMPLES = 16384;

function passband(cyclesPerSample: number) {
  const past = Math.min(1, Math.max(0, (Math.abs(cyclesPerSample) - 0.375) / 0.25));
  return past === 1 ? 0 : 0.5 + 0.5 * Math.cos(Math.PI * past);
}

/** A server in this process. The fields of what it returns can be changed while it runs. */
export async function standInServer(tones: Tone[], options = {}) {
  const dongle = {
    address: '',
    magic: 'RTL0',
    tunerType: 5,
    gainCount: 29,
    hasTestMode: true,
    isCounting: false,
    /** How long each command waits before it is carried out. */
    commandDelayMs: (): number => 0,
    /** While set, samples are queued and not sent. */
    isHeld: false,
    /** This many of the next buffers are lost. */
    buffersToDrop: 0,
    /** While set, every sample is this pair of bytes. */
    stuckAt: null as number[] | null,
    centerHz: 100e6,
    rateHz: 2.048e6,
    gainDb: 0,
    ppm: 0,
    hangUp: () => void client?.destroy(),
    ...options,
  };
  let client: Socket | null = null;
  let samplesSent = 0;
  let noise = 1;

  function nextBuffer() {
    if (dongle.isCounting) return Uint8Array.from({ length: 2 * BUFFER_SAMPLES }, (_, at) => at);
    const { stuckAt } = dongle;
    if (stuckAt) return Uint8Array.from({ length: 2 * BUFFER_SAMPLES }, (_, at) => stuckAt[at % 2]);
    const values = new Float64Array(2 * BUFFER_SAMPLES).fill(0.035);
    for (const [frequencyHz, levelDbfs] of tones) {
      const cycles = (frequencyHz - dongle.centerHz * (1 - dongle.ppm / 1e6)) / dongle.rateHz;
      const amplitude = passband(cycles) * 10 ** ((levelDbfs + dongle.gainDb - 29.7) / 20);
      const [cos, sin] = [Math.cos(2 * Math.PI * cycles), Math.sin(2 * Math.PI * cycles)];
      let i = amplitude * Math.cos(2 * Math.PI * cycles * samplesSent);
      let q = amplitude * Math.sin(2 * Math.PI * cycles * samplesSent);
      for (let at = 0; amplitude > 0 && at < values.length; at += 2) {
        values[at] += i;
        values[at + 1] += q;
        const turned = i * cos - q * sin;
        q = i * sin + q * cos;
        i = turned;
      }
    }
    samplesSent += BUFFER_SAMPLES;
    const bytes = new Uint8ClampedArray(values.length);
    for (let at = 0; at < bytes.length; at++) {
      noise = (Math.imul(noise, 1664525) + 1013904223) >>> 0;
      bytes[at] = 127.5 * (1 + values[at]) + ((noise >>> 24) + ((noise >>> 16) & 255) - 255) / 128;
    }
    return new Uint8Array(bytes.buffer);
  }

  function carryOut(code: number, value: number) {
    if (code === 1) dongle.centerHz = value >>> 0;
    if (code === 2) dongle.rateHz = value;
    if (code === 4) dongle.gainDb = value / 10;
    if (code === 5) dongle.ppm = value;
    if (code === 7) dongle.isCounting = dongle.hasTestMode && value !== 0;
    if (code === 8) dongle.isCounting = false;
  }

  function serve(socket: Socket) {
    client = socket.setNoDelay();
    const greeting = Buffer.alloc(12, dongle.magic);
    greeting.writeUInt32BE(dongle.tunerType, 4);
    greeting.writeUInt32BE(dongle.gainCount, 8);
    socket.write(greeting);
    const commands: { code: number; value: number; dueMs: number }[] = [];
    const queue: Uint8Array[] = [];
    let unread = Buffer.alloc(0);
    let dueMs = performance.now();
    socket.on('data', (bytes: Buffer) => {
      for (unread = Buffer.concat([unread, bytes]); unread.length >= 5; unread = unread.subarray(5)) {
        const atMs = Math.min(performance.now(), dueMs) + dongle.commandDelayMs();
        commands.push({ code: unread[0], value: unread.readInt32BE(1), dueMs: atMs });
      }
    });
    const timer = setInterval(() => {
      // A starved process makes samples slower than they fall due, and must still get to its sockets.
      const untilMs = Math.min(performance.now(), dueMs + 100);
      for (; dueMs < untilMs; dueMs += (1000 * BUFFER_SAMPLES) / dongle.rateHz) {
        for (; commands.length > 0 && commands[0].dueMs <= dueMs; commands.shift()) {
          carryOut(commands[0].code, commands[0].value);
        }
        const buffer = nextBuffer();
        if (dongle.buffersToDrop > 0) dongle.buffersToDrop--;
        else queue.push(buffer);
      }
      if (!dongle.isHeld) for (const buffer of queue.splice(0)) socket.write(buffer);
    }, 2);
    socket.on('close', () => {
      clearInterval(timer);
      client = null;
    });
  }

  // Like the real one, it greets a second client only when the first has gone.
  const server = createServer((socket) => {
    socket.on('error', () => undefined);
    if (client) client.once('close', () => serve(socket));
    else serve(socket);
  });
  dongle.address = `rtl_tcp://127.0.0.1:${await served(server)}`;
  onTestFinished(() => dongle.hangUp());
  return dongle;
}

/** That the peaks are these tones, each once, and that nothing else stands out of the noise. */
export function expectOnly(peaks: { frequencyHz: number; level: number }[], tones: Tone[], withinHz: number) {
  const found = peaks.filter(({ level }) => level > -50).sort((a, b) => a.frequencyHz - b.frequencyHz);
  expect(found).toHaveLength(tones.length);
  tones
    .toSorted(([a], [b]) => a - b)
    .forEach(([frequencyHz, level], index) => {
      expect(found[index].frequencyHz).toBeWithin(withinHz, frequencyHz);
      expect(found[index].level).toBeWithin(0.3, level);
    });
}
