import { readdirSync } from 'node:fs';
import { defineConfig } from 'tsdown';
import { browserSafeRuntime } from './scripts/bundling/browser-safe-runtime.ts';
import { compilerPath } from './scripts/bundling/compiler-path.ts';
import { licenceNotices } from './scripts/bundling/licence-notices.ts';
import { linkExamples } from './scripts/bundling/link-examples.ts';

export default defineConfig({
  entry: ['src/index.ts', 'src/node.ts', 'src/lab.ts', 'src/bin.ts', 'src/cluster.ts'],
  platform: 'node',
  fixedExtension: false,
  deps: {
    onlyBundle: false,
    // Loading zod file by file would double the command's start-up. The types still refer to the package.
    alwaysBundle: (id, importer) => id === 'zod' && !importer?.endsWith('.d.ts'),
  },
  inputOptions: { preserveEntrySignatures: 'allow-extension' },
  outputOptions: {
    codeSplitting: {
      // A quarter of all the code, which only the library's `z` offers and the command need not parse.
      groups: [{ name: 'zod-extras', test: /zod.v4.(locales.(?!en\.js)|core.(compile|index)\.js)/ }],
      includeDependenciesRecursively: false,
    },
  },
  plugins: [
    browserSafeRuntime(),
    linkExamples(),
    licenceNotices(readdirSync('packages').map((name) => `packages/${name}`)),
  ],
  dts: { tsgo: { path: compilerPath } },
});
