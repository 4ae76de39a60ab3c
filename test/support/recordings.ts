// Recordings in memory, made of items that the test writes itself.
import { join } from 'node:path';
import { exportRecording, type Recording, type SampleBlock, type Spectrum } from '../../src-main';
import { clipBlock, itemStartMs, type Item, type SamplesItem } from '../../src-main/recording/recording';
import { Inventory } from '../../src-main/recording/inventory';
import { DEFAULT_SETTINGS, type Settings } from '../../src-shared/contract/settings';
import { FixLog } from '../../src-shared/fix-log';
import { msToPs } from '../../src-shared/units';
import { scratch } from './files';
import { blockOf, spectrumOf } from './signals';

const FLOOR_DBM = -100;
export const IQ_CENTER_HZ = 100e6;

/** Levels in dBm, by frequency in MHz. */
export type Tones = Record<number, number>;

/** 990 to 1010 MHz, in bins of 100 kHz. */
export function sweepOf(tones: Tones, timeMs: number, rest: Partial<Spectrum> = {}): Spectrum {
  const levels = Array.from({ length: 201 }, (_, bin) => tones[(9900 + bin) / 10] ?? FLOOR_DBM);
  const power = levels.map((level) => 10 ** (level / 10));
  return spectrumOf(power, { startHz: 990e6, binHz: 100e3, rbwHz: 100e3, timeMs, ...rest });
}

export const sweepItem = (...args: Parameters<typeof sweepOf>): Item => ({
  kind: 'spectrum',
  spectrum: sweepOf(...args),
});

/** At 1 MS/s. `sampleAt` is given each sample's time in µs. */
export function samplesItem(
  fromMs: number,
  toMs: number,
  sampleAt: (timeUs: number) => number[],
  { centerHz = IQ_CENTER_HZ, ...rest }: Partial<SampleBlock> & { centerHz?: number } = {},
): SamplesItem {
  const block = blockOf(Math.round(1000 * (toMs - fromMs)), 1e6, (n) => sampleAt(1000 * fromMs + n), centerHz);
  return { kind: 'samples', block: { ...block, timePs: msToPs(fromMs), ...rest } };
}

export const recordedAt = (timeMs: number, settings: Partial<Settings>) => ({
  timeMs,
  settings: { ...DEFAULT_SETTINGS, centerHz: 1e9, spanHz: 20e6, ...settings },
});

export function recordingOf(items: Item[], rest: Partial<Recording> = {}): Recording {
  const tally = new Inventory();
  for (const item of items) tally.addItem(item);
  return {
    info: { ...tally.contents!, format: 'test', name: 'air', channels: 1, instrument: null, warnings: [] },
    fixes: new FixLog(),
    events: [],
    settings: [],
    async *read(fromMs = -Infinity) {
      const inForce = items.findLastIndex((item) => itemStartMs(item) <= fromMs);
      for (const item of items.slice(Math.max(0, inForce))) {
        const block = item.kind === 'samples' && clipBlock(item.block, fromMs);
        if (item.kind === 'spectrum') yield item;
        else if (block) yield { ...item, block };
      }
    },
    close: async () => undefined,
    ...rest,
  };
}

/** The same as a .fsweep file. */
export async function fileOf(...args: Parameters<typeof recordingOf>) {
  const path = join(scratch(), 'made.fsweep');
  await exportRecording(recordingOf(...args), path);
  return path;
}
