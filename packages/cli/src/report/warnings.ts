import { judgedOutputs, type Result } from '@samedice/sim';
import type { Announced, Warning } from '@samedice/stats/doubts';
import { wrap } from '../terminal/table.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { label } from './series.ts';

/** The warnings are part of what is printed. If nobody is reading that, the gravest also go to standard error. */
export function announcedFor({ json }: { json?: boolean }): Announced {
  return process.stdout.isTTY && !json ? 'none' : 'gravest';
}

/** A paragraph for each warning. */
export function warningLines(warnings: readonly Pick<Warning, 'message'>[], terminal: Terminal): string[][] {
  return warnings.map(({ message }) =>
    wrap(label(`Warning: ${message}`), terminal.width).map(terminal.colours.yellow),
  );
}

/** The remark that explains the marks in the tables, if there are any. */
export function aboutMarks(warnings: readonly Warning[]): string[] {
  return warnings.some(({ about }) => about) ? ['? marks an interval that a warning is about.'] : [];
}

/** Whether a warning is only about figures that the table of constraints or objectives leaves out, and that decide nothing. */
export function isAside({ about }: Warning, result: Result): boolean {
  if (!about || result.scenarios || result.policies.length === 1 || !(result.choice ?? result.frontier))
    return false;
  const judged = judgedOutputs(result);
  return about.every(({ output }) => !judged.includes(output));
}
