import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Lap } from './contest.ts';

/** The built package, as a user's program gets it. */
const PACKAGE = import.meta.resolve('samedice/package.json');

export const BIN: string = fileURLToPath(new URL('dist/bin.js', PACKAGE));

/** The path of an example's source, as a user would copy it. */
export function copyOfExample(name: string): string {
  const source = readFileSync(new URL(import.meta.resolve(`@samedice/examples/sources/${name}`)), 'utf8');
  const folder = mkdtempSync(join(tmpdir(), 'samedice-bench-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const path = join(folder, `${name}.ts`);
  writeFileSync(path, source.replace("'@samedice/library'", "'samedice'"));
  return path;
}

/** Runs a script in a process of its own, so that it starts cold and the peak memory is its own. `work` may set `answer`. */
export function lapInProcess(setUp: string, work: string): Lap {
  const script = `
    import { defineModel, simulate, z } from 'samedice';
    let answer;
    let threads = 0;
    process.on('worker', () => threads++);
    ${setUp}
    const start = performance.now();
    ${work}
    const seconds = (performance.now() - start) / 1000;
    // On Linux, maxRSS starts at the size of the parent process.
    const status = process.platform === 'linux' && process.getBuiltinModule('node:fs').readFileSync('/proc/self/status', 'utf8');
    const peakKilobytes = status ? parseInt(status.split('VmHWM:')[1]) : process.resourceUsage().maxRSS;
    console.log(JSON.stringify({ seconds, answer, threads, peakKilobytes }));`;
  const cwd = fileURLToPath(new URL('.', PACKAGE));
  return JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd, encoding: 'utf8' }),
  );
}

export const TINY_MODEL: string = `
  const model = defineModel({ name: 'tiny', streams: ['u'], run: ({ streams }) => ({ u: streams.u.uniform() }) });`;
