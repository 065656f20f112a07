import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { pythonWith } from '@samedice/testkit/python';
import type { Contender } from './contest.ts';

/** A contender that is a script of this folder, which prints its lap as JSON. None if Python lacks its package. */
export function inPython(
  name: string,
  statement: string,
  units: number,
  script: string,
  ...args: string[]
): Contender[] {
  const python = pythonWith(statement);
  if (!python) {
    console.log(`Skipping ${name}, since Python cannot import it. Install it, or set PYTHON.`);
    return [];
  }
  const command = [fileURLToPath(new URL(script, import.meta.url)), String(units), ...args];
  return [{ name, units, lap: () => JSON.parse(execFileSync(python, command, { encoding: 'utf8' })) }];
}
