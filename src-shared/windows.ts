import { SettingError } from './errors';

export const WINDOW_NAMES = ['hann', 'blackman-harris', 'flat-top', 'rectangular'] as const;
export type WindowName = (typeof WINDOW_NAMES)[number];

/** Each window is periodic: w[n] = Σ (-1)^m · a[m] · cos(2πmn/N). */
const WINDOW_TERMS: Record<WindowName, readonly number[]> = {
  hann: [0.5, 0.5],
  'blackman-harris': [0.35875, 0.48829, 0.14128, 0.01168],
  'flat-top': [0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368],
  rectangular: [1],
};

export function termsOf(window: WindowName): readonly number[] {
  if (Object.hasOwn(WINDOW_TERMS, window)) return WINDOW_TERMS[window];
  throw new SettingError(`"${window}" is not a window. Use ${WINDOW_NAMES.join(', ')}.`, -12004);
}

export function noiseBandwidthBins(window: WindowName): number {
  const [mean, ...cosines] = termsOf(window);
  return 1 + cosines.reduce((sum, term) => sum + term ** 2, 0) / (2 * mean ** 2);
}

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

/** The amplitude that a bin reads of a unit tone `offsetBins` away. */
export function windowResponse(window: WindowName, offsetBins: number): number {
  const terms = termsOf(window);
  const sum = terms.reduce((total, term, m) => total + term * (sinc(offsetBins - m) + sinc(offsetBins + m)), 0);
  return Math.abs(sum / (2 * terms[0]));
}
