import { isFm, type Modulation } from '../../../src-shared/demodulation';
import type { AudioSpectrum } from '../../../src-shared/measure/modulation';
import { clamp, toDb } from '../../../src-shared/units';
import { fill, write, type Context } from '../../theme/colours';

const RANGE_DB = 80;
const AXIS_PX = 13;

/** The amplitude at the top, with its name. */
function fullScaleOf(modulation: Modulation): [number, string] {
  if (isFm(modulation)) return modulation === 'wfm' ? [100e3, '±100 kHz'] : [10e3, '±10 kHz'];
  return [1, modulation === 'am' || modulation === 'cw' ? '100%' : 'full scale'];
}

/** For wide FM, the axis reaches the stereo and RDS subcarriers. */
export function paintAudioSpectrum(
  context: Context,
  spectrum: AudioSpectrum | null,
  modulation: Modulation,
  [widthPx, boxPx]: [number, number],
): void {
  const heightPx = boxPx - AXIS_PX;
  const [topHz, stepHz] = modulation === 'wfm' ? [60e3, 10e3] : [5e3, 1e3];
  const [fullScale, fullName] = fullScaleOf(modulation);
  fill(context, 'ground', 1, 0, 0, widthPx, heightPx);
  for (let db = 20; db < RANGE_DB; db += 20) {
    fill(context, 'grid', 1, 0, Math.round((heightPx * db) / RANGE_DB), widthPx, 1);
  }
  context.textAlign = 'center';
  for (let hz = stepHz; hz < topHz; hz += stepHz) {
    const x = Math.round((widthPx * hz) / topHz);
    fill(context, 'grid', 1, x, 0, 1, heightPx);
    write(context, 'muted', `${hz / 1e3} kHz`, x, boxPx - 1);
  }
  for (let x = 0; spectrum && x < widthPx; x++) {
    const [first, last] = [x, x + 1].map((edge) => Math.round((edge * topHz) / widthPx / spectrum.binHz));
    const amplitude = Math.max(0, ...spectrum.amplitudes.subarray(first, Math.max(last, first + 1)));
    const barPx = heightPx * clamp(1 + (2 * toDb(amplitude / fullScale)) / RANGE_DB, 0, 1);
    fill(context, 'trace-0', 1, x, heightPx - barPx, 1, barPx);
  }
  context.textAlign = 'right';
  write(context, 'muted', `Top ${fullName}, 20 dB/div`, widthPx - 4, 11);
}
