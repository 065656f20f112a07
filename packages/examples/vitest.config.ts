import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { globalSetup: '@samedice/testkit/gpu-setup', pool: 'forks', isolate: false, testTimeout: 120_000 },
});
