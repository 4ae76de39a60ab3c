import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { virtualModules } from './build/virtual-modules.ts';

export default defineConfig({
  // Tests run the source, and the worker threads that it starts run the build.
  plugins: [virtualModules(JSON.stringify(resolve('out/main')))],
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 120_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000 } },
    // Many tests drive a simulator that runs against the clock.
    fileParallelism: false,
  },
});
