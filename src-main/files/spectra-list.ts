import { FixLog } from '../../src-shared/fix-log';
import type { Spectrum } from '../../src-shared/spectrum';
import { lastAtOrBefore } from '../../src-shared/timeline';
import type { ByteFile } from './byte-file';
import type { Item, Recording } from './recording';
import { Tally } from './tally';

/** Text cannot be read by offset, so its levels are held in memory: at most 256 MiB of them. */
export const MAX_TEXT_VALUES = 2 ** 26;
/** What one more sweep costs beside its levels. */
const VALUES_PER_SWEEP = 64;

/** The sweeps of a text file, as they are parsed. */
export class SpectraList {
  readonly spectra: Spectrum[] = [];
  readonly warnings = new Set<string>();
  #values = 0;

  constructor(private readonly file: ByteFile) {}

  /** Call before holding `values` more levels. */
  reserve(values: number): void {
    if (!((this.#values += values) <= MAX_TEXT_VALUES)) {
      throw this.file.error(`it holds over ${MAX_TEXT_VALUES} levels. Split it.`);
    }
  }

  add(spectrum: Spectrum): void {
    this.reserve(VALUES_PER_SWEEP);
    const gaps = spectrum.power.some(Number.isNaN) && !spectrum.flags.includes('missing-bins');
    // Logs count whole seconds and clocks go back; the timeline needs each sweep after the last.
    const timeMs = Math.max(spectrum.timeMs, (this.spectra.at(-1)?.timeMs ?? -Infinity) + 0.001);
    this.spectra.push({ ...spectrum, timeMs, flags: gaps ? [...spectrum.flags, 'missing-bins'] : spectrum.flags });
  }

  toRecording(format: string, present: (spectrum: Spectrum) => Spectrum = (spectrum) => spectrum): Recording {
    const { spectra, file } = this;
    const tally = new Tally();
    for (const spectrum of spectra) tally.addSpectrum(spectrum);
    if (!tally.contents) throw file.error('it holds no levels.');
    return {
      info: { ...tally.contents, format, name: file.name, channels: 1, instrument: null, warnings: [...this.warnings] },
      fixes: new FixLog(),
      events: [],
      settings: [],
      async *read(fromMs = -Infinity): AsyncGenerator<Item> {
        for (let index = Math.max(0, lastAtOrBefore(spectra, fromMs)); index < spectra.length; index++) {
          yield { kind: 'spectrum', spectrum: present(spectra[index]) };
        }
      },
      close: () => file.close(),
    };
  }
}
