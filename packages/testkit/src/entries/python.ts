import { spawnSync } from 'node:child_process';

/** An interpreter in which this import succeeds: the one that PYTHON names, or else the system's. */
export function pythonWith(statement: string): string | undefined {
  return [process.env.PYTHON, 'python3', '/usr/bin/python3'].find(
    (program) => program && spawnSync(program, ['-c', statement]).status === 0,
  );
}
