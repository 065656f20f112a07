// Lets Node 20 import the packages' TypeScript as it stands. Under vitest's own loader every use of an import is a call,
// and tsx wraps every function, so that the compiler runs much slower than it does for users.
import { readFileSync } from 'node:fs';
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) register(import.meta.url);

/** Node calls this on its loader thread. */
export async function load(url, context, next) {
  if (!url.endsWith('.ts')) return next(url, context);
  const { transform } = await import('esbuild');
  const options = { loader: 'ts', target: 'es2023', sourcefile: url };
  const { code } = await transform(readFileSync(new URL(url), 'utf8'), options);
  return { format: 'module', source: code, shortCircuit: true };
}
