import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/editor/*.ui.ts'],
    fileParallelism: false,
    // The limits catch hangs only. The first start also installs the server.
    testTimeout: 240_000,
    hookTimeout: 1_200_000,
    expect: { poll: { timeout: 60_000, interval: 100 } },
    // After a failure the window is in an unknown state, and each later test would wait out its limit.
    bail: 1,
  },
});
