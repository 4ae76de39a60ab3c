import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect } from 'vitest';

// Tests never see the user's own settings or calibrations.
const home = (process.env.FIELDSWEEP_HOME = mkdtempSync(join(tmpdir(), 'fieldsweep-test-')));
afterAll(() => rmSync(home, { recursive: true, force: true }));

fc.configureGlobal({ seed: 20_261 });

expect.extend({
  toBeWithin(actual: unknown, tolerance: number, expected: number) {
    const pass = typeof actual === 'number' && Math.abs(actual - expected) <= tolerance;
    return { pass, message: () => `expected ${actual} to be within ${tolerance} of ${expected}` };
  },
});

declare module 'vitest' {
  interface Matchers {
    toBeWithin(tolerance: number, expected: number): void;
  }
}
