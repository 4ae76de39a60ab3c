import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { McapIndexedReader, McapStreamReader } from '@mcap/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as lib from '../../../src-main';
import { FsweepWriter } from '../../../src-main/files/formats/fsweep/writer';
import { loadSettings } from '../../../src-main/files/store/settings-file';
import { cli, CLI, cliJson, collect, fileWith, open, runProgram, scratch } from '../../support/files';
import { blockOf } from '../../support/signals';

const VERSION_1 = 'test/fixtures/version-1.fsweep';

test('a recording of format version 1 opens whole', async () => {
  const recording = await open(VERSION_1);
  const startMs = Date.UTC(2026, 0, 1);
  expect(recording.info).toMatchObject({
    startMs,
    sweeps: 3,
    samples: 512,
    lostSamples: 100,
    instrument: { model: 'R5700-408', serial: '1', firmware: 'v1' },
  });
  expect(recording.fixes.at(startMs + 500)).toMatchObject({ latitude: 45.5, longitude: -75 });
  expect(recording.events.map(({ kind, text }) => [kind, text])).toEqual([
    ['note', 'On the roof'],
    ['gap', '100 samples were lost after sample 256.'],
  ]);
  expect(recording.settings).toMatchObject([
    { timeMs: startMs, settings: { centerHz: 26e9, offsetDb: 2, corrections: [{ name: 'Cable' }] } },
  ]);
  const items = await collect(recording.read());
  expect(items.slice(0, 3)).toMatchObject(
    [0, 1, 2].map((n) => ({
      spectrum: {
        startHz: 26e9,
        binHz: 1000,
        rbwHz: 1500,
        power: Float32Array.of(n + 1, 0.5, 0.25),
        flags: [...(n ? [] : ['overload']), 'unverified-level'],
      },
    })),
  );
  for (const item of items.slice(3)) {
    expect(lib.findPeaks(lib.computePsd((item as { block: lib.SampleBlock }).block))[0]).toEqual({
      frequencyHz: expect.closeTo(26e9 + 250, 2),
      level: expect.closeTo(-36.02, 2),
    });
  }
  expect(items).toHaveLength(5);
});

test('settings of format version 1 open whole', async () => {
  const { version, ...saved } = JSON.parse(readFileSync('test/fixtures/settings-1.json', 'utf8'));
  expect([
    version,
    await loadSettings(fileWith('settings.json', readFileSync('test/fixtures/settings-1.json'))),
  ]).toMatchObject([1, { stored: saved, problem: null }]);
});

/** Where each data message ends, according to MCAP's own reader. */
function dataEnds(bytes: Buffer) {
  const reader = new McapStreamReader();
  const ends = [] as number[];
  reader.append(bytes);
  for (let record; (record = reader.nextRecord());) {
    if (record.type === 'Message' && record.channelId <= 2) ends.push(bytes.length - reader.bytesRemaining());
  }
  expect(reader.done()).toBe(true);
  return ends;
}

test('cut at any offset, all complete data before the cut comes back', async () => {
  const path = join(scratch(), 'a.fsweep');
  await cli('record', 'sim', path, '--duration', '0.3', '--start', '850M', '--stop', '870M');
  const bytes = readFileSync(path);
  const whole = await collect((await open(path)).read());
  const ends = dataEnds(bytes);
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(fc.integer({ min: ends[0], max: bytes.length - 1 }), fc.constantFrom(...ends)),
      async (cut) => {
        const recording = await open(fileWith('cut.fsweep', bytes.subarray(0, cut)));
        const items = await collect(recording.read());
        const { spectrum } = whole[items.length - 1] as { spectrum: lib.Spectrum };
        expect([items.length, items.at(-1)]).toEqual([
          ends.filter((end) => end <= cut).length,
          { kind: 'spectrum', spectrum: { ...spectrum, flags: ['incomplete'] } },
        ]);
        expect(recording.info.warnings[0]).toMatch('cut short');
      },
    ),
    { numRuns: 40 },
  );
});

test("MCAP's indexed reader finds the metadata, and no messages", async () => {
  const path = join(scratch(), 'a.fsweep');
  await lib.exportRecording(await open(VERSION_1), path);
  const bytes = readFileSync(path);
  const reader = await McapIndexedReader.Initialize({
    readable: {
      size: async () => BigInt(bytes.length),
      read: async (offset, size) => bytes.subarray(Number(offset), Number(offset + size)),
    },
  });
  const [{ name, metadata }] = await collect(reader.readMetadata());
  expect([name, JSON.parse(metadata.get('about')!).instrument.model]).toEqual(['fieldsweep', 'R5700-408']);
  expect(await collect(reader.readMessages())).toEqual([]);
  expect((await open(path)).info.warnings.join()).not.toMatch('cut short');
});

test.skipIf(process.platform === 'win32')(
  'a disk that takes no more stops the recording and keeps what was written',
  async () => {
    const path = join(scratch(), 'a.fsweep');
    const result = await runProgram('sh', [
      '-c',
      'ulimit -f 2000; exec "$@"',
      'sh',
      process.execPath,
      CLI,
      'record',
      'sim',
      path,
      '--duration',
      '1h',
      '--center',
      '1G',
      '--decimation',
      '64',
    ]);
    expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(/cannot be written.*is kept/) });
    const { samples } = await cliJson('info', path);
    expect(samples).toBeGreaterThan(200_000);
    expect(result.stderr).toMatch(`is kept: ${samples} samples.`);
  },
);

test('an existing file is not overwritten unasked', async () => {
  const path = fileWith('a.fsweep', 'precious');
  expect(await cli('record', 'sim', path, '--duration', '0.1', '--center', '1G')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching('exists already'),
  });
  expect(readFileSync(path, 'utf8')).toBe('precious');
});

test('what a slow disk cannot take is recorded as a gap', async () => {
  const written: Uint8Array[] = [];
  let release = () => {};
  const stalled = new Promise<void>((done) => (release = done));
  const writev = async (parts: readonly Uint8Array[]) => {
    await stalled;
    // As a disk may, it takes only a part.
    const taken = Buffer.from(parts[0].subarray(0, 700_001));
    written.push(taken);
    return { bytesWritten: taken.length };
  };
  const writer = new FsweepWriter('slow', { writev, datasync: async () => {}, close: async () => {} }, null);
  const block = blockOf(1e6, 1e6, () => [1, 0]);
  const add = (second: number) =>
    writer.addItem({ kind: 'samples', block: { ...block, timePs: BigInt(second) * 10n ** 12n, continues: true } });
  const dropped = Array.from({ length: 12 }, (_, second) => add(second)).filter((taken) => !taken).length;
  release();
  await writer.ready();
  add(12);
  await writer.close();
  const recording = await open(fileWith('a.fsweep', Buffer.concat(written)));
  expect(dropped).toBe(3);
  expect(recording.info).toMatchObject({
    samples: 10e6,
    lostSamples: 3e6,
    warnings: expect.arrayContaining(['The disk could not keep up.']),
  });
  expect(await collect(recording.read(12_000))).toMatchObject([
    { block: { continues: false, flags: ['lost-samples'] } },
  ]);
});
