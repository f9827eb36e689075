import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // The default leaves a core free, which on two is half the machine.
    maxWorkers: '100%',
    // No test changes a module, and files that share warm code take a quarter less time.
    isolate: false,
    // The limits catch hangs only; speed is measured in bench/.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
