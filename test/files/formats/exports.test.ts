import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as lib from '../../../src-main';
import { capture, open, scratch } from '../../support/files';
import { readTone } from '../../support/tone-files';

describe('exports', () => {
  test.each(['sh-inverted-gnss.vrt', 'sh-decimated-inverted.vrt', 'hdr.vrt', 'dd-shifted.vrt'])(
    'a tone of %s keeps its frequency and level everywhere',
    async (name) => {
      const { recording, frequencyHz, level, startMs } = await readTone(capture(name));
      for (const extension of ['sigmf-meta', 'wav', 'fsweep', 'csv']) {
        const path = join(scratch(), `out.${extension}`);
        await lib.exportRecording(recording, path);
        const again = await readTone(path);
        expect(again, extension).toMatchObject({
          unit: 'dBm',
          frequencyHz: expect.closeTo(frequencyHz, -1),
          level: expect.closeTo(level, 2),
        });
        if (/sigmf|fsweep/.test(extension)) {
          expect(again.recording.fixes.at(startMs)?.latitude).toBe(recording.fixes.at(startMs)?.latitude);
        }
        await expect(lib.exportRecording(recording, path)).rejects.toThrow('exists already');
      }
    },
  );

  test('a gap survives in SigMF, and WAV refuses it and leaves nothing', async () => {
    const recording = await open(capture('stream-loss.vrt'));
    const folder = scratch();
    await lib.exportRecording(recording, join(folder, 'a.sigmf-meta'));
    expect(await readTone(join(folder, 'a.sigmf-data'))).toMatchObject({
      lostSamples: 12_288,
      flags: ['unverified-level', 'lost-samples'],
      sampleRateHz: 125e6 / 128,
    });
    await expect(lib.exportRecording(recording, join(folder, 'a.wav'))).rejects.toThrow('cannot hold a gap');
    expect(existsSync(join(folder, 'a.wav'))).toBe(false);
  });
});
