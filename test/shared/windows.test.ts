import { expect, test } from 'vitest';
import { termsOf, WINDOW_NAMES, windowResponse } from '../../src-shared/windows';

test.each(WINDOW_NAMES)("the response of %s is that of a long window's own DFT", (window) => {
  const size = 4096;
  const terms = termsOf(window);
  for (const offsetBins of [0, 1e-9, 0.3, 0.5, 1 - 1e-9, 1, -1, -1.25, 2, 4.5, 5]) {
    // Counted from the window's middle, where it is symmetric, the sines cancel.
    let sum = 0;
    for (let n = 0.5 - size / 2; n < size / 2; n++) {
      const weight = terms.reduce((total, term, m) => total + term * Math.cos((2 * Math.PI * m * n) / size), 0);
      sum += weight * Math.cos((2 * Math.PI * offsetBins * n) / size);
    }
    expect(windowResponse(window, offsetBins)).toBeWithin(1e-6, Math.abs(sum) / size / terms[0]);
  }
});
