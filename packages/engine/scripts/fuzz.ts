// Runs a range of random programs: `npx tsx scripts/fuzz.ts wasm|gpu first:end [--shrink]`.
// It runs a bundle of the source, since the wrappers that tsx and vitest add slow the compiler severalfold.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { softwareAdapterEnv } from '@samedice/testkit/software-adapter';
import { buildSync } from 'esbuild';

const args = process.argv.slice(2);
if (!/^(wasm|gpu) \d+:\d+( --shrink)?$/.test(args.join(' '))) {
  console.error('Give a back end and a range of seeds, as in: wasm 1000:6000');
  process.exit(2);
}
const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const outfile = pathOf(`../node_modules/.cache/fuzz-${process.pid}.mjs`);
buildSync({
  entryPoints: [pathOf('../src/testing/run-trials.ts')],
  outfile,
  bundle: true,
  format: 'esm',
  platform: 'node',
  external: ['webgpu'],
  banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
});
// Without these, V8 spends as long optimising as it does running.
const flags = [
  '--no-turbo-inlining',
  '--no-turbo-escape',
  '--single-threaded-gc',
  '--max-semi-space-size=32',
];
const { status, signal } = spawnSync(process.execPath, [...flags, outfile, ...args], {
  stdio: 'inherit',
  env: { ...process.env, ...softwareAdapterEnv() },
});
rmSync(outfile);
if (signal) console.error(`The trials were ended by ${signal}. Halve the range to find the seed.`);
process.exitCode = status ?? 1;
