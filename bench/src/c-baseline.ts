import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Lap } from './contest.ts';

export type CBaseline = (model: 'inventory' | 'queue', policies: number, replications: number) => Lap;

/** Builds a C file with the machine's compiler, and gives a way to run it; or says why it cannot. */
function build(name: string, target: string): ((...args: unknown[]) => string) | undefined {
  const folder = mkdtempSync(join(tmpdir(), 'samedice-bench-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const program = join(folder, name);
  const source = fileURLToPath(new URL(`${name}.c`, import.meta.url));
  const compiler = process.env.CC ?? 'cc';
  if (spawnSync(compiler, ['-O3', target, '-ffp-contract=off', source, '-lm', '-o', program]).status === 0)
    return (...args) => execFileSync(program, args.map(String), { encoding: 'utf8' });
  console.log(`Skipping ${name}.c, since \`${compiler}\` could not build it. CC names the C compiler.`);
  return undefined;
}

export function buildCBaseline(): CBaseline | undefined {
  const run = build('baseline', '-march=native');
  return (
    run &&
    ((...args) => {
      const [seconds, answer] = run(...args)
        .split(' ')
        .map(Number);
      return { seconds, answer };
    })
  );
}

function hasAvx2(): boolean {
  const macros = spawnSync(process.env.CC ?? 'cc', ['-march=native', '-dM', '-E', '-'], {
    input: '',
    encoding: 'utf8',
  });
  const has = Boolean(macros.stdout?.includes('__AVX2__'));
  if (!has) console.log('Skipping vector.c, which needs a C compiler and a processor with AVX2.');
  return has;
}

/** The inventory in AVX2. */
export function buildVectorBaseline(): ((policies: number, replications: number) => Lap) | undefined {
  const run = hasAvx2() ? build('vector', '-mavx2') : undefined;
  return (
    run &&
    ((policies, replications) => {
      const printed = run(policies > 1 ? 'grid' : 'single', replications);
      const [nanoseconds, answer] = (printed.match(/[\d.]+/g) ?? []).map(Number);
      return { seconds: nanoseconds * 1e-9 * policies * replications * 100, answer };
    })
  );
}
