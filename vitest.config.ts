import { defineConfig } from 'vitest/config';

/** Without these, V8 spends about as long optimising a test as running it. */
const QUICK_TO_OPTIMISE = [
  '--no-turbo-inlining',
  '--no-turbo-escape',
  '--single-threaded-gc',
  '--max-semi-space-size=32',
];

// Test files share a process, and so its modules, its optimised code, and a GPU device with its shaders.
const shared = { root: import.meta.dirname, pool: 'forks', isolate: false, testTimeout: 180_000 };

export default defineConfig({
  test: {
    maxWorkers: 1,
    projects: [
      {
        test: {
          ...shared,
          name: 'packages',
          include: ['packages/*/src/**/*.test.ts'],
          globalSetup: '@samedice/testkit/gpu-setup',
          execArgv: ['--import', '@samedice/testkit/strip-types', ...QUICK_TO_OPTIMISE],
          // Node loads the source itself. Tests and their helpers are still rewritten by vitest, as users' tests are.
          server: {
            deps: {
              external: [/\/packages\/(?!testkit|playground)[^/]+\/src\/(?!.*(\.test\.ts|testing\/)).*\.ts$/],
            },
          },
        },
      },
      { test: { ...shared, name: 'product', include: ['test/*.test.ts'] } },
    ],
  },
});
